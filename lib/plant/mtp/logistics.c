#include "plant/mtp/logistics.h"

#include "base/quantity.h"
#include "base/text.h"

static const struct logistics_function functions[] = {
    {"CES", "Machine", "CES", MTP_PROCEDURE},
    {"SES", "Machine", "SES", MTP_PROCEDURE},
    {"ProductId", "Service Parameter", "Product ID Procedure Parameter", MTP_DINT_PARAMETER},
    {"PackagingId", "Service Parameter", "Packaging ID Procedure Parameter", MTP_DINT_PARAMETER},
    {"ProductDataSet", "Service Parameter", "Product Data Set Configuration Parameter", MTP_ARRAY_PARAMETER},
    {"PackagingDataSet", "Service Parameter", "Packaging Data Set Configuration Parameter",
     MTP_ARRAY_PARAMETER},
};

static const char *const transport_procedures[TRANSPORT_PROCEDURE_COUNT] = {
    "PushRequested",
    "PullRequested",
    "Transport",
    "TransportAwaitRequested",
    "TransportAwaited",
    "TransportDeclined",
    "TransportArrived",
    "TransferFromLea",
    "TransferFromLeaSucceeded",
    "Processing",
    "ProcessingSucceeded",
    "TransferToLea",
    "TransferToLeaSucceeded",
    "ReroutingRequested",
    "ReroutingSucceeded",
};

const struct caex *first_classification(const struct caex *object)
{
    const struct caex *list = caex_child(object, CAEX_ATTRIBUTE, "Classification");

    return list ? list->first : NULL;
}

bool is_logistics_classification(const struct caex *classification)
{
    const char *irdi = caex_attribute_value(classification, "IRDI");

    return text_equals(caex_attribute_value(classification, "Standard"), LOGISTICS_STANDARD) ||
           (irdi && text_starts_with(irdi, LOGISTICS_IRDI));
}

const struct logistics_function *logistics_function(const struct caex *classification)
{
    const char *irdi = caex_attribute_value(classification, "IRDI");
    const char *key = irdi && text_starts_with(irdi, LOGISTICS_IRDI) ? irdi + strlen(LOGISTICS_IRDI) : "";
    const struct logistics_function *by_type = NULL;

    for (size_t i = 0; i < COUNT_OF(functions) && is_logistics_classification(classification); i++) {
        if (text_starts_with(key, functions[i].key) && key[strlen(functions[i].key)] == '#')
            return &functions[i];
        if (text_equals(caex_attribute_value(classification, "Type"), functions[i].type))
            by_type = &functions[i];
    }
    return by_type;
}

const struct logistics_function *logistics_function_of(const struct caex *object)
{
    const struct logistics_function *function = NULL;

    for (const struct caex *entry = first_classification(object); entry && !function; entry = entry->next)
        function = logistics_function(entry);
    return function;
}

const struct caex *text_reference(const struct caex *role)
{
    const struct caex *own = caex_child(role, CAEX_ATTRIBUTE, "TextRef");

    return own || !role ? own : caex_child(role->parent, CAEX_ATTRIBUTE, "TextRef");
}

const struct caex *service_interaction(const struct caex *service)
{
    const struct caex *reference = text_reference(mtp_next(service->first, MTP_HAS_INTERACTION));
    const struct caex *interaction = caex_by_id(service->file, caex_value(reference));

    return mtp_is(interaction, MTP_INTERACTION) ? interaction : NULL;
}

const char *transport_procedure_name(unsigned id)
{
    return transport_procedures[id - 1];
}

unsigned transport_procedure_named(const char *name)
{
    for (unsigned id = 1; id <= TRANSPORT_PROCEDURE_COUNT; id++)
        if (text_equals_ignoring_case(name, transport_procedure_name(id)))
            return id;
    return 0;
}

unsigned transport_procedure_numbered(const char *text)
{
    const size_t prefix = text_starts_with(text, "16#") ? 3 : text_starts_with(text, "0x") ? 2 : 0;
    const char *digit = text + prefix + strspn(text + prefix, "0");
    uint64_t id = 0;

    if (!prefix && parse_count(text, &id))
        return id <= TRANSPORT_PROCEDURE_COUNT ? (unsigned)id : 0;
    return hex_digit_value(*digit) > 0 && !digit[1] ? (unsigned)hex_digit_value(*digit) : 0;
}
