/* Decides where the submodel goes, in a new environment or an existing one, and adds the whole. */
#include "plant/aml/aml.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/bind.h"
#include "doc/edit.h"
#include "plant/aml/reuse.h"
#include "plant/aml/submodel.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"

struct import {
    const struct project *project;
    const struct aml_options *options;
    struct selection selection;
    struct aml_submodel submodel;
    struct shell new_shell; /* added where it has an id */

    /* Of the environment that is extended. */
    struct places places;
    struct node *shell;
    const struct place *earlier; /* the submodel that is replaced */
    struct arena arena;
};

static const char *asset_id_of(const struct node *shell)
{
    return node_field_text(node_field(shell, FIELD_ASSET_INFORMATION), FIELD_GLOBAL_ASSET_ID);
}

/* Leaves the shell NULL where there is none yet. */
static bool choose_shell(struct import *import, struct error *error)
{
    struct node *shells = edit_field(import->options->into, FIELD_ASSET_ADMINISTRATION_SHELLS);
    const char *wanted = import->options->asset_id;
    const size_t count = shells ? shells->length : 0;

    for (struct node *shell = edit_first(shells); shell && !import->shell; shell = shell->next)
        if (wanted ? text_equals(asset_id_of(shell), wanted) : count == 1 && shell->kind == NODE_OBJECT)
            import->shell = shell;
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
    struct node *references = edit_field(import->shell, FIELD_SUBMODELS);
    struct scoped_map asked = {0};
    const struct place *found = NULL;

    for (struct node *reference = node_is(references, NODE_ARRAY) ? references->first : NULL;
         reference && !found; reference = reference->next) {
        const struct place *submodel = places_resolve(&import->places, reference);

        if (submodel && !scoped_add(&asked, submodel, 0, "", reference) &&
            text_equals(reference_last_value(node_field(submodel->node, FIELD_SEMANTIC_ID)),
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
    const struct node none = {.kind = NODE_ARRAY};
    const struct node *submodels = node_field(import->shell, FIELD_SUBMODELS);
    struct aml_index index = {0};

    /* Without any shell, all submodels are taken to be about this asset. */
    if (!submodels && node_field(import->options->into, FIELD_ASSET_ADMINISTRATION_SHELLS))
        submodels = &none;
    places_build(&import->places, import->options->into);
    aml_find_existing(&import->selection, &import->places, submodels, project->note);
    aml_index_build(&index, project->main);
    import->earlier = find_earlier(import, &index);
    if (import->earlier)
        project->note("replacing the submodel %s of an earlier import", quote(import->earlier->key).text);
    if (import->earlier && !import->options->file_owns_all)
        aml_keep_owned(&import->selection, &import->places, import->earlier, &index, project->note);
    aml_index_free(&index);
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

static bool names_containers(const struct aml_options *options)
{
    return options->idta_02075 && !(options->into && options->into_versions == V3_0);
}

version_set aml_versions(const struct aml_options *options)
{
    const bool is_given = options->into && options->into_versions;
    const version_set all = is_given ? options->into_versions : V3_X;
    const version_set fitting = names_containers(options) ? all & ~(version_set)V3_0 : all;

    return is_given ? fitting : (version_set)oldest_version(fitting);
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
    submodel->names_containers = names_containers(options);
    import->new_shell.submodels[0] = submodel->id;
    return true;
}

static void refer_to_submodel(struct import *import)
{
    struct builder builder = {.arena = &import->arena};
    struct node *list = edit_field(import->shell, FIELD_SUBMODELS);

    if (!list)
        list = edit_add(&import->arena, import->shell, FIELD_SUBMODELS, NODE_ARRAY);
    else if (list->kind != NODE_ARRAY)
        edit_replace(list, &(struct node){.kind = NODE_ARRAY});
    start_model_reference(&builder, FIELD_UNKNOWN, "Submodel", import->submodel.id);

    struct node *reference = end_container(&builder);

    reference->flags = 0; /* it has several lines, like those beside it */
    edit_append(list, reference, FIELD_UNKNOWN);
    bind_object(schema_for(V3_0), import->shell, CLASS_ASSET_ADMINISTRATION_SHELL);
}

static bool add_existing(const struct import *import, struct flow *flow, enum field list, struct error *error)
{
    node_foreach (item, node_list(import->options->into, list))
        if ((!import->earlier || import->earlier->node != item) && !flow_add(flow, item, error))
            return false;
    return true;
}

static bool add_environment(struct import *import, struct flow *flow, struct error *error)
{
    struct builder builder = {.arena = &import->arena};
    const bool done =
        add_existing(import, flow, FIELD_ASSET_ADMINISTRATION_SHELLS, error) &&
        (!import->new_shell.id || add_built(flow, build_shell(&builder, &import->new_shell), error)) &&
        add_existing(import, flow, FIELD_SUBMODELS, error) &&
        add_aml_submodel(flow, &builder, &import->submodel, error) &&
        add_existing(import, flow, FIELD_CONCEPT_DESCRIPTIONS, error);

    if (builder.count > VALUE_LIMIT)
        import->project->note(
            "warning: the submodel has more than the %d values that aasx-pack reads; publish "
            "less, with --path, --role, --attribute or --facet",
            VALUE_LIMIT);
    return done;
}

static bool run(struct import *import, struct flow *flow, struct error *error)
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
        refer_to_submodel(import);
    if (import->earlier)
        flow_drop_file(flow, places_embedded_file(&import->places, import->earlier));
    return add_environment(import, flow, error);
}

bool aml_import(const struct project *project, const struct aml_options *options, struct flow *flow,
                struct error *error)
{
    struct import import = {
        .project = project,
        .options = options,
        .submodel.vocabulary = options->idta_02075 ? &idta_02075_vocabulary : &automationml_vocabulary,
    };
    const bool done = run(&import, flow, error);

    selection_free(&import.selection);
    places_free(&import.places);
    arena_free(&import.arena);
    return done;
}
