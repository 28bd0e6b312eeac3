/* One run of the filter. It reads the input three times:
     survey.c   makes the outline, and marks what the patterns match;
     links.c    follows the references, and with access.c marks what the view and the rules say;
     prune.c    removes what decide.c has settled on. It lets only pass what the tables describe, so that
                nothing leaves in a field that it could not look into. */
#ifndef JOBS_FILTER_JOB_H
#define JOBS_FILTER_JOB_H

#include "base/escape.h"
#include "doc/path_search.h"
#include "flow/flow.h"
#include "jobs/filter/filter.h"
#include "jobs/filter/resolve.h"

struct job {
    const struct filter_options *options;
    struct flow flow;
    struct outline outline;
    struct entry *cursor; /* the entry of the next referable in this reading */
    bool has_changed;     /* the input is no longer what the outline was made of */
    struct hits hits;
    struct buffer scratch;

    struct pattern_use *patterns; /* those of --keep, then those of --drop */
    size_t pattern_count;
    struct path_trail trail; /* to the entry at hand */

    struct string_list offered_views; /* the first few, for a message */
    struct string_list offered_roles;
    bool has_view;
    bool view_has_content;
    bool has_role;
    struct error rule_error; /* set where a rule cannot be applied safely */

    struct arena new_texts; /* in the item at hand */
    bool *languages_seen;
    size_t forced_texts; /* kept in another language, since the model is not valid without them */
    struct map files;    /* each File's value, to struct file_use */
    struct file_use *first_file;
};

/* survey.c */
void survey_start(struct job *job);
void survey_item(struct job *job, const struct node *item);
/* Fails where a pattern has matched nothing. */
bool survey_finish(struct job *job, struct error *error);

/* links.c and access.c */
void link_referable(struct job *job, const struct node *node);
/* Fails where the view or the role is not in the model. */
bool links_finish(struct job *job, struct error *error);
void apply_access_rules(struct job *job, const struct node *security);
/* Makes links_finish fail. */
void refuse_rule(struct job *job, const struct node *node, const char *subject, const char *fault);

/* decide.c */
void decide(struct job *job);
/* The role may not read the entry, which stays only as the frame of something that it may. */
bool loses_side_fields(const struct job *job, const struct entry *entry);

/* prune.c */
/* False where the whole item is removed. */
bool prune_item(struct job *job, struct node *item);
/* The notes that can be given only at the end. */
void prune_finish(struct job *job);

/* references.c */
/* Leaves the targets in job->hits. The ids of concepts and assets mean something without their objects. */
bool leads_to_removed(struct job *job, const struct node *reference);
/* `what` goes with it: "the element is". */
void tell_cut(struct job *job, const struct node *reference, const char *what);
/* The children of a list move up, and a reference must go on naming the same one. */
void renumber_keys(struct job *job, struct node *reference, const struct hit *hit);
/* Rules that have lost a subject or a condition could allow more than before, so then they all go. */
bool may_keep_rules(struct job *job, const struct node *security);

/* texts.c */
bool is_wanted_text(struct job *job, const struct node *text);
/* The one that must stay even in an unwanted language, or NULL. */
const struct node *indispensable_text(struct job *job, const struct node *texts);

/* job.c */
/* In any version that the model may be. */
bool is_required(const struct job *job, const struct field_row *row);
/* The name of a member, or that of an item's list. */
struct quoted quote_field(const struct node *node);
void tell_undescribed(struct job *job, const struct node *node);
/* "file:line:column: path: message". */
void job_tell(const struct job *job, const struct node *node, const char *format, ...) PRINTF_LIKE(3, 4);
/* For messages; it lives to the end of the expression. */
struct quoted job_quote_reference(struct job *job, const struct node *reference);
/* Remembers a name for refuse_name, unless there are enough. */
void offer_name(struct string_list *offered, const char *name);
bool refuse_name(const char *kind, const char *name, const struct string_list *offered, struct error *error);

#endif
