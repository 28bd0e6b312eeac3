/* An offer for `i40-bid provide`: one service for each procedure, since each has parameters of its own. */
#include "plant/mtp/mtp.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/writer.h"
#include "i40/bid/offer.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"
#include "plant/mtp/logistics.h"
#include "plant/mtp/units.h"

/* More digits would not survive a reader that makes a double of them. */
enum { EXACT_DIGITS = 15 };

struct offering {
    struct builder *builder;
    const struct module *module;
    struct scoped_map names;
    struct scoped_map seen; /* semantic ids, and the parameters of each procedure */
    struct arena arena;
    size_t defaults; /* parameters whose limits are only defaults */
    size_t unknown;  /* and those whose limits only the server has */
};

static void build_limit(struct builder *builder, enum field field, const struct decimal *number)
{
    const struct decimal_text digits = decimal_format(number);

    if (strlen(digits.text) > EXACT_DIGITS)
        build_text(builder, field, digits.text);
    else
        build_number(builder, field, digits.text);
}

/* Returns what is to be said about them, or NULL. */
static const char *build_limits(struct offering *offering, const struct caex *parameter,
                                const struct caex *interface)
{
    const struct setting low = interface_setting(interface, "VMin");
    const struct setting high = interface_setting(interface, "VMax");
    struct decimal min, max;
    const bool has_min = low.text && decimal_parse(low.text, &min);
    const bool has_max = high.text && decimal_parse(high.text, &max);
    const int order = has_min && has_max ? decimal_compare(&min, &max) : -1;
    const bool is_default = low.is_default || high.is_default;

    if (order > 0 || (low.text && !has_min) || (high.text && !has_max)) {
        caex_note(offering->module->project->note, parameter,
                  "its limits %s and %s are no range, so they are left out",
                  quote(low.text ? low.text : "").text, quote(high.text ? high.text : "").text);
        return "the package has no usable limits";
    }
    /* Defaults of 0 and 0 are what a tool leaves where nobody has entered any. */
    if ((!has_min && !has_max) || (is_default && order == 0)) {
        const bool on_server = caex_child(interface, CAEX_ATTRIBUTE, "VMax") != NULL;

        offering->unknown += on_server;
        return on_server ? "only the module's server has the limits" : NULL;
    }
    if (has_min)
        build_limit(offering->builder, FIELD_MIN, &min);
    if (has_max)
        build_limit(offering->builder, FIELD_MAX, &max);
    offering->defaults += is_default;
    return is_default ? "default limits; the module's server has the real ones" : NULL;
}

static void build_parameter(struct offering *offering, const struct caex *procedure,
                            const struct caex *parameter)
{
    const struct caex *interface = module_interface(offering->module, ref_id_of(parameter));
    const char *unit = unit_symbol(interface_setting(interface, "VUnit").text);
    struct builder *builder = offering->builder;
    struct buffer remark = {0};

    /* A structure or an array is no plain value in a call. */
    if (!mtp_is(parameter, MTP_PROCEDURE_PARAMETER) || (interface && mtp_row(interface).traits & MTP_TYPED) ||
        scoped_add(&offering->seen, procedure, 0,
                   arena_printf(&offering->arena, "%p", (const void *)parameter), offering))
        return;
    build_short_object(
        builder, build_name(builder, id_short_claim(&offering->names, procedure, parameter->name).text));
    if (mtp_is(interface, MTP_BINARY_PARAMETER)) {
        build_array(builder, build_name(builder, "oneOf"));
        build_boolean(builder, FIELD_UNKNOWN, true);
        build_boolean(builder, FIELD_UNKNOWN, false);
        build_end(builder);
    }

    const char *about_limits = build_limits(offering, parameter, interface);

    if (unit)
        buffer_printf(&remark, "in %s%s", unit, about_limits ? "; " : "");
    buffer_add_text(&remark, about_limits ? about_limits : "");
    build_text(builder, FIELD_DESCRIPTION, remark.length ? remark.data : NULL);
    build_end(builder);
    buffer_free(&remark);
}

/* Those of the service count for a procedure that does not say which it requires. */
static void build_accept(struct offering *offering, const struct caex *service, const struct caex *procedure)
{
    struct caex_list parameters = {0};

    mtp_foreach (parameter, procedure, MTP_PARAMETER)
        caex_list_add(&parameters, parameter);
    if (loose_attribute(procedure, "RequiredParameters"))
        required_parameters(procedure, &parameters, NULL);
    else if (procedure != service)
        mtp_foreach (parameter, service, MTP_PARAMETER)
            caex_list_add(&parameters, parameter);
    build_object(offering->builder, build_name(offering->builder, "accept"));
    for (size_t i = 0; i < parameters.count; i++)
        build_parameter(offering, procedure, parameters.items[i]);
    build_end(offering->builder);
    caex_list_free(&parameters);
}

/* CES and SES tell how a procedure runs, not what it does. */
static const char *claim_classification(struct offering *offering, const struct caex *object)
{
    for (const struct caex *entry = first_classification(object); entry; entry = entry->next) {
        const char *irdi = caex_attribute_value(entry, "IRDI");

        if (irdi && !is_logistics_classification(entry) &&
            !scoped_add(&offering->seen, NULL, 0, irdi, offering))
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

static void build_entry(struct offering *offering, const struct caex *service, const struct caex *procedure,
                        const char *semantic_id)
{
    const bool alone = procedure == service;

    build_object(offering->builder, FIELD_UNKNOWN);
    build_text(offering->builder, FIELD_DESCRIPTION,
               arena_printf(&offering->arena, "%s%s%s", id_short_from(service->name).text, alone ? "" : ": ",
                            alone ? "" : id_short_from(procedure->name).text));
    build_text(offering->builder, FIELD_SEMANTIC_ID, semantic_id);
    build_accept(offering, service, procedure);
    build_number(offering->builder, build_name(offering->builder, "capacity"), "1");
    build_end(offering->builder);
}

static void build_service(struct offering *offering, const struct caex *service, const char *type_id)
{
    const struct caex *main = main_procedure(service);
    const char *own_id =
        id_below(&offering->arena, type_id, id_short_claim(&offering->names, NULL, service->name).text);

    if (!main) {
        const char *id = claim_classification(offering, service);

        build_entry(offering, service, service, id ? id : own_id);
    }
    mtp_foreach (procedure, service, MTP_PROCEDURE) {
        const char *id = claim_classification(offering, procedure);

        if (!id && procedure == main)
            id = claim_classification(offering, service);
        if (!id)
            id = id_below(&offering->arena, own_id,
                          id_short_claim(&offering->names, service, procedure->name).text);
        build_entry(offering, service, procedure, id);
    }
}

static size_t count_entries(const struct module *module)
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

bool mtp_offer(const struct module *module, const struct mtp_options *options, struct output *output,
               struct error *error)
{
    const struct project *project = module->project;
    const size_t count = count_entries(module);
    struct offering offering = {.module = module};
    struct builder *builder = offering.builder = &(struct builder){.arena = &offering.arena};

    if (!count)
        return error_set(error, STATUS_INVALID, "%s has no services, so there is nothing to offer",
                         project->name);
    if (count > MAX_SERVICES)
        return error_set(error, STATUS_INVALID, "%s has %zu procedures, and an offer holds at most %d",
                         project->name, count, MAX_SERVICES);

    const char *type_id = mtp_type_id(&offering.arena, module, options);

    build_object(builder, FIELD_UNKNOWN);
    build_text(builder, FIELD_DESCRIPTION, module->root->name);
    build_array(builder, build_name(builder, "services"));
    for (size_t i = 0; i < module->services.count; i++)
        build_service(&offering, module->services.items[i], type_id);

    const bool done = write_json(end_container(builder), output, error);

    if (offering.defaults || offering.unknown)
        project->note(
            "warning: limits that are on the module's server: %zu replaced by their defaults, %zu left "
            "out; see the descriptions in the offer",
            offering.defaults, offering.unknown);
    project->note("give each service a \"price\", or run i40-bid provide with --quote");
    scoped_free(&offering.names);
    scoped_free(&offering.seen);
    arena_free(&offering.arena);
    return done;
}
