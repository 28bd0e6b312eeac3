/* The core properties of a package: its title, creator and so on. */
#ifndef PACKAGE_PROPERTIES_H
#define PACKAGE_PROPERTIES_H

#include "package/package.h"

#define CORE_PROPERTIES_NAME "/docProps/core.xml"

/* Those that our tools set. NULL leaves one as it is. */
struct core_properties {
    const char *title;
    const char *creator;
    const char *version;
};

static inline bool core_properties_given(const struct core_properties *properties)
{
    return properties->title || properties->creator || properties->version;
}

/* What a strict reader would refuse in a part that is well-formed. core_properties_format mends it. */
struct core_properties_fault {
    char text[200]; /* empty where there is none */
    unsigned line;
};

/* Fails like markup_read, with the line in the fault. */
bool core_properties_inspect(struct part *part, struct core_properties_fault *fault, struct error *error);

/* The content of the part. What else `earlier` has is kept; it may be NULL. */
bool core_properties_format(struct buffer *out, const struct core_properties *properties,
                            struct part *earlier, struct error *error);

#endif
