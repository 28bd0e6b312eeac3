/* What i40-mtp reads beside a manifest: the file of a line, a value for a parameter, an answer to a question,
   and its own record of transport orders. */
#include "../fuzz.h"

#include "base/text.h"
#include "plant/module/line_file.h"
#include "plant/module/questions.h"
#include "plant/mtp/mtp.h"

#include <stdlib.h>

static void read_line_file(const uint8_t *data, size_t size)
{
    struct line_file file;
    struct error error;

    if (line_file_load(scratch_file("line.json", data, size), &file, &error)) {
        REQUIRE(file.count && file.count <= MOST_LINE_MODULES, "the count");
        for (size_t i = 0; i < file.count; i++)
            REQUIRE(!strpbrk(file.entries[i].name, "=/") && file.entries[i].mtp[0] == '/',
                    file.entries[i].name);
    }
    line_file_free(&file);
}

static void check_value(const char *text)
{
    const struct variable min = {"VMin", .text = "-5"};
    const struct variable max = {"VMax", .text = "300.5"};
    struct arena arena = {0};
    struct error error;

    for (const char *const *type = WORDS("Byte", "Int64", "Float"); *type; type++) {
        const char *checked = value_checked(text, *type, &min, &max, &arena, &error);

        REQUIRE(!checked || (strtod(checked, NULL) >= -5 && strtod(checked, NULL) <= 300.5), text);
    }
    arena_free(&arena);
}

static void check_answer(const char *text)
{
    const struct service service = {.control = {.name = "Service"}};
    const struct conduct conduct = {.note = drop_note};
    struct questions questions = {&service, &conduct, .kind = MTP_NODE_REQUEST};

    questions_take_answer(&questions, text);
    REQUIRE(text_equals(questions.answer, "-2") || strtol(questions.answer, NULL, 10) > 0, text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = copy_as_text(data, size);
    struct input *input = input_in_pieces(data, size);
    struct findings findings = {0};
    struct error error;

    read_line_file(data, size);
    check_value(text);
    check_answer(text);
    mtp_check_orders(input, &findings, &error);
    review_findings(&findings);
    input_close(input);
    free(text);
    return 0;
}
