#include "flow/destination.h"

#include "doc/files.h"

/* A model part is indented for those who edit it. That doubles a large one, which nobody reads. */
enum { INDENT = 2, PART_INDENT_LIMIT = 4 << 20 };

const char *destination_new_value(struct destination *destination, const struct node *path)
{
    return destination->kind->new_value ? destination->kind->new_value(destination, path) : NULL;
}

bool destination_suffers_loss(struct destination *destination)
{
    return !destination->kind->suffers_loss || destination->kind->suffers_loss(destination);
}

static const char *replace_path(void *context, const struct node *path)
{
    return destination_new_value(context, path);
}

static void on_loss(void *context, const struct node *node, const char *reason)
{
    struct destination *destination = context;

    if (destination_suffers_loss(destination))
        notice_loss(destination->notices, node, reason);
}

struct writer *destination_new_writer(struct destination *destination, version_set versions,
                                      enum format format)
{
    const bool is_package = destination->kind->attach != NULL;

    return writer_new(
        versions, &(struct write_options){.format = format,
                                          .indent = INDENT,
                                          .context = destination,
                                          .replace_path = is_package ? replace_path : NULL,
                                          .lost = on_loss,
                                          .keeps_list_order = destination->options->scrutiny == CHECK_CHANGE,
                                          .keeps_roots = destination->options->keeps_roots,
                                          .indent_limit = is_package ? PART_INDENT_LIMIT : 0});
}

bool destination_add(struct destination *destination, const struct node *item, struct error *error)
{
    destination->shell_count += node_is_a(item, CLASS_ASSET_ADMINISTRATION_SHELL);
    for (const struct node *path = item; destination->kind->attach && (path = file_path_after(path, item));)
        if (!destination->kind->attach(destination, path, error))
            return false;
    return writer_add(destination->writer, item, error);
}
