#include "doc/writer.h"

#include "base/memory.h"
#include "base/spool.h"
#include "doc/emitter.h"

#include <stdlib.h>

enum { MOST_LISTS = 4, LIST_DEPTH = 1, ITEM_DEPTH = 2 };

/* The document in its order: the head, then each list's opening and items, and last all the rest. */
enum { HEAD = 0, TAIL = 2 * MOST_LISTS + 1, PIECE_COUNT };

struct writer {
    struct write_options options;
    const struct schema *schema;
    const struct layout *environment;
    struct spool pieces[PIECE_COUNT];
    const struct field_row *lists[MOST_LISTS]; /* in the order of the output */
    bool present[MOST_LISTS];                  /* even if empty */
    struct buffer rest;                        /* members that are no lists */
    const struct field_row *streamed;          /* the list that is open, where all goes through the head */
    enum model_class root_class;               /* with keeps_roots, once there is one */
    size_t piece_being_read;
};

static struct spool *opening_of(struct writer *writer, size_t list)
{
    return &writer->pieces[2 * list + 1];
}

static struct spool *items_of(struct writer *writer, size_t list)
{
    return &writer->pieces[2 * list + 2];
}

static struct emitter emitter_to(const struct writer *writer, struct buffer *out)
{
    return (struct emitter){out, writer->schema, &writer->options, NULL, NULL};
}

/* A list that has no place yet gets the next one. */
static size_t place_of(struct writer *writer, const struct field_row *row)
{
    size_t list = 0;

    while (list < MOST_LISTS - 1 && writer->lists[list] && writer->lists[list] != row)
        list++;
    writer->lists[list] = row;
    return list;
}

static void place_all_lists(struct writer *writer)
{
    for (size_t i = 0; i < writer->environment->row_count; i++)
        place_of(writer, &writer->environment->rows[i]);
}

struct writer *writer_new(version_set versions, const struct write_options *options)
{
    struct writer *writer = xcalloc(1, sizeof *writer);

    writer->options = *options;
    writer->schema = schema_for(versions);
    writer->environment = &writer->schema->layouts[CLASS_ENVIRONMENT];
    if (!options->keeps_list_order || (options->format == FORMAT_XML && !(versions & RELEASE_CANDIDATES)))
        place_all_lists(writer);
    return writer;
}

void writer_stream_to(struct writer *writer, struct output *output)
{
    writer->pieces[HEAD].output = output;
}

/* Ends the open list, if there is one, and begins this one; with NULL it ends the document. */
static void stream_list(struct writer *writer, const struct field_row *row)
{
    const struct emitter head = emitter_to(writer, &writer->pieces[HEAD].tail);

    if (writer->streamed)
        emit_line_start(&head, LIST_DEPTH);
    buffer_add_text(head.out, !writer->streamed ? "{" : row ? "]," : "]\n}\n");
    writer->streamed = row;
    if (row) {
        emit_line_start(&head, LIST_DEPTH);
        buffer_printf(head.out, "\"%s\": [", field_name(row->field));
    }
}

static bool add_root(struct writer *writer, const struct node *root, struct error *error)
{
    struct spool *text = items_of(writer, 0);
    const struct emitter emitter = {&text->tail, writer->schema, &writer->options, text, error};

    writer->root_class = (enum model_class)root->class;
    if (writer->options.format == FORMAT_XML)
        emit_xml_root(&emitter, root);
    else
        emit_json_value(&emitter, root, 0);
    buffer_add_char(emitter.out, '\n');
    return spool_settle(text, error);
}

bool writer_add(struct writer *writer, const struct node *item, struct error *error)
{
    if (writer->options.keeps_roots)
        return add_root(writer, item, error);

    const struct field_row *row = item->parent
                                      ? layout_row(writer->environment, (enum field)item->parent->field)
                                      : schema_list_of(writer->schema, (enum model_class)item->class);

    if (!row) {
        const struct emitter nowhere = emitter_to(writer, NULL);

        emit_loss(&nowhere, item, "an environment of this version has no list for it");
        return true;
    }

    const size_t list = place_of(writer, row);
    struct spool *items = writer->pieces[HEAD].output ? &writer->pieces[HEAD] : items_of(writer, list);
    const struct emitter emitter = {&items->tail, writer->schema, &writer->options, items, error};

    writer->present[list] = true;
    if (writer->options.indent_limit && spool_size(items) > writer->options.indent_limit)
        writer->options.indent = 0;
    if (writer->options.format == FORMAT_XML) {
        emit_xml_item(&emitter, item, row, ITEM_DEPTH);
    } else {
        if (items->output && row != writer->streamed)
            stream_list(writer, row);
        else if (spool_size(items))
            buffer_add_char(emitter.out, ',');
        emit_line_start(&emitter, ITEM_DEPTH);
        emit_json_value(&emitter, item, ITEM_DEPTH);
    }
    return spool_settle(items, error);
}

void writer_add_rest(struct writer *writer, const struct node *root)
{
    const struct emitter emitter = emitter_to(writer, &writer->rest);

    node_foreach (member, node_is_a(root, CLASS_ENVIRONMENT) ? root : NULL) {
        const struct field_row *row = layout_row(writer->environment, (enum field)member->field);

        if (row && member->kind == NODE_ARRAY) {
            writer->present[place_of(writer, row)] |= !member->length;
        } else if (row) {
            emit_loss(&emitter, member, "it is not a list, so it is left out");
        } else if (writer->options.format == FORMAT_XML && writer->schema->versions == V2_0 &&
                   !(member->flags & NODE_REPORTED)) {
            emit_loss(&emitter, member, "the XML of this version has no place for it");
        } else if (writer->options.format == FORMAT_XML) {
            emit_xml_stranger(&emitter, member, LIST_DEPTH);
        } else {
            if (writer->rest.length)
                buffer_add_char(&writer->rest, ',');
            emit_json_member(&emitter, member, LIST_DEPTH);
        }
    }
}

/* Returns whether the list is written. Its end goes to the start of the next piece. */
static bool frame_list(struct writer *writer, size_t list, bool follows_another)
{
    const struct field_row *row = writer->lists[list];
    const bool is_xml = writer->options.format == FORMAT_XML;
    const struct emitter opening = emitter_to(writer, &opening_of(writer, list)->tail);
    const struct emitter closing = emitter_to(writer, &opening_of(writer, list + 1)->tail);

    if (!writer->present[list] &&
        (!row->required || row->flags & (is_xml ? ROW_OPTIONAL_IN_XML : ROW_OPTIONAL_IN_JSON)))
        return false;
    if (follows_another && !is_xml)
        buffer_add_char(opening.out, ',');
    emit_line_start(&opening, LIST_DEPTH);
    buffer_printf(opening.out, is_xml ? "<%s>" : "\"%s\": [", field_name(row->field));
    if (spool_size(items_of(writer, list)))
        emit_line_start(&closing, LIST_DEPTH);
    if (is_xml)
        buffer_printf(closing.out, "</%s>", field_name(row->field));
    else
        buffer_add_char(closing.out, ']');
    return true;
}

static void frame_document(struct writer *writer, enum version version)
{
    const struct emitter head = emitter_to(writer, &writer->pieces[HEAD].tail);
    struct buffer *tail = &writer->pieces[TAIL].tail;
    const bool is_xml = writer->options.format == FORMAT_XML;
    bool has_lists = false;

    if (is_xml)
        emit_xml_prologue(&head, writer->root_class ? writer->root_class : CLASS_ENVIRONMENT, version);
    if (writer->root_class)
        return;
    buffer_add_char(head.out, is_xml ? '>' : '{');
    place_all_lists(writer);
    for (size_t list = 0; list < writer->environment->row_count; list++)
        has_lists |= frame_list(writer, list, has_lists);
    if (has_lists && writer->rest.length && !is_xml)
        buffer_add_char(tail, ',');
    buffer_add(tail, writer->rest.data, writer->rest.length);
    if (is_xml)
        buffer_printf(tail, "\n</%s>\n", writer->environment->table->xml_name);
    else
        buffer_add_text(tail, has_lists || writer->rest.length ? "\n}\n" : "}\n");
}

/* Fills the room, so that a small document goes down a pipe in one write, before `grep -q` can close it. */
static ssize_t read_pieces(void *state, void *bytes, size_t size, struct error *error)
{
    struct writer *writer = state;
    size_t filled = 0;

    while (filled < size && writer->piece_being_read < PIECE_COUNT) {
        const ssize_t count = spool_read(&writer->pieces[writer->piece_being_read], (char *)bytes + filled,
                                         size - filled, error);

        if (count < 0)
            return count;
        filled += (size_t)count;
        writer->piece_being_read += count == 0;
    }
    return (ssize_t)filled;
}

static void close_pieces(void *writer)
{
    writer_discard(writer);
}

struct input *writer_finish(struct writer *writer, enum version version, uint64_t *size)
{
    static const struct input_operations operations = {read_pieces, close_pieces};

    if (writer->streamed)
        stream_list(writer, NULL);
    else
        frame_document(writer, version);
    if (size) {
        *size = 0;
        for (size_t i = 0; i < PIECE_COUNT; i++)
            *size += spool_size(&writer->pieces[i]);
    }
    return input_new("the model", &operations, writer);
}

void writer_discard(struct writer *writer)
{
    if (!writer)
        return;
    for (size_t i = 0; i < PIECE_COUNT; i++)
        spool_free(&writer->pieces[i]);
    buffer_free(&writer->rest);
    free(writer);
}

bool write_json(const struct node *root, struct output *output, struct error *error)
{
    const struct write_options options = {.format = FORMAT_JSON, .indent = 2};
    struct spool text = {.output = output};

    emit_json_value(&(struct emitter){&text.tail, NULL, &options, &text, error}, root, 0);
    buffer_add_char(&text.tail, '\n');

    const bool done = !text.has_failed && output_write(output, text.tail.data, text.tail.length, error);

    spool_free(&text);
    return done;
}
