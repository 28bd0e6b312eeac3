/* Takes the documents from a reader, and decides under which versions each is checked. */
#include "check/checker.h"

#include "base/memory.h"
#include "check/context.h"
#include "check/message/message.h"

#include <stdlib.h>

static const enum rule rule_of_flaw[] = {
    [FLAW_SYNTAX] = RULE_SYNTAX,
    [FLAW_ENCODING] = RULE_ENCODING,
    [FLAW_LIMIT] = RULE_LIMIT,
    [FLAW_DOCTYPE] = RULE_DOCTYPE,
    [FLAW_NOT_AAS] = RULE_NOT_AAS,
    [FLAW_FALSE_DECLARATION] = RULE_FALSE_DECLARATION,
    [FLAW_DOUBTFUL_DECLARATION] = RULE_DOUBTFUL_DECLARATION,
    [FLAW_UNKNOWN_ELEMENT] = RULE_UNKNOWN_FIELD,
    [FLAW_REPEATED_ELEMENT] = RULE_REPEATED_FIELD,
    [FLAW_ELEMENT_ORDER] = RULE_ELEMENT_ORDER,
    [FLAW_ELEMENT_CLASS] = RULE_MODEL_TYPE,
    [FLAW_NAMESPACE] = RULE_NAMESPACE,
    [FLAW_ATTRIBUTE] = RULE_XML_ATTRIBUTE,
    [FLAW_STRAY_CONTENT] = RULE_STRAY_TEXT,
    [FLAW_SPELLING] = RULE_ENUMERATION,
    [FLAW_OTHER_COPY] = RULE_REPEATED_FIELD,
    [FLAW_PADDED_TEXT] = RULE_PADDED_TEXT,
};

static const struct position file_start = {1, 1};

enum rule rule_for_flaw(enum flaw_kind kind)
{
    return rule_of_flaw[kind];
}

/* One call of checker_read. */
struct reading {
    struct checker *checker;
    const struct document_handler *also;
    bool ended_by_flaw;
};

struct checker *checker_new(const struct check_options *options, struct findings *findings)
{
    struct checker *checker = xcalloc(1, sizeof *checker);

    checker->options = *options;
    checker->findings = findings;
    checker->identities.portable = options->portable;
    checker->saw_everything = true;
    return checker;
}

static struct finding place_at(struct checker *checker, const struct node *node, struct position position)
{
    struct finding place = findings_remember(checker->findings, node);

    place.position = position;
    return place;
}

static void report_version(struct checker *checker, version_set found, struct position position)
{
    const enum version wanted = checker->options.version;
    const struct finding start = place_at(checker, NULL, position);
    const char *name = found == V3_X ? "3.x" : version_name(oldest_version(found));

    if (found & RELEASE_CANDIDATES)
        findings_add_at(checker->findings, RULE_RELEASE_CANDIDATE, &start,
                        "this is the release candidate %s, which tools for 3.0 do not read; upgrade it with "
                        "aas-convert --metamodel %s --repair",
                        name, version_name(wanted & V3_X ? wanted : V3_0));
    else if (wanted && !(wanted & found))
        findings_add_at(
            checker->findings, RULE_WRONG_VERSION, &start, "this is metamodel %s, not %s%s%s%s", name,
            version_name(wanted), wanted & V3_X ? "; convert it with aas-convert --metamodel " : "",
            wanted & V3_X ? version_name(wanted) : "", wanted & V3_X && found & V1_AND_2 ? " --repair" : "");
}

static void start_document(struct checker *checker, const struct document *document, struct position position)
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

static void check_item(struct checker *checker, const struct node *item, enum model_class root_class)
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

static bool is_message(const struct checker *checker, const struct document *document)
{
    return document->class == CLASS_MESSAGE && checker->options.takes_messages;
}

/* A model's findings are not final before the end of the input, but those of messages are. */
static bool offer_findings(const struct checker *checker, struct error *error)
{
    const struct findings_outlet *outlet = &checker->findings->outlet;

    return !checker->options.takes_messages || checker->schema || !outlet->offer ||
           outlet->offer(outlet->context, checker->findings, error);
}

void checker_open(struct checker *checker)
{
    findings_settle(checker->findings);
    identities_start_document(&checker->identities);
}

void checker_begin(struct checker *checker, const struct document *document)
{
    if (is_message(checker, document))
        findings_settle(checker->findings);
    else
        start_document(checker, document, file_start);
}

void checker_item(struct checker *checker, const struct document *document, const struct node *item)
{
    if (is_message(checker, document))
        check_message(item, &checker->options, checker->findings);
    else if (document->class == CLASS_MESSAGE)
        report(checker, RULE_NOT_AAS, item, "this is an I4.0 message, not a model");
    else
        check_item(checker, item, document->class);
}

void checker_end(struct checker *checker, const struct document *document, const struct node *root)
{
    if (checker->versions && document->class == CLASS_ENVIRONMENT && root->kind == NODE_OBJECT)
        check_object(checker, root, CLASS_ENVIRONMENT);
}

void checker_flaw(struct checker *checker, const struct flaw *flaw)
{
    if (flaw->kind <= FLAW_NOT_AAS)
        checker->saw_everything = false;
    if (flaw->foreign && !checker->findings->part)
        checker->findings->foreign = true;
    if (!flaw->node || checker->versions) {
        const struct finding place = place_at(checker, flaw->node, flaw->position);

        findings_add_at(checker->findings, rule_of_flaw[flaw->kind], &place, "%s", flaw->message);
    }
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    const struct reading *reading = context;
    const struct document_handler *also = reading->also;

    checker_begin(reading->checker, document);
    return !also->begin || also->begin(also->context, document, error);
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    const struct reading *reading = context;
    const struct document_handler *also = reading->also;

    checker_item(reading->checker, document, item);
    return !also->item || also->item(also->context, document, item, error);
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    const struct reading *reading = context;
    const struct document_handler *also = reading->also;

    checker_end(reading->checker, document, root);
    return offer_findings(reading->checker, error) &&
           (!also->end || also->end(also->context, document, root, error));
}

static void on_flaw(void *context, const struct flaw *flaw)
{
    struct reading *reading = context;

    checker_flaw(reading->checker, flaw);
    if (flaw->kind <= FLAW_NOT_AAS) {
        reading->ended_by_flaw = true;
        offer_findings(reading->checker, &(struct error){0});
    }
}

bool checker_read(struct checker *checker, struct input *input, const struct document_handler *also,
                  struct error *error)
{
    static const struct document_handler nobody = {0};
    struct reading reading = {checker, also ? also : &nobody, false};
    const struct document_handler handler = {
        .context = &reading, .begin = on_begin, .item = on_item, .end = on_end, .flaw = on_flaw};
    const struct read_options options = {checker->options.root_class, checker->options.version};

    checker_open(checker);

    const bool whole = read_documents(input, &options, &handler, error);

    findings_settle(checker->findings);
    checker->saw_everything = checker->saw_everything && whole;
    return whole || (reading.ended_by_flaw && error->status == STATUS_INVALID);
}

void checker_check_tree(struct checker *checker, const struct node *root, version_set versions)
{
    const bool is_environment = root->class == CLASS_ENVIRONMENT;
    const struct document document = {
        .versions = versions,
        .schema = schema_for(versions),
        .class = is_environment ? CLASS_ENVIRONMENT : CLASS_IDENTIFIABLE,
    };

    start_document(checker, &document, file_start);
    if (is_environment)
        checker_end(checker, &document, root);
    else
        check_item(checker, root, document.class);
}

void check_lone_referable(const struct node *referable, version_set versions,
                          const struct check_options *options, struct findings *findings)
{
    const struct document document = {
        .versions = versions, .schema = schema_for(versions), .class = CLASS_REFERABLE};
    struct checker *checker = checker_new(options, findings);

    start_document(checker, &document, referable->position);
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
