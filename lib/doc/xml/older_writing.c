#include "doc/xml/older_writing.h"

#include "doc/bind.h"

static struct node *copy_of(struct arena *arena, const struct node *node)
{
    struct node *copy = arena_allocate(arena, sizeof *copy);

    *copy = *node;
    copy->next = NULL;
    return copy;
}

static struct node *text_in(struct arena *arena, const struct field_row *row, const char *text)
{
    return copy_of(
        arena,
        &(struct node){.kind = NODE_STRING, .text = text, .length = (uint32_t)strlen(text), .row = row});
}

static const struct node *last_key_value(const struct node *reference)
{
    const struct node *key = node_first(node_list(reference, FIELD_KEYS));

    while (key && key->next)
        key = key->next;
    return node_field(key, FIELD_VALUE);
}

static const char *text_or_nothing(const struct node *node)
{
    return node_text(node) ? node->text : "";
}

/* An empty element says as little as an absent one, and false is the default of each boolean. */
static const struct node *filler(const struct emitter *emitter, struct arena *arena,
                                 const struct node *object, const struct field_row *row)
{
    if (!row->required || !(row->flags & ROW_OPTIONAL_IN_JSON))
        return NULL;
    if (row->flags & ROW_LIST)
        return copy_of(arena, &(struct node){.kind = NODE_ARRAY, .row = row});
    if (row->type != TYPE_OBJECT)
        return text_in(arena, row, row->type == TYPE_BOOLEAN ? "false" : "");
    if (class_has_kinds(row->class)) {
        emit_loss(emitter, object, "it has no value, which the XML schema demands");
        return NULL;
    }

    struct node *keys = copy_of(arena, &(struct node){.kind = NODE_ARRAY, .field = FIELD_KEYS});
    struct node *reference = copy_of(arena, &(struct node){.kind = NODE_OBJECT, .first = keys, .row = row});

    bind_object(emitter->schema, reference, row->class);
    return reference;
}

/* The property is named after the one that the reference leads to, and has the reference as its valueId. */
static struct node *property_for(const struct emitter *emitter, struct arena *arena,
                                 const struct node *reference)
{
    const struct layout *layout = &emitter->schema->layouts[CLASS_PROPERTY];
    struct node *property = copy_of(arena, reference);

    if (reference->class != CLASS_REFERENCE)
        return property;
    emit_loss(emitter, reference, "XML has a property in place of this reference, which becomes its valueId");
    property->class = CLASS_PROPERTY;
    property->first =
        text_in(arena, layout_row(layout, FIELD_ID_SHORT), text_or_nothing(last_key_value(reference)));
    property->first->next = copy_of(arena, reference);
    property->first->next->row = layout_row(layout, FIELD_VALUE_ID);
    return property;
}

/* XML has room for one permission beside an object, so the object is repeated for each. */
static struct node **add_for_each_permission(struct arena *arena, struct node **link, const struct node *item)
{
    node_foreach (permission, node_list(item, FIELD_PERMISSION)) {
        struct node *copy = copy_of(arena, item);
        struct node **member_link = &copy->first;

        node_foreach (member, item) {
            *member_link = copy_of(arena, member);
            if (member == permission->parent)
                (*member_link)->first = copy_of(arena, permission);
            member_link = &(*member_link)->next;
        }
        *link = copy;
        link = &copy->next;
    }
    return link;
}

static const struct node *fitted_list(const struct emitter *emitter, struct arena *arena,
                                      const struct node *member)
{
    const struct field_row *row = member->row;
    struct node *list = copy_of(arena, member);
    struct node **link = &list->first;

    if (member->kind == NODE_OBJECT) {
        list->kind = NODE_ARRAY;
        list->first = copy_of(arena, member);
        return list;
    }
    if (!member->first && !(row->flags & ROW_EMPTY_IN_XML) && !row->required)
        return NULL;
    if (!(row->flags & (ROW_XML_SINGLE | ROW_XML_PROPERTY)) && row->class != CLASS_PERMISSIONS_PER_OBJECT)
        return member;
    node_foreach (item, member) {
        if (row->flags & ROW_XML_SINGLE && item != member->first) {
            emit_loss(emitter, item, "the XML of this version has room for only one, so it is left out");
        } else if (node_first(node_list(item, FIELD_PERMISSION))) {
            link = add_for_each_permission(arena, link, item);
        } else {
            *link = row->flags & ROW_XML_PROPERTY ? property_for(emitter, arena, item) : copy_of(arena, item);
            link = &(*link)->next;
        }
    }
    return list;
}

const struct node *older_xml_member(const struct emitter *emitter, struct arena *arena,
                                    const struct node *object, const struct node *member,
                                    const struct field_row *row, enum xml_space space)
{
    if (!member || member->kind == NODE_NULL)
        return filler(emitter, arena, object, row);
    if (row->flags & ROW_LIST && member->kind <= NODE_ARRAY)
        return fitted_list(emitter, arena, member);
    if (row->type == TYPE_TYPE_NAME && node_type_name(member))
        return text_in(arena, row, node_type_name(member)->text);
    if (row->flags & ROW_XML_NAME_ONLY && member->kind == NODE_OBJECT)
        return text_in(arena, row, text_or_nothing(last_key_value(member)));
    if (row->flags & ROW_XML_PROPERTY)
        return property_for(emitter, arena, member);

    const struct spelling *spelling =
        spelling_of(row->type, emitter->schema->versions, space, node_text(member));

    return spelling ? text_in(arena, row, spelling->xml) : member;
}
