/* The class of every referable, by a hash of its path: eight bytes for each. A zeroed struct is empty. */
#ifndef CHECK_CROSS_PATH_INDEX_H
#define CHECK_CROSS_PATH_INDEX_H

#include "base/buffer.h"
#include "doc/node.h"

/* The paths of one identifiable, each a hash with the class in its lowest byte. They enter the index only
   when a reference leads inside: most never do, and a large hash table is slow to fill. */
struct path_list {
    const uint64_t *entries;
    size_t count;
};

struct path_index {
    uint64_t *slots; /* entries of lists; 0 is free */
    size_t capacity;
    size_t count;
    struct buffer collected; /* the list being made */
    bool ignores_case;       /* of idShorts, as 1.0 and 2.0 do */
};

/* The path of an identifiable is the hash of its id, chained to its class. */
uint64_t path_of_named_child(const struct path_index *index, uint64_t parent, const char *id_short,
                             size_t length);
uint64_t path_of_list_child(uint64_t list, uint64_t index);

/* All that is inside the identifiable, kept in the arena. */
struct path_list path_index_list(struct path_index *index, struct arena *arena, uint64_t path,
                                 const struct node *identifiable);
/* Empties the list into the index. Of two referables with one path, the first counts. */
void path_index_enter(struct path_index *index, struct path_list *list);
/* CLASS_NONE where there is nothing. */
enum model_class path_index_find(const struct path_index *index, uint64_t path);
void path_index_free(struct path_index *index);

#endif
