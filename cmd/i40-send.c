/* i40-send: publish I4.0 messages over MQTT, each to its receiver. */
#include "base/clock.h"
#include "cli/console.h"
#include "cli/options.h"
#include "i40/mqtt/sender.h"
#include "i40/mqtt/topic.h"
#include "i40/reader.h"

#include <unistd.h>

enum { DEFAULT_GRACE_MS = 1000 };

int main(int argc, char **argv)
{
    static const char *const standard_input[] = {"-"};
    static struct broker_settings broker;
    struct send_options sending = {
        .broadcast = BROADCAST_TOPIC, .patience = 30000, .grace = NEVER, .note = cli_note};
    const struct broker_options shared_options = broker_options(&broker);
    const struct cli_option options[] = {
        {"broadcast", "TOPIC", "for no receiver (default " BROADCAST_TOPIC ")", .text = &sending.broadcast},
        {"topic", "TOPIC", "send every message there", .text = &sending.topic},
        {"timeout", "T", "wait for the broker after the input (default 30)",
         .milliseconds = &sending.patience},
        {"grace", "T", "go on reading after SIGTERM (default 1, or as i40-bid needs)",
         .milliseconds = &sending.grace},
        {0},
    };
    const struct cli_tool tool = {
        .name = "i40-send",
        .usage = "[OPTION]... [FILE]...",
        .summary = "Publish I4.0 messages, each on the topic of its receiver.",
        .options = options,
        .shared_options = shared_options.rows,
        .examples = "i40-send --broker mqtts://broker.example --user drill-1 call.json\n"
                    "i40-listen | i40-bid provide offer.json | i40-send",
    };
    const struct cli_operands files = cli_parse(&tool, argc, argv);
    struct error error;

    if (!broker_settings_check(&broker, &error))
        cli_usage_error("%s", error.message);
    if (!files.count && isatty(STDIN_FILENO))
        cli_note(TERMINAL_INPUT_NOTE);
    sending.waits_for_writer = sending.grace == NEVER;
    if (sending.waits_for_writer)
        sending.grace = DEFAULT_GRACE_MS;
    sending.paths = files.count ? (const char *const *)files.items : standard_input;
    sending.path_count = files.count ? files.count : 1;

    const enum status status =
        broker_settings_load(&broker, &error) ? send_messages(&broker, &sending) : cli_report(&error);

    broker_settings_free(&broker);
    return cli_finish(status);
}
