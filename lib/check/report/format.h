/* The report as its formats see it. */
#ifndef CHECK_REPORT_FORMAT_H
#define CHECK_REPORT_FORMAT_H

#include "check/report/excerpt.h"
#include "check/report/report.h"

enum verdict { VERDICT_VALID, VERDICT_INVALID, VERDICT_UNUSABLE, VERDICT_COUNT };

struct report {
    FILE *out;
    struct report_options options;
    struct buffer text; /* what report_flush writes next */
    unsigned columns;   /* of the terminal; 0 where the report is not text on one */
    struct recording recording;

    size_t files[VERDICT_COUNT];
    struct tally tally; /* of the files that could be used */
    struct sarif *sarif;
    struct buffer failures; /* in a page, the links to the files that fail */
};

/* Each function adds to report->text. Only `file` is required. */
struct report_writer {
    void (*begin)(struct report *report);
    void (*file)(struct report *report, const char *file, const struct findings *findings,
                 enum verdict verdict);
    void (*end)(struct report *report);
};

extern const struct report_writer text_writer;
extern const struct report_writer json_writer;
extern const struct report_writer sarif_writer;
extern const struct report_writer junit_writer;
extern const struct report_writer html_writer;

static inline void report_flush(struct report *report)
{
    fwrite(buffer_text(&report->text), 1, report->text.length, report->out);
    buffer_clear(&report->text);
}

static inline size_t report_file_count(const struct report *report)
{
    return report->files[VERDICT_VALID] + report->files[VERDICT_INVALID] + report->files[VERDICT_UNUSABLE];
}

/* `before`, then a JSON string or null. */
void add_json_text(struct buffer *out, const char *before, const char *text);
/* `before`, then a JSON array of names. */
void add_json_versions(struct buffer *out, const char *before, version_set versions);

/* "valid under 3.0, 2 warnings" */
void text_add_verdict(struct buffer *out, const struct findings *findings, enum verdict verdict);
/* "3 files: 2 valid, 1 invalid, 4 errors" */
void text_add_total(struct buffer *out, const struct report *report);
/* The findings as lines of text, which `flush` takes out of report->text one by one. Of a rule with far more
   than `most` findings, only that many are shown, and then a count. */
void text_add_findings(struct report *report, const char *file, const struct findings *findings, size_t most,
                       void (*flush)(struct report *report));
/* The same as the text format has them, written out, and then a line for each submodel. */
void text_show_findings(struct report *report, const char *file, const struct findings *findings);
/* A line, where findings were left out at the limit. */
void text_add_omitted(struct buffer *out, const char *file, const struct findings *findings);

#endif
