/* i40-plc: run recipes on the shells in a PLC, and let them bid. */
#include "base/escape.h"
#include "base/setting.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/options.h"
#include "i40/reader.h"
#include "plant/plc/requester.h"

#include <unistd.h>

enum mode { RUN, QUOTE, EXEC };
enum { TAKE_NEXT, WAIT_FOR_BEST };

static struct {
    const char *plant;
    const char *id;
    const char *via;
    const char *queue;
    const char *operation;
    struct string_list devices;
    int busy;
    int64_t wait;
    int64_t poll;
    int64_t timeout;
} settings = {.wait = 600000, .poll = 250, .timeout = 10000};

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
    {"via", "CMD", "the transport process (default: OPC UA through Node.js)", .text = &settings.via},
    {0},
};

static const struct cli_tool tool = {
    .name = "i40-plc",
    .usage = "run RECIPE --plant FILE [OPTION]...\n"
             "quote --plant FILE [OPTION]...\n"
             "exec --plant FILE [OPTION]...",
    .summary =
        "Use the shells in a PLC: run a product's recipe on its devices, or let them bid through i40-bid.\n"
        "run and exec print each call and its reply as a line of JSON.",
    .options = options,
    .examples = "i40-plc run glass.json --plant plant.json | jq -r .reply\n"
                "plc='--plant plant.json --device mixer-1'\n"
                "i40-listen |\n"
                "  i40-bid provide offer.json --quote \"i40-plc quote $plc\" --exec \"i40-plc exec $plc\" |\n"
                "  i40-send",
};

static enum mode chosen_mode(struct cli_operands operands)
{
    const char *verb = operands.count ? operands.items[0] : "";
    const enum mode mode = text_equals(verb, "run") ? RUN : text_equals(verb, "quote") ? QUOTE : EXEC;

    if (mode == EXEC && !text_equals(verb, "exec"))
        cli_usage_error("say run RECIPE, quote or exec");
    if (operands.count != (mode == RUN ? 2 : 1))
        cli_usage_error(mode == RUN ? "%s takes one recipe" : "%s reads its message from standard input",
                        verb);
    if (!settings.plant)
        cli_usage_error("name the devices with --plant FILE");
    if (mode == RUN && settings.operation)
        cli_usage_error("--operation is for quote and exec; a recipe names its own");
    if (!settings.timeout || settings.timeout > INT32_MAX)
        cli_usage_error("--timeout takes more than no time, and at most 24 days");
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
    if (!transport_open(&transport, settings.via, settings.timeout, error))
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

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    const enum mode mode = chosen_mode(operands);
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
