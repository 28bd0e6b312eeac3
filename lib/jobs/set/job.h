/* Inside set/. A first walk finds where each request leads, so that the second changes nothing by accident.
 */
#ifndef JOBS_SET_JOB_H
#define JOBS_SET_JOB_H

#include "base/hash_map.h"
#include "doc/assign.h"
#include "doc/path_search.h"
#include "flow/flow.h"
#include "jobs/set/set.h"

/* In the order in which they are carried out. */
enum request_kind { REQUEST_VALUES, REQUEST_TEXT, REQUEST_ATTACH, REQUEST_REMOVE };

/* How well a place suits a path. Only the places of the best rank count. */
enum rank {
    RANK_NONE,
    RANK_SUBMODEL, /* the path starts with its name, but names nothing in it */
    RANK_DOUBTFUL, /* in a concept description, or not able to take the value */
    RANK_SOUND,
};

enum { MOST_PLACES_NAMED = 3 };

/* Both an id and a value may hold "=", so an argument has one reading for each of its first few. */
struct reading {
    struct reading *next;
    const char *path;
    const char *text; /* NULL for REQUEST_VALUES and REQUEST_REMOVE */

    enum rank rank;
    struct hash_map items;  /* the numbers of those that have such a place */
    struct hash_map places; /* to the number of the model part that had each last */
    size_t place_count;     /* copies in several model parts count once */
    const char *examples[MOST_PLACES_NAMED];
};

/* What a text names in the model, in case it turns out to be a reference. */
struct named_target {
    struct named_target *next;
    const char *text;
    bool is_in_model;
    bool is_ambiguous;
    const struct reference_key *keys;
};

struct request {
    struct request *next;
    enum request_kind kind;
    struct reading *readings;
    const struct reading *chosen; /* after the first walk */
    const struct node *json;      /* of REQUEST_VALUES */
    const char *json_file;
    const char *part_name; /* of REQUEST_ATTACH, once it has one */
};

struct set_job {
    const struct set_options *options;
    struct flow flow;
    struct request *requests;
    struct template_set *templates; /* may be NULL */
    struct arena lasting;
    struct path_trail trail;
    size_t refusals;
    enum status status; /* the worst of their causes */

    /* Of the walk at hand. */
    const struct schema *schema;
    uint64_t item_number;
    uint32_t part_number;
    const struct part *part;

    /* From the first walk. */
    enum format format; /* of the first document */
    bool has_environment;
    struct named_target *targets;
    struct map targets_by_text;
    uint32_t *namings;            /* for each part of a package, the Files that name it */
    struct map removed_submodels; /* by id */

    /* Of the second. */
    struct name_claims part_names;
    size_t losses_before_part;
    bool amends_package;
    bool part_has_changed;
    bool loses_content;

    /* Of the item at hand. */
    struct arena arena;
    struct assigner assigner;
    const struct request *request;
    const struct template *template; /* once it was needed */
    struct map children;             /* see elements.c */
};

#endif
