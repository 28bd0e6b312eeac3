#include "doc/load.h"

#include "base/escape.h"
#include "base/memory.h"
#include "doc/json/value.h"
#include "doc/source.h"

#include <inttypes.h>

struct loading {
    json_t *environment;
    version_set versions;
    const char *name;   /* of the document at hand */
    note_function note; /* may be NULL */
};

static void note_loss(const struct loading *loading, struct position position, const char *subject,
                      const char *fault)
{
    loading->note("%s:%" PRIu32 ":%" PRIu32 ": warning: left out: %s%s", loading->name, position.line,
                  position.column, subject, fault);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct loading *loading = context;

    loading->name = document->name;
    return source_admit(&loading->versions, document, error);
}

/* Jansson has room for one member of each name. */
static void note_repeats(const struct loading *loading, const struct node *node, const json_t *value)
{
    const bool is_object = node->kind == NODE_OBJECT;
    const bool has_repeats = is_object && json_object_size(value) < node->length;

    node_foreach (child, node) {
        if (has_repeats && node_member(node, node_name(child)) != child)
            note_loss(loading, child->position, quote(node_name(child)).text, " appears twice");
        else if (node_first(child))
            note_repeats(loading, child,
                         is_object ? json_object_get(value, node_name(child))
                                   : json_array_get(value, child->index));
    }
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    const struct loading *loading = context;
    const struct field_row *row = schema_list_of(document->schema, (enum model_class)item->class);

    if (!item->parent && !row)
        return error_set(error, STATUS_INVALID, "%s holds no shell, submodel or concept description",
                         document->name);

    const char *name = item->parent ? node_name(item->parent) : field_name(row->field);
    json_t *value = node_to_json(item);

    if (loading->note)
        note_repeats(loading, item, value);
    if (!json_object_get(loading->environment, name))
        json_object_set_new(loading->environment, name, json_array());
    if (json_array_append_new(json_object_get(loading->environment, name), value) != 0)
        out_of_memory();
    return true;
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    const struct loading *loading = context;

    (void)error;
    node_foreach (member, loading->note && document->class == CLASS_ENVIRONMENT ? root : NULL)
        if ((!member->row || member->kind != NODE_ARRAY) && member->length && member->kind != NODE_NULL)
            note_loss(loading, member->position, quote(node_name(member)).text,
                      " is not one of the lists of an environment");
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    const struct loading *loading = context;

    if (loading->note && flaw->kind > FLAW_NOT_AAS && flaw->content_lost)
        note_loss(loading, flaw->position, flaw->message, "");
}

json_t *load_environment_within(const char *path, const struct package_limits *limits, version_set *versions,
                                note_function note, struct error *error)
{
    struct loading loading = {json_object(), 0, path, note};
    const struct document_handler handler = {
        .context = &loading, .begin = on_begin, .item = on_item, .end = on_end, .flaw = on_flaw};
    struct source source;
    const bool done = source_open(&source, path, limits, error) && source_walk(&source, &handler, error);

    source_close(&source);
    if (!done) {
        json_decref(loading.environment);
        return NULL;
    }
    if (versions)
        *versions = loading.versions;
    return loading.environment;
}

json_t *load_environment(const char *path, version_set *versions, struct error *error)
{
    return load_environment_within(path, NULL, versions, NULL, error);
}
