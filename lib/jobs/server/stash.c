#include "jobs/server/stash.h"

#include "base/memory.h"
#include "doc/emitter.h"

#include <stdlib.h>

ssize_t extent_read(struct extent *extent, void *bytes, size_t size, struct error *error)
{
    if (!extent->size)
        return 0;
    extent->spool->taken = extent->offset;

    const ssize_t count =
        spool_read(extent->spool, bytes, size < extent->size ? size : (size_t)extent->size, error);

    if (count > 0) {
        extent->offset += (uint64_t)count;
        extent->size -= (uint64_t)count;
    }
    return count;
}

static ssize_t read_on(void *extent, void *bytes, size_t size, struct error *error)
{
    return extent_read(extent, bytes, size, error);
}

struct input *extent_input(struct extent extent, const char *name)
{
    static const struct input_operations operations = {read_on, free};
    struct extent *rest = xmalloc(sizeof *rest);

    *rest = extent;
    return input_new(name, &operations, rest);
}

bool extents_compare(struct extent one, struct extent other, bool *are_equal, struct error *error)
{
    char ones[SPOOL_WRITE_SIZE];
    char others[SPOOL_WRITE_SIZE];

    for (*are_equal = one.size == other.size; *are_equal && one.size;) {
        const ssize_t count = extent_read(&one, ones, sizeof ones, error);

        if (count <= 0)
            return false;
        for (ssize_t done = 0, more; done < count; done += more)
            if ((more = extent_read(&other, others + done, (size_t)(count - done), error)) <= 0)
                return false;
        *are_equal = memcmp(ones, others, (size_t)count) == 0;
    }
    return true;
}

bool stash_tree(struct spool *stash, const struct node *root, struct extent *kept, struct error *error)
{
    static const struct write_options plain = {.format = FORMAT_JSON};
    const uint64_t start = spool_size(stash);
    struct node line = *root;

    if (line.kind == NODE_OBJECT)
        line.flags |= NODE_ONE_LINE;
    emit_json_value(&(struct emitter){.out = &stash->tail, .options = &plain}, &line, 0);
    *kept = (struct extent){stash, start, spool_size(stash) - start};
    return spool_settle(stash, error);
}

bool stash_input(struct spool *stash, struct input *input, struct extent *kept, struct error *error)
{
    const uint64_t start = spool_size(stash);
    const bool done = input && spool_fill(stash, input, error);

    input_close(input);
    *kept = (struct extent){stash, start, spool_size(stash) - start};
    return done;
}
