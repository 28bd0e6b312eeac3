/* Takes what a reader hands over: a model goes to the checker, a message to its rules, and a flaw becomes a
   finding. */
#include "check/context.h"
#include "check/message/message.h"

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
    checker->identities.document++;
}

void checker_begin(struct checker *checker, const struct document *document)
{
    if (is_message(checker, document))
        findings_settle(checker->findings);
    else
        checker_start_document(checker, document, FILE_START);
}

void checker_item(struct checker *checker, const struct document *document, const struct node *item)
{
    if (is_message(checker, document))
        check_message(item, &checker->options, checker->findings);
    else if (document->class == CLASS_MESSAGE)
        report(checker, RULE_NOT_AAS, item, "this is an I4.0 message, not a model");
    else
        check_top_item(checker, item, document->class);
}

void checker_flaw(struct checker *checker, const struct flaw *flaw)
{
    if (flaw->kind <= FLAW_NOT_AAS)
        checker->saw_everything = false;
    if (flaw->foreign && !checker->findings->part)
        checker->findings->foreign = true;
    if (!flaw->node || checker->versions)
        findings_add_here(checker->findings, rule_of_flaw[flaw->kind], flaw->position, flaw->node, "%s",
                          flaw->message);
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
