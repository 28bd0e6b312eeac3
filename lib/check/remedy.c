#include "check/remedy.h"

#include "base/escape.h"
#include "base/text.h"

static bool has(const struct node *object, enum field field)
{
    const struct node *member = node_field(object, field);

    return member && member->kind != NODE_NULL && member->length;
}

static bool needs_asset_id(const struct node *owner)
{
    return owner->class == CLASS_ASSET_INFORMATION ||
           node_says(node_field(owner, FIELD_ENTITY_TYPE), "SelfManagedEntity");
}

static bool needs_unit(const struct node *content)
{
    const char *type = node_field_text(content, FIELD_DATA_TYPE);

    return type && (text_ends_with(type, "_MEASURE") || text_ends_with(type, "_CURRENCY"));
}

static bool needs_id_short(const struct node *referable)
{
    const struct node *owner = node_ancestor(referable, CLASS_REFERABLE);

    return owner && owner->class != CLASS_SUBMODEL_ELEMENT_LIST;
}

static bool lists_values(const struct node *list)
{
    const struct node *type = node_field(list, FIELD_TYPE_VALUE_LIST_ELEMENT);

    return node_says(type, "Property") || node_says(type, "Range");
}

static bool constraint_asks_for(const struct node *member)
{
    const struct node *owner = member->parent;
    const struct node *concept = owner->class == CLASS_DATA_SPECIFICATION_IEC61360
                                     ? node_ancestor(owner, CLASS_CONCEPT_DESCRIPTION)
                                     : NULL;

    switch (member->field) {
    case FIELD_ID_SHORT:
        return needs_id_short(owner);
    case FIELD_VERSION:
        return has(owner, FIELD_REVISION);
    case FIELD_SEMANTIC_ID:
        return has(owner, FIELD_SUPPLEMENTAL_SEMANTIC_IDS);
    case FIELD_GLOBAL_ASSET_ID:
        return needs_asset_id(owner) && !has(owner, FIELD_SPECIFIC_ASSET_IDS);
    case FIELD_SPECIFIC_ASSET_IDS:
        return needs_asset_id(owner) && !has(owner, FIELD_GLOBAL_ASSET_ID);
    case FIELD_ASSET:
        return needs_asset_id(owner);
    case FIELD_VALUE_TYPE_LIST_ELEMENT:
        return lists_values(owner);
    case FIELD_UNIT:
        return needs_unit(owner) && !has(owner, FIELD_UNIT_ID);
    case FIELD_UNIT_ID:
        return needs_unit(owner) && !has(owner, FIELD_UNIT);
    case FIELD_DATA_TYPE:
        return has(concept, FIELD_CATEGORY);
    case FIELD_DEFINITION:
        return concept
        &&!has(owner, FIELD_VALUE);
    case FIELD_VALUE:
        return concept
        &&!has(owner, FIELD_DEFINITION);
    default:
        return false;
    }
}

bool may_be_left_out(const struct node *node, version_set versions)
{
    /* Each key leads to the next. */
    if (!node->parent || !node->row || node->parent->field == FIELD_KEYS)
        return false;
    if (node->parent->kind == NODE_ARRAY)
        return node->parent->length > 1 || !(versions & V3_X);
    return !(node->row->required & versions) && !constraint_asks_for(node);
}

bool must_be_model_reference(const struct node *reference)
{
    const enum field field = reference->row ? reference->row->field : FIELD_UNKNOWN;

    return field == FIELD_SUBMODELS || field == FIELD_DERIVED_FROM || field == FIELD_OBSERVED ||
           field == FIELD_MESSAGE_BROKER || field == FIELD_SOURCE || field == FIELD_OBSERVABLE_REFERENCE;
}

static bool class_suits_key(const struct node *key, enum model_class class)
{
    const struct node *reference = node_ancestor(key, CLASS_REFERENCE);
    const struct node *type = node_field(reference, FIELD_TYPE);

    if (node_says(type, "ExternalReference"))
        return class == CLASS_GLOBAL_REFERENCE || (key->index && class == CLASS_FRAGMENT_REFERENCE);
    if (!node_says(type, "ModelReference"))
        return true;
    if (key->index)
        return class_is_a(class, CLASS_SUBMODEL_ELEMENT) || (class == CLASS_FRAGMENT_REFERENCE && !key->next);
    if (reference->row && reference->row->field == FIELD_DERIVED_FROM)
        return class == CLASS_ASSET_ADMINISTRATION_SHELL;
    if (key->next || (reference->row && reference->row->field == FIELD_SUBMODELS))
        return class == CLASS_SUBMODEL;
    return class_is_a(class, CLASS_IDENTIFIABLE);
}

bool class_suits_place(const struct node *type, enum model_class class)
{
    if (type->row->type == TYPE_KEY_TYPE)
        return class_suits_key(type->parent, class);

    const struct node *child = node_first(node_list(type->parent, FIELD_VALUE));

    return !node_is_a(child, CLASS_SUBMODEL_ELEMENT) || node_is_a(child, class);
}

enum node_kind kind_of_row(const struct field_row *row)
{
    return row->flags & ROW_LIST       ? NODE_ARRAY
           : row->type == TYPE_OBJECT  ? NODE_OBJECT
           : row->type == TYPE_BOOLEAN ? NODE_BOOLEAN
                                       : NODE_STRING;
}

bool kind_suits_row(const struct node *value, const struct field_row *row)
{
    return value->kind == kind_of_row(row) || (row->type == TYPE_ANY_SCALAR && value->kind > NODE_ARRAY) ||
           row->flags & ROW_JSON_NESTED || (row->type == TYPE_MODEL_TYPE && !(row->versions & V3_X));
}

static bool follows_list(const struct node *key)
{
    node_foreach (before, key->parent)
        if (before->next == key)
            return node_says(node_field(before, FIELD_TYPE), "SubmodelElementList");
    return false;
}

/* The type that a constraint demands of this text. */
static enum xsd_type type_demanded(const struct node *value)
{
    enum { DEEPEST_KEY = 1000 };
    const struct node *owner = value->parent;
    const struct node *value_type = node_field(owner, FIELD_VALUE_TYPE);

    if (value->field != FIELD_VALUE && value->field != FIELD_MIN && value->field != FIELD_MAX)
        return XSD_STRING;
    if (owner->class == CLASS_KEY && owner->index < DEEPEST_KEY && follows_list(owner))
        return XSD_NON_NEGATIVE_INTEGER;
    return value_type ? (enum xsd_type)value_type->code : XSD_STRING;
}

bool lacks_only_quotes(const struct node *value, version_set versions)
{
    if (!value->row || value->row->type >= TYPE_MODEL_TYPE ||
        (value->field == FIELD_CATEGORY && versions & V3_0 && node_is_a(value->parent, CLASS_DATA_ELEMENT)) ||
        !xsd_is_valid(type_demanded(value), value->text, value->length))
        return false;
    for (const struct facet *facet = type_tables[value->row->type].facets; facet && facet->versions; facet++)
        if (facet->versions & versions && ((facet->longest && value->length > facet->longest) ||
                                           !text_has_form(facet->form, value->text, value->length)))
            return false;
    return true;
}

bool is_quoted_whole(const char *text)
{
    const struct quoted quoted = quote(text);
    const size_t length = strlen(text);

    return strlen(quoted.text) == length + 2 && memcmp(quoted.text + 1, text, length) == 0;
}
