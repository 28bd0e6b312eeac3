#include "jobs/diff/compare.h"

#include "base/memory.h"
#include "jobs/diff/children.h"
#include "jobs/diff/wording.h"

#include <stdlib.h>

static uint64_t digest_of(const struct comparison *comparison, enum age age, const struct node *node)
{
    return content_digest(node, &comparison->report->sides[age].rules);
}

static const struct node *without_wrapper(const struct node *node)
{
    const struct node *value = node_field(node, FIELD_VALUE);

    return value && node_is_a(node, CLASS_OPERATION_VARIABLE) ? value : node;
}

static void report_nodes(struct comparison *comparison, const struct node *old, const struct node *new)
{
    report_change(comparison->report, &(struct change){.kind = change_between(old, new),
                                                       .states = {{.node = without_wrapper(old)},
                                                                  {.node = without_wrapper(new)}}});
}

static bool have_same_text(const struct node *old, const struct node *new)
{
    return old->length == new->length &&same_bytes(old->text, new->text, old->length);
}

/* A plain model need not have its files at hand, and then only their names can be compared. */
static bool is_same_file(struct comparison *comparison, const struct node *const paths[AGE_COUNT])
{
    struct side *sides = comparison->report->sides;

    age_foreach (age)
        if (!side_is_complete(&sides[age]) && !wording_attachment(&sides[age], paths[age]) &&
            have_same_text(paths[OLD], paths[NEW])) {
            comparison->unseen_files[age]++;
            return true;
        }
    return false;
}

/* For scalars whose digests differ, which they also do where just the valueType has changed. */
static bool is_same_value(struct comparison *comparison, const struct node *old, const struct node *new)
{
    const enum xsd_type types[AGE_COUNT] = {content_type_of(old), content_type_of(new)};
    int order = 0;

    if (old->row && old->row->type == TYPE_PATH)
        return is_same_file(comparison, (const struct node *const[]){old, new});
    if (types[OLD] != types[NEW] && xsd_is_numeric(types[OLD]) && xsd_is_numeric(types[NEW]) &&
        xsd_compare_numbers(old->text, new->text, &order))
        return order == 0;
    return have_same_text(old, new);
}

/* References are told whole, unless they differ only in what that would not show. */
static bool differ_in_keys(const struct node *old, const struct node *new)
{
    const struct node *one = node_first(node_list(old, FIELD_KEYS));
    const struct node *other = node_first(node_list(new, FIELD_KEYS));

    for (; one && other; one = one->next, other = other->next)
        if (name_hash(node_field_text(one, FIELD_VALUE)) != name_hash(node_field_text(other, FIELD_VALUE)))
            return true;
    return one || other;
}

struct walk {
    struct comparison *comparison;
    const struct children *children;
};

static void visit_items(void *context, uint32_t old, uint32_t new, bool has_moved)
{
    const struct walk *walk = context;
    const struct children *children = walk->children;
    const struct node *old_item = old == SINGLE ? NULL : children->items[OLD][old];
    const struct node *new_item = new == SINGLE ? NULL : children->items[NEW][new];

    if (has_moved && children->is_ordered)
        report_change(walk->comparison->report,
                      &(struct change){.kind = CHANGE_MOVED, .places = {old_item, new_item}});
    if (!old_item || !new_item || children->digests[OLD][old] != children->digests[NEW][new])
        compare_nodes(walk->comparison, old_item, new_item);
}

static void compare_arrays(struct comparison *comparison, const struct node *old, const struct node *new)
{
    struct children children = children_pair((const struct node *const[]){old, new},
                                             comparison->report->sides, &comparison->renamed);

    pairing_walk(&children.pairing, visit_items, &(struct walk){comparison, &children});
    children_free(&children);
}

/* A field that one object lacks has its default there. An element's value is changed from or to nothing,
   since "added" with that path would mean the element. */
static void report_lone_member(struct comparison *comparison, const struct node *const objects[AGE_COUNT],
                               const struct node *member, enum age age)
{
    const enum age other = age == OLD ? NEW : OLD;
    const char *usual = content_default(objects[other], (enum field)member->field);
    const bool is_value = member->field == FIELD_VALUE && node_is_a(objects[age], CLASS_SUBMODEL_ELEMENT);
    struct change change = {.kind = usual || is_value ? CHANGE_CHANGED
                                    : age == OLD      ? CHANGE_REMOVED
                                                      : CHANGE_ADDED};
    struct buffer suffix = {0};

    change.states[age].node = member;
    change.states[other].text = usual;
    if (change.kind == CHANGE_CHANGED)
        memcpy(change.places, objects, sizeof change.places);
    if (usual)
        buffer_printf(&suffix, "%c%s", node_is_a(objects[age], CLASS_REFERABLE) ? '#' : '.',
                      node_name(member));
    change.suffix = suffix.data;
    report_change(comparison->report, &change);
    buffer_free(&suffix);
}

/* Whether a member says more than its absence would. The elements in an array are not digested for that. */
static bool is_present(const struct comparison *comparison, enum age age, const struct node *member)
{
    return member && (member->kind == NODE_ARRAY ? member->length : digest_of(comparison, age, member)) != 0;
}

static void compare_members(struct comparison *comparison, const struct node *const objects[AGE_COUNT],
                            const struct node *old, const struct node *new)
{
    if (old && new && old->kind == new->kind && old->kind <= NODE_ARRAY) {
        if (old->kind == NODE_ARRAY || digest_of(comparison, OLD, old) != digest_of(comparison, NEW, new))
            compare_nodes(comparison, old, new);
        return;
    }

    const struct node *members[AGE_COUNT] = {is_present(comparison, OLD, old) ? old : NULL,
                                             is_present(comparison, NEW, new) ? new : NULL};

    if (members[OLD] && members[NEW]) {
        compare_nodes(comparison, old, new);
        return;
    }
    age_foreach (age) {
        if (node_is(members[age], NODE_ARRAY))
            compare_arrays(comparison, members[OLD], members[NEW]);
        else if (members[age])
            report_lone_member(comparison, objects, members[age], age);
    }
}

struct member_pair {
    const struct node *members[AGE_COUNT];
    uint64_t key;
    uint64_t rank;
};

/* The order of the metamodel, so that JSON and XML give the same lines. Unknown fields come last. */
static int compare_ranks(const void *one, const void *other)
{
    const uint64_t ranks[] = {((const struct member_pair *)one)->rank,
                              ((const struct member_pair *)other)->rank};

    return (ranks[0] > ranks[1]) - (ranks[0] < ranks[1]);
}

static size_t pair_members(const struct comparison *comparison, const struct node *const objects[AGE_COUNT],
                           struct member_pair *pairs)
{
    size_t count = 0;

    age_foreach (age)
        node_foreach (member, objects[age]) {
            const uint64_t key = content_field_key(member);
            size_t i = 0;

            if (!content_counts(member, &comparison->report->sides[age].rules))
                continue;
            while (i < count && (pairs[i].key != key || pairs[i].members[age]))
                i++;
            if (i == count) {
                const uint64_t row = member->row ? member->row->bit : UINT32_MAX;

                pairs[count++] = (struct member_pair){.key = key, .rank = row << 32 | i};
            }
            pairs[i].members[age] = member;
        }
    qsort(pairs, count, sizeof *pairs, compare_ranks);
    return count;
}

static void compare_objects(struct comparison *comparison, const struct node *old, const struct node *new)
{
    const struct node *const objects[AGE_COUNT] = {old, new};
    struct member_pair *pairs = xmalloc(((size_t)old->length + new->length + 1) * sizeof *pairs);
    const size_t count = pair_members(comparison, objects, pairs);

    if (old->class != new->class && !node_is_a(new, CLASS_ABSTRACT_LANG_STRING) &&
        !comparison->report->options->values_only)
        report_change(
            comparison->report,
            &(struct change){.kind = CHANGE_CHANGED,
                             .states = {{.text = class_name((enum model_class)old->class)},
                                        {.text = class_name((enum model_class) new->class)}},
                             .places = {old, new},
                             .suffix = node_is_a(new, CLASS_REFERABLE) ? "#modelType" : ".modelType"});
    for (const struct member_pair *pair = pairs; pair < pairs + count; pair++)
        compare_members(comparison, objects, pair->members[OLD], pair->members[NEW]);
    free(pairs);
}

static bool are_texts_in_one_language(const struct comparison *comparison, const struct node *old,
                                      const struct node *new)
{
    return node_is_a(old, CLASS_ABSTRACT_LANG_STRING) && node_is_a(new, CLASS_ABSTRACT_LANG_STRING) &&
           digest_of(comparison, OLD, node_field(old, FIELD_LANGUAGE)) ==
               digest_of(comparison, NEW, node_field(new, FIELD_LANGUAGE)) &&
           digest_of(comparison, OLD, node_field(old, FIELD_TEXT)) !=
               digest_of(comparison, NEW, node_field(new, FIELD_TEXT));
}

void compare_nodes(struct comparison *comparison, const struct node *old, const struct node *new)
{
    if (old && new && old->kind > NODE_ARRAY &&new->kind > NODE_ARRAY) {
        if (digest_of(comparison, OLD, old) != digest_of(comparison, NEW, new) &&
            !is_same_value(comparison, old, new))
            report_nodes(comparison, old, new);
    } else if (!old || !new || old->kind != new->kind || are_texts_in_one_language(comparison, old, new) ||
               (old->class == CLASS_REFERENCE && new->class == CLASS_REFERENCE &&differ_in_keys(old, new))) {
        report_nodes(comparison, old, new);
    } else if (old->kind == NODE_ARRAY) {
        compare_arrays(comparison, old, new);
    } else {
        compare_objects(comparison, old, new);
    }
}
