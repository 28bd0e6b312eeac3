#include "doc/table/xlsx_number.h"

#include "base/escape.h"
#include "base/text.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SECONDS_PER_DAY = 86400, MOST_DAYS = 2958465 /* 9999-12-31 */ };

/* The serial numbers of 1970-01-01, and of the 29 February that only spreadsheets have in 1900. */
enum { UNIX_DAY_1900 = 25569, UNIX_DAY_1904 = 24107, FALSE_LEAP_DAY = 60 };

static bool is_within(uint32_t id, uint32_t first, uint32_t last)
{
    return id >= first && id <= last;
}

/* Those above 26 are East Asian and Thai. */
struct number_format number_format_built_in(uint32_t id)
{
    return (struct number_format){
        .has_date = is_within(id, 14, 17) || id == 22 || is_within(id, 27, 31) || is_within(id, 34, 36) ||
                    is_within(id, 50, 58) || is_within(id, 71, 74) || id == 77 || id == 81,
        .has_time =
            is_within(id, 18, 22) || is_within(id, 32, 33) || is_within(id, 45, 47) || is_within(id, 75, 80),
        .is_span = id == 46 || id == 79,
    };
}

/* Past a literal, or a part in brackets such as a colour or a locale; otherwise one byte on. */
static const char *after_token(const char *code)
{
    if (*code != '"' && *code != '[')
        return code + 1 + (strchr("\\_*", *code) && code[1]);

    const char *end = code + 1 + strcspn(code + 1, *code == '"' ? "\"" : "]");

    return *end ? end + 1 : end;
}

struct number_format number_format_of(const char *code)
{
    const size_t zeros = strspn(code, "0");
    struct number_format format = {.digits = !code[zeros] && zeros <= UINT8_MAX ? (uint8_t)zeros : 0};
    bool has_month_or_minute = false;

    for (; *code && *code != ';'; code = after_token(code)) {
        const char letter = to_lower(*code);

        if (strchr("0#?", letter) && !format.has_time)
            return (struct number_format){.digits = format.digits};
        format.is_span |= letter == '[' && code[1] != ']' && code[1 + strspn(code + 1, "hHmMsS")] == ']';
        format.has_date |= letter == 'y' || letter == 'd';
        format.has_time |= letter == 'h' || letter == 's' || format.is_span;
        has_month_or_minute |= letter == 'm';
    }
    format.has_date |= has_month_or_minute && !format.has_time;
    return format;
}

static void add_clock(struct buffer *out, int64_t milliseconds)
{
    const int64_t seconds = milliseconds / 1000;

    buffer_printf(out, "%02" PRId64 ":%02d:%02d", seconds / 3600, (int)(seconds / 60 % 60),
                  (int)(seconds % 60));
    if (milliseconds % 1000)
        buffer_printf(out, ".%03d", (int)(milliseconds % 1000));
}

static enum cell_kind add_date(struct buffer *out, double serial, const struct stored_number *number)
{
    const int64_t day_length = SECONDS_PER_DAY * INT64_C(1000);
    const bool is_in_range = serial >= 0 && serial < MOST_DAYS + 1;
    const int64_t milliseconds = is_in_range ? llround(serial * (double)day_length) : 0;
    const int64_t day = milliseconds / day_length;
    const bool is_clock =
        number->format.is_span || (!day && !(number->format.has_date && number->counts_from_1904));

    if (!is_in_range || (!is_clock && day == FALSE_LEAP_DAY && !number->counts_from_1904) ||
        (is_clock && !number->format.has_time)) {
        buffer_printf(out,
                      "the cell has the format of a date, but %s is none; correct the value or the format",
                      quote(number->text).text);
        return CELL_FAULT;
    }
    if (is_clock) {
        add_clock(out, milliseconds);
        return CELL_DATE;
    }

    const int64_t unix_day =
        number->counts_from_1904 ? day - UNIX_DAY_1904 : day - UNIX_DAY_1900 + (day < FALSE_LEAP_DAY);
    const time_t midnight = (time_t)(unix_day * SECONDS_PER_DAY);
    struct tm date = {0};

    gmtime_r(&midnight, &date);
    buffer_printf(out, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    if (number->format.has_time || milliseconds % day_length) {
        buffer_add_char(out, 'T');
        add_clock(out, milliseconds % day_length);
    }
    return CELL_DATE;
}

/* Excel stores 7.6 as 7.5999999999999996. A constant gets the fewest digits that give the same double, and a
   result the 15 that a spreadsheet shows, since the rest is the noise of its arithmetic. */
static void add_shortest(struct buffer *out, double value, bool is_result)
{
    char text[32];
    int digits = DBL_DIG;

    do
        snprintf(text, sizeof text, "%.*g", digits, value);
    while (!is_result && strtod(text, NULL) != value && ++digits <= DBL_DECIMAL_DIG);
    buffer_add_text(out, text);
}

enum cell_kind number_add(struct buffer *out, const struct stored_number *number)
{
    const size_t length = strlen(number->text);
    const double value = strtod(number->text, NULL);
    const size_t start = out->length;

    if (!xsd_is_valid(XSD_DOUBLE, number->text, length) || !isfinite(value)) {
        buffer_printf(out, "the workbook stores %s as a number; type the cell again",
                      quote(number->text).text);
        return CELL_FAULT;
    }
    if (number->format.has_date || number->format.has_time)
        return add_date(out, value, number);
    if (xsd_is_valid(XSD_INTEGER, number->text, length))
        buffer_add_text(out, number->text);
    else
        add_shortest(out, value, number->is_result);
    if (value >= 0 && value == floor(value) && out->length - start < number->format.digits) {
        buffer_set_length(out, start);
        buffer_printf(out, "%0*.0f", number->format.digits, value);
    }
    return CELL_NUMBER;
}
