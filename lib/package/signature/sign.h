/* Adds a digital signature (ECMA-376 part 2) to a package. */
#ifndef PACKAGE_SIGNATURE_SIGN_H
#define PACKAGE_SIGNATURE_SIGN_H

#include "base/notes.h"
#include "base/progress.h"
#include "package/aasx.h"
#include "package/signature/signer.h"

#define POLICY_NAMES "aasx|core-properties|thumbnail|model-list|attachment-list"

/* What to sign. With none of the first three, that is everything. Patterns are those of the shell. */
struct sign_scope {
    struct string_list policies;      /* from POLICY_NAMES */
    struct string_list parts;         /* patterns for names */
    struct string_list relationships; /* patterns for targets */
    struct string_list exceptions;    /* patterns for the names of parts to leave out */
    bool allow_signatures;            /* others may add theirs */
};

struct sign_options {
    const struct signer *signer;
    struct sign_scope scope;
    time_t time;
    const char *output; /* "-" is standard output */
    note_function note;
    struct progress *progress; /* may be NULL */
};

/* The output appears whole or not at all, and may be the input. See xmldsig_start. */
bool sign_package(const struct aasx *aasx, const struct sign_options *options, struct error *error);

#endif
