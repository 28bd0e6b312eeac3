/* Inside flow/: what the findings mean for the output. */
#ifndef FLOW_VERDICT_H
#define FLOW_VERDICT_H

#include "flow/options.h"

/* Leaves only the findings that are not among the old ones, which are of the same input before an edit. */
void verdict_forgive(struct findings *findings, const struct findings *old);
void verdict_tell(struct findings *findings, enum scrutiny scrutiny, struct notices *notices);
/* The version to write, of `possible`. One of `preferred` goes before the oldest, where it is valid too. */
enum version verdict_version(const struct findings *findings, const struct flow_options *options,
                             version_set preferred, version_set possible);
bool verdict_allows(const struct findings *findings, const struct flow_options *options,
                    const struct notices *notices, enum version version, struct error *error);

#endif
