/* What paths and patterns name; and that each line of aas-show --flat, for the files given, leads back. */
#include "../helpers/expect.h"

#include "base/text.h"
#include "doc/path_search.h"
#include "doc/source.h"
#include "doc/value.h"
#include "jobs/show/page.h"

#include <stdlib.h>

static const char model[] =
    "{'submodels':[{'modelType':'Submodel','id':'urn:a.b#1','idShort':'Data','submodelElements':["
    "{'modelType':'Range','idShort':'Voltage','min':'1','semanticId':{'keys':[{'value':' "
    "0173-1#02-A#002'}]}},"
    "{'modelType':'MultiLanguageProperty','idShort':'Name','description':[{'language':'en','text':'D'}],"
    "'value':[{'language':'en','text':'E'},{'language':'de','text':'G'}]},"
    "{'modelType':'SubmodelElementList','idShort':'List','semanticIdListElement':{'keys':[{'value':'u:i@x#id'"
    "}]},"
    "'value':[{'modelType':'Property','value':'0'},{'modelType':'Property','idShort':'One','value':'1'}]},"
    "{'modelType':'Property','idShort':'a.b#c@d\\n','value':'odd'}]},"
    "{'modelType':'Submodel','id':'4711','idShort':'Data','submodelElements':["
    "{'modelType':'Range','idShort':'Voltage','min':'2'}]}]}";

/* Each hit is its path, and then its text or what it lacks. */
static const struct {
    const char *pattern;
    const char *hits;
} cases[] = {
    {"Data", "Data Data "},
    {"Data.Voltage#min", "Data.Voltage#min=1 Data.Voltage#min=2 "},
    {"urn:a.b#1.Voltage#min", "Data.Voltage#min=1 "},
    {"4711.*age#min", "Data.Voltage#min=2 "},
    {"4711#idShort", "Data#idShort=Data "},
    {"4711.Voltage#max", "Data.Voltage lacks #max "},
    {"4711.Voltage#mix", ""},
    {"4711.Voltage@de", ""},
    {"471.Voltage", ""},
    {"data.voltage", ""},
    {"*.Name@DE", "Data.Name@de "},
    {"Data.Name@fr", "Data.Name lacks @fr "},
    {"Data.Name#description@en", "Data.Name#description@en "},
    {"Data.List[1]", "Data.List[1] "},
    {"Data.List.One#value", "Data.List[1]#value=1 "},
    {"Data.List[*]", "Data.List[0] Data.List[1] "},
    {"Data.List[2]", ""},
    {"0173-1#02-A#*", "Data.Voltage "},
    {"0173-1#02-A#002#min", "Data.Voltage#min=1 "},
    {"0173-1#02-A#001", ""},
    {"u:i@x#id#value", "Data.List[0]#value=0 Data.List[1]#value=1 "},
    {"Data.List#semanticIdListElement.keys[1].value",
     "Data.List#semanticIdListElement.keys lacks [1].value "},
    {"Data.a.b#c@d\n#value", "Data.a.b#c@d\\n#value=odd "},
    {"", ""},
    {"#", ""},
};

static struct path_trail trail;
static struct buffer told;

static void tell(void *context, const struct path_hit *hit)
{
    struct buffer path = {0};

    (void)context;
    path_add(&path, hit->node);
    buffer_add_text(&told, path.data);
    if (hit->missing)
        buffer_printf(&told, " lacks %s", hit->missing);
    else if (node_text(hit->node))
        buffer_printf(&told, "=%s", hit->node->text);
    buffer_add_char(&told, ' ');
    buffer_free(&path);
}

static bool search_item(void *context, const struct document *document, struct node *item,
                        struct error *error)
{
    (void)document;
    (void)error;
    path_find(context, item);
    return true;
}

static void test_patterns(void)
{
    char json[sizeof model];
    struct error error;

    for (size_t i = 0; i < sizeof model; i++)
        json[i] = (char)(model[i] == '\'' ? '"' : model[i]);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct path_search search = {.text = cases[i].pattern, .found = tell, .trail = &trail};
        struct input *input = input_from_memory("model", json, strlen(json));

        buffer_clear(&told);
        EXPECT(read_documents(input, NULL,
                              &(struct document_handler){.context = &search, .item = search_item}, &error));
        EXPECT_TEXT(buffer_text(&told), cases[i].hits);
        input_close(input);
    }
}

static void test_steps(void)
{
    const char *path = "A.B[12].C#keys[0]@de-CH[4294967296]";

    buffer_clear(&told);
    for (struct path_step step; path_take_step(&path, &step);)
        buffer_printf(&told, "%c%.*s:%u ", "NIFL"[step.kind], (int)step.length, step.name,
                      (unsigned)step.index);
    EXPECT_TEXT(told.data, "NA:0 NB:0 I12:12 NC:0 Fkeys:0 I0:0 Lde-CH:0 ");
    EXPECT_TEXT(path, "[4294967296]");
}

struct line {
    const char *path;
    const char *value;
    const struct glossary *glossary;
    bool leads_back;
};

/* The place must have this path, and hold what the line shows. */
static void compare(void *context, const struct path_hit *hit)
{
    struct line *line = context;
    const struct node *node = hit->node;
    const struct node *texts = node_is_a(node, CLASS_REFERABLE) ? node_list(node, FIELD_VALUE) : node;

    buffer_clear(&told);
    path_add(&told, node);
    /* The class is shown even where the version has no member for it. */
    if (text_equals(hit->missing, "#modelType"))
        line->leads_back |= text_equals(line->value, class_name((enum model_class)node->class));
    if (hit->missing || !text_equals(told.data, line->path))
        return;
    buffer_clear(&told);
    if (node_is_a(node_first(texts), CLASS_ABSTRACT_LANG_STRING)) {
        node_foreach (text, texts) {
            buffer_clear(&told);
            value_add_scalar(&told, node_field(text, FIELD_TEXT));
            line->leads_back |= text_starts_with(line->value, told.data);
        }
        return;
    }
    if (node->field == FIELD_MODEL_TYPE)
        buffer_add_text(&told, class_name((enum model_class)node->parent->class));
    else if (node_is_a(node, CLASS_REFERABLE))
        value_add(&told, line->glossary, node);
    else if (node->class == CLASS_REFERENCE)
        value_add_reference(&told, line->glossary, node);
    else
        value_add_scalar(&told, node);
    line->leads_back |= node->field == FIELD_MODEL_TYPE ? text_starts_with(line->value, told.data)
                                                        : text_equals(line->value, told.data);
}

static bool show_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    char *lines = NULL;
    size_t size = 0;
    struct page page = {.options = &(struct show_options){.flat = true, .all = true},
                        .out = open_memstream(&lines, &size)};

    (void)document;
    (void)error;
    if (node_is_a(item, CLASS_REFERABLE))
        page_add_item(&page, item);
    fclose(page.out);
    for (char *rest = lines; *rest; ++*(size_t *)context) {
        struct line line = {.path = strsep(&rest, "\t"), .glossary = &page.glossary};

        line.value = strsep(&rest, "\n");
        path_find(&(struct path_search){line.path, compare, &line, &trail}, item);
        expect_true(line.leads_back, line.path, document->name, 0);
    }
    page_free(&page);
    free(lines);
    return true;
}

static void test_way_back(const char *path)
{
    size_t lines = 0;
    struct source source;
    struct error error;

    if (!EXPECT(source_open(&source, path, NULL, &error)))
        return;
    expect_true(
        source_walk(&source, &(struct document_handler){.context = &lines, .item = show_item}, &error) &&
            lines,
        "lines", path, 0);
    source_close(&source);
}

int main(int count, char **arguments)
{
    test_patterns();
    test_steps();
    for (int i = 1; i < count; i++)
        test_way_back(arguments[i]);
    path_trail_free(&trail);
    buffer_free(&told);
    return expect_summary();
}
