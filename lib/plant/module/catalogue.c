#include "plant/module/catalogue.h"

#include "base/quantity.h"
#include "base/text.h"
#include "plant/mtp/logistics.h"
#include "plant/mtp/nodes.h"

#include <inttypes.h>

bool catalogue_open(struct catalogue *catalogue, const char *path, struct error *error)
{
    struct input *input = input_open(path, error);
    const bool done = input && project_open_mtp(&catalogue->project, input, error) &&
                      module_read(&catalogue->module, &catalogue->project, error);

    input_close(input);
    return done;
}

void catalogue_close(struct catalogue *catalogue)
{
    module_free(&catalogue->module);
    project_close(&catalogue->project);
    arena_free(&catalogue->arena);
}

bool catalogue_has_server(const struct catalogue *catalogue, const char *name)
{
    for (size_t i = 0; i < catalogue->module.servers.count; i++)
        if (text_equals(catalogue->module.servers.items[i]->name, name))
            return true;
    return false;
}

static struct variable *keep_variable(struct catalogue *catalogue, struct variable variable)
{
    struct variable *kept = arena_allocate(&catalogue->arena, sizeof *kept);

    *kept = variable;
    return kept;
}

struct variable *catalogue_item(struct catalogue *catalogue, const struct caex *item, const char *name)
{
    struct buffer id = {0};
    const char *node = item_node_id(&id, item) ? arena_keep(&catalogue->arena, id.data) : NULL;

    buffer_free(&id);
    return node ? keep_variable(catalogue, (struct variable){name, node, .server = item->parent->name})
                : NULL;
}

/* A broken link is no missing variable: a limit or an operator's flag must not be passed over. */
static struct variable *read_variable(struct catalogue *catalogue, const struct caex *attribute,
                                      enum role role)
{
    const struct caex *item = variable_item(attribute);
    struct variable *linked = item ? catalogue_item(catalogue, item, attribute->name) : NULL;
    const char *text = caex_value(attribute);

    if (linked || !text)
        return linked;
    if (is_linked_variable(attribute) && attribute->value && !is_misplaced_number(attribute) &&
        !caex_boolean(text))
        return keep_variable(catalogue, (struct variable){attribute->name, .status = "its link is broken"});
    return variable_roles[role].is_input
               ? NULL
               : keep_variable(catalogue, (struct variable){attribute->name, .text = text});
}

static struct assembly read_assembly(struct catalogue *catalogue, const struct caex *object)
{
    const struct caex *interface = module_interface(&catalogue->module, ref_id_of(object));
    struct assembly assembly = {.name = object->name};

    for (const struct caex *child = interface ? interface->first : NULL; child; child = child->next) {
        const enum role role = child->kind == CAEX_ATTRIBUTE ? role_named(child->name) : ROLE_COUNT;

        /* Today's name wins over an earlier one. */
        if (role < ROLE_COUNT &&
            (!assembly.at[role] || text_equals(child->name, variable_roles[role].names[0])))
            assembly.at[role] = read_variable(catalogue, child, role);
    }
    return assembly;
}

static void add_parameters(struct catalogue *catalogue, struct service *service, const struct caex *parent,
                           const struct procedure *owner)
{
    mtp_foreach (source, parent, MTP_PARAMETER)
        service->parameters[service->parameter_count++] = (struct parameter){
            .assembly = read_assembly(catalogue, source),
            .source = source,
            .owner = owner,
            .kind = mtp_is(source, MTP_REPORT_VALUE)              ? OF_REPORT
                    : mtp_is(source, MTP_CONFIGURATION_PARAMETER) ? OF_CONFIGURATION
                                                                  : OF_PROCEDURE,
        };
}

static struct procedure read_procedure(struct catalogue *catalogue, const struct caex *source)
{
    const struct logistics_function *function = logistics_function_of(source);
    const char *digits = caex_value(procedure_number(source));
    uint64_t id = 0;

    return (struct procedure){
        .health = read_assembly(catalogue, source),
        .source = source,
        .id = digits && parse_count(digits, &id) ? arena_printf(&catalogue->arena, "%" PRIu64, id) : NULL,
        .is_default = text_equals(flag_value(source, "IsDefault"), "true"),
        .completes_itself = text_equals(flag_value(source, "IsSelfCompleting"), "true"),
        .is_single = function && text_equals(function->key, "SES"),
    };
}

static size_t count_children(const struct caex *parent, enum mtp_class class)
{
    size_t count = 0;

    mtp_foreach (child, parent, class)
        count++;
    return count;
}

struct service *catalogue_service(struct catalogue *catalogue, const struct caex *source)
{
    struct arena *arena = &catalogue->arena;
    struct service *service = arena_allocate(arena, sizeof *service);
    size_t parameters = count_children(source, MTP_PARAMETER);

    mtp_foreach (procedure, source, MTP_PROCEDURE)
        parameters += count_children(procedure, MTP_PARAMETER);
    *service = (struct service){
        .control = read_assembly(catalogue, source),
        .source = source,
        .procedures = arena_allocate(arena, count_children(source, MTP_PROCEDURE) * sizeof(struct procedure)),
        .parameters = arena_allocate(arena, parameters * sizeof(struct parameter)),
    };
    mtp_foreach (child, source, MTP_PROCEDURE) {
        struct procedure *procedure = &service->procedures[service->procedure_count++];

        *procedure = read_procedure(catalogue, child);
        add_parameters(catalogue, service, child, procedure);
    }
    add_parameters(catalogue, service, source, NULL);
    return service;
}
