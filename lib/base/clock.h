/* Time in milliseconds. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <stdint.h>

#define NEVER INT64_MAX

/* Since 1970, for times that others read. It may jump. */
int64_t wall_clock(void);
/* Since some point in the past, for time limits. */
int64_t steady_clock(void);
/* The timeout for poll(2) that ends at `alarm`, which may be NEVER. */
int poll_timeout(int64_t alarm, int64_t now);

/* Reads "Z", "+01", "+0100" or "+01:00", and returns what follows; or NULL. Not every strptime has %z. */
const char *parse_time_zone(const char *text, int64_t *seconds_east);

static inline int64_t earlier(int64_t one, int64_t other)
{
    return one < other ? one : other;
}

static inline int64_t later(int64_t one, int64_t other)
{
    return one > other ? one : other;
}

#endif
