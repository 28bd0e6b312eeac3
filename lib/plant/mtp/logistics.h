/* What the logistics extension says beyond its classes: classifications, interactions, transport procedures.
 */
#ifndef PLANT_MTP_LOGISTICS_H
#define PLANT_MTP_LOGISTICS_H

#include "plant/mtp/classes.h"

#define LOGISTICS_STANDARD "ModuleTypePackage:Logistics"
#define LOGISTICS_IRDI "ModuleTypePackage-Logistics#"

struct logistics_function {
    const char *key; /* in the middle of its IRDI */
    const char *level;
    const char *type;
    enum mtp_class on; /* a procedure, or the interface of a parameter */
};

/* The first entry of the object's Classification list, or NULL. The others follow it. */
const struct caex *first_classification(const struct caex *object);
/* By its standard or by its IRDI. */
bool is_logistics_classification(const struct caex *classification);
/* By its IRDI, or else by its type; NULL where it is none of the extension's. */
const struct logistics_function *logistics_function(const struct caex *classification);
/* That of the first classification that has one, or NULL. */
const struct logistics_function *logistics_function_of(const struct caex *object);

/* The attribute by which a role HasLogisticsInteraction names its interaction, or NULL. */
const struct caex *text_reference(const struct caex *role);
/* NULL where it has none, or the link is broken. */
const struct caex *service_interaction(const struct caex *service);

enum { TRANSPORT_PROCEDURE_COUNT = 15 };

/* Ids count from 1. */
const char *transport_procedure_name(unsigned id);
/* 0 where no procedure has this name, in any case. */
unsigned transport_procedure_named(const char *name);
/* From 12, 16#C, 0xC or C; 0 where it is no such id. */
unsigned transport_procedure_numbered(const char *text);

#endif
