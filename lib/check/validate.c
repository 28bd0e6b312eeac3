#include "check/validate.h"

#include "base/text.h"
#include "check/package/package.h"

static bool check_content(struct input *input, const struct check_options *options, struct findings *findings,
                          struct error *error)
{
    size_t length;
    const char *start = input_peek(input, 1, &length, error);

    /* A short message on a pipe is not kept waiting for more. */
    if (start && *start != '{' && !is_space(*start))
        start = input_peek(input, PACKAGE_SIGNATURE_SIZE, &length, error);
    if (!start || package_recognise(start, length))
        return start && check_package(input, options, findings, error);

    struct check_options with_messages = *options;

    with_messages.takes_messages = true;

    struct checker *checker = checker_new(&with_messages, findings);
    const bool done = checker_read(checker, input, NULL, error);

    checker_finish(checker);
    return done;
}

bool validate_fail(struct findings *findings, const struct error *error)
{
    findings_enter_part(findings, NULL);
    findings_add(findings, RULE_UNREADABLE, NULL, "%s", error->message);
    findings_sort(findings);
    return false;
}

bool validate_input(struct input *input, const struct check_options *options, struct findings *findings,
                    struct error *error)
{
    if (!check_content(input, options, findings, error))
        return validate_fail(findings, error);
    findings_sort(findings);
    return true;
}

bool validate_file(const char *path, const struct check_options *options, struct findings *findings,
                   struct error *error)
{
    struct input *input = input_open(path, error);
    const bool done =
        input ? validate_input(input, options, findings, error) : validate_fail(findings, error);

    input_close(input);
    return done;
}
