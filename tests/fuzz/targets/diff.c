/* A model equals itself and its conversion, and whether two differ does not depend on which is the old one.
 */
#include "../fuzz.h"

#include "doc/source.h"
#include "jobs/convert/convert.h"
#include "jobs/diff/diff.h"

#include <stdlib.h>

struct outcome {
    bool is_read;
    size_t count;
    char *text;
};

static struct outcome compare(const char *old, const char *new, size_t variant)
{
    const struct diff_options options = {
        .json = variant & 1, .values_only = variant % 7 == 0, .ignores_folders = true, .note = drop_note};
    struct outcome outcome = {0};
    struct error error;
    size_t length = 0;
    FILE *out = open_memstream(&outcome.text, &length);

    REQUIRE(out, "no memory");
    outcome.is_read = diff_files(old, new, &options, out, &outcome.count, &error);
    fclose(out);
    REQUIRE(!memchr(outcome.text, '\033', length), outcome.text);
    return outcome;
}

static bool require_same(const char *old, const char *new, size_t variant)
{
    const struct outcome outcome = compare(old, new, variant);

    REQUIRE(!outcome.count, outcome.text);
    free(outcome.text);
    return outcome.is_read;
}

/* The model with some of its digits changed. */
static const char *mutant_of(const uint8_t *data, size_t size)
{
    char *text = copy_as_text(data, size);

    for (size_t i = 0, seen = 0; i < size; i++)
        if (text[i] >= '1' && text[i] <= '8' && seen++ % 5 == size % 5)
            text[i]++;

    const char *path = scratch_file("mutant", text, size);

    free(text);
    return path;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = scratch_file("model", data, size);
    const struct convert_options options = {.flow = {.output = scratch_path("converted"),
                                                     .format = size & 2 ? FORMAT_XML : FORMAT_JSON,
                                                     .note = drop_note}};
    struct source source;
    struct document first = {0};
    struct error error;

    if (!require_same(path, path, size))
        return 0;
    /* The two formats of the older versions cannot say all the same. */
    if (source_open(&source, path, NULL, &error)) {
        if (source_peek(&source, &first, &error) && first.versions & V3_X && convert(path, &options, &error))
            require_same(path, options.flow.output, size);
        source_close(&source);
    }

    const char *mutant = mutant_of(data, size);
    const struct outcome forth = compare(path, mutant, size);
    const struct outcome back = compare(mutant, path, size);

    REQUIRE(!forth.count == !back.count, forth.count ? forth.text : back.text);
    free(forth.text);
    free(back.text);
    return 0;
}
