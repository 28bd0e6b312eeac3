/* Users' text, made safe for where it goes. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "base/buffer.h"

#include <stdbool.h>

/* One line for a terminal: control characters, direction overrides and broken UTF-8 become \n, \x1b, \u202e.
 */
void escape_for_terminal(struct buffer *out, const char *text, size_t length);

/* A JSON string with its quotes. Broken UTF-8 becomes U+FFFD. */
void escape_json_string(struct buffer *out, const char *text, size_t length);

/* These return false when the text has characters that XML 1.0 cannot carry, which become U+FFFD. */
bool escape_xml_text(struct buffer *out, const char *text, size_t length);
bool escape_xml_attribute(struct buffer *out, const char *text, size_t length);
/* A space, and name="value". */
void add_xml_attribute(struct buffer *out, const char *name, const char *value);

/* For content and for quoted attributes. Line breaks and tabs stay; the other characters that
   escape_for_terminal spells out are spelled out here too. */
void escape_html(struct buffer *out, const char *text, size_t length);

/* A value for a message: in quotes, escaped for a terminal, and shortened in the middle when long.
   The struct lives to the end of the full expression: printf("%s", quote(name).text). */
struct quoted {
    char text[320];
};

struct quoted quote(const char *text);
struct quoted quote_bytes(const char *text, size_t length);

/* For a URL: all but its unreserved characters and those of `also_plain` become %XX. */
void escape_percent(struct buffer *out, const char *text, const char *also_plain);

#endif
