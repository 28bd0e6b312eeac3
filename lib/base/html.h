/* What all our pages share: one file that loads nothing and runs nothing.

   Users' text only ever passes through escape_html, as content or in a quoted attribute, and never becomes an
   address. The page's content security policy is a second fence behind that. */
#ifndef BASE_HTML_H
#define BASE_HTML_H

#include "base/buffer.h"

/* Up to the start of the content. `style` is the page's own CSS. */
void html_begin(struct buffer *out, const char *language, const char *title, const char *style);
void html_end(struct buffer *out);
/* Our markup, the user's text, and our markup. Adds nothing where the text is NULL. */
void html_add(struct buffer *out, const char *before, const char *text, const char *after);

#endif
