/* Walks an item beside the tables, from the leaves up: which fields an object has, and what kind of value
 * each holds. */
#include "base/text.h"
#include "doc/bind.h"
#include "jobs/convert/early_shapes.h"
#include "jobs/convert/repair/parts.h"
#include "jobs/convert/successors.h"
#include "model/lexical.h"

static bool mend_object(struct repair *repair, struct node *object, enum model_class place);

static bool mend_boolean(struct repair *repair, struct node *value)
{
    if (value->kind == NODE_BOOLEAN)
        return true;

    const char *text = value->kind > NODE_ARRAY ? value->text : NULL;
    const bool is_true = text_equals_ignoring_case(text, "true") || text_equals(text, "1");

    if (!is_true && !text_equals_ignoring_case(text, "false") && !text_equals(text, "0"))
        return shelve(repair, value, "is neither true nor false");
    repaired(repair, value, "%s %s is now a boolean", editor_where(value).text, quote(text).text);
    edit_set_text(value, is_true ? "true" : "false");
    value->kind = NODE_BOOLEAN;
    return true;
}

/* Where a text belongs, older versions nest a type's name, and have an Identifier or a Reference for an id.
 */
static const struct node *text_within(const struct node *value)
{
    const struct node *keys = node_list(value, FIELD_KEYS);

    if (value->row->type == TYPE_VALUE_TYPE)
        return node_type_name(value);
    if (value->row->type == TYPE_IDENTIFIER && value->kind == NODE_OBJECT)
        return keys && keys->length == 1 ? node_field(keys->first, FIELD_VALUE) : node_field(value, FIELD_ID);
    return value->kind == NODE_ARRAY && value->length == 1 ? value->first : NULL;
}

static bool mend_scalar(struct repair *repair, struct node *value)
{
    if (value->row->type == TYPE_BOOLEAN)
        return mend_boolean(repair, value);
    if (value->kind <= NODE_ARRAY) {
        if (!node_text(text_within(value)))
            return shelve(repair, value, "must be a text");
        edit_replace(value, text_within(value));
        repaired(repair, value, "%s is now the plain text %s", editor_where(value).text,
                 quote(value->text).text);
    } else if (value->kind != NODE_STRING) {
        repaired(repair, value, "%s %.64s is now a string", editor_where(value).text, value->text);
        value->kind = NODE_STRING;
    }
    return mend_string(repair, value);
}

/* {"de": "Pumpe", "en-GB": "pump"}. A longer first subtag could as well be a misspelt field. */
static bool has_texts_by_language(const struct node *value)
{
    if (value->kind != NODE_OBJECT || !class_is_a(value->row->class, CLASS_ABSTRACT_LANG_STRING))
        return false;
    node_foreach (member, value) {
        const char *name = node_name(member);

        if (!node_text(member) || strcspn(name, "-") != 2 || !is_language_tag(name, strlen(name)))
            return false;
    }
    return value->first != NULL;
}

/* Such an object becomes a list. */
static void spell_out_languages(struct repair *repair, struct node *texts)
{
    uint32_t index = 0;

    repaired(repair, texts, "%s now has the fields language and text", editor_where(texts).text);
    edit_foreach (text, texts) {
        const char *language = node_name(text);

        text->field = FIELD_UNKNOWN;
        text->name = NULL;
        text->index = index++;
        edit_wrap(&repair->editor->arena, text, NODE_OBJECT, FIELD_TEXT);
        edit_set(&repair->editor->arena, text, FIELD_LANGUAGE, language);
    }
    texts->kind = NODE_ARRAY;
    texts->class = CLASS_NONE;
}

static bool mend_value(struct repair *repair, struct node *value, const struct field_row *row)
{
    value->row = row;
    if (value->kind == NODE_NULL)
        return shelve(repair, value, "");
    if (row->type != TYPE_OBJECT)
        return mend_scalar(repair, value);
    if (value->kind == NODE_ARRAY && value->length == 1 && value->first->kind == NODE_OBJECT) {
        repaired(repair, value, "%s is no longer a list", editor_where(value).text);
        edit_replace(value, value->first);
    } else if (value->kind == NODE_STRING && value->length && row->class == CLASS_REFERENCE) {
        repaired(repair, value, "%s %s is now a reference", editor_where(value).text,
                 quote(value->text).text);
        edit_wrap(&repair->editor->arena, value, NODE_OBJECT, FIELD_VALUE);
        edit_wrap(&repair->editor->arena, value, NODE_ARRAY, FIELD_UNKNOWN);
        edit_wrap(&repair->editor->arena, value, NODE_OBJECT, FIELD_KEYS);
    } else if (value->kind == NODE_STRING && value->length &&
               class_is_a(row->class, CLASS_ABSTRACT_LANG_STRING)) {
        edit_wrap(&repair->editor->arena, value, NODE_OBJECT, FIELD_TEXT);
    } else if (has_texts_by_language(value) && value->length == 1) {
        spell_out_languages(repair, value);
        edit_replace(value, value->first);
    }
    if (row->class == CLASS_ADMINISTRATIVE_INFORMATION && value->kind == NODE_OBJECT && !value->first)
        return true; /* the one class that is valid with no members */
    if (value->kind != NODE_OBJECT || node_is_void(value))
        return shelve(repair, value, "must be an object");
    return mend_object(repair, value, row->class);
}

static bool mend_list_item(void *context, struct node *item)
{
    return mend_value(context, item, item->parent->row);
}

static bool mend_list(struct repair *repair, struct node *list)
{
    if (node_is_void(list))
        return shelve(repair, list, "");
    reshape_list(repair->editor, list, list->row, CHANGE_REPAIRED);
    if (has_texts_by_language(list)) {
        spell_out_languages(repair, list);
    } else if (list->kind != NODE_ARRAY) {
        repaired(repair, list, "%s is now a list", editor_where(list).text);
        edit_wrap(&repair->editor->arena, list, NODE_ARRAY, FIELD_UNKNOWN);
    }
    edit_filter(list, mend_list_item, repair);
    return list->first != NULL;
}

/* Each class that has children has its own name for them, and writers mix those up. */
static enum field field_for_children(const struct layout *layout, const struct node *member)
{
    const bool holds_elements = (member->field == FIELD_SUBMODEL_ELEMENTS || member->field == FIELD_VALUE ||
                                 member->field == FIELD_STATEMENTS) &&
                                node_is(member, NODE_ARRAY) && node_model_type(member->first);

    for (size_t i = 0; holds_elements && i < layout->row_count; i++)
        if (layout->rows[i].class == CLASS_SUBMODEL_ELEMENT)
            return layout->rows[i].field;
    return FIELD_UNKNOWN;
}

/* The field that an unknown member was meant to be, if the object lacks that. */
static enum field intended_field(const struct repair *repair, const struct node *member)
{
    const struct layout *layout = editor_layout(repair->editor, member->parent);
    enum field field = successor_of(layout, (enum field)member->field);
    struct suggestion suggestion = {.word = node_name(member)};

    /* A name that some class has is no typing error. */
    for (size_t i = 0; member->field == FIELD_UNKNOWN && i < layout->row_count; i++)
        if (layout->rows[i].versions & repair->editor->target)
            suggestion_offer(&suggestion, field_name(layout->rows[i].field));
    if (suggestion.best)
        field = field_named(suggestion.best, strlen(suggestion.best));
    if (field == FIELD_UNKNOWN)
        field = field_for_children(layout, member);
    return field != FIELD_UNKNOWN && !node_field(member->parent, field) ? field : FIELD_UNKNOWN;
}

static bool mend_stranger(struct repair *repair, struct node *member)
{
    const enum field intended = intended_field(repair, member);

    if (is_obsolete(member)) {
        repaired(repair, member, "%s is from an older version and adds nothing, so it is removed",
                 editor_where(member).text);
        return false;
    }
    if (intended == FIELD_UNKNOWN)
        return shelve(repair, member,
                      arena_printf(&repair->editor->arena, "is no field of %s",
                                   class_name((enum model_class)member->parent->class)));
    repaired(repair, member, "%s is now called %s", editor_where(member).text, field_name(intended));
    member->field = (uint8_t)intended;
    return true;
}

static bool mend_member(void *context, struct node *member)
{
    struct repair *repair = context;
    const struct layout *layout = editor_layout(repair->editor, member->parent);

    if (!layout_row(layout, (enum field)member->field) && !mend_stranger(repair, member))
        return false;
    if (node_field(member->parent, (enum field)member->field) != member)
        return shelve(repair, member, "appears twice");
    member->row = layout_row(layout, (enum field)member->field);
    if (member->row->type == TYPE_MODEL_TYPE)
        return true;
    return member->row->flags & ROW_LIST ? mend_list(repair, member)
                                         : mend_value(repair, member, member->row);
}

static void mend_model_type(struct repair *repair, struct node *object)
{
    const char *name = class_name((enum model_class)object->class);
    struct node *type = edit_field(object, FIELD_MODEL_TYPE);

    if (!layout_row(editor_layout(repair->editor, object), FIELD_MODEL_TYPE) || node_says(type, name))
        return;
    if (node_text(type))
        respell(repair, type, name);
    else
        supply(repair, object, FIELD_MODEL_TYPE, name);
}

static const struct field_row *missing_row(const struct repair *repair, const struct node *object)
{
    const struct layout *layout = editor_layout(repair->editor, object);

    for (size_t i = 0; i < layout->row_count; i++)
        if (layout->rows[i].required & repair->editor->target && !node_field(object, layout->rows[i].field))
            return &layout->rows[i];
    return NULL;
}

/* A language without a text says nothing, and neither does the type of a key without a value. */
static bool is_husk(const struct node *object)
{
    if (node_is_a(object, CLASS_ABSTRACT_LANG_STRING))
        return !node_field(object, FIELD_TEXT);
    return object->class == CLASS_KEY ? !node_field(object, FIELD_VALUE) : !object->first;
}

/* A referable is never given up, and so is left for the checker to report. */
static bool mend_object(struct repair *repair, struct node *object, enum model_class place)
{
    if (object->class == CLASS_NONE)
        bind_object(schema_for(repair->editor->target), object, place);
    reshape_object(repair->editor, object, place, CHANGE_REPAIRED);
    if (!node_class_is_sure(object))
        return true;
    mend_model_type(repair, object);

    const uint32_t members = object->length;

    edit_filter(object, mend_member, repair);
    if (is_husk(object) && object->length == members)
        repaired(repair, object, "%s has no content, so it is removed", editor_where(object).text);
    if (is_husk(object) || !mend_by_class(repair, object))
        return false;

    const struct field_row *missing = missing_row(repair, object);

    if (!missing || node_is_a(object, CLASS_REFERABLE) || object->class == CLASS_ASSET_INFORMATION ||
        class_is_a((enum model_class)object->class, CLASS_DATA_SPECIFICATION_CONTENT))
        return true;
    return shelve(repair, object,
                  arena_printf(&repair->editor->arena, "has no %s", field_name(missing->field)));
}

static bool is_id_taken(const struct repair *repair, const struct node *item, const char *id)
{
    const char *key = arena_printf(&repair->editor->arena, "%d %s", item->class, id);

    return map_get(&repair->ids, key, strlen(key)) ||
           inventory_find(repair->inventory, inventory_path(item->class, id));
}

struct sighted_id {
    uint64_t hash;
    size_t repeats;
};

/* References go to the first. In 3.x an id is a promise to partners, so only its owner can give another. */
static bool mend_repeated_id(struct repair *repair, struct node *item)
{
    struct node *id = edit_field(item, FIELD_ID);

    if (!node_text(id) || (item->class != CLASS_SUBMODEL && item->class != CLASS_ASSET_ADMINISTRATION_SHELL))
        return true;

    const char *key = arena_printf(&repair->arena, "%d %s", item->class, id->text);
    struct sighted_id *own = arena_allocate(&repair->arena, sizeof *own);
    struct sighted_id *first = map_add(&repair->ids, key, strlen(key), own);
    const char *numbered = NULL;

    *own = (struct sighted_id){node_hash(item), 1};
    if (first && first->hash == own->hash) {
        repaired(repair, item, "%s is a second copy of %s, so it is removed", editor_where(item).text,
                 quote(id->text).text);
        return false;
    }
    if (!first || !was_upgraded(repair))
        return true;
    do
        numbered = arena_printf(&repair->editor->arena, "%s_%zu", id->text, ++first->repeats);
    while (is_id_taken(repair, item, numbered));
    replace_and_shelve(repair, id, numbered, "is already taken");
    return true;
}

static void follow_older_references(struct repair *repair, struct node *node)
{
    if (node->class == CLASS_REFERENCE)
        follow_renamings(repair, edit_field(node, FIELD_KEYS));
    edit_foreach (child, node)
        follow_older_references(repair, child);
}

bool repair_item(struct repair *repair, struct node *item)
{
    repair->shelf = (struct shelf){.editor = repair->editor};
    repair->specifications = NULL;
    if (node_is_void(item)) {
        repaired(repair, item, "%s is empty, so it is removed", editor_where(item).text);
        return false;
    }
    if (!node_is_a(item, CLASS_IDENTIFIABLE) || !node_class_is_sure(item))
        return true;
    if (repair->editor->target & BEFORE_V3) {
        mend_names(repair, item);
        follow_older_references(repair, item);
        return true;
    }
    mend_object(repair, item, CLASS_IDENTIFIABLE);
    mend_names(repair, item);
    if (repair->inventory->is_complete && !mend_repeated_id(repair, item))
        return false;
    shelf_attach(&repair->shelf);
    return true;
}

void repair_free(struct repair *repair)
{
    map_free(&repair->ids);
    arena_free(&repair->arena);
}
