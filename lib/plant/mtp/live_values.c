/* The submodel ModuleValues, which is our own: a Property without a value for each variable that can be read,
   for i40-plc to fill. aas-import(1) describes it. */
#include "plant/mtp/mtp.h"

#include "base/text.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"
#include "plant/mtp/nodes.h"
#include "plant/mtp/units.h"
#include "plant/opcua/qualifiers.h"

#include <stdio.h>

struct interfaces {
    const struct module *module;
    size_t position; /* among its objects */
    struct scoped_map names;
    struct buffer node;
    size_t overlong;
};

static bool is_overlong(const struct caex *item)
{
    const char *const parts[] = {caex_attribute_value(item, "Identifier"),
                                 caex_attribute_value(item, "Namespace"), item->parent->name};

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i] && strnlen(parts[i], IDENTIFIER_LIMIT + 1) > IDENTIFIER_LIMIT)
            return true;
    return false;
}

/* The variable's item, whose node id is then in `node`; or NULL. */
static const struct caex *readable_item(struct interfaces *interfaces, const struct caex *variable)
{
    const struct caex *item = variable_item(variable);
    const char *access = item ? item_access(item) : NULL;

    if (!item || text_equals(access, "none") || text_equals(access, "write"))
        return NULL;
    if (is_overlong(item)) {
        interfaces->overlong++;
        return NULL;
    }
    return item_node_id(&interfaces->node, item) ? item : NULL;
}

/* Rpm and RpmFbk have RpmUnit. A default will not do, since the server may have another unit. */
static const char *unit_of(const struct caex *variable)
{
    static const char *const roles[] = {"",   "Out", "Fbk", "Rbk", "Req",    "Ext",   "Int",
                                        "Op", "Man", "Min", "Max", "SclMin", "SclMax"};
    const size_t length = strnlen(variable->name, ID_SHORT_LIMIT);
    char name[ID_SHORT_LIMIT + sizeof "Unit"];

    for (size_t i = 0; i < COUNT_OF(roles) && length < ID_SHORT_LIMIT; i++) {
        if (!text_ends_with(variable->name, roles[i]))
            continue;
        snprintf(name, sizeof name, "%.*sUnit", (int)(length - strlen(roles[i])), variable->name);

        const struct setting code = interface_setting(variable->parent, name);

        if (code.text && !code.is_default)
            return unit_symbol(code.text);
    }
    return NULL;
}

static void start_interface(struct builder *builder, struct interfaces *interfaces,
                            const struct caex *interface)
{
    const struct id_short name = id_short_claim(&interfaces->names, NULL, interface->name);

    start_element(builder, "SubmodelElementCollection", name.text, "urn:aas-tools:mtp:1:Interface");
    build_original_name(builder, name.text, interface->name);
    build_description(builder, interface->description ? interface->description
                                                      : caex_attribute_value(interface, "TagDescription"));
    build_array(builder, FIELD_QUALIFIERS);
    build_qualifier(builder, "TagName", caex_attribute_value(interface, "TagName"));
    build_qualifier(builder, "InterfaceClass", interface->base ? caex_last_segment(interface->base) : NULL);
    build_end(builder);
    build_array(builder, FIELD_VALUE);
}

/* NULL for one that has nothing to read. */
static struct node *build_interface(struct builder *builder, struct interfaces *interfaces,
                                    const struct caex *interface)
{
    struct scoped_map names = {0};
    bool started = false;

    caex_foreach (variable, interface) {
        const struct caex *item = readable_item(interfaces, variable);

        if (!item)
            continue;
        if (!started)
            start_interface(builder, interfaces, interface);
        started = true;

        const struct id_short name = id_short_claim(&names, NULL, variable->name);

        start_element(builder, "Property", name.text, UNTYPED_VARIABLE);
        build_original_name(builder, name.text, variable->name);
        build_node_link(builder, buffer_text(&interfaces->node), item->parent->name);
        build_unit(builder, name.text, unit_of(variable));
        build_typed_value(builder, NULL, NULL, NULL);
        build_end(builder);
    }
    scoped_free(&names);
    return started ? end_container(builder) : NULL;
}

static struct node *build_next_interface(struct builder *builder, void *state)
{
    struct interfaces *interfaces = state;
    const struct caex_list *objects = &interfaces->module->objects;
    struct node *built = NULL;

    while (!built && interfaces->position < objects->count) {
        const struct caex *object = objects->items[interfaces->position++];

        if (is_interface(object))
            built = build_interface(builder, interfaces, object);
    }
    return built;
}

bool add_live_values(struct flow *flow, const struct module *module, const char *id, struct error *error)
{
    struct arena arena = {0};
    struct builder builder = {.arena = &arena};
    struct interfaces interfaces = {.module = module};

    start_submodel(&builder, id, "ModuleValues", "urn:aas-tools:mtp:1:ModuleValues");
    if (build_next_interface(&builder, &interfaces))
        build_supply(&builder, build_next_interface, &interfaces);

    const bool done = add_built(flow, end_container(&builder), error);

    if (interfaces.overlong)
        module->project->note("%s: warning: ModuleValues lacks %zu of the variables, whose links would be "
                              "longer than %d bytes",
                              module->project->name, interfaces.overlong, IDENTIFIER_LIMIT);
    arena_free(&arena);
    scoped_free(&interfaces.names);
    buffer_free(&interfaces.node);
    return done;
}
