/* The bytes of a ZIP archive, through the strict reading that comes before any signature. */
#include "../fuzz.h"

#include "package/signature/inspection.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct package_limits limits = {.size = 1 << 22, .parts = 1000, .expansion = 500};
    struct verdict verdict = {0};
    struct error error;
    struct input *input = input_open(scratch_file("archive", data, size), &error);

    REQUIRE(input, error.message);

    struct inspection job = {.package = package_open(input, &limits, &error),
                             .options = &(struct verify_options){0},
                             .verdict = &verdict,
                             .error = &error};

    if (job.package) {
        REQUIRE(check_layout(&job) || verdict.remark_count, error.message);
        check_container(&job);
        for (size_t i = 0; i < job.package->part_count; i++)
            part_verify(&job.package->parts[i], &error);
    }
    verdict_free(&verdict);
    package_close(job.package);
    input_close(input);
    return 0;
}
