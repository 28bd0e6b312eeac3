#include "plant/aml/submodel.h"

#include "base/text.h"
#include "base/utf8.h"
#include "plant/aml/places.h"
#include "plant/caex/elements.h"
#include "plant/caex/naming.h"

#include <stdio.h>

struct writing {
    struct printer *printer;
    const struct aml_submodel *submodel;
    const struct aml_block *block;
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

static void print_property(struct writing *writing, const struct publication *item, const char *id_short)
{
    struct printer *printer = writing->printer;
    const struct caex *attribute = item->object;

    start_element(printer, "Property", id_short, property_semantic_id(writing, attribute));
    print_array(printer, "supplementalSemanticIds");
    caex_foreach (child, attribute)
        if (aml_semantic_id(child))
            print_global_reference(printer, NULL, aml_semantic_id(child));
    print_end(printer);
    print_original_name(printer, id_short, attribute->name);
    print_description(printer, attribute->description);
    if (item->kept) {
        const json_t *specifications = json_object_get(item->kept, "embeddedDataSpecifications");

        if (specifications)
            print_json(printer, "embeddedDataSpecifications", specifications);
        print_typed_value(printer, member_text(item->kept, "valueType"), member_text(item->kept, "value"),
                          NULL);
    } else {
        print_unit(printer, id_short, attribute->unit);
        print_typed_value(printer, attribute->data_type, caex_value(attribute), attribute->exact_value);
    }
    print_end(printer);
}

static void print_entity(const struct writing *writing, const struct caex *element, const char *id_short)
{
    const struct aml_submodel *submodel = writing->submodel;
    struct printer *printer = writing->printer;
    const char *asset_id = element == submodel->selection->entry && submodel->asset_id
                               ? submodel->asset_id
                               : aml_asset_id(element);

    start_element(printer, "Entity", id_short, writing->block->item);
    print_original_name(printer, id_short, element->name);
    print_description(printer, element->description);
    print_word(printer, "entityType", asset_id ? "SelfManagedEntity" : "CoManagedEntity");
    print_text(printer, "globalAssetId", asset_id);
    print_end(printer);
}

static void print_file_side(struct writing *writing, const char *key, const struct caex *object)
{
    aml_fragment(&writing->text, object);
    print_fragment_reference(writing->printer, key, writing->submodel->id, AML_FILE,
                             buffer_text(&writing->text));
}

static void start_reference_to(struct printer *printer, const char *key, const struct place *place)
{
    if (place->parent) {
        start_reference_to(printer, key, place->parent);
        print_key(printer, place->type, place->key);
    } else {
        start_model_reference(printer, key, "Submodel", place->key);
    }
}

static void print_model_side(const struct writing *writing, const char *key, const struct publication *item,
                             size_t position, const char *id_short)
{
    struct printer *printer = writing->printer;
    char index[sizeof "18446744073709551615"];

    if (item->existing) {
        start_reference_to(printer, key, item->existing);
    } else {
        snprintf(index, sizeof index, "%zu", position);
        start_model_reference(printer, key, "Submodel", writing->submodel->id);
        print_key(printer, "SubmodelElementList", writing->block->list_name);
        print_key(printer, "SubmodelElementCollection", index);
        print_key(printer, item->object->kind == CAEX_ATTRIBUTE ? "Property" : "Entity", id_short);
    }
    end_container(printer);
}

/* The side that owns the value comes first. */
static void print_relation(struct writing *writing, const struct publication *item, size_t position,
                           const char *id_short)
{
    start_element(writing->printer, "RelationshipElement", writing->block->relation_name,
                  writing->block->relation);
    if (item->aas_owns) {
        print_model_side(writing, "first", item, position, id_short);
        print_file_side(writing, "second", item->object);
    } else {
        print_file_side(writing, "first", item->object);
        print_model_side(writing, "second", item, position, id_short);
    }
    print_end(writing->printer);
}

/* A list would otherwise show a hundred nameless containers. Of a long path, the end tells most. */
static void print_path_as_name(struct writing *writing, const struct caex *object)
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
    print_language_text(writing->printer, "displayName", buffer_text(path), DISPLAY_NAME_LIMIT);
}

static void print_container(struct writing *writing, const struct publication *item, size_t position)
{
    struct printer *printer = writing->printer;
    const struct caex *object = item->object;
    struct id_short name = id_short_from(object->name);

    if (text_equals(name.text, writing->block->relation_name))
        snprintf(name.text, sizeof name.text, "%s_2", writing->block->relation_name);
    start_element(printer, "SubmodelElementCollection", NULL, writing->block->container);
    if (writing->submodel->names_containers)
        print_text(printer, "idShort", id_short_claim(&writing->container_names, NULL, object->name).text);
    print_path_as_name(writing, object);
    print_array(printer, "value");
    if (!item->existing && object->kind == CAEX_ATTRIBUTE)
        print_property(writing, item, name.text);
    else if (!item->existing)
        print_entity(writing, object, name.text);
    print_relation(writing, item, position, name.text);
    end_container(printer);
}

static void print_block(struct writing *writing, const struct aml_block *block,
                        const struct publications *list)
{
    struct printer *printer = writing->printer;

    if (!block->list_name || !list->count)
        return;
    writing->block = block;
    start_element(printer, "SubmodelElementList", block->list_name, block->list);
    print_word(printer, "typeValueListElement", "SubmodelElementCollection");
    print_global_reference(printer, "semanticIdListElement", block->container);
    print_array(printer, "value");
    for (size_t i = 0; i < list->count; i++)
        print_container(writing, &list->items[i], i);
    end_container(printer);
}

static void print_version(struct printer *printer, const struct aml_submodel *submodel)
{
    start_element(printer, "Property", AML_VERSION, submodel->vocabulary->version);
    /* IDTA 02075 fixes the value. */
    if (is_idta(submodel))
        print_typed_value(printer, "xs:positiveInteger", "2", NULL);
    else
        print_typed_value(printer, NULL, submodel->version, NULL);
    print_end(printer);
}

void print_aml_submodel(struct printer *printer, const struct aml_submodel *submodel)
{
    const struct aml_vocabulary *vocabulary = submodel->vocabulary;
    struct writing writing = {.printer = printer, .submodel = submodel};

    start_submodel(printer, submodel->id, vocabulary->submodel_name, vocabulary->submodel);
    print_file(printer, AML_FILE, vocabulary->file, submodel->content_type, submodel->file_value);
    print_version(printer, submodel);
    if (submodel->entry && aml_fragment(&writing.text, submodel->entry)) {
        start_element(printer, "ReferenceElement", AML_ENTRY, vocabulary->entry);
        print_file_side(&writing, "value", submodel->entry);
        print_end(printer);
    }
    print_block(&writing, &vocabulary->attributes, &submodel->selection->attributes);
    print_block(&writing, &vocabulary->elements, &submodel->selection->elements);
    end_container(printer);
    scoped_free(&writing.container_names);
    buffer_free(&writing.text);
}
