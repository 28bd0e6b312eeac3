/* An offer for `i40-bid provide`: one service for each procedure, since each has parameters of its own. */
#include "plant/mtp/mtp.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/writer.h"
#include "i40/bid/offer.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"
#include "plant/mtp/offered.h"
#include "plant/mtp/units.h"

/* More digits would not survive a reader that makes a double of them. */
enum { EXACT_DIGITS = 15 };

struct offering {
    struct builder *builder;
    const struct module *module;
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

static void build_parameter(struct offering *offering, const struct caex *parameter, const char *name)
{
    const struct caex *interface = module_interface(offering->module, ref_id_of(parameter));
    const char *unit = unit_symbol(interface_setting(interface, "VUnit").text);
    struct builder *builder = offering->builder;
    struct buffer remark = {0};

    build_short_object(builder, build_name(builder, name));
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

static void build_entry(struct offering *offering, const struct offered *entry)
{
    const struct caex *service = entry->service;
    const struct caex *procedure = entry->procedure;
    const bool alone = procedure == service;

    build_object(offering->builder, FIELD_UNKNOWN);
    build_text(offering->builder, FIELD_DESCRIPTION,
               arena_printf(&offering->arena, "%s%s%s", id_short_from(service->name).text, alone ? "" : ": ",
                            alone ? "" : id_short_from(procedure->name).text));
    build_text(offering->builder, FIELD_SEMANTIC_ID, entry->semantic_id);
    build_object(offering->builder, build_name(offering->builder, "accept"));
    for (const struct offered_parameter *parameter =
             offered_parameters(offering->module, entry, &offering->arena);
         parameter->source; parameter++)
        build_parameter(offering, parameter->source, parameter->name);
    build_end(offering->builder);
    build_number(offering->builder, build_name(offering->builder, "capacity"), "1");
    build_end(offering->builder);
}

bool mtp_offer(const struct module *module, const struct mtp_options *options, struct output *output,
               struct error *error)
{
    const struct project *project = module->project;
    const size_t count = offered_count(module);
    struct offering offering = {.module = module};
    struct builder *builder = offering.builder = &(struct builder){.arena = &offering.arena};

    if (!count)
        return error_set(error, STATUS_INVALID, "%s has no services, so there is nothing to offer",
                         project->name);
    if (count > MAX_SERVICES)
        return error_set(error, STATUS_INVALID, "%s has %zu procedures, and an offer holds at most %d",
                         project->name, count, MAX_SERVICES);

    const struct offered *entries =
        offered_list(module, mtp_type_id(&offering.arena, module, options), &offering.arena);

    build_object(builder, FIELD_UNKNOWN);
    build_text(builder, FIELD_DESCRIPTION, module->root->name);
    build_array(builder, build_name(builder, "services"));
    for (size_t i = 0; i < count; i++)
        build_entry(&offering, &entries[i]);

    const bool done = write_json(end_container(builder), output, error);

    if (offering.defaults || offering.unknown)
        project->note(
            "warning: limits that are on the module's server: %zu replaced by their defaults, %zu left "
            "out; see the descriptions in the offer",
            offering.defaults, offering.unknown);
    project->note("give each service a \"price\", or run i40-bid provide with --quote");
    arena_free(&offering.arena);
    return done;
}
