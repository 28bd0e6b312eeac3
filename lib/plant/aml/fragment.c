#include "plant/aml/fragment.h"

#include "base/text.h"
#include "plant/caex/naming.h"

#define BY_ID "AML/"
#define BY_PATH "CAEX@"
#define BY_QUOTED_ID "CAEX@ID=\""

enum { GUID_LENGTH = 36 };

const struct caex *aml_holder(const struct caex *object)
{
    while (object->kind == CAEX_ATTRIBUTE)
        object = object->parent;
    return object;
}

bool aml_has_usable_id(const struct caex *object)
{
    return object->id && !object->shares_id;
}

static bool fragment_by_id(struct buffer *out, const struct caex *object, const struct caex *holder)
{
    buffer_clear(out);
    buffer_add_text(out, BY_ID);
    buffer_add(out, holder->id, strnlen(holder->id, IDENTIFIER_LIMIT));
    if (object != holder)
        buffer_add_char(out, '.');
    return caex_add_path(out, object, holder) && out->length <= IDENTIFIER_LIMIT;
}

static bool fragment_by_path(struct buffer *out, const struct caex *object)
{
    buffer_clear(out);
    buffer_add_text(out, BY_PATH);
    return caex_add_path(out, object, NULL) && out->length <= IDENTIFIER_LIMIT;
}

bool aml_fragment(struct buffer *out, const struct caex *object)
{
    const struct caex *holder = aml_holder(object);

    return aml_has_usable_id(holder) ? fragment_by_id(out, object, holder) : fragment_by_path(out, object);
}

const char *aml_asset_id(const struct caex *element)
{
    const char *id = caex_attribute_value(element, "globalAssetId");

    if (!id)
        id = caex_attribute_value(caex_child(element, CAEX_ATTRIBUTE, "IdentificationData"),
                                  "ProductInstanceURI");
    return id && is_usable_asset_id(id) ? id : NULL;
}

const char *aml_semantic_id(const struct caex *object)
{
    static const char *const schemes[] = {"IRDI:", "ECLASS:", "eClass:", "IRI:"};
    const char *id = object->kind == CAEX_SEMANTIC ? object->base : NULL;

    for (size_t i = 0; id && i < COUNT_OF(schemes); i++)
        if (text_starts_with(id, schemes[i]))
            id += strlen(schemes[i]);
    /* Others, such as "ListType", mean something only within AutomationML. */
    return id && strpbrk(id, "#:") && strlen(id) <= IDENTIFIER_LIMIT ? id : NULL;
}

/* Tools differ in how they spell one GUID. */
static void normalise(struct buffer *fragment)
{
    if (!text_starts_with(buffer_text(fragment), BY_ID))
        return;

    char *id = fragment->data + strlen(BY_ID);
    char *brace = *id == '{' ? strchr(id, '}') : NULL;

    if (brace) {
        memmove(brace, brace + 1, strlen(brace));
        memmove(id, id + 1, strlen(id));
        buffer_set_length(fragment, fragment->length - 2);
    }
    if (strspn(id, "0123456789abcdefABCDEF-") == GUID_LENGTH)
        for (size_t i = 0; i < GUID_LENGTH; i++)
            id[i] = to_lower(id[i]);
}

enum { AS_SPELT, NORMALISED };

static void add_object(struct aml_index *index, struct caex *object)
{
    struct buffer *text = &index->scratch;
    const struct caex *holder = aml_holder(object);

    if (fragment_by_path(text, object))
        scoped_add(&index->objects, NULL, AS_SPELT, text->data, object);
    if (aml_has_usable_id(holder) && fragment_by_id(text, object, holder)) {
        scoped_add(&index->objects, NULL, AS_SPELT, text->data, object);
        normalise(text);
        scoped_add(&index->objects, NULL, NORMALISED, text->data, object);
    }
}

static void add_children(struct aml_index *index, const struct caex *parent)
{
    for (struct caex *child = parent->first; child; child = child->next) {
        if (child->kind <= CAEX_UNIT_CLASS) {
            add_object(index, child);
            add_children(index, child);
        }
    }
}

void aml_index_build(struct aml_index *index, const struct caex_file *file)
{
    add_children(index, file->root);
}

bool aml_is_fragment(const char *text)
{
    return text && (text_starts_with(text, BY_ID) || text_starts_with(text, BY_PATH));
}

static const struct caex *find_start(struct aml_index *index, const char *fragment, size_t length)
{
    const size_t prefix = strlen(BY_QUOTED_ID);
    struct buffer *text = &index->scratch;

    buffer_clear(text);
    if (length > prefix && text_starts_with(fragment, BY_QUOTED_ID) && fragment[length - 1] == '"')
        buffer_printf(text, BY_ID "%.*s", (int)(length - prefix - 1), fragment + prefix);
    else
        buffer_add(text, fragment, length);

    const struct caex *exact = scoped_get(&index->objects, NULL, AS_SPELT, buffer_text(text));

    normalise(text);
    return exact ? exact : scoped_get(&index->objects, NULL, NORMALISED, buffer_text(text));
}

const struct caex *aml_index_find(struct aml_index *index, const char *fragment)
{
    return find_start(index, fragment, strnlen(fragment, SCOPED_NAME_BYTES));
}

const struct caex *aml_index_find_nearest(struct aml_index *index, const char *fragment)
{
    const struct caex *found = NULL;

    for (size_t length = strnlen(fragment, IDENTIFIER_LIMIT); length && !found; length--)
        if (fragment[length - 1] == '.' || fragment[length - 1] == '/')
            found = find_start(index, fragment, length - 1);
    return found;
}

void aml_index_free(struct aml_index *index)
{
    scoped_free(&index->objects);
    buffer_free(&index->scratch);
}
