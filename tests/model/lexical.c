#include "model/lexical.h"
#include "../helpers/expect.h"
#include "base/compiler.h"
#include "base/memory.h"
#include "model/xsd.h"

#include <stdlib.h>

/* The examples of a row are separated by '|'. */
static const struct form {
    enum xsd_type type;
    bool (*accepts)(const char *text, size_t length); /* in place of the type */
    const char *valid;
    const char *invalid;
} forms[] = {
    {XSD_STRING, NULL, "|a\tb\r\n|Prüfung 😀",
     "\x01|\xEF\xBF\xBE|\xFC|\xED\xA0\x80|sixteen bytes or\x1B more of them"},
    {XSD_BOOLEAN, NULL, "true|false|0|1", "|True|yes|01|true "},
    {XSD_ANY_URI, NULL, "|a/b|urn:x:1#2|?q|http://bücher.example/ä|http://u@[::1]:80/?a[0]=1#[b]",
     "a b|a#b#c|%2|1a:b|c:\\x|http://a/[b]|http://[zz]|<a>"},
    {XSD_BASE64_BINARY, NULL, "|QUFT|QU FT QQ= =|QUE=", "Q|QUFT\nQUFT|QUFT |QR==|QUF=|Q===|QQ==QUFT"},
    {XSD_HEX_BINARY, NULL, "|0fB7", "F|0x10|0G"},
    {XSD_DOUBLE, NULL,
     "1|-.5|1.|+1.5E-3|INF|-INF|NaN|1.7976931348623158e308|0e999|1e-99999999999999999999999",
     "|.|e5|1e|1e+|+INF|nan|1,5|1.7976931348623159e308|-1e99999999999999999999999"},
    {XSD_FLOAT, NULL, "3.4028235e38|-0.00034028235e42", "3.4028236e38|-1e39"},
    {XSD_DECIMAL, NULL, "0|-0.0|.5|5.|+007.250", "|-|.|1e3|INF|1.2.3|--1"},
    {XSD_INTEGER, NULL, "-0|123456789012345678901234567890", "1.0|1.|1e2| 1"},
    {XSD_LONG, NULL, "-9223372036854775808|9223372036854775807", "-9223372036854775809|9223372036854775808"},
    {XSD_INT, NULL, "-2147483648|+000000000002147483647", "-2147483649|2147483648"},
    {XSD_SHORT, NULL, "-32768|32767", "-32769|32768"},
    {XSD_BYTE, NULL, "-128|127", "-129|128|1000"},
    {XSD_UNSIGNED_LONG, NULL, "-0|18446744073709551615", "-1|18446744073709551616"},
    {XSD_UNSIGNED_INT, NULL, "0|4294967295", "-1|4294967296"},
    {XSD_UNSIGNED_SHORT, NULL, "0|65535", "-1|65536"},
    {XSD_UNSIGNED_BYTE, NULL, "0|255", "-1|256"},
    {XSD_POSITIVE_INTEGER, NULL, "1|+01", "0|-1"},
    {XSD_NON_NEGATIVE_INTEGER, NULL, "0|-0|7", "-1"},
    {XSD_NEGATIVE_INTEGER, NULL, "-1|-010", "-0|0|1"},
    {XSD_NON_POSITIVE_INTEGER, NULL, "+0|-5", "1"},
    {XSD_DATE, NULL, "2024-02-29|2000-02-29Z|12000-02-29|-0001-02-29|-0401-02-29|2024-12-31-14:00",
     "2023-02-29|1900-02-29|-0101-02-29|0000-01-01|02024-01-01|2024-04-31|2024-00-10|2024-01-00|24-01-01|"
     "2024-1-1|31.12.2024|2024-12-31+14:01|2024-12-31+01:60|2024-12-31+01"},
    {XSD_DATE_TIME, NULL, "2024-12-31T23:59:59.999|2024-12-31T24:00:00.00+01:00",
     "2024-12-31|2024-12-31T23:59|2024-12-31T23:59:60|2024-12-31T24:00:00.01|2024-12-31T10:00:00."},
    {XSD_DATE_TIME_STAMP, NULL, "2024-12-31T23:59:59Z", "2024-12-31T23:59:59"},
    {XSD_TIME, NULL, "00:00:00|24:00:00Z", "8:00:00|24:01:00|25:00:00|12:60:00"},
    {XSD_G_YEAR, NULL, "2024|-0044|2024+02:00", "24|20x4|+2024|2024-12"},
    {XSD_G_YEAR_MONTH, NULL, "2024-12", "2024-13|2024"},
    {XSD_G_MONTH, NULL, "--12|--01-05:00", "--13|--12--|12"},
    {XSD_G_MONTH_DAY, NULL, "--02-29", "--02-30|02-28"},
    {XSD_G_DAY, NULL, "---31", "---32|---00|31"},
    {XSD_DURATION, NULL, "P1Y2M3DT4H5M6.7S|-P1D|PT1M|P0M", "P|PT|P1DT|P1S|P1D1Y|PT1.S|PT1.5H|P1W|+P1D|P1"},
    {XSD_DAY_TIME_DURATION, NULL, "P1DT2M", "P1M|P1Y"},
    {XSD_YEAR_MONTH_DURATION, NULL, "P1Y2M", "P1D|P1YT1M"},
    {XSD_NORMALIZED_STRING, NULL, " a  b ", "a\tb"},
    {XSD_TOKEN, NULL, "|a b", " a|a |a  b|a\nb"},
    {XSD_LANGUAGE, NULL, "d|de-1996", "|de-|1e|de_DE|abcdefghi"},
    {XSD_NAME, NULL, ":a|Größe-1.b", "|1a|a b"},
    {XSD_NCNAME, NULL, "_a", "a:b|-a"},
    {XSD_QNAME, NULL, "a|a:b", ":a|a:|a:b:c|a:1"},
    {XSD_NMTOKEN, NULL, "1:a", "|a/b"},
    {XSD_UNKNOWN, is_language_tag,
     "de|EN-us|zh-cmn-Hant-TW|es-419|de-CH-1901|sl-rozaj-biske|en-u-co-phonebk-x-a|x-lab|i-klingon|zh-min-"
     "nan",
     "|d|de_DE|de-|de--CH|de-CH-AT|en-u|en-x|x|en?|abcd-abc|abcdefghi|en-u-x-a|de1|i-elvish"},
    {XSD_UNKNOWN, is_english_tag, "en|EN|en-GB", "|e|eng|de"},
    {XSD_UNKNOWN, is_media_type, "application/aas+zip|text/plain ; charset=utf-8;a=\"ü \\\" b\"",
     "|pdf|a/|/b|a/b/c|a/b;|a/b |a/b;c|a/b;c=|a/b;c=\"d|a/b;c=\"d\\|a/b;c=\"€\""},
    {XSD_UNKNOWN, is_uri_reference, "|#|/aasx/a%20b.pdf|docs/a:b|file:///c:/a|mailto:a@b.example|//host?q#f",
     "a b|ü|a%2|a%zz|a\\b|:a|1a:b|a_b:c|a:|a:#b|?q|a#b#c|http://[::1]/"},
    {XSD_UNKNOWN, is_base64, "| \n|QUFT\r\nQUFTQUFTQUFTQUFTQUFT+/09QQ==\n",
     "QQ|QQ=|QUFTQUFTQUFTQU-_QUFT|===="},
    {XSD_UNKNOWN, is_utc_date_time, "2024-02-29T10:00:00Z|2024-02-29T10:00:00.5-00:00",
     "|Z|2023-02-29T10:00:00Z|2024-02-29T10:00:00|2024-02-29T10:00:00+01:00"},
    {XSD_UNKNOWN, is_duration, "PT1S", "1s"},
};

static void expect_verdicts(const struct form *form, const char *examples, bool expected)
{
    do {
        const size_t length = strcspn(examples, "|");
        /* At the very end of its allocation, so that a sanitizer sees any read past it. */
        char *allocation = xmalloc(length + 1);
        const char *text = memcpy(allocation + 1, examples, length);
        const bool verdict =
            form->accepts ? form->accepts(text, length) : xsd_is_valid(form->type, text, length);

        if (!EXPECT(verdict == expected))
            fprintf(stderr, "  for %s \"%.*s\"\n", xsd_type_name(form->type), (int)length, text);
        if (!form->accepts) {
            const char *problem = xsd_problem(form->type, text, length);

            EXPECT(expected ? !problem : problem && *problem);
        }
        free(allocation);
        examples += length;
    } while (*examples++);
}

static void test_names(void)
{
    for (enum xsd_type type = XSD_STRING; type < XSD_TYPE_COUNT; type++)
        EXPECT(xsd_type_named(xsd_type_name(type), strlen(xsd_type_name(type))) == type);
    EXPECT(xsd_type_named("integer", 3) == XSD_INT);
    EXPECT(xsd_type_named("gyear", 5) == XSD_UNKNOWN);
    EXPECT(xsd_type_named("", 0) == XSD_UNKNOWN);
    EXPECT(xsd_is_numeric(XSD_UNSIGNED_BYTE) && !xsd_is_numeric(XSD_G_YEAR) && !xsd_is_numeric(XSD_BOOLEAN));
}

static void test_remedies(void)
{
    static const struct {
        enum xsd_type type;
        const char *text;
        const char *remedy;
    } cases[] = {
        {XSD_DOUBLE, "7,5", "write a decimal point, not a comma"},
        {XSD_DOUBLE, "1.450,5", "write it like 12.5, 1.25e3, INF, -INF or NaN"},
        {XSD_DECIMAL, "1,450.5", "leave out the thousands separators"},
        {XSD_INT, "400 V", "write the number alone, without a unit"},
        {XSD_INT, "7.5", "write a whole number, or make the type xs:decimal"},
        {XSD_INT, " 7\n", "remove the outer spaces"},
        {XSD_INT, "", "give a value, or leave it out"},
        {XSD_BYTE, "200", "the range is -128 to 127"},
        {XSD_DATE, "2023-02-29", "that month has no such day"},
        {XSD_DATE, "31.12.2024", "write it like 2024-12-31"},
        {XSD_DATE, "2024-12-31T00:00:00", "leave out the time, or make the type xs:dateTime"},
        {XSD_DATE_TIME, "2024-12-31 08:00:00", "write a T between date and time"},
        {XSD_ANY_URI, "my file.pdf", "write %20 in place of a space"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_TEXT(xsd_problem(cases[i].type, cases[i].text, strlen(cases[i].text)), cases[i].remedy);
}

static bool is_ordered(const char *one, const char *other, int expected)
{
    int order;

    return xsd_compare_numbers(one, other, &order) && order == expected;
}

static void test_comparison(void)
{
    static const char *const ascending[] = {"-INF",
                                            "-1e400",
                                            "-10",
                                            "-9.5",
                                            "-.001",
                                            "0",
                                            "1e-400",
                                            "0.09",
                                            "0.1",
                                            "0.10000000000000000000000001",
                                            "1",
                                            "9007199254740992",
                                            "9007199254740993",
                                            "1E20",
                                            "INF"};
    int order;

    for (size_t i = 0; i < COUNT_OF(ascending); i++)
        for (size_t j = 0; j < COUNT_OF(ascending); j++)
            EXPECT(is_ordered(ascending[i], ascending[j], (i > j) - (i < j)));
    EXPECT(is_ordered("-0.0", "0e5", 0));
    EXPECT(is_ordered("+012.50", "0.0125e3", 0));
    EXPECT(is_ordered("100.", "1e2", 0));
    EXPECT(!xsd_compare_numbers("NaN", "1", &order));
    EXPECT(!xsd_compare_numbers("1", "1,5", &order));
    EXPECT(!xsd_compare_numbers("", "1", &order));
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        expect_verdicts(&forms[i], forms[i].valid, true);
        expect_verdicts(&forms[i], forms[i].invalid, false);
    }
    test_names();
    test_remedies();
    test_comparison();
    return expect_summary();
}
