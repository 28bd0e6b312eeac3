#include "jobs/show/words.h"

#include "base/text.h"

#include <strings.h>

static const char *const english[WORD_COUNT] = {
    [WORD_PRODUCT] = "Product",
    [WORD_MANUFACTURER] = "Manufacturer",
    [WORD_TYPE] = "Type",
    [WORD_ORDER_CODE] = "Order code",
    [WORD_ARTICLE_NUMBER] = "Article number",
    [WORD_SERIAL_NUMBER] = "Serial number",
    [WORD_YEAR] = "Year of construction",
    [WORD_ASSET_ID] = "Asset ID",
    [WORD_OTHER_ID] = "Other ID",
    [WORD_CONTENTS] = "Contents",
    [WORD_FILES] = "Files",
    [WORD_ELSEWHERE] = "Data kept elsewhere",
    [WORD_TEMPLATE] = "template",
    [WORD_LINKS] = "Links",
    [WORD_INPUT] = "input",
    [WORD_OUTPUT] = "output",
    [WORD_IN_AND_OUTPUT] = "input and output",
    [WORD_YES] = "yes",
    [WORD_NO] = "no",
    [WORD_FROM] = "from",
    [WORD_UP_TO] = "up to",
    [WORD_TOO_LARGE] = "too large for this page",
    [WORD_UNREADABLE] = "cannot be read",
    [WORD_SOURCE] = "Source",
    [WORD_OWN_TAG] = "en",
};

static const char *const german[WORD_COUNT] = {
    [WORD_PRODUCT] = "Produkt",
    [WORD_MANUFACTURER] = "Hersteller",
    [WORD_TYPE] = "Typ",
    [WORD_ORDER_CODE] = "Bestellcode",
    [WORD_ARTICLE_NUMBER] = "Artikelnummer",
    [WORD_SERIAL_NUMBER] = "Seriennummer",
    [WORD_YEAR] = "Baujahr",
    [WORD_ASSET_ID] = "Asset-ID",
    [WORD_OTHER_ID] = "Weitere ID",
    [WORD_CONTENTS] = "Inhalt",
    [WORD_FILES] = "Dateien",
    [WORD_ELSEWHERE] = "Daten an anderem Ort",
    [WORD_TEMPLATE] = "Vorlage",
    [WORD_LINKS] = "Verbindet",
    [WORD_INPUT] = "Eingabe",
    [WORD_OUTPUT] = "Ausgabe",
    [WORD_IN_AND_OUTPUT] = "Ein- und Ausgabe",
    [WORD_YES] = "ja",
    [WORD_NO] = "nein",
    [WORD_FROM] = "ab",
    [WORD_UP_TO] = "bis",
    [WORD_TOO_LARGE] = "zu groß für diese Seite",
    [WORD_UNREADABLE] = "nicht lesbar",
    [WORD_SOURCE] = "Quelle",
    [WORD_OWN_TAG] = "de",
};

const char *const *words_in(const char *languages)
{
    static const char *const *const tables[] = {english, german};

    for (const char *rest = languages; rest && *rest; rest += *rest == ':') {
        for (size_t i = 0; i < COUNT_OF(tables); i++)
            if (strncasecmp(rest, tables[i][WORD_OWN_TAG], 2) == 0 && !is_letter(rest[2]))
                return tables[i];
        rest += strcspn(rest, ":");
    }
    return english;
}

static bool is_small(char byte)
{
    return byte >= 'a' && byte <= 'z';
}

static bool is_capital(char byte)
{
    return byte >= 'A' && byte <= 'Z';
}

/* For a letter other than the first. The s of "URLs" starts nothing. */
static bool starts_word(const char *letter)
{
    if (is_small(letter[-1]))
        return is_capital(*letter) || is_digit(*letter);
    return (is_capital(letter[-1]) || is_digit(letter[-1])) && is_capital(*letter) && is_small(letter[1]) &&
           (letter[1] != 's' || is_small(letter[2]));
}

/* One small letter at the start, as in pH, is no word. */
static void add_words(struct buffer *out, const char *name)
{
    const char *first = name + strspn(name, "_");

    for (const char *next = first; *next; next++) {
        const bool is_start =
            next > first && *next != '_' &&
            (next[-1] == '_' || (starts_word(next) && !(next == first + 1 && is_small(*first))));

        if (is_start)
            buffer_add_char(out, ' ');
        if (*next != '_')
            buffer_add_char(out, (char)(is_start && is_small(next[1]) ? to_lower(*next) : *next));
    }
}

void words_add_name(struct buffer *out, const char *name)
{
    const size_t start = out->length;
    const bool is_address = !strchr(name, ' ') && strpbrk(name, ":/");

    if (is_address || strchr(name, ' ') || !name[strspn(name, "_")])
        buffer_add_text(out, name);
    else
        add_words(out, name);
    /* The second letter tells a word from a symbol such as pH. */
    if (!is_address && out->length > start && is_small(out->data[start]) && is_small(out->data[start + 1]))
        out->data[start] = (char)(out->data[start] - 'a' + 'A');
}
