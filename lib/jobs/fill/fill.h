/* aas-fill: one environment for each row of a table.

       templates -> plan: a slot for each element that a column names or a template demands
       row + plan -> composition -> inspection -> product

   The rows are gone through twice, on all processors: first all are checked, and only then are they written.
 */
#ifndef JOBS_FILL_FILL_H
#define JOBS_FILL_FILL_H

#include "base/list.h"
#include "base/notes.h"
#include "base/progress.h"
#include "check/rule.h"
#include "doc/table/table.h"

struct package_limits;

struct fill_options {
    struct string_list templates;
    const char *like;
    const char *asset_id;         /* these two may have {COLUMN} */
    const char *output;           /* NULL: a line of JSON for each row, on standard output */
    struct string_list constants; /* PATH=VALUE */
    struct string_list mappings;  /* COLUMN=PATH */
    struct string_list skipped;
    const char *language;
    const char *files;
    enum version version; /* VERSION_NONE: that of the templates or the model */
    bool force;
    bool ignored[RULE_COUNT];
    struct table_options table;
    size_t threads;
    const struct package_limits *limits;
    note_function note;
    struct progress *progress; /* counts rows, each of them twice */
};

bool fill_table(const char *path, const struct fill_options *options, struct error *error);
/* Adds the header of an empty table, and perhaps a row of made-up values. */
bool fill_blank(const struct fill_options *options, bool with_example, struct buffer *csv,
                struct error *error);

#endif
