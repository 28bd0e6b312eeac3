#include "i40/mqtt/receipts.h"

#include "base/memory.h"

#include <stdlib.h>

void receipts_add(struct receipts *receipts, int message_id, uint64_t end)
{
    const size_t count = receipts->count + 1;

    receipts->message_ids =
        grow_array(receipts->message_ids, &receipts->id_capacity, count, sizeof *receipts->message_ids);
    receipts->ends = grow_array(receipts->ends, &receipts->end_capacity, count, sizeof *receipts->ends);
    receipts->message_ids[receipts->count] = (uint16_t)message_id;
    receipts->ends[receipts->count++] = end;
}

size_t receipts_within(const struct receipts *receipts, uint64_t bytes)
{
    size_t count = receipts->count;

    while (count && receipts->ends[count - 1] > bytes)
        count--;
    return count;
}

uint64_t receipts_span(const struct receipts *receipts)
{
    return receipts->count ? receipts->ends[receipts->count - 1] - receipts->ends[0] : 0;
}

void receipts_free(struct receipts *receipts)
{
    free(receipts->message_ids);
    free(receipts->ends);
}
