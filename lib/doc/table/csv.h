/* Inside table/: reads CSV in any of its usual dialects. */
#ifndef DOC_TABLE_CSV_H
#define DOC_TABLE_CSV_H

#include "doc/table/rows.h"

bool csv_read(struct input *input, const struct table_options *options, struct rows *rows, char *separator,
              struct error *error);

#endif
