/* Where an IDTA document and its template file disagree, the document wins. */
#include "base/text.h"
#include "check/template/naming.h"
#include "check/template/scope.h"

enum amendment {
    IS_OF_CLASS,
    IS_OPTIONAL,
    IS_NEEDED,
    MAY_REPEAT,
    HAS_ID,       /* the file's own is still understood */
    HAS_ID_UNDER, /* likewise, with this text in place of the file's draft folder */
    MAY_HAVE_ID,  /* besides its own */
    HAS_ANY_ID,   /* where its idShort is the template's */
    HAS_ANY_NAME,
    HAS_ANY_VALUE_TYPE,
    HAS_NO_VALUE,
    HOLDS_ANYTHING,
    IS_DROP_IN,
    NEEDS_TEXT, /* a MultiLanguageProperty inside */
};

struct fact {
    const char *submodel_id;
    const char *path; /* idShorts without their numbers, each after a dot; a star is any text */
    enum amendment amendment;
    enum model_class class;
    const char *id;
    const char *name;
};

#define SHELL_IO "https://admin-shell.io/"
#define CONTACTS SHELL_IO "zvei/nameplate/1/0/ContactInformations"
#define NAMEPLATE_1 SHELL_IO "zvei/nameplate/1/0/Nameplate"
#define NAMEPLATE_2 SHELL_IO "zvei/nameplate/2/0/Nameplate"
#define NAMEPLATE_3 SHELL_IO "idta/nameplate/3/0/Nameplate"
#define DRAFT_FOLDER "sandbox/SG2"
#define TECHNICAL_DATA_1_1 "http://admin-shell.io/" DRAFT_FOLDER "/TechnicalData/Submodel/1/1"
#define TECHNICAL_DATA_1_2 SHELL_IO "ZVEI/TechnicalData/Submodel/1/2"
#define HANDOVER_1_2 "0173-1#01-AHF578#001"
#define TIME_SERIES SHELL_IO "idta/TimeSeries/1/1"

static const struct fact facts[] = {
    /* IDTA 02002-1-0, table 7, which Nameplate 2.0 takes over */
    {CONTACTS, "*.IPCommunication", HAS_ID, .id = CONTACTS "/ContactInformation/IPCommunication"},
    {NAMEPLATE_2, "*.IPCommunication", HAS_ID, .id = CONTACTS "/ContactInformation/IPCommunication"},
    /* ZVEI Digital Nameplate 1.0, table 9 */
    {NAMEPLATE_1, "*.GuidelineSpecificProperties", .amendment = HOLDS_ANYTHING},
    /* IDTA 02006-2-0, table 4 */
    {NAMEPLATE_2, ".Markings.Marking", .amendment = MAY_REPEAT},
    /* IDTA 02006-3-0, clause 3.2 */
    {NAMEPLATE_3, ".AddressInformation", .amendment = IS_DROP_IN},
    {NAMEPLATE_3, ".AddressInformation", NEEDS_TEXT, .name = "Street", .id = "0173-1#02-AAO128#002"},
    {NAMEPLATE_3, ".AddressInformation", NEEDS_TEXT, .name = "Zipcode", .id = "0173-1#02-AAO129#002"},
    {NAMEPLATE_3, ".AddressInformation", NEEDS_TEXT, .name = "CityTown", .id = "0173-1#02-AAO132#002"},
    {NAMEPLATE_3, ".AddressInformation", NEEDS_TEXT, .name = "NationalCode", .id = "0173-1#02-AAO134#002"},
    /* ZVEI Technical Data 1.1, clauses 2.2 to 2.7 */
    {TECHNICAL_DATA_1_1, "*", HAS_ID_UNDER, .id = "ZVEI"},
    {TECHNICAL_DATA_1_1, ".ProductClassifications", .amendment = IS_OPTIONAL},
    {TECHNICAL_DATA_1_1, ".FurtherInformation", .amendment = IS_OPTIONAL},
    {TECHNICAL_DATA_1_1, "*.ManufacturerPartNumber", .amendment = IS_NEEDED},
    {TECHNICAL_DATA_1_1, "*.ManufacturerOrderCode", .amendment = IS_NEEDED},
    {TECHNICAL_DATA_1_1, "*.ManufacturerProductDesignation", IS_OF_CLASS,
     .class = CLASS_MULTI_LANGUAGE_PROPERTY},
    {TECHNICAL_DATA_1_1, "*.TextStatement", IS_OF_CLASS, .class = CLASS_MULTI_LANGUAGE_PROPERTY},
    {TECHNICAL_DATA_1_1, ".TechnicalProperties*", .amendment = HOLDS_ANYTHING},
    /* IDTA 02003-1-2, tables 5 and 7, and annex A */
    {TECHNICAL_DATA_1_2, ".TechnicalProperties*", .amendment = HOLDS_ANYTHING},
    {TECHNICAL_DATA_1_2, "*.ValidDate", HAS_ID, .id = SHELL_IO "ZVEI/TechnicalData/ValidDate/1/1"},
    {TECHNICAL_DATA_1_2, "*", .amendment = HAS_ANY_NAME},
    /* IDTA 02004-1-2, table 6 and annex A */
    {HANDOVER_1_2, "*.DigitalFile", IS_OF_CLASS, .class = CLASS_FILE},
    {HANDOVER_1_2, "*.PreviewFile", IS_OF_CLASS, .class = CLASS_FILE},
    {HANDOVER_1_2, "*", .amendment = HAS_ANY_NAME},
    /* IDTA 02008-1-1, tables 4 and 6 to 8, and annex A */
    {TIME_SERIES, "*.Record", .amendment = HOLDS_ANYTHING},
    {TIME_SERIES, "*.Record.Time", MAY_HAVE_ID, .id = SHELL_IO "idta/TimeSeries/UtcTime/1/1"},
    {TIME_SERIES, "*.Record.Time", MAY_HAVE_ID, .id = SHELL_IO "idta/TimeSeries/TaiTime/1/1"},
    {TIME_SERIES, "*.Record.Time", MAY_HAVE_ID, .id = SHELL_IO "idta/TimeSeries/RelativeTimeDuration/1/1"},
    {TIME_SERIES, "*Time", .amendment = HAS_ANY_ID},
    {TIME_SERIES, "*Time", .amendment = HAS_ANY_VALUE_TYPE},
    {TIME_SERIES, "*.LastUpdate", .amendment = HAS_ANY_VALUE_TYPE},
    {TIME_SERIES, "*", .amendment = HAS_ANY_NAME},
    /* Its web edition, "AAS Modelling of Time Series" */
    {TIME_SERIES, ".Metadata.Record.*", .amendment = HAS_NO_VALUE},
};

/* IDTA 02006-3-0, clause 3.2: the drop-in that no file defines is a part of Contact Information. */
bool is_documented_source(const char *drop_in_id, const struct template *template,
                          const struct template_element *element)
{
    return text_equals(drop_in_id, CONTACTS "/AddressInformation") &&
           text_equals(template->submodel.id, CONTACTS) &&
           text_equals(element->id, CONTACTS "/ContactInformation");
}

static void replace_id(struct template_set *set, struct template_element *element, const char *id)
{
    if (*element->id && !text_equals(element->id, id))
        words_add(&element->supplemental_ids, &set->arena, element->id, strlen(element->id));
    element_set_id(set, element, id);
}

static void replace_folder(struct template_set *set, struct template_element *element, const char *folder)
{
    const char *draft = strstr(element->id, DRAFT_FOLDER);

    if (draft)
        replace_id(set, element,
                   arena_printf(&set->arena, "%.*s%s%s", (int)(draft - element->id), element->id, folder,
                                draft + strlen(DRAFT_FOLDER)));
}

static void need_text(struct template_set *set, struct template_element *owner, const struct fact *fact)
{
    struct template_element text = blank_element(CLASS_MULTI_LANGUAGE_PROPERTY);

    if (!owner->content)
        owner->content = scope_new(set);
    for (const struct template_element *element = owner->content->first; element; element = element->next)
        if (text_equals(element->name, fact->name) || text_equals(element->id, fact->id))
            return;
    text.name = fact->name;
    text.least = text.most = 1;
    element_set_id(set, &text, fact->id);
    scope_add(set, owner->content, text);
}

static void set_cardinality(struct template_element *element, uint32_t least, uint32_t most)
{
    element->least = least;
    element->most = most;
    element->is_cardinality_guessed = false;
}

static void amend(struct template_set *set, struct template_element *element, const struct fact *fact)
{
    switch (fact->amendment) {
    case IS_OF_CLASS:
        element->class = fact->class;
        element->value_type = XSD_UNKNOWN;
        element->content = NULL;
        break;
    case IS_OPTIONAL:
        set_cardinality(element, 0, element->most);
        break;
    case IS_NEEDED:
        set_cardinality(element, 1, element->most);
        break;
    case MAY_REPEAT:
        set_cardinality(element, element->least, UNBOUNDED);
        break;
    case HAS_ID:
        replace_id(set, element, fact->id);
        break;
    case HAS_ID_UNDER:
        replace_folder(set, element, fact->id);
        break;
    case MAY_HAVE_ID:
        words_add(&element->supplemental_ids, &set->arena, fact->id, strlen(fact->id));
        break;
    case HAS_ANY_ID:
        element->takes_any_id = true;
        break;
    case HAS_ANY_NAME:
        element->names = (struct allowance){0};
        break;
    case HAS_ANY_VALUE_TYPE:
        element->takes_any_value_type = true;
        break;
    case HAS_NO_VALUE:
        element->needs_no_value = true;
        break;
    case HOLDS_ANYTHING:
        if (element->content)
            scope_admit_anything(set, element->content);
        break;
    case IS_DROP_IN:
        if (!element->content)
            element->drop_in = DROP_IN_UNFOLLOWED;
        break;
    case NEEDS_TEXT:
        need_text(set, element, fact);
        break;
    }
}

static void apply_below(struct template_set *set, struct template_element *owner, const struct fact *fact,
                        struct buffer *path)
{
    const size_t length = path->length;

    if (text_fits_stars(fact->path, buffer_text(path), false))
        amend(set, owner, fact);
    for (struct template_element *element = own_content(owner); element; element = element->next) {
        buffer_add_char(path, '.');
        buffer_add(path, element->name, name_stem_length(element->name));
        apply_below(set, element, fact, path);
        buffer_set_length(path, length);
    }
}

void apply_facts(struct template_set *set, struct template *template)
{
    const char *id = template->submodel.id; /* which a fact may change */
    struct buffer path = {0};

    for (size_t i = 0; i < COUNT_OF(facts); i++)
        if (text_equals(facts[i].submodel_id, id))
            apply_below(set, &template->submodel, &facts[i], &path);
    buffer_free(&path);
}
