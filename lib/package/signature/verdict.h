/* What verifying a package has found. A zeroed struct is an empty verdict, and it owns all its strings. */
#ifndef PACKAGE_SIGNATURE_VERDICT_H
#define PACKAGE_SIGNATURE_VERDICT_H

#include "base/arena.h"
#include "base/buffer.h"

#include <stdbool.h>

/* Their names, in verdict.c, are for ever: scripts test them. */
enum concern {
    CONCERN_CONTAINER,
    CONCERN_NOT_AASX,
    CONCERN_ORPHAN,
    CONCERN_UNSIGNED,
    CONCERN_MALFORMED,
    CONCERN_ALGORITHM,
    CONCERN_BAD_SIGNATURE,
    CONCERN_UNTRUSTED,
    CONCERN_VALIDITY,
    CONCERN_CHANGED,
    CONCERN_REMOVED,
    CONCERN_ADDED,
    CONCERN_NOT_COVERED,
    CONCERN_UNSIGNED_OBJECT,
    CONCERN_COUNT
};

struct remark {
    enum concern concern;
    const char *part;         /* its name; NULL for the package as a whole */
    const char *relationship; /* the id, where it is about one relationship in that part */
    const char *message;
};

/* A certificate as text. Times are in UTC, as 2031-04-20T12:00:00Z. */
struct signer_identity {
    const char *subject;
    const char *issuer;
    const char *serial;
    const char *fingerprint; /* SHA-256 */
    const char *not_before;
    const char *not_after;
};

struct signature_result {
    const char *part;
    bool authentic; /* the signer's key made this manifest; otherwise the rest is empty */
    struct signer_identity signer;
    const char *time; /* as the signer claims and wrote it */
    const char *algorithm;
    bool intact; /* all that it names is unchanged */
    bool trusted;
    bool complete;    /* it covers the package by itself */
    bool allows_more; /* another signature would not break it */
};

struct verdict {
    struct remark *remarks;
    size_t remark_count;
    size_t remark_capacity;
    size_t counts[CONCERN_COUNT];
    bool tolerated[CONCERN_COUNT]; /* these are warnings, and the others errors */

    struct signature_result *signatures;
    size_t signature_count;
    bool checks_trust;
    bool complete; /* the signatures together cover the package */
    struct arena strings;
};

/* Returns false, so that a failing check can end in `return verdict_add(...)`. */
bool verdict_add(struct verdict *verdict, enum concern concern, const char *part, const char *format, ...)
    PRINTF_LIKE(4, 5);
void verdict_free(struct verdict *verdict);

const char *concern_name(enum concern concern);
/* NULL where there are only warnings. */
const struct remark *verdict_first_error(const struct verdict *verdict);
bool verdict_is_intact(const struct verdict *verdict);
bool verdict_is_trusted(const struct verdict *verdict);
bool verdict_passes(const struct verdict *verdict);

/* Lines for a terminal, or one line of JSON. */
void verdict_format_text(struct buffer *out, const struct verdict *verdict, const char *file);
void verdict_format_json(struct buffer *out, const struct verdict *verdict, const char *file);

#endif
