#include "i40/bid/appraisal.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "i40/json_number.h"
#include "i40/json_parse.h"

#include <stdio.h>
#include <stdlib.h>

bool appraisal_refuse(struct appraisal *appraisal, const char *code, const char *format, ...)
{
    va_list arguments;

    appraisal->answer = MESSAGE_REFUSE;
    appraisal->code = code;
    va_start(arguments, format);
    vsnprintf(appraisal->reason, sizeof appraisal->reason, format, arguments);
    va_end(arguments);
    return false;
}

static bool raise_objection(struct appraisal *appraisal, const struct objection *objection)
{
    appraisal_refuse(appraisal, misfit_code(objection->misfit), "%s", objection->text);
    appraisal->answer = MESSAGE_ERROR;
    return false;
}

static bool is_capability(const struct term *term)
{
    const json_t *type = json_object_get(term->element, "modelType");

    return text_equals(json_string_value(json_is_object(type) ? json_object_get(type, "name") : type),
                       "Capability");
}

bool appraise_service(const struct offer *offer, const struct terms *call, const struct service **service,
                      struct appraisal *appraisal)
{
    struct objection objection;

    if (!terms_are_one_submodel(call, &objection))
        return raise_objection(appraisal, &objection);
    *service = offer_service(offer, call->semantic_id);
    for (size_t i = 0; i < call->count && !*service; i++)
        if (is_capability(&call->items[i]))
            *service = offer_service(offer, call->items[i].semantic_id);
    if (*service)
        return true;
    if (call->semantic_id)
        appraisal_refuse(appraisal, "unknownService", "the service %s is not offered",
                         quote(call->semantic_id).text);
    else
        appraisal_refuse(appraisal, "unknownService", "the submodel has no semanticId to name the service");
    appraisal->answer = MESSAGE_NOT_UNDERSTOOD;
    return false;
}

static struct quoted quote_value(const json_t *value)
{
    struct arena arena = {0};
    const char *text = value_text(value, &arena);
    const struct quoted quoted = text    ? quote(text)
                                 : value ? (struct quoted){"no plain value"}
                                         : (struct quoted){"empty"};

    arena_free(&arena);
    return quoted;
}

static bool object_to_absence(const struct terms *call, const char *name, struct appraisal *appraisal)
{
    struct suggestion suggestion = {.word = name};
    struct objection objection;

    for (size_t i = 0; i < call->count; i++)
        suggestion_offer(&suggestion, call->items[i].id_short);

    char *detail = xasprintf("this provider needs it%s%s", suggestion.best ? ", and the call has " : "",
                             suggestion.best ? quote(suggestion.best).text : "");

    object_to_element(&objection, name, "the call for proposal", detail);
    free(detail);
    return raise_objection(appraisal, &objection);
}

static bool find_parameter(const struct terms *call, const char *name, const json_t **value,
                           struct appraisal *appraisal)
{
    bool ambiguous;
    const struct term *term = terms_find(call, name, &ambiguous);

    *value = term_value(term);
    if (ambiguous)
        return appraisal_refuse(appraisal, "ambiguous", "several elements of the call go by the name %s",
                                name);
    return term || object_to_absence(call, name, appraisal);
}

static bool read_quantity(const char *name, const json_t *value, struct decimal *number,
                          struct appraisal *appraisal)
{
    const char *text = json_string_value(value);

    if (decimal_from_json(value, number))
        return true;
    if (value_is_number(value))
        return appraisal_refuse(appraisal, "notANumber",
                                "%s is %s, which has more than %d digits on one side of the point", name,
                                quote_value(value).text, DECIMAL_WHOLE_DIGITS);
    return appraisal_refuse(
        appraisal, "notANumber", "%s is %s, which is not a number%s", name, quote_value(value).text,
        text && strchr(text, ',') ? " beyond doubt; write it with a decimal point only" : "");
}

static bool is_one_of(const json_t *value, const json_t *choices)
{
    for (size_t i = 0; i < json_array_size(choices); i++)
        if (values_match(value, json_array_get(choices, i)))
            return true;
    return false;
}

static bool meets(const struct requirement *requirement, const struct terms *call,
                  struct appraisal *appraisal)
{
    const char *name = requirement->name;
    const json_t *value;
    struct decimal number;

    if (!find_parameter(call, name, &value, appraisal))
        return false;
    if (requirement->one_of && !is_one_of(value, requirement->one_of)) {
        char *choices = json_line(requirement->one_of);

        appraisal_refuse(appraisal, "outOfRange", "%s is %s, not one of %s", name, quote_value(value).text,
                         choices);
        free(choices);
        return false;
    }
    if (!requirement->has_min && !requirement->has_max)
        return true;
    if (!read_quantity(name, value, &number, appraisal))
        return false;
    if (requirement->has_min && decimal_compare(&number, &requirement->min) < 0)
        return appraisal_refuse(appraisal, "outOfRange", "%s is %s, below the minimum of %s", name,
                                decimal_format(&number).text, decimal_format(&requirement->min).text);
    if (requirement->has_max && decimal_compare(&number, &requirement->max) > 0)
        return appraisal_refuse(appraisal, "outOfRange", "%s is %s, above the maximum of %s", name,
                                decimal_format(&number).text, decimal_format(&requirement->max).text);
    return true;
}

static bool add_to_price(const struct rate *rate, const struct terms *call, struct appraisal *appraisal)
{
    const json_t *value;
    struct decimal amount;

    if (!find_parameter(call, rate->name, &value, appraisal) ||
        !read_quantity(rate->name, value, &amount, appraisal))
        return false;
    return (decimal_multiply(&amount, &rate->per_unit) && decimal_add(&appraisal->price, &amount)) ||
           appraisal_refuse(appraisal, "outOfRange", "%s has too many digits for an exact price", rate->name);
}

static bool check_price(struct appraisal *appraisal)
{
    appraisal->answer = MESSAGE_PROPOSAL;
    return !appraisal->price.negative ||
           appraisal_refuse(appraisal, "outOfRange", "the price would be negative");
}

bool appraise_by_offer(const struct service *service, const struct terms *call, struct appraisal *appraisal)
{
    appraisal->price = service->base_price;
    appraisal->duration = service->duration;
    for (size_t i = 0; i < service->requirement_count; i++)
        if (!meets(&service->requirements[i], call, appraisal))
            return false;
    for (size_t i = 0; i < service->rate_count; i++)
        if (!add_to_price(&service->rates[i], call, appraisal))
            return false;
    return check_price(appraisal);
}

bool appraise_by_quote(const struct service *service, const struct task_result *result,
                       struct appraisal *appraisal)
{
    const int first_line = (int)strcspn(result->output, "\r\n");

    if (!result->succeeded)
        return appraisal_refuse(appraisal, "declined", "the quote command %s%s%.*s", result->ending,
                                first_line ? ": " : "", first_line, result->output);

    json_t *quotation = json_parse_output(result->output);
    const json_t *duration = json_object_get(quotation, "duration");

    appraisal->duration = service->duration;

    const bool readable =
        decimal_from_json(json_object_get(quotation, "price"), &appraisal->price) &&
        (!duration || json_is_null(duration) || duration_from_json(duration, &appraisal->duration));

    json_decref(quotation);
    if (!readable)
        return appraisal_refuse(
            appraisal, "declined",
            "the quote command printed %s, not the likes of {\"price\":5,\"duration\":60}",
            quote(result->output).text);
    return check_price(appraisal);
}
