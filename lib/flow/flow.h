/* The one way through the library:

       source -> tree, one identifiable at a time -> the job's step -> checker -> destination

   A job supplies only its step. Formats, limits, several walks, the check of the result, attachments, the
   thumbnail and core properties, notices, progress and whole output are the flow's, and so are alike in every
   tool. flow_run does it all for a job that needs one walk over one input. Otherwise:

       flow_start(&flow, &options, error);
       flow_open(&flow, path, error);        for each input
           flow_look(&flow, &survey, error);     as often as the job needs
           flow_write(&flow, &step, error);
       flow_add(&flow, item, error);         for what the job builds, after flow_begin_built
       flow_finish(&flow, error);
       flow_free(&flow);                     also after a failure */
#ifndef FLOW_FLOW_H
#define FLOW_FLOW_H

#include "check/checker.h"
#include "flow/bundle/donor.h"
#include "flow/options.h"
#include "package/writer.h"

/* Any function may be NULL. */
struct step {
    void *context;
    /* May refuse a document. The flow itself refuses what cannot be part of one environment. */
    bool (*begin)(void *context, const struct document *document, struct error *error);
    /* These edit in place, leave the tree bound, and return whether it stays. The second gets the root of an
       environment, whose items have gone before. */
    bool (*item)(void *context, const struct document *document, struct node *item);
    bool (*rest)(void *context, const struct document *document, struct node *root);
    /* Gets the flaws that do not end the reading. Without it, lost content is a warning. */
    void (*flaw)(void *context, const struct flaw *flaw);
};

/* It must not move after flow_start. */
struct flow {
    struct flow_options options;
    struct notices notices;
    struct findings findings;
    struct source *source; /* the input at hand */
    version_set versions;  /* of all documents so far */
    version_set targets;   /* a job whose step changes the version sets those of the result */
    const char *veto;      /* a job sets it to say why nothing may be written, whatever the findings */
    const struct source
        *lender;          /* a job may set it: built items have their files where this input has its own */
    enum version written; /* after flow_finish */

    /* The rest is private. */
    const struct step *step;
    bool is_writing;
    struct checker *checker;
    struct destination *destination;
    struct donor donor;
    struct open_source *sources;
};

bool flow_run(const char *path, const struct flow_options *options, const struct step *step,
              struct error *error);

bool flow_start(struct flow *flow, const struct flow_options *options, struct error *error);
/* "-" is standard input. */
bool flow_open(struct flow *flow, const char *path, struct error *error);
/* For a source that the job has opened itself. It moves into the flow, and leaves a closed one. */
void flow_adopt(struct flow *flow, struct source *source);
/* The output will be the package at hand with all its parts, and not a new one with one model part.
   Where it gains built items, they go to its first. */
void flow_keep_container(struct flow *flow, bool gains_items);
/* Likewise, but nothing is mended: a part keeps its name and its bytes unless the job changes it. A handed
   file is then a path or a part that lasts, and its value the name of a part, new or old. */
void flow_amend_package(struct flow *flow);
/* For that case: the step has changed the model part at hand. */
void flow_mark_changed(struct flow *flow);

/* A walk through the step alone. */
bool flow_look(struct flow *flow, const struct step *step, struct error *error);
/* A walk through the step and the checker. It leaves the findings for the job to read. */
bool flow_check(struct flow *flow, const struct step *step, struct error *error);
/* The whole way. */
bool flow_write(struct flow *flow, const struct step *step, struct error *error);

/* Built items are bound under `versions`, and findings in them are told under `name`. */
bool flow_begin_built(struct flow *flow, const char *name, version_set versions, struct error *error);
bool flow_add(struct flow *flow, const struct node *item, struct error *error);

/* These two come after flow_begin_built, or within the step of flow_write, and count only for a new or an
   amended package. A File with this value gets this content, whatever the inputs have. The flow closes an
   input. */
void flow_hand_file(struct flow *flow, const char *value, struct part_content content);
/* The part that this value named in the input is left out in silence, unless the result still names it. */
void flow_drop_file(struct flow *flow, const char *value);

/* Tells the findings, and writes the output unless they forbid it. */
bool flow_finish(struct flow *flow, struct error *error);
void flow_free(struct flow *flow);

/* Warns where the name promises a page or a table. flow_start does so for its own output. */
void flow_doubt_name(const char *output, note_function note);
bool flow_writes_package(const struct flow_options *options);
/* What a File's value will be in the package, or NULL where it stays. */
const char *flow_new_value(struct flow *flow, const struct node *path);

#endif
