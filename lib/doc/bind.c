#include "doc/bind.h"

#include "base/text.h"

const struct node *node_model_type(const struct node *object)
{
    const struct node *type = node_field(object, FIELD_MODEL_TYPE);

    if (node_is(type, NODE_OBJECT))
        type = node_field(type, FIELD_NAME);
    return node_is(type, NODE_STRING) ? type : NULL;
}

const struct node *node_type_name(const struct node *value_type)
{
    if (node_is(value_type, NODE_OBJECT))
        value_type = node_field(node_field(value_type, FIELD_DATA_OBJECT_TYPE), FIELD_NAME);
    return node_is(value_type, NODE_STRING) ? value_type : NULL;
}

void bind_code(struct node *string)
{
    const enum field_type type = string->row->type;

    if (type == TYPE_VALUE_TYPE)
        string->code = (uint8_t)value_type_named(string->text, string->length);
    else if (type == TYPE_MODEL_TYPE || type == TYPE_KEY_TYPE || type == TYPE_ELEMENT_TYPE)
        string->code = (uint8_t)class_named(string->text, string->length);
}

static bool kind_suits(const struct node *member, const struct field_row *row)
{
    if (row->flags & ROW_LIST)
        return member->kind == NODE_ARRAY;
    return row->type == TYPE_OBJECT ? member->kind == NODE_OBJECT : member->kind > NODE_ARRAY;
}

/* Members that the class has count for it, and required ones that are absent against it. */
static int fit(const struct layout *layout, const struct node *object)
{
    int score = 0;

    node_foreach (member, object) {
        const struct field_row *row = layout_row(layout, (enum field)member->field);

        if (row && kind_suits(member, row)) {
            const bool holds_texts = node_field(node_first(member), FIELD_LANGUAGE) != NULL;

            score += holds_texts == class_is_a(row->class, CLASS_ABSTRACT_LANG_STRING) ? 4 : 2;
        }
    }
    for (size_t i = 0; i < layout->row_count; i++)
        score -= layout->rows[i].required && !node_field(object, layout->rows[i].field);
    return score;
}

/* With a guess, the findings inside an object are not hidden by its missing or misspelt modelType. */
RARELY static enum model_class guess_class(const struct schema *schema, const struct node *object,
                                           enum model_class place, enum model_class named)
{
    const char *type = node_text(node_model_type(object));
    struct suggestion suggestion = {.word = type ? type : ""};
    enum model_class best = CLASS_NONE;
    int best_score = 0;

    for (enum model_class class = CLASS_NONE; class < CLASS_COUNT; class ++) {
        if (!schema_has_class(schema, class) || (class != named && !class_is_a(class, place)))
            continue;
        suggestion_offer(&suggestion, class_name(class));

        const int score = fit(&schema->layouts[class], object) + (suggestion.best == class_name(class));

        if (best == CLASS_NONE || score > best_score) {
            best = class;
            best_score = score;
        }
    }
    return best;
}

static enum model_class choose_class(const struct schema *schema, struct node *object, enum model_class place)
{
    const bool concrete = schema_has_class(schema, place);

    if (concrete && !layout_row(&schema->layouts[place], FIELD_MODEL_TYPE))
        return place;
    /* These have no modelType to go by. */
    if (schema->versions & BEFORE_V3 && place == CLASS_CERTIFICATE)
        return CLASS_BLOB_CERTIFICATE;
    if (schema->versions & BEFORE_V3 && place == CLASS_DATA_SPECIFICATION_CONTENT)
        return node_field(object, FIELD_UNIT_NAME) &&
                       schema_has_class(schema, CLASS_DATA_SPECIFICATION_PHYSICAL_UNIT)
                   ? CLASS_DATA_SPECIFICATION_PHYSICAL_UNIT
                   : CLASS_DATA_SPECIFICATION_IEC61360;

    const struct node *type = node_model_type(object);
    const enum model_class named = type ? class_named(type->text, type->length) : CLASS_NONE;

    if (schema_has_class(schema, named) && schema_admits(schema, named, place))
        return named;
    if (concrete && !type)
        return place;
    object->flags |= NODE_GUESSED;
    return guess_class(schema, object, place, named);
}

static ALWAYS_INLINE void bind_value(const struct schema *schema, struct node *value,
                                     const struct field_row *row)
{
    value->row = row;
    if (value->kind == NODE_STRING && row->type >= TYPE_MODEL_TYPE && row->type <= TYPE_VALUE_TYPE)
        bind_code(value);
    else if (value->kind == NODE_OBJECT && row->type == TYPE_OBJECT)
        bind_object(schema, value,
                    row->flags & ROW_XML_PROPERTY && node_field(value, FIELD_ID_SHORT) &&
                            !node_field(value, FIELD_KEYS)
                        ? CLASS_PROPERTY
                        : row->class);
}

void bind_object(const struct schema *schema, struct node *object, enum model_class class)
{
    if (object->kind != NODE_OBJECT)
        return;
    object->class = (uint8_t)choose_class(schema, object, class);

    const struct layout *layout = &schema->layouts[object->class];

    for (struct node *member = object->first; member; member = member->next) {
        const struct field_row *row = layout_row(layout, (enum field)member->field);

        if (!row)
            continue;
        bind_value(schema, member, row);
        if (member->kind == NODE_ARRAY && row->flags & ROW_LIST)
            for (struct node *item = member->first; item; item = item->next)
                bind_value(schema, item, row);
    }
}

bool node_class_is_sure(const struct node *object)
{
    static const enum field telling[] = {
        FIELD_VALUE_TYPE,        FIELD_ENTITY_TYPE,       FIELD_FIRST,          FIELD_OBSERVED,
        FIELD_INPUT_VARIABLES,   FIELD_OUTPUT_VARIABLES,  FIELD_PREFERRED_NAME, FIELD_TYPE_VALUE_LIST_ELEMENT,
        FIELD_SUBMODEL_ELEMENTS, FIELD_ASSET_INFORMATION, FIELD_QUALIFIER_TYPE, FIELD_DEPENDS_ON,
    };
    const char *type = node_text(node_model_type(object));
    struct suggestion misspelt = {.word = type ? type : ""};

    if (object->class == CLASS_NONE || !(object->flags & NODE_GUESSED))
        return object->class != CLASS_NONE;
    suggestion_offer(&misspelt, class_name((enum model_class)object->class));
    if (type)
        return misspelt.best || text_equals_ignoring_case(type, class_name((enum model_class)object->class));
    for (size_t i = 0; i < COUNT_OF(telling); i++)
        if (node_field(object, telling[i]))
            return true;
    return node_first(node_field(object, FIELD_VALUE)) != NULL;
}
