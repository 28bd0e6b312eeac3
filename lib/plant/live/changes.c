#include "plant/live/changes.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "plant/opcua/values.h"

#include <inttypes.h>
#include <stdlib.h>

enum { READER_PAUSE = 10, SHORTEST_RETRY = 1000 };

static void add_string(struct buffer *line, const char *text)
{
    if (text)
        escape_json_string(line, text, strlen(text));
    else
        buffer_add_text(line, "null");
}

/* Readers of JSON would round a number of 64 bits. */
static bool is_bare_in_json(const struct opcua_value *value)
{
    const enum xsd_type type = opcua_xsd_type(value->type);

    if (!(type == XSD_BOOLEAN || (xsd_is_numeric(type) && type != XSD_LONG && type != XSD_UNSIGNED_LONG)))
        return false;

    json_t *parsed = json_loads(value->text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    const bool is_bare = json_is_boolean(parsed) || json_is_number(parsed);

    json_decref(parsed);
    return is_bare;
}

static void add_line(struct buffer *line, const struct live_link *link, const struct opcua_value *value)
{
    const int64_t time = link->group->time;

    buffer_printf(line, "{\"time\":%" PRId64 ".%03d,\"path\":", time / 1000, (int)(time % 1000));
    add_string(line, link->path);
    buffer_add_text(line, ",\"value\":");
    if (value->text && is_bare_in_json(value))
        buffer_add_text(line, value->text);
    else
        add_string(line, value->text);
    buffer_add_text(line, ",\"status\":");
    add_string(line, value->status);
    buffer_add_text(line, ",\"submodel\":");
    add_string(line, link->id);
    buffer_add_text(line, "}\n");
}

/* What was last printed for a link. */
struct shown {
    char *status, *text;
};

static void print_changes(const struct live_links *links, struct shown *shown, struct buffer *out)
{
    for (size_t i = 0; i < links->count; i++) {
        const struct live_link *link = &links->items[i];
        const struct opcua_value *value = &link->group->values[link->position];

        if (text_equals(shown[i].status, value->status) &&
            (value->text ? text_equals(shown[i].text, value->text) : !shown[i].text))
            continue;
        free(shown[i].status);
        free(shown[i].text);
        shown[i] = (struct shown){xstrdup(value->status), value->text ? xstrdup(value->text) : NULL};
        add_line(out, link, value);
    }
}

/* Returns whether any server has answered. */
static bool read_again(struct live_links *links, struct transport *transport, note_function note)
{
    bool any = false;

    for (struct node_group *group = links->groups; group && !transport->interruption; group = group->next) {
        const bool was_lost = group->is_lost;
        struct error error;

        group->is_lost = !group_read(group, transport, &error);
        any |= !group->is_lost;
        if (group->is_lost && !was_lost && !transport->interruption)
            note("%s; trying again", error.message);
        else if (!group->is_lost && was_lost)
            note("%s answers again", group->server->endpoint);
    }
    return any;
}

void changes_follow(struct live_links *links, struct transport *transport, int64_t interval,
                    note_function note)
{
    struct shown *shown = xcalloc(links->count, sizeof *shown);
    int64_t next = steady_clock() + interval;

    while (!transport->interruption) {
        print_changes(links, shown, &transport->output.pending);
        transport_pause(transport, later(next - steady_clock(), 0));
        /* A slow reader misses changes, so that the lines do not pile up here. */
        while (transport->output.pending.length && !transport->interruption)
            transport_pause(transport, READER_PAUSE);

        const int64_t start = steady_clock();

        next = start + (read_again(links, transport, note) ? interval : later(interval, SHORTEST_RETRY));
    }
    for (size_t i = 0; i < links->count; i++) {
        free(shown[i].status);
        free(shown[i].text);
    }
    free(shown);
}
