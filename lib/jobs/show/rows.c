#include "jobs/show/rows.h"

#include "base/html.h"
#include "base/text.h"
#include "doc/elements.h"

enum {
    LONG_SERIES = 8, /* so many groups side by side start folded */
    CAPTION_DEPTH = 3,
    CAPTION_REACH = 40, /* elements that are looked at */
    LONGEST_CAPTION = 160,
};

void rows_flush(struct rows *rows)
{
    fwrite(buffer_text(&rows->cells.html), 1, rows->cells.html.length, rows->out);
    buffer_clear(&rows->cells.html);
}

/* The description shows where the pointer rests on the name. */
static void add_name(struct rows *rows, const char *tag, const struct node *element)
{
    struct cells *cells = &rows->cells;
    const struct node *owner = node_ancestor(element, CLASS_REFERABLE);

    buffer_printf(&cells->html, "<%s", tag);
    html_add(&cells->html, " title=\"",
             text_for_reader(node_field(element, FIELD_DESCRIPTION), cells->glossary->languages), "\"");
    buffer_add_char(&cells->html, '>');
    cells_add_name(cells, element);
    if (node_is_a(owner, CLASS_OPERATION)) {
        const char *place = node_name(element_place(owner, element));
        const enum word direction = text_starts_with(place, "inout") ? WORD_IN_AND_OUTPUT
                                    : text_starts_with(place, "in")  ? WORD_INPUT
                                                                     : WORD_OUTPUT;

        html_add(&cells->html, " <small>", cells->words[direction], "</small>");
    }
    buffer_printf(&cells->html, "</%s>", tag);
}

static void begin(struct rows *rows, const char *tag, uint64_t key)
{
    buffer_printf(&rows->cells.html, "<%s", tag);
    anchors_add_id(&rows->cells.anchors, &rows->cells.html, key);
    buffer_add_char(&rows->cells.html, '>');
}

static void add_value(struct rows *rows, const struct node *element)
{
    if (!cells_add_value(&rows->cells, element))
        buffer_add_text(&rows->cells.html, "<span class=\"soft\">–</span>");
    if (rows->has_all_fields)
        cells_add_fields(&rows->cells, element);
}

/* Its children are one row together. */
static bool is_list_of_values(const struct rows *rows, const struct node *element)
{
    if (element->class != CLASS_SUBMODEL_ELEMENT_LIST || rows->has_all_fields)
        return false;
    element_foreach (child, element)
        if (element_first(child) || node_field(child, FIELD_ID_SHORT) ||
            node_field(child, FIELD_DISPLAY_NAME))
            return false;
    return true;
}

static bool is_group(const struct rows *rows, const struct node *element)
{
    return element_first(element) && !is_list_of_values(rows, element);
}

static void add_row(struct rows *rows, const struct node *element, uint64_t key)
{
    begin(rows, "dl", key);
    add_name(rows, "dt", element);
    buffer_add_text(&rows->cells.html, "<dd>");
    element_foreach (child, element) {
        begin(rows, "div", anchor_key(key, child));
        add_value(rows, child);
        buffer_add_text(&rows->cells.html, "</div>");
        rows_flush(rows);
    }
    if (!element_first(element))
        add_value(rows, element);
    buffer_add_text(&rows->cells.html, "</dd></dl>\n");
}

/* What tells one group of a series from the next, such as the title of a document. */
static const char *caption_of(const struct node *group, const char *languages, unsigned depth,
                              unsigned *reach)
{
    const char *caption = NULL;

    for (const struct node *child = element_first(group); child && !caption && *reach;
         child = element_next(group, child)) {
        const char *name = node_field_text(child, FIELD_ID_SHORT);

        --*reach;
        if (name &&
            (text_ends_with(name, "Title") || text_equals(name, "Name") || text_equals(name, "MarkingName")))
            caption = text_for_reader(node_field(child, FIELD_VALUE), languages);
        else if (depth > 1)
            caption = caption_of(child, languages, depth - 1, reach);
    }
    return caption && strnlen(caption, LONGEST_CAPTION) < LONGEST_CAPTION ? caption : NULL;
}

static bool is_numbered(const struct node *element)
{
    const char *name = node_field_text(element, FIELD_ID_SHORT);

    return !name || !*name || is_digit(name[strlen(name) - 1]);
}

/* That of an entity or a relationship. */
static void add_own_value(struct rows *rows, const struct node *group)
{
    struct buffer *html = &rows->cells.html;
    const size_t start = html->length;

    html_add(html, "<dl><dt>", rows->cells.words[group->class == CLASS_ENTITY ? WORD_ASSET_ID : WORD_LINKS],
             "</dt><dd>");
    if (cells_add_value(&rows->cells, group))
        buffer_add_text(html, "</dd></dl>\n");
    else
        buffer_set_length(html, start);
}

static void add_group(struct rows *rows, const struct node *group, uint64_t key, bool is_folded)
{
    struct cells *cells = &rows->cells;
    const struct node *first = element_first(group);
    unsigned reach = CAPTION_REACH;

    begin(rows, is_folded ? "details" : "details open", key);
    buffer_add_text(&cells->html, "<summary>");
    add_name(rows, "h3", group);
    if (is_folded || is_numbered(group))
        html_add(&cells->html, " <span class=\"soft\">",
                 caption_of(group, cells->glossary->languages, CAPTION_DEPTH, &reach), "</span>");
    buffer_add_text(&cells->html, "</summary>\n");
    if (rows->has_all_fields)
        cells_add_fields(cells, group);
    add_own_value(rows, group);
    /* A heading "1" over the only child of a list would say nothing. */
    if (group->class == CLASS_SUBMODEL_ELEMENT_LIST && !element_next(group, first) && !rows->has_all_fields &&
        first->class == CLASS_SUBMODEL_ELEMENT_COLLECTION && !node_field(first, FIELD_DISPLAY_NAME) &&
        !node_field(first, FIELD_ID_SHORT)) {
        begin(rows, "div", anchor_key(key, first));
        rows_add_children(rows, first, anchor_key(key, first));
        buffer_add_text(&cells->html, "</div>");
    } else {
        rows_add_children(rows, group, key);
    }
    buffer_add_text(&cells->html, "</details>\n");
}

static void add_element(struct rows *rows, const struct node *element, uint64_t owner, bool is_folded)
{
    if (is_group(rows, element))
        add_group(rows, element, anchor_key(owner, element), is_folded);
    else
        add_row(rows, element, anchor_key(owner, element));
    rows_flush(rows);
}

void rows_add_children(struct rows *rows, const struct node *owner, uint64_t key)
{
    size_t groups = 0;

    element_foreach (element, owner)
        groups += is_group(rows, element);
    element_foreach (element, owner)
        add_element(rows, element, key, groups >= LONG_SERIES);
}

void rows_add_element(struct rows *rows, const struct node *element)
{
    add_element(rows, element, 0, false);
}
