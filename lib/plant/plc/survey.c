#include "plant/plc/survey.h"

#include "base/text.h"

struct inquiry {
    const struct caller *caller;
    enum status trouble; /* the worst failure of a device, which is the likely cause when none is left */
};

bool needs_transport(const char *position, const struct device *device)
{
    return position && device->position && !text_equals(position, device->position);
}

static bool ask(struct inquiry *inquiry, const struct device *device, enum plc_method method,
                const char *const *arguments, struct reply *reply)
{
    const struct caller *caller = inquiry->caller;
    struct error problem;

    if (!transport_pause(caller->transport, 0))
        return false;
    if (caller_call(caller, device, method, arguments, reply, NULL, &problem))
        return true;
    caller->note("%s; passing over this device", problem.message);
    inquiry->trouble = status_worst(inquiry->trouble, problem.status);
    return false;
}

static void add_candidate(struct inquiry *inquiry, struct candidates *list, const struct device *device,
                          enum plc_method action)
{
    if (device->methods[action])
        list->items[list->count++] =
            (struct candidate){.device = device, .action = action, .support = BEST_SUPPORT};
    else
        inquiry->caller->note("%s: the plant file gives no node for %s; passing over this device", device->id,
                              plc_method_names[action]);
}

static void ask_types(struct inquiry *inquiry, const struct step *step, const struct string_list *only,
                      struct survey *survey)
{
    static const enum plc_method actions[] = {
        [DEVICE_STORAGE] = PLC_GIVE, [DEVICE_MANIPULATOR] = PLC_TRANSPORT, [DEVICE_MIXER] = PLC_CHANGE};
    const struct plant *plant = inquiry->caller->plant;

    for (const struct device *device = plant->devices; device < plant->devices + plant->device_count;
         device++) {
        struct reply reply;

        if (!ask(inquiry, device, PLC_SUBMODEL, NULL, &reply))
            continue;

        const enum plc_method action = actions[reply.type];

        if (action == PLC_TRANSPORT)
            add_candidate(inquiry, &survey->movers, device, action);
        else if ((step->either_action || action == step->action) &&
                 (!only->count || string_list_has(only, device->id)))
            add_candidate(inquiry, &survey->workers, device, action);
    }
}

/* Keeps those that support the work, in their new order. */
static void ask_support(struct inquiry *inquiry, struct candidates *list, const char *const *arguments)
{
    size_t kept = 0;

    for (size_t i = 0; i < list->count; i++) {
        struct candidate candidate = list->items[i];
        struct reply reply;
        size_t place = kept;

        if (!ask(inquiry, candidate.device, PLC_SUPPORT, arguments, &reply) || !reply.support)
            continue;
        candidate.support = reply.support;
        for (kept++; place && list->items[place - 1].support < candidate.support; place--)
            list->items[place] = list->items[place - 1];
        list->items[place] = candidate;
    }
    list->count = kept;
}

static size_t count_in_reach(const struct candidates *workers, const char *position)
{
    size_t count = 0;

    for (size_t i = 0; i < workers->count; i++)
        count += !needs_transport(position, workers->items[i].device);
    return count;
}

static void keep_in_reach(struct candidates *workers, const char *position)
{
    size_t kept = 0;

    for (size_t i = 0; i < workers->count; i++)
        if (!needs_transport(position, workers->items[i].device))
            workers->items[kept++] = workers->items[i];
    workers->count = kept;
}

bool survey_plant(const struct caller *caller, const struct recipe *recipe, const struct step *step,
                  const char *position, const struct string_list *only, struct survey *survey,
                  struct error *error)
{
    struct inquiry inquiry = {caller, STATUS_INVALID};
    const char *transport_operation = caller->plant->transport_operation;
    const bool only_moves = step->action == PLC_TRANSPORT;

    survey->workers.count = survey->movers.count = 0;
    if (!transport_start(caller->transport, true, error))
        return false;
    ask_types(&inquiry, step, only, survey);
    ask_support(&inquiry, &survey->workers, WORDS(step->operation, step->material, step->amount));

    const bool supported = only_moves || survey->workers.count;

    if (transport_operation &&
        (only_moves || count_in_reach(&survey->workers, position) < survey->workers.count))
        ask_support(&inquiry, &survey->movers, WORDS(transport_operation, recipe->product, "1"));
    if (!survey->movers.count)
        keep_in_reach(&survey->workers, position);
    if (caller->transport->interruption)
        return error_set(error, STATUS_INVALID, "%s", caller->transport->interruption);
    if (!supported)
        return error_set(error, inquiry.trouble, "no %s supports operation %s with %s of %s",
                         step->either_action
                             ? "device"
                             : device_type_name(step->action == PLC_GIVE ? DEVICE_STORAGE : DEVICE_MIXER),
                         step->operation, step->amount, step->material);
    if (!(only_moves ? survey->movers.count : survey->workers.count))
        return error_set(error, inquiry.trouble, "no Manipulator can move %s from position %s",
                         recipe->product, position);
    return true;
}
