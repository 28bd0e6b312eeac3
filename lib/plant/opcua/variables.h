/* Reads and writes the variables of a server. A node is ns=3;s=Name, or nsu=URI;s=Name, whose index the
   transport finds anew in each session. In the URI, a semicolon is %3B and a per cent sign %25. */
#ifndef PLANT_OPCUA_VARIABLES_H
#define PLANT_OPCUA_VARIABLES_H

#include "base/arena.h"
#include "plant/opcua/servers.h"
#include "plant/opcua/transport.h"

enum opcua_access { OPCUA_READABLE = 1, OPCUA_WRITABLE = 2, OPCUA_ACCESS_UNKNOWN = 4 };

struct opcua_value {
    const char *status; /* such as Good or BadNodeIdUnknown */
    const char *type;   /* such as Boolean, UInt32, Float or String; NULL if the server did not tell */
    /* As XML Schema writes it: true, 16, 0.1, NaN, -INF. NULL unless the status is good and the value is one
       truth value, number, text, time or byte string. */
    const char *text;
    unsigned access; /* with OPCUA_DESCRIBE, the bits of enum opcua_access that hold for this user */
};

enum opcua_read_flag {
    OPCUA_DESCRIBE = 1, /* also the access, and the type of a node that gives no value */
    OPCUA_MAY_STOP = 2, /* a signal ends the wait */
};

bool opcua_is_good(const char *status);

/* Fills one value for each node, with texts in the arena. A node's own trouble is in its status, so a failure
   means that the server or the transport cannot be used. */
bool opcua_read(struct transport *transport, const struct opcua_server *server, const char *const *nodes,
                size_t count, unsigned flags, struct arena *arena, struct opcua_value *values,
                struct error *error);

/* Writes once. `type` is what a read has reported; with NULL, the node is asked first. A text that does not
   fit the type and a refusal by the server are STATUS_INVALID. After a failure, `sent` tells whether the
   value may have been written. A signal does not cut this short. */
bool opcua_write(struct transport *transport, const struct opcua_server *server, const char *node,
                 const char *type, const char *text, bool *sent, struct error *error);

#endif
