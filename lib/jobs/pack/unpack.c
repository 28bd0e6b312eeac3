#include "jobs/pack/unpack.h"

#include "base/escape.h"
#include "base/memory.h"
#include "doc/writer.h"
#include "flow/notices.h"
#include "package/media.h"

#include <inttypes.h>
#include <stdlib.h>

enum { JSON_INDENT = 2 };

struct unpacking {
    struct notices notices;
    struct writer *writer;
    version_set versions; /* of the first document */
};

static void on_loss(void *context, const struct node *node, const char *reason)
{
    notice_loss(&((struct unpacking *)context)->notices, node, reason);
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct unpacking *job = context;

    if (flaw->kind > FLAW_NOT_AAS)
        notice_flaw(&job->notices, flaw);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct unpacking *job = context;

    job->notices.input = document->name;
    if (document->class != CLASS_ENVIRONMENT && !class_is_a(document->class, CLASS_IDENTIFIABLE))
        return error_set(error, STATUS_INVALID, "%s holds a %s, not an environment; extract it with -C",
                         document->name, class_name(document->class));
    if (!job->writer) {
        job->versions = document->versions;
        job->writer =
            writer_new(document->versions,
                       &(struct write_options){
                           .format = FORMAT_JSON, .indent = JSON_INDENT, .context = job, .lost = on_loss});
    }
    return (document->schema->versions & job->versions) ||
           error_set(error, STATUS_INVALID,
                     "%s is metamodel %s, and cannot be joined with the part before it; extract them with -C",
                     document->name, version_names(document->versions).text);
}

static bool on_item(void *context, const struct document *document, const struct node *item,
                    struct error *error)
{
    (void)document;
    return writer_add(((struct unpacking *)context)->writer, item, error);
}

static bool on_end(void *context, const struct document *document, const struct node *root,
                   struct error *error)
{
    struct unpacking *job = context;

    (void)error;
    if (document->class == CLASS_ENVIRONMENT)
        writer_add_rest(job->writer, root);
    job->notices.input = NULL;
    return true;
}

struct input *unpack_environment(struct source *source, note_function note, struct error *error)
{
    struct unpacking job = {.notices.note = note};

    if (source_walk(source, &(struct document_handler){&job, on_begin, on_item, on_end, on_flaw}, error))
        return writer_finish(job.writer, oldest_version(job.versions), NULL);
    writer_discard(job.writer);
    return NULL;
}

/* A part that is damaged is still listed. */
static bool find_encryption(struct part *part, const char **encryption, struct error *error)
{
    struct input *input = part->encrypted ? NULL : part_open(part, error);
    size_t length;
    const char *start = input ? input_peek(input, MEDIA_SNIFF_SIZE, &length, error) : NULL;

    *encryption = part->encrypted ? "zip" : start && media_is_encrypted(start, length) ? "cms" : NULL;
    input_close(input);
    return part->encrypted || start || error->status == STATUS_INVALID;
}

static void add_member(struct buffer *out, const char *before, const char *text)
{
    buffer_add_text(out, before);
    if (text)
        escape_json_string(out, text, strlen(text));
    else
        buffer_add_text(out, "null");
}

static void add_json_line(struct buffer *out, const struct part *part, const char *encryption)
{
    add_member(out, "{\"name\":", part->name);
    add_member(out, ",\"path\":", part->path);
    add_member(out, ",\"role\":", part_role_name(part->role));
    add_member(out, ",\"type\":", part->content_type);
    buffer_printf(out, ",\"size\":%" PRIu64 ",\"storedSize\":%" PRIu64, part->size, part->stored_size);
    add_member(out, ",\"encryption\":", encryption);
    buffer_add_text(out, "}\n");
}

static void add_row(struct buffer *out, const struct part *part, const char *encryption, size_t name_width)
{
    const char *type = part->content_type ? part->content_type : "-";
    const size_t length = strlen(part->name);

    buffer_printf(out, "%-16s %10" PRIu64 "  ", part_role_name(part->role), part->size);
    escape_for_terminal(out, part->name, length);
    buffer_printf(out, "%*s  ", (int)(length < name_width ? name_width - length : 0), "");
    escape_for_terminal(out, type, strlen(type));
    buffer_add_text(out, encryption ? "  (encrypted)\n" : "\n");
}

bool unpack_list(const struct aasx *aasx, bool as_json, struct buffer *out, struct error *error)
{
    enum { WIDEST_COLUMN = 60 };
    const struct package *package = aasx->package;
    size_t name_width = 0;

    for (size_t i = 0; i < package->part_count; i++) {
        const size_t length = strlen(package->parts[i].name);

        if (length > name_width && length <= WIDEST_COLUMN)
            name_width = length;
    }
    for (size_t i = 0; i < package->part_count; i++) {
        const char *encryption;

        if (!find_encryption(&package->parts[i], &encryption, error))
            return false;
        if (as_json)
            add_json_line(out, &package->parts[i], encryption);
        else
            add_row(out, &package->parts[i], encryption, name_width);
    }
    return true;
}
