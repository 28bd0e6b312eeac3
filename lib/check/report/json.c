/* One line of JSON for each file. */
#include "base/escape.h"
#include "check/report/format.h"

#include <inttypes.h>

void add_json_text(struct buffer *out, const char *before, const char *text)
{
    buffer_add_text(out, before);
    if (text)
        escape_json_string(out, text, strlen(text));
    else
        buffer_add_text(out, "null");
}

void add_json_versions(struct buffer *out, const char *before, version_set versions)
{
    buffer_printf(out, "%s[", before);
    for (version_set left = versions; left; left &= left - 1)
        add_json_text(out, left == versions ? "" : ",", version_name(oldest_version(left)));
    buffer_add_char(out, ']');
}

static void add_finding(struct buffer *out, const struct finding *finding)
{
    const struct rule_entry *rule = &rule_catalogue[finding->rule];

    add_json_text(out, "{\"severity\":", severity_name(rule->severity));
    add_json_text(out, ",\"rule\":", rule->name);
    add_json_text(out, ",\"message\":", finding->message);
    if (finding->part)
        add_json_text(out, ",\"part\":", finding->part);
    add_json_text(out, ",\"path\":", finding->path);
    add_json_text(out, ",\"pointer\":", finding->pointer);
    buffer_printf(out, ",\"line\":%" PRIu32 ",\"column\":%" PRIu32 "}", finding->position.line,
                  finding->position.column);
}

static void add_submodels(struct report *report, const struct findings *findings)
{
    struct buffer *out = &report->text;

    buffer_add_text(out, ",\"submodels\":[");
    for (size_t i = 0; i < findings->submodel_count; i++) {
        const struct conformance *submodel = &findings->submodels[i];
        const bool conforms = conformance_holds(submodel, report->options.strict);

        add_json_text(out, i ? ",{\"id\":" : "{\"id\":", submodel->id);
        add_json_text(out, ",\"idShort\":", submodel->id_short);
        add_json_text(out, ",\"template\":", submodel->template_id);
        buffer_printf(out, ",\"conforms\":%s}",
                      !submodel->template_id ? "null"
                      : conforms             ? "true"
                                             : "false");
        report_flush(report);
    }
    buffer_add_char(out, ']');
}

static void write_file(struct report *report, const char *file, const struct findings *findings,
                       enum verdict verdict)
{
    struct buffer *out = &report->text;

    add_json_text(out, "{\"file\":", file);
    buffer_printf(out, ",\"valid\":%s", verdict == VERDICT_VALID ? "true" : "false");
    add_json_text(out, ",\"metamodel\":", version_name(findings->version));
    add_json_versions(out, ",\"validUnder\":", verdict == VERDICT_VALID ? findings->valid_under : 0);
    if (findings->messages)
        buffer_printf(out, ",\"messages\":%zu", findings->messages);
    buffer_printf(out, ",\"errors\":%zu,\"warnings\":%zu,\"omitted\":%zu,\"findings\":[",
                  findings->tally.errors, findings->tally.warnings, findings_omitted(findings));
    for (size_t i = 0; i < findings->count; i++) {
        buffer_add_text(out, i ? "," : "");
        add_finding(out, &findings->items[i]);
        report_flush(report);
    }
    buffer_add_char(out, ']');
    if (report->options.has_templates)
        add_submodels(report, findings);
    buffer_add_text(out, "}\n");
}

const struct report_writer json_writer = {.file = write_file};
