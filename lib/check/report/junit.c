/* JUnit XML. A file is one test case, so that CI shows it as broken or mended from one run to the next.
   GitLab shows only a failure's text and not its attributes, so the text holds everything. */
#include "base/escape.h"
#include "check/report/format.h"

/* GitLab refuses a report of more than 30 MB. */
enum { SHOWN_OF_A_RULE = 100 };

static void flush_as_xml_text(struct report *report)
{
    struct buffer plain = report->text;

    report->text = (struct buffer){0};
    escape_xml_text(&report->text, buffer_text(&plain), plain.length);
    report_flush(report);
    buffer_free(&plain);
}

static void write_findings(struct report *report, const char *file, const struct findings *findings,
                           enum verdict verdict)
{
    static const char *const elements[] = {
        [VERDICT_VALID] = "system-out", [VERDICT_INVALID] = "failure", [VERDICT_UNUSABLE] = "error"};
    struct buffer *out = &report->text;
    struct buffer summary = {0};

    buffer_printf(out, "      <%s", elements[verdict]);
    if (verdict == VERDICT_INVALID)
        text_add_verdict(&summary, findings, verdict);
    if (verdict != VERDICT_VALID) {
        add_xml_attribute(out, "type", verdict == VERDICT_INVALID ? "invalid" : "unreadable");
        add_xml_attribute(out, "message", verdict == VERDICT_INVALID ? summary.data : "cannot be read");
    }
    buffer_add_char(out, '>');
    report_flush(report);
    text_add_findings(report, file, findings, SHOWN_OF_A_RULE, flush_as_xml_text);
    text_add_omitted(out, file, findings);
    flush_as_xml_text(report);
    buffer_printf(out, "</%s>\n", elements[verdict]);
    buffer_free(&summary);
}

static void write_file(struct report *report, const char *file, const struct findings *findings,
                       enum verdict verdict)
{
    struct buffer *out = &report->text;

    buffer_add_text(out, "  <testsuite");
    add_xml_attribute(out, "name", file);
    buffer_printf(out, " tests=\"1\" failures=\"%d\" errors=\"%d\" skipped=\"0\">\n    <testcase",
                  verdict == VERDICT_INVALID, verdict == VERDICT_UNUSABLE);
    add_xml_attribute(out, "classname", report->options.tool);
    add_xml_attribute(out, "name", file);
    add_xml_attribute(out, "file", file);
    buffer_add_text(out, ">\n");
    if (findings->count || verdict != VERDICT_VALID)
        write_findings(report, file, findings, verdict);
    buffer_add_text(out, "    </testcase>\n  </testsuite>\n");
}

static void write_head(struct report *report)
{
    buffer_add_text(&report->text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    add_xml_attribute(&report->text, "name", report->options.tool);
    buffer_add_text(&report->text, ">\n");
}

static void write_tail(struct report *report)
{
    buffer_add_text(&report->text, "</testsuites>\n");
}

const struct report_writer junit_writer = {write_head, write_file, write_tail};
