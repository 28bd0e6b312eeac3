/* What has come through a pipe, kept for showing its lines. A zeroed struct is empty. */
#ifndef CHECK_REPORT_RECORDING_H
#define CHECK_REPORT_RECORDING_H

#include "base/input.h"

#include <stdint.h>

struct recording {
    struct input *source; /* NULL unless the file at hand is being recorded */
    struct buffer bytes;
    uint32_t lines_dropped; /* from the front */
    bool is_full;
};

/* Returns an input with the same content, to be closed before `source`. */
struct input *recording_start(struct recording *recording, struct input *source) NEVER_NULL;
/* Drops whole lines that the reader has long passed. */
void recording_shorten(struct recording *recording);
void recording_free(struct recording *recording);

#endif
