/* Inside signature/: what the steps of verifying share. A step adds remarks to the verdict. */
#ifndef PACKAGE_SIGNATURE_INSPECTION_H
#define PACKAGE_SIGNATURE_INSPECTION_H

#include "package/digest.h"
#include "package/signature/dom.h"
#include "package/signature/verify.h"

#define ORIGIN_PART_TYPE "application/vnd.openxmlformats-package.digital-signature-origin"
#define SIGNATURE_PART_TYPE "application/vnd.openxmlformats-package.digital-signature-xmlsignature+xml"
#define PACKAGE_OBJECT_ID "idPackageObject"

#define SHA1_ADVICE                                                                                          \
    "it uses SHA-1, which can be forged; ask for a new signature, or admit it with --allow-sha1"

enum { MAX_SIGNATURES = 64 };

/* What is known about one part, whichever signature is being checked. */
struct part_notes {
    const struct relationships *held; /* for a relationships part that has a source */
    const struct part *source;        /* that source; NULL where it is the package */
    bool is_signature;
    /* A signature cannot cover itself, and few cover the origin part, a certificate or the way to them. Such
       a part needs no cover as long as it serves nothing else. */
    bool is_apparatus;
    const char *method; /* of the digest of its plain bytes, once there is one */
    struct digest digest;
};

/* What a signature, or all of them, say about one part. */
struct cover {
    unsigned references;
    bool whole;
    bool *selected; /* for each of the relationships that it holds; NULL where no transform selects any */
};

static inline bool cover_has_relationship(const struct cover *cover, size_t index)
{
    return cover->whole || (cover->selected && cover->selected[index]);
}

struct inspection {
    struct package *package;
    const struct verify_options *options;
    struct verdict *verdict;
    struct part *origin;      /* of the signatures, or NULL */
    struct part_notes *notes; /* for each part */
    struct error *error;
    bool stopped; /* by a fault of the system, which `error` has */
};

/* A signature part whose value is good. All of this lies in what the value covers, but the certificates. */
struct signature {
    struct part *part;
    xmlDoc *tree;
    const xmlNode *manifest;
    const char *method;
    struct buffer time;
    certificate_list *certificates;
    X509 *signer; /* the one of them whose key made the value */
};

/* After a failed read of the part: makes the error a remark, unless it is the system's. Returns false. */
bool inspection_fail(struct inspection *job, enum concern concern, const struct part *part);
/* Remarks on a digest method that is unknown or not allowed. */
bool inspection_admits_digest(struct inspection *job, const struct part *signature, const char *method);

/* container.c: whether every reader will find the same parts and types as we do. */
bool check_container(struct inspection *job);
/* zip_layout.c: likewise for the ZIP archive. */
bool check_layout(struct inspection *job);

/* signature_part.c. Call signature_free in either case. */
bool signature_authenticate(struct inspection *job, struct part *part, struct signature *signature);
void signature_free(struct signature *signature);
/* signature_value.c: its last step, which sets the certificates and the signer. */
bool check_signature_value(struct inspection *job, struct signature *signature);

/* manifest.c: compares the parts with the manifest, and records in `covers` what that names. */
void check_manifest(struct inspection *job, const struct signature *signature, struct cover *covers,
                    struct signature_result *result);

/* coverage.c. An array of covers has one for each part. */
struct cover *covers_new(const struct package *package) NEVER_NULL;
void covers_merge(const struct inspection *job, struct cover *all, const struct cover *more);
void covers_free(const struct package *package, struct cover *covers);
/* Whether nothing is left out. With `report`, each gap becomes a remark. */
bool covers_are_complete(struct inspection *job, const struct cover *covers, bool report);

/* model_list.c: where the list of models is signed, none may have come or gone. */
void check_model_list(struct inspection *job, const struct cover *covers);

#endif
