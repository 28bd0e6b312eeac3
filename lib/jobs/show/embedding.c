#include "jobs/show/embedding.h"

#include "base/base64.h"
#include "base/html.h"
#include "base/memory.h"
#include "base/text.h"
#include "jobs/show/words.h"
#include "package/media.h"

#include <inttypes.h>
#include <stdlib.h>

enum mark { HAS_ROOM = 1, PLACED = 2, PICTURE = 4, LEFT_OUT = 8, UNREADABLE = 16, NO_PICTURE = 32 };

static unsigned char *marks_of(struct embedding *embedding, const struct part *part)
{
    if (!embedding->marks)
        embedding->marks = xcalloc(part->package->part_count, 1);
    return &embedding->marks[part_index(part)];
}

static bool take_room(struct embedding *embedding, uint64_t size)
{
    if (size > embedding->room)
        return false;
    embedding->room -= size;
    return true;
}

void embedding_prefer_pictures(struct embedding *embedding, const struct package *package)
{
    for (size_t i = 0; i < package->part_count; i++) {
        const struct part *part = &package->parts[i];

        if (media_is_image_type(media_type_guess(part->name)) && !*marks_of(embedding, part) &&
            take_room(embedding, part->size))
            *marks_of(embedding, part) |= HAS_ROOM;
    }
}

static bool is_svg(const struct buffer *bytes)
{
    enum { LONGEST_PROLOGUE = 4096 };
    const size_t length = bytes->length < LONGEST_PROLOGUE ? bytes->length : LONGEST_PROLOGUE;
    const char *text = buffer_text(bytes);

    /* The first element decides, so that a web page with a drawing in it is none. */
    for (const char *tag = text; (tag = memchr(tag, '<', length - (size_t)(tag - text))); tag++)
        if (is_letter(tag[1]))
            return text_starts_with(tag, "<svg");
    return false;
}

/* What follows "image/", or NULL for what browsers do not show. */
static const char *picture_type(const struct buffer *bytes)
{
    const char *start = buffer_text(bytes);
    const char *extension = media_image_extension(start, bytes->length);

    if (extension)
        return text_equals(extension, "jpg") ? "jpeg" : extension;
    if (bytes->length > 12 && text_starts_with(start, "RIFF") && text_starts_with(start + 8, "WEBP"))
        return "webp";
    if (bytes->length > 12 && text_starts_with(start, "BM") && memcmp(start + 6, "\0\0\0\0", 4) == 0)
        return "bmp";
    return is_svg(bytes) ? "svg+xml" : NULL;
}

static void add_picture(struct buffer *out, const struct buffer *bytes, const char *name)
{
    html_add(out, "<img alt=\"", name, "\"");
    buffer_printf(out, " src=\"data:image/%s;base64,", picture_type(bytes));
    base64_encode(out, bytes->data, bytes->length);
    buffer_add_text(out, "\">");
}

/* `remark` may be NULL. */
static void add_size(struct buffer *out, uint64_t size, const char *remark)
{
    if (size < 1000)
        buffer_printf(out, " <small>%" PRIu64 " B", size);
    else if (size < 999500)
        buffer_printf(out, " <small>%" PRIu64 " kB", (size + 500) / 1000);
    else
        buffer_printf(out, " <small>%.1f MB", (double)size / 1e6);
    html_add(out, ", ", remark, "");
    buffer_add_text(out, "</small>");
}

/* A browser's menu saves a picture, but for SVG, which the style sheet keeps from that menu. */
static void add_content(struct embedding *embedding, struct buffer *out, const char *name)
{
    const struct buffer *bytes = &embedding->bytes;

    if (picture_type(bytes)) {
        add_picture(out, bytes, name);
        if (!text_equals(picture_type(bytes), "svg+xml") || !take_room(embedding, bytes->length))
            return;
        buffer_add_text(out, "<br>");
    }
    html_add(out, "<a download=\"", name, "\" href=\"data:" UNKNOWN_MEDIA_TYPE ";base64,");
    base64_encode(out, bytes->data, bytes->length);
    html_add(out, "\">", name, "</a>");
    add_size(out, bytes->length, NULL);
}

static const char *file_name(const struct part *part)
{
    const char *slash = strrchr(part->path, '/');

    return slash ? slash + 1 : part->path;
}

/* Into embedding->bytes, where there is room. Each failure is told once. */
static bool load(struct embedding *embedding, struct part *part)
{
    unsigned char *marks = marks_of(embedding, part);
    struct error error;

    if (*marks & (LEFT_OUT | UNREADABLE))
        return false;
    if (!(*marks & HAS_ROOM) && !take_room(embedding, part->size)) {
        embedding->left_out += !(*marks & PLACED);
        *marks |= LEFT_OUT;
        return false;
    }
    *marks &= (unsigned char)~HAS_ROOM;
    buffer_clear(&embedding->bytes);

    struct input *input = part_open(part, &error);

    if (!input || !input_read_all(input, (size_t)part->size, &embedding->bytes, &error)) {
        embedding->note("%s; it is left out of the page", error.message);
        *marks |= UNREADABLE;
    } else if (picture_type(&embedding->bytes)) {
        *marks |= PICTURE;
    }
    input_close(input);
    return !(*marks & UNREADABLE);
}

/* The first place of a part is the one that the others link to. */
static void begin_place(struct embedding *embedding, struct buffer *out, const struct part *part)
{
    unsigned char *marks = marks_of(embedding, part);

    if (*marks & PLACED)
        buffer_add_text(out, "<span>");
    else
        buffer_printf(out, "<span id=\"f%zu\">", part_index(part));
    *marks |= PLACED;
}

bool embed_thumbnail(struct embedding *embedding, struct buffer *out, struct part *part)
{
    if (!part || *marks_of(embedding, part) & NO_PICTURE || !load(embedding, part))
        return false;
    if (!(*marks_of(embedding, part) & PICTURE)) {
        *marks_of(embedding, part) |= HAS_ROOM | NO_PICTURE;
        return false;
    }
    begin_place(embedding, out, part);
    add_picture(out, &embedding->bytes, file_name(part));
    buffer_add_text(out, "</span>");
    return true;
}

void embed_part(struct embedding *embedding, struct buffer *out, struct part *part, bool repeats_picture)
{
    const unsigned char *marks = marks_of(embedding, part);
    const bool is_wanted = !(*marks & PLACED) || (repeats_picture && *marks & PICTURE);

    if (is_wanted && load(embedding, part)) {
        begin_place(embedding, out, part);
        add_content(embedding, out, file_name(part));
        buffer_add_text(out, "</span>");
    } else if (*marks & PLACED) {
        buffer_printf(out, "<a href=\"#f%zu\">", part_index(part));
        html_add(out, "", file_name(part), "</a>");
        add_size(out, part->size, NULL);
    } else {
        html_add(out, "", file_name(part), "");
        add_size(out, part->size, embedding->words[*marks & UNREADABLE ? WORD_UNREADABLE : WORD_TOO_LARGE]);
    }
}

/* With it, the saved file opens in the right program. */
static const char *extension_for(const char *type)
{
    static const char *const names[] = {"a.pdf", "a.txt", "a.csv", "a.json", "a.xml", "a.zip"};

    for (size_t i = 0; type && i < COUNT_OF(names); i++)
        if (text_starts_with(type, media_type_guess(names[i])) && !text_equals(type, UNKNOWN_MEDIA_TYPE))
            return strchr(names[i], '.');
    return ".bin";
}

void embed_blob(struct embedding *embedding, struct buffer *out, const char *name, const char *type,
                const char *base64)
{
    const size_t length = strlen(base64);
    const size_t size = base64_size(base64, length);
    const bool has_room = take_room(embedding, size);

    buffer_clear(&embedding->bytes);
    if (has_room)
        base64_decode(&embedding->bytes, base64, length);
    else
        base64_decode_piece(&embedding->bytes, base64, length);

    char *file = xasprintf("%s%s", name, picture_type(&embedding->bytes) ? "" : extension_for(type));

    if (has_room) {
        add_content(embedding, out, file);
    } else {
        html_add(out, "", file, "");
        add_size(out, size, embedding->words[WORD_TOO_LARGE]);
        embedding->left_out++;
    }
    free(file);
}

void embedding_free(struct embedding *embedding)
{
    free(embedding->marks);
    buffer_free(&embedding->bytes);
}
