#include "jobs/server/repository.h"

#include "base/escape.h"
#include "base/text.h"
#include "jobs/server/oauth.h"
#include "jobs/server/url.h"
#include "package/name.h"

#include <inttypes.h>
#include <stdio.h>

#define WITH_BLOBS "extent=withBlobValue"

enum { PAGE_ITEMS = 100 };

const struct kind_row kinds[KIND_COUNT] = {
    {CLASS_ASSET_ADMINISTRATION_SHELL, "/shells", "shell", "shells"},
    {CLASS_SUBMODEL, "/submodels", "submodel", "submodels"},
    {CLASS_CONCEPT_DESCRIPTION, "/concept-descriptions", "concept description", "concept descriptions"},
};

bool repository_open(struct repository *repository, const struct server_settings *settings,
                     struct error *error)
{
    const struct client client = {.settings = settings,
                                  .credentials = &repository->credentials,
                                  .renew = settings->token_url ? oauth_renew : NULL};

    *repository = (struct repository){.settings = settings};
    return credentials_load(&repository->credentials, settings, error) &&
           http_open(&repository->http, client, error);
}

void repository_close(struct repository *repository)
{
    http_close(&repository->http);
    credentials_free(&repository->credentials);
    spool_free(&repository->stash);
    arena_free(&repository->trees);
}

static void set_url(const struct repository *repository, struct buffer *url, struct address item)
{
    buffer_clear(url);
    buffer_add_text(url, repository->settings->urls[item.kind]);
    while (url->data[url->length - 1] == '/')
        buffer_set_length(url, url->length - 1);
    buffer_add_text(url, kinds[item.kind].path);
    if (item.id) {
        buffer_add_char(url, '/');
        add_base64url(url, item.id);
    }
}

static void ask(const struct repository *repository, struct call *call, enum method method,
                struct address item, struct extent json)
{
    call->request = (struct request){.method = method,
                                     .body = json,
                                     .body_type = "application/json",
                                     .reply_limit = repository->settings->reply_limit};
    set_url(repository, &call->url, item);
    buffer_clear(&call->result_url);
}

/* It comes last, so that it can be taken off again. */
static void add_extent(const struct repository *repository, struct call *call, enum kind kind)
{
    if (kind == KIND_SUBMODEL && !repository->refuses_extent)
        buffer_printf(&call->url, "%c" WITH_BLOBS, strchr(call->url.data, '?') ? '&' : '?');
}

bool ask_again_plainly(struct repository *repository, struct call *call)
{
    if ((call->status != HTTP_NOT_IMPLEMENTED && call->status != HTTP_BAD_REQUEST) ||
        !text_ends_with(call->url.data, WITH_BLOBS))
        return false;
    /* A 400 may be about this one request. */
    repository->refuses_extent = repository->refuses_extent || call->status == HTTP_NOT_IMPLEMENTED;
    repository->has_asked_plainly = true;
    buffer_set_length(&call->url, call->url.length - strlen("?" WITH_BLOBS));
    call->request.method = METHOD_GET;
    return true;
}

void ask_for_page(struct repository *repository, struct call *call, enum kind kind, const char *cursor,
                  const char *asset_id)
{
    ask(repository, call, METHOD_GET, (struct address){kind, NULL}, (struct extent){0});
    buffer_printf(&call->url, "?limit=%d", PAGE_ITEMS);
    if (cursor) {
        buffer_add_text(&call->url, "&cursor=");
        escape_percent(&call->url, cursor, "");
    }
    if (asset_id) {
        struct buffer pair = {0};

        buffer_add_text(&pair, "{\"name\":\"globalAssetId\",\"value\":");
        escape_json_string(&pair, asset_id, strlen(asset_id));
        buffer_add_char(&pair, '}');
        buffer_add_text(&call->url, "&assetIds=");
        add_base64url(&call->url, pair.data);
        buffer_free(&pair);
    }
    add_extent(repository, call, kind);
}

void ask_for_item(struct repository *repository, struct call *call, struct address item)
{
    ask(repository, call, METHOD_GET, item, (struct extent){0});
    add_extent(repository, call, item.kind);
}

void ask_to_create(struct repository *repository, struct call *call, struct address item, struct extent json)
{
    ask(repository, call, METHOD_POST, (struct address){item.kind, NULL}, json);
    set_url(repository, &call->result_url, item);
}

void ask_to_replace(struct repository *repository, struct call *call, struct address item, struct extent json)
{
    ask(repository, call, METHOD_PUT, item, json);
}

void ask_to_replace_element(struct repository *repository, struct call *call, struct address item,
                            const char *place, struct extent json)
{
    ask(repository, call, METHOD_PUT, item, json);
    buffer_add_text(&call->url, "/submodel-elements/");
    escape_percent(&call->url, place, "");
}

void ask_about_file(struct repository *repository, struct call *call, struct address item, const char *place,
                    struct request request)
{
    if (item.kind == KIND_SHELL)
        ask(repository, call, request.method, item, request.body);
    else
        ask_to_replace_element(repository, call, item, place, request.body);
    buffer_add_text(&call->url, item.kind == KIND_SHELL ? "/asset-information/thumbnail" : "/attachment");
    if (request.method != METHOD_GET)
        request.reply_limit = call->request.reply_limit;
    call->request = request;
}

static void add_place(struct buffer *out, const struct node *element)
{
    if (!element)
        return;

    const struct node *owner = node_ancestor(element, CLASS_SUBMODEL_ELEMENT);
    const char *name = node_field_text(element, FIELD_ID_SHORT);

    add_place(out, owner);
    if (node_is_a(owner, CLASS_SUBMODEL_ELEMENT_LIST))
        buffer_printf(out, "[%" PRIu32 "]", element->index);
    else
        buffer_printf(out, "%s%s", owner ? "." : "", name ? name : "");
}

const char *file_place(struct arena *arena, const struct node *path)
{
    struct buffer place = {0};

    add_place(&place, node_ancestor(path, CLASS_SUBMODEL_ELEMENT));

    const char *kept = arena_copy(arena, place.data, place.length);

    buffer_free(&place);
    return kept;
}

bool repository_holds(const struct repository *repository, enum kind kind, const char *value)
{
    return reference_local_path(value) ||
           ((text_ends_with(value, "/attachment") || text_ends_with(value, "/thumbnail")) &&
            urls_share_origin(repository->settings->urls[kind], value));
}

bool repository_require_reply(struct repository *repository, struct call *call, struct error *error)
{
    if (!call_succeeded(call))
        return error_set(error, STATUS_UNUSABLE, "%s", reply_answer(call, &repository->credentials).text);
    return !call->is_cut ||
           error_set(error, STATUS_UNUSABLE,
                     "the reply is larger than the limit of %" PRIu64 " bytes; if that is right, raise %s",
                     call->request.reply_limit,
                     call->request.wants_file ? "--max-attachment" : "--max-reply");
}

struct node *repository_read_item(struct repository *repository, struct call *call, struct address item,
                                  struct error *error)
{
    struct node *tree = NULL;

    arena_reset(&repository->trees);
    if (repository_require_reply(repository, call, error))
        tree = reply_identifiable(extent_of(&call->reply), kinds[item.kind].class, item.id,
                                  &repository->trees, error);
    if (!tree)
        repository_blame(repository, error, "get", subject_of(item, NULL).text);
    return tree;
}

struct node *repository_unstash(struct repository *repository, struct extent json, enum kind kind,
                                struct error *error)
{
    arena_reset(&repository->trees);
    return reply_identifiable(json, kinds[kind].class, NULL, &repository->trees, error);
}

bool repository_blame(const struct repository *repository, struct error *error, const char *action,
                      const char *subject)
{
    struct buffer cause = {0};

    credentials_add_censored(&repository->credentials, &cause, error->message);
    error_set(error, STATUS_UNUSABLE, "cannot %s %s: %s", action, subject, buffer_text(&cause));
    buffer_free(&cause);
    return false;
}

struct subject subject_of(struct address item, const char *place)
{
    const bool is_attachment = place && item.kind != KIND_SHELL;
    struct subject subject;

    snprintf(subject.text, sizeof subject.text, "%s%s%sthe %s %s",
             is_attachment ? "the attachment "
             : place       ? "the thumbnail"
                           : "",
             is_attachment ? quote(place).text : "", place ? " of " : "", kinds[item.kind].name,
             quote(item.id).text);
    return subject;
}

void repository_note(const struct repository *repository, const char *format, ...)
{
    struct buffer text = {0};
    struct error ignored;
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    progress_begin(repository->settings->progress, 0);
    progress_advance(repository->settings->progress, 0, &ignored);
    repository->settings->note("%s", text.data);
    buffer_free(&text);
}

void repository_complain(struct repository *repository, struct call *call, const char *action,
                         const char *subject)
{
    const bool is_about_content = call->status / 100 == 4 && call->status != HTTP_FORBIDDEN;

    repository->status =
        status_worst(repository->status, is_about_content ? STATUS_INVALID : STATUS_UNUSABLE);
    repository_note(repository, "cannot %s %s: %s", action, subject,
                    reply_answer(call, &repository->credentials).text);
}

void repository_warn(struct repository *repository, struct call *call, const char *action,
                     const char *subject)
{
    repository_note(repository, "warning: cannot %s %s: %s", action, subject,
                    reply_answer(call, &repository->credentials).text);
}
