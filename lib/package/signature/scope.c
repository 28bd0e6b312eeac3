/* Which parts and relationships a signature covers: the policies of the AASX specification. */
#include "base/escape.h"
#include "base/text.h"
#include "package/signature/draft.h"
#include "package/signature/inspection.h"

#include <fnmatch.h>

static void select_link(struct draft_part *links, const struct relationship *link)
{
    map_add(&links->selection.ids, link->id, strlen(link->id), links);
}

static bool select_relation(struct draft_part *links, enum relation relation)
{
    bool found = false;

    for (size_t i = 0; i < links->held.count; i++)
        if (relation_of(links->held.items[i].type) == relation) {
            select_link(links, &links->held.items[i]);
            found = true;
        }
    return found;
}

/* Each returns whether the package has what it is about. */
static bool enable_aasx(struct draft *draft)
{
    return select_relation(draft->root_links, RELATION_ORIGIN);
}

static bool enable_core_properties(struct draft *draft)
{
    return select_relation(draft->root_links, RELATION_CORE_PROPERTIES);
}

static bool enable_thumbnail(struct draft *draft)
{
    return select_relation(draft->root_links, RELATION_THUMBNAIL);
}

/* A list is fixed only if the way to it is. */
static bool fix_model_list(struct draft *draft)
{
    if (!draft->aasx->origin || !enable_aasx(draft))
        return false;
    draft_links_of(draft, draft->aasx->origin)->whole = true;
    return true;
}

static bool fix_attachment_list(struct draft *draft)
{
    for (size_t i = 0; i < draft->aasx->model_count; i++)
        draft_links_of(draft, draft->aasx->models[i])->whole = true;
    return true;
}

static const struct policy {
    const char *name;
    const char *needs; /* the relationship without which it fails */
    bool (*apply)(struct draft *draft);
} policies[] = {
    {"aasx", "aasx-origin", enable_aasx},
    {"core-properties", "core-properties", enable_core_properties},
    {"thumbnail", "thumbnail", enable_thumbnail},
    {"model-list", "aasx-origin", fix_model_list},
    {"attachment-list", "aas-spec", fix_attachment_list},
};

static bool apply_policies(struct draft *draft, const struct string_list *names, struct error *error)
{
    for (size_t i = 0; i < names->count; i++) {
        bool known = false;

        for (size_t j = 0; j < COUNT_OF(policies); j++)
            known = known || text_equals(names->items[i], policies[j].name);
        if (!known)
            return error_set(error, STATUS_UNUSABLE, "--policy takes " POLICY_NAMES ", not %s",
                             quote(names->items[i]).text);
    }
    for (size_t i = 0; i < COUNT_OF(policies); i++)
        if (string_list_has(names, policies[i].name) && !policies[i].apply(draft))
            return error_set(error, STATUS_INVALID, "%s has no %s relationship; leave out that --policy",
                             draft->aasx->package->name, policies[i].needs);
    return true;
}

/* The first slash may be left out. */
static bool name_matches(const char *pattern, const char *name)
{
    return fnmatch(pattern + (*pattern == '/'), name + (*name == '/'), FNM_CASEFOLD) == 0;
}

static bool part_matches(const char *pattern, const struct part *part)
{
    return name_matches(pattern, part->name) || name_matches(pattern, part->path);
}

static bool can_be_signed(const struct draft *draft, const struct draft_part *part)
{
    return part != draft->signature && !(part->original && part->original->role == ROLE_CONTENT_TYPES);
}

static bool mark_parts(struct draft *draft, const char *pattern, bool whole)
{
    bool found = false;

    for (size_t i = 0; i < draft->count; i++) {
        struct draft_part *part = &draft->parts[i];

        if (can_be_signed(draft, part) && part->original && part_matches(pattern, part->original)) {
            part->whole = whole;
            found = true;
        }
    }
    return found;
}

static bool include_parts(struct draft *draft, const char *pattern)
{
    return mark_parts(draft, pattern, true);
}

static bool exclude_parts(struct draft *draft, const char *pattern)
{
    return mark_parts(draft, pattern, false);
}

static bool include_relationships(struct draft *draft, const char *pattern)
{
    bool found = false;

    for (struct draft_part *links = draft->parts; links < draft->parts + draft->count; links++)
        for (size_t i = 0; i < links->held.count; i++) {
            const struct relationship *link = &links->held.items[i];

            if (link->part ? part_matches(pattern, link->part) : name_matches(pattern, link->target)) {
                select_link(links, link);
                found = true;
            }
        }
    return found;
}

/* A pattern that matches nothing is a typing error, which must not leave a part unsigned in silence. */
static bool apply_patterns(struct draft *draft, const struct string_list *patterns, const char *option,
                           bool (*apply)(struct draft *, const char *), struct error *error)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (!apply(draft, patterns->items[i]))
            return error_set(
                error, STATUS_INVALID,
                "%s %s matches nothing in %s that can be signed; aasx-unpack --list shows the parts", option,
                quote(patterns->items[i]).text, draft->aasx->package->name);
    return true;
}

static bool has_fixed_model_list(const struct draft *draft)
{
    const struct draft_part *root = draft->root_links;

    for (size_t i = 0; i < root->held.count; i++) {
        const struct relationship *link = &root->held.items[i];
        const struct draft_part *list = link->part ? draft->parts[part_index(link->part)].links : NULL;

        if (list && list->whole && relation_of(link->type) == RELATION_ORIGIN &&
            (root->whole || link_selection_has(&root->selection, link)))
            return true;
    }
    return false;
}

/* Beside a signed list, a model that is related from elsewhere would look as if it had been added later. */
static void select_ways_to_models(struct draft *draft)
{
    for (size_t i = 0; i < draft->count; i++) {
        select_relation(&draft->parts[i], RELATION_MODEL);
        select_relation(&draft->parts[i], RELATION_MODEL_SPLIT);
    }
}

/* What every signature covers, whatever its scope. */
static void select_essentials(struct draft *draft, bool allow_signatures)
{
    for (size_t i = 0; i < draft->count; i++) {
        const struct part *part = draft->parts[i].original;

        /* Unsigned, these would look as if they had been added later. */
        if (part && (part->role == ROLE_ORPHAN || part->sourceless))
            draft->parts[i].whole = true;
    }
    select_relation(draft->root_links, RELATION_SIGNATURE_ORIGIN);
    draft->origin->whole = true;
    draft->origin_links->whole = !allow_signatures;
    for (size_t i = 0; i < draft->origin_links->held.count; i++)
        select_link(draft->origin_links, &draft->origin_links->held.items[i]);
}

bool draft_select(struct draft *draft, const struct sign_scope *scope, struct error *error)
{
    const bool everything = !scope->policies.count && !scope->parts.count && !scope->relationships.count;

    for (size_t i = 0; i < draft->count; i++)
        draft->parts[i].whole = everything && can_be_signed(draft, &draft->parts[i]);
    if (!apply_policies(draft, &scope->policies, error) ||
        !apply_patterns(draft, &scope->parts, "--part", include_parts, error) ||
        !apply_patterns(draft, &scope->relationships, "--relationship", include_relationships, error) ||
        !apply_patterns(draft, &scope->exceptions, "--except", exclude_parts, error))
        return false;
    select_essentials(draft, scope->allow_signatures);
    if (has_fixed_model_list(draft))
        select_ways_to_models(draft);
    return true;
}
