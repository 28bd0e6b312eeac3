#include "i40/compose.h"

#include "base/memory.h"
#include "i40/json_line.h"
#include "i40/json_number.h"
#include "i40/moment.h"
#include "i40/shape.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define BIDDING_PROTOCOL "www.admin-shell.io/interaction/bidding"

static bool is_from_requester(enum message_type type)
{
    return type == MESSAGE_CALL || type == MESSAGE_ACCEPT || type == MESSAGE_REJECT;
}

static const char *role_name(bool requester)
{
    return requester ? "serviceRequester" : "serviceProvider";
}

static json_t *write_party(enum dialect dialect, const char *id, const char *role)
{
    if (dialect == DIALECT_IOTA)
        return json_pack("{s{ss}}", "identification", "id", id);
    if (dialect == DIALECT_TESTBED)
        return json_pack("{s{ss ss} s{ss}}", "identification", "id", id, "idType", "URI", "role", "name",
                         role);
    return json_pack("{ss s{ss}}", "id", id, "role", "name", role);
}

/* Where the peer's replyBy is no time but the name of a transport, it gets that back. */
static json_t *write_reply_by(const struct frame *question, int64_t reply_by)
{
    json_t *theirs = json_object_get(question->source, "replyBy");
    enum moment_style style = MOMENT_SECONDS;
    int64_t moment;

    if (value_is_string(theirs) && !question->reply_by)
        return json_incref(theirs);
    if (!reply_by)
        return NULL;
    if (question->reply_by)
        moment_from_json(theirs, &moment, &style);
    if (value_is_number(theirs))
        return json_integer(style == MOMENT_MILLISECONDS ? reply_by : moment_seconds(reply_by));
    return json_string(moment_format(reply_by, style).text);
}

/* A member as the peer wrote it, stray spaces included, since that is what the peer compares. */
static json_t *echo(const struct frame *question, const char *member, json_t *otherwise)
{
    json_t *theirs = json_object_get(question->source, member);

    if (!theirs || json_is_null(theirs))
        return otherwise;
    json_decref(otherwise);
    return json_incref(theirs);
}

static json_t *write_frame(const struct author *author, const struct frame *question,
                           const struct draft *draft, const char *message_id)
{
    const enum dialect dialect = question->dialect;
    const bool as_requester = is_from_requester(draft->type) ||
                              (draft->type == MESSAGE_ERROR && !is_from_requester(question->type));
    const char *own_role = question->receiver.role ? question->receiver.role : role_name(as_requester);
    const char *their_role = question->sender.role ? question->sender.role : role_name(!as_requester);
    json_t *protocol = question->protocol
                           ? echo(question, "semanticProtocol", NULL)
                           : shape_reference(shape_of_dialect(dialect), BIDDING_PROTOCOL, "URI");

    return json_pack("{so ss ss so ss* so so* so* so*}", "semanticProtocol", protocol, "type",
                     message_type_name(draft->type), "messageId", message_id, "conversationId",
                     echo(question, "conversationId", json_string(question->conversation_id)), "inReplyTo",
                     question->message_id, "sender", write_party(dialect, author->id, own_role), "receiver",
                     question->sender.id ? write_party(dialect, question->sender.id, their_role) : NULL,
                     "replyBy", write_reply_by(question, draft->reply_by), "replyTo",
                     echo(question, "replyTo", NULL));
}

char *compose_message(enum dialect dialect, json_t *frame, json_t *elements)
{
    json_t *content = elements ? json_incref(elements) : json_array();
    json_t *message = dialect == DIALECT_IOTA
                          ? json_pack("{sO s{so}}", "frame", frame, "dataElements", "submodels", content)
                          : json_pack("{sO so}", "frame", frame, "interactionElements", content);
    char *text = json_line(message);

    json_decref(message);
    return text;
}

struct letter compose_answer(struct author *author, const struct frame *question, const struct draft *draft)
{
    struct letter letter;

    snprintf(letter.id, sizeof letter.id, "%s_%016" PRIx64 "-%" PRIu64, message_type_name(draft->type),
             author->seed, ++author->messages_written);

    json_t *frame = write_frame(author, question, draft, letter.id);

    letter.text = compose_message(question->dialect, frame, draft->elements);
    json_decref(frame);
    return letter;
}

bool is_composed_here(const struct frame *frame)
{
    enum { SEED_DIGITS = 16 };
    const char *seed = frame->message_id ? strchr(frame->message_id, '_') : NULL;

    return seed && strspn(seed + 1, "0123456789abcdef") == SEED_DIGITS && seed[1 + SEED_DIGITS] == '-';
}

struct letter compose_opening(struct author *author, enum dialect dialect, const char *conversation_id,
                              const char *receiver, const struct draft *draft)
{
    /* It is written as the answer to a message that has only these. */
    struct frame nothing = {.dialect = dialect,
                            .conversation_id = xstrdup(conversation_id),
                            .sender.id = receiver ? xstrdup(receiver) : NULL};
    const struct letter letter = compose_answer(author, &nothing, draft);

    frame_free(&nothing);
    return letter;
}
