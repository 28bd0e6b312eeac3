/* Whom the user trusts. Nothing here uses the network. */
#ifndef PACKAGE_SIGNATURE_TRUST_H
#define PACKAGE_SIGNATURE_TRUST_H

#include "base/list.h"
#include "package/signature/certificate.h"

struct trust_settings {
    struct string_list authorities;      /* files; none means the system's store */
    struct string_list revocation_lists; /* files; with any, each issuer in a chain needs one */
    time_t time;                         /* when the certificates must be valid */
    bool allow_sha1;
};

struct trust;

struct trust *trust_open(const struct trust_settings *settings, struct error *error);
void trust_close(struct trust *trust);

/* Checks the chain, its dates and its strength, and what the certificate is for. `others` are not trusted,
   but may link it to an authority. Each fault becomes a remark on `part`. */
bool trust_check(const struct trust *trust, X509 *certificate, certificate_list *others, const char *part,
                 struct verdict *verdict);

#endif
