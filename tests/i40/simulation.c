/* Runs requesters and providers on a simulated network that loses, repeats, delays and reorders messages,
   and restarts the parties: after a kill between any two of their effects, or after an orderly stop.
   Usage: i40-simulation FIRST_SEED RUNS. With a single run, it prints the parties' logs. */
#include "../helpers/expect.h"
#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/bid/provider.h"
#include "i40/bid/requester.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MAX_REQUESTERS = 3, MAX_PROVIDERS = 3, MAX_PARTIES = MAX_REQUESTERS + MAX_PROVIDERS };

#define START INT64_C(2000000000000)
#define TIME_LIMIT (START + INT64_C(3600000))

/* What stands between the signal and the exit, and then until the restart. */
enum stop_step { NOT_STOPPING, STILL_READING, INPUT_CLOSED };

/* What a party has said and heard in one conversation with another, in its present life. */
struct exchange {
    char *conversation_id;
    const struct actor *peer; /* NULL for a broadcast */
    char *opening;            /* our call, or our answer to one */
    int64_t opened;
    unsigned repetitions;
    bool answered; /* the requester has heard from the peer */
    bool owes_answer;
};

struct actor {
    char id[8];
    struct machine *machine; /* NULL while it is down, and once it has ended */
    struct buffer journal;
    bool durable;
    unsigned life; /* results of tasks from an earlier one are void */
    unsigned crashes_left;
    unsigned stops_left;
    enum stop_step stop_step;
    int64_t alarm;
    struct exchange *exchanges;
    size_t exchange_count;
    size_t exchange_capacity;

    struct offer offer; /* of a provider */
    bool quotes;
    size_t jobs_running;

    struct requester_settings settings; /* of a requester */
    struct string_list providers;
    bool heard_confirmation; /* in this life */
    bool ended;
    json_t *result;
    unsigned jobs_started;
    const struct actor *job_done_by;
    char *standing_acceptance; /* the last one, unless the requester has been told that it is void */
    const struct actor *standing_winner;
};

enum event_kind { DELIVERY, TASK_END, INPUT_END, RESTART };

struct event {
    int64_t time;
    enum event_kind kind;
    struct actor *party;
    char *text;          /* of a delivery */
    void *subject;       /* of a task */
    struct actor *order; /* whose job it is; NULL for a quote */
    unsigned life;
    bool cut_short; /* the task is stopped */
};

struct world {
    uint64_t random;
    int64_t now;
    bool verbose;
    bool calm; /* orderly stops are all that goes wrong, so no order may stay unconfirmed */
    unsigned loss, duplication, long_delay, crash, stop; /* in percent */
    struct actor parties[MAX_PARTIES];                   /* requesters first */
    size_t requester_count;
    size_t party_count;
    struct event *events;
    size_t event_count;
    size_t event_capacity;
};

/* What the runs have covered, so that they cannot pass by doing nothing. */
static struct {
    unsigned confirmed, failed, unconfirmed, awarded_again, restarts, cut_off, lost, repeated;
    unsigned stops, heard_while_stopping, calls_repeated, calm_orders;
} seen;

static json_t *service;

static uint64_t draw(struct world *world)
{
    world->random = world->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return world->random >> 33;
}

static int64_t below(struct world *world, uint64_t limit)
{
    return (int64_t)(draw(world) % limit);
}

static bool chance(struct world *world, unsigned percent)
{
    return below(world, 100) < percent;
}

static bool is_requester(const struct actor *party)
{
    return party->id[0] == 'r';
}

static struct actor *party_named(struct world *world, const char *id)
{
    for (size_t i = 0; i < world->party_count; i++)
        if (text_equals(world->parties[i].id, id))
            return &world->parties[i];
    return NULL;
}

static void plan(struct world *world, int64_t delay, struct event event)
{
    event.time = world->now + delay;
    world->events = grow_array(world->events, &world->event_capacity, world->event_count + 1, sizeof event);
    world->events[world->event_count++] = event;
}

static void transmit(struct world *world, struct actor *receiver, const char *text)
{
    const int copies = chance(world, world->loss) ? 0 : chance(world, world->duplication) ? 2 : 1;

    seen.lost += copies == 0;
    seen.repeated += copies == 2;
    for (int i = 0; i < copies; i++)
        plan(world, below(world, chance(world, world->long_delay) ? 20000 : 300),
             (struct event){.kind = DELIVERY, .party = receiver, .text = xstrdup(text)});
}

/* At most one winner: a second acceptance is in order only after the first was turned down. */
static void watch(struct actor *sender, struct actor *receiver, const struct message *message)
{
    const struct frame *frame = &message->frame;

    if (frame->type == MESSAGE_ACCEPT && !text_equals(sender->standing_acceptance, frame->message_id)) {
        EXPECT(!sender->standing_winner);
        seen.awarded_again += sender->standing_acceptance != NULL;
        free(sender->standing_acceptance);
        sender->standing_acceptance = xstrdup(frame->message_id);
        sender->standing_winner = receiver;
    }
    if (frame->type == MESSAGE_FAILURE && text_equals(message_code(message), CODE_NOT_STARTED) &&
        text_equals(frame->in_reply_to, receiver->standing_acceptance))
        receiver->standing_winner = NULL;
    if (frame->type == MESSAGE_CONFIRM)
        EXPECT(receiver->job_done_by == sender);
}

static struct exchange *exchange_with(struct actor *party, const struct actor *peer,
                                      const char *conversation_id)
{
    for (size_t i = 0; i < party->exchange_count; i++)
        if (party->exchanges[i].peer == peer &&
            text_equals(party->exchanges[i].conversation_id, conversation_id))
            return &party->exchanges[i];
    party->exchanges = grow_array(party->exchanges, &party->exchange_capacity, party->exchange_count + 1,
                                  sizeof *party->exchanges);
    party->exchanges[party->exchange_count] =
        (struct exchange){.conversation_id = xstrdup(conversation_id), .peer = peer};
    return &party->exchanges[party->exchange_count++];
}

/* A call comes again only unchanged, and only for a missing answer. Its answer is then the same too. */
static void watch_repetition(const struct world *world, struct actor *sender, const struct actor *receiver,
                             const struct message *message)
{
    const enum message_type type = message->frame.type;
    struct exchange *exchange = exchange_with(sender, receiver, message->frame.conversation_id);

    exchange->owes_answer = false;
    if (type != MESSAGE_CALL && type != MESSAGE_PROPOSAL && type != MESSAGE_REFUSE)
        return;
    EXPECT(type != MESSAGE_CALL || (!exchange->answered && !sender->stop_step));
    if (!exchange->opening) {
        exchange->opening = xstrdup(message->text);
        exchange->opened = world->now;
        return;
    }
    EXPECT_TEXT(message->text, exchange->opening);
    EXPECT(type != MESSAGE_CALL || sender->settings.expected || sender->providers.count);
    exchange->repetitions++;
    seen.calls_repeated += type == MESSAGE_CALL;
}

/* No order is awarded at the end of the wait before those who were silent have been called again. */
static void watch_award(const struct world *world, const struct actor *requester,
                        const struct frame *acceptance)
{
    for (size_t i = 0; i < requester->exchange_count; i++) {
        const struct exchange *exchange = &requester->exchanges[i];

        if (text_equals(exchange->conversation_id, acceptance->conversation_id) && exchange->opening &&
            !exchange->answered && (exchange->peer || requester->settings.expected) &&
            world->now >= exchange->opened + requester->settings.wait)
            EXPECT(exchange->repetitions > 0);
    }
}

static void send_line(struct world *world, struct actor *sender, const char *text)
{
    struct message message;

    message_recall(text, &message);

    struct actor *receiver = party_named(world, message.frame.receiver.id);

    watch_repetition(world, sender, receiver, &message);
    if (message.frame.type == MESSAGE_ACCEPT &&
        !text_equals(sender->standing_acceptance, message.frame.message_id))
        watch_award(world, sender, &message.frame);
    if (receiver) {
        watch(sender, receiver, &message);
        transmit(world, receiver, text);
    }
    for (size_t i = world->requester_count; !receiver && i < world->party_count; i++)
        transmit(world, &world->parties[i], text);
    message_free(&message);
}

static void start_task(struct world *world, struct actor *party, const struct task *task)
{
    struct event end = {.kind = TASK_END, .party = party, .subject = task->subject, .life = party->life};
    struct message order;

    EXPECT(!party->stop_step);
    if (!task->is_question) {
        message_recall(task->input, &order);
        end.order = party_named(world, order.frame.sender.id);
        message_free(&order);
        if (!EXPECT(end.order))
            return;
        EXPECT(++end.order->jobs_started == 1);
        EXPECT(end.order->standing_winner == party);
        EXPECT(++party->jobs_running <= party->offer.services[0].capacity);
    }
    plan(world, below(world, end.order ? 6000 : 800), end);
}

static void boot(struct world *world, struct actor *party)
{
    const struct author author = {.id = party->id, .seed = draw(world)};
    const struct provider_settings providing = {.offer = &party->offer,
                                                .quote_command = party->quotes ? "quote" : NULL,
                                                .job_command = "job",
                                                .quote_time_limit = 1000,
                                                .validity = 1000 + below(world, 8000),
                                                .open_limit = 100};
    struct machine *machine =
        is_requester(party) ? requester_new(&author, &party->settings) : provider_new(&author, &providing);
    struct error error;

    party->machine = machine;
    party->stop_step = NOT_STOPPING;
    machine->durable = party->durable;
    machine->now = world->now;
    for (const char *line = buffer_text(&party->journal); *line; line += strcspn(line, "\n") + 1) {
        json_t *record = json_loadb(line, strcspn(line, "\n"), 0, NULL);

        EXPECT(record && machine->operations->restore(machine, record, &error));
        json_decref(record);
    }
    buffer_clear(&party->journal);
    machine->operations->save(machine, &party->journal);
    machine->operations->begin(machine);
}

static void shut_down(struct actor *party)
{
    machine_free(party->machine);
    party->machine = NULL;
    party->alarm = NEVER;
    party->jobs_running = 0;
    party->life++;
    party->heard_confirmation = false;
    while (party->exchange_count) {
        const struct exchange *exchange = &party->exchanges[--party->exchange_count];

        free(exchange->conversation_id);
        free(exchange->opening);
    }
}

/* Carries out only the first `steps` effects, in the order of the real runner. */
static void carry_out(struct world *world, struct actor *party, struct effects *effects, int64_t steps)
{
    for (const char *line = buffer_text(&effects->records); *line && steps-- > 0;
         line += strcspn(line, "\n") + 1)
        buffer_add(&party->journal, line, strcspn(line, "\n") + 1);
    for (size_t i = 0; world->verbose && i < effects->log.count; i++)
        printf("%7.3f %s %s\n", (double)(world->now - START) / 1000, party->id, effects->log.items[i]);
    for (size_t i = 0; i < effects->task_count && steps-- > 0; i++)
        start_task(world, party, &effects->tasks[i]);
    for (char *line = effects->messages.data, *end; line && *line && steps-- > 0; line = end + 1) {
        end = line + strcspn(line, "\n");
        *end = '\0';
        send_line(world, party, line);
    }
}

/* As the runner does after a signal: quotes end at once, and jobs after the grace. */
static void stop_in_order(struct world *world, struct actor *party)
{
    const int64_t deadline = world->now + below(world, 8000);

    party->stops_left--;
    party->stop_step = STILL_READING;
    seen.stops++;
    party->machine->operations->stop(party->machine, deadline);
    for (size_t i = 0; i < world->event_count; i++) {
        struct event *event = &world->events[i];
        const int64_t limit = event->order ? deadline : world->now;

        if (event->kind == TASK_END && event->party == party && event->time > limit) {
            event->time = limit;
            event->cut_short = true;
        }
    }
    plan(world, party->durable ? below(world, 1000) : deadline - world->now,
         (struct event){.kind = INPUT_END, .party = party, .life = party->life});
}

static void restart_later(struct world *world, struct actor *party)
{
    shut_down(party);
    plan(world, below(world, 5000), (struct event){.kind = RESTART, .party = party});
}

/* All that it has read is answered, but for acceptances in its journal. */
static void end_provider(struct world *world, struct actor *party)
{
    for (size_t i = 0; i < party->exchange_count; i++)
        EXPECT(!party->exchanges[i].owes_answer);
    EXPECT(party->stop_step && !party->jobs_running);
    restart_later(world, party);
}

static void end_requester(struct world *world, struct actor *party)
{
    struct buffer result = {0};
    const enum order_status status = requester_result(party->machine, &result);

    EXPECT(!party->heard_confirmation || status == ORDER_CONFIRMED);
    if (party->stop_step && status == ORDER_UNCONFIRMED) {
        restart_later(world, party);
    } else {
        party->result = json_loads(result.data, 0, NULL);
        party->ended = true;
        shut_down(party);
    }
    buffer_free(&result);
}

static void settle(struct world *world, struct actor *party)
{
    struct machine *machine = party->machine;
    const bool crashes = party->crashes_left && chance(world, world->crash);

    machine->now = world->now;
    party->alarm = machine->operations->advance(machine);
    carry_out(world, party, &machine->effects, crashes ? below(world, 5) : INT64_MAX);
    effects_clear(&machine->effects);
    if (crashes) {
        party->crashes_left--;
        seen.restarts++;
        seen.cut_off += party->jobs_running > 0;
        party->stop_step = NOT_STOPPING;
        restart_later(world, party);
    } else if (party->stop_step != STILL_READING && machine->operations->is_done(machine)) {
        (is_requester(party) ? end_requester : end_provider)(world, party);
    } else if (party->stops_left && !party->stop_step && chance(world, world->stop)) {
        stop_in_order(world, party);
        party->alarm = world->now;
    }
}

static void end_task(struct world *world, const struct event *event)
{
    struct machine *machine = event->party->machine;
    const struct task_result result = {.started = true,
                                       .succeeded = !event->cut_short && chance(world, 90),
                                       .ending = "failed",
                                       .output = "{\"price\":3}"};

    if (event->order) {
        event->party->jobs_running--;
        event->order->job_done_by = result.succeeded ? event->party : NULL;
    }
    machine->operations->finish_task(machine, event->subject, &result);
}

static void deliver(struct world *world, struct actor *party, const char *text)
{
    struct machine *machine = party->machine;
    struct frame_problem problem;
    struct message message;

    message_recall(text, &message);

    const enum message_type type = message.frame.type;
    struct exchange *exchange =
        exchange_with(party, party_named(world, message.frame.sender.id), message.frame.conversation_id);

    exchange->answered |= type == MESSAGE_PROPOSAL || type == MESSAGE_REFUSE;
    exchange->owes_answer |= type == MESSAGE_CALL || (type == MESSAGE_ACCEPT && !party->durable);
    party->heard_confirmation |= type == MESSAGE_CONFIRM && !machine->operations->is_done(machine);
    seen.heard_while_stopping += party->stop_step == STILL_READING;
    message_free(&message);
    EXPECT(machine_take_line(machine, text, &problem));
}

static void happen(struct world *world, const struct event *event)
{
    struct actor *party = event->party;

    if (event->kind == RESTART)
        boot(world, party);
    /* After an orderly stop, what was not read stays with the broker. */
    if (event->kind == DELIVERY && party->stop_step == INPUT_CLOSED && !party->ended) {
        plan(world, 1000, (struct event){.kind = DELIVERY, .party = party, .text = xstrdup(event->text)});
        return;
    }
    if (!party->machine)
        return;
    party->machine->now = world->now;
    if (event->kind == DELIVERY)
        deliver(world, party, event->text);
    if (event->kind == TASK_END && event->life == party->life)
        end_task(world, event);
    if (event->kind == INPUT_END && event->life == party->life) {
        party->stop_step = INPUT_CLOSED;
        party->machine->operations->end_input(party->machine);
    }
    settle(world, party);
}

/* Returns false once nothing more can happen. Messages and jobs go on after the last requester has ended. */
static bool step(struct world *world)
{
    struct actor *sleeper = &world->parties[0];
    size_t first = 0;

    for (size_t i = 0; i < world->party_count; i++)
        if (world->parties[i].alarm < sleeper->alarm)
            sleeper = &world->parties[i];
    for (size_t i = 0; i < world->event_count; i++)
        if (world->events[i].time < world->events[first].time)
            first = i;

    const int64_t next = earlier(sleeper->alarm, world->event_count ? world->events[first].time : NEVER);

    if (next > TIME_LIMIT)
        return false;
    world->now = later(world->now, next);
    if (next == sleeper->alarm) {
        settle(world, sleeper);
        return true;
    }

    const struct event event = world->events[first];

    world->events[first] = world->events[--world->event_count];
    happen(world, &event);
    free(event.text);
    return true;
}

static void create_party(struct world *world, size_t index)
{
    struct actor *party = &world->parties[index];
    const bool requests = index < world->requester_count;
    struct error error;

    snprintf(party->id, sizeof party->id, "%c%d", requests ? 'r' : 'p', (int)(index % MAX_PARTIES));
    party->alarm = NEVER;
    party->crashes_left = party->stops_left = 3;
    /* A requester without a journal would start a new order, which is not the same order twice. */
    party->durable = requests || world->calm || chance(world, 75);
    if (requests) {
        party->settings = (struct requester_settings){.service = service, .providers = &party->providers};
        for (size_t i = world->requester_count; i < world->party_count && chance(world, 40); i++)
            string_list_add(&party->providers, (const char[]){'p', (char)('0' + i), '\0'});
        party->settings.dialect = chance(world, 50) ? DIALECT_TESTBED : DIALECT_V3;
        party->settings.wait = 500 + below(world, 2000);
        party->settings.expected = (size_t)below(world, 3);
        party->settings.rounds = 1 + (uint64_t)below(world, 3);
        party->settings.deliver_within = chance(world, 50) ? NEVER : 3000 + below(world, 15000);
        party->settings.confirm_within = (world->calm ? 120000 : 5000) + below(world, 30000);
    } else {
        const json_int_t price = 1 + below(world, 4);
        const json_int_t duration = 1 + below(world, 4);
        const json_int_t capacity = 1 + below(world, 2);

        party->quotes = chance(world, 25);
        EXPECT(offer_read(json_pack("{s[{ss sI sI sI}]}", "services", "semanticId", "s", "price", price,
                                    "duration", duration, "capacity", capacity),
                          false, &party->offer, &error));
    }
    plan(world, requests ? below(world, 2000) : 0, (struct event){.kind = RESTART, .party = party});
}

static void judge(const struct world *world, const struct actor *requester)
{
    const char *status = json_string_value(json_object_get(requester->result, "status"));
    const char *winner = json_string_value(json_object_get(requester->result, "winner"));

    EXPECT(requester->ended);
    if (text_equals(status, "confirmed"))
        EXPECT(requester->job_done_by && text_equals(requester->job_done_by->id, winner));
    EXPECT(!world->calm || !text_equals(status, "unconfirmed"));
    seen.calm_orders += world->calm;
    if (!winner)
        EXPECT(requester->jobs_started == 0);
    seen.confirmed += text_equals(status, "confirmed");
    seen.failed += text_equals(status, "failed");
    seen.unconfirmed += text_equals(status, "unconfirmed");
}

static void run(uint64_t seed, bool verbose)
{
    struct world world = {.random = seed * UINT64_C(0x9E3779B97F4A7C15), .now = START, .verbose = verbose};

    world.calm = chance(&world, 20);
    world.stop = (unsigned)below(&world, 15);
    if (!world.calm) {
        world.loss = (unsigned)below(&world, 30);
        world.duplication = (unsigned)below(&world, 30);
        world.long_delay = (unsigned)below(&world, 20);
        world.crash = (unsigned)below(&world, 15);
    }
    world.requester_count = 1 + (size_t)below(&world, MAX_REQUESTERS);
    world.party_count = world.requester_count + 1 + (size_t)below(&world, MAX_PROVIDERS);
    for (size_t i = 0; i < world.party_count; i++)
        create_party(&world, i);
    while (step(&world))
        continue;
    EXPECT(world.event_count == 0);
    for (size_t i = 0; i < world.party_count; i++) {
        struct actor *party = &world.parties[i];

        if (is_requester(party))
            judge(&world, party);
        if (party->machine)
            shut_down(party);
        free(party->exchanges);
        string_list_free(&party->providers);
        offer_free(&party->offer);
        buffer_free(&party->journal);
        json_decref(party->result);
        free(party->standing_acceptance);
    }
    free(world.events);
}

int main(int argc, char **argv)
{
    const uint64_t first = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    const uint64_t runs = argc > 2 ? strtoull(argv[2], NULL, 10) : 10000;

    service =
        json_pack("{ss s[{ss ss}]}", "semanticId", "s", "submodelElements", "idShort", "depth", "value", "5");
    for (uint64_t seed = first; seed < first + runs; seed++) {
        run(seed, runs == 1);
        if (expectations_failed) {
            fprintf(stderr, "to see the failing run: %s %" PRIu64 " 1\n", argv[0], seed);
            break;
        }
    }
    json_decref(service);
    printf("%u confirmed, %u failed, %u unconfirmed, %u awarded again; %u restarts, %u of them during a job; "
           "%u messages lost, %u repeated\n",
           seen.confirmed, seen.failed, seen.unconfirmed, seen.awarded_again, seen.restarts, seen.cut_off,
           seen.lost, seen.repeated);
    printf("%u orderly stops, with %u messages read after the signal; %u orders with no other fault; %u "
           "calls repeated\n",
           seen.stops, seen.heard_while_stopping, seen.calm_orders, seen.calls_repeated);
    if (runs >= 1000)
        EXPECT(seen.confirmed > runs / 2 && seen.failed && seen.unconfirmed && seen.awarded_again &&
               seen.cut_off && seen.heard_while_stopping && seen.calm_orders && seen.calls_repeated);
    return expect_summary();
}
