/* What stands in what, how often and under which name: questions, choreography and transport. */
#include "plant/mtp/inspection.h"

#include "base/quantity.h"
#include "model/xsd.h"

#include <inttypes.h>
#include <stdio.h>

static enum rule rule_within(enum mtp_class container)
{
    if (container == MTP_INTERACTION)
        return RULE_MTP_QUESTION_COUNT;
    return container < MTP_TRANSPORT_SET ? RULE_MTP_CHOREOGRAPHY_STRUCTURE : RULE_MTP_TRANSPORT_STRUCTURE;
}

/* The class is abstract only for an object that names it, not for one of a vendor's derived class. */
static void check_abstract(const struct inspection *inspection, const struct caex *object)
{
    const struct mtp_class_row row = mtp_row(object);

    if (row.traits & MTP_ABSTRACT && strcmp(caex_last_segment(object->base), row.name) == 0)
        inspection_flag(inspection, RULE_MTP_ABSTRACT_CLASS, object,
                        "%s is abstract; use a class that derives from it", row.name);
}

static void check_place(const struct inspection *inspection, const struct caex *object)
{
    const struct mtp_class_row row = mtp_row(object);
    const struct caex *container = module_container(inspection->module, object);

    /* The set may well be there, with a broken link that has its own finding. */
    if (!container && inspection->has_broken_aspect)
        return;
    if (row.container && !mtp_is(container, row.container))
        inspection_flag(inspection, rule_within(row.container), object, "as %s it belongs in the %s",
                        row.name, mtp_classes[row.container].name);
}

static void check_count(const struct inspection *inspection, const struct caex *container,
                        enum mtp_class class)
{
    const struct caex *content = module_content(inspection->module, container);
    const struct caex *first = content ? mtp_next(content->first, class) : NULL;
    const enum rule rule = rule_within(container->mtp_class);

    /* A second set that links to the same hierarchy would only repeat the findings of the first. */
    if (content && content->first && module_container(inspection->module, content->first) != container)
        return;
    if (content && !first && mtp_classes[class].traits & MTP_NEEDED)
        inspection_flag(inspection, rule, container, "it has no %s, and needs one", mtp_classes[class].name);
    mtp_foreach (member, content, class)
        if (first && member != first)
            inspection_flag(inspection, rule, member, "only one %s is allowed, and line %" PRIu32 " has it",
                            mtp_classes[class].name, first->position.line);
}

static void check_counts(const struct inspection *inspection, const struct caex *container)
{
    for (enum mtp_class class = MTP_UNKNOWN + 1; class < MTP_CLASS_COUNT; class ++) {
        const struct mtp_class_row *row = &mtp_classes[class];

        if (row->traits & MTP_ONCE &&
            container->mtp_class == (row->container ? row->container : mtp_classes[row->parent].container))
            check_count(inspection, container, class);
    }
}

/* The members' names are different numbers up to `highest`. */
static void check_numbers(const struct inspection *inspection, const struct caex *list, enum mtp_class class,
                          enum rule rule, uint64_t highest)
{
    struct scoped_map seen = {0};

    for (struct caex *member = list->first; member; member = member->next) {
        char canonical[sizeof "18446744073709551615"];
        uint64_t number = 0;

        if (!mtp_is(member, class))
            continue;
        if (!parse_count(member->name, &number) || number > highest) {
            inspection_flag(inspection, rule, member,
                            "its name must be a number from 0 to %" PRIu64 ", not %s", highest,
                            quote(member->name).text);
            continue;
        }
        snprintf(canonical, sizeof canonical, "%" PRIu64, number);

        const struct caex *earlier = scoped_add(&seen, NULL, 0, canonical, member);

        if (earlier)
            inspection_flag(inspection, rule, member, "the number %s is taken, in line %" PRIu32, canonical,
                            earlier->position.line);
    }
    scoped_free(&seen);
}

static void check_indexes(const struct inspection *inspection, const struct caex *list, enum mtp_class class)
{
    uint64_t count = 0;

    mtp_foreach (member, list, class)
        count++;
    if (count)
        check_numbers(inspection, list, class, RULE_MTP_CHOREOGRAPHY_INDEX, count - 1);
}

static void check_manager(const struct inspection *inspection, const struct caex *element)
{
    const char *ref_id = caex_attribute_value(element, "ManagerRefID");
    const char *index = caex_attribute_value(element, "ManagerIndex");

    if (!mtp_is(module_interface(inspection->module, ref_id), MTP_COMMUNICATION_MANAGER))
        inspection_flag(inspection, RULE_MTP_CHOREOGRAPHY_MANAGER, element,
                        "ManagerRefID is %s, and must be the RefID of a CommunicationManager",
                        quote_or_missing(ref_id).text);
    if (!index || !xsd_is_valid(XSD_UNSIGNED_INT, index, strlen(index)))
        inspection_flag(inspection, RULE_MTP_CHOREOGRAPHY_MANAGER, element,
                        "ManagerIndex is %s, and must be a number from 0 on", quote_or_missing(index).text);
}

void inspect_structure(const struct inspection *inspection, const struct caex *object)
{
    if (object->mtp_class < MTP_INTERACTION)
        return;
    check_abstract(inspection, object);
    check_place(inspection, object);
    check_counts(inspection, object);
    if (mtp_is(object, MTP_INTERACTION))
        check_numbers(inspection, object, MTP_QUESTION, RULE_MTP_QUESTION_NUMBER, INT32_MAX);
    if (mtp_is(object, MTP_INPUT_LIST))
        check_indexes(inspection, object, MTP_INPUT);
    if (mtp_is(object, MTP_OUTPUT_LIST))
        check_indexes(inspection, object, MTP_OUTPUT);
    if (mtp_is(object, MTP_CONFIGURABLE_INPUT) || mtp_is(object, MTP_CONFIGURABLE_OUTPUT))
        check_manager(inspection, object);
}
