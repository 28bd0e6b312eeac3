/* What the metamodel allows, but widespread software refuses. The rules portable-* report it, and
   aas-convert --portable mends it. A text is UTF-8 and needs no terminator. */
#ifndef MODEL_PORTABLE_H
#define MODEL_PORTABLE_H

#include "model/xsd.h"

enum { PORTABLE_DISPLAY_NAME_LENGTH = 64 }; /* in code points; the metamodel allows 128 */

bool is_portable_display_name(const char *text, size_t length);

/* Two lower-case letters, alone or before a hyphen: "de" and "en-GB", but not "DE", "deu" or "und". */
bool is_portable_language(const char *tag, size_t length);

/* The type itself, or else the narrowest portable one that holds all its values. */
enum xsd_type portable_value_type(enum xsd_type type);

/* How many bytes of a File's value are portable: those before the fragment of "a.pdf#page=3", and all of a
   value that has none or leads out of the package, as "https://example.com/a.pdf#page=3" does. */
size_t portable_path_length(const char *path, size_t length);

#endif
