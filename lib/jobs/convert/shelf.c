#include "jobs/convert/shelf.h"
#include "base/map.h"

#include "base/buffer.h"
#include "doc/path.h"
#include "model/lexical.h"

struct shelved {
    struct shelved *next;
    struct node *owner;
    struct position position;
    const char *name;
    const char *value;
};

/* JSON needs no escape for U+FFFE and U+FFFF, but XML cannot carry them. */
static void add_json_string(struct buffer *out, const char *text, size_t length)
{
    struct buffer escaped = {0};

    escape_json_string(&escaped, text, length);
    for (const char *next = escaped.data; *next; next++) {
        if (strncmp(next, "\xEF\xBF\xBE", 3) == 0 || strncmp(next, "\xEF\xBF\xBF", 3) == 0) {
            next += 2;
            buffer_add_text(out, *next == '\xBE' ? "\\ufffe" : "\\uffff");
        } else {
            buffer_add_char(out, *next);
        }
    }
    buffer_free(&escaped);
}

static void add_json(struct buffer *out, const struct node *node)
{
    if (node->kind == NODE_STRING) {
        add_json_string(out, node->text, node->length);
    } else if (node->kind > NODE_ARRAY) {
        buffer_add(out, node->text, node->length);
    } else {
        buffer_add_char(out, node->kind == NODE_OBJECT ? '{' : '[');
        node_foreach (child, node) {
            if (node->kind == NODE_OBJECT) {
                add_json_string(out, node_name(child), strlen(node_name(child)));
                buffer_add_char(out, ':');
            }
            add_json(out, child);
            buffer_add_text(out, child->next ? "," : "");
        }
        buffer_add_char(out, node->kind == NODE_OBJECT ? '}' : ']');
    }
}

static struct node *owner_of(const struct node *node)
{
    struct node *owner = node->parent;

    while (!node_is_a(owner, CLASS_REFERABLE))
        owner = owner->parent;
    return owner;
}

/* Names in use are taken once for each owner, so that an earlier repair's extensions stay. */
static const char *name_for(struct editor *editor, struct node *owner, const struct node *node)
{
    const void *scope = &owner->first;
    struct buffer path = {0};
    struct buffer name = {0};

    if (editor_claim_name(editor, scope, ""))
        node_foreach (extension, node_list(owner, FIELD_EXTENSIONS))
            if (node_field_text(extension, FIELD_NAME))
                editor_claim_name(editor, scope, node_field_text(extension, FIELD_NAME));
    path_add_fields(&path, node_is_a(node, CLASS_REFERABLE) ? node->parent : node);
    buffer_add_text(&name, "original.");
    escape_for_terminal(&name, buffer_text(&path), path.length);
    if (!is_xml_text(name.data, name.length))
        buffer_set_length(&name, strlen("original"));

    const char *unique = editor_unique_name(editor, scope, name.data, LONGEST_NAME);

    buffer_free(&name);
    buffer_free(&path);
    return unique;
}

const char *shelf_keep(struct shelf *shelf, const struct node *node)
{
    struct arena *arena = &shelf->editor->arena;
    struct shelved *shelved = arena_allocate(arena, sizeof *shelved);
    struct node *owner = owner_of(node);

    *shelved =
        (struct shelved){NULL, owner, node->position, name_for(shelf->editor, owner, node), node_text(node)};
    if (!shelved->value || !is_xml_text(node->text, node->length)) {
        struct buffer json = {0};

        add_json(&json, node);
        shelved->value = arena_copy(arena, json.data, json.length);
        buffer_free(&json);
    }
    *(shelf->first ? &shelf->last->next : &shelf->first) = shelved;
    shelf->last = shelved;
    return shelved->name;
}

/* The end of an owner's list is looked for only once. */
static struct node **end_of_extensions(struct editor *editor, struct map *ends, struct shelved *shelved,
                                       struct node *list)
{
    struct node **last = map_get(ends, (const char *)&shelved->owner, sizeof(struct node *));

    if (!last) {
        last = arena_allocate(&editor->arena, sizeof(struct node *));
        *last = NULL;
        edit_foreach (extension, list)
            *last = extension;
        map_add(ends, (const char *)&shelved->owner, sizeof(struct node *), last);
    }
    return last;
}

void shelf_attach(struct shelf *shelf)
{
    struct editor *editor = shelf->editor;
    struct map ends = {0};

    for (struct shelved *shelved = shelf->first; shelved; shelved = shelved->next) {
        struct node *list = edit_field(shelved->owner, FIELD_EXTENSIONS);

        if (!list)
            list = edit_add(&editor->arena, shelved->owner, FIELD_EXTENSIONS, NODE_ARRAY);

        struct node **last = end_of_extensions(editor, &ends, shelved, list);
        struct node *extension = node_new(&editor->arena, NODE_OBJECT, list, shelved->position);

        edit_set(&editor->arena, extension, FIELD_NAME, shelved->name);
        edit_set(&editor->arena, extension, FIELD_VALUE_TYPE, "xs:string");
        edit_set(&editor->arena, extension, FIELD_VALUE, shelved->value);
        *(*last ? &(*last)->next : &list->first) = extension;
        *last = extension;
    }
    shelf->first = NULL;
    map_free(&ends);
}
