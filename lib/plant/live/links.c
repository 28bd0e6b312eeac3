#include "plant/live/links.h"

#include "base/clock.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/path.h"
#include "plant/opcua/qualifiers.h"

#include <stdlib.h>

struct collector {
    struct live_links *links;
    struct buffer path;
    struct error refusal; /* STATUS_OK while all links are usable */
};

bool is_linked(const struct node *element)
{
    return element->kind == NODE_OBJECT && qualifier_text(element, NODE_QUALIFIER);
}

static const char *server_name(const struct node *property)
{
    const char *name = qualifier_text(property, SERVER_QUALIFIER);

    return name ? name : "";
}

static struct node_group *group_named(struct live_links *links, const char *name)
{
    struct node_group *group = scoped_get(&links->known, NULL, 0, name);

    if (!group) {
        group = arena_allocate(&links->known.keys, sizeof *group);
        *group = (struct node_group){.name = arena_keep(&links->known.keys, name), .next = links->groups};
        links->groups = group;
        scoped_add(&links->known, NULL, 0, name, group);
    }
    return group;
}

static size_t position_in(struct live_links *links, struct node_group *group, const char *node)
{
    size_t *position = arena_allocate(&links->known.keys, sizeof *position);
    const size_t *known = scoped_add(&links->known, group, 0, node, position);

    if (known)
        return *known;
    *position = group->count++;
    group->nodes = grow_array(group->nodes, &group->capacity, group->count, sizeof *group->nodes);
    group->nodes[*position] = arena_keep(&links->known.keys, node);
    return *position;
}

static void add_link(struct collector *collector, const struct node *element, const char *id)
{
    struct live_links *links = collector->links;
    const char *node = qualifier_text(element, NODE_QUALIFIER), *server = server_name(element);

    buffer_clear(&collector->path);
    path_add(&collector->path, element);

    const char *path = buffer_text(&collector->path);

    if (element->class != CLASS_PROPERTY) {
        error_set(&collector->refusal, STATUS_INVALID,
                  "%s: only a Property can take a node's value; remove the qualifier " NODE_QUALIFIER, path);
    } else if (strlen(node) >= SCOPED_NAME_BYTES || strlen(server) >= SCOPED_NAME_BYTES) {
        error_set(&collector->refusal, STATUS_INVALID,
                  "%s: over the limit: a node id or a server's name must have fewer than %d bytes", path,
                  SCOPED_NAME_BYTES);
    } else {
        struct node_group *group = group_named(links, server);

        links->items = grow_array(links->items, &links->capacity, links->count + 1, sizeof *links->items);
        links->items[links->count++] = (struct live_link){arena_keep(&links->known.keys, path), id, group,
                                                          position_in(links, group, node)};
    }
}

static bool collect_item(void *context, const struct document *document, struct node *item)
{
    struct collector *collector = context;
    const char *id = node_text(node_id(item));

    (void)document;
    id = id ? arena_keep(&collector->links->known.keys, id) : NULL;
    for (const struct node *node = item; node && !collector->refusal.status;
         node = node_following(node, item))
        if (is_linked(node))
            add_link(collector, node, id);
    return true;
}

/* The name of an --endpoint that no link has, and that may be a slip for the group's; or NULL. */
static const char *misspelt_name(const struct live_links *links, const struct opcua_servers *servers,
                                 const struct node_group *group)
{
    struct suggestion meant = {.word = group->name};

    for (const struct opcua_server *server = servers->items; server < servers->items + servers->count;
         server++)
        if (server->name && strlen(server->name) < SCOPED_NAME_BYTES &&
            !scoped_get(&links->known, NULL, 0, server->name))
            suggestion_offer(&meant, server->name);
    return meant.best;
}

/* One controller must not answer for another, whose nodes may well have the same ids. */
static bool assign_servers(struct live_links *links, const struct opcua_servers *servers, struct error *error)
{
    const struct node_group *at_bare_url = NULL;

    for (struct node_group *group = links->groups; group; group = group->next) {
        group->server = opcua_server_for(servers, group->name);
        if (!group->server && !*group->name)
            return error_set(error, STATUS_UNUSABLE,
                             "some links name no server; give an --endpoint with only a URL for them");
        if (!group->server)
            return error_set(error, STATUS_UNUSABLE,
                             "the server %s has no address; give it with --endpoint SERVER=URL",
                             quote(group->name).text);
        if (group->server->name || !*group->name)
            continue;

        const char *slip = misspelt_name(links, servers, group);

        if (slip)
            return error_set(error, STATUS_UNUSABLE,
                             "--endpoint: no link names the server %s; did you mean %s?", quote(slip).text,
                             quote(group->name).text);
        if (at_bare_url)
            return error_set(error, STATUS_UNUSABLE,
                             "the links name several servers, such as %s and %s; give each its "
                             "--endpoint SERVER=URL",
                             quote(group->name).text, quote(at_bare_url->name).text);
        at_bare_url = group;
    }
    return true;
}

bool links_collect(struct live_links *links, struct flow *flow, const struct opcua_servers *servers,
                   struct error *error)
{
    struct collector collector = {.links = links};
    const bool walked = flow_look(flow, &(struct step){&collector, .item = collect_item}, error);

    buffer_free(&collector.path);
    if (!walked)
        return false;
    if (collector.refusal.status) {
        *error = collector.refusal;
        return false;
    }
    if (!links->count)
        return error_set(error, STATUS_INVALID,
                         "nothing to read: no Property has the qualifier " NODE_QUALIFIER
                         "; aas-import adds it for a module's variables and for data variables");
    return assign_servers(links, servers, error);
}

bool group_read(struct node_group *group, struct transport *transport, struct error *error)
{
    arena_reset(&group->texts);
    group->values = arena_allocate(&group->texts, group->count * sizeof *group->values);

    const bool done = opcua_read(transport, group->server, group->nodes, group->count, OPCUA_MAY_STOP,
                                 &group->texts, group->values, error);

    group->time = wall_clock();
    for (size_t i = 0; !done && i < group->count; i++)
        group->values[i] = (struct opcua_value){.status = "BadNoCommunication"};
    return done;
}

const struct opcua_value *links_value_for(const struct live_links *links, const struct node *property)
{
    const struct node_group *group = scoped_get(&links->known, NULL, 0, server_name(property));
    const size_t *position =
        group ? scoped_get(&links->known, group, 0, qualifier_text(property, NODE_QUALIFIER)) : NULL;

    return position ? &group->values[*position] : NULL;
}

void links_free(struct live_links *links)
{
    for (struct node_group *group = links->groups; group; group = group->next) {
        free(group->nodes);
        arena_free(&group->texts);
    }
    free(links->items);
    scoped_free(&links->known);
}
