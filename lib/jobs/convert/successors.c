#include "jobs/convert/successors.h"

#include "base/text.h"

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
