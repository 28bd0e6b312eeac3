#include "package/signature/utc.h"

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
    const char *rest = strptime(text, strchr(text, 'T') ? "%Y-%m-%dT%H:%M:%S%z" : "%Y-%m-%d", &fields);
    const long offset = fields.tm_gmtoff;
    const int day = fields.tm_mday;

    if (!rest || *rest)
        return false;
    *time = timegm(&fields) - offset;
    /* timegm moves a day that the month lacks into the next month. */
    return *time >= 0 && fields.tm_mday == day;
}
