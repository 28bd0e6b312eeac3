/* The submodel ModuleServices, which is our own. aas-import(1) describes it; users store it, so a change that
   is more than an addition needs a new version in its semantic ids. */
#include "plant/mtp/mtp.h"

#include "base/text.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"
#include "plant/mtp/logistics.h"
#include "plant/mtp/nodes.h"
#include "plant/mtp/units.h"

#include <stdio.h>

#define MEANING "urn:aas-tools:mtp:1:"

struct listing {
    struct printer *printer;
    const struct module *module;
    const char *id;
    const char *file_submodel; /* the id of the one that holds MTPFile */
    struct scoped_map taken;   /* idShorts */
    struct scoped_map given;   /* the idShort of each service and parameter */
    struct buffer text;
};

/* A collection that appears with its first member. */
struct group {
    const char *name;
    const void *scope; /* of its idShorts; NULL until it has started */
};

struct meaning {
    char text[sizeof MEANING + ID_SHORT_LIMIT];
};

static struct meaning meaning(const char *name)
{
    struct meaning result = {MEANING};

    strncat(result.text, name, ID_SHORT_LIMIT);
    return result;
}

static void property(const struct listing *listing, const char *name, const char *type, const char *value)
{
    if (!value)
        return;
    start_element(listing->printer, "Property", name, meaning(name).text);
    print_typed_value(listing->printer, type, value, NULL);
    print_end(listing->printer);
}

/* Starts the group if need be, and returns an idShort that is new in it. */
static struct id_short join(struct listing *listing, struct group *group, const char *name)
{
    if (!group->scope) {
        group->scope = arena_allocate(&listing->taken.keys, 1);
        start_collection(listing->printer, group->name, meaning(group->name).text);
    }
    return id_short_claim(&listing->taken, group->scope, name);
}

static void end_group(const struct listing *listing, const struct group *group)
{
    if (group->scope)
        end_container(listing->printer);
}

static void print_qualifier(struct printer *printer, const char *type, const char *value)
{
    if (!value)
        return;
    print_short_object(printer, NULL);
    print_word(printer, "type", type);
    print_typed_value(printer, NULL, value, NULL);
    print_end(printer);
}

static void print_nodes(struct listing *listing, const struct caex *interface)
{
    struct printer *printer = listing->printer;
    struct group group = {"Nodes", NULL};

    caex_foreach (variable, interface) {
        const struct caex *item = variable_item(variable);

        if (!item || !item_node_id(&listing->text, item))
            continue;

        const struct id_short name = join(listing, &group, variable->name);

        start_element(printer, "Property", name.text, MEANING "Node");
        print_original_name(printer, name.text, variable->name);
        print_array(printer, "qualifiers");
        print_qualifier(printer, "Access", item_access(item));
        if (listing->module->servers.count > 1)
            print_qualifier(printer, "Server", id_short_from(item->parent->name).text);
        print_end(printer);
        print_typed_value(printer, NULL, buffer_text(&listing->text), NULL);
        print_end(printer);
    }
    end_group(listing, &group);
}

static void print_classifications(struct listing *listing, const struct caex *object)
{
    static const char *const fields[] = {"Standard", "Level", "Type", "IRDI"};
    struct group group = {"Classifications", NULL};

    for (const struct caex *entry = first_classification(object); entry; entry = entry->next) {
        if (entry->kind != CAEX_ATTRIBUTE)
            continue;
        start_collection(listing->printer, join(listing, &group, "Classification").text,
                         MEANING "Classification");
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            property(listing, fields[i], NULL, caex_attribute_value(entry, fields[i]));
        end_container(listing->printer);
    }
    end_group(listing, &group);
}

static void print_source(struct listing *listing, const struct caex *object)
{
    struct buffer *fragment = &listing->text;
    bool whole = true;

    buffer_clear(fragment);
    buffer_add_text(fragment, "CAEX@");
    if (object->id && !object->shares_id)
        buffer_printf(fragment, "ID=\"%.*s\"", IDENTIFIER_LIMIT, object->id);
    else
        whole = caex_add_path(fragment, object, NULL);
    if (!whole || fragment->length > IDENTIFIER_LIMIT)
        return;
    start_element(listing->printer, "ReferenceElement", "Source", MEANING "Source");
    print_fragment_reference(listing->printer, "value", listing->file_submodel, "MTPFile", fragment->data);
    print_end(listing->printer);
}

static const struct caex *interface_of(const struct listing *listing, const struct caex *object)
{
    return module_interface(listing->module, ref_id_of(object));
}

/* Leaves its collection open, for end_object. */
static void start_object(struct listing *listing, const struct caex *object, const char *id_short,
                         const char *kind)
{
    const char *tag_description = caex_attribute_value(interface_of(listing, object), "TagDescription");

    scoped_add(&listing->given, object, 0, "", arena_copy(&listing->given.keys, id_short, strlen(id_short)));
    start_element(listing->printer, "SubmodelElementCollection", id_short, meaning(kind).text);
    print_original_name(listing->printer, id_short, object->name);
    print_description(listing->printer, object->description ? object->description : tag_description);
    print_array(listing->printer, "value");
}

static void end_object(struct listing *listing, const struct caex *object)
{
    const struct caex *interface = interface_of(listing, object);

    print_classifications(listing, object);
    if (interface) {
        property(listing, "TagName", NULL, caex_attribute_value(interface, "TagName"));
        property(listing, "InterfaceClass", NULL,
                 interface->base ? caex_last_segment(interface->base) : NULL);
        print_nodes(listing, interface);
    }
    print_source(listing, object);
    end_container(listing->printer);
}

static void print_kind(const struct listing *listing, const struct caex *object)
{
    property(listing, "Kind", NULL,
             object->mtp_class == MTP_PARAMETER ? caex_last_segment(object->base) : mtp_row(object).name);
}

static void print_limits(struct listing *listing, const struct caex *interface)
{
    static const char *const limits[][2] = {
        {"Min", "VMin"},          {"Max", "VMax"},          {"ScaleMin", "VSclMin"}, {"ScaleMax", "VSclMax"},
        {"IndexMin", "IndexMin"}, {"IndexMax", "IndexMax"}, {"UnitCode", "VUnit"}};
    const char *unit = unit_symbol(interface_setting(interface, "VUnit").text);
    struct printer *printer = listing->printer;

    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const char *name = limits[i][0];
        const struct setting setting = interface_setting(interface, limits[i][1]);
        const bool is_quantity = !text_starts_with(name, "Index") && !text_starts_with(name, "Unit");

        if (!setting.text)
            continue;
        start_element(printer, "Property", name, meaning(name).text);
        print_array(printer, "qualifiers");
        print_qualifier(printer, "Origin", setting.is_default ? "default" : NULL);
        print_end(printer);
        print_unit(printer, name, is_quantity ? unit : NULL);
        print_typed_value(printer,
                          is_quantity && !mtp_is(interface, MTP_DINT_PARAMETER) ? "xs:double" : "xs:int",
                          setting.text, NULL);
        print_end(printer);
    }
    property(listing, "Unit", NULL, unit);
}

static void print_parameters(struct listing *listing, const struct caex *owner)
{
    struct group group = {"Parameters", NULL};

    mtp_foreach (parameter, owner, MTP_PARAMETER) {
        const struct logistics_function *function = logistics_function_of(parameter);

        start_object(listing, parameter, join(listing, &group, parameter->name).text, "Parameter");
        print_kind(listing, parameter);
        property(listing, "LogisticsFunction", NULL, function ? function->key : NULL);
        print_limits(listing, interface_of(listing, parameter));
        end_object(listing, parameter);
    }
    end_group(listing, &group);
}

/* They stand in the Parameters of the service, which have been printed by now. */
static void print_required(struct listing *listing, const struct caex *procedure)
{
    struct printer *printer = listing->printer;
    struct group group = {"RequiredParameters", NULL};
    struct caex_list required = {0};

    required_parameters(procedure, &required, NULL);
    for (size_t i = 0; i < required.count; i++) {
        const char *name = scoped_get(&listing->given, required.items[i], 0, "");
        const char *const path[] = {"Services", scoped_get(&listing->given, procedure->parent, 0, ""),
                                    "Parameters", name};

        start_element(printer, "ReferenceElement", join(listing, &group, name).text,
                      MEANING "RequiredParameter");
        start_model_reference(printer, "value", "Submodel", listing->id);
        for (size_t step = 0; step < COUNT_OF(path); step++)
            print_key(printer, "SubmodelElementCollection", path[step]);
        end_container(printer);
        print_end(printer);
    }
    end_group(listing, &group);
    caex_list_free(&required);
}

static void print_procedures(struct listing *listing, const struct caex *service)
{
    struct group group = {"Procedures", NULL};

    mtp_foreach (procedure, service, MTP_PROCEDURE) {
        const struct logistics_function *function = logistics_function_of(procedure);

        start_object(listing, procedure, join(listing, &group, procedure->name).text, "Procedure");
        property(listing, "ProcedureId", "xs:unsignedInt", caex_value(procedure_number(procedure)));
        property(listing, "IsDefault", "xs:boolean", flag_value(procedure, "IsDefault"));
        property(listing, "IsSelfCompleting", "xs:boolean", flag_value(procedure, "IsSelfCompleting"));
        property(listing, "ExecutionType", NULL,
                 function && function->on == MTP_PROCEDURE ? function->key : NULL);
        print_parameters(listing, procedure);
        print_required(listing, procedure);
        end_object(listing, procedure);
    }
    end_group(listing, &group);
}

static void print_questions(struct listing *listing, const struct caex *service)
{
    const struct caex *interaction = service_interaction(service);
    struct group group = {"LogisticsQuestions", NULL};

    mtp_foreach (question, interaction, MTP_QUESTION) {
        start_collection(listing->printer, join(listing, &group, mtp_row(question).name).text,
                         MEANING "LogisticsQuestion");
        print_kind(listing, question);
        property(listing, "Number", "xs:int", question->name);
        property(listing, "Text", NULL, caex_attribute_value(question, "Text"));
        end_object(listing, question);
    }
    end_group(listing, &group);
}

static void print_service_list(struct listing *listing)
{
    struct group group = {"Services", NULL};

    for (size_t i = 0; i < listing->module->services.count; i++) {
        const struct caex *service = listing->module->services.items[i];

        start_object(listing, service, join(listing, &group, service->name).text, "Service");
        print_parameters(listing, service);
        print_procedures(listing, service);
        print_questions(listing, service);
        end_object(listing, service);
    }
    end_group(listing, &group);
}

/* Those of the whole module, so that none is lost where a list is repeated or missing. */
static void print_members(struct listing *listing, enum mtp_class class, const char *group_name,
                          const char *kind)
{
    const struct caex_list *objects = &listing->module->objects;
    struct group group = {group_name, NULL};

    for (size_t i = 0; i < objects->count; i++) {
        const struct caex *member = objects->items[i];
        char name[ID_SHORT_LIMIT + 1];

        if (!mtp_is(member, class))
            continue;

        const struct caex *manager =
            module_interface(listing->module, caex_attribute_value(member, "ManagerRefID"));

        snprintf(name, sizeof name, "%s%s", class == MTP_NODE ? "" : kind, member->name);
        start_object(listing, member, join(listing, &group, name).text, kind);
        print_kind(listing, member);
        property(listing, "Index", "xs:unsignedInt", class == MTP_NODE ? NULL : member->name);
        property(listing, "Manager", NULL, manager ? id_short_from(manager->name).text : NULL);
        property(listing, "ManagerIndex", "xs:unsignedInt", caex_attribute_value(member, "ManagerIndex"));
        end_object(listing, member);
    }
    end_group(listing, &group);
}

static void print_extension(struct listing *listing)
{
    const struct caex *participant = module_first(listing->module, MTP_PARTICIPANT);
    const struct caex *client = module_first(listing->module, MTP_CLIENT);

    if (participant) {
        start_object(listing, participant, "Choreography", "Choreography");
        print_members(listing, MTP_INPUT, "Inputs", "Input");
        print_members(listing, MTP_OUTPUT, "Outputs", "Output");
        end_object(listing, participant);
    }
    if (client) {
        start_object(listing, client, "Transport", "Transport");
        print_members(listing, MTP_NODE, "TransportNodes", "TransportNode");
        end_object(listing, client);
    }
}

void print_services(struct printer *printer, const struct module *module, const char *id,
                    const char *file_submodel)
{
    static const char *const facts[] = {"ManufacturerUri", "ProductCode", "DeviceRevision"};
    struct listing listing = {.printer = printer, .module = module, .id = id, .file_submodel = file_submodel};
    const struct caex *root = module->root;
    const char *version = caex_attribute_value(root, "Version");

    start_submodel(printer, id, "ModuleServices", MEANING "ModuleServices");
    property(&listing, "Name", NULL, root->name);
    property(&listing, "Version", NULL, version ? version : root->value);
    property(&listing, "ManifestVersion", NULL, root->file->mtp_version ? root->file->mtp_version : "draft");
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        property(&listing, facts[i], NULL, caex_attribute_value(root, facts[i]));
    print_service_list(&listing);
    print_extension(&listing);
    end_container(printer);
    scoped_free(&listing.taken);
    scoped_free(&listing.given);
    buffer_free(&listing.text);
}
