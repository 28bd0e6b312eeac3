/* Inside flow/: tells whether packing a folder again has broken its signatures. It compares digests only, so
   it is no verification: it never says that a signature is good. */
#ifndef FLOW_REPACK_BREAKAGE_H
#define FLOW_REPACK_BREAKAGE_H

#include "base/notes.h"
#include "package/aasx.h"

/* `output` is the package that has been written from `folder`. */
void warn_of_broken_signatures(const struct aasx *folder, const char *output, note_function note);

#endif
