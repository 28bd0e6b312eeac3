#include "base/html.h"

#include "base/escape.h"

static const char head[] =
    "<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n";

static const char common_style[] =
    ":root{--ink:#1b2430;--soft:#5a6675;--line:#dde2e8;--tint:#f3f5f8;--accent:#14548c}\n"
    "*{box-sizing:border-box}\n"
    "body{margin:0;background:var(--tint);color:var(--ink);overflow-wrap:anywhere;"
    "font:15px/1.45 system-ui,'Segoe UI',Roboto,'Liberation Sans',Arial,sans-serif}\n"
    "main{max-width:60rem;margin:2rem auto;padding:2.5rem 3rem;background:#fff;"
    "border-top:6px solid var(--accent);box-shadow:0 1px 4px #0002}\n"
    "h1{margin:0;font-size:1.9rem;line-height:1.2}\n"
    "h2,h3{display:inline;margin:0;font-size:1.2rem}\n"
    "h3{font-size:1rem}\n"
    "p{margin:.5rem 0}\n"
    "a{color:var(--accent)}\n"
    "small,footer,.soft{color:var(--soft);font-weight:400}\n"
    "footer{margin-top:2.5rem;font-size:.8rem}\n"
    "summary{padding:.45rem 0;cursor:pointer;break-inside:avoid;break-after:avoid}\n"
    "summary::marker{color:var(--soft)}\n"
    ".over{margin:0 0 .3rem;color:var(--accent);font-weight:600}\n"
    "dl:target,span:target,:target>summary{background:#fff5cc}\n"
    "@media screen and (max-width:40rem){main{margin:0;padding:1.25rem 1rem}h1{font-size:1.5rem}}\n"
    "@page{margin:16mm}\n"
    "@media print{body{background:none;font-size:10pt}"
    "main{max-width:none;margin:0;padding:1rem 0 0;box-shadow:none}"
    "a{color:inherit;text-decoration:none}summary{list-style:none}"
    "::details-content{content-visibility:visible}}\n";

void html_add(struct buffer *out, const char *before, const char *text, const char *after)
{
    if (!text)
        return;
    buffer_add_text(out, before);
    escape_html(out, text, strlen(text));
    buffer_add_text(out, after);
}

void html_begin(struct buffer *out, const char *language, const char *title, const char *style)
{
    html_add(out, "<!DOCTYPE html>\n<html lang=\"", language, "\">\n<head>\n");
    buffer_add_text(out, head);
    html_add(out, "<title>", title, "</title>\n");
    buffer_printf(out, "<style>\n%s%s</style>\n</head>\n<body>\n<main>\n", common_style, style);
}

void html_end(struct buffer *out)
{
    buffer_add_text(out, "</main>\n</body>\n</html>\n");
}
