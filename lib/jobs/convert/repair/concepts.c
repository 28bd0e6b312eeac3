/* The constraints on the data specification IEC 61360. */
#include "base/text.h"
#include "base/utf8.h"
#include "jobs/convert/keys.h"
#include "jobs/convert/repair/parts.h"
#include "model/lexical.h"

enum { LONGEST_PREFERRED_NAME = 255, LONGEST_DEFINITION = 1023 };

static const struct node *english_in(const struct node *object, enum field field, size_t longest)
{
    node_foreach (item, node_list(object, field)) {
        const struct node *language = node_field(item, FIELD_LANGUAGE);
        const struct node *text = node_field(item, FIELD_TEXT);

        if (node_text(language) && is_english_tag(language->text, language->length) && node_text(text) &&
            text->length && is_xml_text(text->text, text->length) &&
            utf8_count(text->text, text->length) <= longest)
            return text;
    }
    return NULL;
}

/* No English is made up: it is taken from another field, or not at all. */
static bool borrow_english(struct repair *repair, struct node *content, enum field field,
                           const struct node *source)
{
    struct node *list = edit_field(content, field);

    if (!source)
        return false;
    if (!list)
        list = edit_add(&repair->editor->arena, content, field, NODE_ARRAY);

    struct node *text = edit_add(&repair->editor->arena, list, FIELD_UNKNOWN, NODE_OBJECT);

    repaired(repair, list, "%s has no text in English, so it repeats that of %s, %s", editor_where(list).text,
             node_name(source->parent->parent), quote(source->text).text);
    edit_set(&repair->editor->arena, text, FIELD_LANGUAGE, "en");
    edit_set(&repair->editor->arena, text, FIELD_TEXT, source->text);
    return true;
}

/* It is looked for once for each list, which may be as long as the list of display names. */
static const struct node *english_display_name(struct repair *repair, const struct node *specifications)
{
    const struct node *owner = specifications->parent;

    if (owner->class != CLASS_CONCEPT_DESCRIPTION)
        return NULL;
    if (repair->specifications != specifications) {
        repair->specifications = specifications;
        repair->english_name = english_in(owner, FIELD_DISPLAY_NAME, LONGEST_PREFERRED_NAME);
    }
    return repair->english_name;
}

/* AASc-3a-002 */
static bool mend_preferred_name(struct repair *repair, struct node *content, const struct node *display_name)
{
    return english_in(content, FIELD_PREFERRED_NAME, SIZE_MAX) ||
           borrow_english(repair, content, FIELD_PREFERRED_NAME,
                          display_name ? display_name : english_in(content, FIELD_SHORT_NAME, SIZE_MAX));
}

/* AASc-3a-008 */
static void mend_definition(struct repair *repair, struct node *content, const struct node *description)
{
    if (!node_field(content, FIELD_VALUE) && !english_in(content, FIELD_DEFINITION, SIZE_MAX))
        borrow_english(repair, content, FIELD_DEFINITION,
                       description ? description : english_in(content, FIELD_PREFERRED_NAME, SIZE_MAX));
}

/* AASc-3a-004 to AASc-3a-007 */
static bool suits_category(const char *type, const char *category)
{
    const bool is_document =
        text_equals(type, "FILE") || text_equals(type, "BLOB") || text_equals(type, "HTML");
    const bool is_identifier = text_equals(type, "IRI") || text_equals(type, "IRDI");

    if (text_equals(category, "PROPERTY") || text_equals(category, "VALUE"))
        return type && !is_document && !is_identifier;
    if (text_equals(category, "REFERENCE"))
        return is_identifier || text_equals(type, "STRING");
    if (text_equals(category, "DOCUMENT"))
        return is_document;
    return type || !text_equals(category, "QUALIFIER_TYPE");
}

void mend_concept(struct repair *repair, struct node *concept)
{
    const struct node *description = english_in(concept, FIELD_DESCRIPTION, LONGEST_DEFINITION);

    edit_foreach (embedded, edit_field(concept, FIELD_EMBEDDED_DATA_SPECIFICATIONS)) {
        struct node *content = edit_field(embedded, FIELD_DATA_SPECIFICATION_CONTENT);

        if (!node_is_a(content, CLASS_DATA_SPECIFICATION_IEC61360))
            continue;
        mend_definition(repair, content, description);
        if (!suits_category(node_field_text(content, FIELD_DATA_TYPE),
                            node_field_text(concept, FIELD_CATEGORY)))
            shelve_field(repair, concept, FIELD_CATEGORY, "does not suit the dataType");
    }
}

bool mend_data_specification(struct repair *repair, struct node *embedded)
{
    struct node *content = edit_field(embedded, FIELD_DATA_SPECIFICATION_CONTENT);
    const char *type = node_field_text(content, FIELD_DATA_TYPE);

    if (!node_is_a(content, CLASS_DATA_SPECIFICATION_IEC61360))
        return true;
    if (content->length == 1 && node_field(content, FIELD_MODEL_TYPE)) {
        repaired(repair, embedded, "%s has no content, so it is removed", editor_where(embedded).text);
        return false;
    }
    if (!mend_preferred_name(repair, content, english_display_name(repair, embedded->parent)))
        return shelve(repair, embedded, "has no name in English");
    if (!node_field(embedded, FIELD_DATA_SPECIFICATION)) {
        repaired(repair, embedded, "%s now refers to the template of its content, IEC 61360",
                 editor_where(embedded).text);
        editor_make_iec61360_reference(repair->editor, edit_add(&repair->editor->arena, embedded,
                                                                FIELD_DATA_SPECIFICATION, NODE_OBJECT));
    }
    /* AASc-3a-009, AASc-3a-010 */
    if (type && (text_ends_with(type, "_MEASURE") || text_ends_with(type, "_CURRENCY")) &&
        !node_field(content, FIELD_UNIT) && !node_field(content, FIELD_UNIT_ID))
        shelve_field(repair, content, FIELD_DATA_TYPE, "needs a unit");
    if (node_field(content, FIELD_VALUE_LIST))
        shelve_field(repair, content, FIELD_VALUE, "cannot stand beside a valueList");
    return true;
}
