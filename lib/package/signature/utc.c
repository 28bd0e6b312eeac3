#include "package/signature/utc.h"

#include "base/clock.h"

#include <string.h>

struct utc_text utc_format(time_t time)
{
    struct utc_text out = {"unknown"};
    struct tm fields;

    if (gmtime_r(&time, &fields))
        strftime(out.text, sizeof out.text, "%Y-%m-%dT%H:%M:%SZ", &fields);
    return out;
}

bool utc_parse(const char *text, time_t *time)
{
    struct tm fields = {0};
    const bool has_time = strchr(text, 'T') != NULL;
    const char *rest = strptime(text, has_time ? "%Y-%m-%dT%H:%M:%S" : "%Y-%m-%d", &fields);
    const int day = fields.tm_mday;
    int64_t offset = 0;

    if (rest && has_time)
        rest = parse_time_zone(rest, &offset);
    if (!rest || *rest)
        return false;
    *time = timegm(&fields) - (time_t)offset;
    /* timegm moves a day that the month lacks into the next month. */
    return *time >= 0 && fields.tm_mday == day;
}
