/* Walks an older tree beside the tables of 3.x. It goes by names, and not by the rows of the older version,
   since real files mix the names of several. */
#include "base/text.h"
#include "doc/bind.h"
#include "transform/upgrade_parts.h"

static const struct {
    enum field from;
    enum field to;
} renamings[] = {
    {FIELD_ANNOTATION, FIELD_ANNOTATIONS},
    {FIELD_ASSET, FIELD_GLOBAL_ASSET_ID},
    {FIELD_ASSET_REF, FIELD_GLOBAL_ASSET_ID},
    {FIELD_CONSTRAINTS, FIELD_QUALIFIERS},
    {FIELD_DESCRIPTIONS, FIELD_DESCRIPTION},
    {FIELD_EXTENSION, FIELD_EXTENSIONS},
    {FIELD_EXTERNAL_ASSET_ID, FIELD_SPECIFIC_ASSET_IDS},
    {FIELD_EXTERNAL_ASSET_IDS, FIELD_SPECIFIC_ASSET_IDS},
    {FIELD_HAS_DATA_SPECIFICATION, FIELD_DATA_SPECIFICATION},
    {FIELD_HAS_DATA_SPECIFICATION, FIELD_EMBEDDED_DATA_SPECIFICATIONS},
    {FIELD_IDENTIFICATION, FIELD_ID},
    {FIELD_IN, FIELD_INPUT_VARIABLES},
    {FIELD_INOUTPUT_VARIABLE, FIELD_INOUTPUT_VARIABLES},
    {FIELD_INPUT_VARIABLE, FIELD_INPUT_VARIABLES},
    {FIELD_KEY, FIELD_NAME},
    {FIELD_MIME_TYPE, FIELD_CONTENT_TYPE},
    {FIELD_OUT, FIELD_OUTPUT_VARIABLES},
    {FIELD_OUTPUT_VARIABLE, FIELD_OUTPUT_VARIABLES},
    {FIELD_QUALIFIER_TYPE, FIELD_TYPE},
    {FIELD_QUALIFIER_VALUE, FIELD_VALUE},
    {FIELD_QUALIFIER_VALUE_ID, FIELD_VALUE_ID},
    {FIELD_SPECIFIC_ASSET_ID, FIELD_SPECIFIC_ASSET_IDS},
    {FIELD_SUBJECT_ID, FIELD_EXTERNAL_SUBJECT_ID},
    {FIELD_THUMBNAIL, FIELD_DEFAULT_THUMBNAIL},
    {FIELD_VALUE, FIELD_PATH},
    {FIELD_VALUE_REFERENCE_PAIR_TYPES, FIELD_VALUE_REFERENCE_PAIRS},
};

enum field successor_of(const struct layout *layout, enum field field)
{
    for (size_t i = 0; !layout_row(layout, field) && i < COUNT_OF(renamings); i++)
        if (renamings[i].from == field && layout_row(layout, renamings[i].to))
            return renamings[i].to;
    return FIELD_UNKNOWN;
}

/* An element is of its submodel's kind, but for the value of a variable. */
static bool kind_is_implied(const struct node *kind)
{
    const struct node *submodel_kind = node_field(node_ancestor(kind, CLASS_SUBMODEL), FIELD_KIND);
    const bool in_template = node_ancestor(kind, CLASS_OPERATION_VARIABLE) ||
                             node_says(submodel_kind, "Template") || node_says(submodel_kind, "Type");

    return in_template ? node_says(kind, "Template") || node_says(kind, "Type") : node_says(kind, "Instance");
}

bool is_obsolete(const struct node *member)
{
    const struct node *object = member->parent;

    switch (member->field) {
    case FIELD_MODEL_TYPE:
        return true;
    case FIELD_LOCAL:
    case FIELD_ID_TYPE:
    case FIELD_INDEX:
        return object->class == CLASS_KEY || object->class == CLASS_OPERATION_VARIABLE;
    case FIELD_PARENT:
        return node_is_a(object, CLASS_SUBMODEL_ELEMENT);
    case FIELD_KIND:
        return (node_is_a(object, CLASS_SUBMODEL_ELEMENT) || object->class == CLASS_OPERATION_VARIABLE) &&
               kind_is_implied(member);
    case FIELD_ORDERED:
    case FIELD_ALLOW_DUPLICATES:
        return member->kind == NODE_BOOLEAN && member->text[0] == 'f';
    default:
        /* One editor repeats a reference's first and last key. */
        return object->class == CLASS_REFERENCE &&
               (text_equals(node_name(member), "First") || text_equals(node_name(member), "Last"));
    }
}

void tell_left_out(struct draft *draft, const struct node *node, const char *owner)
{
    const char *target = node_is_a(node, CLASS_REFERABLE) ? NULL : id_within(node);
    const char *shown = node->kind > NODE_ARRAY ? node->text : target;

    if (node->kind == NODE_ARRAY && node_is_a(node->first, CLASS_REFERABLE))
        node_foreach (item, node)
            tell_left_out(draft, item, owner);
    else
        draft_tell(draft, CHANGE_LEFT_OUT, node, "%s%s%s%s has no place in %s", owner, draft_where(node).text,
                   target  ? " to "
                   : shown ? " "
                           : "",
                   shown ? quote(shown).text : "", version_name(draft->target));
}

static bool upgrade_object(const struct upgrading *job, struct node *object, enum model_class place);

/* The types that 3.x has dropped all narrow one that it has. */
static void upgrade_value_type(struct draft *draft, struct node *member)
{
    const char *name = node_text(node_type_name(member));
    const enum xsd_type type = name ? value_type_meant(name) : XSD_UNKNOWN;
    enum xsd_type successor = xsd_is_in_metamodel_3(type) ? type : XSD_STRING;

    if (type == XSD_DATE_TIME_STAMP)
        successor = XSD_DATE_TIME;
    else if (type == XSD_DAY_TIME_DURATION || type == XSD_YEAR_MONTH_DURATION)
        successor = XSD_DURATION;
    if (type == XSD_UNKNOWN && !(name && text_ends_with(name, "langString"))) {
        if (name)
            draft_set_text(member, name);
        return;
    }
    if (successor != type)
        draft_tell(draft, CHANGE_CONVERTED, member, "%s has no value type %s, so %s is now xs:%s",
                   version_name(draft->target), quote(name).text, draft_where(member).text,
                   xsd_type_name(successor));
    draft_set_text(member, arena_printf(&draft->arena, "xs:%s", xsd_type_name(successor)));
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
    else
        successor = literal_meant(type, V3_X, word->text);
    if (successor)
        draft_set_text(word, successor);
}

static bool upgrade_scalar(struct draft *draft, struct node *value, const struct field_row *row)
{
    if (row->type == TYPE_VALUE_TYPE) {
        upgrade_value_type(draft, value);
    } else if (row->type == TYPE_IDENTIFIER && value->kind == NODE_OBJECT) {
        const struct node *keys = node_list(value, FIELD_KEYS);

        if (keys && keys->length > 1)
            draft_tell(draft, CHANGE_LEFT_OUT, value,
                       "%s is now an id, with no place for the keys before its last",
                       draft_where(value).text);
        if (id_within(value))
            draft_set_text(value, id_within(value));
        return !node_is_void(value) && value->kind == NODE_STRING;
    } else if (value->kind == NODE_STRING) {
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
        return upgrade_scalar(visit->job->draft, value, row);
    return value->kind != NODE_OBJECT || upgrade_object(visit->job, value, row->class);
}

static bool upgrade_list(const struct upgrading *job, struct node *list, const struct field_row *row)
{
    const struct node *texts = node_member(list, "langStrings");

    if (node_is_void(list))
        return false;
    if (texts)
        draft_replace(list, texts);
    if (list->kind == NODE_STRING && class_is_a(row->class, CLASS_ABSTRACT_LANG_STRING)) {
        draft_tell(job->draft, CHANGE_CONVERTED, list,
                   "%s now needs a language, which is given as \"und\" (undetermined)",
                   draft_where(list).text);
        draft_wrap(job->draft, list, NODE_OBJECT, FIELD_TEXT);
        draft_set(job->draft, list, FIELD_LANGUAGE, "und");
    }
    if (list->kind == NODE_OBJECT)
        draft_wrap(job->draft, list, NODE_ARRAY, FIELD_UNKNOWN);
    if (list->kind != NODE_ARRAY)
        return true;
    draft_filter(list, upgrade_value, &(struct visit){job, row});
    return list->first != NULL;
}

static bool upgrade_member(void *context, struct node *member)
{
    const struct upgrading *job = ((const struct visit *)context)->job;
    const struct field_row *row =
        layout_row(draft_layout(job->draft, member->parent), (enum field)member->field);

    /* The XML schema of 1.0 has a File and a Blob write an empty value where they have none. */
    if (row && (row->type == TYPE_PATH || row->type == TYPE_BASE64) && job->draft->source == V1_0 &&
        node_is_void(member))
        return false;
    if (row && row->flags & ROW_LIST)
        return upgrade_list(job, member, row);
    if (row)
        return row->type == TYPE_MODEL_TYPE || upgrade_value(&(struct visit){job, row}, member);
    if (!node_is_void(member) && !is_obsolete(member))
        tell_left_out(job->draft, member, "");
    return false;
}

static bool rename_member(void *context, struct node *member)
{
    struct draft *draft = context;
    const enum field field = successor_of(draft_layout(draft, member->parent), (enum field)member->field);
    struct node *present = field != FIELD_UNKNOWN ? draft_field(member->parent, field) : NULL;

    if (field == FIELD_UNKNOWN || node_is_void(member))
        return true;
    if (!present) {
        member->field = (uint8_t)field;
        return true;
    }
    if (node_is_void(present)) {
        draft_replace(present, member);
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
        bind_object(schema_for(job->draft->source), object, place);
    return node_class_is_sure(object) ? (enum model_class)object->class : CLASS_NONE;
}

static bool upgrade_object(const struct upgrading *job, struct node *object, enum model_class place)
{
    const enum model_class class = class_in(job, object, place);

    if (class == CLASS_NONE)
        return true;
    object->class = (uint8_t) class;
    object->flags = 0;
    draft_filter(object, rename_member, job->draft);
    if (!upgrade_by_class(job, object))
        return false;
    if (!draft_layout(job->draft, object)->table)
        return true;
    if (layout_row(draft_layout(job->draft, object), FIELD_MODEL_TYPE))
        draft_set(job->draft, object, FIELD_MODEL_TYPE, class_name((enum model_class)object->class));
    draft_filter(object, upgrade_member, &(struct visit){job, NULL});
    return object->first != NULL;
}

bool upgrade(struct draft *draft, struct inventory *inventory, struct node *item)
{
    const struct upgrading job = {draft, inventory};

    if (item->kind != NODE_OBJECT)
        return item->kind != NODE_NULL;

    const bool goes_by_list = item->row && !node_class_is_sure(item);

    return upgrade_object(&job, item, goes_by_list ? item->row->class : CLASS_IDENTIFIABLE);
}
