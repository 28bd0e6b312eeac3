/* The headers of a table for aas-fill, one a line, each with its cell after a tab. A row that draws no
   complaint is valid. */
#include "../fuzz.h"

#include "jobs/fill/inspect.h"

#include <stdlib.h>

/* None of its elements states a cardinality, and the last takes anything. */
static const char kit[] =
    "{\"modelType\":\"Submodel\",\"id\":\"urn:kit\",\"idShort\":\"Kit\",\"kind\":\"Template\","
    "\"submodelElements\":["
    "{\"modelType\":\"Property\",\"idShort\":\"Mass\",\"valueType\":\"xs:decimal\"},"
    "{\"modelType\":\"Entity\",\"idShort\":\"Part{00}\",\"statements\":["
    "{\"modelType\":\"MultiLanguageProperty\",\"idShort\":\"Name\"}]},"
    "{\"modelType\":\"SubmodelElementList\",\"idShort\":\"Limits\",\"value\":[{\"modelType\":\"Range\"}]},"
    "{\"modelType\":\"SubmodelElementCollection\",\"idShort\":\"Extras\"}]}";

static void add_columns(struct plan *plan, struct row *row, char *text)
{
    for (char *line; (line = strsep(&text, "\n"));) {
        const char *header = strsep(&line, "\t");
        struct cell *cell = arena_allocate(&plan->arena, sizeof *cell);
        struct entry entry = {.cell = cell};
        struct error error;

        *cell = (struct cell){line ? line : "1", line ? strlen(line) : 1, CELL_TEXT};
        if (header_resolve(plan, header, &entry.target, &error)) {
            REQUIRE(header_is_known(plan, header), header);
            row_add(row, &plan->arena, entry);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fill_options options = {.language = "en", .table = TABLE_DEFAULT_OPTIONS, .note = drop_note};
    char *text = copy_as_text(data, size);
    struct row row = {0};
    struct plan plan;
    struct error error;

    options.ignored[RULE_TEMPLATE_CARDINALITY] = true;
    string_list_add(&options.templates, scratch_file("kit.json", kit, strlen(kit)));
    REQUIRE(plan_load(&plan, &options, &error), error.message);
    add_columns(&plan, &row, text);
    if (plan_settle(&plan, &error)) {
        struct composition composition = {&plan, &options.table.style, &row, &plan.arena,
                                          .complaints = &plan.arena};

        compose(&composition, "urn:asset");
        REQUIRE(inspect(&composition) || row.complaints, text);
    }
    plan_free(&plan);
    string_list_free(&options.templates);
    free(text);
    return 0;
}
