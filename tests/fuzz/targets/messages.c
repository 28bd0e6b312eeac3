/* A stream of I4.0 messages: to the checker, and through the reader to a provider and a requester. */
#include "../fuzz.h"
#include "../parties.h"

#include "i40/json_parse.h"
#include "i40/reader.h"

#include <stdlib.h>

enum { MESSAGE_LIMIT = 8192, MESSAGE_INTERVAL = 700 };

/* A member "output" beside the frame is what commands print after this message. */
static char *command_output(const char *text)
{
    json_t *message = json_loads(text, 0, NULL);
    json_t *output = json_object_get(message, "output");
    const char *words = json_is_string(output) ? json_string_value(output) : "{\"price\":3}";
    char *result = json_is_object(output) ? json_line(output) : copy_as_text(words, strlen(words));

    json_decref(message);
    return result;
}

/* Numbers are kept as written, so it is the printed line that Jansson must read alike. */
static void compare_with_jansson(const char *text, size_t length)
{
    json_error_t problem;
    json_t *expected = json_loadb(text, length, JSON_REJECT_DUPLICATES, &problem);
    json_t *actual = json_parse(text, length, JSON_REJECT_DUPLICATES, NULL);
    char *line = actual ? json_line(actual) : NULL;
    json_t *read_back = line ? json_loads(line, 0, NULL) : NULL;

    REQUIRE(expected ? json_equal(expected, read_back)
                     : !actual || json_error_code(&problem) == json_error_numeric_overflow,
            "json_parse and Jansson disagree");
    free(line);
    json_decref(read_back);
    json_decref(expected);
    json_decref(actual);
}

static void deliver(struct machine *const parties[2], const struct message_text *message)
{
    char *output = command_output(message->text);
    struct frame_problem problem;

    REQUIRE(strlen(message->text) == message->length && !strpbrk(message->text, "\n\r\033"), message->text);
    compare_with_jansson(message->text, message->length);
    for (enum role role = PROVIDER; role <= REQUESTER; role++) {
        parties[role]->now += MESSAGE_INTERVAL;
        machine_take_line(parties[role], message->text, &problem);
        party_settle(parties[role], output);
    }
    free(output);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct machine *const parties[] = {party_new(PROVIDER, size), party_new(REQUESTER, size)};
    struct error error;
    struct message_text message;
    struct message_reader *reader =
        message_reader_open(scratch_file("messages", data, size), MESSAGE_LIMIT, &error);

    REQUIRE(reader, error.message);
    check_and_write(data, size);
    compare_with_jansson((const char *)data, size);
    for (enum role role = PROVIDER; role <= REQUESTER; role++) {
        parties[role]->operations->begin(parties[role]);
        party_settle(parties[role], "");
    }
    while (!message_reader_is_done(reader)) {
        REQUIRE(message_reader_fill(reader, &error), error.message);
        while (message_reader_next(reader, &message))
            if (!message.problem)
                deliver(parties, &message);
    }
    message_reader_close(reader);
    for (enum role role = PROVIDER; role <= REQUESTER; role++)
        party_finish(parties[role], role, size);
    return 0;
}
