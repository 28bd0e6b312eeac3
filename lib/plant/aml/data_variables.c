#include "plant/aml/data_variables.h"

#include "base/escape.h"
#include "base/text.h"
#include "plant/aml/fragment.h"
#include "plant/aml/wildcards.h"
#include "plant/caex/naming.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_INDEX_DIGITS = 5 };

struct search {
    const struct caex_file *file;
    struct data_links *links;
    struct data_link **end;
    struct arena *arena;
    struct wildcards server_role;
    struct scoped_map servers; /* the elements that have been found to be one */
    struct aml_index index;    /* built when an ID is first spelt in another way than its element's */
    struct buffer text;
};

static bool is_older_form(const struct caex *attribute)
{
    return text_equals(attribute->name, "aml-opcua-variable");
}

static bool has_data_semantic(const struct caex *attribute)
{
    caex_foreach (child, attribute)
        if (child->kind == CAEX_SEMANTIC && text_equals(child->base, "aml-dataSourceType:OPCUA"))
            return true;
    return false;
}

/* One with nothing filled in is a placeholder, as an instance inherits it from its class. */
static bool is_data_variable(const struct caex *object)
{
    if (object->kind != CAEX_ATTRIBUTE || !object->first)
        return false;
    if (is_older_form(object))
        return caex_attribute_value(object, "VariableNodeId") ||
               caex_attribute_value(object, "ServerAddress");
    return has_data_semantic(object) &&
           (caex_attribute_value(object, "NodeId") || caex_attribute_value(object, "RefDataSource"));
}

static bool is_overlong(const char *text)
{
    return text && strnlen(text, IDENTIFIER_LIMIT + 1) > IDENTIFIER_LIMIT;
}

static bool is_server(struct search *search, const struct caex *element)
{
    if (!element || (element->kind != CAEX_ELEMENT && element->kind != CAEX_UNIT_CLASS))
        return false;
    if (scoped_get(&search->servers, element, 0, ""))
        return true;
    if (!caex_child(element, CAEX_ATTRIBUTE, "NameSpaceTable") &&
        !wildcards_match_role(&search->server_role, element))
        return false;
    scoped_add(&search->servers, element, 0, "", search);
    return true;
}

static const struct caex *find_source(struct search *search, const char *id)
{
    const struct caex *source = caex_by_id(search->file, id);

    if (source || !id)
        return source;
    if (!search->index.objects.map.count)
        aml_index_build(&search->index, search->file);
    buffer_clear(&search->text);
    buffer_printf(&search->text, "AML/%s", id);
    return aml_index_find(&search->index, buffer_text(&search->text));
}

/* What follows the namespace, or NULL where the text is no node id. */
static const char *identifier_in(const char *node)
{
    const size_t digits = text_starts_with(node, "ns=") ? strspn(node + strlen("ns="), "0123456789") : 0;
    const char *end = text_starts_with(node, "nsu=")          ? strchr(node, ';')
                      : digits && digits <= MOST_INDEX_DIGITS ? node + strlen("ns=") + digits
                                                              : NULL;
    const char *rest = end && *end == ';' ? end + 1 : node;

    return *rest && strchr("isgb", *rest) && rest[1] == '=' && rest[2] ? rest : NULL;
}

/* The index counts in the file's table. The server's own may differ, so only the URI is of use. */
static void replace_index(struct search *search, struct data_link *link, const struct caex *server)
{
    const char *identifier = identifier_in(link->node);
    char index[sizeof "18446744073709551615"];

    snprintf(index, sizeof index, "%lu", strtoul(link->node + strlen("ns="), NULL, 10));

    const char *uri = caex_attribute_value(caex_child(server, CAEX_ATTRIBUTE, "NameSpaceTable"), index);

    if (text_equals(index, "0")) {
        link->node = identifier;
    } else if (!uri || is_overlong(uri)) {
        link->fault =
            arena_printf(search->arena, "the NameSpaceTable of %s has no URI for the index %s; add it",
                         quote(server->name).text, index);
    } else {
        buffer_clear(&search->text);
        add_node_namespace(&search->text, uri);
        link->node = arena_printf(search->arena, "%s%s", buffer_text(&search->text), identifier);
    }
}

static void follow_source(struct search *search, struct data_link *link)
{
    const char *id = caex_attribute_value(link->variable, "RefDataSource");
    const struct caex *source = find_source(search, id);

    if (!is_server(search, source)) {
        link->fault = arena_printf(
            search->arena, "its RefDataSource %s %s; give the ID of an element with the role OPCUA-Server",
            id ? quote(id).text : "is empty, and so", source ? "is no server" : "leads nowhere");
        return;
    }
    link->server = source->name;
    if (!is_overlong(link->server) && text_starts_with(link->node, "ns="))
        replace_index(search, link, source);
}

static void add_link(struct search *search, const struct caex *variable, const struct caex *measured)
{
    const char *name = is_older_form(variable) ? "VariableNodeId" : "NodeId";
    struct data_link *link = arena_allocate(search->arena, sizeof *link);

    *link = (struct data_link){.variable = variable, .node = caex_attribute_value(variable, name)};
    if (!link->node || !identifier_in(link->node))
        link->fault = arena_printf(search->arena, "its %s %s is no node id; write it like ns=1;i=123", name,
                                   quote(link->node ? link->node : "").text);
    else if (is_older_form(variable))
        link->server = caex_attribute_value(variable, "ServerAddress");
    else
        follow_source(search, link);
    if (!link->fault && is_overlong(link->server))
        link->fault = "the name of its server is longer than 2000 bytes; shorten it";
    if (link->fault)
        link->node = NULL;
    scoped_add(&search->links->by_attribute, measured, 0, "", link);
    *search->end = link;
    search->end = &link->next;
}

static void search_below(struct search *search, const struct caex *parent)
{
    size_t count = 0;

    caex_foreach (child, parent)
        count += is_data_variable(child);

    const bool is_measured = count == 1 && parent->kind == CAEX_ATTRIBUTE;

    caex_foreach (child, parent) {
        if (count && is_data_variable(child))
            add_link(search, child, is_measured ? parent : child);
        else if (child->first)
            search_below(search, child);
    }
}

void data_links_find(struct data_links *links, const struct caex_file *file)
{
    struct string_list role = {0};
    struct search search = {
        .file = file, .links = links, .end = &links->first, .arena = &links->by_attribute.keys};

    string_list_add(&role, "OPCUA-Server");
    search.server_role = wildcards_new("", &role);
    search_below(&search, file->root);
    wildcards_free(&search.server_role);
    string_list_free(&role);
    scoped_free(&search.servers);
    aml_index_free(&search.index);
    buffer_free(&search.text);
}

const struct data_link *data_link_of(const struct data_links *links, const struct caex *attribute)
{
    return links->first ? scoped_get(&links->by_attribute, attribute, 0, "") : NULL;
}

void data_links_free(struct data_links *links)
{
    scoped_free(&links->by_attribute);
}
