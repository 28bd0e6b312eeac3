#include "check/older.h"

#include "check/context.h"
#include "doc/bind.h"

/* The JSON schema of 1.0 says nothing about it. */
static bool is_in_free_content(const struct checker *checker, const struct node *node)
{
    return checker->versions == V1_0 && node_ancestor(node, CLASS_DATA_SPECIFICATION_CONTENT);
}

static bool may_be_null(const struct node *value)
{
    return value->row->type == TYPE_ANY_SCALAR || value->field == FIELD_KIND ||
           value->field == FIELD_ID_TYPE ||
           (value->parent->class == CLASS_KEY && value->field != FIELD_VALUE);
}

bool older_takes_kind(struct checker *checker, const struct node *value)
{
    if (checker->format != FORMAT_JSON && !(value->row && value->row->flags & ROW_JSON_NESTED))
        return false;
    if (!value->row)
        return false;
    if (value->row->type == TYPE_TYPE_NAME && node_type_name(value)) {
        report_under(checker, RULE_TYPE_NAME, V2_0, value,
                     "%s is nested as in 1.0; 2.0 has the name of the type as a plain string",
                     where(value).text);
        return true;
    }
    return is_in_free_content(checker, value) ||
           (checker->versions == V1_0 && value->kind == NODE_NULL && may_be_null(value));
}

bool older_takes_member(struct checker *checker, const struct node *member, const struct field_row *intended)
{
    const struct node *object = member->parent;
    const struct layout *layout = &checker->schema->layouts[object->class];

    if (is_in_free_content(checker, member))
        return true;
    if (checker->versions == V1_0 && !node_is_a(object, CLASS_SUBMODEL_ELEMENT))
        return false;
    if (member->row)
        intended = &layout->rows[layout->by_xml_name[member->row->xml_name] - 1];
    report_key(checker, RULE_EXTRA_FIELD, ALL_VERSIONS, member,
               "%s has no field %s, so other tools pass over it%s%s%s", class_told(object),
               quote(node_name(member)).text, intended ? "; did you mean \"" : "",
               intended ? field_name(intended->field) : "", intended ? "\"?" : "");
    return true;
}
