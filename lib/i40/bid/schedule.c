#include "i40/bid/schedule.h"

#include "base/clock.h"

/* A line up to this length is played through job by job. A longer one counts by its sum, which errs on the
   late side, so that a call costs no more however many are open. */
enum { HORIZON = 256, MAX_CANDIDATES = 32 };

/* When each unit of capacity that is in use becomes free: a heap, with the earliest first. */
struct lanes {
    int64_t free_at[MAX_CAPACITY];
    size_t used;
    size_t capacity;
    int64_t now;
};

static int64_t first_free(const struct lanes *lanes)
{
    return lanes->used && lanes->used == lanes->capacity ? lanes->free_at[0] : lanes->now;
}

/* Takes the lane that is free first. */
static void occupy(struct lanes *lanes, int64_t until)
{
    int64_t *heap = lanes->free_at;
    size_t index = lanes->used < lanes->capacity ? lanes->used++ : 0;

    for (; index && heap[(index - 1) / 2] > until; index = (index - 1) / 2)
        heap[index] = heap[(index - 1) / 2];
    for (size_t child; (child = 2 * index + 1) < lanes->used; index = child) {
        child += child + 1 < lanes->used && heap[child + 1] < heap[child];
        if (heap[child] >= until)
            break;
        heap[index] = heap[child];
    }
    heap[index] = until;
}

static void lanes_start(struct lanes *lanes, const struct schedule *schedule, int64_t now)
{
    lanes->used = 0;
    lanes->capacity = schedule->capacity;
    lanes->now = now;
    for (const struct link *link = schedule->running.first; link; link = link->next)
        occupy(lanes, later(((const struct booking *)link->member)->end, now));
}

/* Returns whether it is late. A proposal takes no time past its deadline: it could not be accepted. */
static bool place(struct lanes *lanes, const struct booking *booking, int64_t decision)
{
    const int64_t latest_start = booking->deadline - booking->duration;

    if (!booking->accepted && latest_start < lanes->now)
        return true;

    const int64_t free_at = first_free(lanes);
    const int64_t start = booking->accepted ? free_at : later(free_at, earlier(decision, latest_start));
    const int64_t end = start + booking->duration;

    occupy(lanes, booking->accepted ? end : later(free_at, earlier(end, booking->deadline)));
    return start > latest_start;
}

/* No job of a line has to wait longer than all the work before it, shared out evenly. */
static int64_t latest_start_after_line(const struct schedule *schedule, const struct lanes *lanes,
                                       int64_t decision)
{
    int64_t work = schedule->line_work;

    if (lanes->used + schedule->line.count < schedule->capacity)
        return decision;
    for (size_t i = 0; i < lanes->used; i++)
        work += later(lanes->free_at[i] - decision, 0);
    return decision + work / (int64_t)schedule->capacity;
}

static int64_t start_after_line(const struct schedule *schedule, int64_t now, int64_t decision)
{
    struct lanes lanes;

    lanes_start(&lanes, schedule, now);
    if (schedule->line.count > HORIZON)
        return latest_start_after_line(schedule, &lanes, decision);
    for (const struct link *link = schedule->line.first; link; link = link->next)
        place(&lanes, link->member, decision);
    return later(first_free(&lanes), decision);
}

int64_t schedule_estimate(const struct schedule *schedule, const struct booking *booking, int64_t now,
                          int64_t decision)
{
    const int64_t loose_count = booking->deadline == NEVER ? (int64_t)schedule->loose.count : 0;
    const int64_t loose_wait =
        loose_count ? loose_count / (int64_t)schedule->capacity * (schedule->loose_work / loose_count) : 0;

    return start_after_line(schedule, now, decision) + loose_wait + booking->duration;
}

static void count_as_accepted(struct schedule *schedule, const struct booking *booking)
{
    const int64_t latest_start = booking->deadline - booking->duration;

    schedule->tightest_start =
        schedule->accepted_count++ ? earlier(schedule->tightest_start, latest_start) : latest_start;
}

void schedule_add(struct schedule *schedule, struct booking *booking)
{
    const bool loose = booking->deadline == NEVER && !booking->accepted;

    chain_append(loose ? &schedule->loose : &schedule->line, &booking->link, booking);
    *(loose ? &schedule->loose_work : &schedule->line_work) += booking->duration;
    if (booking->accepted)
        count_as_accepted(schedule, booking);
}

void schedule_remove(struct schedule *schedule, struct booking *booking)
{
    if (booking->link.chain == &schedule->loose)
        schedule->loose_work -= booking->duration;
    if (booking->link.chain == &schedule->line) {
        schedule->line_work -= booking->duration;
        schedule->accepted_count -= booking->accepted;
    }
    chain_unlink(&booking->link);
}

/* How many accepted jobs end late if only those run, and whether `watched` is one of them. */
static size_t count_late_jobs(const struct schedule *schedule, int64_t now, const struct booking *watched,
                              bool *watched_is_late)
{
    struct lanes lanes;
    size_t count = 0;

    lanes_start(&lanes, schedule, now);
    for (const struct link *link = schedule->line.first; link; link = link->next) {
        const struct booking *booking = link->member;
        const bool late = booking->accepted && place(&lanes, booking, now);

        count += late;
        if (booking == watched)
            *watched_is_late = late;
    }
    return count;
}

static void move_to_end(struct schedule *schedule, struct booking *booking, bool accepted)
{
    schedule_remove(schedule, booking);
    booking->accepted = accepted;
    schedule_add(schedule, booking);
}

void schedule_commit(struct schedule *schedule, struct booking *booking)
{
    if (booking->deadline == NEVER) {
        move_to_end(schedule, booking, true);
    } else {
        booking->accepted = true;
        count_as_accepted(schedule, booking);
    }
}

/* Even at the end of the line it would be in time, and so would every accepted job. */
static bool has_time_to_spare(const struct schedule *schedule, const struct booking *booking, int64_t now)
{
    struct lanes lanes;

    lanes_start(&lanes, schedule, now);
    return latest_start_after_line(schedule, &lanes, now) <=
           earlier(booking->deadline - booking->duration,
                   schedule->accepted_count ? schedule->tightest_start : NEVER);
}

bool schedule_accept(struct schedule *schedule, struct booking *booking, int64_t now)
{
    bool late = false;

    if (booking->deadline == NEVER || has_time_to_spare(schedule, booking, now)) {
        schedule_commit(schedule, booking);
        return true;
    }

    const size_t late_before = count_late_jobs(schedule, now, booking, &late);

    schedule_commit(schedule, booking);
    if (count_late_jobs(schedule, now, booking, &late) == late_before)
        return true;
    move_to_end(schedule, booking, true);
    count_late_jobs(schedule, now, booking, &late);
    if (late)
        move_to_end(schedule, booking, false);
    return !late;
}

struct lateness {
    size_t jobs;
    size_t proposals;
};

/* Plays the line through with `first`, which may be NULL, ahead of all. */
static struct lateness play_line(const struct schedule *schedule, int64_t now, const struct booking *first)
{
    const struct link *link = schedule->line.first;
    struct lateness late = {0};
    struct lanes lanes;

    lanes_start(&lanes, schedule, now);
    if (first)
        late.jobs += place(&lanes, first, now);
    for (size_t i = 0; link && i < HORIZON; i++, link = link->next) {
        const struct booking *booking = link->member;

        if (booking != first && place(&lanes, booking, now))
            ++*(booking->accepted ? &late.jobs : &late.proposals);
    }
    return late;
}

static struct booking *choose_next(const struct schedule *schedule, int64_t now, bool spare_proposals)
{
    const struct link *link = schedule->line.first;
    size_t position = 0;

    for (; link && !((const struct booking *)link->member)->accepted; link = link->next)
        position++;
    if (!link)
        return NULL;
    /* An accepted job is never made late for the sake of a proposal. */
    if (!spare_proposals || position == 0 || position >= HORIZON ||
        play_line(schedule, now + INT64_C(2) * SCHEDULE_RECHECK_MS, NULL).jobs)
        return link->member;

    const size_t late_anyway = play_line(schedule, now, NULL).proposals;

    for (size_t tried = 0; link && tried < MAX_CANDIDATES; link = link->next) {
        struct booking *candidate = link->member;

        if (!candidate->accepted)
            continue;

        const struct lateness late = play_line(schedule, now, candidate);

        if (!late.jobs && late.proposals <= late_anyway)
            return candidate;
        tried++;
    }
    return NULL;
}

bool schedule_is_holding_back(const struct schedule *schedule)
{
    return schedule->accepted_count && schedule->running.count < schedule->capacity;
}

struct booking *schedule_start_next(struct schedule *schedule, int64_t now, bool spare_proposals)
{
    struct booking *booking =
        schedule_is_holding_back(schedule) ? choose_next(schedule, now, spare_proposals) : NULL;

    if (booking) {
        schedule_remove(schedule, booking);
        booking->end = now + booking->duration;
        chain_append(&schedule->running, &booking->link, booking);
    }
    return booking;
}
