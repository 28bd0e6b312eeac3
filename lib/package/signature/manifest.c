/* The references of a manifest, each against its part. Nothing but a part of the package is ever read. */
#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/aasx.h"
#include "package/name.h"
#include "package/signature/inspection.h"
#include "package/signature/manifest_uri.h"
#include "package/signature/xmldsig.h"

#include <libxml/c14n.h>
#include <stdlib.h>

/* Each one may cost a reading of the part. */
enum { MAX_REFERENCES_TO_PART = 8 };

struct reference {
    const struct part *signature;
    const char *uri;
    char *name;                   /* what the URI has before its query */
    const char *type;             /* and in it */
    const char *canonicalization; /* or NULL */
    bool selects;                 /* it has the relationship transform, with this: */
    struct link_selection selection;
    const char *method;
    struct buffer digest;
};

static bool refuse(struct inspection *job, const struct reference *reference, const char *cause)
{
    return verdict_add(job->verdict, CONCERN_MALFORMED, reference->signature->name, "the reference %s %s",
                       quote(reference->uri).text, cause);
}

static bool read_uri(struct inspection *job, struct reference *reference)
{
    const char *uri = reference->uri;
    const size_t length = strcspn(uri, "?");

    reference->name = xstrndup(uri, length);
    if (*uri != '/' || strchr(reference->name, '#') || part_name_hazard(reference->name))
        return refuse(job, reference, "is not the name of a part, and is not followed");
    if (!text_starts_with(uri + length, TYPE_QUERY))
        return refuse(job, reference, "does not give the part's content type");
    reference->type = uri + length + strlen(TYPE_QUERY);
    return true;
}

static bool read_selection(struct inspection *job, struct reference *reference, const xmlNode *transform)
{
    reference->selects = true;
    for (const xmlNode *child = dom_first(transform); child; child = dom_next(child)) {
        const bool by_id = dom_is(child, OPC_SIGNATURE_NAMESPACE, "RelationshipReference");
        const char *key = dom_attribute(child, by_id ? "SourceId" : "SourceType");

        if (!key || !(by_id || dom_is(child, OPC_SIGNATURE_NAMESPACE, "RelationshipsGroupReference")))
            return refuse(job, reference, "selects relationships by something other than id or type");
        map_add(by_id ? &reference->selection.ids : &reference->selection.types, key, strlen(key), reference);
    }
    return true;
}

/* OPC allows canonical XML, and before it the relationship transform. */
static bool read_transforms(struct inspection *job, struct reference *reference, const xmlNode *transforms)
{
    for (const xmlNode *transform = dom_first(transforms); transform; transform = dom_next(transform)) {
        const char *algorithm = dom_attribute(transform, "Algorithm");
        const bool selects = text_equals(algorithm, RELATIONSHIP_TRANSFORM);

        if (!dom_is(transform, XMLDSIG_NAMESPACE, "Transform") ||
            !(selects || xmldsig_is_canonicalization(algorithm)))
            return verdict_add(job->verdict, CONCERN_ALGORITHM, reference->signature->name,
                               "the transform %s is not one that OPC allows",
                               quote(algorithm ? algorithm : "").text);
        if (reference->canonicalization || (selects && reference->selects))
            return refuse(job, reference, "repeats a transform, or has them in the wrong order");
        if (!selects)
            reference->canonicalization = algorithm;
        else if (!read_selection(job, reference, transform))
            return false;
    }
    return !reference->selects || reference->canonicalization ||
           refuse(job, reference, "lacks canonical XML after its relationship transform");
}

static bool read_reference(struct inspection *job, struct reference *reference, const xmlNode *element)
{
    const xmlNode *transforms =
        dom_is(dom_first(element), XMLDSIG_NAMESPACE, "Transforms") ? dom_first(element) : NULL;
    const xmlNode *method = transforms ? dom_next(transforms) : dom_first(element);
    const xmlNode *value = dom_next(method);

    if (!dom_is(element, XMLDSIG_NAMESPACE, "Reference") ||
        !dom_is(method, XMLDSIG_NAMESPACE, "DigestMethod") ||
        !dom_is(value, XMLDSIG_NAMESPACE, "DigestValue") || dom_next(value))
        return refuse(job, reference, "is not a Reference of Transforms, DigestMethod and DigestValue");
    reference->method = dom_attribute(method, "Algorithm");
    dom_compact_text(value, &reference->digest);
    return read_uri(job, reference) && read_transforms(job, reference, transforms) &&
           inspection_admits_digest(job, reference->signature, reference->method);
}

static bool digest_canonical(struct inspection *job, const struct reference *reference, struct part *part,
                             struct digest *digest)
{
    xmlDoc *tree = dom_read(part, job->error);
    xmlChar *xml = NULL;

    if (!tree)
        return false;

    const bool with_comments = text_equals(reference->canonicalization, C14N_WITH_COMMENTS);
    const int length = xmlC14NDocDumpMemory(tree, NULL, XML_C14N_1_0, NULL, with_comments, &xml);
    const bool done = length >= 0 ? digest_bytes(xml, (size_t)length, reference->method, digest, job->error)
                                  : error_set(job->error, STATUS_INVALID, "it has no canonical form");

    xmlFree(xml);
    xmlFreeDoc(tree);
    return done;
}

/* A second signature need not read a large attachment again. */
static bool digest_plain(struct inspection *job, const char *method, struct part *part, struct digest *digest)
{
    struct part_notes *notes = &job->notes[part_index(part)];

    if (!text_equals(notes->method, method)) {
        if (!digest_part(part, method, digest, job->options->progress, job->error))
            return false;
        notes->method = arena_printf(&job->verdict->strings, "%s", method);
        notes->digest = *digest;
    }
    *digest = notes->digest;
    return true;
}

static bool compare_content(struct inspection *job, const struct reference *reference, struct part *part)
{
    const struct relationships *list = job->notes[part_index(part)].held;
    struct digest digest;

    if (reference->selects && !list)
        return verdict_add(job->verdict, CONCERN_CHANGED, part->name,
                           "its relationships are signed, but it is not the relationships part of any part");

    const bool computed = reference->selects            ? digest_selection(list, &reference->selection,
                                                                           reference->method, &digest, job->error)
                          : reference->canonicalization ? digest_canonical(job, reference, part, &digest)
                                                        : digest_plain(job, reference->method, part, &digest);

    if (!computed)
        return inspection_fail(job, CONCERN_CHANGED, part);
    return text_equals(digest.base64, buffer_text(&reference->digest)) ||
           verdict_add(job->verdict, CONCERN_CHANGED, part->name, "%s after signing",
                       reference->selects ? "signed relationships were changed, removed or added"
                                          : "its content was changed");
}

static bool compare_type(struct inspection *job, const struct reference *reference, const struct part *part)
{
    const char *type = part->content_type ? part->content_type : "";

    return spells_content_type(reference->type, type) ||
           verdict_add(job->verdict, CONCERN_CHANGED, part->name,
                       "its content type was changed from %s to %s", quote(reference->type).text,
                       quote(type).text);
}

static void record_cover(const struct reference *reference, const struct relationships *list,
                         struct cover *cover)
{
    cover->whole = cover->whole || !reference->selects;
    if (!reference->selects || !list)
        return;
    if (!cover->selected)
        cover->selected = xcalloc(list->count + 1, sizeof *cover->selected);
    for (size_t i = 0; i < list->count; i++)
        cover->selected[i] |= link_selection_has(&reference->selection, &list->items[i]);
}

static bool forbids_signatures(const struct inspection *job, const struct reference *reference,
                               const struct part *part)
{
    const char *type = relation_type(RELATION_SIGNATURE, false);

    /* A new signature needs a content type. */
    if (part == job->package->content_types)
        return true;
    return part == job->origin->relationships.file &&
           (!reference->selects || map_get(&reference->selection.types, type, strlen(type)));
}

/* False where the rest of the manifest is not to be read. */
static bool compare(struct inspection *job, const struct reference *reference, struct cover *covers,
                    struct signature_result *result)
{
    struct part *part = package_find(job->package, NULL, reference->name, NULL);

    if (!part || !spells_part_name(reference->name, part->name)) {
        result->intact = verdict_add(job->verdict, CONCERN_REMOVED, reference->name,
                                     "the part was signed, but is not in the package");
        return true;
    }

    struct cover *cover = &covers[part_index(part)];

    if (++cover->references > MAX_REFERENCES_TO_PART)
        return refuse(job, reference, "is repeated more often than the limit of 8");
    record_cover(reference, job->notes[part_index(part)].held, cover);
    if (forbids_signatures(job, reference, part))
        result->allows_more = false;
    if (!compare_type(job, reference, part) || !compare_content(job, reference, part))
        result->intact = false;
    return true;
}

void check_manifest(struct inspection *job, const struct signature *signature, struct cover *covers,
                    struct signature_result *result)
{
    bool readable = true;

    result->intact = result->allows_more = true;
    for (const xmlNode *element = dom_first(signature->manifest); element && readable && !job->stopped;
         element = dom_next(element)) {
        const char *uri = dom_attribute(element, "URI");
        struct reference reference = {.signature = signature->part, .uri = uri ? uri : ""};

        readable = read_reference(job, &reference, element) && compare(job, &reference, covers, result);
        free(reference.name);
        link_selection_free(&reference.selection);
        buffer_free(&reference.digest);
    }
    result->intact = result->intact && readable && !job->stopped;
}
