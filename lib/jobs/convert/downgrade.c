#include "jobs/convert/downgrade.h"

static bool is_only_in_others(const struct editor *editor, version_set versions)
{
    return versions & V3_X && !(versions & editor->target);
}

static void downgrade_asset_kind(struct editor *editor, struct node *kind)
{
    if (!is_only_in_others(editor, literal_versions(TYPE_ASSET_KIND, node_text(kind))))
        return;
    editor_tell(editor, CHANGE_CONVERTED, kind, "%s has no assetKind %s, so it is now NotApplicable",
                version_name(editor->target), kind->text);
    edit_set_text(kind, "NotApplicable");
}

static bool has_place(void *context, struct node *node)
{
    struct editor *editor = context;
    const struct node *content = node_field(node, FIELD_DATA_SPECIFICATION_CONTENT);
    const struct class_table *table = content ? editor_layout(editor, content)->table : NULL;

    if (!node->row)
        return true;
    if (is_only_in_others(editor, node->row->versions) ||
        (table && is_only_in_others(editor, table->versions))) {
        editor_tell(editor, CHANGE_LEFT_OUT, node, "%s%s%s has no place in %s", editor_where(node).text,
                    table             ? " with "
                    : node_text(node) ? " "
                                      : "",
                    table             ? class_name(table->class)
                    : node_text(node) ? quote(node->text).text
                                      : "",
                    version_name(editor->target));
        return false;
    }
    if (node->row->type == TYPE_ASSET_KIND)
        downgrade_asset_kind(editor, node);
    if (!edit_first(node))
        return true;
    edit_filter(node, has_place, editor);
    return node->kind == NODE_OBJECT || node->first;
}

void downgrade(struct editor *editor, struct node *item)
{
    edit_filter(item, has_place, editor);
}
