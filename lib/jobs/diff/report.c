#include "jobs/diff/report.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/value.h"
#include "jobs/diff/wording.h"

#include <inttypes.h>

#define BOLD "\033[1m"
#define RED "\033[31m"
#define GREEN "\033[32m"
#define PLAIN "\033[0m"

static const struct {
    const char *name;
    char sign;
    const char *colour;
} kinds[CHANGE_KIND_COUNT] = {
    [CHANGE_ADDED] = {"added", '+', GREEN},
    [CHANGE_REMOVED] = {"removed", '-', RED},
    [CHANGE_CHANGED] = {"changed", '~', "\033[33m"},
    [CHANGE_MOVED] = {"moved", '>', "\033[36m"},
};

static void set_style(struct report *report, const char *style)
{
    buffer_add_text(&report->line, report->options->colour ? style : "");
}

static void end_line(struct report *report)
{
    buffer_add_char(&report->line, '\n');
    fwrite(report->line.data, 1, report->line.length, report->out);
    buffer_clear(&report->line);
}

static bool has_side(const struct change *change, enum age age)
{
    return change->kind != (age == OLD ? CHANGE_ADDED : CHANGE_REMOVED);
}

static void add_state(struct report *report, const struct state *state, enum age age)
{
    struct buffer *line = &report->line;

    set_style(report, age == OLD ? RED : GREEN);
    if (state->node)
        wording_add_value(line, &report->sides[age], state->node);
    else if (state->text)
        wording_add_text(line, state->text, strlen(state->text));
    else
        buffer_add_text(line, "(none)");
    if (state->file) {
        buffer_add_text(line, " (");
        value_add_fingerprint(line, state->file->size, state->file->checksum);
        buffer_add_char(line, ')');
    }
    set_style(report, PLAIN);
}

static void add_text_line(struct report *report, const struct change *change, const struct buffer *path)
{
    struct buffer *line = &report->line;

    set_style(report, kinds[change->kind].colour);
    buffer_printf(line, "%c %s", kinds[change->kind].sign, buffer_text(path));
    set_style(report, PLAIN);
    buffer_add_text(line, ": ");
    if (change->kind == CHANGE_MOVED) {
        buffer_printf(line, "moved from %s", buffer_text(&report->paths[OLD]));
        return;
    }
    if (has_side(change, OLD))
        add_state(report, &change->states[OLD], OLD);
    buffer_add_text(line, change->kind == CHANGE_CHANGED ? " -> " : "");
    if (has_side(change, NEW))
        add_state(report, &change->states[NEW], NEW);
}

static void add_json_text(struct buffer *line, const char *name, const char *text)
{
    buffer_printf(line, ",\"%s\":", name);
    if (text)
        escape_json_string(line, text, strlen(text));
    else
        buffer_add_text(line, "null");
}

static void add_json_state(struct report *report, const struct state *state, enum age age)
{
    struct buffer *line = &report->line;
    const char *name = age == OLD ? "old" : "new";
    const struct file_content *file =
        state->node ? wording_attachment(&report->sides[age], state->node) : state->file;

    if (state->node) {
        buffer_printf(line, ",\"%s\":", name);
        wording_add_json(line, state->node);
    } else {
        add_json_text(line, name, state->text);
    }
    if (file)
        buffer_printf(line, ",\"%sFile\":{\"size\":%" PRIu64 ",\"crc32\":\"%08" PRIx32 "\"}", name,
                      file->size, file->checksum);
}

static void add_json_line(struct report *report, const struct change *change, const struct buffer *path)
{
    struct buffer *line = &report->line;
    const struct buffer *paths = report->paths;

    buffer_printf(line, "{\"change\":\"%s\"", kinds[change->kind].name);
    add_json_text(line, "path", buffer_text(path));
    age_foreach (age) {
        if (change->kind == CHANGE_MOVED)
            add_json_state(report, &(struct state){.text = buffer_text(&paths[age])}, age);
        else if (has_side(change, age))
            add_json_state(report, &change->states[age], age);
    }
    if (change->kind == CHANGE_CHANGED && !text_equals(buffer_text(&paths[OLD]), buffer_text(path)))
        add_json_text(line, "oldPath", buffer_text(&paths[OLD]));
    buffer_add_char(line, '}');
}

void report_change(struct report *report, const struct change *change)
{
    const struct diff_options *options = report->options;

    if (!report->total++ && options->heading && !options->json) {
        set_style(report, BOLD);
        escape_for_terminal(&report->line, options->heading, strlen(options->heading));
        set_style(report, PLAIN);
        end_line(report);
    }
    report->counts[change->kind]++;
    age_foreach (age) {
        const struct node *place = change->places[age] ? change->places[age] : change->states[age].node;

        buffer_clear(&report->paths[age]);
        if (place)
            wording_add_path(&report->paths[age], &report->sides[age], place);
        if (change->suffix)
            escape_for_terminal(&report->paths[age], change->suffix, strlen(change->suffix));
    }
    (options->json ? add_json_line : add_text_line)(report, change,
                                                    &report->paths[has_side(change, NEW) ? NEW : OLD]);
    end_line(report);
}

void report_total(struct report *report)
{
    const char *separator = ": ";

    if (!report->total || report->options->json)
        return;
    set_style(report, BOLD);
    buffer_printf(&report->line, "%zu difference%s", report->total, report->total == 1 ? "" : "s");
    set_style(report, PLAIN);
    for (size_t i = 0; i < CHANGE_KIND_COUNT; i++) {
        if (!report->counts[i])
            continue;
        buffer_printf(&report->line, "%s%zu %s", separator, report->counts[i], kinds[i].name);
        separator = ", ";
    }
    end_line(report);
}

void report_free(struct report *report)
{
    age_foreach (age)
        buffer_free(&report->paths[age]);
    buffer_free(&report->line);
}
