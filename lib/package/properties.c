#include "package/properties.h"

#include "base/escape.h"
#include "base/text.h"
#include "package/markup.h"

#include <stdio.h>

enum { TITLE, CREATOR, VERSION };

/* All that OPC allows, each at most once. */
static const char *const names[] = {
    [TITLE] = "dc:title", [CREATOR] = "dc:creator", [VERSION] = "cp:version",
    "dc:description",     "dc:identifier",          "dc:language",
    "dc:subject",         "dcterms:created",        "dcterms:modified",
    "cp:category",        "cp:contentStatus",       "cp:contentType",
    "cp:keywords",        "cp:lastModifiedBy",      "cp:lastPrinted",
    "cp:revision",
};

struct values {
    const char *texts[COUNT_OF(names)];
    struct arena arena;
    struct core_properties_fault fault; /* the first */
};

/* COUNT_OF(names) for any other. */
static size_t position_of(const struct markup_element *element)
{
    size_t i = 0;

    while (i < COUNT_OF(names) && !text_equals(strchr(names[i], ':') + 1, element->name))
        i++;
    return i;
}

static bool is_date(size_t position)
{
    return text_starts_with(names[position], "dcterms:");
}

static void note_fault(struct values *values, const struct markup_element *element, const char *fault)
{
    if (*values->fault.text)
        return;
    snprintf(values->fault.text, sizeof values->fault.text, "<%.60s> %s", element->name, fault);
    values->fault.line = element->line;
}

static void check_element(void *context, const struct markup_element *element)
{
    struct values *values = context;
    const size_t position = position_of(element);

    if (element->depth != 1)
        return;
    if (position == COUNT_OF(names))
        note_fault(values, element, "is not a core property");
    else if (values->texts[position])
        note_fault(values, element, "is given twice");
    else if (markup_attribute(element, "lang", &values->arena))
        note_fault(values, element, "must not have xml:lang");
    else if (is_date(position) &&
             !text_equals(markup_attribute(element, "type", &values->arena), "dcterms:W3CDTF"))
        note_fault(values, element, "lacks xsi:type=\"dcterms:W3CDTF\"");
}

static void keep_value(void *context, const struct markup_element *element, const char *text)
{
    struct values *values = context;
    const size_t position = position_of(element);

    if (element->depth != 1 || position == COUNT_OF(names) || values->texts[position])
        return;
    if (is_date(position) && strspn(text, "0123456789") != strlen("2000"))
        note_fault(values, element, "is not a date such as 2024-05-31T12:00:00Z");
    else
        values->texts[position] = arena_keep(&values->arena, text);
}

bool core_properties_inspect(struct part *part, struct core_properties_fault *fault, struct error *error)
{
    struct values values = {0};
    unsigned line;
    const bool done =
        markup_read(part, &(struct markup_handler){check_element, keep_value, &values}, &line, error);

    *fault = done ? values.fault : (struct core_properties_fault){.line = line};
    arena_free(&values.arena);
    return done;
}

static bool format_values(struct buffer *out, const struct values *values, struct error *error)
{
    buffer_add_text(
        out, XML_DECLARATION
        "<cp:coreProperties"
        " xmlns:cp=\"http://schemas.openxmlformats.org/package/2006/metadata/core-properties\""
        " xmlns:dc=\"http://purl.org/dc/elements/1.1/\" xmlns:dcterms=\"http://purl.org/dc/terms/\""
        " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *text = values->texts[i];

        if (!text)
            continue;
        buffer_printf(out, "  <%s%s>", names[i], is_date(i) ? " xsi:type=\"dcterms:W3CDTF\"" : "");
        if (!escape_xml_text(out, text, strlen(text)))
            return error_set(error, STATUS_UNUSABLE, "the %s %s has a control character, or is not UTF-8",
                             strchr(names[i], ':') + 1, quote(text).text);
        buffer_printf(out, "</%s>\n", names[i]);
    }
    buffer_add_text(out, "</cp:coreProperties>\n");
    return true;
}

bool core_properties_format(struct buffer *out, const struct core_properties *properties,
                            struct part *earlier, struct error *error)
{
    struct values values = {
        .texts = {
            [TITLE] = properties->title, [CREATOR] = properties->creator, [VERSION] = properties->version}};
    const struct markup_handler handler = {.end = keep_value, .context = &values};
    unsigned line;
    const bool done = (!earlier || markup_read(earlier, &handler, &line, error) ||
                       error_add_context(error, "%s!%s:%u", earlier->package->name, earlier->name, line)) &&
                      format_values(out, &values, error);

    arena_free(&values.arena);
    return done;
}
