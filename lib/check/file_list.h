/* The files that the operands of a command line stand for. A zeroed struct is an empty list. */
#ifndef CHECK_FILE_LIST_H
#define CHECK_FILE_LIST_H

#include "base/arena.h"
#include "base/list.h"

enum listed_kind {
    LISTED_NAMED,      /* an operand that is a regular file, or is missing */
    LISTED_STREAM,     /* standard input, a pipe or a device: it can be read only once, and may never end */
    LISTED_FOUND,      /* in a folder; it may turn out to be some other JSON or XML */
    LISTED_UNLISTABLE, /* a folder that cannot be read */
    LISTED_FOLDER_END, /* follows all that was found below an operand */
};

struct listed_file {
    const char *path;
    enum listed_kind kind;
    int cause; /* errno, for an unlistable folder */
};

struct file_list {
    const struct string_list *excluded; /* shell patterns for names or paths in folders; may be NULL */
    struct listed_file *items;
    size_t count;
    size_t capacity;
    struct arena paths;
};

/* A folder is walked in the order of bytes, for files with the extensions of AAS content. Hidden names,
   node_modules, links to folders and the file that standard output goes to are passed over. */
void file_list_add(struct file_list *files, const char *operand);
void file_list_free(struct file_list *files);

#endif
