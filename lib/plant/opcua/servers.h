/* The servers that the user has named on the command line. An address in a model or a manifest is only data.
 */
#ifndef PLANT_OPCUA_SERVERS_H
#define PLANT_OPCUA_SERVERS_H

#include "base/error.h"
#include "base/list.h"

#include <jansson.h>

struct opcua_options {
    struct string_list endpoints;
    const char *connections;
    const char *via;
};

/* The rows for a tool's option table. `options` is a struct opcua_options. */
/* clang-format off */
#define OPCUA_OPTIONS(options)                                                                               \
    {"endpoint", "[SERVER=]URL", "where an OPC UA server is; repeatable", .list = &(options).endpoints},     \
    {"connections", "FILE", "the security settings of each --endpoint", .text = &(options).connections},     \
    {"via", "CMD", "the transport process (default: OPC UA by Node.js)", .text = &(options).via}
/* clang-format on */

struct opcua_server {
    char *name; /* NULL where --endpoint has only a URL */
    const char *endpoint;
    json_t *connection; /* its security settings, or NULL */
    const char *folder; /* from which the files in those count */
};

struct opcua_servers {
    struct opcua_server *items;
    size_t count;
    json_t *file;
    char *path;
};

/* Needs at least one --endpoint. The options must outlive the servers, which must be freed after a failure
   too. */
bool opcua_servers_load(const struct opcua_options *options, struct opcua_servers *servers,
                        struct error *error);
/* The server of that name, or else the one without a name, or else NULL. `name` may be NULL. */
const struct opcua_server *opcua_server_for(const struct opcua_servers *servers, const char *name);
void opcua_servers_free(struct opcua_servers *servers);

/* Checks the settings of one endpoint in "connections". */
bool opcua_check_connection(json_t *settings, struct error *error);

#endif
