#include "check/report/catalogue.h"

#include "check/report/format.h"

enum { LINE_WIDTH = 78 };

static void write_json(FILE *out, const struct rule_entry *rule)
{
    struct buffer line = {0};

    add_json_text(&line, "{\"rule\":", rule->name);
    add_json_text(&line, ",\"severity\":", severity_name(rule->severity));
    add_json_versions(&line, ",\"versions\":", rule->versions & RELEASED_VERSIONS);
    add_json_text(&line, ",\"summary\":", rule->summary);
    add_json_text(&line, ",\"explanation\":", rule->explanation);
    fprintf(out, "%s}\n", line.data);
    buffer_free(&line);
}

/* "all", "3.0" or "3.0-3.2"; a list where there is a gap. */
static void add_version_range(struct buffer *out, version_set versions)
{
    const version_set newest = 1U << (31 - __builtin_clz(versions));
    const version_set range = (2 * newest - oldest_version(versions)) & RELEASED_VERSIONS;

    if (versions == RELEASED_VERSIONS)
        buffer_add_text(out, "all");
    else if (versions == range && versions != newest)
        buffer_printf(out, "%s-%s", version_name(oldest_version(versions)),
                      version_name((enum version)newest));
    else
        for (version_set left = versions; left; left &= left - 1)
            buffer_printf(out, "%s%s", left == versions ? "" : ",", version_name(oldest_version(left)));
}

static void write_row(FILE *out, const struct rule_entry *rule, int name_width)
{
    struct buffer range = {0};

    add_version_range(&range, rule->versions & RELEASED_VERSIONS);
    fprintf(out, "%-*s  %-9s  %-7s  %s\n", name_width, rule->name, severity_name(rule->severity), range.data,
            rule->summary);
    buffer_free(&range);
}

void catalogue_list(FILE *out, version_set versions, bool as_json)
{
    enum rule order[RULE_COUNT];
    size_t name_width = 0;

    rules_sort_by_name(order);
    for (enum rule rule = 0; rule < RULE_COUNT; rule++)
        if (strlen(rule_catalogue[rule].name) > name_width)
            name_width = strlen(rule_catalogue[rule].name);
    for (size_t i = 0; i < RULE_COUNT; i++) {
        const struct rule_entry *rule = &rule_catalogue[order[i]];

        if (!(rule->versions & versions & RELEASED_VERSIONS))
            continue;
        if (as_json)
            write_json(out, rule);
        else
            write_row(out, rule, (int)name_width);
    }
}

static void write_paragraph(FILE *out, const char *text)
{
    for (size_t column = 0; *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");

        if (column) {
            const bool fits = column + 1 + length <= LINE_WIDTH;

            fputc(fits ? ' ' : '\n', out);
            column = fits ? column + 1 : 0;
        }
        fwrite(text, 1, length, out);
        column += length;
        text += length;
    }
    fputc('\n', out);
}

void catalogue_explain(FILE *out, enum rule rule, bool as_json)
{
    const struct rule_entry *entry = &rule_catalogue[rule];
    struct buffer title = {0};

    if (as_json) {
        write_json(out, entry);
        return;
    }
    buffer_printf(&title, "%s: %s.", entry->name, entry->summary);
    write_paragraph(out, title.data);
    fprintf(out, "Severity: %s%s\nMetamodel: %s\n\n", severity_name(entry->severity),
            entry->severity == SEVERITY_UNCHECKED ? ", since no file can show it" : "",
            version_names(entry->versions & RELEASED_VERSIONS).text);
    write_paragraph(out, entry->explanation);
    buffer_free(&title);
}
