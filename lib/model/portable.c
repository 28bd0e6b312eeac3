#include "model/portable.h"

#include "base/utf8.h"

#include <string.h>

bool is_portable_display_name(const char *text, size_t length)
{
    return length <= PORTABLE_DISPLAY_NAME_LENGTH || utf8_count(text, length) <= PORTABLE_DISPLAY_NAME_LENGTH;
}

static bool is_lower_case(char byte)
{
    return byte >= 'a' && byte <= 'z';
}

bool is_portable_language(const char *tag, size_t length)
{
    return length >= 2 && is_lower_case(tag[0]) && is_lower_case(tag[1]) && (length == 2 || tag[2] == '-');
}

enum xsd_type portable_value_type(enum xsd_type type)
{
    return type == XSD_UNSIGNED_INT ? XSD_UNSIGNED_LONG : type;
}

/* Whether it has a scheme or an authority. */
static bool leads_out(const char *path, size_t length)
{
    const char *slash = memchr(path, '/', length);

    return (length >= 2 && path[0] == '/' && path[1] == '/') ||
           memchr(path, ':', slash ? (size_t)(slash - path) : length);
}

size_t portable_path_length(const char *path, size_t length)
{
    const char *fragment = memchr(path, '#', length);

    return fragment && !leads_out(path, length) ? (size_t)(fragment - path) : length;
}
