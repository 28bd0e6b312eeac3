#include "check/report/report.h"

#include "base/memory.h"
#include "check/report/format.h"

#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80 };

static const struct report_writer *const writers[] = {
    [REPORT_TEXT] = &text_writer,   [REPORT_JSON] = &json_writer, [REPORT_SARIF] = &sarif_writer,
    [REPORT_JUNIT] = &junit_writer, [REPORT_HTML] = &html_writer,
};

static unsigned terminal_columns(FILE *out)
{
    struct winsize size;

    if (!isatty(fileno(out)))
        return 0;
    return ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

struct report *report_open(FILE *out, const struct report_options *options)
{
    struct report *report = xmalloc(sizeof *report);

    *report = (struct report){.out = out, .options = *options};
    if (options->format == REPORT_TEXT)
        report->columns = terminal_columns(out);
    else
        report->options.colour = false;
    if (writers[options->format]->begin)
        writers[options->format]->begin(report);
    report_flush(report);
    return report;
}

static void write_file(struct report *report, const char *file, const struct findings *findings,
                       enum verdict verdict)
{
    writers[report->options.format]->file(report, file, findings, verdict);
    report_flush(report);
    report->files[verdict]++;
    recording_free(&report->recording);
}

void report_file(struct report *report, const char *file, const struct findings *findings)
{
    write_file(report, file, findings,
               findings_pass(findings, report->options.strict) ? VERDICT_VALID : VERDICT_INVALID);
    report->tally.errors += findings->tally.errors;
    report->tally.warnings += findings->tally.warnings;
}

void report_unusable(struct report *report, const char *file, const struct findings *findings)
{
    write_file(report, file, findings, VERDICT_UNUSABLE);
    /* What the caller says next must come after the earlier files, where both go to one log. */
    fflush(report->out);
}

enum status report_close(struct report *report)
{
    const enum status status = report->files[VERDICT_UNUSABLE]  ? STATUS_UNUSABLE
                               : report->files[VERDICT_INVALID] ? STATUS_INVALID
                                                                : STATUS_OK;

    if (writers[report->options.format]->end)
        writers[report->options.format]->end(report);
    report_flush(report);
    buffer_free(&report->text);
    recording_free(&report->recording);
    free(report);
    return status;
}

struct input *report_watch(struct report *report, struct input *input)
{
    const bool shows_lines = report->columns || report->options.format == REPORT_HTML;

    return shows_lines ? recording_start(&report->recording, input) : input;
}

bool report_so_far(struct report *report, const char *file, struct findings *findings, struct error *error)
{
    if (report->options.format != REPORT_TEXT)
        return true;
    findings_sort(findings);
    text_show_findings(report, file, findings);
    findings_forget(findings);
    recording_shorten(&report->recording);
    return (fflush(report->out) == 0 && !ferror(report->out)) ||
           error_set(error, STATUS_UNUSABLE, "stopped reading %s, since the report cannot be written", file);
}
