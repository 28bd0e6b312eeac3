/* Inside module/: the steps of a job while all goes well. */
#ifndef PLANT_MODULE_STEPS_H
#define PLANT_MODULE_STEPS_H

#include "plant/module/plan.h"

void begin_handshake(struct job *job, const struct turn *turn, bool may_take);
/* Goes on until a step has to wait or write. The service must be seen. */
enum turn_end take_steps(struct job *job, struct turn *turn);

#endif
