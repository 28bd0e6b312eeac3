#include "base/clock.h"

#include "base/text.h"

#include <limits.h>
#include <time.h>

static int64_t read_clock(clockid_t which)
{
    struct timespec now;

    clock_gettime(which, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int64_t wall_clock(void)
{
    return read_clock(CLOCK_REALTIME);
}

int64_t steady_clock(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

int poll_timeout(int64_t alarm, int64_t now)
{
    return alarm == NEVER ? -1 : (int)earlier(later(alarm - now, 0), INT_MAX);
}

/* -1 unless there are two digits. */
static int two_digits(const char *text)
{
    return is_digit(text[0]) && is_digit(text[1]) ? (text[0] - '0') * 10 + text[1] - '0' : -1;
}

const char *parse_time_zone(const char *text, int64_t *seconds_east)
{
    while (is_space(*text))
        text++;
    *seconds_east = 0;
    if (*text == 'Z')
        return text + 1;
    if ((*text != '+' && *text != '-') || two_digits(text + 1) < 0)
        return NULL;

    const char *after_hours = text + 3 + (text[3] == ':');
    const int minutes = two_digits(after_hours);

    *seconds_east =
        (int64_t)(two_digits(text + 1) * 60 + (minutes < 0 ? 0 : minutes)) * (*text == '-' ? -60 : 60);
    return minutes >= 60 ? NULL : minutes < 0 ? after_hours : after_hours + 2;
}
