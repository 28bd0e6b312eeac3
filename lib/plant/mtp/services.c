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
    struct builder *builder;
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

/* A group that is built only while it is written. Its members are siblings, or come from a list. */
struct series {
    struct listing *listing;
    const char *kind;
    enum mtp_class class;
    /* Adds what is the member's own to its collection. */
    void (*describe)(struct listing *listing, const struct caex *member);
    const struct caex_list *list; /* or NULL */
    bool is_numbered;             /* the names of its members are numbers */

    const struct caex *next;
    size_t position; /* in the list, after `next` */
    struct group group;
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
    start_element(listing->builder, "Property", name, meaning(name).text);
    build_typed_value(listing->builder, type, value, NULL);
    build_end(listing->builder);
}

static void start_group(struct listing *listing, struct group *group)
{
    group->scope = arena_allocate(&listing->taken.keys, 1);
    start_collection(listing->builder, group->name, meaning(group->name).text);
}

/* Starts the group if need be, and returns an idShort that is new in it. */
static struct id_short join(struct listing *listing, struct group *group, const char *name)
{
    if (!group->scope)
        start_group(listing, group);
    return id_short_claim(&listing->taken, group->scope, name);
}

static void end_group(const struct listing *listing, const struct group *group)
{
    if (group->scope)
        end_container(listing->builder);
}

static void build_nodes(struct listing *listing, const struct caex *interface)
{
    struct builder *builder = listing->builder;
    struct group group = {"Nodes", NULL};

    caex_foreach (variable, interface) {
        const struct caex *item = variable_item(variable);

        if (!item || !item_node_id(&listing->text, item))
            continue;

        const struct id_short name = join(listing, &group, variable->name);

        start_element(builder, "Property", name.text, MEANING "Node");
        build_original_name(builder, name.text, variable->name);
        build_array(builder, FIELD_QUALIFIERS);
        build_qualifier(builder, "Access", item_access(item));
        if (listing->module->servers.count > 1)
            build_qualifier(builder, "Server", id_short_from(item->parent->name).text);
        build_end(builder);
        build_typed_value(builder, NULL, buffer_text(&listing->text), NULL);
        build_end(builder);
    }
    end_group(listing, &group);
}

static void build_classifications(struct listing *listing, const struct caex *object)
{
    static const char *const fields[] = {"Standard", "Level", "Type", "IRDI"};
    struct group group = {"Classifications", NULL};

    for (const struct caex *entry = first_classification(object); entry; entry = entry->next) {
        if (entry->kind != CAEX_ATTRIBUTE)
            continue;
        start_collection(listing->builder, join(listing, &group, "Classification").text,
                         MEANING "Classification");
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            property(listing, fields[i], NULL, caex_attribute_value(entry, fields[i]));
        end_container(listing->builder);
    }
    end_group(listing, &group);
}

static void build_source(struct listing *listing, const struct caex *object)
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
    start_element(listing->builder, "ReferenceElement", "Source", MEANING "Source");
    build_fragment_reference(listing->builder, FIELD_VALUE, listing->file_submodel, "MTPFile",
                             fragment->data);
    build_end(listing->builder);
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
    start_element(listing->builder, "SubmodelElementCollection", id_short, meaning(kind).text);
    build_original_name(listing->builder, id_short, object->name);
    build_description(listing->builder, object->description ? object->description : tag_description);
    build_array(listing->builder, FIELD_VALUE);
}

static struct node *end_object(struct listing *listing, const struct caex *object)
{
    const struct caex *interface = interface_of(listing, object);

    build_classifications(listing, object);
    if (interface) {
        property(listing, "TagName", NULL, caex_attribute_value(interface, "TagName"));
        property(listing, "InterfaceClass", NULL,
                 interface->base ? caex_last_segment(interface->base) : NULL);
        build_nodes(listing, interface);
    }
    build_source(listing, object);
    return end_container(listing->builder);
}

static const struct caex *next_in_list(struct series *series)
{
    while (series->position < series->list->count) {
        const struct caex *object = series->list->items[series->position++];

        if (mtp_is(object, series->class))
            return object;
    }
    return NULL;
}

static struct node *build_member(struct builder *builder, void *state)
{
    struct series *series = state;
    const struct caex *member = series->next;
    char numbered[ID_SHORT_LIMIT + 1];

    (void)builder;
    if (!member)
        return NULL;
    series->next = series->list ? next_in_list(series) : mtp_next(member->next, series->class);
    if (series->is_numbered)
        snprintf(numbered, sizeof numbered, "%s%s", series->kind, member->name);
    start_object(series->listing, member,
                 join(series->listing, &series->group, series->is_numbered ? numbered : member->name).text,
                 series->kind);
    series->describe(series->listing, member);
    return end_object(series->listing, member);
}

/* `owner` has the members, where they come from no list. */
static void build_series(const char *name, const struct caex *owner, struct series series)
{
    struct builder *builder = series.listing->builder;

    series.next = owner ? mtp_next(owner->first, series.class) : next_in_list(&series);
    if (!series.next)
        return;

    struct series *lasting = arena_allocate(builder->arena, sizeof *lasting);

    *lasting = series;
    lasting->group.name = name;
    start_group(series.listing, &lasting->group);
    build_supply(builder, build_member, lasting);
    end_container(builder);
}

static void build_kind(const struct listing *listing, const struct caex *object)
{
    property(listing, "Kind", NULL,
             object->mtp_class == MTP_PARAMETER ? caex_last_segment(object->base) : mtp_row(object).name);
}

static void build_limits(struct listing *listing, const struct caex *interface)
{
    static const char *const limits[][2] = {
        {"Min", "VMin"},          {"Max", "VMax"},          {"ScaleMin", "VSclMin"}, {"ScaleMax", "VSclMax"},
        {"IndexMin", "IndexMin"}, {"IndexMax", "IndexMax"}, {"UnitCode", "VUnit"}};
    const char *unit = unit_symbol(interface_setting(interface, "VUnit").text);
    struct builder *builder = listing->builder;

    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const char *name = limits[i][0];
        const struct setting setting = interface_setting(interface, limits[i][1]);
        const bool is_quantity = !text_starts_with(name, "Index") && !text_starts_with(name, "Unit");

        if (!setting.text)
            continue;
        start_element(builder, "Property", name, meaning(name).text);
        build_array(builder, FIELD_QUALIFIERS);
        build_qualifier(builder, "Origin", setting.is_default ? "default" : NULL);
        build_end(builder);
        build_unit(builder, name, is_quantity ? unit : NULL);
        build_typed_value(builder,
                          is_quantity && !mtp_is(interface, MTP_DINT_PARAMETER) ? "xs:double" : "xs:int",
                          setting.text, NULL);
        build_end(builder);
    }
    property(listing, "Unit", NULL, unit);
}

static void describe_parameter(struct listing *listing, const struct caex *parameter)
{
    const struct logistics_function *function = logistics_function_of(parameter);

    build_kind(listing, parameter);
    property(listing, "LogisticsFunction", NULL, function ? function->key : NULL);
    build_limits(listing, interface_of(listing, parameter));
}

static void build_parameters(struct listing *listing, const struct caex *owner)
{
    build_series("Parameters", owner,
                 (struct series){listing, "Parameter", MTP_PARAMETER, .describe = describe_parameter});
}

/* They stand in the Parameters of the service, which have been written by now. */
static void build_required(struct listing *listing, const struct caex *procedure)
{
    struct builder *builder = listing->builder;
    struct group group = {"RequiredParameters", NULL};
    struct caex_list required = {0};

    required_parameters(procedure, &required, NULL);
    for (size_t i = 0; i < required.count; i++) {
        const char *name = scoped_get(&listing->given, required.items[i], 0, "");
        const char *const path[] = {"Services", scoped_get(&listing->given, procedure->parent, 0, ""),
                                    "Parameters", name};

        start_element(builder, "ReferenceElement", join(listing, &group, name).text,
                      MEANING "RequiredParameter");
        start_model_reference(builder, FIELD_VALUE, "Submodel", listing->id);
        for (size_t step = 0; step < COUNT_OF(path); step++)
            build_key(builder, "SubmodelElementCollection", path[step]);
        end_container(builder);
        build_end(builder);
    }
    end_group(listing, &group);
    caex_list_free(&required);
}

static void describe_procedure(struct listing *listing, const struct caex *procedure)
{
    const struct logistics_function *function = logistics_function_of(procedure);

    property(listing, "ProcedureId", "xs:unsignedInt", caex_value(procedure_number(procedure)));
    property(listing, "IsDefault", "xs:boolean", flag_value(procedure, "IsDefault"));
    property(listing, "IsSelfCompleting", "xs:boolean", flag_value(procedure, "IsSelfCompleting"));
    property(listing, "ExecutionType", NULL,
             function && function->on == MTP_PROCEDURE ? function->key : NULL);
    build_parameters(listing, procedure);
    build_required(listing, procedure);
}

static void build_questions(struct listing *listing, const struct caex *service)
{
    const struct caex *interaction = service_interaction(service);
    struct group group = {"LogisticsQuestions", NULL};

    mtp_foreach (question, interaction, MTP_QUESTION) {
        start_collection(listing->builder, join(listing, &group, mtp_row(question).name).text,
                         MEANING "LogisticsQuestion");
        build_kind(listing, question);
        property(listing, "Number", "xs:int", question->name);
        property(listing, "Text", NULL, caex_attribute_value(question, "Text"));
        end_object(listing, question);
    }
    end_group(listing, &group);
}

static void describe_service(struct listing *listing, const struct caex *service)
{
    build_parameters(listing, service);
    build_series("Procedures", service,
                 (struct series){listing, "Procedure", MTP_PROCEDURE, .describe = describe_procedure});
    build_questions(listing, service);
}

static void describe_member(struct listing *listing, const struct caex *member)
{
    const struct caex *manager =
        module_interface(listing->module, caex_attribute_value(member, "ManagerRefID"));

    build_kind(listing, member);
    property(listing, "Index", "xs:unsignedInt", mtp_is(member, MTP_NODE) ? NULL : member->name);
    property(listing, "Manager", NULL, manager ? id_short_from(manager->name).text : NULL);
    property(listing, "ManagerIndex", "xs:unsignedInt", caex_attribute_value(member, "ManagerIndex"));
}

/* Those of the whole module, so that none is lost where a list is repeated or missing. */
static void build_members(struct listing *listing, enum mtp_class class, const char *group_name,
                          const char *kind)
{
    build_series(group_name, NULL,
                 (struct series){listing, kind, class, describe_member, &listing->module->objects,
                                 .is_numbered = class != MTP_NODE});
}

static void build_extension(struct listing *listing)
{
    const struct caex *participant = module_first(listing->module, MTP_PARTICIPANT);
    const struct caex *client = module_first(listing->module, MTP_CLIENT);

    if (participant) {
        start_object(listing, participant, "Choreography", "Choreography");
        build_members(listing, MTP_INPUT, "Inputs", "Input");
        build_members(listing, MTP_OUTPUT, "Outputs", "Output");
        end_object(listing, participant);
    }
    if (client) {
        start_object(listing, client, "Transport", "Transport");
        build_members(listing, MTP_NODE, "TransportNodes", "TransportNode");
        end_object(listing, client);
    }
}

bool add_services(struct flow *flow, const struct module *module, const char *id, const char *file_submodel,
                  struct error *error)
{
    static const char *const facts[] = {"ManufacturerUri", "ProductCode", "DeviceRevision"};
    struct arena arena = {0};
    struct builder *builder = &(struct builder){.arena = &arena};
    struct listing listing = {.builder = builder, .module = module, .id = id, .file_submodel = file_submodel};
    const struct caex *root = module->root;
    const char *version = caex_attribute_value(root, "Version");

    start_submodel(builder, id, "ModuleServices", MEANING "ModuleServices");
    property(&listing, "Name", NULL, root->name);
    property(&listing, "Version", NULL, version ? version : root->value);
    property(&listing, "ManifestVersion", NULL, root->file->mtp_version ? root->file->mtp_version : "draft");
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        property(&listing, facts[i], NULL, caex_attribute_value(root, facts[i]));
    build_series(
        "Services", NULL,
        (struct series){&listing, "Service", MTP_SERVICE, describe_service, .list = &module->services});
    build_extension(&listing);

    const bool done = add_built(flow, end_container(builder), error);

    arena_free(&arena);
    scoped_free(&listing.taken);
    scoped_free(&listing.given);
    buffer_free(&listing.text);
    return done;
}
