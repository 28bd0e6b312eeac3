/* The inside of a template set, and the steps that fill it. */
#ifndef CHECK_TEMPLATE_STORE_H
#define CHECK_TEMPLATE_STORE_H

#include "check/template/element.h"
#include "check/template/set.h"

struct template
{
    struct template *next; /* in the order of loading */
    struct template_element submodel;
    const char *file;              /* without its folder */
    const char *own_id;            /* of the template's submodel */
    const char *version;           /* "3.0", or "" */
    bool is_example;               /* its kind is not Template */
    bool is_source;                /* of a drop-in in another template */
    struct string_list complaints; /* about what could not be understood in it */
};

struct template_set {
    struct arena arena;
    struct template *first;
    struct scope *scopes;
    struct pattern *patterns;
    enum version version; /* the newest 3.x that a file names, or VERSION_NONE */
    bool is_whole;        /* it keeps what instances are made of */
    struct map concepts;  /* then: valid concept descriptions, by id */
};

struct compiler {
    struct template_set *set;
    const char *path;
    struct template *template; /* at hand */
    struct buffer scratch;
};

struct template *compile_template(struct compiler *compiler, const struct node *submodel) NEVER_NULL;
/* Overrides the element's defaults with what the qualifiers of its node say. */
void read_qualifiers(struct compiler *compiler, struct template_element *element, const struct node *node);
/* Corrects a published template by what its document says. */
void apply_facts(struct template_set *set, struct template *template);
/* Whether a document names this element as the source of a drop-in, which the ids do not show. */
bool is_documented_source(const char *drop_in_id, const struct template *template,
                          const struct template_element *element);
/* Once all templates are compiled. */
void follow_drop_ins(struct template_set *set);

/* The one that template_set_check would take, or NULL. */
const struct template *template_of_submodel(const struct template_set *set, const struct node *submodel);

bool is_of_kind_template(const struct node *submodel);
/* Replaces the buffer's content with "version.revision", or "". */
const char *version_of_submodel(struct buffer *out, const struct node *submodel);
/* That of a property or a range, or that of a list's children, in any version. Both take what has none. */
const struct node *value_type_name_of(const struct node *element);
enum xsd_type value_type_of(const struct node *element);

#endif
