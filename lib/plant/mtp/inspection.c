#include "plant/mtp/inspection.h"

void inspection_flag(const struct inspection *inspection, enum rule rule, const struct caex *object,
                     const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    caex_report(inspection->findings, rule, object, NULL, format, arguments);
    va_end(arguments);
}

struct quoted quote_or_missing(const char *value)
{
    return value ? quote(value) : (struct quoted){"missing"};
}
