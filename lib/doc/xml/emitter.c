#include "base/escape.h"
#include "base/text.h"
#include "doc/xml/older_writing.h"

static const char *const prefixes[SPACE_COUNT] = {"", "IEC61360:", "abac:"};

/* An element to write. */
struct tag {
    const char *name;
    enum xml_space space;
    enum xml_space forced; /* the namespace of all that is inside, if a class above has set one */
    unsigned depth;
};

static void emit_value(const struct emitter *emitter, const struct node *node, const struct field_row *row,
                       struct tag tag);

static struct tag inner_tag(struct tag outer, const char *name, enum xml_space space)
{
    return (struct tag){name, outer.forced ? outer.forced : space, outer.forced, outer.depth + 1};
}

static void emit_name(struct buffer *out, struct tag tag)
{
    if (tag.space)
        buffer_add_text(out, prefixes[tag.space]);
    buffer_add_text(out, tag.name);
}

/* Leaves the tag open for attributes. */
static void emit_start(const struct emitter *emitter, struct tag tag)
{
    emit_line_start(emitter, tag.depth);
    buffer_add_char(emitter->out, '<');
    emit_name(emitter->out, tag);
}

static void emit_end(struct buffer *out, struct tag tag)
{
    buffer_add(out, "</", 2);
    emit_name(out, tag);
    buffer_add_char(out, '>');
}

/* Returns a mark for close_elements, which writes <name/> where nothing came since. */
static uint64_t open_elements(const struct emitter *emitter)
{
    buffer_add_char(emitter->out, '>');
    return emitted_size(emitter);
}

static void close_elements(const struct emitter *emitter, struct tag tag, uint64_t mark)
{
    if (emitted_size(emitter) == mark) {
        buffer_set_length(emitter->out, emitter->out->length - 1);
        buffer_add(emitter->out, "/>", 2);
    } else {
        emit_line_start(emitter, tag.depth);
        emit_end(emitter->out, tag);
    }
}

static void emit_text(const struct emitter *emitter, const struct node *scalar, bool in_attribute)
{
    size_t length = 0;
    const char *text = emitted_text(emitter, scalar, &length);

    if (!(in_attribute ? escape_xml_attribute : escape_xml_text)(emitter->out, text, length))
        emit_loss(emitter, scalar, "XML cannot carry its control characters, which become U+FFFD");
}

static void emit_scalar(const struct emitter *emitter, const struct node *scalar, struct tag tag)
{
    emit_start(emitter, tag);
    buffer_add_char(emitter->out, '>');
    emit_text(emitter, scalar, false);
    emit_end(emitter->out, tag);
}

static bool is_element_name(const char *name)
{
    for (const char *next = name; *next; next++)
        if (!is_letter(*next) && *next != '_' &&
            (next == name || !(is_digit(*next) || *next == '-' || *next == '.')))
            return false;
    return *name;
}

/* Content that the metamodel does not describe, as well as XML can show it. */
static void emit_undescribed(const struct emitter *emitter, const struct node *node, struct tag tag)
{
    if (node->kind == NODE_NULL || !is_element_name(tag.name)) {
        emit_loss(emitter, node,
                  node->kind == NODE_NULL ? "XML has no null, so it is left out"
                                          : "its key is no XML name, so it is left out");
    } else if (node->kind > NODE_ARRAY) {
        emit_scalar(emitter, node, tag);
    } else {
        emit_start(emitter, tag);

        const uint64_t mark = open_elements(emitter);

        node_foreach (child, node)
            emit_undescribed(emitter, child,
                             inner_tag(tag, node->kind == NODE_ARRAY ? "item" : node_name(child), SPACE_AAS));
        close_elements(emitter, tag, mark);
    }
}

void emit_xml_stranger(const struct emitter *emitter, const struct node *member, unsigned depth)
{
    emit_undescribed(emitter, member, (struct tag){node_name(member), SPACE_AAS, SPACE_AAS, depth});
}

static const char *class_element(const struct emitter *emitter, enum model_class class)
{
    const char *name = emitter->schema->layouts[class].xml_name;

    return name ? name : "item";
}

static void emit_object(const struct emitter *emitter, const struct node *object, struct tag tag);

/* 2.0 has an Event and a physical unit in JSON alone. */
static bool lacks_element(const struct emitter *emitter, const struct node *object,
                          const struct field_row *row)
{
    if (object->class == CLASS_NONE || !class_has_kinds(row->class) ||
        emitter->schema->layouts[object->class].xml_name)
        return false;
    emit_loss(emitter, object, "the XML of this version has no element for its class, so it is left out");
    return true;
}

/* A text that stood in a list of XML under a wrong name keeps that name, which is all that tells its meaning.
 */
static const char *stray_element(const struct emitter *emitter, const struct node *item,
                                 const struct field_row *row)
{
    return item->kind == NODE_STRING && item->flags & NODE_REPORTED && item->name &&
                   is_element_name(item->name)
               ? item->name
               : class_element(emitter, row->class);
}

static void emit_item(const struct emitter *emitter, const struct node *item, const struct field_row *row,
                      struct tag list)
{
    if (row->xml_item)
        emit_value(emitter, item, row, inner_tag(list, row->xml_item, row->item_space));
    else if (item->class != CLASS_NONE)
        emit_object(emitter, item,
                    inner_tag(list, class_element(emitter, (enum model_class)item->class), row->item_space));
    else
        emit_undescribed(emitter, item, inner_tag(list, stray_element(emitter, item, row), row->item_space));
}

void emit_xml_item(const struct emitter *emitter, const struct node *item, const struct field_row *row,
                   unsigned depth)
{
    emit_item(emitter, item, row, (struct tag){.depth = depth - 1});
}

/* For an element that is named after its field. */
static void emit_value(const struct emitter *emitter, const struct node *node, const struct field_row *row,
                       struct tag tag)
{
    if (node->class == CLASS_NONE) {
        emit_undescribed(emitter, node, tag);
    } else if (!class_has_kinds(row->class)) {
        emit_object(emitter, node, tag);
    } else if (!lacks_element(emitter, node, row)) {
        emit_start(emitter, tag);

        const uint64_t mark = open_elements(emitter);

        emit_object(emitter, node,
                    inner_tag(tag, class_element(emitter, (enum model_class)node->class), row->item_space));
        close_elements(emitter, tag, mark);
    }
}

static void emit_list(const struct emitter *emitter, const struct node *list, struct tag tag, bool is_grouped)
{
    emit_start(emitter, tag);

    const uint64_t mark = open_elements(emitter);

    if (is_grouped)
        emit_list(emitter, list, inner_tag(tag, field_name(list->row->field), tag.space), false);
    else
        for (const struct node *item = list->first; (item = emitted_child(list, item, emitter->schema));
             item = item->next)
            emit_item(emitter, item, list->row, tag);
    close_elements(emitter, tag, mark);
}

static void emit_member(const struct emitter *emitter, const struct node *member, struct tag tag)
{
    const struct field_row *row = member->row;

    if (member->kind == NODE_STRING) {
        emit_scalar(emitter, member, tag);
    } else if (member->kind != NODE_ARRAY || !(row->flags & ROW_LIST)) {
        emit_value(emitter, member, row, tag);
    } else if (row->flags & ROW_XML_REPEATED) {
        node_foreach (item, member)
            emit_value(emitter, item, row, tag);
    } else {
        emit_list(emitter, member, tag, row->flags & ROW_XML_GROUPED);
    }
}

/* Puts the members in the order of their rows, and returns whether some have no row. */
static bool sort_members(const struct emitter *emitter, const struct node *object,
                         const struct node *sorted[MOST_ROWS])
{
    const struct layout *layout = &emitter->schema->layouts[object->class];
    bool has_strangers = false;

    node_foreach (member, object) {
        if (!member->row)
            has_strangers = true;
        else if (sorted[member->row - layout->rows])
            emit_loss(emitter, member, "its key is repeated, and only the first is written");
        else if (!(member->row->flags & ROW_NOT_IN_XML))
            sorted[member->row - layout->rows] = member;
        else if (member->field != FIELD_MODEL_TYPE && member->field != FIELD_INDEX)
            emit_loss(emitter, member, "the XML of this version has no place for it");
    }
    if (object->flags & NODE_GUESSED && class_is_a((enum model_class)object->class, CLASS_REFERABLE))
        emit_loss(emitter, object, "its modelType is missing or wrong, so its XML element is a guess");
    return has_strangers;
}

/* Writes the attributes, and returns the member that is the element's text, if there is one. */
static const struct node *emit_attributes(const struct emitter *emitter, const struct node *sorted[MOST_ROWS],
                                          size_t count)
{
    const struct node *content = NULL;

    for (size_t i = 0; i < count; i++) {
        const struct node *member = sorted[i];

        if (!member || !(member->row->flags & (ROW_XML_ATTRIBUTE | ROW_XML_CONTENT)))
            continue;
        sorted[i] = NULL;
        if (member->kind <= NODE_ARRAY || member->kind == NODE_NULL) {
            emit_loss(emitter, member, "XML has only text here, so it is left out");
        } else if (member->row->flags & ROW_XML_CONTENT) {
            content = member;
        } else {
            buffer_printf(emitter->out, " %s=\"", field_name(member->row->xml_name));
            emit_text(emitter, member, true);
            buffer_add_char(emitter->out, '"');
        }
    }
    return content;
}

static void fit_older_members(const struct emitter *emitter, struct arena *arena, const struct node *object,
                              const struct node *sorted[MOST_ROWS], enum xml_space space)
{
    const struct layout *layout = &emitter->schema->layouts[object->class];

    /* A row under a name that JSON should not have follows the row that it stands for. */
    for (size_t i = 0; i < layout->row_count; i++) {
        const struct field_row *row = &layout->rows[i];

        if (!(row->flags & ROW_NOT_IN_JSON) || !sorted[i])
            continue;
        if (!node_first(sorted[i - 1]))
            sorted[i - 1] = sorted[i];
        else if (node_first(sorted[i]))
            emit_loss(emitter, sorted[i], "it repeats another field under a second name, so it is left out");
        sorted[i] = NULL;
    }
    for (size_t i = 0; i < layout->row_count; i++)
        sorted[i] = older_xml_member(emitter, arena, object, sorted[i], &layout->rows[i], space);
}

/* The older JSON schemas allow more keys, and a valid file must give valid XML. */
static void emit_strangers(const struct emitter *emitter, const struct node *object, struct tag tag,
                           bool has_text)
{
    node_foreach (member, object) {
        if (member->row)
            continue;
        if (has_text || (emitter->schema->versions & V1_AND_2 && !(member->flags & NODE_REPORTED)))
            emit_loss(emitter, member, "the XML of this version has no place for it");
        else
            emit_xml_stranger(emitter, member, tag.depth + 1);
    }
}

/* All that follows the name in the start tag. */
static void emit_object_content(const struct emitter *emitter, const struct node *object, struct tag tag)
{
    const struct layout *layout = &emitter->schema->layouts[object->class];
    const struct node *sorted[MOST_ROWS] = {0};
    const bool has_strangers = sort_members(emitter, object, sorted);
    struct arena stand_ins = {0};

    if (layout->table && layout->table->inner_space)
        tag.forced = layout->table->inner_space;
    if (emitter->schema->versions & BEFORE_V3)
        fit_older_members(emitter, &stand_ins, object, sorted, tag.forced);

    const struct node *content = emit_attributes(emitter, sorted, layout->row_count);
    const uint64_t mark = open_elements(emitter);

    for (size_t i = 0; i < layout->row_count; i++)
        if (sorted[i])
            emit_member(emitter, sorted[i],
                        inner_tag(tag, field_name(layout->rows[i].xml_name), layout->rows[i].space));
    if (has_strangers)
        emit_strangers(emitter, object, tag, content != NULL);
    if (content) {
        emit_text(emitter, content, false);
        emit_end(emitter->out, tag);
    } else {
        close_elements(emitter, tag, mark);
    }
    if (stand_ins.blocks)
        arena_free(&stand_ins);
}

static void emit_object(const struct emitter *emitter, const struct node *object, struct tag tag)
{
    emit_start(emitter, tag);
    emit_object_content(emitter, object, tag);
}

void emit_xml_root(const struct emitter *emitter, const struct node *root)
{
    emit_object_content(emitter, root,
                        (struct tag){.name = class_element(emitter, (enum model_class)root->class)});
}

void emit_xml_prologue(const struct emitter *emitter, enum model_class class, enum version version)
{
    buffer_printf(emitter->out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<%s xmlns=\"%s\"",
                  class_element(emitter, class), version_namespace(version, SPACE_AAS));
    for (enum xml_space space = SPACE_IEC61360; space < SPACE_COUNT; space++)
        if (version_namespace(version, space))
            buffer_printf(emitter->out, " xmlns:%.*s=\"%s\"", (int)strlen(prefixes[space]) - 1,
                          prefixes[space], version_namespace(version, space));
}
