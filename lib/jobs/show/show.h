/* A model as text for people, grep and diff, or as a page for a browser. */
#ifndef JOBS_SHOW_SHOW_H
#define JOBS_SHOW_SHOW_H

#include "base/error.h"
#include "base/notes.h"

#include <stdint.h>
#include <stdio.h>

struct package_limits;

struct show_options {
    bool flat; /* path<TAB>value, not a tree */
    bool html; /* a page, not a tree */
    bool all;  /* also every other field, and the concept descriptions */
    bool colour;
    const char *languages;  /* tags or locale names in order of preference, with colons; NULL shows all */
    uint64_t embedded_size; /* of all attachments in a page together */
    const struct package_limits *limits;
    note_function note;
};

/* Reads the file more than once, since units come last in it. The caller checks the stream for errors. */
bool show_file(const char *path, const struct show_options *options, FILE *out, struct error *error);

#endif
