/* A cell, read by each type in each style. What comes out is valid, and reads as itself. */
#include "../fuzz.h"

#include "doc/table/cell.h"

#include <stdlib.h>

static void read_as(const struct cell *cell, enum xsd_type type, const struct cell_style *style)
{
    struct buffer value = {0};
    struct buffer again = {0};
    struct error error;

    if (cell_read(cell, type, style, &value, &error) && value.length) {
        const struct cell written = {value.data, value.length, CELL_TEXT};

        REQUIRE(xsd_is_valid(type, value.data, value.length), value.data);
        REQUIRE(cell_read(&written, type, &(struct cell_style)CELL_DEFAULT_STYLE, &again, &error),
                error.message);
        REQUIRE(strcmp(value.data, again.data) == 0, again.data);
    }
    buffer_free(&value);
    buffer_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct cell_style styles[] = {CELL_DEFAULT_STYLE,
                                               {DECIMAL_COMMA, DATES_DMY, true},
                                               {DECIMAL_POINT, DATES_MDY, false},
                                               {DECIMAL_UNKNOWN, DATES_YMD, true}};
    char *text = copy_as_text(data, size);

    for (size_t i = 0; i < COUNT_OF(styles); i++)
        for (enum xsd_type type = XSD_UNKNOWN; type < XSD_TYPE_COUNT; type++)
            read_as(&(struct cell){text, strlen(text), i == 1 && size % 2 ? CELL_NUMBER : CELL_TEXT}, type,
                    &styles[i]);
    free(text);
    return 0;
}
