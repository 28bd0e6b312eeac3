#include "jobs/get/columns.h"

#include "base/text.h"
#include "doc/elements.h"
#include "doc/path.h"
#include "jobs/get/json.h"
#include "jobs/get/text.h"

/* A bare id comes back as such a reference, so any other is written in full. */
static bool is_plain_reference(const struct node *reference)
{
    return bare_id(reference) && !node_field(reference, FIELD_REFERRED_SEMANTIC_ID) &&
           !node_says(node_field(reference, FIELD_TYPE), "ModelReference") &&
           node_says(node_field(node_first(node_list(reference, FIELD_KEYS)), FIELD_TYPE), "GlobalReference");
}

static void add_column(struct buffer *texts, const struct columns *columns, const char *sign,
                       const char *step, const struct node *node)
{
    if (!has_content(node))
        return;

    size_t start = begin_text(texts);

    buffer_add(texts, columns->path.data, columns->path.length);
    buffer_add_text(texts, sign);
    buffer_add_text(texts, step);
    end_text(texts, start);
    start = begin_text(texts);
    if (node->kind > NODE_ARRAY)
        buffer_add(texts, node->text, node->length);
    else if (is_plain_reference(node))
        buffer_add_text(texts, bare_id(node));
    else
        json_add_normal(texts, node);
    end_text(texts, start);
}

static void add_translations(struct columns *columns, const struct node *list)
{
    const struct node *chosen = chosen_text(list, columns->language);

    node_foreach (text, list) {
        const char *tag = node_field_text(text, FIELD_LANGUAGE);

        if (!chosen || text == chosen)
            add_column(&columns->values, columns, tag && *tag ? "@" : "", tag ? tag : "",
                       node_field(text, FIELD_TEXT));
    }
}

static void add_field_columns(struct columns *columns, const struct node *element)
{
    static const enum field fields[] = {
        FIELD_MIN,      FIELD_MAX,         FIELD_FIRST,           FIELD_SECOND,
        FIELD_OBSERVED, FIELD_ENTITY_TYPE, FIELD_GLOBAL_ASSET_ID, FIELD_SPECIFIC_ASSET_IDS,
        FIELD_VALUE_ID};
    const struct node *value = node_field(element, FIELD_VALUE);

    if (element->class == CLASS_MULTI_LANGUAGE_PROPERTY)
        add_translations(columns, node_list(element, FIELD_VALUE));
    else
        add_column(&columns->values, columns, "", "", value);
    if (has_content(value)) {
        add_column(&columns->values, columns, "#", "contentType", node_field(element, FIELD_CONTENT_TYPE));
        add_column(&columns->values, columns, "#", "contentType", node_field(element, FIELD_MIME_TYPE));
    }
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        add_column(&columns->values, columns, "#", field_name(fields[i]), node_field(element, fields[i]));
}

static void describe(struct columns *columns, const struct node *element, enum field field)
{
    const struct node *member = node_field(element, field);
    const char *concept = reference_first_value(node_field(element, FIELD_SEMANTIC_ID));

    if (!has_content(member) || node_says(member, "xs:string"))
        return;
    texts_add(&columns->descriptions, concept, concept ? strlen(concept) : 0);
    add_column(&columns->descriptions, columns, "#", field_name(field), member);
}

static void add_elements(struct columns *columns, const struct node *owner)
{
    element_foreach (element, owner) {
        const size_t length = path_enter_referable(&columns->path, element);
        const size_t start = columns->values.length;

        if (!is_container(element))
            add_field_columns(columns, element);
        add_elements(columns, element);
        if (columns->values.length > start) {
            describe(columns, element, FIELD_SEMANTIC_ID);
            describe(columns, element, FIELD_VALUE_TYPE);
        }
        buffer_set_length(&columns->path, length);
    }
}

/* Returns whether the key is new. */
static bool remember(struct columns *columns, struct map *map, const char *key)
{
    return !map_add(map, arena_keep(&columns->keys, key), strlen(key), columns);
}

void columns_add(struct columns *columns, const struct node *identifiable)
{
    const char *id = node_text(node_id(identifiable));

    if (identifiable->class == CLASS_CONCEPT_DESCRIPTION && id && *id)
        remember(columns, &columns->concepts, id);
    if (identifiable->class != CLASS_SUBMODEL)
        return;
    buffer_clear(&columns->path);
    path_enter_referable(&columns->path, identifiable);
    /* The second submodel of one name goes by its id. */
    if (!remember(columns, &columns->submodel_names, columns->path.data) && id) {
        buffer_clear(&columns->path);
        buffer_add_text(&columns->path, id);
    }
    add_elements(columns, identifiable);
}

void columns_finish(struct columns *columns, struct buffer *texts)
{
    const struct buffer *descriptions = &columns->descriptions;

    buffer_add(texts, columns->values.data, columns->values.length);
    for (size_t offset = 0, length; offset < descriptions->length;) {
        const char *concept = texts_take(descriptions, &offset, &length);
        const bool is_known = map_get(&columns->concepts, concept, length) != NULL;
        const size_t start = offset;

        texts_take(descriptions, &offset, &length);
        texts_take(descriptions, &offset, &length);
        if (!is_known)
            buffer_add(texts, descriptions->data + start, offset - start);
    }
    columns_free(columns);
}

bool column_describes(const char *name)
{
    return text_ends_with(name, "#semanticId") || text_ends_with(name, "#valueType");
}

void columns_free(struct columns *columns)
{
    buffer_free(&columns->values);
    buffer_free(&columns->descriptions);
    buffer_free(&columns->path);
    map_free(&columns->submodel_names);
    map_free(&columns->concepts);
    arena_free(&columns->keys);
    *columns = (struct columns){.language = columns->language};
}
