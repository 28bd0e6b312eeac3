#include "fuzz.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "check/validate.h"

#include <stdio.h>
#include <stdlib.h>

struct pieces {
    const char *next;
    size_t left;
    size_t size;
};

void fail(const char *file, int line, const char *condition, const char *detail)
{
    fprintf(stderr, "%s:%d: required: %s\n%s\n", file, line, condition, detail);
    abort();
}

static ssize_t read_piece(void *state, void *bytes, size_t size, struct error *error)
{
    struct pieces *pieces = state;
    const size_t most = size < pieces->size ? size : pieces->size;
    const size_t count = most < pieces->left ? most : pieces->left;

    (void)error;
    memcpy(bytes, pieces->next, count);
    pieces->next += count;
    pieces->left -= count;
    return (ssize_t)count;
}

struct input *input_in_pieces(const void *bytes, size_t size)
{
    static const struct input_operations operations = {read_piece, free};
    static const size_t sizes[] = {SIZE_MAX, 7, SIZE_MAX, 61};
    struct pieces *pieces = xmalloc(sizeof *pieces);

    *pieces = (struct pieces){bytes, size, sizes[size % (sizeof sizes / sizeof *sizes)]};
    return input_new("input", &operations, pieces);
}

char *copy_as_text(const void *bytes, size_t size)
{
    char *text = xmalloc(size + 1);

    memcpy(text, bytes, size);
    text[size] = '\0';
    return text;
}

void drop_note(const char *format, ...)
{
    struct buffer note = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&note, format, arguments);
    va_end(arguments);
    buffer_free(&note);
}

/* Valid until the next call. */
static const char *described(const struct finding *finding)
{
    static struct buffer line;

    buffer_clear(&line);
    finding_add_place(&line, "input", finding);
    buffer_printf(&line, ": %s: ", rule_catalogue[finding->rule].name);
    finding_add_message(&line, finding);
    return line.data;
}

void review_findings(struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        const char *line = described(&findings->items[i]);

        REQUIRE(utf8_is_valid(line, strlen(line)) && !strpbrk(line, "\n\r\033"), line);
    }
    findings_free(findings);
}

static void require_sound(struct input *input, bool takes_errors)
{
    struct findings findings = {0};
    struct error error;

    REQUIRE(input, "the result cannot be opened");
    REQUIRE(validate_input(input, &(struct check_options){0}, &findings, &error), error.message);
    for (size_t i = 0; i < findings.count; i++) {
        const struct finding *finding = &findings.items[i];

        REQUIRE(finding->rule != rule_for_flaw(FLAW_SYNTAX), described(finding));
        REQUIRE(finding->rule != rule_for_flaw(FLAW_ENCODING), described(finding));
        REQUIRE(takes_errors || rule_catalogue[finding->rule].severity != SEVERITY_ERROR, described(finding));
    }
    findings_free(&findings);
    input_close(input);
}

void require_well_formed(struct input *input)
{
    require_sound(input, true);
}

void require_valid(struct input *input)
{
    require_sound(input, false);
}
