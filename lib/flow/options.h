/* What the user and the job decide about a flow. A zeroed member is the usual choice, but for the first
 * three. */
#ifndef FLOW_OPTIONS_H
#define FLOW_OPTIONS_H

#include "base/progress.h"
#include "flow/notices.h"
#include "package/properties.h"

/* A package then keeps the format of the model that it is made from, or has XML. Otherwise the name decides.
 */
enum { FORMAT_NOT_CHOSEN = -1 };

enum scrutiny {
    CHECK_FOR_VERSION, /* only where XML must name a version that the input does not tell; no fault counts */
    CHECK_RESULT,      /* errors in what the step leaves are told, and nothing is written */
    CHECK_CHANGE, /* likewise, but only what the input did not have; it must have been looked at before */
    CHECK_INPUT,  /* as aas-validate checks it, text and warnings included; the step must not edit */
};

struct flow_options {
    const char *output; /* "-" is standard output; a name that ends in .aasx gives a package */
    int format;         /* an enum format, or FORMAT_NOT_CHOSEN; for a package, that of its model */
    note_function note;
    enum version version; /* VERSION_NONE: the oldest under which the result is valid */
    const char *files; /* the folder or the package with the attachments; NULL is where each input has them */
    const char *thumbnail;             /* a file; with NULL, that of the first package among the inputs */
    struct core_properties properties; /* they replace those of that package */
    bool force;                        /* write in spite of errors */
    bool portable;                     /* also tell what breaks widespread software */
    enum flood flood;
    const struct package_limits *limits;
    struct progress *progress;

    /* The job's part. It may change these until it first writes. */
    enum scrutiny scrutiny;
    const char *advice;    /* for CHECK_RESULT: what to do about errors */
    bool packs;            /* the output is a package whatever its name, and must have every attachment */
    bool is_never_package; /* whatever its name */
    bool keeps_roots; /* identifiables are written as they came, each a document, and not as an environment */
    bool drops_unnamed_files; /* of the old package, those that the new model does not name */
    bool omits_extras;        /* likewise its thumbnail and core properties */
    bool keeps_order;         /* items come list by list, and nothing stops them: JSON goes out at once */
};

#endif
