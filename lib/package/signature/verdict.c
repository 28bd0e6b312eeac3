#include "package/signature/verdict.h"

#include "base/memory.h"

#include <stdlib.h>

const char *concern_name(enum concern concern)
{
    static const char *const names[CONCERN_COUNT] = {
        [CONCERN_CONTAINER] = "container",
        [CONCERN_NOT_AASX] = "not-aasx",
        [CONCERN_ORPHAN] = "orphan-part",
        [CONCERN_UNSIGNED] = "unsigned",
        [CONCERN_MALFORMED] = "malformed-signature",
        [CONCERN_ALGORITHM] = "algorithm",
        [CONCERN_BAD_SIGNATURE] = "bad-signature",
        [CONCERN_UNTRUSTED] = "untrusted",
        [CONCERN_VALIDITY] = "validity",
        [CONCERN_CHANGED] = "changed-part",
        [CONCERN_REMOVED] = "removed-part",
        [CONCERN_ADDED] = "added-part",
        [CONCERN_NOT_COVERED] = "not-covered",
        [CONCERN_UNSIGNED_OBJECT] = "unsigned-object",
    };

    return names[concern];
}

bool verdict_add(struct verdict *verdict, enum concern concern, const char *part, const char *format, ...)
{
    struct remark remark = {.concern = concern, .part = part ? arena_keep(&verdict->strings, part) : NULL};
    va_list arguments;

    va_start(arguments, format);
    remark.message = arena_vprintf(&verdict->strings, format, arguments);
    va_end(arguments);
    verdict->remarks = grow_array(verdict->remarks, &verdict->remark_capacity, verdict->remark_count + 1,
                                  sizeof *verdict->remarks);
    verdict->remarks[verdict->remark_count++] = remark;
    verdict->counts[concern]++;
    return false;
}

void verdict_free(struct verdict *verdict)
{
    free(verdict->remarks);
    free(verdict->signatures);
    arena_free(&verdict->strings);
    *verdict = (struct verdict){0};
}

const struct remark *verdict_first_error(const struct verdict *verdict)
{
    for (size_t i = 0; i < verdict->remark_count; i++)
        if (!verdict->tolerated[verdict->remarks[i].concern])
            return &verdict->remarks[i];
    return NULL;
}

bool verdict_is_intact(const struct verdict *verdict)
{
    for (size_t i = 0; i < verdict->signature_count; i++)
        if (!verdict->signatures[i].intact)
            return false;
    return verdict->signature_count && !verdict->counts[CONCERN_CONTAINER] &&
           !verdict->counts[CONCERN_REMOVED] && !verdict->counts[CONCERN_ADDED];
}

bool verdict_is_trusted(const struct verdict *verdict)
{
    for (size_t i = 0; i < verdict->signature_count; i++)
        if (!verdict->signatures[i].trusted)
            return false;
    return verdict->signature_count > 0;
}

/* Silence is not enough: each step must also have recorded its success. */
bool verdict_passes(const struct verdict *verdict)
{
    return !verdict_first_error(verdict) && verdict_is_intact(verdict) &&
           (!verdict->checks_trust || verdict_is_trusted(verdict)) &&
           (verdict->complete || verdict->tolerated[CONCERN_NOT_COVERED]);
}
