#include "i40/bid/runner.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/signals.h"
#include "i40/bid/journal.h"
#include "i40/reader.h"
#include "i40/writer.h"

#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_UNWRITTEN_BYTES = 256 * 1024, /* beyond this, input waits */
    MAX_ANSWER_BYTES = 2 * 1024 * 1024,
    SIGN_LIMIT_MS = 10000,
    ABANDON_CHECK_MS = 10,
    LAST_READ_LIMIT_MS = 1000,
    LAST_WRITE_LIMIT_MS = 1000,
    LONGEST_SLEEP_MS = 1000, /* the machine's timers follow the wall clock, which may be set */
};

enum { WATCH_SIGNALS, WATCH_INPUT, WATCH_OUTPUT, WATCH_CHILDREN };

struct child {
    struct process *process;
    void *subject;
    bool is_question;
};

/* The times here are by steady_clock. */
struct runner {
    struct machine *machine;
    const struct run_options *options;
    struct journal *journal; /* or NULL */
    int signals;
    struct message_reader *reader;
    struct line_writer writer;
    struct child *children;
    size_t child_count;
    size_t child_capacity;
    struct pollfd *watched;
    size_t watched_capacity;

    int64_t begin_time; /* NEVER once it has begun */
    bool reading;
    bool has_backlog;     /* the reader may hold messages that had to wait for the output */
    int64_t hang_up_time; /* when the input is closed, even if it has not run dry; or NEVER */
    bool stopping;
    int64_t stop_time; /* when jobs are stopped; NEVER before a signal */
    bool failed;
    bool journal_failed; /* the machine is ahead of its journal, so nothing more that it says may be done */
    struct error *error;
};

static void start_task(struct runner *runner, const struct task *task)
{
    struct error error;
    struct process *process =
        process_start(&(struct process_request){.command = task->command,
                                                .input = task->input,
                                                .environment = &task->environment,
                                                .output_limit = task->is_question ? MAX_ANSWER_BYTES : 0,
                                                .deadline = steady_clock() + task->time_limit},
                      &error);

    if (!process) {
        runner->options->note("%s", error.message);
        runner->machine->operations->finish_task(
            runner->machine, task->subject,
            &(struct task_result){.ending = "could not be started", .output = ""});
        return;
    }
    runner->children = grow_array(runner->children, &runner->child_capacity, runner->child_count + 1,
                                  sizeof *runner->children);
    runner->children[runner->child_count++] = (struct child){process, task->subject, task->is_question};
}

static bool commit(struct runner *runner, const struct buffer *records)
{
    runner->journal_failed = runner->journal && !journal_commit(runner->journal, records, runner->error);
    runner->failed |= runner->journal_failed;
    return !runner->journal_failed;
}

/* Lets the machine do what is due and carries out its effects. Returns when it is due again. */
static int64_t advance(struct runner *runner)
{
    struct machine *machine = runner->machine;
    int64_t alarm;
    size_t task_count;

    /* A task that cannot be started has effects of its own. */
    do {
        machine->now = wall_clock();
        alarm = machine->operations->advance(machine);

        struct effects effects = machine->effects;

        machine->effects = (struct effects){0};
        if (!commit(runner, &effects.records)) {
            effects_clear(&effects);
            return NEVER;
        }
        for (size_t i = 0; i < effects.log.count; i++)
            runner->options->note("%s", effects.log.items[i]);
        buffer_add(&runner->writer.pending, effects.messages.data, effects.messages.length);
        for (size_t i = 0; i < effects.task_count; i++)
            start_task(runner, &effects.tasks[i]);
        task_count = effects.task_count;
        effects_clear(&effects);
    } while (task_count);
    return alarm == NEVER ? NEVER : steady_clock() + earlier(alarm - machine->now, LONGEST_SLEEP_MS);
}

static void update_children(struct runner *runner)
{
    for (size_t i = runner->child_count; i-- > 0;) {
        const struct child child = runner->children[i];

        if ((child.is_question && runner->stopping) || steady_clock() >= runner->stop_time)
            process_stop(child.process);

        const struct process_outcome outcome = process_update(child.process);

        if (outcome.end == PROCESS_RUNNING)
            continue;

        char *ending = process_describe(outcome);
        const struct task_result result = {.started = true,
                                           .succeeded = process_succeeded(outcome),
                                           .ending = ending,
                                           .output = buffer_text(process_output(child.process))};

        runner->machine->operations->finish_task(runner->machine, child.subject, &result);
        free(ending);
        process_free(child.process);
        runner->children[i] = runner->children[--runner->child_count];
    }
}

/* Running jobs have `grace` to end, which may be NEVER. */
static void stop(struct runner *runner, int64_t grace)
{
    struct machine *machine = runner->machine;

    runner->stopping = true;
    if (runner->begin_time != NEVER)
        runner->hang_up_time = 0;
    runner->begin_time = NEVER;
    if (grace != NEVER)
        runner->stop_time = earlier(runner->stop_time, steady_clock() + grace);
    machine->operations->stop(machine, grace == NEVER ? NEVER : machine->now + grace);
}

/* A job that has begun is left to end, even where nobody will hear of it. */
static void fail(struct runner *runner, const struct error *error)
{
    if (!runner->failed)
        *runner->error = *error;
    runner->failed = true;
    runner->hang_up_time = 0;
    stop(runner, NEVER);
}

static void begin(struct runner *runner)
{
    if (runner->begin_time != NEVER)
        runner->machine->operations->begin(runner->machine);
    runner->begin_time = NEVER;
}

/* A short message can ask for a long answer again, so even the answers to one read need a bound. */
static void take_messages(struct runner *runner)
{
    struct machine *machine = runner->machine;
    struct message_text message;
    struct frame_problem problem;

    runner->has_backlog = false;
    while (!runner->has_backlog && message_reader_next(runner->reader, &message)) {
        if (message.problem)
            machine_log(machine, NULL, "%s", message.problem);
        else if (!machine_take_line(machine, message.text, &problem))
            machine_log(machine, NULL, "%s:%zu: skipped a message: %s", message_reader_name(runner->reader),
                        message.line, problem.message);
        runner->has_backlog = machine->effects.messages.length >= MAX_UNWRITTEN_BYTES;
    }
}

static void read_input(struct runner *runner)
{
    struct error error;

    if (!runner->has_backlog && !message_reader_fill(runner->reader, &error)) {
        fail(runner, &error);
        return;
    }
    begin(runner);
    take_messages(runner);
    if (message_reader_is_done(runner->reader))
        runner->reading = false;
    if (!runner->reading && !runner->has_backlog)
        runner->machine->operations->end_input(runner->machine);
}

/* What lies in the pipe is still taken. Closing it then ends i40-listen, and later messages wait at the
   broker for the next run. Without a journal no next run could answer them, so a provider listens as long as
   it works. Returns whether it has closed the input just now. */
static bool wind_down_input(struct runner *runner)
{
    struct machine *machine = runner->machine;

    if (!runner->stopping || !runner->reading)
        return false;
    if (runner->journal || machine->operations->speaks_first || machine->operations->is_done(machine))
        runner->hang_up_time = earlier(runner->hang_up_time, steady_clock() + LAST_READ_LIMIT_MS);
    if (runner->hang_up_time == NEVER ||
        (steady_clock() < runner->hang_up_time && !message_reader_is_idle(runner->reader)))
        return false;
    message_reader_hang_up(runner->reader);
    runner->reading = false;
    if (!runner->has_backlog)
        machine->operations->end_input(machine);
    return true;
}

static bool wants_input(const struct runner *runner)
{
    return (runner->reading || runner->has_backlog) && runner->writer.pending.length < MAX_UNWRITTEN_BYTES;
}

static void write_output(struct runner *runner, short events)
{
    struct line_writer *writer = &runner->writer;
    const bool was_gone = writer->reader_is_gone;
    struct error error;

    if (!line_writer_flush(writer, events, &error)) {
        writer->reader_is_gone = true;
        fail(runner, &error);
    } else if (writer->reader_is_gone && (writer->pending.length || (!was_gone && !runner->stopping))) {
        error_set(&error, STATUS_UNUSABLE, "cannot write standard output: its reader is gone");
        fail(runner, &error);
    }
    if (writer->reader_is_gone)
        line_writer_clear(writer);
}

static void wait_for_events(struct runner *runner, int64_t alarm)
{
    const size_t count = WATCH_CHILDREN + runner->child_count;
    struct pollfd *watched = runner->watched =
        grow_array(runner->watched, &runner->watched_capacity, count, sizeof *watched);
    const int64_t now = steady_clock();

    watched[WATCH_SIGNALS] = (struct pollfd){.fd = runner->signals, .events = POLLIN};
    watched[WATCH_INPUT] = (struct pollfd){
        .fd = wants_input(runner) ? message_reader_descriptor(runner->reader) : -1, .events = POLLIN};
    watched[WATCH_OUTPUT] = line_writer_poll(&runner->writer);
    for (size_t i = 0; i < runner->child_count; i++) {
        const struct process *process = runner->children[i].process;

        watched[WATCH_CHILDREN + i] =
            (struct pollfd){.fd = process_output_descriptor(process), .events = POLLIN};
        alarm = earlier(alarm, process_alarm(process));
    }
    alarm = earlier(alarm, now < runner->stop_time ? runner->stop_time : now + LAST_WRITE_LIMIT_MS);
    if (runner->reading)
        alarm = earlier(alarm, runner->hang_up_time);
    if (runner->has_backlog && wants_input(runner))
        alarm = now;
    poll(watched, count, poll_timeout(earlier(alarm, runner->begin_time), now));
}

/* A second signal ends the grace. The first may have gone to i40-send too, which must wait for the reports.
 */
static void take_signal(struct runner *runner)
{
    const struct machine *machine = runner->machine;
    const bool is_first = runner->stop_time == NEVER;

    stop(runner, is_first ? runner->options->grace : 0);
    if (is_first && !machine->operations->speaks_first && !machine->operations->is_done(machine) &&
        !runner->writer.reader_is_gone && output_is_pipe())
        buffer_add_char(&runner->writer.pending, SIGN_OF_STOPPING);
}

static void take_events(struct runner *runner)
{
    const struct pollfd *watched = runner->watched;

    runner->machine->now = wall_clock();
    if (watched[WATCH_SIGNALS].revents && signals_ask_to_stop(runner->signals))
        take_signal(runner);
    if (watched[WATCH_OUTPUT].revents)
        write_output(runner, watched[WATCH_OUTPUT].revents);
    if ((watched[WATCH_INPUT].revents || runner->has_backlog) && wants_input(runner))
        read_input(runner);
    if (steady_clock() >= runner->begin_time) {
        runner->options->note("no sign from i40-listen on standard input; going ahead without it");
        begin(runner);
    }
    update_children(runner);
}

/* The messages that wait behind such an output can then still be recorded. */
static void give_up_on_stuck_output(struct runner *runner)
{
    struct error error;

    if (!runner->writer.pending.length || steady_clock() - LAST_WRITE_LIMIT_MS < runner->stop_time ||
        runner->child_count)
        return;
    line_writer_clear(&runner->writer);
    runner->writer.reader_is_gone = true;
    error_set(&error, STATUS_UNUSABLE, "cannot write standard output: its reader takes nothing");
    fail(runner, &error);
}

static bool is_finished(struct runner *runner)
{
    if (!runner->machine->operations->is_done(runner->machine) ||
        (runner->stopping && (runner->reading || runner->has_backlog)))
        return false;
    runner->reading = runner->has_backlog = false;
    return !runner->writer.pending.length;
}

static void run(struct runner *runner)
{
    if (!runner->machine->operations->speaks_first || isatty(STDIN_FILENO))
        begin(runner);
    for (;;) {
        const int64_t alarm = advance(runner);
        const bool had_failed = runner->failed;

        write_output(runner, 0);
        if (runner->journal_failed)
            return;
        give_up_on_stuck_output(runner);
        if (wind_down_input(runner) || runner->failed != had_failed)
            continue;
        if (is_finished(runner))
            return;
        wait_for_events(runner, alarm);
        take_events(runner);
    }
}

/* A job is left only after the journal has failed, and the next run reports it as cut off. */
static void abandon_children(struct runner *runner)
{
    for (size_t i = 0; i < runner->child_count; i++)
        process_stop(runner->children[i].process);
    for (size_t i = 0; i < runner->child_count; i++) {
        while (process_update(runner->children[i].process).end == PROCESS_RUNNING)
            poll(NULL, 0, ABANDON_CHECK_MS);
        process_free(runner->children[i].process);
    }
}

static bool run_with_signals(struct runner *runner)
{
    runner->signals = signals_watch(runner->error);
    if (runner->signals < 0)
        return false;
    runner->machine->now = wall_clock();
    runner->begin_time = steady_clock() + SIGN_LIMIT_MS;
    runner->reader = message_reader_open("-", (size_t)runner->options->message_limit, runner->error);
    runner->failed = !runner->reader;
    if (runner->reader)
        run(runner);
    abandon_children(runner);
    message_reader_close(runner->reader);
    buffer_free(&runner->writer.pending);
    free(runner->children);
    free(runner->watched);
    close(runner->signals);
    return !runner->failed;
}

enum run_end run_machine(struct machine *machine, const struct run_options *options, struct error *error)
{
    struct runner runner = {.machine = machine,
                            .options = options,
                            .reading = true,
                            .hang_up_time = NEVER,
                            .stop_time = NEVER,
                            .error = error};

    if (options->state && !(runner.journal = journal_open(options->state, machine, error)))
        return RUN_WITHOUT_STATE;

    const bool done = run_with_signals(&runner);

    journal_close(runner.journal);
    return done ? RUN_DONE : RUN_FAILED;
}
