/* i40-mtp: watch and command the services of a module, as its Module Type Package describes them. */
#include "base/escape.h"
#include "base/setting.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "i40/json_file.h"
#include "i40/message.h"
#include "i40/reader.h"
#include "plant/module/answering.h"
#include "plant/module/choice.h"
#include "plant/module/line_setup.h"
#include "plant/module/probe.h"
#include "plant/module/status.h"

#include <unistd.h>

enum verb { STATUS = 1, PROBE = 2, RUN = 4, SEND = 8, EXEC = 16, ANSWER = 32, LINE = 64 };
enum { COMMANDING = RUN | SEND | EXEC | LINE, WRITING = COMMANDING | ANSWER };

static struct {
    struct opcua_options opcua;
    struct conduct conduct;
    int64_t poll;
    int64_t duration;
    const char *type_id;
    const char *command;
    bool watch;
    bool json;
    bool detach;
    bool dry_run;
    struct package_limits limits;
} settings = {.limits = PACKAGE_DEFAULT_LIMITS,
              .conduct = {.timeout = 10000, .wait = 600000, .cycle = 600, .note = cli_note},
              .poll = 100};

static const struct cli_option options[] = {
    OPCUA_OPTIONS(settings.opcua),
    {"watch", NULL, "status: print each change, as JSON", .flag = &settings.watch},
    {"json", NULL, "status, probe: print lines of JSON", .flag = &settings.json},
    {"for", "T", "run, exec: send Complete after this time", .milliseconds = &settings.duration},
    {"detach", NULL, "run: end once the service has started", .flag = &settings.detach},
    {"type-id", "ID", "exec: the one that the offer was made with", .text = &settings.type_id},
    {"exec", "CMD", "answer: it prints the answer to a question", .text = &settings.command},
    {"take", NULL, "take the service from an operator, or from its job", .flag = &settings.conduct.take},
    {"unchecked", NULL, "send a command that CommandEn lacks", .flag = &settings.conduct.unchecked},
    {"dry-run", NULL, "print the writes, and do none", .flag = &settings.dry_run},
    {"timeout", "T", "the limit for each reply (default: 10)", .milliseconds = &settings.conduct.timeout},
    {"wait", "T", "the limit for a passing state (default: 10m)", .milliseconds = &settings.conduct.wait},
    {"poll", "T", "the pause between two reads (default: 100ms)", .milliseconds = &settings.poll},
    {"cycle", "T", "the module's longest cycle (default: 600ms)", .milliseconds = &settings.conduct.cycle},
    PACKAGE_LIMIT_OPTIONS(settings.limits),
    {0},
};

static bool given[COUNT_OF(options)];

static const struct cli_tool tool = {
    .name = "i40-mtp",
    .usage = "status|probe|exec|answer MTP [SERVICE] --endpoint URL [OPTION]...\n"
             "run MTP SERVICE[/PROCEDURE] [NAME=VALUE]... --endpoint URL\n"
             "send MTP SERVICE[/PROCEDURE] COMMAND [NAME=VALUE]... --endpoint URL\n"
             "line FILE start|complete|unhold|reset|watch --endpoint MODULE=URL...",
    .summary = "Watch and command the services of a module, by its Module Type Package. It moves machines.",
    .options = options,
    .examples = "i40-mtp status packer.aml --endpoint \"$plc\"\n"
                "i40-mtp run packer.aml Packing/Batch Count=3 Weight=25 --endpoint \"$plc\" --dry-run",
    .given = given,
};

/* What the operands after the file say. */
struct request {
    enum verb verb;
    const char *path;
    char *const *words;
    size_t word_count;
    struct order order;
    enum scenario scenario;
};

static size_t position_in(const char *const *words, const char *word)
{
    size_t position = 0;

    while (words[position] && !text_equals_ignoring_case(words[position], word))
        position++;
    return position;
}

static void check_options(enum verb verb, const char *name)
{
    static const struct {
        const char *option;
        unsigned verbs;
    } table[] = {{"watch", STATUS},    {"json", STATUS | PROBE},  {"for", RUN | EXEC},
                 {"detach", RUN},      {"type-id", EXEC},         {"exec", ANSWER},
                 {"take", COMMANDING}, {"unchecked", COMMANDING}, {"dry-run", WRITING}};

    for (size_t i = 0; options[i].name; i++) {
        for (size_t row = 0; given[i] && row < COUNT_OF(table); row++)
            if (text_equals(options[i].name, table[row].option) && !(table[row].verbs & verb))
                cli_usage_error("--%s is not for %s", options[i].name, name);
        if (given[i] && options[i].milliseconds && !*options[i].milliseconds)
            cli_usage_error("--%s takes more than no time", options[i].name);
    }
    if (settings.conduct.timeout > INT32_MAX)
        cli_usage_error("--timeout takes at most 24 days");
    if (settings.duration && settings.detach)
        cli_usage_error("give --for or --detach, not both");
    if (verb == ANSWER && !settings.command)
        cli_usage_error("name the command that answers with --exec");
}

static void read_command(struct request *request)
{
    const char *word = request->word_count > 1 ? request->words[1] : "";
    struct order *order = &request->order;

    order->wish = (struct command_wish){command_named(word), .awaits_goal = true};
    order->kind = order->wish.command ? JOB_COMMAND : JOB_VALUES;
    for (enum operation_mode mode = 0; mode < MODE_COUNT; mode++)
        if (text_equals_ignoring_case(word, mode_names[mode]))
            *order = (struct order){.kind = JOB_MODE, .mode = mode};
    if (order->kind == JOB_VALUES && !text_equals_ignoring_case(word, "set"))
        cli_usage_error("after the service say start, complete, reset, pause, resume, hold, unhold, restart, "
                        "stop, abort, set, offline, operator, internal or external");
}

static struct request read_request(struct cli_operands operands)
{
    const char *const *verbs = WORDS("status", "probe", "run", "send", "exec", "answer", "line");
    const size_t position = position_in(verbs, operands.count ? operands.items[0] : "");

    if (!verbs[position])
        cli_usage_error("say status, probe, run, send, exec, answer or line");
    if (operands.count < 2)
        cli_usage_error("%s needs a file", verbs[position]);

    struct request request = {1U << position, operands.items[1], operands.items + 2,
                              .word_count = operands.count - 2};

    check_options(request.verb, verbs[position]);
    if (request.verb == PROBE && request.word_count)
        cli_usage_error("probe takes one MTP");
    if (request.verb & (RUN | SEND) && !request.word_count)
        cli_usage_error("name the service; i40-mtp status lists them");
    if (request.verb == EXEC && text_equals(request.path, "-"))
        cli_usage_error("exec reads its order from standard input, so the MTP must be a file");
    if (request.verb == SEND)
        read_command(&request);
    for (size_t i = request.verb == SEND ? 2 : 1;
         request.verb & (RUN | SEND | EXEC) && i < request.word_count; i++)
        if (!strchr(request.words[i], '='))
            cli_usage_error("%s is not NAME=VALUE", quote(request.words[i]).text);
    request.scenario = (enum scenario)position_in(WORDS("start", "complete", "unhold", "reset", "watch"),
                                                  request.word_count == 1 ? request.words[0] : "");
    if (request.verb == LINE && request.scenario == SCENARIO_COUNT)
        cli_usage_error("after the file say start, complete, unhold, reset or watch");
    return request;
}

static bool choose_values(struct catalogue *catalogue, struct request *request, size_t first,
                          struct error *error)
{
    for (size_t i = first; i < request->word_count; i++) {
        const char *word = request->words[i];
        const size_t length = strcspn(word, "=");

        if (!choose_value(catalogue, &request->order, arena_copy(&catalogue->arena, word, length),
                          word + length + 1, error))
            return false;
    }
    return true;
}

static bool prepare_send(struct catalogue *catalogue, struct request *request, struct error *error)
{
    struct order *order = &request->order;
    const uint32_t code = order->wish.command ? order->wish.command->code : 0;

    if (!choose_target(catalogue, request->words[0], NULL, order, error))
        return false;
    if (!(code & (START | RESTART)) && order->kind != JOB_VALUES &&
        (order->procedure || request->word_count > 2))
        return error_set(error, STATUS_UNUSABLE,
                         "a procedure and values go only with start, restart and set");
    order->keeps_chosen_procedure = code == START && !order->procedure && request->word_count == 2;
    if (code == START && !choose_default_procedure(order, error) && !order->keeps_chosen_procedure)
        return false;
    order->wish.procedure = order->procedure;
    return choose_values(catalogue, request, 2, error);
}

static bool prepare_exec(struct catalogue *catalogue, struct request *request, const json_t *message,
                         struct error *error)
{
    const bool names_service = request->word_count && !strchr(request->words[0], '=');
    struct order *order = &request->order;
    struct terms terms;

    terms_read(message_elements(message), &terms);

    const char *id = setting("I40_SERVICE") ? setting("I40_SERVICE") : terms.semantic_id;
    const bool done = (names_service ? choose_target(catalogue, request->words[0], NULL, order, error) &&
                                           choose_default_procedure(order, error)
                                     : choose_offered(catalogue, id, settings.type_id, order, error)) &&
                      choose_values(catalogue, request, names_service, error) &&
                      choose_agreed_values(catalogue, &terms, order, error);

    terms_free(&terms);
    return done;
}

static bool prepare_run(struct catalogue *catalogue, struct request *request, const json_t *message,
                        struct error *error)
{
    struct order *order = &request->order;

    *order = (struct order){.kind = JOB_RUN, .duration = settings.duration, .detaches = settings.detach};
    if (!(message
              ? prepare_exec(catalogue, request, message, error)
              : choose_target(catalogue, request->words[0], NULL, order, error) &&
                    choose_default_procedure(order, error) && choose_values(catalogue, request, 1, error)))
        return false;
    return order->duration || order->detaches || (order->procedure && order->procedure->completes_itself) ||
           error_set(error, STATUS_UNUSABLE, "%s does not complete by itself; give --for%s",
                     order->procedure ? order->procedure->health.name : order->service->control.name,
                     message ? "" : " or --detach");
}

static enum turn_end take_turn(void *job, struct turn *turn)
{
    return job_turn(job, turn);
}

static bool do_job(struct session *session, const struct request *request, struct error *error)
{
    const struct order *order = &request->order;
    struct job job;

    session->runs_through = order->kind == JOB_RUN && !order->duration && !order->detaches;
    job_start(&job, order, &settings.conduct);

    const bool done =
        sight_add_order(&session->sight, order, error) && session_drive(session, take_turn, &job, error);
    /* Where only the Reset has failed, a customer must not order the same again. */
    const bool is_excused = !done && request->verb == EXEC && job.has_completed;

    if (is_excused)
        cli_note("warning: the job is done, but the service is not reset: %s", error->message);
    job_free(&job);
    return done || is_excused;
}

static bool attend_services(struct session *session, struct catalogue *catalogue,
                            const struct request *request, struct error *error)
{
    const struct caex_list *all = &catalogue->module.services;
    const size_t count = request->word_count ? request->word_count : all->count;
    struct service **services = arena_allocate(&catalogue->arena, count * sizeof(struct service *));

    if (!count)
        return error_set(error, STATUS_INVALID, "%s has no services", catalogue->project.name);
    for (size_t i = 0; i < count; i++) {
        services[i] = request->word_count ? choose_service(catalogue, request->words[i], error)
                                          : catalogue_service(catalogue, all->items[i]);
        if (!services[i])
            return false;
    }
    if (request->verb == ANSWER)
        return answer_questions(session, services, count, settings.command, error);
    return show_status(session, services, count,
                       settings.watch  ? STATUS_CHANGES
                       : settings.json ? STATUS_LINES
                                       : STATUS_TABLE,
                       error);
}

static bool probe(struct session *session, struct catalogue *catalogue, struct error *error)
{
    struct probe_tally tally = {0};

    if (!probe_module(session, catalogue, settings.json, &tally, error))
        return false;
    if (!settings.json)
        buffer_printf(&session->transport.output.pending, "items: %zu, errors: %zu, warnings: %zu\n",
                      tally.items, tally.errors, tally.warnings);
    return !tally.errors ||
           error_set(error, STATUS_INVALID, "the server does not match %s", catalogue->project.name);
}

/* A misspelt name would quietly leave its server to the --endpoint that has none. */
static bool check_server_names(const struct catalogue *catalogue, const struct opcua_servers *servers,
                               struct error *error)
{
    const struct caex_list *known = &catalogue->module.servers;

    for (size_t i = 0; i < servers->count; i++)
        if (servers->items[i].name && !catalogue_has_server(catalogue, servers->items[i].name))
            return error_set(error, STATUS_UNUSABLE, "--endpoint names %s, but %s has no such server%s%s",
                             quote(servers->items[i].name).text, catalogue->project.name,
                             known->count ? "; its first is " : "",
                             known->count ? quote(known->items[0]->name).text : "");
    return true;
}

/* Before signals are held back, since a terminal or a pipe may keep us waiting. */
static bool prepare(struct catalogue *catalogue, struct request *request, const struct opcua_servers *servers,
                    struct error *error)
{
    if (!catalogue_open(catalogue, request->path, error) || !check_server_names(catalogue, servers, error))
        return false;
    if (request->verb != EXEC)
        return request->verb == RUN ? prepare_run(catalogue, request, NULL, error)
                                    : request->verb != SEND || prepare_send(catalogue, request, error);
    if (isatty(STDIN_FILENO))
        cli_note(TERMINAL_INPUT_NOTE);

    json_t *message = json_file_load("-", error);
    const bool done = message && prepare_run(catalogue, request, message, error);

    json_decref(message);
    return done;
}

static bool serve(struct session *session, struct catalogue *catalogue, const struct request *request,
                  struct error *error)
{
    struct transport *transport = &session->transport;

    if (!transport_open(transport, settings.opcua.via, settings.conduct.timeout, error))
        return false;

    const bool done =
        request->verb == LINE ? run_line(session, request->path, request->scenario, &settings.limits, error)
        : request->verb == PROBE            ? probe(session, catalogue, error)
        : request->verb & (STATUS | ANSWER) ? attend_services(session, catalogue, request, error)
                                            : do_job(session, request, error);

    transport_close(transport);
    if (transport->output_error.status == STATUS_OK)
        return done;
    if (!done)
        cli_report(error);
    *error = transport->output_error;
    return false;
}

int main(int argc, char **argv)
{
    struct request request = read_request(cli_parse(&tool, argc, argv));
    struct catalogue catalogue = {.project = {.note = cli_note, .limits = &settings.limits}};
    struct session session = {
        .conduct = &settings.conduct, .poll = settings.poll, .is_dry = settings.dry_run};
    struct opcua_servers servers = {0};
    struct error error;
    bool done = opcua_servers_load(&settings.opcua, &servers, &error) &&
                (request.verb == LINE || prepare(&catalogue, &request, &servers, &error));

    if (done) {
        sight_open(&session.sight, &servers);
        done = serve(&session, &catalogue, &request, &error);
    }
    sight_close(&session.sight);
    arena_free(&session.rehearsed);
    catalogue_close(&catalogue);
    opcua_servers_free(&servers);
    string_list_free(&settings.opcua.endpoints);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
