/* The variables of a module's interfaces, by the part that they play, and the values that they were last seen
   to have. */
#ifndef PLANT_MODULE_VARIABLE_H
#define PLANT_MODULE_VARIABLE_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>

/* In groups, so that a range says what a job has to read. */
enum role {
    STATE_CUR,
    COMMAND_EN,
    PROCEDURE_CUR,

    OP_MODE,
    STATE_OP_ACT,
    STATE_AUT_ACT,
    SRC_EXT_ACT,

    STATE_CHANNEL,
    SRC_CHANNEL,
    STATE_OFF_OP,
    STATE_OP_OP,
    STATE_AUT_OP,
    SRC_INT_OP,
    SRC_EXT_OP,
    COMMAND_EXT,
    COMMAND_INFO,
    PROCEDURE_EXT,
    PROCEDURE_REQ,
    PROC_APPLY_EN,
    PROC_APPLY_EXT,
    CONFIG_APPLY_EN,
    CONFIG_APPLY_EXT,

    SYNC,
    V_CUR,
    V_EXT,
    V_REQ,
    V_OUT,
    V_MIN,
    V_MAX,
    APPLY_EN,
    APPLY_EXT,
    INDEX_EXT,
    INDEX_CUR,
    INDEX_MIN,
    INDEX_MAX,

    QUESTION_ID,
    QUESTION_PARAM,
    ANSWER_ID,
    ANSWER_TIMEOUT,
    ROLE_COUNT
};

struct role_row {
    const char *names[4]; /* today's, and those of earlier generations */
    const char *type;     /* of OPC UA; NULL where it depends on the interface */
    bool is_input;        /* we write it */
};

extern const struct role_row variable_roles[ROLE_COUNT];

/* ROLE_COUNT for a name that plays no part. */
enum role role_named(const char *name);

struct variable {
    const char *name;
    const char *node;   /* NULL for a constant */
    const char *server; /* its name in the manifest */

    const char *text;   /* NULL while it is unknown */
    const char *type;   /* of OPC UA; or NULL */
    const char *status; /* why there is no text */
    bool is_cut_off;    /* the whole server gave no answer */
};

/* An interface. It has NULL for each variable that it lacks. */
struct assembly {
    const char *name;
    struct variable *at[ROLE_COUNT];
};

enum type_kind { HOLDS_OTHER, HOLDS_BOOLEAN, HOLDS_INTEGER, HOLDS_REAL, HOLDS_STRING };

/* All of these take NULL. */
enum type_kind type_kind(const char *type);
bool variable_is_true(const struct variable *variable);
/* A whole number of 32 bits, signed or not; otherwise `fallback`. */
int64_t variable_number(const struct variable *variable, int64_t fallback);
/* By value, and as 32-bit floats where that is its type. */
bool variable_holds(const struct variable *variable, const char *text);
/* For a message: its value, or why it has none. */
const char *variable_shown(const struct variable *variable) NEVER_NULL;
void variable_add_json(struct buffer *out, const struct variable *variable);

/* The text as it is written to a node of that type, once it is known to fit the type and the limits. */
const char *value_checked(const char *text, const char *type, const struct variable *min,
                          const struct variable *max, struct arena *arena, struct error *error);

#endif
