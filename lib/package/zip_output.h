/* Inside package/: where libzip writes an archive. It goes back to complete each header, so an output that
   cannot be repositioned gets a copy of a temporary file. */
#ifndef PACKAGE_ZIP_OUTPUT_H
#define PACKAGE_ZIP_OUTPUT_H

#include "base/error.h"

#include <zip.h>

struct zip_output;

/* A later failure to write is reported through the same error. */
struct zip_output *zip_output_open(const char *path, struct error *error);
/* The callback for zip_source_function_create. */
zip_int64_t zip_output_serve(void *state, void *data, zip_uint64_t length, zip_source_cmd_t command);
/* Gives the file its name. */
bool zip_output_commit(struct zip_output *file);
void zip_output_close(struct zip_output *file);

#endif
