#include "cli/options.h"

#include "base/escape.h"
#include "base/quantity.h"
#include "base/text.h"
#include "cli/console.h"

#include <stdio.h>
#include <stdlib.h>

enum { HELP_COLUMN = 28 };

static const struct cli_option standard_options[] = {
    {"help", .help = "show this help", .letter = 'h'},
    {"version", .help = "show the version"},
    {0},
};

/* The tool's own options, then the shared ones, then the standard ones; NULL after the last. */
static const struct cli_option *option_at(const struct cli_tool *tool, size_t position)
{
    const struct cli_option *const tables[] = {tool->options, tool->shared_options, standard_options};

    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const struct cli_option *option = tables[i]; option && option->name; option++)
            if (position-- == 0)
                return option;
    return NULL;
}

static void print_lines(const char *first_prefix, const char *prefix, const char *name, const char *lines)
{
    for (const char *line = lines; *line;) {
        const size_t length = strcspn(line, "\n");

        printf("%s%s%s%.*s\n", line == lines ? first_prefix : prefix, name, *name ? " " : "", (int)length,
               line);
        line += length + (line[length] == '\n');
    }
}

static void print_option(const struct cli_option *option)
{
    int width = option->letter ? printf("  -%c, --%s", option->letter, option->name)
                               : printf("      --%s", option->name);

    if (option->argument)
        width += printf(" %s", option->argument);
    printf("%*s%s\n", width < HELP_COLUMN - 1 ? HELP_COLUMN - width : 2, "", option->help);
}

static void print_help(const struct cli_tool *tool)
{
    print_lines("Usage: ", "       ", tool->name, tool->usage);
    print_lines("", "", "", tool->summary);
    puts("\nOptions:");
    for (size_t i = 0; option_at(tool, i); i++)
        print_option(option_at(tool, i));
    puts("\nExamples:");
    print_lines("  ", "  ", "", tool->examples);
}

/* The name in a word that may go on with "=VALUE". One that is cut short is longer than any option's. */
struct option_name {
    char text[64];
};

static struct option_name name_in(const char *word)
{
    struct option_name name;

    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(word, "="), word);
    return name;
}

static const struct cli_option *option_named(const struct cli_tool *tool, const char *name)
{
    const struct cli_option *option;

    for (size_t i = 0; (option = option_at(tool, i)); i++)
        if (text_equals(option->name, name) || text_equals(option->alias, name))
            break;
    return option;
}

/* Suggests the option that was mistyped, or else the first that was abbreviated. */
static _Noreturn void refuse_unknown(const struct cli_tool *tool, const char *name)
{
    struct suggestion suggestion = {.word = name};
    const char *completed = NULL;
    const struct cli_option *option;

    for (size_t i = 0; (option = option_at(tool, i)); i++) {
        suggestion_offer(&suggestion, option->name);
        if (!completed && *name && text_starts_with(option->name, name))
            completed = option->name;
    }
    if (suggestion.best || completed)
        cli_usage_error("unknown option --%s; did you mean --%s?", name,
                        suggestion.best ? suggestion.best : completed);
    cli_usage_error("unknown option --%s", name);
}

static const struct cli_option *find_short_option(const struct cli_tool *tool, char letter)
{
    const struct cli_option *option;

    for (size_t i = 0; (option = option_at(tool, i)); i++)
        if (option->letter == letter)
            return option;
    cli_usage_error("unknown option -%c", letter);
}

static bool parse_choice(const char *choices, const char *word, int *choice)
{
    for (int position = 0; *choices; position++) {
        const size_t length = strcspn(choices, "|");

        if (strlen(word) == length && strncmp(choices, word, length) == 0) {
            *choice = position;
            return true;
        }
        choices += length + (choices[length] == '|');
    }
    return false;
}

static void store_value(const struct cli_option *option, const char *value)
{
    const char *expected = NULL;

    if (option->text)
        *option->text = value;
    if (option->list)
        string_list_add(option->list, value);
    if (option->choice && !parse_choice(option->argument, value, option->choice))
        expected = option->argument;
    if (option->count && !parse_count(value, option->count))
        expected = "a whole number";
    if (option->size && !parse_size(value, option->size))
        expected = "a size such as 4096, 500M or 20G";
    if (option->milliseconds && !parse_duration(value, option->milliseconds))
        expected = "a duration such as 0.5, 500ms, 10m or 2h";
    if (expected)
        cli_usage_error("--%s takes %s, not %s", option->name, expected, quote(value).text);
}

static void set_flag(const struct cli_tool *tool, const struct cli_option *option)
{
    if (option->flag) {
        *option->flag = true;
        return;
    }
    if (text_equals(option->name, "help"))
        print_help(tool);
    else
        printf("%s (aas-tools) %s\n", tool->name, AAS_TOOLS_VERSION);
    exit(cli_finish(STATUS_OK));
}

/* These return how many of the following words they took. */
static int apply(const struct cli_tool *tool, const struct cli_option *option, const char *attached,
                 const char *following)
{
    for (size_t i = 0; tool->given && tool->options[i].name; i++)
        tool->given[i] |= option == &tool->options[i];
    if (!option->argument) {
        if (attached)
            cli_usage_error("--%s takes no value", option->name);
        set_flag(tool, option);
        return 0;
    }
    if (!attached && !following)
        cli_usage_error("--%s needs a value: %s", option->name, option->argument);
    store_value(option, attached ? attached : following);
    return !attached;
}

static int parse_long(const struct cli_tool *tool, const char *word, const char *following)
{
    const struct option_name name = name_in(word);
    const struct cli_option *option = option_named(tool, name.text);
    const char *equals_sign = strchr(word, '=');

    if (!option)
        refuse_unknown(tool, name.text);
    return apply(tool, option, equals_sign ? equals_sign + 1 : NULL, following);
}

static int parse_short(const struct cli_tool *tool, const char *letters, const char *following)
{
    const struct option_name name = name_in(letters);

    /* Read as letters, -output would write a file called "utput". -help works by its first letter. */
    if (option_named(tool, name.text) && !text_equals(name.text, "help"))
        cli_usage_error("unknown option -%s; did you mean --%s?", name.text, name.text);
    for (; *letters; letters++) {
        const struct cli_option *option = find_short_option(tool, *letters);

        if (option->argument)
            return apply(tool, option, letters[1] ? letters + 1 : NULL, following);
        apply(tool, option, NULL, NULL);
    }
    return 0;
}

struct cli_operands cli_parse(const struct cli_tool *tool, int argc, char **argv)
{
    char **operands = argv + 1;
    size_t count = 0;
    bool options_ended = false;

    cli_start(tool->name);
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];

        if (options_ended || word[0] != '-' || !word[1])
            operands[count++] = word;
        else if (text_equals(word, "--"))
            options_ended = true;
        else if (word[1] == '-')
            i += parse_long(tool, word + 2, argv[i + 1]);
        else
            i += parse_short(tool, word + 1, argv[i + 1]);
    }
    return (struct cli_operands){operands, count};
}
