/* i40-plc: run recipes on the shells in a PLC, let them bid, and read live values. */
#include "base/escape.h"
#include "base/setting.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "i40/reader.h"
#include "package/package.h"
#include "plant/live/live.h"
#include "plant/plc/requester.h"

#include <unistd.h>

enum mode { RUN, QUOTE, EXEC, READ };
enum { TAKE_NEXT, WAIT_FOR_BEST };

static struct {
    const char *plant;
    const char *id;
    struct opcua_options opcua;
    const char *queue;
    const char *operation;
    struct string_list devices;
    int busy;
    int64_t wait;
    int64_t poll;
    int64_t timeout;
    int64_t watch;
    const char *output;
    int format;
    struct package_limits limits;
} settings = {.wait = 600000,
              .poll = 250,
              .timeout = 10000,
              .output = "-",
              .format = FORMAT_NOT_CHOSEN,
              .limits = PACKAGE_DEFAULT_LIMITS};

static const struct cli_option options[] = {
    {"plant", "FILE", "the devices, with their endpoints and nodes", .text = &settings.plant},
    {"id", "ID", "the requester's id in calls (default: the product, or I40_ID)", .text = &settings.id},
    {"device", "ID", "only this storage or mixer does the work; repeatable", .list = &settings.devices},
    {"operation", "ID", "quote, exec: this operation, whatever the order says", .text = &settings.operation},
    {"busy", "next|wait", "take the next best device, or wait for the best (default: next)",
     .choice = &settings.busy},
    {"wait", "T", "give up waiting for a step's devices (default: 10m)", .milliseconds = &settings.wait},
    {"poll", "T", "the pause between two calls that wait (default: 250ms)", .milliseconds = &settings.poll},
    {"timeout", "T", "the limit for connecting, and for one call (default: 10)",
     .milliseconds = &settings.timeout},
    {"queue", "DIR", "where this host's requesters queue (or I40_PLC_QUEUE)", .text = &settings.queue},
    OPCUA_OPTIONS(settings.opcua),
    {"watch", "T", "read: print each change as JSON, reading this often", .milliseconds = &settings.watch},
    {"output", "FILE", "read: write here; a name in .aasx gives a package", 'o', .text = &settings.output},
    {"to", "json|xml", "read: the format (default: json, or as -o suggests)", .choice = &settings.format},
    PACKAGE_LIMIT_OPTIONS(settings.limits),
    {0},
};

static bool given[COUNT_OF(options)];

static const struct cli_tool tool = {
    .name = "i40-plc",
    .usage = "run RECIPE --plant FILE [OPTION]...\n"
             "quote --plant FILE [OPTION]...\n"
             "exec --plant FILE [OPTION]...\n"
             "read --endpoint URL [OPTION]... [MODEL]",
    .summary =
        "Use the shells in a PLC: run a product's recipe on its devices, or let them bid through i40-bid.\n"
        "run and exec print each call and its reply as a line of JSON.\n"
        "read prints a model with the current values of its linked nodes.",
    .options = options,
    .examples = "i40-plc run glass.json --plant plant.json | jq -r .reply\n"
                "plc='--plant plant.json --device mixer-1'\n"
                "i40-listen |\n"
                "  i40-bid provide offer.json --quote \"i40-plc quote $plc\" --exec \"i40-plc exec $plc\" |\n"
                "  i40-send\n"
                "aas-import aml bar.aml | i40-plc read --endpoint opc.tcp://plc.example | aas-show",
    .given = given,
};

static bool is_among(const char *name, const char *const *names)
{
    while (*names && !text_equals(name, *names))
        names++;
    return *names;
}

static void check_options(enum mode mode, const char *verb)
{
    for (size_t i = 0; options[i].name; i++) {
        const char *name = options[i].name;
        const bool is_for_plant =
            is_among(name, WORDS("plant", "id", "device", "operation", "busy", "wait", "poll", "queue"));

        if (!given[i] || is_among(name, WORDS("timeout", "via")))
            continue;
        if (is_for_plant == (mode == READ))
            cli_usage_error("--%s does not go with %s", name, verb);
        if (settings.watch && is_among(name, WORDS("output", "to")))
            cli_usage_error("--%s does not go with --watch, which prints lines of JSON", name);
        if (text_equals(name, "watch") && (!settings.watch || settings.watch > INT32_MAX))
            cli_usage_error("--watch takes more than no time, and at most 24 days");
    }
    if (mode != READ && !settings.plant)
        cli_usage_error("name the devices with --plant FILE");
    if (mode == RUN && settings.operation)
        cli_usage_error("--operation is for quote and exec; a recipe names its own");
    if (!settings.timeout || settings.timeout > INT32_MAX)
        cli_usage_error("--timeout takes more than no time, and at most 24 days");
}

static enum mode chosen_mode(struct cli_operands operands)
{
    const char *verb = operands.count ? operands.items[0] : "";
    const enum mode mode = text_equals(verb, "run")     ? RUN
                           : text_equals(verb, "quote") ? QUOTE
                           : text_equals(verb, "read")  ? READ
                                                        : EXEC;

    if (mode == EXEC && !text_equals(verb, "exec"))
        cli_usage_error("say run RECIPE, quote or exec, or read MODEL");
    if (mode == READ && (operands.count > 2 || (operands.count == 1 && isatty(STDIN_FILENO))))
        cli_usage_error("read takes one model; name a file, or pipe one in");
    if (mode != READ && operands.count != (mode == RUN ? 2 : 1))
        cli_usage_error(mode == RUN ? "%s takes one recipe" : "%s reads its message from standard input",
                        verb);
    check_options(mode, verb);
    return mode;
}

static void check_word(const char *text, const char *name)
{
    struct error error;

    if (text && !word_check(text, name, &error))
        cli_usage_error("%s", error.message);
    if (text && (is_space(text[0]) || is_space(text[strlen(text) - 1])))
        cli_usage_error("%s %s has white space around it", name, quote(text).text);
}

static const char *chosen_id(enum mode mode, const struct recipe *recipe)
{
    const char *party = setting("I40_ID");

    if (settings.id || mode == RUN)
        return settings.id ? settings.id : recipe->product;
    if (!party)
        cli_usage_error("give the requester's id for the PLC with --id or I40_ID");
    check_word(party, "without --id, I40_ID");
    return party;
}

static void check_devices(const struct plant *plant)
{
    for (size_t i = 0; i < settings.devices.count; i++)
        if (!plant_device(plant, settings.devices.items[i]))
            cli_usage_error("%s has no device %s", settings.plant, quote(settings.devices.items[i]).text);
}

static bool use_plant(enum mode mode, const struct plant *plant, const struct recipe *recipe,
                      struct error *error)
{
    const char *queue = settings.queue ? settings.queue : setting("I40_PLC_QUEUE");
    struct transport transport;
    const struct requester requester = {
        .caller = {.plant = plant,
                   .transport = &transport,
                   .id = chosen_id(mode, recipe),
                   .logs_calls = mode != QUOTE,
                   .poll_interval = settings.poll,
                   .note = cli_note},
        .queue_folder = queue ? queue : queue_default_folder(),
        .only = &settings.devices,
        .insists_on_best = settings.busy == WAIT_FOR_BEST,
        .longest_wait = settings.wait,
    };
    struct decimal price;

    check_devices(plant);
    if (!transport_open(&transport, settings.opcua.via, settings.timeout, error))
        return false;

    const bool done = mode == QUOTE ? requester_quote(&requester, recipe, &price, error)
                                    : requester_run(&requester, recipe, error);

    transport_close(&transport);
    if (done && mode == QUOTE)
        printf("{\"price\":%s}\n", decimal_format(&price).text);
    if (transport.output_error.status == STATUS_OK)
        return done;
    /* Where the work stopped comes first, and then why: the output failed. */
    if (!done)
        cli_report(error);
    *error = transport.output_error;
    return false;
}

static enum status read_model(struct cli_operands operands)
{
    const char *path = operands.count > 1 ? operands.items[1] : "-";
    const struct live_options live = {
        .flow = {.output = settings.output,
                 .format = settings.format,
                 .limits = &settings.limits,
                 .note = cli_note},
        .opcua = &settings.opcua,
        .timeout = settings.timeout,
        .interval = settings.watch,
    };
    struct error error;
    const bool done = settings.watch ? live_watch(path, &live, &error) : live_read(path, &live, &error);

    string_list_free(&settings.opcua.endpoints);
    return done ? STATUS_OK : cli_report(&error);
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const enum mode mode = chosen_mode(operands);

    if (mode == READ)
        return cli_finish(read_model(operands));

    struct recipe recipe = {0};
    struct plant plant;
    struct error error;

    check_word(settings.id, "--id");
    check_word(settings.operation, "--operation");
    if (mode != RUN && isatty(STDIN_FILENO))
        cli_note(TERMINAL_INPUT_NOTE);

    const bool has_plant = plant_load(settings.plant, &plant, &error);
    const bool done = has_plant &&
                      (mode == RUN ? recipe_load(operands.items[1], &recipe, &error)
                                   : recipe_from_order(&plant, settings.operation, &recipe, &error)) &&
                      use_plant(mode, &plant, &recipe, &error);

    /* i40-bid passes this line on to the requester, who has no business with our files and endpoints. */
    if (!done && mode == QUOTE)
        puts(has_plant && error.status == STATUS_INVALID ? error.message : "the plant is out of service");
    recipe_free(&recipe);
    plant_free(&plant);
    string_list_free(&settings.devices);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
