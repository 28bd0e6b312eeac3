#include "plant/mtp/offered.h"

#include "base/text.h"
#include "plant/caex/naming.h"
#include "plant/mtp/logistics.h"

struct naming {
    struct arena *arena;
    struct scoped_map names;
    struct scoped_map semantic_ids;
    struct offered *next;
};

size_t offered_count(const struct module *module)
{
    size_t count = 0;

    for (size_t i = 0; i < module->services.count; i++) {
        const struct caex *service = module->services.items[i];

        count += !mtp_next(service->first, MTP_PROCEDURE);
        mtp_foreach (procedure, service, MTP_PROCEDURE)
            count++;
    }
    return count;
}

/* CES and SES tell how a procedure runs, not what it does. */
static const char *claim_classification(struct naming *naming, const struct caex *object)
{
    for (const struct caex *entry = first_classification(object); entry; entry = entry->next) {
        const char *irdi = caex_attribute_value(entry, "IRDI");

        if (irdi && !is_logistics_classification(entry) &&
            !scoped_add(&naming->semantic_ids, NULL, 0, irdi, naming))
            return irdi;
    }
    return NULL;
}

/* The procedure for which the classification of the service itself stands. */
static const struct caex *main_procedure(const struct caex *service)
{
    mtp_foreach (procedure, service, MTP_PROCEDURE)
        if (text_equals(flag_value(procedure, "IsDefault"), "true"))
            return procedure;
    return mtp_next(service->first, MTP_PROCEDURE);
}

static void name_service(struct naming *naming, const struct caex *service, const char *type_id)
{
    const struct caex *main = main_procedure(service);
    const char *own_id =
        id_below(naming->arena, type_id, id_short_claim(&naming->names, NULL, service->name).text);

    if (!main) {
        const char *id = claim_classification(naming, service);

        *naming->next++ = (struct offered){service, service, id ? id : own_id};
    }
    mtp_foreach (procedure, service, MTP_PROCEDURE) {
        const char *id = claim_classification(naming, procedure);

        if (!id && procedure == main)
            id = claim_classification(naming, service);
        if (!id)
            id = id_below(naming->arena, own_id,
                          id_short_claim(&naming->names, service, procedure->name).text);
        *naming->next++ = (struct offered){service, procedure, id};
    }
}

const struct offered *offered_list(const struct module *module, const char *type_id, struct arena *arena)
{
    struct offered *entries = arena_allocate(arena, offered_count(module) * sizeof *entries);
    struct naming naming = {.arena = arena, .next = entries};

    for (size_t i = 0; i < module->services.count; i++)
        name_service(&naming, module->services.items[i], type_id);
    scoped_free(&naming.names);
    scoped_free(&naming.semantic_ids);
    return entries;
}

/* Those of the service count for a procedure that does not say which it requires. */
static void find_parameters(const struct offered *entry, struct caex_list *found)
{
    mtp_foreach (parameter, entry->procedure, MTP_PARAMETER)
        caex_list_add(found, parameter);
    if (loose_attribute(entry->procedure, "RequiredParameters"))
        required_parameters(entry->procedure, found, NULL);
    else if (entry->procedure != entry->service)
        mtp_foreach (parameter, entry->service, MTP_PARAMETER)
            caex_list_add(found, parameter);
}

const struct offered_parameter *offered_parameters(const struct module *module, const struct offered *entry,
                                                   struct arena *arena)
{
    struct caex_list found = {0};
    struct scoped_map names = {0};
    struct scoped_map seen = {0};

    find_parameters(entry, &found);

    struct offered_parameter *parameters = arena_allocate(arena, (found.count + 1) * sizeof *parameters);
    struct offered_parameter *next = parameters;

    for (size_t i = 0; i < found.count; i++) {
        const struct caex *parameter = found.items[i];
        const struct caex *interface = module_interface(module, ref_id_of(parameter));

        /* A structure or an array is no plain value in a call. */
        if (mtp_is(parameter, MTP_PROCEDURE_PARAMETER) &&
            !(interface && mtp_row(interface).traits & MTP_TYPED) &&
            !scoped_add(&seen, parameter, 0, "", &seen))
            *next++ = (struct offered_parameter){
                parameter, arena_keep(arena, id_short_claim(&names, NULL, parameter->name).text)};
    }
    *next = (struct offered_parameter){0};
    caex_list_free(&found);
    scoped_free(&names);
    scoped_free(&seen);
    return parameters;
}
