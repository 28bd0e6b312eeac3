#include "flow/notices.h"

#include "doc/path.h"

enum { MOST_SHOWN = 100 };

static bool has_room(struct notices *notices, enum severity severity)
{
    const size_t count = severity == SEVERITY_ERROR ? ++notices->errors : ++notices->warnings;

    if (notices->flood != FLOOD_CUT)
        return true;
    if (count == MOST_SHOWN + 1)
        notices->note("there are more than %d %ss; aas-validate lists them all", MOST_SHOWN,
                      severity_name(severity));
    return count <= MOST_SHOWN;
}

static void add_place(struct buffer *out, const char *input, struct position position)
{
    if (input)
        buffer_add_text(out, input);
    if (position.line)
        buffer_printf(out, ":%u:%u", (unsigned)position.line, (unsigned)position.column);
    if (out->length)
        buffer_add_text(out, ": ");
}

static void say(struct notices *notices, const struct foldable *offer)
{
    if (notices->flood == FLOOD_FOLDED)
        folds_offer(&notices->folds, notices->note, offer);
    else
        notices->note("%s", offer->line);
}

static void tell(struct notices *notices, const char *input, struct position position, enum severity severity,
                 const char *rule, const char *path, const char *message)
{
    struct buffer label = {0};
    struct buffer line = {0};

    buffer_printf(&label, "%s: %s", severity_name(severity), rule);
    add_place(&line, input, position);
    buffer_printf(&line, "%s: %s%s%s", label.data, path, *path ? ": " : "", message);
    say(notices, &(struct foldable){line.data, label.data, "", ""});
    buffer_free(&line);
    buffer_free(&label);
}

static void tell_at(struct notices *notices, enum severity severity, const char *rule,
                    const struct node *node, struct position position, const char *message)
{
    struct buffer path = {0};

    if (!has_room(notices, severity))
        return;
    if (node)
        path_add_id_shorts(&path, node);
    tell(notices, notices->input, position, severity, rule, buffer_text(&path), message);
    buffer_free(&path);
}

void notice(struct notices *notices, enum severity severity, const char *rule, const struct node *node,
            const char *format, ...)
{
    struct buffer message = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    tell_at(notices, severity, rule, node, node ? node->position : (struct position){0},
            buffer_text(&message));
    buffer_free(&message);
}

void notice_finding(struct notices *notices, const struct finding *finding)
{
    const struct rule_entry *rule = &rule_catalogue[finding->rule];

    if (rule->severity <= SEVERITY_WARNING && has_room(notices, rule->severity))
        tell(notices, finding->part, finding->position, rule->severity, rule->name, finding->path,
             finding->message);
}

void notice_flaw(struct notices *notices, const struct flaw *flaw)
{
    notices->losses += flaw->content_lost && flaw->kind != FLAW_PADDED_TEXT;
    if (flaw->content_lost)
        tell_at(notices, SEVERITY_WARNING, "left out", flaw->node, flaw->position, flaw->message);
}

void notice_loss(struct notices *notices, const struct node *node, const char *reason)
{
    notices->losses++;
    if (notices->lists_all_losses)
        notice_change(notices, "left out", node, node->position, reason);
    else
        tell_at(notices, SEVERITY_WARNING, "left out", node, node->position, reason);
}

void notice_change(struct notices *notices, const char *label, const struct node *node,
                   struct position position, const char *message)
{
    struct buffer line = {0};

    add_place(&line, notices->input, position);
    buffer_printf(&line, "%s: ", label);

    const size_t length = line.length;

    path_add_id_shorts(&line, node);
    buffer_printf(&line, "%s%s", line.length > length ? ": " : "", message);
    say(notices, &(struct foldable){line.data, label, message, message});
    buffer_free(&line);
}

void notice_part(struct notices *notices, const char *format, ...)
{
    struct buffer line = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    say(notices, &(struct foldable){line.data, "", line.data, format});
    buffer_free(&line);
}

void notices_close(struct notices *notices)
{
    folds_close(&notices->folds, notices->note);
}
