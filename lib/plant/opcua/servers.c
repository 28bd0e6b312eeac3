#include "plant/opcua/servers.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/json_file.h"

#include <libgen.h>
#include <stdlib.h>

bool opcua_check_connection(json_t *settings, struct error *error)
{
    return json_check_members(settings,
                              WORDS("securityMode", "securityPolicy", "serverCertificate", "certificate",
                                    "key", "user", "passwordFile", "passwordVariable"),
                              "i40-plc(1) lists the members", error);
}

/* Both a server's name and a URL's path may have an equals sign, and the name may be a URL itself. */
static struct opcua_server split_endpoint(const char *argument)
{
    const char *scheme_end = strstr(argument, "://");
    const char *sign = strstr(argument, "=opc.tcp://");

    if (!sign)
        sign = memrchr(argument, '=', scheme_end ? (size_t)(scheme_end - argument) : strlen(argument));
    return (struct opcua_server){.name = sign ? xstrndup(argument, (size_t)(sign - argument)) : NULL,
                                 .endpoint = sign ? sign + 1 : argument};
}

static const struct opcua_server *server_named(const struct opcua_servers *servers, const char *name)
{
    for (size_t i = 0; i < servers->count; i++)
        if (name ? text_equals(servers->items[i].name, name) : !servers->items[i].name)
            return &servers->items[i];
    return NULL;
}

static bool add_server(struct opcua_servers *servers, const char *argument, bool is_opcua,
                       struct error *error)
{
    struct opcua_server *server = &servers->items[servers->count++];

    *server = split_endpoint(argument);

    json_t *as_json = json_string(argument);
    const bool is_text = as_json;

    json_decref(as_json);
    if (!is_text || !*server->endpoint || (is_opcua && !text_starts_with(server->endpoint, "opc.tcp://")))
        return error_set(error, STATUS_UNUSABLE, "--endpoint takes [SERVER=]opc.tcp://HOST:PORT, not %s",
                         quote(argument).text);
    if (server_named(servers, server->name) == server)
        return true;
    return server->name ? error_set(error, STATUS_UNUSABLE, "--endpoint names the server %s twice",
                                    quote(server->name).text)
                        : error_set(error, STATUS_UNUSABLE,
                                    "with several endpoints, say whose each is: --endpoint SERVER=URL");
}

/* Each endpoint must be listed, since a misspelt one would quietly turn security off. */
static bool add_connections(struct opcua_servers *servers, const char *path, struct error *error)
{
    servers->file = json_file_load(path, error);
    if (!servers->file)
        return false;
    servers->path = xstrdup(path);

    const char *folder = dirname(servers->path);

    for (size_t i = 0; i < servers->count; i++) {
        struct opcua_server *server = &servers->items[i];

        server->folder = folder;
        server->connection = json_object_get(json_object_get(servers->file, "connections"), server->endpoint);
        if (!server->connection)
            return error_set(error, STATUS_INVALID,
                             "%s: \"connections\" lacks %s; for no security, list it with the "
                             "\"securityMode\" None",
                             path, quote(server->endpoint).text);
        if (!opcua_check_connection(server->connection, error))
            return error_add_context(error, "%s: connections: %s", path, quote(server->endpoint).text);
    }
    return true;
}

bool opcua_servers_load(const struct opcua_options *options, struct opcua_servers *servers,
                        struct error *error)
{
    *servers = (struct opcua_servers){0};
    if (!options->endpoints.count)
        return error_set(error, STATUS_UNUSABLE,
                         "say where the server is with --endpoint URL; an address in a file is never used");
    servers->items = xcalloc(options->endpoints.count, sizeof *servers->items);
    for (size_t i = 0; i < options->endpoints.count; i++)
        if (!add_server(servers, options->endpoints.items[i], !options->via, error))
            return false;
    return !options->connections || add_connections(servers, options->connections, error);
}

const struct opcua_server *opcua_server_for(const struct opcua_servers *servers, const char *name)
{
    const struct opcua_server *named = server_named(servers, name);

    return named ? named : server_named(servers, NULL);
}

void opcua_servers_free(struct opcua_servers *servers)
{
    for (size_t i = 0; i < servers->count; i++)
        free(servers->items[i].name);
    free(servers->items);
    free(servers->path);
    json_decref(servers->file);
}
