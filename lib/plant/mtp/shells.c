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

static void print_type_submodel(struct printer *printer, const char *id, const char *file_value)
{
    start_submodel(printer, id, "ModuleTypePackage", VDI("MTPSubmodel"));
    print_file(printer, "MTPFile", VDI("MTPSUCLib/ModuleTypePackage"), "application/mtp", file_value);
    end_container(printer);
}

static void print_language_property(struct printer *printer, const char *id_short, const char *semantic_id,
                                    const char *text)
{
    if (!text || !*text)
        return;
    start_element(printer, "MultiLanguageProperty", id_short, semantic_id);
    print_language_text(printer, "value", text, TEXT_TYPE_LIMIT);
    print_end(printer);
}

/* The template wants an address for each server, and a server in the list. */
static void print_sources(struct printer *printer, const struct module *module)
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
            start_collection(printer, "SourceList", VDI("MTPSUCLib/CommunicationSet/SourceList"));
        started = true;

        const struct id_short name = id_short_claim(&names, NULL, server->name);

        start_element(printer, "SubmodelElementCollection", name.text,
                      VDI("MTPCommunicationSUCLib/ServerAssembly/OPCUAServer"));
        print_original_name(printer, name.text, server->name);
        print_array(printer, "value");
        start_element(printer, "Property", "DiscoveryUrl01", DISCOVERY_URL);
        print_typed_value(printer, NULL, endpoint, NULL);
        print_end(printer);
        end_container(printer);
    }
    if (started)
        end_container(printer);
    scoped_free(&names);
}

static void print_instance_submodel(struct printer *printer, const struct module *module, const char *id)
{
    start_submodel(printer, id, "ProcessEquipmentAssembly", VDI("PEASubmodel"));
    print_language_property(printer, "DisplayName", VDI("PEASubmodel/DisplayName"), module->root->name);
    print_language_property(printer, "Description", VDI("PEASubmodel/Description"),
                            module->root->description);
    print_sources(printer, module);
    end_container(printer);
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

void mtp_import(const struct module *module, const struct mtp_options *options, struct printer *printer)
{
    struct arena ids = {0};
    const char *name = module->root->name;
    const char *type_id = mtp_type_id(&ids, module, options);
    const char *asset_id = options->asset_id ? options->asset_id : id_below(&ids, type_id, "instance");
    const struct shell type = {
        .id = id_below(&ids, type_id, "aas"),
        .name = options->type_only ? name : type_name(&ids, name),
        .asset_id = type_id,
        .asset_kind = "Type",
        .submodels = {id_below(&ids, type_id, "ModuleTypePackage"),
                      id_below(&ids, type_id, "ModuleServices")},
    };
    const struct shell instance = {
        .id = id_below(&ids, asset_id, "aas"),
        .name = name,
        .asset_id = asset_id,
        .asset_kind = "Instance",
        .derived_from = type.id,
        .submodels = {id_below(&ids, asset_id, "ProcessEquipmentAssembly")},
    };

    note_what_is_lost(module);
    print_object(printer, NULL);
    print_array(printer, "assetAdministrationShells");
    print_shell(printer, &type);
    if (!options->type_only)
        print_shell(printer, &instance);
    print_end(printer);
    print_array(printer, "submodels");
    print_type_submodel(printer, type.submodels[0], options->file_value);
    print_services(printer, module, type.submodels[1], type.submodels[0]);
    if (!options->type_only)
        print_instance_submodel(printer, module, instance.submodels[0]);
    end_container(printer);
    arena_free(&ids);
}
