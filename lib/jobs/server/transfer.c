#include "jobs/server/transfer.h"

#include "base/memory.h"

#include <stdlib.h>

enum { ERROR_BODY_LIMIT = 64 * 1024, LARGE_BUFFER = 256 * 1024 };

static size_t give(char *bytes, size_t size, size_t count, void *context)
{
    struct transfer *transfer = context;
    const ssize_t given = extent_read(&transfer->unsent, bytes, size * count, &transfer->fault);

    if (given < 0)
        return CURL_READFUNC_ABORT;
    transfer->moved += (uint64_t)given;
    return (size_t)given;
}

static int refuse_rewind(void *context, curl_off_t offset, int origin)
{
    (void)context, (void)offset, (void)origin;
    return CURL_SEEKFUNC_FAIL;
}

static size_t take(char *bytes, size_t size, size_t count, void *context)
{
    struct transfer *transfer = context;
    struct call *call = transfer->call;
    curl_off_t announced = 0;

    curl_easy_getinfo(transfer->handle, CURLINFO_RESPONSE_CODE, &call->status);
    curl_easy_getinfo(transfer->handle, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &announced);

    const uint64_t limit = call_succeeded(call) ? call->request.reply_limit : ERROR_BODY_LIMIT;

    count *= size;
    buffer_add(&call->reply.tail, bytes, count);
    transfer->moved += count;
    call->is_cut = spool_size(&call->reply) > limit ||
                   (call_succeeded(call) && announced > 0 && (uint64_t)announced > limit);
    return !call->is_cut && spool_settle(&call->reply, &transfer->fault) ? count : 0;
}

static void add_header(struct transfer *transfer, const char *header)
{
    transfer->headers = curl_slist_append(transfer->headers, header);
    if (!transfer->headers)
        out_of_memory();
}

static void set_form(struct transfer *transfer, const struct request *request)
{
    const char *slash = strrchr(request->file_name, '/');

    transfer->form = curl_mime_init(transfer->handle);

    curl_mimepart *name = curl_mime_addpart(transfer->form);
    curl_mimepart *file = curl_mime_addpart(transfer->form);

    if (curl_mime_name(name, "fileName") || curl_mime_data(name, request->file_name, CURL_ZERO_TERMINATED) ||
        curl_mime_name(file, "file") || curl_mime_filename(file, slash ? slash + 1 : request->file_name) ||
        curl_mime_type(file, request->body_type) ||
        curl_mime_data_cb(file, (curl_off_t)request->body.size, give, refuse_rewind, NULL, transfer))
        out_of_memory();
    curl_easy_setopt(transfer->handle, CURLOPT_MIMEPOST, transfer->form);
    curl_easy_setopt(transfer->handle, CURLOPT_UPLOAD_BUFFERSIZE, (long)LARGE_BUFFER);
}

static void set_body(struct transfer *transfer, const struct request *request)
{
    char *type = xasprintf("Content-Type: %s", request->body_type);

    add_header(transfer, type);
    free(type);
    curl_easy_setopt(transfer->handle, CURLOPT_POST, 1L);
    curl_easy_setopt(transfer->handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.size);
    curl_easy_setopt(transfer->handle, CURLOPT_READFUNCTION, give);
    curl_easy_setopt(transfer->handle, CURLOPT_READDATA, transfer);
    curl_easy_setopt(transfer->handle, CURLOPT_SEEKFUNCTION, refuse_rewind);
}

static void set_credentials(struct transfer *transfer, const struct server_settings *settings,
                            const struct credentials *credentials)
{
    if (credentials->authorization.length)
        add_header(transfer, credentials->authorization.data);
    for (size_t i = 0; i < credentials->headers.count; i++)
        add_header(transfer, credentials->headers.items[i]);
    if (settings->certificate_file) {
        curl_easy_setopt(transfer->handle, CURLOPT_SSLCERT, settings->certificate_file);
        curl_easy_setopt(transfer->handle, CURLOPT_SSLKEY, settings->key_file);
        /* Or OpenSSL would ask on the terminal, once for each connection. */
        curl_easy_setopt(transfer->handle, CURLOPT_KEYPASSWD, "");
    }
}

void transfer_open(struct transfer *transfer, struct call *call, const struct request *request,
                   const char *url, const struct server_settings *settings,
                   const struct credentials *credentials)
{
    CURL *handle = curl_easy_init();

    *transfer = (struct transfer){.handle = handle, .call = call, .unsent = request->body};
    if (!handle || curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https"))
        out_of_memory();
    spool_free(&call->reply);
    call->status = 0;
    call->is_cut = false;
    curl_easy_setopt(handle, CURLOPT_URL, url);
    curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, transfer->cause);
    curl_easy_setopt(handle, CURLOPT_USERAGENT, "aas-tools/" AAS_TOOLS_VERSION);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, take);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, transfer);
    if (settings->ca_file) {
        curl_easy_setopt(handle, CURLOPT_CAINFO, settings->ca_file);
        curl_easy_setopt(handle, CURLOPT_CAPATH, NULL);
    }
    if (request->wants_file) {
        curl_easy_setopt(handle, CURLOPT_BUFFERSIZE, (long)LARGE_BUFFER);
    } else {
        add_header(transfer, "Accept: application/json");
        curl_easy_setopt(handle, CURLOPT_ACCEPT_ENCODING, "gzip");
    }
    if (request->file_name)
        set_form(transfer, request);
    else if (request->body.spool)
        set_body(transfer, request);
    if (request->method == METHOD_PUT || request->method == METHOD_DELETE)
        curl_easy_setopt(handle, CURLOPT_CUSTOMREQUEST, request->method == METHOD_PUT ? "PUT" : "DELETE");
    if (credentials)
        set_credentials(transfer, settings, credentials);
    curl_easy_setopt(handle, CURLOPT_HTTPHEADER, transfer->headers);
}

uint64_t transfer_size(const struct transfer *transfer)
{
    curl_off_t up = 0;
    curl_off_t down = 0;

    curl_easy_getinfo(transfer->handle, CURLINFO_CONTENT_LENGTH_UPLOAD_T, &up);
    curl_easy_getinfo(transfer->handle, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &down);
    return (up > 0 ? (uint64_t)up : 0) + (down > 0 ? (uint64_t)down : 0);
}

void transfer_close(struct transfer *transfer)
{
    curl_easy_cleanup(transfer->handle);
    curl_mime_free(transfer->form);
    curl_slist_free_all(transfer->headers);
    transfer->handle = NULL;
}
