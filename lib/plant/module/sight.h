/* The variables that a command keeps an eye on, each with the server that the user has named for it. */
#ifndef PLANT_MODULE_SIGHT_H
#define PLANT_MODULE_SIGHT_H

#include "plant/module/job.h"
#include "plant/opcua/variables.h"

/* What one request reads. */
struct sight_group {
    const struct opcua_server *server;
    struct variable **variables;
    const char **nodes;
    struct opcua_value *values;
    size_t count, capacity;
    struct arena texts;
    struct error problem; /* of the last read, unless its status is STATUS_OK */
};

struct sight {
    const struct opcua_servers *servers;
    struct sight_group *groups; /* one for each server */
};

void sight_open(struct sight *sight, const struct opcua_servers *servers);
void sight_close(struct sight *sight);

/* By MODULE/SERVER or MODULE in a line, and otherwise by SERVER; or else the one without a name. */
const struct opcua_server *sight_server(const struct sight *sight, const char *module,
                                        const struct variable *variable);

/* These fail where no --endpoint fits. Constants need no reading, and are passed over. */
bool sight_add(struct sight *sight, const char *module, struct variable *variable, struct error *error);
bool sight_add_roles(struct sight *sight, const char *module, const struct assembly *assembly,
                     enum role first, enum role last, struct error *error);
bool sight_add_order(struct sight *sight, const struct order *order, struct error *error);

/* The variables of a server that fails lose their values. `in_haste` passes over a server that failed last
   time, so that its timeouts do not hold up commands to the others. */
void sight_read(struct sight *sight, struct transport *transport, unsigned flags, bool in_haste);
/* Fails where the last read of any server has. */
bool sight_is_whole(const struct sight *sight, struct error *error);

#endif
