/* The shell that --asset-id adds. A zeroed struct refers to no submodel. */
#ifndef FLOW_BUNDLE_SHELL_H
#define FLOW_BUNDLE_SHELL_H

#include "base/error.h"
#include "base/map.h"
#include "doc/node.h"

struct new_shell {
    struct arena arena;
    struct node *first_id; /* copies of `id` in 3.x, and otherwise of `identification` */
    struct node *last_id;
    struct map seen;
};

/* The shell, and in metamodels 1.0 and 2.0 its asset. */
enum { NEW_SHELL_ITEMS = 2 };

void new_shell_refer(struct new_shell *shell, const struct node *submodel);
/* A NULL `shell_id` is made from the asset's. The items are bound, and last until new_shell_free. */
bool new_shell_build(struct new_shell *shell, const char *asset_id, const char *shell_id,
                     version_set versions, const struct node *items[NEW_SHELL_ITEMS], struct error *error);
void new_shell_free(struct new_shell *shell);

#endif
