/* Compares what a shell publishes with a newer revision of its AutomationML file. */
#include "plant/aml/aml.h"

#include "base/escape.h"
#include "base/text.h"
#include "plant/aml/data_variables.h"
#include "plant/aml/places.h"
#include "plant/aml/vocabulary.h"
#include "plant/caex/naming.h"
#include "plant/opcua/qualifiers.h"

struct comparison {
    const struct caex_file *file;
    struct places places;
    struct aml_index index;
    struct data_links links;
    struct findings *findings;
};

/* The position is that of the object in the file, the path that of the place in the shell, if any. */
static void PRINTF_LIKE(5, 6)
    report(const struct comparison *comparison, enum rule rule, const struct caex *object,
           const struct place *place, const char *format, ...)
{
    struct buffer path = {0};
    va_list arguments;

    if (place)
        place_add_path(&path, place);
    va_start(arguments, format);
    caex_report(comparison->findings, rule, object ? object : comparison->file->root,
                place ? buffer_text(&path) : NULL, format, arguments);
    va_end(arguments);
    buffer_free(&path);
}

static struct quoted quote_path(const struct caex *object)
{
    struct buffer path = {0};

    caex_add_path(&path, object, NULL);

    const struct quoted quoted = quote(buffer_text(&path));

    buffer_free(&path);
    return quoted;
}

static struct quoted quote_value(const char *value)
{
    return value ? quote(value) : (struct quoted){"empty"};
}

static void report_drift(const struct comparison *comparison, const struct aml_link *link,
                         const struct caex *object, const struct place *place, const char *what,
                         const char *in_file, const char *in_shell)
{
    report(comparison, link->aas_owns ? RULE_AML_STALE_FILE : RULE_AML_STALE_SHELL, object, place,
           "%s%s is %s in the file and %s in the shell; %s", what, quote_path(object).text,
           quote_value(in_file).text, quote_value(in_shell).text,
           link->aas_owns ? "the shell owns it, so update the file"
                          : "the file owns it, so update the shell");
}

static void compare_property(const struct comparison *comparison, const struct aml_link *link,
                             const struct caex *attribute, const struct place *property)
{
    const char *unit = places_unit(&comparison->places, property);
    const struct data_link *live = data_link_of(&comparison->links, attribute);
    const char *node = qualifier_text(property->node, NODE_QUALIFIER);

    if (node && live && live->node && !text_equals(node, live->node))
        report_drift(comparison, &(struct aml_link){.aas_owns = false}, attribute, property, "the node of ",
                     live->node, node);
    /* A value that comes from a server belongs to neither side. */
    if (!node && !live && !property_has_value(property->node, attribute))
        report_drift(comparison, link, attribute, property, "", caex_value(attribute),
                     node_field_text(property->node, FIELD_VALUE));
    if (unit && attribute->unit && !text_equals(unit, attribute->unit))
        report_drift(comparison, link, attribute, property, "the unit of ", attribute->unit, unit);
}

static void compare_entity(const struct comparison *comparison, const struct aml_link *link,
                           const struct caex *element, const struct place *entity)
{
    const char *id_short = node_field_text(entity->node, FIELD_ID_SHORT);
    const char *shown = node_field_text(node_first(node_list(entity->node, FIELD_DISPLAY_NAME)), FIELD_TEXT);

    if (id_short && !text_equals(id_short_from(id_short).text, id_short_from(element->name).text) &&
        !text_equals(shown, element->name))
        report(comparison, RULE_AML_RENAMED, element, entity, "the element is now %s; the %s owns it",
               quote_path(element).text, link->aas_owns ? "shell" : "file");
}

static void report_lost_object(struct comparison *comparison, const struct aml_link *link,
                               const struct place *source)
{
    const struct caex *nearest = aml_index_find_nearest(&comparison->index, link->fragment);
    const struct place *linked = places_resolve(&comparison->places, link->model_side);
    const char *owner = link->aas_owns ? "shell" : "file";

    if (nearest)
        report(comparison, RULE_AML_BROKEN_LINK, nearest, linked ? linked : source,
               "%s is no longer in %s; the %s owns it", quote(link->fragment).text, quote_path(nearest).text,
               owner);
    else
        report(
            comparison, RULE_AML_BROKEN_LINK, NULL, linked ? linked : source,
            "%s leads nowhere: the object is gone, or its ID has changed or is now repeated; the %s owns it",
            quote(link->fragment).text, owner);
}

static void compare_link(struct comparison *comparison, const struct aml_link *link,
                         const struct place *source)
{
    const struct caex *object = aml_index_find(&comparison->index, link->fragment);
    const struct place *linked = places_resolve(&comparison->places, link->model_side);

    if (!object)
        report_lost_object(comparison, link, source);
    else if (!linked && link->model_side)
        report(comparison, RULE_AML_BROKEN_LINK, object, source,
               "the shell no longer has %s, which stood for %s; the %s owns it",
               quote_value(reference_last_value(link->model_side)).text, quote_path(object).text,
               link->aas_owns ? "shell" : "file");
    else if (linked && object->kind == CAEX_ATTRIBUTE && text_equals(linked->type, "Property"))
        compare_property(comparison, link, object, linked);
    /* An entity of another submodel may have been matched by its asset, and has a name of its own. */
    else if (linked && linked->submodel == source->submodel && text_equals(linked->type, "Entity"))
        compare_entity(comparison, link, object, linked);
}

static void compare_submodel(struct comparison *comparison, const struct place *submodel)
{
    const struct place *version = places_child(&comparison->places, submodel, AML_VERSION);
    const char *published = version ? node_field_text(version->node, FIELD_VALUE) : NULL;
    const char *actual = comparison->file->aml_version;
    struct aml_link link;

    /* IDTA 02075 gives only the major version. */
    if (published && actual && strchr(published, '.') && !text_equals(published, actual))
        report(comparison, RULE_AML_STALE_SHELL, NULL, version,
               "the version is %s in the file and %s in the shell; the file owns it, so update the shell",
               quote(actual).text, quote(published).text);
    for (const struct place *place = submodel->next; place && place->parent; place = place->next)
        if (place_link(place, &link))
            compare_link(comparison, &link, place);
}

/* A class may leave the source to its instances. */
static void check_data_variables(const struct comparison *comparison)
{
    for (const struct data_link *link = comparison->links.first; link; link = link->next) {
        const struct caex *top = link->variable;

        while (top->parent->parent)
            top = top->parent;
        if (link->fault && (top->kind == CAEX_HIERARCHY || link->server))
            report(comparison, RULE_AML_BROKEN_SOURCE, link->variable, NULL, "%s", link->fault);
    }
}

static bool compare(struct comparison *comparison, const char *file_value, const char *name,
                    struct error *error)
{
    const struct places *places = &comparison->places;
    const struct place *last = NULL;
    size_t count = 0;
    bool compared = false;

    for (const struct place *place = places->first; place; place = place->next) {
        if (!places_embedded_file(places, place))
            continue;
        last = place;
        count++;
        if (places_is_about(places, place, file_value, &comparison->index)) {
            compare_submodel(comparison, place);
            compared = true;
        }
    }
    if (!compared && count == 1)
        compare_submodel(comparison, last);
    else if (!count)
        return error_set(error, STATUS_INVALID, "%s embeds no AutomationML: no submodel has a File " AML_FILE,
                         name);
    else if (!compared)
        return error_set(
            error, STATUS_INVALID,
            "%s embeds %zu AutomationML files, and none shares a name or an ID with %s; choose one "
            "with --name",
            name, count, comparison->file->name);
    return true;
}

bool aml_check(const struct project *project, const char *file_value, const struct node *environment,
               const char *environment_name, struct findings *findings, struct error *error)
{
    struct comparison comparison = {.file = project->main, .findings = findings};

    places_build(&comparison.places, environment);
    aml_index_build(&comparison.index, project->main);
    data_links_find(&comparison.links, project->main);

    const bool done = compare(&comparison, file_value, environment_name, error);

    check_data_variables(&comparison);
    data_links_free(&comparison.links);
    findings_sort(findings);
    aml_index_free(&comparison.index);
    places_free(&comparison.places);
    return done;
}
