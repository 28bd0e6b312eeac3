/* The rule catalogue, as text or as one line of JSON for each rule. */
#ifndef CHECK_REPORT_CATALOGUE_H
#define CHECK_REPORT_CATALOGUE_H

#include "check/rule.h"

#include <stdbool.h>
#include <stdio.h>

/* The rules that apply to any of these versions. */
void catalogue_list(FILE *out, version_set versions, bool as_json);
void catalogue_explain(FILE *out, enum rule rule, bool as_json);

#endif
