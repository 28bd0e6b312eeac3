/* The model parts of a package, and the files that they name. */
#include "check/package/context.h"

#include "base/escape.h"
#include "base/memory.h"
#include "doc/files.h"
#include "doc/merge.h"

#include <stdlib.h>

struct model_check {
    struct package_check *check;
    const struct part *part;     /* the one being read */
    const struct part **relater; /* by part: the last model part that has an aas-suppl to it */
    struct merge merge;
};

static void check_file(struct model_check *model, const struct node *path)
{
    struct package_check *check = model->check;
    unsigned liberties;
    const struct part *part = package_find(check->aasx->package, model->part, path->text, &liberties);

    if (!part) {
        if (aasx_value_needs_part(path->text))
            findings_add(check->findings, RULE_MISSING_FILE, path, "%s is not in the package",
                         quote(path->text).text);
        return;
    }
    check->named[part_index(part)] = true;
    report_liberties(check, path->text, part, liberties, path->position, path);

    const bool is_package_thumbnail = part == check->aasx->thumbnail && !node_is_a(path->parent, CLASS_FILE);

    if (model->relater[part_index(part)] != model->part && !is_package_thumbnail && check->structure_is_whole)
        findings_add(check->findings, RULE_UNRELATED_FILE, path,
                     "%s is in the package, but this model part has no aas-suppl relationship to it",
                     quote(part->name).text);
    /* Once for each file is enough. */
    model->relater[part_index(part)] = model->part;
}

static void compare_with_other_parts(struct model_check *model, const struct document *document,
                                     const struct node *item)
{
    const struct sighting *earlier = NULL;

    if (merge_offer(&model->merge, document, item, &earlier) != MERGE_CONFLICT ||
        merge_is_from_this_input(&model->merge, earlier))
        return;

    const bool must_be_unique =
        node_is_a(item, CLASS_SUBMODEL) || node_is_a(item, CLASS_ASSET_ADMINISTRATION_SHELL);

    findings_add(
        model->check->findings,
        must_be_unique && earlier->format == document->format ? RULE_CONFLICTING_PARTS : RULE_DIFFERING_COPY,
        node_id(item), "%s is also in %s, line %u, with other content", quote(node_id(item)->text).text,
        quote(earlier->input).text, (unsigned)earlier->position.line);
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct model_check *model = context;

    (void)error;
    for (const struct node *path = item; (path = file_path_after(path, item));)
        check_file(model, path);
    if (model->check->aasx->model_count > 1)
        compare_with_other_parts(model, document, item);
    return true;
}

/* A pipe may carry lone identifiables, and several in a row. The readers of packages take neither. */
static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    const struct model_check *model = context;

    (void)error;
    if (document->ordinal == 1)
        findings_add(model->check->findings, RULE_MODEL_PART, root,
                     "a second JSON value starts here; a model part holds one environment");
    else if (!document->ordinal && document->class != CLASS_ENVIRONMENT && document->class != CLASS_MESSAGE)
        findings_add(model->check->findings, RULE_MODEL_PART, root,
                     "a model part holds an environment, not a lone %s",
                     class_name((enum model_class)root->class));
    return true;
}

static bool check_model_part(struct model_check *model, struct checker *checker, struct part *part,
                             struct error *error)
{
    const struct document_handler handler = {.context = model, .item = on_item, .end = on_end};

    for (size_t i = 0; i < part->relationships.count; i++) {
        const struct relationship *relationship = &part->relationships.items[i];

        if (relationship->part && relation_of(relationship->type) == RELATION_ATTACHMENT)
            model->relater[part_index(relationship->part)] = part;
    }
    model->part = part;
    merge_begin_input(&model->merge, part->name);
    package_check_enter(model->check, part);

    /* Damaged text would give a flood of findings with one cause, which check_parts names. */
    if (!part_verify(part, error))
        return error->status == STATUS_INVALID;

    struct input *input = aasx_open_model(part, error);
    const bool done = input && checker_read(checker, input, &handler, error);

    input_close(input);
    if (done || error->status != STATUS_INVALID)
        return done;
    findings_add(model->check->findings, RULE_PART_UNREADABLE, NULL, "%s", part_error_cause(part, error));
    model->check->reported[part_index(part)] = true;
    return true;
}

bool check_model_parts(struct package_check *check, const struct check_options *options, struct error *error)
{
    const struct aasx *aasx = check->aasx;
    struct model_check model = {.check = check,
                                .relater = xcalloc(aasx->package->part_count + 1, sizeof(struct part *))};
    struct checker *checker = checker_new(options, check->findings);
    bool going = true;

    for (size_t i = 0; going && i < aasx->model_count; i++)
        going = check_model_part(&model, checker, aasx->models[i], error);
    checker_finish(checker);
    merge_free(&model.merge);
    free(model.relater);
    return going;
}
