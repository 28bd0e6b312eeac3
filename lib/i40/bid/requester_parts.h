/* What the requester's files share. Each calls only those above it here, and requester.c, which takes the
   events, comes last. */
#ifndef I40_BID_REQUESTER_PARTS_H
#define I40_BID_REQUESTER_PARTS_H

#include "i40/bid/requester.h"

/* The pauses before a call or an acceptance is repeated. */
enum { FIRST_REPEAT_MS = 2000, LAST_REPEAT_MS = 16000 };

enum phase { PHASE_READY, PHASE_COLLECTING, PHASE_SELECTING, PHASE_AWARDED, PHASE_OVER };

struct requester {
    struct machine machine; /* first, so that the two pointers are one */
    struct requester_settings settings;
    enum phase phase;
    bool begun;            /* until then the phase is that of an earlier run, and nothing is due */
    bool stopped;          /* it only hears what the winner has already sent */
    char *order_id;        /* each round's conversation id is this, a hyphen and its number */
    char *conversation_id; /* of the present round */
    uint64_t round;
    int64_t deadline; /* for the delivery, or NEVER */
    int64_t due;      /* the end of the wait for proposals, or for the confirmation */
    json_t *call_elements;
    struct terms call;
    struct buffer calls; /* as they were sent in this round */
    struct bids bids;
    int64_t next_repeat; /* of the calls, or of the acceptance */
    int64_t repeat_delay;
    struct string_list backed_out; /* winners of earlier rounds, who are now chosen last */

    const struct bid *winner;
    char *acceptance;
    char *acceptance_id;

    enum order_status status; /* these two once it is over */
    char *reason;
};

/* requester_records.c writes down where the order stands, and restores that. */

const char *order_status_name(enum order_status status);
bool requester_restore(struct machine *machine, json_t *record, struct error *error);
void requester_save(const struct machine *machine, struct buffer *records);
/* Has the present state put into the journal, if there is one. */
void requester_record(struct requester *requester);
void requester_forget_round(struct requester *requester);

/* requester_rounds.c makes the calls, and ends the order. */

void requester_prepare_call(struct requester *requester);
void requester_open_order(struct requester *requester);
void requester_resume_round(struct requester *requester);
/* How many answers --expect or --to still wait for; 0 without them. */
uint64_t requester_missing_answers(const struct requester *requester);
/* Repeats the round's calls that lack an answer. */
void requester_call_again(struct requester *requester);
/* Starts a new round, or ends as failed when that was the last. Nobody may hold the order. */
void requester_next_round(struct requester *requester, const char *why);
void requester_end(struct requester *requester, enum order_status status, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* requester_choice.c picks the winner. */

/* Ends the collecting: awards the order, asks the selecting command, or goes on to the next round. */
void requester_evaluate(struct requester *requester);
void requester_take_selection(struct requester *requester, const struct task_result *result);
/* Accepts the winner, if there is one, and rejects the rest. */
void requester_answer_proposals(struct requester *requester, const struct bid *winner);
void requester_reject(struct requester *requester, const struct frame *proposal);

/* requester_answers.c deals with what providers send. */

void requester_take_message(struct requester *requester, const struct message *message);
/* Lists a provider that has the requester's id. */
void requester_take_from_own_id(struct requester *requester, const struct message *message);

#endif
