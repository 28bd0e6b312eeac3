/* Dates and times as people write them. */
#include "base/text.h"
#include "doc/table/cell_forms.h"

#include <strings.h>

enum { MONTHS = 12, CENTURY_PIVOT = 69 /* as in POSIX */, MOST_DIGITS = 8 };

struct date_part {
    int value;
    size_t digits; /* 0 for the name of a month */
};

struct moment {
    int year, month, day; /* 0 where the text has none */
    bool has_clock;
    int hour, minute, second;
    const char *fraction; /* its digits */
    int fraction_length;
    const char *zone;
};

static bool take_number(const char **text, struct date_part *part)
{
    *part = (struct date_part){0};
    for (; is_digit(**text) && part->digits < MOST_DIGITS; ++*text, part->digits++)
        part->value = part->value * 10 + (**text - '0');
    return part->digits && !is_digit(**text);
}

/* In English or German, whole or cut to three letters or more. */
static bool take_month(const char **text, struct date_part *part)
{
    static const char *const names[] = {"january", "february", "march",     "april",   "may",      "june",
                                        "july",    "august",   "september", "october", "november", "december",
                                        "januar",  "februar",  "märz",      "april",   "mai",      "juni",
                                        "juli",    "august",   "september", "oktober", "november", "dezember",
                                        "jänner",  "feber",    "mrz"};
    size_t length = 0;

    while (is_letter((*text)[length]) || (unsigned char)(*text)[length] >= 0x80)
        length++;
    for (size_t i = 0; length >= 3 && i < COUNT_OF(names); i++) {
        if (strncasecmp(*text, names[i], length) == 0) {
            *part = (struct date_part){(int)(i % MONTHS) + 1, 0};
            *text += length;
            return true;
        }
    }
    return false;
}

/* Returns how many parts there are, up to three. `mark` is the first sign between them. */
static size_t take_date_parts(const char **text, struct date_part parts[3], char *mark)
{
    size_t count = 0;

    for (const char *next = *text; count < 3; count++) {
        if (!(is_digit(*next) ? take_number(&next, &parts[count]) : take_month(&next, &parts[count])) ||
            *next == ':')
            break;
        *text = next;
        if (!count)
            *mark = *next;
        next += strspn(next, "./-, ");
    }
    return count;
}

static bool is_year(struct date_part part)
{
    return part.digits == 4;
}

static const char *choose_order(const struct date_part parts[3], char mark, int given, int *order)
{
    const bool has_name = !parts[0].digits || !parts[1].digits;

    *order = given;
    if (is_year(parts[0]))
        *order = DATES_YMD;
    else if (!is_year(parts[2]) && given == DATES_UNKNOWN)
        return "is ambiguous: its year needs four digits, or give --date-order dmy, mdy or ymd";
    else if (has_name && (is_year(parts[2]) || !parts[0].digits || given == DATES_MDY))
        *order = parts[0].digits ? DATES_DMY : DATES_MDY;
    else if (!is_year(parts[2]) || given == DATES_DMY || given == DATES_MDY)
        return NULL;
    else if (mark == '.' || parts[0].value > MONTHS || parts[0].value == parts[1].value)
        *order = DATES_DMY;
    else if (parts[1].value > MONTHS)
        *order = DATES_MDY;
    else
        return "is ambiguous: the day or the month may come first; give --date-order dmy or --date-order mdy";
    return NULL;
}

/* Leaves the text as it is where it starts with no date. */
static const char *take_date(const char **text, const struct cell_style *style, struct moment *moment)
{
    struct date_part parts[3] = {0};
    const char *rest = *text;
    char mark = '\0';
    const size_t count = take_date_parts(&rest, parts, &mark);
    int order = DATES_UNKNOWN;

    if (count == 1 && parts[0].digits == MOST_DIGITS) {
        *moment = (struct moment){parts[0].value / 10000, parts[0].value / 100 % 100, parts[0].value % 100,
                                  .zone = ""};
    } else if (count == 2 && is_year(parts[0]) != is_year(parts[1])) {
        moment->year = parts[is_year(parts[1])].value;
        moment->month = parts[is_year(parts[0])].value;
    } else if (count == 3) {
        const char *refusal = choose_order(parts, mark, style->date_order, &order);
        const struct date_part year = parts[order == DATES_YMD ? 0 : 2];
        const struct date_part day = parts[order == DATES_YMD ? 2 : order == DATES_MDY];

        if (refusal || !day.digits || (year.digits != 2 && !is_year(year)))
            return refusal;
        moment->year = year.value + (is_year(year) ? 0 : year.value < CENTURY_PIVOT ? 2000 : 1900);
        moment->month = parts[order != DATES_MDY].value;
        moment->day = day.value;
    } else {
        return NULL;
    }
    *text = rest + strspn(rest, "T, ");
    return NULL;
}

static bool take_sixtieths(const char **text, int *value)
{
    const char *next = *text;

    if (next[0] != ':' || !is_digit(next[1]) || !is_digit(next[2]))
        return false;
    *value = (next[1] - '0') * 10 + (next[2] - '0');
    *text += 3;
    return true;
}

static bool take_clock(const char **text, struct moment *moment)
{
    struct date_part hour;
    const char *next = *text;

    if (!take_number(&next, &hour) || !take_sixtieths(&next, &moment->minute))
        return false;
    if (take_sixtieths(&next, &moment->second) && (*next == '.' || *next == ',') && is_digit(next[1])) {
        moment->fraction = ++next;
        moment->fraction_length = (int)strspn(next, "0123456789");
        next += moment->fraction_length;
    }
    next += strspn(next, " ");
    moment->hour = hour.value;
    if (hour.value <= 12 && (strncasecmp(next, "am", 2) == 0 || strncasecmp(next, "pm", 2) == 0)) {
        moment->hour = hour.value % 12 + (to_lower(*next) == 'p' ? 12 : 0);
        next += 2 + strspn(next + 2, " ");
    }
    *text = next;
    return true;
}

static void add_fraction(struct buffer *value, const struct moment *moment)
{
    if (moment->fraction_length)
        buffer_printf(value, ".%.*s", moment->fraction_length, moment->fraction);
}

static void add_clock(struct buffer *value, const struct moment *moment)
{
    const char *zone = moment->zone;

    buffer_printf(value, "%02d:%02d:%02d", moment->hour, moment->minute, moment->second);
    add_fraction(value, moment);
    if (text_equals(zone, "UTC") || text_equals(zone, "GMT"))
        buffer_add_char(value, 'Z');
    else if (strlen(zone) == strlen("+0100") && is_digit(zone[3]))
        buffer_printf(value, "%.3s:%s", zone, zone + 3);
    else
        buffer_add_text(value, zone);
}

static bool is_midnight(const struct moment *moment)
{
    return !moment->hour && !moment->minute && !moment->second &&
           (!moment->fraction || (int)strspn(moment->fraction, "0") == moment->fraction_length);
}

static bool is_zone(const char *text)
{
    return !*text || strchr("+-", *text) || text_equals(text, "Z") || text_equals(text, "UTC") ||
           text_equals(text, "GMT");
}

const char *cell_add_calendar(const char *text, enum xsd_type type, const struct cell_style *style,
                              struct buffer *value)
{
    struct moment moment = {.zone = ""};
    const char *rest = text;
    const bool is_valid = xsd_is_valid(type, text, strlen(text));
    const char *refusal = is_valid || type == XSD_G_YEAR ? NULL : take_date(&rest, style, &moment);

    if (refusal)
        return refusal;
    moment.has_clock = take_clock(&rest, &moment);
    moment.zone = rest;

    const bool is_known = !is_valid && (moment.has_clock ? is_zone(rest) : !*rest);
    const bool is_day = is_known && moment.day;

    if (is_day && type == XSD_DATE && (!is_midnight(&moment) || *rest))
        return "has a time of day, where only a date belongs; leave the time out";
    if (is_day && (type == XSD_DATE || type == XSD_DATE_TIME || type == XSD_DATE_TIME_STAMP)) {
        buffer_printf(value, "%04d-%02d-%02d%s", moment.year, moment.month, moment.day,
                      type == XSD_DATE ? "" : "T");
        if (type != XSD_DATE)
            add_clock(value, &moment);
    } else if (is_known && type == XSD_TIME && moment.has_clock && !moment.year) {
        add_clock(value, &moment);
    } else if (is_known && type == XSD_G_YEAR_MONTH && moment.month && moment.day <= 1 && !moment.has_clock) {
        /* A spreadsheet turns a month into its first day. */
        buffer_printf(value, "%04d-%02d", moment.year, moment.month);
    } else {
        buffer_add_text(value, text);
    }
    return NULL;
}

/* 1:30 might be hours or minutes, so the seconds must be there. */
void cell_add_duration(const char *text, struct buffer *value)
{
    struct moment span = {0};
    const char *rest = text;

    if (!take_clock(&rest, &span) || *rest || strchr(text, ':') == strrchr(text, ':') ||
        !is_digit(rest[-1])) {
        buffer_add_text(value, text);
        return;
    }
    buffer_printf(value, "PT%dH%dM%d", span.hour, span.minute, span.second);
    add_fraction(value, &span);
    buffer_add_char(value, 'S');
}
