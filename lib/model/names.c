/* The names of fields and classes, and the tables that find them. */
#include "model/class.h"
#include "model/field.h"

const struct model_name field_names[FIELD_COUNT] = {{"", 0},
#define X(constant, name) {name, sizeof(name) - 1},
                                                    EACH_FIELD(X)
#undef X
};

const struct model_name class_names[CLASS_COUNT] = {{"", 0},
#define X(constant, name, parent) {name, sizeof(name) - 1},
                                                    EACH_CLASS(X)
#undef X
};

const unsigned char class_parents[CLASS_COUNT] = {CLASS_NONE,
#define X(constant, name, parent) CLASS_##parent,
                                                  EACH_CLASS(X)
#undef X
};

_Static_assert(FIELD_COUNT <= UINT8_MAX && CLASS_COUNT <= UINT8_MAX, "slots and nodes hold these in a byte");

struct name_table fields_by_name;
struct name_table classes_by_name;
bool class_ancestry[CLASS_COUNT][CLASS_COUNT];

static void fill_table(struct name_table *table, const struct model_name *names, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        size_t slot = name_first_slot(names[i].text, names[i].length);

        while (table->slots[slot])
            slot = (slot + 1) % NAME_SLOT_COUNT;
        table->slots[slot] = (uint8_t)i;
    }
}

__attribute__((constructor)) static void fill_tables(void)
{
    fill_table(&fields_by_name, field_names, FIELD_COUNT);
    fill_table(&classes_by_name, class_names, CLASS_COUNT);
    for (size_t class = 0; class < CLASS_COUNT; class ++)
        for (size_t ancestor = class; ancestor != CLASS_NONE; ancestor = class_parents[ancestor])
            class_ancestry[ancestor][class] = true;
}
