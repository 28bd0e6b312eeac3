/* A new package in the making: one model part, filled one identifiable at a time, and the files that it
   names. To write a changed model with the attachments of its old package:

       bundle = bundle_new(&options, &notices);
       bundle_use_package(bundle, source.aasx, NULL);
       bundle_add(bundle, item, versions, error);       for each identifiable
       bundle_write(bundle, version, path, NULL, error);
       bundle_free(bundle);                             and only then source_close */
#ifndef FLOW_BUNDLE_BUNDLE_H
#define FLOW_BUNDLE_BUNDLE_H

#include "base/progress.h"
#include "flow/bundle/donor.h"
#include "flow/notices.h"
#include "package/aasx.h"
#include "package/properties.h"

struct bundle_options {
    enum format format;                /* of the model part */
    const char *thumbnail;             /* a file; with NULL, that of the first package used */
    struct core_properties properties; /* they replace those of the first package used */
    bool keep_unnamed_files;    /* also take the attachments of used packages that the model does not name */
    bool missing_is_error;      /* otherwise a missing attachment is a warning */
    bool has_files_option;      /* the message about it may advise --files */
    bool omit_extras;           /* take neither thumbnail nor core properties from used packages */
    bool shell_gives_thumbnail; /* failing all others, the default thumbnail of the only shell */
    struct donor *donor; /* counts as the first package used, and keeps all but its model and signatures */
};

struct bundle;

/* Missing files, and content that the format cannot carry, go to the notices. */
struct bundle *bundle_new(const struct bundle_options *options, struct notices *notices) NEVER_NULL;
void bundle_free(struct bundle *bundle);

/* Where the files of the following items are: in `folder`, or where that is NULL beside their input. */
bool bundle_use_folder(struct bundle *bundle, const char *folder, const struct input *input,
                       struct error *error);
/* The package must stay open until the bundle is written. `model` is the part that the items come from; NULL
   where that is not known. */
void bundle_use_package(struct bundle *bundle, const struct aasx *aasx, const struct part *model);

/* Where that folder is an extracted package, it gives the thumbnail and the core properties, unless a used
   package does. `output` is no part of it. */
void bundle_inherit_from_folder(struct bundle *bundle, const char *output);

/* Takes an identifiable. All must be of one schema. A value that leads out of the folder is an error. */
bool bundle_add(struct bundle *bundle, const struct node *item, version_set versions, struct error *error);
/* Takes the root of an environment that was read, for what it holds beside its items. */
void bundle_add_rest(struct bundle *bundle, const struct node *root, version_set versions);
/* What a File's value will be in the package, or NULL where it stays. */
const char *bundle_new_value(struct bundle *bundle, const struct node *path);

/* "-" is standard output. `progress` may be NULL. */
bool bundle_write(struct bundle *bundle, enum version version, const char *path, struct progress *progress,
                  struct error *error);

#endif
