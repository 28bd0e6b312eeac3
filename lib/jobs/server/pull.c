#include "jobs/server/pull.h"

#include "base/escape.h"
#include "base/output.h"
#include "base/text.h"
#include "doc/elements.h"
#include "jobs/server/download.h"
#include "jobs/server/pages.h"

#include <sys/stat.h>

struct fetching {
    struct haul *haul;
    struct entry *const *entries;
    bool lacks_concepts; /* the server has no such repository */
};

static bool ask(void *context, struct call *call, struct error *error)
{
    const struct fetching *fetching = context;
    const struct entry *entry = fetching->entries[call->index];

    (void)error;
    if (!entry->json.spool && !fetching->lacks_concepts)
        ask_for_item(&fetching->haul->repository, call, entry->address);
    return true;
}

static void judge_refusal(struct fetching *fetching, struct call *call, const struct entry *entry)
{
    struct repository *repository = &fetching->haul->repository;
    const bool is_concept = entry->address.kind == KIND_CONCEPT;

    if (is_concept && call_is_unknown(call)) {
        if (!fetching->lacks_concepts)
            repository_warn(repository, call, "get", "concept descriptions (see --concept-server)");
        fetching->lacks_concepts = true;
    } else if (call->status != HTTP_NOT_FOUND || entry->is_named) {
        repository_complain(repository, call, "get", subject_of(entry->address, NULL).text);
    } else if (!is_concept) { /* most semantic ids are described nowhere */
        repository_warn(repository, call, "get", subject_of(entry->address, NULL).text);
    }
}

static bool take(void *context, struct call *call, struct error *error)
{
    struct fetching *fetching = context;
    struct repository *repository = &fetching->haul->repository;
    struct entry *entry = fetching->entries[call->index];

    if (ask_again_plainly(repository, call))
        return true;
    if (!call_succeeded(call)) {
        judge_refusal(fetching, call, entry);
        return true;
    }

    const struct node *tree = repository_read_item(repository, call, entry->address, error);

    return tree && stash_tree(&repository->stash, tree, &entry->json, error);
}

static bool may_name_concept(const struct node *reference)
{
    const enum field field =
        reference->parent && reference->field == FIELD_UNKNOWN ? reference->parent->field : reference->field;

    return field == FIELD_SEMANTIC_ID || field == FIELD_SUPPLEMENTAL_SEMANTIC_IDS ||
           field == FIELD_SEMANTIC_ID_LIST_ELEMENT || field == FIELD_VALUE_ID || field == FIELD_UNIT_ID ||
           field == FIELD_IS_CASE_OF ||
           node_says(node_field(node_first(node_list(reference, FIELD_KEYS)), FIELD_TYPE),
                     "ConceptDescription");
}

static void want_referred(struct haul *haul, const struct node *tree)
{
    const struct node *submodels = node_list(tree, FIELD_SUBMODELS);

    for (const struct node *node = tree; (node = node_following(node, tree));) {
        const char *id = reference_first_value(node);

        if (id && *id && node->parent == submodels && node_is_a(tree, CLASS_ASSET_ADMINISTRATION_SHELL))
            haul_want(haul, KIND_SUBMODEL, id);
        else if (id && *id && may_name_concept(node))
            haul_want(haul, KIND_CONCEPT, id);
    }
}

/* In waves, since a concept description may name further ones, such as that of its unit. */
static bool fetch_kind(struct haul *haul, enum kind kind, struct error *error)
{
    enum { MOST_WAVES = 100 };
    const struct entries *entries = &haul->entries[kind];
    struct fetching fetching = {.haul = haul};

    for (size_t done = 0, waves = 0; done < entries->count; waves++) {
        const size_t end = entries->count;

        if (waves == MOST_WAVES)
            return error_set(error, STATUS_UNUSABLE,
                             "the server's concept descriptions refer to each other more than %d deep",
                             MOST_WAVES);
        fetching.entries = entries->items + done;
        if (!http_run(&haul->repository.http,
                      &(struct batch){kinds[kind].plural, end - done, &fetching, ask, take}, error))
            return false;
        for (; done < end; done++) {
            if (!entries->items[done]->json.spool)
                continue;

            const struct node *tree = haul_read(haul, entries->items[done], error);

            if (!tree)
                return false;
            want_referred(haul, tree);
        }
    }
    return true;
}

static bool gather(struct haul *haul, struct error *error)
{
    const struct pull_options *options = haul->options;

    if (options->all)
        return pages_take_all(haul, error);
    for (size_t i = 0; i < options->shells.count; i++)
        haul_want(haul, KIND_SHELL, options->shells.items[i])->is_named = true;
    for (size_t i = 0; i < options->submodels.count; i++)
        haul_want(haul, KIND_SUBMODEL, options->submodels.items[i])->is_named = true;
    return pages_take_assets(haul, error) && fetch_kind(haul, KIND_SHELL, error) &&
           fetch_kind(haul, KIND_SUBMODEL, error) && fetch_kind(haul, KIND_CONCEPT, error);
}

/* A server that cannot be asked for the values of Blobs may send all of them, or none. */
static bool doubt_blobs(struct haul *haul, struct error *error)
{
    const struct entries *submodels = &haul->entries[KIND_SUBMODEL];
    bool has_blobs = false;

    for (size_t i = 0; haul->repository.has_asked_plainly && i < submodels->count; i++) {
        if (!submodels->items[i]->json.spool)
            continue;

        const struct node *tree = haul_read(haul, submodels->items[i], error);

        if (!tree)
            return false;
        for (const struct node *node = tree; (node = node_following(node, tree));) {
            if (!node_is_a(node, CLASS_BLOB))
                continue;
            if (node_field(node, FIELD_VALUE))
                return true;
            has_blobs = true;
        }
    }
    if (has_blobs)
        repository_note(&haul->repository, "warning: no Blob has come with a value, and the server refuses "
                                           "to be asked for them (extent=withBlobValue)");
    return true;
}

static bool write_ids(const struct haul *haul, struct error *error)
{
    struct output *output = output_open(haul->options->flow.output, error);
    struct buffer lines = {0};

    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        for (size_t i = 0; i < haul->entries[kind].count; i++) {
            const struct entry *entry = haul->entries[kind].items[i];

            if (entry->json.spool) {
                escape_for_terminal(&lines, entry->address.id, strlen(entry->address.id));
                buffer_add_char(&lines, '\n');
            }
        }

    const bool is_written = output && output_write(output, buffer_text(&lines), lines.length, error);

    buffer_free(&lines);
    if (!is_written)
        output_discard(output);
    return is_written && output_commit(output, error);
}

static bool add_entry(struct haul *haul, const struct entry *entry, struct flow *flow, struct error *error)
{
    struct node *tree = haul_read(haul, entry, error);

    if (tree)
        download_hand_over(entry, tree, flow);
    return tree && flow_add(flow, tree, error);
}

static bool write_model(struct haul *haul, struct error *error)
{
    struct flow flow;
    bool going =
        flow_start(&flow, &haul->options->flow, error) && flow_begin_built(&flow, "the server", V3_X, error);

    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        for (size_t i = 0; going && i < haul->entries[kind].count; i++)
            going = !haul->entries[kind].items[i]->json.spool ||
                    add_entry(haul, haul->entries[kind].items[i], &flow, error);
    going = going && flow_finish(&flow, error);
    flow_free(&flow);
    return going;
}

/* An output that cannot be made should show before the download. A pipe would take the trial for its end. */
static bool try_output(const char *path, struct error *error)
{
    struct stat status;

    if (text_equals(path, "-") ||
        (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)))
        return true;

    struct output *output = output_open(path, error);
    const bool can_be_made = output != NULL;

    output_discard(output);
    return can_be_made;
}

static bool is_complete(const struct haul *haul, struct error *error)
{
    return !haul->repository.status || haul->options->force ||
           error_set(error, haul->repository.status,
                     "nothing was written: see above what could not be got, or write the rest with --force");
}

bool pull(const struct pull_options *options, struct error *error)
{
    struct haul haul = {.options = options};
    const bool wants_files = !options->lists && flow_writes_package(&options->flow);
    const bool done =
        repository_open(&haul.repository, &options->server, error) &&
        try_output(options->flow.output, error) && gather(&haul, error) && is_complete(&haul, error) &&
        (!wants_files || (download_files(&haul, error) && is_complete(&haul, error))) &&
        (options->lists ? write_ids(&haul, error) : doubt_blobs(&haul, error) && write_model(&haul, error));

    haul_free(&haul);
    return done;
}
