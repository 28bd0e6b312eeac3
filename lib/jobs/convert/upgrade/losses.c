/* Tells of what an upgrade leaves behind. */
#include "base/text.h"
#include "jobs/convert/succession.h"
#include "jobs/convert/upgrade/parts.h"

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
static void tell_other_members(struct draft *draft, const struct node *object, const struct node *kept,
                               const char *id)
{
    node_foreach (member, node_is(object, NODE_OBJECT) ? object : NULL)
        if (member != kept && says_something(member) && !text_equals(id_within(member), id))
            tell_left_out(draft, member, "");
}

void tell_rest_left_out(struct draft *draft, const struct node *wrapper, const struct node *kept)
{
    const char *id = node_text(kept);

    if (!kept)
        tell_other_members(draft, wrapper, NULL, NULL);
    for (; kept && kept != wrapper; kept = kept->parent)
        tell_other_members(draft, kept->parent, kept, id);
}

void unwrap(struct draft *draft, struct node *wrapper, const struct node *kept)
{
    const struct position position = wrapper->position;

    tell_rest_left_out(draft, wrapper, kept);
    edit_replace(wrapper, kept);
    wrapper->position = position;
    if (wrapper->kind == NODE_NUMBER)
        wrapper->kind = NODE_STRING;
}
