/* A model through the checker and both writers. */
#include "fuzz.h"

#include "base/text.h"
#include "doc/writer.h"

struct copy {
    struct write_options options;
    struct writer *writer; /* NULL where the document is of no kind that can be written */
    bool is_lossy;
};

struct copies {
    struct copy items[2];
    size_t documents;
};

static void note_loss(void *context, const struct node *node, const char *reason)
{
    struct copy *copy = context;

    drop_note("%s: %s", node_name(node), reason);
    copy->is_lossy = true;
}

static bool is_writable(const struct document *document)
{
    return document->versions & RELEASED_VERSIONS &&
           (document->class == CLASS_ENVIRONMENT || class_is_a(document->class, CLASS_IDENTIFIABLE));
}

static bool on_begin(void *context, const struct document *document, struct error *error)
{
    struct copies *copies = context;

    (void)error;
    if (copies->documents++ || !is_writable(document))
        return true;
    for (size_t i = 0; i < COUNT_OF(copies->items); i++) {
        struct copy *copy = &copies->items[i];

        copy->options = (struct write_options){
            .format = i ? FORMAT_XML : FORMAT_JSON, .context = copy, .lost = note_loss};
        copy->writer = writer_new(document->versions, &copy->options);
    }
    return true;
}

static bool on_item(void *context, const struct document *document, struct node *item, struct error *error)
{
    const struct copies *copies = context;

    for (size_t i = 0; i < COUNT_OF(copies->items); i++)
        if (!document->ordinal && copies->items[i].writer &&
            !writer_add(copies->items[i].writer, item, error))
            return false;
    return true;
}

static bool on_end(void *context, const struct document *document, struct node *root, struct error *error)
{
    const struct copies *copies = context;

    (void)error;
    for (size_t i = 0; i < COUNT_OF(copies->items); i++)
        if (!document->ordinal && copies->items[i].writer && document->class == CLASS_ENVIRONMENT)
            writer_add_rest(copies->items[i].writer, root);
    return true;
}

void check_and_write(const void *bytes, size_t size)
{
    struct copies copies = {0};
    const struct document_handler handler = {
        .context = &copies, .begin = on_begin, .item = on_item, .end = on_end};
    struct findings findings = {0};
    struct checker *checker = checker_new(&(struct check_options){.takes_messages = true}, &findings);
    struct input *input = input_in_pieces(bytes, size);
    struct error error;
    const bool is_whole = checker_read(checker, input, &handler, &error) && checker_saw_everything(checker);

    checker_finish(checker);
    input_close(input);
    for (size_t i = 0; i < COUNT_OF(copies.items) && copies.items[i].writer; i++) {
        const struct copy *copy = &copies.items[i];

        /* Before 3.0, the schemas for JSON and for XML demand different things. */
        if (!is_whole)
            writer_discard(copy->writer);
        else if (findings.tally.errors || copy->is_lossy || !(findings.version & V3_X))
            require_well_formed(writer_finish(copy->writer, findings.version, NULL));
        else
            require_valid(writer_finish(copy->writer, findings.version, NULL));
    }
    findings_sort(&findings);
    review_findings(&findings);
}
