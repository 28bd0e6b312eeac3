/* What the access permission rules of 1.0 and 2.0 let a role read. A rule that cannot be evaluated in full
   never allows anything, but it still denies. */
#include "base/text.h"
#include "jobs/filter/job.h"

#include <inttypes.h>

/* A property that stands for a role or a permission. */
struct attribute {
    const char *name;
    const char *value;
};

enum subject { OTHER_SUBJECT, ROLE_AND_MORE, ROLE_ALONE };

/* XML has the property itself, and JSON a reference, which may lead out of the file. */
static struct attribute attribute_of(struct job *job, const struct node *node)
{
    const char *name = node_field_text(node, FIELD_ID_SHORT);
    const char *value = node_field_text(node, FIELD_VALUE);

    if (node_is_a(node, CLASS_REFERENCE)) {
        resolve(&job->outline, node, &job->hits);

        const struct entry *target = only_target(&job->hits);

        if (target)
            return (struct attribute){target->name, target->value};
        node_foreach (key, node_list(node, FIELD_KEYS))
            name = node_field_text(key, FIELD_VALUE);
    }
    return (struct attribute){name ? name : "", value ? value : ""};
}

static bool is_truth(const char *value)
{
    return text_equals_ignoring_case(value, "true") || text_equals_ignoring_case(value, "false");
}

/* Both `Role = "Operator"` and a property named Operator stand for that role. */
static bool names_role(struct job *job, struct attribute attribute)
{
    const bool has_own_name = !text_equals_ignoring_case(attribute.name, "role") || !*attribute.value;

    offer_name(&job->offered_roles,
               *attribute.value && !is_truth(attribute.value) ? attribute.value : attribute.name);
    return text_equals_ignoring_case(attribute.value, job->options->role) ||
           (has_own_name && text_equals_ignoring_case(attribute.name, job->options->role));
}

/* Each entry of targetSubjectAttributes is one subject, which must have all of that entry's attributes. */
static enum subject subject_of(struct job *job, const struct node *rule)
{
    enum subject best = OTHER_SUBJECT;

    node_foreach (subject, node_list(rule, FIELD_TARGET_SUBJECT_ATTRIBUTES)) {
        bool has_role = false;
        bool has_more = false;

        node_foreach (node, node_list(subject, FIELD_SUBJECT_ATTRIBUTES)) {
            const struct attribute attribute = attribute_of(job, node);
            const bool is_role = names_role(job, attribute);

            has_role = has_role || is_role;
            has_more = has_more || !is_role || text_equals_ignoring_case(attribute.value, "false");
        }
        if (has_role && best != ROLE_ALONE)
            best = has_more ? ROLE_AND_MORE : ROLE_ALONE;
    }
    return best;
}

/* Compares the letters of the last segment: "READ_ONLY" and "urn:example:read-only" are both "readonly". */
static bool is_one_of(struct job *job, const char *text, const char *const *words)
{
    struct buffer *letters = &job->scratch;

    buffer_clear(letters);
    for (; *text; text++) {
        if (strchr(":/#", *text))
            buffer_clear(letters);
        else if (is_letter(*text))
            buffer_add_char(letters, to_lower(*text));
    }
    while (*words && !text_equals(*words, buffer_text(letters)))
        words++;
    return *words != NULL;
}

static bool grants_reading(struct job *job, struct attribute permission)
{
    static const char *const words[] = {"read",       "readonly",       "readwrite",
                                        "readaccess", "readpermission", NULL};

    return is_one_of(job, permission.value, words) ||
           (is_one_of(job, permission.name, words) && !text_equals_ignoring_case(permission.value, "false"));
}

static bool may_cover_reading(struct job *job, struct attribute permission)
{
    static const char *const words[] = {"", "all", "any", "access", "fullaccess", "view", "get", NULL};

    return strcasestr(permission.name, "read") || strcasestr(permission.value, "read") ||
           is_one_of(job, permission.name, words) ||
           (*permission.value && is_one_of(job, permission.value, words));
}

static enum mark verdict_of(struct job *job, const struct node *permission, bool is_conditional)
{
    const struct attribute what = attribute_of(job, node_field(permission, FIELD_PERMISSION));
    const char *kind = node_field_text(permission, FIELD_KIND_OF_PERMISSION);

    if (!may_cover_reading(job, what) || text_equals_ignoring_case(kind, "NotApplicable") ||
        text_equals_ignoring_case(kind, "not applicable"))
        return 0;
    if (text_equals_ignoring_case(kind, "Allow"))
        return !grants_reading(job, what) ? 0 : is_conditional ? MARK_DOUBT : MARK_ALLOW;
    return text_equals_ignoring_case(kind, "Undefined") ? MARK_DOUBT : MARK_DENY;
}

static bool may_change_a_rule(const struct node *stranger)
{
    if (!stranger->length || stranger->kind == NODE_NULL || node_ancestor(stranger, CLASS_SUBMODEL_ELEMENT))
        return false;
    return stranger->kind <= NODE_ARRAY ||
           (node_ancestor(stranger, CLASS_ACCESS_PERMISSION_RULE) && stranger->field != FIELD_MODEL_TYPE &&
            !node_ancestor(stranger, CLASS_REFERENCE));
}

/* A rule with a part that could not be understood may say less than its author meant. */
static const struct node *undescribed_part(const struct node *top)
{
    for (const struct node *node = node_first(top); node; node = node_following(node, top))
        if (!is_described(node) && may_change_a_rule(node))
            return node;
    return NULL;
}

void refuse_rule(struct job *job, const struct node *node, const char *subject, const char *fault)
{
    if (job->rule_error.status == STATUS_OK)
        error_set(&job->rule_error, STATUS_INVALID,
                  "%s:%" PRIu32 ":%" PRIu32
                  ": %s %s, so the access rules cannot be applied safely; correct it",
                  job->flow.notices.input, node->position.line, node->position.column, subject, fault);
}

static void mark_object(struct job *job, const struct node *pair, unsigned marks)
{
    const struct node *object = node_field(pair, FIELD_OBJECT);
    bool found = false;

    resolve(&job->outline, object, &job->hits);

    struct entry *only = only_target(&job->hits);

    for (size_t i = 0; i < job->hits.count; i++) {
        if (job->hits.items[i].is_whole) {
            job->hits.items[i].entry->marks |= (uint16_t)(only ? marks : marks & ~(unsigned)MARK_ALLOW);
            found = true;
        }
    }
    if (!found && marks & (MARK_DENY | MARK_DOUBT))
        refuse_rule(job, pair, job_quote_reference(job, object).text, "is withheld, but is not in the model");
    else if (!only && marks & MARK_ALLOW)
        job_tell(job, pair, "%s is not one thing in the model, so the rule allows nothing",
                 job_quote_reference(job, object).text);
    else if (marks == MARK_DOUBT)
        job_tell(job, pair, "the rule cannot be evaluated, so it does not allow %s",
                 job_quote_reference(job, object).text);
}

static void apply_rule(struct job *job, const struct node *rule)
{
    const enum subject subject = subject_of(job, rule);
    const bool is_conditional = subject == ROLE_AND_MORE || node_first(node_field(rule, FIELD_QUALIFIERS)) ||
                                node_first(node_field(rule, FIELD_CONSTRAINTS));

    if (subject == OTHER_SUBJECT)
        return;
    job->has_role = true;
    node_foreach (pair, node_list(rule, FIELD_PERMISSIONS_PER_OBJECT)) {
        const bool has_condition =
            is_conditional || node_first(node_field(pair, FIELD_TARGET_OBJECT_ATTRIBUTES));
        unsigned marks = 0;

        node_foreach (permission, node_list(pair, FIELD_PERMISSION))
            marks |= verdict_of(job, permission, has_condition);
        if (marks)
            mark_object(job, pair, marks);
    }
}

void apply_access_rules(struct job *job, const struct node *security)
{
    const struct node *points = node_field(security, FIELD_ACCESS_CONTROL_POLICY_POINTS);
    const struct node *control =
        node_field(node_field(points, FIELD_POLICY_ADMINISTRATION_POINT), FIELD_LOCAL_ACCESS_CONTROL);
    const struct node *strange = undescribed_part(control);

    if (strange)
        refuse_rule(job, strange, quote_field(strange).text, "is not as the metamodel has it");
    node_foreach (rule, node_list(control, FIELD_ACCESS_PERMISSION_RULE))
        apply_rule(job, rule);
}
