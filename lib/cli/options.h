/* A tool's command line as a table, from which come the parsing, --help and the completions. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/list.h"

#include <stdint.h>

/* A row sets one of the targets. A target keeps its default unless the option is given. */
struct cli_option {
    const char *name;     /* without dashes; NULL ends a table */
    const char *argument; /* its name in --help ("FILE", "DIR", "T"), or its choices ("xml|json") */
    const char *help;     /* one line */
    char letter;          /* the short form, if any */
    const char *alias; /* what other tools call the same option; aas-tools(7) lists these, --help does not */

    bool *flag;
    const char **text;
    struct string_list *list; /* for an option that may be repeated */
    int *choice;              /* the position of the word in `argument` */
    uint64_t *count;
    uint64_t *size;
    int64_t *milliseconds;
};

struct cli_tool {
    const char *name;
    const char *usage;   /* what follows the name; one line for each form */
    const char *summary; /* a sentence or two, with line breaks */
    const struct cli_option *options;
    const struct cli_option *shared_options; /* those that several tools have, or NULL */
    const char *examples;                    /* one command a line */
    bool *given; /* NULL, or one for each of `options`, which is set where the command line has it */
};

struct cli_operands {
    char *const *items;
    size_t count;
};

/* Ends the process for --help, --version and wrong usage. Options may follow operands, until "--".
   They cannot be abbreviated, so that a new option never changes the meaning of a script. */
struct cli_operands cli_parse(const struct cli_tool *tool, int argc, char **argv);

#endif
