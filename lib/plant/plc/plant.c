#include "plant/plc/plant.h"

#include "base/escape.h"
#include "base/text.h"
#include "i40/json_file.h"
#include "i40/json_number.h"
#include "plant/opcua/servers.h"

#include <libgen.h>

enum { PAPER_RESERVATION_LIMIT = 2 * 60 * 1000, LONGEST_RESERVATION_LIMIT = 24 * 60 * 60 * 1000 };

/* Ends in NULL. */
static const char *const order_parameter_names[ORDER_PARAMETER_COUNT + 1] = {
    "operation", "material", "amount", "product", "position", NULL};

bool plc_check_members(json_t *object, const char *const *known, struct error *error)
{
    return json_check_members(object, known, "i40-plc(1) lists the members", error);
}

static bool read_text(const json_t *object, const char *name, const char **text, struct error *error)
{
    const json_t *value = json_object_get(object, name);

    *text = value_is_string(value) ? json_string_value(value) : NULL;
    if (*text && **text)
        return true;
    error_set(error, STATUS_INVALID, "\"%s\" must be given, as a string", name);
    return false;
}

static bool read_optional_word(struct plant *plant, const json_t *object, const char *name, const char **word,
                               struct error *error)
{
    const json_t *value = json_object_get(object, name);

    return !value || (*word = word_from_json(value, name, &plant->arena, error));
}

static const char placeholder[] = "{method}";

static const char *node_for(struct plant *plant, const char *pattern, enum plc_method method)
{
    const char *gap = strstr(pattern, placeholder);

    return gap ? arena_printf(&plant->arena, "%.*s%s%s", (int)(gap - pattern), pattern,
                              plc_method_names[method], gap + strlen(placeholder))
               : pattern;
}

/* `methods` is one node id with the placeholder, or an object with a node id for each method. */
static bool read_nodes(struct plant *plant, const char *object, json_t *methods, struct device *device,
                       struct error *error)
{
    const char *pattern = json_string_value(methods);

    if (pattern ? !strstr(pattern, placeholder) : !json_is_object(methods))
        return error_set(error, STATUS_INVALID,
                         "\"methods\" must be a node id with %s in it, or an object with one for each method",
                         placeholder);
    if (!pattern && !plc_check_members(methods, plc_method_names, error))
        return error_add_context(error, "methods");
    for (enum plc_method method = PLC_SUBMODEL; method < PLC_METHOD_COUNT; method++) {
        const char *name = plc_method_names[method];

        device->objects[method] = node_for(plant, object, method);
        if (pattern)
            device->methods[method] = node_for(plant, pattern, method);
        else if ((method <= PLC_FREE || json_object_get(methods, name)) &&
                 !read_text(methods, name, &device->methods[method], error))
            return error_add_context(error, "methods");
    }
    return true;
}

static bool read_price(json_t *source, struct device *device, struct error *error)
{
    static const char *const names[] = {"base", "perPoint", "perAmount", NULL};
    struct decimal *const targets[] = {&device->base_price, &device->price_per_point,
                                       &device->price_per_amount};

    if (!source)
        return decimal_parse("1", &device->price_per_point);
    if (!plc_check_members(source, names, error))
        return error_add_context(error, "price");
    for (size_t i = 0; names[i]; i++) {
        const json_t *value = json_object_get(source, names[i]);

        if (value && (!decimal_from_json(value, targets[i]) || targets[i]->negative))
            return error_set(error, STATUS_INVALID, "price: \"%s\" must be a number from 0", names[i]);
    }
    return true;
}

static bool read_device(struct plant *plant, json_t *source, struct device *device, struct error *error)
{
    const char *object = NULL;

    *device = (struct device){0};
    if (!plc_check_members(source, WORDS("id", "endpoint", "object", "methods", "position", "price"),
                           error) ||
        !(device->id = word_from_json(json_object_get(source, "id"), "id", &plant->arena, error)) ||
        !read_text(source, "endpoint", &device->endpoint, error) ||
        !read_text(source, "object", &object, error))
        return false;
    if (plant_device(plant, device->id))
        return error_set(error, STATUS_INVALID, "an earlier device has the id %s too",
                         quote(device->id).text);
    device->connection = json_object_get(json_object_get(plant->source, "connections"), device->endpoint);
    return read_nodes(plant, object, json_object_get(source, "methods"), device, error) &&
           read_optional_word(plant, source, "position", &device->position, error) &&
           read_price(json_object_get(source, "price"), device, error);
}

static bool read_devices(struct plant *plant, const json_t *devices, struct error *error)
{
    const size_t count = json_array_size(devices);

    if (!count || count > MOST_DEVICES)
        return error_set(error, STATUS_INVALID, "a plant is an object with a list of 1 to %d \"devices\"",
                         MOST_DEVICES);
    plant->devices = arena_allocate(&plant->arena, count * sizeof *plant->devices);
    for (size_t i = 0; i < count; i++, plant->device_count++)
        if (!read_device(plant, json_array_get(devices, i), &plant->devices[i], error))
            return error_add_context(error, "devices[%zu]", i);
    return true;
}

/* A misspelt endpoint or setting here would quietly turn security off. */
static bool check_connections(const struct plant *plant, json_t *connections, struct error *error)
{
    const char *endpoint;
    json_t *settings;

    if (connections && !json_is_object(connections))
        return error_set(error, STATUS_INVALID,
                         "\"connections\" must be an object with the settings of each endpoint");
    json_object_foreach (connections, endpoint, settings) {
        bool used = false;

        for (size_t i = 0; i < plant->device_count; i++)
            used |= plant->devices[i].connection == settings;
        if (!used)
            return error_set(error, STATUS_INVALID, "connections: no device has the endpoint %s",
                             quote(endpoint).text);
        if (!opcua_check_connection(settings, error))
            return error_add_context(error, "connections: %s", quote(endpoint).text);
    }
    return true;
}

static bool read_parameters(struct plant *plant, json_t *source, struct error *error)
{
    if (source && !plc_check_members(source, order_parameter_names, error))
        return error_add_context(error, "parameters");
    for (size_t i = 0; i < ORDER_PARAMETER_COUNT; i++) {
        plant->parameters[i] = order_parameter_names[i];
        if (json_object_get(source, order_parameter_names[i]) &&
            !read_text(source, order_parameter_names[i], &plant->parameters[i], error))
            return error_add_context(error, "parameters");
    }
    return true;
}

static bool read_limit(const json_t *value, int64_t *limit, struct error *error)
{
    struct decimal seconds;

    *limit = PAPER_RESERVATION_LIMIT;
    return !value ||
           (decimal_from_json(value, &seconds) && decimal_to_thousandths(&seconds, limit) && *limit > 0 &&
            *limit <= LONGEST_RESERVATION_LIMIT) ||
           error_set(error, STATUS_INVALID, "\"reservationLimit\" must be a number of seconds, up to a day");
}

bool plant_load(const char *path, struct plant *plant, struct error *error)
{
    *plant = (struct plant){.source = json_file_load(path, error)};
    if (!plant->source)
        return false;

    json_t *source = plant->source;

    plant->folder = dirname(arena_copy(&plant->arena, path, strlen(path)));
    return (plc_check_members(
                source,
                WORDS("devices", "connections", "parameters", "transportOperation", "reservationLimit"),
                error) &&
            read_devices(plant, json_object_get(source, "devices"), error) &&
            check_connections(plant, json_object_get(source, "connections"), error) &&
            read_parameters(plant, json_object_get(source, "parameters"), error) &&
            read_optional_word(plant, source, "transportOperation", &plant->transport_operation, error) &&
            read_limit(json_object_get(source, "reservationLimit"), &plant->reservation_limit, error)) ||
           error_add_context(error, "%s", path);
}

const struct device *plant_device(const struct plant *plant, const char *id)
{
    for (size_t i = 0; i < plant->device_count; i++)
        if (text_equals(plant->devices[i].id, id))
            return &plant->devices[i];
    return NULL;
}

void plant_free(struct plant *plant)
{
    json_decref(plant->source);
    arena_free(&plant->arena);
}
