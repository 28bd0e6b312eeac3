/* What is valid, but breaks widespread software. Shared ids are the matter of identity.c. */
#include "model/portable.h"

#include "base/text.h"
#include "base/utf8.h"
#include "check/context.h"
#include "check/remedy.h"
#include "model/lexical.h"

#include <inttypes.h>

static void extension_has_value_type(struct checker *checker, const struct node *extension)
{
    if (!node_field(extension, FIELD_VALUE_TYPE))
        report(checker, RULE_PORTABLE_EXTENSION_TYPE, extension,
               "the extension %s has a value but no valueType; add the valueType \"xs:string\"",
               quoted(node_field(extension, FIELD_NAME)).text);
}

static bool has_language(const struct node *texts, const char *tag)
{
    node_foreach (text, texts)
        if (node_says(node_field(text, FIELD_LANGUAGE), tag))
            return true;
    return false;
}

static void language_is_two_small_letters(struct checker *checker, const struct node *text)
{
    enum { MOST_COMPARED = 1000 };
    const struct node *tag = node_field(text, FIELD_LANGUAGE);
    struct buffer meant = {0};

    if (!node_text(tag) || is_portable_language(tag->text, tag->length) ||
        !is_language_tag(tag->text, tag->length))
        return;
    buffer_printf(&meant, "%c%c%s", to_lower(tag->text[0]), to_lower(tag->text[1]), tag->text + 2);
    if (node_says(tag, "und"))
        report(checker, RULE_PORTABLE_LANGUAGE, tag,
               "%s is \"und\"; name the language, as aas-convert --lang TAG does", where(tag).text);
    else if (is_portable_language(meant.data, meant.length) && is_quoted_whole(meant.data) &&
             (!text->parent ||
              (text->parent->length <= MOST_COMPARED && !has_language(text->parent, meant.data))))
        report(checker, RULE_PORTABLE_LANGUAGE, tag, "%s %s starts with capitals; write %s", where(tag).text,
               quoted(tag).text, quote(meant.data).text);
    else
        report(
            checker, RULE_PORTABLE_LANGUAGE, tag,
            "%s %s does not start with just two lower-case letters; give each language once, like \"de\" or "
            "\"en-GB\"",
            where(tag).text, quoted(tag).text);
    buffer_free(&meant);
}

static void display_name_is_short(struct checker *checker, const struct node *name)
{
    const struct node *text = node_field(name, FIELD_TEXT);

    if (node_text(text) && !is_portable_display_name(text->text, text->length))
        report(checker, RULE_PORTABLE_DISPLAY_NAME, text, "%s %s has %zu characters; shorten it to %d",
               where(text).text, quoted(text).text, utf8_count(text->text, text->length),
               PORTABLE_DISPLAY_NAME_LENGTH);
}

static void file_has_no_fragment(struct checker *checker, const struct node *file)
{
    const struct node *path = node_field(file, FIELD_VALUE);

    if (!node_text(path))
        return;

    const size_t length = portable_path_length(path->text, path->length);

    if (length < path->length)
        report(checker, RULE_PORTABLE_FILE_FRAGMENT, path, "the value %s ends in the fragment %s; %s",
               quoted(path).text, quote_bytes(path->text + length, path->length - length).text,
               length ? "remove that" : "leave the value out");
}

static void check_value_type(struct checker *checker, const struct node *name, const char *where_else)
{
    const enum xsd_type type = (enum xsd_type)name->code;

    if (portable_value_type(type) != type)
        report(checker, RULE_PORTABLE_VALUE_TYPE, name, "%s %s is not known everywhere; write \"xs:%s\"%s",
               where(name).text, quoted(name).text, xsd_type_name(portable_value_type(type)), where_else);
}

static void value_type_is_known(struct checker *checker, const struct node *object)
{
    const struct node *list =
        node_is_a(object, CLASS_REFERABLE) ? node_ancestor(object, CLASS_REFERABLE) : NULL;

    check_value_type(checker, node_field(object, FIELD_VALUE_TYPE),
                     node_field(list, FIELD_VALUE_TYPE_LIST_ELEMENT) ? " throughout the list" : "");
}

static void value_type_of_list_is_known(struct checker *checker, const struct node *list)
{
    check_value_type(checker, node_field(list, FIELD_VALUE_TYPE_LIST_ELEMENT), " throughout the list");
}

static void blob_is_not_empty(struct checker *checker, const struct node *blob)
{
    const struct node *value = node_field(blob, FIELD_VALUE);

    if (node_says(value, ""))
        report(checker, RULE_PORTABLE_EMPTY_BLOB, value, "the value of the Blob is empty; leave it out");
}

static void children_are_of_the_very_class(struct checker *checker, const struct node *list)
{
    const struct node *type = node_field(list, FIELD_TYPE_VALUE_LIST_ELEMENT);
    const enum model_class given = (enum model_class)type->code;

    node_foreach (child, given != CLASS_NONE ? node_list(list, FIELD_VALUE) : NULL) {
        if (child->class == given || !node_is_a(child, given) || child->flags & NODE_GUESSED)
            continue;
        report(checker, RULE_PORTABLE_LIST_TYPE, type,
               "typeValueListElement is %s, but child %" PRIu32 " is of the narrower class %s; give the list "
               "children of one class, and name that",
               class_name(given), child->index, class_told(child));
        return;
    }
}

static void key_type_is_known(struct checker *checker, const struct node *key)
{
    const struct node *type = node_field(key, FIELD_TYPE);

    if (node_says(type, "Identifiable") || node_says(type, "Referable"))
        report(checker, RULE_PORTABLE_KEY_TYPE, type,
               "%s %s is not known everywhere; name the class of the target", where(type).text,
               quoted(type).text);
}

const struct constraint portable_constraints[] = {
    {extension_has_value_type, CLASS_EXTENSION, FIELD_VALUE, V3_X, .misses = FIELD_VALUE_TYPE},
    {language_is_two_small_letters, CLASS_ABSTRACT_LANG_STRING, FIELD_LANGUAGE, .versions = V3_X},
    {display_name_is_short, CLASS_LANG_STRING_NAME_TYPE, FIELD_TEXT, .versions = V3_X},
    {file_has_no_fragment, CLASS_FILE, FIELD_VALUE, .versions = V3_X},
    {value_type_is_known, .needs = FIELD_VALUE_TYPE, .versions = V3_X},
    {value_type_of_list_is_known, .needs = FIELD_VALUE_TYPE_LIST_ELEMENT, .versions = V3_X},
    {blob_is_not_empty, CLASS_BLOB, FIELD_VALUE, .versions = V3_X},
    {children_are_of_the_very_class, CLASS_SUBMODEL_ELEMENT_LIST, FIELD_TYPE_VALUE_LIST_ELEMENT,
     .versions = V3_X},
    {key_type_is_known, CLASS_KEY, FIELD_TYPE, .versions = V3_X},
    {0},
};
