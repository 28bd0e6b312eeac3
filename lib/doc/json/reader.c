/* Builds the tree from JSON, and hands over an environment's items as they are completed.
   The reader is our own, since Jansson can neither stream nor tell where a value stood. */
#include "doc/bind.h"
#include "doc/json/scanner.h"
#include "doc/json/shape.h"
#include "model/cursor.h"

/* Items are held back until this many values have been read, so that the shape has a fair sample. */
enum { SAMPLE_VALUES = 4000 };

struct json_reader {
    struct scanner scanner;
    struct intake *intake;
    struct arena *arena; /* where new nodes go */
    struct node *root;
    size_t values;      /* held in memory */
    size_t next_sample; /* the number of values at which to look at the shape again */
    bool streaming;     /* the root is known to be an environment, and the handler has begun */
    bool in_messages;   /* this document or the one before is a message */
    bool after_message; /* so this is one too, however broken: a stray value must not end a stream */
};

static ALWAYS_INLINE bool parse_value(struct json_reader *reader, struct node *node, unsigned depth);

static bool begin_document(struct json_reader *reader, enum model_class class)
{
    const version_set assumed = reader->intake->options->assumed_versions;

    return intake_begin(reader->intake, json_versions(reader->root, assumed ? assumed : V3_X), class);
}

static enum model_class root_class(const struct json_reader *reader)
{
    const enum model_class wanted = reader->intake->options->root_class;

    return reader->after_message  ? CLASS_MESSAGE
           : wanted != CLASS_NONE ? wanted
                                  : json_root_class(reader->root);
}

/* The items of a list that this version lacks stay unbound, and are handed over all the same. */
static bool hand_over_list(struct json_reader *reader, struct node *list)
{
    const struct schema *schema = reader->intake->document.schema;
    struct node *item = list->first;

    list->first = NULL;
    list->row = layout_row(&schema->layouts[CLASS_ENVIRONMENT], (enum field)list->field);
    for (; item; item = item->next) {
        item->row = list->row;
        if (list->row)
            bind_object(schema, item, list->row->class);
        if (!intake_item(reader->intake, item))
            return false;
    }
    return true;
}

static bool start_streaming(struct json_reader *reader)
{
    reader->streaming = true;
    reader->root->class = CLASS_ENVIRONMENT;
    if (!begin_document(reader, CLASS_ENVIRONMENT))
        return false;
    for (struct node *member = reader->root->first; member; member = member->next)
        if (member->kind == NODE_ARRAY && names_environment_list((enum field)member->field) &&
            !hand_over_list(reader, member))
            return false;
    return true;
}

/* A shell has a list named submodels too, of references. */
static bool is_environment_so_far(const struct json_reader *reader)
{
    return root_class(reader) == CLASS_ENVIRONMENT &&
           !node_field(node_first(node_field(reader->root, FIELD_SUBMODELS)), FIELD_KEYS);
}

static bool after_environment_item(struct json_reader *reader, struct node *list)
{
    if (!reader->streaming) {
        if (reader->values < reader->next_sample)
            return true;
        reader->next_sample *= 2;
        if (!is_environment_so_far(reader))
            return true;
    }
    if (!(reader->streaming ? hand_over_list(reader, list) : start_streaming(reader)))
        return false;
    arena_reset(&reader->intake->items);
    reader->values = 0;
    return true;
}

/* Takes the comma or the bracket after a value. */
static ALWAYS_INLINE bool parse_separator(struct json_reader *reader, char closing, bool *more)
{
    struct scanner *scanner = &reader->scanner;
    const int byte = scanner_peek(scanner);

    if (byte != ',' && byte != closing)
        return scanner_unexpected(scanner, closing == '}' ? "a comma or \"}\"" : "a comma or \"]\"");

    const struct position position = scanner_position(scanner);

    scanner->next++;
    *more = byte == ',';
    if (*more && scanner_peek(scanner) == closing)
        return intake_fail(reader->intake, FLAW_SYNTAX, position,
                           "JSON allows no comma before \"%c\"; remove it", closing);
    return true;
}

/* Takes the opening bracket, and returns whether anything comes before the closing one. */
static inline bool open_container(struct scanner *scanner, char closing)
{
    scanner->next++;
    if (scanner_peek(scanner) != closing)
        return true;
    scanner->next++;
    return false;
}

static bool parse_array(struct json_reader *reader, struct node *array, unsigned depth)
{
    const bool holds_items =
        depth == 1 && !reader->intake->is_plain && names_environment_list((enum field)array->field);
    struct node *last = NULL;

    if (holds_items)
        reader->arena = &reader->intake->items;
    for (bool more = open_container(&reader->scanner, ']'); more;) {
        struct node *item = node_new(reader->arena, NODE_OBJECT, array, (struct position){0});

        if (!parse_value(reader, item, depth + 1))
            return false;
        item->index = array->length++;
        *(last && array->first ? &last->next : &array->first) = item;
        last = item;
        if ((holds_items && !after_environment_item(reader, array)) || !parse_separator(reader, ']', &more))
            return false;
    }
    if (holds_items)
        reader->arena = &reader->intake->outer;
    return true;
}

static inline bool parse_key(struct json_reader *reader, struct node *member)
{
    struct scanner *scanner = &reader->scanner;
    struct token key;

    if (scanner_peek(scanner) != '"')
        return scanner_unexpected(scanner, "a key in double quotes");
    member->position = scanner_position(scanner);
    if (!scanner_string(scanner, &key))
        return false;
    member->field = (uint8_t)field_named(key.text, key.length);
    if (member->field == FIELD_UNKNOWN) {
        if (memchr(key.text, '\0', key.length))
            return intake_fail(reader->intake, FLAW_SYNTAX, member->position,
                               "a key holds the character U+0000");
        member->name = arena_copy(reader->arena, key.text, key.length);
    }
    if (scanner_peek(scanner) != ':')
        return scanner_unexpected(scanner, "a colon");
    scanner->next++;
    return true;
}

static bool parse_object(struct json_reader *reader, struct node *object, unsigned depth)
{
    struct node **link = &object->first;

    for (bool more = open_container(&reader->scanner, '}'); more;) {
        struct node *member = node_new(reader->arena, NODE_OBJECT, object, (struct position){0});

        if (!parse_key(reader, member))
            return false;

        const struct position key = member->position;

        if (++object->length > MEMBER_LIMIT && !reader->intake->is_plain)
            return intake_fail(reader->intake, FLAW_LIMIT, key,
                               "an object has more than %d keys, so this is not AAS JSON", MEMBER_LIMIT);
        *link = member;
        link = &member->next;
        if (!depth && (member->field == FIELD_FRAME || member->field == FIELD_INTERACTION_ELEMENTS))
            reader->in_messages = !reader->intake->is_plain;
        else if (!depth && !reader->after_message && names_environment_list((enum field)member->field))
            reader->in_messages = false;
        if (!parse_value(reader, member, depth + 1) || !parse_separator(reader, '}', &more))
            return false;
        if (member->position.line == key.line && member->position.column - key.column <= UINT16_MAX)
            member->name_width = (uint16_t)(member->position.column - key.column);
    }
    return true;
}

static bool parse_container(struct json_reader *reader, struct node *node, unsigned depth)
{
    if (depth >= DEPTH_LIMIT)
        return intake_fail_at_depth(reader->intake, node->position);
    if (*reader->scanner.next == '[') {
        node->kind = NODE_ARRAY;
        return parse_array(reader, node, depth);
    }
    if (reader->in_messages && depth && node->position.column == 1)
        return intake_fail(reader->intake, FLAW_SYNTAX, node->position,
                           "a message starts here before the last one has ended");
    return parse_object(reader, node, depth);
}

static ALWAYS_INLINE void set_scalar(struct json_reader *reader, struct node *node, enum node_kind kind,
                                     struct token token)
{
    char *text = arena_allocate(reader->arena, (token.length | (TOKEN_BLOCK - 1)) + 1);
    size_t copied = 0;

    do
        memcpy(text + copied, token.text + copied, TOKEN_BLOCK);
    while ((copied += TOKEN_BLOCK) < token.length);
    text[token.length] = '\0';
    node->kind = (uint8_t)kind;
    node->text = text;
    node->length = (uint32_t)token.length;
    node->flags = token.plain ? NODE_PLAIN : 0;
}

static bool parse_word(struct json_reader *reader, struct node *node)
{
    enum node_kind kind = NODE_NULL;
    struct token token;

    if (!scanner_word(&reader->scanner, &token, &kind))
        return false;
    set_scalar(reader, node, kind, token);
    return true;
}

static ALWAYS_INLINE bool parse_value(struct json_reader *reader, struct node *node, unsigned depth)
{
    struct scanner *scanner = &reader->scanner;
    const int byte = scanner_peek(scanner);
    struct token token;

    node->position = scanner_position(scanner);
    if (++reader->values > VALUE_LIMIT)
        return intake_fail_at_size(reader->intake, node->position);
    if (byte != '"')
        return byte == '{' || byte == '[' ? parse_container(reader, node, depth) : parse_word(reader, node);
    if (!scanner_string(scanner, &token))
        return false;
    set_scalar(reader, node, NODE_STRING, token);
    return true;
}

static bool refuse_stranger(struct json_reader *reader)
{
    struct buffer description = {0};

    json_describe_stranger(&description, reader->root);
    intake_fail(reader->intake, FLAW_NOT_AAS, reader->root->position, "%s", description.data);
    reader->intake->failure.foreign = !reader->intake->document.ordinal && json_is_foreign(reader->root);
    buffer_free(&description);
    return false;
}

static bool finish_document(struct json_reader *reader)
{
    struct intake *intake = reader->intake;
    struct node *root = reader->root;
    const enum model_class class = reader->streaming ? CLASS_ENVIRONMENT : root_class(reader);

    if (class == CLASS_NONE)
        return refuse_stranger(reader);
    reader->in_messages = class == CLASS_MESSAGE;
    if (class == CLASS_ENVIRONMENT && root->kind == NODE_OBJECT) {
        if (!reader->streaming && !start_streaming(reader))
            return false;
        bind_object(intake->document.schema, root, class);
        return intake_end(intake, root);
    }
    if (!begin_document(reader, class))
        return false;
    if (class != CLASS_MESSAGE)
        bind_object(intake->document.schema, root, class);
    return intake_item(intake, root) && intake_end(intake, root);
}

static bool read_document(struct json_reader *reader)
{
    struct intake *intake = reader->intake;

    arena_reset(&intake->items);
    arena_reset(&intake->outer);
    reader->arena = &intake->outer;
    reader->root = node_new(reader->arena, NODE_OBJECT, NULL, (struct position){0});
    reader->values = 0;
    reader->next_sample = SAMPLE_VALUES;
    reader->streaming = false;
    reader->after_message = reader->in_messages;
    if (parse_value(reader, reader->root, 0))
        return intake->is_plain ? intake_item(intake, reader->root) : finish_document(reader);
    if (intake->is_plain)
        return false;
    if (intake->failure.message && intake->failure.kind == FLAW_LIMIT && !intake->document.ordinal)
        intake->failure.foreign = node_first(reader->root) && json_is_foreign(reader->root);
    /* What stands before a syntax error is still worth checking. */
    if (intake->failure.message && !reader->streaming && node_first(reader->root) &&
        is_environment_so_far(reader))
        start_streaming(reader);
    return false;
}

/* In a stream, a broken message costs only itself. */
static bool resume_after_failure(struct json_reader *reader, struct position start)
{
    struct scanner *scanner = &reader->scanner;

    if (!reader->in_messages || !reader->intake->failure.message)
        return false;
    intake_report_failure(reader->intake);
    reader->intake->stopped = false;
    if (scanner->line == start.line && scanner_position(scanner).column == start.column &&
        scanner->next != scanner->end)
        scanner->next++;
    return scanner_skip_to_next_message(scanner);
}

bool read_json(struct intake *intake, struct input *input)
{
    struct json_reader reader = {.intake = intake,
                                 .in_messages = intake->options->root_class == CLASS_MESSAGE};
    bool whole = true;

    scanner_start(&reader.scanner, intake, input);
    for (; scanner_peek(&reader.scanner) != SCANNER_END; intake->document.ordinal++) {
        const struct position start = scanner_position(&reader.scanner);

        if (intake->document.ordinal &&
            !is_one_of(*reader.scanner.next, intake->is_plain ? "{[\"-0123456789tfn" : "{["))
            scanner_unexpected(&reader.scanner, "the end of the file");
        else if (read_document(&reader))
            continue;
        whole = false;
        if (!resume_after_failure(&reader, start))
            break;
    }
    if (whole && !intake->document.ordinal)
        intake_fail(intake, FLAW_NOT_AAS, (struct position){1, 1}, "the file is empty");
    scanner_free(&reader.scanner);
    return whole && !intake->stopped;
}
