#include "i40/bid/offer.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/quantity.h"
#include "base/text.h"
#include "i40/bid/schedule.h"
#include "i40/frame.h"
#include "i40/json_file.h"
#include "i40/json_number.h"

#include <stdlib.h>

bool duration_from_json(const json_t *value, int64_t *milliseconds)
{
    struct decimal seconds;
    const bool readable =
        decimal_from_json(value, &seconds)
            ? decimal_to_thousandths(&seconds, milliseconds)
            : value_is_string(value) && parse_duration(json_string_value(value), milliseconds);

    return readable && *milliseconds <= LONGEST_JOB_MS;
}

static bool check_members(json_t *object, const char *const *known, struct error *error)
{
    return json_check_members(object, known, "i40-bid(1) lists those of an offer", error);
}

static bool read_number(const json_t *value, const char *name, struct decimal *number, struct error *error)
{
    return !value || decimal_from_json(value, number) ||
           error_set(error, STATUS_INVALID,
                     "%s must be a number such as 2.5, with at most 40 digits on each "
                     "side of the point",
                     quote(name).text);
}

static bool is_list_of_plain_values(const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *value = json_array_get(list, i);

        if (!json_is_string(value) && !json_is_number(value) && !json_is_boolean(value))
            return false;
    }
    return json_array_size(list) > 0;
}

static bool read_requirement(json_t *source, struct requirement *requirement, struct error *error)
{
    const json_t *min = json_object_get(source, "min");
    const json_t *max = json_object_get(source, "max");

    if (!json_is_object(source))
        return error_set(error, STATUS_INVALID,
                         "must be an object: {\"min\": 1, \"max\": 40}, or {\"oneOf\": [\"steel\"]}");
    requirement->has_min = min != NULL;
    requirement->has_max = max != NULL;
    requirement->one_of = json_object_get(source, "oneOf");
    if (!check_members(source, WORDS("min", "max", "oneOf"), error) ||
        !read_number(min, "min", &requirement->min, error) ||
        !read_number(max, "max", &requirement->max, error))
        return false;
    if (min && max && decimal_compare(&requirement->min, &requirement->max) > 0)
        return error_set(error, STATUS_INVALID, "\"min\" is more than \"max\", so nothing would be accepted");
    return !requirement->one_of || is_list_of_plain_values(requirement->one_of) ||
           error_set(error, STATUS_INVALID, "\"oneOf\" must be a list of values, such as [\"steel\"]");
}

static bool read_requirements(json_t *source, struct service *service, struct error *error)
{
    const char *name;
    json_t *value;

    if (source && !json_is_object(source))
        return error_set(error, STATUS_INVALID, "\"accept\" must be an object: {\"depth\": {\"max\": 40}}");
    service->requirements = xcalloc(json_object_size(source) + 1, sizeof *service->requirements);
    json_object_foreach (source, name, value) {
        struct requirement *requirement = &service->requirements[service->requirement_count++];

        requirement->name = name;
        if (!read_requirement(value, requirement, error))
            return error_add_context(error, "accept %s", quote(name).text);
    }
    return true;
}

static bool read_price(json_t *source, struct service *service, struct error *error)
{
    json_t *per = json_object_get(source, "per");
    const char *name;
    const json_t *value;

    if (!json_is_object(source))
        return read_number(source, "price", &service->base_price, error);
    if (!check_members(source, WORDS("base", "per"), error) ||
        !read_number(json_object_get(source, "base"), "base", &service->base_price, error))
        return error_add_context(error, "price");
    if (per && !json_is_object(per))
        return error_set(error, STATUS_INVALID, "price: \"per\" must be an object: {\"depth\": 0.06}");
    service->rates = xcalloc(json_object_size(per) + 1, sizeof *service->rates);
    json_object_foreach (per, name, value) {
        struct rate *rate = &service->rates[service->rate_count++];

        rate->name = name;
        if (!read_number(value, name, &rate->per_unit, error))
            return error_add_context(error, "price: per");
    }
    return true;
}

static bool read_capacity(const json_t *value, size_t *capacity)
{
    struct decimal number;
    uint64_t count = 1;

    if (value && !(decimal_from_json(value, &number) && parse_count(decimal_format(&number).text, &count)))
        return false;
    *capacity = (size_t)count;
    return count >= 1 && count <= MAX_CAPACITY;
}

static bool read_service(json_t *source, bool quoted, struct service *service, struct error *error)
{
    static const char *const members[] = {"semanticId", "accept", "price", "duration", "capacity", NULL};
    const json_t *duration = json_object_get(source, "duration");
    const json_t *id = reference_value(json_object_get(source, "semanticId"));

    if (!check_members(source, members, error))
        return false;
    service->semantic_id = value_is_string(id) ? trimmed_id(json_string_value(id)) : NULL;
    if (!service->semantic_id)
        return error_set(error, STATUS_INVALID, "needs a \"semanticId\": that of the submodel in a call");
    if (!quoted && !json_object_get(source, "price"))
        return error_set(error, STATUS_INVALID, "needs a \"price\", unless --quote sets it");
    if (duration && !duration_from_json(duration, &service->duration))
        return error_set(error, STATUS_INVALID,
                         "\"duration\" must be seconds, or a text such as \"10m\", up to a year");
    if (!read_capacity(json_object_get(source, "capacity"), &service->capacity))
        return error_set(error, STATUS_INVALID, "\"capacity\" must be a whole number from 1 to %d",
                         MAX_CAPACITY);
    return read_requirements(json_object_get(source, "accept"), service, error) &&
           read_price(json_object_get(source, "price"), service, error);
}

bool offer_read(json_t *source, bool quoted, struct offer *offer, struct error *error)
{
    const json_t *services = json_object_get(source, "services");

    *offer = (struct offer){.source = source};
    if (!json_array_size(services) || json_array_size(services) > MAX_SERVICES)
        return error_set(error, STATUS_INVALID, "an offer is an object with a list of 1 to %d \"services\"",
                         MAX_SERVICES);
    if (!check_members(source, WORDS("services"), error))
        return false;
    offer->services = xcalloc(json_array_size(services), sizeof *offer->services);
    for (size_t i = 0; i < json_array_size(services); i++) {
        if (!read_service(json_array_get(services, i), quoted, &offer->services[offer->service_count++],
                          error))
            return error_add_context(error, "services[%zu]", i);
        if (offer_service(offer, offer->services[i].semantic_id) != &offer->services[i])
            return error_set(error, STATUS_INVALID,
                             "services[%zu]: an earlier service has this semanticId too", i);
    }
    return true;
}

bool offer_load(const char *path, bool quoted, struct offer *offer, struct error *error)
{
    json_t *source = json_file_load(path, error);

    *offer = (struct offer){0};
    return source && (offer_read(source, quoted, offer, error) || error_add_context(error, "%s", path));
}

const struct service *offer_service(const struct offer *offer, const char *semantic_id)
{
    for (size_t i = 0; i < offer->service_count; i++)
        if (text_equals(offer->services[i].semantic_id, semantic_id))
            return &offer->services[i];
    return NULL;
}

void offer_free(struct offer *offer)
{
    for (size_t i = 0; i < offer->service_count; i++) {
        free(offer->services[i].semantic_id);
        free(offer->services[i].requirements);
        free(offer->services[i].rates);
    }
    free(offer->services);
    json_decref(offer->source);
}
