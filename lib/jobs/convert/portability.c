#include "jobs/convert/portability.h"

#include "base/text.h"
#include "jobs/convert/languages.h"
#include "model/lexical.h"
#include "model/portable.h"
#include "package/name.h"

#define converted(job, node, ...) editor_tell((job)->editor, CHANGE_CONVERTED, (node), __VA_ARGS__)

/* Keeps the value in an extension. False where that cannot be, so that nothing may change. */
static bool keep(struct portability *job, const struct node *node, const char *what_happens)
{
    const struct node *owner = node_ancestor(node, CLASS_REFERABLE);
    const struct node *extensions = node_field(owner, FIELD_EXTENSIONS);

    if (!job->is_thorough || !owner || (extensions && extensions->kind != NODE_ARRAY))
        return false;
    converted(job, node, "%s %s; the extension %s keeps it", editor_where(node).text, what_happens,
              quote(shelf_keep(&job->shelf, node)).text);
    return true;
}

static void respell(struct portability *job, struct node *scalar, const char *text)
{
    converted(job, scalar, "%s %s is now %s", editor_where(scalar).text, quote(scalar->text).text,
              quote(text).text);
    edit_set_text(scalar, text);
}

/* A property's texts are what it is there for, and a required list must not become empty. */
static bool may_move(const struct node *text)
{
    const struct node *list = text->parent;

    return list->field != FIELD_VALUE && !(list->row->required && list->length == 1);
}

static bool mend_language(void *context, struct node *text)
{
    struct portability *job = context;
    struct arena *arena = &job->editor->arena;
    struct node *tag = edit_field(text, FIELD_LANGUAGE);

    if (!node_text(tag) || is_portable_language(tag->text, tag->length) ||
        !is_language_tag(tag->text, tag->length))
        return true;

    const char *usual = usual_language_tag(arena, tag->text);

    if (!is_portable_language(usual, strlen(usual)))
        return !may_move(text) ||
               !keep(job, text,
                     text_equals(usual, "und")
                         ? "is removed, since it has no language, which --lang would give it"
                         : arena_printf(arena, "is removed, since its language %s has no code of two letters",
                                        quote(tag->text).text));
    if (!editor_claim_name(job->editor, text->parent, usual))
        return !keep(job, text,
                     arena_printf(arena, "is removed, since it repeats the language %s", quote(usual).text));
    if (job->is_thorough) {
        respell(job, tag, usual);
    } else {
        edit_set_text(tag, usual);
        job->respelt_languages++;
    }
    return true;
}

static void mend_languages(struct portability *job, struct node *texts)
{
    if (!texts->first)
        return;
    node_foreach (text, texts)
        if (node_field_text(text, FIELD_LANGUAGE))
            editor_claim_name(job->editor, texts, node_field_text(text, FIELD_LANGUAGE));
    edit_filter(texts, mend_language, job);
    if (!texts->first)
        edit_remove(texts);
}

static void mend_display_name(struct portability *job, struct node *text)
{
    if (!node_text(text) || is_portable_display_name(text->text, text->length))
        return;

    const char *cut = editor_cut(job->editor, text->text, PORTABLE_DISPLAY_NAME_LENGTH);

    if (keep(job, text,
             arena_printf(&job->editor->arena, "is cut to %d characters", PORTABLE_DISPLAY_NAME_LENGTH)))
        edit_set_text(text, cut);
}

/* "report#2.pdf" is a file's name, whereas a fragment follows the name's extension. */
static bool has_fragment(const struct node *path, const char *packed)
{
    size_t end = portable_path_length(path->text, path->length);

    if (end == path->length)
        return false;
    if (packed)
        return strchr(packed, '#') != NULL;
    while (end && path->text[end] != '.' && path->text[end] != '/')
        end--;
    return end && path->text[end] == '.';
}

static void mend_file(struct portability *job, struct node *path)
{
    if (!job->is_thorough || !node_text(path) || !path->length)
        return;

    const char *packed = job->packed_path(job->editor->context, path);
    struct arena *arena = &job->editor->arena;

    if (!packed && job->is_repacked && reference_local_path(path->text) == path->text) {
        if (keep(job, path,
                 arena_printf(arena, "%s is removed, since the package lacks that file",
                              quote(path->text).text)))
            edit_remove(path);
    } else if (has_fragment(path, packed) &&
               keep(job, path, arena_printf(arena, "%s loses its fragment", quote(path->text).text))) {
        edit_set_text(path, arena_copy(arena, path->text, portable_path_length(path->text, path->length)));
    }
}

static void mend_blob(struct portability *job, struct node *value)
{
    if (!node_text(value) || !text_is_blank(value->text, value->length))
        return;
    converted(job, value, "value is empty, so it is removed");
    edit_remove(value);
}

static void mend_extension(struct portability *job, struct node *extension)
{
    if (!node_field(extension, FIELD_VALUE) || node_field(extension, FIELD_VALUE_TYPE))
        return;
    converted(job, extension, "%s now names its valueType, the default xs:string",
              editor_where(extension).text);
    edit_set(&job->editor->arena, extension, FIELD_VALUE_TYPE, "xs:string");
}

static void mend_value_type(struct portability *job, struct node *name)
{
    const enum xsd_type type = (enum xsd_type)name->code;

    if (job->is_thorough && portable_value_type(type) != type)
        respell(job, name,
                arena_printf(&job->editor->arena, "xs:%s", xsd_type_name(portable_value_type(type))));
}

/* A list that names an abstract class gets that of its children, where they agree. */
static void mend_list(struct portability *job, struct node *list)
{
    struct node *given = edit_field(list, FIELD_TYPE_VALUE_LIST_ELEMENT);
    const struct node *first = node_first(node_list(list, FIELD_VALUE));
    const char *type = node_field_text(first, FIELD_VALUE_TYPE);
    const char *given_type = node_field_text(list, FIELD_VALUE_TYPE_LIST_ELEMENT);

    if (!job->is_thorough || !node_text(given) || !node_is_a(first, (enum model_class)given->code) ||
        first->class == given->code || (type && given_type && !text_equals(type, given_type)))
        return;
    for (const struct node *child = first; child; child = child->next)
        if (child->class != first->class ||
            (type && !text_equals(type, node_field_text(child, FIELD_VALUE_TYPE))))
            return;
    respell(job, given, class_name((enum model_class)first->class));
    if (type && !given_type)
        converted(job, edit_set(&job->editor->arena, list, FIELD_VALUE_TYPE_LIST_ELEMENT, type),
                  "valueTypeListElement is now that of the children, %s", quote(type).text);
}

/* From the leaves up. A node that is removed keeps its `next`. */
static void mend_tree(struct portability *job, struct node *node)
{
    if (node->kind == NODE_OBJECT && !node_class_is_sure(node))
        return;
    if (is_list_of_texts(node))
        mend_languages(job, node);
    edit_foreach (child, node)
        mend_tree(job, child);
    if (node_text(node) && node->row && node->row->type == TYPE_VALUE_TYPE)
        mend_value_type(job, node);
    else if (node->class == CLASS_LANG_STRING_NAME_TYPE)
        mend_display_name(job, edit_field(node, FIELD_TEXT));
    else if (node->class == CLASS_FILE)
        mend_file(job, edit_field(node, FIELD_VALUE));
    else if (node->class == CLASS_BLOB)
        mend_blob(job, edit_field(node, FIELD_VALUE));
    else if (node->class == CLASS_EXTENSION)
        mend_extension(job, node);
    else if (node->class == CLASS_SUBMODEL_ELEMENT_LIST)
        mend_list(job, node);
}

void make_portable(struct portability *job, struct node *item)
{
    job->shelf = (struct shelf){.editor = job->editor};
    mend_tree(job, item);
    shelf_attach(&job->shelf);
}
