#include "plant/aml/submodel.h"

#include "base/text.h"
#include "base/utf8.h"
#include "plant/aml/places.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"

#include <stdio.h>

/* The state of one list. */
struct writing {
    struct builder *builder;
    const struct aml_submodel *submodel;
    const struct aml_block *block;
    const struct publications *list;
    size_t position; /* of its next container */
    struct scoped_map container_names;
    struct buffer text;
};

static bool is_idta(const struct aml_submodel *submodel)
{
    return submodel->vocabulary == &idta_02075_vocabulary;
}

static const char *property_semantic_id(struct writing *writing, const struct caex *attribute)
{
    if (!is_idta(writing->submodel))
        return writing->block->item;
    buffer_clear(&writing->text);
    caex_add_path(&writing->text, attribute, aml_holder(attribute));

    const char *own = idta_02075_property(buffer_text(&writing->text));

    return own ? own : writing->block->item;
}

static void build_property(struct writing *writing, const struct publication *item, const char *id_short)
{
    struct builder *builder = writing->builder;
    const struct caex *attribute = item->object;

    start_element(builder, "Property", id_short, property_semantic_id(writing, attribute));
    build_array(builder, FIELD_SUPPLEMENTAL_SEMANTIC_IDS);
    caex_foreach (child, attribute)
        if (aml_semantic_id(child))
            build_global_reference(builder, FIELD_UNKNOWN, aml_semantic_id(child));
    build_end(builder);
    build_original_name(builder, id_short, attribute->name);
    build_description(builder, attribute->description);
    if (item->live)
        build_node_link(builder, item->live->node, item->live->server);
    if (item->kept) {
        build_copy(builder, FIELD_EMBEDDED_DATA_SPECIFICATIONS,
                   node_field(item->kept, FIELD_EMBEDDED_DATA_SPECIFICATIONS));
        build_typed_value(builder, node_field_text(item->kept, FIELD_VALUE_TYPE),
                          node_field_text(item->kept, FIELD_VALUE), NULL);
    } else {
        build_unit(builder, id_short, attribute->unit);
        build_typed_value(builder, attribute->data_type, caex_value(attribute), attribute->exact_value);
    }
    build_end(builder);
}

static void build_entity(const struct writing *writing, const struct caex *element, const char *id_short)
{
    const struct aml_submodel *submodel = writing->submodel;
    struct builder *builder = writing->builder;
    const char *asset_id = element == submodel->selection->entry && submodel->asset_id
                               ? submodel->asset_id
                               : aml_asset_id(element);

    start_element(builder, "Entity", id_short, writing->block->item);
    build_original_name(builder, id_short, element->name);
    build_description(builder, element->description);
    build_word(builder, FIELD_ENTITY_TYPE, asset_id ? "SelfManagedEntity" : "CoManagedEntity");
    build_text(builder, FIELD_GLOBAL_ASSET_ID, asset_id);
    build_end(builder);
}

static void build_file_side(struct writing *writing, enum field field, const struct caex *object)
{
    aml_fragment(&writing->text, object);
    build_fragment_reference(writing->builder, field, writing->submodel->id, AML_FILE,
                             buffer_text(&writing->text));
}

static void start_reference_to(struct builder *builder, enum field field, const struct place *place)
{
    if (place->parent) {
        start_reference_to(builder, field, place->parent);
        build_key(builder, place->type, place->key);
    } else {
        start_model_reference(builder, field, "Submodel", place->key);
    }
}

static void build_model_side(const struct writing *writing, enum field field, const struct publication *item,
                             size_t position, const char *id_short)
{
    struct builder *builder = writing->builder;
    char index[sizeof "18446744073709551615"];

    if (item->existing) {
        start_reference_to(builder, field, item->existing);
    } else {
        snprintf(index, sizeof index, "%zu", position);
        start_model_reference(builder, field, "Submodel", writing->submodel->id);
        build_key(builder, "SubmodelElementList", writing->block->list_name);
        build_key(builder, "SubmodelElementCollection", index);
        build_key(builder, item->object->kind == CAEX_ATTRIBUTE ? "Property" : "Entity", id_short);
    }
    end_container(builder);
}

/* The side that owns the value comes first. */
static void build_relation(struct writing *writing, const struct publication *item, size_t position,
                           const char *id_short)
{
    start_element(writing->builder, "RelationshipElement", writing->block->relation_name,
                  writing->block->relation);
    if (item->aas_owns) {
        build_model_side(writing, FIELD_FIRST, item, position, id_short);
        build_file_side(writing, FIELD_SECOND, item->object);
    } else {
        build_file_side(writing, FIELD_FIRST, item->object);
        build_model_side(writing, FIELD_SECOND, item, position, id_short);
    }
    build_end(writing->builder);
}

/* A list would otherwise show a hundred nameless containers. Of a long path, the end tells most. */
static void build_path_as_name(struct writing *writing, const struct caex *object)
{
    struct buffer *path = &writing->text;

    buffer_clear(path);
    caex_add_path(path, object, NULL);
    if (path->length > DISPLAY_NAME_LIMIT) {
        size_t start = path->length - DISPLAY_NAME_LIMIT + 3;

        while (utf8_is_continuation(path->data[start]))
            start++;
        buffer_drop_front(path, start - 3);
        memset(path->data, '.', 3);
    }
    build_language_text(writing->builder, FIELD_DISPLAY_NAME, buffer_text(path), DISPLAY_NAME_LIMIT);
}

static struct node *build_container(struct builder *builder, void *state)
{
    struct writing *writing = state;

    if (writing->position == writing->list->count)
        return NULL;

    const size_t position = writing->position++;
    const struct publication *item = &writing->list->items[position];
    const struct caex *object = item->object;
    struct id_short name = id_short_from(object->name);

    if (text_equals(name.text, writing->block->relation_name))
        snprintf(name.text, sizeof name.text, "%s_2", writing->block->relation_name);
    start_element(builder, "SubmodelElementCollection", NULL, writing->block->container);
    if (writing->submodel->names_containers)
        build_text(builder, FIELD_ID_SHORT,
                   id_short_claim(&writing->container_names, NULL, object->name).text);
    build_path_as_name(writing, object);
    build_array(builder, FIELD_VALUE);
    if (!item->existing && object->kind == CAEX_ATTRIBUTE)
        build_property(writing, item, name.text);
    else if (!item->existing)
        build_entity(writing, object, name.text);
    build_relation(writing, item, position, name.text);
    /* The Property of another submodel is never changed, so the node needs one here. */
    if (item->existing && item->live)
        build_property(writing, item, name.text);
    return end_container(builder);
}

/* The first container is held, so that the checker sees their form. */
static void build_block(struct writing *writing)
{
    struct builder *builder = writing->builder;
    const struct aml_block *block = writing->block;

    if (!block->list_name || !writing->list->count)
        return;
    start_element(builder, "SubmodelElementList", block->list_name, block->list);
    build_word(builder, FIELD_TYPE_VALUE_LIST_ELEMENT, "SubmodelElementCollection");
    build_global_reference(builder, FIELD_SEMANTIC_ID_LIST_ELEMENT, block->container);
    build_array(builder, FIELD_VALUE);
    build_container(builder, writing);
    build_supply(builder, build_container, writing);
    end_container(builder);
}

static void build_version(struct builder *builder, const struct aml_submodel *submodel)
{
    start_element(builder, "Property", AML_VERSION, submodel->vocabulary->version);
    /* IDTA 02075 fixes the value. */
    if (is_idta(submodel))
        build_typed_value(builder, "xs:positiveInteger", "2", NULL);
    else
        build_typed_value(builder, NULL, submodel->version, NULL);
    build_end(builder);
}

bool add_aml_submodel(struct flow *flow, struct builder *builder, const struct aml_submodel *submodel,
                      struct error *error)
{
    const struct aml_vocabulary *vocabulary = submodel->vocabulary;
    struct writing lists[] = {
        {builder, submodel, &vocabulary->attributes, .list = &submodel->selection->attributes},
        {builder, submodel, &vocabulary->elements, .list = &submodel->selection->elements},
    };

    start_submodel(builder, submodel->id, vocabulary->submodel_name, vocabulary->submodel);
    build_file(builder, AML_FILE, vocabulary->file, submodel->content_type, submodel->file_value);
    build_version(builder, submodel);
    if (submodel->entry && aml_fragment(&lists->text, submodel->entry)) {
        start_element(builder, "ReferenceElement", AML_ENTRY, vocabulary->entry);
        build_file_side(lists, FIELD_VALUE, submodel->entry);
        build_end(builder);
    }
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        build_block(&lists[i]);

    const bool done = add_built(flow, end_container(builder), error);

    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        scoped_free(&lists[i].container_names);
        buffer_free(&lists[i].text);
    }
    return done;
}
