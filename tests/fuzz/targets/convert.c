/* Upgrade, downgrade and repair. What aas-convert writes without --force must be valid. */
#include "../fuzz.h"

#include "jobs/convert/convert.h"

static void try_conversion(const char *path, enum version version, enum format format, bool repair)
{
    const struct convert_options options = {.flow = {.output = scratch_path("converted"),
                                                     .format = (int)format,
                                                     .version = version,
                                                     .note = drop_note},
                                            .repair = repair};
    struct error error;

    if (convert(path, &options, &error))
        require_valid(input_open(options.flow.output, &error));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const enum version versions[] = {VERSION_NONE, V3_0, V3_1};
    const char *path = scratch_file("model", data, size);

    /* The size picks the options, so that an input stays a file that the tool can be given. */
    try_conversion(path, versions[size % 3], size & 1 ? FORMAT_XML : FORMAT_JSON, size % 5 != 0);
    return 0;
}
