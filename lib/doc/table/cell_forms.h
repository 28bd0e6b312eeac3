/* Inside table/: the families of types behind cell_read. Each takes a text without outer white space, and
   adds it in the spelling of XML Schema, which cell_read then judges. A text in no known form is added as it
   is. Each returns NULL, or why the text is refused: the rest of a sentence that starts with the text. */
#ifndef DOC_TABLE_CELL_FORMS_H
#define DOC_TABLE_CELL_FORMS_H

#include "doc/table/cell.h"

const char *cell_add_number(const struct cell *cell, enum xsd_type type, const struct cell_style *style,
                            struct buffer *value);
const char *cell_add_calendar(const char *text, enum xsd_type type, const struct cell_style *style,
                              struct buffer *value);
void cell_add_duration(const char *text, struct buffer *value);

#endif
