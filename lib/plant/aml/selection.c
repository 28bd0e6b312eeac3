#include "plant/aml/selection.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "plant/aml/fragment.h"
#include "plant/aml/wildcards.h"
#include "plant/caex/naming.h"

#include <stdlib.h>

enum { NOTE_LIMIT = 10 };

struct selector {
    const struct aml_choice *choice;
    struct selection *selection;
    struct wildcards paths, roles, attributes, facets, aas_owned;
    struct wildcards facet_role;
    struct scoped_map in_facet;    /* the attributes and interfaces that a chosen facet lists */
    struct publications only_live; /* the measured attributes that have no value in the file */
    struct buffer scratch;
    note_function note;
    size_t notes;
};

/* What an attribute takes over from those above it. */
struct standing {
    bool named;
    bool in_facet;
    bool aas_owns;
};

static bool is_element(const struct caex *object)
{
    return object->kind == CAEX_ELEMENT || object->kind == CAEX_UNIT_CLASS;
}

static void warn(struct selector *selector, const struct caex *object, const char *text)
{
    if (selector->notes++ < NOTE_LIMIT)
        caex_note(selector->note, object, "%s", text);
}

static void warn_of_id(struct selector *selector, const struct caex *object)
{
    if (!aml_has_usable_id(object))
        warn(selector, object,
             object->id ? "its ID is repeated, so it is linked by its path, which breaks on renaming"
                        : "it has no ID, so it is linked by its path, which breaks on renaming");
}

static void append(struct publications *list, struct publication item)
{
    list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = item;
}

static void publish(struct selector *selector, struct publications *list, struct publication item)
{
    if (!aml_fragment(&selector->scratch, item.object)) {
        warn(selector, item.object, "it is left out, since a link to it would be longer than 2000 bytes");
        return;
    }
    append(list, item);
}

static bool has_attributes(const struct caex *object)
{
    caex_foreach (child, object)
        if (child->kind == CAEX_ATTRIBUTE)
            return true;
    return false;
}

/* A facet repeats the names of those attributes and interfaces of its parent that belong to the view. */
static void mark_listed(struct selector *selector, const struct caex *listing, const struct caex *original)
{
    caex_foreach (listed, listing) {
        if (listed->kind != CAEX_ATTRIBUTE && listed->kind != CAEX_INTERFACE)
            continue;

        const struct caex *target = caex_child(original, listed->kind, listed->name);

        if (!target)
            warn(selector, listed, "the facet lists this, but its element does not have it");
        else if (has_attributes(listed))
            mark_listed(selector, listed, target);
        else
            scoped_add(&selector->in_facet, target, 0, "", selector);
    }
}

static bool is_facet(struct selector *selector, const struct caex *element)
{
    return element->kind == CAEX_ELEMENT && wildcards_match_role(&selector->facet_role, element);
}

static bool mark_facets(struct selector *selector, const struct caex *element)
{
    bool any = false;

    caex_foreach (child, element) {
        if (is_facet(selector, child) && wildcards_match_object(&selector->facets, child)) {
            mark_listed(selector, child, element);
            any = true;
        }
    }
    return any;
}

static void visit_attribute(struct selector *selector, const struct caex *attribute, struct standing standing)
{
    /* One without a value is of use only to somebody who asks for it. */
    const bool asked = wildcards_given(&selector->attributes) || wildcards_given(&selector->facets);

    if (!standing.named || !standing.in_facet)
        return;

    const bool is_of_use = caex_value(attribute) || (asked && !has_attributes(attribute));
    const struct data_link *link = data_link_of(&selector->selection->links, attribute);
    const struct publication item = {attribute, standing.aas_owns, .live = link && link->node ? link : NULL};

    if (link && link->fault)
        warn(selector, link->variable, link->fault);
    if (!is_of_use && !item.live)
        return;
    if (attribute->rank > 1)
        warn(selector, attribute, "an attribute beside it has this name too, so other tools may not find it");
    publish(selector, is_of_use ? &selector->selection->attributes : &selector->only_live, item);
}

static void visit_members(struct selector *selector, const struct caex *holder, struct standing above)
{
    caex_foreach (member, holder) {
        const size_t count = selector->selection->attributes.count;
        struct standing standing = above;

        if (member->kind != CAEX_ATTRIBUTE && member->kind != CAEX_INTERFACE)
            continue;
        standing.named |= wildcards_match_object(&selector->attributes, member);
        standing.aas_owns |= wildcards_match_object(&selector->aas_owned, member);
        standing.in_facet = above.in_facet || scoped_get(&selector->in_facet, member, 0, "");
        if (member->kind == CAEX_ATTRIBUTE)
            visit_attribute(selector, member, standing);
        visit_members(selector, member, standing);
        if (member->kind == CAEX_INTERFACE && selector->selection->attributes.count > count)
            warn_of_id(selector, member);
    }
}

static void publish_element(struct selector *selector, const struct caex *element)
{
    struct selection *selection = selector->selection;
    const size_t count = selection->attributes.count;
    const struct standing standing = {!wildcards_given(&selector->attributes),
                                      !wildcards_given(&selector->facets), selector->choice->aas_owns_all};

    visit_members(selector, element, standing);
    if (standing.named || selection->attributes.count > count) {
        warn_of_id(selector, element);
        publish(selector, &selection->elements, (struct publication){element, .aas_owns = standing.aas_owns});
    }
}

static void visit(struct selector *selector, const struct caex *object, bool on_path)
{
    if (is_facet(selector, object))
        return;
    on_path |= wildcards_match_object(&selector->paths, object);
    if (on_path && is_element(object) &&
        (!wildcards_given(&selector->roles) || wildcards_match_role(&selector->roles, object)) &&
        (!wildcards_given(&selector->facets) || mark_facets(selector, object)))
        publish_element(selector, object);
    caex_foreach (child, object)
        if (is_element(child))
            visit(selector, child, on_path);
}

static bool is_named_by_path(const struct string_list *paths, const struct caex *library)
{
    const size_t length = strlen(library->name);

    for (size_t i = 0; i < paths->count; i++)
        if (text_starts_with(paths->items[i], library->name) && strchr("/", paths->items[i][length]))
            return true;
    return false;
}

/* Libraries count where the hierarchies are empty, as in the description of a component, or when asked for.
 */
static void list_tops(const struct caex_file *file, const struct string_list *paths, struct caex_list *tops)
{
    bool has_instances = false;

    caex_foreach (top, file->root)
        caex_foreach (child, top)
            has_instances |= top->kind == CAEX_HIERARCHY && is_element(child);
    caex_foreach (top, file->root)
        if (top->kind == CAEX_HIERARCHY ||
            (top->kind == CAEX_UNIT_LIBRARY && (!has_instances || is_named_by_path(paths, top))))
            caex_list_add(tops, top);
}

static void visit_all(struct selector *selector, const struct caex_file *file)
{
    struct selection *selection = selector->selection;
    struct caex_list tops = {0};
    size_t count = 0;

    list_tops(file, &selector->choice->paths, &tops);
    for (size_t i = 0; i < tops.count; i++) {
        caex_foreach (child, tops.items[i])
            if (is_element(child) && count++ == 0)
                selection->first = child;
        visit(selector, tops.items[i], !wildcards_given(&selector->paths));
    }
    if (count == 1)
        selection->entry = selection->first;
    caex_list_free(&tops);
}

static const struct caex *find_entry(const struct caex_file *file, const char *wanted, struct error *error)
{
    const struct caex *found = caex_by_id(file, wanted);
    struct string_list list = {0};
    size_t count = 0;

    if (found && is_element(found) && !found->shares_id)
        return found;
    string_list_add(&list, wanted);

    struct wildcards patterns = wildcards_new("--entry", &list);

    for (const struct caex *object = file->root; object; object = caex_following(object, file->root))
        if (is_element(object) && wildcards_match_object(&patterns, object) && count++ == 0)
            found = object;
    if (count > 1)
        error_set(error, STATUS_INVALID,
                  "%s: --entry %s matches %zu elements; give the whole path, or the ID", file->name,
                  quote(wanted).text, count);
    else
        wildcards_all_used(&patterns, file, error);
    wildcards_free(&patterns);
    string_list_free(&list);
    return count == 1 ? found : NULL;
}

static bool select_objects(struct selector *selector, const struct caex_file *file, struct error *error)
{
    struct selection *selection = selector->selection;

    if (!selector->choice->entry) {
        visit_all(selector, file);
        return true;
    }
    selection->first = selection->entry = find_entry(file, selector->choice->entry, error);
    if (!selection->entry)
        return false;

    bool on_path = !wildcards_given(&selector->paths);

    for (const struct caex *above = selection->entry->parent; above->parent; above = above->parent)
        on_path |= wildcards_match_object(&selector->paths, above);
    visit(selector, selection->entry, on_path);
    return true;
}

bool aml_select(const struct caex_file *file, const struct aml_choice *choice, note_function note,
                struct selection *selection, struct error *error)
{
    struct string_list facet_role = {0};
    struct selector selector = {.choice = choice, .selection = selection, .note = note};
    struct wildcards *const options[] = {&selector.paths, &selector.roles, &selector.facets,
                                         &selector.attributes, &selector.aas_owned};

    string_list_add(&facet_role, "Facet");
    selector.facet_role = wildcards_new("", &facet_role);
    selector.paths = wildcards_new("--path", &choice->paths);
    selector.roles = wildcards_new("--role", &choice->roles);
    selector.facets = wildcards_new("--facet", &choice->facets);
    selector.attributes = wildcards_new("--attribute", &choice->attributes);
    selector.aas_owned = wildcards_new("--aas-owns", &choice->aas_owned);

    data_links_find(&selection->links, file);

    bool done = select_objects(&selector, file, error);

    /* They come last, since scripts and references find the others by their index. */
    for (size_t i = 0; i < selector.only_live.count; i++)
        append(&selection->attributes, selector.only_live.items[i]);
    free(selector.only_live.items);
    if (selector.notes > NOTE_LIMIT)
        note("%s: %zu more warnings of these kinds", file->name, selector.notes - NOTE_LIMIT);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        done = done && wildcards_all_used(options[i], file, error);
        wildcards_free(options[i]);
    }
    wildcards_free(&selector.facet_role);
    string_list_free(&facet_role);
    scoped_free(&selector.in_facet);
    buffer_free(&selector.scratch);
    return done;
}

void selection_free(struct selection *selection)
{
    free(selection->attributes.items);
    free(selection->elements.items);
    data_links_free(&selection->links);
}
