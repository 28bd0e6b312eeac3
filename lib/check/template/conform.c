/* Which elements an instance has, and how many of each. */
#include "check/template/conform.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "check/template/naming.h"
#include "doc/elements.h"

#include <inttypes.h>
#include <stdlib.h>

/* The elements below one owner in the instance, counted by the number of their element in the template. */
struct census {
    struct comparison *comparison;
    const struct scope *scope;
    const struct node *owner;
    uint32_t *counts;
    bool uses_placeholder;
    struct group {
        const struct node *chosen; /* the first member that the instance has */
        const struct template_element *chosen_element;
        bool is_required;
    } * groups; /* of alternatives, by the number of their first member */
};

static void compare_element(struct comparison *comparison, const struct template_element *element,
                            const struct node *node);

/* A cardinality that the template does not state cannot make an error. */
static enum rule rule_for_count(const struct comparison *comparison, const struct template_element *element,
                                enum rule rule)
{
    const bool is_ignored = comparison->findings && findings_ignore(comparison->findings, rule);

    return element->is_cardinality_guessed && !is_ignored ? RULE_TEMPLATE_CARDINALITY : rule;
}

static const char *caveat(const struct template_element *element)
{
    return element->is_cardinality_guessed ? ", unless the template's document makes it optional" : "";
}

static const struct node *semantic_id_node(const struct node *node)
{
    return node_field(node_first(node_list(semantic_reference_of(node), FIELD_KEYS)), FIELD_VALUE);
}

static void report_other_id(struct comparison *comparison, enum rule rule,
                            const struct template_element *element, const struct node *node)
{
    const struct node *id = semantic_id_node(node);

    if (!node_text(id))
        deviation(comparison, rule, node, "there is no semanticId; add the template's, %s",
                  quote(element->shown_id).text);
    else
        deviation(comparison, rule, id, "the semanticId %s is not the template's, %s", quote(id->text).text,
                  quote(element->shown_id).text);
}

/* The element's id, main or supplemental, of which the reference is a version; or NULL. */
static const char *id_of_same_concept(struct matcher *matcher, const struct template_element *element,
                                      const struct node *reference)
{
    const char *wanted =
        semantic_id_without_version(&matcher->other, semantic_id_of(&matcher->id, reference));

    if (*wanted && text_equals(wanted, semantic_id_without_version(&matcher->id, element->id)))
        return element->shown_id;
    for (const struct word *id = element->supplemental_ids; id; id = id->next)
        if (text_equals(wanted, semantic_id_without_version(&matcher->id, id->text)))
            return id->text;
    return NULL;
}

static bool report_version_of(struct comparison *comparison, const struct template_element *element,
                              const struct node *reference)
{
    const char *own = id_of_same_concept(&comparison->matcher, element, reference);
    const struct node *id = node_field(node_first(node_list(reference, FIELD_KEYS)), FIELD_VALUE);

    if (own && node_text(id))
        deviation(comparison, RULE_TEMPLATE_VERSION, id,
                  "the semanticId %s is another version of the template's, %s", quote(id->text).text,
                  quote(own).text);
    return own != NULL;
}

static void report_other_version(struct comparison *comparison, const struct template_element *element,
                                 const struct node *node)
{
    bool is_reported = report_version_of(comparison, element, semantic_reference_of(node));

    node_foreach (reference, node_list(node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        is_reported = is_reported || report_version_of(comparison, element, reference);
}

static void report_unknown(const struct census *census, const struct node *node)
{
    const char *id = node_text(semantic_id_node(node));

    deviation(census->comparison, RULE_TEMPLATE_UNKNOWN, node, "%s has no such element here (%s%s)",
              census->comparison->template->file, id ? "semanticId " : "it has no semanticId",
              id ? quote(id).text : "");
}

/* Where the idShort is that of another element, the semantic id was copied. */
static void report_surplus(const struct census *census, const struct template_element *element,
                           const struct node *node)
{
    const enum rule rule = rule_for_count(census->comparison, element, RULE_TEMPLATE_TOO_MANY);
    const struct template_element *meant =
        match_by_name(&census->comparison->matcher, census->scope, census->owner, node);

    if (meant && *meant->id && *element->id && !text_equals(meant->id, element->id))
        deviation(census->comparison, rule, node,
                  "the semanticId is that of %s, which is here already; that of %s is %s",
                  quote(element->name).text, quote(meant->name).text, quote(meant->shown_id).text);
    else if (element->is_cardinality_guessed)
        deviation(census->comparison, rule, node,
                  "the template has %s once, and does not say whether it may repeat; see its document",
                  quote(element->name).text);
    else
        deviation(census->comparison, rule, node,
                  "the template allows %s only %" PRIu32 " time%s here; remove the others",
                  quote(element->name).text, element->most, element->most == 1 ? "" : "s");
}

static void count_instance(struct census *census, const struct template_element *element,
                           const struct node *node)
{
    struct group *group = element->alternative ? &census->groups[element->alternative->number] : NULL;
    const uint32_t earlier = census->counts[element->number]++;

    census->uses_placeholder |= element->arbitrary;
    if (earlier == element->most)
        report_surplus(census, element, node);
    if (group && !group->chosen)
        *group = (struct group){node, element, false};
    else if (group && !earlier && !census->comparison->is_template)
        deviation(census->comparison, RULE_TEMPLATE_EITHER_OR, node,
                  "the template allows either %s or %s; remove one", quote(group->chosen_element->name).text,
                  quote(element->name).text);
}

/* Of an element that has only the idShort of the template's. Returns false where that settles it. */
static bool place_namesake(struct census *census, const struct template_element **element,
                           const struct node *node)
{
    const struct template_element *namesake = *element;
    const uint32_t count = census->counts[namesake->number];

    if (count < namesake->least && !namesake->alternative) {
        report_other_id(census->comparison,
                        namesake->is_cardinality_guessed ? RULE_TEMPLATE_UNKNOWN : RULE_TEMPLATE_SEMANTIC_ID,
                        namesake, node);
        return true;
    }
    *element =
        match_arbitrary(&census->comparison->matcher, census->scope, census->counts, census->owner, node);
    if (*element || count >= namesake->most)
        return true;
    report_other_id(census->comparison, RULE_TEMPLATE_UNKNOWN, namesake, node);
    return false;
}

static void enter_instance(struct census *census, struct match match, const struct node *node)
{
    const struct template_element *element = match.element;

    if (match.evidence == MATCH_NAME_ONLY && !place_namesake(census, &element, node))
        return;
    if (match.evidence == MATCH_OTHER_VERSION)
        report_other_version(census->comparison, element, node);
    if (!element) {
        report_unknown(census, node);
        return;
    }

    const struct node *place = element_place(census->owner, node);

    if (node_is_a(census->owner, CLASS_OPERATION) && place->field != element->place)
        deviation(census->comparison, RULE_TEMPLATE_TYPE, node,
                  "the template has this among the %s, not the %s", field_name(element->place),
                  node_name(place));
    count_instance(census, element, node);
    compare_element(census->comparison, element, node);
}

static void report_missing(const struct census *census, const struct template_element *element)
{
    const uint32_t count = census->counts[element->number];
    const char *file = census->comparison->template->file;

    if (count)
        deviation(census->comparison, RULE_TEMPLATE_MISSING, census->owner,
                  "%s needs %s at least %" PRIu32 " times, not %" PRIu32, file, quote(element->name).text,
                  element->least, count);
    else if (element->arbitrary)
        deviation(census->comparison, RULE_TEMPLATE_MISSING, census->owner,
                  "%s needs an element of your own here; add one", file);
    else
        deviation(census->comparison, rule_for_count(census->comparison, element, RULE_TEMPLATE_MISSING),
                  census->owner, "%s %s the %s %s; add it%s%s%s", file,
                  element->is_cardinality_guessed ? "has" : "needs", class_name(element->class),
                  quote(element->name).text, *element->id ? ", with the semanticId " : "",
                  *element->id ? quote(element->shown_id).text : "", caveat(element));
}

static void report_missing_alternatives(const struct census *census, const struct template_element *needed)
{
    enum { MOST_NAMED = 8 };
    const struct template_element *first = needed->alternative;
    struct buffer names = {0};
    unsigned count = 0;

    for (const struct template_element *element = first; element && count <= MOST_NAMED;
         element = element->next)
        if (element->alternative == first)
            buffer_printf(&names, "%s%s", names.length ? ", " : "",
                          count++ < MOST_NAMED ? quote(element->name).text : "...");
    deviation(census->comparison, rule_for_count(census->comparison, needed, RULE_TEMPLATE_EITHER_OR),
              census->owner, "%s needs one of %s; add one%s", census->comparison->template->file,
              buffer_text(&names), caveat(needed));
    buffer_free(&names);
}

static void report_all_missing(struct census *census)
{
    for (const struct template_element *element = census->scope->first; element; element = element->next) {
        const uint32_t count = census->counts[element->number];
        struct group *group = element->alternative ? &census->groups[element->alternative->number] : NULL;

        if (count >= element->least)
            continue;
        if (!group || count) {
            report_missing(census, element);
        } else if (!group->chosen && !group->is_required) {
            group->is_required = true;
            report_missing_alternatives(census, element);
        }
    }
}

/* The structure is reported as wrong already, and the elements may be in what could not be understood. */
static bool has_unreadable_content(const struct node *owner)
{
    node_foreach (member, owner) {
        const bool holds_elements = member->row && class_is_a(member->row->class, CLASS_SUBMODEL_ELEMENT);

        if (holds_elements ? member->kind == NODE_OBJECT && member->row->flags & ROW_LIST
                           : !member->row && member->kind == NODE_ARRAY && !element_first(owner))
            return true;
    }
    return false;
}

/* Stronger evidence goes first, so that a doubtful element never takes the place of a certain one.
   Returns whether any element stands for a placeholder. */
static bool compare_members(struct comparison *comparison, const struct scope *scope,
                            const struct node *owner)
{
    struct census census = {comparison, scope, owner, xcalloc(scope->count, sizeof *census.counts),
                            .groups = xcalloc(scope->count, sizeof *census.groups)};
    struct waiting {
        const struct node *node;
        enum evidence evidence;
    } *waiting = NULL;
    size_t count = 0;
    size_t capacity = 0;

    element_foreach (node, owner) {
        const struct match match = match_element(&comparison->matcher, scope, census.counts, owner, node);

        if (match.evidence == MATCH_EXACT) {
            enter_instance(&census, match, node);
        } else {
            waiting = grow_array(waiting, &capacity, count + 1, sizeof *waiting);
            waiting[count++] = (struct waiting){node, match.evidence};
        }
    }
    for (enum evidence evidence = MATCH_SOUND; evidence <= MATCH_NONE; evidence++) {
        for (size_t i = 0; i < count; i++) {
            const struct node *node = waiting[i].node;

            if (waiting[i].evidence == evidence)
                enter_instance(&census,
                               match_element(&comparison->matcher, scope, census.counts, owner, node), node);
        }
    }
    if (!has_unreadable_content(owner))
        report_all_missing(&census);
    free(waiting);
    free(census.counts);
    free(census.groups);
    return census.uses_placeholder;
}

/* The child of a list needs no semantic id. That of the list's semanticIdListElement is judged once. */
static void compare_item_id(struct comparison *comparison, const struct template_element *list,
                            const struct template_element *element, const struct node *node)
{
    struct matcher *matcher = &comparison->matcher;

    if (!*element->id || !*semantic_id_of(&matcher->id, semantic_reference_of(node)) ||
        (node->index && !node_field(node, FIELD_SEMANTIC_ID)))
        return;

    const struct match match = match_element(matcher, list->content, NULL, node->parent->parent, node);

    if (match.evidence == MATCH_OTHER_VERSION)
        report_other_version(comparison, element, node);
    else if (match.evidence > MATCH_SOUND && match.evidence != MATCH_ARBITRARY)
        report_other_id(comparison, RULE_TEMPLATE_UNKNOWN, element, node);
}

/* Several children in a template's list are alternatives, each of which tells how long the list may be. */
static void compare_length(struct comparison *comparison, const struct scope *scope, const struct node *list,
                           uint32_t length)
{
    const uint32_t least = scope->first->least;
    const uint32_t most = scope->count == 1 ? scope->first->most : UNBOUNDED;

    if (length < least && !has_unreadable_content(list))
        deviation(comparison, RULE_TEMPLATE_MISSING, list,
                  "%s needs at least %" PRIu32 " %s in this list, not %" PRIu32, comparison->template->file,
                  least, class_name(scope->first->class), length);
    else if (length > most)
        deviation(comparison, most == 1 ? RULE_TEMPLATE_LIST_LENGTH : RULE_TEMPLATE_TOO_MANY, list,
                  "the list has %" PRIu32 " elements, but the template allows %" PRIu32, length, most);
}

static void compare_items(struct comparison *comparison, const struct template_element *list,
                          const struct node *owner)
{
    uint32_t length = 0;

    element_foreach (node, owner) {
        const struct template_element *element =
            match_list_item(&comparison->matcher, list->content, owner, node);

        compare_item_id(comparison, list, element, node);
        compare_element(comparison, element, node);
        length++;
    }
    compare_length(comparison, list->content, owner, length);
}

static size_t count_findings(const struct comparison *comparison)
{
    return comparison->assessment.tally.errors + comparison->assessment.tally.warnings;
}

static void compare_element(struct comparison *comparison, const struct template_element *element,
                            const struct node *node)
{
    const bool is_drop_in = element->drop_in == DROP_IN_FOLLOWED || element->drop_in == DROP_IN_UNFOLLOWED;

    /* A template leaves its drop-ins empty. */
    if (!compare_own_fields(comparison, element, node) ||
        (is_drop_in && comparison->is_template && !element_first(node)))
        return;

    const size_t earlier = count_findings(comparison);
    bool has_unchecked = !element->content && element_first(node);

    if (element->content && element->class == CLASS_SUBMODEL_ELEMENT_LIST)
        compare_items(comparison, element, node);
    else if (element->content)
        has_unchecked = compare_members(comparison, element->content, node);
    if (!is_drop_in)
        return;
    if (element->drop_in == DROP_IN_UNFOLLOWED && has_unchecked)
        deviation(comparison, RULE_TEMPLATE_UNCHECKED, node,
                  "%s is unchecked: it is a drop-in, and no template that was given defines %s",
                  element->content ? "all but the mandatory content" : "the content",
                  quote(element->shown_id).text);
    /* Where its elements were named as missing, that says it better. */
    if (element->least && !element_first(node) && count_findings(comparison) == earlier &&
        !has_unreadable_content(node))
        deviation(comparison, RULE_TEMPLATE_EMPTY, node,
                  "the template needs this drop-in, but it has no elements");
}

/* By its kind, by its id, or since three values in four are still the examples. */
static void report_copy(struct comparison *comparison, const struct node *submodel)
{
    const struct template *template = comparison->template;

    if (comparison->is_template)
        deviation(comparison, RULE_TEMPLATE_AS_INSTANCE, node_field(submodel, FIELD_KIND),
                  "this is a template, not an instance; fill in your own values, and make its kind Instance");
    else if (template->is_example)
        return;
    else if (comparison->examples[TELLING_EXAMPLES - 1] &&
             comparison->example_values * 4 >= comparison->values * 3)
        deviation(comparison, RULE_TEMPLATE_AS_INSTANCE, submodel,
                  "%zu of its %zu values are the examples of %s; fill in your own",
                  comparison->example_values, comparison->values, template->file);
    else if (*template->own_id && node_says(node_id(submodel), template->own_id))
        deviation(comparison, RULE_TEMPLATE_AS_INSTANCE, node_id(submodel),
                  "this is the id of the template in %s; give the submodel its own", template->file);
}

struct assessment compare_submodel(const struct template *template, const struct node *submodel,
                                   bool is_other_version, struct findings *findings)
{
    struct comparison comparison = {
        .template = template, .findings = findings, .is_template = is_of_kind_template(submodel)};

    if (is_other_version)
        report_other_version(&comparison, &template->submodel, submodel);
    compare_element(&comparison, &template->submodel, submodel);
    report_copy(&comparison, submodel);
    matcher_free(&comparison.matcher);
    return comparison.assessment;
}
