/* The frame of a message in the I4.0 language (VDI/VDE 2193-1), read from any dialect that peers write. */
#ifndef I40_FRAME_H
#define I40_FRAME_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

enum { FRAME_MAX_TEXT_BYTES = 8192 };

enum message_type {
    MESSAGE_CALL,
    MESSAGE_PROPOSAL,
    MESSAGE_REFUSE,
    MESSAGE_NOT_UNDERSTOOD,
    MESSAGE_ACCEPT,
    MESSAGE_REJECT,
    MESSAGE_CONFIRM,
    MESSAGE_FAILURE,
    MESSAGE_ERROR,
    MESSAGE_OTHER,
};

/* The first two are in the order of the --dialect option. */
enum dialect {
    DIALECT_TESTBED, /* parties have identification.id */
    DIALECT_V3,      /* parties have id */
    DIALECT_OVGU,    /* like v3, but replyBy is text that is no time, and a proposal is a tender collection */
    DIALECT_IOTA,    /* like the testbed, but the content is in dataElements.submodels */
};

/* Each is NULL where it is absent or blank. */
struct party {
    char *id;
    char *role;
};

/* The texts are copies without their outer white space, and NULL where absent or blank.
   The JSON values belong to the message. */
struct frame {
    enum message_type type;
    enum dialect dialect;
    char *type_name;
    char *protocol;
    char *conversation_id;
    char *message_id;
    char *in_reply_to;
    struct party sender;
    struct party receiver;
    int64_t reply_by; /* milliseconds since 1970; 0 where replyBy is no time */
    json_t *source;   /* the frame as it was written */
    json_t *elements; /* the array of interaction elements, or NULL */
};

struct frame_problem {
    char pointer[64];  /* a JSON pointer to the value at fault, or to the object that lacks one */
    char message[160]; /* complete without the pointer */
};

/* Fails where there is no frame, or a member has a form that no dialect uses. There is nothing to free then.
 */
bool frame_read(json_t *message, struct frame *frame, struct frame_problem *problem);
void frame_free(struct frame *frame);

/* The value that should be the array of interaction elements, wherever the dialect has it; or NULL. */
json_t *message_elements(const json_t *message);

/* A frame that names no protocol counts as bidding. */
bool frame_is_bidding(const struct frame *frame);
const char *message_type_name(enum message_type type);

/* An id as frame_read would give it: a trimmed copy, or NULL where it is NULL or blank. */
char *trimmed_id(const char *id);
/* The text of a plain string, or of the first key of a reference of any version; otherwise NULL. */
const json_t *reference_value(const json_t *reference);

#endif
