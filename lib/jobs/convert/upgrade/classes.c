/* The classes whose upgrade takes more than new names. */
#include "base/buffer.h"
#include "base/text.h"
#include "doc/bind.h"
#include "jobs/convert/keys.h"
#include "jobs/convert/upgrade/parts.h"

static const char *id_of(const struct node *identifiable)
{
    const char *id = node_text(node_id(identifiable));

    return id && *id ? id : NULL;
}

static const char *asset_id_of(const struct node *shell)
{
    const struct node *global_id =
        node_field(node_field(shell, FIELD_ASSET_INFORMATION), FIELD_GLOBAL_ASSET_ID);

    if (global_id)
        return node_text(global_id) ? global_id->text : id_within(global_id);
    return id_within(node_field(shell, FIELD_ASSET));
}

void upgrade_survey(struct inventory *inventory, const struct node *item)
{
    const char *kind = node_field_text(item, FIELD_KIND);

    if (item->class == CLASS_ASSET_ADMINISTRATION_SHELL && asset_id_of(item))
        inventory_asset(inventory, asset_id_of(item))->has_shell = true;
    else if (item->class == CLASS_ASSET && id_of(item) && kind && *kind)
        inventory_asset(inventory, id_of(item))->kind = arena_copy(&inventory->arena, kind, strlen(kind));
}

/* Its id and its kind go to its shell. */
static void leave_out_asset(const struct upgrading *job, const struct node *asset)
{
    if (!id_of(asset) || !inventory_asset(job->inventory, id_of(asset))->has_shell) {
        editor_tell(job->editor, CHANGE_LEFT_OUT, asset,
                    "%s has assets only within their shells, and no shell refers to the asset%s%s",
                    version_name(job->editor->target), id_of(asset) ? " " : "",
                    id_of(asset) ? quote(id_of(asset)).text : "");
        return;
    }
    node_foreach (member, asset)
        if (member->field != FIELD_ID && member->field != FIELD_IDENTIFICATION &&
            member->field != FIELD_KIND && member->field != FIELD_MODEL_TYPE && !node_is_void(member))
            tell_left_out(job->editor, member, "the asset's ");
}

static void upgrade_shell(const struct upgrading *job, struct node *shell)
{
    struct node *asset = edit_field(shell, FIELD_ASSET);

    if (node_field(shell, FIELD_ASSET_INFORMATION) || !id_within(asset))
        return;

    const char *kind = inventory_asset(job->inventory, id_within(asset))->kind;

    if (!kind)
        kind = node_field_text(asset, FIELD_KIND);
    if (!kind)
        editor_tell(job->editor, CHANGE_CONVERTED, asset,
                    "the file gives the asset no kind, so it has the default, Instance");
    upgrade_identifier(job->editor, asset);
    edit_wrap(&job->editor->arena, asset, NODE_OBJECT, FIELD_GLOBAL_ASSET_ID);
    edit_set(&job->editor->arena, asset, FIELD_ASSET_KIND, kind ? kind : "Instance");
    asset->field = FIELD_ASSET_INFORMATION;
}

static void upgrade_event(struct editor *editor, struct node *event)
{
    if (!node_field(event, FIELD_OBSERVED)) {
        editor_tell(editor, CHANGE_CONVERTED, event,
                    "an event must now observe something, so this one is an empty SubmodelElementCollection");
        editor_set_class(editor, event, CLASS_SUBMODEL_ELEMENT_COLLECTION);
        return;
    }

    /* One that has the new fields under its old name keeps what they say. */
    const bool has_direction = !node_is_void(node_field(event, FIELD_DIRECTION));
    const bool has_state = !node_is_void(node_field(event, FIELD_STATE));

    if (!has_direction || !has_state)
        editor_tell(editor, CHANGE_CONVERTED, event,
                    "the event is now a BasicEventElement, which must tell more: check %s%s%s",
                    has_direction ? "" : "its direction (output)", has_direction || has_state ? "" : " and ",
                    has_state ? "" : "its state (off)");
    if (has_direction || has_state)
        event->class = CLASS_BASIC_EVENT_ELEMENT;
    else
        editor_set_class(editor, event, CLASS_BASIC_EVENT_ELEMENT);
    if (!has_direction)
        edit_set(&editor->arena, event, FIELD_DIRECTION, "output");
    if (!has_state)
        edit_set(&editor->arena, event, FIELD_STATE, "off");
}

/* In 1.0 a variable is an element itself. What its value lacks, it passes down. */
static void upgrade_variable(struct editor *editor, struct node *variable)
{
    struct node *value = edit_field(variable, FIELD_VALUE);
    struct node *data_type = edit_field(variable, FIELD_DATA_TYPE);

    if (node_member(value, "submodelElement"))
        unwrap(editor, value, node_member(value, "submodelElement"));
    if (!value && data_type) {
        data_type->field = FIELD_VALUE_TYPE;
        editor_set_class(editor, edit_wrap(&editor->arena, variable, NODE_OBJECT, FIELD_VALUE),
                         CLASS_PROPERTY);
        variable->class = CLASS_OPERATION_VARIABLE;
    } else if (!value && node_model_type(variable) &&
               !node_says(node_model_type(variable), "OperationVariable")) {
        edit_wrap(&editor->arena, variable, NODE_OBJECT, FIELD_VALUE);
        variable->class = CLASS_OPERATION_VARIABLE;
    }
    if (!node_is(value, NODE_OBJECT))
        return;
    for (struct node *member = variable->first, *next; member; member = next) {
        const enum field field = (enum field)member->field;

        next = member->next;
        if ((field == FIELD_ID_SHORT || field == FIELD_SEMANTIC_ID || field == FIELD_DESCRIPTIONS) &&
            node_is_void(node_field(value, field))) {
            edit_remove(edit_field(value, field));
            edit_remove(member);
            edit_append(value, member, field);
        }
    }
}

static void upgrade_stray_variable(struct editor *editor, struct node *variable)
{
    struct node *constraints = edit_field(variable, FIELD_CONSTRAINTS);
    struct node *descriptions = edit_field(variable, FIELD_DESCRIPTIONS);

    editor_tell(editor, CHANGE_CONVERTED, variable,
                "a variable outside an operation is now a SubmodelElementCollection");
    editor_set_class(editor, variable, CLASS_SUBMODEL_ELEMENT_COLLECTION);
    if (constraints)
        constraints->field = FIELD_QUALIFIERS;
    if (descriptions)
        descriptions->field = FIELD_DESCRIPTION;
}

/* 1.0 has the source in several languages. */
static void join_texts(struct editor *editor, struct node *texts)
{
    struct buffer joined = {0};

    if (texts->kind == NODE_OBJECT)
        edit_wrap(&editor->arena, texts, NODE_ARRAY, FIELD_UNKNOWN);
    node_foreach (item, texts) {
        const struct node *text = item->kind == NODE_OBJECT ? node_field(item, FIELD_TEXT) : item;

        if (node_text(text) && text->length) {
            buffer_add_text(&joined, joined.length ? "; " : "");
            buffer_add(&joined, text->text, text->length);
        } else if (text && !node_is_void(text)) {
            tell_left_out(editor, text, "");
        }
        node_foreach (member, item->kind == NODE_OBJECT ? item : NULL)
            if (member != text && member->field != FIELD_LANGUAGE && !node_is_void(member))
                tell_left_out(editor, member, "");
    }
    if (joined.length) {
        editor_tell(editor, CHANGE_CONVERTED, texts, "%s is now one text without a language",
                    editor_where(texts).text);
        edit_set_text(texts, arena_copy(&editor->arena, joined.data, joined.length));
        texts->length = (uint32_t)joined.length;
    } else {
        edit_remove(texts);
    }
    buffer_free(&joined);
}

/* A list of words, or in 3.0RC02 one word, becomes four booleans. */
static void upgrade_level_type(struct editor *editor, struct node *levels)
{
    static const enum field fields[] = {FIELD_MIN, FIELD_NOM, FIELD_TYP, FIELD_MAX};
    struct node upgraded = {.kind = NODE_OBJECT, .position = levels->position};

    if (node_is_void(levels)) {
        edit_remove(levels);
        return;
    }
    if (levels->kind != NODE_ARRAY)
        edit_wrap(&editor->arena, levels, NODE_ARRAY, FIELD_UNKNOWN);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        edit_set(&editor->arena, &upgraded, fields[i], "false")->kind = NODE_BOOLEAN;
    node_foreach (word, levels) {
        struct node *level = upgraded.first;

        while (level && !text_equals_ignoring_case(node_text(word), field_name((enum field)level->field)))
            level = level->next;
        if (level)
            edit_set(&editor->arena, &upgraded, (enum field)level->field, "true")->kind = NODE_BOOLEAN;
        else
            tell_left_out(editor, word, "");
    }
    edit_replace(levels, &upgraded);
}

static void upgrade_iec61360(struct editor *editor, struct node *content)
{
    struct node *source = edit_field(content, FIELD_SOURCE_OF_DEFINITION);
    struct node *levels = edit_field(content, FIELD_LEVEL_TYPE);

    if (source && source->kind <= NODE_ARRAY)
        join_texts(editor, source);
    if (levels && levels->kind != NODE_OBJECT)
        upgrade_level_type(editor, levels);
}

static bool upgrade_data_specification(struct editor *editor, struct node *embedded)
{
    const struct node *content = node_field(embedded, FIELD_DATA_SPECIFICATION_CONTENT);
    struct node *reference = edit_field(embedded, FIELD_DATA_SPECIFICATION);

    if (node_is_void(content) || node_field(content, FIELD_UNIT_NAME)) {
        if (!node_is_void(embedded))
            editor_tell(editor, CHANGE_LEFT_OUT, embedded, "%s %s, and so has no place in %s",
                        editor_where(embedded).text,
                        node_is_void(content) ? "has no content" : "describes a physical unit",
                        version_name(editor->target));
        return false;
    }
    /* The content is about to follow the new template. */
    if (id_within(reference) && strcasestr(id_within(reference), "DataSpecificationIEC61360")) {
        tell_rest_left_out(editor, reference, id_node_within(reference));
        editor_make_iec61360_reference(editor, reference);
    }
    return true;
}

bool upgrade_by_class(const struct upgrading *job, struct node *object)
{
    struct editor *editor = job->editor;
    const struct node *owner = node_is(object->parent, NODE_ARRAY) ? object->parent->parent : NULL;

    switch (object->class) {
    case CLASS_ASSET:
        leave_out_asset(job, object);
        return false;
    case CLASS_FORMULA:
        editor_tell(editor, CHANGE_LEFT_OUT, object, "%s is a Formula, which has no place in %s",
                    editor_where(object).text, version_name(editor->target));
        return false;
    case CLASS_EMBEDDED_DATA_SPECIFICATION:
        return upgrade_data_specification(editor, object);
    case CLASS_ASSET_ADMINISTRATION_SHELL:
        upgrade_shell(job, object);
        break;
    case CLASS_EVENT:
    case CLASS_BASIC_EVENT:
        upgrade_event(editor, object);
        break;
    case CLASS_OPERATION_VARIABLE:
        (node_is_a(owner, CLASS_OPERATION) ? upgrade_variable : upgrade_stray_variable)(editor, object);
        break;
    case CLASS_QUALIFIER:
        if (editor->source == V1_0 && !node_field(object, FIELD_VALUE_TYPE))
            edit_set(&editor->arena, object, FIELD_VALUE_TYPE, "string");
        break;
    case CLASS_DATA_SPECIFICATION_IEC61360:
        upgrade_iec61360(editor, object);
        break;
    case CLASS_REFERENCE:
        upgrade_reference(editor, object);
        break;
    default:
        break;
    }
    return true;
}
