/* Walks an older tree beside the tables of 3.x. It goes by names, and not by the rows of the older version,
   since real files mix the names of several. */
#include "base/text.h"
#include "doc/bind.h"
#include "jobs/convert/early_shapes.h"
#include "jobs/convert/successors.h"
#include "jobs/convert/upgrade/parts.h"
#include "model/former_names.h"

static bool upgrade_object(const struct upgrading *job, struct node *object, enum model_class place);

/* A string with U+0000 in it must not be taken for the word that it starts with. */
static bool is_word(const struct node *node)
{
    return node_text(node) && strlen(node->text) == node->length;
}

/* The types that 3.x has dropped all narrow one that it has. */
static void upgrade_value_type(struct editor *editor, struct node *member)
{
    if (node_type_name(member))
        unwrap(editor, member, node_type_name(member));

    const char *name = is_word(member) ? member->text : NULL;
    const enum xsd_type type = name ? value_type_meant(name) : XSD_UNKNOWN;
    enum xsd_type successor = xsd_is_in_metamodel_3(type) ? type : XSD_STRING;

    if (type == XSD_DATE_TIME_STAMP)
        successor = XSD_DATE_TIME;
    else if (type == XSD_DAY_TIME_DURATION || type == XSD_YEAR_MONTH_DURATION)
        successor = XSD_DURATION;
    if (type == XSD_UNKNOWN && !(name && text_ends_with(name, "langString")))
        return;
    if (successor != type)
        editor_tell(editor, CHANGE_CONVERTED, member, "%s has no value type %s, so %s is now xs:%s",
                    version_name(editor->target), quote(name).text, editor_where(member).text,
                    xsd_type_name(successor));
    edit_set_text(member, arena_printf(&editor->arena, "xs:%s", xsd_type_name(successor)));
}

static void upgrade_word(struct node *word, enum field_type type)
{
    const char *successor = NULL;

    if (type == TYPE_MODELLING_KIND && node_says(word, "Type"))
        successor = "Template";
    else if (type == TYPE_ASSET_KIND && node_says(word, "Template"))
        successor = "Type";
    else if (type == TYPE_IEC61360_DATA_TYPE && text_equals_ignoring_case(word->text, "URL"))
        successor = "IRI";
    else if (type == TYPE_ELEMENT_TYPE && (node_says(word, "BasicEvent") || node_says(word, "Event")))
        successor = "BasicEventElement";
    else if ((type == TYPE_ELEMENT_TYPE || type == TYPE_KEY_TYPE) && names_draft_struct(word->text))
        successor = class_name(CLASS_SUBMODEL_ELEMENT_COLLECTION);
    else
        successor = literal_meant(type, V3_X, word->text);
    if (successor)
        edit_set_text(word, successor);
}

static bool upgrade_scalar(struct editor *editor, struct node *value, const struct field_row *row)
{
    if (row->type == TYPE_VALUE_TYPE) {
        upgrade_value_type(editor, value);
    } else if (row->type == TYPE_IDENTIFIER && value->kind == NODE_OBJECT) {
        return upgrade_identifier(editor, value);
    } else if (is_word(value)) {
        upgrade_word(value, row->type);
    } else if (value->kind > NODE_STRING && row->type != TYPE_BOOLEAN) {
        value->kind = NODE_STRING;
    }
    return true;
}

/* A list, or an object, that is being walked. */
struct visit {
    const struct upgrading *job;
    const struct field_row *row;
};

static bool upgrade_value(void *context, struct node *value)
{
    const struct visit *visit = context;
    const struct field_row *row = visit->row;

    if (value->kind == NODE_NULL)
        return false;
    if (row->type != TYPE_OBJECT)
        return upgrade_scalar(visit->job->editor, value, row);
    return value->kind != NODE_OBJECT || upgrade_object(visit->job, value, row->class);
}

static bool upgrade_list(const struct upgrading *job, struct node *list, const struct field_row *row)
{
    const struct node *texts = node_member(list, "langStrings");

    if (node_is_void(list))
        return false;
    if (texts)
        unwrap(job->editor, list, texts);
    reshape_list(job->editor, list, row, CHANGE_CONVERTED);
    if (list->kind == NODE_STRING && class_is_a(row->class, CLASS_ABSTRACT_LANG_STRING)) {
        if (!job->editor->language)
            editor_tell(job->editor, CHANGE_CONVERTED, list,
                        "%s now needs a language, which is given as \"und\" (undetermined); --lang names it",
                        editor_where(list).text);
        edit_wrap(&job->editor->arena, list, NODE_OBJECT, FIELD_TEXT);
        edit_set(&job->editor->arena, list, FIELD_LANGUAGE, "und");
    }
    if (list->kind == NODE_OBJECT)
        edit_wrap(&job->editor->arena, list, NODE_ARRAY, FIELD_UNKNOWN);
    if (list->kind != NODE_ARRAY)
        return true;
    edit_filter(list, upgrade_value, &(struct visit){job, row});
    return list->first != NULL;
}

static bool upgrade_member(void *context, struct node *member)
{
    const struct upgrading *job = ((const struct visit *)context)->job;
    const struct field_row *row =
        layout_row(editor_layout(job->editor, member->parent), (enum field)member->field);

    /* The XML schema of 1.0 has a File and a Blob write an empty value where they have none. */
    if (row && (row->type == TYPE_PATH || row->type == TYPE_BASE64) && job->editor->source == V1_0 &&
        node_is_void(member))
        return false;
    if (row && row->flags & ROW_LIST)
        return upgrade_list(job, member, row);
    if (row)
        return row->type == TYPE_MODEL_TYPE || upgrade_value(&(struct visit){job, row}, member);
    if (!node_is_void(member) && !is_obsolete(member))
        tell_left_out(job->editor, member, "");
    return false;
}

static bool rename_member(void *context, struct node *member)
{
    struct editor *editor = context;
    const enum field field = successor_of(editor_layout(editor, member->parent), (enum field)member->field);
    struct node *present = field != FIELD_UNKNOWN ? edit_field(member->parent, field) : NULL;

    if (field == FIELD_UNKNOWN || node_is_void(member))
        return true;
    if (!present) {
        member->field = (uint8_t)field;
        return true;
    }
    if (node_is_void(present)) {
        edit_replace(present, member);
        return false;
    }
    return !text_equals(id_within(member), node_text(present)) && node_hash(member) != node_hash(present);
}

static enum model_class class_in(const struct upgrading *job, struct node *object, enum model_class place)
{
    const struct node *type = node_model_type(object);
    const enum model_class named = type ? class_named(type->text, type->length) : CLASS_NONE;

    if (named == CLASS_FORMULA || (place == CLASS_QUALIFIER && object->class == CLASS_FORMULA))
        return CLASS_FORMULA;
    if (!class_has_kinds(place))
        return place;
    if (place == CLASS_DATA_SPECIFICATION_CONTENT)
        return node_field(object, FIELD_UNIT_NAME) ? CLASS_DATA_SPECIFICATION_PHYSICAL_UNIT
                                                   : CLASS_DATA_SPECIFICATION_IEC61360;
    if (class_is_a(named, CLASS_REFERABLE) || named == CLASS_OPERATION_VARIABLE)
        return named;
    if (object->class == CLASS_NONE)
        bind_object(schema_for(job->editor->source), object, place);
    return node_class_is_sure(object) ? (enum model_class)object->class : CLASS_NONE;
}

static bool upgrade_object(const struct upgrading *job, struct node *object, enum model_class place)
{
    reshape_object(job->editor, object, place, CHANGE_CONVERTED);

    const enum model_class class = class_in(job, object, place);

    if (class == CLASS_NONE)
        return true;
    object->class = (uint8_t) class;
    object->flags = 0;
    edit_filter(object, rename_member, job->editor);
    if (!upgrade_by_class(job, object))
        return false;
    if (!editor_layout(job->editor, object)->table)
        return true;
    if (layout_row(editor_layout(job->editor, object), FIELD_MODEL_TYPE))
        edit_set(&job->editor->arena, object, FIELD_MODEL_TYPE, class_name((enum model_class)object->class));
    edit_filter(object, upgrade_member, &(struct visit){job, NULL});
    return object->first != NULL;
}

bool upgrade(struct editor *editor, struct inventory *inventory, struct node *item)
{
    const struct upgrading job = {editor, inventory};

    if (item->kind != NODE_OBJECT)
        return item->kind != NODE_NULL;

    const bool goes_by_list = item->row && !node_class_is_sure(item);

    return upgrade_object(&job, item, goes_by_list ? item->row->class : CLASS_IDENTIFIABLE);
}
