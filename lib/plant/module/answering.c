#include "plant/module/answering.h"

#include "base/clock.h"
#include "base/memory.h"
#include "plant/module/questions.h"

#include <stdlib.h>

enum { LONGEST_OUTPUT = 4096, LONGEST_VARIABLE = 1024 };

struct desk {
    struct questions questions;
    struct process *process;
    uint64_t serial; /* of the question that it works on */
};

struct answering {
    struct session *session;
    const char *command;
    struct desk *desks;
    size_t count;
};

static void add_variable(struct string_list *environment, const char *name, const char *value)
{
    char *entry = xasprintf("%s=%s", name, strlen(value) <= LONGEST_VARIABLE ? value : "");

    string_list_add(environment, entry);
    free(entry);
}

static void start_command(const struct answering *answering, struct desk *desk)
{
    struct questions *questions = &desk->questions;
    const struct service *service = questions->service;
    const int64_t own_limit = variable_number(service->control.at[ANSWER_TIMEOUT], 0);
    struct string_list environment = {0};
    struct buffer input = {0};
    struct error error;

    add_service_head(&input, service, wall_clock());
    add_question(&input, questions);
    buffer_add_text(&input, "}\n");
    add_variable(&environment, "I40_MTP_SERVICE", service->control.name);
    add_variable(&environment, "I40_MTP_QUESTION", mtp_classes[questions->kind].name);
    add_variable(&environment, "I40_MTP_PARAMETER", buffer_text(&questions->parameter));
    desk->serial = questions->serial;
    desk->process = process_start(
        &(struct process_request){answering->command, input.data, &environment, LONGEST_OUTPUT,
                                  steady_clock() + (own_limit > 0 ? own_limit : questions->conduct->wait)},
        &error);
    if (!desk->process) {
        questions->conduct->note("%s: %s", service->control.name, error.message);
        questions_take_answer(questions, NULL);
    }
    string_list_free(&environment);
    buffer_free(&input);
}

static void tend_command(struct desk *desk, bool must_end)
{
    struct questions *questions = &desk->questions;
    const bool is_wanted =
        !must_end && questions->phase == QUESTION_OPEN && questions->serial == desk->serial;

    if (!is_wanted)
        process_stop(desk->process);

    const struct process_outcome outcome = process_update(desk->process);

    if (outcome.end == PROCESS_RUNNING)
        return;
    if (is_wanted && !process_succeeded(outcome)) {
        char *ending = process_describe(outcome);

        questions->conduct->note("%s: the command %s", questions->service->control.name, ending);
        free(ending);
    }
    if (is_wanted)
        questions_take_answer(questions,
                              process_succeeded(outcome) ? buffer_text(process_output(desk->process)) : NULL);
    process_free(desk->process);
    desk->process = NULL;
}

static enum turn_end take_turn(void *machine, struct turn *turn)
{
    const struct answering *answering = machine;
    struct session *session = answering->session;
    bool is_busy = false;

    for (struct desk *desk = answering->desks; desk < answering->desks + answering->count; desk++) {
        if (desk->process)
            tend_command(desk, turn->interruption != NULL);
        if (questions_turn(&desk->questions, turn) == TURN_WRITES)
            return TURN_WRITES;
        if (!desk->process && desk->questions.phase == QUESTION_OPEN && !turn->interruption)
            start_command(answering, desk);
        /* An answer for a module out of sight must not keep a signal waiting. */
        is_busy |= desk->process || (desk->questions.phase == ANSWER_READY && !desk->questions.is_blind);
    }
    if (is_busy && session->is_dry)
        transport_pause(&session->transport, session->poll);
    return !is_busy && (turn->interruption || session->is_dry) ? TURN_DONE : TURN_WAITS;
}

static bool watch_questions(struct sight *sight, const struct service *service, struct error *error)
{
    for (size_t i = 0; i < service->parameter_count; i++)
        if (!sight_add_roles(sight, NULL, &service->parameters[i].assembly, INDEX_MIN, INDEX_MAX, error))
            return false;
    return sight_add_roles(sight, NULL, &service->control, QUESTION_ID, ANSWER_TIMEOUT, error);
}

bool answer_questions(struct session *session, struct service *const *services, size_t count,
                      const char *command, struct error *error)
{
    struct answering answering = {session, command, xcalloc(count + 1, sizeof(struct desk)), 0};
    bool done = true;

    for (size_t i = 0; i < count && done; i++)
        if (has_questions(services[i])) {
            answering.desks[answering.count++].questions =
                (struct questions){services[i], .conduct = session->conduct};
            done = watch_questions(&session->sight, services[i], error);
        }
    if (done && !answering.count)
        done = error_set(error, STATUS_INVALID, "no service has LogisticsQuestionID and LogisticsAnswerID");
    done = done && session_drive(session, take_turn, &answering, error);
    for (size_t i = 0; i < answering.count; i++)
        buffer_free(&answering.desks[i].questions.parameter);
    free(answering.desks);
    return done;
}
