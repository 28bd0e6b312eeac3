/* A service as the machines see it, whichever generation its manifest has, and what its variables say. */
#ifndef PLANT_MODULE_SERVICE_H
#define PLANT_MODULE_SERVICE_H

#include "plant/module/codes.h"
#include "plant/module/variable.h"
#include "plant/mtp/classes.h"

struct procedure {
    struct assembly health;
    const struct caex *source;
    const char *id; /* digits, or NULL */
    bool is_default;
    bool completes_itself;
    bool is_single; /* SES: it rests in PAUSED between two objects */
};

enum parameter_kind { OF_PROCEDURE, OF_CONFIGURATION, OF_REPORT };

struct parameter {
    struct assembly assembly;
    const struct caex *source;
    const struct procedure *owner; /* NULL for one of the whole service */
    enum parameter_kind kind;
};

struct service {
    struct assembly control;
    const struct caex *source;
    const char *module; /* its name in a line, or NULL */
    struct procedure *procedures;
    size_t procedure_count;
    struct parameter *parameters;
    size_t parameter_count;
};

/* The last two are Automatic, with that source. */
enum operation_mode { MODE_OFFLINE, MODE_OPERATOR, MODE_INTERNAL, MODE_EXTERNAL, MODE_COUNT };

/* The bits that the one word OpMode of the early generation shows. */
enum { OP_MODE_OPERATOR = 128, OP_MODE_AUTOMATIC = 256, OP_MODE_INTERNAL = 16384 };

extern const char *const mode_names[MODE_COUNT];

/* An interface without modes always listens to its external inputs. */
enum operation_mode assembly_mode(const struct assembly *assembly);
/* The first variable of that range which should have a value and has none; or NULL. */
const struct variable *assembly_unread(const struct assembly *assembly, enum role first, enum role last);

/* Whether its state, its mode and its allowed commands are known. */
bool service_is_seen(const struct service *service, struct error *error);
uint32_t service_state(const struct service *service);
/* The one that runs, or NULL. */
const struct procedure *service_procedure(const struct service *service);
/* It has started, and can take work. */
bool service_is_ready(const struct service *service);

/* "stop, abort" */
void add_command_names(struct buffer *out, const struct service *service, const char *quote_mark,
                       const char *separator);
/* These add members to a JSON object. The first opens it, with the time in milliseconds since 1970. */
void add_service_head(struct buffer *out, const struct service *service, int64_t time);
void add_service_status(struct buffer *out, const struct service *service);
void add_text_member(struct buffer *out, const char *name, const char *text);

#endif
