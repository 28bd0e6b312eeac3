#include "plant/mtp/module.h"

#include "base/memory.h"
#include "base/text.h"
#include "model/xsd.h"
#include "plant/mtp/logistics.h"

#include <stdlib.h>

enum { CLASS_BY_PATH, CONTROL_BY_REF_ID, INTERFACE_BY_REF_ID, CONTENT_OF_SET, SET_OF_CONTENT, WEIGHT_OF };

static void *link_of(const struct module *module, const void *from, char sort)
{
    return scoped_get(&module->links, from, sort, "");
}

const struct caex *aspect_link(const struct module *module, const struct caex *set)
{
    static const char *const names[] = {"AspectRef", "refURI", "RefID"};

    if (set->parent != module->root)
        return NULL;
    caex_foreach (child, set)
        for (size_t i = 0; child->kind == CAEX_INTERFACE && i < COUNT_OF(names); i++)
            if (caex_child(child, CAEX_ATTRIBUTE, names[i]))
                return caex_child(child, CAEX_ATTRIBUTE, names[i]);
    return NULL;
}

static struct caex *first_hierarchy(const struct caex_file *file)
{
    struct caex *top = file->root->first;

    while (top && top->kind != CAEX_HIERARCHY)
        top = top->next;
    return top;
}

/* Early drafts name a file of the archive, as //Source/Service.aml. */
static bool follow_aspect(struct module *module, struct project *project, struct caex *set,
                          struct error *error)
{
    const char *target = caex_value(aspect_link(module, set));
    struct caex *hierarchy = caex_by_id(project->main, target);

    if (target && !hierarchy && project->package) {
        const struct part *manifest = package_find(project->package, NULL, project->main->part, NULL);
        struct part *part = package_find(project->package, manifest, target + strspn(target, "/\\"), NULL);

        /* Any other file is an attachment. */
        if (part && !is_aml_part(part)) {
            scoped_add(&module->links, set, CONTENT_OF_SET, "", set);
            return true;
        }

        const struct caex_file *file = part ? project_read_part(project, part, error) : NULL;

        if (part && !file)
            return false;
        hierarchy = file && file != project->main ? first_hierarchy(file) : NULL;
    }
    if (hierarchy && hierarchy->kind == CAEX_HIERARCHY) {
        scoped_add(&module->links, set, CONTENT_OF_SET, "", hierarchy);
        scoped_add(&module->links, hierarchy, SET_OF_CONTENT, "", set);
    }
    return true;
}

static void classify(struct module *module, struct caex *object)
{
    const struct caex *same = scoped_add(&module->links, object->file, CLASS_BY_PATH, object->base, object);

    object->mtp_class = same ? same->mtp_class : (uint8_t)mtp_classify(object);
}

static void add_interface(struct module *module, struct caex *interface)
{
    const char sort = mtp_is(interface, MTP_SERVICE_CONTROL) ? CONTROL_BY_REF_ID : INTERFACE_BY_REF_ID;

    caex_foreach (attribute, interface)
        if (ref_id_in(attribute))
            scoped_add(&module->links, NULL, sort, ref_id_in(attribute), interface);
}

static void add_object(struct module *module, struct caex *object)
{
    caex_list_add(&module->objects, object);
    /* In a draft the aspect that links to the services has the class of a service. */
    if (mtp_is(object, MTP_SERVICE) && aspect_link(module, object))
        object->mtp_class = MTP_UNKNOWN;
    if (mtp_is(object, MTP_SERVICE))
        caex_list_add(&module->services, object);
    if (mtp_is(object, MTP_SERVER))
        caex_list_add(&module->servers, object);
    if (is_interface(object))
        add_interface(module, object);
}

static void add_objects(struct module *module, const struct caex *parent)
{
    for (struct caex *child = parent->first; child; child = child->next) {
        if (child->base && child->kind != CAEX_ATTRIBUTE && child->kind != CAEX_SEMANTIC)
            classify(module, child);
        if (child->kind == CAEX_ELEMENT || child->kind == CAEX_INTERFACE)
            add_object(module, child);
        if (child->kind == CAEX_ELEMENT || child->kind == CAEX_HIERARCHY)
            add_objects(module, child);
    }
}

static uint64_t weight_with_items(struct module *module, const struct caex *interface)
{
    uint64_t *weight = link_of(module, interface, WEIGHT_OF);

    if (weight)
        return *weight;
    weight = arena_allocate(&module->links.keys, sizeof *weight);
    *weight = interface->weight;
    caex_foreach (variable, interface)
        if (variable_item(variable))
            *weight += variable_item(variable)->weight;
    scoped_add(&module->links, interface, WEIGHT_OF, "", weight);
    return *weight;
}

static bool check_sharing(struct module *module, struct error *error)
{
    const struct project *project = module->project;
    uint64_t allowed = 0;
    uint64_t linked = 0;

    for (size_t i = 0; i < project->file_count; i++)
        allowed += (uint64_t)project->files[i]->root->weight * MTP_SHARING_LIMIT;
    for (size_t i = 0; i < module->objects.count && linked <= allowed; i++) {
        const struct caex *object = module->objects.items[i];
        const struct caex *interface = module_interface(module, ref_id_of(object));
        const struct caex *interaction = mtp_is(object, MTP_SERVICE) ? service_interaction(object) : NULL;

        linked += interface ? weight_with_items(module, interface) : 0;
        linked += interaction ? interaction->weight : 0;
    }
    return linked <= allowed ||
           error_set(
               error, STATUS_INVALID,
               "%s: over the limit: with each link written out it would be more than %d times its size; "
               "give the objects interfaces of their own",
               project->name, MTP_SHARING_LIMIT);
}

static const struct caex *find_root(const struct caex *manifest)
{
    const struct caex *first = NULL;

    caex_foreach (child, manifest) {
        if (child->kind == CAEX_ELEMENT && child->base && text_ends_with(child->base, "/ModuleTypePackage"))
            return child;
        if (child->kind == CAEX_ELEMENT && !first)
            first = child;
    }
    return first;
}

bool module_read(struct module *module, struct project *project, struct error *error)
{
    module->project = project;
    module->root = find_root(manifest_hierarchy(project->main));
    if (!module->root)
        return error_set(error, STATUS_INVALID, "%s: the instance hierarchy \"ModuleTypePackage\" is empty",
                         project->main->name);
    for (struct caex *set = module->root->first; set; set = set->next)
        if (!follow_aspect(module, project, set, error))
            return false;
    for (size_t i = 0; i < project->file_count; i++) {
        const struct caex_file *file = project->files[i];
        const struct caex *hierarchy = first_hierarchy(file);

        if (file == project->main || (hierarchy && link_of(module, hierarchy, SET_OF_CONTENT)))
            add_objects(module, file->root);
    }
    return check_sharing(module, error);
}

void module_free(struct module *module)
{
    caex_list_free(&module->objects);
    caex_list_free(&module->services);
    caex_list_free(&module->servers);
    scoped_free(&module->links);
}

const struct caex *module_content(const struct module *module, const struct caex *set)
{
    return aspect_link(module, set) ? link_of(module, set, CONTENT_OF_SET) : set;
}

const struct caex *module_container(const struct module *module, const struct caex *object)
{
    return object->parent->kind == CAEX_HIERARCHY ? link_of(module, object->parent, SET_OF_CONTENT)
                                                  : object->parent;
}

const struct caex *module_first(const struct module *module, enum mtp_class class)
{
    for (size_t i = 0; i < module->objects.count; i++)
        if (mtp_is(module->objects.items[i], class))
            return module->objects.items[i];
    return NULL;
}

bool is_interface(const struct caex *object)
{
    return object->kind == CAEX_ELEMENT && mtp_is(object->parent, MTP_INSTANCE_LIST);
}

const char *ref_id_in(const struct caex *attribute)
{
    return attribute->kind == CAEX_ATTRIBUTE && text_equals(attribute->name, "RefID") ? caex_value(attribute)
                                                                                      : NULL;
}

const char *ref_id_of(const struct caex *object)
{
    return caex_attribute_value(object, "RefID");
}

const struct caex *module_interface(const struct module *module, const char *ref_id)
{
    const struct caex *control = ref_id ? scoped_get(&module->links, NULL, CONTROL_BY_REF_ID, ref_id) : NULL;

    return control || !ref_id ? control : scoped_get(&module->links, NULL, INTERFACE_BY_REF_ID, ref_id);
}

bool is_linked_variable(const struct caex *variable)
{
    return variable->kind == CAEX_ATTRIBUTE && !text_equals(variable->name, "RefID") &&
           (text_equals(variable->data_type, "xs:IDREF") ||
            (variable->base && text_ends_with(variable->base, "IDLinkAttributeType")));
}

const struct caex *variable_item(const struct caex *variable)
{
    const struct caex *item =
        is_linked_variable(variable) ? caex_by_id(variable->file, variable->value) : NULL;

    return mtp_is(item, MTP_ITEM) ? item : NULL;
}

bool is_misplaced_number(const struct caex *variable)
{
    return variable->value && xsd_is_valid(XSD_DOUBLE, variable->value, strlen(variable->value)) &&
           !caex_by_id(variable->file, variable->value);
}

struct setting interface_setting(const struct caex *interface, const char *name)
{
    const struct caex *variable = caex_child(interface, CAEX_ATTRIBUTE, name);

    /* Some writers put a number where the ID of an item belongs. */
    if (variable && is_linked_variable(variable) && !is_misplaced_number(variable))
        return (struct setting){variable->default_value, variable->default_value != NULL};
    return (struct setting){caex_value(variable), false};
}

const struct caex *loose_attribute(const struct caex *object, const char *name)
{
    caex_foreach (child, object)
        if (child->kind == CAEX_ATTRIBUTE && text_equals_ignoring_case(child->name, name))
            return child;
    return NULL;
}

const struct caex *procedure_number(const struct caex *procedure)
{
    const struct caex *number = loose_attribute(procedure, "ProcedureID");

    return number ? number : loose_attribute(procedure, "StrategyID");
}

const char *flag_value(const struct caex *object, const char *name)
{
    return caex_boolean(caex_value(loose_attribute(object, name)));
}

void required_parameters(const struct caex *procedure, struct caex_list *found, struct string_list *lost)
{
    const char *listed = caex_value(loose_attribute(procedure, "RequiredParameters"));
    char *ids = xstrdup(listed ? listed : "");
    char *rest = NULL;

    for (const char *id = strtok_r(ids, " \t\r\n", &rest); id; id = strtok_r(NULL, " \t\r\n", &rest)) {
        const struct caex *parameter = caex_by_id(procedure->file, id);

        if (mtp_is(parameter, MTP_PARAMETER) && parameter->parent == procedure->parent)
            caex_list_add(found, parameter);
        else if (lost && !(mtp_is(parameter, MTP_PARAMETER) && parameter->parent == procedure))
            string_list_add(lost, id);
    }
    free(ids);
}
