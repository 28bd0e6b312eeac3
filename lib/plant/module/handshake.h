/* The four ways to make a module do something: a mode, a value, an apply flag and a command. Each is called
   once a turn until it ends, and only while the service can be seen. A write that returns Good proves
   nothing, so each waits for the module's own echo, and none writes its request twice. */
#ifndef PLANT_MODULE_HANDSHAKE_H
#define PLANT_MODULE_HANDSHAKE_H

#include "plant/module/turn.h"

enum handshake_phase { NOT_ASKED, INPUT_CLEARED, ASKED, TAKEN };

/* Start each with the first five members set, and the rest zero. */
struct handshake {
    const struct conduct *conduct;
    const struct service *service;
    struct write *write;
    int64_t since; /* when the phase began */
    bool may_leave_operator;

    enum handshake_phase phase;
    enum role asked;       /* of a mode or an apply step: the flag */
    uint32_t state_before; /* of a command */
    int64_t procedure_before;
    bool is_delivered;

    /* A request that could still fire, and so must be withdrawn if we give up. */
    const struct assembly *standing;
    enum role standing_role;
    const char *standing_text;
};

struct command_wish {
    const struct command *command;
    const struct procedure *procedure; /* the one to start, or NULL */
    bool awaits_goal;                  /* otherwise it is enough that the service reacts */
    bool may_be_there;                 /* a service that is on its way already needs no command */
    bool is_patient;                   /* waits the whole timeout for CommandEn, and not only a cycle */
};

/* Whether the way to that mode is open, as far as can be told without a write. */
bool check_mode(const struct assembly *assembly, enum operation_mode wanted, bool may_leave_operator,
                struct error *error);
bool check_allowed(const struct service *service, const struct command_wish *wish,
                   const struct conduct *conduct, struct error *error);

enum turn_end shake_mode(struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                         enum operation_mode wanted);
enum turn_end shake_value(struct handshake *shake, struct turn *turn, const struct assembly *assembly,
                          enum role input, enum role echo, const char *text);
bool has_apply_flag(const struct service *service, const struct parameter *parameter);
/* With `alone`, the flag of its group serves only a parameter that has none of its own. */
enum turn_end shake_apply(struct handshake *shake, struct turn *turn, const struct parameter *parameter,
                          const char *text, bool alone);
enum turn_end shake_command(struct handshake *shake, struct turn *turn, const struct command_wish *wish);

/* Asks for the write that takes the standing request back; TURN_DONE where none is needed. */
enum turn_end shake_withdraw(struct handshake *shake, struct turn *turn);

#endif
