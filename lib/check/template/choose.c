/* Finds the template that a submodel claims to follow. */
#include "base/escape.h"
#include "base/text.h"
#include "check/template/conform.h"
#include "check/template/naming.h"
#include "doc/elements.h"

/* What a submodel says of itself. */
struct claim {
    const struct node *submodel;
    const char *name;
    const char *template_id;
    struct buffer id;
    struct buffer version;
    struct matcher matcher;
};

static bool has_supplemental_id(struct claim *claim, const char *id)
{
    node_foreach (reference, *id ? node_list(claim->submodel, FIELD_SUPPLEMENTAL_SEMANTIC_IDS) : NULL)
        if (text_equals(semantic_id_of(&claim->matcher.other, reference), id))
            return true;
    return false;
}

/* 0 where the submodel does not name the template. Otherwise each sign outweighs all that follow it. */
static unsigned rank(struct claim *claim, const struct template *template)
{
    const struct template_element *root = &template->submodel;
    const char *id = buffer_text(&claim->id);
    const char *first_key = reference_first_value(node_field(claim->submodel, FIELD_SEMANTIC_ID));
    const bool has_id = *id && text_equals(id, root->id);
    const bool has_template_id = *template->own_id && text_equals(claim->template_id, template->own_id);

    if (!has_id && !has_template_id && !(*template->own_id && text_equals(first_key, template->own_id)) &&
        !words_have(root->supplemental_ids, id) && !has_supplemental_id(claim, root->id) &&
        !(!*root->id && *root->name && text_equals(claim->name, root->name)))
        return 0;

    const unsigned signs[] = {
        true,
        !template->is_example,
        has_id,
        has_template_id,
        count_shared_supplemental_ids(&claim->matcher, root, claim->submodel),
        *template->version && text_equals(buffer_text(&claim->version), template->version),
    };
    unsigned score = 0;

    for (size_t i = 0; i < COUNT_OF(signs); i++)
        score = score << 6 | signs[i];
    return score;
}

static bool fits_better(const struct template *one, const struct template *other, const struct node *submodel)
{
    const struct tally tally = compare_submodel(one, submodel, false, NULL).tally;
    const struct tally other_tally = compare_submodel(other, submodel, false, NULL).tally;

    return tally.errors != other_tally.errors ? tally.errors < other_tally.errors
                                              : tally.warnings < other_tally.warnings;
}

/* Releases of one template often share their semantic id. Of those, the submodel may follow any. */
static const struct template *choose(const struct template_set *set, struct claim *claim)
{
    const struct template *best = NULL;
    unsigned best_rank = 0;

    for (const struct template *template = set->first; template; template = template->next) {
        const unsigned own_rank = rank(claim, template);

        if (own_rank > best_rank ||
            (best && own_rank == best_rank && fits_better(template, best, claim->submodel))) {
            best = template;
            best_rank = own_rank;
        }
    }
    return best;
}

/* The template's id, main or supplemental, of which the submodel's is another version; or NULL. */
static const char *other_version(struct claim *claim, const struct template *template)
{
    const char *wanted = semantic_id_without_version(&claim->matcher.id, buffer_text(&claim->id));
    const struct word main_id = {template->submodel.supplemental_ids, template->submodel.id};

    for (const struct word *id = &main_id; id && *wanted; id = id->next)
        if (text_equals(wanted, semantic_id_without_version(&claim->matcher.other, id->text)))
            return id->text;
    return NULL;
}

/* Versions of a template may differ in anything, so another one serves only where it knows every element.
   Ids that differ in their scheme alone are of one version. */
static bool can_stand_in(struct claim *claim, const struct template *template)
{
    const char *own_id = other_version(claim, template);
    const char *id = buffer_text(&claim->id);

    if (!own_id || !semantic_ids_share_major_version(id, own_id))
        return false;
    return text_equals(strstr(id, "://"), strstr(own_id, "://")) ||
           (!template->is_example && element_first(claim->submodel) &&
            !compare_submodel(template, claim->submodel, false, NULL).strangers);
}

static const struct template *choose_other_version(const struct template_set *set, struct claim *claim)
{
    const struct template *best = NULL;

    for (const struct template *template = set->first; template; template = template->next)
        if (can_stand_in(claim, template) && (!best || fits_better(template, best, claim->submodel)))
            best = template;
    return best;
}

static const struct template *near_miss(const struct template_set *set, struct claim *claim)
{
    const struct template *namesake = NULL;

    for (const struct template *template = set->first; template; template = template->next) {
        const struct template_element *root = &template->submodel;

        if (other_version(claim, template))
            return template;
        if (!namesake && *root->id && text_equals(claim->name, root->name))
            namesake = template;
    }
    return namesake;
}

static void report_no_template(const struct template_set *set, struct claim *claim, struct findings *findings)
{
    const char *id = reference_first_value(node_field(claim->submodel, FIELD_SEMANTIC_ID));
    const struct template *near = near_miss(set, claim);
    struct buffer message = {0};

    if (id)
        buffer_printf(&message, "no template was given for the semanticId %s", quote(id).text);
    else
        buffer_add_text(&message, "the submodel has no semanticId by which to find its template");
    if (near)
        buffer_printf(&message, "; %s is for %s", near->file, quote(near->submodel.shown_id).text);
    findings_add(findings, RULE_NO_TEMPLATE, claim->submodel, "%s", message.data);
    buffer_free(&message);
}

static struct claim claim_of(const struct node *submodel)
{
    struct claim claim = {
        .submodel = submodel,
        .name = node_field_text(submodel, FIELD_ID_SHORT),
        .template_id = node_field_text(node_field(submodel, FIELD_ADMINISTRATION), FIELD_TEMPLATE_ID),
    };

    semantic_id_of(&claim.id, node_field(submodel, FIELD_SEMANTIC_ID));
    version_of_submodel(&claim.version, submodel);
    return claim;
}

static void claim_free(struct claim *claim)
{
    buffer_free(&claim->id);
    buffer_free(&claim->version);
    matcher_free(&claim->matcher);
}

const struct template *template_of_submodel(const struct template_set *set, const struct node *submodel)
{
    struct claim claim = claim_of(submodel);
    const struct template *named = choose(set, &claim);
    const struct template *template = named ? named : choose_other_version(set, &claim);

    claim_free(&claim);
    return template;
}

void template_set_check(const struct template_set *set, const struct node *submodel,
                        struct findings *findings)
{
    struct claim claim = claim_of(submodel);
    const struct template *named = choose(set, &claim);
    const struct template *template = named ? named : choose_other_version(set, &claim);
    struct conformance conformance = {.id = node_text(node_id(submodel)), .id_short = claim.name};

    if (template) {
        const struct assessment assessment = compare_submodel(template, submodel, !named, findings);

        conformance.template_id = template->own_id;
        conformance.template_file = template->file;
        conformance.complaints = &template->complaints;
        conformance.tally = assessment.tally;
        conformance.is_no_instance = assessment.is_no_instance;
    } else {
        report_no_template(set, &claim, findings);
    }
    findings_add_conformance(findings, conformance);
    claim_free(&claim);
}
