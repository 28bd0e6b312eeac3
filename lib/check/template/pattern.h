/* The regular expressions of templates. They are untrusted, so they are matched without backtracking and in
   bounded space. A compiled pattern may be used by several threads at once. */
#ifndef CHECK_TEMPLATE_PATTERN_H
#define CHECK_TEMPLATE_PATTERN_H

#include "base/error.h"

#include <stddef.h>

struct pattern;

enum fit { FIT_NO, FIT_YES, FIT_TOO_COSTLY };

/* Puts the pattern at the head of `all`. */
const struct pattern *pattern_compile(struct pattern **all, const char *expression, struct error *error);
/* The whole text must fit. */
enum fit pattern_match(const struct pattern *pattern, const char *text, size_t length);
void patterns_free(struct pattern *all);

#endif
