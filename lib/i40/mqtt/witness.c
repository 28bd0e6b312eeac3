#include "i40/mqtt/witness.h"

#include "base/clock.h"

enum {
    WATCH_MS = 30000, /* well above the longest time that a rival waits before it connects again */
    CONCLUSIVE_EVICTIONS = 3,
};

static void keep_quiet(const char *format, ...)
{
    (void)format;
}

static void start_counting(void *context, struct mosquitto *link)
{
    struct witness *witness = context;

    (void)link;
    witness->evictions = 0;
}

void witness_call(struct witness *witness)
{
    witness->end = steady_clock() + WATCH_MS;
    if (!witness->client)
        witness->client = client_new(&(struct client_setup){.settings = witness->settings,
                                                            .note = keep_quiet,
                                                            .context = witness,
                                                            .connected = start_counting});
}

bool witness_blames_rival(struct witness *witness)
{
    return witness->client && client_link(witness->client) && ++witness->evictions >= CONCLUSIVE_EVICTIONS;
}

void witness_dismiss(struct witness *witness)
{
    if (witness->client)
        client_free(witness->client, true);
    witness->client = NULL;
}

struct pollfd witness_poll(struct witness *witness, int64_t *alarm)
{
    struct error ignored;

    if (witness->client && (steady_clock() >= witness->end || !client_maintain(witness->client, &ignored)))
        witness_dismiss(witness);
    if (!witness->client)
        return (struct pollfd){.fd = -1};
    *alarm = earlier(*alarm, earlier(witness->end, client_alarm(witness->client)));
    return client_poll(witness->client, true, true);
}

void witness_take_events(struct witness *witness, short events)
{
    if (events & ~POLLOUT)
        client_read(witness->client);
    if (events)
        client_write(witness->client);
}
