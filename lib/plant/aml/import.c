/* Decides where the submodel goes, in a new environment or an existing one, and prints the whole. */
#include "plant/aml/aml.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/reader.h"
#include "plant/aml/reuse.h"
#include "plant/aml/submodel.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"

#define SHELLS "assetAdministrationShells"

struct import {
    const struct project *project;
    const struct aml_options *options;
    struct selection selection;
    struct aml_submodel submodel;
    struct shell new_shell; /* printed where it has an id */

    /* Of the environment that is extended. */
    struct places places;
    json_t *shell;
    const struct place *earlier; /* the submodel that is replaced */
    struct arena arena;
};

static const char *asset_id_of(const json_t *shell)
{
    return member_text(json_object_get(shell, "assetInformation"), "globalAssetId");
}

/* Leaves the shell NULL where there is none yet. */
static bool choose_shell(struct import *import, struct error *error)
{
    const json_t *shells = json_object_get(import->options->into, SHELLS);
    const char *wanted = import->options->asset_id;
    const size_t count = json_array_size(shells);

    for (size_t i = 0; i < count && !import->shell; i++) {
        json_t *shell = json_array_get(shells, i);

        if (wanted ? text_equals(asset_id_of(shell), wanted) : count == 1 && json_is_object(shell))
            import->shell = shell;
    }
    if (!wanted && count > 1)
        return error_set(error, STATUS_UNUSABLE,
                         "the environment has %zu shells; choose one by its globalAssetId, with --asset-id",
                         count);
    if (wanted && count && !import->shell)
        import->project->note("no shell has the asset %s, so one is added", quote(wanted).text);
    return true;
}

static void describe_shell(struct import *import)
{
    const struct selection *selection = &import->selection;
    const struct caex_file *file = import->project->main;
    const struct caex *first = selection->first;
    struct shell *shell = &import->new_shell;

    shell->name = selection->entry ? selection->entry->name
                  : first          ? first->parent->name
                                   : caex_last_segment(file->own_name ? file->own_name : "AutomationML");
    shell->asset_kind = first && first->kind == CAEX_ELEMENT ? "Instance" : "Type";
    shell->asset_id = import->shell ? asset_id_of(import->shell) : import->options->asset_id;
    import->submodel.asset_id = shell->asset_id;
    if (!shell->asset_id && selection->entry)
        shell->asset_id = aml_asset_id(selection->entry);
    if (!shell->asset_id || !is_usable_asset_id(shell->asset_id))
        shell->asset_id =
            asset_id_for(&import->arena, "urn:aas-tools:aml", shell->name, first ? first->id : NULL);
    if (!import->shell)
        shell->id = id_below(&import->arena, shell->asset_id, "aas");
}

/* The shell's submodel in this vocabulary that an earlier revision of the project gave, or NULL. */
static const struct place *find_earlier(const struct import *import, struct aml_index *index)
{
    const json_t *references = json_object_get(import->shell, "submodels");
    struct scoped_map asked = {0};
    const struct place *found = NULL;

    for (size_t i = 0; i < json_array_size(references) && !found; i++) {
        json_t *reference = json_array_get(references, i);
        const struct place *submodel = places_resolve(&import->places, reference);

        if (submodel && !scoped_add(&asked, submodel, 0, "", reference) &&
            text_equals(reference_last_value(json_object_get(submodel->json, "semanticId")),
                        import->submodel.vocabulary->submodel) &&
            places_is_about(&import->places, submodel, import->options->file_value, index))
            found = submodel;
    }
    scoped_free(&asked);
    return found;
}

static void use_existing(struct import *import)
{
    const struct project *project = import->project;
    json_t *none = json_array();
    const json_t *submodels = json_object_get(import->shell, "submodels");
    struct aml_index index = {0};

    /* Without any shell, all submodels are taken to be about this asset. */
    if (!submodels && json_array_size(json_object_get(import->options->into, SHELLS)))
        submodels = none;
    places_build(&import->places, import->options->into);
    aml_find_existing(&import->selection, &import->places, submodels, project->note);
    aml_index_build(&index, project->main);
    import->earlier = find_earlier(import, &index);
    if (import->earlier)
        project->note("replacing the submodel %s of an earlier import", quote(import->earlier->key).text);
    if (import->earlier && !import->options->file_owns_all)
        aml_keep_owned(&import->selection, &import->places, import->earlier, &index, project->note);
    aml_index_free(&index);
    json_decref(none);
}

static const char *submodel_id(struct import *import)
{
    const char *plain =
        id_below(&import->arena, import->new_shell.asset_id, import->submodel.vocabulary->submodel_name);
    const char *id = plain;

    if (import->earlier)
        return import->earlier->key;
    for (size_t number = 2; places_child(&import->places, NULL, id); number++)
        id = arena_printf(&import->arena, "%s_%zu", plain, number);
    return id;
}

static const char *aml_version(const struct project *project)
{
    const struct caex_file *file = project->main;
    const char *usual = text_equals(file->schema_version, "2.15") ? "2.0" : "2.10";

    if (!file->aml_version)
        caex_note(project->note, file->root, "the file names no AutomationML version; its schema suggests %s",
                  usual);
    return file->aml_version ? file->aml_version : usual;
}

static bool describe_submodel(struct import *import, struct error *error)
{
    const struct aml_options *options = import->options;
    const struct selection *selection = &import->selection;
    struct aml_submodel *submodel = &import->submodel;
    const bool in_library = selection->first && selection->first->kind == CAEX_UNIT_CLASS;

    if (options->idta_02075 && !selection->attributes.count)
        return error_set(error, STATUS_INVALID,
                         "%s: IDTA 02075 needs attributes, and there are none to publish",
                         import->project->name);
    if (!selection->elements.count)
        import->project->note("%s has no elements to publish, so it is only embedded", import->project->name);
    submodel->id = submodel_id(import);
    submodel->selection = selection;
    submodel->entry = options->idta_02075 || in_library ? selection->first : selection->entry;
    submodel->file_value = options->file_value;
    submodel->content_type =
        import->project->package ? "application/automationml-amlx+zip" : "application/automationml-aml+xml";
    submodel->version = aml_version(import->project);
    submodel->names_containers = options->idta_02075 && !(options->into && options->into_versions == V3_0);
    import->new_shell.submodels[0] = submodel->id;
    return true;
}

static void refer_to_submodel(json_t *shell, const char *id)
{
    if (!json_is_array(json_object_get(shell, "submodels")))
        json_object_set_new(shell, "submodels", json_array());
    json_array_append_new(
        json_object_get(shell, "submodels"),
        json_pack("{ss s[{ss ss}]}", "type", "ModelReference", "keys", "type", "Submodel", "value", id));
}

/* Leaves the array open. */
static void start_list(const struct import *import, struct printer *printer, const char *name)
{
    const json_t *list = json_object_get(import->options->into, name);

    print_array(printer, name);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!import->earlier || import->earlier->json != json_array_get(list, i))
            print_json(printer, NULL, json_array_get(list, i));
}

static void print_environment(const struct import *import, struct printer *printer)
{
    print_object(printer, NULL);
    start_list(import, printer, SHELLS);
    if (import->new_shell.id)
        print_shell(printer, &import->new_shell);
    print_end(printer);
    start_list(import, printer, "submodels");
    print_aml_submodel(printer, &import->submodel);
    print_end(printer);
    start_list(import, printer, "conceptDescriptions");
    end_container(printer);
    if (printer->values > VALUE_LIMIT)
        import->project->note(
            "warning: the submodel has more than the %d values that aasx-pack reads; publish "
            "less, with --path, --role, --attribute or --facet",
            VALUE_LIMIT);
}

static bool run(struct import *import, struct printer *printer, struct error *error)
{
    const struct aml_options *options = import->options;

    if (!choose_shell(import, error) || !aml_select(import->project->main, &options->choice,
                                                    import->project->note, &import->selection, error))
        return false;
    describe_shell(import);
    if (options->into)
        use_existing(import);
    if (!describe_submodel(import, error))
        return false;
    if (import->shell && !import->earlier)
        refer_to_submodel(import->shell, import->submodel.id);
    print_environment(import, printer);
    return true;
}

bool aml_import(const struct project *project, const struct aml_options *options, struct printer *printer,
                struct error *error)
{
    struct import import = {
        .project = project,
        .options = options,
        .submodel.vocabulary = options->idta_02075 ? &idta_02075_vocabulary : &automationml_vocabulary,
    };
    const bool done = run(&import, printer, error);

    selection_free(&import.selection);
    places_free(&import.places);
    arena_free(&import.arena);
    return done;
}
