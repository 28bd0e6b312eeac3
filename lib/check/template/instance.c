#include "check/template/instance.h"

#include "check/template/naming.h"
#include "check/template/scope.h"
#include "check/template/sound.h"
#include "doc/edit.h"
#include "doc/elements.h"
#include "model/lexical.h"
#include "model/portable.h"
#include "package/media.h"

static bool is_concrete(enum model_class class)
{
    return class != CLASS_NONE && schema_has_class(schema_for(V3_X), class);
}

/* These speak of the template, and not of what an element means. */
static bool is_marker(const char *id)
{
    return !id || text_fits_stars("*://admin-shell.io/smt-dropin/*", id, true) ||
           text_fits_stars("*://admin-shell.io/SMT/General/*", id, true);
}

static void build_semantics(struct builder *builder, const struct template_element *element)
{
    const struct node *own = element->node ? semantic_reference_of(element->node) : NULL;

    if (!*element->id)
        return;
    /* Where a document has corrected the id, the node has another. */
    if (text_equals(reference_first_value(own), element->shown_id))
        build_sound_reference(builder, FIELD_SEMANTIC_ID, own);
    else
        build_external_id(builder, FIELD_SEMANTIC_ID, element->shown_id);
    build_array(builder, FIELD_SUPPLEMENTAL_SEMANTIC_IDS);
    node_foreach (reference, node_list(element->node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        if (!is_marker(reference_first_value(reference)))
            build_sound_reference(builder, FIELD_UNKNOWN, reference);
    build_end(builder);
}

static void build_names(struct builder *builder, const struct template_element *element, const char *name)
{
    const char *category = node_field_text(element->node, FIELD_CATEGORY);

    if (text_equals(category, "CONSTANT") || text_equals(category, "PARAMETER") ||
        text_equals(category, "VARIABLE"))
        build_text(builder, FIELD_CATEGORY, category);
    build_text(builder, FIELD_ID_SHORT, name);
    if (!element->arbitrary)
        build_sound_texts(builder, FIELD_DISPLAY_NAME, node_list(element->node, FIELD_DISPLAY_NAME),
                          PORTABLE_DISPLAY_NAME_LENGTH);
}

static void build_value_type(struct builder *builder, enum field field, enum xsd_type type)
{
    build_word(
        builder, field,
        arena_printf(builder->arena, "xs:%s", xsd_type_name(type ? portable_value_type(type) : XSD_STRING)));
}

static void build_list_fields(struct builder *builder, const struct template_element *list)
{
    const struct template_element *item = instance_item(list, 0);
    const enum model_class class = item && is_concrete(item->class) ? item->class
                                   : is_concrete(list->item_class)  ? list->item_class
                                                                    : CLASS_PROPERTY;

    if (node_is(node_field(list->node, FIELD_ORDER_RELEVANT), NODE_BOOLEAN))
        build_copy(builder, FIELD_ORDER_RELEVANT, node_field(list->node, FIELD_ORDER_RELEVANT));
    build_word(builder, FIELD_TYPE_VALUE_LIST_ELEMENT, class_name(class));
    if (class == CLASS_PROPERTY || class == CLASS_RANGE)
        build_value_type(builder, FIELD_VALUE_TYPE_LIST_ELEMENT, item ? item->value_type : list->value_type);
}

static void build_typed_fields(struct builder *builder, const struct template_element *element,
                               enum model_class class)
{
    const struct node *node = element->arbitrary ? NULL : element->node;
    const char *type = node_field_text(node, FIELD_CONTENT_TYPE);

    switch (class) {
    case CLASS_PROPERTY:
    case CLASS_RANGE:
        build_value_type(builder, FIELD_VALUE_TYPE, element->value_type);
        break;
    case CLASS_FILE:
    case CLASS_BLOB:
        build_text(builder, FIELD_CONTENT_TYPE,
                   type && is_media_type(type, strlen(type)) ? type : UNKNOWN_MEDIA_TYPE);
        break;
    case CLASS_SUBMODEL_ELEMENT_LIST:
        build_list_fields(builder, element);
        break;
    case CLASS_ENTITY:
        build_word(builder, FIELD_ENTITY_TYPE, "CoManagedEntity");
        break;
    case CLASS_BASIC_EVENT_ELEMENT:
        build_word(builder, FIELD_DIRECTION,
                   node_says(node_field(node, FIELD_DIRECTION), "input") ? "input" : "output");
        build_word(builder, FIELD_STATE, node_says(node_field(node, FIELD_STATE), "off") ? "off" : "on");
        break;
    default:
        break;
    }
}

static struct node *finish(struct builder *builder, enum model_class class)
{
    build_word(builder, FIELD_MODEL_TYPE, class_name(class));

    struct node *instance = build_end(builder);

    edit_bind(schema_for(V3_X), instance, class);
    return instance;
}

struct node *instance_of_element(struct arena *arena, const struct template_element *element,
                                 struct instance_wish wish)
{
    const struct template_element anything = blank_element(CLASS_SUBMODEL_ELEMENT);
    const struct template_element *model = element ? element : &anything;
    const enum model_class own = model->class == CLASS_BASIC_EVENT ? CLASS_BASIC_EVENT_ELEMENT : model->class;
    const enum model_class class = wish.class && (model->arbitrary || !is_concrete(own)) ? wish.class
                                   : is_concrete(own)                                    ? own
                                                                                         : CLASS_PROPERTY;
    struct builder builder = {.arena = arena};

    build_object(&builder, FIELD_UNKNOWN);
    build_names(&builder, model, wish.name);
    build_semantics(&builder, model);
    if (!model->arbitrary)
        build_sound_specifications(&builder, model->node);
    build_typed_fields(&builder, model, class);
    return finish(&builder, class);
}

static bool is_version_number(const struct node *text)
{
    enum { MOST_DIGITS = 4 };

    return node_text(text) && text->length && text->length <= MOST_DIGITS &&
           text_has_form(FORM_NUMBER, text->text, text->length);
}

struct node *instance_of_submodel(struct arena *arena, const struct template *template)
{
    const struct template_element *root = &template->submodel;
    const struct node *administration = node_field(root->node, FIELD_ADMINISTRATION);
    const struct node *version = node_field(administration, FIELD_VERSION);
    const struct node *revision = node_field(administration, FIELD_REVISION);
    struct builder builder = {.arena = arena};

    build_object(&builder, FIELD_UNKNOWN);
    build_names(&builder, root, root->instance_name);
    if (*template->own_id) {
        build_object(&builder, FIELD_ADMINISTRATION);
        if (is_version_number(version)) {
            build_copy(&builder, FIELD_VERSION, version);
            build_copy(&builder, FIELD_REVISION, is_version_number(revision) ? revision : NULL);
        }
        build_text(&builder, FIELD_TEMPLATE_ID, template->own_id);
        build_end(&builder);
    }
    build_text(&builder, FIELD_ID, template->own_id);
    build_word(&builder, FIELD_KIND, "Instance");
    build_semantics(&builder, root);
    return finish(&builder, CLASS_SUBMODEL);
}

const char *instance_name(struct arena *arena, const struct template_element *element, uint32_t index)
{
    if (!index && !name_is_numbered(element->name))
        return element->instance_name;
    return arena_printf(arena, "%s%02u", element->instance_name, (unsigned)index);
}

const struct template_element *instance_placeholder(const struct template_element *owner,
                                                    enum model_class class)
{
    const struct template_element *best = NULL;

    for (const struct template_element *element = owner && owner->content ? owner->content->first : NULL;
         element; element = element->next) {
        if (element->arbitrary && element->class == class)
            return element;
        if (element->arbitrary && (!best || class_is_a(class, element->class)))
            best = element;
    }
    return best;
}

bool instance_admits_any(const struct template_element *owner)
{
    return !owner || !owner->content || instance_placeholder(owner, CLASS_NONE);
}

const struct template_element *instance_item(const struct template_element *list, uint32_t index)
{
    const struct template_element *first = list && list->content ? list->content->first : NULL;
    const struct template_element *item = first;

    while (item && item->number != index)
        item = item->next;
    /* A valid list has children of one kind. */
    return item && item->class == first->class && item->value_type == first->value_type &&
                   text_equals(item->shown_id, first->shown_id)
               ? item
               : first;
}

static enum field place_in(const struct node *owner, const struct template_element *element)
{
    const enum field place = element ? element->place : FIELD_UNKNOWN;

    switch (owner->class) {
    case CLASS_SUBMODEL:
        return FIELD_SUBMODEL_ELEMENTS;
    case CLASS_ENTITY:
        return FIELD_STATEMENTS;
    case CLASS_ANNOTATED_RELATIONSHIP_ELEMENT:
        return FIELD_ANNOTATIONS;
    case CLASS_OPERATION:
        return place == FIELD_OUTPUT_VARIABLES || place == FIELD_OUTPUT_VARIABLE ? FIELD_OUTPUT_VARIABLES
               : place == FIELD_INOUTPUT_VARIABLES || place == FIELD_INOUTPUT_VARIABLE
                   ? FIELD_INOUTPUT_VARIABLES
                   : FIELD_INPUT_VARIABLES;
    default:
        return FIELD_VALUE;
    }
}

static void describe_children(struct arena *arena, struct node *list, const struct node *first)
{
    const char *type = node_field_text(first, FIELD_VALUE_TYPE);

    edit_set(arena, list, FIELD_TYPE_VALUE_LIST_ELEMENT, class_name((enum model_class)first->class));
    if (type)
        edit_set(arena, list, FIELD_VALUE_TYPE_LIST_ELEMENT, type);
    else
        edit_remove(edit_field(list, FIELD_VALUE_TYPE_LIST_ELEMENT));
}

void instance_adopt(struct arena *arena, struct node *owner, struct node *child,
                    const struct template_element *element, struct node *last)
{
    const enum field place = place_in(owner, element);
    struct node *children = edit_field(owner, place);

    if (!children && owner->class == CLASS_SUBMODEL_ELEMENT_LIST)
        describe_children(arena, owner, child);
    if (!children)
        children = edit_add(arena, owner, place, NODE_ARRAY);
    if (owner->class == CLASS_OPERATION) {
        edit_append(edit_add(arena, children, FIELD_UNKNOWN, NODE_OBJECT), child, FIELD_VALUE);
    } else if (last) {
        last->next = child;
        child->parent = children;
        child->index = children->length++;
    } else {
        edit_append(children, child, FIELD_UNKNOWN);
    }
}
