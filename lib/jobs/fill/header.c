#include "jobs/fill/header.h"

#include "base/escape.h"
#include "check/template/naming.h"
#include "check/template/sound.h"

#include <stdlib.h>

enum { MOST_NAMED = 4, MOST_VISITS = 1000 * 1000, MOST_DIGITS = 9 };

struct route {
    struct slot *start;
    struct hop hops[DEEPEST_SLOT];
    size_t count;
    unsigned doubt; /* a name that is new weighs more than one that is spelt otherwise */
};

enum { DOUBT_SPELLING = 1, DOUBT_NUMBER = 1 << 8, DOUBT_CLASS = 1 << 16, DOUBT_NEW = 1 << 24 };

struct search {
    struct plan *plan;
    struct arena arena;
    struct path_step steps[DEEPEST_SLOT]; /* with terminated names */
    size_t step_count;
    const char *tail;
    enum model_class new_class; /* of a new element at the end, or CLASS_NONE */
    bool takes_any_class;       /* the end need not have a value */

    struct route route; /* so far */
    struct route best;  /* from the start at hand */
    struct route found; /* from any start */
    size_t found_count;
    struct buffer paths; /* of the first that were found */
    size_t visits;
    bool is_container;
    const char *unspellable; /* a new name that no idShort can render */
    size_t failed_step;      /* the furthest that any way has come */
    struct suggestion meant;
};

static bool is_filler(char byte)
{
    return byte == ' ' || byte == '_' || byte == '-' || byte == '\n' || byte == '\r' || byte == '\t';
}

/* What follows the start of `name` that agrees with the first bytes of `known`, or NULL. */
static const char *after_agreement(const char *name, const char *known, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (is_filler(known[i]))
            continue;
        while (is_filler(*name))
            name++;
        if (to_lower(*name++) != to_lower(known[i]))
            return NULL;
    }
    while (is_filler(*name))
        name++;
    return name;
}

bool header_names_agree(const char *one, const char *other)
{
    const char *rest = after_agreement(one, other, strlen(other));

    return rest && !*rest;
}

const char *language_steps(struct arena *arena, const char *tag)
{
    size_t length = strlen(tag);
    const char *start = text_trim(tag, &length);
    char *steps = arena_printf(arena, "@%.*s", (int)length, start);

    for (char *letter = steps; *letter && *letter != '-'; letter++)
        *letter = to_lower(*letter);
    return steps;
}

static const char *tidy_tail(struct arena *arena, const char *tail)
{
    static const char *const usual[] = {"#min",         "#max",           "#valueType", "#semanticId",
                                        "#contentType", "#first",         "#second",    "#observed",
                                        "#entityType",  "#globalAssetId", "#valueId",   "#modelType"};

    if (*tail == '@')
        return language_steps(arena, tail + 1);
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (header_names_agree(tail, usual[i]))
            return usual[i];
    return header_names_agree(tail, "#value") ? "" : arena_keep(arena, tail);
}

static enum model_class class_for_tail(const char *tail)
{
    static const struct {
        const char *tail;
        enum model_class class;
    } signs[] = {{"@", CLASS_MULTI_LANGUAGE_PROPERTY},
                 {"#min", CLASS_RANGE},
                 {"#max", CLASS_RANGE},
                 {"#contentType", CLASS_FILE},
                 {"#first", CLASS_RELATIONSHIP_ELEMENT},
                 {"#second", CLASS_RELATIONSHIP_ELEMENT},
                 {"#entityType", CLASS_ENTITY},
                 {"#globalAssetId", CLASS_ENTITY},
                 {"#observed", CLASS_BASIC_EVENT_ELEMENT}};

    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_starts_with(tail, signs[i].tail))
            return signs[i].class;
    return CLASS_NONE;
}

static bool split(struct search *search, const char *header)
{
    const size_t length = strcspn(header, "#@");
    const char *rest = arena_copy(&search->arena, header, length);

    search->tail = tidy_tail(&search->arena, header + length);
    search->new_class = class_for_tail(search->tail);
    while (search->step_count < DEEPEST_SLOT && path_take_step(&rest, &search->steps[search->step_count])) {
        struct path_step *step = &search->steps[search->step_count];

        step->name = text_trim(step->name, &step->length);
        step->name = arena_copy(&search->arena, step->name, step->length);
        search->step_count += step->length != 0;
    }
    return !*rest && search->step_count && search->steps[0].kind == STEP_NAME;
}

static void follow(struct search *search, const struct template_element *owner, enum model_class class,
                   size_t step);

static void enter(struct search *search, struct hop hop, unsigned doubt, size_t next_step)
{
    struct route *route = &search->route;

    if (route->count == DEEPEST_SLOT || ++search->visits > MOST_VISITS)
        return;
    route->hops[route->count++] = hop;
    route->doubt += doubt;
    follow(search, hop.element, hop.class, next_step);
    route->doubt -= doubt;
    route->count--;
}

/* What a new element must be for the steps that follow it. */
static enum model_class class_before(const struct search *search, size_t step)
{
    if (step == search->step_count)
        return search->new_class;
    return search->steps[step].kind == STEP_INDEX ? CLASS_SUBMODEL_ELEMENT_LIST
                                                  : CLASS_SUBMODEL_ELEMENT_COLLECTION;
}

static void enter_new(struct search *search, const struct template_element *placeholder, struct hop hop,
                      size_t next_step)
{
    const enum model_class wanted = class_before(search, next_step);
    const bool is_abstract = !placeholder || class_has_kinds(placeholder->class);
    const bool is_usual = is_abstract || placeholder->class == (wanted ? wanted : CLASS_PROPERTY);
    const bool can_serve = !is_abstract && next_step < search->step_count &&
                           holds_elements(placeholder->class) &&
                           (wanted != CLASS_SUBMODEL_ELEMENT_LIST || placeholder->class == wanted);

    hop.element = is_usual || can_serve || !wanted ? placeholder : NULL;
    hop.class = can_serve ? placeholder->class : wanted;
    enter(search, hop, DOUBT_NEW + (is_usual ? 0 : hop.element ? DOUBT_CLASS : 2 * DOUBT_CLASS), next_step);
}

static void enter_item(struct search *search, const struct template_element *list, uint32_t index,
                       size_t next_step)
{
    const struct template_element *item = instance_item(list, index);

    if (item && !item->arbitrary && !class_has_kinds(item->class))
        enter(search, (struct hop){item, NULL, index, item->class}, 0, next_step);
    else if (!item && list && list->item_class && !class_has_kinds(list->item_class))
        enter(search, (struct hop){NULL, NULL, index, list->item_class}, 0, next_step);
    else
        enter_new(search, item, (struct hop){.index = index}, next_step);
}

/* "Marking", "Marking[1]" or "Marking01". */
static void try_known(struct search *search, const struct template_element *element, size_t step)
{
    const char *name = search->steps[step].name;
    const char *own = element->instance_name;
    const struct path_step *next = step + 1 < search->step_count ? &search->steps[step + 1] : NULL;
    const bool repeats = element->most > 1 || name_is_numbered(element->name);
    const size_t stem = name_stem_length(own);
    const char *number = repeats ? after_agreement(name, own, stem) : NULL;

    if (header_names_agree(name, own) || text_equals(name, element->name)) {
        const bool is_indexed =
            next && next->kind == STEP_INDEX && element->class != CLASS_SUBMODEL_ELEMENT_LIST;

        if (!is_indexed || repeats || !next->index)
            enter(search, (struct hop){element, NULL, is_indexed ? next->index : 0, element->class},
                  text_equals(name, own) ? 0 : DOUBT_SPELLING, step + 1 + is_indexed);
    } else if (number && *number && !number[strspn(number, "0123456789")] && strlen(number) <= MOST_DIGITS) {
        const char *spelt = arena_printf(&search->arena, "%.*s%s%s", (int)stem, own,
                                         number > name && number[-1] == '_' ? "_" : "", number);

        enter(search, (struct hop){element, spelt, (uint32_t)strtoul(number, NULL, 10), element->class},
              DOUBT_NUMBER, step + 1);
    } else if (step == search->failed_step) {
        suggestion_offer(&search->meant, own);
    }
}

static void reach(struct search *search, size_t step)
{
    if (step <= search->failed_step)
        return;
    search->failed_step = step;
    search->meant = (struct suggestion){.word = search->steps[step].name};
}

static void try_children(struct search *search, const struct template_element *owner, size_t step)
{
    const struct path_step *own = &search->steps[step];
    const struct template_element *first = owner && owner->content ? owner->content->first : NULL;
    /* At the start of a header, a new name is more likely a slip. */
    const bool may_be_new = step || search->takes_any_class;
    const bool is_spellable = sound_name_keeps_letters(own->name);
    const struct hop fresh = {.name = sound_name(&search->arena, own->name, own->length)};

    reach(search, step);
    for (const struct template_element *element = first; element; element = element->next)
        if (!element->arbitrary)
            try_known(search, element, step);
        else if (may_be_new && is_spellable)
            enter_new(search, element, fresh, step + 1);
    if (!first && may_be_new && is_spellable)
        enter_new(search, NULL, fresh, step + 1);
    if (may_be_new && !is_spellable && instance_admits_any(owner))
        search->unspellable = own->name;
}

static void arrive(struct search *search, const struct template_element *element, enum model_class class)
{
    const bool is_bare = !search->takes_any_class && *search->tail != '#';
    const bool has_no_value = class == CLASS_SUBMODEL_ELEMENT_COLLECTION || class == CLASS_SUBMODEL ||
                              class == CLASS_OPERATION || class == CLASS_CAPABILITY;

    if (class == CLASS_SUBMODEL_ELEMENT_LIST && (is_bare || (search->new_class && !search->takes_any_class)))
        enter_item(search, element, 0, search->step_count);
    else if (is_bare && has_no_value)
        search->is_container = true;
    else if (!search->best.start || search->route.doubt < search->best.doubt)
        search->best = search->route;
}

static void follow(struct search *search, const struct template_element *owner, enum model_class class,
                   size_t step)
{
    if (step == search->step_count) {
        arrive(search, owner, class);
        return;
    }

    const struct path_step *own = &search->steps[step];

    if (class == CLASS_SUBMODEL_ELEMENT_LIST && own->kind == STEP_INDEX)
        enter_item(search, owner, own->index, step + 1);
    else if (class == CLASS_SUBMODEL_ELEMENT_LIST && instance_item(owner, 0))
        enter_item(search, owner, 0, step);
    else if (holds_elements(class) && own->kind == STEP_NAME)
        try_children(search, owner, step);
}

static void add_route(struct buffer *out, struct arena *arena, const struct route *route)
{
    struct buffer path = {0};
    enum model_class class = route->start->class;

    slot_add_path(&path, route->start);
    for (const struct hop *hop = route->hops; hop < route->hops + route->count; class = hop++->class)
        path_enter(&path,
                   hop->name || class == CLASS_SUBMODEL_ELEMENT_LIST
                       ? hop->name
                       : instance_name(arena, hop->element, hop->index),
                   hop->index);
    buffer_printf(out, "%s%s", out->length ? " or " : "", buffer_text(&path));
    buffer_free(&path);
}

/* Ways from different starts are rivals, unless one needs fewer new names. */
static void close_start(struct search *search)
{
    const unsigned own = search->best.doubt / DOUBT_NEW;
    const unsigned rival = search->found.doubt / DOUBT_NEW;

    if (search->best.start && (!search->found_count || own <= rival)) {
        if (own < rival) {
            search->found_count = 0;
            buffer_clear(&search->paths);
        }
        search->found = search->best;
        if (search->found_count++ < MOST_NAMED)
            add_route(&search->paths, &search->arena, &search->best);
    }
    search->best.start = NULL;
}

static bool is_on_route(const struct route *route, const struct template_element *element)
{
    for (size_t i = 0; i < route->count; i++)
        if (route->hops[i].element->content == element->content)
            return true;
    return false;
}

static void start_anywhere(struct search *search, const struct template_element *owner)
{
    struct route *route = &search->route;
    const bool is_list = owner->class == CLASS_SUBMODEL_ELEMENT_LIST;

    for (const struct template_element *element = owner->content ? owner->content->first : NULL;
         element && search->visits++ < MOST_VISITS; element = is_list ? NULL : element->next) {
        if (element->arbitrary)
            continue;
        if (!is_list) {
            try_known(search, element, 0);
            close_start(search);
        }
        if (!element->content || route->count == DEEPEST_SLOT || is_on_route(route, element))
            continue;
        route->hops[route->count++] = (struct hop){element, NULL, 0, element->class};
        start_anywhere(search, element);
        route->count--;
    }
}

static void find(struct search *search)
{
    search->meant.word = search->steps[0].name;
    for (struct slot *submodel = search->plan->root.first; submodel; submodel = submodel->next) {
        search->route.start = submodel;
        if (header_names_agree(search->steps[0].name, submodel->name))
            follow(search, submodel->element, CLASS_SUBMODEL, 1);
        else if (search->step_count > 1 && !search->failed_step)
            suggestion_offer(&search->meant, submodel->name);
        close_start(search);
    }
    if (search->found_count && search->found.doubt < DOUBT_NEW)
        return;

    /* A whole path goes before an end that fits no better. */
    const struct route whole = search->found;
    const bool has_whole = search->found_count == 1;

    for (struct slot *submodel = search->plan->root.first; submodel; submodel = submodel->next) {
        search->route.start = submodel;
        start_anywhere(search, submodel->element);
    }
    if (has_whole && whole.doubt / DOUBT_NEW == search->found.doubt / DOUBT_NEW) {
        search->found = whole;
        search->found_count = 1;
    }
}

static bool holds_named(enum model_class class)
{
    return holds_elements(class) && class != CLASS_SUBMODEL_ELEMENT_LIST;
}

/* Of the columns of a new element, any may be the one that tells its class. False where two disagree. */
static bool agree_on_class(struct slot *slot, const struct hop *hop)
{
    const bool is_guess = slot->is_new && slot->class == CLASS_SUBMODEL_ELEMENT_COLLECTION;

    if (hop->class && !slot->prototype && (!slot->class || (is_guess && holds_named(hop->class)))) {
        slot->class = hop->class;
        slot->element = hop->element;
    }
    return !hop->class || hop->class == slot->class ||
           (holds_named(hop->class) && holds_named(slot->class)) ||
           (!holds_elements(hop->class) && !holds_elements(slot->class));
}

static struct slot *take_route(struct plan *plan, const struct route *route, struct error *error)
{
    struct slot *slot = route->start;

    for (const struct hop *hop = route->hops; hop < route->hops + route->count; hop++) {
        slot = plan_child(plan, slot, hop);
        /* A later row has changed the class by which this one is read. */
        if (!slot && plan->is_settled && plan->slot_count < SLOT_LIMIT) {
            error_set(error, STATUS_INVALID, "it has another shape in another row; give one another name");
            return NULL;
        }
        if (!slot) {
            error_set(error, STATUS_INVALID, "it is above the limit of %d elements or %d levels", SLOT_LIMIT,
                      DEEPEST_SLOT);
            return NULL;
        }
        if (!agree_on_class(slot, hop)) {
            error_set(error, STATUS_INVALID, "%s is a %s elsewhere, and a %s here; give one another name",
                      slot->name ? slot->name : "the child of the list", class_name(slot->class),
                      class_name(hop->class));
            return NULL;
        }
    }
    return slot;
}

static bool explain(const struct search *search, const char *header, struct error *error)
{
    if (search->found_count)
        return error_set(error, STATUS_INVALID, "%s is ambiguous; write %s%s", quote(header).text,
                         buffer_text(&search->paths),
                         search->found_count > MOST_NAMED ? " or another path" : "");
    if (search->is_container)
        return error_set(error, STATUS_INVALID,
                         "%s has no value of its own; name an element in it after a dot", quote(header).text);
    if (search->unspellable)
        return error_set(error, STATUS_INVALID,
                         "%s has letters that an idShort cannot have; spell it with A to Z",
                         quote(search->unspellable).text);
    if (search->meant.best)
        return error_set(error, STATUS_INVALID, "no element is called %s; did you mean %s?",
                         quote(search->meant.word).text, search->meant.best);
    return error_set(error, STATUS_INVALID, "%s names no element; see the paths with --blank",
                     quote(header).text);
}

static void search_free(struct search *search)
{
    buffer_free(&search->paths);
    arena_free(&search->arena);
}

bool header_resolve(struct plan *plan, const char *header, struct target *target, struct error *error)
{
    struct search search = {.plan = plan};

    if (split(&search, header))
        find(&search);
    target->slot = search.found_count == 1 ? take_route(plan, &search.found, error) : NULL;
    target->steps = arena_keep(&plan->arena, search.tail);
    if (search.found_count != 1)
        explain(&search, header, error);
    search_free(&search);
    return target->slot != NULL;
}

bool header_is_known(struct plan *plan, const char *header)
{
    struct search search = {.plan = plan};

    if (split(&search, header))
        find(&search);
    search_free(&search);
    return search.found_count != 0;
}

struct slot *header_step(struct plan *plan, struct slot *owner, const struct path_step *step,
                         enum model_class class, struct error *error)
{
    struct search search = {.plan = plan,
                            .steps = {*step},
                            .step_count = 1,
                            .tail = "",
                            .new_class = class,
                            .takes_any_class = true,
                            .route.start = owner,
                            .meant.word = step->name};

    follow(&search, owner->element, owner->class, 0);

    struct slot *slot = search.best.start ? take_route(plan, &search.best, error) : NULL;

    if (!search.best.start)
        explain(&search, step->name, error);
    search_free(&search);
    return slot;
}
