/* Strings that break the length, the form or the words of their row. */
#include "base/buffer.h"
#include "base/text.h"
#include "base/utf8.h"
#include "jobs/convert/repair/parts.h"
#include "model/former_names.h"
#include "model/lexical.h"
#include "model/portable.h"

static const char *trimmed(struct repair *repair, const struct node *string)
{
    size_t length = string->length;
    const char *text = text_trim(string->text, &length);

    return arena_copy(&repair->editor->arena, text, length);
}

static const char *kept(struct repair *repair, struct buffer *text)
{
    const char *copy = arena_copy(&repair->editor->arena, buffer_text(text), text->length);

    buffer_free(text);
    return copy;
}

static const char *without_forbidden_characters(struct repair *repair, const struct node *string)
{
    struct buffer clean = {0};
    uint32_t code_point = 0;

    for (size_t at = 0, size = 0; at < string->length; at += size ? size : 1) {
        size = utf8_decode(string->text + at, string->length - at, &code_point);
        if (size && is_xml_text(string->text + at, size))
            buffer_add(&clean, string->text + at, size);
    }
    return kept(repair, &clean);
}

/* "de_DE", or the "EN?" with which one editor marks a guess. */
static const char *as_language_tag(struct repair *repair, const char *text)
{
    struct buffer tag = {0};

    for (; is_letter(*text); text++)
        buffer_add_char(&tag, to_lower(*text));
    for (; *text; text++)
        if (*text != '?' || text[1])
            buffer_add_char(&tag, (char)(*text == '_' ? '-' : *text));
    return kept(repair, &tag);
}

static const char *as_uri_reference(struct repair *repair, const char *text)
{
    struct buffer uri = {0};
    bool in_fragment = false;

    for (; *text; text++) {
        const bool is_escape = *text == '%' && hex_digit_value(text[1]) >= 0 && hex_digit_value(text[2]) >= 0;

        if (*text == '\\')
            buffer_add_char(&uri, '/');
        else if (is_letter(*text) || is_digit(*text) || is_escape || strchr("-_.!~*'();/?:@&=+$,", *text) ||
                 (*text == '#' && !in_fragment))
            buffer_add_char(&uri, *text);
        else
            buffer_printf(&uri, "%%%02X", (unsigned char)*text);
        in_fragment = in_fragment || *text == '#';
    }
    return kept(repair, &uri);
}

/* The alphabet for URLs, and missing padding. */
static const char *as_base64(struct repair *repair, const char *text)
{
    struct buffer padded = {0};

    for (; *text; text++)
        if (!is_space(*text))
            buffer_add_char(&padded, (char)(*text == '-' ? '+' : *text == '_' ? '/' : *text));
    while (padded.length % 4)
        buffer_add_char(&padded, '=');
    return kept(repair, &padded);
}

/* Another spelling of the same thing, which may still lack the form. */
static const char *in_form(struct repair *repair, const struct node *string, enum text_form form)
{
    const char *text = trimmed(repair, string);

    while (form == FORM_NUMBER && text[0] == '0' && is_digit(text[1]))
        text++;
    return form == FORM_LANGUAGE_TAG    ? as_language_tag(repair, text)
           : form == FORM_URI_REFERENCE ? as_uri_reference(repair, text)
           : form == FORM_BASE64        ? as_base64(repair, text)
                                        : text;
}

static bool has_facet(const struct facet *facet, const char *text)
{
    const size_t length = strlen(text);

    if (!length)
        return !facet->filled;
    return text_has_form(facet->form, text, length) &&
           (!facet->longest || utf8_count(text, length) <= facet->longest);
}

/* Release 1.2 is version 1 with revision 2. */
static bool split_version(struct repair *repair, struct node *version, const struct facet *facet)
{
    const char *dot = strchr(version->text, '.');
    const char *major =
        dot ? arena_copy(&repair->editor->arena, version->text, (size_t)(dot - version->text)) : "";

    if (version->field != FIELD_VERSION || !node_is_void(node_field(version->parent, FIELD_REVISION)) ||
        !dot || !has_facet(facet, major) || !has_facet(facet, dot + 1))
        return false;
    repaired(repair, version, "%s %s is now version %s with revision %s", editor_where(version).text,
             quote(version->text).text, major, dot + 1);
    edit_set(&repair->editor->arena, version->parent, FIELD_REVISION, dot + 1);
    edit_set_text(version, major);
    return true;
}

static bool mend_facet(struct repair *repair, struct node *string, const struct facet *facet)
{
    if (has_facet(facet, string->text))
        return true;
    if (text_is_blank(string->text, string->length))
        return shelve(repair, string, "is blank");

    const char *other = in_form(repair, string, facet->form);
    const bool is_required = string->row->required & repair->editor->target;
    const size_t room =
        string->parent->class == CLASS_LANG_STRING_NAME_TYPE ? PORTABLE_DISPLAY_NAME_LENGTH : facet->longest;

    if (has_facet(facet, other))
        respell(repair, string, other);
    else if (string->row->type == TYPE_LANGUAGE)
        replace_and_shelve(repair, string, "und", "is no language tag");
    else if (string->row->type == TYPE_PATH || (string->row->type == TYPE_IDENTIFIER && is_required))
        return true; /* a part of an address is no use */
    else if (facet->form == FORM_ANY && is_required)
        replace_and_shelve(repair, string, editor_cut(repair->editor, string->text, room), "is too long");
    else if (!split_version(repair, string, facet))
        return shelve(repair, string,
                      facet->form == FORM_ANY ? "is too long"
                                              : "does not have the form that this field needs");
    return true;
}

static const char *class_meant(const char *word, enum field_type type, enum version version)
{
    if (names_draft_struct(word))
        return class_name(CLASS_SUBMODEL_ELEMENT_COLLECTION);
    for (enum model_class class = CLASS_NONE; class < CLASS_COUNT; class ++)
        if ((type == TYPE_KEY_TYPE ? key_type_versions(class) : element_type_versions(class)) & version &&
            text_equals_ignoring_case(word, class_name(class)))
            return class_name(class);
    return NULL;
}

static const char *word_meant(struct repair *repair, const struct node *string)
{
    const enum field_type type = string->row->type;
    const char *word = trimmed(repair, string);

    if (type == TYPE_KEY_TYPE || type == TYPE_ELEMENT_TYPE)
        return class_meant(word, type, repair->editor->target);
    if (type == TYPE_VALUE_TYPE)
        return xsd_is_in_metamodel_3(value_type_meant(word))
                   ? arena_printf(&repair->editor->arena, "xs:%s", xsd_type_name(value_type_meant(word)))
                   : NULL;
    return literal_meant(type, repair->editor->target, word);
}

static bool is_allowed_word(const struct node *string, enum version version)
{
    const enum field_type type = string->row->type;

    if (type == TYPE_VALUE_TYPE)
        return value_type_versions(value_type_named(string->text, string->length), string->text) & version;
    if (type == TYPE_KEY_TYPE || type == TYPE_ELEMENT_TYPE)
        return (type == TYPE_KEY_TYPE ? key_type_versions
                                      : element_type_versions)(class_named(string->text, string->length)) &
               version;
    return literal_versions(type, string->text) & version;
}

/* A required word that goes is supplied again with its object. */
static bool mend_word(struct repair *repair, struct node *string)
{
    if (is_allowed_word(string, repair->editor->target))
        return true;

    const char *meant = word_meant(repair, string);

    if (meant)
        respell(repair, string, meant);
    else if (string->length || !string->row->required)
        return shelve(repair, string, "is not one of the words for this field");
    return meant != NULL;
}

bool mend_string(struct repair *repair, struct node *string)
{
    const enum field_type type = string->row->type;

    if (type == TYPE_ID_SHORT)
        return string->length || shelve(repair, string, "");
    if (type == TYPE_BASE64 && !string->length)
        return shelve(repair, string, "");
    if (!(string->flags & NODE_PLAIN) && !is_xml_text(string->text, string->length))
        replace_and_shelve(repair, string, without_forbidden_characters(repair, string),
                           "has characters that XML cannot carry");
    if (type > TYPE_MODEL_TYPE)
        return mend_word(repair, string);

    /* Some readers of 3.0 demand the URI that 3.1 does. An upgrade has no earlier form of 3.0 to keep. */
    const enum version version = type == TYPE_PATH && was_upgraded(repair) ? V3_1 : repair->editor->target;

    for (const struct facet *facet = type_tables[type].facets; facet && facet->versions; facet++)
        if (facet->versions & version)
            return mend_facet(repair, string, facet);
    return true;
}
