#include "jobs/pack/pack.h"

#include "base/escape.h"
#include "doc/merge.h"
#include "flow/bundle/shell.h"
#include "flow/flow.h"
#include "package/writer.h"

struct packing {
    const struct pack_options *options;
    struct flow flow;
    bool merges;
    struct merge merge;
    version_set versions; /* those of the first document's schema; 0 before it */
    const char *first_name;
    struct new_shell shell;
};

static bool begin(void *context, const struct document *document, struct error *error)
{
    struct packing *packing = context;
    const enum version wanted = packing->options->flow.version;
    const version_set versions = document->schema->versions;

    if (!document->ordinal)
        merge_begin_input(&packing->merge, document->name);
    if (document->class != CLASS_ENVIRONMENT && !class_is_a(document->class, CLASS_IDENTIFIABLE))
        return error_set(
            error, STATUS_INVALID,
            "%s holds a %s; only environments, shells, submodels and concept descriptions are packed",
            document->name, class_name(document->class));
    if (wanted && !(versions & wanted))
        return error_set(error, STATUS_INVALID,
                         "%s is metamodel %s, not %s; change it first with aas-convert", document->name,
                         version_names(document->versions).text, version_name(wanted));
    if (!packing->versions) {
        packing->versions = versions;
        packing->first_name = packing->merge.input;
    }
    return versions == packing->versions ||
           error_set(error, STATUS_INVALID,
                     "%s is metamodel %s, which does not mix with that of %s; change one with aas-convert",
                     document->name, version_names(document->versions).text, packing->first_name);
}

static bool is_new(struct packing *packing, const struct document *document, const struct node *item)
{
    const struct sighting *earlier = NULL;
    const enum novelty novelty =
        packing->merges ? merge_offer(&packing->merge, document, item, &earlier) : MERGE_NEW;

    /* Within one input, a repeated id is for the checker to judge. */
    if (novelty != MERGE_CONFLICT || merge_is_from_this_input(&packing->merge, earlier))
        return novelty != MERGE_IDENTICAL;
    notice(&packing->flow.notices, SEVERITY_ERROR, "conflict", node_id(item),
           "the %s %s is also in %s:%u, with other content", class_name((enum model_class)item->class),
           quote(node_id(item)->text).text, earlier->input, (unsigned)earlier->position.line);
    packing->flow.veto = "the inputs conflict; make the copies equal, or change an id";
    return false;
}

static bool admit(void *context, const struct document *document, struct node *item)
{
    struct packing *packing = context;

    if (!is_new(packing, document, item))
        return false;
    if (packing->options->asset_id && node_is_a(item, CLASS_SUBMODEL))
        new_shell_refer(&packing->shell, item);
    return true;
}

static bool start(struct packing *packing, struct error *error)
{
    struct flow_options options = packing->options->flow;

    options.scrutiny = CHECK_INPUT;
    options.packs = true;
    return flow_start(&packing->flow, &options, error);
}

static bool write_input(struct packing *packing, struct error *error)
{
    return flow_write(&packing->flow, &(struct step){.context = packing, .begin = begin, .item = admit},
                      error);
}

static bool add_shell(struct packing *packing, struct error *error)
{
    static const char origin[] = "--asset-id";
    const struct pack_options *options = packing->options;
    const version_set versions = options->flow.version ? options->flow.version : packing->versions;
    const struct node *items[NEW_SHELL_ITEMS] = {0};
    bool going =
        new_shell_build(&packing->shell, options->asset_id, options->shell_id, versions, items, error) &&
        flow_begin_built(&packing->flow, origin, versions, error);

    merge_begin_input(&packing->merge, origin);
    for (size_t i = 0; going && i < NEW_SHELL_ITEMS && items[i]; i++)
        going = !is_new(packing, &(struct document){.format = FORMAT_JSON}, items[i]) ||
                flow_add(&packing->flow, items[i], error);
    return going;
}

static bool finish(struct packing *packing, bool has_read_all, struct error *error)
{
    const bool done = has_read_all && (!packing->options->asset_id || add_shell(packing, error)) &&
                      flow_finish(&packing->flow, error);

    flow_free(&packing->flow);
    merge_free(&packing->merge);
    new_shell_free(&packing->shell);
    return done;
}

bool pack_files(const char *const *paths, size_t count, const struct pack_options *options,
                struct error *error)
{
    struct packing packing = {.options = options, .merges = true};
    bool going = start(&packing, error);

    for (size_t i = 0; going && i < count; i++)
        going = flow_open(&packing.flow, paths[i], error) &&
                (packing.flow.source->aasx || output_spares_input(options->flow.output, paths[i], error)) &&
                write_input(&packing, error);
    return finish(&packing, going, error);
}

static bool open_folder(struct packing *packing, const char *path, struct error *error)
{
    struct flow *flow = &packing->flow;
    struct aasx *aasx = aasx_survey(package_open_folder(path, flow->options.output, error));

    if (!aasx)
        return false;
    flow_adopt(flow, &(struct source){.aasx = aasx});
    if (aasx_require_model(aasx, error)) {
        flow_keep_container(flow, packing->options->asset_id != NULL);
        return true;
    }
    if (!aasx->package->relationships.file)
        error_set(
            error, STATUS_INVALID,
            "%s is not a folder from aasx-unpack -C: it has no _rels/.rels; name the model files instead",
            path);
    return false;
}

bool pack_folder(const char *path, const struct pack_options *options, struct error *error)
{
    struct packing packing = {.options = options};

    return finish(
        &packing,
        start(&packing, error) && open_folder(&packing, path, error) && write_input(&packing, error), error);
}
