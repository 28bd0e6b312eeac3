/* Inside table/: what the cells of a sheet rest on: shared strings, number formats and the epoch. */
#ifndef DOC_TABLE_WORKBOOK_H
#define DOC_TABLE_WORKBOOK_H

#include "base/spool.h"
#include "doc/table/xlsx_number.h"
#include "package/markup.h"

struct workbook {
    struct package *package;
    struct part *sheet;
    const char *sheet_name;
    bool counts_from_1904;
    bool awaits_calculation; /* its writer asks for all formulas to be calculated on opening */

    struct number_format *formats; /* of each cell style */
    size_t format_count;
    struct spool strings;
    uint32_t *string_ends;
    size_t string_count;
};

/* `wanted` is as in table_options. Close it also after a failure. */
bool workbook_open(struct workbook *workbook, struct input *input, const char *wanted, struct error *error);
void workbook_close(struct workbook *workbook);

/* As markup_read, with a message that names the part. */
bool workbook_read_part(struct part *part, const struct markup_handler *handler, struct error *error);
/* The value of an attribute that counts something; UINT32_MAX where the text is NULL or no such number. */
uint32_t workbook_index(const char *text);

/* A string that is plain or in runs, without its phonetic guide. */
struct rich_text {
    struct buffer text;
    bool is_phonetic;
};

void rich_text_start(struct rich_text *rich, const struct markup_element *element);
void rich_text_end(struct rich_text *rich, const struct markup_element *element, const char *text);
/* Adds the text, in which _x000D_ stands for a character. */
void rich_text_add(struct rich_text *rich, const char *text);

#endif
