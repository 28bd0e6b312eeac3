#include "jobs/get/harvest.h"

#include "base/memory.h"
#include "base/text.h"
#include "doc/elements.h"
#include "doc/path.h"
#include "doc/path_search.h"
#include "doc/source.h"
#include "jobs/get/columns.h"
#include "jobs/get/json.h"
#include "jobs/get/text.h"

#include <stdlib.h>

enum { MOST_WARNINGS = 10, MOST_CANDIDATES = 5000 };

/* Of one path in the record at hand. */
struct matches {
    struct buffer texts;
    bool has_value;
};

struct gathering {
    struct harvest *harvest;
    const struct get_options *options;
    const struct source *source;
    const char *input;
    bool is_open;            /* a record has begun */
    struct matches *matches; /* for all paths of all queries */
    struct matches *current;
    const struct node *taken; /* the last element whose values were all taken */
    struct path_trail trail;
    struct buffer scratch;

    struct columns columns; /* where all values are asked for */

    struct suggestion suggestion;
    size_t candidates;
};

static bool is_within(const struct node *node, const struct node *top)
{
    while (node && node != top)
        node = node->parent;
    return node != NULL;
}

static void warn_of_loss(struct gathering *gathering, struct position position, const char *message)
{
    struct string_list *warnings = &gathering->harvest->warnings;

    if (warnings->count > MOST_WARNINGS)
        return;
    buffer_clear(&gathering->scratch);
    buffer_printf(&gathering->scratch, "%s:%u:%u: warning: left out: %s", gathering->input,
                  (unsigned)position.line, (unsigned)position.column,
                  warnings->count < MOST_WARNINGS ? message
                                                  : "more, from here on; aas-validate names the faults");
    string_list_add(warnings, gathering->scratch.data);
}

static void on_omitted(void *context, const struct node *element)
{
    struct buffer message = {0};

    path_add(&message, element);
    buffer_add_text(&message,
                    " has no idShort of its own, which ValueOnly needs; give this path to print it");
    warn_of_loss(context, element->position, message.data);
    buffer_free(&message);
}

static void take_hit(void *context, const struct path_hit *hit)
{
    struct gathering *gathering = context;
    struct matches *matches = gathering->current;
    const struct node *node = hit->node;
    const bool is_referable = node_is_a(node, CLASS_REFERABLE);
    const size_t start = matches->texts.length;

    if (hit->missing || (node_is_a(node, CLASS_IDENTIFIABLE) && node->class != CLASS_SUBMODEL))
        return;
    if (gathering->options->format == GET_JSON) {
        json_find_omitted(node, on_omitted, gathering);
        buffer_clear(&gathering->scratch);
        json_add_value_only(&gathering->scratch, node);
        texts_add(&matches->texts, gathering->scratch.data, gathering->scratch.length);
        matches->has_value |= !text_equals(gathering->scratch.data, "null");
        return;
    }
    if (is_referable && is_within(node, gathering->taken))
        return;
    if (is_referable)
        gathering->taken = node;
    texts_add_values(&matches->texts, node, gathering->options->language);
    if (matches->texts.length > start)
        matches->has_value = true;
    else
        texts_add(&matches->texts, "", 0);
}

/* A typing error, or the end of a path without its start. */
static void offer_paths(struct gathering *gathering, const struct node *referable)
{
    struct buffer *path = &gathering->scratch;
    const size_t length = path_enter_referable(path, referable);
    const size_t wanted = strlen(gathering->suggestion.word);
    const char *end = path->length > wanted ? path->data + path->length - wanted : NULL;

    gathering->suggestion.best = gathering->harvest->suggestion;
    if (end && end[-1] == '.' && text_equals_ignoring_case(end, gathering->suggestion.word)) {
        gathering->suggestion.best = path->data;
        gathering->candidates = MOST_CANDIDATES;
    } else {
        suggestion_offer(&gathering->suggestion, path->data);
    }
    if (gathering->suggestion.best == path->data) {
        free(gathering->harvest->suggestion);
        gathering->harvest->suggestion = xstrdup(path->data);
    }
    element_foreach (element, referable)
        if (++gathering->candidates < MOST_CANDIDATES)
            offer_paths(gathering, element);
    buffer_set_length(path, length);
}

static void search(struct gathering *gathering, const struct node *item)
{
    const struct get_options *options = gathering->options;

    gathering->current = gathering->matches;
    for (const struct query *query = options->queries; query < options->queries + options->query_count;
         query++) {
        bool is_answered = false;

        for (size_t i = 0; i < query->paths.count; i++, gathering->current++) {
            gathering->taken = NULL;
            if (!is_answered)
                path_find(
                    &(struct path_search){query->paths.items[i], take_hit, gathering, &gathering->trail},
                    item);
            is_answered |= gathering->current->has_value;
        }
    }
    if (gathering->harvest->suggests && !gathering->matches->texts.length && item->class == CLASS_SUBMODEL &&
        gathering->candidates < MOST_CANDIDATES) {
        buffer_clear(&gathering->scratch);
        offer_paths(gathering, item);
    }
}

static void add_answer(struct buffer *records, const struct query *query, struct matches *alternatives)
{
    const struct matches *best = alternatives;

    for (const struct matches *other = best + 1; other < alternatives + query->paths.count; other++)
        if (!best->has_value && (other->has_value || !best->texts.length))
            best = other;
    for (size_t offset = 0, length; offset < best->texts.length;) {
        const char *text = texts_take(&best->texts, &offset, &length);

        texts_add(records, query->name, strlen(query->name));
        texts_add(records, text, length);
    }
    for (size_t i = 0; i < query->paths.count; i++) {
        buffer_clear(&alternatives[i].texts);
        alternatives[i].has_value = false;
    }
}

static void end_record(struct gathering *gathering)
{
    struct harvest *harvest = gathering->harvest;
    struct matches *alternatives = gathering->matches;

    texts_add(&harvest->records, "", 0);
    texts_add(&harvest->records, "", 0);
    for (size_t i = 0; i < gathering->options->query_count; i++) {
        add_answer(&harvest->records, &gathering->options->queries[i], alternatives);
        alternatives += gathering->options->queries[i].paths.count;
    }
    columns_finish(&gathering->columns, &harvest->records);
    gathering->is_open = false;
    if (harvest->pass_on)
        harvest->pass_on(harvest->context, harvest);
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct gathering *gathering = context;

    gathering->is_open = true;
    gathering->trail.ignores_case = !(document->versions & V3_X);
    return document->class != CLASS_MESSAGE ||
           error_set(error, STATUS_INVALID, "%s holds an I4.0 message, not a model; jq reads it",
                     document->name);
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct gathering *gathering = context;

    (void)error;
    if (!gathering->options->query_count)
        columns_add(&gathering->columns, item);
    /* A semantic id is meant for the elements, and not for the concept that has it as its id. */
    if (gathering->options->query_count &&
        (item->class != CLASS_CONCEPT_DESCRIPTION || document->class != CLASS_ENVIRONMENT))
        search(gathering, item);
    return true;
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    struct gathering *gathering = context;

    (void)root, (void)error;
    if (document->class == CLASS_ENVIRONMENT && !gathering->source->aasx)
        end_record(gathering);
    return true;
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct gathering *gathering = context;
    struct harvest *harvest = gathering->harvest;

    harvest->is_foreign |= flaw->foreign && !gathering->source->aasx;
    if (flaw->kind > FLAW_NOT_AAS && flaw->content_lost)
        warn_of_loss(gathering, flaw->position, flaw->message);
}

static void on_open(void *context, const char *name)
{
    ((struct gathering *)context)->input = name;
}

void harvest_file(struct harvest *harvest, const char *path)
{
    const struct get_options *options = harvest->options;
    struct source source;
    struct gathering gathering = {.harvest = harvest, .options = options, .source = &source, .input = path};
    const struct document_handler handler = {&gathering, on_begin, on_item, on_end, on_flaw, on_open};
    size_t path_count = 0;

    if (!source_open(&source, path, options->limits, &harvest->error))
        return;
    for (size_t i = 0; i < options->query_count; i++)
        path_count += options->queries[i].paths.count;
    gathering.matches = xcalloc(path_count + 1, sizeof *gathering.matches);
    gathering.columns.language = options->language;
    gathering.suggestion.word = path_count ? options->queries->paths.items[0] : "";
    if (source_walk(&source, &handler, &harvest->error)) {
        harvest->error.status = STATUS_OK;
        if (gathering.is_open)
            end_record(&gathering);
    }
    source_close(&source);
    for (size_t i = 0; i < path_count; i++)
        buffer_free(&gathering.matches[i].texts);
    free(gathering.matches);
    path_trail_free(&gathering.trail);
    buffer_free(&gathering.scratch);
    columns_free(&gathering.columns);
}

void harvest_free(struct harvest *harvest)
{
    buffer_free(&harvest->records);
    string_list_free(&harvest->warnings);
    free(harvest->suggestion);
}
