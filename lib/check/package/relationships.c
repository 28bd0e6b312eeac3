/* The relationships of a package. */
#include "check/package/context.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/writer.h"

#include <stdlib.h>

/* One relationship, and where it stands. */
struct link {
    struct package_check *check;
    const struct part *source; /* NULL for the root */
    const struct part *file;
    const struct relationship *relationship;
    enum relation relation;
    struct position position;
};

#define REPORT(link, rule, ...)                                                                              \
    package_report((link)->check, rule, (link)->file, (link)->position, __VA_ARGS__)

static bool lacks_only_a_letter(const char *id)
{
    char *mended = xasprintf("R%s", id);
    const bool is_enough = is_digit(*id) && relationship_id_is_legal(mended);

    free(mended);
    return is_enough;
}

static void check_attributes(const struct link *link, struct map *ids)
{
    const struct relationship *relationship = link->relationship;
    const char *id = relationship->id;
    const char *missing = !*id                     ? "Id"
                          : !*relationship->type   ? "Type"
                          : !*relationship->target ? "Target"
                                                   : NULL;

    if (missing)
        REPORT(link, RULE_RELATIONSHIPS, "the relationship has no %s", missing);
    if (*id && map_add(ids, id, strlen(id), ids))
        REPORT(link, RULE_RELATIONSHIPS, "the Id %s is used twice", quote(id).text);
    else if (*id && !relationship_id_is_legal(id))
        REPORT(link, RULE_RELATIONSHIP_ID, "the Id %s %s", quote(id).text,
               lacks_only_a_letter(id) ? "starts with a digit; put a letter in front" : "is not an XML name");
    if (relationship->unknown_mode)
        REPORT(link, RULE_RELATIONSHIPS, "TargetMode must be \"Internal\" or \"External\"");
}

static void check_type(const struct link *link)
{
    const enum version version = link->check->findings->version;

    /* The release candidates were written with either form. */
    if (link->relation == RELATION_OTHER || !(version & RELEASED_VERSIONS))
        return;

    const char *wanted = relation_type(link->relation, version < V3_0);

    if (link->relation == RELATION_MODEL_SPLIT && version >= V3_0)
        REPORT(link, RULE_RELATIONSHIP_TYPE,
               "metamodel %s has no aas-spec-split; relate the part from the origin as aas-spec",
               version_name(version));
    else if (!text_equals(link->relationship->type, wanted))
        REPORT(link, RULE_RELATIONSHIP_TYPE, "the type is %s, but metamodel %s has %s",
               link->relationship->type, version_name(version), wanted);
}

static void check_target(const struct link *link)
{
    const struct relationship *relationship = link->relationship;
    const bool leads_to_model = link->relation == RELATION_MODEL || link->relation == RELATION_MODEL_SPLIT;
    const bool leads_to_origin = link->relation == RELATION_ORIGIN;

    if (relationship->part) {
        if (relationship->external)
            REPORT(link, RULE_EXTERNAL_TARGET, "%s is in the package; remove TargetMode=\"External\"",
                   quote(relationship->target).text);
        package_check_enter(link->check, link->file);
        report_liberties(link->check, relationship->target, relationship->part, relationship->liberties,
                         link->position, NULL);
    } else if (!*relationship->target ||
               (!link->check->aasx->model_count && (leads_to_model || leads_to_origin))) {
        return; /* Another finding has this cause. */
    } else if (leads_to_model) {
        REPORT(link, RULE_NO_MODEL, "the model part %s is not in the package",
               quote(relationship->target).text);
    } else if (!relationship->external) {
        REPORT(link, RULE_DANGLING_RELATIONSHIP, "the target %s is not in the package",
               quote(relationship->target).text);
    }
}

static void check_place(const struct link *link, size_t earlier_of_its_kind)
{
    const struct part *source = link->source;

    if (link->relation == RELATION_ORIGIN && (source || earlier_of_its_kind))
        REPORT(link, RULE_ORIGIN, "there must be just one aasx-origin relationship, in /_rels/.rels");
    if (link->relation == RELATION_MODEL && link->relationship->part && link->check->aasx->model_count &&
        !(source && source->role == ROLE_ORIGIN))
        REPORT(link, RULE_ORIGIN, "an aas-spec relationship must start at the origin part");
    if (link->relation == RELATION_THUMBNAIL && !source && earlier_of_its_kind)
        REPORT(link, RULE_THUMBNAIL, "the package has a thumbnail already");
    if (link->relation == RELATION_THUMBNAIL && source &&
        (source->role == ROLE_ORIGIN || source->role == ROLE_MODEL))
        REPORT(link, RULE_THUMBNAIL, "the thumbnail must be related from the root, in /_rels/.rels");
    if (link->relation == RELATION_CORE_PROPERTIES && earlier_of_its_kind)
        REPORT(link, RULE_CORE_PROPERTIES, "the package has core properties already");
}

static void check_list(struct package_check *check, const struct part *source,
                       const struct relationships *list)
{
    size_t counts[RELATION_COUNT] = {0};
    struct map ids = {0};

    for (size_t i = 0; i < list->count; i++) {
        const struct relationship *relationship = &list->items[i];
        const struct link link = {check,
                                  source,
                                  list->file,
                                  relationship,
                                  relation_of(relationship->type),
                                  {relationship->line, relationship->column}};

        check_attributes(&link, &ids);
        check_type(&link);
        check_target(&link);
        check_place(&link, counts[link.relation]++);
    }
    map_free(&ids);
}

void check_relationships(struct package_check *check)
{
    const struct package *package = check->aasx->package;

    check_list(check, NULL, &package->relationships);
    for (size_t i = 0; i < package->part_count; i++) {
        const struct part *part = &package->parts[i];

        check_list(check, part, &part->relationships);
        if (part->sourceless && check->aasx->model_count)
            package_report(check, RULE_DANGLING_RELATIONSHIP, part, (struct position){0},
                           "these relationships belong to a part that is not in the package");
    }
}
