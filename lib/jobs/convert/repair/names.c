/* idShorts: legal, present where they must be, and different among siblings. The first walk enters each
   referable in the inventory under its old name, so that the second can make references follow. */
#include "base/buffer.h"
#include "base/text.h"
#include "base/utf8.h"
#include "jobs/convert/repair/parts.h"

#include <inttypes.h>

/* The children of one referable. */
struct family {
    struct repair *repair;
    const struct node *parent;
    uint64_t path;
    uint32_t count; /* of the children so far */
};

static void mend_children(struct repair *repair, struct node *parent, uint64_t path);

static bool is_legal(const struct repair *repair, const char *name, size_t length)
{
    const enum version target = repair->editor->target;

    return (length <= LONGEST_NAME || target & BEFORE_V3) &&
           text_has_form(target > V3_0 ? FORM_ID_SHORT_WITH_HYPHEN : FORM_ID_SHORT, name, length);
}

struct letters {
    char text[3];
};

static bool is_combining_mark(uint32_t code_point)
{
    return code_point >= 0x300 && code_point <= 0x36F;
}

/* Accents go, but German umlauts are spelt out, also where the dots are a character of their own. */
static struct letters in_ascii(uint32_t code_point, char before)
{
    enum { FIRST_ACCENTED = 0xC0, SHARP_S = 0xDF, DIAERESIS = 0x308 };
    static const char bases[] = "AAAAAAACEEEEIIIIDNOOOOO\0OUUUUYTsaaaaaaaceeeeiiiidnooooo\0ouuuuyty";
    const char byte = (char)(code_point < 0x80 ? code_point : 0);
    const uint32_t lower = code_point | 0x20;

    if (code_point == DIAERESIS && before && strchr("aouAOU", before))
        return (struct letters){"e"};
    if (code_point == SHARP_S)
        return (struct letters){"ss"};
    if (code_point >= FIRST_ACCENTED && code_point <= 0xFF)
        return (struct letters){
            {bases[code_point - FIRST_ACCENTED],
             lower == 0xE4 || lower == 0xE6 || lower == 0xF6 || lower == 0xFC ? 'e' : '\0'}};
    return (struct letters){{(char)(is_letter(byte) || is_digit(byte) || byte == '_' ? byte : '\0')}};
}

/* Each run of other characters becomes one underscore, and none at either end. */
static void add_legal_characters(struct buffer *out, const struct node *name)
{
    bool in_gap = false;

    for (size_t at = 0, size = 0; at < name->length; at += size ? size : 1) {
        uint32_t code_point = 0;

        size = utf8_decode(name->text + at, name->length - at, &code_point);

        const struct letters letters = in_ascii(code_point, (char)(at ? name->text[at - 1] : '\0'));

        if (*letters.text && in_gap && out->length)
            buffer_add_char(out, '_');
        buffer_add_text(out, letters.text);
        if (!is_combining_mark(code_point))
            in_gap = !*letters.text;
    }
}

/* A name that is missing, or starts wrongly, starts with the class. */
static const char *legal_name(struct repair *repair, const struct node *referable, const struct node *name)
{
    struct buffer letters = {0};

    if (name && is_legal(repair, name->text, name->length))
        return name->text;
    if (name)
        add_legal_characters(&letters, name);

    const char *legal = editor_cut(repair->editor, buffer_text(&letters), LONGEST_NAME);

    buffer_free(&letters);
    if (is_legal(repair, legal, strlen(legal)))
        return legal;
    if (is_letter(*legal))
        return arena_printf(&repair->editor->arena, "%s_", legal);
    return arena_printf(&repair->editor->arena, "%s%s%.64s", class_name((enum model_class)referable->class),
                        *legal && *legal != '_' ? "_" : "", legal);
}

static struct node *name_of(struct node *referable)
{
    struct node *name = edit_field(referable, FIELD_ID_SHORT);

    return node_text(name) && name->length ? name : NULL;
}

/* 1.0 and 2.0 compare names without regard to case. */
static const char *comparable(struct repair *repair, const char *name)
{
    if (repair->editor->target & V3_X)
        return name;

    char *folded = arena_copy(&repair->editor->arena, name, strlen(name));

    for (char *next = folded; *next; next++)
        *next = to_lower(*next);
    return folded;
}

static const char *unused_name(struct family *family, const char *name)
{
    struct editor *editor = family->repair->editor;
    const char *unique =
        editor_unique_name(editor, family->parent, comparable(family->repair, name), LONGEST_NAME);
    char *spelt = arena_copy(&editor->arena, unique, strlen(unique));

    for (size_t i = 0; spelt[i] && to_lower(spelt[i]) == to_lower(name[i]); i++)
        spelt[i] = name[i];
    return spelt;
}

static void reserve_name(struct family *family, struct node *child)
{
    const struct node *name = name_of(child);

    if (name && is_legal(family->repair, name->text, name->length))
        editor_claim_name(family->repair->editor, family->parent, comparable(family->repair, name->text));
}

static void mend_name(struct family *family, struct node *child)
{
    struct repair *repair = family->repair;
    const bool is_in_list = family->parent->class == CLASS_SUBMODEL_ELEMENT_LIST;
    const struct node *duplicates = node_field(family->parent, FIELD_ALLOW_DUPLICATES);
    const void *firsts = &family->parent->name;
    struct node *name = name_of(child);
    const bool is_allowed = name && is_legal(repair, name->text, name->length);

    if (is_in_list && repair->editor->target == V3_0)
        shelve_field(repair, child, FIELD_ID_SHORT, "cannot stand in a list in 3.0");
    else if (!name && !is_in_list)
        supply(repair, child, FIELD_ID_SHORT, unused_name(family, legal_name(repair, child, NULL)));
    else if (name && !is_allowed)
        replace_and_shelve(repair, name, unused_name(family, legal_name(repair, child, name)),
                           "is not allowed");
    else if (name && !(node_is(duplicates, NODE_BOOLEAN) && duplicates->text[0] == 't') &&
             !editor_claim_name(repair->editor, firsts, comparable(repair, name->text)))
        replace_and_shelve(repair, name, unused_name(family, name->text), "is already taken");
}

/* Returns the path under which its own children go. Of several with one name, references mean the first. */
static uint64_t enter_child(struct family *family, const struct node *child, const char *old_name)
{
    struct repair *repair = family->repair;
    const bool is_in_list = family->parent->class == CLASS_SUBMODEL_ELEMENT_LIST;
    const char *index = arena_printf(&repair->editor->arena, "%" PRIu32, family->count++);
    /* A child moves up where an empty one before it is removed. */
    const bool had_index = is_in_list || family->parent->flags & NODE_RETYPED;
    const char *old_index =
        had_index ? arena_printf(&repair->editor->arena, "%" PRIu32, child->index) : index;
    const uint64_t index_path = inventory_path(family->path, old_index);
    const bool is_first =
        old_name && !inventory_find(repair->inventory, inventory_path(family->path, old_name));
    struct listed_referable entry = {is_first && !is_in_list ? inventory_path(family->path, old_name)
                                                             : ~index_path,
                                     is_in_list ? index : node_field_text(child, FIELD_ID_SHORT),
                                     (enum model_class)child->class, child->flags & NODE_RETYPED};

    if (had_index)
        inventory_record(repair->inventory, index_path, entry);
    if (old_name && repair->editor->source & V1_AND_2 &&
        (repair->editor->target & V3_X || !text_equals(old_name, entry.key_value)))
        inventory_record(repair->inventory, inventory_folded_path(family->path, old_name), entry);
    if (text_equals(old_name, entry.key_value))
        entry.key_value = NULL;
    if (old_name)
        inventory_record(repair->inventory, inventory_path(family->path, old_name), entry);
    return entry.path;
}

static void mend_child(struct family *family, struct node *child)
{
    const char *old_name = node_text(name_of(child));

    mend_name(family, child);
    mend_children(family->repair, child,
                  family->repair->inventory->is_complete ? 0 : enter_child(family, child, old_name));
}

static void for_each_child(struct family *family, struct node *parent,
                           void (*visit)(struct family *, struct node *))
{
    edit_foreach (member, parent) {
        edit_foreach (item, member->kind == NODE_ARRAY ? member : NULL) {
            struct node *child =
                item->class == CLASS_OPERATION_VARIABLE ? edit_field(item, FIELD_VALUE) : item;

            if (node_is_a(child, CLASS_REFERABLE) && node_class_is_sure(child))
                visit(family, child);
        }
    }
}

static void mend_children(struct repair *repair, struct node *parent, uint64_t path)
{
    struct family family = {repair, parent, path, 0};

    for_each_child(&family, parent, reserve_name);
    for_each_child(&family, parent, mend_child);
}

void mend_names(struct repair *repair, struct node *item)
{
    const char *id = node_text(node_id(item));
    const uint64_t path = inventory_path(item->class, id ? id : "");
    struct node *name = name_of(item);

    if (name && !is_legal(repair, name->text, name->length))
        replace_and_shelve(repair, name, legal_name(repair, item, name), "is not allowed");
    if (id && !repair->inventory->is_complete)
        inventory_record(repair->inventory, path,
                         (struct listed_referable){path, NULL, (enum model_class)item->class, false});
    mend_children(repair, item, path);
}
