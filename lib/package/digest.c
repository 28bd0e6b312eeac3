#include "package/digest.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/markup.h"

#include <openssl/evp.h>
#include <stdlib.h>

enum { CHUNK_SIZE = 128 * 1024 };

_Static_assert(sizeof(struct digest) > ((size_t)EVP_MAX_MD_SIZE + 2) / 3 * 4,
               "room for any digest in base64");

static const EVP_MD *algorithm_of(const char *method)
{
    static const struct {
        const char *method;
        const EVP_MD *(*algorithm)(void);
    } known[] = {
        {"http://www.w3.org/2000/09/xmldsig#sha1", EVP_sha1},
        {"http://www.w3.org/2001/04/xmlenc#sha256", EVP_sha256},
        {"http://www.w3.org/2001/04/xmldsig-more#sha384", EVP_sha384},
        {"http://www.w3.org/2001/04/xmlenc#sha512", EVP_sha512},
    };

    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (text_equals(method, known[i].method))
            return known[i].algorithm();
    return NULL;
}

bool digest_method_is_known(const char *method)
{
    return algorithm_of(method) != NULL;
}

static bool digest_input(struct input *input, const char *method, struct digest *digest,
                         struct progress *progress, struct error *error)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    unsigned char *chunk = xmalloc(CHUNK_SIZE);
    bool works = context && algorithm_of(method) && EVP_DigestInit_ex(context, algorithm_of(method), NULL);
    ssize_t count = -1;
    unsigned length = 0;

    while (works && (count = input_read(input, chunk, CHUNK_SIZE, error)) > 0 &&
           progress_advance(progress, (uint64_t)count, error))
        works = EVP_DigestUpdate(context, chunk, (size_t)count);
    works = works && EVP_DigestFinal_ex(context, chunk, &length);
    EVP_EncodeBlock((unsigned char *)digest->base64, chunk, (int)length);
    free(chunk);
    EVP_MD_CTX_free(context);
    return works ? count == 0
                 : error_set(error, STATUS_UNUSABLE, "OpenSSL cannot compute %s", quote(method).text);
}

bool digest_bytes(const void *bytes, size_t length, const char *method, struct digest *digest,
                  struct error *error)
{
    struct input *input = input_from_memory("memory", bytes, length);
    const bool done = digest_input(input, method, digest, NULL, error);

    input_close(input);
    return done;
}

bool digest_part(struct part *part, const char *method, struct digest *digest, struct progress *progress,
                 struct error *error)
{
    struct input *input = part_open(part, error);
    const bool done = input && digest_input(input, method, digest, progress, error);

    input_close(input);
    return done;
}

bool link_selection_has(const struct link_selection *selection, const struct relationship *relationship)
{
    return map_get(&selection->ids, relationship->id, strlen(relationship->id)) ||
           map_get(&selection->types, relationship->type, strlen(relationship->type));
}

void link_selection_free(struct link_selection *selection)
{
    map_free(&selection->ids);
    map_free(&selection->types);
}

/* Canonical XML prescribes exactly these escapes. */
static void add_attribute(struct buffer *out, const char *name, const char *value)
{
    static const char special[] = "&<\"\t\n\r";
    static const char *const escapes[] = {"&amp;", "&lt;", "&quot;", "&#x9;", "&#xA;", "&#xD;"};

    buffer_printf(out, " %s=\"", name);
    for (const char *next = value; *next; next++) {
        const char *found = strchr(special, *next);

        if (found)
            buffer_add_text(out, escapes[found - special]);
        else
            buffer_add_char(out, *next);
    }
    buffer_add_char(out, '"');
}

static int compare_ids(const void *one, const void *other)
{
    return strcmp(((const struct relationship *)one)->id, ((const struct relationship *)other)->id);
}

static void transform(struct buffer *out, const struct relationships *list,
                      const struct link_selection *selection)
{
    struct relationship *chosen = xcalloc(list->count + 1, sizeof *chosen);
    size_t count = 0;

    for (size_t i = 0; i < list->count; i++)
        if (link_selection_has(selection, &list->items[i]))
            chosen[count++] = list->items[i];
    qsort(chosen, count, sizeof *chosen, compare_ids);
    buffer_add_text(out, "<Relationships xmlns=\"" RELATIONSHIPS_NAMESPACE "\">");
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(out, "<Relationship");
        add_attribute(out, "Id", chosen[i].id);
        add_attribute(out, "Target", chosen[i].target);
        add_attribute(out, "TargetMode", chosen[i].external ? "External" : "Internal");
        add_attribute(out, "Type", chosen[i].type);
        buffer_add_text(out, "></Relationship>");
    }
    buffer_add_text(out, "</Relationships>");
    free(chosen);
}

bool digest_selection(const struct relationships *list, const struct link_selection *selection,
                      const char *method, struct digest *digest, struct error *error)
{
    struct buffer xml = {0};

    transform(&xml, list, selection);

    const bool done = digest_bytes(xml.data, xml.length, method, digest, error);

    buffer_free(&xml);
    return done;
}
