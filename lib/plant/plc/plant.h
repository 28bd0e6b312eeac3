/* The plant file: which devices there are, and how to reach their methods. */
#ifndef PLANT_PLC_PLANT_H
#define PLANT_PLC_PLANT_H

#include "i40/decimal.h"
#include "plant/plc/wire.h"

enum { MOST_DEVICES = 256 };

/* What a call for proposals says about a step. */
enum order_parameter {
    ORDER_OPERATION,
    ORDER_MATERIAL,
    ORDER_AMOUNT,
    ORDER_PRODUCT,
    ORDER_POSITION,
    ORDER_PARAMETER_COUNT
};

struct device {
    const char *id;
    const char *endpoint;
    const char *objects[PLC_METHOD_COUNT]; /* node ids */
    const char *methods[PLC_METHOD_COUNT]; /* node ids; NULL for an action that it lacks */
    const char *position;                  /* where it works on a product; NULL where it needs no transport */
    json_t *connection;                    /* the settings of its endpoint, for the transport; or NULL */
    struct decimal base_price;
    struct decimal price_per_point; /* for each point by which Support is below 256 */
    struct decimal price_per_amount;
};

struct plant {
    struct device *devices;
    size_t device_count;
    const char *folder;              /* of the file, from which relative paths count */
    const char *transport_operation; /* if set, manipulators are asked Support with it */
    int64_t reservation_limit;       /* milliseconds after which a PLC frees a device by itself */
    const char *parameters[ORDER_PARAMETER_COUNT]; /* their names in a call */
    json_t *source;
    struct arena arena;
};

/* The plant must be freed after a failure too. */
bool plant_load(const char *path, struct plant *plant, struct error *error);
const struct device *plant_device(const struct plant *plant, const char *id);
void plant_free(struct plant *plant);

/* json_check_members, for the files of i40-plc. */
bool plc_check_members(json_t *object, const char *const *known, struct error *error);

#endif
