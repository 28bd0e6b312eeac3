/* A CAEX 2.15 or 3.0 file, the XML below both AutomationML and MTP, as a tree of its objects.
   What the imports have no use for is passed over, and nothing that the file refers to is opened. */
#ifndef PLANT_CAEX_CAEX_H
#define PLANT_CAEX_CAEX_H

#include "base/input.h"
#include "base/notes.h"
#include "check/findings.h"
#include "plant/caex/scoped_map.h"

enum {
    CAEX_OBJECT_LIMIT = 10 * 1000 * 1000,
    CAEX_TEXT_LIMIT = 1000 * 1000 * 1000, /* bytes of all names and values together */
    CAEX_PATH_LIMIT = 2000,               /* a longer path is cut at its start */
    CAEX_ANCESTRY_LIMIT = 100,            /* classes that are followed from one to its base */
};

enum caex_kind {
    CAEX_ROOT,
    CAEX_HIERARCHY,
    CAEX_ELEMENT,
    CAEX_INTERFACE,
    CAEX_ATTRIBUTE,
    CAEX_UNIT_LIBRARY,
    CAEX_UNIT_CLASS,
    CAEX_OTHER_LIBRARY, /* of roles, interfaces or attribute types */
    CAEX_OTHER_CLASS,
    /* These have only a `base`, and no name. */
    CAEX_REQUIRED_ROLE,
    CAEX_SUPPORTED_ROLE,
    CAEX_SEMANTIC,
};

/* Texts are trimmed, and NULL where they are missing or blank. */
struct caex {
    const struct caex_file *file;
    struct caex *parent;
    struct caex *first;
    struct caex *next;

    const char *name; /* "" without one */
    const char *id;
    const char *base; /* the path of its class, role or attribute type */
    const char *description;
    const char *value;       /* of an attribute; of anything else its Version */
    const char *exact_value; /* the same, with its outer white space */
    const char *default_value;
    const char *data_type;
    const char *unit;

    struct position position;
    uint32_t weight;    /* about the bytes that it takes with all below it */
    uint32_t rank;      /* from 1, among the siblings of this name */
    uint32_t namesakes; /* in the first of them: how many there are */
    uint8_t kind;       /* enum caex_kind */
    uint8_t mtp_class;  /* enum mtp_class, once a module has been read from it */
    bool shares_id;
};

struct caex_file {
    const char *name; /* for messages */
    const char *part; /* inside an archive; otherwise NULL */
    uint32_t number;  /* from 0, in the order of reading */
    struct caex *root;

    /* What the head of the file says, or NULL. */
    const char *own_name;
    const char *schema_version;
    const char *aml_version; /* "2.10" */
    const char *mtp_version; /* of the manifest, after VDI/VDE/NAMUR 2658-1 */

    struct scoped_map index;
    struct arena arena;
};

struct caex_list {
    const struct caex **items;
    size_t count;
    size_t capacity;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): `child` is declared here */
#define caex_foreach(child, object)                                                                          \
    for (const struct caex *child = (object)->first; child; (child) = (child)->next)
/* NOLINTEND(bugprone-macro-parentheses) */

/* `note` may be NULL. */
struct caex_file *caex_read(struct input *input, note_function note, struct error *error);
void caex_free(struct caex_file *file);
/* For the reader: makes a new object known by its name and its ID. */
void caex_index(struct caex_file *file, struct caex *object);

/* The first that has this ID, or NULL. */
struct caex *caex_by_id(const struct caex_file *file, const char *id);
/* The first of that name, or NULL. These three take a NULL object. */
const struct caex *caex_child(const struct caex *object, enum caex_kind kind, const char *name);
/* The attribute's value, or else its default. */
const char *caex_value(const struct caex *attribute);
const char *caex_attribute_value(const struct caex *object, const char *name);
/* "true" or "false" for a boolean in any case, and for 1 and 0; otherwise NULL. Takes NULL. */
const char *caex_boolean(const char *text);
/* In the order of the file, and without leaving `top`; NULL after the last. */
const struct caex *caex_following(const struct caex *object, const struct caex *top);

/* The class that `base` names, where this file defines it. */
const struct caex *caex_base_class(const struct caex *object);
/* What follows the last slash. */
const char *caex_last_segment(const char *path) NEVER_NULL;

/* "Plant/Line/Robot.Frame.x", with "[2]" after the second of one name. It starts below `top`, or with NULL at
   the hierarchy or library. Returns false where it had to be cut. */
bool caex_add_path(struct buffer *out, const struct caex *object, const struct caex *top);

/* A finding at the object, which has its path unless another is given. */
void caex_report(struct findings *findings, enum rule rule, const struct caex *object, const char *path,
                 const char *format, va_list arguments) PRINTF_LIKE(5, 0);
void caex_note(note_function note, const struct caex *object, const char *format, ...) PRINTF_LIKE(3, 4);

void caex_list_add(struct caex_list *list, const struct caex *object);
void caex_list_free(struct caex_list *list);

#endif
