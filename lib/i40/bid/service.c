#include "i40/bid/service.h"

#include "base/escape.h"
#include "base/text.h"
#include "i40/compact.h"
#include "i40/compose.h"
#include "i40/message.h"
#include "i40/objection.h"

#include <stdlib.h>

enum { MAX_NAMES_SHOWN = 10 };

static const char *id_of(const json_t *submodel)
{
    const json_t *identification = json_object_get(submodel, "identification");

    return json_string_value(json_object_get(identification ? identification : submodel, "id"));
}

static const char *id_short_of(const json_t *submodel)
{
    return json_string_value(json_object_get(submodel, "idShort"));
}

static void explain_choice(const json_t *submodels, const char *name, size_t matches, struct error *error)
{
    struct buffer names = {0};

    for (size_t i = 0; i < json_array_size(submodels) && i < MAX_NAMES_SHOWN; i++) {
        const json_t *submodel = json_array_get(submodels, i);
        const char *id_short = name && matches ? NULL : id_short_of(submodel);
        const char *shown = id_short ? id_short : id_of(submodel);

        buffer_printf(&names, "%s%s", i ? ", " : "", quote(shown ? shown : "").text);
    }
    if (!names.length)
        error_set(error, STATUS_INVALID, "it holds no submodel to describe the service");
    else
        error_set(error, STATUS_INVALID, "it holds %zu submodels%s%s; choose one with --submodel: %s%s",
                  matches, name ? " named " : "", name ? quote(name).text : "", names.data,
                  json_array_size(submodels) > MAX_NAMES_SHOWN ? ", ..." : "");
    buffer_free(&names);
}

static json_t *choose_submodel(const json_t *submodels, const char *name, struct error *error)
{
    json_t *chosen = NULL;
    size_t matches = 0;

    for (size_t i = 0; i < json_array_size(submodels); i++) {
        json_t *submodel = json_array_get(submodels, i);

        if (!name || text_equals(name, id_of(submodel)) || text_equals(name, id_short_of(submodel))) {
            chosen = submodel;
            matches++;
        }
    }
    if (matches != 1)
        explain_choice(submodels, name, matches, error);
    return matches == 1 ? chosen : NULL;
}

/* A call that cannot be read would get no answer, and its journal would not open again. */
static bool fits_in_message(json_t *elements, struct error *error)
{
    json_t *frame = json_object();
    char *text = compose_message(DIALECT_V3, frame, elements);
    struct buffer compacted = {0};
    struct compaction compaction;
    struct message message = {0};
    struct frame_problem problem;
    const char *fault = !compact_json(text, strlen(text), &compacted, &compaction) ? compaction.fault
                        : !message_parse(text, &message, &problem)                 ? problem.message
                                                                                   : NULL;

    message_free(&message);
    buffer_free(&compacted);
    free(text);
    json_decref(frame);
    return !fault || error_set(error, STATUS_INVALID, "no message can carry the submodel: %s", fault);
}

static bool check_service(json_t *submodel, struct error *error)
{
    json_t *elements = json_pack("[O]", submodel);
    struct objection objection;
    struct terms terms;

    terms_read(elements, &terms);

    const bool usable = (terms_are_one_submodel(&terms, &objection) ||
                         error_set(error, STATUS_INVALID, "%s", objection.text)) &&
                        (terms.semantic_id ||
                         error_set(error, STATUS_INVALID,
                                   "the submodel needs a semanticId: providers know the service by it")) &&
                        fits_in_message(elements, error);

    terms_free(&terms);
    json_decref(elements);
    return usable;
}

json_t *service_choose(const json_t *environment, const char *name, struct error *error)
{
    json_t *submodel = choose_submodel(json_object_get(environment, "submodels"), name, error);

    return submodel && check_service(submodel, error) ? submodel : NULL;
}
