/* Inside pack/: validates what is to be packed, and settles its metamodel version. */
#ifndef JOBS_PACK_VETTING_H
#define JOBS_PACK_VETTING_H

#include "base/list.h"
#include "check/checker.h"
#include "flow/notices.h"
#include "jobs/pack/pack.h"

#include <jansson.h>

struct vetting {
    const struct pack_options *options;
    struct notices notices;
    struct findings findings;
    struct checker *checker;
    struct check_options check_options;
    version_set versions;  /* those of the first document's schema; 0 before it */
    version_set preferred; /* to the oldest, where the inputs are valid under one of them */
    char *first_name;
    char *name;
    json_t *submodels; /* their ids, for a new shell: `id` in 3.x, otherwise `identification` */
};

/* Of `hooks`, only context, admit and replace_path count. The vetting must not move afterwards. */
void vetting_start(struct vetting *vetting, const struct pack_options *options,
                   const struct check_options *hooks);
/* Text that cannot be read to its end fails this, whatever the options. */
bool vetting_read(struct vetting *vetting, struct input *input, const struct document_handler *handler,
                  struct error *error);

/* The handler calls these for each document and item. */
bool vetting_accept_document(struct vetting *vetting, const struct document *document, struct error *error);
void vetting_note_item(struct vetting *vetting, const struct node *item);

/* Hands the identifiables that the option asset_id asks for to `handler`, as items without a document. */
bool vetting_add_shell(struct vetting *vetting, const struct document_handler *handler, struct error *error);

/* Tells the findings. Returns the version to write, or VERSION_NONE with the error set. */
enum version vetting_decide(struct vetting *vetting, struct error *error);
void vetting_free(struct vetting *vetting);

#endif
