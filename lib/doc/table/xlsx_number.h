/* Inside table/: a workbook keeps dates and times as numbers, and only their format tells which is which. */
#ifndef DOC_TABLE_XLSX_NUMBER_H
#define DOC_TABLE_XLSX_NUMBER_H

#include "doc/table/cell.h"

struct number_format {
    bool has_date;
    bool has_time;
    bool is_span;   /* [h]:mm */
    uint8_t digits; /* of a format that is all zeros, such as 00000 */
};

struct number_format number_format_built_in(uint32_t id);
struct number_format number_format_of(const char *code);

struct stored_number {
    const char *text;
    struct number_format format;
    bool is_result; /* of a formula */
    bool counts_from_1904;
};

/* Adds the text of the cell, and returns its kind. */
enum cell_kind number_add(struct buffer *out, const struct stored_number *number);

#endif
