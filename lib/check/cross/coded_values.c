#include "check/cross/coded_values.h"

#include "base/escape.h"
#include "base/text.h"

struct coded_use {
    struct coded_use *older;
    enum model_class class;
    const char *id;
    const char *value;
    struct finding place;
};

/* With its length, since any number of findings may quote it. */
struct defined_value {
    const char *text;
    size_t length;
    bool has_list; /* then it may have no value */
};

void coded_values_define(struct coded_values *values, const struct node *concept_id, const struct node *value,
                         bool has_list)
{
    if (!node_text(concept_id))
        return;

    const char *text = node_text(value) ? value->text : "";
    struct defined_value *defined = arena_allocate(&values->arena, sizeof *defined);

    *defined = (struct defined_value){arena_keep(&values->arena, text), strlen(text), has_list};
    map_add(&values->concepts, arena_copy(&values->arena, concept_id->text, concept_id->length),
            concept_id->length, defined);
}

void coded_values_use(struct coded_values *values, struct findings *findings, const struct node *object)
{
    const bool has_names_of_1_0 = node_field(object, FIELD_QUALIFIER_VALUE_ID);
    const struct node *keys = node_list(
        node_field(object, has_names_of_1_0 ? FIELD_QUALIFIER_VALUE_ID : FIELD_VALUE_ID), FIELD_KEYS);
    const char *id = keys && keys->length == 1 ? node_field_text(keys->first, FIELD_VALUE) : NULL;
    const struct node *value = node_field(object, has_names_of_1_0 ? FIELD_QUALIFIER_VALUE : FIELD_VALUE);
    struct buffer *key = &values->key;

    if (!id || !node_text(value) || !value->length)
        return;
    buffer_clear(key);
    buffer_add_char(key, (char)object->class);
    buffer_add(key, id, strlen(id) + 1);
    buffer_add_text(key, value->text);
    if (map_get(&values->uses, key->data, key->length))
        return;

    const char *kept = arena_copy(&values->arena, key->data, key->length);
    struct coded_use *use = arena_allocate(&values->arena, sizeof *use);

    *use = (struct coded_use){values->newest_use, (enum model_class)object->class, kept + 1,
                              kept + 2 + strlen(id), findings_remember(findings, value)};
    values->newest_use = use;
    map_add(&values->uses, kept, key->length, use);
}

void coded_values_report(const struct coded_values *values, struct findings *findings)
{
    for (const struct coded_use *use = values->newest_use; use; use = use->older) {
        const struct defined_value *defined = map_get(&values->concepts, use->id, strlen(use->id));

        if (!defined)
            continue;
        if (use->class == CLASS_VALUE_REFERENCE_PAIR && !defined->length)
            findings_add_at(findings, RULE_AASC_3A_003, &use->place,
                            "the value %s refers to the concept description %s, which has no value%s",
                            quote(use->value).text, quote(use->id).text,
                            defined->has_list ? " but a valueList; refer to the concept of the value itself"
                                              : "; give it one");
        else if (use->class != CLASS_VALUE_REFERENCE_PAIR && defined->length &&
                 !text_equals(defined->text, use->value))
            findings_add_at(findings, use->class == CLASS_PROPERTY ? RULE_AASD_007 : RULE_AASD_006,
                            &use->place,
                            "the value is %s, but its valueId stands for %s; correct one of them",
                            quote(use->value).text, quote_bytes(defined->text, defined->length).text);
    }
}

void coded_values_free(struct coded_values *values)
{
    arena_free(&values->arena);
    map_free(&values->concepts);
    map_free(&values->uses);
    buffer_free(&values->key);
}
