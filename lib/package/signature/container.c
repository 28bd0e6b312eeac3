#include "package/signature/container.h"

#include "base/escape.h"
#include "base/text.h"
#include "package/markup.h"
#include "package/name.h"
#include "package/signature/inspection.h"
#include "package/signature/manifest_uri.h"

#include <stdlib.h>

struct vocabulary {
    const char *namespace_uri;
    const char *elements[2];
    const char *attributes[4];
};

static const struct vocabulary of_relationships = {
    RELATIONSHIPS_NAMESPACE, {"Relationship"}, {"Id", "Type", "Target", "TargetMode"}};
static const struct vocabulary of_content_types = {
    CONTENT_TYPES_NAMESPACE, {"Default", "Override"}, {"Extension", "PartName", "ContentType"}};

bool part_is_unambiguous(const struct part *part, struct error *error)
{
    const char *hazard = part->is_link ? "is that of a symbolic link" : part_name_hazard(part->name);

    if (hazard)
        return error_set(error, STATUS_INVALID, "the name %s", hazard);
    if (part->twin)
        return error_set(error, STATUS_INVALID,
                         "the archive also has %s, and readers differ in which of the two they take",
                         quote(part->twin->name).text);
    return !part->fault || error_set(error, STATUS_INVALID, "%s", part->fault);
}

static bool is_listed(const xmlChar *name, const char *const *list, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_equals((const char *)name, list[i]))
            return true;
    return false;
}

static bool refuse_markup(const xmlNode *element, const char *kind, const char *name, struct error *error)
{
    return error_set(error, STATUS_INVALID, "line %ld: the %s %s is not one that OPC defines there",
                     xmlGetLineNo(element), kind, quote(name).text);
}

static bool element_is_plain(const xmlNode *element, const struct vocabulary *words, struct error *error)
{
    const char *mode = dom_attribute(element, "TargetMode");

    if (!is_listed(element->name, words->elements, COUNT_OF(words->elements)) ||
        !dom_is(element, words->namespace_uri, (const char *)element->name))
        return refuse_markup(element, "element", (const char *)element->name, error);
    if (dom_first(element))
        return refuse_markup(element, "element", (const char *)dom_first(element)->name, error);
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
        if (attribute->ns || !is_listed(attribute->name, words->attributes, COUNT_OF(words->attributes)))
            return refuse_markup(element, "attribute", (const char *)attribute->name, error);
    return !mode || text_equals(mode, "Internal") || text_equals(mode, "External") ||
           refuse_markup(element, "TargetMode", mode, error);
}

bool markup_is_plain(struct part *file, struct error *error)
{
    const struct vocabulary *words = file->role == ROLE_CONTENT_TYPES ? &of_content_types : &of_relationships;
    xmlDoc *tree = dom_read(file, error);
    const xmlNode *root = xmlDocGetRootElement(tree);
    bool plain = root != NULL;

    /* Such as xml:base, which would move every target. */
    if (root && root->properties)
        plain = refuse_markup(root, "attribute", (const char *)root->properties->name, error);
    for (const xmlNode *element = dom_first(root); plain && element; element = dom_next(element))
        plain = element_is_plain(element, words, error);
    xmlFreeDoc(tree);
    return plain;
}

/* `defaults` has the earlier ones by their extension. */
static const char *default_fault(const struct type_declaration *declaration, struct map *defaults,
                                 struct arena *keys)
{
    char *key = part_key(declaration->subject);
    const size_t length = strlen(key);
    const struct type_declaration *first =
        map_add(defaults, arena_copy(keys, key, length), length, (void *)declaration);

    free(key);
    if (strpbrk(declaration->subject, "./\\% \t\r\n"))
        return "is not an extension";
    return first && !text_equals(first->type, declaration->type) ? "is given two types" : NULL;
}

static const char *override_fault(const struct type_declaration *declaration)
{
    const struct part *part = declaration->part;

    if (part ? !spells_part_name(declaration->subject, part->name) : !!part_name_fault(declaration->subject))
        return "is not spelt as a part name";
    return part && !text_equals(part->content_type, declaration->type) ? "is given two types" : NULL;
}

/* No signature covers [Content_Types].xml. Each reference repeats its part's type instead, which protects
   that only if there is one way to read the declarations. */
static void check_content_types(struct inspection *job)
{
    const struct package *package = job->package;
    struct part *file = package->content_types;
    struct map defaults = {0};
    struct arena keys = {0};

    if (!file || !text_equals_ignoring_case(file->name, CONTENT_TYPES_NAME)) {
        verdict_add(job->verdict, CONCERN_CONTAINER, NULL, "the package has no [Content_Types].xml");
        return;
    }
    if (!file->fault && !markup_is_plain(file, job->error))
        inspection_fail(job, CONCERN_CONTAINER, file);
    for (size_t i = 0; i < package->declaration_count; i++) {
        const struct type_declaration *declaration = &package->declarations[i];
        const char *fault = declaration->is_override ? override_fault(declaration)
                                                     : default_fault(declaration, &defaults, &keys);

        if (fault)
            verdict_add(job->verdict, CONCERN_CONTAINER, file->name, "line %u: %s %s", declaration->line,
                        quote(declaration->subject).text, fault);
    }
    map_free(&defaults);
    arena_free(&keys);
}

bool check_container(struct inspection *job)
{
    const size_t before = job->verdict->remark_count;

    for (size_t i = 0; i < job->package->part_count; i++)
        if (!part_is_unambiguous(&job->package->parts[i], job->error))
            inspection_fail(job, CONCERN_CONTAINER, &job->package->parts[i]);
    check_content_types(job);
    return job->verdict->remark_count == before && !job->stopped;
}
