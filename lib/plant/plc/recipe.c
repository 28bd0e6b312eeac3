#include "plant/plc/recipe.h"

#include "base/escape.h"
#include "base/text.h"
#include "i40/frame.h"
#include "i40/json_file.h"
#include "i40/terms.h"

enum { MOST_STEPS = 10000 };

static bool read_word(struct recipe *recipe, const json_t *object, const char *name, const char **word,
                      struct error *error)
{
    return (*word = word_from_json(json_object_get(object, name), name, &recipe->arena, error));
}

static bool check_amount(const char *amount, struct error *error)
{
    struct decimal number;

    return (decimal_parse(amount, &number) && !number.negative && !strchr(amount, ',')) ||
           error_set(error, STATUS_INVALID, "amount %s must be a number from 0, with a point for decimals",
                     quote(amount).text);
}

static bool read_step(struct recipe *recipe, json_t *source, struct step *step, struct error *error)
{
    const char *action = json_string_value(json_object_get(source, "action"));

    *step = (struct step){.action = PLC_TRANSPORT};
    while (step->action < PLC_METHOD_COUNT &&
           !text_equals_ignoring_case(action, plc_method_names[step->action]))
        step->action++;
    if (step->action == PLC_METHOD_COUNT)
        return error_set(error, STATUS_INVALID,
                         "a step is an object whose \"action\" is Give, Change or Transport");
    if (step->action == PLC_TRANSPORT)
        return plc_check_members(source, WORDS("action", "to"), error) &&
               read_word(recipe, source, "to", &step->destination, error);
    return plc_check_members(source, WORDS("action", "operation", "material", "amount"), error) &&
           read_word(recipe, source, "operation", &step->operation, error) &&
           read_word(recipe, source, "material", &step->material, error) &&
           read_word(recipe, source, "amount", &step->amount, error) && check_amount(step->amount, error);
}

static bool read_recipe(json_t *source, struct recipe *recipe, struct error *error)
{
    const json_t *steps = json_object_get(source, "steps");

    if (!plc_check_members(source, WORDS("product", "position", "steps"), error) ||
        !read_word(recipe, source, "product", &recipe->product, error) ||
        (json_object_get(source, "position") &&
         !read_word(recipe, source, "position", &recipe->position, error)))
        return false;
    recipe->step_count = json_array_size(steps);
    if (!recipe->step_count || recipe->step_count > MOST_STEPS)
        return error_set(error, STATUS_INVALID, "a recipe has a list of 1 to %d \"steps\"", MOST_STEPS);
    recipe->steps = arena_allocate(&recipe->arena, recipe->step_count * sizeof *recipe->steps);
    for (size_t i = 0; i < recipe->step_count; i++)
        if (!read_step(recipe, json_array_get(steps, i), &recipe->steps[i], error))
            return error_add_context(error, "step %zu", i + 1);
    return recipe->position || recipe->steps[0].action != PLC_TRANSPORT ||
           error_set(error, STATUS_INVALID,
                     "a recipe that starts with a Transport needs the product's \"position\"");
}

bool recipe_load(const char *path, struct recipe *recipe, struct error *error)
{
    json_t *source = json_file_load(path, error);

    *recipe = (struct recipe){0};

    const bool done = source && (read_recipe(source, recipe, error) || error_add_context(error, "%s", path));

    json_decref(source);
    return done;
}

/* Leaves the word as it is where the order lacks a parameter that is not required. */
static bool read_parameter(struct recipe *recipe, const struct terms *terms, const char *name, bool required,
                           const char **word, struct error *error)
{
    bool ambiguous = false;
    const json_t *value = term_value(terms_find(terms, name, &ambiguous));

    if (value)
        return (*word = word_from_json(value, name, &recipe->arena, error));
    if (!required && !ambiguous)
        return true;
    error_set(error, STATUS_INVALID, "the order has %s for %s", ambiguous ? "several values" : "no value",
              name);
    return false;
}

/* Peers write decimal commas, and the PLC must not see them. */
static bool normalise_amount(struct recipe *recipe, struct step *step, struct error *error)
{
    struct decimal amount;

    if (decimal_parse(step->amount, &amount))
        step->amount = arena_printf(&recipe->arena, "%s", decimal_format(&amount).text);
    return check_amount(step->amount, error);
}

static bool read_order(const struct plant *plant, const struct terms *terms, struct recipe *recipe,
                       struct error *error)
{
    const char *const *names = plant->parameters;
    struct step *step = recipe->steps;

    return (step->operation ||
            read_parameter(recipe, terms, names[ORDER_OPERATION], true, &step->operation, error)) &&
           read_parameter(recipe, terms, names[ORDER_MATERIAL], true, &step->material, error) &&
           read_parameter(recipe, terms, names[ORDER_AMOUNT], true, &step->amount, error) &&
           normalise_amount(recipe, step, error) &&
           read_parameter(recipe, terms, names[ORDER_POSITION], false, &recipe->position, error) &&
           read_parameter(recipe, terms, names[ORDER_PRODUCT], recipe->position, &recipe->product, error);
}

bool recipe_from_order(const struct plant *plant, const char *operation, struct recipe *recipe,
                       struct error *error)
{
    json_t *message = json_file_load("-", error);
    struct terms terms;

    *recipe = (struct recipe){.step_count = 1};
    if (!message)
        return false;
    recipe->steps = arena_allocate(&recipe->arena, sizeof *recipe->steps);
    *recipe->steps = (struct step){.action = PLC_CHANGE, .either_action = true, .operation = operation};
    terms_read(message_elements(message), &terms);

    const bool done = read_order(plant, &terms, recipe, error);

    terms_free(&terms);
    json_decref(message);
    return done;
}

void recipe_free(struct recipe *recipe)
{
    arena_free(&recipe->arena);
}
