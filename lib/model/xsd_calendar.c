/* Dates, times and durations. */
#include "model/cursor.h"
#include "model/xsd_forms.h"

#include <stdint.h>

/* Longer years and amounts could overflow a count of seconds, and are compared as they are written. */
enum { MOST_YEAR_DIGITS = 9, MOST_AMOUNT_DIGITS = 13, DAY_SECONDS = 24 * 60 * 60 };

/* Y is a year of four digits or more; M, D, h, m and s have two. Other characters stand for
   themselves, and a time zone may follow. */
static const char *const layouts[XSD_TYPE_COUNT] = {
    [XSD_DATE] = "Y-M-D",
    [XSD_DATE_TIME] = "Y-M-DTh:m:s",
    [XSD_DATE_TIME_STAMP] = "Y-M-DTh:m:s",
    [XSD_TIME] = "h:m:s",
    [XSD_G_YEAR] = "Y",
    [XSD_G_YEAR_MONTH] = "Y-M",
    [XSD_G_MONTH] = "--M",
    [XSD_G_MONTH_DAY] = "--M-D",
    [XSD_G_DAY] = "---D",
};

struct moment {
    int64_t year; /* 0 is the one before 0001 */
    bool year_is_long;
    bool year_is_zero;
    bool year_is_leap;
    int month, day, hour, minute, second;
    struct cursor fraction; /* of a second, without zeros at its end */
    bool has_zone;
    bool is_west;
    int zone_hours, zone_minutes;
};

static bool take_two_digits(struct cursor *cursor, int *value)
{
    if (cursor->end - cursor->at < 2 || !is_digit(cursor->at[0]) || !is_digit(cursor->at[1]))
        return false;
    *value = (cursor->at[0] - '0') * 10 + (cursor->at[1] - '0');
    cursor->at += 2;
    return true;
}

static int64_t amount_of(const char *digits, size_t count)
{
    int64_t amount = 0;

    for (size_t i = 0; i < count; i++)
        amount = amount * 10 + (digits[i] - '0');
    return amount;
}

/* False where a point has no digit after it. */
static bool take_fraction(struct cursor *cursor, struct cursor *fraction)
{
    const bool has_point = cursor_take(cursor, '.');
    const char *start = cursor->at;

    *fraction = (struct cursor){start, start + (has_point ? cursor_take_while(cursor, is_digit) : 0)};
    while (!cursor_done(fraction) && fraction->end[-1] == '0')
        fraction->end--;
    return !has_point || cursor->at > start;
}

static bool take_year(struct cursor *cursor, struct moment *moment)
{
    const bool before_christ = cursor_take(cursor, '-');
    const char *start = cursor->at;
    const size_t length = cursor_take_while(cursor, is_digit);
    int year = 0;

    if (length < 4 || (length > 4 && *start == '0'))
        return false;
    /* The leap years repeat after 400, so the last four digits decide. */
    for (const char *digit = cursor->at - 4; digit < cursor->at; digit++)
        year = year * 10 + (*digit - '0');
    moment->year_is_long = length > MOST_YEAR_DIGITS;
    if (!moment->year_is_long)
        moment->year = before_christ ? 1 - amount_of(start, length) : amount_of(start, length);
    moment->year_is_zero = length == 4 && year == 0;
    /* No year lies between -0001 and 0001, which makes -0001 a leap year. */
    year -= before_christ;
    moment->year_is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return true;
}

static bool take_part(struct cursor *cursor, char part, struct moment *moment)
{
    switch (part) {
    case 'Y':
        return take_year(cursor, moment);
    case 'M':
        return take_two_digits(cursor, &moment->month);
    case 'D':
        return take_two_digits(cursor, &moment->day);
    case 'h':
        return take_two_digits(cursor, &moment->hour);
    case 'm':
        return take_two_digits(cursor, &moment->minute);
    case 's':
        return take_two_digits(cursor, &moment->second) && take_fraction(cursor, &moment->fraction);
    default:
        return cursor_take(cursor, part);
    }
}

static bool take_zone(struct cursor *cursor, struct moment *moment)
{
    moment->has_zone = !cursor_done(cursor);
    if (!moment->has_zone || cursor_take(cursor, 'Z'))
        return true;
    moment->is_west = cursor_take(cursor, '-');
    return (moment->is_west || cursor_take(cursor, '+')) && take_two_digits(cursor, &moment->zone_hours) &&
           cursor_take(cursor, ':') && take_two_digits(cursor, &moment->zone_minutes);
}

static const char *moment_problem(const struct moment *moment)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

    if (moment->month < 1 || moment->month > 12)
        return "the months are 01 to 12";
    if (moment->day < 1 ||
        moment->day > days[moment->month - 1] + (moment->month == 2 && moment->year_is_leap))
        return "that month has no such day";
    if (moment->minute > 59 || moment->second > 59)
        return "minutes and seconds are 00 to 59";
    if (moment->hour > 24 ||
        (moment->hour == 24 && (moment->minute || moment->second || !cursor_done(&moment->fraction))))
        return "a day ends at 24:00:00";
    if (moment->zone_minutes > 59 || moment->zone_hours * 60 + moment->zone_minutes > 14 * 60)
        return "the time zones are -14:00 to +14:00";
    return NULL;
}

const char *xsd_calendar_problem(enum xsd_type type, const char *text, size_t length)
{
    struct cursor cursor = {text, text + length};
    /* The parts that a type lacks keep values that allow every other part. */
    struct moment moment = {.year_is_leap = true, .month = 1, .day = 1};

    for (const char *part = layouts[type]; *part; part++)
        if (!take_part(&cursor, *part, &moment))
            return *part == 'T' && cursor_take(&cursor, ' ') ? "write a T between date and time" : MALFORMED;
    if (type == XSD_DATE && cursor_take(&cursor, 'T'))
        return "leave out the time, or make the type xs:dateTime";
    if (!take_zone(&cursor, &moment) || !cursor_done(&cursor))
        return MALFORMED;
    if (type == XSD_DATE_TIME_STAMP && !moment.has_zone)
        return "add a time zone, such as Z or +01:00";
    /* XML Schema 1.0 forbids the year 0000 and 1.1 allows it. The AAS SDKs refuse it in full dates only. */
    if (moment.year_is_zero && type != XSD_G_YEAR && type != XSD_G_YEAR_MONTH)
        return "there is no year 0000";
    return moment_problem(&moment);
}

/* Counted in years that start in March, so that a leap day comes last. */
static int64_t day_number(const struct moment *moment)
{
    const int64_t years_to_stay_positive = INT64_C(400) * 3000000;
    const int64_t year = moment->year + years_to_stay_positive - (moment->month < 3);
    const int month = (moment->month + 9) % 12;

    return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + moment->day;
}

static void add_key(struct buffer *out, int64_t first, int64_t seconds, struct cursor fraction)
{
    const int64_t numbers[] = {first, seconds};

    buffer_add(out, numbers, sizeof numbers);
    buffer_add(out, fraction.at, (size_t)(fraction.end - fraction.at));
}

bool xsd_add_calendar_key(struct buffer *out, enum xsd_type type, const char *text, size_t length)
{
    struct cursor cursor = {text, text + length};
    struct moment moment = {.month = 1, .day = 1, .fraction = {text, text}};

    for (const char *part = layouts[type]; *part; part++)
        take_part(&cursor, *part, &moment);
    take_zone(&cursor, &moment);
    if (moment.year_is_long || moment.year_is_zero)
        return false;

    const int64_t hour = type == XSD_TIME ? moment.hour % 24 : moment.hour;
    const int zone = (moment.is_west ? -1 : 1) * (moment.zone_hours * 60 + moment.zone_minutes);

    add_key(out, moment.has_zone,
            day_number(&moment) * DAY_SECONDS + (hour * 60 + moment.minute - zone) * 60 + moment.second,
            moment.fraction);
    return true;
}

/* Takes amounts such as "1Y3D", in the order of the units. False where there is none. */
static bool take_amounts(struct cursor *cursor, const char *units)
{
    const char *start = cursor->at;

    for (; *units; units++) {
        struct cursor ahead = *cursor;

        if (!cursor_take_while(&ahead, is_digit))
            break;
        if (*units == 'S' && cursor_take(&ahead, '.') && !cursor_take_while(&ahead, is_digit))
            break;
        if (cursor_take(&ahead, *units))
            *cursor = ahead;
    }
    return cursor->at > start;
}

const char *xsd_duration_problem(enum xsd_type type, const char *text, size_t length)
{
    const char *date_units = type == XSD_DURATION ? "YMD" : type == XSD_DAY_TIME_DURATION ? "D" : "YM";
    struct cursor cursor = {text, text + length};

    cursor_take(&cursor, '-');
    if (!cursor_take(&cursor, 'P'))
        return MALFORMED;
    bool complete = take_amounts(&cursor, date_units);

    if (type != XSD_YEAR_MONTH_DURATION && cursor_take(&cursor, 'T'))
        complete = take_amounts(&cursor, "HMS");
    return complete && cursor_done(&cursor) ? NULL : MALFORMED;
}

/* A duration is a number of months and a number of seconds. */
bool xsd_add_duration_key(struct buffer *out, const char *text, size_t length)
{
    struct cursor cursor = {text, text + length};
    struct cursor fraction = {text, text};
    const bool is_negative = cursor_take(&cursor, '-');
    bool is_in_time = false;
    int64_t months = 0;
    int64_t seconds = 0;

    for (cursor_take(&cursor, 'P'); !cursor_done(&cursor);) {
        is_in_time |= cursor_take(&cursor, 'T');

        const char *digits = cursor.at;
        const size_t count = cursor_take_while(&cursor, is_digit);

        if (count > MOST_AMOUNT_DIGITS)
            return false;
        take_fraction(&cursor, &fraction);

        const int64_t amount = amount_of(digits, count);
        const char unit = *cursor.at++;

        if (!is_in_time && unit != 'D')
            months += amount * (unit == 'Y' ? 12 : 1);
        else
            seconds += amount * (unit == 'D' ? DAY_SECONDS : unit == 'H' ? 60 * 60 : unit == 'M' ? 60 : 1);
    }
    buffer_add_char(out, is_negative && (months || seconds || !cursor_done(&fraction)) ? '-' : '+');
    add_key(out, months, seconds, fraction);
    return true;
}
