/* The words of a data sheet: its own, and names made readable. */
#ifndef JOBS_SHOW_WORDS_H
#define JOBS_SHOW_WORDS_H

#include "base/buffer.h"

enum word {
    /* What the submodels tell of the product. */
    WORD_PRODUCT,
    WORD_MANUFACTURER,
    WORD_TYPE,
    WORD_ORDER_CODE,
    WORD_ARTICLE_NUMBER,
    WORD_SERIAL_NUMBER,
    WORD_YEAR,
    PRODUCT_FACT_COUNT,

    WORD_ASSET_ID = PRODUCT_FACT_COUNT,
    WORD_OTHER_ID,
    WORD_CONTENTS,
    WORD_FILES,
    WORD_ELSEWHERE,
    WORD_TEMPLATE,
    WORD_LINKS,
    WORD_INPUT,
    WORD_OUTPUT,
    WORD_IN_AND_OUTPUT,
    WORD_YES,
    WORD_NO,
    WORD_FROM,
    WORD_UP_TO,
    WORD_TOO_LARGE,
    WORD_UNREADABLE,
    WORD_SOURCE,
    WORD_OWN_TAG, /* of the language that these words are in */
    WORD_COUNT
};

/* The words by enum word, in the first of the languages that we have, or in English. Takes NULL. */
const char *const *words_in(const char *languages) NEVER_NULL;
/* "URIOfTheProduct" as "URI of the product". An address stays as it is. */
void words_add_name(struct buffer *out, const char *name);

#endif
