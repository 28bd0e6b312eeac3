#include "jobs/show/sheet.h"

#include "base/html.h"
#include "base/text.h"
#include "doc/elements.h"

#include <inttypes.h>

static const char style[] =
    "header{display:flex;gap:2rem;align-items:flex-start;margin-bottom:1.5rem;break-inside:avoid}\n"
    "header~header{padding-top:1.5rem;border-top:2px solid var(--accent)}\n"
    "header>div{flex:1;min-width:0}\n"
    "header>span{order:1;flex:0 0 32%;text-align:center}\n"
    "header>span img{width:100%;max-height:16rem;object-fit:contain}\n"
    "h1{margin-bottom:1rem}\n"
    "nav{display:flex;flex-wrap:wrap;gap:.4rem}\n"
    "nav a{padding:.3rem .8rem;border-radius:1rem;background:var(--tint);text-decoration:none}\n"
    "dl{display:flex;gap:1rem;margin:0;padding:.35rem 0;border-bottom:1px solid var(--line);"
    "break-inside:avoid}\n"
    "dt{flex:1;color:var(--soft)}\n"
    /* A width from the page and not from the group keeps all values in one column. */
    "main{container-type:inline-size}\n"
    "dd{flex:0 0 58%;flex-basis:58cqw;min-width:0;margin:0;white-space:pre-line}\n"
    "header dd{flex-basis:60%;font-weight:600}\n"
    "dd img,.file img{max-width:min(100%,14rem);max-height:6.5rem;vertical-align:top}\n"
    /* Opened in a tab of its own, an SVG picture would be a document that can run. */
    "img[src^='data:image/svg']{min-width:4rem;pointer-events:none}\n"
    "a[download]::before{content:'↓ '}\n"
    ".links dd{font-weight:400;font-size:.85rem}\n"
    ".file{padding:.35rem 0;border-bottom:1px solid var(--line)}\n"
    ".field{display:block}\n"
    "main>details{margin-top:1.75rem}\n"
    "main>details>summary{border-bottom:2px solid var(--accent);color:var(--accent)}\n"
    "details details{padding-left:1rem}\n"
    "details details>summary{margin-left:-1rem;padding-top:.7rem;border-bottom:1px solid var(--line)}\n"
    "details details details details details details details{padding-left:0}\n"
    "details details details details details details details>summary{margin-left:0}\n"
    "details details+dl{margin-top:.7rem}\n"
    "@media screen and (max-width:40rem){header{display:block}header>span img{max-height:12rem;"
    "margin-bottom:1rem}details dl{display:block}details dt{font-size:.85rem}}\n"
    "@media print{nav{display:none}a[download]::before{content:none}dl{padding:.2rem 0}}\n";

struct sheet sheet_new(const struct source *source, const struct glossary *glossary,
                       const struct overview *overview, const struct show_options *options, FILE *out)
{
    const char *const *words = words_in(options->languages);
    const struct cells cells = {
        .source = source,
        .glossary = glossary,
        .words = words,
        .embedding = {.room = options->embedded_size, .words = words, .note = options->note},
    };

    return (struct sheet){.rows = {cells, out, options->all}, .overview = overview, .options = options};
}

/* The asset of 1.0 and 2.0 is no more than the id that its shell shows. */
static bool is_shown(const struct sheet *sheet, const struct node *item)
{
    const bool is_background = item->class == CLASS_CONCEPT_DESCRIPTION || item->class == CLASS_ASSET;

    return node_is_a(item, CLASS_REFERABLE) && (!is_background || !item->parent || sheet->options->all);
}

void sheet_survey(struct sheet *sheet, const struct node *item)
{
    if (!is_shown(sheet, item))
        return;
    anchors_collect(&sheet->rows.cells.anchors, item);
    if (item->class == CLASS_ASSET_ADMINISTRATION_SHELL) {
        sheet->shell_count++;
        sheet->has_late_shell |= sheet->has_content;
    } else {
        sheet->has_content = true;
    }
}

static const char *source_name(const struct sheet *sheet)
{
    const char *path = input_name(sheet->rows.cells.source->input);
    const char *slash = strrchr(path, '/');

    return slash ? slash + 1 : text_equals(path, "-") ? NULL : path;
}

static const char *title_of(const struct sheet *sheet, const struct node *shell,
                            const struct product *product)
{
    const struct chapter *first = sheet->shell_count ? NULL : sheet->overview->first;
    const char *own_name = text_for_reader(node_field(shell, FIELD_DISPLAY_NAME), sheet->options->languages);
    const char *const candidates[] = {
        sheet->shell_count > 1 ? own_name : NULL, /* several may be one product */
        product->facts[WORD_PRODUCT],
        own_name,
        text_for_reader(node_field(shell, FIELD_ID_SHORT), NULL),
        text_for_reader(node_id(shell), NULL),
        first && !first->next ? first->name : NULL,
        source_name(sheet),
    };

    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (candidates[i])
            return candidates[i];
    return "Asset Administration Shell";
}

static void add_fact(void *context, const char *name, const char *value)
{
    struct cells *cells = context;

    buffer_add_text(&cells->html, "<dl><dt>");
    cells_add_words(cells, name);
    html_add(&cells->html, "</dt><dd>", value, "</dd></dl>\n");
}

static void add_picture(struct sheet *sheet, const struct node *shell, const struct product *product)
{
    struct cells *cells = &sheet->rows.cells;
    const struct aasx *aasx = cells->source->aasx;
    /* The package's own thumbnail may show any of several assets, so it is their last resort, and the
       first one's only. */
    struct part *common = aasx && sheet->stage == SHEET_EMPTY ? aasx->thumbnail : NULL;
    struct part *const candidates[] = {attached_part(cells->source, thumbnail_path(shell)),
                                       sheet->shell_count > 1 ? NULL : common, product->photo, common};

    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (embed_thumbnail(&cells->embedding, &cells->html, candidates[i]))
            return;
}

/* A row of references, a line for each. `is_listed` may be NULL. */
static void add_references(struct sheet *sheet, const char *name, const struct node *references,
                           bool (*is_listed)(const struct sheet *sheet, const struct node *reference))
{
    struct cells *cells = &sheet->rows.cells;
    size_t count = 0;

    node_foreach (reference, references) {
        if (is_listed && !is_listed(sheet, reference))
            continue;
        if (!count++)
            html_add(&cells->html, "<dl class=\"links\"><dt>", name, "</dt><dd>");
        buffer_add_text(&cells->html, "<div>");
        cells_add_reference(cells, reference);
        buffer_add_text(&cells->html, "</div>");
    }
    buffer_add_text(&cells->html, count ? "</dd></dl>\n" : "");
}

static bool is_here(const struct sheet *sheet, const struct node *reference)
{
    return overview_chapter(sheet->overview, reference) != NULL;
}

static bool is_elsewhere(const struct sheet *sheet, const struct node *reference)
{
    return reference_first_value(reference) && !is_here(sheet, reference);
}

static void add_holdings(struct sheet *sheet, const struct node *shell, const char *title)
{
    const char *const *words = sheet->rows.cells.words;
    const struct node *submodels = node_list(shell, FIELD_SUBMODELS);

    if (sheet->shell_count > 1) {
        char *owner = strlen(title) <= LONGEST_FACT ? arena_keep(&sheet->arena, title) : NULL;

        add_references(sheet, words[WORD_CONTENTS], submodels, is_here);
        node_foreach (reference, submodels) {
            const struct chapter *chapter = overview_chapter(sheet->overview, reference);

            if (chapter && owner)
                map_add(&sheet->owners, chapter->id, strlen(chapter->id), owner);
        }
    }
    add_references(sheet, words[WORD_ELSEWHERE], submodels, is_elsewhere);
    node_foreach (view, node_list(shell, FIELD_VIEWS)) {
        const char *name = node_field_text(view, FIELD_ID_SHORT);

        add_references(sheet, name ? name : class_name(CLASS_VIEW), node_list(view, FIELD_CONTAINED_ELEMENTS),
                       NULL);
    }
}

/* Where the file has no shell, an empty object stands for it. */
static void add_asset(struct sheet *sheet, const struct node *shell)
{
    struct cells *cells = &sheet->rows.cells;
    struct buffer *html = &cells->html;
    const struct product product = overview_product(sheet->overview, sheet->shell_count ? shell : NULL);
    const char *title = title_of(sheet, shell, &product);

    if (sheet->stage == SHEET_EMPTY)
        html_begin(html, cells->words[WORD_OWN_TAG], title, style);
    buffer_add_text(html, "<header");
    if (sheet->shell_count)
        anchors_add_id(&cells->anchors, html, anchor_key(0, shell));
    buffer_add_char(html, '>');
    add_picture(sheet, shell, &product);
    buffer_add_text(html, "<div>\n");
    html_add(html, "<p class=\"over\">", product.facts[WORD_MANUFACTURER], "</p>\n");
    html_add(html, "<h1>", title, "</h1>\n");
    html_add(html, "<p>", text_for_reader(node_field(shell, FIELD_DESCRIPTION), sheet->options->languages),
             "</p>\n");
    if (product.facts[WORD_PRODUCT] && title != product.facts[WORD_PRODUCT])
        add_fact(cells, cells->words[WORD_PRODUCT], product.facts[WORD_PRODUCT]);
    overview_tell(&product, WORD_TYPE, shell, cells->words, add_fact, cells);
    add_holdings(sheet, shell, title);
    if (sheet->options->all)
        cells_add_fields(cells, shell);
    buffer_add_text(html, "</div></header>\n");
    sheet->stage = SHEET_IN_ASSETS;
}

static void begin_content(struct sheet *sheet)
{
    struct cells *cells = &sheet->rows.cells;
    size_t number = 0;

    if (sheet->stage == SHEET_IN_CONTENT)
        return;
    if (sheet->stage == SHEET_EMPTY)
        add_asset(sheet, &(const struct node){.kind = NODE_OBJECT});
    sheet->stage = SHEET_IN_CONTENT;
    sheet->chapter = sheet->overview->first;
    if (cells->source->aasx)
        embedding_prefer_pictures(&cells->embedding, cells->source->aasx->package);
    if (sheet->shell_count > 1 || sheet->overview->first == sheet->overview->last)
        return;
    html_add(&cells->html, "<nav aria-label=\"", cells->words[WORD_CONTENTS], "\">\n");
    for (const struct chapter *chapter = sheet->overview->first; chapter; chapter = chapter->next) {
        buffer_printf(&cells->html, "<a href=\"#s%zu\">", ++number);
        cells_add_words(cells, chapter->name);
        buffer_add_text(&cells->html, "</a>\n");
    }
    buffer_add_text(&cells->html, "</nav>\n");
}

static void add_section(struct sheet *sheet, const struct node *item)
{
    struct cells *cells = &sheet->rows.cells;
    struct buffer *html = &cells->html;
    const struct chapter *chapter = item->class == CLASS_SUBMODEL ? sheet->chapter : NULL;
    const uint64_t key = anchor_key(0, item);

    buffer_add_text(html, chapter || !item->parent ? "<details open" : "<details");
    anchors_add_id(&cells->anchors, html, key);
    buffer_add_text(html, "><summary");
    html_add(html, " title=\"",
             text_for_reader(node_field(item, FIELD_DESCRIPTION), sheet->options->languages), "\"");
    if (chapter) {
        buffer_printf(html, "><h2 id=\"s%zu\">", ++sheet->chapter_count);
        cells_add_words(cells, chapter->name);
        sheet->chapter = chapter->next;
    } else {
        buffer_add_text(html, "><h2>");
        cells_add_name(cells, item);
    }
    buffer_add_text(html, "</h2>");
    if (chapter && chapter->id)
        html_add(html, " <small>", map_get(&sheet->owners, chapter->id, strlen(chapter->id)), "</small>");
    if (node_says(node_field(item, FIELD_KIND), "Template"))
        html_add(html, " <small>(", cells->words[WORD_TEMPLATE], ")</small>");
    buffer_add_text(html, "</summary>\n");
    if (sheet->options->all || !chapter)
        cells_add_fields(cells, item);
    rows_add_children(&sheet->rows, item, key);
    buffer_add_text(html, "</details>\n");
}

void sheet_add_item(struct sheet *sheet, const struct node *item)
{
    if (item->class == CLASS_ASSET_ADMINISTRATION_SHELL) {
        add_asset(sheet, item);
    } else if (is_shown(sheet, item)) {
        begin_content(sheet);
        if (node_is_a(item, CLASS_SUBMODEL_ELEMENT))
            rows_add_element(&sheet->rows, item);
        else
            add_section(sheet, item);
    }
    rows_flush(&sheet->rows);
}

void sheet_finish(struct sheet *sheet, struct part *const *files, size_t file_count)
{
    struct cells *cells = &sheet->rows.cells;
    struct buffer *html = &cells->html;

    begin_content(sheet);
    if (file_count)
        html_add(html, "<details open><summary><h2>", cells->words[WORD_FILES], "</h2></summary>\n");
    for (size_t i = 0; i < file_count; i++) {
        buffer_add_text(html, "<div class=\"file\">");
        embed_part(&cells->embedding, html, files[i], false);
        buffer_add_text(html, "</div>\n");
        rows_flush(&sheet->rows);
    }
    buffer_add_text(html, file_count ? "</details>\n" : "");
    if (source_name(sheet)) {
        html_add(html, "<footer>", cells->words[WORD_SOURCE], ": ");
        html_add(html, "", source_name(sheet), "</footer>\n");
    }
    html_end(html);
    rows_flush(&sheet->rows);
    if (cells->embedding.left_out)
        sheet->options->note("%zu attachment%s only named, since the page takes %" PRIu64
                             " bytes of them; --embed SIZE allows more",
                             cells->embedding.left_out, cells->embedding.left_out == 1 ? " is" : "s are",
                             sheet->options->embedded_size);
}

void sheet_free(struct sheet *sheet)
{
    cells_free(&sheet->rows.cells);
    map_free(&sheet->owners);
    arena_free(&sheet->arena);
}
