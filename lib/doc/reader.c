/* Finds the encoding and the format, and starts the reader for it. */
#include "doc/reader.h"

#include "base/escape.h"
#include "base/text.h"
#include "base/utf8.h"
#include "doc/intake.h"

#include <stdio.h>
#include <strings.h>

enum { DECLARATION_LENGTH = 256, SAMPLE_LENGTH = 256 * 1024, LONGEST_ENCODING_NAME = 40 };

static const struct position file_start = {1, 1};

static const struct {
    const char *magic;
    const char *what;
} foreign_formats[] = {
    {"PK\x03\x04", "a ZIP archive"},
    {"\x1F\x8B", "compressed with gzip; decompress it first"},
    {"\xFD"
     "7zXZ",
     "compressed with xz; decompress it first"},
    {"%PDF", "a PDF document"},
    {"\x89PNG", "a picture"},
    {"\xFF\xD8\xFF", "a picture"},
    {"version https://git-lfs", "a Git LFS pointer; run \"git lfs pull\" to get the real file"},
    {"@prefix", "RDF Turtle; export the model as JSON or XML"},
};

static bool refuse_foreign_format(struct intake *intake, const char *start)
{
    for (size_t i = 0; i < COUNT_OF(foreign_formats); i++)
        if (text_starts_with(start, foreign_formats[i].magic))
            return intake_fail(intake, FLAW_NOT_AAS, file_start, "this is not %s but %s",
                               intake->vocabulary ? intake->vocabulary->name : "AAS JSON or XML",
                               foreign_formats[i].what);
    return intake_fail(intake, FLAW_NOT_AAS, file_start, "this is %s%s: it starts with %s",
                       intake->vocabulary ? "not " : "neither JSON nor XML",
                       intake->vocabulary ? intake->vocabulary->name : "",
                       quote_bytes(start, strnlen(start, 20) ? strnlen(start, 20) : 1).text);
}

/* Leaves the name empty where there is no declaration, or where it names no encoding. */
static void find_declared_encoding(const char *start, char name[LONGEST_ENCODING_NAME + 1])
{
    static const char name_letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-";
    const char *end = text_starts_with(start, "<?xml") && is_space(start[5]) ? strstr(start, "?>") : NULL;
    const char *word = end ? strstr(start, "encoding") : NULL;

    name[0] = '\0';
    if (word && word < end) {
        const char *value = word + strlen("encoding");

        value += strspn(value, " \t\r\n=\"'");
        snprintf(name, LONGEST_ENCODING_NAME + 1, "%.*s", (int)strspn(value, name_letters), value);
    }
}

static bool names_utf8(const char *name)
{
    return !*name || text_equals_ignoring_case(name, "UTF-8") || text_equals_ignoring_case(name, "UTF8");
}

static bool names_wide_encoding(const char *name)
{
    return !strncasecmp(name, "UTF-16", 6) || !strncasecmp(name, "UTF16", 5) ||
           !strncasecmp(name, "UTF-32", 6) || !strncasecmp(name, "UCS-", 4) ||
           !strncasecmp(name, "ISO-10646", 9) || !strcasecmp(name, "Unicode");
}

static bool declaration_counts(const struct encoding *actual, const char *declared)
{
    return !actual->wide && !actual->mark_length && !names_utf8(declared) && !names_wide_encoding(declared);
}

/* Text in a one-byte code page is next to never well-formed UTF-8 by chance. */
static bool looks_like_utf8(const char *text, size_t length)
{
    if (length >= SAMPLE_LENGTH)
        while (length && (unsigned char)text[length - 1] >= 0x80)
            length--;
    return utf8_is_valid(text, length) && utf8_count(text, length) < length;
}

static bool read_decoded_xml(struct intake *intake, struct input *input)
{
    const struct xml_vocabulary *vocabulary = intake->vocabulary;

    return vocabulary ? vocabulary->read(intake, input, vocabulary->context) : read_xml(intake, input);
}

static bool read_xml_in_code_page(struct intake *intake, struct input *input, const char *declared)
{
    struct error problem;
    size_t length = 0;
    const char *sample = input_peek(input, SAMPLE_LENGTH, &length, intake->error);

    if (!sample)
        return false;
    intake->encoding = (struct encoding){declared, 0, false};

    struct input *decoded = input_decode(input, &intake->encoding, &problem);

    if (!decoded)
        return intake_fail(intake, FLAW_ENCODING, file_start, "%s", problem.message);
    if (looks_like_utf8(sample, length))
        intake_flaw_at(intake, FLAW_DOUBTFUL_DECLARATION, file_start,
                       "the file declares the encoding %s but looks like UTF-8, so its letters beyond ASCII "
                       "are misread; declare UTF-8",
                       declared);

    const bool done = read_decoded_xml(intake, decoded);

    input_close(decoded);
    return done;
}

/* What the bytes show counts for more than what the declaration says. */
static bool read_xml_as_declared(struct intake *intake, struct input *input)
{
    const struct encoding *actual = &intake->encoding;
    char declared[LONGEST_ENCODING_NAME + 1];
    size_t length = 0;
    const char *start = input_peek(input, DECLARATION_LENGTH, &length, intake->error);

    if (!start)
        return false;
    intake->document.format = FORMAT_XML;
    find_declared_encoding(start, declared);
    if (declaration_counts(actual, declared))
        return read_xml_in_code_page(intake, input, declared);
    if (*declared && (actual->wide ? !names_wide_encoding(declared) : !names_utf8(declared)))
        intake_flaw_at(intake,
                       names_wide_encoding(declared) ? FLAW_FALSE_DECLARATION : FLAW_DOUBTFUL_DECLARATION,
                       file_start, "the file declares the encoding %s but is in %s; correct the declaration",
                       declared, actual->name);
    return read_decoded_xml(intake, input);
}

static bool read_by_format(struct intake *intake, struct input *input)
{
    /* Byte by byte, so that a message on a pipe is not kept waiting. */
    for (size_t blanks = 0; blanks < SAMPLE_LENGTH; blanks++) {
        size_t length = 0;
        const char *start = input_peek(input, blanks + 1, &length, intake->error);

        if (!start)
            return false;
        if (length <= blanks)
            return intake_fail(intake, FLAW_NOT_AAS, file_start, "the file is empty");
        if (intake->options->root_class == CLASS_MESSAGE)
            break;
        if (start[blanks] == '<')
            return read_xml_as_declared(intake, input);
        if (!intake->vocabulary && start[blanks] && strchr("{[\"/", start[blanks]))
            break;
        if (!is_space(start[blanks])) {
            start = input_peek(input, blanks + DECLARATION_LENGTH, &length, intake->error);
            return start && refuse_foreign_format(intake, start + blanks);
        }
    }
    return intake->vocabulary ? refuse_foreign_format(intake, " ") : read_json(intake, input);
}

bool read_documents(struct input *input, const struct read_options *options,
                    const struct document_handler *handler, struct error *error)
{
    static const struct read_options defaults = {0};
    struct intake intake = {
        .options = options ? options : &defaults,
        .handler = handler,
        .error = error,
        .document = {.name = input_name(input), .format = FORMAT_JSON},
    };

    if (handler->open)
        handler->open(handler->context, input_name(input));
    return intake_read(&intake, input, read_by_format);
}

bool read_xml_vocabulary(struct input *input, const struct xml_vocabulary *vocabulary, struct error *error)
{
    static const struct read_options no_options = {0};
    const struct document_handler handler = {.context = vocabulary->context, .flaw = vocabulary->flaw};
    struct intake intake = {.vocabulary = vocabulary,
                            .options = &no_options,
                            .handler = &handler,
                            .error = error,
                            .document.name = input_name(input)};

    return intake_read(&intake, input, read_by_format);
}

struct input *document_as_utf8(struct input *raw, struct error *error)
{
    char declared[LONGEST_ENCODING_NAME + 1];
    struct encoding encoding;
    size_t length = 0;
    const char *start =
        encoding_detect(raw, &encoding, error) ? input_peek(raw, DECLARATION_LENGTH, &length, error) : NULL;

    if (!start)
        return NULL;
    find_declared_encoding(start, declared);
    if (declaration_counts(&encoding, declared))
        encoding.name = declared;
    return input_decode(raw, &encoding, error);
}
