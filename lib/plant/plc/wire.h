/* The strings that a shell in a PLC takes and returns: words between slashes. */
#ifndef PLANT_PLC_WIRE_H
#define PLANT_PLC_WIRE_H

#include "base/arena.h"
#include "base/error.h"

#include <jansson.h>

enum plc_method {
    PLC_SUBMODEL,
    PLC_SUPPORT,
    PLC_RESERVE,
    PLC_FREE,
    PLC_TRANSPORT,
    PLC_GIVE,
    PLC_CHANGE,
    PLC_METHOD_COUNT
};

enum device_type { DEVICE_STORAGE, DEVICE_MANIPULATOR, DEVICE_MIXER };

enum action_progress {
    ACTION_RUNNING, /* accepted, in progress, or stopped for now */
    ACTION_DONE,
    ACTION_FAILED,
    ACTION_REFUSED,
};

enum { BEST_SUPPORT = 255, LONGEST_WORD = 254 };

/* Each method sets its own member. */
struct reply {
    enum device_type type;
    unsigned support;
    bool reserved;
    enum action_progress progress;
};

/* Ends in NULL. */
extern const char *const plc_method_names[PLC_METHOD_COUNT + 1];

const char *device_type_name(enum device_type type);

/* A word has no slash and no control character, and is not empty. `name` is for the message. */
bool word_check(const char *text, const char *name, struct error *error);
/* From a string or a number. */
const char *word_from_json(const json_t *value, const char *name, struct arena *arena, struct error *error);

/* Fails for a reply of another form, of another method, or between other parties. */
bool reply_parse(const char *text, enum plc_method method, const char *requester, const char *provider,
                 struct reply *reply, struct error *error);

#endif
