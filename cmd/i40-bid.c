/* i40-bid: bid for orders, or place one, by VDI/VDE 2193-2. Messages in, messages out. */
#include "base/clock.h"
#include "base/escape.h"
#include "base/output.h"
#include "base/random.h"
#include "base/setting.h"
#include "base/text.h"
#include "base/utf8.h"
#include "cli/console.h"
#include "cli/options.h"
#include "doc/load.h"
#include "i40/bid/provider.h"
#include "i40/bid/requester.h"
#include "i40/bid/runner.h"
#include "i40/bid/service.h"
#include "i40/json_file.h"
#include "i40/reader.h"

#include <stdlib.h>
#include <unistd.h>

enum { MAX_OPEN_LIMIT = 10000000 };

static struct {
    const char *id;
    const char *max_price;
    const char *submodel;
    const char *result;
    struct string_list allowed;
    struct string_list providers;
    int dialect;
    int ranking;
} given;

static struct run_options running = {.message_limit = DEFAULT_MESSAGE_LIMIT, .grace = 3000, .note = cli_note};
static struct provider_settings providing = {
    .allowed = &given.allowed, .quote_time_limit = 10000, .validity = 60000, .open_limit = 10000};
static struct requester_settings requesting = {.providers = &given.providers,
                                               .wait = 60000,
                                               .rounds = 3,
                                               .deliver_within = NEVER,
                                               .confirm_within = 60000};

static const struct cli_option options[] = {
    {"id", "ID", "the id of this party ($I40_ID)", .text = &given.id},
    {"dialect", "testbed|v3", "the frame of a call (default testbed)", .choice = &given.dialect},
    {"state", "FILE", "keep a journal there, to go on after a restart", .text = &running.state},
    {"max-size", "SIZE", "skip larger messages (default 1M)", .size = &running.message_limit},
    {"exec", "CMD", "provide: does the job, which is otherwise simulated", .text = &providing.job_command},
    {"exec-timeout", "T", "provide: its time limit (default 1h or twice the duration)",
     .milliseconds = &providing.job_time_limit},
    {"quote", "CMD", "provide: decides on a call, in place of the offer's rules",
     .text = &providing.quote_command},
    {"quote-timeout", "T", "provide: its time limit (default 10)",
     .milliseconds = &providing.quote_time_limit},
    {"allow", "ID", "provide: answer only this party; repeatable", .list = &given.allowed},
    {"valid-for", "T", "provide: how long a proposal outlasts the call (default 60)",
     .milliseconds = &providing.validity},
    {"keep-delivery-time", .help = "provide: repeat the call's, for the testbed's requester",
     .flag = &providing.keep_delivery_time},
    {"max-open", "N", "provide: conversations at once (default 10000)", .count = &providing.open_limit},
    {"grace", "T", "provide: time for running jobs after SIGTERM (default 3)",
     .milliseconds = &running.grace},
    {"wait", "T", "request: collect proposals for so long (default 60)", .milliseconds = &requesting.wait},
    {"expect", "N", "request: or until N providers have answered", .count = &requesting.expected},
    {"to", "ID", "request: ask this provider, not all; repeatable", .list = &given.providers},
    {"select", "cheapest|fastest", "request: who wins (default cheapest)", .choice = &given.ranking},
    {"select-with", "CMD", "request: prints the winner's id instead", .text = &requesting.select_command},
    {"max-price", "P", "request: pay no more", .text = &given.max_price},
    {"deliver-within", "T", "request: the deadline, from now", .milliseconds = &requesting.deliver_within},
    {"confirm-within", "T", "request: patience after the promised time (default 60)",
     .milliseconds = &requesting.confirm_within},
    {"rounds", "N", "request: call at most N times (default 3)", .count = &requesting.rounds},
    {"submodel", "NAME", "request: which one, where SERVICE has several", .text = &given.submodel},
    {"result", "FILE", "request: write what happened, as JSON", .text = &given.result},
    {0},
};

static bool was_given[COUNT_OF(options)];

static const struct cli_tool tool = {
    .name = "i40-bid",
    .usage = "provide OFFER [OPTION]...\nrequest SERVICE [OPTION]...",
    .summary = "Bid for orders, or place one, by VDI/VDE 2193. Messages in, messages out, a log on stderr.",
    .options = options,
    .given = was_given,
    .examples = "i40-listen | i40-bid provide offer.json --exec ./drill.sh | i40-send\n"
                "i40-listen | i40-bid request boring.json --wait 2 --result award.json | i40-send",
};

/* The caller frees it. */
static char *checked_id(const char *text, const char *source)
{
    if (!text || text_is_blank(text, strlen(text)))
        cli_usage_error("name the party with %s", source);
    if (strlen(text) > FRAME_MAX_TEXT_BYTES || !utf8_is_valid(text, strlen(text)))
        cli_usage_error("the id from %s must be UTF-8 of at most %d bytes", source, FRAME_MAX_TEXT_BYTES);
    return trimmed_id(text);
}

static void check_ids(struct string_list *ids, const char *option)
{
    struct string_list distinct = {0};

    for (size_t i = 0; i < ids->count; i++) {
        char *id = checked_id(ids->items[i], option);

        if (!string_list_has(&distinct, id))
            string_list_add(&distinct, id);
        free(id);
    }
    string_list_free(ids);
    *ids = distinct;
}

static void check_options(const char *file, const char *other_command)
{
    const char *const commands[] = {providing.quote_command, providing.job_command,
                                    requesting.select_command};

    /* An option's help says which of the two commands it is for. */
    for (size_t i = 0; options[i].name; i++)
        if (was_given[i] && text_starts_with(options[i].help, other_command))
            cli_usage_error("--%s is an option of '%s'", options[i].name, other_command);
    if (text_equals(file, "-"))
        cli_usage_error("standard input carries the messages, so it cannot be the file too");
    if (text_equals(given.result, "-") || text_equals(given.result, "/dev/stdout"))
        cli_usage_error("standard output carries the messages, so --result needs a file");
    if (output_would_replace(given.result, file) || output_would_replace(given.result, running.state) ||
        text_equals(given.result, running.state))
        cli_usage_error("--result would replace %s; give it a file of its own", given.result);
    if (!requesting.rounds || !running.message_limit || !providing.validity)
        cli_usage_error("--rounds, --max-size and --valid-for must be more than 0");
    if (!providing.open_limit || providing.open_limit > MAX_OPEN_LIMIT)
        cli_usage_error("--max-open must be from 1 to %d", MAX_OPEN_LIMIT);
    /* An empty --exec, as from an unset variable, would confirm jobs that nobody did. */
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (commands[i] && text_is_blank(commands[i], strlen(commands[i])))
            cli_usage_error("the command of --quote, --exec or --select-with is empty");
    check_ids(&given.allowed, "--allow");
    check_ids(&given.providers, "--to");
}

static enum status provide(const struct author *author, const char *path)
{
    static struct offer offer;
    struct error error;
    bool done = offer_load(path, providing.quote_command, &offer, &error);

    if (done) {
        providing.offer = &offer;
        if (isatty(STDIN_FILENO))
            cli_note(TERMINAL_INPUT_NOTE);

        struct machine *provider = provider_new(author, &providing);

        done = run_machine(provider, &running, &error) == RUN_DONE;
        machine_free(provider);
    }
    offer_free(&offer);
    return done ? STATUS_OK : cli_report(&error);
}

/* The result, which may be NULL, is written whatever happens, unless the --state file is not ours to use. */
static enum status place_order(const struct author *author, struct output *result)
{
    struct machine *requester = requester_new(author, &requesting);
    struct buffer text = {0};
    struct error error;
    const enum run_end end = run_machine(requester, &running, &error);
    const bool confirmed = requester_result(requester, &text) == ORDER_CONFIRMED;
    enum status status = end != RUN_DONE ? cli_report(&error) : confirmed ? STATUS_OK : STATUS_INVALID;

    if (!result || end == RUN_WITHOUT_STATE) {
        output_discard(result);
    } else if (!output_write(result, text.data, text.length, &error)) {
        output_discard(result);
        status = cli_report(&error);
    } else if (!output_commit(result, &error)) {
        status = cli_report(&error);
    }
    buffer_free(&text);
    machine_free(requester);
    return status;
}

static enum status request(const struct author *author, const char *path)
{
    static struct decimal max_price;
    struct output *result = NULL;
    struct error error;

    if (given.max_price && (!decimal_parse(given.max_price, &max_price) || max_price.negative))
        cli_usage_error("--max-price takes a price such as 12.5, not %s", quote(given.max_price).text);

    struct loaded loaded;
    json_t *environment =
        load_environment(&loaded, path, NULL, NULL, &error) ? json_from_node(loaded.environment) : NULL;
    json_t *service = environment ? json_incref(service_choose(environment, given.submodel, &error)) : NULL;

    if (environment && !service)
        error_add_context(&error, "%s", path);
    json_decref(environment);
    loaded_free(&loaded);
    requesting.service = service;
    requesting.max_price = given.max_price ? &max_price : NULL;
    requesting.dialect = (enum dialect)given.dialect;
    requesting.ranking = (enum ranking)given.ranking;

    const bool ready = service && (!given.result || (result = output_open(given.result, &error)));
    const enum status status = ready ? place_order(author, result) : cli_report(&error);

    json_decref(service);
    return status;
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const bool provides = operands.count && text_equals(operands.items[0], "provide");

    if (operands.count != 2 || (!provides && !text_equals(operands.items[0], "request")))
        cli_usage_error("expected 'provide OFFER' or 'request SERVICE'");
    check_options(operands.items[1], provides ? "request" : "provide");

    char *id = checked_id(given.id ? given.id : setting("I40_ID"), "--id or I40_ID");
    const struct author author = {.id = id, .seed = random_bits()};
    const enum status status =
        provides ? provide(&author, operands.items[1]) : request(&author, operands.items[1]);

    free(id);
    string_list_free(&given.allowed);
    string_list_free(&given.providers);
    return cli_finish(status);
}
