/* Constraints on the keys of a reference. Whether it leads anywhere is the matter of identity.c. */
#include "check/context.h"
#include "check/remedy.h"

/* CLASS_NONE where the type is missing or wrong, which is reported already. */
static enum model_class key_class(const struct node *key)
{
    const struct node *type = node_field(key, FIELD_TYPE);

    return type && key_type_versions((enum model_class)type->code) & V3_X ? (enum model_class)type->code
                                                                          : CLASS_NONE;
}

static const struct node *last_key(const struct node *reference)
{
    const struct node *key = node_first(node_list(reference, FIELD_KEYS));

    while (key && key->next)
        key = key->next;
    return key;
}

static void report_key_type(struct checker *checker, enum rule rule, const struct node *key,
                            const char *complaint)
{
    report(checker, rule, node_field(key, FIELD_TYPE), "%s has the type %s, but %s", where(key).text,
           class_name(key_class(key)), complaint);
}

/* AASd-137: no key of an external reference is a referable. */
static void check_no_referable_keys(struct checker *checker, const struct node *first)
{
    for (const struct node *key = first; key; key = key->next)
        if (class_is_a(key_class(key), CLASS_REFERABLE))
            report_key_type(checker, RULE_AASD_137, key,
                            "an ExternalReference has no keys of the model's own types");
}

static const char *complaint_about_start(const struct node *reference, enum model_class first_class)
{
    const bool can_be_model =
        class_is_a(first_class, CLASS_IDENTIFIABLE) && reference->field != FIELD_EXTERNAL_SUBJECT_ID;

    if (must_be_model_reference(reference))
        return "an ExternalReference starts with a GlobalReference";
    return can_be_model
               ? "an ExternalReference starts with a GlobalReference; change the type of the key or of "
                 "the reference"
               : "an ExternalReference starts with a GlobalReference; change the type of the key";
}

/* AASd-122, AASd-124: the ends of an external reference. */
static void check_external_keys(struct checker *checker, const struct node *reference,
                                const struct node *first)
{
    const struct node *last = last_key(reference);
    const enum model_class first_class = key_class(first);
    const enum model_class last_class = last == first ? first_class : key_class(last);

    if (first_class != CLASS_NONE && first_class != CLASS_GLOBAL_REFERENCE)
        report_key_type(checker, RULE_AASD_122, first, complaint_about_start(reference, first_class));
    if (last_class != CLASS_NONE && last_class != CLASS_GLOBAL_REFERENCE &&
        last_class != CLASS_FRAGMENT_REFERENCE)
        report_key_type(checker, RULE_AASD_124, last,
                        "an ExternalReference ends with a GlobalReference or a FragmentReference");
    if (first != last || first_class != CLASS_GLOBAL_REFERENCE)
        check_no_referable_keys(checker, first);
}

/* AASd-125 to AASd-128: each further key of a model reference. */
static void check_following_key(struct checker *checker, const struct node *key, enum model_class before)
{
    const enum model_class class = key_class(key);
    const struct node *value = node_field(key, FIELD_VALUE);

    if (class != CLASS_NONE && class != CLASS_FRAGMENT_REFERENCE &&
        !class_is_a(class, CLASS_SUBMODEL_ELEMENT))
        report_key_type(checker, RULE_AASD_125, key,
                        "only submodel elements and fragments may follow the first key");
    if (class == CLASS_FRAGMENT_REFERENCE && key->next)
        report_key_type(checker, RULE_AASD_126, key, "only the last key may be a fragment");
    if (class == CLASS_FRAGMENT_REFERENCE && before != CLASS_NONE && before != CLASS_FILE &&
        before != CLASS_BLOB)
        report_key_type(checker, RULE_AASD_127, key, "the key before it is no File or Blob");
    if (before == CLASS_SUBMODEL_ELEMENT_LIST && node_text(value) && value->length &&
        !xsd_is_valid(XSD_NON_NEGATIVE_INTEGER, value->text, value->length))
        report(checker, RULE_AASD_128, value, "%s %s follows a list, so it must be an index from 0",
               where(value).text, quoted(value).text);
}

/* AASd-123: a model reference starts with an identifiable. */
static void check_model_keys(struct checker *checker, const struct node *reference, const struct node *first)
{
    if (key_class(first) != CLASS_NONE && !class_is_a(key_class(first), CLASS_IDENTIFIABLE))
        report_key_type(checker, RULE_AASD_123, first,
                        key_class(first) == CLASS_GLOBAL_REFERENCE && !must_be_model_reference(reference) &&
                                !class_is_a(key_class(last_key(reference)), CLASS_REFERABLE)
                            ? "the reference is a ModelReference; make it an ExternalReference"
                            : "a ModelReference starts with a shell, a submodel or a concept description");
    for (const struct node *key = first; key->next; key = key->next)
        check_following_key(checker, key->next, key_class(key));
}

/* AASd-121: every reference starts with something that is globally identifiable. */
static void keys_suit_reference(struct checker *checker, const struct node *reference)
{
    const struct node *type = node_field(reference, FIELD_TYPE);
    const struct node *first = node_first(node_list(reference, FIELD_KEYS));
    const enum model_class class = key_class(first);

    if (class != CLASS_NONE && class != CLASS_GLOBAL_REFERENCE && !class_is_a(class, CLASS_IDENTIFIABLE))
        report_key_type(checker, RULE_AASD_121, first,
                        "a reference starts with a GlobalReference or an identifiable");
    if (first && node_says(type, "ExternalReference")) {
        check_external_keys(checker, reference, first);
    } else if (first && node_says(type, "ModelReference")) {
        check_model_keys(checker, reference, first);
        if (checker->follows_references)
            identities_note_reference(&checker->identities, reference);
    }
}

static void expect_reference_to(struct checker *checker, const struct node *reference,
                                enum model_class target)
{
    const enum model_class class = key_class(last_key(reference));

    if (node_says(node_field(reference, FIELD_TYPE), "ExternalReference"))
        report(checker, RULE_REFERENCE_KIND, reference,
               "%s must be a ModelReference whose last key is of the type %s", where(reference).text,
               class_name(target));
    else if (class != CLASS_NONE && !class_is_a(class, target))
        report(checker, RULE_REFERENCE_KIND, reference, "%s must lead to the type %s, not to %s",
               where(reference).text, class_name(target), class_name(class));
}

static void shell_refers_to_shell_and_submodels(struct checker *checker, const struct node *shell)
{
    expect_reference_to(checker, node_field(shell, FIELD_DERIVED_FROM), CLASS_ASSET_ADMINISTRATION_SHELL);
    node_foreach (reference, node_list(shell, FIELD_SUBMODELS))
        expect_reference_to(checker, reference, CLASS_SUBMODEL);
}

static void event_refers_to_referables(struct checker *checker, const struct node *event)
{
    expect_reference_to(checker, node_field(event, FIELD_OBSERVED), CLASS_REFERABLE);
    expect_reference_to(checker, node_field(event, FIELD_MESSAGE_BROKER), CLASS_REFERABLE);
}

static void payload_refers_to_event(struct checker *checker, const struct node *payload)
{
    expect_reference_to(checker, node_field(payload, FIELD_SOURCE), CLASS_EVENT_ELEMENT);
    expect_reference_to(checker, node_field(payload, FIELD_OBSERVABLE_REFERENCE), CLASS_REFERABLE);
}

const struct constraint reference_constraints[] = {
    {keys_suit_reference, CLASS_REFERENCE, .versions = V3_X},
    {shell_refers_to_shell_and_submodels, CLASS_ASSET_ADMINISTRATION_SHELL, .versions = V3_X},
    {event_refers_to_referables, CLASS_BASIC_EVENT_ELEMENT, .versions = V3_X},
    {payload_refers_to_event, CLASS_EVENT_PAYLOAD, .versions = V3_X},
    {0},
};
