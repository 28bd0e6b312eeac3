/* The service requester of VDI/VDE 2193-2: it places one order. */
#ifndef I40_BID_REQUESTER_H
#define I40_BID_REQUESTER_H

#include "i40/bid/bids.h"

/* What these point to must outlive the machine. */
struct requester_settings {
    const json_t *service; /* a submodel */
    enum dialect dialect;
    const struct string_list *providers; /* empty for a broadcast */
    int64_t wait;
    uint64_t expected; /* so many answers end the wait; 0 for no such number */
    uint64_t rounds;
    enum ranking ranking;
    const char *select_command;      /* or NULL */
    const struct decimal *max_price; /* or NULL */
    int64_t deliver_within;          /* or NEVER */
    int64_t confirm_within;          /* counted from the promised delivery */
};

enum order_status {
    ORDER_CONFIRMED,
    ORDER_FAILED,      /* nobody has it, or the winner has reported a failure */
    ORDER_UNCONFIRMED, /* the winner may have done it, or may yet */
};

struct machine *requester_new(const struct author *author,
                              const struct requester_settings *settings) NEVER_NULL;
/* Appends what has happened so far, as one line of JSON. */
enum order_status requester_result(const struct machine *machine, struct buffer *out);

#endif
