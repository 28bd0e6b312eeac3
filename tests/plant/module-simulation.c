/* Runs jobs and lines against simulated modules of all three generations, which are slow, refuse, vanish, see
   only changes or are taken over, behind a network that loses writes and replies.
   Usage: module-simulation FIRST_SEED RUNS. With a single run, it prints what happens. */
#include "../helpers/expect.h"
#include "base/text.h"
#include "plant/module/line.h"

#include <inttypes.h>
#include <stdlib.h>

enum { POLL = 100, CYCLE = 600, TIMEOUT = 5000, WAIT = 20000, TIME_LIMIT = 300000 };
enum { MOST_PLANTS = 3, PROCEDURES = 3, PARAMETERS = 2, PARTS = 1 + PARAMETERS, CONTROL = 0 };
enum { BATCH = 1, CONTINUOUS, SINGLE, LIMIT = 100 };
enum generation { EARLY, MIDDLE, CURRENT };
enum trouble {
    NO_TROUBLE,
    IGNORES_COMMANDS,
    IGNORES_VALUES,
    APPLIES_WRONGLY,
    INTERLOCKED,
    STICKS,
    VANISHES,
    FLICKERS,
    LOSES_WRITES,
    OPERATOR_HAS_IT,
    OPERATOR_COMES,
    RIVAL_COMES,
    BAD_VALUE,
    SIGNAL,
    FAILS,
    TROUBLE_COUNT
};

/* One interface: the PLC's memory, and the client's view of it. */
struct part {
    int64_t memory[ROLE_COUNT];
    int64_t noticed[ROLE_COUNT];
    enum operation_mode mode;
    struct variable variables[ROLE_COUNT];
    char texts[ROLE_COUNT][24];
    struct assembly *assembly;
};

struct plant {
    struct part parts[PARTS];
    struct service service;
    struct procedure procedures[PROCEDURES];
    struct parameter parameters[PARAMETERS];
    struct assignment assignments[PARAMETERS];
    char wanted[PARAMETERS][8];
    int64_t procedure;

    enum generation generation;
    enum trouble trouble;
    int64_t trouble_at;
    bool sees_only_changes; /* and never clears a command */
    bool has_operator;
    int64_t cycle, next_cycle, state_ends;

    unsigned writes;
    unsigned commands[COMMAND_COUNT]; /* that may have arrived */
    bool has_lost_write;
    bool has_completed;
    bool was_started_wrongly;
};

static struct world {
    uint64_t seed, random;
    bool is_loud;
    int64_t now;
    struct plant plants[MOST_PLANTS];
    size_t count;
    struct conduct conduct;
} world;

static unsigned outcomes[TROUBLE_COUNT][2];

#define CHECK(condition)                                                                                     \
    (EXPECT(condition) ? (void)0 : (void)fprintf(stderr, "  seed %" PRIu64 "\n", world.seed))

static int64_t below(int64_t limit)
{
    world.random = world.random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int64_t)((world.random >> 33) % (uint64_t)limit);
}

static void note(const char *format, ...) PRINTF_LIKE(1, 2);

static void note(const char *format, ...)
{
    va_list arguments;

    if (!world.is_loud)
        return;
    va_start(arguments, format);
    printf("%6" PRId64 " ", world.now);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

static bool suffers(const struct plant *plant, enum trouble trouble)
{
    return plant->trouble == trouble && world.now >= plant->trouble_at;
}

static bool is_away(const struct plant *plant)
{
    return suffers(plant, VANISHES) || (suffers(plant, FLICKERS) && world.now < plant->trouble_at + 2000);
}

static uint32_t state_of(const struct plant *plant)
{
    return (uint32_t)plant->parts[CONTROL].memory[STATE_CUR];
}

static unsigned times_sent(const struct plant *plant, uint32_t code)
{
    return plant->commands[command_coded(code) - service_commands];
}

/* The module. Its tables are its own, so that they check those of the library. */

static const struct transition {
    uint32_t command, from, through, to;
} transitions[] = {
    {RESET, COMPLETED | STOPPED | ABORTED, RESETTING, IDLE},
    {START, IDLE, STARTING, EXECUTE},
    {STOP, ~(uint32_t)(STOPPING | STOPPED | ABORTING | ABORTED), STOPPING, STOPPED},
    {HOLD, STARTING | EXECUTE | COMPLETING | PAUSING | PAUSED | RESUMING | UNHOLDING, HOLDING, HELD},
    {UNHOLD, HELD, UNHOLDING, EXECUTE},
    {PAUSE, EXECUTE, PAUSING, PAUSED},
    {ABORT, ~(uint32_t)(ABORTING | ABORTED), ABORTING, ABORTED},
    {COMPLETE, EXECUTE | PAUSED, COMPLETING, COMPLETED},
};

static void enter(struct plant *plant, uint32_t state)
{
    note("%s is %s", plant->service.module, state_name(state).text);
    plant->parts[CONTROL].memory[STATE_CUR] = state;
    plant->state_ends = world.now + (below(3) ? below(1500) : 0);
    plant->has_completed |= state == COMPLETED;
}

/* 0 for nothing new. */
static int64_t take_input(const struct plant *plant, struct part *part, enum role role)
{
    const int64_t value = part->memory[role];
    const bool is_new = !plant->sees_only_changes || value != part->noticed[role];

    if (role != PROCEDURE_EXT && role != V_EXT && !(role == COMMAND_EXT && plant->sees_only_changes))
        part->memory[role] = 0;
    part->noticed[role] = part->memory[role];
    return is_new ? value : 0;
}

static void show_mode(struct part *part)
{
    static const int64_t words[MODE_COUNT] = {0, 128, 256 + 16384, 256};

    part->memory[OP_MODE] = words[part->mode];
    part->memory[STATE_OP_ACT] = part->mode == MODE_OPERATOR;
    part->memory[STATE_AUT_ACT] = part->mode >= MODE_INTERNAL;
    part->memory[SRC_EXT_ACT] = part->mode == MODE_EXTERNAL;
}

static void apply(struct plant *plant, enum parameter_kind kind)
{
    for (size_t i = 0; i < PARAMETERS; i++)
        if (plant->parameters[i].kind == kind)
            plant->parts[1 + i].memory[V_OUT] =
                plant->parts[1 + i].memory[V_REQ] + (plant->trouble == APPLIES_WRONGLY);
}

static void switch_mode(struct plant *plant, struct part *part)
{
    const int64_t word = part->memory[OP_MODE];
    const bool off = take_input(plant, part, STATE_OFF_OP) || word == 4;
    const bool manual = take_input(plant, part, STATE_OP_OP) || word == 16;
    const bool automatic = take_input(plant, part, STATE_AUT_OP) || word == 64;
    const bool external = take_input(plant, part, SRC_EXT_OP) || word == 8192;

    if (manual && part->mode == MODE_OFFLINE && part == plant->parts && plant->generation != CURRENT)
        apply(plant, OF_CONFIGURATION);
    if (off || manual)
        part->mode = off ? MODE_OFFLINE : MODE_OPERATOR;
    else if (automatic && part->mode == MODE_OPERATOR)
        part->mode = MODE_INTERNAL;
    else if (external && part->mode == MODE_INTERNAL)
        part->mode = MODE_EXTERNAL;
    show_mode(part);
}

static void take_values(struct plant *plant)
{
    struct part *control = plant->parts;
    const int64_t procedure = take_input(plant, control, PROCEDURE_EXT);

    if (procedure && control->mode == MODE_EXTERNAL)
        control->memory[PROCEDURE_REQ] = procedure;
    for (struct part *part = control + 1; part < control + PARTS; part++) {
        const int64_t value = take_input(plant, part, V_EXT);

        if (value && (part->memory[SYNC] ? control : part)->mode == MODE_EXTERNAL &&
            plant->trouble != IGNORES_VALUES)
            part->memory[V_REQ] = value;
    }
    if (take_input(plant, control, PROC_APPLY_EXT))
        apply(plant, OF_PROCEDURE);
    if (take_input(plant, control + 2, APPLY_EXT))
        apply(plant, OF_CONFIGURATION);
}

static uint32_t allowed(const struct plant *plant)
{
    uint32_t sum = 0;

    for (size_t i = 0; i < COUNT_OF(transitions) && plant->parts->mode != MODE_OFFLINE; i++)
        sum |= transitions[i].from & state_of(plant) ? transitions[i].command : 0;
    return plant->trouble == INTERLOCKED ? sum & ~(uint32_t)START : sum;
}

static void start(struct plant *plant)
{
    int64_t *memory = plant->parts->memory;

    memory[PROCEDURE_CUR] = memory[PROCEDURE_REQ];
    if (plant->generation != CURRENT)
        apply(plant, OF_PROCEDURE);
    plant->was_started_wrongly = memory[PROCEDURE_CUR] != plant->procedure;
    for (size_t i = 0; i < PARAMETERS; i++)
        plant->was_started_wrongly |= plant->parts[1 + i].memory[V_OUT] != strtol(plant->wanted[i], NULL, 10);
}

static void go_on(struct plant *plant)
{
    const uint32_t state = state_of(plant);
    const int64_t procedure = plant->parts->memory[PROCEDURE_CUR];

    if (world.now < plant->state_ends || (plant->trouble == STICKS && state == STARTING))
        return;
    if (state == EXECUTE && procedure != CONTINUOUS)
        enter(plant, procedure == BATCH ? COMPLETING : PAUSING);
    for (size_t i = 0; i < COUNT_OF(transitions); i++)
        if (transitions[i].through == state)
            enter(plant, transitions[i].to);
}

static void cycle(struct plant *plant)
{
    struct part *control = plant->parts;

    for (size_t i = 0; i < PARTS; i++)
        switch_mode(plant, &plant->parts[i]);
    take_values(plant);

    const int64_t code = plant->trouble == IGNORES_COMMANDS ? 0 : take_input(plant, control, COMMAND_EXT);
    const uint32_t obeyed = control->mode == MODE_EXTERNAL ? (uint32_t)code & allowed(plant) : 0;

    if (obeyed == START)
        start(plant);
    for (size_t i = 0; i < COUNT_OF(transitions); i++)
        if (transitions[i].command == obeyed)
            enter(plant, transitions[i].through);
    if (!obeyed)
        go_on(plant);
    if (suffers(plant, OPERATOR_COMES) && control->mode == MODE_EXTERNAL && !control->memory[STATE_OFF_OP]) {
        plant->has_operator = true;
        control->mode = MODE_OPERATOR;
        show_mode(control);
    }
    if (plant->trouble == RIVAL_COMES && control[1].memory[V_REQ] == strtol(plant->wanted[0], NULL, 10) &&
        state_of(plant) == IDLE)
        control->memory[PROCEDURE_REQ] = control->memory[PROCEDURE_EXT] = plant->procedure % PROCEDURES + 1;
    if (suffers(plant, FAILS) && state_of(plant) & WORKING_STATES)
        enter(plant, ABORTING);
    control->memory[COMMAND_EN] = allowed(plant);
}

static void offer(struct part *part, enum role first, enum role last)
{
    for (enum role role = first; role <= last; role++) {
        const struct role_row *row = &variable_roles[role];

        part->variables[role] =
            (struct variable){row->names[0], "node", .type = row->type ? row->type : "Float"};
        part->assembly->at[role] = &part->variables[role];
    }
}

static void build_interfaces(struct plant *plant)
{
    struct part *control = plant->parts;

    offer(control, STATE_CUR, PROCEDURE_CUR);
    offer(control, COMMAND_EXT, COMMAND_EXT);
    offer(control, PROCEDURE_EXT, plant->generation == EARLY ? PROCEDURE_EXT : PROCEDURE_REQ);
    for (struct part *part = control; part < control + PARTS; part++) {
        offer(part, plant->generation == EARLY ? OP_MODE : STATE_OP_ACT,
              plant->generation == EARLY ? OP_MODE : SRC_EXT_OP);
        if (part == control)
            continue;
        offer(part, SYNC, V_MAX);
        part->memory[SYNC] = below(2);
        part->memory[V_MIN] = part->memory[V_REQ] = part->memory[V_OUT] = 1;
        part->memory[V_MAX] = LIMIT;
    }
    if (plant->generation == CURRENT) {
        offer(control, PROC_APPLY_EN, PROC_APPLY_EXT);
        offer(control + 2, APPLY_EN, APPLY_EXT);
        control->memory[PROC_APPLY_EN] = control[2].memory[APPLY_EN] = 1;
    }
}

static struct order build_plant(struct plant *plant, enum trouble trouble, int64_t procedure)
{
    static const char *const names[] = {"1", "2", "3"};

    *plant = (struct plant){.procedure = procedure, .trouble = trouble};
    plant->service = (struct service){{.name = "S"},     NULL,       names[plant - world.plants],
                                      plant->procedures, PROCEDURES, plant->parameters,
                                      PARAMETERS};
    plant->generation = (enum generation)below(3);
    plant->sees_only_changes = plant->generation == MIDDLE && below(2);
    plant->cycle = POLL * (1 + below(CYCLE / POLL - 1));
    plant->trouble_at = below(12000);
    plant->parts->assembly = &plant->service.control;
    plant->parts->memory[STATE_CUR] = IDLE;
    plant->parts->mode = trouble == OPERATOR_HAS_IT ? MODE_OPERATOR : below(2) ? MODE_OFFLINE : MODE_INTERNAL;
    plant->has_operator = trouble == OPERATOR_HAS_IT;
    for (size_t i = 0; i < PROCEDURES; i++)
        plant->procedures[i] =
            (struct procedure){{.name = names[i]}, NULL, names[i], false, i + 1 == BATCH, i + 1 == SINGLE};
    for (size_t i = 0; i < PARAMETERS; i++) {
        plant->parameters[i] = (struct parameter){{.name = "P"}, .kind = i ? OF_CONFIGURATION : OF_PROCEDURE};
        plant->parts[1 + i].assembly = &plant->parameters[i].assembly;
        snprintf(plant->wanted[i], sizeof plant->wanted[i], "%d",
                 (int)(trouble == BAD_VALUE && !i ? LIMIT + 1 : 2 + below(LIMIT - 1)));
        plant->assignments[i] = (struct assignment){&plant->parameters[i], NULL, plant->wanted[i]};
    }
    build_interfaces(plant);
    /* Left from before, and so no change to a module that sees only those. */
    plant->parts->memory[PROCEDURE_EXT] = plant->parts->noticed[PROCEDURE_EXT] = below(PROCEDURES + 1);
    if (plant->sees_only_changes && below(2))
        plant->parts->memory[COMMAND_EXT] = plant->parts->noticed[COMMAND_EXT] = START;
    show_mode(plant->parts);
    plant->parts->memory[COMMAND_EN] = allowed(plant);
    return (struct order){&plant->service, &plant->procedures[procedure - 1], .kind = JOB_RUN,
                          .assignments = plant->assignments, .assignment_count = PARAMETERS};
}

/* The network */

static void read_plant(struct plant *plant)
{
    for (struct part *part = plant->parts; part < plant->parts + PARTS; part++)
        for (enum role role = 0; role < ROLE_COUNT; role++) {
            struct variable *variable = part->assembly->at[role];

            if (!variable)
                continue;
            if (!variable->text || strtol(part->texts[role], NULL, 10) != part->memory[role])
                snprintf(part->texts[role], sizeof part->texts[role], "%" PRId64, part->memory[role]);
            variable->is_cut_off = is_away(plant);
            variable->text = variable->is_cut_off ? NULL : part->texts[role];
            variable->status = "no answer";
        }
}

static void check_command(struct plant *plant, uint32_t code)
{
    const struct plant *after = plant + 1 < world.plants + world.count ? plant + 1 : NULL;

    CHECK(code & allowed(plant));
    CHECK(!plant->parts->memory[COMMAND_EXT]);
    CHECK(plant->parts->mode == MODE_EXTERNAL);
    CHECK(!times_sent(plant, code));
    CHECK(code != RESET || state_of(plant) == COMPLETED || world.count > 1);
    if (after && (code == START || code == UNHOLD))
        CHECK(state_of(after) & WORKING_STATES);
    if (plant > world.plants && code == COMPLETE)
        CHECK(state_of(plant - 1) == COMPLETED);
}

static void deliver(struct write *write)
{
    struct plant *plant = world.plants;

    while (&plant->service != write->service)
        plant++;

    struct part *part = plant->parts;
    const int64_t value = write->text[0] == 't' ? 1 : strtol(write->text, NULL, 10);
    const int64_t fate = plant->trouble == LOSES_WRITES ? below(12) : -1;

    while (part->assembly != write->assembly)
        part++;
    write->delivery = is_away(plant) || fate == 0 ? WRITE_UNSENT
                      : fate == 1 || fate == 2    ? WRITE_LOST
                                                  : WRITE_DELIVERED;
    error_set(&write->problem, STATUS_UNUSABLE, "no answer");
    note("%s.%s = %s (%d)", plant->service.module, variable_roles[write->role].names[0], write->text,
         (int)fate);
    plant->writes++;
    plant->has_lost_write |= write->delivery != WRITE_DELIVERED;
    CHECK(!plant->has_operator || !value);
    CHECK(write->role != V_EXT || (value >= 1 && value <= LIMIT));
    if (write->role == COMMAND_EXT && value && write->delivery != WRITE_UNSENT) {
        check_command(plant, (uint32_t)value);
        plant->commands[command_coded((uint32_t)value) - service_commands]++;
    }
    if (write->delivery == WRITE_DELIVERED || fate == 2)
        part->memory[write->role] = value;
}

static void pass_time(void)
{
    world.now += POLL;
    for (struct plant *plant = world.plants; plant < world.plants + world.count; plant++)
        if (world.now >= plant->next_cycle) {
            plant->next_cycle = world.now + plant->cycle;
            cycle(plant);
        }
}

/* Drives the job or else the line, with a signal at that time. Returns whether it succeeded. */
static bool drive(struct job *job, struct line *line, int64_t signal_at)
{
    const int64_t limit = world.now + TIME_LIMIT;
    struct buffer output = {0};
    struct error error = {0};
    enum turn_end end = TURN_WAITS;

    for (unsigned turns = 0; end <= TURN_WRITES && world.now < limit && turns < TIME_LIMIT; turns++) {
        struct turn turn = {world.now, 0, world.now >= signal_at ? "signal" : NULL, &output, NULL, &error};

        for (size_t i = 0; i < world.count; i++)
            read_plant(&world.plants[i]);
        end = job ? job_turn(job, &turn) : line_turn(line, &turn);
        if (end == TURN_WRITES)
            deliver(turn.write);
        if (end == TURN_WAITS || below(2))
            pass_time();
    }
    note("the end: %s", end == TURN_DONE ? "done" : error.message);
    CHECK(end == TURN_DONE || (end == TURN_FAILED && error.status && *error.message));
    buffer_free(&output);
    return end == TURN_DONE;
}

static void let_settle(void)
{
    for (int i = 0; i < 5000 / POLL; i++)
        pass_time();
}

/* What must hold for a module that we have left, having given up or not. */
static void check_left(const struct plant *plant, bool may_run)
{
    const bool was_in_reach = plant->trouble != VANISHES && !plant->has_lost_write;
    const int64_t standing = plant->parts->memory[COMMAND_EXT];

    CHECK(!plant->was_started_wrongly || plant->trouble == APPLIES_WRONGLY || plant->trouble == RIVAL_COMES);
    if (was_in_reach)
        CHECK(!standing || !times_sent(plant, (uint32_t)standing));
    if (was_in_reach && !may_run && !plant->has_operator)
        CHECK(!(state_of(plant) & ACTIVE_STATES));
}

static void simulate_run(void)
{
    struct plant *plant = world.plants;
    const enum trouble trouble = below(4) ? (enum trouble)below(TROUBLE_COUNT) : NO_TROUBLE;
    struct order order = build_plant(plant, trouble, 1 + below(PROCEDURES));
    struct job job;

    world.count = 1;
    order.duration = plant->procedure == BATCH ? 0 : 1 + below(3000);
    job_start(&job, &order, &world.conduct);

    const bool done = drive(&job, NULL, trouble == SIGNAL ? plant->trouble_at : INT64_MAX);

    outcomes[trouble][done]++;
    if (done)
        CHECK(plant->has_completed && !plant->was_started_wrongly && state_of(plant) == IDLE);
    if (trouble == NO_TROUBLE || (trouble == FLICKERS && !plant->has_lost_write && plant->trouble_at))
        CHECK(done);
    if (trouble == OPERATOR_HAS_IT || trouble == BAD_VALUE)
        CHECK(!plant->writes);
    if (trouble == INTERLOCKED || trouble == IGNORES_VALUES ||
        (trouble == RIVAL_COMES && plant->generation != EARLY))
        CHECK(!times_sent(plant, START));
    let_settle();
    check_left(plant, false);
    job_free(&job);
}

static bool play(const struct order *orders, enum scenario scenario, int64_t signal_at)
{
    static struct line_member members[MOST_PLANTS];
    struct line line = {members, MOST_PLANTS, scenario, &world.conduct, .watches_once = false};

    for (size_t i = 0; i < MOST_PLANTS; i++) {
        members[i] = (struct line_member){.order = orders[i]};
        memset(world.plants[i].commands, 0, sizeof world.plants[i].commands);
    }

    const bool done = drive(NULL, &line, signal_at);

    line_free(&line);
    let_settle();
    return done;
}

static void check_all_in(uint32_t states)
{
    for (size_t i = 0; i < MOST_PLANTS; i++)
        CHECK(state_of(&world.plants[i]) & states);
}

static void simulate_running_line(const struct order *orders)
{
    const struct command *fault = command_coded(below(2) ? HOLD : below(2) ? STOP : ABORT);

    check_all_in(WORKING_STATES);
    enter(&world.plants[below(MOST_PLANTS)], fault->through);
    let_settle();
    CHECK(play(orders, LINE_WATCH, world.now + below(3000)));
    check_all_in(fault->goal);
    if (fault->code == HOLD) {
        CHECK(play(orders, LINE_UNHOLD, INT64_MAX));
        CHECK(play(orders, LINE_COMPLETE, INT64_MAX));
        check_all_in(COMPLETED);
    }
    CHECK(play(orders, LINE_RESET, INT64_MAX));
    check_all_in(IDLE);
}

static void simulate_line(void)
{
    const enum trouble trouble = below(2) ? (enum trouble)below(TROUBLE_COUNT) : NO_TROUBLE;
    const int64_t victim = below(MOST_PLANTS);
    struct order orders[MOST_PLANTS];

    world.count = MOST_PLANTS;
    for (int64_t i = 0; i < MOST_PLANTS; i++) {
        orders[i] = build_plant(&world.plants[i], i == victim ? trouble : NO_TROUBLE, CONTINUOUS + below(2));
        orders[i].detaches = true;
    }

    const bool done = play(orders, LINE_START, trouble == SIGNAL ? below(30000) : INT64_MAX);

    for (size_t i = 0; i < MOST_PLANTS; i++) {
        check_left(&world.plants[i], done);
        if (trouble == OPERATOR_HAS_IT || trouble == BAD_VALUE)
            CHECK(!world.plants[i].writes);
    }
    if (trouble == NO_TROUBLE) {
        CHECK(done);
        simulate_running_line(orders);
    }
}

int main(int argc, char **argv)
{
    const uint64_t first = argc == 3 ? strtoull(argv[1], NULL, 10) : 0;
    const uint64_t runs = argc == 3 ? strtoull(argv[2], NULL, 10) : 0;

    for (uint64_t seed = first; seed < first + runs && expectations_failed < 10; seed++) {
        world = (struct world){.seed = seed,
                               .random = seed * UINT64_C(0x9E3779B97F4A7C15),
                               .is_loud = runs == 1,
                               .conduct = {TIMEOUT, WAIT, CYCLE, .note = note}};
        if (below(10))
            simulate_run();
        else
            simulate_line();
    }
    /* Each trouble has really hurt, and those that can be got over have been. */
    for (enum trouble trouble = NO_TROUBLE + 1;
         trouble < TROUBLE_COUNT && runs >= 500 && !expectations_failed; trouble++)
        EXPECT(outcomes[trouble][trouble == FLICKERS] &&
               (trouble != LOSES_WRITES || outcomes[trouble][true]));
    return expect_summary();
}
