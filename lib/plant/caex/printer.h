/* Prints JSON as it is made. A shell is ten times the size of its CAEX file, and building it as Jansson
   values first would cost many times what the reading does. */
#ifndef PLANT_CAEX_PRINTER_H
#define PLANT_CAEX_PRINTER_H

#include "base/buffer.h"
#include "base/output.h"

#include <jansson.h>

enum { PRINTER_DEPTH_LIMIT = 64 };

/* Start with {.output = ..., .error = ...}. */
struct printer {
    struct output *output;
    struct error *error;
    size_t values; /* printed so far */

    /* The rest is private. */
    struct buffer pending;
    char closers[PRINTER_DEPTH_LIMIT];
    unsigned depth;
    unsigned line_depth;       /* from this depth on all goes on one line; 0 for none */
    const char *waiting_array; /* the key of an array that has no item yet */
    bool has_member;
    bool failed;
};

/* A key needs no escaping, and is NULL in an array and for the root. print_end closes each of these. */
void print_object(struct printer *printer, const char *key);
/* The same on one line. */
void print_short_object(struct printer *printer, const char *key);
/* It is left out where it gets no item, as the metamodel demands. */
void print_array(struct printer *printer, const char *key);
void print_end(struct printer *printer);

/* NULL text prints nothing. */
void print_text(struct printer *printer, const char *key, const char *text);
void print_bytes(struct printer *printer, const char *key, const char *text, size_t length);
/* For the program's own words, which need no escaping. */
void print_word(struct printer *printer, const char *key, const char *word);
/* A number, true or false, as it is spelt. */
void print_literal(struct printer *printer, const char *key, const char *literal);
void print_json(struct printer *printer, const char *key, const json_t *value);

/* Writes the rest and frees the buffer. False where a write has failed. */
bool printer_finish(struct printer *printer);

#endif
