#include "jobs/show/page.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/elements.h"
#include "doc/language.h"
#include "doc/path.h"
#include "doc/value.h"

enum { INDENT = 2 };

static const char bold[] = "\033[1m";
static const char faint[] = "\033[2m";

static void add_styled(struct page *page, const char *style, const char *text)
{
    buffer_add_text(&page->line, page->options->colour ? style : "");
    buffer_add_text(&page->line, text);
    buffer_add_text(&page->line, page->options->colour && *style ? "\033[0m" : "");
}

static void end_line(struct page *page)
{
    buffer_add_char(&page->line, '\n');
    fwrite(page->line.data, 1, page->line.length, page->out);
    buffer_clear(&page->line);
    buffer_clear(&page->value);
    page->has_lines = true;
}

/* "Manufacturer name" adds nothing to ManufacturerName. */
static bool has_same_letters(const char *one, const char *other)
{
    for (;; one++, other++) {
        one += strspn(one, " _-");
        other += strspn(other, " _-");
        if (!*one || to_lower(*one) != to_lower(*other))
            return !*one && !*other;
    }
}

static void add_label(struct page *page, const char *name, const struct node *referable)
{
    const char *label = glossary_label(&page->glossary, referable);
    const char *id_short = node_field_text(referable, FIELD_ID_SHORT);
    struct buffer text = {0};

    if (!label && *name == '[')
        label = id_short;
    if (!label || !*label || has_same_letters(label, name))
        return;
    buffer_add_text(&text, " (");
    escape_for_terminal(&text, label, strlen(label));
    buffer_add_char(&text, ')');
    add_styled(page, faint, text.data);
    buffer_free(&text);
}

static const char *heading_of(const struct node *referable)
{
    return referable->class == CLASS_ASSET_ADMINISTRATION_SHELL
               ? "Shell"
               : class_name((enum model_class)referable->class);
}

/* Prints the path or its last name, and the value. `referable` is NULL for a field. */
static void print_line(struct page *page, const struct node *referable)
{
    const char *name = buffer_text(&page->path) + page->name_start;
    const bool is_heading = referable && (!page->depth || !node_is_a(referable, CLASS_SUBMODEL_ELEMENT));

    if (page->options->flat) {
        buffer_printf(&page->line, "%s\t%s", buffer_text(&page->path), buffer_text(&page->value));
        end_line(page);
        return;
    }
    buffer_printf(&page->line, "%*s", (int)(page->depth * INDENT), "");
    if (is_heading)
        buffer_printf(&page->line, "%s ", heading_of(referable));
    name += !referable && *name == '#';
    add_styled(page, !referable ? faint : is_heading || element_first(referable) ? bold : "", name);
    if (referable)
        add_label(page, name, referable);
    if (page->value.length && !(is_heading && text_equals(name, page->value.data)))
        buffer_printf(&page->line, "%s %s", referable ? " =" : ":", page->value.data);
    end_line(page);
}

static void print_translation(struct page *page, const struct node *text, const struct node *referable)
{
    const char *languages = page->options->languages;

    value_add_scalar(&page->value, node_field(text, FIELD_TEXT));
    if (node_field(text, FIELD_LANGUAGE) && !is_in_languages(text, languages)) {
        buffer_add_text(&page->value, " [");
        value_add_scalar(&page->value, node_field(text, FIELD_LANGUAGE));
        buffer_add_char(&page->value, ']');
    }
    print_line(page, referable);
}

static void print_translations(struct page *page, const struct node *texts, const struct node *referable)
{
    const struct node *best = best_translation(texts, page->options->languages);

    if (page->options->languages)
        print_translation(page, best ? best : texts->first, referable);
    else
        node_foreach (text, texts)
            print_translation(page, text, referable);
}

static bool is_translations(const struct node *node)
{
    return node_is(node, NODE_ARRAY) && node_is_a(node->first, CLASS_ABSTRACT_LANG_STRING);
}

/* Without --all, only what tells which asset a shell is for, and what it and its views hold.
   A tree has told all but the views in print_asset. */
static bool is_shown(const struct page *page, const struct node *member)
{
    if (member->field == FIELD_MODEL_TYPE || value_covers(member) ||
        (member->field == FIELD_VALUE && is_translations(member)))
        return false;
    if (page->options->all || !node_ancestor(member, CLASS_REFERABLE))
        return true;
    if (!page->options->flat && member->parent->class == CLASS_ASSET_ADMINISTRATION_SHELL)
        return member->field == FIELD_VIEWS;
    switch (member->field) {
    case FIELD_ASSET:
        return member->parent->class == CLASS_ASSET_ADMINISTRATION_SHELL;
    case FIELD_NAME:
    case FIELD_PATH:
    case FIELD_VALUE:
        return !node_is_a(member->parent, CLASS_REFERABLE);
    case FIELD_ASSET_INFORMATION:
    case FIELD_CONTAINED_ELEMENTS:
    case FIELD_DEFAULT_THUMBNAIL:
    case FIELD_GLOBAL_ASSET_ID:
    case FIELD_SPECIFIC_ASSET_IDS:
    case FIELD_SUBMODELS:
    case FIELD_VIEWS:
        return true;
    default:
        return false;
    }
}

static void print_referable(struct page *page, const struct node *referable, const struct node *owner);
static void print_field(struct page *page, const struct node *node);

/* In the order of the metamodel, so that JSON and XML of one model give the same lines. */
static void print_members(struct page *page, const struct node *object)
{
    for (const struct field_row *after = NULL, *next = NULL;; after = next, next = NULL) {
        node_foreach (member, object)
            if (member->row && (!after || member->row > after) && (!next || member->row < next))
                next = member->row;
        node_foreach (member, object) {
            if (member->row != next || !is_shown(page, member))
                continue;

            const size_t length = path_enter_field(&page->path, member);

            print_field(page, member);
            buffer_set_length(&page->path, length);
        }
        if (!next)
            return;
    }
}

static void print_field(struct page *page, const struct node *node)
{
    if (node_is_a(node, CLASS_SUBMODEL_ELEMENT) && !node_ancestor(node, CLASS_SECURITY))
        return;
    if (node_is_a(node, CLASS_REFERABLE)) {
        print_referable(page, node, NULL);
    } else if (is_translations(node)) {
        print_translations(page, node, NULL);
    } else if (node->class == CLASS_REFERENCE) {
        value_add_reference(&page->value, &page->glossary, node);
        print_line(page, NULL);
    } else if (node->kind == NODE_ARRAY) {
        node_foreach (item, node) {
            const size_t length = path_enter_field(&page->path, item);

            print_field(page, item);
            buffer_set_length(&page->path, length);
        }
    } else if (node->kind == NODE_OBJECT) {
        print_members(page, node);
    } else if (node->kind != NODE_NULL) {
        value_add_scalar(&page->value, node);
        print_line(page, NULL);
    }
}

static void print_own_line(struct page *page, const struct node *referable)
{
    const struct node *value = node_field(referable, FIELD_VALUE);

    if (is_translations(value)) {
        print_translations(page, value, referable);
        return;
    }
    value_add(&page->value, &page->glossary, referable);
    if (!page->options->flat || page->value.length || !element_first(referable))
        print_line(page, referable);
}

/* With --all: the class, and for the variable of an operation its direction. */
static void print_class(struct page *page, const struct node *referable, const struct node *owner)
{
    const size_t length = page->path.length;

    buffer_printf(&page->path, "#%s", field_name(FIELD_MODEL_TYPE));
    buffer_add_text(&page->value, class_name((enum model_class)referable->class));
    if (node_is_a(owner, CLASS_OPERATION))
        buffer_printf(&page->value, ", in %s", node_name(element_place(owner, referable)));
    print_line(page, NULL);
    buffer_set_length(&page->path, length);
}

static void begin_fact(struct page *page, const char *name)
{
    escape_for_terminal(&page->value, name, strlen(name));
    buffer_printf(&page->line, "%*s", (int)(page->depth * INDENT), "");
    add_styled(page, faint, page->value.data);
    buffer_add_text(&page->line, ": ");
}

static void print_fact(void *context, const char *name, const char *value)
{
    struct page *page = context;

    begin_fact(page, name);
    escape_for_terminal(&page->line, value, strlen(value));
    end_line(page);
}

static void print_asset(struct page *page, const struct node *shell)
{
    const struct product product = overview_product(&page->overview, shell);

    overview_tell(&product, WORD_PRODUCT, shell, words_in(NULL), print_fact, page);
    if (thumbnail_path(shell))
        print_fact(page, "Thumbnail", thumbnail_path(shell));
    node_foreach (reference, node_list(shell, FIELD_SUBMODELS)) {
        if (reference->index)
            buffer_add_text(&page->line, ", ");
        else
            begin_fact(page, "Submodels");
        value_add_reference(&page->line, &page->glossary, reference);
    }
    if (page->line.length)
        end_line(page);
}

static void print_referable(struct page *page, const struct node *referable, const struct node *owner)
{
    const size_t outer_name_start = page->name_start;
    const size_t length = path_enter_referable(&page->path, referable);

    page->name_start = length + (length && page->path.data[length] == '.');
    print_own_line(page, referable);
    page->depth++;
    page->name_start = page->path.length;
    if (referable->class == CLASS_ASSET_ADMINISTRATION_SHELL && !page->options->flat)
        print_asset(page, referable);
    if (page->options->all)
        print_class(page, referable, owner);
    print_members(page, referable);
    element_foreach (element, referable)
        print_referable(page, element, referable);
    page->depth--;
    page->name_start = outer_name_start;
    buffer_set_length(&page->path, length);
}

static void start_section(struct page *page)
{
    if (page->has_lines && !page->options->flat)
        end_line(page);
}

void page_add_item(struct page *page, const struct node *item)
{
    if (item->class == CLASS_CONCEPT_DESCRIPTION && item->parent && !page->options->all)
        return;
    start_section(page);
    if (node_is_a(item, CLASS_REFERABLE))
        print_referable(page, item, NULL);
    else
        print_field(page, item);
}

void page_add_part(struct page *page, const char *name, uint64_t size, uint32_t checksum, bool is_first)
{
    if (is_first && !page->options->flat) {
        start_section(page);
        add_styled(page, bold, "Files");
        end_line(page);
    }
    page->depth = 1;
    escape_for_terminal(&page->path, name, strlen(name));
    value_add_fingerprint(&page->value, size, checksum);
    print_line(page, NULL);
    buffer_clear(&page->path);
}

void page_free(struct page *page)
{
    glossary_free(&page->glossary);
    overview_free(&page->overview);
    buffer_free(&page->path);
    buffer_free(&page->value);
    buffer_free(&page->line);
}
