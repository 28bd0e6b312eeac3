#include "doc/content.h"

#include "base/hash.h"
#include "base/text.h"
#include "doc/bind.h"

/* They keep apart what is hashed alike. */
enum { SEED_TEXT = 1, SEED_VALUE, SEED_FILE, SEED_ARRAY, SEED_OBJECT };

struct digesting {
    const struct content_rules *rules;
    struct buffer key;
};

static uint64_t combine(uint64_t one, uint64_t other)
{
    return hash_bytes(one, &other, sizeof other);
}

const char *content_default(const struct node *object, enum field field)
{
    switch (field) {
    case FIELD_KIND:
        return object->class == CLASS_QUALIFIER     ? "ConceptQualifier"
               : node_is_a(object, CLASS_REFERABLE) ? "Instance"
                                                    : NULL;
    case FIELD_CATEGORY:
        return node_is_a(object, CLASS_DATA_ELEMENT) ? "VARIABLE" : NULL;
    case FIELD_VALUE_TYPE:
        return object->class == CLASS_EXTENSION ? "xs:string" : NULL;
    case FIELD_ORDER_RELEVANT:
        return object->class == CLASS_SUBMODEL_ELEMENT_LIST ? "true" : NULL;
    case FIELD_ALLOW_DUPLICATES:
    case FIELD_ORDERED:
        return object->class == CLASS_SUBMODEL_ELEMENT_COLLECTION ? "false" : NULL;
    default:
        return NULL;
    }
}

/* With the two other spellings that XML has for a boolean. */
static bool says(const struct node *node, const char *word)
{
    if (!node || node->kind <= NODE_ARRAY || node->kind == NODE_NULL)
        return false;
    if (node->row && node->row->type == TYPE_BOOLEAN && (node_says(node, "0") || node_says(node, "1")))
        return text_equals(word, *node->text == '1' ? "true" : "false");
    return node->length == strlen(word) && same_bytes(node->text, word, node->length);
}

bool content_is_ordered(const struct node *array)
{
    if (!array->row || array->field == FIELD_KEYS)
        return true;
    if (array->field != FIELD_VALUE)
        return false;
    if (node_is_a(array->parent, CLASS_SUBMODEL_ELEMENT_LIST))
        return !says(node_field(array->parent, FIELD_ORDER_RELEVANT), "false");
    return says(node_field(array->parent, FIELD_ORDERED), "true");
}

enum xsd_type content_type_of(const struct node *scalar)
{
    const struct node *name = NULL;

    switch (scalar->row ? scalar->row->type : TYPE_OBJECT) {
    case TYPE_BOOLEAN:
        return XSD_BOOLEAN;
    case TYPE_LANGUAGE:
        return XSD_LANGUAGE;
    case TYPE_BASE64:
        return XSD_BASE64_BINARY;
    case TYPE_UTC_DATE_TIME:
        return XSD_DATE_TIME;
    case TYPE_DURATION:
        return XSD_DURATION;
    case TYPE_ANY_SCALAR:
    case TYPE_STRING:
        name = node_type_name(node_field(scalar->parent, FIELD_VALUE_TYPE));
        return !name ? XSD_STRING : name->code ? (enum xsd_type)name->code : value_type_meant(name->text);
    default:
        return XSD_STRING;
    }
}

static bool holds_values(const struct node *member)
{
    const struct node *object = member->parent;

    if (!member->row)
        return false;
    if (object->class == CLASS_ASSET_INFORMATION || object->class == CLASS_RESOURCE)
        return member->field == FIELD_DEFAULT_THUMBNAIL || member->field == FIELD_PATH;
    if (!node_is_a(object, CLASS_REFERABLE))
        return member->field != FIELD_SEMANTIC_ID && member->field != FIELD_SUPPLEMENTAL_SEMANTIC_IDS;
    switch (member->field) {
    case FIELD_ID_SHORT:
        return node_is_a(object, CLASS_SUBMODEL_ELEMENT) &&
               !node_is_a(node_ancestor(object, CLASS_REFERABLE), CLASS_SUBMODEL_ELEMENT_LIST);
    case FIELD_ASSET:
        return object->class == CLASS_ENTITY;
    case FIELD_ASSET_INFORMATION:
    case FIELD_ENTITY_TYPE:
    case FIELD_FIRST:
    case FIELD_GLOBAL_ASSET_ID:
    case FIELD_MAX:
    case FIELD_MIN:
    case FIELD_OBSERVED:
    case FIELD_SECOND:
    case FIELD_SPECIFIC_ASSET_IDS:
    case FIELD_VALUE:
        return true;
    default:
        return member->row->class == CLASS_OPERATION_VARIABLE ||
               class_is_a(member->row->class, CLASS_SUBMODEL_ELEMENT);
    }
}

bool content_counts(const struct node *member, const struct content_rules *rules)
{
    if (member->field == FIELD_MODEL_TYPE && member->row && !(member->parent->flags & NODE_GUESSED))
        return false;
    return !rules->values_only || holds_values(member);
}

uint64_t content_field_key(const struct node *member)
{
    /* The older versions have two names for some fields. */
    switch (member->field) {
    case FIELD_ANNOTATION:
    case FIELD_ASSET_IDENTIFICATION_MODEL:
    case FIELD_BILL_OF_MATERIAL:
    case FIELD_DESCRIPTIONS:
        return member->row ? member->row->xml_name : member->field;
    case FIELD_CONSTRAINTS:
        return FIELD_QUALIFIERS;
    default:
        return member->field != FIELD_UNKNOWN ? member->field
                                              : hash_bytes(0, node_name(member), strlen(node_name(member)));
    }
}

static uint64_t digest_scalar(struct digesting *digesting, const struct node *scalar)
{
    const struct content_rules *rules = digesting->rules;
    const char *usual = scalar->row && node_is(scalar->parent, NODE_OBJECT)
                            ? content_default(scalar->parent, (enum field)scalar->field)
                            : NULL;

    if (scalar->kind == NODE_NULL || (usual && says(scalar, usual)))
        return 0;
    if (rules->file && scalar->kind == NODE_STRING && scalar->row && scalar->row->type == TYPE_PATH) {
        const uint64_t file = rules->file(rules->context, scalar);

        if (file)
            return combine(SEED_FILE, file);
    }

    const enum xsd_type type = content_type_of(scalar);

    /* Such a text is its own key, and too large to be copied. */
    if (type == XSD_BASE64_BINARY && strcspn(scalar->text, " \t\r\n") == scalar->length)
        return hash_bytes(SEED_VALUE, scalar->text, scalar->length);
    buffer_clear(&digesting->key);
    if (type != XSD_STRING && xsd_add_value_key(&digesting->key, type, scalar->text, scalar->length))
        return hash_bytes(SEED_VALUE, digesting->key.data, digesting->key.length);
    return hash_bytes(SEED_TEXT, scalar->text, scalar->length);
}

static uint64_t digest(struct digesting *digesting, const struct node *node);

static uint64_t digest_array(struct digesting *digesting, const struct node *array)
{
    const bool is_ordered = content_is_ordered(array);
    uint64_t all = 0;

    node_foreach (item, array)
        all = is_ordered ? combine(all, digest(digesting, item))
                         : all + combine(SEED_ARRAY, digest(digesting, item));
    return all;
}

static uint64_t digest_object(struct digesting *digesting, const struct node *object)
{
    uint64_t sum = 0;

    node_foreach (member, object) {
        const uint64_t value = content_counts(member, digesting->rules) ? digest(digesting, member) : 0;

        if (value)
            sum += combine(value, content_field_key(member));
    }
    if (!sum && !node_is_a(object, CLASS_REFERABLE))
        return 0;
    return combine(sum, SEED_OBJECT + (digesting->rules->values_only ? 0U : object->class));
}

static uint64_t digest(struct digesting *digesting, const struct node *node)
{
    return node->kind == NODE_OBJECT  ? digest_object(digesting, node)
           : node->kind == NODE_ARRAY ? digest_array(digesting, node)
                                      : digest_scalar(digesting, node);
}

uint64_t content_digest(const struct node *node, const struct content_rules *rules)
{
    struct digesting digesting = {.rules = rules};
    const uint64_t result = node ? digest(&digesting, node) : 0;

    buffer_free(&digesting.key);
    return result;
}
