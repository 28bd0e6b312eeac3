/* Takes the id out of an object that gives way to it, and tells of what an upgrade leaves behind. */
#include "base/text.h"
#include "jobs/convert/successors.h"
#include "jobs/convert/upgrade/parts.h"

const struct node *id_node_within(const struct node *object)
{
    const struct node *id = node_id(object);

    node_foreach (key, node_list(object, FIELD_KEYS))
        id = node_field(key, FIELD_VALUE);
    node_foreach (value, node_list(object, FIELD_VALUES))
        id = value;
    return (node_text(id) || node_is(id, NODE_NUMBER)) && id->length ? id : NULL;
}

const char *id_within(const struct node *object)
{
    const struct node *id = id_node_within(object);

    return id ? id->text : NULL;
}

void tell_left_out(struct editor *editor, const struct node *node, const char *owner)
{
    const char *target = node_is_a(node, CLASS_REFERABLE) ? NULL : id_within(node);
    const char *shown = node->kind > NODE_ARRAY ? node->text : target;

    if (node->kind == NODE_ARRAY && node_is_a(node->first, CLASS_REFERABLE))
        node_foreach (item, node)
            tell_left_out(editor, item, owner);
    else
        editor_tell(editor, CHANGE_LEFT_OUT, node, "%s%s%s%s has no place in %s", owner,
                    editor_where(node).text,
                    target  ? " to "
                    : shown ? " "
                            : "",
                    shown ? quote(shown).text : "", version_name(editor->target));
}

/* The fields that only say what sort of thing an id names. An asset's kind goes to its shell. */
static bool is_trimming(const struct node *member)
{
    return member->field == FIELD_TYPE || member->field == FIELD_ID_TYPE || member->field == FIELD_LOCAL ||
           member->field == FIELD_INDEX || member->field == FIELD_KIND || is_obsolete(member);
}

static bool says_something(const struct node *node)
{
    if (is_trimming(node))
        return false;
    node_foreach (child, node)
        if (says_something(child))
            return true;
    return node->kind > NODE_ARRAY && !node_is_void(node);
}

/* An SDK may write an id twice, in the keys and as an identification. */
static void tell_other_members(struct editor *editor, const struct node *object, const struct node *kept,
                               const char *id)
{
    node_foreach (member, node_is(object, NODE_OBJECT) ? object : NULL)
        if (member != kept && says_something(member) && !text_equals(id_within(member), id))
            tell_left_out(editor, member, "");
}

void tell_rest_left_out(struct editor *editor, const struct node *wrapper, const struct node *kept)
{
    const char *id = node_text(kept);

    if (!kept)
        tell_other_members(editor, wrapper, NULL, NULL);
    for (; kept && kept != wrapper; kept = kept->parent)
        tell_other_members(editor, kept->parent, kept, id);
}

void unwrap(struct editor *editor, struct node *wrapper, const struct node *kept)
{
    const struct position position = wrapper->position;

    tell_rest_left_out(editor, wrapper, kept);
    edit_replace(wrapper, kept);
    wrapper->position = position;
    if (wrapper->kind == NODE_NUMBER)
        wrapper->kind = NODE_STRING;
}
