#include "jobs/pack/unpack.h"

#include "base/escape.h"
#include "base/memory.h"
#include "flow/flow.h"
#include "package/media.h"

#include <inttypes.h>
#include <stdlib.h>

static bool begin(void *context, const struct document *document, struct error *error)
{
    const struct flow *flow = context;

    if (document->class != CLASS_ENVIRONMENT && !class_is_a(document->class, CLASS_IDENTIFIABLE))
        return error_set(error, STATUS_INVALID, "%s holds a %s, not an environment; extract it with -C",
                         document->name, class_name(document->class));
    return !flow->versions || document->schema->versions & flow->versions ||
           error_set(error, STATUS_INVALID,
                     "%s is metamodel %s, and cannot be joined with the part before it; extract them with -C",
                     document->name, version_names(document->versions).text);
}

bool unpack_environment(struct source *source, const char *output, note_function note, struct error *error)
{
    struct flow flow;
    bool done = flow_start(
        &flow, &(struct flow_options){.output = output, .format = FORMAT_JSON, .note = note}, error);

    flow_adopt(&flow, source);
    done = done && flow_write(&flow, &(struct step){.context = &flow, .begin = begin}, error) &&
           flow_finish(&flow, error);
    flow_free(&flow);
    return done;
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
