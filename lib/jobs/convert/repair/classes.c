/* The constraints on what many classes share, and on the small classes. */
#include "base/text.h"
#include "jobs/convert/repair/parts.h"
#include "model/lexical.h"

/* Two texts in one language. */
static bool has_new_language(void *context, struct node *text)
{
    struct repair *repair = context;
    const char *language = node_field_text(text, FIELD_LANGUAGE);

    return !language || editor_claim_name(repair->editor, text->parent, language) ||
           shelve(repair, text, "repeats a language");
}

/* AASd-021, AASd-077. The first of each name keeps it. */
static void number_repeats(struct repair *repair, struct node *list, enum field field)
{
    struct editor *editor = repair->editor;
    const void *firsts = &list->first;

    if (list->length < 2)
        return;
    node_foreach (item, list)
        if (node_field_text(item, field))
            editor_claim_name(editor, list, node_field_text(item, field));
    edit_foreach (item, list) {
        struct node *name = edit_field(item, field);

        if (node_text(name) && !editor_claim_name(editor, firsts, name->text))
            respell(repair, name, editor_unique_name(editor, list, name->text, LONGEST_NAME));
    }
}

static void mend_lists(struct repair *repair, struct node *object)
{
    edit_foreach (member, object) {
        if (member->kind != NODE_ARRAY)
            continue;
        if (member->field == FIELD_QUALIFIERS)
            number_repeats(repair, member, FIELD_TYPE);
        else if (member->field == FIELD_EXTENSIONS)
            number_repeats(repair, member, FIELD_NAME);
        else if (member->length > 1 && node_is_a(member->first, CLASS_ABSTRACT_LANG_STRING))
            edit_filter(member, has_new_language, repair);
    }
}

/* AASd-118 */
static void promote_supplement(struct repair *repair, struct node *object)
{
    struct node *supplements = edit_field(object, FIELD_SUPPLEMENTAL_SEMANTIC_IDS);
    struct node *first = edit_first(supplements);

    if (!first || node_field(object, FIELD_SEMANTIC_ID))
        return;
    repaired(repair, first, "%s is now the semanticId, which was not set", editor_where(first).text);
    edit_remove(first);
    if (!supplements->first)
        edit_remove(supplements);
    edit_append(object, first, FIELD_SEMANTIC_ID);
}

/* Returns whether the value fits, as it is or in another spelling. */
static bool make_fit(struct repair *repair, struct node *value, enum xsd_type type)
{
    if (!value || xsd_is_valid(type, value->text, value->length))
        return true;

    size_t length = value->length;
    const char *start = text_trim(value->text, &length);
    const char *text = arena_copy(&repair->editor->arena, start, length);

    if (!length) {
        edit_set_text(value, "");
        shelve_field(repair, value->parent, (enum field)value->field, "");
        return true;
    }
    if (type == XSD_BOOLEAN)
        text = text_equals_ignoring_case(text, "true")    ? "true"
               : text_equals_ignoring_case(text, "false") ? "false"
                                                          : text;
    if (!xsd_is_valid(type, text, length))
        return false;
    respell(repair, value, text);
    return true;
}

/* AASd-020. The value counts for more than its type, and is never guessed at: "1,000" may be 1 or 1000. */
static void mend_typed_values(struct repair *repair, struct node *object)
{
    static const enum field fields[] = {FIELD_VALUE, FIELD_MIN, FIELD_MAX};
    const struct field_row *row = layout_row(editor_layout(repair->editor, object), FIELD_VALUE_TYPE);
    struct node *type = edit_field(object, FIELD_VALUE_TYPE);

    if (row && row->required && !type)
        supply(repair, object, FIELD_VALUE_TYPE, "xs:string");
    for (size_t i = 0; type && i < COUNT_OF(fields); i++) {
        struct node *value = edit_field(object, fields[i]);

        if (!make_fit(repair, value, value_type_named(type->text, type->length))) {
            repaired(repair, value, "%s %s is not an %s, so the valueType is now xs:string",
                     editor_where(value).text, quote(value->text).text, type->text);
            edit_set_text(type, "xs:string");
        }
    }
}

/* Nothing can refer to such an item, so the first walk need not know its id. */
static void number_nameless(struct repair *repair, struct node *item)
{
    const char *id = NULL;

    if (!repair->inventory->is_complete)
        return;
    do
        id = arena_printf(&repair->editor->arena, "%s_%zu", class_name((enum model_class)item->class),
                          ++repair->nameless);
    while (inventory_find(repair->inventory, inventory_path(item->class, id)));
    supply(repair, item, FIELD_ID, id);
}

/* Older tools let a file go without ids. The idShort is then all that it has for one. */
static void mend_older_identifiable(struct repair *repair, struct node *item)
{
    const char *name = node_field_text(item, FIELD_ID_SHORT);

    if (!node_field(item, FIELD_ID) && name && is_xml_text(name, strlen(name)))
        supply(repair, item, FIELD_ID, name);
    if (!node_field(item, FIELD_ID))
        number_nameless(repair, item);
    if (item->class != CLASS_ASSET_ADMINISTRATION_SHELL || !node_field(item, FIELD_ID))
        return;

    struct node *asset = edit_field(item, FIELD_ASSET_INFORMATION);

    if (!asset) {
        asset = edit_add(&repair->editor->arena, item, FIELD_ASSET_INFORMATION, NODE_OBJECT);
        supply(repair, asset, FIELD_ASSET_KIND, "NotApplicable");
    }
    if (node_field(asset, FIELD_GLOBAL_ASSET_ID) || node_field(asset, FIELD_SPECIFIC_ASSET_IDS))
        return;

    struct node *ids = edit_add(&repair->editor->arena, asset, FIELD_SPECIFIC_ASSET_IDS, NODE_ARRAY);
    struct node *id = edit_add(&repair->editor->arena, ids, FIELD_UNKNOWN, NODE_OBJECT);

    repaired(repair, asset,
             "the shell names no asset, so the asset goes by the shell's id, as the specific asset id "
             "\"shellId\"");
    edit_set(&repair->editor->arena, id, FIELD_NAME, "shellId");
    edit_set(&repair->editor->arena, id, FIELD_VALUE, node_field_text(item, FIELD_ID));
}

/* AASd-116 */
static void mend_asset_information(struct repair *repair, struct node *asset)
{
    if (!node_field(asset, FIELD_ASSET_KIND))
        supply(repair, asset, FIELD_ASSET_KIND, "NotApplicable");
    edit_foreach (id, edit_field(asset, FIELD_SPECIFIC_ASSET_IDS)) {
        struct node *name = edit_field(id, FIELD_NAME);

        if (!text_equals_ignoring_case(node_text(name), "globalAssetId"))
            continue;
        if (!node_field(asset, FIELD_GLOBAL_ASSET_ID))
            supply(repair, asset, FIELD_GLOBAL_ASSET_ID, node_field_text(id, FIELD_VALUE));
        else if (!text_equals(node_field_text(id, FIELD_VALUE),
                              node_field_text(asset, FIELD_GLOBAL_ASSET_ID)))
            respell(repair, name, "otherGlobalAssetId");
    }
}

/* AASd-119, AASd-129 */
static void mend_qualifier(struct repair *repair, struct node *qualifier)
{
    const char *kind = node_field_text(node_ancestor(qualifier, CLASS_SUBMODEL), FIELD_KIND);

    if (node_says(node_field(qualifier, FIELD_KIND), "TemplateQualifier") &&
        !text_equals(literal_meant(TYPE_MODELLING_KIND, V3_X, kind), "Template"))
        shelve_field(repair, qualifier, FIELD_KIND, "cannot stand in a submodel that is an instance");
}

static void mend_level_type(struct repair *repair, struct node *levels)
{
    const struct layout *layout = editor_layout(repair->editor, levels);

    for (size_t i = 0; i < layout->row_count; i++) {
        if (!node_field(levels, layout->rows[i].field)) {
            supply(repair, levels, layout->rows[i].field, "false");
            edit_field(levels, layout->rows[i].field)->kind = NODE_BOOLEAN;
        }
    }
}

bool mend_by_class(struct repair *repair, struct node *object)
{
    mend_lists(repair, object);
    promote_supplement(repair, object);
    mend_typed_values(repair, object);
    if (node_is_a(object, CLASS_ABSTRACT_LANG_STRING) && !node_field(object, FIELD_LANGUAGE))
        supply(repair, object, FIELD_LANGUAGE, "und");
    else if (node_is_a(object, CLASS_SUBMODEL_ELEMENT))
        mend_element(repair, object);
    else if (node_is_a(object, CLASS_IDENTIFIABLE) && was_upgraded(repair))
        mend_older_identifiable(repair, object);
    switch (object->class) {
    case CLASS_REFERENCE:
        return mend_reference(repair, object);
    case CLASS_KEY:
        if (!node_field(object, FIELD_TYPE))
            edit_set(&repair->editor->arena, object, FIELD_TYPE, ""); /* its reference decides */
        break;
    case CLASS_EMBEDDED_DATA_SPECIFICATION:
        return mend_data_specification(repair, object);
    case CLASS_ADMINISTRATIVE_INFORMATION:
        if (!node_field(object, FIELD_VERSION))
            shelve_field(repair, object, FIELD_REVISION, "has no version");
        return object->first != NULL;
    case CLASS_ASSET_INFORMATION:
        mend_asset_information(repair, object);
        break;
    case CLASS_CONCEPT_DESCRIPTION:
        mend_concept(repair, object);
        break;
    case CLASS_QUALIFIER:
        mend_qualifier(repair, object);
        break;
    case CLASS_LEVEL_TYPE:
        mend_level_type(repair, object);
        break;
    default:
        break;
    }
    return true;
}
