/* Drives a machine against real servers. It is the only place in this folder that writes to one. */
#ifndef PLANT_MODULE_SESSION_H
#define PLANT_MODULE_SESSION_H

#include "plant/module/sight.h"

struct session {
    struct transport transport;
    struct sight sight;
    const struct conduct *conduct;
    int64_t poll;
    bool is_dry;       /* it reads once, and prints each write instead of doing it */
    bool runs_through; /* see rehearse */
    struct arena rehearsed;
};

typedef enum turn_end (*turn_function)(void *machine, struct turn *turn);

/* A server that cannot be read at the start is an error. Later ones are the machine's business. */
bool session_drive(struct session *session, turn_function take_turn, void *machine, struct error *error);

#endif
