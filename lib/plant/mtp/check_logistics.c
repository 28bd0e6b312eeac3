/* The rules for the services of a logistics module: classifications, interactions, transport procedures. */
#include "plant/mtp/inspection.h"

#include "base/text.h"
#include "plant/mtp/logistics.h"

/* Fewer could be chance, since "Transport" and "Processing" are ordinary words. */
enum { TELLING_PROCEDURES = 3 };

static void check_field(const struct inspection *inspection, const struct caex *entry, const char *name,
                        const char *wanted)
{
    const struct caex *field = caex_child(entry, CAEX_ATTRIBUTE, name);

    if (!text_equals(caex_value(field), wanted))
        inspection_flag(inspection, RULE_MTP_CLASSIFICATION, field ? field : entry,
                        "%s is %s, and must be \"%s\"", name, quote_or_missing(caex_value(field)).text,
                        wanted);
}

/* The digits at the end are the version, which may rise. */
static bool is_irdi_of(const char *irdi, const struct logistics_function *function)
{
    const char *const pieces[] = {LOGISTICS_IRDI, function->key, "#"};

    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        if (!irdi || !text_starts_with(irdi, pieces[i]))
            return false;
        irdi += strlen(pieces[i]);
    }
    return strlen(irdi) >= 2 && !irdi[strspn(irdi, "0123456789")];
}

static void check_bearer(const struct inspection *inspection, const struct caex *object,
                         const struct caex *entry, const struct logistics_function *function)
{
    const struct caex *interface = module_interface(inspection->module, ref_id_of(object));

    if (function->on == MTP_PROCEDURE && !mtp_is(object, MTP_PROCEDURE))
        inspection_flag(inspection, RULE_MTP_CLASSIFICATION, entry, "%s belongs on a procedure",
                        function->key);
    if (function->on != MTP_PROCEDURE &&
        (!mtp_is(object, MTP_PARAMETER) || (interface && !mtp_is(interface, function->on))))
        inspection_flag(inspection, RULE_MTP_CLASSIFICATION, entry,
                        "%s belongs on a parameter whose interface is of the class %s", function->key,
                        mtp_classes[function->on].name);
}

static void check_classification(const struct inspection *inspection, const struct caex *object,
                                 const struct caex *entry)
{
    const struct logistics_function *function = logistics_function(entry);
    const char *irdi = caex_attribute_value(entry, "IRDI");

    if (!function) {
        inspection_flag(inspection, RULE_MTP_CLASSIFICATION, entry,
                        "the IRDI is %s, and must name CES, SES, ProductId, PackagingId, ProductDataSet or "
                        "PackagingDataSet",
                        quote_or_missing(irdi).text);
        return;
    }
    if (!is_irdi_of(irdi, function))
        inspection_flag(inspection, RULE_MTP_CLASSIFICATION, entry,
                        "the IRDI is %s, and must be \"" LOGISTICS_IRDI "%s#10\"",
                        quote_or_missing(irdi).text, function->key);
    check_field(inspection, entry, "Standard", LOGISTICS_STANDARD);
    check_field(inspection, entry, "Level", function->level);
    check_field(inspection, entry, "Type", function->type);
    check_bearer(inspection, object, entry, function);
}

void inspect_logistics_object(const struct inspection *inspection, const struct caex *object)
{
    for (const struct caex *entry = first_classification(object); entry; entry = entry->next)
        if (is_logistics_classification(entry))
            check_classification(inspection, object, entry);
    if (mtp_is(object, MTP_INTERACTION) && !scoped_get(&inspection->referred, object, 0, "") &&
        !inspection->has_broken_reference)
        inspection_flag(inspection, RULE_MTP_TEXT_REFERENCE, object,
                        "no service refers to it; give one the role HasLogisticsInteraction, or remove it");
    mtp_foreach (role, object, MTP_HAS_INTERACTION)
        if (!mtp_is(object, MTP_SERVICE) || role->kind != CAEX_REQUIRED_ROLE)
            inspection_flag(inspection, RULE_MTP_INTERACTION_ROLE, role,
                            "HasLogisticsInteraction must be a RoleRequirements of a service");
    mtp_foreach (role, object, MTP_INTERACTION_EXTENSION)
        if (!mtp_is(object, MTP_SERVICE_CONTROL) || role->kind != CAEX_SUPPORTED_ROLE)
            inspection_flag(inspection, RULE_MTP_INTERACTION_ROLE, role,
                            "LogisticsInteractionExtension must be a SupportedRoleClass of a ServiceControl");
}

static size_t count_of(const struct caex *object, enum mtp_class class)
{
    size_t count = 0;

    mtp_foreach (child, object, class)
        count++;
    return count;
}

static void check_interaction(struct inspection *inspection, const struct caex *service)
{
    const struct caex *control = module_interface(inspection->module, ref_id_of(service));
    const struct caex *role = mtp_next(service->first, MTP_HAS_INTERACTION);
    const struct caex *interaction = service_interaction(service);
    const size_t roles = count_of(service, MTP_HAS_INTERACTION);
    const size_t extensions = count_of(control, MTP_INTERACTION_EXTENSION);

    if (roles > 1 || (mtp_is(control, MTP_SERVICE_CONTROL) && extensions != roles))
        inspection_flag(
            inspection, RULE_MTP_INTERACTION_ROLE, service,
            "it has %zu HasLogisticsInteraction, and its ServiceControl %zu LogisticsInteractionExtension; "
            "it needs one of each, or neither",
            roles, extensions);
    if (interaction)
        scoped_add(&inspection->referred, interaction, 0, "", inspection);
    if (role && !interaction) {
        inspection->has_broken_reference = true;
        inspection_flag(inspection, RULE_MTP_TEXT_REFERENCE, role,
                        "TextRef is %s, and must be the ID of a LogisticsInteraction",
                        quote_or_missing(caex_value(text_reference(role))).text);
    }
}

static void check_execution_type(const struct inspection *inspection, const struct caex *procedure)
{
    bool cyclic = false;
    bool single = false;

    for (const struct caex *entry = first_classification(procedure); entry; entry = entry->next) {
        const struct logistics_function *function = logistics_function(entry);

        cyclic |= function && text_equals(function->key, "CES");
        single |= function && text_equals(function->key, "SES");
    }
    if (cyclic == single)
        inspection_flag(inspection, RULE_MTP_EXECUTION_TYPE, procedure,
                        "it is classified as %s; make it one of them",
                        cyclic ? "both CES and SES" : "neither CES nor SES");
    else if (single && text_equals(flag_value(procedure, "IsSelfCompleting"), "true"))
        inspection_flag(inspection, RULE_MTP_SES_SELF_COMPLETING,
                        loose_attribute(procedure, "IsSelfCompleting"),
                        "an SES procedure never completes by itself; set it to false");
}

static bool has_logistics_classification(const struct caex *object)
{
    for (const struct caex *entry = first_classification(object); entry; entry = entry->next)
        if (is_logistics_classification(entry))
            return true;
    caex_foreach (child, object)
        if ((mtp_is(child, MTP_PROCEDURE) || mtp_is(child, MTP_PARAMETER)) &&
            has_logistics_classification(child))
            return true;
    return false;
}

static bool is_transport_service(const struct caex *service)
{
    size_t count = 0;

    mtp_foreach (procedure, service, MTP_PROCEDURE)
        count += transport_procedure_named(procedure->name) != 0;
    return count >= TELLING_PROCEDURES;
}

static void check_transport_procedures(const struct inspection *inspection, const struct caex *service)
{
    bool present[TRANSPORT_PROCEDURE_COUNT + 1] = {false};
    struct buffer missing = {0};

    mtp_foreach (procedure, service, MTP_PROCEDURE) {
        const unsigned id = transport_procedure_named(procedure->name);
        const char *number = caex_value(procedure_number(procedure));

        if (!id || present[id])
            inspection_flag(inspection, RULE_MTP_TRANSPORT_PROCEDURE, procedure,
                            "a transport service has %s such procedure", id ? "only one" : "no");
        else if (!number || transport_procedure_numbered(number) != id)
            inspection_flag(inspection, RULE_MTP_TRANSPORT_PROCEDURE, procedure,
                            "its ProcedureID is %s, and must be %u", quote_or_missing(number).text, id);
        present[id] = true;
    }
    for (unsigned id = 1; id <= TRANSPORT_PROCEDURE_COUNT; id++)
        if (!present[id])
            buffer_printf(&missing, "%s%s (%u)", missing.length ? ", " : "", transport_procedure_name(id),
                          id);
    if (missing.length)
        inspection_flag(inspection, RULE_MTP_TRANSPORT_PROCEDURE, service,
                        "as a transport service it also needs %s", missing.data);
    buffer_free(&missing);
}

void inspect_logistics_service(struct inspection *inspection, const struct caex *service)
{
    check_interaction(inspection, service);
    if (is_transport_service(service)) {
        check_transport_procedures(inspection, service);
        return;
    }
    if (!mtp_next(service->first, MTP_HAS_INTERACTION) && !has_logistics_classification(service))
        return;
    if (inspection->logistics_services++)
        inspection_flag(inspection, RULE_MTP_SEVERAL_SERVICES, service,
                        "a logistics module usually has only one such service");
    mtp_foreach (procedure, service, MTP_PROCEDURE)
        check_execution_type(inspection, procedure);
}
