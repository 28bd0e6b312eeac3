/* Times as signatures and certificates are reported: 2031-04-20T12:00:00Z. */
#ifndef PACKAGE_SIGNATURE_UTC_H
#define PACKAGE_SIGNATURE_UTC_H

#include <stdbool.h>
#include <time.h>

#define UTC_FORMS "a time such as 2031-04-20T12:00:00Z, or a day such as 2031-04-20"

struct utc_text {
    char text[32];
};

struct utc_text utc_format(time_t time);
/* That form, also with an offset such as +02:00 for the Z; or a day, which stands for its start in UTC. */
bool utc_parse(const char *text, time_t *time);

#endif
