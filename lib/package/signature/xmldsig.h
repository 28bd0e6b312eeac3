/* Inside signature/: the core of an XML signature, through xmlsec. That is SignedInfo, the elements of the
   same document that it names, and the signature value. Manifests are left to the caller. */
#ifndef PACKAGE_SIGNATURE_XMLDSIG_H
#define PACKAGE_SIGNATURE_XMLDSIG_H

#include "base/error.h"

#include <libxml/tree.h>
#include <openssl/evp.h>

#define C14N "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
#define C14N_WITH_COMMENTS C14N "#WithComments"
#define SHA256_METHOD "http://www.w3.org/2001/04/xmlenc#sha256"
#define RSA_SHA256_METHOD "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"

/* xmlsec has global state. A program starts it once, before it signs or verifies, and stops it at its end. */
bool xmldsig_start(struct error *error);
void xmldsig_stop(void);

bool xmldsig_is_canonicalization(const char *uri);
bool xmldsig_is_signature_method(const char *uri);
/* Of a signature method or a digest method that is known. */
bool xmldsig_uses_sha1(const char *uri);

enum xmldsig_outcome { XMLDSIG_GOOD, XMLDSIG_OBJECT_CHANGED, XMLDSIG_NOT_BY_KEY };

/* Uses this key alone: KeyInfo is never read. */
enum xmldsig_outcome xmldsig_verify(xmlNode *signature, EVP_PKEY *key);
/* Fills in the digests of SignedInfo and the signature value. */
bool xmldsig_sign(xmlNode *signature, EVP_PKEY *key, struct error *error);

#endif
