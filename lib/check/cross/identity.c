#include "check/cross/identity.h"

#include "base/escape.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/quantity.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { PLACES_PER_TARGET = 100 };

struct identity {
    struct identity *same_id; /* of another class */
    enum model_class class;
    unsigned document;
    uint32_t line;
    bool is_template;
    struct path_list waiting;
};

struct place {
    struct place *next;
    struct finding finding;
    const char *field;
};

/* Keys are kept one after the other, each as a byte for its class and its terminated value. */
struct target {
    struct target *next;
    const char *keys;
    struct place *places;
    size_t references;
    enum reach reach;
};

/* Where the keys lead. */
struct outcome {
    enum { FOUND, UNKNOWN_ID, UNKNOWN_CHILD, OTHER_CLASS } result;
    const char *key; /* at which they fail */
    const char *key_before;
    enum model_class actual;
};

static enum model_class class_of(const char *key)
{
    return (enum model_class)(unsigned char)key[0];
}

static const char *value_of(const char *key)
{
    return key + 1;
}

static const char *key_after(const char *key)
{
    return value_of(key) + strlen(value_of(key)) + 1;
}

/* 1.0 calls it Type. */
static bool is_template(const struct node *item)
{
    const struct node *kind = item->class == CLASS_SUBMODEL ? node_field(item, FIELD_KIND) : NULL;

    return node_says(kind, "Template") || node_says(kind, "Type");
}

static enum rule rule_for_repeat(const struct identities *identities, const struct node *item,
                                 const struct identity *earlier)
{
    if (item->class == earlier->class &&
        (item->class == CLASS_SUBMODEL || item->class == CLASS_ASSET_ADMINISTRATION_SHELL))
        return RULE_DUPLICATE_ID;
    if (identities->portable)
        return RULE_PORTABLE_SHARED_ID;
    return (earlier->is_template && item->class == CLASS_CONCEPT_DESCRIPTION) ||
                   (earlier->class == CLASS_CONCEPT_DESCRIPTION && is_template(item))
               ? RULE_CONCEPT_OF_TEMPLATE
               : RULE_SHARED_ID;
}

static void report_repeat(const struct identities *identities, struct findings *findings,
                          const struct node *item, const struct identity *earlier)
{
    const struct node *id = node_id(item);
    const enum rule rule = rule_for_repeat(identities, item, earlier);
    char line[32] = "";

    if (rule == RULE_CONCEPT_OF_TEMPLATE && findings_ignore(findings, RULE_SHARED_ID))
        return;
    if (earlier->line && earlier->document == identities->document)
        snprintf(line, sizeof line, " in line %" PRIu32, earlier->line);
    findings_add(findings, rule, id, "the id %s already belongs to %s %s%s%s", quote(id->text).text,
                 item->class == earlier->class ? "another" : "the", class_name(earlier->class), line,
                 rule == RULE_CONCEPT_OF_TEMPLATE ? ", as is usual in a template" : "; give each its own");
}

static void enter_identifiable(struct identities *identities, struct findings *findings,
                               const struct node *item, const struct node *id)
{
    const enum model_class class = (enum model_class)item->class;
    struct identity *first = map_get(&identities->by_id, id->text, id->length);
    const struct identity *earlier = NULL;
    struct identity *own = NULL;

    for (struct identity *identity = first; identity; identity = identity->same_id) {
        if (identity->class == class)
            own = identity;
        if ((identity->document == identities->document ||
             (identities->portable && identity->class != class)) &&
            (!earlier || identity->class == class))
            earlier = identity;
    }
    if (earlier)
        report_repeat(identities, findings, item, earlier);
    if (!own) {
        own = arena_allocate(&identities->arena, sizeof *own);
        *own = (struct identity){first ? first->same_id : NULL,
                                 class,
                                 identities->document,
                                 id->position.line,
                                 is_template(item),
                                 {0}};
        if (first)
            first->same_id = own;
        else
            map_add(&identities->by_id, arena_copy(&identities->arena, id->text, id->length), id->length,
                    own);
    } else if (own->document != identities->document) {
        own->document = identities->document;
        own->line = id->position.line;
    }
    path_index_enter(&identities->paths, &own->waiting);
    own->waiting = path_index_list(&identities->paths, &identities->arena,
                                   hash_bytes(class, id->text, id->length), item);
}

static struct outcome follow_from(struct identities *identities, const char *first, struct identity *start)
{
    enum model_class class = start->class;
    uint64_t path = hash_bytes(class, value_of(first), strlen(value_of(first)));

    if (*key_after(first))
        path_index_enter(&identities->paths, &start->waiting);
    for (const char *before = first, *key = key_after(first); *key; before = key, key = key_after(key)) {
        uint64_t index = 0;

        if (class == CLASS_SUBMODEL_ELEMENT_LIST && parse_count(value_of(key), &index))
            path = path_of_list_child(path, index);
        else
            path = path_of_named_child(&identities->paths, path, value_of(key), strlen(value_of(key)));
        class = path_index_find(&identities->paths, path);
        if (!class_is_a(class, class_of(key)))
            return (struct outcome){class == CLASS_NONE ? UNKNOWN_CHILD : OTHER_CLASS, key, before, class};
    }
    return (struct outcome){.result = FOUND};
}

static struct outcome follow(struct identities *identities, const char *keys)
{
    struct identity *first = map_get(&identities->by_id, value_of(keys), strlen(value_of(keys)));

    for (struct identity *identity = first; identity; identity = identity->same_id)
        if (class_is_a(identity->class, class_of(keys)))
            return follow_from(identities, keys, identity);
    return (struct outcome){first ? OTHER_CLASS : UNKNOWN_ID, keys, NULL, first ? first->class : CLASS_NONE};
}

/* False for keys that break a constraint: that is reported already. Fragments lie outside the model. */
static bool pack_keys(struct buffer *out, const struct node *reference)
{
    enum model_class before = CLASS_NONE;

    buffer_clear(out);
    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const struct node *type = node_field(key, FIELD_TYPE);
        const enum model_class class = type ? (enum model_class)type->code : CLASS_NONE;
        const char *value = node_field_text(key, FIELD_VALUE);
        uint64_t index = 0;

        if (class == CLASS_FRAGMENT_REFERENCE)
            break;
        /* The older versions may lead through a shell to its submodel. */
        if (class_is_a(class, CLASS_IDENTIFIABLE) && node_field(key, FIELD_LOCAL)) {
            buffer_clear(out);
            before = CLASS_NONE;
        }
        if (!value || !*value || !class_is_a(class, CLASS_REFERABLE) ||
            class_is_a(class, CLASS_IDENTIFIABLE) != (before == CLASS_NONE) ||
            (before == CLASS_SUBMODEL_ELEMENT_LIST && !parse_count(value, &index)))
            return false;
        buffer_add_char(out, (char)class);
        buffer_add(out, value, strlen(value) + 1);
        before = class;
    }
    return out->length > 0;
}

static enum reach reach_of(const struct node *reference, const struct node *item)
{
    switch (reference->row ? reference->row->field : FIELD_UNKNOWN) {
    case FIELD_SEMANTIC_ID:
    case FIELD_SUPPLEMENTAL_SEMANTIC_IDS:
    case FIELD_SEMANTIC_ID_LIST_ELEMENT:
    case FIELD_REFERRED_SEMANTIC_ID:
    case FIELD_IS_CASE_OF:
    case FIELD_VALUE_ID:
    case FIELD_QUALIFIER_VALUE_ID:
    case FIELD_UNIT_ID:
    case FIELD_DATA_SPECIFICATION:
    case FIELD_HAS_DATA_SPECIFICATION:
    case FIELD_CREATOR:
    case FIELD_DERIVED_FROM:
        return REACH_OUTSIDE;
    default:
        return is_template(item) ? REACH_EXAMPLE : REACH_FILE;
    }
}

static struct target *open_target(struct identities *identities, const struct buffer *keys, enum reach reach)
{
    struct target *target = map_get(&identities->open_by_keys[reach], keys->data, keys->length);

    if (target)
        return target;
    target = arena_allocate(&identities->arena, sizeof *target);
    *target =
        (struct target){.keys = arena_copy(&identities->arena, keys->data, keys->length), .reach = reach};
    map_add(&identities->open_by_keys[reach], target->keys, keys->length, target);
    *(identities->first_open ? &identities->last_open->next : &identities->first_open) = target;
    identities->last_open = target;
    return target;
}

static void keep_open(struct identities *identities, struct findings *findings, const struct node *reference,
                      enum reach reach)
{
    struct target *target = open_target(identities, &identities->keys, reach);

    if (++target->references > PLACES_PER_TARGET)
        return;

    struct place *place = arena_allocate(&identities->arena, sizeof *place);

    *place = (struct place){target->places, findings_remember(findings, reference),
                            reference->row ? field_name(reference->row->field) : "the reference"};
    target->places = place;
}

void identities_note_reference(struct identities *identities, const struct node *reference)
{
    identities->noted = grow_array(identities->noted, &identities->noted_capacity,
                                   identities->noted_count + 1, sizeof(const struct node *));
    identities->noted[identities->noted_count++] = reference;
}

void identities_add(struct identities *identities, struct findings *findings, const struct node *item)
{
    const struct node *id = node_id(item);

    if (node_is_a(item, CLASS_IDENTIFIABLE) && node_text(id) && id->length)
        enter_identifiable(identities, findings, item, id);
    for (size_t i = 0; i < identities->noted_count; i++)
        if (pack_keys(&identities->keys, identities->noted[i]) &&
            follow(identities, identities->keys.data).result != FOUND)
            keep_open(identities, findings, identities->noted[i], reach_of(identities->noted[i], item));
    identities->noted_count = 0;
}

static void report_target(struct findings *findings, const struct target *target, struct outcome outcome)
{
    const char *class = class_name(class_of(outcome.key));
    const struct quoted value = quote(value_of(outcome.key));
    const bool is_meant =
        target->reach == REACH_OUTSIDE || (target->reach == REACH_EXAMPLE && outcome.result == UNKNOWN_ID);
    const enum rule fault = outcome.result == OTHER_CLASS ? RULE_REFERENCE_TARGET : RULE_DANGLING_REFERENCE;
    const enum rule rule = is_meant ? RULE_OUTSIDE_REFERENCE : fault;
    const char *whither = is_meant ? "out of the file" : "nowhere";
    char more[64] = "";

    /* Whoever ignores the warning does not want the note either. */
    if (findings_ignore(findings, fault))
        return;
    if (target->references > PLACES_PER_TARGET)
        snprintf(more, sizeof more, " (and %zu later references to it)",
                 target->references - PLACES_PER_TARGET);
    for (const struct place *place = target->places; place; place = place->next, more[0] = '\0') {
        if (outcome.result == UNKNOWN_ID || (is_meant && !outcome.key_before))
            findings_add_at(findings, rule, &place->finding, "%s leads %s: no %s has the id %s%s",
                            place->field, whither, class, value.text, more);
        else if (outcome.result == UNKNOWN_CHILD)
            findings_add_at(findings, rule, &place->finding, "%s leads nowhere: %s has no element %s%s",
                            place->field, quote(value_of(outcome.key_before)).text, value.text, more);
        else
            findings_add_at(findings, rule, &place->finding,
                            "%s gives the key %s the type %s, but it leads to the type %s%s", place->field,
                            value.text, class, class_name(outcome.actual), more);
    }
}

void identities_report_open_references(struct identities *identities, struct findings *findings)
{
    for (const struct target *target = identities->first_open; target; target = target->next) {
        const struct outcome outcome = follow(identities, target->keys);

        if (outcome.result != FOUND)
            report_target(findings, target, outcome);
    }
}

void identities_free(struct identities *identities)
{
    arena_free(&identities->arena);
    map_free(&identities->by_id);
    for (size_t i = 0; i < REACH_COUNT; i++)
        map_free(&identities->open_by_keys[i]);
    path_index_free(&identities->paths);
    buffer_free(&identities->keys);
    free(identities->noted);
}
