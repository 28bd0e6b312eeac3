/* The classes of VDI/VDE/NAMUR 2658 that matter here, and all those of its proposed logistics extension
   (M. Blumenstein, 2023), as one table. */
#ifndef PLANT_MTP_CLASSES_H
#define PLANT_MTP_CLASSES_H

#include "plant/caex/caex.h"

enum mtp_class {
    MTP_UNKNOWN,
    MTP_INSTANCE_LIST,
    MTP_SERVER,
    MTP_ITEM,
    MTP_SERVICE,
    MTP_PROCEDURE,
    MTP_PARAMETER,
    MTP_CONFIGURATION_PARAMETER,
    MTP_PROCEDURE_PARAMETER,
    MTP_REPORT_VALUE,
    MTP_PROCESS_VALUE,
    MTP_REQUIRED_EQUIPMENT,
    MTP_SERVICE_CONTROL,
    MTP_DINT_PARAMETER,
    MTP_BINARY_PARAMETER,

    /* From here on the extension: logistics, choreography, transport, then their interfaces. */
    MTP_INTERACTION,
    MTP_QUESTION,
    MTP_PARAMETER_REQUEST,
    MTP_PARAMETER_UPDATED,
    MTP_NODE_REQUEST,
    MTP_HAS_INTERACTION,
    MTP_INTERACTION_EXTENSION,

    MTP_CHOREOGRAPHY_SET,
    MTP_PARTICIPANT,
    MTP_INPUT_LIST,
    MTP_OUTPUT_LIST,
    MTP_INPUT,
    MTP_FIXED_INPUT,
    MTP_CONFIGURABLE_INPUT,
    MTP_WRITABLE_INPUT,
    MTP_OUTPUT,
    MTP_FIXED_OUTPUT,
    MTP_CONFIGURABLE_OUTPUT,

    MTP_TRANSPORT_SET,
    MTP_CLIENT,
    MTP_NODE_LIST,
    MTP_NODE,
    MTP_INBOUND_NODE,
    MTP_OUTBOUND_NODE,
    MTP_IN_OUTBOUND_NODE,
    MTP_PROCESSING_NODE,
    MTP_ORDER_NODE,

    MTP_STRUCT_PARAMETER,
    MTP_ARRAY_PARAMETER,
    MTP_STRUCT_VIEW,
    MTP_ARRAY_VIEW,
    MTP_STRUCT_MAN,
    MTP_ARRAY_MAN,
    MTP_STRUCT_MAN_INT,
    MTP_ARRAY_MAN_INT,
    MTP_STRUCT_VALUE_IN,
    MTP_ARRAY_VALUE_IN,
    MTP_VALUE_OUT,
    MTP_ARRAY_VALUE_OUT,
    MTP_UNION,
    MTP_WRITABLE_UNION,
    MTP_CHOREOGRAPHY_ELEMENT,
    MTP_PARTICIPANT_MANAGER,
    MTP_COMMUNICATION_MANAGER,
    MTP_OPC_UA_MANAGER,
    MTP_TRANSPORT_ELEMENT,
    MTP_CLIENT_MANAGER,
    MTP_OPC_UA_CLIENT_MANAGER,
    MTP_NODE_MANAGER,
    MTP_CLASS_COUNT
};

enum mtp_trait {
    MTP_ABSTRACT = 1,
    MTP_LINKED = 2,     /* its RefID leads to an interface */
    MTP_ONCE = 4,       /* its container has at most one */
    MTP_NEEDED = 8,     /* and at least one */
    MTP_TYPED = 16,     /* VType gives the type of its values */
    MTP_STRUCTURE = 32, /* and that is a structure */
};

/* A class is known by the first and the last step of its path, since the generations of the standard differ
   in what stands between. What a row leaves out, it takes from its parent, but for MTP_ABSTRACT. */
struct mtp_class_row {
    const char *libraries; /* separated by spaces */
    const char *name;
    enum mtp_class parent;
    unsigned traits;
    const char *aliases;      /* other names, separated by spaces */
    enum mtp_class interface; /* what its RefID must lead to */
    enum mtp_class container; /* what it must stand in */
    /* Its own variables: a PLC type and a colon, then names. T is the type that VType gives, braces list
       choices as in a shell, and a bar separates two spellings. */
    const char *variables;
};

extern const struct mtp_class_row mtp_classes[MTP_CLASS_COUNT];

/* By its class path, or by that of a class which the file derives its own from. */
enum mtp_class mtp_classify(const struct caex *object);

/* These go by caex.mtp_class. The first takes NULL, and counts a derived class. */
bool mtp_is(const struct caex *object, enum mtp_class class);
/* The row with all that it inherits; `variables` stays its own. */
struct mtp_class_row mtp_row(const struct caex *object);
/* The first child of that class from `child` on, or NULL. */
const struct caex *mtp_next(const struct caex *child, enum mtp_class class);

/* Takes a NULL object. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `child` is declared here */
#define mtp_foreach(child, object, class)                                                                    \
    for (const struct caex *child = mtp_next((object) ? (object)->first : NULL, class); child;               \
         (child) = mtp_next((child)->next, class))
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
