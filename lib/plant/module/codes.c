#include "plant/module/codes.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>

enum { AFTER_EXECUTE = PAUSING | PAUSED | RESUMING | COMPLETING | COMPLETED };

const struct command service_commands[COMMAND_COUNT] = {
    {"reset", "2", RESET, RESETTING, IDLE, 0, NO_FAULT},
    {"start", "4", START, STARTING, EXECUTE, AFTER_EXECUTE, NO_FAULT},
    {"stop", "8", STOP, STOPPING, STOPPED, 0, FAULT_STOP},
    {"hold", "16", HOLD, HOLDING, HELD, 0, FAULT_HOLD},
    {"unhold", "32", UNHOLD, UNHOLDING, EXECUTE, AFTER_EXECUTE, NO_FAULT},
    {"pause", "64", PAUSE, PAUSING, PAUSED, 0, NO_FAULT},
    {"resume", "128", RESUME, RESUMING, EXECUTE, AFTER_EXECUTE & ~RESUMING, NO_FAULT},
    {"abort", "256", ABORT, ABORTING, ABORTED, 0, FAULT_ABORT},
    {"restart", "512", RESTART, STARTING, EXECUTE, AFTER_EXECUTE, NO_FAULT},
    {"complete", "1024", COMPLETE, COMPLETING, COMPLETED, 0, NO_FAULT},
};

const struct command *command_named(const char *name)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (text_equals_ignoring_case(name, service_commands[i].name))
            return &service_commands[i];
    return NULL;
}

const struct command *command_coded(uint32_t code)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (service_commands[i].code == code)
            return &service_commands[i];
    return NULL;
}

bool state_in(uint32_t state, uint32_t mask)
{
    return state & mask && !(state & (state - 1));
}

enum fault state_fault(uint32_t state)
{
    if (state_in(state, ABORTING | ABORTED))
        return FAULT_ABORT;
    if (state_in(state, STOPPING | STOPPED))
        return FAULT_STOP;
    return state_in(state, HOLDING | HELD) ? FAULT_HOLD : NO_FAULT;
}

struct state_text state_name(uint32_t state)
{
    static const char *const names[] = {
        "STOPPED", "STARTING", "IDLE",      "PAUSED",  "EXECUTE",  "STOPPING",  "ABORTING",   "ABORTED",
        "HOLDING", "HELD",     "UNHOLDING", "PAUSING", "RESUMING", "RESETTING", "COMPLETING", "COMPLETED"};
    struct state_text name;

    snprintf(name.text, sizeof name.text, "%" PRIu32, state);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (state == (uint32_t)STOPPED << i)
            snprintf(name.text, sizeof name.text, "%s", names[i]);
    return name;
}
