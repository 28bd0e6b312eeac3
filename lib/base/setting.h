/* Settings from the environment. */
#ifndef BASE_SETTING_H
#define BASE_SETTING_H

#include <stdlib.h>

/* NULL where the variable is unset or empty. */
static inline const char *setting(const char *name)
{
    const char *value = getenv(name);

    return value && *value ? value : NULL;
}

#endif
