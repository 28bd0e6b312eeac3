#include "plant/live/live.h"

#include "plant/live/changes.h"
#include "plant/live/snapshot.h"

#include <signal.h>

static bool read_all(struct live_links *links, struct transport *transport, struct error *error)
{
    for (struct node_group *group = links->groups; group; group = group->next)
        if (!group_read(group, transport, error))
            return false;
    return true;
}

static bool write_once(struct live_links *links, struct flow *flow, const struct live_options *options,
                       struct error *error)
{
    struct transport transport;
    struct sigaction on_broken_pipe;
    sigset_t blocked;

    sigprocmask(SIG_BLOCK, NULL, &blocked);
    sigaction(SIGPIPE, NULL, &on_broken_pipe);
    if (!transport_open(&transport, options->opcua->via, options->timeout, error))
        return false;

    const bool is_read = read_all(links, &transport, error);

    transport_close(&transport);
    /* Writing may block, and nothing polls for signals any more. */
    sigprocmask(SIG_SETMASK, &blocked, NULL);
    sigaction(SIGPIPE, &on_broken_pipe, NULL);
    return is_read && snapshot_write(links, flow, error);
}

static bool follow(struct live_links *links, struct flow *flow, const struct live_options *options,
                   struct error *error)
{
    struct transport transport;

    if (!transport_open(&transport, options->opcua->via, options->timeout, error))
        return false;

    const bool is_read = read_all(links, &transport, error);

    if (is_read)
        changes_follow(links, &transport, options->interval, flow->options.note);
    transport_close(&transport);
    if (transport.output_error.status == STATUS_OK || transport.output.reader_is_gone)
        return is_read || transport.interruption;
    *error = transport.output_error;
    return false;
}

static bool with_links(const char *path, const struct live_options *options,
                       bool (*use)(struct live_links *, struct flow *, const struct live_options *,
                                   struct error *),
                       struct error *error)
{
    struct opcua_servers servers = {0};
    struct live_links links = {0};
    struct flow flow;
    const bool done = flow_start(&flow, &options->flow, error) &&
                      opcua_servers_load(options->opcua, &servers, error) && flow_open(&flow, path, error) &&
                      links_collect(&links, &flow, &servers, error) && use(&links, &flow, options, error);

    flow_free(&flow);
    links_free(&links);
    opcua_servers_free(&servers);
    return done;
}

bool live_read(const char *path, const struct live_options *options, struct error *error)
{
    return with_links(path, options, write_once, error);
}

bool live_watch(const char *path, const struct live_options *options, struct error *error)
{
    return with_links(path, options, follow, error);
}
