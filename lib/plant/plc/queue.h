/* The line for one device among the requesters on this host.

   A place is a lock on one byte of an empty file, at the offset of the time of arrival, and it is the head
   when no earlier byte is locked. The kernel drops the locks of a process however it ends. */
#ifndef PLANT_PLC_QUEUE_H
#define PLANT_PLC_QUEUE_H

#include "plant/plc/plant.h"

#include <sys/types.h>

/* A zeroed struct stands in no line. */
struct queue_place {
    off_t arrival;
    int descriptor;
};

/* The folder that all users of this host share, where none is named. */
const char *queue_default_folder(void);

/* Keeps a place that it has already. */
bool queue_join(struct queue_place *place, const char *folder, const struct device *device,
                struct error *error);
bool queue_is_at_head(const struct queue_place *place);
void queue_leave(struct queue_place *place);

#endif
