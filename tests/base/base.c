#include "../helpers/expect.h"
#include "base/arena.h"
#include "base/clock.h"
#include "base/escape.h"
#include "base/input.h"
#include "base/map.h"
#include "base/quantity.h"
#include "base/text.h"
#include "base/utf8.h"

static void map_keeps_entries_through_growth_and_removal(void)
{
    enum { COUNT = 5000 };
    static char *keys[COUNT];
    struct arena arena = {0};
    struct map map = {0};

    for (size_t i = 0; i < COUNT; i++) {
        keys[i] = arena_printf(&arena, "key %zu", i);
        EXPECT(!map_add(&map, keys[i], strlen(keys[i]), keys[i]));
    }
    EXPECT(map_add(&map, "key 7", 5, &map) == keys[7]);
    for (size_t i = 0; i < COUNT; i += 2)
        EXPECT(map_remove(&map, keys[i], strlen(keys[i])) == keys[i]);
    for (size_t i = 0; i < COUNT; i++)
        EXPECT(map_get(&map, keys[i], strlen(keys[i])) == (i % 2 ? keys[i] : NULL));
    map_free(&map);
    arena_free(&arena);
}

static void quantities_are_read_whole(void)
{
    int64_t milliseconds = 0;
    uint64_t number = 0;

    EXPECT(parse_duration("0.5", &milliseconds) && milliseconds == 500);
    EXPECT(parse_duration("500ms", &milliseconds) && milliseconds == 500);
    EXPECT(parse_duration("1.5h", &milliseconds) && milliseconds == 5400000);
    EXPECT(parse_duration("0.0001", &milliseconds) && milliseconds == 1);
    EXPECT(!parse_duration("-1", &milliseconds));
    EXPECT(!parse_duration("2 weeks", &milliseconds));
    EXPECT(!parse_duration("99999999999999d", &milliseconds));
    EXPECT(parse_size("2G", &number) && number == UINT64_C(2147483648));
    EXPECT(!parse_size("99999999999T", &number));
    EXPECT(!parse_count("18446744073709551616", &number));
    EXPECT(!parse_count("", &number));
}

static void time_zones_are_read_in_each_spelling(void)
{
    int64_t east = 1;

    EXPECT_TEXT(parse_time_zone("Z,", &east), ",");
    EXPECT(east == 0);
    EXPECT(parse_time_zone("+01", &east) && east == 3600);
    EXPECT(parse_time_zone("+0545", &east) && east == 20700);
    EXPECT_TEXT(parse_time_zone("-03:30 ", &east), " ");
    EXPECT(east == -12600);
    EXPECT(!parse_time_zone("+1", &east) && !parse_time_zone("+01:60", &east) && !parse_time_zone("", &east));
}

static void text_stays_text(void)
{
    static const char text[] = "a\x1b[1m\"<\r\xC3\xA4\xFF";
    struct buffer out = {0};

    EXPECT_TEXT(quote(text).text, "\"a\\x1b[1m\"<\\r\xC3\xA4\\xff\"");
    escape_json_string(&out, text, strlen(text));
    EXPECT_TEXT(out.data, "\"a\\u001b[1m\\\"<\\r\xC3\xA4\xEF\xBF\xBD\"");
    buffer_clear(&out);
    EXPECT(escape_xml_attribute(&out, "\"]]>\r\n&", 7));
    EXPECT_TEXT(out.data, "&quot;]]&gt;&#13;&#10;&amp;");
    EXPECT(!escape_xml_text(&out, text, strlen(text)));
    EXPECT(!utf8_is_valid("\xC0\xAF", 2));
    EXPECT(!utf8_is_valid("\xED\xA0\x80", 3));
    buffer_free(&out);
}

static void long_values_keep_both_ends(void)
{
    char text[1000];

    memset(text, '\x01', sizeof text);
    text[0] = 'A';
    text[sizeof text - 1] = 'Z';

    const struct quoted quoted = quote_bytes(text, sizeof text);

    EXPECT(text_starts_with(quoted.text, "\"A") && text_ends_with(quoted.text, "Z\""));
}

static void suggestions_are_close(void)
{
    struct suggestion typo = {.word = "semanitcID"};
    struct suggestion stranger = {.word = "colour"};

    suggestion_offer(&typo, "supplementalSemanticIds");
    suggestion_offer(&typo, "semanticId");
    suggestion_offer(&stranger, "value");
    EXPECT_TEXT(typo.best, "semanticId");
    EXPECT(!stranger.best);
}

static void peeked_bytes_are_read_again(void)
{
    struct input *input = input_from_memory("memory", "abcdef", 6);
    struct buffer all = {0};
    struct error error;
    size_t length = 0;

    EXPECT_TEXT(input_peek(input, 4, &length, &error), "abcd");
    EXPECT(input_read_all(input, 6, &all, &error));
    EXPECT_TEXT(all.data, "abcdef");
    buffer_free(&all);
    input_close(input);
}

int main(void)
{
    map_keeps_entries_through_growth_and_removal();
    quantities_are_read_whole();
    time_zones_are_read_in_each_spelling();
    text_stays_text();
    long_values_keep_both_ends();
    suggestions_are_close();
    peeked_bytes_are_read_again();
    return expect_summary();
}
