/* The constraints on access control in 1.0 and 2.0. */
#include "base/hash.h"
#include "base/text.h"
#include "check/context.h"

struct named_permission {
    struct named_permission *next;
    uint64_t path;
    struct finding place;
};

static void schemas_have_no_security(struct checker *checker, const struct node *shell)
{
    report_key(checker, RULE_UNKNOWN_FIELD, V1_0, node_field(shell, FIELD_SECURITY),
               "the schemas of 1.0 have no place for security; remove it, or use metamodel 2.0");
}

/* AASd-009: access control is either external or the shell's own. */
static void access_control_is_in_one_place(struct checker *checker, const struct node *point)
{
    const struct node *external = node_field(point, FIELD_EXTERNAL_ACCESS_CONTROL);
    const bool is_external = node_is(external, NODE_BOOLEAN) && external->text[0] == 't';

    if (is_external == (node_field(point, FIELD_LOCAL_ACCESS_CONTROL) != NULL))
        report(checker, RULE_AASD_009, point, "%s",
               is_external ? "access control is both external and local; keep one"
                           : "access control is neither external nor local; add a localAccessControl, or set "
                             "externalAccessControl to true");
}

/* The key of the submodel that a reference leads to or into. Only a shell's key can rightly come before it,
   and the search is repeated for every rule, so it gives up early. */
static const struct node *submodel_key(const struct node *reference)
{
    enum { LATEST_POSITION = 20 };

    for (const struct node *key = node_first(node_list(reference, FIELD_KEYS));
         key && key->index <= LATEST_POSITION; key = key->next)
        if (node_says(node_field(key, FIELD_TYPE), "Submodel") && node_field_text(key, FIELD_VALUE))
            return key;
    return NULL;
}

/* Only a reference can show where it leads. Where no submodel is selectable, the default one is. */
static void expect_part_of(struct checker *checker, enum rule rule, const struct node *reference,
                           enum field selectable, enum field by_default)
{
    const struct node *control = node_ancestor(reference, CLASS_ACCESS_CONTROL);
    const enum field field = submodel_key(node_field(control, selectable)) ? selectable : by_default;
    const struct node *wanted = node_field(submodel_key(node_field(control, field)), FIELD_VALUE);
    const struct node *key = submodel_key(reference);

    if (wanted && node_is_a(reference, CLASS_REFERENCE) &&
        !(key && key->next && text_equals(node_field_text(key, FIELD_VALUE), wanted->text)))
        report(checker, rule, reference, "%s leads to no element of the submodel %s, which %s names",
               where(reference).text, quoted(wanted).text, field_name(field));
}

/* AASd-015, which 1.0 also has as AASd-025: subject attributes come from the selectable ones. */
static void attributes_are_selectable(struct checker *checker, const struct node *attributes)
{
    node_foreach (attribute, node_list(attributes, FIELD_SUBJECT_ATTRIBUTES))
        expect_part_of(checker, checker->versions == V1_0 ? RULE_AASD_025 : RULE_AASD_015, attribute,
                       FIELD_SELECTABLE_SUBJECT_ATTRIBUTES, FIELD_DEFAULT_SUBJECT_ATTRIBUTES);
}

/* Each property walks its whole path, so one huge name must not cost its length each time. */
static uint64_t path_step(uint64_t path, const char *name)
{
    enum { LONGEST_NAME = 2048 };

    return name ? hash_ignoring_case(path, name, strnlen(name, LONGEST_NAME)) : path;
}

static uint64_t path_of(const struct node *referable)
{
    if (!referable || referable->class == CLASS_SUBMODEL)
        return path_step(0, node_text(node_id(referable)));
    return path_step(path_of(node_ancestor(referable, CLASS_REFERABLE)),
                     node_field_text(referable, FIELD_ID_SHORT));
}

static bool is_constant(const struct node *property)
{
    return node_says(node_field(property, FIELD_CATEGORY), "CONSTANT");
}

static void note_changeable_property(struct checker *checker, const struct node *property)
{
    struct permission_properties *properties = &checker->permission_properties;

    if (is_constant(property))
        return;

    uint64_t *path = arena_allocate(&properties->arena, sizeof *path);

    *path = path_of(property);
    map_add(&properties->changeable, (const char *)path, sizeof *path, path);
}

static void note_permission(struct checker *checker, const struct node *reference)
{
    struct permission_properties *properties = &checker->permission_properties;
    struct named_permission *named = arena_allocate(&properties->arena, sizeof *named);

    *named = (struct named_permission){properties->named, 0, findings_remember(checker->findings, reference)};
    for (const struct node *key = submodel_key(reference); key; key = key->next)
        named->path = path_step(named->path, node_field_text(key, FIELD_VALUE));
    properties->named = named;
}

static const char permission_is_changeable[] =
    "the property of this permission must have the category CONSTANT";

/* AASd-010, AASd-011: a permission is a constant property from the selectable ones. */
static void permission_is_constant_and_selectable(struct checker *checker, const struct node *permission)
{
    const struct node *named = node_field(permission, FIELD_PERMISSION);

    if (named->class == CLASS_PROPERTY && !is_constant(named))
        report(checker, RULE_AASD_010, named, "%s", permission_is_changeable);
    else if (submodel_key(named))
        note_permission(checker, named);
    expect_part_of(checker, RULE_AASD_011, named, FIELD_SELECTABLE_PERMISSIONS, FIELD_DEFAULT_PERMISSIONS);
}

void report_changeable_permissions(struct permission_properties *properties, struct findings *findings)
{
    for (const struct named_permission *named = properties->named; named; named = named->next)
        if (map_get(&properties->changeable, (const char *)&named->path, sizeof named->path))
            findings_add_at(findings, RULE_AASD_010, &named->place, "%s", permission_is_changeable);
    map_free(&properties->changeable);
    arena_free(&properties->arena);
}

const struct constraint security_constraints[] = {
    {schemas_have_no_security, CLASS_ASSET_ADMINISTRATION_SHELL, FIELD_SECURITY, .versions = V1_0},
    {access_control_is_in_one_place, CLASS_POLICY_ADMINISTRATION_POINT, .versions = V1_AND_2},
    {attributes_are_selectable, CLASS_SUBJECT_ATTRIBUTES, .versions = V1_AND_2},
    {note_changeable_property, CLASS_PROPERTY, .versions = V1_AND_2},
    {permission_is_constant_and_selectable, CLASS_PERMISSION, FIELD_PERMISSION, .versions = V1_AND_2},
    {0},
};
