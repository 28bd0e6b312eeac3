#include "plant/plc/wire.h"

#include "base/escape.h"
#include "base/quantity.h"
#include "base/text.h"
#include "base/utf8.h"
#include "i40/decimal.h"
#include "i40/json_number.h"

#include <stdio.h>

enum { HEAD_WORDS = 3, MOST_WORDS = HEAD_WORDS + 3, LONGEST_REPLY = 1024 };

const char *const plc_method_names[PLC_METHOD_COUNT + 1] = {"Submodel",  "Support", "Reserve", "Free",
                                                            "Transport", "Give",    "Change",  NULL};

static const char *const type_names[] = {"Storage", "Manipulator", "Mixer"};

const char *device_type_name(enum device_type type)
{
    return type_names[type];
}

bool word_check(const char *text, const char *name, struct error *error)
{
    const size_t length = strlen(text);

    if (strchr(text, '/'))
        return error_set(error, STATUS_INVALID,
                         "%s %s has a slash, which the PLC takes for the end of a value; use one without",
                         name, quote(text).text);
    if (text_is_blank(text, length))
        return error_set(error, STATUS_INVALID, "%s is empty", name);
    if (length > LONGEST_WORD)
        return error_set(error, STATUS_INVALID, "%s %s is longer than %d bytes", name, quote(text).text,
                         LONGEST_WORD);
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)text[i] < ' ' || text[i] == '\x7F')
            return error_set(error, STATUS_INVALID, "%s %s has a control character", name, quote(text).text);
    return utf8_is_valid(text, length) ||
           error_set(error, STATUS_INVALID, "%s %s is not UTF-8", name, quote(text).text);
}

const char *word_from_json(const json_t *value, const char *name, struct arena *arena, struct error *error)
{
    struct decimal number;

    if (value_is_number(value) && decimal_from_json(value, &number))
        return arena_printf(arena, "%s", decimal_format(&number).text);
    if (!value_is_string(value)) {
        error_set(error, STATUS_INVALID, value ? "%s must be a string or a number" : "%s is missing", name);
        return NULL;
    }

    size_t length = json_string_length(value);
    const char *start = text_trim(json_string_value(value), &length);
    const char *text = arena_copy(arena, start, length);

    return word_check(text, name, error) ? text : NULL;
}

/* Cuts the text into trimmed words, and returns how many; one more than MOST_WORDS where there are too many.
 */
static size_t split(char *text, const char *words[MOST_WORDS + 1])
{
    size_t count = 0;

    while (text && count <= MOST_WORDS) {
        char *word = strsep(&text, count < HEAD_WORDS ? "/" : "/,");
        size_t length = strlen(word);

        word += text_trim(word, &length) - word;
        word[length] = '\0';
        if (length || count < HEAD_WORDS)
            words[count++] = word;
    }
    return count;
}

/* Each of the three pairs may give one word. While an action is in progress, Done and Failed mean nothing
 * yet. */
static bool parse_progress(const char *const *words, size_t count, enum action_progress *progress)
{
    enum { ACCEPTED, REFUSED, IN_PROGRESS, STOPPED, DONE, FAILED, STATE_COUNT };
    static const char *const names[STATE_COUNT] = {"True",    "False", "InProgress",
                                                   "Stopped", "Done",  "Failed"};
    bool said[STATE_COUNT] = {false};

    for (size_t i = 0; i < count; i++) {
        size_t state = 0;

        while (state < STATE_COUNT && !text_equals_ignoring_case(words[i], names[state]))
            state++;
        if (state == STATE_COUNT || said[state] || said[state ^ 1])
            return false;
        said[state] = true;
    }
    if (said[REFUSED])
        *progress = ACTION_REFUSED;
    else if (said[IN_PROGRESS] || !(said[DONE] || said[FAILED]))
        *progress = ACTION_RUNNING;
    else
        *progress = said[DONE] ? ACTION_DONE : ACTION_FAILED;
    return count > 0;
}

static bool parse_type(const char *word, enum device_type *type)
{
    for (size_t i = 0; i < COUNT_OF(type_names); i++) {
        *type = (enum device_type)i;
        if (text_equals_ignoring_case(word, type_names[i]))
            return true;
    }
    return false;
}

/* A PLC's conversion of a number to text may put a sign before it. */
static bool parse_support(const char *word, unsigned *support)
{
    uint64_t number = 0;
    const bool valid = parse_count(word + (*word == '+'), &number) && number <= BEST_SUPPORT;

    *support = (unsigned)number;
    return valid;
}

/* Returns NULL, or what should have followed the ids. */
static const char *parse_answer(enum plc_method method, const char *const *words, size_t count,
                                struct reply *reply)
{
    switch (method) {
    case PLC_SUBMODEL:
        return count == 1 && parse_type(words[0], &reply->type) ? NULL : "Storage, Manipulator or Mixer";
    case PLC_SUPPORT:
        return count == 1 && parse_support(words[0], &reply->support) ? NULL : "a number from 0 to 255";
    case PLC_RESERVE:
        reply->reserved = count == 1 && text_equals_ignoring_case(words[0], "True");
        return reply->reserved || (count == 1 && text_equals_ignoring_case(words[0], "False"))
                   ? NULL
                   : "True or False";
    case PLC_FREE:
        return count == 0 ? NULL : "nothing";
    default:
        return parse_progress(words, count, &reply->progress)
                   ? NULL
                   : "True or False, InProgress or Stopped, Done or Failed";
    }
}

bool reply_parse(const char *text, enum plc_method method, const char *requester, const char *provider,
                 struct reply *reply, struct error *error)
{
    const char *words[MOST_WORDS + 1];
    char copy[LONGEST_REPLY + 1];
    const bool fits = (size_t)snprintf(copy, sizeof copy, "%s", text) < sizeof copy;
    const size_t count = fits ? split(copy, words) : 0;

    *reply = (struct reply){0};
    if (count < HEAD_WORDS || !text_equals_ignoring_case(words[0], plc_method_names[method]))
        return error_set(error, STATUS_INVALID, "the reply %s is malformed: it should start with %s/%s/%s",
                         quote(text).text, plc_method_names[method], requester, provider);
    if (!text_equals(words[1], requester) || !text_equals(words[2], provider))
        return error_set(error, STATUS_INVALID, "the reply %s is for another party: it should name %s/%s",
                         quote(text).text, requester, provider);

    const char *expected = parse_answer(method, words + HEAD_WORDS, count - HEAD_WORDS, reply);

    return !expected ||
           error_set(error, STATUS_INVALID, "the reply %s is malformed: after the ids should come %s",
                     quote(text).text, expected);
}
