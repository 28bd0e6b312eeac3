/* The built-in types of XML Schema that an AAS value can have. A text needs no terminator, and
   it is judged as it stands: outer white space is not stripped. */
#ifndef MODEL_XSD_H
#define MODEL_XSD_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stddef.h>

enum xsd_type {
    XSD_UNKNOWN,

    /* DataTypeDefXsd of metamodel 3.x */
    XSD_STRING,
    XSD_BOOLEAN,
    XSD_ANY_URI,
    XSD_BASE64_BINARY,
    XSD_HEX_BINARY,
    XSD_DOUBLE,
    XSD_FLOAT,
    XSD_DECIMAL,
    XSD_INTEGER,
    XSD_LONG,
    XSD_INT,
    XSD_SHORT,
    XSD_BYTE,
    XSD_UNSIGNED_LONG,
    XSD_UNSIGNED_INT,
    XSD_UNSIGNED_SHORT,
    XSD_UNSIGNED_BYTE,
    XSD_POSITIVE_INTEGER,
    XSD_NON_NEGATIVE_INTEGER,
    XSD_NEGATIVE_INTEGER,
    XSD_NON_POSITIVE_INTEGER,
    XSD_DATE,
    XSD_DATE_TIME,
    XSD_TIME,
    XSD_G_YEAR,
    XSD_G_YEAR_MONTH,
    XSD_G_MONTH,
    XSD_G_MONTH_DAY,
    XSD_G_DAY,
    XSD_DURATION,

    /* Only in metamodels 1.0 and 2.0 */
    XSD_DATE_TIME_STAMP,
    XSD_DAY_TIME_DURATION,
    XSD_YEAR_MONTH_DURATION,
    XSD_NORMALIZED_STRING,
    XSD_TOKEN,
    XSD_LANGUAGE,
    XSD_NAME,
    XSD_NCNAME,
    XSD_QNAME,
    XSD_NMTOKEN,
    XSD_ID,
    XSD_IDREF,
    XSD_ENTITY,
    XSD_NOTATION,
    XSD_ANY_ATOMIC_TYPE,
    XSD_ANY_SIMPLE_TYPE,
    XSD_ANY_TYPE,

    XSD_TYPE_COUNT
};

static inline bool xsd_is_in_metamodel_3(enum xsd_type type)
{
    return type >= XSD_STRING && type <= XSD_DURATION;
}

static inline bool xsd_is_numeric(enum xsd_type type)
{
    return type >= XSD_DOUBLE && type <= XSD_NON_POSITIVE_INTEGER;
}

/* Names are exact and have no prefix: "gYear". */
enum xsd_type xsd_type_named(const char *name, size_t length);
const char *xsd_type_name(enum xsd_type type);

/* Form, range and calendar. XSD_UNKNOWN takes whatever a string takes. */
bool xsd_is_valid(enum xsd_type type, const char *text, size_t length);
/* What to tell the user, such as "the range is -128 to 127". NULL for a valid value. */
const char *xsd_problem(enum xsd_type type, const char *text, size_t length);

/* Sets the order to -1, 0 or 1 without rounding. False where a text is NaN, or is spelt neither as
   a decimal nor as a double. */
bool xsd_compare_numbers(const char *one, const char *other, int *order);

/* Adds bytes that are equal for two texts of a type just where their values are. They are for comparing, not
   for showing. False, with nothing added, where the text stands only for itself, as an invalid one does. */
bool xsd_add_value_key(struct buffer *out, enum xsd_type type, const char *text, size_t length);

/* Two of them, as the metamodel demands them of its own fields. */
bool is_utc_date_time(const char *text, size_t length);
bool is_duration(const char *text, size_t length);

#endif
