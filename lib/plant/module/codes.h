/* The states and commands of an MTP service (VDI/VDE/NAMUR 2658-4). Each is one bit, so sets are masks. */
#ifndef PLANT_MODULE_CODES_H
#define PLANT_MODULE_CODES_H

#include <stdbool.h>
#include <stdint.h>

enum service_state {
    STOPPED = 4,
    STARTING = 8,
    IDLE = 16,
    PAUSED = 32,
    EXECUTE = 64,
    STOPPING = 128,
    ABORTING = 256,
    ABORTED = 512,
    HOLDING = 1024,
    HELD = 2048,
    UNHOLDING = 4096,
    PAUSING = 8192,
    RESUMING = 16384,
    RESETTING = 32768,
    COMPLETING = 65536,
    COMPLETED = 131072,

    ENDED_STATES = COMPLETED | STOPPED | ABORTED,
    WORKING_STATES = EXECUTE | PAUSING | PAUSED | RESUMING,
    /* Those in which Stop has something to stop. */
    ACTIVE_STATES = STARTING | WORKING_STATES | HOLDING | HELD | UNHOLDING | COMPLETING,
    /* Those that may last for any time. */
    LASTING_STATES = IDLE | EXECUTE | PAUSED | HELD | ENDED_STATES,
};

enum command_code {
    RESET = 2,
    START = 4,
    STOP = 8,
    HOLD = 16,
    UNHOLD = 32,
    PAUSE = 64,
    RESUME = 128,
    ABORT = 256,
    RESTART = 512,
    COMPLETE = 1024,
};

/* A graver one overrides a lighter one. */
enum fault { NO_FAULT, FAULT_HOLD, FAULT_STOP, FAULT_ABORT };

struct command {
    const char *name;
    const char *digits;
    uint32_t code;
    uint32_t through;
    uint32_t goal;
    uint32_t beyond; /* where the service may have gone by itself, before we look again */
    enum fault fault;
};

enum { COMMAND_COUNT = 10 };

extern const struct command service_commands[COMMAND_COUNT];

/* In any case; or NULL. */
const struct command *command_named(const char *name);
const struct command *command_coded(uint32_t code);

/* False for a number that is no state, even where it shares bits with the mask. */
bool state_in(uint32_t state, uint32_t mask);
enum fault state_fault(uint32_t state);

struct state_text {
    char text[16];
};

/* EXECUTE, or the number of a state that has no name. */
struct state_text state_name(uint32_t state);

#endif
