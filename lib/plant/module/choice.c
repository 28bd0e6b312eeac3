#include "plant/module/choice.h"

#include "base/escape.h"
#include "base/text.h"
#include "i40/terms.h"
#include "plant/caex/naming.h"
#include "plant/mtp/mtp.h"
#include "plant/mtp/offered.h"

enum { MOST_LISTED_BYTES = 600 };

static void report_unknown(const struct caex_list *objects, const char *kind, const char *name,
                           struct error *error)
{
    struct buffer names = {0};
    size_t listed = 0;

    for (; listed < objects->count && names.length < MOST_LISTED_BYTES; listed++)
        buffer_printf(&names, "%s%s", listed ? ", " : "", quote(objects->items[listed]->name).text);
    error_set(error, STATUS_INVALID, "there is no %s %s; it has %s%s", kind, quote(name).text,
              listed ? names.data : "none", listed < objects->count ? " and more" : "");
    buffer_free(&names);
}

/* Of two namesakes, the second goes by the idShort Name_2. */
static const struct caex *find_named(const struct caex_list *objects, const char *kind, const char *name,
                                     struct error *error)
{
    struct scoped_map taken = {0};
    const struct caex *found = NULL;

    for (size_t i = 0; i < objects->count && !found; i++)
        if (text_equals(objects->items[i]->name, name))
            found = objects->items[i];
    for (size_t i = 0; i < objects->count && !found; i++)
        if (text_equals(id_short_claim(&taken, NULL, objects->items[i]->name).text, name))
            found = objects->items[i];
    scoped_free(&taken);
    if (!found)
        report_unknown(objects, kind, name, error);
    return found;
}

struct service *choose_service(struct catalogue *catalogue, const char *name, struct error *error)
{
    const struct caex *source = find_named(&catalogue->module.services, "service", name, error);

    if (!source)
        error_add_context(error, "%s", catalogue->project.name);
    return source ? catalogue_service(catalogue, source) : NULL;
}

static const struct procedure *procedure_from(const struct service *service, const struct caex *source)
{
    for (size_t i = 0; i < service->procedure_count; i++)
        if (service->procedures[i].source == source)
            return &service->procedures[i];
    return NULL;
}

static bool choose_procedure(struct order *order, const char *name, struct error *error)
{
    struct caex_list procedures = {0};

    mtp_foreach (procedure, order->service->source, MTP_PROCEDURE)
        caex_list_add(&procedures, procedure);
    order->procedure = procedure_from(order->service, find_named(&procedures, "procedure", name, error));
    caex_list_free(&procedures);
    return order->procedure || error_add_context(error, "%s", order->service->control.name);
}

/* A name may have slashes of its own, so the longest that is a service counts. */
bool choose_target(struct catalogue *catalogue, const char *target, const char *module, struct order *order,
                   struct error *error)
{
    char *name = arena_keep(&catalogue->arena, target);
    struct service *service;

    while (!(service = choose_service(catalogue, name, error)) && strchr(name, '/'))
        *strrchr(name, '/') = '\0';
    if (!service)
        return false;
    service->module = module;
    order->service = service;
    return !target[strlen(name)] || choose_procedure(order, target + strlen(name) + 1, error);
}

bool choose_default_procedure(struct order *order, struct error *error)
{
    const struct service *service = order->service;

    for (size_t i = 0; i < service->procedure_count && !order->procedure; i++)
        if (service->procedures[i].is_default || service->procedure_count == 1)
            order->procedure = &service->procedures[i];
    return order->procedure || !service->procedure_count ||
           error_set(error, STATUS_INVALID, "%s has no default procedure; name one, as in %s/%s",
                     service->control.name, service->control.name, service->procedures->health.name);
}

static bool is_assigned(const struct order *order, const struct caex *source, const char *index)
{
    for (size_t i = 0; i < order->assignment_count; i++)
        if (order->assignments[i].parameter->source == source &&
            (!index || text_equals(order->assignments[i].index, index)))
            return true;
    return false;
}

static bool assign(struct catalogue *catalogue, struct order *order, const struct caex *source,
                   const char *index, const char *text, struct error *error)
{
    const struct parameter *parameter = order->service->parameters;

    if (order->assignment_count == MOST_ASSIGNMENTS)
        return error_set(error, STATUS_INVALID, "over the limit of %d values", MOST_ASSIGNMENTS);
    if (is_assigned(order, source, index))
        return error_set(error, STATUS_INVALID, "%s has two values", quote(source->name).text);
    if (!order->assignments)
        order->assignments = arena_allocate(&catalogue->arena, MOST_ASSIGNMENTS * sizeof *order->assignments);
    while (parameter->source != source)
        parameter++;
    order->assignments[order->assignment_count++] =
        (struct assignment){parameter, index, arena_keep(&catalogue->arena, text)};
    return true;
}

bool choose_value(struct catalogue *catalogue, struct order *order, const char *name, const char *text,
                  struct error *error)
{
    const struct service *service = order->service;
    const char *bracket = text_ends_with(name, "]") ? strrchr(name, '[') : NULL;
    struct caex_list settable = {0};

    for (size_t i = 0; i < service->parameter_count; i++) {
        const struct parameter *parameter = &service->parameters[i];

        if (parameter->kind != OF_REPORT && (!parameter->owner || parameter->owner == order->procedure))
            caex_list_add(&settable, parameter->source);
    }

    const struct caex *source = find_named(&settable, "parameter", name, error);
    const char *index = NULL;

    if (!source && bracket) {
        index = arena_copy(&catalogue->arena, bracket + 1, strlen(bracket) - 2);
        source = find_named(&settable, "parameter",
                            arena_copy(&catalogue->arena, name, (size_t)(bracket - name)), error);
    }
    caex_list_free(&settable);
    return (source && assign(catalogue, order, source, index, text, error)) ||
           error_add_context(error, "%s%s%s", service->control.name, order->procedure ? "/" : "",
                             order->procedure ? order->procedure->health.name : "");
}

bool choose_offered(struct catalogue *catalogue, const char *semantic_id, const char *type_id,
                    struct order *order, struct error *error)
{
    const struct module *module = &catalogue->module;
    const struct mtp_options options = {.type_id = type_id};
    const struct offered *entries =
        offered_list(module, mtp_type_id(&catalogue->arena, module, &options), &catalogue->arena);

    for (size_t i = 0, count = offered_count(module); i < count; i++)
        if (text_equals(entries[i].semantic_id, semantic_id)) {
            order->service = catalogue_service(catalogue, entries[i].service);
            order->procedure = procedure_from(order->service, entries[i].procedure);
            return true;
        }
    return error_set(error, STATUS_INVALID,
                     "%s offers no %s; give the --type-id that the offer was made with, or name the service",
                     catalogue->project.name,
                     semantic_id ? quote(semantic_id).text : "service without a semantic id");
}

/* A value that is left out would be that of the customer before. */
bool choose_agreed_values(struct catalogue *catalogue, const struct terms *terms, struct order *order,
                          struct error *error)
{
    const struct caex *service = order->service->source;
    const struct offered entry = {service, order->procedure ? order->procedure->source : service, NULL};

    for (const struct offered_parameter *offered =
             offered_parameters(&catalogue->module, &entry, &catalogue->arena);
         offered->source; offered++) {
        bool is_ambiguous = false;
        const char *text =
            value_text(term_value(terms_find(terms, offered->name, &is_ambiguous)), &catalogue->arena);

        if (is_assigned(order, offered->source, NULL))
            continue;
        if (!text)
            return error_set(error, STATUS_INVALID, "the order has %s value for %s",
                             is_ambiguous ? "more than one" : "no", offered->name);
        if (!assign(catalogue, order, offered->source, NULL, text, error))
            return false;
    }
    return true;
}
