/* What the machines of this folder have in common. Whoever drives one reads the variables, gives it a turn,
   and does the one write that it may ask for. A machine does no input or output, and reads no clock. */
#ifndef PLANT_MODULE_TURN_H
#define PLANT_MODULE_TURN_H

#include "base/notes.h"
#include "plant/module/service.h"

enum turn_end { TURN_WAITS, TURN_WRITES, TURN_DONE, TURN_FAILED };

enum delivery {
    WRITE_DELIVERED,
    WRITE_REFUSED,
    WRITE_UNSENT, /* it has certainly not arrived */
    WRITE_LOST,   /* it may have */
};

struct write {
    const struct service *service;
    const struct assembly *assembly;
    enum role role;
    const char *text;

    /* The driver sets these before the next turn. */
    enum delivery delivery;
    struct error problem;
};

/* How the user wants modules to be treated. Times are in milliseconds. */
struct conduct {
    int64_t timeout; /* for the module to take a write */
    int64_t wait;    /* for it to leave a passing state */
    int64_t cycle;   /* in which it is sure to have looked at its inputs */
    bool take;
    bool unchecked;
    note_function note;
};

struct turn {
    int64_t now;              /* by a steady clock */
    int64_t time;             /* since 1970, for the output */
    const char *interruption; /* NULL, or why we have to stop */
    struct buffer *output;    /* gets whole lines */

    struct write *write; /* with TURN_WRITES; it belongs to the machine */
    struct error *error; /* set with TURN_FAILED */
};

#define GIVE_UP(turn, ...) (error_set((turn)->error, STATUS_INVALID, __VA_ARGS__), TURN_FAILED)

#endif
