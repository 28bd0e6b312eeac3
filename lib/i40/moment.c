#include "i40/moment.h"

#include "base/clock.h"
#include "base/compiler.h"
#include "base/text.h"
#include "i40/decimal.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

/* As seconds this is the year 5138, and as milliseconds 1973. */
#define LEAST_MILLISECONDS INT64_C(100000000000)

/* Reads the part after the seconds of an xs:dateTime. */
static bool parse_zone(const char *text, int64_t *offset_seconds)
{
    *offset_seconds = 0;
    if (*text == '.')
        text += 1 + strspn(text + 1, "0123456789");
    if (!text_is_blank(text, strlen(text)) && !(text = parse_time_zone(text, offset_seconds)))
        return false;
    return text_is_blank(text, strlen(text));
}

static bool parse_calendar(const char *text, int64_t *moment)
{
    static const char *const formats[] = {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d", "%d.%m.%Y"};

    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct tm fields = {.tm_hour = 23, .tm_min = 59, .tm_sec = 59};
        const char *rest = strptime(text, formats[i], &fields);
        const int day = fields.tm_mday;
        int64_t offset;

        if (rest && parse_zone(rest, &offset)) {
            *moment = ((int64_t)timegm(&fields) - offset) * 1000;
            /* timegm moves a day that the month lacks into the next month. */
            return *moment >= 0 && fields.tm_mday == day;
        }
    }
    return false;
}

bool moment_from_json(const json_t *value, int64_t *moment, enum moment_style *style)
{
    struct decimal number;

    *style = MOMENT_CALENDAR;
    if (!decimal_from_json(value, &number))
        return json_is_string(value) && parse_calendar(json_string_value(value), moment);
    if (!decimal_to_thousandths(&number, moment))
        return false;
    *style = *moment / 1000 >= LEAST_MILLISECONDS ? MOMENT_MILLISECONDS : MOMENT_SECONDS;
    if (*style == MOMENT_MILLISECONDS)
        *moment /= 1000;
    return true;
}

struct moment_text moment_format(int64_t moment, enum moment_style style)
{
    struct moment_text out;
    const time_t seconds = (time_t)moment_seconds(moment);
    struct tm fields;

    if (style != MOMENT_CALENDAR || !gmtime_r(&seconds, &fields) ||
        !strftime(out.text, sizeof out.text, "%Y-%m-%dT%H:%M:%SZ", &fields))
        snprintf(out.text, sizeof out.text, "%" PRId64,
                 style == MOMENT_MILLISECONDS ? moment : moment_seconds(moment));
    return out;
}
