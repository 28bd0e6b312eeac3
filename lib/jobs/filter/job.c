#include "jobs/filter/job.h"

#include "doc/path.h"

#include <inttypes.h>

enum { MOST_OFFERED = 12 };

void job_tell(const struct job *job, const struct node *node, const char *format, ...)
{
    struct buffer line = {0};
    va_list arguments;

    buffer_printf(&line, "%s:%" PRIu32 ":%" PRIu32 ": ", job->flow.notices.input, node->position.line,
                  node->position.column);
    path_add_id_shorts(&line, node);
    buffer_add_text(&line, ": ");
    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    job->options->flow.note("%s", line.data);
    buffer_free(&line);
}

struct quoted quote_field(const struct node *node)
{
    return quote(node_name(node->parent->kind == NODE_ARRAY ? node->parent : node));
}

void tell_undescribed(struct job *job, const struct node *node)
{
    const bool is_empty = node->kind == NODE_NULL || (node->kind <= NODE_ARRAY && !node->length);

    if (!is_empty)
        notice(&job->flow.notices, SEVERITY_WARNING, "left out", node,
               "%s is not as the metamodel has it, so it cannot be filtered", quote_field(node).text);
}

bool is_required(const struct job *job, const struct field_row *row)
{
    return row->required & schema_for(job->outline.versions)->versions;
}

struct quoted job_quote_reference(struct job *job, const struct node *reference)
{
    buffer_clear(&job->scratch);
    reference_add_text(&job->scratch, reference);
    return quote(buffer_text(&job->scratch));
}

void offer_name(struct string_list *offered, const char *name)
{
    if (*name && offered->count < MOST_OFFERED && !string_list_has(offered, name))
        string_list_add(offered, name);
}

bool refuse_name(const char *kind, const char *name, const struct string_list *offered, struct error *error)
{
    struct buffer names = {0};

    for (size_t i = 0; i < offered->count; i++)
        buffer_printf(&names, "%s%s", i ? ", " : "", quote(offered->items[i]).text);
    error_set(error, STATUS_INVALID, "the model has no %s %s; it has %s", kind, quote(name).text,
              offered->count ? names.data : "none at all, so use --keep or --drop");
    buffer_free(&names);
    return false;
}
