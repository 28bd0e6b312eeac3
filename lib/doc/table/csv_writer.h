/* CSV after RFC 4180, which table.h reads back as it was. */
#ifndef DOC_TABLE_CSV_WRITER_H
#define DOC_TABLE_CSV_WRITER_H

#include "base/buffer.h"

#include <stdbool.h>

#define CSV_ROW_END "\r\n"

/* One cell, without the comma. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void csv_add_cell(struct buffer *out, const char *text, size_t length);
/* Whether the text starts with such an apostrophe. */
bool csv_is_guarded(const char *text, size_t length);

#endif
