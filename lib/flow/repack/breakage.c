#include "flow/repack/breakage.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/digest.h"
#include "package/markup.h"
#include "package/name.h"

#include <stdlib.h>
#include <sys/stat.h>

/* Each signature reads a part once. More would only cost time. */
enum { MOST_READINGS = 64 };

/* One Reference of a manifest. */
struct reference {
    const char *uri;
    const char *method;
    struct link_selection selection;
    bool selects_relationships;
    bool has_transform;
};

struct comparison {
    struct package *package;
    unsigned *readings; /* for each part, by all signatures */
    struct reference reference;
    struct arena arena;
    size_t compared;
    const char *broken; /* the first URI whose part is not as it was signed */
    bool is_uncertain;
};

static void forget_reference(struct reference *reference)
{
    link_selection_free(&reference->selection);
    *reference = (struct reference){0};
}

static void select_by(struct comparison *job, struct map *keys, const struct markup_element *element,
                      const char *attribute)
{
    const char *key = markup_attribute(element, attribute, &job->arena);

    if (key)
        map_add(keys, key, strlen(key), job);
}

static void on_start(void *context, const struct markup_element *element)
{
    struct comparison *job = context;
    struct reference *reference = &job->reference;
    const char *algorithm = markup_attribute(element, "Algorithm", &job->arena);

    if (text_equals(element->name, "Reference")) {
        forget_reference(reference);
        reference->uri = markup_attribute(element, "URI", &job->arena);
    } else if (text_equals(element->name, "Transform")) {
        reference->has_transform = true;
        reference->selects_relationships |= text_equals(algorithm, RELATIONSHIP_TRANSFORM);
    } else if (text_equals(element->name, "DigestMethod")) {
        reference->method = algorithm;
    }
    select_by(job, &reference->selection.ids, element, "SourceId");
    select_by(job, &reference->selection.types, element, "SourceType");
}

static const struct relationships *relationships_in(const struct part *file)
{
    char *source_name = relationships_source(file->name);
    const struct part *source = source_name ? package_find(file->package, NULL, source_name, NULL) : NULL;

    free(source_name);
    return source ? &source->relationships : &file->package->relationships;
}

static bool compute_digest(const struct reference *reference, struct part *part, struct digest *digest)
{
    const char *method = reference->method ? reference->method : "";
    struct error error;

    if (reference->selects_relationships)
        return digest_selection(relationships_in(part), &reference->selection, method, digest, &error);
    return !reference->has_transform && digest_part(part, method, digest, NULL, &error);
}

static bool equals_without_spaces(const char *plain, const char *spaced)
{
    for (; *spaced; spaced++)
        if (!is_space(*spaced) && *spaced != *plain++)
            return false;
    return !*plain;
}

static void compare(struct comparison *job, const char *signed_digest)
{
    const char *uri = job->reference.uri;
    const char *query = strstr(uri, TYPE_QUERY);
    const char *name = arena_copy(&job->arena, uri, query ? (size_t)(query - uri) : strlen(uri));
    struct part *part = package_find(job->package, NULL, name, NULL);
    char *type = query ? percent_decode(query + strlen(TYPE_QUERY)) : NULL;
    struct digest digest;

    job->compared++;
    if (!part || (type && !text_equals(type, part->content_type)))
        job->broken = name;
    else if (++job->readings[part - job->package->parts] > MOST_READINGS ||
             !compute_digest(&job->reference, part, &digest))
        job->is_uncertain = true;
    else
        job->broken = equals_without_spaces(digest.base64, signed_digest) ? NULL : name;
    free(type);
}

static void on_end(void *context, const struct markup_element *element, const char *text)
{
    struct comparison *job = context;
    const char *uri = job->reference.uri;

    if (!job->broken && text_equals(element->name, "DigestValue") && uri && *uri == '/')
        compare(job, text);
    if (text_equals(element->name, "Reference"))
        forget_reference(&job->reference);
}

/* Returns whether nothing was said. */
static bool check_signature(struct part *signature, unsigned *readings, note_function note)
{
    struct comparison job = {.package = signature->package};
    struct error error;
    unsigned line;

    job.readings = readings;

    const bool is_certain =
        markup_read(signature, &(struct markup_handler){on_start, on_end, &job}, &line, &error) &&
        job.compared && !job.is_uncertain;
    const bool is_broken = job.broken != NULL;

    if (is_broken)
        note("warning: the signature %s is broken, since %s is not as it was signed; sign the package again",
             signature->name, quote(job.broken).text);
    else if (!is_certain)
        note("warning: the signature %s may be broken; check it with aasx-verify", signature->name);
    forget_reference(&job.reference);
    arena_free(&job.arena);
    return is_certain && !is_broken;
}

static const struct part *first_new_part(const struct package *folder, const struct package *written)
{
    for (size_t i = 0; i < written->part_count; i++) {
        const struct part *old = package_find(folder, NULL, written->parts[i].name, NULL);

        if (written->parts[i].role > ROLE_RELATIONSHIPS && (!old || old->role == ROLE_ORPHAN))
            return &written->parts[i];
    }
    return NULL;
}

static struct aasx *open_written(const char *output)
{
    static const struct package_limits unlimited = {UINT64_MAX, UINT64_MAX, UINT64_MAX};
    struct stat status;
    struct error error;
    const bool is_file = !text_equals(output, "-") && stat(output, &status) == 0 && S_ISREG(status.st_mode);
    struct input *input = is_file ? input_open(output, &error) : NULL;
    struct aasx *aasx = input ? aasx_survey(package_open(input, &unlimited, &error)) : NULL;

    input_close(input);
    return aasx;
}

void warn_of_broken_signatures(const struct aasx *folder, const char *output, note_function note)
{
    if (!folder->signature_count)
        return;

    struct aasx *written = open_written(output);
    bool is_intact = true;

    if (!written) {
        note("warning: any change breaks the signature of this package; check it with aasx-verify");
        return;
    }

    unsigned *readings = xcalloc(written->package->part_count, sizeof *readings);

    for (size_t i = 0; i < written->package->part_count; i++)
        if (written->package->parts[i].role == ROLE_SIGNATURE)
            is_intact &= check_signature(&written->package->parts[i], readings, note);
    free(readings);

    const struct part *added = is_intact ? first_new_part(folder->package, written->package) : NULL;

    if (added)
        note("warning: the signature does not cover the new part %s; sign the package again", added->name);
    aasx_close(written);
}
