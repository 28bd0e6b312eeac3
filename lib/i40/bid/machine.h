/* What the provider and the requester have in common. Each is a state machine that is given events and
   the time, and answers with effects. It does no input or output, and reads no clock. */
#ifndef I40_BID_MACHINE_H
#define I40_BID_MACHINE_H

#include "base/buffer.h"
#include "base/error.h"
#include "base/list.h"
#include "i40/compose.h"
#include "i40/json_line.h"
#include "i40/message.h"
#include "i40/objection.h"

/* The Code of a failure that leaves the requester free to award the order elsewhere. */
#define CODE_NOT_STARTED "notStarted"

/* A command that the machine wants run. */
struct task {
    void *subject; /* comes back with the result */
    const char *command;
    char *input;
    struct string_list environment;
    int64_t time_limit;
    bool is_question; /* its output is wanted, and it may be stopped at any time without harm */
};

struct task_result {
    bool started;
    bool succeeded;
    const char *ending; /* "exited with status 3" */
    const char *output;
};

/* Whoever drives the machine carries these out, and then clears them. */
struct effects {
    struct buffer records; /* lines for the journal, which must be on disk before the rest is done */
    struct string_list log;
    struct buffer messages; /* lines */
    struct task *tasks;
    size_t task_count;
    size_t task_capacity;
};

struct machine;

/* The caller sets `now` before each of these. */
struct machine_operations {
    const char *role;  /* "provider" or "requester" */
    bool speaks_first; /* so it must not begin before replies can be heard */
    /* Takes one record of an earlier run; all of them come in order, before `begin`. */
    bool (*restore)(struct machine *machine, json_t *record, struct error *error);
    /* Appends the fewest records from which its state can be restored. */
    void (*save)(const struct machine *machine, struct buffer *records);
    /* Replies can be heard from now on. */
    void (*begin)(struct machine *machine);
    /* A bidding message from another party, for us or for all, with a sender and a conversation. */
    void (*receive)(struct machine *machine, struct message *message);
    /* The same with our own id as its sender: an echo, or from a party that has this id too. */
    void (*receive_from_own_id)(struct machine *machine, const struct message *message);
    void (*finish_task)(struct machine *machine, void *subject, const struct task_result *result);
    /* Does what is due, and returns when something is due next, or NEVER. */
    int64_t (*advance)(struct machine *machine);
    void (*end_input)(struct machine *machine);
    /* Starts nothing new. What is under way has until `deadline`; a later call may bring that forward.
       Messages may still come, until `end_input`. */
    void (*stop)(struct machine *machine, int64_t deadline);
    bool (*is_done)(const struct machine *machine);
    void (*free)(struct machine *machine);
};

struct machine {
    const struct machine_operations *operations;
    struct author author;
    const struct string_list *allowed; /* the only parties that are heard; NULL or empty for all */
    bool durable;                      /* its records are kept, so it writes them */
    int64_t now;                       /* milliseconds since 1970 */
    struct effects effects;
};

/* Parses a line, and hands it to the machine if it is meant for it. Fails where it is no message at all. */
bool machine_take_line(struct machine *machine, const char *text, struct frame_problem *problem);
void effects_clear(struct effects *effects);
void machine_free(struct machine *machine);

/* For the machines themselves. */

void machine_log(struct machine *machine, const char *conversation_id, const char *format, ...)
    PRINTF_LIKE(3, 4);
bool machine_allows(const struct machine *machine, const char *party);
void machine_send(struct machine *machine, const char *text);
/* Takes over the task's input and environment. */
void machine_start_task(struct machine *machine, const struct task *task);
/* Composes an answer that gives a reason. The caller sends and frees it. */
char *machine_explain(struct machine *machine, const struct frame *question, enum message_type type,
                      const char *code, const char *reason) NEVER_NULL;
void machine_explain_and_send(struct machine *machine, const struct frame *question, enum message_type type,
                              const char *code, const char *reason);
/* Answers with an error. */
void machine_object(struct machine *machine, const struct frame *question, const struct objection *objection);
void machine_object_to_type(struct machine *machine, const struct frame *question, const char *why);
/* Logs a message that gets no answer, with the reason that it gives. */
void machine_take_note(struct machine *machine, const struct message *message);

#endif
