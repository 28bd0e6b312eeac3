/* A line of progress on standard error: only on a terminal, and only once a job takes a noticeable time. */
#ifndef CLI_METER_H
#define CLI_METER_H

#include "base/progress.h"

struct meter {
    struct progress progress; /* what the job is given */
    const char *activity;     /* "packing" */
    int64_t next_update;      /* milliseconds */
    bool on_terminal;
    bool visible;
};

struct meter meter_start(const char *activity);
/* For a `show` of the tool's own: puts this in place of the line. */
void meter_draw(struct meter *meter, const char *format, ...) PRINTF_LIKE(2, 3);
/* Wipes the line, as the end of the job does. Call it before an error is printed. */
void meter_clear(struct meter *meter);
/* As cli_note, but it first wipes the line of any meter, which must then still exist. */
void meter_note(const char *format, ...) PRINTF_LIKE(1, 2);

/* For a job that must tidy up: SIGINT, SIGTERM and SIGHUP stop it through its meter, and end the process
   only in meter_release_signals. */
void meter_hold_signals(void);
void meter_release_signals(void);

#endif
