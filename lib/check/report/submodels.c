#include "check/report/submodels.h"

#include "base/memory.h"
#include "base/text.h"
#include "check/template/set.h"

void submodels_check(const struct template_set *templates, const struct node *submodel,
                     struct findings *findings)
{
    const size_t count = findings->submodel_count;

    if (templates)
        template_set_check(templates, submodel, findings);
    else
        findings_add_conformance(findings,
                                 (struct conformance){.id = node_text(node_id(submodel)),
                                                      .id_short = node_field_text(submodel, FIELD_ID_SHORT)});
    if (findings->submodel_count > count)
        findings->submodels[count].place = findings_remember(findings, submodel);
}

static bool starts_by(const struct finding *place, const struct finding *finding)
{
    if (place->part_number != finding->part_number)
        return place->part_number < finding->part_number;
    if (place->position.line != finding->position.line)
        return place->position.line < finding->position.line;
    return place->position.column <= finding->position.column;
}

static bool continues(const char *text, const char *start, const char *separators)
{
    return start && text_starts_with(text, start) && strchr(separators, text[strlen(start)]);
}

/* A submodel that is the root of its document has an empty pointer, and so its name decides. */
static bool lies_within(const struct finding *finding, const struct finding *place)
{
    return place->pointer && finding->part_number == place->part_number &&
           (*place->pointer ? continues(finding->pointer, place->pointer, "/")
                            : continues(finding->path, place->path, ".["));
}

struct tally *submodels_tally(const struct findings *findings)
{
    struct tally *tallies = xcalloc(findings->submodel_count + 1, sizeof *tallies);
    size_t started = 0;

    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        const enum severity severity = rule_catalogue[finding->rule].severity;

        while (started < findings->submodel_count && starts_by(&findings->submodels[started].place, finding))
            started++;
        if (started && lies_within(finding, &findings->submodels[started - 1].place)) {
            tallies[started - 1].errors += severity == SEVERITY_ERROR;
            tallies[started - 1].warnings += severity == SEVERITY_WARNING;
        }
    }
    return tallies;
}
