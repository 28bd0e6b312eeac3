#include "jobs/server/url.h"

#include "base/memory.h"
#include "base/text.h"

#include <curl/curl.h>
#include <stdint.h>
#include <stdlib.h>
#include <strings.h>

bool url_is_encrypted(const char *url)
{
    return strncasecmp(url, "https://", strlen("https://")) == 0;
}

static bool is_http(const char *url)
{
    return url_is_encrypted(url) || strncasecmp(url, "http://", strlen("http://")) == 0;
}

char *url_origin(const char *url)
{
    CURLU *parsed = curl_url();
    char *host = NULL;
    char *port = NULL;
    char *origin = NULL;

    if (is_http(url) && !curl_url_set(parsed, CURLUPART_URL, url, 0) &&
        !curl_url_get(parsed, CURLUPART_HOST, &host, 0) &&
        !curl_url_get(parsed, CURLUPART_PORT, &port, CURLU_DEFAULT_PORT))
        origin = xasprintf("%s://%s:%s", url_is_encrypted(url) ? "https" : "http", host, port);
    curl_free(host);
    curl_free(port);
    curl_url_cleanup(parsed);
    return origin;
}

bool urls_share_origin(const char *one, const char *other)
{
    char *ones = url_origin(one);
    char *others = url_origin(other);
    const bool is_shared = ones && others && text_equals_ignoring_case(ones, others);

    free(ones);
    free(others);
    return is_shared;
}

const char *url_fault(const char *url, bool may_have_query)
{
    if (!is_http(url))
        return "must start with https:// or http://";

    const char *authority = strstr(url, "//") + 2;

    if (memchr(authority, '@', strcspn(authority, "/")))
        return "must not hold a login, which the process list shows; use --user and AAS_PASSWORD";
    if (strpbrk(url, may_have_query ? "#" : "?#"))
        return "must end with its path, without ? or #";
    return *authority != '/' && urls_share_origin(url, url)
               ? NULL
               : "is malformed; write https://HOST[:PORT][/PATH]";
}

#define FIRST_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

static void add_digits(struct buffer *out, const char *text, const char *digits)
{
    uint32_t bits = 0;
    unsigned count = 0;

    for (; *text; text++) {
        bits = (bits & 0xFF) << 8 | (unsigned char)*text;
        for (count += 8; count >= 6; count -= 6)
            buffer_add_char(out, digits[bits >> (count - 6) & 63]);
    }
    if (count)
        buffer_add_char(out, digits[bits << (6 - count) & 63]);
}

void add_base64(struct buffer *out, const char *text)
{
    add_digits(out, text, FIRST_DIGITS "+/");
    buffer_add(out, "==", (3 - strlen(text) % 3) % 3);
}

void add_base64url(struct buffer *out, const char *text)
{
    add_digits(out, text, FIRST_DIGITS "-_");
}
