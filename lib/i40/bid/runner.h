/* Drives a machine in the real world: messages from standard input and to standard output, the clock,
   child processes and signals. It syncs the journal before it carries out the other effects.
   tests/i40/simulation.c drives the same machines over a faulty network. */
#ifndef I40_BID_RUNNER_H
#define I40_BID_RUNNER_H

#include "base/notes.h"
#include "i40/bid/machine.h"

struct run_options {
    const char *state; /* the path of the journal, or NULL */
    uint64_t message_limit;
    int64_t grace; /* how long running jobs may go on after SIGTERM or SIGINT */
    note_function note;
};

enum run_end {
    RUN_DONE, /* the machine is done, and all that it said has been written */
    RUN_FAILED,
    RUN_WITHOUT_STATE, /* the journal could not be opened, so the machine has done nothing */
};

/* A machine that speaks first begins with the first byte of input, by which i40-listen says that it listens.
 */
enum run_end run_machine(struct machine *machine, const struct run_options *options, struct error *error);

#endif
