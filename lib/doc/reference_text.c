#include "doc/reference_text.h"

#include "base/escape.h"
#include "doc/bind.h"
#include "doc/build.h"
#include "doc/edit.h"
#include "doc/elements.h"
#include "doc/fitting.h"
#include "doc/path.h"

#include <inttypes.h>

static struct reference_key *new_key(struct arena *arena, enum model_class class, const char *value,
                                     size_t length)
{
    struct reference_key *key = arena_allocate(arena, sizeof *key);

    *key = (struct reference_key){.class = class, .value = arena_copy(arena, value, length)};
    return key;
}

static const struct node *child_at(const struct node *owner, const struct path_step *step)
{
    element_foreach (element, owner) {
        const char *name = node_field_text(element, FIELD_ID_SHORT);

        if (step->kind == STEP_INDEX
                ? owner->class == CLASS_SUBMODEL_ELEMENT_LIST && element->index == step->index
                : step->kind == STEP_NAME && name && strlen(name) == step->length &&
                      same_bytes(name, step->name, step->length))
            return element;
    }
    return NULL;
}

/* What follows the name in the text, or NULL where the text does not start with it. */
static const char *steps_after(const char *text, const char *name)
{
    return name && *name && text_starts_with(text, name) && strchr(".[", text[strlen(name)])
               ? text + strlen(name)
               : NULL;
}

static struct reference_key *keys_along(struct arena *arena, const struct node *node, const char *id,
                                        const char *steps)
{
    struct reference_key *first = new_key(arena, (enum model_class)node->class, id, strlen(id));
    struct reference_key *last = first;
    const char *fragment = strstr(steps, ", ");
    struct path_step step;

    if (fragment)
        steps = arena_copy(arena, steps, (size_t)(fragment - steps));
    for (; path_take_step(&steps, &step); last = last->next) {
        const bool is_in_list = node->class == CLASS_SUBMODEL_ELEMENT_LIST;

        node = child_at(node, &step);
        if (!node)
            return NULL;
        last->next = new_key(arena, (enum model_class)node->class, step.name, step.length);
        if (is_in_list)
            last->next->value = arena_printf(arena, "%" PRIu32, node->index);
    }
    if (fragment)
        last->next = new_key(arena, CLASS_FRAGMENT_REFERENCE, fragment + 2, strlen(fragment + 2));
    return *steps ? NULL : first;
}

bool reference_keys_within(struct arena *arena, const struct node *identifiable, const char *text,
                           const struct reference_key **keys)
{
    const char *id = node_text(node_id(identifiable));
    const char *after_id = steps_after(text, id);
    const char *steps =
        after_id ? after_id : steps_after(text, node_field_text(identifiable, FIELD_ID_SHORT));

    if (!id || !steps || identifiable->class == CLASS_CONCEPT_DESCRIPTION)
        return false;
    *keys = keys_along(arena, identifiable, id, steps);
    /* "urn:example:1.2" may well be another id than "urn:example:1". */
    return *keys || !after_id;
}

static enum model_class class_of_key(const struct node *key)
{
    const struct node *type = node_field(key, FIELD_TYPE);

    return node_text(type) ? class_named(type->text, type->length) : CLASS_NONE;
}

static const char *id_type_of(enum model_class class, const char *value, version_set versions)
{
    if (class_is_a(class, CLASS_SUBMODEL_ELEMENT) || class == CLASS_VIEW)
        return "IdShort";
    if (class == CLASS_FRAGMENT_REFERENCE)
        return "FragmentId";
    if (is_letter(*value) && strchr(value, ':'))
        return versions & V1_0 ? "URI" : "IRI";
    return is_digit(*value) && strchr(value, '#') ? "IRDI" : "Custom";
}

void reference_complete_key(struct arena *arena, version_set versions, struct node *key)
{
    const enum model_class class = class_of_key(key);
    const char *value = node_field_text(key, FIELD_VALUE);

    if (!value || !(versions & VERSIONS_BEFORE(V3_RC02)))
        return;
    if (versions & V1_AND_2 && !node_field(key, FIELD_LOCAL))
        edit_set(arena, key, FIELD_LOCAL, class == CLASS_GLOBAL_REFERENCE ? "false" : "true")->kind =
            NODE_BOOLEAN;
    if (!node_field(key, FIELD_ID_TYPE))
        edit_set(arena, key, FIELD_ID_TYPE, id_type_of(class, value, versions));
    bind_object(schema_for(versions), key, CLASS_KEY);
}

struct node *reference_build(struct arena *arena, version_set versions, const struct reference_key *keys)
{
    const struct schema *schema = schema_for(versions);
    const bool is_external = keys->class == CLASS_GLOBAL_REFERENCE;
    const bool is_older = versions & VERSIONS_BEFORE(V3_RC02);
    struct builder builder = {.arena = arena};

    build_object(&builder, FIELD_UNKNOWN);
    if (!is_older)
        build_word(&builder, FIELD_TYPE,
                   !is_external         ? "ModelReference"
                   : versions & V3_RC02 ? "GlobalReference"
                                        : "ExternalReference");
    build_array(&builder, FIELD_KEYS);
    for (const struct reference_key *key = keys; key; key = key->next) {
        build_object(&builder, FIELD_UNKNOWN);
        build_word(&builder, FIELD_TYPE, class_name(key->class));
        build_text(&builder, FIELD_VALUE, key->value);
        reference_complete_key(arena, versions, build_end(&builder));
    }
    build_end(&builder);

    struct node *reference = build_end(&builder);

    edit_bind(schema, reference, CLASS_REFERENCE);
    return reference;
}

static bool take(const char **text, const char *start)
{
    if (!start || !text_starts_with(*text, start))
        return false;
    *text += strlen(start);
    return true;
}

/* `name` stands for the first key. */
static bool prints_as(const struct node *reference, const char *name, const char *text)
{
    bool is_in_list = false;

    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const enum model_class class = class_of_key(key);
        const char *separator = is_in_list ? "[" : class_is_a(class, CLASS_SUBMODEL_ELEMENT) ? "." : ", ";

        if (!take(&text, key->index ? separator : "") ||
            !take(&text, key->index ? node_field_text(key, FIELD_VALUE) : name) ||
            !take(&text, is_in_list ? "]" : ""))
            return false;
        is_in_list = class == CLASS_SUBMODEL_ELEMENT_LIST;
    }
    return !*text;
}

static bool find_keys(const struct reference_reading *reading, const struct node *place, const char *text,
                      const struct reference_key **keys)
{
    const bool is_here =
        reference_keys_within(reading->arena, node_ancestor(place, CLASS_IDENTIFIABLE), text, keys);

    return *keys || (reading->find && reading->find(reading->context, text, keys)) || is_here;
}

/* The class in the "(Submodel)" at the start of the text. */
static enum model_class class_in_brackets(const char *text)
{
    const size_t length = *text == '(' ? strcspn(text + 1, ")") : 0;

    return length && text[length + 1] ? class_named(text + 1, length) : CLASS_NONE;
}

/* Keys without a type are of the class `usual`. After one with a type, only another such one starts a key. */
static const struct reference_key *split_keys(struct arena *arena, const char *text, enum model_class usual)
{
    struct reference_key *first = NULL;

    for (struct reference_key **link = &first; text; link = &(*link)->next) {
        const enum model_class class = class_in_brackets(text);
        const char *value = class ? strchr(text, ')') + 1 : text;
        const char *end = strstr(value, ", ");

        while (class && end && !class_in_brackets(end + 2))
            end = strstr(end + 2, ", ");
        *link = new_key(arena, class ? class : usual, value, end ? (size_t)(end - value) : strlen(value));
        text = end ? end + 2 : NULL;
    }
    return first;
}

/* Such an id is not looked for in the model, even where a submodel has it too. */
static bool tells_meaning(enum field field)
{
    return field == FIELD_SEMANTIC_ID || field == FIELD_SUPPLEMENTAL_SEMANTIC_IDS ||
           field == FIELD_SEMANTIC_ID_LIST_ELEMENT || field == FIELD_VALUE_ID || field == FIELD_IS_CASE_OF ||
           field == FIELD_UNIT_ID || field == FIELD_DATA_SPECIFICATION;
}

/* The class of the key for an id that the model does not have. */
static enum model_class class_for_id(const struct node *place, const char *text)
{
    const struct node *old = node_first(node_list(place, FIELD_KEYS));

    switch (place->row->field) {
    case FIELD_SUBMODELS:
    case FIELD_OBSERVED:
        return CLASS_SUBMODEL;
    case FIELD_DERIVED_FROM:
        return CLASS_ASSET_ADMINISTRATION_SHELL;
    case FIELD_ASSET:
        return CLASS_ASSET;
    default:
        return old && !old->next && !strstr(text, ", ") && class_is_a(class_of_key(old), CLASS_IDENTIFIABLE)
                   ? class_of_key(old)
                   : CLASS_GLOBAL_REFERENCE;
    }
}

static bool keys_fit(const struct reference_key *keys, version_set versions, struct error *error)
{
    for (const struct reference_key *key = keys; key; key = key->next)
        if (!text_fits_field(TYPE_KEY_TYPE, versions, class_name(key->class), error) ||
            !text_fits_field(TYPE_IDENTIFIER, versions, key->value, error))
            return false;
    return true;
}

/* The old reference may lead to no element, and still be printed with the idShort of its submodel. */
static bool prints_by_name(const struct reference_reading *reading, const struct node *place,
                           const char *text)
{
    const char *name = arena_copy(reading->arena, text, strcspn(text, ".[,"));
    const struct reference_key *keys = NULL;

    return prints_as(place, name, text) && find_keys(reading, place, name, &keys) && keys &&
           text_equals(keys->value, reference_first_value(place));
}

bool reference_set(const struct reference_reading *reading, struct node *place, const char *text,
                   struct error *error)
{
    const struct reference_key *keys = NULL;

    take(&text, "-> ");
    if (!*text)
        return error_set(error, STATUS_INVALID, "a reference must not be empty; give a path or an id");
    if (prints_as(place, reference_first_value(place), text) || prints_by_name(reading, place, text))
        return true;
    if (take(&text, "[ModelRef]") || take(&text, "[ExternalRef]") || tells_meaning(place->row->field) ||
        !find_keys(reading, place, text, &keys))
        keys = split_keys(reading->arena, text, class_for_id(place, text));
    if (!keys)
        return error_set(error, STATUS_INVALID,
                         "%s names no single element of the model; correct it, or write the keys like "
                         "'(Submodel)urn:example:1, (Property)Mass'",
                         quote(text).text);
    if (!keys_fit(keys, reading->versions, error))
        return false;

    struct node *reference = reference_build(reading->arena, reading->versions, keys);

    reference->position = place->position;
    edit_replace(place, reference);
    return true;
}
