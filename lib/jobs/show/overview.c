#include "jobs/show/overview.h"

#include "base/text.h"
#include "doc/elements.h"
#include "doc/language.h"

/* The idShorts of IDTA's Nameplate and Technical Data, in all their versions. */
static const struct {
    const char *id_short;
    enum word fact;
} fact_names[] = {
    {"ManufacturerProductDesignation", WORD_PRODUCT},
    {"ProductDesignation", WORD_PRODUCT},
    {"ManufacturerName", WORD_MANUFACTURER},
    {"Manufacturer", WORD_MANUFACTURER},
    {"ManufacturerProductType", WORD_TYPE},
    {"OrderCodeOfManufacturer", WORD_ORDER_CODE},
    {"ManufacturerOrderCode", WORD_ORDER_CODE},
    {"ProductArticleNumberOfManufacturer", WORD_ARTICLE_NUMBER},
    {"ManufacturerArticleNumber", WORD_ARTICLE_NUMBER},
    {"ManufacturerPartNumber", WORD_ARTICLE_NUMBER},
    {"SerialNumber", WORD_SERIAL_NUMBER},
    {"YearOfConstruction", WORD_YEAR},
};

const char *text_for_reader(const struct node *value, const char *languages)
{
    if (node_is(value, NODE_ARRAY)) {
        const struct node *best = best_translation(value, languages);

        value = node_field(best ? best : value->first, FIELD_TEXT);
    }
    if (!value || value->kind <= NODE_ARRAY || value->kind == NODE_NULL)
        return NULL;
    return text_is_blank(value->text, strlen(value->text)) ? NULL : value->text;
}

struct part *attached_part(const struct source *source, const char *path)
{
    return source->aasx && path ? package_find(source->aasx->package, source->part, path, NULL) : NULL;
}

static struct part *first_file(const struct source *source, const struct node *element)
{
    struct part *part = NULL;

    if (element->class == CLASS_FILE)
        return attached_part(source, node_field_text(element, FIELD_VALUE));
    element_foreach (child, element)
        part = part ? part : first_file(source, child);
    return part;
}

/* Deeper elements of these names tell of components. */
static void gather(struct overview *overview, const struct source *source, const struct node *owner,
                   struct product *product)
{
    element_foreach (element, owner) {
        const char *name = node_field_text(element, FIELD_ID_SHORT);

        if (text_equals(name, "GeneralInformation"))
            gather(overview, source, element, product);
        if (name && text_starts_with(name, "ProductImage") && !product->photo)
            product->photo = first_file(source, element);
        for (size_t i = 0; name && i < COUNT_OF(fact_names); i++) {
            if (product->facts[fact_names[i].fact] || !text_equals(name, fact_names[i].id_short))
                continue;

            const char *text = text_for_reader(node_field(element, FIELD_VALUE), overview->languages);

            if (text && strlen(text) <= LONGEST_FACT)
                product->facts[fact_names[i].fact] = arena_keep(&overview->arena, text);
        }
    }
}

void overview_add(struct overview *overview, const struct source *source, const struct node *item)
{
    if (item->class != CLASS_SUBMODEL)
        return;

    struct chapter *chapter = arena_allocate(&overview->arena, sizeof *chapter);
    const char *id = node_text(node_id(item));
    const char *name = text_for_reader(node_field(item, FIELD_DISPLAY_NAME), overview->languages);

    name = name ? name : text_for_reader(node_field(item, FIELD_ID_SHORT), NULL);
    name = name ? name : id ? id : class_name(CLASS_SUBMODEL);
    *chapter = (struct chapter){.id = id ? arena_keep(&overview->arena, id) : NULL,
                                .name = arena_keep(&overview->arena, name)};
    if (!node_says(node_field(item, FIELD_KIND), "Template"))
        gather(overview, source, item, &chapter->product);
    if (id)
        map_add(&overview->by_id, chapter->id, strlen(id), chapter);
    *(overview->last ? &overview->last->next : &overview->first) = chapter;
    overview->last = chapter;
}

void overview_free(struct overview *overview)
{
    map_free(&overview->by_id);
    arena_free(&overview->arena);
}

const struct chapter *overview_chapter(const struct overview *overview, const struct node *reference)
{
    const struct chapter *chapter = NULL;

    /* Some tools put the shell's key first. */
    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        const char *id = node_field_text(key, FIELD_VALUE);

        if (id && !chapter)
            chapter = map_get(&overview->by_id, id, strlen(id));
    }
    return chapter;
}

/* Returns whether the two can be the same product. */
static bool complete(struct product *product, const struct product *more)
{
    bool agrees = true;

    for (size_t i = 0; i < PRODUCT_FACT_COUNT; i++) {
        if (!product->facts[i])
            product->facts[i] = more->facts[i];
        else if (more->facts[i] && !text_equals(product->facts[i], more->facts[i]))
            agrees = false;
    }
    product->photo = product->photo ? product->photo : more->photo;
    return agrees;
}

struct product overview_product(const struct overview *overview, const struct node *shell)
{
    struct product product = {0};

    node_foreach (reference, node_list(shell, FIELD_SUBMODELS)) {
        const struct chapter *chapter = overview_chapter(overview, reference);

        if (chapter)
            complete(&product, &chapter->product);
    }
    for (const struct chapter *chapter = overview->first; chapter && !shell; chapter = chapter->next)
        if (!complete(&product, &chapter->product))
            return (struct product){0};
    return product;
}

static const struct node *either_field(const struct node *object, enum field one, enum field other)
{
    return node_field(object, one) ? node_field(object, one) : node_field(object, other);
}

const char *global_asset_id(const struct node *shell_or_entity)
{
    const struct node *information = node_field(shell_or_entity, FIELD_ASSET_INFORMATION);
    const struct node *id =
        either_field(information ? information : shell_or_entity, FIELD_GLOBAL_ASSET_ID, FIELD_ASSET);

    return node_is(id, NODE_OBJECT) ? reference_first_value(id) : text_for_reader(id, NULL);
}

const char *thumbnail_path(const struct node *shell)
{
    const struct node *information = node_field(shell, FIELD_ASSET_INFORMATION);
    const struct node *thumbnail = either_field(information, FIELD_DEFAULT_THUMBNAIL, FIELD_THUMBNAIL);

    return text_for_reader(either_field(thumbnail, FIELD_PATH, FIELD_VALUE), NULL);
}

void overview_tell(const struct product *product, enum word first, const struct node *shell,
                   const char *const *words, fact_function tell, void *context)
{
    for (size_t i = first; i < PRODUCT_FACT_COUNT; i++)
        if (product->facts[i])
            tell(context, words[i], product->facts[i]);
    if (global_asset_id(shell))
        tell(context, words[WORD_ASSET_ID], global_asset_id(shell));

    const struct node *information = node_field(shell, FIELD_ASSET_INFORMATION);

    node_foreach (id, either_field(information, FIELD_SPECIFIC_ASSET_IDS, FIELD_EXTERNAL_ASSET_IDS)) {
        const char *name = text_for_reader(either_field(id, FIELD_NAME, FIELD_KEY), NULL);
        const char *value = text_for_reader(node_field(id, FIELD_VALUE), NULL);

        if (value)
            tell(context, name ? name : words[WORD_OTHER_ID], value);
    }
}
