#include "doc/load.h"

#include "base/escape.h"
#include "doc/edit.h"

#include <inttypes.h>

struct loading {
    struct loaded *loaded;
    struct node *last[FIELD_COUNT]; /* item of each list */
    const char *name;               /* of the document at hand */
    note_function note;             /* may be NULL */
};

static void note_loss(const struct loading *loading, struct position position, const char *subject,
                      const char *fault)
{
    if (loading->note)
        loading->note("%s:%" PRIu32 ":%" PRIu32 ": warning: left out: %s%s", loading->name, position.line,
                      position.column, subject, fault);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct loading *loading = context;

    loading->name = document->name;
    if (!loading->loaded->versions)
        loading->loaded->format = document->format;
    return source_admit(&loading->loaded->versions, document, error);
}

static bool drop_repeats(void *context, struct node *node)
{
    const bool is_repeat =
        node->parent->kind == NODE_OBJECT &&
        node != (node->field == FIELD_UNKNOWN ? node_member(node->parent, node_name(node))
                                              : node_field(node->parent, (enum field)node->field));

    if (is_repeat)
        note_loss(context, node->position, quote(node_name(node)).text, " appears twice");
    else
        edit_filter(node, drop_repeats, context);
    return !is_repeat;
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct loading *loading = context;
    struct loaded *loaded = loading->loaded;
    const struct field_row *row =
        item->parent
            ? layout_row(&document->schema->layouts[CLASS_ENVIRONMENT], (enum field)item->parent->field)
            : schema_list_of(document->schema, (enum model_class)item->class);

    if (!row)
        return error_set(error, STATUS_INVALID, "%s holds no shell, submodel or concept description",
                         document->name);

    struct node *copy = node_copy(&loaded->arena, item);
    struct node *last = loading->last[row->field];
    struct node *list =
        last ? last->parent : edit_add(&loaded->arena, loaded->environment, row->field, NODE_ARRAY);

    edit_filter(copy, drop_repeats, loading);
    copy->row = list->row = row;
    copy->parent = list;
    copy->index = list->length++;
    *(last ? &last->next : &list->first) = loading->last[row->field] = copy;
    return true;
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    const struct loading *loading = context;

    (void)error;
    node_foreach (member, document->class == CLASS_ENVIRONMENT ? root : NULL)
        if ((!member->row || member->kind != NODE_ARRAY) && member->length && member->kind != NODE_NULL)
            note_loss(loading, member->position, quote(node_name(member)).text,
                      " is not one of the lists of an environment");
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    const struct loading *loading = context;

    if (flaw->kind > FLAW_NOT_AAS && flaw->content_lost)
        note_loss(loading, flaw->position, flaw->message, "");
}

bool load_environment(struct loaded *loaded, const char *path, const struct package_limits *limits,
                      note_function note, struct error *error)
{
    struct loading loading = {.loaded = loaded, .name = path, .note = note};
    const struct document_handler handler = {
        .context = &loading, .begin = on_begin, .item = on_item, .end = on_end, .flaw = on_flaw};

    *loaded = (struct loaded){0};
    loaded->environment = node_new(&loaded->arena, NODE_OBJECT, NULL, (struct position){0});
    loaded->environment->class = CLASS_ENVIRONMENT;
    return source_open(&loaded->source, path, limits, error) && source_walk(&loaded->source, &handler, error);
}

void loaded_free(struct loaded *loaded)
{
    source_close(&loaded->source);
    arena_free(&loaded->arena);
}
