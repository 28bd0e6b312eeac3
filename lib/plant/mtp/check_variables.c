/* The variables that the class table demands of an interface. */
#include "plant/mtp/inspection.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/xsd.h"

#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_PATTERN = 160, NAMES_SHOWN = 8 };

/* A linked variable has its type on the server, so only a constant can be judged. */
static const struct {
    const char *name;
    enum xsd_type type;
} plc_types[] = {
    {"BYTE", XSD_UNSIGNED_BYTE},  {"SINT", XSD_BYTE},  {"INT", XSD_SHORT},
    {"UINT", XSD_UNSIGNED_SHORT}, {"DINT", XSD_INT},   {"UDINT", XSD_UNSIGNED_INT},
    {"DWORD", XSD_UNSIGNED_INT},  {"REAL", XSD_FLOAT},
};

struct survey {
    const struct inspection *inspection;
    const struct caex *interface;
    const char *type; /* of the names that are being read */
    size_t missing;
    struct buffer names; /* of the first that are missing */
};

/* NULL where it fits. */
static const char *misfit(const char *type, const char *value)
{
    if (text_equals(type, "BOOL"))
        return caex_boolean(value) ? NULL : "write true or false";
    if (text_equals(type, "SELECTOR"))
        return *value >= '0' && *value <= '5' && !value[1]
                   ? NULL
                   : "it is 0 for none, or 1 to 5 for VReal to VString";
    /* IEC 61131-3 has literals of its own, such as 16#FF. */
    for (size_t i = 0; i < COUNT_OF(plc_types) && !strchr(value, '#'); i++)
        if (text_equals(type, plc_types[i].name))
            return xsd_problem(plc_types[i].type, value, strlen(value));
    return NULL;
}

static void look_for(struct survey *survey, char *name)
{
    char *other = strchr(name, '|');

    if (other)
        *other++ = '\0';

    const struct caex *variable = caex_child(survey->interface, CAEX_ATTRIBUTE, name);

    if (!variable && other)
        variable = caex_child(survey->interface, CAEX_ATTRIBUTE, other);
    if (!variable && survey->missing++ < NAMES_SHOWN)
        buffer_printf(&survey->names, "%s%s", survey->names.length ? ", " : "", name);

    const char *constant = variable && !is_linked_variable(variable) ? caex_value(variable) : NULL;
    const char *problem = constant ? misfit(survey->type, constant) : NULL;

    if (problem)
        inspection_flag(survey->inspection, RULE_MTP_CONSTANT_TYPE, variable,
                        "%s does not fit the type %s; %s", quote(constant).text,
                        text_equals(survey->type, "SELECTOR") ? "of this selector" : survey->type, problem);
}

static void expand(struct survey *survey, char *pattern)
{
    const char *open = strchr(pattern, '{');
    const char *close = strchr(pattern, '}');

    if (!open || !close) {
        look_for(survey, pattern);
        return;
    }
    for (const char *choice = open + 1; choice <= close; choice += strcspn(choice, ",}") + 1) {
        char expanded[LONGEST_PATTERN];

        snprintf(expanded, sizeof expanded, "%.*s%.*s%s", (int)(open - pattern), pattern,
                 (int)strcspn(choice, ",}"), choice, close + 1);
        expand(survey, expanded);
    }
}

static void survey_class(struct survey *survey, enum mtp_class class)
{
    char *words = xstrdup(mtp_classes[class].variables ? mtp_classes[class].variables : "");
    char *rest = NULL;

    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *colon = strchr(word, ':');

        if (colon) {
            *colon = '\0';
            survey->type = word;
        } else {
            expand(survey, word);
        }
    }
    survey->type = NULL;
    free(words);
}

static void check_class(const struct inspection *inspection, const struct caex *interface,
                        enum mtp_class class)
{
    struct survey survey = {.inspection = inspection, .interface = interface};

    for (enum mtp_class own = class; own; own = mtp_classes[own].parent)
        survey_class(&survey, own);
    if (survey.missing > NAMES_SHOWN)
        buffer_printf(&survey.names, " and %zu more", survey.missing - NAMES_SHOWN);
    if (survey.missing)
        inspection_flag(inspection, RULE_MTP_MISSING_VARIABLE, interface, "as %s it also needs %s",
                        mtp_classes[class].name, buffer_text(&survey.names));
    buffer_free(&survey.names);
}

/* A type from a library that is not in the file gets the benefit of the doubt. */
static bool may_be_structure(const struct caex *type)
{
    for (int step = 0; step < CAEX_ANCESTRY_LIMIT && type->base; step++) {
        const struct caex *base = caex_base_class(type);

        if (strnlen(type->base, CAEX_PATH_LIMIT) == CAEX_PATH_LIMIT)
            return false;
        if (strstr(type->base, "StructuredDataType"))
            return true;
        if (!base)
            return !text_starts_with(type->base, "MTP");
        type = base;
    }
    return false;
}

static void check_value_type(const struct inspection *inspection, const struct caex *interface)
{
    const struct mtp_class_row row = mtp_row(interface);
    const struct caex *type = caex_child(interface, CAEX_ATTRIBUTE, "VType");

    if (!(row.traits & MTP_TYPED))
        return;
    if (!type)
        inspection_flag(inspection, RULE_MTP_VALUE_TYPE, interface, "as %s it needs the attribute VType",
                        row.name);
    else if (!type->base && !type->data_type)
        inspection_flag(inspection, RULE_MTP_VALUE_TYPE, type,
                        "it names no type; give it a RefAttributeType");
    else if (row.traits & MTP_STRUCTURE && !may_be_structure(type))
        inspection_flag(inspection, RULE_MTP_VALUE_TYPE, type,
                        "the type %s does not derive from StructuredDataType",
                        quote(type->base ? type->base : type->data_type).text);
}

void inspect_variables(const struct inspection *inspection, const struct caex *object)
{
    check_class(inspection, object, object->mtp_class);
    if (mtp_next(object->first, MTP_INTERACTION_EXTENSION))
        check_class(inspection, object, MTP_INTERACTION_EXTENSION);
    check_value_type(inspection, object);
}
