/* Verifies the digital signatures of a package (ECMA-376 part 2), in the steps that AASX prescribes.

   xmlsec checks only SignedInfo and the signature value, with one given key and a fixed set of algorithms.
   manifest.c follows the manifest itself, so that parts stream and no URI reaches a resolver. Where package.h
   takes a liberty that another reader might not, container.c and zip_layout.c refuse the package: a verdict
   must hold for whatever software opens it next. */
#ifndef PACKAGE_SIGNATURE_VERIFY_H
#define PACKAGE_SIGNATURE_VERIFY_H

#include "base/progress.h"
#include "package/aasx.h"
#include "package/signature/trust.h"

struct verify_options {
    const struct trust *trust; /* NULL asks only whether what is signed is intact */
    bool allow_sha1;
    bool allow_partial;
    bool strict;               /* the remaining warnings become errors */
    struct progress *progress; /* may be NULL */
};

/* Both fill in the verdict, which the caller frees. They fail only where the system does. See xmldsig_start.
 */
bool verify_package(const struct aasx *aasx, const struct verify_options *options, struct verdict *verdict,
                    struct error *error);
/* "-" is standard input. */
bool verify_file(const char *path, const struct package_limits *limits, const struct verify_options *options,
                 struct verdict *verdict, struct error *error);

#endif
