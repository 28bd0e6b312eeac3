/* Decides under which versions each document is checked, and leads its items through the rules. */
#include "check/checker.h"

#include "base/memory.h"
#include "check/context.h"

#include <stdlib.h>

struct checker *checker_new(const struct check_options *options, struct findings *findings)
{
    struct checker *checker = xcalloc(1, sizeof *checker);

    checker->options = *options;
    checker->findings = findings;
    checker->identities.portable = options->portable;
    checker->saw_everything = true;
    return checker;
}

static void report_version(struct checker *checker, version_set found, struct position position)
{
    const enum version wanted = checker->options.version;
    const char *name = found == V3_X ? "3.x" : version_name(oldest_version(found));

    if (found & RELEASE_CANDIDATES)
        findings_add_here(
            checker->findings, RULE_RELEASE_CANDIDATE, position, NULL,
            "this is the release candidate %s, which tools for 3.0 do not read; upgrade it with "
            "aas-convert --metamodel %s --repair",
            name, version_name(wanted & V3_X ? wanted : V3_0));
    else if (wanted && !(wanted & found))
        findings_add_here(
            checker->findings, RULE_WRONG_VERSION, position, NULL, "this is metamodel %s, not %s%s%s%s", name,
            version_name(wanted), wanted & V3_X ? "; convert it with aas-convert --metamodel " : "",
            wanted & V3_X ? version_name(wanted) : "", wanted & V3_X && found & V1_AND_2 ? " --repair" : "");
}

void checker_start_document(struct checker *checker, const struct document *document,
                            struct position position)
{
    const version_set wanted = checker->options.version;
    const bool relabelled = checker->options.relabel && wanted & V3_X && document->versions & V3_X;
    const version_set versions = relabelled || wanted & document->versions ? wanted : document->versions;

    findings_open(checker->findings, versions);
    report_version(checker, versions, position);
    checker->schema = document->schema;
    checker->constraints = constraint_index_for(document->schema, checker->options.portable);
    checker->format = document->format;
    checker->identities.paths.ignores_case = versions & V1_AND_2;
    checker->versions = versions & RELEASED_VERSIONS;
    checker->follows_references =
        document->class == CLASS_ENVIRONMENT || class_is_a(document->class, CLASS_IDENTIFIABLE);
}

static void check_against_templates(const struct checker *checker, const struct node *item)
{
    if (checker->options.check_submodel && item->class == CLASS_SUBMODEL)
        checker->options.check_submodel(checker->options.templates, item, checker->findings);
}

void check_top_item(struct checker *checker, const struct node *item, enum model_class root_class)
{
    if (!checker->versions || (item->parent && !item->row))
        return;
    if (item->parent)
        check_value(checker, item, item->row);
    else
        check_object(checker, item, root_class);
    check_against_templates(checker, item);
    if (checker->follows_references)
        identities_add(&checker->identities, checker->findings, item);
}

void checker_end(struct checker *checker, const struct document *document, const struct node *root)
{
    if (checker->versions && document->class == CLASS_ENVIRONMENT && root->kind == NODE_OBJECT)
        check_object(checker, root, CLASS_ENVIRONMENT);
}

void checker_check_tree(struct checker *checker, const struct node *root, version_set versions)
{
    const bool is_environment = root->class == CLASS_ENVIRONMENT;
    const struct document document = {
        .versions = versions,
        .schema = schema_for(versions),
        .class = is_environment ? CLASS_ENVIRONMENT : CLASS_IDENTIFIABLE,
    };

    checker_start_document(checker, &document, FILE_START);
    if (is_environment)
        checker_end(checker, &document, root);
    else
        check_top_item(checker, root, document.class);
}

void check_lone_referable(const struct node *referable, version_set versions,
                          const struct check_options *options, struct findings *findings)
{
    const struct document document = {
        .versions = versions, .schema = schema_for(versions), .class = CLASS_REFERABLE};
    struct checker *checker = checker_new(options, findings);

    checker_start_document(checker, &document, referable->position);
    if (checker->versions) {
        check_object(checker, referable, CLASS_REFERABLE);
        check_against_templates(checker, referable);
    }
    checker_finish(checker);
}

bool checker_saw_everything(const struct checker *checker)
{
    return checker->saw_everything;
}

void checker_finish(struct checker *checker)
{
    findings_settle(checker->findings);
    if (checker->saw_everything)
        identities_report_open_references(&checker->identities, checker->findings);
    coded_values_report(&checker->coded_values, checker->findings);
    coded_values_free(&checker->coded_values);
    report_changeable_permissions(&checker->permission_properties, checker->findings);
    identities_free(&checker->identities);
    free(checker);
}
