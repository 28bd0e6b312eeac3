/* One cell of a table, and what it means as a value of some type. Any thread may call these. */
#ifndef DOC_TABLE_CELL_H
#define DOC_TABLE_CELL_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"
#include "model/xsd.h"

#include <stdint.h>

/* CSV has only text and faults. */
enum cell_kind {
    CELL_TEXT,
    CELL_NUMBER,  /* "-7.5"; "007" where its format shows those zeros */
    CELL_BOOLEAN, /* "true" or "false" */
    CELL_DATE,    /* "2026-03-17", "2026-03-17T14:30:00", "14:30:00", or "36:00:00" for a span of time */
    CELL_FAULT,   /* the text says why there is no value: #DIV/0!, a formula without a result, broken bytes */
};

struct cell {
    const char *text; /* UTF-8, terminated, without U+0000 */
    size_t length;    /* 0 for an empty cell */
    enum cell_kind kind;
};

enum decimal_mark { DECIMAL_UNKNOWN = -1, DECIMAL_POINT, DECIMAL_COMMA };

enum date_order { DATES_UNKNOWN = -1, DATES_DMY, DATES_MDY, DATES_YMD };

struct cell_style {
    int decimal;       /* enum decimal_mark */
    int date_order;    /* enum date_order */
    bool doubts_point; /* the table has signs of decimal commas, so 1.250 may be 1250 */
};

/* clang-format off */
#define CELL_DEFAULT_STYLE {DECIMAL_UNKNOWN, DATES_UNKNOWN, false}
/* clang-format on */

/* Adds a valid value of the type, and nothing for an empty cell. A text that is one already stays as it is,
   unless it is ambiguous. The error quotes the cell and says what to do, but not where it stands. */
bool cell_read(const struct cell *cell, enum xsd_type type, const struct cell_style *style,
               struct buffer *value, struct error *error);

/* "A" for 0, "AA" for 26. It lives to the end of the full expression, as quote does. */
struct column_letters {
    char text[16];
};

struct column_letters column_letters(size_t column);

#endif
