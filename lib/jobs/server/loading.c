#include "jobs/server/loading.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "doc/edit.h"
#include "doc/files.h"
#include "flow/bundle/attachments.h"
#include "flow/flow.h"
#include "package/media.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>

struct loading {
    struct cargo *cargo;
    struct repository *repository;
    const struct push_options *options;
    struct donor donor;
    struct notices notices;
    size_t documents;
    struct error failure; /* of a step, which cannot end the walk; unless its status is STATUS_OK */

    /* Of the input at hand. */
    const char *input;
    struct flow flow;
    struct attachments attachments; /* they get their names in a package that is never written */
    struct map stashed;             /* extents, by those names */
};

static bool use_folder(struct loading *loading, const struct input *input, struct error *error)
{
    char *name = xstrdup(input_name(input));
    const bool has_folder = input_seekable_descriptor(input) >= 0 && !text_starts_with(name, "/dev/");
    const char *folder = loading->options->files ? loading->options->files : has_folder ? dirname(name) : ".";
    const bool found = attachments_use_folder(&loading->attachments, folder, error);

    free(name);
    return found;
}

static bool begin(void *context, const struct document *document, struct error *error)
{
    struct loading *loading = context;
    const struct source *source = loading->flow.source;
    const struct aasx *aasx = source->aasx ? source->aasx : loading->donor.source.aasx;

    if (document->class != CLASS_MESSAGE && !(document->versions & V3_X))
        return error_set(
            error, STATUS_INVALID,
            "%s is metamodel %s, and servers take 3.x; change it first with aas-convert --metamodel 3.0",
            document->name, version_names(document->versions).text);
    loading->documents++;
    if (document->ordinal)
        return true;
    loading->notices.input = arena_keep(&loading->cargo->arena, document->name);
    if (aasx)
        attachments_use_package(&loading->attachments, aasx, source->part);
    return aasx || use_folder(loading, source->input, error);
}

static const struct extent *stash_attachment(struct loading *loading, const struct attachment *attachment)
{
    struct extent *content = map_get(&loading->stashed, attachment->name, strlen(attachment->name));
    struct error *error = &loading->failure;

    if (content)
        return content;
    content = arena_allocate(&loading->cargo->arena, sizeof *content);
    map_add(&loading->stashed, attachment->name, strlen(attachment->name), content);
    stash_input(&loading->repository->stash,
                attachment->part ? part_open(attachment->part, error) : input_open(attachment->path, error),
                content, error);
    return content;
}

/* NULL where the value names no file here. */
static const struct attachment *find_attachment(struct loading *loading, const struct node *path)
{
    const struct attachment *attachment =
        attachments_take(&loading->attachments, strlen(path->text) == path->length ? path->text : "", NULL);
    const char *folder = loading->attachments.folder;

    if (attachment->state == ATTACHMENT_OUTSIDE)
        error_set(&loading->failure, STATUS_INVALID,
                  "%s: %s leads out of %s; copy the file there if it is to be sent", loading->input,
                  quote(path->text).text, folder);
    if (attachment->state == ATTACHMENT_BARRED)
        error_set(&loading->failure, STATUS_UNUSABLE, "cannot look for %s in %s: %s", quote(path->text).text,
                  folder, strerror(EACCES));
    if (attachment->state == ATTACHMENT_MISSING)
        notice(&loading->notices, SEVERITY_WARNING, rule_catalogue[RULE_MISSING_FILE].name, path,
               "%s is not in %s, so the server gets only its name%s", quote(path->text).text,
               folder ? quote(folder).text : "the package", folder ? "; name its folder with --files" : "");
    return attachment->state == ATTACHMENT_STORED ? attachment : NULL;
}

static void add_enclosures(struct loading *loading, struct parcel *parcel, const struct node *item)
{
    struct arena *arena = &loading->cargo->arena;
    struct enclosure **link = &parcel->enclosures;

    for (const struct node *path = item; !loading->failure.status && (path = file_path_after(path, item));) {
        const struct attachment *attachment = find_attachment(loading, path);
        const char *type = file_declared_type(path);

        if (!attachment)
            continue;
        *link = arena_allocate(arena, sizeof **link);
        **link = (struct enclosure){
            .parcel = parcel,
            .place = file_place(arena, path),
            .name = arena_keep(arena, attachment->name),
            .value = arena_keep(arena, attachment->value),
            .type = arena_keep(arena, media_is_type(type) ? type : media_type_guess(attachment->name)),
            .declares_type = type != NULL,
            .content = *stash_attachment(loading, attachment)};
        link = &(*link)->next;
    }
}

static void add_referrals(struct arena *arena, struct parcel *parcel, const struct node *item)
{
    const char *last = NULL;

    for (const struct node *node = item; (node = node_following(node, item));) {
        const struct node *key = node->field == FIELD_KEYS ? node_first(node) : NULL;
        const char *id = node_field_text(key, FIELD_VALUE);

        /* All concept descriptions go before the other kinds, so there the semantic ids need no record. */
        if (!id || text_equals(id, last) ||
            (parcel->address.kind != KIND_CONCEPT && !node_says(node_field(key, FIELD_TYPE), "Submodel") &&
             !node_says(node_field(key, FIELD_TYPE), "AssetAdministrationShell")))
            continue;

        struct referral *referral = arena_allocate(arena, sizeof *referral);

        *referral = (struct referral){parcel->referrals, last = arena_keep(arena, id)};
        parcel->referrals = referral;
    }
}

static void take_out_value(void *context, struct enclosure *enclosure, struct node *holder)
{
    struct loading *loading = context;

    if (enclosure->parcel->address.kind == KIND_SHELL)
        return;
    edit_remove(edit_field(holder, FIELD_VALUE));
    stash_tree(&loading->repository->stash, holder, &enclosure->element, &loading->failure);
}

static bool are_alike(const struct parcel *one, const struct parcel *other, struct error *error)
{
    const struct enclosure *ones = one->enclosures;
    const struct enclosure *others = other->enclosures;
    bool are_equal = one->digest == other->digest;

    for (; are_equal && ones && others; ones = ones->next, others = others->next)
        if (!extents_compare(ones->content, others->content, &are_equal, error))
            return false;
    return are_equal && !ones && !others;
}

/* Published templates repeat the id of a concept description within one environment, and are valid. */
static void judge_repetition(struct loading *loading, const struct parcel *earlier,
                             const struct parcel *parcel, const struct node *item)
{
    const struct subject subject = subject_of(parcel->address, NULL);

    if (loading->failure.status)
        return;

    const bool is_alike = are_alike(earlier, parcel, &loading->failure);

    if (parcel->address.kind == KIND_CONCEPT && earlier->document == parcel->document)
        loading->notices.note("%s:%u: %s%s is not sent: it came before, with %s content",
                              loading->notices.input, (unsigned)item->position.line,
                              is_alike ? "" : "warning: ", subject.text, is_alike ? "the same" : "other");
    else if (!is_alike && !loading->failure.status)
        error_set(&loading->failure, STATUS_INVALID,
                  "%s:%u: %s came before, in %s, with other content; make the copies equal, or change an id",
                  loading->notices.input, (unsigned)item->position.line, subject.text, earlier->input);
}

/* False for a copy from an earlier environment of this input, which the checker would take for a clash. */
static bool add_parcel(struct loading *loading, struct address address, struct node *item)
{
    struct cargo *cargo = loading->cargo;
    struct arena *trees = &loading->repository->trees;
    struct parcel *parcel = arena_allocate(&cargo->arena, sizeof *parcel);
    const struct parcel *earlier = cargo_find(cargo, address.kind, address.id);

    *parcel = (struct parcel){.address = {address.kind, arena_keep(&cargo->arena, address.id)},
                              .input = loading->input,
                              .document = loading->documents};
    add_enclosures(loading, parcel, item);
    arena_reset(trees);
    /* The checker has yet to see the original. */
    if (parcel->enclosures)
        item = node_copy(trees, item);
    parcel_visit_holders(parcel, item, trees, take_out_value, loading);
    if (!earlier)
        stash_tree(&loading->repository->stash, item, &parcel->json, &loading->failure);
    parcel->digest = parcel_digest_of(parcel, item, trees, NULL);
    if (earlier) {
        judge_repetition(loading, earlier, parcel, item);
        return earlier->input != parcel->input || earlier->document == parcel->document;
    }
    add_referrals(&cargo->arena, parcel, item);
    map_add(&cargo->by_id[address.kind], parcel->address.id, strlen(address.id), parcel);
    cargo->parcels = grow_array(cargo->parcels, &cargo->capacity, cargo->count + 1, sizeof(struct parcel *));
    cargo->parcels[cargo->count++] = parcel;
    return true;
}

static bool take_item(void *context, const struct document *document, struct node *item)
{
    struct loading *loading = context;
    const struct node *id = node_field(item, FIELD_ID);
    enum kind kind = 0;

    (void)document;
    while (kind < KIND_COUNT && !node_is_a(item, kinds[kind].class))
        kind++;
    if (loading->failure.status)
        return false;
    if (kind < KIND_COUNT && node_text(id) && id->length && strlen(id->text) == id->length)
        return add_parcel(loading, (struct address){kind, id->text}, item);
    if (loading->options->force)
        notice_loss(&loading->notices, item, "this is no shell, submodel or concept description with an id");
    return true;
}

static void tell_errors(struct loading *loading)
{
    struct findings *findings = &loading->flow.findings;

    findings_sort(findings);
    for (size_t i = 0; i < findings->count; i++)
        if (rule_catalogue[findings->items[i].rule].severity == SEVERITY_ERROR)
            notice_finding(&loading->notices, &findings->items[i]);
}

/* The interface has no place for what only a package has. */
static void tell_extras(const struct loading *loading, const struct package *package)
{
    static const char *const reasons[] = {
        [ROLE_ORPHAN] = "no File names it",
        [ROLE_OTHER] = "no File names it",
        [ROLE_ATTACHMENT] = "no File names it",
        [ROLE_THUMBNAIL] = "a server has no place for the thumbnail of a package",
        [ROLE_CORE_PROPERTIES] = "a server has no place for core properties",
        [ROLE_SIGNATURE] = "a server has no place for a signature",
    };

    for (const struct part *part = package->parts; part < package->parts + package->part_count; part++)
        if (part->role < COUNT_OF(reasons) && reasons[part->role] &&
            !attachments_name_of_part(&loading->attachments, part))
            loading->notices.note("%s: %s is not sent: %s", package->name, quote(part->name).text,
                                  reasons[part->role]);
}

static bool load_input(struct loading *loading, const char *path, struct error *error)
{
    const struct flow_options options = {.output = "-",
                                         .format = FORMAT_NOT_CHOSEN,
                                         .note = loading->notices.note,
                                         .limits = loading->options->limits,
                                         .scrutiny = CHECK_INPUT};
    const struct step step = {.context = loading, .begin = begin, .item = take_item};

    loading->input = path;
    loading->attachments = (struct attachments){.writer = package_writer_new()};
    loading->stashed = (struct map){0};

    const bool done = flow_start(&loading->flow, &options, error) && flow_open(&loading->flow, path, error) &&
                      flow_check(&loading->flow, &step, error);

    if (loading->failure.status)
        *error = loading->failure;
    else if (done)
        tell_errors(loading);
    if (done && !loading->failure.status && loading->flow.source->aasx)
        tell_extras(loading, loading->flow.source->aasx->package);
    map_free(&loading->stashed);
    attachments_free(&loading->attachments);
    package_writer_free(loading->attachments.writer);
    flow_free(&loading->flow);
    return done && !loading->failure.status;
}

bool cargo_load(struct cargo *cargo, struct repository *repository, const char *const *paths, size_t count,
                const struct push_options *options, struct error *error)
{
    struct loading loading = {cargo, repository, options, .notices = {.note = options->server.note}};
    bool going = donor_open(&loading.donor, options->files, options->limits, error);

    for (size_t i = 0; going && i < count; i++)
        going = load_input(&loading, paths[i], error);
    donor_close(&loading.donor);
    return going && (!loading.notices.errors || options->force ||
                     error_set(error, STATUS_INVALID,
                               "nothing was sent: mend the %s above, or push anyway with --force",
                               loading.notices.errors == 1 ? "error" : "errors"));
}
