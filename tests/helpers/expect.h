/* Assertions for the unit tests. Each program ends in `return expect_summary();`. */
#ifndef TESTS_EXPECT_H
#define TESTS_EXPECT_H

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition) expect_true((condition), #condition, __FILE__, __LINE__)
#define EXPECT_TEXT(actual, expected) expect_text((actual), (expected), __FILE__, __LINE__)

static unsigned expectations_met;
static unsigned expectations_failed;

static inline bool expect_true(bool holds, const char *condition, const char *file, int line)
{
    if (holds) {
        expectations_met++;
    } else {
        expectations_failed++;
        fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
    }
    return holds;
}

static inline bool expect_text(const char *actual, const char *expected, const char *file, int line)
{
    if (expect_true(actual && strcmp(actual, expected) == 0, expected, file, line))
        return true;
    fprintf(stderr, "%s:%d:  but got %s\n", file, line, actual ? actual : "NULL");
    return false;
}

/* A program that checked nothing fails too. */
static inline int expect_summary(void)
{
    printf("%u met, %u not met\n", expectations_met, expectations_failed);
    return expectations_failed || !expectations_met;
}

#endif
