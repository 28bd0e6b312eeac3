/* The messages of a session that are not acknowledged yet, each with the place in the output where it ends.
   One is due only when the reader has taken it, since what lies in a pipe is gone with its reader.
   A zeroed struct is an empty list. */
#ifndef I40_MQTT_RECEIPTS_H
#define I40_MQTT_RECEIPTS_H

#include <stddef.h>
#include <stdint.h>

struct receipts {
    uint16_t *message_ids;
    uint64_t *ends;
    size_t count;
    size_t id_capacity;
    size_t end_capacity;
};

void receipts_add(struct receipts *receipts, int message_id, uint64_t end);
/* How many, from the first, end within so many bytes of output. */
size_t receipts_within(const struct receipts *receipts, uint64_t bytes);
/* The bytes of output between the ends of the first and the last. */
uint64_t receipts_span(const struct receipts *receipts);
void receipts_free(struct receipts *receipts);

#endif
