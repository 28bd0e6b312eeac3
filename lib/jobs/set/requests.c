#include "jobs/set/requests.h"

#include "base/escape.h"
#include "base/hash.h"
#include "doc/edit.h"
#include "doc/json/plain.h"

enum { MOST_READINGS = 4, MOST_REFUSALS_TOLD = 100 };

struct collector {
    struct set_job *job;
    struct request **end;
    const char *file;
};

void refuse(struct set_job *job, const struct node *json, const char *path, const char *cause)
{
    const note_function note = job->options->flow.note;

    if (++job->refusals > MOST_REFUSALS_TOLD)
        return;
    if (json)
        note("%s:%u:%u: %s: %s", job->request->json_file, (unsigned)json->position.line,
             (unsigned)json->position.column, path, cause);
    else
        note("%s: %s", path, cause);
}

static struct reading *new_reading(struct arena *arena, const char *path, size_t length, const char *text)
{
    struct reading *reading = arena_allocate(arena, sizeof *reading);

    *reading = (struct reading){.path = arena_copy(arena, path, length), .text = text};
    return reading;
}

static void add_target(struct set_job *job, const char *text, size_t length)
{
    struct named_target *target = arena_allocate(&job->lasting, sizeof *target);

    text = text_trim(text, &length);
    *target = (struct named_target){.next = job->targets, .text = arena_copy(&job->lasting, text, length)};
    if (length && !map_add(&job->targets_by_text, target->text, length, target))
        job->targets = target;
}

/* The value of a relationship is two references. */
static void add_targets(struct set_job *job, const char *text)
{
    const char *arrow = strstr(text, "->");

    add_target(job, text, arrow ? (size_t)(arrow - text) : strlen(text));
    if (arrow)
        add_target(job, arrow + 2, strlen(arrow + 2));
}

static struct request *add_request(struct collector *collector, enum request_kind kind, const char *argument)
{
    struct arena *arena = &collector->job->lasting;
    struct request *request = arena_allocate(arena, sizeof *request);
    const char *sign = kind == REQUEST_TEXT || kind == REQUEST_ATTACH ? strchr(argument, '=') : NULL;
    struct reading **link = &request->readings;

    *request = (struct request){.kind = kind};
    if (!sign)
        *link = new_reading(arena, argument, strlen(argument),
                            kind == REQUEST_TEXT || kind == REQUEST_ATTACH ? "" : NULL);
    for (size_t i = 0; sign && i < MOST_READINGS; i++, sign = strchr(sign + 1, '=')) {
        *link = new_reading(arena, argument, (size_t)(sign - argument), sign + 1);
        link = &(*link)->next;
        add_targets(collector->job, sign + 1);
    }
    *collector->end = request;
    collector->end = &request->next;
    return request;
}

static bool take_values(void *context, const struct node *json, struct error *error)
{
    struct collector *collector = context;

    if (json->kind != NODE_OBJECT)
        return error_set(error, STATUS_INVALID,
                         "%s:%u:%u: this is %s; give an object of submodels, like {\"Nameplate\":{...}}",
                         collector->file, (unsigned)json->position.line, (unsigned)json->position.column,
                         node_kind_name(json));
    node_foreach (member, node_copy(&collector->job->lasting, json)) {
        struct request *request = add_request(collector, REQUEST_VALUES, node_name(member));

        request->json = member;
        request->json_file = collector->file;
    }
    return true;
}

static void add_requests(struct collector *collector, enum request_kind kind, const struct string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        add_request(collector, kind, list->items[i]);
}

bool requests_read(struct set_job *job, struct error *error)
{
    const struct set_options *options = job->options;
    struct collector collector = {.job = job, .end = &job->requests};

    for (size_t i = 0; i < options->values.count; i++) {
        struct input *input = input_open(options->values.items[i], error);

        collector.file = input ? arena_keep(&job->lasting, input_name(input)) : NULL;

        const bool is_read = input && read_json_values(input, take_values, &collector, error);

        input_close(input);
        if (!is_read)
            return false;
    }
    add_requests(&collector, REQUEST_TEXT, &options->assignments);
    add_requests(&collector, REQUEST_ATTACH, &options->attachments);
    add_requests(&collector, REQUEST_REMOVE, &options->removals);
    return true;
}

static const char *after_name(const char *path, const char *name)
{
    return name && *name && text_starts_with(path, name) && path[strlen(name)] == '.' ? path + strlen(name)
                                                                                      : NULL;
}

const char *steps_below(const struct node *submodel, const char *path)
{
    const char *after_id = after_name(path, node_text(node_id(submodel)));

    return after_id ? after_id : after_name(path, node_field_text(submodel, FIELD_ID_SHORT));
}

/* Of all that a star or a shared idShort matches, the field tells which is meant. */
static bool could_take(const struct set_job *job, const struct path_hit *hit)
{
    const char *steps = hit->missing;
    struct path_step step;

    return !steps || *steps != '#' || !path_take_step(&steps, &step) ||
           layout_row(&job->schema->layouts[hit->node->class], field_named(step.name, step.length));
}

enum rank request_rank(const struct set_job *job, const struct request *request, const struct path_hit *hit)
{
    const struct node *top =
        node_is_a(hit->node, CLASS_IDENTIFIABLE) ? hit->node : node_ancestor(hit->node, CLASS_IDENTIFIABLE);
    const bool is_whole = hit->node == top && !hit->missing;

    if (request->kind == REQUEST_REMOVE && hit->missing)
        return RANK_NONE;
    if (node_is_a(top, CLASS_CONCEPT_DESCRIPTION) || !could_take(job, hit))
        return RANK_DOUBTFUL;
    return is_whole && (!node_is_a(top, CLASS_SUBMODEL) || request->readings->text) ? RANK_DOUBTFUL
                                                                                    : RANK_SOUND;
}

struct search {
    struct set_job *job;
    const struct request *request;
    struct reading *reading;
    const struct node *item;
};

static uint64_t item_hash(const struct set_job *job)
{
    return hash_bytes(0, &job->item_number, sizeof job->item_number);
}

bool request_concerns_item(const struct set_job *job, const struct request *request)
{
    return request->chosen && hash_map_get(&request->chosen->items, item_hash(job));
}

static void add_place(const struct search *search, enum rank rank, const struct node *node)
{
    struct set_job *job = search->job;
    struct reading *reading = search->reading;
    const char *id = node_text(node_id(search->item));
    struct buffer place = {0};

    if (rank == RANK_NONE || rank < reading->rank)
        return;
    if (rank > reading->rank) {
        hash_map_free(&reading->items);
        hash_map_free(&reading->places);
        reading->items = reading->places = (struct hash_map){0};
        reading->place_count = 0;
        reading->rank = rank;
    }
    *hash_map_at(&reading->items, item_hash(job)) = 1;
    path_add(&place, node);
    buffer_printf(&place, " in %s", id ? id : "one without an id");

    uint32_t *last_part = hash_map_at(&reading->places, hash_bytes(0, place.data, place.length));

    if (!*last_part || *last_part == job->part_number) {
        if (reading->place_count < MOST_PLACES_NAMED)
            reading->examples[reading->place_count] = arena_keep(&job->lasting, place.data);
        reading->place_count++;
    }
    *last_part = job->part_number;
    buffer_free(&place);
}

static void on_hit(void *context, const struct path_hit *hit)
{
    const struct search *search = context;
    const char *id = node_text(node_id(hit->node));
    struct set_job *job = search->job;

    add_place(search, request_rank(job, search->request, hit), hit->node);
    if (search->request->kind == REQUEST_REMOVE && hit->node->class == CLASS_SUBMODEL && !hit->missing && id)
        map_add(&job->removed_submodels, arena_keep(&job->lasting, id), strlen(id), job);
}

static void survey_reference(struct set_job *job, struct named_target *target, const struct node *item)
{
    const struct reference_key *keys = NULL;

    if (!reference_keys_within(&job->lasting, item, target->text, &keys))
        return;
    target->is_in_model = true;
    target->is_ambiguous |= keys && target->keys && !text_equals(keys->value, target->keys->value);
    if (keys)
        target->keys = keys;
}

void requests_survey(struct set_job *job, const struct node *item)
{
    for (const struct request *request = job->requests; request; request = request->next)
        for (struct reading *reading = request->readings; reading; reading = reading->next) {
            struct search search = {job, request, reading, item};

            path_find(&(struct path_search){reading->path, on_hit, &search, &job->trail}, item);
            if (item->class == CLASS_SUBMODEL && steps_below(item, reading->path))
                add_place(&search, RANK_SUBMODEL, item);
        }
    for (struct named_target *target = job->targets; target; target = target->next)
        survey_reference(job, target, item);
}

static void refuse_several(struct set_job *job, const struct request *request, const struct reading *reading)
{
    struct buffer cause = {0};

    buffer_printf(&cause, "this matches %zu places: ", reading->place_count);
    for (size_t i = 0; i < reading->place_count && i < MOST_PLACES_NAMED; i++)
        buffer_printf(&cause, "%s%s", i ? ", " : "", reading->examples[i]);
    buffer_printf(
        &cause,
        "%s; name one, with the submodel's id in place of its idShort if need be, or change all with --each",
        reading->place_count > MOST_PLACES_NAMED ? " and more" : "");
    refuse(job, request->json, reading->path, cause.data);
    buffer_free(&cause);
}

void requests_settle(struct set_job *job)
{
    for (struct request *request = job->requests; request; request = request->next) {
        const struct reading *reading = request->readings;
        const char *shortest_path = reading->path;

        while (reading && reading->rank == RANK_NONE)
            reading = reading->next;
        job->request = request;
        if (!reading)
            refuse(job, request->json, shortest_path,
                   "this matches nothing; a path starts with the idShort of a submodel or a shell, as "
                   "aas-show --flat --all prints it");
        else if (reading->place_count > 1 && !job->options->each)
            refuse_several(job, request, reading);
        else
            request->chosen = reading;
    }
}

void requests_free(struct set_job *job)
{
    for (const struct request *request = job->requests; request; request = request->next)
        for (struct reading *reading = request->readings; reading; reading = reading->next) {
            hash_map_free(&reading->items);
            hash_map_free(&reading->places);
        }
}
