#include "cli/console.h"

#include "base/escape.h"
#include "base/output.h"
#include "base/setting.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static const char *tool = "aas-tools";
static int output_failure; /* the errno of the first write that failed; stdio keeps only that one did */

void cli_start(const char *tool_name)
{
    tool = tool_name;
    /* A file size limit should fail a write as a full disk does, and not kill. */
    signal(SIGXFSZ, SIG_IGN);
    /* Where a standard stream is closed, the next file would take its number. These fail when used. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            exit(STATUS_UNUSABLE);
}

static void PRINTF_LIKE(1, 0) note(const char *format, va_list arguments)
{
    struct buffer text = {0};
    struct buffer line = {0};

    buffer_vprintf(&text, format, arguments);
    buffer_printf(&line, "%s: ", tool);
    escape_for_terminal(&line, text.data, text.length);
    buffer_add_char(&line, '\n');
    write_fully(STDERR_FILENO, line.data, line.length);
    buffer_free(&line);
    buffer_free(&text);
}

void cli_note(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    note(format, arguments);
    va_end(arguments);
}

enum status cli_report(const struct error *error)
{
    cli_note("%s", error->message);
    return error->status;
}

void cli_usage_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    note(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try '%s --help'.\n", tool);
    exit(STATUS_UNUSABLE);
}

bool cli_takes_escapes(FILE *stream)
{
    return isatty(fileno(stream)) && !text_equals(setting("TERM"), "dumb");
}

bool cli_wants_colour(FILE *stream)
{
    return cli_takes_escapes(stream) && !setting("NO_COLOR");
}

bool cli_write(const void *bytes, size_t length)
{
    errno = 0;
    if (fwrite(bytes, 1, length, stdout) == length && fflush(stdout) == 0 && !ferror(stdout))
        return true;
    if (!output_failure)
        output_failure = errno;
    return false;
}

int cli_finish(enum status status)
{
    if (cli_write("", 0))
        return (int)status;
    cli_note("cannot write standard output: %s", output_failure ? strerror(output_failure) : "write error");
    return STATUS_UNUSABLE;
}
