/* The text of one node, as JSON or XML. writer.c puts documents together from these. */
#ifndef DOC_EMITTER_H
#define DOC_EMITTER_H

#include "base/spool.h"
#include "doc/build.h"
#include "doc/writer.h"

struct emitter {
    struct buffer *out;
    const struct schema *schema;
    const struct write_options *options;
    struct spool *spool; /* if set, `out` is its tail, and it is settled between lines */
    struct error *error; /* for that */
};

static inline uint64_t emitted_size(const struct emitter *emitter)
{
    return emitter->spool ? spool_size(emitter->spool) : emitter->out->length;
}

static inline void emit_line_start(const struct emitter *emitter, unsigned depth)
{
    if (emitter->out->length >= SPOOL_WRITE_SIZE && emitter->spool)
        spool_settle(emitter->spool, emitter->error);

    const size_t spaces = (size_t)depth * emitter->options->indent;
    char *room = buffer_reserve(emitter->out, spaces + 1);

    room[0] = '\n';
    memset(room + 1, ' ', spaces);
    buffer_set_length(emitter->out, emitter->out->length + spaces + 1);
}

/* `next` is what the container holds at this place. Where that is NULL, a supply may have more. */
static inline const struct node *emitted_child(const struct node *container, const struct node *next,
                                               const struct schema *schema)
{
    return !next && container->kind == NODE_ARRAY && container->flags & NODE_SUPPLIED
               ? supply_next(container, schema)
               : next;
}

/* The text to write for a scalar. */
static inline const char *emitted_text(const struct emitter *emitter, const struct node *node, size_t *length)
{
    const struct write_options *options = emitter->options;
    const bool is_path = node->kind == NODE_STRING && node->row && node->row->type == TYPE_PATH;
    const char *replaced =
        is_path && options->replace_path ? options->replace_path(options->context, node) : NULL;

    *length = replaced ? strlen(replaced) : node->length;
    return replaced ? replaced : node->text;
}

static inline void emit_loss(const struct emitter *emitter, const struct node *node, const char *reason)
{
    if (emitter->options->lost)
        emitter->options->lost(emitter->options->context, node, reason);
}

/* A value continues the current line; a member starts one. */
void emit_json_value(const struct emitter *emitter, const struct node *node, unsigned depth);
void emit_json_member(const struct emitter *emitter, const struct node *member, unsigned depth);

/* Each of these starts a line. */
void emit_xml_item(const struct emitter *emitter, const struct node *item, const struct field_row *row,
                   unsigned depth);
void emit_xml_stranger(const struct emitter *emitter, const struct node *member, unsigned depth);
/* The declaration, and the start tag of the root but for its ">". */
void emit_xml_prologue(const struct emitter *emitter, enum model_class class, enum version version);
/* All that follows the prologue, for a root that is no environment. */
void emit_xml_root(const struct emitter *emitter, const struct node *root);

#endif
