#include "plant/module/questions.h"

#include "base/escape.h"
#include "base/quantity.h"
#include "base/text.h"
#include "plant/mtp/logistics.h"

#include <inttypes.h>
#include <stdio.h>

#define NONE "-1"
#define FAILURE "-2"

bool has_questions(const struct service *service)
{
    struct variable *const *at = service->control.at;

    return at[QUESTION_ID] && at[ANSWER_ID] && at[ANSWER_ID]->node;
}

static enum mtp_class kind_of(const struct service *service, int64_t number)
{
    const struct caex *interaction = service->source ? service_interaction(service->source) : NULL;
    uint64_t own = 0;

    mtp_foreach (question, interaction, MTP_QUESTION)
        if (number >= 0 && parse_count(question->name, &own) && own == (uint64_t)number)
            return question->mtp_class;
    return MTP_UNKNOWN;
}

void add_question(struct buffer *out, const struct questions *questions)
{
    add_text_member(out, "question", questions->kind ? mtp_classes[questions->kind].name : NULL);
    buffer_printf(out, ",\"number\":%" PRId64, questions->number);
    add_text_member(out, "parameter", buffer_text(&questions->parameter));
}

/* The question does not say which of the service's arrays it means. */
static bool is_array_index(const struct service *service, int64_t index)
{
    bool has_array = false;

    for (size_t i = 0; i < service->parameter_count; i++) {
        struct variable *const *at = service->parameters[i].assembly.at;

        if (!at[INDEX_EXT])
            continue;
        if (index >= variable_number(at[INDEX_MIN], 0) && index <= variable_number(at[INDEX_MAX], INT32_MAX))
            return true;
        has_array = true;
    }
    return !has_array;
}

/* NULL for a valid answer, or else what would be one. */
static const char *objection_to(const struct questions *questions, const char *text, uint64_t *number)
{
    const bool is_number = parse_count(text, number) && *number <= INT32_MAX;

    if (questions->kind == MTP_PARAMETER_REQUEST)
        return is_number && is_array_index(questions->service, (int64_t)*number) ? NULL
                                                                                 : "an index of its array";
    if (questions->kind == MTP_PARAMETER_UPDATED)
        return is_number && *number == 1 ? NULL : "1";
    if (questions->kind == MTP_NODE_REQUEST)
        return is_number && *number ? NULL : "a node's id, above 0";
    return is_number ? NULL : "a number from 0 on";
}

void questions_take_answer(struct questions *questions, const char *output)
{
    size_t length = output ? strlen(output) : 0;
    const char *trimmed = output ? text_trim(output, &length) : "";
    struct buffer text = {0};
    uint64_t number = 0;

    buffer_add(&text, trimmed, length);

    const char *objection = objection_to(questions, text.data, &number);

    if (objection && output && !text_equals(text.data, FAILURE))
        questions->conduct->note("%s: the answer %s is not %s", questions->service->control.name,
                                 quote(text.data).text, objection);
    snprintf(questions->answer, sizeof questions->answer, "%" PRId32, objection ? -2 : (int32_t)number);
    questions->phase = ANSWER_READY;
    buffer_free(&text);
}

static enum turn_end put(struct questions *questions, struct turn *turn, const char *text)
{
    questions->write =
        (struct write){questions->service, &questions->service->control, ANSWER_ID, .text = text};
    turn->write = &questions->write;
    return TURN_WRITES;
}

static void take_delivery(struct questions *questions, const struct turn *turn)
{
    const struct write *write = &questions->write;

    questions->awaits_delivery = false;
    if (write->delivery != WRITE_DELIVERED) {
        questions->conduct->note("%s: the answer %s have arrived: %s", questions->service->control.name,
                                 write->delivery == WRITE_LOST ? "may not" : "cannot",
                                 write->problem.message);
        questions->written_at = turn->now + questions->conduct->timeout;
        return;
    }
    add_service_head(turn->output, questions->service, turn->time);
    add_question(turn->output, questions);
    buffer_printf(turn->output, ",\"answer\":%s}\n", questions->answer);
}

static bool is_seen(struct questions *questions)
{
    const struct assembly *control = &questions->service->control;
    const struct variable *unread = assembly_unread(control, QUESTION_ID, ANSWER_ID);

    if (unread && !questions->is_blind)
        questions->conduct->note("%s: out of sight: %s", control->name, variable_shown(unread));
    else if (!unread && questions->is_blind)
        questions->conduct->note("%s: in sight again", control->name);
    questions->is_blind = unread != NULL;
    return !unread;
}

enum turn_end questions_turn(struct questions *questions, struct turn *turn)
{
    struct variable *const *at = questions->service->control.at;

    if (questions->awaits_delivery)
        take_delivery(questions, turn);
    if (!is_seen(questions))
        return TURN_WAITS;

    const int64_t number = variable_number(at[QUESTION_ID], -1);
    const char *parameter = at[QUESTION_PARAM] ? at[QUESTION_PARAM]->text : "";
    const bool is_unanswered = variable_number(at[ANSWER_ID], -1) == -1;
    const bool is_same =
        number == questions->number && text_equals(parameter, buffer_text(&questions->parameter));

    if (questions->phase == ANSWER_WRITTEN) {
        /* An answer that the module leaves standing would serve its next question too. */
        const bool is_stale = !is_same && variable_holds(at[ANSWER_ID], questions->answer);

        if (is_same && (!is_unanswered || turn->now < questions->written_at + questions->conduct->cycle))
            return TURN_WAITS;
        questions->phase = NO_QUESTION;
        if (is_stale)
            return put(questions, turn, NONE);
    }
    if (questions->phase != NO_QUESTION && !(is_same && is_unanswered)) {
        questions->conduct->note("%s: question %" PRId64 " has gone before its answer",
                                 questions->service->control.name, questions->number);
        questions->phase = NO_QUESTION;
    }
    if (questions->phase == ANSWER_READY) {
        questions->phase = ANSWER_WRITTEN;
        questions->written_at = turn->now;
        questions->awaits_delivery = true;
        return put(questions, turn, questions->answer);
    }
    if (questions->phase == NO_QUESTION && number != -1 && is_unanswered) {
        questions->phase = QUESTION_OPEN;
        questions->serial++;
        questions->number = number;
        questions->kind = kind_of(questions->service, number);
        buffer_clear(&questions->parameter);
        buffer_add_text(&questions->parameter, parameter);
    }
    return TURN_WAITS;
}
