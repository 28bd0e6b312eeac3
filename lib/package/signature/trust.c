#include "package/signature/trust.h"

#include "base/memory.h"
#include "base/text.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <stdlib.h>

struct trust {
    X509_STORE *store;
    const char *origin; /* for messages */
    bool allow_sha1;
};

struct inquiry {
    const struct trust *trust;
    const char *part;
    struct verdict *verdict;
};

static bool add_authorities(X509_STORE *store, const char *path, struct error *error)
{
    certificate_list *list = certificate_list_new();
    const bool loaded = certificates_load(path, list, error);

    for (int i = 0; i < sk_X509_num(list); i++)
        if (!X509_STORE_add_cert(store, sk_X509_value(list, i)))
            out_of_memory();
    certificate_list_free(list);
    return loaded;
}

/* A list that is passed over could be the one that revokes the signer. */
static bool add_revocations(X509_STORE *store, const struct buffer *content, const char *path,
                            struct error *error)
{
    BIO *source = BIO_new_mem_buf(buffer_text(content), (int)content->length);
    const bool pem = is_pem(content);
    char no_passphrase[] = "";
    size_t count = 0;
    size_t left = 0; /* bytes after the last good list */
    X509_CRL *list;

    if (!source)
        out_of_memory();
    ERR_clear_error();
    while ((list = pem ? PEM_read_bio_X509_CRL(source, NULL, NULL, no_passphrase)
                       : d2i_X509_CRL_bio(source, NULL))) {
        left = BIO_ctrl_pending(source);
        if (!X509_STORE_add_crl(store, list))
            out_of_memory();
        X509_CRL_free(list);
        count++;
    }

    const bool is_whole = pem ? ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE
                              : text_is_blank(buffer_text(content) + content->length - left, left);

    BIO_free(source);
    if (!count)
        return error_set(error, STATUS_UNUSABLE, "%s holds no revocation list in PEM or DER", path);
    return is_whole || error_set(error, STATUS_UNUSABLE, "%s: revocation list %zu is damaged; fetch it again",
                                 path, count + 1);
}

static bool add_revocation_file(X509_STORE *store, const char *path, struct error *error)
{
    struct buffer content = {0};
    const bool loaded = pki_file_read(path, &content, error) && add_revocations(store, &content, path, error);

    buffer_free(&content);
    X509_STORE_set_flags(store, X509_V_FLAG_CRL_CHECK | X509_V_FLAG_CRL_CHECK_ALL);
    return loaded;
}

struct trust *trust_open(const struct trust_settings *settings, struct error *error)
{
    struct trust *trust = xmalloc(sizeof *trust);
    const bool uses_system = !settings->authorities.count;
    bool going = true;

    *trust =
        (struct trust){X509_STORE_new(), uses_system ? "the system's store" : "--ca", settings->allow_sha1};
    if (!trust->store || (uses_system && !X509_STORE_set_default_paths(trust->store)))
        out_of_memory();
    X509_VERIFY_PARAM_set_time(X509_STORE_get0_param(trust->store), settings->time);
    /* What the user names is trusted, be it a root, an intermediate or the signer's own certificate. */
    if (!uses_system)
        X509_STORE_set_flags(trust->store, X509_V_FLAG_PARTIAL_CHAIN);
    for (size_t i = 0; going && i < settings->authorities.count; i++)
        going = add_authorities(trust->store, settings->authorities.items[i], error);
    for (size_t i = 0; going && i < settings->revocation_lists.count; i++)
        going = add_revocation_file(trust->store, settings->revocation_lists.items[i], error);
    if (going)
        return trust;
    trust_close(trust);
    return NULL;
}

void trust_close(struct trust *trust)
{
    if (trust)
        X509_STORE_free(trust->store);
    free(trust);
}

static void explain(const struct inquiry *inquiry, int code, const X509 *certificate)
{
    struct verdict *verdict = inquiry->verdict;
    const struct signer_identity who = certificate_describe(certificate, &verdict->strings);

    switch (code) {
    case X509_V_ERR_CERT_HAS_EXPIRED:
        verdict_add(verdict, CONCERN_VALIDITY, inquiry->part,
                    "the certificate of %s expired at %s; if you know that the package is older, say so with "
                    "--at",
                    who.subject, who.not_after);
        break;
    case X509_V_ERR_CERT_NOT_YET_VALID:
        verdict_add(verdict, CONCERN_VALIDITY, inquiry->part, "the certificate of %s is not valid before %s",
                    who.subject, who.not_before);
        break;
    case X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT:
    case X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN:
    case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT:
    case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY:
        verdict_add(verdict, CONCERN_UNTRUSTED, inquiry->part,
                    "the chain ends at %s, which is not in %s; get that certificate from a source that you "
                    "trust, and name it with --ca",
                    who.issuer, inquiry->trust->origin);
        break;
    case X509_V_ERR_UNABLE_TO_GET_CRL:
        verdict_add(verdict, CONCERN_UNTRUSTED, inquiry->part,
                    "there is no revocation list from %s; add it with --crl", who.issuer);
        break;
    default:
        verdict_add(verdict, CONCERN_UNTRUSTED, inquiry->part, "the certificate of %s is refused: %s",
                    who.subject, X509_verify_cert_error_string(code));
    }
}

/* The user's own choice of an anchor needs no revocation list. Any other fault ends the check. */
static int on_step(int ok, X509_STORE_CTX *context)
{
    const int depth = X509_STORE_CTX_get_error_depth(context);

    if (ok || X509_STORE_CTX_get_error(context) != X509_V_ERR_UNABLE_TO_GET_CRL ||
        depth < X509_STORE_CTX_get_num_untrusted(context) ||
        depth != sk_X509_num(X509_STORE_CTX_get0_chain(context)) - 1)
        return ok;
    X509_STORE_CTX_set_error(context, X509_V_OK);
    return 1;
}

static bool has_weak_signature(X509 *certificate, bool allow_sha1)
{
    enum { SECURITY_BITS = 112 };
    int digest;
    int bits;

    return !X509_get_signature_info(certificate, &digest, NULL, &bits, NULL) ||
           (bits < SECURITY_BITS && !(allow_sha1 && digest == NID_sha1));
}

/* OpenSSL's security levels cannot admit SHA-1 and still refuse MD5. */
static bool check_strength(const struct inquiry *inquiry, const certificate_list *chain)
{
    const bool allow_sha1 = inquiry->trust->allow_sha1;

    for (int i = 0; i < sk_X509_num(chain); i++) {
        X509 *link = sk_X509_value(chain, i);
        const bool is_anchor = i == sk_X509_num(chain) - 1;
        const bool weak_key = key_is_weak(X509_get0_pubkey(link), allow_sha1);

        if (weak_key || (!is_anchor && has_weak_signature(link, allow_sha1)))
            return verdict_add(inquiry->verdict, CONCERN_ALGORITHM, inquiry->part,
                               "the certificate of %s %s; --allow-sha1 admits SHA-1 and keys of 1024 bits, "
                               "but nothing weaker",
                               certificate_subject(link, &inquiry->verdict->strings),
                               weak_key ? "has too short a key" : "is signed with a broken algorithm");
    }
    return true;
}

/* An intermediate authority may be confined to other purposes, such as web servers. */
static bool check_purposes(const struct inquiry *inquiry, const certificate_list *chain)
{
    for (int i = 1; i < sk_X509_num(chain) - 1; i++)
        if (!certificate_has_signing_purpose(sk_X509_value(chain, i)))
            return verdict_add(inquiry->verdict, CONCERN_UNTRUSTED, inquiry->part,
                               "the authority %s may not certify signers: see its extended key usage",
                               certificate_subject(sk_X509_value(chain, i), &inquiry->verdict->strings));
    return true;
}

bool trust_check(const struct trust *trust, X509 *certificate, certificate_list *others, const char *part,
                 struct verdict *verdict)
{
    const struct inquiry inquiry = {trust, part, verdict};
    const char *usage_fault = certificate_usage_fault(certificate);
    X509_STORE_CTX *context = X509_STORE_CTX_new();

    if (!context || !X509_STORE_CTX_init(context, trust->store, certificate, others))
        out_of_memory();
    X509_STORE_CTX_set_verify_cb(context, on_step);

    bool trusted = X509_verify_cert(context) == 1;
    const X509 *culprit = X509_STORE_CTX_get_current_cert(context);
    const certificate_list *chain = X509_STORE_CTX_get0_chain(context);

    if (trusted)
        trusted = check_strength(&inquiry, chain) && check_purposes(&inquiry, chain);
    else
        explain(&inquiry, X509_STORE_CTX_get_error(context), culprit ? culprit : certificate);
    X509_STORE_CTX_free(context);
    if (usage_fault)
        return verdict_add(verdict, CONCERN_UNTRUSTED, part, "the signer's certificate may not sign: %s",
                           usage_fault);
    return trusted;
}
