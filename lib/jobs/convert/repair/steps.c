/* The steps that all repairs are made of, each with its message. */
#include "jobs/convert/repair/parts.h"

bool shelve(struct repair *repair, const struct node *node, const char *reason)
{
    const bool is_scalar = node->kind > NODE_ARRAY;

    if (node_is_void(node))
        repaired(repair, node, "%s is %s, so it is removed", editor_where(node).text,
                 node->kind == NODE_NULL ? "null" : "empty");
    else
        repaired(repair, node, "%s%s%s %s, so it moves to the extension %s", editor_where(node).text,
                 is_scalar ? " " : "", is_scalar ? quote_bytes(node->text, node->length).text : "", reason,
                 quote(shelf_keep(&repair->shelf, node)).text);
    return false;
}

void shelve_field(struct repair *repair, struct node *object, enum field field, const char *reason)
{
    struct node *member = edit_field(object, field);

    if (member)
        shelve(repair, member, reason);
    edit_remove(member);
}

void replace_and_shelve(struct repair *repair, struct node *scalar, const char *text, const char *reason)
{
    if (!scalar->length || repair->editor->target & BEFORE_V3) {
        respell(repair, scalar, text);
        return;
    }
    repaired(repair, scalar, "%s %s %s, so it is now %s; the extension %s keeps it",
             editor_where(scalar).text, quote_bytes(scalar->text, scalar->length).text, reason,
             quote(text).text, quote(shelf_keep(&repair->shelf, scalar)).text);
    edit_set_text(scalar, text);
}

void respell(struct repair *repair, struct node *scalar, const char *text)
{
    repaired(repair, scalar, "%s %s is now %s", editor_where(scalar).text,
             quote_bytes(scalar->text, scalar->length).text, quote(text).text);
    edit_set_text(scalar, text);
}

void supply(struct repair *repair, struct node *object, enum field field, const char *text)
{
    const struct node *member = edit_set(&repair->editor->arena, object, field, text);

    repaired(repair, member, "%s was not set, and is now %s", editor_where(member).text, quote(text).text);
}
