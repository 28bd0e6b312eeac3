#include "doc/json/shape.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/bind.h"

static bool has_environment_list(const struct node *root)
{
    static const enum field lists[] = {FIELD_ASSET_ADMINISTRATION_SHELLS, FIELD_SUBMODELS,
                                       FIELD_CONCEPT_DESCRIPTIONS};

    node_foreach (member, root) {
        struct suggestion misspelt = {.word = node_name(member)};

        for (size_t i = 0; i < COUNT_OF(lists); i++)
            suggestion_offer(&misspelt, field_name(lists[i]));
        if (misspelt.best)
            return true;
    }
    return false;
}

static bool has_any(const struct node *object, enum field one, enum field other)
{
    return node_field(object, one) || node_field(object, other);
}

static bool lists_identifiables(const struct node *root)
{
    node_foreach (member, root)
        if (names_environment_list((enum field)member->field) && node_id(node_first(member)))
            return true;
    return false;
}

enum model_class json_root_class(const struct node *root)
{
    if (!node_is(root, NODE_OBJECT))
        return CLASS_NONE;
    if (has_any(root, FIELD_FRAME, FIELD_INTERACTION_ELEMENTS))
        return CLASS_MESSAGE;
    if (lists_identifiables(root))
        return CLASS_ENVIRONMENT;

    const struct node *type = node_model_type(root);
    const enum model_class named = type ? class_named(type->text, type->length) : CLASS_NONE;

    if (class_is_a(named, CLASS_REFERABLE))
        return class_is_a(named, CLASS_IDENTIFIABLE) ? CLASS_IDENTIFIABLE : CLASS_REFERABLE;
    if (has_any(root, FIELD_SUBMODEL_ELEMENTS, FIELD_ASSET_INFORMATION) ||
        (has_any(root, FIELD_ID, FIELD_IDENTIFICATION) && has_any(root, FIELD_ID_SHORT, FIELD_MODEL_TYPE)))
        return CLASS_IDENTIFIABLE;
    if (!root->first || has_environment_list(root))
        return CLASS_ENVIRONMENT;
    return type && node_field(root, FIELD_ID_SHORT) ? CLASS_REFERABLE : CLASS_NONE;
}

static bool lists_aas_content(const struct node *list)
{
    return node_model_type(node_first(list)) || json_root_class(node_first(list)) == CLASS_MESSAGE;
}

bool json_is_foreign(const struct node *root)
{
    const struct node *list = root->kind == NODE_ARRAY ? root : node_member(root, "result");

    return json_root_class(root) == CLASS_NONE && !lists_aas_content(list) &&
           !has_any(root, FIELD_MODEL_TYPE, FIELD_ID_SHORT);
}

void json_describe_stranger(struct buffer *out, const struct node *root)
{
    enum { KEYS_SHOWN = 3 };
    size_t shown = 0;

    buffer_add_text(out,
                    "this is JSON, but not an AAS environment, shell, submodel or concept description: ");
    if (root->kind != NODE_OBJECT) {
        buffer_printf(out, "it is %s%s", node_kind_name(root),
                      lists_aas_content(root) ? "; pipe it through jq '.[]'" : "");
    } else if (node_model_type(node_first(node_member(root, "result")))) {
        buffer_add_text(out, "it is a page from an AAS server; pipe it through jq '.result[]'");
    } else {
        buffer_add_text(out, "it has the keys");
        for (const struct node *member = root->first; member && shown < KEYS_SHOWN; member = member->next)
            buffer_printf(out, "%s %s", shown++ ? "," : "", quote(node_name(member)).text);
        buffer_add_text(out, root->length > KEYS_SHOWN ? " and more" : "");
    }
}

/* The versions that would write this member so; 0 where it tells nothing. These signs are in every file,
   and no tool gets them wrong throughout. */
static version_set family_shown_by(const struct node *member)
{
    switch (member->field) {
    case FIELD_MODEL_TYPE:
        return member->kind == NODE_STRING      ? VERSIONS_FROM(V3_RC02)
               : node_field(member, FIELD_NAME) ? VERSIONS_BEFORE(V3_RC02)
                                                : 0;
    case FIELD_IDENTIFICATION:
    case FIELD_ASSETS:
        return VERSIONS_BEFORE(V3_RC02);
    case FIELD_ID:
        return node_field(member->parent, FIELD_MODEL_TYPE) ? VERSIONS_FROM(V3_RC01) : 0;
    default:
        return 0;
    }
}

static version_set shown_by_id_type(const struct node *id_type)
{
    if (node_says(id_type, "Iri") || node_says(id_type, "Irdi"))
        return V3_RC01;
    return node_says(id_type, "URI") ? V1_0 : node_says(id_type, "IRI") ? V2_0 | V3_RC01 : 0;
}

/* Likewise, for the signs that tell the versions of one family apart. */
static version_set detail_shown_by(const struct node *member)
{
    switch (member->field) {
    case FIELD_ID_TYPE:
        return shown_by_id_type(member);
    case FIELD_LOCAL:
    case FIELD_ASSET:
    case FIELD_CONCEPT_DICTIONARIES:
        return V1_AND_2;
    case FIELD_KEYS:
        return node_field(node_first(member), FIELD_ID_TYPE) && !node_field(member->first, FIELD_LOCAL)
                   ? V1_0 | V3_RC01
                   : 0;
    case FIELD_IN:
    case FIELD_OUT:
    case FIELD_QUALIFIER_TYPE:
        return V1_0;
    case FIELD_HAS_DATA_SPECIFICATION:
        return node_field(member->parent, FIELD_DATA_SPECIFICATION_CONTENT) ? V1_0 : 0;
    case FIELD_DESCRIPTION:
    case FIELD_QUALIFIERS:
    case FIELD_DATA_SPECIFICATION:
        return VERSIONS_FROM(V2_0);
    case FIELD_ID:
        return family_shown_by(member);
    case FIELD_ASSET_INFORMATION:
    case FIELD_DISPLAY_NAME:
    case FIELD_EXTENSIONS:
        return VERSIONS_FROM(V3_RC01);
    case FIELD_TYPE:
        if (!node_field(member->parent, FIELD_KEYS))
            return 0;
        return node_says(member, "GlobalReference")     ? RELEASE_CANDIDATES
               : node_says(member, "ExternalReference") ? V3_X
                                                        : VERSIONS_FROM(V3_RC01);
    default:
        return 0;
    }
}

/* In the order of preference, for a tie. */
static const version_set candidates[] = {V3_X, V2_0, V1_0, V3_RC01, V3_RC02};

struct poll {
    size_t votes[COUNT_OF(candidates)];
    size_t total;
};

static void vote(struct poll *poll, version_set versions)
{
    for (size_t i = 0; versions && i < COUNT_OF(candidates); i++)
        poll->votes[i] += (candidates[i] & versions) != 0;
    poll->total += versions != 0;
}

static version_set winner(const struct poll *poll, version_set among)
{
    size_t best = COUNT_OF(candidates);

    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (candidates[i] & among && (best == COUNT_OF(candidates) || poll->votes[i] > poll->votes[best]))
            best = i;
    return candidates[best];
}

version_set json_versions(const struct node *root, version_set assumed)
{
    enum { ENOUGH_VOTES = 2000 };
    struct poll family = {0};
    struct poll detail = {0};

    for (const struct node *node = root; node && family.total + detail.total < ENOUGH_VOTES;
         node = node_following(node, root)) {
        vote(&family, family_shown_by(node));
        vote(&detail, detail_shown_by(node));
    }

    /* One slip does not make a file another version, and least of all a release candidate. */
    if (family.total != 1 || !node_field(root, FIELD_ASSETS)) /* all that an empty older environment shows */
        vote(&family, assumed);
    vote(&detail, RELEASED_VERSIONS);

    const version_set among = winner(&family, ALL_VERSIONS) & VERSIONS_FROM(V3_RC02)
                                  ? VERSIONS_FROM(V3_RC02)
                                  : VERSIONS_BEFORE(V3_RC02);

    /* A tie goes to what the caller assumes. */
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        detail.votes[i] = 2 * detail.votes[i] + ((candidates[i] & assumed) != 0);
    return winner(&detail, among);
}
