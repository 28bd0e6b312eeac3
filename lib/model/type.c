#include "model/type.h"

#include "base/compiler.h"
#include "base/text.h"
#include "model/lexical.h"

#define FACETS(...)                                                                                          \
    {                                                                                                        \
        .facets = (const struct facet[])                                                                     \
        {                                                                                                    \
            __VA_ARGS__,                                                                                     \
            {                                                                                                \
                0                                                                                            \
            }                                                                                                \
        }                                                                                                    \
    }
#define LITERALS(...)                                                                                        \
    {                                                                                                        \
        .literals = (const struct literal[])                                                                 \
        {                                                                                                    \
            __VA_ARGS__,                                                                                     \
            {                                                                                                \
                0                                                                                            \
            }                                                                                                \
        }                                                                                                    \
    }

enum { FROM_3_1 = VERSIONS_FROM(V3_1) };

/* clang-format off */
const struct type_table type_tables[TYPE_COUNT] = {
    [TYPE_FILLED_STRING]  = FACETS({V3_X, true, 0, FORM_ANY}),
    [TYPE_IDENTIFIER]     = FACETS({V3_0, true, 2000, FORM_ANY}, {FROM_3_1, true, 2048, FORM_ANY}),
    [TYPE_ID_SHORT]       = FACETS({V1_AND_2, false, 0, FORM_ID_SHORT}, {V3_0, true, 128, FORM_ID_SHORT},
                                   {FROM_3_1, true, 128, FORM_ID_SHORT_WITH_HYPHEN}),
    [TYPE_NAME]           = FACETS({V3_X, true, 128, FORM_ANY}),
    [TYPE_LABEL]          = FACETS({V3_X, true, 64, FORM_ANY}),
    [TYPE_TOPIC]          = FACETS({V3_X, true, 255, FORM_ANY}),
    [TYPE_VERSION_NUMBER] = FACETS({V3_X, true, 4, FORM_NUMBER}),
    [TYPE_TEXT]           = FACETS({V3_X, true, 1023, FORM_ANY}),
    [TYPE_PREFERRED_NAME] = FACETS({V3_X, true, 255, FORM_ANY}),
    [TYPE_SHORT_NAME]     = FACETS({V3_X, true, 18, FORM_ANY}),
    [TYPE_UNIT_NAME]      = FACETS({V3_X, true, 256, FORM_ANY}),
    [TYPE_LANGUAGE]       = FACETS({V3_X, true, 0, FORM_LANGUAGE_TAG}),
    [TYPE_MEDIA_TYPE]     = FACETS({V3_0, true, 100, FORM_MEDIA_TYPE}, {FROM_3_1, true, 128, FORM_MEDIA_TYPE}),
    [TYPE_PATH]           = FACETS({V3_0, true, 2000, FORM_ANY}, {FROM_3_1, true, 2048, FORM_URI_REFERENCE}),
    [TYPE_BASE64]         = FACETS({ALL_VERSIONS, false, 0, FORM_BASE64}),
    [TYPE_UTC_DATE_TIME]  = FACETS({V3_X, true, 0, FORM_UTC_DATE_TIME}),
    [TYPE_DURATION]       = FACETS({V3_X, true, 0, FORM_DURATION}),

    [TYPE_ASSET_KIND]     = LITERALS({"Instance", ALL_VERSIONS}, {"Type", ALL_VERSIONS}, {"NotApplicable", V3_X},
                                     {"Role", FROM_3_1}, {"Batch", VERSIONS_FROM(V3_2)}),
    [TYPE_MODELLING_KIND] = LITERALS({"Instance", ALL_VERSIONS}, {"Template", VERSIONS_FROM(V2_0)},
                                     {"Type", V1_0}),
    [TYPE_QUALIFIER_KIND] = LITERALS({"ConceptQualifier", ALL_VERSIONS}, {"TemplateQualifier", ALL_VERSIONS},
                                     {"ValueQualifier", ALL_VERSIONS}),
    [TYPE_REFERENCE_TYPE] = LITERALS({"ExternalReference", V3_X}, {"ModelReference", ALL_VERSIONS},
                                     {"GlobalReference", V3_RC02}),
    [TYPE_ENTITY_TYPE]    = LITERALS({"CoManagedEntity", ALL_VERSIONS}, {"SelfManagedEntity", ALL_VERSIONS}),
    [TYPE_DIRECTION]      = LITERALS({"input", ALL_VERSIONS}, {"output", ALL_VERSIONS}),
    [TYPE_EVENT_STATE]    = LITERALS({"on", ALL_VERSIONS}, {"off", ALL_VERSIONS}),
    [TYPE_IEC61360_DATA_TYPE] = LITERALS(
        {"STRING", ALL_VERSIONS}, {"STRING_TRANSLATABLE", ALL_VERSIONS}, {"BOOLEAN", ALL_VERSIONS},
        {"REAL_MEASURE", ALL_VERSIONS}, {"REAL_COUNT", ALL_VERSIONS}, {"REAL_CURRENCY", ALL_VERSIONS},
        {"INTEGER_MEASURE", ALL_VERSIONS}, {"INTEGER_COUNT", ALL_VERSIONS}, {"INTEGER_CURRENCY", ALL_VERSIONS},
        {"RATIONAL", ALL_VERSIONS}, {"RATIONAL_MEASURE", ALL_VERSIONS},
        {"DATE", ALL_VERSIONS}, {"TIME", ALL_VERSIONS}, {"TIMESTAMP", ALL_VERSIONS},
        {"IRI", V3_X}, {"IRDI", V3_X}, {"FILE", V3_X}, {"HTML", V3_X}, {"BLOB", V3_X},
        {"URL", BEFORE_V3}),
    [TYPE_ID_TYPE]        = LITERALS({"IRI", V2_0}, {"URI", V1_0}, {"IRDI", V1_AND_2}, {"Custom", V1_AND_2}),
    [TYPE_KEY_ID_TYPE]    = LITERALS({"IRI", V2_0}, {"URI", V1_0}, {"IRDI", V1_AND_2}, {"Custom", V1_AND_2},
                                     {"IdShort", V1_AND_2}, {"FragmentId", V2_0}),
    [TYPE_LEVEL]          = LITERALS({"Min", V2_0}, {"Max", V2_0}, {"Nom", V2_0}, {"Typ", V2_0}),
    [TYPE_PERMISSION_KIND] = LITERALS({"Allow", V1_AND_2}, {"Deny", V1_AND_2}, {"NotApplicable", V1_AND_2},
                                      {"Undefined", V1_AND_2}, {"allow", V1_0}, {"deny", V1_0},
                                      {"not applicable", V1_0}, {"undefined", V1_0}),
};

static const struct spelling spellings[] = {
    {TYPE_KEY_TYPE,           V1_0, false, "RelationshipElement", "RelationShipElement"},
    {TYPE_KEY_TYPE,           V1_0, false, "OperationParameter",  "OperationVariable"},
    {TYPE_KEY_ID_TYPE,        V1_0, false, "IdShort",             "idShort"},
    {TYPE_KEY_ID_TYPE,        V2_0, true,  "IdShort",             "idShort"},
    {TYPE_KEY_ID_TYPE,        V2_0, true,  "FragmentId",          "FragementId"},
    {TYPE_ASSET_KIND,         V2_0, false, "Type",                "Template"},
    {TYPE_IEC61360_DATA_TYPE, V2_0, false, "INTEGER_MEASURE",     "INTEGER"},
};
/* clang-format on */

const struct spelling *spelling_of(enum field_type type, version_set versions, enum xml_space space,
                                   const char *word)
{
    for (const struct spelling *spelling = spellings; spelling < spellings + COUNT_OF(spellings); spelling++)
        if (spelling->type == type && spelling->versions & versions &&
            (!spelling->only_in_iec61360 || space == SPACE_IEC61360) &&
            (text_equals(word, spelling->json) || text_equals(word, spelling->xml)))
            return spelling;
    return NULL;
}

version_set literal_versions(enum field_type type, const char *word)
{
    for (const struct literal *literal = type_tables[type].literals; literal && literal->versions; literal++)
        if (text_equals(literal->text, word))
            return literal->versions;
    return 0;
}

static bool same_letters(const char *one, const char *other)
{
    for (;; one++, other++) {
        one += strspn(one, "_");
        other += strspn(other, "_");
        if (!*one || to_lower(*one) != to_lower(*other))
            return !*one && !*other;
    }
}

const char *literal_meant(enum field_type type, version_set versions, const char *word)
{
    for (const struct literal *literal = type_tables[type].literals; word && literal && literal->versions;
         literal++)
        if (literal->versions & versions && same_letters(literal->text, word))
            return literal->text;
    return NULL;
}

static bool is_id_short(const char *text, size_t length, bool with_hyphen)
{
    enum { ALWAYS = 3, AS_HYPHEN = 1 };
    __extension__ static const uint8_t allowed[UINT8_MAX + 1] = {['a' ... 'z'] = ALWAYS,
                                                                 ['A' ... 'Z'] = ALWAYS,
                                                                 ['0' ... '9'] = ALWAYS,
                                                                 ['_'] = ALWAYS,
                                                                 ['-'] = AS_HYPHEN};
    uint8_t all = ALWAYS;

    if (!length || !is_letter(text[0]) || (with_hyphen && (length < 2 || text[length - 1] == '-')))
        return false;
    for (size_t i = 1; i < length; i++)
        all &= allowed[(uint8_t)text[i]];
    return all == ALWAYS || (with_hyphen && all);
}

static bool is_plain_number(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!is_digit(text[i]))
            return false;
    return length == 1 || (length && text[0] != '0');
}

bool text_has_form(enum text_form form, const char *text, size_t length)
{
    switch (form) {
    case FORM_ANY:
        break;
    case FORM_ID_SHORT:
    case FORM_ID_SHORT_WITH_HYPHEN:
        return is_id_short(text, length, form == FORM_ID_SHORT_WITH_HYPHEN);
    case FORM_NUMBER:
        return is_plain_number(text, length);
    case FORM_LANGUAGE_TAG:
        return is_language_tag(text, length);
    case FORM_MEDIA_TYPE:
        return is_media_type(text, length);
    case FORM_URI_REFERENCE:
        return is_uri_reference(text, length);
    case FORM_BASE64:
        /* The XML reader has taken out the white space that XML Schema allows. */
        return is_base64(text, length) && !strpbrk(text, " \t\r\n");
    case FORM_UTC_DATE_TIME:
        return is_utc_date_time(text, length);
    case FORM_DURATION:
        return is_duration(text, length);
    }
    return true;
}

version_set element_type_versions(enum model_class class)
{
    switch (class) {
    case CLASS_EVENT:
        return VERSIONS_BEFORE(V3_RC02);
    case CLASS_BASIC_EVENT:
        return V2_0 | V3_RC01;
    case CLASS_MULTI_LANGUAGE_PROPERTY:
    case CLASS_RANGE:
    case CLASS_ANNOTATED_RELATIONSHIP_ELEMENT:
    case CLASS_ENTITY:
    case CLASS_CAPABILITY:
        return VERSIONS_FROM(V2_0);
    case CLASS_EVENT_ELEMENT:
    case CLASS_BASIC_EVENT_ELEMENT:
    case CLASS_SUBMODEL_ELEMENT_LIST:
        return VERSIONS_FROM(V3_RC02);
    default:
        return class_is_a(class, CLASS_SUBMODEL_ELEMENT) ? ALL_VERSIONS : 0;
    }
}

version_set key_type_versions(enum model_class class)
{
    switch (class) {
    case CLASS_GLOBAL_REFERENCE:
    case CLASS_ASSET_ADMINISTRATION_SHELL:
    case CLASS_SUBMODEL:
    case CLASS_CONCEPT_DESCRIPTION:
        return ALL_VERSIONS;
    case CLASS_FRAGMENT_REFERENCE:
        return VERSIONS_FROM(V2_0);
    case CLASS_REFERABLE:
    case CLASS_IDENTIFIABLE:
        return VERSIONS_FROM(V3_RC02);
    case CLASS_OPERATION_PARAMETER:
    case CLASS_OPERATION_VARIABLE:
        return V1_0;
    case CLASS_ASSET:
    case CLASS_VIEW:
    case CLASS_CONCEPT_DICTIONARY:
    case CLASS_ACCESS_PERMISSION_RULE:
        return VERSIONS_BEFORE(V3_RC02);
    default:
        return element_type_versions(class);
    }
}

enum xsd_type value_type_named(const char *text, size_t length)
{
    const size_t prefix = text_starts_with(text, "xs:") ? 3 : text_starts_with(text, "xsd:") ? 4 : 0;

    return xsd_type_named(text + prefix, length - prefix);
}

enum xsd_type value_type_meant(const char *text)
{
    const char *name = text + strlen(text);

    while (name > text && name[-1] != ':' && name[-1] != '#')
        name--;
    for (enum xsd_type type = XSD_STRING; type < XSD_TYPE_COUNT; type++)
        if (text_equals_ignoring_case(name, xsd_type_name(type)))
            return type;
    return XSD_UNKNOWN;
}

version_set value_type_versions(enum xsd_type type, const char *text)
{
    return xsd_is_in_metamodel_3(type) && text_starts_with(text, "xs:") ? V3_X : 0;
}
