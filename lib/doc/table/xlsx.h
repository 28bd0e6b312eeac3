/* Inside table/: reads one sheet of a workbook (ECMA-376 part 1, SpreadsheetML), transitional or strict. */
#ifndef DOC_TABLE_XLSX_H
#define DOC_TABLE_XLSX_H

#include "doc/table/rows.h"

/* `wanted` is as in table_options. The name of the sheet that was read lives in the arena. */
bool xlsx_read(struct input *input, const char *wanted, struct rows *rows, const char **name,
               struct arena *arena, struct error *error);

#endif
