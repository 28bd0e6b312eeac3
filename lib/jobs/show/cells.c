#include "jobs/show/cells.h"

#include "base/escape.h"
#include "base/html.h"
#include "base/quantity.h"
#include "base/text.h"
#include "doc/elements.h"
#include "doc/files.h"
#include "doc/language.h"
#include "doc/path.h"
#include "doc/value.h"

#include <inttypes.h>

static void add_scratch(struct cells *cells)
{
    escape_html(&cells->html, buffer_text(&cells->scratch), cells->scratch.length);
    buffer_clear(&cells->scratch);
}

void cells_add_words(struct cells *cells, const char *name)
{
    words_add_name(&cells->scratch, name);
    add_scratch(cells);
}

void cells_add_name(struct cells *cells, const struct node *referable)
{
    const bool is_item = node_is_a(node_ancestor(referable, CLASS_REFERABLE), CLASS_SUBMODEL_ELEMENT_LIST);
    const char *label = glossary_label(cells->glossary, referable);
    const char *name = text_for_reader(node_field(referable, FIELD_DISPLAY_NAME), cells->glossary->languages);
    const char *id_short = text_for_reader(node_field(referable, FIELD_ID_SHORT), NULL);

    /* The children of a list share one concept, so its name does not tell them apart. */
    if (is_item && !name && id_short)
        label = NULL;
    label = label && *label ? label : id_short ? id_short : name ? name : node_text(node_id(referable));
    if (label)
        cells_add_words(cells, label);
    if (!label || (is_item && !name && !id_short))
        buffer_printf(&cells->html, "%s%" PRIu32, label ? " " : "", referable->index + 1);
}

static void add_link(struct cells *cells, uint32_t anchor)
{
    if (anchor)
        buffer_printf(&cells->html, "<a href=\"#e%" PRIu32 "\">", anchor);
    add_scratch(cells);
    buffer_add_text(&cells->html, anchor ? "</a>" : "");
}

void cells_add_reference(struct cells *cells, const struct node *reference)
{
    const uint32_t anchor = anchor_of_reference(&cells->anchors, reference);
    bool is_in_list = false;

    node_foreach (key, anchor ? node_list(reference, FIELD_KEYS) : NULL) {
        const char *value = node_field_text(key, FIELD_VALUE);
        const char *name = glossary_id_short(cells->glossary, value);
        uint64_t index;

        buffer_add_text(&cells->scratch, key->index ? " › " : "");
        if (is_in_list && value && parse_count(value, &index))
            buffer_printf(&cells->scratch, "%" PRIu64, index + 1);
        else if (value && node_says(node_field(key, FIELD_TYPE), "FragmentReference"))
            buffer_add_text(&cells->scratch, value);
        else if (value)
            words_add_name(&cells->scratch, name ? name : value);
        is_in_list = node_says(node_field(key, FIELD_TYPE), class_name(CLASS_SUBMODEL_ELEMENT_LIST));
    }
    if (!anchor)
        value_add_reference(&cells->scratch, cells->glossary, reference);
    add_link(cells, anchor);
}

/* Returns whether there is a text. */
static bool add_scalar(struct cells *cells, const struct node *scalar)
{
    if (!scalar || scalar->kind <= NODE_ARRAY || scalar->kind == NODE_NULL)
        return false;

    size_t length = scalar->length;
    const char *text = text_trim(scalar->text, &length);

    escape_html(&cells->html, text, length);
    return length != 0;
}

static void add_unit(struct cells *cells, const struct node *element)
{
    value_add_unit(&cells->scratch, cells->glossary, element);
    add_scratch(cells);
}

static void add_translation(struct cells *cells, const struct node *texts)
{
    const struct node *best = best_translation(texts, cells->glossary->languages);
    const struct node *text = best ? best : node_first(texts);

    if (!text_for_reader(node_field(text, FIELD_TEXT), NULL))
        return;
    buffer_add_text(&cells->html, "<bdi");
    html_add(&cells->html, " lang=\"", node_field_text(text, FIELD_LANGUAGE), "\"");
    buffer_add_char(&cells->html, '>');
    add_scalar(cells, node_field(text, FIELD_TEXT));
    buffer_add_text(&cells->html, "</bdi>");
}

static void add_property(struct cells *cells, const struct node *property)
{
    const struct node *value = node_field(property, FIELD_VALUE);
    const char *type = node_field_text(property, FIELD_VALUE_TYPE);
    const bool is_boolean = type && text_ends_with(type, "boolean");

    if (is_boolean && (node_says(value, "true") || node_says(value, "1")))
        buffer_add_text(&cells->html, cells->words[WORD_YES]);
    else if (is_boolean && (node_says(value, "false") || node_says(value, "0")))
        buffer_add_text(&cells->html, cells->words[WORD_NO]);
    else if (add_scalar(cells, value))
        add_unit(cells, property);
    else
        cells_add_reference(cells, node_field(property, FIELD_VALUE_ID));
}

static void add_range(struct cells *cells, const struct node *range)
{
    const char *min = text_for_reader(node_field(range, FIELD_MIN), NULL);
    const char *max = text_for_reader(node_field(range, FIELD_MAX), NULL);

    if (!min && !max)
        return;
    if (!min || !max)
        buffer_printf(&cells->html, "%s ", cells->words[min ? WORD_FROM : WORD_UP_TO]);
    html_add(&cells->html, "", min, max ? " … " : "");
    html_add(&cells->html, "", max, "");
    add_unit(cells, range);
}

static void add_file(struct cells *cells, const struct node *file)
{
    struct part *part = attached_part(cells->source, node_field_text(file, FIELD_VALUE));

    if (part)
        embed_part(&cells->embedding, &cells->html, part, true);
    else
        add_scalar(cells, node_field(file, FIELD_VALUE));
}

static void add_blob(struct cells *cells, const struct node *blob)
{
    const struct node *value = node_field(blob, FIELD_VALUE);
    const char *name = text_for_reader(node_field(blob, FIELD_ID_SHORT), NULL);

    if (node_text(value) && value->length)
        embed_blob(&cells->embedding, &cells->html, name ? name : class_name(CLASS_BLOB),
                   file_declared_type(value), value->text);
}

static void add_relationship(struct cells *cells, const struct node *relationship)
{
    const struct node *second = node_field(relationship, FIELD_SECOND);

    cells_add_reference(cells, node_field(relationship, FIELD_FIRST));
    buffer_add_text(&cells->html, reference_first_value(second) ? " → " : "");
    cells_add_reference(cells, second);
}

bool cells_add_value(struct cells *cells, const struct node *referable)
{
    const struct node *value = node_field(referable, FIELD_VALUE);
    const size_t start = cells->html.length;

    if (referable->class == CLASS_PROPERTY) {
        add_property(cells, referable);
    } else if (referable->class == CLASS_RANGE) {
        add_range(cells, referable);
    } else if (referable->class == CLASS_FILE) {
        add_file(cells, referable);
    } else if (referable->class == CLASS_BLOB) {
        add_blob(cells, referable);
    } else if (node_is_a(referable, CLASS_RELATIONSHIP_ELEMENT)) {
        add_relationship(cells, referable);
    } else if (referable->class == CLASS_ENTITY && global_asset_id(referable)) {
        buffer_add_text(&cells->scratch, global_asset_id(referable));
        add_link(cells, anchor_of_id(&cells->anchors, global_asset_id(referable)));
    } else if (node_is_a(node_first(value), CLASS_ABSTRACT_LANG_STRING)) {
        add_translation(cells, value);
    } else if (!add_scalar(cells, value)) {
        cells_add_reference(cells, value ? value : node_field(referable, FIELD_OBSERVED));
    }
    return cells->html.length > start;
}

static void add_field(struct cells *cells, const struct node *node)
{
    const bool is_text = node_is(node, NODE_ARRAY) && node_is_a(node->first, CLASS_ABSTRACT_LANG_STRING);

    if (node_is_a(node, CLASS_SUBMODEL_ELEMENT) || node->kind == NODE_NULL)
        return;
    if (node->kind <= NODE_ARRAY && !is_text && node->class != CLASS_REFERENCE) {
        node_foreach (child, node)
            add_field(cells, child);
        return;
    }
    buffer_add_text(&cells->html, "<small class=\"field\">");
    path_add_fields(&cells->scratch, node);
    buffer_add_text(&cells->scratch, ": ");
    add_scratch(cells);
    if (is_text)
        add_translation(cells, node);
    else if (node->class == CLASS_REFERENCE)
        cells_add_reference(cells, node);
    else
        add_scalar(cells, node);
    buffer_add_text(&cells->html, "</small>");
}

void cells_add_fields(struct cells *cells, const struct node *referable)
{
    node_foreach (member, referable)
        if (member->field == FIELD_ID || member->field == FIELD_ID_SHORT ||
            (member->field != FIELD_VALUE && !value_covers(member)))
            add_field(cells, member);
}

void cells_free(struct cells *cells)
{
    anchors_free(&cells->anchors);
    embedding_free(&cells->embedding);
    buffer_free(&cells->html);
    buffer_free(&cells->scratch);
}
