#include "jobs/server/reply.h"

#include "base/escape.h"
#include "base/quantity.h"
#include "base/text.h"
#include "doc/edit.h"
#include "doc/reader.h"

#include <stdio.h>
#include <strings.h>

enum { SNIFF_SIZE = 256, CURSOR_LIMIT = 8 * 1024, ID_LIMIT = 8 * 1024 };

static struct input *open_json(struct extent json, struct error *error)
{
    struct input *input = extent_input(json, "the reply");
    size_t length = 0;
    const char *start = input_peek(input, SNIFF_SIZE, &length, error);

    if (start && text_starts_with(start, "\xEF\xBB\xBF"))
        start += 3;
    if (start && length && start[strspn(start, " \t\r\n")] != '<')
        return input;
    if (start)
        error_set(error, STATUS_UNUSABLE,
                  "the reply is %s, not JSON; see that the URL is the base of the interface, such as "
                  "https://HOST/api/v3.0, and that no login page stands before it",
                  length ? "HTML or XML" : "empty");
    input_close(input);
    return NULL;
}

static bool read_values(struct extent json, json_value_function take, void *context, struct error *error)
{
    struct input *input = open_json(json, error);
    const bool done = input && read_json_values(input, take, context, error);

    input_close(input);
    return done;
}

static bool is_id(const struct node *id)
{
    return node_text(id) && id->length && id->length <= ID_LIMIT && strlen(id->text) == id->length;
}

struct wanted {
    enum model_class class;
    const char *id;
    struct arena *arena;
    struct node *found;
};

static bool take_identifiable(void *context, const struct document *document, struct node *item,
                              struct error *error)
{
    struct wanted *wanted = context;
    const struct node *type = node_field(item, FIELD_MODEL_TYPE);
    const struct node *id = node_field(item, FIELD_ID);

    if (wanted->found || !(document->versions & V3_X) || !is_id(id) ||
        (type && !node_says(type, class_name(wanted->class))))
        return error_set(error, STATUS_UNUSABLE, "the reply is not one %s of metamodel 3",
                         class_name(wanted->class));
    if (wanted->id && !node_says(id, wanted->id))
        return error_set(error, STATUS_UNUSABLE, "the reply has another id than was asked for");
    wanted->found = node_copy(wanted->arena, item);
    return true;
}

struct node *reply_identifiable(struct extent json, enum model_class class, const char *id,
                                struct arena *arena, struct error *error)
{
    struct wanted wanted = {class, id, arena, NULL};
    struct input *input = open_json(json, error);
    const bool done =
        input &&
        read_documents(input, &(struct read_options){.root_class = class},
                       &(struct document_handler){.context = &wanted, .item = take_identifiable}, error);

    input_close(input);
    if (done && !wanted.found)
        error_set(error, STATUS_UNUSABLE, "the reply holds no %s", class_name(class));
    return done ? wanted.found : NULL;
}

struct page {
    json_value_function take;
    void *context;
    struct buffer *cursor;
};

static bool take_page(void *context, const struct node *root, struct error *error)
{
    const struct page *page = context;
    const struct node *paging = node_member(root, "paging_metadata");
    const struct node *cursor = node_member(paging ? paging : node_member(root, "pagingMetadata"), "cursor");
    const struct node *list = node_is(root, NODE_ARRAY) ? root : node_member(root, "result");

    if (!node_is(list, NODE_ARRAY) && (!paging || (list && list->kind != NODE_NULL)))
        return error_set(error, STATUS_UNUSABLE, "the reply is no page: it lacks the list \"result\"");
    if (node_is(cursor, NODE_STRING) || node_is(cursor, NODE_NUMBER))
        buffer_add(page->cursor, cursor->text, cursor->length);
    else if (cursor && cursor->kind != NODE_NULL)
        return error_set(error, STATUS_UNUSABLE, "the cursor of the page is %s", node_kind_name(cursor));
    if (page->cursor->length > CURSOR_LIMIT)
        return error_set(error, STATUS_UNUSABLE, "the cursor has more than %d bytes", CURSOR_LIMIT);
    node_foreach (entry, list) {
        if (!is_id(node_member(entry, "id")))
            return error_set(error, STATUS_UNUSABLE, "an entry of the page has no usable id");
        if (!page->take(page->context, entry, error))
            return false;
    }
    return true;
}

bool reply_page(struct extent json, json_value_function take, void *context, struct buffer *cursor,
                struct error *error)
{
    buffer_clear(cursor);
    return read_values(json, take_page, &(struct page){take, context, cursor}, error);
}

struct grant {
    struct buffer *token;
    uint64_t lifetime;
};

static bool take_grant(void *context, const struct node *root, struct error *error)
{
    struct grant *grant = context;
    const char *token = node_text(node_member(root, "access_token"));
    const struct node *seconds = node_member(root, "expires_in");

    (void)error;
    buffer_clear(grant->token);
    buffer_add_text(grant->token, token ? token : "");
    if (!seconds || seconds->kind <= NODE_ARRAY || !parse_count(seconds->text, &grant->lifetime))
        grant->lifetime = 0;
    return true;
}

/* The parser's own message could quote a part of the token. */
bool reply_token(struct extent json, struct buffer *token, uint64_t *lifetime, struct error *error)
{
    struct grant grant = {token, 0};
    const bool done = read_values(json, take_grant, &grant, error) && token->length;

    *lifetime = grant.lifetime;
    return done || error_set(error, STATUS_UNUSABLE, "the reply is not JSON with an access_token");
}

static void add_sentence(struct buffer *out, const struct node *text)
{
    if (node_text(text) && text->length)
        buffer_printf(out, "%s%s", out->length ? "; " : "", text->text);
}

/* The Result of the specification, or what OAuth and common web frameworks give. */
static bool take_complaint(void *context, const struct node *root, struct error *error)
{
    struct buffer *out = context;

    (void)error;
    add_sentence(out, root);
    node_foreach (message, node_is(root, NODE_ARRAY) ? root : node_member(root, "messages"))
        add_sentence(out, node_member(message, "text"));
    if (!out->length)
        for (const char *const *key = WORDS("error", "error_description", "title", "detail", "message"); *key;
             key++)
            add_sentence(out, node_member(root, *key));
    return true;
}

static void add_without_markup(struct buffer *out, const char *text)
{
    const bool is_markup = text[strspn(text, " \t\r\n")] == '<';
    const char *body = is_markup ? strcasestr(text, "<body") : NULL;
    bool is_in_tag = false;

    for (text = body ? body : text; *text; text++) {
        is_in_tag = is_in_tag || (is_markup && *text == '<');
        if (!is_in_tag && !is_space(*text))
            buffer_add_char(out, *text);
        else if (out->length && out->data[out->length - 1] != ' ')
            buffer_add_char(out, ' ');
        is_in_tag = is_in_tag && *text != '>';
    }
}

struct answer reply_answer(struct call *call, const struct credentials *credentials)
{
    struct answer answer;
    struct buffer said = {0};
    struct buffer censored = {0};
    struct error ignored;

    if (!read_values(extent_of(&call->reply), take_complaint, &said, &ignored) && !call->reply.filed) {
        credentials_add_censored(credentials, &censored, buffer_text(&call->reply.tail));
        add_without_markup(&said, buffer_text(&censored));
        buffer_clear(&censored);
    }
    credentials_add_censored(credentials, &censored, buffer_text(&said));

    size_t length = censored.length;
    const char *start = text_trim(buffer_text(&censored), &length);

    snprintf(answer.text, sizeof answer.text, "the server answers %ld%s%s", call->status, length ? ", " : "",
             length ? quote_bytes(start, length).text : "");
    buffer_free(&said);
    buffer_free(&censored);
    return answer;
}
