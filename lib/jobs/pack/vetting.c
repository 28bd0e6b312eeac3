#include "jobs/pack/vetting.h"

#include "base/memory.h"
#include "base/text.h"
#include "doc/json/value.h"
#include "jobs/pack/shell.h"

#include <stdlib.h>

void vetting_start(struct vetting *vetting, const struct pack_options *options,
                   const struct check_options *hooks)
{
    *vetting = (struct vetting){.options = options,
                                .notices = {.note = options->note, .flood = options->flood},
                                .check_options = *hooks,
                                .submodels = json_array()};
    vetting->check_options.version = options->version;
    vetting->check_options.relabel = true;
    vetting->checker = checker_new(&vetting->check_options, &vetting->findings);
}

static void enter(struct vetting *vetting, const char *name)
{
    free(vetting->name);
    vetting->notices.input = vetting->name = xstrdup(name);
    findings_enter_part(&vetting->findings, name);
}

static void tell_findings(struct vetting *vetting)
{
    checker_finish(vetting->checker);
    vetting->checker = NULL;
    findings_sort(&vetting->findings);
    for (size_t i = 0; i < vetting->findings.count; i++)
        notice_finding(&vetting->notices, &vetting->findings.items[i]);
}

bool vetting_read(struct vetting *vetting, struct input *input, const struct document_handler *handler,
                  struct error *error)
{
    enter(vetting, input_name(input));
    if (!checker_read(vetting->checker, input, handler, error))
        return false;
    if (checker_saw_everything(vetting->checker))
        return true;
    tell_findings(vetting);
    return error_set(error, STATUS_INVALID, "nothing was written: %s cannot be read as AAS",
                     input_name(input));
}

bool vetting_accept_document(struct vetting *vetting, const struct document *document, struct error *error)
{
    const enum version wanted = vetting->options->version;
    const version_set versions = document->schema->versions;

    if (document->class != CLASS_ENVIRONMENT && !class_is_a(document->class, CLASS_IDENTIFIABLE))
        return error_set(
            error, STATUS_INVALID,
            "%s holds a %s; only environments, shells, submodels and concept descriptions are packed",
            document->name, class_name(document->class));
    if (wanted && !(versions & wanted))
        return error_set(error, STATUS_INVALID,
                         "%s is metamodel %s, not %s; change it first with aas-convert", document->name,
                         version_names(document->versions).text, version_name(wanted));
    if (!vetting->versions) {
        vetting->versions = versions;
        vetting->first_name = xstrdup(document->name);
    }
    return versions == vetting->versions ||
           error_set(error, STATUS_INVALID,
                     "%s is metamodel %s, which does not mix with that of %s; change one with aas-convert",
                     document->name, version_names(document->versions).text, vetting->first_name);
}

void vetting_note_item(struct vetting *vetting, const struct node *item)
{
    const struct node *id =
        node_is_a(item, CLASS_SUBMODEL) && vetting->options->asset_id ? node_id(item) : NULL;

    if (id)
        json_array_append_new(vetting->submodels, node_to_json(id->parent == item ? id : id->parent));
}

bool vetting_add_shell(struct vetting *vetting, const struct document_handler *handler, struct error *error)
{
    const struct pack_options *options = vetting->options;

    if (!options->asset_id)
        return true;

    json_t *environment =
        shell_environment(options->asset_id, options->shell_id, vetting->submodels, vetting->versions, error);

    if (!environment)
        return false;

    struct arena arena = {0};
    const struct node *root = node_from_json(&arena, environment, vetting->versions, CLASS_ENVIRONMENT);
    bool going = true;

    enter(vetting, "--asset-id");
    checker_check_tree(vetting->checker, root,
                       options->version ? (version_set)options->version : vetting->versions);
    node_foreach (list, root)
        node_foreach (item, list)
            going = going && handler->item(handler->context, NULL, item, error);
    arena_free(&arena);
    json_decref(environment);
    return going;
}

enum version vetting_decide(struct vetting *vetting, struct error *error)
{
    const struct pack_options *options = vetting->options;
    const struct findings *findings = &vetting->findings;

    tell_findings(vetting);
    if (vetting->notices.errors && !options->force) {
        error_set(error, STATUS_INVALID,
                  "nothing was written: mend the %s above, or pack anyway with --force",
                  vetting->notices.errors == 1 ? "error" : "errors");
        return VERSION_NONE;
    }
    if (options->version)
        return options->version;
    if (findings->valid_under & vetting->preferred)
        return oldest_version(findings->valid_under & vetting->preferred);
    if (findings->valid_under)
        return oldest_version(findings->valid_under);
    if (options->force)
        return findings->version ? findings->version : oldest_version(vetting->versions);
    error_set(error, STATUS_INVALID,
              "nothing was written: the inputs are of different 3.x versions; choose one with --metamodel");
    return VERSION_NONE;
}

void vetting_free(struct vetting *vetting)
{
    if (vetting->checker)
        checker_finish(vetting->checker);
    notices_close(&vetting->notices);
    findings_free(&vetting->findings);
    json_decref(vetting->submodels);
    free(vetting->first_name);
    free(vetting->name);
}
