/* Tells the user of faults in a model as they turn up, in the form of aas-validate's report. */
#ifndef FLOW_NOTICES_H
#define FLOW_NOTICES_H

#include "base/notes.h"
#include "check/findings.h"
#include "doc/reader.h"
#include "flow/folds.h"

/* What becomes of a flood. */
enum flood {
    FLOOD_CUT,    /* findings end after the first hundred; changes are all told */
    FLOOD_FOLDED, /* the first few of each kind are told, and notices_close counts the rest */
    FLOOD_SHOWN,
};

/* For a tool with the option --all. */
static inline enum flood flood_for(bool wants_all, bool is_terminal)
{
    return wants_all ? FLOOD_SHOWN : is_terminal ? FLOOD_FOLDED : FLOOD_CUT;
}

struct notices {
    note_function note;
    const char *input;     /* the name of what is being read */
    bool lists_all_losses; /* however many they are */
    enum flood flood;
    size_t errors;
    size_t warnings;
    size_t losses; /* of content other than white space */
    struct folds folds;
};

/* `node` gives the position and the idShort path, and may be NULL. */
void notice(struct notices *notices, enum severity severity, const char *rule, const struct node *node,
            const char *format, ...) PRINTF_LIKE(5, 6);
/* A finding whose `part` is the name of its input. */
void notice_finding(struct notices *notices, const struct finding *finding);

/* Content that does not reach the output: what a reader could not take, and what a writer cannot give. */
void notice_flaw(struct notices *notices, const struct flaw *flaw);
void notice_loss(struct notices *notices, const struct node *node, const char *reason);
/* A change to the content, such as "repaired". */
void notice_change(struct notices *notices, const char *label, const struct node *node,
                   struct position position, const char *message);
/* What became of a part or a relationship of a package. Those with one format are of one kind. */
void notice_part(struct notices *notices, const char *format, ...) PRINTF_LIKE(2, 3);

/* With FLOOD_FOLDED, call this before the last word. More notices may follow, and then another call. */
void notices_close(struct notices *notices);

#endif
