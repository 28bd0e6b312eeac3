/* The shells of a module, with the submodels of IDTA 02001. */
#include "plant/mtp/mtp.h"

#include "base/utf8.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"

#define VDI(name) "https://admin-shell.io/vdi/2658/1/0/" name
#define DISCOVERY_URL "https://admin-shell.io/idta/opcua-server-datasheet/1/0/discovery-url"

const char *mtp_type_id(struct arena *arena, const struct module *module, const struct mtp_options *options)
{
    if (options->type_id)
        return options->type_id;
    if (options->type_only && options->asset_id)
        return options->asset_id;
    return asset_id_for(arena, "urn:aas-tools:mtp", module->root->name, module->root->id);
}

static struct node *build_type_submodel(struct builder *builder, const char *id, const char *file_value)
{
    start_submodel(builder, id, "ModuleTypePackage", VDI("MTPSubmodel"));
    build_file(builder, "MTPFile", VDI("MTPSUCLib/ModuleTypePackage"), "application/mtp", file_value);
    return end_container(builder);
}

static void build_language_property(struct builder *builder, const char *id_short, const char *semantic_id,
                                    const char *text)
{
    if (!text || !*text)
        return;
    start_element(builder, "MultiLanguageProperty", id_short, semantic_id);
    build_language_text(builder, FIELD_VALUE, text, TEXT_TYPE_LIMIT);
    build_end(builder);
}

/* The template wants an address for each server, and a server in the list. */
static void build_sources(struct builder *builder, const struct module *module)
{
    struct scoped_map names = {0};
    bool started = false;

    for (size_t i = 0; i < module->servers.count; i++) {
        const struct caex *server = module->servers.items[i];
        const char *endpoint = caex_attribute_value(server, "Endpoint");

        if (!endpoint) {
            caex_note(module->project->note, server,
                      "the server has no Endpoint, so the SourceList leaves it out");
            continue;
        }
        if (!started)
            start_collection(builder, "SourceList", VDI("MTPSUCLib/CommunicationSet/SourceList"));
        started = true;

        const struct id_short name = id_short_claim(&names, NULL, server->name);

        start_element(builder, "SubmodelElementCollection", name.text,
                      VDI("MTPCommunicationSUCLib/ServerAssembly/OPCUAServer"));
        build_original_name(builder, name.text, server->name);
        build_array(builder, FIELD_VALUE);
        start_element(builder, "Property", "DiscoveryUrl01", DISCOVERY_URL);
        build_typed_value(builder, NULL, endpoint, NULL);
        build_end(builder);
        end_container(builder);
    }
    if (started)
        end_container(builder);
    scoped_free(&names);
}

static struct node *build_instance_submodel(struct builder *builder, const struct module *module,
                                            const char *id)
{
    start_submodel(builder, id, "ProcessEquipmentAssembly", VDI("PEASubmodel"));
    build_language_property(builder, "DisplayName", VDI("PEASubmodel/DisplayName"), module->root->name);
    build_language_property(builder, "Description", VDI("PEASubmodel/Description"),
                            module->root->description);
    build_sources(builder, module);
    return end_container(builder);
}

static void note_what_is_lost(const struct module *module)
{
    const note_function note = module->project->note;
    size_t unlinked = 0;

    caex_foreach (set, module->root)
        if (!module_content(module, set))
            caex_note(note, set, "this aspect is not in the file, and other files are never opened");
    for (size_t i = 0; i < module->objects.count; i++) {
        const struct caex *object = module->objects.items[i];

        unlinked += mtp_row(object).traits & MTP_LINKED && ref_id_of(object) &&
                    !module_interface(module, ref_id_of(object));
    }
    if (unlinked)
        note("%s: warning: the interface of %zu object%s is missing, with its limits and nodes; --check says "
             "where",
             module->project->name, unlinked, unlinked == 1 ? "" : "s");
}

static const char *type_name(struct arena *arena, const char *module_name)
{
    enum { LONGEST_STEM = 100 };
    size_t length = strnlen(module_name, LONGEST_STEM);

    while (utf8_is_continuation(module_name[length]))
        length--;
    return arena_printf(arena, "%.*s_Type", (int)length, module_name);
}

bool mtp_import(const struct module *module, const struct mtp_options *options, struct flow *flow,
                struct error *error)
{
    struct arena arena = {0};
    struct builder builder = {.arena = &arena};
    const char *name = module->root->name;
    const char *type_id = mtp_type_id(&arena, module, options);
    const char *asset_id = options->asset_id ? options->asset_id : id_below(&arena, type_id, "instance");
    const struct shell type = {
        .id = id_below(&arena, type_id, "aas"),
        .name = options->type_only ? name : type_name(&arena, name),
        .asset_id = type_id,
        .asset_kind = "Type",
        .submodels = {id_below(&arena, type_id, "ModuleTypePackage"),
                      id_below(&arena, type_id, "ModuleServices")},
    };
    const struct shell instance = {
        .id = id_below(&arena, asset_id, "aas"),
        .name = name,
        .asset_id = asset_id,
        .asset_kind = "Instance",
        .derived_from = type.id,
        .submodels = {id_below(&arena, asset_id, "ProcessEquipmentAssembly"),
                      id_below(&arena, asset_id, "ModuleValues")},
    };

    note_what_is_lost(module);

    const bool done =
        add_built(flow, build_shell(&builder, &type), error) &&
        (options->type_only || add_built(flow, build_shell(&builder, &instance), error)) &&
        add_built(flow, build_type_submodel(&builder, type.submodels[0], options->file_value), error) &&
        add_services(flow, module, type.submodels[1], type.submodels[0], error) &&
        (options->type_only ||
         (add_built(flow, build_instance_submodel(&builder, module, instance.submodels[0]), error) &&
          add_live_values(flow, module, instance.submodels[1], error)));

    arena_free(&arena);
    return done;
}
