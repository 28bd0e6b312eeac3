/* Inside mtp/: what the parts of mtp_check share. Each check is given every object of the module. */
#ifndef PLANT_MTP_INSPECTION_H
#define PLANT_MTP_INSPECTION_H

#include "base/escape.h"
#include "plant/mtp/module.h"

struct inspection {
    const struct module *module;
    struct findings *findings;
    struct scoped_map referred; /* the interactions that a service refers to */
    size_t logistics_services;

    /* What these lead to is not reported as well. */
    bool has_broken_aspect;
    bool has_broken_reference; /* to an interaction */
};

void inspection_flag(const struct inspection *inspection, enum rule rule, const struct caex *object,
                     const char *format, ...) PRINTF_LIKE(4, 5);
/* In quotes, or "missing". */
struct quoted quote_or_missing(const char *value);

void inspect_variables(const struct inspection *inspection, const struct caex *object);
void inspect_structure(const struct inspection *inspection, const struct caex *object);
/* The services come first. */
void inspect_logistics_service(struct inspection *inspection, const struct caex *service);
void inspect_logistics_object(const struct inspection *inspection, const struct caex *object);

#endif
