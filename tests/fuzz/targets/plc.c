/* The replies of a PLC, and the words that are sent to it. */
#include "../fuzz.h"

#include "base/text.h"
#include "plant/opcua/values.h"
#include "plant/plc/wire.h"

#include <stdlib.h>

/* What may be written as a type reads back as a value of that type. */
static void convert(const char *text, const char *type)
{
    struct arena arena = {0};
    struct error error;
    json_t *value = opcua_value_from_text(type, text, &error);
    const char *again = opcua_value_text(type, value, &arena);

    REQUIRE(!value || (again && xsd_is_valid(opcua_xsd_type(type), again, strlen(again))), text);
    json_decref(value);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = copy_as_text(data, size);
    struct error error;
    struct reply reply;
    unsigned methods = 0;

    for (enum plc_method method = PLC_SUBMODEL; method < PLC_METHOD_COUNT; method++) {
        if (reply_parse(text, method, "Glass", "Mixer", &reply, &error)) {
            REQUIRE(reply.support <= BEST_SUPPORT && strstr(text, "Glass") && strstr(text, "Mixer"), text);
            methods++;
        } else {
            REQUIRE(!strpbrk(error.message, "\n\r\033"), error.message);
        }
    }
    REQUIRE(methods <= 1, text);
    if (word_check(text, "the word", &error))
        REQUIRE(*text && !strpbrk(text, "/\n") && strlen(text) <= LONGEST_WORD, text);
    for (const char *const *type = WORDS("Boolean", "SByte", "Int64", "UInt64", "Float", "Double"); *type;
         type++)
        convert(text, *type);
    free(text);
    return 0;
}
