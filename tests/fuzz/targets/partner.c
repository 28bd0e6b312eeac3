/* Getting a model ready for a partner: the filter, aas-show, the template check and the web pages. */
#include "../fuzz.h"

#include "base/text.h"
#include "base/utf8.h"
#include "check/report/report.h"
#include "check/report/submodels.h"
#include "check/template/set.h"
#include "check/validate.h"
#include "jobs/filter/filter.h"
#include "jobs/show/show.h"

#include <stdlib.h>

/* It fits many names, and never an index. */
#define PATTERN "*.*e"

static bool is_valid(const char *path)
{
    struct findings findings = {0};
    struct error error;
    const bool valid = validate_file(path, &(struct check_options){0}, &findings, &error) &&
                       !findings.tally.errors && findings.version & RELEASED_VERSIONS;

    findings_free(&findings);
    return valid;
}

static void choose_filter(struct filter_options *options, size_t choice)
{
    switch (choice % 5) {
    case 0:
        string_list_add(&options->keep, PATTERN);
        break;
    case 1:
        options->role = "Customer";
        break;
    case 2:
        options->view = "Service";
        break;
    default:
        string_list_add(&options->drop, PATTERN);
    }
    if (choice & 1)
        string_list_add(&options->languages, "de");
    options->prune = choice & 2;
}

/* A valid model stays valid, and nothing is left in it that --drop would match. The format stays, since
   the older schemas demand different things of JSON and XML. */
static void try_filter(const char *path, enum format format, size_t choice, bool was_valid)
{
    struct filter_options options = {
        .flow = {.output = scratch_path("filtered"), .format = (int)format, .note = drop_note}};
    struct error error;

    choose_filter(&options, choice);
    if (filter_file(path, &options, &error)) {
        (was_valid ? require_valid : require_well_formed)(input_open(options.flow.output, &error));
        if (was_valid && options.drop.count)
            REQUIRE(!filter_file(options.flow.output, &options, &error),
                    "something that was dropped is still there");
    }
    string_list_free(&options.keep);
    string_list_free(&options.drop);
    string_list_free(&options.languages);
}

/* All is fit for a terminal, and a flat line has one tab. */
static void try_show(const char *path, size_t choice)
{
    const struct show_options options = {.flat = choice & 1,
                                         .all = choice % 3 != 0,
                                         .languages = choice & 4 ? "de_CH:fr" : NULL,
                                         .note = drop_note};
    struct error error;
    char *text = NULL;
    size_t length = 0;
    unsigned tabs = 0;
    FILE *out = open_memstream(&text, &length);

    REQUIRE(out, "out of memory");
    show_file(path, &options, out, &error);
    REQUIRE(fclose(out) == 0 && utf8_is_valid(text, length), text);
    for (size_t i = 0; i < length; i++) {
        REQUIRE((unsigned char)text[i] >= ' ' || text[i] == '\t' || text[i] == '\n', text);
        REQUIRE(text[i] != '\n' || tabs == options.flat, text);
        tabs = text[i] == '\n' ? 0 : tabs + (text[i] == '\t');
    }
    free(text);
}

static bool is_among(const char *name, size_t length, const char *const *names)
{
    while (*names && (strlen(*names) != length || memcmp(*names, name, length) != 0))
        names++;
    return *names != NULL;
}

/* Returns where the attribute ends. An address leads into the page, or holds its own content. */
static const char *require_harmless_attribute(const char *name, const char *page)
{
    const size_t length = strcspn(name, "= >");
    const char *value = name + length + strlen("=\"");

    REQUIRE(is_among(name, length,
                     WORDS("alt", "aria-label", "class", "download", "href", "id", "lang", "open", "src",
                           "title")),
            name);
    if (name[length] != '=')
        return name + length;
    REQUIRE(value[-1] == '"' && value[strcspn(value, "\"<>")] == '"', name);
    REQUIRE(!text_starts_with(name, "src") || text_starts_with(value, "data:image/"), name);
    REQUIRE(!text_starts_with(name, "href") || *value == '#' ||
                text_starts_with(value, "data:application/octet-stream;"),
            name);
    if (text_starts_with(name, "href=\"#")) {
        char id[40];

        snprintf(id, sizeof id, " id=\"%.*s\"", (int)strcspn(value + 1, "\""), value + 1);
        REQUIRE(strstr(page, id), name);
    }
    return strchr(value, '"') + 1;
}

/* The page has only our own markup, and closes what it opens. Frees it. */
static void require_harmless_page(char *page, size_t length)
{
    const char *tag = strstr(page, "<main>");
    int depth = 2; /* html and body */

    REQUIRE(tag && strlen(page) == length && utf8_is_valid(page, length), page);
    REQUIRE(text_starts_with(strchr(strstr(page, "<title>") + 1, '<'), "</title>\n<style>"), page);
    while ((tag = strchr(tag, '<'))) {
        const char *name = tag + 1 + (tag[1] == '/');
        const size_t size = strcspn(name, " >");

        REQUIRE(
            is_among(name, size,
                     WORDS("a", "b", "bdi", "body", "br", "dd", "details", "div", "dl", "dt", "footer", "h1",
                           "h2", "h3", "header", "html", "img", "li", "main", "mark", "nav", "ol", "p", "pre",
                           "section", "small", "span", "strong", "summary", "table", "td", "th", "tr")),
            tag);
        depth += tag[1] == '/' ? -1 : !is_among(name, size, WORDS("br", "img"));
        for (tag = name + size; *tag == ' ';)
            tag = require_harmless_attribute(tag + 1, page);
        REQUIRE(*tag == '>', name);
    }
    REQUIRE(depth == 0, page);
    free(page);
}

static void try_sheet(const char *path, size_t choice)
{
    const struct show_options options = {.html = true,
                                         .all = choice % 3 == 0,
                                         .languages = choice & 4 ? "de_CH:fr" : "en",
                                         .embedded_size = choice & 1 ? 100 : 1 << 20,
                                         .note = drop_note};
    struct error error;
    char *page = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&page, &length);

    REQUIRE(out, "out of memory");

    const bool done = show_file(path, &options, out, &error);

    REQUIRE(fclose(out) == 0, "out of memory");
    if (done)
        require_harmless_page(page, length);
    else
        free(page);
}

static void try_report(const char *path)
{
    struct findings findings = {0};
    struct error error;
    char *page = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&page, &length);

    REQUIRE(out, "out of memory");

    struct report *report = report_open(out, &(struct report_options){.tool = "fuzz", .format = REPORT_HTML});

    if (validate_file(path, &(struct check_options){.check_submodel = submodels_check}, &findings, &error))
        report_file(report, path, &findings);
    report_close(report);
    findings_free(&findings);
    REQUIRE(fclose(out) == 0, "out of memory");
    require_harmless_page(page, length);
}

static size_t submodels_checked;

static void check_and_count(const struct template_set *set, const struct node *submodel,
                            struct findings *findings)
{
    submodels_checked++;
    template_set_check(set, submodel, findings);
}

/* With `must_conform`, a lone submodel has no errors against the template. */
static void try_template(const char *template, const char *instance, bool must_conform)
{
    struct string_list paths = {0};
    struct findings findings = {0};
    struct error error;

    string_list_add(&paths, template);

    struct template_set *set = template_set_load(&paths, NULL, drop_note, &error);

    submodels_checked = 0;
    if (set)
        validate_file(instance, &(struct check_options){.check_submodel = check_and_count, .templates = set},
                      &findings, &error);
    REQUIRE(!must_conform || submodels_checked != 1 || !findings.tally.errors,
            "the submodel does not conform to itself");
    review_findings(&findings);
    template_set_free(set);
    string_list_free(&paths);
}

static bool mentions(const uint8_t *data, size_t size, const char *word)
{
    return memmem(data, size, word, strlen(word)) != NULL;
}

/* A form feed ends a template, and starts its instance. Without one, the model is its own template. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *feed = memchr(data, '\f', size);
    const char *path = scratch_file("model", data, feed ? (size_t)(feed - data) : size);

    if (feed) {
        try_template(path, scratch_file("instance", feed + 1, size - (size_t)(feed - data) - 1), false);
        return 0;
    }

    const bool was_valid = is_valid(path);
    /* These can demand what the template itself does not show. A zero byte may hide them, in UTF-16. */
    const bool is_plain = !mentions(data, size, "ualifier") && !mentions(data, size, "onstraint") &&
                          !mentions(data, size, "ElementList") && !mentions(data, size, "allowDuplicates") &&
                          !memchr(data, '\0', size);

    /* The size picks the options, so that an input stays a file that the tools can be given. */
    try_filter(path, mentions(data, size, "xmlns") ? FORMAT_XML : FORMAT_JSON, size, was_valid);
    try_show(path, size);
    try_sheet(scratch_archive("shown", data, size), size);
    try_report(path);
    try_template(path, path, was_valid && is_plain);
    return 0;
}
