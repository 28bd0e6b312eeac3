/* The properties of a model that are linked to nodes, and the reading of those nodes. */
#ifndef PLANT_LIVE_LINKS_H
#define PLANT_LIVE_LINKS_H

#include "flow/flow.h"
#include "plant/caex/scoped_map.h"
#include "plant/opcua/variables.h"

/* The nodes of one server, each once. */
struct node_group {
    const char *name; /* "" where the links name no server */
    const struct opcua_server *server;
    const char **nodes;
    struct opcua_value *values; /* as last read */
    int64_t time; /* of that reading, since another server may keep it from being printed for long */
    size_t count, capacity;
    struct arena texts; /* of the values */
    bool is_lost;       /* for those who read it again */
    struct node_group *next;
};

struct live_link {
    const char *path;
    const char *id; /* of the identifiable, or NULL */
    const struct node_group *group;
    size_t position; /* in the group */
};

/* A zeroed struct is empty. */
struct live_links {
    struct live_link *items; /* in the order of the model */
    size_t count, capacity;
    struct node_group *groups;
    struct scoped_map known; /* the groups by name, and the positions of their nodes */
};

/* Walks the flow's input, and gives each group its server. It fails for a model without links. */
bool links_collect(struct live_links *links, struct flow *flow, const struct opcua_servers *servers,
                   struct error *error);
void links_free(struct live_links *links);

/* After a failure each value has the status BadNoCommunication. */
bool group_read(struct node_group *group, struct transport *transport, struct error *error);
/* What was read for this Property, or NULL where its link was not collected. */
const struct opcua_value *links_value_for(const struct live_links *links, const struct node *property);

bool is_linked(const struct node *element);

#endif
