/* The replies of a PLC, and the words that are sent to it. */
#include "../fuzz.h"

#include "plant/plc/wire.h"

#include <stdlib.h>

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
    free(text);
    return 0;
}
