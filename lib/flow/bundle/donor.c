#include "flow/bundle/donor.h"

#include "base/memory.h"
#include "doc/files.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bool donor_open(struct donor *donor, const char *path, const struct package_limits *limits,
                struct error *error)
{
    struct document first = {.format = FORMAT_XML};
    struct stat status;

    *donor = (struct donor){.format = FORMAT_XML};
    if (!path || stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        return true;
    if (!source_open(&donor->source, path, limits, error))
        return false;
    if (!donor->source.aasx) {
        source_close(&donor->source);
        return true;
    }
    /* The old model is replaced, so it does not matter whether it can be read. */
    source_peek(&donor->source, &first, &(struct error){0});
    donor->format = first.format;
    donor->versions = first.versions;
    return true;
}

void donor_close(struct donor *donor)
{
    source_close(&donor->source);
    free(donor->declared_types);
    map_free(&donor->missing);
    arena_free(&donor->arena);
}

static bool note_files(void *context, const struct document *document, struct node *item, struct error *error)
{
    struct donor *donor = context;
    const struct package *package = donor->source.aasx->package;

    (void)document;
    (void)error;
    for (const struct node *path = item; (path = file_path_after(path, item));) {
        const struct part *part = package_find(package, donor->source.part, path->text, NULL);
        const char *type = file_declared_type(path);

        if (!part)
            map_add(&donor->missing, arena_copy(&donor->arena, path->text, path->length), path->length,
                    donor);
        else if (!donor->declared_types[part - package->parts])
            donor->declared_types[part - package->parts] =
                arena_printf(&donor->arena, "%s", type ? type : "");
    }
    return true;
}

static void survey(struct donor *donor)
{
    if (donor->is_surveyed)
        return;
    donor->is_surveyed = true;
    donor->declared_types = xcalloc(donor->source.aasx->package->part_count + 1, sizeof(const char *));
    source_walk(&donor->source, &(struct document_handler){.context = donor, .item = note_files},
                &(struct error){0});
}

bool donor_lacked(struct donor *donor, const char *value)
{
    survey(donor);
    return map_get(&donor->missing, value, strlen(value)) != NULL;
}

const char *donor_declared_type(struct donor *donor, const struct part *part)
{
    survey(donor);
    return donor->declared_types[part - part->package->parts];
}

static bool is_extracted(const char *folder)
{
    char *path = xasprintf("%s/_rels/.rels", folder);
    const bool has_relationships = access(path, F_OK) == 0;

    free(path);
    return has_relationships;
}

/* Nothing is packed from above the folder of attachments. */
static void warn_of_package_above(const char *folder, struct notices *notices)
{
    enum { DEEPEST = 3 };
    char *above = xstrdup(folder);
    char *slash;

    for (int level = 0; level < DEEPEST && (slash = strrchr(above, '/')); level++) {
        *slash = '\0';
        if (is_extracted(above)) {
            notices->note("warning: %s is an extracted package, whose thumbnail and core properties are not "
                          "taken; name it with --files to keep them",
                          above);
            break;
        }
    }
    free(above);
}

struct aasx *donor_of_folder(const char *folder, const char *output, struct notices *notices)
{
    struct error error;

    if (!is_extracted(folder)) {
        warn_of_package_above(folder, notices);
        return NULL;
    }

    struct aasx *aasx = aasx_survey(package_open_folder(folder, output, &error));

    if (!aasx)
        notices->note("warning: the thumbnail and core properties of %s are left out: %s", folder,
                      error.message);
    return aasx;
}
