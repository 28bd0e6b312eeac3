/* A node is its kind and its field, then the name of an unknown member, and then either the length and the
   text of a scalar, or the children and END. Names and texts are terminated. */
#include "jobs/diff/stash.h"

#include "doc/bind.h"

#include <unistd.h>

enum { END = 0x7f };

static void put_node(struct buffer *out, const struct node *node, bool is_member)
{
    const uint8_t head[] = {node->kind, is_member ? node->field : FIELD_UNKNOWN};

    buffer_add(out, head, sizeof head);
    if (is_member && node->field == FIELD_UNKNOWN)
        buffer_add(out, node_name(node), strlen(node_name(node)) + 1);
    if (node->kind > NODE_ARRAY) {
        buffer_add(out, &node->length, sizeof node->length);
        buffer_add(out, node->text, node->length);
    }
    node_foreach (child, node)
        put_node(out, child, node->kind == NODE_OBJECT);
    buffer_add_char(out, node->kind > NODE_ARRAY ? '\0' : END);
}

bool stash_put(struct spool *stash, const struct node *root, const struct schema *schema,
               struct stashed *stashed, struct error *error)
{
    const uint64_t offset = spool_size(stash);

    put_node(&stash->tail, root, false);
    *stashed =
        (struct stashed){offset, (size_t)(spool_size(stash) - offset), schema, (enum model_class)root->class};
    return spool_settle(stash, error);
}

static struct node *get_node(const char **bytes, struct node *parent, struct arena *arena)
{
    const char *at = *bytes;
    struct node *node = node_new(arena, (enum node_kind)at[0], parent, (struct position){0, 0});

    node->field = (uint8_t)at[1];
    at += 2;
    if (node_is(parent, NODE_OBJECT) && node->field == FIELD_UNKNOWN) {
        node->name = at;
        at += strlen(at) + 1;
    }
    if (node->kind > NODE_ARRAY) {
        memcpy(&node->length, at, sizeof node->length);
        node->text = at + sizeof node->length;
        at = node->text + node->length;
    } else {
        for (struct node **link = &node->first; *at != END; link = &(*link)->next) {
            *link = get_node(&at, node, arena);
            (*link)->index = node->length++;
        }
    }
    *bytes = at + 1;
    return node;
}

/* A tree is either all in the file or all in the tail. */
static const char *get_bytes(const struct spool *stash, const struct stashed *stashed, struct arena *arena)
{
    if (stashed->offset >= stash->filed)
        return stash->tail.data + (stashed->offset - stash->filed);

    char *bytes = arena_allocate(arena, stashed->size);

    for (size_t done = 0; done < stashed->size;) {
        const ssize_t count =
            pread(stash->descriptor, bytes + done, stashed->size - done, (off_t)(stashed->offset + done));

        if (count <= 0)
            return NULL;
        done += (size_t)count;
    }
    return bytes;
}

const struct node *stash_get(const struct spool *stash, const struct stashed *stashed, struct arena *arena,
                             struct error *error)
{
    const char *bytes = get_bytes(stash, stashed, arena);

    if (!bytes) {
        error_from_errno(error, "cannot read a temporary file");
        return NULL;
    }

    struct node *root = get_node(&bytes, NULL, arena);

    if (stashed->class != CLASS_NONE)
        bind_object(stashed->schema, root, stashed->class);
    return root;
}
