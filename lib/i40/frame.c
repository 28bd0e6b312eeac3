#include "i40/frame.h"

#include "base/memory.h"
#include "base/text.h"
#include "i40/json_number.h"
#include "i40/moment.h"

#include <stdio.h>
#include <stdlib.h>

/* The first name of each type is the one that we write. */
static const struct {
    const char *name;
    enum message_type type;
} type_names[] = {
    {"callForProposal", MESSAGE_CALL},
    {"proposal", MESSAGE_PROPOSAL},
    {"refuseProposal", MESSAGE_REFUSE},
    {"refuse", MESSAGE_REFUSE},
    {"notUnderstood", MESSAGE_NOT_UNDERSTOOD},
    {"acceptProposal", MESSAGE_ACCEPT},
    {"rejectProposal", MESSAGE_REJECT},
    {"informConfirm", MESSAGE_CONFIRM},
    {"serviceReady", MESSAGE_CONFIRM},
    {"failure", MESSAGE_FAILURE},
    {"error", MESSAGE_ERROR},
};

const char *message_type_name(enum message_type type)
{
    for (size_t i = 0; i < COUNT_OF(type_names); i++)
        if (type_names[i].type == type)
            return type_names[i].name;
    return "other";
}

static enum message_type type_named(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(type_names); i++)
        if (text_equals_ignoring_case(type_names[i].name, name))
            return type_names[i].type;
    return MESSAGE_OTHER;
}

const json_t *reference_value(const json_t *reference)
{
    if (json_is_object(reference))
        reference = json_object_get(json_array_get(json_object_get(reference, "keys"), 0), "value");
    return value_is_string(reference) ? reference : NULL;
}

char *trimmed_id(const char *id)
{
    size_t length = id ? strlen(id) : 0;
    const char *start = text_trim(id, &length);

    return length ? xstrndup(start, length) : NULL;
}

static bool complain(struct frame_problem *problem, const char *member, const char *fault)
{
    snprintf(problem->pointer, sizeof problem->pointer, "/frame/%s", member);
    snprintf(problem->message, sizeof problem->message, "the frame's %s %s", member, fault);
    return false;
}

static bool is_absent(const json_t *value)
{
    return !value || json_is_null(value);
}

static bool read_text(const json_t *value, const char *member, char **text, struct frame_problem *problem)
{
    const char *digits = written_digits(value);

    if (json_is_integer(value))
        *text = xasprintf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (is_absent(value) || json_is_integer(value))
        return true;
    if (!json_is_string(value) || (digits && strpbrk(digits, ".eE")))
        return complain(problem, member, "must be given as a string");
    if ((digits ? strlen(digits) : json_string_length(value)) > FRAME_MAX_TEXT_BYTES)
        return complain(problem, member, "is longer than 8192 bytes");
    if (!digits && strlen(json_string_value(value)) != json_string_length(value))
        return complain(problem, member, "contains a null character");
    *text = trimmed_id(json_string_value(value));
    return true;
}

static bool read_member(const json_t *source, const char *member, char **text, struct frame_problem *problem)
{
    return read_text(json_object_get(source, member), member, text, problem);
}

static bool read_party(const json_t *source, const char *member, struct party *party,
                       struct frame_problem *problem)
{
    const json_t *value = json_object_get(source, member);
    const json_t *identification = json_object_get(value, "identification");
    const json_t *role = json_object_get(value, "role");

    if (!is_absent(value) && !json_is_object(value))
        return complain(problem, member, "must be an object with an id, or with an identification");
    if (is_absent(identification))
        identification = value;
    return read_text(json_is_object(identification) ? json_object_get(identification, "id") : identification,
                     member, &party->id, problem) &&
           read_text(json_is_object(role) ? json_object_get(role, "name") : role, member, &party->role,
                     problem);
}

static bool read_protocol(struct frame *frame, struct frame_problem *problem)
{
    const json_t *protocol = json_object_get(frame->source, "semanticProtocol");

    if (!is_absent(protocol) && !json_is_object(protocol) && !value_is_string(protocol))
        return complain(problem, "semanticProtocol", "must be a reference or a string");
    return read_text(reference_value(protocol), "semanticProtocol", &frame->protocol, problem);
}

static bool is_iota(const json_t *message)
{
    return json_object_get(message, "dataElements") && !json_object_get(message, "interactionElements");
}

json_t *message_elements(const json_t *message)
{
    return is_iota(message) ? json_object_get(json_object_get(message, "dataElements"), "submodels")
                            : json_object_get(message, "interactionElements");
}

static bool read_content(const json_t *message, struct frame *frame, struct frame_problem *problem)
{
    json_t *elements = message_elements(message);
    const json_t *party = json_object_get(frame->source, frame->sender.id ? "sender" : "receiver");
    const json_t *reply_by = json_object_get(frame->source, "replyBy");
    enum moment_style style;

    if (!moment_from_json(reply_by, &frame->reply_by, &style))
        frame->reply_by = 0;
    if (is_iota(message))
        frame->dialect = DIALECT_IOTA;
    else if (json_object_get(party, "id"))
        frame->dialect = value_is_string(reply_by) && !frame->reply_by ? DIALECT_OVGU : DIALECT_V3;
    frame->elements = json_is_array(elements) ? elements : NULL;
    if (frame->elements || is_absent(elements))
        return true;
    *problem = frame->dialect == DIALECT_IOTA
                   ? (struct frame_problem){"/dataElements/submodels", "submodels must be an array"}
                   : (struct frame_problem){"/interactionElements", "interactionElements must be an array"};
    return false;
}

bool frame_read(json_t *message, struct frame *frame, struct frame_problem *problem)
{
    json_t *source = json_object_get(message, "frame");

    *frame = (struct frame){.source = source};
    if (!json_is_object(source)) {
        *problem = (struct frame_problem){"", "an I4.0 message needs a \"frame\" object"};
        return false;
    }
    if (!read_member(source, "type", &frame->type_name, problem) ||
        !read_member(source, "conversationId", &frame->conversation_id, problem) ||
        !read_member(source, "messageId", &frame->message_id, problem) ||
        !read_member(source, "inReplyTo", &frame->in_reply_to, problem) ||
        !read_party(source, "sender", &frame->sender, problem) ||
        !read_party(source, "receiver", &frame->receiver, problem) || !read_protocol(frame, problem) ||
        !read_content(message, frame, problem)) {
        frame_free(frame);
        return false;
    }
    frame->type = type_named(frame->type_name);
    return true;
}

bool frame_is_bidding(const struct frame *frame)
{
    return !frame->protocol || text_ends_with(frame->protocol, "admin-shell.io/interaction/bidding") ||
           text_ends_with(frame->protocol, "vdi.de/gma720/vdi2193_2/bidding");
}

void frame_free(struct frame *frame)
{
    free(frame->type_name);
    free(frame->protocol);
    free(frame->conversation_id);
    free(frame->message_id);
    free(frame->in_reply_to);
    free(frame->sender.id);
    free(frame->sender.role);
    free(frame->receiver.id);
    free(frame->receiver.role);
    *frame = (struct frame){0};
}
