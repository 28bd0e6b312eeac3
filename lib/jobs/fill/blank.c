/* --blank and --example: a column for each value of the first instance of each element. */
#include "base/memory.h"
#include "check/template/conform.h"
#include "doc/table/csv_writer.h"
#include "jobs/fill/header.h"
#include "jobs/fill/made_up.h"

#include <stdlib.h>

struct column {
    const char *header;
    const char *value;
    bool is_mandatory;
};

struct sheet {
    struct plan *plan;
    struct arena *arena;
    const char *submodel; /* its name */
    struct buffer path;
    struct column *columns;
    size_t count;
    size_t capacity;
    size_t visits;
};

struct lineage {
    const struct lineage *up;
    const struct scope *content;
    bool is_mandatory;
    bool is_checked;
    size_t depth;
};

static bool add_column(struct sheet *sheet, const char *steps, const char *value, bool is_mandatory)
{
    sheet->columns = grow_array(sheet->columns, &sheet->capacity, sheet->count + 1, sizeof *sheet->columns);
    sheet->columns[sheet->count++] =
        (struct column){arena_printf(sheet->arena, "%s%s", buffer_text(&sheet->path), steps),
                        value ? value : "", is_mandatory};
    return value != NULL;
}

static bool add_translations(struct sheet *sheet, const struct template_element *element, bool is_mandatory)
{
    const char *value = made_up_value(sheet->arena, element);

    for (const struct word *code = element->languages; code; code = code->next)
        add_column(sheet, language_steps(sheet->arena, two_letter_code(code->text)), value, is_mandatory);
    if (!element->languages)
        add_column(sheet, language_steps(sheet->arena, sheet->plan->options->language), value, is_mandatory);
    return value != NULL;
}

/* False where no value is found. */
static bool add_own_columns(struct sheet *sheet, const struct template_element *element, bool is_mandatory)
{
    const char *value = made_up_value(sheet->arena, element);

    switch (element->class) {
    case CLASS_MULTI_LANGUAGE_PROPERTY:
        return add_translations(sheet, element, is_mandatory);
    case CLASS_RANGE:
        add_column(sheet, "#min", value, is_mandatory);
        return add_column(sheet, "#max", value, is_mandatory);
    case CLASS_BLOB:
        return add_column(sheet, "", "bWFkZSB1cA==", is_mandatory);
    case CLASS_REFERENCE_ELEMENT:
        return add_column(sheet, "", "urn:example:made-up", is_mandatory);
    case CLASS_RELATIONSHIP_ELEMENT:
    case CLASS_ANNOTATED_RELATIONSHIP_ELEMENT:
        add_column(sheet, "#first", "urn:example:made-up:1", is_mandatory);
        return add_column(sheet, "#second", "urn:example:made-up:2", is_mandatory);
    case CLASS_ENTITY:
        return add_column(sheet, "#globalAssetId", "urn:example:made-up:asset", false);
    case CLASS_BASIC_EVENT:
    case CLASS_BASIC_EVENT_ELEMENT:
        return add_column(sheet, "#observed", sheet->submodel, is_mandatory);
    default:
        return holds_elements(element->class) || element->class == CLASS_CAPABILITY ||
               (element->needs_no_value ? add_column(sheet, "", "", false)
                                        : add_column(sheet, "", value, is_mandatory));
    }
}

static bool recurs(const struct lineage *above, const struct template_element *element)
{
    return above && element->content && (above->content == element->content || recurs(above->up, element));
}

static bool add_content(struct sheet *sheet, const struct template_element *owner,
                        const struct lineage *here);

/* Of alternatives the first is filled. An optional element stays empty where one of its values is not found.
 */
static bool add_instance(struct sheet *sheet, const struct template_element *element, uint32_t index,
                         bool is_in_list, const struct lineage *above)
{
    const bool is_chosen = !element->alternative || element->alternative == element;
    const bool is_needed = above->is_checked && is_chosen && index < element->least;
    const struct lineage here = {above, element->content, above->is_mandatory && is_needed, above->is_checked,
                                 above->depth + 1};
    const char *name = element->arbitrary
                           ? made_up_name(sheet->arena, element,
                                          arena_printf(sheet->arena, "Own%u_%u",
                                                       (unsigned)element->number + 1, (unsigned)index + 1))
                           : instance_name(sheet->arena, element, index);
    const size_t length = path_enter(&sheet->path, is_in_list ? NULL : name, index);
    const size_t first = sheet->count;
    const bool has_values = add_own_columns(sheet, element, here.is_mandatory);
    const bool is_whole = add_content(sheet, element, &here) && has_values;

    /* A drop-in whose source was not given must not stay empty, and takes anything. */
    if (element->drop_in == DROP_IN_UNFOLLOWED && sheet->count == first && element->least)
        add_column(sheet, element->class == CLASS_SUBMODEL_ELEMENT_LIST ? "[0]" : ".Own", "made-up",
                   here.is_mandatory);
    if (!class_has_kinds(element->class) &&
        (element->arbitrary ? element->class != CLASS_PROPERTY
                            : sheet->count == first && element->alternative && is_needed))
        add_column(sheet, "#modelType", class_name(element->class), here.is_mandatory);
    for (size_t i = first; (!is_whole || !is_chosen) && !is_needed && i < sheet->count; i++)
        sheet->columns[i].value = "";
    buffer_set_length(&sheet->path, length);
    return is_whole || !is_needed;
}

static bool add_content(struct sheet *sheet, const struct template_element *owner, const struct lineage *here)
{
    const bool is_list = owner->class == CLASS_SUBMODEL_ELEMENT_LIST;
    bool is_whole = true;

    for (const struct template_element *element = owner->content ? owner->content->first : NULL; element;
         element = is_list ? NULL : element->next) {
        /* A placeholder has no name to offer, unless the template demands one. */
        const uint32_t least = here->is_checked ? element->least : 0;
        const uint32_t count = least || (element->arbitrary && !is_list) || !element->most ? least : 1;

        for (uint32_t i = 0; i < count && !recurs(here, element) && here->depth < DEEPEST_SLOT &&
                             sheet->visits++ < SLOT_LIMIT;
             i++)
            is_whole &= add_instance(sheet, element, i, is_list, here);
    }
    return is_whole;
}

static void add_line(struct buffer *csv, const struct sheet *sheet, bool of_values)
{
    bool is_first = true;

    for (int is_optional = 0; is_optional < 2; is_optional++)
        for (size_t i = 0; i < sheet->count; i++) {
            const char *text = of_values ? sheet->columns[i].value : sheet->columns[i].header;

            if (sheet->columns[i].is_mandatory == is_optional)
                continue;
            buffer_add_text(csv, is_first ? "" : ",");
            csv_add_cell(csv, text, strlen(text));
            is_first = false;
        }
    buffer_add_text(csv, CSV_ROW_END);
}

static bool add_sheet(struct sheet *sheet, bool with_example, struct buffer *csv, struct error *error)
{
    bool is_whole = true;

    for (const struct slot *slot = sheet->plan->root.first; slot; slot = slot->next) {
        sheet->submodel = slot->name;
        buffer_clear(&sheet->path);
        buffer_add_text(&sheet->path, slot->name);
        is_whole &= add_content(sheet, slot->element,
                                &(struct lineage){NULL, slot->element->content, true, slot->is_checked, 1});
    }
    if (!sheet->count && instance_admits_any(sheet->plan->root.last->element))
        add_column(sheet, ".Own", "made-up", false);
    if (!sheet->count || sheet->count > TABLE_COLUMN_LIMIT || sheet->visits > SLOT_LIMIT)
        return error_set(error, STATUS_INVALID, "a table has 1 to %d columns, and this one would need %s",
                         TABLE_COLUMN_LIMIT, sheet->count ? "more" : "none");
    add_line(csv, sheet, false);
    if (with_example)
        add_line(csv, sheet, true);
    if (with_example && !is_whole)
        sheet->plan->options->note(
            "some mandatory cells are empty, since no value was found that the template allows");
    return true;
}

bool fill_blank(const struct fill_options *options, bool with_example, struct buffer *csv,
                struct error *error)
{
    struct plan plan;
    struct sheet sheet = {.plan = &plan, .arena = &plan.arena};
    const bool done = plan_load(&plan, options, error) && add_sheet(&sheet, with_example, csv, error);

    free(sheet.columns);
    buffer_free(&sheet.path);
    plan_free(&plan);
    return done;
}
