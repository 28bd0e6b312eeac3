#include "doc/fitting.h"

#include "base/escape.h"
#include "base/utf8.h"
#include "model/lexical.h"

static const char *const form_advice[] = {
    [FORM_ID_SHORT] = "an idShort; write a letter, and then letters, digits and underscores",
    [FORM_ID_SHORT_WITH_HYPHEN] = "an idShort; write a letter, and then letters, digits and underscores",
    [FORM_NUMBER] = "a version number; write digits without leading zeros",
    [FORM_LANGUAGE_TAG] = "a language tag; write it like en or de-CH",
    [FORM_MEDIA_TYPE] = "a media type; write it like application/pdf",
    [FORM_URI_REFERENCE] = "a URI; write spaces and special characters percent-encoded",
    [FORM_BASE64] = "base64; write it with its padding and without spaces, like QUFTLQ==",
    [FORM_UTC_DATE_TIME] = "a time in UTC; write it like 2024-12-31T23:59:00Z",
    [FORM_DURATION] = "a duration; write it like PT90S",
};

static bool is_storable(const char *text, size_t length, struct error *error)
{
    return is_xml_text(text, length) ||
           error_set(error, STATUS_INVALID, "%s %s", quote(text).text,
                     utf8_is_valid(text, length) ? "has characters that XML cannot carry; remove them"
                                                 : "is not UTF-8; convert it, for example with iconv");
}

static bool fits_facet(const struct facet *facet, const char *text, size_t length, struct error *error)
{
    if (facet->filled && !length)
        return error_set(error, STATUS_INVALID, "it must not be empty; give a text, or leave it out");
    if (facet->longest && length > facet->longest && utf8_count(text, length) > facet->longest)
        return error_set(error, STATUS_INVALID, "%s has %zu characters; shorten it to %u", quote(text).text,
                         utf8_count(text, length), (unsigned)facet->longest);
    return text_has_form(facet->form, text, length) ||
           error_set(error, STATUS_INVALID, "%s is not %s", quote(text).text, form_advice[facet->form]);
}

static bool fits_facets(const struct facet *facets, version_set versions, const char *text,
                        struct error *error)
{
    version_set unbound = versions;

    for (const struct facet *facet = facets; facet->versions; facet++) {
        if (facet->versions & versions && fits_facet(facet, text, strlen(text), error))
            return true;
        unbound &= ~facet->versions;
    }
    return unbound != 0;
}

static bool fits_literals(enum field_type type, version_set versions, const char *text, struct error *error)
{
    struct buffer words = {0};

    /* The release candidates have the words of the versions around them. */
    versions |= (versions & V3_RC01 ? V2_0 | V3_RC02 : 0U) | (versions & V3_RC02 ? V3_0 : 0U);
    if (literal_versions(type, text) & versions)
        return true;
    for (const struct literal *literal = type_tables[type].literals; literal->versions; literal++)
        if (literal->versions & versions)
            buffer_printf(&words, "%s%s", words.length ? ", " : "", literal->text);
    error_set(error, STATUS_INVALID, "%s is not allowed here; write one of %s", quote(text).text,
              buffer_text(&words));
    buffer_free(&words);
    return false;
}

static bool is_known(bool known, const char *text, const char *what, struct error *error)
{
    return known || error_set(error, STATUS_INVALID, "%s is not %s", quote(text).text, what);
}

bool text_fits_field(enum field_type type, version_set versions, const char *text, struct error *error)
{
    const size_t length = strlen(text);

    if (!is_storable(text, length, error))
        return false;
    switch (type) {
    case TYPE_MODEL_TYPE:
        return error_set(error, STATUS_INVALID, "the class of an element cannot be changed");
    case TYPE_KEY_TYPE:
        return is_known(key_type_versions(class_named(text, length)) & versions, text,
                        "a type of key, such as Submodel, Property or GlobalReference", error);
    case TYPE_ELEMENT_TYPE:
        return is_known(element_type_versions(class_named(text, length)) & versions, text,
                        "a class of element, such as Property", error);
    case TYPE_VALUE_TYPE:
        return is_known(value_type_versions(value_type_named(text, length), text), text,
                        "a value type, such as xs:string, xs:int or xs:double", error);
    case TYPE_TYPE_NAME:
        return is_known(value_type_meant(text), text, "a value type, such as string, int or double", error);
    default:
        if (type_tables[type].literals)
            return fits_literals(type, versions, text, error);
        return !type_tables[type].facets || fits_facets(type_tables[type].facets, versions, text, error);
    }
}

bool text_fits_type(enum xsd_type type, const char *text, struct error *error)
{
    const size_t length = strlen(text);

    if (xsd_is_valid(type, text, length))
        return true;
    return is_storable(text, length, error) &&
           error_set(error, STATUS_INVALID, "%s is not an xs:%s; %s", quote(text).text, xsd_type_name(type),
                     xsd_problem(type, text, length));
}
