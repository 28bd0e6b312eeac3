/* One signature part: the form that OPC prescribes for it. */
#include "base/escape.h"
#include "base/text.h"
#include "package/signature/inspection.h"
#include "package/signature/xmldsig.h"

enum { MAX_SIGNED_OBJECTS = 16 };

struct reading {
    struct inspection *job;
    struct signature *signature;
    xmlNode *root;
    struct map by_id;
    const xmlNode *named[MAX_SIGNED_OBJECTS]; /* by the references of SignedInfo */
    size_t named_count;
};

static bool is_dsig(const xmlNode *element, const char *name)
{
    return dom_is(element, XMLDSIG_NAMESPACE, name);
}

static bool refuse(const struct reading *reading, const char *cause)
{
    return verdict_add(reading->job->verdict, CONCERN_MALFORMED, reading->signature->part->name, "%s", cause);
}

static bool refuse_value(const struct reading *reading, enum concern concern, const char *thing,
                         const char *value, const char *cause)
{
    return verdict_add(reading->job->verdict, concern, reading->signature->part->name, "%s %s %s", thing,
                       quote(value ? value : "").text, cause);
}

static bool check_outline(const struct reading *reading)
{
    const xmlNode *signed_info = dom_first(reading->root);
    const xmlNode *value = dom_next(signed_info);
    const xmlNode *rest = is_dsig(dom_next(value), "KeyInfo") ? dom_next(dom_next(value)) : dom_next(value);

    while (is_dsig(rest, "Object"))
        rest = dom_next(rest);
    return (is_dsig(reading->root, "Signature") && is_dsig(signed_info, "SignedInfo") &&
            is_dsig(value, "SignatureValue") && !rest) ||
           refuse(reading,
                  "it is not a Signature of SignedInfo, SignatureValue, KeyInfo and Object elements");
}

/* With an id used twice, one element could be verified and the other one believed. */
static bool index_ids(struct reading *reading)
{
    for (xmlNode *element = reading->root; element; element = dom_following(element, reading->root))
        for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
            if (!attribute->children || !text_equals_ignoring_case((const char *)attribute->name, "Id"))
                continue;

            const char *id = (const char *)attribute->children->content;

            if (map_add(&reading->by_id, id, strlen(id), element))
                return refuse_value(reading, CONCERN_MALFORMED, "the id", id, "is used twice");
        }
    return true;
}

static bool check_canonicalization(const struct reading *reading, const xmlNode *element)
{
    const char *algorithm = dom_attribute(element, "Algorithm");

    return xmldsig_is_canonicalization(algorithm) ||
           refuse_value(reading, CONCERN_ALGORITHM, "the transform", algorithm, "is not one that OPC allows");
}

static bool check_reference(struct reading *reading, const xmlNode *reference)
{
    const char *uri = dom_attribute(reference, "URI");
    const char *id = uri && *uri == '#' && xmlValidateNCName(BAD_CAST(uri + 1), 0) == 0 ? uri + 1 : NULL;
    const xmlNode *target = id ? map_get(&reading->by_id, id, strlen(id)) : NULL;
    const xmlNode *transforms = is_dsig(dom_first(reference), "Transforms") ? dom_first(reference) : NULL;
    const xmlNode *method = transforms ? dom_next(transforms) : dom_first(reference);

    if (!is_dsig(reference, "Reference") || !is_dsig(method, "DigestMethod"))
        return refuse(reading, "SignedInfo holds something other than references with their digests");
    if (!target || !text_equals(dom_attribute(target, "Id"), id))
        return refuse_value(reading, CONCERN_MALFORMED, "the reference", uri,
                            "in SignedInfo does not name an element of this signature");
    if (reading->named_count == MAX_SIGNED_OBJECTS)
        return refuse(reading, "SignedInfo has more references than the limit of 16");
    reading->named[reading->named_count++] = target;
    if (dom_first(transforms) && !check_canonicalization(reading, dom_first(transforms)))
        return false;
    if (dom_next(dom_first(transforms)))
        return refuse(reading, "a reference in SignedInfo has more than one transform");
    return inspection_admits_digest(reading->job, reading->signature->part,
                                    dom_attribute(method, "Algorithm"));
}

static bool check_signed_info(struct reading *reading)
{
    const xmlNode *canonicalization = dom_first(dom_first(reading->root));
    const xmlNode *method = dom_next(canonicalization);
    const char *algorithm = dom_attribute(method, "Algorithm");

    if (!is_dsig(canonicalization, "CanonicalizationMethod") || !is_dsig(method, "SignatureMethod"))
        return refuse(reading, "SignedInfo does not start with CanonicalizationMethod and SignatureMethod");
    if (!check_canonicalization(reading, canonicalization))
        return false;
    if (!xmldsig_is_signature_method(algorithm))
        return refuse_value(reading, CONCERN_ALGORITHM, "the signature method", algorithm,
                            "is not accepted; ask for a signature with RSA and SHA-256");
    if (xmldsig_uses_sha1(algorithm) && !reading->job->options->allow_sha1)
        return verdict_add(reading->job->verdict, CONCERN_ALGORITHM, reading->signature->part->name,
                           SHA1_ADVICE);
    reading->signature->method = algorithm;
    for (const xmlNode *reference = dom_next(method); reference; reference = dom_next(reference))
        if (!check_reference(reading, reference))
            return false;
    return true;
}

static bool is_named(const struct reading *reading, const xmlNode *element)
{
    for (size_t i = 0; i < reading->named_count; i++)
        if (reading->named[i] == element)
            return true;
    return false;
}

static bool read_time(const struct reading *reading, const xmlNode *object)
{
    struct buffer *time = &reading->signature->time;
    const xmlNode *properties = dom_only(object, XMLDSIG_NAMESPACE, "SignatureProperties");
    size_t count = 0;

    for (const xmlNode *element = properties; element; element = dom_following(element, properties))
        if (dom_is(element, OPC_SIGNATURE_NAMESPACE, "SignatureTime") && !count++)
            dom_compact_text(dom_only(element, OPC_SIGNATURE_NAMESPACE, "Value"), time);
    /* The W3C's forms go from a year alone to fractions of a second. */
    if (count == 1 && strspn(buffer_text(time), "0123456789") == strlen("YYYY") &&
        strspn(buffer_text(time), "0123456789-T:.Z+") == time->length)
        return true;
    return refuse(reading, "its package object does not give one SignatureTime as a date");
}

static bool read_package_object(const struct reading *reading)
{
    const xmlNode *object = map_get(&reading->by_id, PACKAGE_OBJECT_ID, strlen(PACKAGE_OBJECT_ID));

    if (!is_dsig(object, "Object") || object->parent != reading->root)
        return refuse(reading, "it has no Object with the id " PACKAGE_OBJECT_ID);
    if (!is_named(reading, object))
        return refuse(reading,
                      "SignedInfo does not cover the object with the manifest, so that proves nothing");
    reading->signature->manifest = dom_only(object, XMLDSIG_NAMESPACE, "Manifest");
    if (!dom_first(reading->signature->manifest))
        return refuse(reading, "its package object must have one Manifest, with references");
    return read_time(reading, object);
}

/* Time stamps and the like are added after signing. A manifest there could only mislead another reader. */
static bool check_other_objects(const struct reading *reading)
{
    bool has_unsigned = false;

    for (const xmlNode *child = dom_first(reading->root); child; child = dom_next(child)) {
        if (is_named(reading, child))
            continue;
        has_unsigned = has_unsigned || is_dsig(child, "Object");
        for (const xmlNode *element = child; element; element = dom_following(element, child))
            if (is_dsig(element, "Manifest") || dom_is(element, OPC_SIGNATURE_NAMESPACE, "SignatureTime"))
                return refuse(reading, "it has a second Manifest or SignatureTime, which is not signed");
    }
    if (has_unsigned)
        verdict_add(reading->job->verdict, CONCERN_UNSIGNED_OBJECT, reading->signature->part->name,
                    "it has an Object that is not signed as a whole, such as a time stamp; that is ignored");
    return true;
}

bool signature_authenticate(struct inspection *job, struct part *part, struct signature *signature)
{
    *signature = (struct signature){
        .part = part, .tree = dom_read(part, job->error), .certificates = certificate_list_new()};
    if (!signature->tree)
        return inspection_fail(job, CONCERN_MALFORMED, part);

    struct reading reading = {
        .job = job, .signature = signature, .root = xmlDocGetRootElement(signature->tree)};
    const bool authentic = check_outline(&reading) && index_ids(&reading) && check_signed_info(&reading) &&
                           read_package_object(&reading) && check_other_objects(&reading) &&
                           check_signature_value(job, signature);

    map_free(&reading.by_id);
    return authentic;
}

void signature_free(struct signature *signature)
{
    certificate_list_free(signature->certificates);
    buffer_free(&signature->time);
    xmlFreeDoc(signature->tree);
}
