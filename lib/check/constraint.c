#include "check/constraint.h"

#include "base/memory.h"
#include "check/context.h"

#include <assert.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>

static const struct constraint *const constraint_lists[] = {
    common_constraints, concept_constraints,   element_constraints,  list_constraints,
    older_constraints,  reference_constraints, security_constraints, portable_constraints,
};

static uint32_t row_bit(const struct layout *layout, enum field field)
{
    return layout->by_json_name[field] ? 1U << (layout->by_json_name[field] - 1) : 0;
}

static void index_class(struct indexed_constraint *entries, const struct schema *schema,
                        enum model_class class, bool portable)
{
    const struct layout *layout = &schema->layouts[class];
    size_t count = 0;

    for (size_t i = 0; layout->table && i < COUNT_OF(constraint_lists); i++) {
        if (constraint_lists[i] == portable_constraints && !portable)
            continue;
        for (const struct constraint *constraint = constraint_lists[i]; constraint->check; constraint++) {
            const uint32_t needed = row_bit(layout, constraint->needs);

            if (!(constraint->versions & schema->versions) ||
                (constraint->needs != FIELD_UNKNOWN && !needed) ||
                (constraint->class != CLASS_NONE && !class_is_a(class, constraint->class)))
                continue;
            assert(count < MOST_CONSTRAINTS);
            entries[count++] =
                (struct indexed_constraint){constraint, needed, row_bit(layout, constraint->misses)};
        }
    }
    entries[count].constraint = NULL;
}

const struct constraint_index *constraint_index_for(const struct schema *schema, bool portable)
{
    static struct constraint_index *_Atomic built[2][sizeof(version_set) * CHAR_BIT];
    struct constraint_index *_Atomic *place = &built[portable][__builtin_ctz(schema->versions)];
    struct constraint_index *index = atomic_load(place);

    if (index)
        return index;

    struct constraint_index *fresh = xmalloc(sizeof *fresh);

    for (enum model_class class = CLASS_NONE; class < CLASS_COUNT; class ++)
        index_class(fresh->of_class[class], schema, class, portable);
    if (atomic_compare_exchange_strong(place, &index, fresh))
        return fresh;
    free(fresh); /* another thread was first */
    return index;
}

void check_constraints(struct checker *checker, const struct node *object, uint32_t present,
                       uint32_t misspelt)
{
    const version_set versions = checker->versions;

    for (const struct indexed_constraint *entry = checker->constraints->of_class[object->class];
         entry->constraint; entry++) {
        if (entry->needed_rows & ~present || entry->missed_rows & misspelt)
            continue;
        checker->versions = versions & entry->constraint->versions;
        if (checker->versions)
            entry->constraint->check(checker, object);
    }
    checker->versions = versions;
}
