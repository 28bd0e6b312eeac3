#include "package/signature/xmldsig.h"

#include "base/memory.h"
#include "base/text.h"

#include <xmlsec/xmlsec.h>

#include <xmlsec/errors.h>
#include <xmlsec/openssl/app.h>
#include <xmlsec/openssl/crypto.h>
#include <xmlsec/openssl/evp.h>
#include <xmlsec/xmldsig.h>

typedef xmlSecTransformId (*algorithm)(void);

static const algorithm canonicalizations[] = {xmlSecTransformInclC14NGetKlass,
                                              xmlSecTransformInclC14NWithCommentsGetKlass, NULL};

static const algorithm digest_methods[] = {
    xmlSecOpenSSLTransformSha1GetKlass, xmlSecOpenSSLTransformSha256GetKlass,
    xmlSecOpenSSLTransformSha384GetKlass, xmlSecOpenSSLTransformSha512GetKlass, NULL};

static const algorithm signature_methods[] = {
    xmlSecOpenSSLTransformRsaSha1GetKlass,     xmlSecOpenSSLTransformRsaSha256GetKlass,
    xmlSecOpenSSLTransformRsaSha384GetKlass,   xmlSecOpenSSLTransformRsaSha512GetKlass,
    xmlSecOpenSSLTransformEcdsaSha256GetKlass, xmlSecOpenSSLTransformEcdsaSha384GetKlass,
    xmlSecOpenSSLTransformEcdsaSha512GetKlass, NULL};

bool xmldsig_start(struct error *error)
{
    xmlSecErrorsDefaultCallbackEnableOutput(0);
    if (xmlSecInit() < 0 || xmlSecCheckVersion() != 1 || xmlSecOpenSSLAppInit(NULL) < 0 ||
        xmlSecOpenSSLInit() < 0)
        return error_set(error, STATUS_UNUSABLE,
                         "cannot start xmlsec; install the version that the program was built with, %s",
                         XMLSEC_VERSION);
    return true;
}

void xmldsig_stop(void)
{
    xmlSecOpenSSLShutdown();
    xmlSecOpenSSLAppShutdown();
    xmlSecShutdown();
}

static bool is_among(const algorithm *list, const char *uri)
{
    for (; *list; list++)
        if (text_equals((const char *)(*list)()->href, uri))
            return true;
    return false;
}

bool xmldsig_is_canonicalization(const char *uri)
{
    return is_among(canonicalizations, uri);
}

bool xmldsig_is_signature_method(const char *uri)
{
    return is_among(signature_methods, uri);
}

bool xmldsig_uses_sha1(const char *uri)
{
    return text_ends_with(uri, "sha1");
}

static void enable(xmlSecDSigCtx *context, int (*add)(xmlSecDSigCtx *, xmlSecTransformId),
                   const algorithm *list)
{
    for (; *list; list++)
        if (add(context, (*list)()) < 0)
            out_of_memory();
}

/* NULL for a kind of key that xmlsec does not know. */
static xmlSecKey *wrap_key(EVP_PKEY *key)
{
    if (!key || !EVP_PKEY_up_ref(key))
        return NULL;

    xmlSecKeyData *data = xmlSecOpenSSLEvpKeyAdopt(key);

    if (!data) {
        EVP_PKEY_free(key);
        return NULL;
    }

    xmlSecKey *wrapped = xmlSecKeyCreate();

    if (!wrapped || xmlSecKeySetValue(wrapped, data) < 0)
        out_of_memory();
    return wrapped;
}

/* The caller has checked the algorithms and references too. This holds xmlsec to them all the same. */
static xmlSecDSigCtx *new_context(EVP_PKEY *key)
{
    xmlSecKey *wrapped = wrap_key(key);

    if (!wrapped)
        return NULL;

    xmlSecDSigCtx *context = xmlSecDSigCtxCreate(NULL);

    if (!context)
        out_of_memory();
    context->signKey = wrapped;
    context->flags = XMLSEC_DSIG_FLAGS_IGNORE_MANIFESTS;
    context->enabledReferenceUris = xmlSecTransformUriTypeSameDocument;
    enable(context, xmlSecDSigCtxEnableSignatureTransform, canonicalizations);
    enable(context, xmlSecDSigCtxEnableSignatureTransform, signature_methods);
    enable(context, xmlSecDSigCtxEnableReferenceTransform, canonicalizations);
    enable(context, xmlSecDSigCtxEnableReferenceTransform, digest_methods);
    return context;
}

static bool has_failed_reference(xmlSecDSigCtx *context)
{
    for (xmlSecSize i = 0; i < xmlSecPtrListGetSize(&context->signedInfoReferences); i++) {
        const xmlSecDSigReferenceCtx *reference = xmlSecPtrListGetItem(&context->signedInfoReferences, i);

        if (reference && reference->status == xmlSecDSigStatusInvalid)
            return true;
    }
    return false;
}

enum xmldsig_outcome xmldsig_verify(xmlNode *signature, EVP_PKEY *key)
{
    xmlSecDSigCtx *context = new_context(key);
    enum xmldsig_outcome outcome = XMLDSIG_NOT_BY_KEY;

    if (!context)
        return outcome;
    if (xmlSecDSigCtxVerify(context, signature) == 0 && context->status == xmlSecDSigStatusSucceeded)
        outcome = XMLDSIG_GOOD;
    else if (has_failed_reference(context))
        outcome = XMLDSIG_OBJECT_CHANGED;
    xmlSecDSigCtxDestroy(context);
    return outcome;
}

bool xmldsig_sign(xmlNode *signature, EVP_PKEY *key, struct error *error)
{
    xmlSecDSigCtx *context = new_context(key);
    const bool done =
        context && xmlSecDSigCtxSign(context, signature) == 0 && context->status == xmlSecDSigStatusSucceeded;

    if (context)
        xmlSecDSigCtxDestroy(context);
    return done || error_set(error, STATUS_UNUSABLE, "xmlsec cannot sign with this key");
}
