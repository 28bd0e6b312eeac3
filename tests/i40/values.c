#include "../helpers/expect.h"
#include "base/clock.h"
#include "base/memory.h"
#include "base/output.h"
#include "i40/bid/schedule.h"
#include "i40/compact.h"
#include "i40/decimal.h"
#include "i40/frame.h"
#include "i40/json_line.h"
#include "i40/json_parse.h"
#include "i40/moment.h"
#include "i40/reader.h"
#include "i40/terms.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

static uint64_t random_state = 1;

static int64_t below(int64_t limit)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int64_t)(random_state >> 33) % limit;
}

static struct decimal_text reformat(const char *text)
{
    struct decimal number;

    return decimal_parse(text, &number) ? decimal_format(&number) : (struct decimal_text){"refused"};
}

static void decimals_are_read_as_written(void)
{
    static const char *const cases[][2] = {{"5", "5"},           {" +05.50 ", "5.5"},
                                           {"-0.0", "0"},        {".5", "0.5"},
                                           {"5.", "5"},          {"17,87", "17.87"},
                                           {"0,125", "0.125"},   {"1.250", "1.25"},
                                           {"1E3", "1000"},      {"-25e-3", "-0.025"},
                                           {"", "refused"},      {".", "refused"},
                                           {"1,250", "refused"}, {"1.000,5", "refused"},
                                           {"1e", "refused"},    {"1e40", "refused"},
                                           {"1e-41", "refused"}, {"--1", "refused"},
                                           {"1 2", "refused"},   {"1e99999999999999999999", "refused"}};

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_TEXT(reformat(cases[i][0]).text, cases[i][1]);
}

static struct decimal scaled(int64_t digits, int exponent)
{
    char text[48];
    struct decimal number = {0};

    snprintf(text, sizeof text, "%" PRId64 "e%d", digits, exponent);
    decimal_parse(text, &number);
    return number;
}

static void decimals_agree_with_integers(void)
{
    for (int i = 0; i < 2000; i++) {
        const int64_t one = below(2000001) - 1000000;
        const int64_t other = i % 10 ? below(2000001) - 1000000 : -one;
        const struct decimal operand = scaled(other, -3);
        struct decimal sum = scaled(one, -3);
        struct decimal product = sum;
        const struct decimal expected_sum = scaled(one + other, -3);
        const struct decimal expected_product = scaled(one * other, -6);

        EXPECT((decimal_compare(&sum, &operand) < 0) == (one < other));
        EXPECT(decimal_add(&sum, &operand) && decimal_compare(&sum, &expected_sum) == 0);
        EXPECT(decimal_multiply(&product, &operand) && decimal_compare(&product, &expected_product) == 0);
    }

    const struct decimal huge = scaled(9, 39);
    const struct decimal tiny = scaled(1, -21);

    EXPECT(!decimal_add((struct decimal[]){huge}, &huge));
    EXPECT(!decimal_multiply((struct decimal[]){huge}, &huge));
    EXPECT(!decimal_multiply((struct decimal[]){tiny}, &tiny));
}

static int64_t moment_of(const char *literal)
{
    json_t *value = json_loads(literal, JSON_DECODE_ANY, NULL);
    enum moment_style style;
    int64_t moment;

    if (!moment_from_json(value, &moment, &style))
        moment = -1;
    json_decref(value);
    return moment;
}

static void times_are_read_in_every_form(void)
{
    static const char *const same[] = {"1558461600",
                                       "\"1558461600\"",
                                       "1558461600000",
                                       "\"2019-05-21T18:00:00Z\"",
                                       "\"2019-05-21T20:00:00.0+02:00\"",
                                       "\"2019-05-21T18:00:00\"",
                                       "\" 2019-05-21T18:00:00Z \"",
                                       "\"2019-05-21T18:00:00\\n\""};
    static const char *const wrong[] = {"\"MQTT\"",       "\"\"",           "-1", "1e30", "null",
                                        "\"2019-02-30\"", "\"2019-05-21T\""};

    for (size_t i = 0; i < COUNT_OF(same); i++)
        EXPECT(moment_of(same[i]) == INT64_C(1558461600000));
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        EXPECT(moment_of(wrong[i]) == -1);
    EXPECT_TEXT(moment_format(moment_of("\"21.05.2019\""), MOMENT_CALENDAR).text, "2019-05-21T23:59:59Z");
    EXPECT_TEXT(moment_format(1001, MOMENT_SECONDS).text, "2");
}

static void expect_frame_problem(const char *text, const char *pointer)
{
    json_t *message = json_loads(text, 0, NULL);
    struct frame frame;
    struct frame_problem problem = {.pointer = "none"};

    if (frame_read(message, &frame, &problem))
        frame_free(&frame);
    EXPECT_TEXT(problem.pointer, pointer);
    json_decref(message);
}

static void frames_name_their_problem(void)
{
    expect_frame_problem("{\"frame\":1}", "");
    expect_frame_problem("{\"frame\":{\"sender\":\"x\"}}", "/frame/sender");
    expect_frame_problem("{\"frame\":{},\"interactionElements\":{}}", "/interactionElements");
    expect_frame_problem(
        "{\"frame\":{\"type\":\"x\",\"semanticProtocol\":\"p\",\"conversationId\":1,\"messageId\":\"m\"}}",
        "none");
}

/* Damaged texts must be JSON to us exactly where they are to Jansson, and mean the same. */
static void compaction_agrees_with_jansson(void)
{
    static const char whole[] = "{ \"frame\" : {\"a\": [1.5e+2, -0.25, true, null]},\n\t\"\\u00e4\\n\": \"x "
                                "\xC3\xA4\", \"z\": [ {} ] }";
    static const char damage[] = "{}[]\",:\\ \n0-.eEx\xC3";

    for (int i = 0; i < 5000; i++) {
        char text[sizeof whole];
        struct buffer out = {0};
        struct compaction compaction;
        json_error_t error;

        memcpy(text, whole, sizeof whole);
        for (int64_t count = below(3); count > 0; count--)
            text[below(sizeof whole - 1)] = damage[below(sizeof damage - 1)];

        const bool valid = compact_json(text, strlen(text), &out, &compaction);
        json_t *original = json_loads(text, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
        json_t *compacted = json_loads(buffer_text(&out), JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);

        if (original)
            EXPECT(valid && json_equal(original, compacted) && !strchr(out.data, '\n'));
        else if (json_error_code(&error) != json_error_numeric_overflow &&
                 json_error_code(&error) != json_error_null_byte_in_key)
            EXPECT(!valid && !out.length);
        json_decref(original);
        json_decref(compacted);
        buffer_free(&out);
    }
}

static void parsing_agrees_with_jansson(void)
{
    static const char whole[] =
        "{\"a\":[1.5e+2,-7,true,null,[]],\"b\":\"x\\\"\\u00e4\",\"\":{\"a\":{},\"b\":\"\xC3\xA4,]\"}}";
    static const char damage[] = "{}[]\",:\\ \n0ab\xC3";
    unsigned valid = 0;

    for (int i = 0; i < 20000; i++) {
        const size_t length = below(8) ? sizeof whole - 1 : (size_t)below(sizeof whole);
        const size_t flags = i % 2 ? JSON_REJECT_DUPLICATES : JSON_DECODE_ANY;
        char text[sizeof whole];
        json_error_t errors[2];

        memcpy(text, whole, sizeof whole);
        for (int64_t count = below(3); count > 0; count--)
            text[below(sizeof whole - 1)] = damage[below(sizeof damage - 1)];

        json_t *expected = json_loadb(text, length, flags, &errors[0]);
        json_t *actual = json_parse(text, length, flags, &errors[1]);

        char *line = actual ? json_line(actual) : NULL;
        json_t *read_back = line ? json_loads(line, JSON_DECODE_ANY, NULL) : NULL;

        if (expected)
            EXPECT(json_equal(expected, read_back));
        else if (json_error_code(&errors[0]) != json_error_numeric_overflow)
            EXPECT(!actual && !strcmp(errors[0].text, errors[1].text));
        valid += expected != NULL;
        free(line);
        json_decref(read_back);
        json_decref(expected);
        json_decref(actual);
    }
    EXPECT(valid > 5000);
}

static json_t *parse_member(const char *literal)
{
    char *text = xasprintf("{\"\\u00e4\":%s}", literal);
    json_t *object = json_parse(text, strlen(text), JSON_REJECT_DUPLICATES, NULL);
    json_t *value = json_incref(json_object_get(object, "\xC3\xA4"));

    json_decref(object);
    free(text);
    return value;
}

static void numbers_keep_their_digits(void)
{
    static const char *const cases[][2] = {{"18446744073709551615", "18446744073709551615"},
                                           {"-9223372036854775809", "-9223372036854775809"},
                                           {"1.50", "1.5"},
                                           {"1E+2", "100"},
                                           {"-0", "0"},
                                           {"7", "7"},
                                           {"0.12345678901234567890123", "0.12345678901234567890123"},
                                           {"0.10000000000000001", "0.1"},
                                           {"1e400", "refused"},
                                           {"1e-400", "refused"}};
    static const char *const wrong[] = {"01", "1.", "-", "+1", "1e", ".5", "1e400x"};
    static const char repeated[] = "{\"a\":1e400,\"a\":2}";
    json_error_t error;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *value = parse_member(cases[i][0]);
        char *line = json_line(value);
        struct decimal number;
        const struct decimal_text read =
            decimal_from_json(value, &number) ? decimal_format(&number) : (struct decimal_text){"refused"};

        EXPECT_TEXT(line, cases[i][0]);
        EXPECT_TEXT(read.text, cases[i][1]);
        free(line);
        json_decref(value);
    }
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        EXPECT(!parse_member(wrong[i]));
    EXPECT(!json_parse(repeated, strlen(repeated), JSON_REJECT_DUPLICATES, &error) &&
           json_error_code(&error) == json_error_duplicate_key);
}

static void numbers_match_by_value(void)
{
    static const struct {
        const char *one, *other;
        bool same;
    } cases[] = {{"1.50", "\"1.5\"", true}, {"[{\"a\":1.50}]", "[{\"a\":1.5}]", true},
                 {"1.0E50", "1e+50", true}, {"1e400", "1e400", true},
                 {"1e400", "1e401", false}, {"18446744073709551615", "18446744073709551614", false},
                 {"[1]", "[1,2]", false},   {"{\"a\":1}", "{\"b\":1}", false}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *one = parse_member(cases[i].one);
        json_t *other = parse_member(cases[i].other);

        EXPECT(one && other && values_match(one, other) == cases[i].same);
        json_decref(one);
        json_decref(other);
    }
}

/* Messages, and the lines of problems, as the reader gives them when the pipe delivers `step` bytes at a
 * time. */
static char *read_in_steps(const char *input, size_t step)
{
    struct buffer seen = {0};
    struct message_text message;
    struct error error;
    int ends[2];

    if (pipe(ends) != 0 || dup2(ends[0], STDIN_FILENO) < 0)
        abort();

    struct message_reader *reader = message_reader_open("-", 40, &error);

    while (!message_reader_is_done(reader)) {
        const size_t length = strnlen(input, step);

        EXPECT(length ? write_fully(ends[1], input, length) : close(ends[1]) == 0);
        input += length;
        EXPECT(message_reader_fill(reader, &error));
        while (message_reader_next(reader, &message))
            if (message.problem)
                buffer_printf(&seen, "!%ld ", strtol(strchr(message.problem, ':') + 1, NULL, 10));
            else
                buffer_printf(&seen, "%s ", message.text);
    }
    message_reader_close(reader);
    close(ends[0]);
    return buffer_release(&seen);
}

static void messages_are_split_alike_however_they_arrive(void)
{
    static const char input[] =
        " {\"a\":\"}\\\"{\"}{\"b\":\n  {}\n}\r\nnoise\nmore\n{\"c\":\"torn\n  {\"inner\":1}\n"
        "{\"d\":\"                                         \"}\n{\"e\":[\n{\"f\":1}\n{\"g\":";

    for (size_t step = 1; step < sizeof input; step++) {
        char *seen = read_in_steps(input, step);

        EXPECT_TEXT(seen, "{\"a\":\"}\\\"{\"} {\"b\":{}} !4 !6 !8 !9 {\"f\":1} !11 ");
        free(seen);
    }
}

enum { BOOKINGS = 12, TICK_MS = 100 };

static void play_tick(struct schedule *schedule, struct booking *bookings, int64_t now, unsigned *jobs_done)
{
    struct booking *chosen = &bookings[below(BOOKINGS)];

    for (struct booking *booking = bookings; booking < bookings + BOOKINGS; booking++) {
        if (booking->link.chain == &schedule->running && booking->end <= now) {
            *jobs_done += EXPECT(booking->end <= booking->deadline);
            schedule_remove(schedule, booking);
        }
    }
    if (!chosen->link.chain) {
        *chosen = (struct booking){.duration = (1 + below(20)) * TICK_MS};
        chosen->deadline = below(4) ? now + below(80) * TICK_MS : NEVER;
        if (schedule_estimate(schedule, chosen, now, now) <= chosen->deadline)
            schedule_add(schedule, chosen);
    } else if (!chosen->accepted && (!below(4) || !schedule_accept(schedule, chosen, now))) {
        schedule_remove(schedule, chosen);
    }
    while (schedule_start_next(schedule, now, true))
        EXPECT(schedule->running.count <= schedule->capacity);
}

static void accepted_jobs_meet_their_deadlines(void)
{
    for (size_t capacity = 1; capacity <= 3; capacity++) {
        struct schedule schedule = {.capacity = capacity};
        struct booking bookings[BOOKINGS] = {0};
        unsigned jobs_done = 0;

        for (int64_t tick = 0; tick < 100000; tick++)
            play_tick(&schedule, bookings, tick * TICK_MS, &jobs_done);
        EXPECT(jobs_done > 5000 * capacity);
    }
}

/* For a line too long to be played through, the estimate may err only on the late side. */
static void a_long_line_is_not_overbooked(void)
{
    static struct booking bookings[1000];
    struct schedule schedule = {.capacity = 3};

    for (size_t i = 0; i < COUNT_OF(bookings); i++) {
        const int64_t exact = (int64_t)(i / 3 + 1) * 1000;

        bookings[i] = (struct booking){.duration = 1000, .deadline = 9999999};

        const int64_t estimate = schedule_estimate(&schedule, &bookings[i], 0, 0);

        EXPECT(estimate >= exact && estimate < exact + 1000);
        schedule_add(&schedule, &bookings[i]);
    }
}

/* Jobs of unequal length fill many lanes, each taking the one that is free first. */
static void the_estimate_follows_the_lanes(void)
{
    enum { LANES = 37 };
    static struct booking bookings[250];
    struct schedule schedule = {.capacity = LANES};
    int64_t free_at[LANES] = {0};

    for (size_t i = 0; i < COUNT_OF(bookings); i++) {
        int64_t *lane = free_at;

        for (size_t other = 1; other < LANES; other++)
            lane = free_at[other] < *lane ? &free_at[other] : lane;
        bookings[i] = (struct booking){.duration = 1 + below(5000), .deadline = 9999999};
        *lane += bookings[i].duration;
        EXPECT(schedule_estimate(&schedule, &bookings[i], 0, 0) == *lane);
        schedule_add(&schedule, &bookings[i]);
    }
}

int main(void)
{
    decimals_are_read_as_written();
    decimals_agree_with_integers();
    times_are_read_in_every_form();
    frames_name_their_problem();
    compaction_agrees_with_jansson();
    parsing_agrees_with_jansson();
    numbers_keep_their_digits();
    numbers_match_by_value();
    messages_are_split_alike_however_they_arrive();
    accepted_jobs_meet_their_deadlines();
    a_long_line_is_not_overbooked();
    the_estimate_follows_the_lanes();
    return expect_summary();
}
