#include "i40/message.h"

#include "i40/json_parse.h"

#include <stdio.h>
#include <string.h>

bool message_parse(const char *text, struct message *message, struct frame_problem *problem)
{
    json_error_t syntax;

    /* With repeated names, we and a job's command might each go by a different one. */
    *message = (struct message){.text = text,
                                .json = json_parse(text, strlen(text), JSON_REJECT_DUPLICATES, &syntax)};
    if (!message->json) {
        *problem = (struct frame_problem){0};
        snprintf(problem->message, sizeof problem->message, "%s",
                 json_error_code(&syntax) == json_error_null_character ? "a string contains \\u0000"
                                                                       : syntax.text);
        return false;
    }
    if (!frame_read(message->json, &message->frame, problem)) {
        message_free(message);
        return false;
    }
    terms_read(message->frame.elements, &message->terms);
    return true;
}

void message_recall(const char *text, struct message *message)
{
    struct frame_problem problem;

    message_parse(text, message, &problem);
}

void message_free(struct message *message)
{
    terms_free(&message->terms);
    frame_free(&message->frame);
    json_decref(message->json);
    *message = (struct message){0};
}

static const char *status_text(const struct message *message, const char *name)
{
    bool ambiguous;

    return json_string_value(term_value(terms_find(&message->terms, name, &ambiguous)));
}

const char *message_code(const struct message *message)
{
    return status_text(message, "Code");
}

const char *message_reason(const struct message *message)
{
    const char *reason = status_text(message, "Message");

    /* So the OvGU server spells it. */
    return reason ? reason : status_text(message, "Messaage");
}
