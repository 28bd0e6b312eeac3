/* Writes messages. */
#ifndef I40_COMPOSE_H
#define I40_COMPOSE_H

#include "i40/frame.h"

struct author {
    const char *id;
    uint64_t seed; /* drawn at random for each run, so that no message id comes twice */
    uint64_t messages_written;
};

struct draft {
    enum message_type type;
    json_t *elements; /* borrowed; NULL for none */
    int64_t reply_by; /* 0 for none */
};

struct letter {
    char *text; /* one line without its break; the caller frees it */
    char id[64];
};

/* One line without its break, which the caller frees. It borrows the values; `elements` may be NULL. */
char *compose_message(enum dialect dialect, json_t *frame, json_t *elements);
/* In the dialect of the message that it answers, with that message's protocol and roles. */
struct letter compose_answer(struct author *author, const struct frame *question, const struct draft *draft);
/* The first message of a conversation. Without a receiver it is a broadcast. */
struct letter compose_opening(struct author *author, enum dialect dialect, const char *conversation_id,
                              const char *receiver, const struct draft *draft);
/* Whether the message has an id as these functions write it. */
bool is_composed_here(const struct frame *frame);

#endif
