#include "i40/bid/machine.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/shape.h"

#include <stdlib.h>

void machine_log(struct machine *machine, const char *conversation_id, const char *format, ...)
{
    struct buffer line = {0};
    va_list arguments;

    if (conversation_id)
        buffer_printf(&line, "%.200s: ", conversation_id);
    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    string_list_add(&machine->effects.log, buffer_text(&line));
    buffer_free(&line);
}

void machine_send(struct machine *machine, const char *text)
{
    buffer_add_text(&machine->effects.messages, text);
    buffer_add_char(&machine->effects.messages, '\n');
}

void machine_start_task(struct machine *machine, const struct task *task)
{
    struct effects *effects = &machine->effects;

    effects->tasks =
        grow_array(effects->tasks, &effects->task_capacity, effects->task_count + 1, sizeof *task);
    effects->tasks[effects->task_count++] = *task;
}

char *machine_explain(struct machine *machine, const struct frame *question, enum message_type type,
                      const char *code, const char *reason)
{
    json_t *status = shape_status(shape_of_dialect(question->dialect), code, reason);
    char *text = compose_answer(&machine->author, question, &(struct draft){type, status, 0}).text;

    json_decref(status);
    machine_log(machine, question->conversation_id, "%s to %.200s: %s", message_type_name(type),
                question->sender.id, reason);
    return text;
}

void machine_explain_and_send(struct machine *machine, const struct frame *question, enum message_type type,
                              const char *code, const char *reason)
{
    char *text = machine_explain(machine, question, type, code, reason);

    machine_send(machine, text);
    free(text);
}

void machine_object(struct machine *machine, const struct frame *question, const struct objection *objection)
{
    machine_explain_and_send(machine, question, MESSAGE_ERROR, misfit_code(objection->misfit),
                             objection->text);
}

void machine_object_to_type(struct machine *machine, const struct frame *question, const char *why)
{
    struct objection objection;

    object_to(&objection, MISFIT_PURPOSE, "%s came, but %s", quote(question->type_name).text, why);
    machine_object(machine, question, &objection);
}

void machine_take_note(struct machine *machine, const struct message *message)
{
    const char *reason = message_reason(message);

    machine_log(machine, message->frame.conversation_id, "%.40s from %.200s%s%.1000s",
                message->frame.type_name, message->frame.sender.id, reason ? ": " : "", reason ? reason : "");
}

/* Answering an error or a notUnderstood in kind would set two parties going for ever. */
static void decline_protocol(struct machine *machine, const struct message *message)
{
    const struct frame *frame = &message->frame;
    char *reason = xasprintf("only the bidding protocol is spoken here, not %s", quote(frame->protocol).text);

    if (frame->type == MESSAGE_ERROR || frame->type == MESSAGE_NOT_UNDERSTOOD)
        machine_take_note(machine, message);
    else
        machine_explain_and_send(machine, frame, MESSAGE_NOT_UNDERSTOOD, "unknownProtocol", reason);
    free(reason);
}

bool machine_allows(const struct machine *machine, const char *party)
{
    return !machine->allowed || !machine->allowed->count || string_list_has(machine->allowed, party);
}

static void route(struct machine *machine, struct message *message)
{
    const struct frame *frame = &message->frame;

    if (!machine_allows(machine, frame->sender.id))
        machine_log(machine, frame->conversation_id, "ignored %.40s from %.200s, whom no --allow names",
                    frame->type_name, frame->sender.id);
    else if (frame_is_bidding(frame))
        machine->operations->receive(machine, message);
    else if (frame->receiver.id)
        decline_protocol(machine, message);
}

bool machine_take_line(struct machine *machine, const char *text, struct frame_problem *problem)
{
    struct message message;

    if (!message_parse(text, &message, problem))
        return false;

    const struct frame *frame = &message.frame;
    const bool for_us = !frame->receiver.id || text_equals(frame->receiver.id, machine->author.id);
    const bool ours = for_us && !text_equals(frame->sender.id, machine->author.id);
    const bool answerable = frame->type_name && frame->sender.id && frame->conversation_id;

    if (ours && answerable)
        route(machine, &message);
    else if (for_us && answerable && frame_is_bidding(frame))
        machine->operations->receive_from_own_id(machine, &message);
    else
        *problem =
            (struct frame_problem){"/frame", "its frame needs a type, a sender's id and a conversationId"};
    message_free(&message);
    return answerable || !ours;
}

void effects_clear(struct effects *effects)
{
    for (size_t i = 0; i < effects->task_count; i++) {
        free(effects->tasks[i].input);
        string_list_free(&effects->tasks[i].environment);
    }
    free(effects->tasks);
    buffer_free(&effects->records);
    string_list_free(&effects->log);
    buffer_free(&effects->messages);
    *effects = (struct effects){0};
}

void machine_free(struct machine *machine)
{
    effects_clear(&machine->effects);
    machine->operations->free(machine);
}
