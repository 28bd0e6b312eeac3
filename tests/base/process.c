#include "base/process.h"

#include "../helpers/expect.h"
#include "base/clock.h"
#include "base/output.h"
#include "base/signals.h"

#include <poll.h>
#include <stdlib.h>

static int signals;

static struct process_outcome wait_once(struct process *process)
{
    struct pollfd watched[] = {{.fd = signals, .events = POLLIN},
                               {.fd = process_output_descriptor(process), .events = POLLIN}};

    poll(watched, COUNT_OF(watched), poll_timeout(process_alarm(process), steady_clock()));
    signals_ask_to_stop(signals);
    return process_update(process);
}

static void expect_ending(struct process_request request, const char *ending, const char *output)
{
    struct error error;
    struct process *process = process_start(&request, &error);

    while (wait_once(process).end == PROCESS_RUNNING)
        continue;

    char *description = process_describe(process_update(process));

    EXPECT_TEXT(description, ending);
    if (output)
        EXPECT_TEXT(buffer_text(process_output(process)), output);
    free(description);
    process_free(process);
}

static void commands_run_to_their_end(void)
{
    struct string_list environment = {0};
    struct buffer large = {0};

    string_list_add(&environment, "WORD=$(no) 'shell'");
    for (int i = 0; i < 100000; i++)
        buffer_add_text(&large, "a line\n");
    expect_ending((struct process_request){"cat; echo \"$WORD\"; exit 3", "in ", &environment, 100, 0},
                  "exited with status 3", "in $(no) 'shell'\n");
    expect_ending((struct process_request){"true", large.data, NULL, 100, 0}, "exited with status 0", "");
    expect_ending((struct process_request){"cat", large.data, NULL, large.length, 0}, "exited with status 0",
                  large.data);
    expect_ending((struct process_request){"cat", large.data, NULL, 100, 0},
                  "was stopped for printing too much", NULL);
    expect_ending((struct process_request){"kill -PIPE $$", "", NULL, 0, 0}, "was ended by signal 13", "");
    expect_ending((struct process_request){"sleep 100", "", NULL, 0, steady_clock() + 10},
                  "was stopped at its time limit", "");
    string_list_free(&environment);
    buffer_free(&large);
}

static void a_child_can_be_talked_to(void)
{
    struct error error;
    struct process *process =
        process_start(&(struct process_request){.command = "cat", .output_limit = 100}, &error);

    for (int turn = 0; turn < 2; turn++) {
        EXPECT(write_fully(process_input_descriptor(process), "ping\n", 5));
        while (!process_output(process)->length && EXPECT(wait_once(process).end == PROCESS_RUNNING))
            continue;
        EXPECT_TEXT(buffer_text(process_output(process)), "ping\n");
        buffer_clear(process_output(process));
    }
    process_free(process);
}

int main(void)
{
    struct error error;

    signals = signals_watch(&error);
    commands_run_to_their_end();
    a_child_can_be_talked_to();
    return expect_summary();
}
