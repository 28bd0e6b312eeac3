/* The certificates that a signature carries, and which of them has the key that made its value. */
#include "base/text.h"
#include "package/aasx.h"
#include "package/signature/inspection.h"
#include "package/signature/xmldsig.h"

enum { MAX_CERTIFICATE_SIZE = 64 * 1024 };

struct search {
    struct inspection *job;
    struct signature *signature;
    xmlNode *root;
    struct part *homes[MAX_CERTIFICATES]; /* the part of each certificate; NULL for one that is embedded */
};

static bool refuse(const struct search *search, const char *cause)
{
    return verdict_add(search->job->verdict, CONCERN_MALFORMED, search->signature->part->name, "%s", cause);
}

static bool add_certificate(const struct search *search, const void *der, size_t length)
{
    certificate_list *list = search->signature->certificates;

    if (sk_X509_num(list) == MAX_CERTIFICATES)
        return refuse(search, "it has more certificates than the limit of 16");

    X509 *certificate = certificate_from_der(der, length);

    if (!certificate)
        return refuse(search, "one of its certificates is damaged");
    certificate_list_add(list, certificate);
    return true;
}

static bool add_embedded_certificate(const struct search *search, const xmlNode *element)
{
    struct buffer text = {0};
    struct buffer der = {0};

    dom_compact_text(element, &text);

    const char *base64 = buffer_text(&text);
    const int padding = text_ends_with(base64, "==") + text_ends_with(base64, "=");
    const int length = EVP_DecodeBlock((unsigned char *)buffer_reserve(&der, text.length),
                                       (const unsigned char *)base64, (int)text.length);
    const bool added = add_certificate(search, der.data, length > padding ? (size_t)(length - padding) : 0);

    buffer_free(&der);
    buffer_free(&text);
    return added;
}

static bool add_certificate_part(const struct search *search, struct part *part)
{
    struct inspection *job = search->job;
    struct input *input = part_open(part, job->error);
    struct buffer der = {0};
    const bool added = input && input_read_all(input, MAX_CERTIFICATE_SIZE, &der, job->error)
                           ? add_certificate(search, der.data, der.length)
                           : inspection_fail(job, CONCERN_MALFORMED, part);

    buffer_free(&der);
    input_close(input);
    return added;
}

/* The certificates are embedded, or else in parts of their own. */
static bool read_certificates(struct search *search)
{
    const struct relationships *links = &search->signature->part->relationships;
    const xmlNode *key_info = dom_only(search->root, XMLDSIG_NAMESPACE, "KeyInfo");
    const certificate_list *list = search->signature->certificates;

    for (const xmlNode *element = key_info; element; element = dom_following(element, key_info))
        if (dom_is(element, XMLDSIG_NAMESPACE, "X509Certificate") &&
            !add_embedded_certificate(search, element))
            return false;
    for (size_t i = 0; i < links->count; i++) {
        if (relation_of(links->items[i].type) != RELATION_CERTIFICATE || !links->items[i].part)
            continue;
        if (!add_certificate_part(search, links->items[i].part))
            return false;
        search->homes[sk_X509_num(list) - 1] = links->items[i].part;
    }
    return sk_X509_num(list) > 0 ||
           refuse(search, "it has no certificate; ask for a signature that carries the signer's");
}

static bool find_signer(const struct search *search)
{
    struct signature *signature = search->signature;
    enum xmldsig_outcome outcome = XMLDSIG_NOT_BY_KEY;

    for (int i = 0; outcome == XMLDSIG_NOT_BY_KEY && i < sk_X509_num(signature->certificates); i++) {
        signature->signer = sk_X509_value(signature->certificates, i);
        outcome = xmldsig_verify(search->root, X509_get0_pubkey(signature->signer));
    }
    if (outcome != XMLDSIG_GOOD)
        return verdict_add(search->job->verdict, CONCERN_BAD_SIGNATURE, signature->part->name, "%s",
                           outcome == XMLDSIG_OBJECT_CHANGED
                               ? "its manifest, its time or another signed object was changed after signing"
                               : "it was changed after signing, or not made with the key of its certificate");
    return !key_is_weak(X509_get0_pubkey(signature->signer), search->job->options->allow_sha1) ||
           verdict_add(search->job->verdict, CONCERN_ALGORITHM, signature->part->name,
                       "the signer's key has only %d bits; --allow-sha1 admits RSA from 1024 bits on",
                       EVP_PKEY_get_bits(X509_get0_pubkey(signature->signer)));
}

/* Where the signer's certificate is not embedded, it and those that signed it, link by link, may be in parts
   without a cover. */
static void excuse_certificate_parts(const struct search *search)
{
    const certificate_list *list = search->signature->certificates;
    bool seen[MAX_CERTIFICATES] = {false};
    X509 *link = search->signature->signer;

    for (int i = 0; i < sk_X509_num(list); i++)
        if (sk_X509_value(list, i) == link && !search->homes[i])
            return;
    while (link) {
        X509 *issuer = NULL;

        for (int i = 0; i < sk_X509_num(list); i++) {
            X509 *candidate = sk_X509_value(list, i);

            if (candidate == link && search->homes[i])
                search->job->notes[part_index(search->homes[i])].is_apparatus = true;
            seen[i] = seen[i] || X509_cmp(candidate, link) == 0;
            if (!seen[i] && !issuer && X509_verify(link, X509_get0_pubkey(candidate)) == 1)
                issuer = candidate;
        }
        link = issuer;
    }
}

bool check_signature_value(struct inspection *job, struct signature *signature)
{
    struct search search = {
        .job = job, .signature = signature, .root = xmlDocGetRootElement(signature->tree)};

    if (!read_certificates(&search) || !find_signer(&search))
        return false;
    excuse_certificate_parts(&search);
    return true;
}
