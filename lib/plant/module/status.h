/* What services are doing. Nothing here writes to a module. */
#ifndef PLANT_MODULE_STATUS_H
#define PLANT_MODULE_STATUS_H

#include "plant/module/session.h"

enum status_form { STATUS_TABLE, STATUS_LINES, STATUS_CHANGES };

/* STATUS_CHANGES goes on until a signal comes. The others fail where a service cannot be seen. */
bool show_status(struct session *session, struct service *const *services, size_t count,
                 enum status_form form, struct error *error);

#endif
