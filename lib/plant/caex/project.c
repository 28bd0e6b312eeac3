#include "plant/caex/project.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/name.h"
#include "plant/caex/naming.h"

#include <stdlib.h>

#define ROOT_DOCUMENT_TYPE "http://schemas.automationml.org/container/relationship/RootDocument"

static struct caex_file *read_file(struct project *project, struct input *input, struct error *error)
{
    struct caex_file *file = caex_read(input, project->note, error);

    if (file) {
        file->number = (uint32_t)project->file_count;
        project->files = grow_array(project->files, &project->file_capacity, project->file_count + 1,
                                    sizeof(struct caex_file *));
        project->files[project->file_count++] = file;
    }
    return file;
}

struct caex_file *project_read_part(struct project *project, struct part *part, struct error *error)
{
    struct caex_file *file = scoped_get(&project->by_part, part, 0, "");

    if (file)
        return file;

    struct input *input = part_open(part, error);

    file = input ? read_file(project, input, error) : NULL;
    input_close(input);
    if (file) {
        file->part = part->name;
        scoped_add(&project->by_part, part, 0, "", file);
    }
    return file;
}

/* Reads a bare file, or opens an archive. The whole of it will be embedded, so all of it must be sound. */
static bool open_either(struct project *project, struct input *input, struct error *error)
{
    size_t length = 0;
    const char *start = input_peek(input, PACKAGE_SIGNATURE_SIZE, &length, error);

    project->name = arena_copy(&project->by_part.keys, input_name(input), strlen(input_name(input)));
    if (!start)
        return false;
    if (!package_recognise(start, length)) {
        project->main = read_file(project, input, error);
        return project->main != NULL;
    }
    project->package = package_open(input, project->limits, error);
    for (size_t i = 0; project->package && i < project->package->part_count; i++)
        if (!part_verify(&project->package->parts[i], error))
            return false;
    return project->package != NULL;
}

static const char *base_name(const char *path)
{
    const char *name = caex_last_segment(path);
    const char *backslash = strrchr(name, '\\');

    return backslash ? backslash + 1 : name;
}

/* macOS adds a file of its own beside each, with "._" before the name. */
bool is_aml_part(const struct part *part)
{
    return text_equals_ignoring_case(part_extension(part->name), "aml") &&
           !text_starts_with(base_name(part->path), "._");
}

static const struct relationship *root_relationship(const struct package *package)
{
    for (size_t i = 0; i < package->relationships.count; i++)
        if (text_equals(package->relationships.items[i].type, ROOT_DOCUMENT_TYPE))
            return &package->relationships.items[i];
    return NULL;
}

static struct part *find_root_document(const struct package *package, struct error *error)
{
    const struct relationship *root = root_relationship(package);
    struct part *found = NULL;
    size_t count = 0;

    if (root && !root->part)
        error_set(error, STATUS_INVALID,
                  "%s names %.300s as its root document, but does not hold it; export it again",
                  package->name, root->target);
    if (root)
        return root->part;
    for (size_t i = 0; i < package->part_count; i++)
        if (is_aml_part(&package->parts[i]) && count++ == 0)
            found = &package->parts[i];
    if (count == 1)
        return found;
    if (count)
        error_set(
            error, STATUS_INVALID,
            "%s holds %zu .aml files, and no _rels/.rels names the root document; extract the one you mean",
            package->name, count);
    else
        error_set(error, STATUS_INVALID, "%s is a ZIP archive without an .aml file", package->name);
    return NULL;
}

bool project_open_aml(struct project *project, struct input *input, struct error *error)
{
    if (!open_either(project, input, error))
        return false;

    struct part *root = project->package ? find_root_document(project->package, error) : NULL;

    if (root)
        project->main = project_read_part(project, root, error);
    return project->main != NULL;
}

const struct caex *manifest_hierarchy(const struct caex_file *file)
{
    const struct caex *named = caex_child(file->root, CAEX_HIERARCHY, "ModuleTypePackage");

    if (named && named->kind == CAEX_HIERARCHY)
        return named;
    caex_foreach (hierarchy, file->root)
        caex_foreach (element, hierarchy)
            if (hierarchy->kind == CAEX_HIERARCHY &&
                text_equals(element->base, "MTPSUCLib/ModuleTypePackage"))
                return hierarchy;
    return NULL;
}

/* First the parts that say that they are the manifest, where a fault is final; then the rest, which may be
   any attachment. */
static bool find_manifest(struct project *project, struct error *error)
{
    const struct package *package = project->package;
    const struct relationship *root = root_relationship(package);
    bool failed = false;

    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < package->part_count; i++) {
            struct part *part = &package->parts[i];
            const bool likely = (root && root->part == part) ||
                                text_equals_ignoring_case(base_name(part->path), "Manifest.aml");

            if (round == 0 ? !likely : likely || !is_aml_part(part))
                continue;

            struct caex_file *file = project_read_part(project, part, error);

            if (file && manifest_hierarchy(file)) {
                project->main = file;
                return true;
            }
            if (!file && likely)
                return false;
            failed = failed || !file;
        }
    }
    return !failed;
}

bool project_open_mtp(struct project *project, struct input *input, struct error *error)
{
    if (!open_either(project, input, error) || (project->package && !find_manifest(project, error)))
        return false;
    return (project->main && manifest_hierarchy(project->main)) ||
           error_set(error, STATUS_INVALID,
                     "%s is not a Module Type Package: %s instance hierarchy \"ModuleTypePackage\"; "
                     "for other AutomationML use aas-import aml",
                     project->name, project->package ? "no .aml file in it has the" : "it has no");
}

void project_close(struct project *project)
{
    for (size_t i = 0; i < project->file_count; i++)
        caex_free(project->files[i]);
    free(project->files);
    package_close(project->package);
    scoped_free(&project->by_part);
}

char *project_file_value(const struct project *project, const char *name)
{
    struct buffer value = {0};

    escape_percent(&value, name ? name : caex_last_segment(project->name), "/");
    return buffer_release(&value);
}
