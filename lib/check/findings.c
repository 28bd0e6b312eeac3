#include "check/findings.h"

#include "base/escape.h"
#include "base/memory.h"
#include "doc/path.h"

#include <inttypes.h>
#include <stdlib.h>

_Static_assert(1 << (VERSION_COUNT - 1) == VERSION_LATEST, "one tally for each version");

static const char *keep_scratch(struct findings *findings)
{
    struct buffer *scratch = &findings->scratch;
    const char *kept = scratch->length ? arena_copy(&findings->arena, scratch->data, scratch->length) : "";

    findings->bytes += scratch->length;
    buffer_clear(scratch);
    return kept;
}

void findings_enter_part(struct findings *findings, const char *part)
{
    findings->part = part ? arena_keep(&findings->arena, part) : NULL;
    findings->part_number++;
}

static bool is_full(const struct findings *findings)
{
    return findings->count >= FINDING_LIMIT || findings->bytes >= FINDING_BYTE_LIMIT;
}

struct finding findings_remember(struct findings *findings, const struct node *node)
{
    struct finding place = {.part = findings->part,
                            .part_number = findings->part ? findings->part_number : 0};

    if (node)
        place.position = node->position;
    if (is_full(findings))
        node = NULL;
    path_add_id_shorts(&findings->scratch, node);
    place.path = keep_scratch(findings);
    path_add_pointer(&findings->scratch, node);
    place.pointer = keep_scratch(findings);
    return place;
}

struct finding findings_place(struct findings *findings, const char *part, struct position position,
                              const char *path)
{
    struct finding place = {.position = position, .path = "", .pointer = ""};

    if (is_full(findings))
        return place;
    buffer_add_text(&findings->scratch, path);
    place.path = keep_scratch(findings);
    if (part) {
        buffer_add_text(&findings->scratch, part);
        place.part = keep_scratch(findings);
    }
    return place;
}

static void count_in(struct tally *tally, enum rule rule)
{
    tally->errors += rule_catalogue[rule].severity == SEVERITY_ERROR;
    tally->warnings += rule_catalogue[rule].severity == SEVERITY_WARNING;
}

/* Returns the versions under which the finding is to be kept. */
static version_set count_finding(struct findings *findings, enum rule rule, version_set versions)
{
    if (findings_ignore(findings, rule))
        return 0;
    if (findings->candidates) {
        versions &= findings->candidates & rule_catalogue[rule].versions;
        for (unsigned i = 0; i < VERSION_COUNT; i++)
            if (versions & 1U << i)
                count_in(&findings->open[i], rule);
    } else {
        count_in(&findings->tally, rule);
    }
    return is_full(findings) ? 0 : versions;
}

static void PRINTF_LIKE(5, 0) keep(struct findings *findings, enum rule rule, version_set versions,
                                   struct finding finding, const char *format, va_list arguments)
{
    buffer_vprintf(&findings->scratch, format, arguments);
    finding.message = keep_scratch(findings);
    finding.rule = rule;
    finding.versions = versions;
    finding.sequence = findings->count ? findings->items[findings->count - 1].sequence + 1 : 0;
    findings->items = grow_array(findings->items, &findings->capacity, findings->count + 1, sizeof finding);
    findings->items[findings->count++] = finding;
}

void findings_add_under(struct findings *findings, enum rule rule, version_set versions,
                        struct position position, const struct node *node, const char *format,
                        va_list arguments)
{
    versions = count_finding(findings, rule, versions);
    if (!versions)
        return;

    struct finding place = findings_remember(findings, node);

    place.position = position;
    keep(findings, rule, versions, place, format, arguments);
}

void findings_add(struct findings *findings, enum rule rule, const struct node *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings_add_under(findings, rule, ALL_VERSIONS, node ? node->position : (struct position){0}, node,
                       format, arguments);
    va_end(arguments);
}

void findings_add_here(struct findings *findings, enum rule rule, struct position position,
                       const struct node *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    findings_add_under(findings, rule, ALL_VERSIONS, position, node, format, arguments);
    va_end(arguments);
}

void findings_add_at(struct findings *findings, enum rule rule, const struct finding *place,
                     const char *format, ...)
{
    const version_set versions = count_finding(findings, rule, ALL_VERSIONS);
    va_list arguments;

    if (!versions)
        return;
    va_start(arguments, format);
    keep(findings, rule, versions, *place, format, arguments);
    va_end(arguments);
}

static const char *keep_text(struct findings *findings, const char *text)
{
    if (!text)
        return NULL;
    buffer_add_text(&findings->scratch, text);
    return keep_scratch(findings);
}

void findings_add_conformance(struct findings *findings, struct conformance conformance)
{
    if (findings->submodel_count >= FINDING_LIMIT || findings->bytes >= FINDING_BYTE_LIMIT)
        return;
    conformance.id = keep_text(findings, conformance.id);
    conformance.id_short = keep_text(findings, conformance.id_short);
    findings->submodels = grow_array(findings->submodels, &findings->submodel_capacity,
                                     findings->submodel_count + 1, sizeof conformance);
    findings->submodels[findings->submodel_count++] = conformance;
}

bool conformance_holds(const struct conformance *conformance, bool strict)
{
    return !conformance->is_no_instance && !conformance->tally.errors &&
           !(strict && conformance->tally.warnings);
}

void findings_open(struct findings *findings, version_set candidates)
{
    if (findings->candidates == candidates)
        return;
    findings_settle(findings);
    findings->candidates = candidates;
    findings->settled = findings->count;
    memset(findings->open, 0, sizeof findings->open);
}

static bool is_better(struct tally one, struct tally other)
{
    return one.errors != other.errors ? one.errors < other.errors : one.warnings < other.warnings;
}

void findings_settle(struct findings *findings)
{
    if (!findings->candidates)
        return;

    unsigned best = (unsigned)__builtin_ctz(findings->candidates);
    version_set valid = 0;
    size_t count = findings->settled;

    for (unsigned i = best; i < VERSION_COUNT; i++) {
        if (!(findings->candidates & 1U << i))
            continue;
        if (!findings->open[i].errors)
            valid |= 1U << i;
        if (is_better(findings->open[i], findings->open[best]))
            best = i;
    }
    for (size_t i = findings->settled; i < findings->count; i++)
        if (findings->items[i].versions & 1U << best)
            findings->items[count++] = findings->items[i];
    findings->count = count;
    findings->tally.errors += findings->open[best].errors;
    findings->tally.warnings += findings->open[best].warnings;
    findings->valid_under = findings->version ? findings->valid_under & valid : valid;
    if (!findings->version)
        findings->version = (enum version)(1U << best);
    findings->candidates = 0;
}

static int compare_findings(const void *one_finding, const void *other_finding)
{
    const struct finding *one = one_finding;
    const struct finding *other = other_finding;
    const uint32_t keys[][2] = {
        {one->part_number, other->part_number},
        {one->position.line, other->position.line},
        {one->position.column, other->position.column},
        {one->sequence, other->sequence},
    };

    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

void findings_sort(struct findings *findings)
{
    if (findings->count > 1)
        qsort(findings->items, findings->count, sizeof *findings->items, compare_findings);
}

bool findings_pass(const struct findings *findings, bool strict)
{
    return !findings->tally.errors && !(strict && findings->tally.warnings);
}

static void add_safely(struct buffer *out, const char *text, const char *after)
{
    escape_for_terminal(out, text, strlen(text));
    buffer_add_text(out, after);
}

void finding_add_place(struct buffer *out, const char *file, const struct finding *finding)
{
    add_safely(out, file, finding->part ? "!" : "");
    if (finding->part)
        add_safely(out, finding->part, "");
    if (finding->position.line)
        buffer_printf(out, ":%" PRIu32 ":%" PRIu32, finding->position.line, finding->position.column);
}

void finding_add_message(struct buffer *out, const struct finding *finding)
{
    if (*finding->path)
        add_safely(out, finding->path, ": ");
    add_safely(out, finding->message, "");
}

static size_t count_kept(const struct findings *findings)
{
    struct tally kept = {0};

    for (size_t i = 0; i < findings->count; i++)
        count_in(&kept, findings->items[i].rule);
    return kept.errors + kept.warnings;
}

size_t findings_omitted(const struct findings *findings)
{
    return findings->tally.errors + findings->tally.warnings - findings->forgotten - count_kept(findings);
}

size_t findings_size(const struct findings *findings)
{
    return findings->bytes + findings->capacity * sizeof *findings->items +
           findings->submodel_capacity * sizeof *findings->submodels;
}

void findings_forget(struct findings *findings)
{
    findings->forgotten += count_kept(findings);
    findings->count = findings->settled = findings->bytes = findings->submodel_count = 0;
    findings->part = NULL;
    arena_reset(&findings->arena);
}

void findings_free(struct findings *findings)
{
    free(findings->items);
    free(findings->submodels);
    arena_free(&findings->arena);
    buffer_free(&findings->scratch);
    *findings = (struct findings){0};
}
