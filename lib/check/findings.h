/* What was found in one file. A zeroed struct is empty.

   JSON does not tell 3.0 from 3.1 or 3.2, and one pass checks them all: each finding carries the versions
   under which it holds, and those of the version with the fewest errors are kept at the end. */
#ifndef CHECK_FINDINGS_H
#define CHECK_FINDINGS_H

#include "base/buffer.h"
#include "base/error.h"
#include "base/list.h"
#include "check/rule.h"
#include "doc/node.h"

/* Past these, findings are still counted but no longer kept. */
enum { FINDING_LIMIT = 1000 * 1000, FINDING_BYTE_LIMIT = 400 * 1000 * 1000 };

struct finding {
    enum rule rule;
    version_set versions; /* under which it holds */
    uint32_t part_number; /* parts are numbered as they come; 0 is the file itself */
    uint32_t sequence;
    struct position position;
    const char *part; /* inside a package; otherwise NULL */
    const char *path; /* idShort path; "" where there is none, as with `pointer` */
    const char *pointer;
    const char *message;
};

enum { VERSION_COUNT = 7 };

struct tally {
    size_t errors;
    size_t warnings;
};

/* How one submodel fared against its template. */
struct conformance {
    const char *id; /* either is NULL where the submodel has none */
    const char *id_short;
    /* These three belong to the template, and are NULL where none applies. */
    const char *template_id;
    const char *template_file;
    const struct string_list *complaints; /* about the template itself */
    struct tally tally;                   /* of the template's rules alone */
    bool is_no_instance;
    struct finding place; /* of the submodel; only for a report that sorts the findings by submodel */
};

struct findings;

/* Is offered the findings after each message of a stream, and may show and forget them. */
struct findings_outlet {
    bool (*offer)(void *context, struct findings *findings, struct error *error); /* may be NULL */
    void *context;
};

struct findings {
    const bool *ignored; /* by rule; may be NULL */
    struct findings_outlet outlet;
    struct finding *items;
    size_t count;
    struct tally tally;   /* of settled findings, kept or not */
    enum version version; /* under which the first document is reported; VERSION_NONE where there is none */
    version_set valid_under;       /* the versions under which every document is free of errors */
    size_t messages;               /* I4.0 messages that were read to their end */
    bool foreign;                  /* the file is JSON or XML of some other kind */
    struct conformance *submodels; /* where templates are given */
    size_t submodel_count;

    /* The rest is private. */
    size_t submodel_capacity;
    size_t forgotten; /* errors and warnings */
    size_t capacity;
    size_t bytes;
    struct arena arena;
    struct buffer scratch;
    const char *part;
    uint32_t part_number;
    version_set candidates; /* of the open documents */
    size_t settled;         /* findings before this one are final */
    struct tally open[VERSION_COUNT];
};

static inline bool findings_ignore(const struct findings *findings, enum rule rule)
{
    return findings->ignored && findings->ignored[rule];
}

/* Later findings are in this part of a package, or with NULL in the file itself. */
void findings_enter_part(struct findings *findings, const char *part);

/* `node` gives the position, the path and the pointer, and may be NULL. Quote users' text with quote(). */
void findings_add(struct findings *findings, enum rule rule, const struct node *node, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* With a position other than that of the node. */
void findings_add_here(struct findings *findings, enum rule rule, struct position position,
                       const struct node *node, const char *format, ...) PRINTF_LIKE(5, 6);
/* The general form: the finding holds only under `versions`, and has a position of its own. */
void findings_add_under(struct findings *findings, enum rule rule, version_set versions,
                        struct position position, const struct node *node, const char *format,
                        va_list arguments) PRINTF_LIKE(6, 0);

/* A place, kept for a finding that can be decided only when its node is gone. It lasts as long as the
 * findings. */
struct finding findings_remember(struct findings *findings, const struct node *node);
/* The same for a place in a file that is not a model. `part` may be NULL. */
struct finding findings_place(struct findings *findings, const char *part, struct position position,
                              const char *path);
void findings_add_at(struct findings *findings, enum rule rule, const struct finding *place,
                     const char *format, ...) PRINTF_LIKE(4, 5);

/* Copies the submodel's id and idShort. */
void findings_add_conformance(struct findings *findings, struct conformance conformance);
bool conformance_holds(const struct conformance *conformance, bool strict);

/* 3.x JSON is checked under several versions at once. Between these two calls findings are collected for all
   the candidates; settling keeps those of the version with the fewest errors. */
void findings_open(struct findings *findings, version_set candidates);
void findings_settle(struct findings *findings);

/* By part, then position. */
void findings_sort(struct findings *findings);
bool findings_pass(const struct findings *findings, bool strict);
/* "file!part:line:column" and "path: message", safe for a terminal. */
void finding_add_place(struct buffer *out, const char *file, const struct finding *finding);
void finding_add_message(struct buffer *out, const struct finding *finding);

/* The errors and warnings that were left out at the limits. */
size_t findings_omitted(const struct findings *findings);
/* About the bytes of memory that they hold. */
size_t findings_size(const struct findings *findings);
/* Drops settled findings, submodels and remembered places, but keeps the tally. */
void findings_forget(struct findings *findings);
void findings_free(struct findings *findings);

#endif
