#include "base/memory.h"
#include "base/text.h"
#include "cli/console.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "jobs/diff/diff.h"

#include <stdlib.h>

enum colour { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER };

/* What git gives a diff driver. The last two come only for a file that was renamed or copied. */
enum {
    GIT_PATH,
    GIT_OLD,
    GIT_OLD_HASH,
    GIT_OLD_MODE,
    GIT_NEW,
    GIT_NEW_HASH,
    GIT_NEW_MODE,
    GIT_NEW_PATH,
    GIT_NOTES
};

static struct package_limits limits = PACKAGE_DEFAULT_LIMITS;
static struct diff_options settings = {.limits = &limits, .note = cli_note};
static int colour = COLOUR_AUTO;

static const struct cli_option options[] = {
    {"values", NULL, "compare only values and attachments", .flag = &settings.values_only},
    {"json", NULL, "print a line of JSON for each change", .flag = &settings.json},
    {"color", "auto|always|never", "when to use colour (default: on a terminal)", .choice = &colour},
    PACKAGE_LIMIT_OPTIONS(limits),
    {0},
};

static const struct cli_tool tool = {
    .name = "aas-diff",
    .usage = "[OPTION]... OLD NEW",
    .summary =
        "Compare the content of two AAS models (JSON, XML or AASX), and print a line for each change.\n"
        "The status is 0 for the same content, 1 where it differs, and 2 where one cannot be read.",
    .options = options,
    .examples = "aas-diff old.aasx new.aasx\n"
                "aas-diff --values --json motor-1.aasx motor-2.aasx\n"
                "git config diff.aas.command 'aas-diff --'",
};

static bool is_git_mode(const char *text)
{
    return text_equals(text, ".") || (*text && !text[strspn(text, "01234567")]);
}

static bool is_from_git(struct cli_operands operands)
{
    return (operands.count == GIT_NEW_MODE + 1 || operands.count == GIT_NOTES + 1) &&
           is_git_mode(operands.items[GIT_OLD_MODE]) && is_git_mode(operands.items[GIT_NEW_MODE]);
}

/* Any other status would end git's whole diff or log, so a version that cannot be read is only told. */
static enum status serve_git(struct cli_operands operands)
{
    char *const *words = operands.items;
    const bool is_added = text_equals(words[GIT_OLD], EMPTY_MODEL);
    const bool is_deleted = text_equals(words[GIT_NEW], EMPTY_MODEL);
    char *heading =
        xasprintf("aas-diff %s%s %s%s", is_added ? "" : "a/", is_added ? EMPTY_MODEL : words[GIT_PATH],
                  is_deleted ? "" : "b/",
                  is_deleted ? EMPTY_MODEL : words[operands.count > GIT_NEW_PATH ? GIT_NEW_PATH : GIT_PATH]);
    struct error error;
    size_t count = 0;

    settings.heading = heading;
    settings.ignores_folders = true;
    if (!diff_files(words[GIT_OLD], words[GIT_NEW], &settings, stdout, &count, &error))
        cli_note("cannot compare the versions of %s: %s", words[GIT_PATH], error.message);
    free(heading);
    return STATUS_OK;
}

int main(int argc, char **argv)
{
    const struct cli_operands operands = cli_parse(&tool, argc, argv);
    struct error error;
    size_t count = 0;

    settings.colour = colour == COLOUR_AUTO ? cli_wants_colour(stdout) : colour == COLOUR_ALWAYS;
    if (is_from_git(operands))
        return cli_finish(serve_git(operands));
    if (operands.count == 1 && getenv("GIT_DIFF_PATH_TOTAL")) {
        cli_note("%s is not merged yet", operands.items[GIT_PATH]);
        return cli_finish(STATUS_OK);
    }
    if (operands.count != 2)
        cli_usage_error("name two files, the old one first");
    if (text_equals(operands.items[0], "-") && text_equals(operands.items[1], "-"))
        cli_usage_error("only one of the two can be standard input");
    memory_keep_freed_pages();
    if (!diff_files(operands.items[0], operands.items[1], &settings, stdout, &count, &error))
        return cli_finish(cli_report(&error));
    return cli_finish(count ? STATUS_INVALID : STATUS_OK);
}
