#include "jobs/fill/inspect.h"

#include "check/checker.h"

/* These are often meant: published templates say One of lists that are to be longer, and a reference may lead
   to another file. */
static bool is_tolerated(enum rule rule)
{
    return rule == RULE_TEMPLATE_LIST_LENGTH || rule == RULE_DANGLING_REFERENCE;
}

static void tell_missing_value(struct composition *composition, const struct slot *slot)
{
    const bool has_column = slot->column || !composition->row->cells;
    const char *text = arena_printf(
        composition->arena, "%s needs a value; %s%s",
        slot->column ? slot_path(composition->arena, slot) : "it",
        has_column ? "fill it in" : "add a column for it, or give it with --set",
        slot->element && slot->element->is_cardinality_guessed
            ? ". The template does not say whether it is optional; if so, add --ignore template-cardinality"
            : "");

    composition_complain(composition, slot, text)->is_general = !has_column;
}

static void tell(struct composition *composition, const struct finding *finding)
{
    const struct rule_entry *rule = &rule_catalogue[finding->rule];
    const struct slot *slot = composition_slot(composition, finding->position);
    const struct filling *filling = slot ? &composition->fillings[slot->number] : NULL;
    /* What the model of --like was already warned of is not the table's fault. */
    const bool is_inherited =
        slot ? slot->original && !filling->entry : composition->plan->options->like != NULL;

    if (rule->severity > SEVERITY_WARNING || (rule->severity == SEVERITY_WARNING && is_inherited) ||
        (filling && filling->is_faulty) || (finding->rule == RULE_NO_TEMPLATE && is_inherited))
        return;
    if (finding->rule == RULE_TEMPLATE_EMPTY && slot && !holds_elements(slot->class)) {
        tell_missing_value(composition, slot);
        return;
    }

    struct complaint *complaint =
        composition_complain(composition, slot,
                             arena_printf(composition->arena, "%s%s%s [%s]", slot ? "" : finding->path,
                                          slot || !*finding->path ? "" : ": ", finding->message, rule->name));

    complaint->is_warning = is_tolerated(finding->rule);
    complaint->is_general |= complaint->is_warning || (is_inherited && !slot);
}

version_set inspect(struct composition *composition)
{
    const struct plan *plan = composition->plan;
    const struct check_options options = {.portable = true,
                                          .check_submodel = plan->templates ? template_set_check : NULL,
                                          .templates = plan->templates};
    struct findings findings = {.ignored = plan->options->ignored};
    struct checker *checker = checker_new(&options, &findings);

    checker_check_tree(checker, composition->shell, plan->versions);
    for (const struct slot *slot = plan->root.first; slot; slot = slot->next)
        checker_check_tree(checker, composition->fillings[slot->number].node, plan->versions);
    /* Those of templates were checked when they were loaded. */
    for (size_t i = 0; i < plan->like_concept_count; i++)
        checker_check_tree(checker, plan->concepts[i], plan->versions);
    checker_finish(checker);
    findings_sort(&findings);
    for (size_t i = 0; i < findings.count; i++)
        tell(composition, &findings.items[i]);

    const version_set valid = findings.valid_under;

    findings_free(&findings);
    return valid;
}
