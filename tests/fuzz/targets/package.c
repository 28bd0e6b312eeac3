/* Packages: the container checks, unpacking, extracting, and both ways into a new package. */
#include "../fuzz.h"

#include "check/validate.h"
#include "jobs/convert/convert.h"
#include "jobs/pack/pack.h"
#include "jobs/pack/unpack.h"
#include "package/extract.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

/* Low enough that no input is slow for its size alone. */
static const struct package_limits limits = {.size = 1 << 22, .parts = 1000, .expansion = 500};

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    REQUIRE(remove(path) == 0, strerror(errno));
    return 0;
}

static bool has_content_of(const struct package *package, const struct part *part)
{
    for (size_t i = 0; i < package->part_count; i++)
        if (package->parts[i].size == part->size && package->parts[i].checksum == part->checksum)
            return true;
    return false;
}

/* Hidden files may be those of version control, which are left out. */
static void require_same_files(const struct package *old, const char *path)
{
    struct source new;
    struct error error;

    REQUIRE(source_open_package(&new, path, NULL, &error), error.message);
    for (size_t i = 0; i < old->part_count; i++) {
        const struct part *part = &old->parts[i];
        const bool is_file = part->role == ROLE_ATTACHMENT || part->role == ROLE_THUMBNAIL;

        if (is_file && *part->path != '.' && !strstr(part->path, "/.") && !strchr(part->name, '%'))
            REQUIRE(has_content_of(new.aasx->package, part), part->name);
    }
    source_close(&new);
}

/* `variant` picks the options. */
static void extract_and_repack(struct package *package, size_t variant)
{
    enum { OPEN_FOLDERS = 16 };
    const char *folder = scratch_path("parts");
    const struct pack_options options = {.flow = {.output = scratch_path("new.aasx"),
                                                  .format = variant & 1 ? FORMAT_XML : FORMAT_NOT_CHOSEN,
                                                  .force = variant & 2,
                                                  .properties.title = variant & 8 ? "Title" : NULL,
                                                  .note = drop_note},
                                         .asset_id = variant & 4 ? "urn:example:asset" : NULL};
    struct error error;

    if (!package_extract(package, folder, false, NULL, &error)) {
        REQUIRE(error.status == STATUS_INVALID && access(folder, F_OK) != 0, error.message);
        return;
    }
    if (pack_folder(folder, &options, &error)) {
        (options.flow.force ? require_well_formed : require_valid)(input_open(options.flow.output, &error));
        require_same_files(package, options.flow.output);
    }
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static void unpack(const char *path, size_t variant)
{
    struct source source;
    struct buffer list = {0};
    struct error error;

    if (!source_open_package(&source, path, &limits, &error))
        return;
    unpack_list(source.aasx, false, &list, &error);
    unpack_list(source.aasx, true, &list, &error);
    buffer_free(&list);
    extract_and_repack(source.aasx->package, variant);
    if (unpack_environment(&source, scratch_path("unpacked"), drop_note, &error))
        require_well_formed(input_open(scratch_path("unpacked"), &error));
    source_close(&source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = scratch_archive("old.aasx", data, size);
    const struct convert_options options = {.flow = {.output = scratch_path("new.aasx"),
                                                     .format = FORMAT_NOT_CHOSEN,
                                                     .limits = &limits,
                                                     .note = drop_note}};
    struct findings findings = {0};
    struct error error;

    validate_file(path, &(struct check_options){.limits = &limits}, &findings, &error);
    review_findings(&findings);
    unpack(path, size);
    if (convert(path, &options, &error))
        require_valid(input_open(options.flow.output, &error));
    return 0;
}
