#include "i40/terms.h"

#include "base/memory.h"
#include "base/text.h"
#include "doc/path.h"
#include "i40/frame.h"
#include "i40/json_number.h"
#include "i40/moment.h"
#include "i40/shape.h"

#include <math.h>
#include <stdlib.h>

static const struct {
    const char *id_short;
    const char *irdi;
    const char *vague_names[2]; /* these count only at the top, or among the tender criteria */
} commercial_terms[] = {
    [TERM_PRICE] = {"listPrice", PRICE_IRDI, {"price", "preis"}},
    [TERM_DELIVERY_TIME] = {"deliveryTime", DELIVERY_TIME_IRDI, {"DeliveryDate"}},
};

static const char *trimmed_text(const json_t *string, struct arena *arena)
{
    size_t length = json_string_length(string);
    const char *text = text_trim(json_string_value(string), &length);

    return length == json_string_length(string) ? text : arena_copy(arena, text, length);
}

static const char *semantic_id_of(const json_t *element, struct arena *arena)
{
    return trimmed_text(reference_value(json_object_get(element, "semanticId")), arena);
}

/* The value of a multi-language property is an array of objects too, but not of elements. */
static json_t *children_of(const json_t *element)
{
    json_t *children = json_object_get(element, "value");
    const json_t *first = json_array_get(children, 0);

    if (json_object_get(first, "idShort") || json_object_get(first, "modelType"))
        return children;
    children = json_object_get(element, "statements");
    return json_array_size(children) ? children : NULL;
}

static void add_terms(struct terms *terms, const json_t *elements, struct buffer *path)
{
    for (size_t i = 0; i < json_array_size(elements) && !terms->too_large; i++) {
        json_t *element = json_array_get(elements, i);
        const char *id_short = trimmed_text(json_object_get(element, "idShort"), &terms->arena);
        const size_t length = path_enter(path, id_short, i);
        const json_t *children = children_of(element);

        if (terms->count == MAX_TERMS || path->length > MAX_TERM_PATH_BYTES) {
            terms->too_large = true;
        } else if (children) {
            add_terms(terms, children, path);
        } else {
            terms->items = grow_array(terms->items, &terms->capacity, terms->count + 1, sizeof *terms->items);
            terms->items[terms->count++] =
                (struct term){arena_copy(&terms->arena, path->data, path->length), id_short ? id_short : "",
                              semantic_id_of(element, &terms->arena), element};
        }
        buffer_set_length(path, length);
    }
}

void terms_read(json_t *elements, struct terms *terms)
{
    json_t *submodel = json_array_get(elements, 0);
    const json_t *holder = shape_element_holder(submodel);
    const json_t *children = json_object_get(holder, "submodelElements");
    struct buffer path = {0};

    *terms = (struct terms){.submodel_count = json_array_size(elements), .submodel = submodel};
    terms->semantic_id = shape_of(submodel) == SHAPE_IOTA
                             ? trimmed_text(json_object_get(holder, "id"), &terms->arena)
                             : semantic_id_of(submodel, &terms->arena);
    add_terms(terms, children ? children : children_of(submodel), &path);
    buffer_free(&path);
}

void terms_free(struct terms *terms)
{
    free(terms->items);
    arena_free(&terms->arena);
}

static const struct term *find_only(const struct terms *terms, const char *name, bool by_path,
                                    bool *ambiguous)
{
    const struct term *found = NULL;

    for (size_t i = 0; i < terms->count && !*ambiguous; i++) {
        const struct term *term = &terms->items[i];

        if (by_path ? text_equals(term->path, name)
                    : text_equals(term->id_short, name) || text_equals(term->semantic_id, name)) {
            *ambiguous = found != NULL;
            found = term;
        }
    }
    return *ambiguous ? NULL : found;
}

const struct term *terms_find(const struct terms *terms, const char *name, bool *ambiguous)
{
    const char *submodel = json_string_value(json_object_get(terms->submodel, "idShort"));

    *ambiguous = false;

    const struct term *found = find_only(terms, name, true, ambiguous);

    if (!found)
        found = find_only(terms, name, false, ambiguous);
    if (!found && submodel && text_starts_with(name, submodel) && name[strlen(submodel)] == '.')
        found = find_only(terms, name + strlen(submodel) + 1, true, ambiguous);
    return found;
}

/* 0 where it is not that term; the surer, the higher. Any version of the IRDI will do. */
static int likeness(const struct term *term, enum commercial_term which)
{
    const char *irdi = commercial_terms[which].irdi;
    const char *const *vague_names = commercial_terms[which].vague_names;
    const char *name =
        text_starts_with(term->path, TENDER_CRITERIA ".") ? term->path + sizeof TENDER_CRITERIA : term->path;

    if (term->semantic_id && strncmp(term->semantic_id, irdi, (size_t)(strrchr(irdi, '#') - irdi)) == 0)
        return 3;
    if (text_equals_ignoring_case(term->id_short, commercial_terms[which].id_short))
        return 2;
    return text_equals_ignoring_case(name, vague_names[0]) || text_equals_ignoring_case(name, vague_names[1]);
}

const struct term *terms_commercial(const struct terms *terms, enum commercial_term which)
{
    const struct term *best = NULL;
    int best_likeness = 0;

    for (size_t i = 0; i < terms->count; i++) {
        const int candidate = likeness(&terms->items[i], which);

        if (candidate > best_likeness) {
            best = &terms->items[i];
            best_likeness = candidate;
        }
    }
    return best;
}

/* The string "xs:date", or in older versions "date"; or NULL. */
static json_t *value_type_of(const struct term *term)
{
    json_t *type = term ? json_object_get(term->element, "valueType") : NULL;

    return json_is_object(type) ? json_object_get(json_object_get(type, "dataObjectType"), "name") : type;
}

static bool has_type_ending(const struct term *term, const char *const *endings)
{
    const char *type = json_string_value(value_type_of(term));

    for (; type && *endings; endings++)
        if (text_ends_with(type, *endings))
            return true;
    return false;
}

static void change_type(const struct term *term, const char *name)
{
    json_t *type = value_type_of(term);

    json_string_set(type, text_starts_with(json_string_value(type), "xs:") ? name : name + strlen("xs:"));
}

static void set_value(const struct terms *terms, enum commercial_term which, const char *text)
{
    const struct term *term = terms_commercial(terms, which);

    if (term)
        json_object_set_new(term->element, "value", json_string(text));
    else
        shape_append(terms->submodel,
                     shape_property(shape_of(terms->submodel), commercial_terms[which].id_short,
                                    commercial_terms[which].irdi, text));
}

void terms_set_price(struct terms *terms, const char *price)
{
    const struct term *term = terms_commercial(terms, TERM_PRICE);

    if (strchr(price, '.') && has_type_ending(term, WORDS("integer", "Integer", "long", "Long", "int", "Int",
                                                          "short", "Short", "byte", "Byte")))
        change_type(term, "xs:decimal");
    set_value(terms, TERM_PRICE, price);
}

void terms_set_delivery_time(struct terms *terms, int64_t moment)
{
    const struct term *term = terms_commercial(terms, TERM_DELIVERY_TIME);
    enum moment_style style;
    int64_t old;

    if (!moment_from_json(term_value(term), &old, &style))
        style = has_type_ending(term, WORDS("dateTime", "date")) ? MOMENT_CALENDAR : MOMENT_SECONDS;
    if (style == MOMENT_CALENDAR && has_type_ending(term, WORDS("date")))
        change_type(term, "xs:dateTime");
    set_value(terms, TERM_DELIVERY_TIME, moment_format(moment, style).text);
}

const json_t *term_value(const struct term *term)
{
    const json_t *value = term ? json_object_get(term->element, "value") : NULL;

    if (json_is_null(value) ||
        (json_is_string(value) && text_is_blank(json_string_value(value), json_string_length(value))))
        return NULL;
    return value;
}

const char *value_text(const json_t *value, struct arena *arena)
{
    struct decimal number;

    if (value_is_number(value) && decimal_from_json(value, &number))
        return arena_printf(arena, "%s", decimal_format(&number).text);
    if (json_is_real(value))
        return arena_printf(arena, "%s", format_real(json_real_value(value)).text);
    if (json_is_boolean(value))
        return json_is_true(value) ? "true" : "false";
    return trimmed_text(value, arena);
}

/* Beyond the range of decimals, 1.0E50 and 1e+50 are still one number. Longer ones are no doubles. */
static bool are_one_double(const char *one, const char *other)
{
    const double real = strtod(one, NULL);

    return strlen(one) < sizeof(struct real_text) && strlen(other) < sizeof(struct real_text) &&
           isnormal(real) && real == strtod(other, NULL);
}

static bool parts_match(const json_t *one, const json_t *other)
{
    bool same = json_typeof(one) == json_typeof(other) && json_array_size(one) == json_array_size(other) &&
                json_object_size(one) == json_object_size(other);
    json_t *object = (json_t *)one; /* Jansson iterates over no constant one */

    for (size_t i = 0; same && i < json_array_size(one); i++)
        same = values_match(json_array_get(one, i), json_array_get(other, i));
    for (void *member = json_object_iter(object); same && member;
         member = json_object_iter_next(object, member))
        same = values_match(json_object_iter_value(member),
                            json_object_get(other, json_object_iter_key(member)));
    return same;
}

bool values_match(const json_t *one, const json_t *other)
{
    struct decimal numbers[2];
    struct arena arena = {0};

    if (other && (json_is_array(one) || json_is_object(one)))
        return parts_match(one, other);
    if (one == other || json_equal(one, other))
        return true;
    if (decimal_from_json(one, &numbers[0]) && decimal_from_json(other, &numbers[1]))
        return decimal_compare(&numbers[0], &numbers[1]) == 0;

    const char *const texts[] = {value_text(one, &arena), value_text(other, &arena)};
    const bool same = text_equals(texts[0], texts[1]) ||
                      (value_is_number(one) && value_is_number(other) && are_one_double(texts[0], texts[1]));

    arena_free(&arena);
    return same;
}
