/* Changes, a form feed, and a model. Each line of the changes is PATH=VALUE, "-" and a path to remove, or
   ValueOnly JSON. A valid model stays valid. The model is its own template. */
#include "../fuzz.h"

#include "jobs/set/set.h"

#include <stdlib.h>

static bool is_valid(const char *path)
{
    struct findings findings = {0};
    struct error error;
    struct checker *checker = checker_new(&(struct check_options){0}, &findings);
    struct input *input = input_open(path, &error);
    const bool is_read = input && checker_read(checker, input, NULL, &error);

    checker_finish(checker);

    const bool valid = is_read && !findings.tally.errors;

    input_close(input);
    findings_free(&findings);
    return valid;
}

static void add_change(struct set_options *options, const char *line)
{
    if (*line == '{' && !options->values.count)
        string_list_add(&options->values, scratch_file("values.json", line, strlen(line)));
    else if (*line == '-')
        string_list_add(&options->removals, line + 1);
    else
        string_list_add(&options->assignments, line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *feed = size ? memchr(data, '\f', size) : NULL;

    if (!feed)
        return 0;

    const char *model = scratch_file("model", feed + 1, size - (size_t)(feed + 1 - data));
    char *changes = copy_as_text(data, (size_t)(feed - data));
    struct set_options options = {.flow = {.output = model, .format = FORMAT_NOT_CHOSEN, .note = drop_note},
                                  .each = size & 1};
    const bool was_valid = is_valid(model);
    struct error error;
    char *rest;

    for (const char *line = strtok_r(changes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        add_change(&options, line);
    if (size & 2)
        string_list_add(&options.templates, model);
    if (set_in_file(model, &options, &error) && was_valid)
        require_valid(input_open(model, &error));
    string_list_free(&options.values);
    string_list_free(&options.removals);
    string_list_free(&options.assignments);
    string_list_free(&options.templates);
    free(changes);
    return 0;
}
