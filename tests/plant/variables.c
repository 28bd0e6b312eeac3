/* variables TRANSPORT: writes through that command, which takes its answers from ./readings. */
#include "../helpers/expect.h"

#include "plant/opcua/variables.h"

static struct transport transport;

/* "done", "refused" or "unknown". */
static const char *outcome(const char *type, const char *text)
{
    const struct opcua_server server = {.endpoint = "none"};
    struct error error;
    bool sent;

    if (opcua_write(&transport, &server, "i=1", type, text, &sent, &error))
        return "done";
    return sent ? "unknown" : "refused";
}

int main(int argc, char **argv)
{
    static const char *const misfits[][2] = {
        {"Byte", "256"},    {"UInt32", "-1"},    {"Int16", "1.5"},
        {"Int32", "1,0"},   {"Int32", ""},       {"UInt64", "18446744073709551616"},
        {"Float", "1e39"},  {"Double", "1e999"}, {"Double", "0x10"},
        {"Boolean", "yes"}, {"String", "\xff"},  {"Int32[]", "1"},
    };
    FILE *answers = fopen("readings", "w");
    struct error error;

    if (!answers || argc != 2 || !transport_open(&transport, argv[1], 60000, &error))
        return 1;
    fputs("[{\"type\":\"Int64\",\"value\":\"0\",\"status\":\"Good\"}]\n\"status\":\"Good\"\n"
          "\"status\":\"BadNotWritable\"\n\"status\":\"BadTimeout\"\n"
          "\"error\":\"cannot connect\",\"sent\":false\n\"error\":\"lost\"\n",
          answers);
    fclose(answers);
    for (size_t i = 0; i < COUNT_OF(misfits); i++)
        EXPECT_TEXT(outcome(misfits[i][0], misfits[i][1]), "refused");
    EXPECT_TEXT(outcome(NULL, "4"), "done");
    EXPECT_TEXT(outcome("UInt32", "4.0"), "refused");
    EXPECT_TEXT(outcome("Float", ".5"), "unknown");
    EXPECT_TEXT(outcome("Boolean", "1"), "refused");
    EXPECT_TEXT(outcome("String", "4"), "unknown");
    transport_close(&transport);
    return expect_summary();
}
