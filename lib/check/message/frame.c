/* What a frame is, i40/frame.h decides. This finds all its faults, and their places in the text. */
#include "i40/frame.h"
#include "base/escape.h"
#include "base/text.h"
#include "check/message/message.h"
#include "i40/json_file.h"

/* The mandatory ones come first. */
static const char *const members[] = {"type",     "semanticProtocol", "conversationId", "messageId", "sender",
                                      "receiver", "inReplyTo",        "replyBy",        "replyTo",   NULL};

enum { TYPE, PROTOCOL, CONVERSATION_ID, MESSAGE_ID, SENDER, RECEIVER, MANDATORY_COUNT = SENDER };

struct frame_check {
    const struct node *node;
    struct frame frame;
    unsigned reported; /* a bit for each of the members */
    struct findings *findings;
};

/* Reading stops at the first faulty member, so each is reported and taken out, until the rest can be read. */
static bool read_all_that_is_sound(struct frame_check *check, json_t *message)
{
    struct frame_problem problem;

    while (!frame_read(message, &check->frame, &problem)) {
        const char *slash = strrchr(problem.pointer, '/');
        const char *name = slash ? slash + 1 : "";
        const struct node *member = node_member(check->node, name);

        findings_add(check->findings, RULE_MESSAGE_FRAME, member ? member : check->node, "%s",
                     problem.message);
        if (json_object_del(json_object_get(message, "frame"), name) != 0)
            return false;
        for (unsigned i = 0; members[i]; i++)
            check->reported |= text_equals(members[i], name) ? 1U << i : 0;
    }
    return true;
}

static void check_mandatory(const struct frame_check *check)
{
    const struct frame *frame = &check->frame;
    const char *const texts[] = {frame->type_name, frame->protocol, frame->conversation_id,
                                 frame->message_id};

    for (unsigned i = 0; i < MANDATORY_COUNT; i++) {
        const struct node *member = node_member(check->node, members[i]);

        if (texts[i] || check->reported & 1U << i)
            continue;
        if (member)
            findings_add(check->findings, RULE_MESSAGE_FRAME, member, "the frame's %s %s", members[i],
                         member->kind == NODE_OBJECT ? "has no key with a value" : "is empty");
        else
            findings_add(check->findings, RULE_MESSAGE_FRAME, check->node, "the frame has no %s", members[i]);
    }
}

static void check_party(const struct frame_check *check, unsigned which, const struct party *party,
                        bool needed)
{
    const struct node *member = node_member(check->node, members[which]);

    if (party->id || check->reported & 1U << which)
        return;
    if (node_first(member) && !party->role)
        findings_add(check->findings, RULE_MESSAGE_FRAME, member,
                     "the frame's %s has no id, identification.id or role", members[which]);
    else if (needed)
        findings_add(check->findings, RULE_MESSAGE_PARTY, member ? member : check->node,
                     "the frame has no id of a %s, so %s", members[which],
                     which == SENDER ? "nobody can answer" : "this answer goes to everybody");
}

static void check_bidding_type(const struct frame_check *check)
{
    struct suggestion suggestion = {.word = check->frame.type_name};

    for (enum message_type type = 0; type < MESSAGE_OTHER; type++)
        suggestion_offer(&suggestion, message_type_name(type));

    const bool differs_in_case =
        suggestion.best && !suggestion.distance && strcmp(suggestion.best, suggestion.word) != 0;

    if (check->frame.type == MESSAGE_OTHER || differs_in_case)
        findings_add(check->findings, RULE_MESSAGE_TYPE, node_field(check->node, FIELD_TYPE),
                     "%s is no type of the bidding protocol%s%s%s", quote(suggestion.word).text,
                     suggestion.best ? "; did you mean \"" : "", suggestion.best ? suggestion.best : "",
                     suggestion.best ? "\"?" : "");
}

static void check_deadline(const struct frame_check *check)
{
    const struct node *deadline = node_member(check->node, "replyBy");
    const char *text = node_text(deadline);

    if (!deadline || deadline->kind == NODE_NULL || check->frame.reply_by)
        return;
    if (deadline->kind != NODE_STRING && deadline->kind != NODE_NUMBER)
        findings_add(check->findings, RULE_MESSAGE_FRAME, deadline,
                     "the frame's replyBy must be a string or a number, not %s", node_kind_name(deadline));
    else if (!text || !(is_letter(*text) || text_is_blank(text, deadline->length)))
        findings_add(check->findings, RULE_MESSAGE_DEADLINE, deadline,
                     "replyBy %s is no point in time; write Unix seconds",
                     quote_bytes(deadline->text, deadline->length).text);
}

static void check_stray_space(const struct node *frame, struct findings *findings)
{
    const struct node *sender = node_member(frame, "sender");
    const struct node *receiver = node_member(frame, "receiver");
    const struct node *protocol = node_member(frame, "semanticProtocol");
    const struct node *const compared[] = {
        node_field(frame, FIELD_TYPE),
        node_member(frame, "conversationId"),
        node_member(frame, "messageId"),
        node_member(frame, "inReplyTo"),
        node_id(sender),
        node_id(receiver),
        node_text(protocol) ? protocol : node_field(node_first(node_list(protocol, FIELD_KEYS)), FIELD_VALUE),
    };

    for (size_t i = 0; i < COUNT_OF(compared); i++) {
        const char *text = node_text(compared[i]);
        const size_t length = text ? compared[i]->length : 0;

        if (length && !text_is_blank(text, length) && (is_space(text[0]) || is_space(text[length - 1])))
            findings_add(findings, RULE_MESSAGE_SPELLING, compared[i],
                         "%s has white space around it; remove that", quote_bytes(text, length).text);
    }
}

static void check_meaning(const struct frame_check *check)
{
    const struct frame *frame = &check->frame;
    const bool is_bidding = frame->protocol && frame_is_bidding(frame);
    /* A complaint may be about a message whose sender could not be read. */
    const bool is_answer = frame->type != MESSAGE_CALL && frame->type < MESSAGE_ERROR;

    check_mandatory(check);
    check_party(check, SENDER, &frame->sender, is_bidding);
    check_party(check, RECEIVER, &frame->receiver, is_bidding && is_answer);
    if (is_bidding && frame->type_name)
        check_bidding_type(check);
    check_deadline(check);
    check_stray_space(check->node, check->findings);
}

void check_frame(const struct node *root, struct findings *findings)
{
    struct frame_check check = {.node = node_field(root, FIELD_FRAME), .findings = findings};

    if (!node_is(check.node, NODE_OBJECT)) {
        findings_add(findings, RULE_MESSAGE_FRAME, check.node ? check.node : root,
                     "an I4.0 message needs a \"frame\" object");
        return;
    }

    json_t *message = json_pack("{so}", "frame", json_from_node(check.node));

    check.reported = check_keys(check.node, members, MANDATORY_COUNT, RULE_MESSAGE_FRAME, findings);
    if (read_all_that_is_sound(&check, message)) {
        check_meaning(&check);
        frame_free(&check.frame);
    }
    json_decref(message);
}
