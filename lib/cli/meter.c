#include "cli/meter.h"

#include "base/buffer.h"
#include "base/clock.h"
#include "cli/console.h"

#include <signal.h>
#include <stdio.h>

enum { FIRST_UPDATE_MS = 300, UPDATE_MS = 100, MEGABYTE = 1000 * 1000, LARGE_JOB = 64 * MEGABYTE };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t held_signal;
static struct meter *shown; /* whose line is on the terminal */

void meter_draw(struct meter *meter, const char *format, ...)
{
    struct buffer text = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%s\033[K", buffer_text(&text));
    buffer_free(&text);
    meter->next_update = steady_clock() + UPDATE_MS;
    meter->visible = true;
    shown = meter;
}

static bool show(struct progress *progress)
{
    struct meter *meter = (struct meter *)progress;
    const bool starts_large_job = !meter->visible && progress->total >= LARGE_JOB;

    if (progress->done >= progress->total) {
        meter_clear(meter);
    } else if (meter->on_terminal && (starts_large_job || steady_clock() >= meter->next_update)) {
        const double unit = progress->things ? 1 : MEGABYTE;

        meter_draw(meter, "%s: %.0f of %.0f %s (%.0f%%)", meter->activity, (double)progress->done / unit,
                   (double)progress->total / unit, progress->things ? progress->things : "MB",
                   100 * (double)progress->done / (double)progress->total);
    }
    return !held_signal;
}

struct meter meter_start(const char *activity)
{
    return (struct meter){.progress.show = show,
                          .activity = activity,
                          .next_update = steady_clock() + FIRST_UPDATE_MS,
                          .on_terminal = cli_takes_escapes(stderr)};
}

void meter_clear(struct meter *meter)
{
    if (meter->visible)
        fputs("\r\033[K", stderr);
    meter->visible = false;
    if (shown == meter)
        shown = NULL;
}

void meter_note(const char *format, ...)
{
    struct buffer text = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    if (shown)
        meter_clear(shown);
    cli_note("%s", buffer_text(&text));
    buffer_free(&text);
}

static void hold(int number)
{
    held_signal = number;
}

/* A signal that the parent had us ignore, as nohup does, stays ignored. */
static void set_handler(void (*handler)(int))
{
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        struct sigaction action;

        if (sigaction(ending_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action.sa_handler = handler;
            sigaction(ending_signals[i], &action, NULL);
        }
    }
}

void meter_hold_signals(void)
{
    set_handler(hold);
}

void meter_release_signals(void)
{
    set_handler(SIG_DFL);
    if (held_signal)
        raise(held_signal);
}
