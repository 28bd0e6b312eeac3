/* One web page for a partner: each file with its verdict, those of its submodels, and its findings by rule.
 */
#include "base/html.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "check/report/format.h"
#include "check/report/submodels.h"

#include <inttypes.h>
#include <stdlib.h>

enum { SHOWN_OF_A_RULE = 25, EXCERPT_COLUMNS = 100, MOST_OPEN_RULES = 12 };

static const char style[] =
    /* The total is known last, and shown first. */
    "main{display:flex;flex-direction:column}h1{order:-2}.total{order:-1;margin-top:1rem}\n"
    "section{margin-top:2rem}\n"
    ".verdict{padding:.7rem 1rem;border-left:5px solid "
    "var(--tone);background:var(--wash);break-after:avoid}\n"
    ".verdict p{margin:.1rem 0 0;color:var(--tone);font-weight:600}\n"
    ".good{--tone:#17683a;--wash:#ebf7ef}.error{--tone:#b3261e;--wash:#fdeeed}"
    ".warning{--tone:#855600;--wash:#fff6e0}.note{--tone:var(--accent);--wash:var(--tint)}\n"
    "b{padding:.1rem .55rem;border-radius:1rem;background:var(--wash);color:var(--tone);font-size:.85rem;"
    "white-space:nowrap}\n"
    "table{width:100%;margin:1rem 0;border-collapse:collapse}\n"
    "th,td{padding:.4rem .8rem .4rem 0;border-bottom:1px solid "
    "var(--line);text-align:left;vertical-align:top}\n"
    "th{color:var(--soft);font-size:.85rem;white-space:nowrap}td.soft{white-space:nowrap}td "
    "small{display:block}tr{break-inside:avoid}\n"
    "details{margin-top:.8rem}summary{border-bottom:1px solid var(--line)}"
    "summary small{display:inline-block}\n"
    "ol{margin:0;padding:0;list-style:none}\n"
    "li{margin:.8rem 0;padding-left:.8rem;border-left:2px solid var(--tone);break-inside:avoid}\n"
    "li p{margin:.15rem 0}\n"
    "pre{margin:.3rem 0 0;padding:.4rem .6rem;background:var(--tint);font-size:.8rem;white-space:pre-wrap}\n"
    "mark{background:var(--tone);color:#fff}\n"
    "@media screen and (max-width:40rem){td{display:block;padding:.15rem 0;border:0}th{display:none}"
    "tr{display:block;padding:.4rem 0;border-bottom:1px solid var(--line)}}\n"
    "@media print{*{print-color-adjust:exact}}\n";

static void write_head(struct report *report)
{
    html_begin(&report->text, "en", "Validation report", style);
    buffer_add_text(&report->text, "<h1>Validation report</h1>\n");
}

static void add_count(struct buffer *out, const char *before, size_t count, const char *noun)
{
    if (count)
        buffer_printf(out, "%s%zu %s%s", before, count, noun, count == 1 ? "" : "s");
}

static void add_template(struct report *report, const struct conformance *submodel)
{
    struct buffer *out = &report->text;

    if (!submodel->template_id) {
        buffer_add_text(out, "<td class=\"soft\">no template</td>");
        return;
    }
    buffer_add_text(out, conformance_holds(submodel, report->options.strict)
                             ? "<td><b class=\"good\">conforms</b>"
                             : "<td><b class=\"error\">does not conform</b>");
    html_add(out, "<small>", *submodel->template_id ? submodel->template_id : submodel->template_file,
             "</small></td>");
}

static void add_submodels(struct report *report, const struct findings *findings)
{
    struct buffer *out = &report->text;
    struct tally *tallies = submodels_tally(findings);

    buffer_printf(out, "<table>\n<tr><th>Submodel</th><th>Verdict</th>%s</tr>\n",
                  report->options.has_templates ? "<th>Template</th>" : "");
    for (size_t i = 0; i < findings->submodel_count; i++) {
        const struct conformance *submodel = &findings->submodels[i];
        const bool fails = tallies[i].errors || (report->options.strict && tallies[i].warnings);

        buffer_add_text(out, "<tr><td>");
        html_add(out, "", submodel->id_short, "");
        html_add(out, "<small>", submodel->id, "</small>");
        /* Its findings may be among those that were only counted. */
        buffer_add_text(out, fails                        ? "</td><td><b class=\"error\">invalid</b>"
                             : findings_omitted(findings) ? "</td><td><b class=\"note\">not known</b>"
                                                          : "</td><td><b class=\"good\">valid</b>");
        buffer_add_text(out, "<small>");
        add_count(out, "", tallies[i].errors, "error");
        add_count(out, tallies[i].errors ? ", " : "", tallies[i].warnings, "warning");
        buffer_add_text(out, "</small></td>");
        if (report->options.has_templates)
            add_template(report, submodel);
        buffer_add_text(out, "</tr>\n");
        report_flush(report);
    }
    buffer_add_text(out, "</table>\n");
    free(tallies);
}

static void add_excerpt(struct buffer *out, struct excerpts *excerpts, const struct finding *finding)
{
    struct buffer line = {0};
    struct caret caret;

    if (finding->position.line && excerpt_add(excerpts, finding, EXCERPT_COLUMNS, &line, &caret)) {
        const char *mark = buffer_text(&line) + caret.offset;
        const size_t length = *mark == '"' ? 1 + strcspn(mark + 1, "\"") : strcspn(mark, " ,>");
        const size_t marked = length + (mark[length] == '"' || mark[length] == '>');

        buffer_add_text(out, "<pre>");
        escape_html(out, line.data, caret.offset);
        buffer_add_text(out, "<mark>");
        escape_html(out, mark, marked);
        html_add(out, "</mark>", mark + marked, "</pre>");
    }
    buffer_free(&line);
}

static void add_finding(struct buffer *out, struct excerpts *excerpts, const struct finding *finding)
{
    buffer_add_text(out, "<li>");
    html_add(out, "<p><strong>", *finding->path ? finding->path : NULL, "</strong></p>");
    html_add(out, "<p>", finding->message, "</p><small>");
    html_add(out, "", finding->part, finding->position.line ? ", " : "");
    if (finding->position.line)
        buffer_printf(out, "line %" PRIu32, finding->position.line);
    if (finding->position.line && finding->position.column)
        buffer_printf(out, ", column %" PRIu32, finding->position.column);
    buffer_add_text(out, "</small>");
    add_excerpt(out, excerpts, finding);
    buffer_add_text(out, "</li>\n");
}

struct group {
    size_t total;
    size_t shown;
    struct buffer items;
};

static void add_rule(struct report *report, enum rule rule, const struct group *group, bool is_open)
{
    const struct rule_entry *entry = &rule_catalogue[rule];
    const char *severity = severity_name(entry->severity);
    struct buffer *out = &report->text;

    buffer_printf(out, "<details class=\"%s\"%s><summary><b>", severity, is_open ? " open" : "");
    add_count(out, "", group->total, severity);
    html_add(out, "</b> <h3>", entry->summary, "</h3>");
    html_add(out, " <small>rule ", entry->name, "</small></summary>\n");
    html_add(out, "<p class=\"soft\">", entry->explanation, "</p>\n<ol>\n");
    buffer_add(out, group->items.data, group->items.length);
    buffer_add_text(out, "</ol>\n");
    if (group->shown < group->total)
        buffer_printf(out, "<p>%zu more; --all shows them.</p>\n", group->total - group->shown);
    buffer_add_text(out, "</details>\n");
    report_flush(report);
}

/* They are laid out in the order of the file, so that it is read only once for their lines. */
static void add_findings(struct report *report, const char *file, const struct findings *findings)
{
    struct excerpts excerpts = {
        .file = file, .recording = &report->recording, .limits = report->options.limits};
    struct group *groups = xcalloc(RULE_COUNT, sizeof *groups);
    enum rule order[RULE_COUNT];
    size_t rule_count = 0;

    for (size_t i = 0; i < findings->count; i++) {
        struct group *group = &groups[findings->items[i].rule];

        if (group->total++ < SHOWN_OF_A_RULE || report->options.all) {
            add_finding(&group->items, &excerpts, &findings->items[i]);
            group->shown++;
        }
    }
    excerpts_free(&excerpts);
    rules_sort_by_name(order);
    for (enum severity severity = SEVERITY_ERROR; severity <= SEVERITY_UNCHECKED; severity++) {
        for (size_t i = 0; i < RULE_COUNT; i++) {
            struct group *group = &groups[order[i]];

            if (group->total && rule_catalogue[order[i]].severity == severity) {
                add_rule(report, order[i], group, ++rule_count <= MOST_OPEN_RULES);
                buffer_free(&group->items);
            }
        }
    }
    free(groups);
}

static void write_file(struct report *report, const char *file, const struct findings *findings,
                       enum verdict verdict)
{
    struct buffer *out = &report->text;
    const char *name = text_equals(file, "-") ? "Standard input" : file;
    const size_t number = report_file_count(report) + 1;

    if (verdict != VERDICT_VALID) {
        buffer_printf(&report->failures, "<a href=\"#file%zu\">", number);
        html_add(&report->failures, "", name, "</a><br>\n");
    }
    buffer_printf(out, "<section id=\"file%zu\">\n<div class=\"verdict %s\">", number,
                  verdict == VERDICT_VALID ? "good" : "error");
    html_add(out, "<h2>", name, "</h2><p>");
    if (verdict == VERDICT_UNUSABLE)
        buffer_add_text(out, "cannot be read");
    else
        text_add_verdict(out, findings, verdict);
    buffer_add_text(out, "</p></div>\n");
    if (findings->submodel_count)
        add_submodels(report, findings);
    if (findings->count)
        add_findings(report, file, findings);
    if (findings_omitted(findings))
        buffer_printf(out, "<p>%zu more findings are over the limit for one file, and only counted.</p>\n",
                      findings_omitted(findings));
    buffer_add_text(out, "</section>\n");
}

static void write_tail(struct report *report)
{
    struct buffer *out = &report->text;

    if (report_file_count(report) > 1) {
        buffer_printf(out, "<div class=\"total verdict %s\"><p>", report->failures.length ? "error" : "good");
        text_add_total(out, report);
        buffer_printf(out, "</p>\n%s</div>\n", buffer_text(&report->failures));
    }
    buffer_free(&report->failures);
    html_add(out, "<footer>Checked with ", report->options.tool,
             report->options.strict ? " --strict: warnings fail too.</footer>\n"
                                    : ". Only errors fail.</footer>\n");
    html_end(out);
}

const struct report_writer html_writer = {write_head, write_file, write_tail};
