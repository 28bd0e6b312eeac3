/* SARIF 2.1.0, with all that GitHub code scanning requires. Results are written as they come, and the
   artifacts that they refer to at the end. */
#include "base/escape.h"
#include "base/map.h"
#include "base/memory.h"
#include "base/text.h"
#include "check/report/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#define ROOT_ID "%SRCROOT%"

struct sarif {
    char *root; /* the working folder with a final slash, or NULL where it is gone */
    size_t results;
    struct buffer artifacts; /* the items of these two arrays */
    struct buffer notifications;
    size_t artifact_count;
    struct map files; /* the set of their locations */
    struct arena arena;
};

/* The results of one file. */
struct subject {
    struct buffer location; /* the members of its artifactLocation */
    size_t index;           /* among the artifacts */
    struct map parts;       /* from a name to the index of its artifact */
    struct map occurrences; /* from a fingerprint to how often it has come */
    struct arena arena;
};

static void add_uri_path(struct buffer *out, const char *path)
{
    for (; *path; path++) {
        if (is_letter(*path) || is_digit(*path) || strchr("/-._~", *path))
            buffer_add_char(out, *path);
        else
            buffer_printf(out, "%%%02X", (unsigned char)*path);
    }
}

/* GitHub matches paths from the root of the repository, and does not follow links. */
static void add_file_location(struct buffer *out, const char *root, const char *file)
{
    char *real = text_equals(file, "-") ? NULL : realpath(file, NULL);
    const char *path = real ? real : file;

    if (root && text_starts_with(path, root) && path[strlen(root)])
        path += strlen(root);
    while (text_starts_with(path, "./") && path[2] && path[2] != '/')
        path += 2;
    buffer_printf(out, "\"uri\":\"%s", *path == '/' ? "file://" : "");
    add_uri_path(out, path);
    buffer_printf(out, "\"%s", *path == '/' ? "" : ",\"uriBaseId\":\"" ROOT_ID "\"");
    free(real);
}

/* Braces would be placeholders, and [text](target) a link. */
static void add_message(struct buffer *out, const char *before, const char *text)
{
    const bool has_link = strstr(text, "](") != NULL;
    struct buffer escaped = {0};

    for (; *text; text++) {
        if (*text == '{' || *text == '}')
            buffer_add_char(&escaped, *text);
        else if (has_link && strchr("[]\\", *text))
            buffer_add_char(&escaped, '\\');
        buffer_add_char(&escaped, *text);
    }
    buffer_add_text(out, before);
    add_json_text(out, "{\"text\":", buffer_text(&escaped));
    buffer_add_char(out, '}');
    buffer_free(&escaped);
}

/* A finding is a point. Without an end, its region would run to the end of the line. */
static void add_region(struct buffer *out, struct position position)
{
    const uint32_t line = position.line ? position.line : 1;
    const uint32_t column = position.column ? position.column : 1;

    buffer_printf(out,
                  ",\"region\":{\"startLine\":%" PRIu32 ",\"startColumn\":%" PRIu32 ",\"endLine\":%" PRIu32
                  ",\"endColumn\":%" PRIu32 "}",
                  line, column, line, column + 1);
}

/* Returns the number that the key has, which starts at 0. */
static size_t *counter(struct subject *subject, struct map *map, const void *key, size_t length)
{
    size_t *count = map_get(map, key, length);

    if (!count) {
        count = arena_allocate(&subject->arena, sizeof *count);
        *count = 0;
        map_add(map, arena_copy(&subject->arena, key, length), length, count);
    }
    return count;
}

static void add_part_uri(struct buffer *out, const char *part)
{
    buffer_add_text(out, "\"uri\":\"");
    add_uri_path(out, part + strspn(part, "/"));
    buffer_add_char(out, '"');
}

/* A part is an artifact nested in its package. Its index is never 0, since the package comes first. */
static void add_part_location(struct buffer *out, struct sarif *sarif, struct subject *subject,
                              const struct finding *finding)
{
    size_t *index = counter(subject, &subject->parts, finding->part, strlen(finding->part));

    if (!*index) {
        *index = sarif->artifact_count++;
        buffer_add_text(&sarif->artifacts, ",\n{\"location\":{");
        add_part_uri(&sarif->artifacts, finding->part);
        buffer_printf(&sarif->artifacts, "},\"parentIndex\":%zu}", subject->index);
    }
    buffer_add_text(out, ",\"relatedLocations\":[{\"physicalLocation\":{\"artifactLocation\":{");
    add_part_uri(out, finding->part);
    buffer_printf(out, ",\"index\":%zu}", *index);
    if (finding->position.line)
        add_region(out, finding->position);
    buffer_add_text(out, "}}]");
}

/* FNV-1a, since this hash must be the same in every run. */
static uint64_t stable_hash(uint64_t hash, const char *text, bool with_digits)
{
    do
        if (with_digits || !is_digit(*text))
            hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    while (*text++);
    return hash;
}

/* GitHub follows an alert by this. Its own hash of the line would make one alert of all those in a package or
   in JSON on one line. Positions and indexes stay out, so that an edit elsewhere changes nothing. */
static void add_fingerprint(struct buffer *out, struct subject *subject, const struct finding *finding)
{
    uint64_t hash = stable_hash(UINT64_C(0xcbf29ce484222325), rule_catalogue[finding->rule].name, true);

    hash = stable_hash(hash, finding->part ? finding->part : "", true);
    hash = stable_hash(hash, finding->path, true);
    hash = stable_hash(hash, finding->pointer, false);
    buffer_printf(out, ",\"partialFingerprints\":{\"primaryLocationLineHash\":\"%016" PRIx64 ":%zu\"}", hash,
                  ++*counter(subject, &subject->occurrences, &hash, sizeof hash));
}

static void add_result(struct buffer *out, struct sarif *sarif, struct subject *subject,
                       const struct finding *finding)
{
    const struct rule_entry *rule = &rule_catalogue[finding->rule];
    struct buffer text = {0};

    /* GitHub cannot look into a package, so the message says where in it. */
    if (finding->part) {
        finding_add_place(&text, "", finding);
        buffer_drop_front(&text, strlen("!"));
        buffer_add_text(&text, ": ");
    }
    finding_add_message(&text, finding);
    add_json_text(out, sarif->results++ ? ",\n{\"ruleId\":" : "\n{\"ruleId\":", rule->name);
    add_json_text(out, ",\"level\":", severity_name(rule->severity));
    add_message(out, ",\"message\":", buffer_text(&text));
    buffer_printf(out, ",\"locations\":[{\"physicalLocation\":{\"artifactLocation\":{%s,\"index\":%zu}",
                  subject->location.data, subject->index);
    add_region(out, finding->part ? (struct position){0} : finding->position);
    buffer_add_char(out, '}');
    if (*finding->path) {
        add_json_text(out, ",\"logicalLocations\":[{\"fullyQualifiedName\":", finding->path);
        buffer_add_text(out, "}]");
    }
    buffer_add_text(out, "}]");
    if (finding->part)
        add_part_location(out, sarif, subject, finding);
    add_fingerprint(out, subject, finding);
    add_json_text(out, ",\"properties\":{\"pointer\":", finding->pointer);
    buffer_add_text(out, "}}");
    buffer_free(&text);
}

static void note_omitted(struct sarif *sarif, const char *file, const struct findings *findings)
{
    struct buffer *out = &sarif->notifications;
    struct buffer text = {0};

    text_add_omitted(&text, file, findings);
    if (text.length) {
        buffer_set_length(&text, text.length - strlen("\n"));
        add_message(out, out->length ? ",{\"message\":" : "{\"message\":", text.data);
        buffer_add_char(out, '}');
    }
    buffer_free(&text);
}

/* False for a file that has come before: artifacts must differ, and its results would be the same. */
static bool enter_file(struct sarif *sarif, struct subject *subject)
{
    char *location = arena_copy(&sarif->arena, subject->location.data, subject->location.length);

    if (map_add(&sarif->files, location, subject->location.length, location))
        return false;
    subject->index = sarif->artifact_count++;
    buffer_printf(&sarif->artifacts, "%s\n{\"location\":{%s},\"roles\":[\"analysisTarget\"]}",
                  subject->index ? "," : "", location);
    return true;
}

static void write_file(struct report *report, const char *file, const struct findings *findings,
                       enum verdict verdict)
{
    struct sarif *sarif = report->sarif;
    struct subject subject = {0};

    (void)verdict;
    add_file_location(&subject.location, sarif->root, file);
    if (enter_file(sarif, &subject))
        for (size_t i = 0; i < findings->count; i++) {
            add_result(&report->text, sarif, &subject, &findings->items[i]);
            report_flush(report);
        }
    note_omitted(sarif, file, findings);
    buffer_free(&subject.location);
    map_free(&subject.parts);
    map_free(&subject.occurrences);
    arena_free(&subject.arena);
}

static void add_rule(struct buffer *out, const struct rule_entry *rule)
{
    add_json_text(out, "\n{\"id\":", rule->name);
    add_message(out, ",\"shortDescription\":", rule->summary);
    add_message(out, ",\"fullDescription\":", rule->explanation);
    add_message(out, ",\"help\":", rule->explanation);
    add_json_text(out, ",\"defaultConfiguration\":{\"level\":", severity_name(rule->severity));
    buffer_add_text(out, "}}");
}

static void write_head(struct report *report)
{
    struct buffer *out = &report->text;
    char *folder = getcwd(NULL, 0);
    const char *separator = "";

    report->sarif = xcalloc(1, sizeof *report->sarif);
    report->sarif->root = folder ? xasprintf("%s%s", folder, folder[1] ? "/" : "") : NULL;
    free(folder);
    add_json_text(out,
                  "{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\","
                  "\"runs\":[{\"tool\":{\"driver\":{\"name\":",
                  report->options.tool);
    buffer_add_text(out, ",\"semanticVersion\":\"" AAS_TOOLS_VERSION "\",\"rules\":[");
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        if (rule_catalogue[rule].severity == SEVERITY_UNCHECKED)
            continue;
        buffer_add_text(out, separator);
        add_rule(out, &rule_catalogue[rule]);
        separator = ",";
    }
    buffer_add_text(out, "]}},\n\"columnKind\":\"unicodeCodePoints\",");
    if (report->sarif->root) {
        buffer_printf(out, "\"originalUriBaseIds\":{\"%s\":{\"uri\":\"file://", ROOT_ID);
        add_uri_path(out, report->sarif->root);
        buffer_add_text(out, "\"}},");
    }
    buffer_add_text(out, "\n\"results\":[");
}

static void write_tail(struct report *report)
{
    struct sarif *sarif = report->sarif;

    buffer_printf(&report->text,
                  "],\n\"artifacts\":[%s],\n"
                  "\"invocations\":[{\"executionSuccessful\":%s,\"toolExecutionNotifications\":[%s]}]}]}\n",
                  buffer_text(&sarif->artifacts), report->files[VERDICT_UNUSABLE] ? "false" : "true",
                  buffer_text(&sarif->notifications));
    buffer_free(&sarif->artifacts);
    buffer_free(&sarif->notifications);
    map_free(&sarif->files);
    arena_free(&sarif->arena);
    free(sarif->root);
    free(sarif);
}

const struct report_writer sarif_writer = {write_head, write_file, write_tail};
