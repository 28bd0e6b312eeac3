/* What a tool says on standard error, and how it ends. Only cli/ prints there or exits. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "base/error.h"

#include <stdio.h>

/* cli_parse calls this. */
void cli_start(const char *tool_name);

/* One line, "tool: text", in one write and with control characters escaped. */
void cli_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* Notes the error, and returns its status. */
enum status cli_report(const struct error *error);
_Noreturn void cli_usage_error(const char *format, ...) PRINTF_LIKE(1, 2);

/* A terminal, and not TERM=dumb. */
bool cli_takes_escapes(FILE *stream);
/* That, and no NO_COLOR. */
bool cli_wants_colour(FILE *stream);

/* Writes to standard output at once. A failure is left to cli_finish, which names its cause. */
bool cli_write(const void *bytes, size_t length);
/* main ends in `return cli_finish(status)`: a failed write to stdout makes that status 2. */
int cli_finish(enum status status);

#endif
