/* X.509 certificates, and the files that hold them and their keys. */
#ifndef PACKAGE_SIGNATURE_CERTIFICATE_H
#define PACKAGE_SIGNATURE_CERTIFICATE_H

#include "base/error.h"
#include "package/signature/verdict.h"

#include <openssl/x509.h>

/* The most that one signature may carry. Each may have to be tried as the signer's. */
enum { MAX_CERTIFICATES = 16 };

typedef STACK_OF(X509) certificate_list;

certificate_list *certificate_list_new(void) NEVER_NULL;
/* Takes the certificate over. */
void certificate_list_add(certificate_list *list, X509 *certificate);
void certificate_list_free(certificate_list *list);

/* Reads a small file: text as UTF-8 without a byte-order mark, and DER as it is. */
bool pki_file_read(const char *path, struct buffer *content, struct error *error);
/* Overwrites the content before it frees it. */
void secret_free(struct buffer *content);
bool is_pem(const struct buffer *content);

/* NULL unless the bytes are exactly one certificate in DER. */
X509 *certificate_from_der(const void *bytes, size_t length);
/* Appends all that a PEM or DER file holds. None is an error. */
bool certificates_load(const char *path, certificate_list *list, struct error *error);

struct signer_identity certificate_describe(const X509 *certificate, struct arena *arena);
/* As RFC 2253 writes it. */
const char *certificate_subject(const X509 *certificate, struct arena *arena) NEVER_NULL;
/* Whether its extended key usage, if it has one, includes the signing of documents, code or mail. */
bool certificate_has_signing_purpose(X509 *certificate);
/* Why its extensions forbid it to sign a package, or NULL. */
const char *certificate_usage_fault(X509 *certificate);
bool certificate_is_valid_at(const X509 *certificate, time_t time);
/* Below the strength of RSA with 2048 bits; with `allow_old`, below that of 1024. */
bool key_is_weak(const EVP_PKEY *key, bool allow_old);

#endif
