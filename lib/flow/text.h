/* The destination that is one environment, as JSON or XML. */
#ifndef FLOW_TEXT_H
#define FLOW_TEXT_H

#include "flow/destination.h"

struct destination *text_destination_new(struct destination base) NEVER_NULL;

#endif
