#include "plant/module/line_file.h"

#include "base/escape.h"
#include "base/text.h"
#include "i40/json_file.h"
#include "i40/json_number.h"
#include "i40/terms.h"

#define HINT "i40-mtp(1) lists the members"

/* NULL for a text with a zero byte, which would pass for a shorter one. */
static const char *whole_text(const json_t *value)
{
    const char *text = value_is_string(value) ? json_string_value(value) : NULL;

    return text && strlen(text) == json_string_length(value) ? text : NULL;
}

static bool read_text(const json_t *entry, const char *member, const char **text, struct error *error)
{
    *text = whole_text(json_object_get(entry, member));
    return (*text && **text) || error_set(error, STATUS_INVALID, "\"%s\" must be a text", member);
}

/* It stands before the = of an --endpoint. */
static bool check_name(const struct line_file *file, const char *name, struct error *error)
{
    bool is_plain = strlen(name) <= LONGEST_MODULE_NAME;

    for (const char *next = name; *next; next++)
        is_plain &= is_letter(*next) || is_digit(*next) || strchr("-_.", *next);
    for (size_t i = 0; i < file->count; i++)
        if (text_equals(file->entries[i].name, name))
            return error_set(error, STATUS_INVALID, "modules[%zu] has the name %s already", i,
                             quote(name).text);
    return is_plain ||
           error_set(error, STATUS_INVALID,
                     "the name %s must be at most %d letters, digits, hyphens, underscores and points",
                     quote(name).text, LONGEST_MODULE_NAME);
}

static bool check_parameters(json_t *parameters, struct error *error)
{
    const char *name;
    json_t *value;

    if (parameters && (!json_is_object(parameters) || json_object_size(parameters) > MOST_ASSIGNMENTS))
        return error_set(error, STATUS_INVALID, "\"parameters\" must be an object with at most %d values",
                         MOST_ASSIGNMENTS);
    json_object_foreach (parameters, name, value)
        if (!whole_text(value) && !value_is_number(value) && !json_is_boolean(value))
            return error_set(error, STATUS_INVALID,
                             "parameters: %s must be a number, a truth value or a text", quote(name).text);
    return true;
}

static bool read_entry(struct line_file *file, json_t *source, const char *path, struct error *error)
{
    struct line_entry *entry = &file->entries[file->count];
    const char *slash = strrchr(path, '/');

    if (!json_is_object(source))
        return error_set(error, STATUS_INVALID,
                         "a module is an object with \"name\", \"mtp\" and \"service\"");
    entry->parameters = json_object_get(source, "parameters");
    if (!json_check_members(source, WORDS("name", "mtp", "service", "parameters"), HINT, error) ||
        !read_text(source, "name", &entry->name, error) || !check_name(file, entry->name, error) ||
        !read_text(source, "mtp", &entry->mtp, error) ||
        !read_text(source, "service", &entry->service, error) || !check_parameters(entry->parameters, error))
        return false;
    if (text_equals(entry->mtp, "-") || (slash && entry->mtp[0] != '/'))
        entry->mtp = arena_printf(&file->arena, "%.*s/%s", slash ? (int)(slash - path) : 1,
                                  slash ? path : ".", entry->mtp);
    return true;
}

static bool read_line(struct line_file *file, const char *path, struct error *error)
{
    const json_t *modules = json_object_get(file->source, "modules");
    const size_t count = json_array_size(modules);

    if (!count || count > MOST_LINE_MODULES)
        return error_set(error, STATUS_INVALID, "a line is an object with a list of 1 to %d \"modules\"",
                         MOST_LINE_MODULES);
    for (; file->count < count; file->count++)
        if (!read_entry(file, json_array_get(modules, file->count), path, error))
            return error_add_context(error, "modules[%zu]", file->count);
    return json_check_members(file->source, WORDS("modules"), HINT, error);
}

bool line_file_load(const char *path, struct line_file *file, struct error *error)
{
    *file = (struct line_file){.source = json_file_load(path, error)};
    return file->source && (read_line(file, path, error) || error_add_context(error, "%s", path));
}

bool line_entry_order(const struct line_entry *entry, struct catalogue *catalogue, struct order *order,
                      struct error *error)
{
    const char *name;
    json_t *value;

    *order = (struct order){.kind = JOB_RUN, .detaches = true};
    if (!choose_target(catalogue, entry->service, entry->name, order, error) ||
        !choose_default_procedure(order, error))
        return false;
    json_object_foreach (entry->parameters, name, value) {
        const char *text = whole_text(value) ? whole_text(value) : value_text(value, &catalogue->arena);

        if (!choose_value(catalogue, order, name, text ? text : "", error))
            return false;
    }
    return true;
}

void line_file_free(struct line_file *file)
{
    json_decref(file->source);
    arena_free(&file->arena);
}
