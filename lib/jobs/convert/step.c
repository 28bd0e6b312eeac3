#include "jobs/convert/step.h"

#include "base/memory.h"
#include "base/text.h"
#include "jobs/convert/downgrade.h"
#include "jobs/convert/languages.h"
#include "jobs/convert/upgrade/upgrade.h"

#include <stdlib.h>

static void tell_at(struct conversion *job, enum change change, const struct node *node,
                    struct position position, const char *message)
{
    static const char *const labels[] = {
        [CHANGE_LEFT_OUT] = "left out", [CHANGE_CONVERTED] = "converted", [CHANGE_REPAIRED] = "repaired"};

    job->changes[change]++;
    if (!job->options->quiet)
        notice_change(&job->flow.notices, labels[change], node, position, message);
}

static void tell(void *context, enum change change, const struct node *node, const char *message)
{
    struct conversion *job = context;

    /* What the reader could not take would be told as empty, and as repaired. */
    if (!job->is_item_incomplete || job->options->flow.force)
        tell_at(job, change, node, node->position, message);
}

static bool is_upgrade(const struct conversion *job)
{
    return job->editor.source & BEFORE_V3 && job->flow.targets & V3_X;
}

/* The others are still in the tree, for the repair to tell of or the checker to report. */
static bool is_mended_by_reading(const struct flaw *flaw)
{
    return flaw->kind != FLAW_UNKNOWN_ELEMENT && !(flaw->node && flaw->node->flags & NODE_MISPLACED);
}

/* What the reader suggests has been done. */
static void tell_mended_flaw(struct conversion *job, const struct flaw *flaw)
{
    static const char question[] = "; did you mean ";
    const char *start = text_ends_with(flaw->message, "?") ? strstr(flaw->message, question) : NULL;
    char *answer = start ? xasprintf("%.*s, so it is now %s", (int)(start - flaw->message), flaw->message,
                                     start + strlen(question))
                         : NULL;

    if (answer)
        answer[strlen(answer) - 1] = '\0';
    tell_at(job, CHANGE_REPAIRED, flaw->node, flaw->position, answer ? answer : flaw->message);
    free(answer);
}

/* Older files are read leniently. In 3.x, content that cannot be read is for its owner to mend. */
static void on_flaw(void *context, const struct flaw *flaw)
{
    struct conversion *job = context;
    const bool is_guess = flaw->kind == FLAW_ELEMENT_CLASS && !job->repairs;

    if (!job->is_written)
        return;
    job->is_item_incomplete |= job->source & V3_X && flaw->content_lost;
    if (job->source & V3_X && (flaw->content_lost || is_guess))
        findings_add(&job->flow.findings, rule_for_flaw(flaw->kind), flaw->node, "%s", flaw->message);
    else if (flaw->content_lost)
        tell_at(job, flaw->kind == FLAW_PADDED_TEXT ? CHANGE_CONVERTED : CHANGE_LEFT_OUT, flaw->node,
                flaw->position, flaw->message);
    else if (job->repairs && is_mended_by_reading(flaw) && job->source & RELEASED_VERSIONS)
        tell_mended_flaw(job, flaw);
}

static bool begin(void *context, const struct document *document, struct error *error)
{
    (void)error;
    ((struct conversion *)context)->editor.source = oldest_version(document->versions);
    return true;
}

/* An item that stood in the wrong list goes to the right one. */
static void bind_item(struct conversion *job, struct node *item)
{
    const struct layout *environment = &schema_for(job->flow.targets)->layouts[CLASS_ENVIRONMENT];
    const struct field_row *row =
        item->parent ? layout_row(environment, (enum field)item->parent->field) : NULL;
    const bool may_move =
        (job->repairs || is_upgrade(job)) && node_is_a(item, CLASS_IDENTIFIABLE) && node_class_is_sure(item);

    if (item->parent && may_move && (!row || item->class != row->class)) {
        editor_tell(&job->editor, CHANGE_REPAIRED, item, "%s stood among the %s, and is now in its own list",
                    editor_where(item).text, node_name(item->parent));
        item->parent = NULL;
        row = NULL;
    }
    if (row || !item->parent)
        edit_bind(schema_for(job->flow.targets), item, row ? row->class : CLASS_IDENTIFIABLE);
    item->row = row;
}

static void name_languages_in(struct conversion *job, struct node *item)
{
    if (!job->editor.language)
        return;
    name_languages(&job->editor, item);
    bind_item(job, item);
}

/* Only the walk that writes needs these changes. False where nothing is left of the item. */
static bool adapt(struct conversion *job, struct node *item)
{
    const bool is_asked_for = job->options->flow.portable;

    if (is_asked_for && !job->is_written)
        id_register_note(&job->ids, item);
    if (!job->is_written || !(is_asked_for || is_upgrade(job)))
        return true;
    if (is_asked_for && item->class == CLASS_CONCEPT_DESCRIPTION &&
        !separate_concept(&job->ids, &job->editor, item))
        return false;
    make_portable(&job->portability, item);
    bind_item(job, item);
    return true;
}

/* False where nothing is left of it. */
static bool change(struct conversion *job, struct node *item)
{
    editor_start(&job->editor);
    if (is_upgrade(job) && !upgrade(&job->editor, &job->inventory, item))
        return false;
    bind_item(job, item);
    if (job->flow.targets & V3_X && job->flow.targets != V3_X)
        downgrade(&job->editor, item);
    name_languages_in(job, item);
    if (job->repairs) {
        if (!repair_item(&job->repair, item))
            return false;
        bind_item(job, item);
        name_languages_in(job, item); /* the repair makes texts of bare strings */
    }
    return adapt(job, item);
}

static bool convert_item(void *context, const struct document *document, struct node *item)
{
    struct conversion *job = context;

    (void)document;
    if (is_upgrade(job) && !job->inventory.is_complete)
        upgrade_survey(&job->inventory, item);

    const bool stays = (job->is_checked || job->repairs || job->options->flow.portable) && change(job, item);

    job->is_item_incomplete = false;
    return stays;
}

/* The items have gone their way. The root has no extensions, so a note such as "$schema" is left out.
   Anything larger may be a misnamed list of submodels, and stays as an error. */
static bool stays_in_root(void *context, struct node *member)
{
    struct conversion *job = context;
    const bool is_list = member->row && member->kind == NODE_ARRAY;
    const bool is_empty = !member->length || member->kind == NODE_NULL;

    if (!is_empty && !is_list && (member->row || member->kind <= NODE_ARRAY))
        return true;
    if (!is_empty && !is_list)
        editor_tell(&job->editor, CHANGE_LEFT_OUT, member, "%s %s has no place in an environment",
                    editor_where(member).text, quote(member->text).text);
    else if (is_empty && !is_upgrade(job))
        editor_tell(&job->editor, CHANGE_REPAIRED, member, "%s is empty, so it is removed",
                    editor_where(member).text);
    return false;
}

/* The XML of 1.0 and 2.0 may leave out a list. Their JSON may not, and the writer adds it there. So it stands
   as one whose items have gone before. */
static void add_absent_lists(struct editor *editor, struct node *root)
{
    const struct layout *layout = editor_layout(editor, root);

    for (const struct field_row *row = layout->rows; row < layout->rows + layout->row_count; row++) {
        if (node_field(root, row->field))
            continue;

        struct node *list = edit_add(&editor->arena, root, row->field, NODE_ARRAY);

        list->row = row;
        list->length = 1;
    }
}

static bool convert_rest(void *context, const struct document *document, struct node *root)
{
    struct conversion *job = context;

    editor_start(&job->editor);
    if (job->flow.targets & V3_X && (job->repairs || is_upgrade(job))) {
        edit_filter(root, stays_in_root, job);
        edit_bind(schema_for(job->flow.targets), root, CLASS_ENVIRONMENT);
    }
    /* The reader's word on an unknown element has not been passed on. */
    edit_foreach (member, root)
        member->flags = 0;
    if (document->format == FORMAT_XML && job->flow.targets & V1_AND_2)
        add_absent_lists(&job->editor, root);
    return true;
}

struct step conversion_step(struct conversion *job)
{
    job->editor.target = oldest_version(job->flow.targets);
    job->editor.language = job->options->language;
    job->editor.context = job;
    job->editor.tell = job->is_written ? tell : NULL;
    job->repair.editor = &job->editor;
    job->repair.inventory = &job->inventory;
    return (struct step){job, begin, convert_item, convert_rest, on_flaw};
}
