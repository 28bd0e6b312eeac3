/* For people: a line for each finding and each file. A terminal also gets source lines and folding. */
#include "base/escape.h"
#include "check/report/format.h"

enum { SHOWN_ON_TERMINAL = 5 };

#define BOLD "\x1b[1m"
#define RED "\x1b[1;31m"
#define GREEN "\x1b[1;32m"
#define YELLOW "\x1b[1;33m"
#define CYAN "\x1b[1;36m"
#define PLAIN "\x1b[0m"

static void paint(struct report *report, const char *colour)
{
    if (report->options.colour)
        buffer_add_text(&report->text, colour);
}

static const char *colour_of(enum rule rule)
{
    const enum severity severity = rule_catalogue[rule].severity;

    return severity == SEVERITY_ERROR ? RED : severity == SEVERITY_WARNING ? YELLOW : CYAN;
}

static void add_name(struct buffer *out, const char *file)
{
    escape_for_terminal(out, file, strlen(file));
    buffer_add_text(out, ": ");
}

static void add_count(struct buffer *out, size_t count, const char *noun)
{
    if (count)
        buffer_printf(out, ", %zu %s%s", count, noun, count == 1 ? "" : "s");
}

static void add_rule(struct report *report, enum rule rule)
{
    paint(report, colour_of(rule));
    buffer_printf(&report->text, "%s: %s:", severity_name(rule_catalogue[rule].severity),
                  rule_catalogue[rule].name);
    paint(report, PLAIN);
    buffer_add_char(&report->text, ' ');
}

static void add_finding(struct report *report, const char *file, const struct finding *finding)
{
    paint(report, BOLD);
    finding_add_place(&report->text, file, finding);
    buffer_add_text(&report->text, ": ");
    add_rule(report, finding->rule);
    finding_add_message(&report->text, finding);
    buffer_add_char(&report->text, '\n');
}

static void add_excerpt(struct report *report, struct excerpts *excerpts, const struct finding *finding)
{
    struct buffer *out = &report->text;
    char number[16];
    const int digits = snprintf(number, sizeof number, "%5u", (unsigned)finding->position.line);
    const unsigned margin = (unsigned)digits + (unsigned)strlen(" | ");
    const size_t start = out->length;
    struct caret caret;

    buffer_printf(out, "%s | ", number);
    if (!excerpt_add(excerpts, finding, report->columns > margin ? report->columns - margin : 0, out,
                     &caret)) {
        buffer_set_length(out, start);
        return;
    }
    buffer_printf(out, "\n%*s | %*s", digits, "", (int)caret.column, "");
    paint(report, colour_of(finding->rule));
    buffer_add_char(out, '^');
    paint(report, PLAIN);
    buffer_add_char(out, '\n');
}

void text_add_findings(struct report *report, const char *file, const struct findings *findings, size_t most,
                       void (*flush)(struct report *report))
{
    /* A count in place of one or two findings would save nothing. */
    enum { SMALLEST_FOLD = 3 };
    struct excerpts excerpts = {
        .file = file, .recording = &report->recording, .limits = report->options.limits};
    size_t total[RULE_COUNT] = {0};
    size_t shown[RULE_COUNT] = {0};

    for (size_t i = 0; i < findings->count; i++)
        total[findings->items[i].rule]++;
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];

        if (!report->options.all && shown[finding->rule] == most &&
            total[finding->rule] - most >= SMALLEST_FOLD)
            continue;
        shown[finding->rule]++;
        add_finding(report, file, finding);
        if (report->columns && finding->position.line)
            add_excerpt(report, &excerpts, finding);
        flush(report);
    }
    excerpts_free(&excerpts);
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        if (shown[rule] == total[rule])
            continue;
        add_name(&report->text, file);
        add_rule(report, rule);
        buffer_printf(&report->text, "%zu more; --all shows them\n", total[rule] - shown[rule]);
        flush(report);
    }
}

static void add_safely(struct buffer *out, const char *before, const char *text)
{
    buffer_add_text(out, before);
    escape_for_terminal(out, text, strlen(text));
}

static void add_submodel(struct report *report, const char *file, const struct conformance *submodel)
{
    struct buffer *out = &report->text;
    const bool conforms = conformance_holds(submodel, report->options.strict);

    add_name(out, file);
    buffer_add_text(out, "submodel");
    if (submodel->id_short)
        add_safely(out, " ", submodel->id_short);
    if (submodel->id) {
        add_safely(out, " (", submodel->id);
        buffer_add_char(out, ')');
    }
    if (submodel->template_id) {
        paint(report, conforms ? GREEN : RED);
        buffer_add_text(out, conforms ? " conforms" : " does not conform");
        paint(report, PLAIN);
        add_safely(out, " to ", *submodel->template_id ? submodel->template_id : "the template");
        add_safely(out, " in ", submodel->template_file);
    } else {
        buffer_add_text(out, " has no template");
    }
    buffer_add_char(out, '\n');
}

void text_show_findings(struct report *report, const char *file, const struct findings *findings)
{
    if (findings->count)
        text_add_findings(report, file, findings, report->columns ? SHOWN_ON_TERMINAL : SIZE_MAX,
                          report_flush);
    for (size_t i = 0; i < findings->submodel_count; i++) {
        add_submodel(report, file, &findings->submodels[i]);
        report_flush(report);
    }
}

void text_add_omitted(struct buffer *out, const char *file, const struct findings *findings)
{
    const size_t omitted = findings_omitted(findings);

    if (!omitted)
        return;
    add_name(out, file);
    buffer_printf(out, "%zu more findings are over the limit for one file, and only counted\n", omitted);
}

void text_add_verdict(struct buffer *out, const struct findings *findings, enum verdict verdict)
{
    /* Each message has a version of its own, so a stream has none to be invalid under. */
    const version_set versions = !findings->tally.errors && findings->valid_under ? findings->valid_under
                                 : findings->messages                             ? 0
                                                                                  : findings->version;

    buffer_printf(out, "%s%s%s", verdict == VERDICT_VALID ? "valid" : "invalid", versions ? " under " : "",
                  version_names(versions).text);
    add_count(out, findings->messages, "message");
    add_count(out, findings->tally.errors, "error");
    add_count(out, findings->tally.warnings, "warning");
}

static void write_file(struct report *report, const char *file, const struct findings *findings,
                       enum verdict verdict)
{
    if (verdict == VERDICT_UNUSABLE)
        return;
    text_show_findings(report, file, findings);
    text_add_omitted(&report->text, file, findings);
    add_name(&report->text, file);
    paint(report, verdict == VERDICT_VALID ? GREEN : RED);
    text_add_verdict(&report->text, findings, verdict);
    paint(report, PLAIN);
    buffer_add_char(&report->text, '\n');
}

void text_add_total(struct buffer *out, const struct report *report)
{
    const size_t *files = report->files;

    buffer_printf(out, "%zu files: %zu valid", report_file_count(report), files[VERDICT_VALID]);
    if (files[VERDICT_INVALID])
        buffer_printf(out, ", %zu invalid", files[VERDICT_INVALID]);
    if (files[VERDICT_UNUSABLE])
        buffer_printf(out, ", %zu unreadable", files[VERDICT_UNUSABLE]);
    add_count(out, report->tally.errors, "error");
    add_count(out, report->tally.warnings, "warning");
}

static void write_total(struct report *report)
{
    if (report_file_count(report) < 2)
        return;
    paint(report, report_file_count(report) == report->files[VERDICT_VALID] ? GREEN : RED);
    text_add_total(&report->text, report);
    paint(report, PLAIN);
    buffer_add_char(&report->text, '\n');
}

const struct report_writer text_writer = {.file = write_file, .end = write_total};
