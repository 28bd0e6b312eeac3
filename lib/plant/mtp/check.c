/* The links that every module has. */
#include "plant/mtp/mtp.h"

#include "plant/mtp/inspection.h"

#include <inttypes.h>

static void check_aspect(const struct inspection *inspection, const struct caex *set)
{
    const struct caex *link = aspect_link(inspection->module, set);

    if (link && !module_content(inspection->module, set))
        inspection_flag(inspection, RULE_MTP_BROKEN_ASPECT, link, "it is %s, and no hierarchy has this ID%s",
                        quote_or_missing(caex_value(link)).text,
                        inspection->module->project->package
                            ? ", nor is it a file of the archive"
                            : "; if it names a file, check the whole archive");
}

static void check_ref_id(const struct inspection *inspection, const struct caex *object)
{
    const struct mtp_class_row row = mtp_row(object);
    const char *ref_id = ref_id_of(object);
    const struct caex *interface = module_interface(inspection->module, ref_id);

    if (!(row.traits & MTP_LINKED) || (!ref_id && mtp_is(object, MTP_PROCEDURE)))
        return;
    if (!ref_id)
        inspection_flag(inspection, RULE_MTP_BROKEN_REF_ID, object,
                        "it has no RefID; give it that of its interface");
    else if (!interface)
        inspection_flag(inspection, RULE_MTP_BROKEN_REF_ID, caex_child(object, CAEX_ATTRIBUTE, "RefID"),
                        "no entry of the InstanceList has the RefID %s", quote(ref_id).text);
    else if (row.interface && !mtp_is(interface, row.interface))
        inspection_flag(inspection, RULE_MTP_INTERFACE_CLASS, object,
                        "its RefID leads to %s of the class %s, but it needs a %s",
                        quote(interface->name).text,
                        quote(caex_last_segment(interface->base ? interface->base : "")).text,
                        mtp_classes[row.interface].name);
}

static void check_linked_variables(const struct inspection *inspection, const struct caex *interface)
{
    caex_foreach (variable, interface) {
        const struct caex *item = variable_item(variable);
        const struct caex *identifier = caex_child(item, CAEX_ATTRIBUTE, "Identifier");

        if (!is_linked_variable(variable))
            continue;
        if (!variable->value)
            inspection_flag(inspection, RULE_MTP_EMPTY_VARIABLE, variable, "it is a link without a value");
        else if (!item)
            inspection_flag(inspection, RULE_MTP_BROKEN_VARIABLE, variable, "no OPCUAItem has the ID %s%s",
                            quote(variable->value).text,
                            is_misplaced_number(variable) ? "; a constant needs a type that is not a link"
                                                          : "");
        else if (!identifier || !identifier->value)
            inspection_flag(inspection, RULE_MTP_BROKEN_VARIABLE, variable,
                            "its OPCUAItem, in line %" PRIu32 ", has no Identifier", item->position.line);
    }
}

static void check_required(const struct inspection *inspection, const struct caex *procedure)
{
    struct caex_list found = {0};
    struct string_list lost = {0};

    required_parameters(procedure, &found, &lost);
    for (size_t i = 0; i < lost.count; i++)
        inspection_flag(inspection, RULE_MTP_BROKEN_PARAMETER, procedure,
                        "it requires %s, and its service has no parameter with this ID",
                        quote(lost.items[i]).text);
    string_list_free(&lost);
    caex_list_free(&found);
}

static bool is_reachable(const struct module *module, const struct caex *interface)
{
    caex_foreach (attribute, interface)
        if (module_interface(module, ref_id_in(attribute)) == interface)
            return true;
    return false;
}

static void check_repetition(const struct inspection *inspection, const struct caex *object)
{
    const struct caex *first = object->shares_id ? caex_by_id(object->file, object->id) : object;

    if (first != object)
        inspection_flag(inspection, RULE_MTP_REPEATED_ID, object, "the ID %s is also in line %" PRIu32,
                        quote(object->id).text, first->position.line);
    first = is_interface(object) && !is_reachable(inspection->module, object)
                ? module_interface(inspection->module, ref_id_of(object))
                : NULL;
    if (first)
        inspection_flag(inspection, RULE_MTP_REPEATED_ID, object,
                        "the interface in line %" PRIu32 " has the RefID %s too", first->position.line,
                        quote(ref_id_of(object)).text);
}

void mtp_check(const struct module *module, struct findings *findings)
{
    struct inspection inspection = {.module = module, .findings = findings};

    caex_foreach (set, module->root)
        inspection.has_broken_aspect |= !module_content(module, set);
    for (size_t i = 0; i < module->services.count; i++)
        inspect_logistics_service(&inspection, module->services.items[i]);
    for (size_t i = 0; i < module->objects.count; i++) {
        const struct caex *object = module->objects.items[i];

        check_aspect(&inspection, object);
        check_ref_id(&inspection, object);
        check_repetition(&inspection, object);
        if (mtp_is(object, MTP_PROCEDURE))
            check_required(&inspection, object);
        if (is_interface(object)) {
            check_linked_variables(&inspection, object);
            inspect_variables(&inspection, object);
        }
        inspect_structure(&inspection, object);
        inspect_logistics_object(&inspection, object);
    }
    scoped_free(&inspection.referred);
    findings_sort(findings);
}
