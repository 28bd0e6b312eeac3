/* The file that lists the modules of a line. i40-mtp(1) describes it. */
#ifndef PLANT_MODULE_LINE_FILE_H
#define PLANT_MODULE_LINE_FILE_H

#include "plant/module/choice.h"

#include <jansson.h>

enum { MOST_LINE_MODULES = 64, LONGEST_MODULE_NAME = 64 };

struct line_entry {
    const char *name;
    const char *mtp; /* a path, which counts from the file's folder */
    const char *service;
    json_t *parameters; /* an object of strings, numbers and truth values; or NULL */
};

struct line_file {
    json_t *source;
    struct line_entry entries[MOST_LINE_MODULES];
    size_t count;
    struct arena arena;
};

/* Opens no other file. Free it even after a failure. */
bool line_file_load(const char *path, struct line_file *file, struct error *error);
/* The order that starts one of its modules. */
bool line_entry_order(const struct line_entry *entry, struct catalogue *catalogue, struct order *order,
                      struct error *error);
void line_file_free(struct line_file *file);

#endif
