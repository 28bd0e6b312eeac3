#include "jobs/convert/downgrade.h"

static bool is_only_in_others(const struct draft *draft, version_set versions)
{
    return versions & V3_X && !(versions & draft->target);
}

static void downgrade_asset_kind(struct draft *draft, struct node *kind)
{
    if (!is_only_in_others(draft, literal_versions(TYPE_ASSET_KIND, node_text(kind))))
        return;
    draft_tell(draft, CHANGE_CONVERTED, kind, "%s has no assetKind %s, so it is now NotApplicable",
               version_name(draft->target), kind->text);
    edit_set_text(kind, "NotApplicable");
}

static bool has_place(void *context, struct node *node)
{
    struct draft *draft = context;
    const struct node *content = node_field(node, FIELD_DATA_SPECIFICATION_CONTENT);
    const struct class_table *table = content ? draft_layout(draft, content)->table : NULL;

    if (!node->row)
        return true;
    if (is_only_in_others(draft, node->row->versions) ||
        (table && is_only_in_others(draft, table->versions))) {
        draft_tell(draft, CHANGE_LEFT_OUT, node, "%s%s%s has no place in %s", draft_where(node).text,
                   table             ? " with "
                   : node_text(node) ? " "
                                     : "",
                   table             ? class_name(table->class)
                   : node_text(node) ? quote(node->text).text
                                     : "",
                   version_name(draft->target));
        return false;
    }
    if (node->row->type == TYPE_ASSET_KIND)
        downgrade_asset_kind(draft, node);
    if (!edit_first(node))
        return true;
    edit_filter(node, has_place, draft);
    return node->kind == NODE_OBJECT || node->first;
}

void downgrade(struct draft *draft, struct node *item)
{
    edit_filter(item, has_place, draft);
}
