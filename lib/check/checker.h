/* Checks the documents of one file, of one package, or of all the inputs of a package to be.

   One fault gives one finding: a wrong modelType is replaced by the class that fits best, a misspelt field
   counts as present, and a constraint passes over a value that the tables have already refused. */
#ifndef CHECK_CHECKER_H
#define CHECK_CHECKER_H

#include "check/findings.h"
#include "doc/reader.h"

struct package_limits;
struct template_set;

struct check_options {
    enum version version;                /* what the partner needs; VERSION_NONE takes the file's own */
    enum model_class root_class;         /* CLASS_NONE: as the content shows */
    const struct package_limits *limits; /* NULL for the usual ones */
    bool portable;                       /* also apply the rules portable-* */
    bool takes_messages;                 /* otherwise an I4.0 message is an error */

    /* If set, is called with `templates` for each submodel. */
    void (*check_submodel)(const struct template_set *templates, const struct node *submodel,
                           struct findings *findings);
    const struct template_set *templates;

    /* For checking inputs as they will be once packed. */
    bool relabel; /* 3.x XML is checked under `version`, whichever of 3.x its namespace names */
    void *context;
    /* As in write_options: the text that it returns is checked instead. */
    const char *(*replace_path)(void *context, const struct node *path);
};

struct checker;

struct checker *checker_new(const struct check_options *options, struct findings *findings) NEVER_NULL;

/* Reads and checks one file or model part. Ids must differ within it; references may lead to the others.
   `also`, if not NULL, is handed the documents after the checker has seen it.
   Text that cannot be read is a finding; false means that the input or `also` failed. */
bool checker_read(struct checker *checker, struct input *input, const struct document_handler *also,
                  struct error *error);

/* The same for a caller that reads by itself, and passes on what its handler is given. */
void checker_open(struct checker *checker);
void checker_begin(struct checker *checker, const struct document *document);
void checker_item(struct checker *checker, const struct document *document, const struct node *item);
void checker_end(struct checker *checker, const struct document *document, const struct node *root);
void checker_flaw(struct checker *checker, const struct flaw *flaw);

/* Checks an identifiable that was edited or built, or a root whose items have gone before it. */
void checker_check_tree(struct checker *checker, const struct node *root, version_set versions);

/* Checks a bound referable from a message. Its references are not followed. */
void check_lone_referable(const struct node *referable, version_set versions,
                          const struct check_options *options, struct findings *findings);

enum rule rule_for_flaw(enum flaw_kind kind);

/* Whether all that was given could be read to its end. */
bool checker_saw_everything(const struct checker *checker);

/* Reports the references that lead nowhere, settles the findings, and frees the checker. */
void checker_finish(struct checker *checker);

#endif
