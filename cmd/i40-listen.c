/* i40-listen: print the I4.0 messages that an MQTT broker has for a party. */
#include "base/clock.h"
#include "base/escape.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/options.h"
#include "i40/frame.h"
#include "i40/mqtt/listener.h"

#define ONE_DAY (INT64_C(24) * 60 * 60 * 1000)

static struct broker_settings broker;
static struct listen_options listening = {
    .session_expiry = ONE_DAY, .count = UINT64_MAX, .timeout = NEVER, .note = cli_note};

static void check_options(void)
{
    struct error error;

    if (!broker_settings_check(&broker, &error))
        cli_usage_error("%s", error.message);

    size_t id_length = broker.id ? strlen(broker.id) : 0;

    text_trim(broker.id, &id_length);
    if (!id_length && (!listening.topics.count || listening.session))
        cli_usage_error("name the party with --id or I40_ID");
    if (id_length > FRAME_MAX_TEXT_BYTES)
        cli_usage_error("the id is longer than %d bytes", FRAME_MAX_TEXT_BYTES);
    if (listening.share && (!*listening.share || strpbrk(listening.share, "/#+")))
        cli_usage_error("--share takes a name without /, # or +");
    if (listening.session && broker.qos != 1)
        cli_usage_error("--session needs --qos 1: with 0 or 2 a message can be lost before it is written");
    if (listening.session && !listening.session_expiry)
        cli_usage_error("--session-expiry must be more than 0");
}

int main(int argc, char **argv)
{
    const struct broker_options shared_options = broker_options(&broker);
    const struct cli_option options[] = {
        {"topic", "TOPIC", "instead of the broadcast topics; repeatable", .list = &listening.topics},
        {"count", "N", "end after N messages", .count = &listening.count},
        {"timeout", "T", "end after this time", .milliseconds = &listening.timeout},
        {"session", .help = "let the broker keep messages while away", .flag = &listening.session},
        {"session-expiry", "T", "for so long (default 24h)", .milliseconds = &listening.session_expiry},
        {"share", "GROUP", "share the broadcasts between workers", .text = &listening.share},
        {"retained", .help = "also print retained messages", .flag = &listening.retained},
        {0},
    };
    const struct cli_tool tool = {
        .name = "i40-listen",
        .usage = "[OPTION]...",
        .summary = "Print a party's I4.0 messages and the broadcasts, one JSON line each.",
        .options = options,
        .shared_options = shared_options.rows,
        .examples = "i40-listen --id urn:example:drill-1 --count 1 | jq .frame\n"
                    "i40-listen | i40-bid provide offer.json | i40-send",
    };
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    struct error error;

    if (operands.count)
        cli_usage_error("unexpected argument %s; a topic goes after --topic", quote(operands.items[0]).text);
    check_options();

    const bool done =
        broker_settings_load(&broker, &error) && listen_for_messages(&broker, &listening, &error);

    broker_settings_free(&broker);
    string_list_free(&listening.topics);
    return cli_finish(done ? STATUS_OK : cli_report(&error));
}
