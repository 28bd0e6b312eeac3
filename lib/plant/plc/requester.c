/* Two requesters cannot wait for each other. Each gets its turn at a worker before it joins the line for a
   manipulator, and none holds a reservation in the PLC while it waits. */
#include "plant/plc/requester.h"

#include "base/clock.h"
#include "base/text.h"

#include <stdio.h>

enum { LOOK_INTERVAL = 10 }; /* milliseconds between two looks at a queue, which cost the PLC nothing */

/* One step on its way. */
struct job {
    const struct requester *requester;
    const struct caller *caller;
    const struct recipe *recipe;
    const struct step *step;
    const char *position; /* of the product */
    struct survey survey;
    const struct candidate *worker; /* the one that is reserved */
    struct reservation at_worker;
    struct reservation at_mover;
    bool refused; /* a PLC has said False since the last pause */
};

static bool join_all(const struct job *job, struct candidates *list, struct error *error)
{
    for (size_t i = 0; i < list->count; i++)
        if (!queue_join(&list->items[i].place, job->requester->queue_folder, list->items[i].device, error))
            return false;
    return true;
}

static void leave_all_but(struct candidates *list, const struct device *kept)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].device != kept)
            queue_leave(&list->items[i].place);
}

static bool has_any_turn(const struct candidates *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (queue_is_at_head(&list->items[i].place))
            return true;
    return false;
}

static bool reserve(struct job *job, const struct device *device, struct reservation *reservation,
                    struct error *error)
{
    const bool answered = caller_reserve(job->caller, device, reservation, error);

    job->refused |= answered && !reservation->device;
    return answered;
}

static bool try_movers(struct job *job, struct error *error)
{
    struct candidates *movers = &job->survey.movers;

    for (size_t i = 0; i < movers->count && !job->at_mover.device; i++)
        if (queue_is_at_head(&movers->items[i].place) &&
            !reserve(job, movers->items[i].device, &job->at_mover, error))
            return false;
    return true;
}

/* Reserves a worker together with the manipulator that it needs, or nothing. */
static bool try_workers(struct job *job, struct error *error)
{
    struct survey *survey = &job->survey;

    for (size_t i = 0; i < survey->workers.count; i++) {
        const struct candidate *worker = &survey->workers.items[i];
        const bool moves = needs_transport(job->position, worker->device);

        if (!queue_is_at_head(&worker->place))
            continue;
        if (moves && !join_all(job, &survey->movers, error))
            return false;
        if (moves && !has_any_turn(&survey->movers))
            return true;
        if (!reserve(job, worker->device, &job->at_worker, error) ||
            (job->at_worker.device && moves && !try_movers(job, error)))
            return false;
        if (!job->at_worker.device)
            continue;
        if (moves && !job->at_mover.device)
            caller_free(job->caller, &job->at_worker);
        else
            job->worker = worker;
        return true;
    }
    /* Without a worker in sight, a place at a manipulator would only hold others up. */
    leave_all_but(&survey->movers, NULL);
    return true;
}

static bool acquire(struct job *job, struct error *error)
{
    const bool only_moves = job->step->action == PLC_TRANSPORT;
    struct candidates *first = only_moves ? &job->survey.movers : &job->survey.workers;
    const int64_t deadline = steady_clock() + job->requester->longest_wait;
    const char *others = first->count > 1 ? ", or for the next best" : "";

    if (!join_all(job, first, error))
        return false;
    for (bool waited = false;; waited = true) {
        job->refused = false;
        if (!(only_moves ? try_movers(job, error) : try_workers(job, error)))
            return false;
        if (only_moves ? job->at_mover.device != NULL : job->worker != NULL)
            break;
        if (steady_clock() >= deadline)
            return error_set(error, STATUS_INVALID,
                             "the devices are still busy; --wait sets how long to wait for them");
        if (!waited)
            job->caller->note("%s waits its turn for %s%s", job->caller->id, first->items[0].device->id,
                              others);
        if (!transport_pause(job->caller->transport,
                             job->refused ? job->caller->poll_interval : LOOK_INTERVAL))
            return error_set(error, STATUS_INVALID, "%s", job->caller->transport->interruption);
    }
    leave_all_but(&job->survey.workers, job->at_worker.device);
    leave_all_but(&job->survey.movers, job->at_mover.device);
    return true;
}

static bool move_product(struct job *job, const char *destination, struct error *error)
{
    const char *const arguments[] = {job->recipe->product, "1", job->position, destination, NULL};

    job->caller->note("%s moves %s from position %s to %s", job->at_mover.device->id, job->recipe->product,
                      job->position, destination);
    if (!caller_act(job->caller, &job->at_mover, PLC_TRANSPORT, arguments, error))
        return false;
    job->position = destination;
    caller_free(job->caller, &job->at_mover);
    leave_all_but(&job->survey.movers, NULL);
    return true;
}

/* The paper has no way to extend a reservation. We keep our place in the line, and reserve anew. */
static bool renew(struct job *job, struct error *error)
{
    struct candidates *workers = &job->survey.workers;

    caller_free(job->caller, &job->at_worker);
    workers->items[0] = *job->worker;
    workers->count = 1;
    job->worker = NULL;
    return acquire(job, error) && job->worker;
}

static bool work(struct job *job, struct error *error)
{
    const struct step *step = job->step;
    const char *const arguments[] = {step->operation, step->material, step->amount, NULL};

    if (job->at_mover.device && !(move_product(job, job->worker->device->position, error) &&
                                  (reservation_is_fresh(job->caller, &job->at_worker) || renew(job, error))))
        return false;

    const struct candidate *worker = job->worker;

    job->caller->note("%s %s %s of %s", worker->device->id,
                      worker->action == PLC_GIVE ? "gives" : "works with", step->amount, step->material);
    if (worker->device->position)
        job->position = worker->device->position;
    /* Give takes no operation. */
    return caller_act(job->caller, &job->at_worker, worker->action, arguments + (worker->action == PLC_GIVE),
                      error);
}

static bool do_step(struct job *job, struct error *error)
{
    const struct step *step = job->step;
    const bool only_moves = step->action == PLC_TRANSPORT;

    if (only_moves && !job->position)
        return error_set(error, STATUS_INVALID,
                         "the product's position is not known; give one to the recipe or to the devices");
    if (only_moves && text_equals(job->position, step->destination))
        return true;
    if (!survey_plant(job->caller, job->recipe, step, job->position, job->requester->only, &job->survey,
                      error))
        return false;
    if (job->requester->insists_on_best && !only_moves)
        job->survey.workers.count = 1;
    return acquire(job, error) &&
           (only_moves ? move_product(job, step->destination, error) : work(job, error));
}

/* While both are held, only the manipulator is called. So it is the one whose Free may be tried for minutes.
 */
static void release(struct job *job)
{
    caller_free(job->caller, &job->at_worker);
    leave_all_but(&job->survey.workers, NULL);
    caller_free(job->caller, &job->at_mover);
    leave_all_but(&job->survey.movers, NULL);
    job->worker = NULL;
}

bool requester_run(const struct requester *requester, const struct recipe *recipe, struct error *error)
{
    struct job job = {
        .requester = requester, .caller = &requester->caller, .recipe = recipe, .position = recipe->position};

    for (size_t i = 0; i < recipe->step_count; i++) {
        job.step = &recipe->steps[i];

        const bool done = do_step(&job, error);

        release(&job);
        if (!done)
            return recipe->step_count > 1 && error_add_context(error, "step %zu", i + 1);
    }
    return true;
}

bool requester_quote(const struct requester *requester, const struct recipe *recipe, struct decimal *price,
                     struct error *error)
{
    struct survey survey;
    struct decimal for_points;
    struct decimal for_amount;
    char points[8];

    if (!survey_plant(&requester->caller, recipe, recipe->steps, recipe->position, requester->only, &survey,
                      error))
        return false;

    const struct candidate *best = &survey.workers.items[0];

    snprintf(points, sizeof points, "%u", BEST_SUPPORT + 1 - best->support);
    *price = best->device->base_price;
    return (decimal_parse(points, &for_points) &&
            decimal_multiply(&for_points, &best->device->price_per_point) &&
            decimal_parse(recipe->steps->amount, &for_amount) &&
            decimal_multiply(&for_amount, &best->device->price_per_amount) &&
            decimal_add(price, &for_points) && decimal_add(price, &for_amount)) ||
           error_set(error, STATUS_INVALID, "the amount %s gives no exact price", recipe->steps->amount);
}
