/* A private key with its certificate, from PEM, DER or PKCS#12. */
#ifndef PACKAGE_SIGNATURE_SIGNER_H
#define PACKAGE_SIGNATURE_SIGNER_H

#include "base/list.h"
#include "package/signature/certificate.h"

#define PASSPHRASE_VARIABLE "AASX_PASSPHRASE"

struct signer_files {
    const char *key;
    struct string_list certificates; /* beside those that the key's file holds */
    const char *passphrase;          /* NULL: the environment has it, if one is needed */
};

struct signer {
    EVP_PKEY *key;
    certificate_list *chain; /* the key's own certificate first, and each one once */
};

/* Call signer_free in either case. */
bool signer_load(struct signer *signer, const struct signer_files *files, struct error *error);
void signer_free(struct signer *signer);

#endif
