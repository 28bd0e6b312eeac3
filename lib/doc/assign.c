#include "doc/assign.h"

#include "base/escape.h"
#include "doc/bind.h"
#include "doc/edit.h"
#include "doc/fitting.h"
#include "doc/json/number.h"
#include "doc/json/plain.h"
#include "doc/path.h"

/* All that is added or reshaped on the way to a place lies below the first such node. */
struct way {
    const struct assigner *assigner;
    const struct schema *schema;
    struct error *error;
    struct node *added;
    struct node *reshaped;
    struct node old_shape;
    bool is_nested; /* within a JSON value that is still being built */
};

static bool assign(struct way *way, struct node *node, const char *steps, const char *text);
static bool set_json(struct way *way, struct node *node, const struct node *json);

static struct way way_start(const struct assigner *assigner, struct error *error)
{
    return (struct way){.assigner = assigner, .schema = schema_for(assigner->versions), .error = error};
}

static bool way_end(struct way *way, bool is_done)
{
    if (!is_done && way->reshaped)
        *way->reshaped = way->old_shape;
    if (!is_done)
        edit_remove(way->added);
    return is_done;
}

static bool is_whole_list(const struct node *node)
{
    return node->row && node->row->flags & ROW_LIST && node_is(node->parent, NODE_OBJECT);
}

static bool holds(const struct node *node, enum model_class class)
{
    return node->row && class_is_a(node->row->class, class);
}

/* It is null until it gets its shape or its text. */
static struct node *add_child(struct way *way, struct node *container, const struct field_row *row)
{
    struct node *child = edit_add(way->assigner->arena, container,
                                  container->kind == NODE_ARRAY ? FIELD_UNKNOWN : row->field, NODE_NULL);

    child->row = row;
    if (!way->added && !way->reshaped)
        way->added = child;
    return child;
}

/* Makes the node the container that its row calls for. */
static void shape(struct way *way, struct node *node)
{
    const enum node_kind kind = is_whole_list(node) ? NODE_ARRAY : NODE_OBJECT;

    if (node->kind == kind || !node->row || (kind == NODE_OBJECT && node->row->type != TYPE_OBJECT))
        return;
    if (!way->added && !way->reshaped) {
        way->reshaped = node;
        way->old_shape = *node;
    }
    edit_replace(node, &(struct node){.kind = (uint8_t)kind,
                                      .class = kind == NODE_OBJECT ? (uint8_t)node->row->class : CLASS_NONE,
                                      .position = node->position});
}

/* The name that an older version has for this field. */
static enum field field_in(const struct layout *layout, const struct node *object, enum field field)
{
    const enum field older = field == FIELD_DESCRIPTION       ? FIELD_DESCRIPTIONS
                             : field == FIELD_CONTENT_TYPE    ? FIELD_MIME_TYPE
                             : field == FIELD_GLOBAL_ASSET_ID ? FIELD_ASSET
                                                              : field;

    return layout_row(layout, older) && (!layout_row(layout, field) || node_field(object, older)) ? older
                                                                                                  : field;
}

static struct node *no_such_field(struct way *way, const struct node *object, const char *name, size_t length)
{
    const struct layout *layout = &way->schema->layouts[object->class];
    struct suggestion meant = {.word = arena_copy(way->assigner->arena, name, length)};

    for (size_t i = 0; i < layout->row_count; i++)
        if (layout->rows[i].versions & way->assigner->versions)
            suggestion_offer(&meant, field_name(layout->rows[i].field));
    error_set(way->error, STATUS_INVALID, "%s has no field %s%s%s%s",
              object->class ? class_name((enum model_class)object->class) : node_kind_name(object),
              quote(meant.word).text, meant.best ? "; did you mean " : "", meant.best ? meant.best : "",
              meant.best ? "?" : "");
    return NULL;
}

static struct node *enter_field(struct way *way, struct node *object, const char *name, size_t length)
{
    shape(way, object);

    const struct layout *layout = &way->schema->layouts[object->class];
    const enum field field = field_in(layout, object, field_named(name, length));
    const struct field_row *row = object->kind == NODE_OBJECT ? layout_row(layout, field) : NULL;

    if (!row || !(row->versions & way->assigner->versions))
        return no_such_field(way, object, name, length);

    struct node *member = edit_field(object, field);

    if (member)
        member->row = row;
    return member ? member : add_child(way, object, row);
}

static struct node *enter_item(struct way *way, struct node *list, uint32_t index)
{
    if (!is_whole_list(list) || holds(list, CLASS_REFERABLE)) {
        error_set(way->error, STATUS_INVALID, "there is no item [%u]", (unsigned)index);
        return NULL;
    }
    shape(way, list);
    edit_foreach (item, list)
        if (item->index == index)
            return item;
    if (index == list->length)
        return add_child(way, list, list->row);
    error_set(way->error, STATUS_INVALID, "the list has %u items, so the next one is [%u]",
              (unsigned)list->length, (unsigned)list->length);
    return NULL;
}

static struct node *enter_language(struct way *way, struct node *node, const char *tag)
{
    struct node *texts = node->class == CLASS_MULTI_LANGUAGE_PROPERTY
                             ? enter_field(way, node, "value", strlen("value"))
                             : node;

    if (!texts || !is_whole_list(texts) || !holds(texts, CLASS_ABSTRACT_LANG_STRING)) {
        error_set(way->error, STATUS_INVALID, "it has no languages; leave out the @ and the tag");
        return NULL;
    }
    shape(way, texts);
    edit_foreach (text, texts)
        if (text_equals_ignoring_case(node_field_text(text, FIELD_LANGUAGE), tag))
            return text;
    if (!text_fits_field(TYPE_LANGUAGE, V3_X, tag, way->error))
        return NULL;

    struct node *text = add_child(way, texts, texts->row);

    return assign(way, text, ".language", tag) ? text : NULL;
}

static struct node *enter(struct way *way, struct node *node, const char *steps)
{
    struct path_step step;

    while (node && *steps) {
        if (*steps == '@')
            return enter_language(way, node, steps + 1);
        if (!path_take_step(&steps, &step)) {
            error_set(way->error, STATUS_INVALID, "%s is no field, index or language", quote(steps).text);
            return NULL;
        }
        node = step.kind == STEP_INDEX ? enter_item(way, node, step.index)
                                       : enter_field(way, node, step.name, step.length);
    }
    return node;
}

enum xsd_type declared_type_of(const struct node *holder)
{
    const struct node *name = node_type_name(node_field(holder, FIELD_VALUE_TYPE));

    if (!name)
        return XSD_UNKNOWN;
    return name->code ? (enum xsd_type)name->code : value_type_meant(name->text);
}

static enum xsd_type type_at(const struct node *leaf)
{
    if (leaf->row->type == TYPE_BOOLEAN)
        return XSD_BOOLEAN;
    return (leaf->row->type == TYPE_STRING || leaf->row->type == TYPE_ANY_SCALAR) &&
                   (leaf->field == FIELD_VALUE || leaf->field == FIELD_MIN || leaf->field == FIELD_MAX)
               ? declared_type_of(leaf->parent)
               : XSD_UNKNOWN;
}

static bool is_scalar(const struct node *node)
{
    return node->kind > NODE_ARRAY && node->kind != NODE_NULL;
}

static bool is_true(const char *text)
{
    return text_equals(text, "true") || text_equals(text, "1");
}

static bool set_scalar(struct way *way, struct node *leaf, const char *text)
{
    const struct assigner *assigner = way->assigner;
    const enum xsd_type type = type_at(leaf);

    if (type && assigner->spell)
        text = assigner->spell(assigner->context, type, text, way->error);
    if (!text)
        return false;
    if (is_scalar(leaf) && leaf->length == strlen(text) && text_equals(leaf->text, text) &&
        (leaf->kind == NODE_STRING) == (leaf->row->type != TYPE_BOOLEAN))
        return true;
    if (type ? !text_fits_type(type, text, way->error)
             : !text_fits_field(leaf->row->type, assigner->versions, text, way->error))
        return false;
    if (leaf->kind == NODE_OBJECT && node_type_name(leaf)) {
        leaf = edit_field(edit_field(leaf, FIELD_DATA_OBJECT_TYPE), FIELD_NAME);
        edit_set_text(leaf, arena_keep(assigner->arena, text));
    } else if (leaf->row->type == TYPE_BOOLEAN) {
        edit_set_text(leaf, is_true(text) ? "true" : "false");
        leaf->kind = NODE_BOOLEAN;
    } else {
        edit_set_text(leaf, arena_keep(assigner->arena, text));
        bind_code(leaf);
    }
    return true;
}

/* A side may hold the sign too, so one that stands as a word comes first. */
static const char *find_sign(const char *text, const char *sign)
{
    for (const char *next = text; (next = strstr(next, sign)); next++)
        if ((next == text || next[-1] == ' ') && strchr(" ", next[strlen(sign)]))
            return next;
    return strstr(text, sign);
}

/* Gives the two sides of the sign to two fields. An empty side takes its field away. */
static bool set_pair(struct way *way, struct node *element, const char *text, const char *sign,
                     const enum field fields[2])
{
    struct arena *arena = way->assigner->arena;
    const char *middle = find_sign(text, sign);

    if (!middle)
        return error_set(way->error, STATUS_INVALID, "%s is not a pair; write '%s %s %s', or name #%s or #%s",
                         quote(text).text, field_name(fields[0]), sign, field_name(fields[1]),
                         field_name(fields[0]), field_name(fields[1]));

    const char *sides[] = {text, middle + strlen(sign)};
    size_t lengths[] = {(size_t)(middle - text), strlen(sides[1])};
    struct node *trial = node_copy(arena, element);

    /* A copy takes the changes first, so that a bad second side leaves the first as it was. */
    trial->parent = element->parent;
    for (struct node *const *target = (struct node *const[]){trial, element, NULL}; *target; target++)
        for (size_t i = 0; i < 2; i++) {
            size_t length = lengths[i];
            const char *side = text_trim(sides[i], &length);

            if (!length)
                edit_remove(edit_field(*target, fields[i]));
            else if (!assign(way, *target, field_name(fields[i]), arena_copy(arena, side, length)))
                return false;
        }
    return true;
}

static bool set_translation(struct way *way, struct node *texts, const char *text)
{
    const struct node *first = node_first(texts);
    const char *tag = way->assigner->language;

    if (!tag && first && first->next)
        return error_set(way->error, STATUS_INVALID, "it has several languages; name one, such as @en");
    if (!tag && node_is(first, NODE_OBJECT))
        return assign(way, edit_first(texts), "", text);

    struct node *translation = enter_language(way, texts, tag ? tag : "en");

    return translation && assign(way, translation, "", text);
}

/* The field that holds the value of such an object, where it is one. */
static enum field value_field(const struct node *object)
{
    switch (object->class) {
    case CLASS_ENTITY:
        return FIELD_GLOBAL_ASSET_ID;
    case CLASS_BASIC_EVENT:
    case CLASS_BASIC_EVENT_ELEMENT:
        return FIELD_OBSERVED;
    default:
        return node_is_a(object, CLASS_ABSTRACT_LANG_STRING) ? FIELD_TEXT
               : node_is_a(object, CLASS_DATA_ELEMENT)       ? FIELD_VALUE
                                                             : FIELD_UNKNOWN;
    }
}

struct json_text {
    struct arena *arena;
    const struct node *value;
};

static bool keep_json(void *context, const struct node *value, struct error *error)
{
    struct json_text *json = context;

    if (json->value)
        return error_set(error, STATUS_INVALID, "it holds several JSON values; give one");
    json->value = node_copy(json->arena, value);
    return true;
}

static bool is_json_for(const struct node *node, const char *text)
{
    return node->row && node->row->type == TYPE_OBJECT && !holds(node, CLASS_REFERABLE) &&
           !holds(node, CLASS_ABSTRACT_LANG_STRING) && *text == (is_whole_list(node) ? '[' : '{');
}

static bool set_json_text(struct way *way, struct node *node, const char *text)
{
    struct json_text json = {.arena = way->assigner->arena};
    struct input *input = input_from_memory("JSON", text, strlen(text));
    const bool is_read = read_json_values(input, keep_json, &json, way->error);

    input_close(input);
    return is_read && json.value && set_json(way, node, json.value);
}

static const enum field range_fields[] = {FIELD_MIN, FIELD_MAX};
static const enum field relationship_fields[] = {FIELD_FIRST, FIELD_SECOND};

static bool set_value(struct way *way, struct node *node, const char *text)
{
    const struct assigner *assigner = way->assigner;

    if (is_json_for(node, text))
        return set_json_text(way, node, text);
    if (is_whole_list(node))
        return holds(node, CLASS_ABSTRACT_LANG_STRING)
                   ? set_translation(way, node, text)
                   : error_set(way->error, STATUS_INVALID,
                               "it is a list; name one of its items, such as [0]");
    /* Late files of the release candidates have an asset's id as a text already. */
    if (node->row &&
        (node->row->type != TYPE_OBJECT || (node->field == FIELD_GLOBAL_ASSET_ID && node_text(node))))
        return set_scalar(way, node, text);
    if (holds(node, CLASS_REFERENCE))
        return reference_set(&(struct reference_reading){assigner->arena, assigner->versions, assigner->find,
                                                         assigner->context},
                             node, text, way->error);
    shape(way, node);
    if (node->class == CLASS_RANGE)
        return set_pair(way, node, text, "..", range_fields);
    if (node_is_a(node, CLASS_RELATIONSHIP_ELEMENT))
        return set_pair(way, node, text, "->", relationship_fields);
    if (value_field(node))
        return assign(way, node, field_name(value_field(node)), text);
    if (!node->class)
        return error_set(way->error, STATUS_INVALID, "the metamodel has no such field here");
    return error_set(way->error, STATUS_INVALID, "%s has no value of its own; name %s",
                     class_name((enum model_class)node->class),
                     node_is_a(node, CLASS_REFERABLE) ? "an element in it, or a field after #"
                                                      : "one of its fields after a dot");
}

static bool assign(struct way *way, struct node *node, const char *steps, const char *text)
{
    node = enter(way, node, steps);
    return node && set_value(way, node, text);
}

bool assign_text(const struct assigner *assigner, struct node *node, const char *steps, const char *text,
                 struct error *error)
{
    struct way way = way_start(assigner, error);

    return way_end(&way, assign(&way, node, steps, text));
}

static bool take_value_away(struct way *way, struct node *node)
{
    const bool is_range = node->class == CLASS_RANGE;

    if (is_range || node_is_a(node, CLASS_RELATIONSHIP_ELEMENT)) {
        for (size_t i = 0; i < 2; i++)
            edit_remove(edit_field(node, (is_range ? range_fields : relationship_fields)[i]));
    } else if (node_is_a(node, CLASS_REFERABLE)) {
        if (value_field(node))
            edit_remove(
                edit_field(node, field_in(&way->schema->layouts[node->class], node, value_field(node))));
    } else if (way->added) {
        edit_remove(way->added);
    } else {
        edit_remove(node);
        if (node->parent->kind == NODE_ARRAY && !node->parent->first)
            edit_remove(node->parent);
        edit_renumber(node->parent);
    }
    return true;
}

/* JSON cannot spell "+5", "007" or the boolean "1", so what was read from there means no change. */
static bool is_same_in_json(const struct node *leaf, enum xsd_type type, const struct node *json)
{
    int order;

    if (!is_scalar(leaf) || !xsd_is_valid(type, leaf->text, leaf->length))
        return false;
    if (type == XSD_BOOLEAN)
        return json->kind == NODE_BOOLEAN && is_true(leaf->text) == is_true(json->text);
    return json->kind == NODE_NUMBER && xsd_is_numeric(type) && !is_json_number(leaf->text) &&
           xsd_compare_numbers(leaf->text, json->text, &order) && !order;
}

static bool set_json_scalar(struct way *way, struct node *node, const struct node *json)
{
    if (node->class == CLASS_PROPERTY)
        node = enter(way, node, "#value");
    if (!node)
        return false;

    const enum xsd_type type = node->row && node->row->type != TYPE_OBJECT ? type_at(node) : XSD_UNKNOWN;
    const char *plain =
        json->kind == NODE_NUMBER && xsd_is_numeric(type) && !xsd_is_valid(type, json->text, json->length)
            ? json_number_written_out(way->assigner->arena, json->text)
            : NULL;

    return is_same_in_json(node, type, json) ||
           set_value(way, node, plain && xsd_is_valid(type, plain, strlen(plain)) ? plain : json->text);
}

static bool fill_container(struct way *way, struct node *container, const struct node *json)
{
    shape(way, container);
    if (container->kind != json->kind || holds(container, CLASS_REFERABLE))
        return error_set(way->error, STATUS_INVALID, "%s cannot stand here", node_kind_name(json));
    node_foreach (child, json) {
        const char *name = node_name(child);

        /* Before 3.0 a reference has no type. */
        if (child->kind == NODE_NULL || (container->class == CLASS_REFERENCE && text_equals(name, "type") &&
                                         way->assigner->versions & V1_AND_2))
            continue;

        struct node *place = json->kind == NODE_ARRAY ? add_child(way, container, container->row)
                                                      : enter_field(way, container, name, strlen(name));

        if (!place || !set_json(way, place, child))
            return false;
    }
    return true;
}

static void complete_keys(const struct assigner *assigner, struct node *node)
{
    if (node->class == CLASS_KEY)
        reference_complete_key(assigner->arena, assigner->versions, node);
    else
        edit_foreach (child, node)
            complete_keys(assigner, child);
}

static bool set_json(struct way *way, struct node *node, const struct node *json)
{
    if (json->kind == NODE_NULL || (json->kind == NODE_ARRAY && !json->first && is_whole_list(node)))
        return take_value_away(way, node);
    if (is_scalar(json))
        return set_json_scalar(way, node, json);
    if (node->class == CLASS_REFERENCE_ELEMENT)
        node = enter(way, node, "#value");
    if (!node)
        return false;
    if (!node->row || node_is_a(node, CLASS_REFERABLE))
        return error_set(way->error, STATUS_INVALID, "%s cannot stand here; give a single value",
                         node_kind_name(json));

    /* The specification's own example gives an asset's id as a reference. */
    const struct node *key = node_first(node_member(json, "keys"));

    if (node->row->type == TYPE_IDENTIFIER && node_text(node_member(key, "value")) && !key->next)
        return set_json_scalar(way, node, node_member(key, "value"));

    struct node *fresh = node_new(way->assigner->arena, NODE_NULL, node->parent, node->position);
    struct way inner = way_start(way->assigner, way->error);

    fresh->row = node->row;
    inner.is_nested = true;
    if (!fill_container(&inner, fresh, json))
        return false;
    /* What is given as it stands is no change, even where its keys lack something. */
    if (node_hash(fresh) != node_hash(node) && !way->is_nested)
        complete_keys(way->assigner, fresh);
    if (node_hash(fresh) != node_hash(node))
        edit_replace(node, fresh);
    return true;
}

bool assign_json(const struct assigner *assigner, struct node *node, const char *steps,
                 const struct node *json, struct error *error)
{
    struct assigner exact = *assigner;
    struct way way = way_start(&exact, error);

    exact.spell = NULL;
    node = enter(&way, node, steps);
    return way_end(&way, node && set_json(&way, node, json));
}
