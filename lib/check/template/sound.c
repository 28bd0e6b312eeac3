#include "check/template/sound.h"

#include "base/utf8.h"
#include "check/checker.h"
#include "check/template/naming.h"
#include "doc/edit.h"
#include "model/lexical.h"
#include "model/portable.h"

#define IEC_61360 "https://admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360/3"

enum { LONGEST_NAME = 120, LONGEST_SHORT_NAME = 18, LONGEST_PREFERRED_NAME = 255, LONGEST_TEXT = 1023 };

static const char *const umlauts[][2] = {{"ä", "ae"}, {"ö", "oe"}, {"ü", "ue"}, {"Ä", "Ae"},
                                         {"Ö", "Oe"}, {"Ü", "Ue"}, {"ß", "ss"}};

bool sound_name_keeps_letters(const char *text)
{
    enum { LEAD_OF_FIRST_LETTERS = 0xC3 };

    for (; *text; text++) {
        bool is_kept = (unsigned char)*text < LEAD_OF_FIRST_LETTERS && !text_starts_with(text, "µ");

        for (size_t i = 0; i < COUNT_OF(umlauts); i++)
            is_kept = is_kept || text_starts_with(text, umlauts[i][0]);
        if (!is_kept)
            return false;
    }
    return true;
}

const char *sound_name(struct arena *arena, const char *text, size_t length)
{
    struct buffer name = {0};

    for (size_t i = 0; i < length && name.length < LONGEST_NAME; i++) {
        if (is_letter(text[i]) || is_digit(text[i]))
            buffer_add_char(&name, text[i]);
        else if (name.length && (text[i] == '_' || text[i] == '-'))
            buffer_add_char(&name, '_');
        for (size_t k = 0; k < COUNT_OF(umlauts); k++)
            if (i + 1 < length && memcmp(text + i, umlauts[k][0], 2) == 0)
                buffer_add_text(&name, umlauts[k][1]);
    }

    const char *sound = arena_printf(arena, "%s%s%s", is_letter(*buffer_text(&name)) ? "" : "Element",
                                     buffer_text(&name), name.length == 1 ? "_" : "");

    buffer_free(&name);
    return sound;
}

static void name_siblings(struct arena *arena, struct template_element *first)
{
    struct map taken = {0};

    for (struct template_element *element = first; element; element = element->next) {
        const char *plain = sound_name(arena, element->name, name_length_without_placeholder(element->name));
        const char *name = plain;

        for (uint32_t number = element->number; map_add(&taken, name, strlen(name), element); number++)
            name = arena_printf(arena, "%s_%u", plain, (unsigned)number + 1);
        element->instance_name = name;
    }
    map_free(&taken);
}

void name_instances(struct template_set *set)
{
    for (struct template *template = set->first; template; template = template->next)
        name_siblings(&set->arena, &template->submodel);
    for (struct scope *scope = set->scopes; scope; scope = scope->next)
        name_siblings(&set->arena, scope->first);
}

static bool has_content(const struct node *string)
{
    return node_text(string) && !text_is_blank(string->text, string->length) &&
           is_xml_text(string->text, string->length);
}

static void build_trimmed(struct builder *builder, enum field field, const char *text)
{
    size_t length = strlen(text);
    const char *start = text_trim(text, &length);

    build_bytes(builder, field, start, length);
}

static void open_external_reference(struct builder *builder, enum field field)
{
    build_object(builder, field);
    build_word(builder, FIELD_TYPE, "ExternalReference");
    build_array(builder, FIELD_KEYS);
}

static void build_global_key(struct builder *builder, const char *value)
{
    build_object(builder, FIELD_UNKNOWN);
    build_word(builder, FIELD_TYPE, "GlobalReference");
    build_trimmed(builder, FIELD_VALUE, value);
    build_end(builder);
}

void build_external_id(struct builder *builder, enum field field, const char *id)
{
    if (!id || text_is_blank(id, strlen(id)))
        return;
    open_external_reference(builder, field);
    build_global_key(builder, id);
    build_end(builder);
    build_end(builder);
}

void build_sound_reference(struct builder *builder, enum field field, const struct node *reference)
{
    bool is_open = false;

    node_foreach (key, node_list(reference, FIELD_KEYS)) {
        if (!has_content(node_field(key, FIELD_VALUE)))
            continue;
        if (!is_open)
            open_external_reference(builder, field);
        is_open = true;
        build_global_key(builder, node_field_text(key, FIELD_VALUE));
    }
    if (is_open) {
        build_end(builder);
        build_end(builder);
    }
}

void build_sound_texts(struct builder *builder, enum field field, const struct node *texts, size_t longest)
{
    struct map seen = {0};

    build_array(builder, field);
    node_foreach (entry, texts) {
        const struct node *language = node_field(entry, FIELD_LANGUAGE);
        const struct node *text = node_field(entry, FIELD_TEXT);

        if (!has_content(language) || !has_content(text) || utf8_count(text->text, text->length) > longest)
            continue;

        char *tag = arena_copy(builder->arena, language->text, language->length);

        for (char *letter = tag; *letter && *letter != '-'; letter++)
            *letter = to_lower(*letter);
        if (!is_language_tag(tag, language->length) || !is_portable_language(tag, language->length) ||
            map_add(&seen, tag, language->length, tag))
            continue;
        build_object(builder, FIELD_UNKNOWN);
        build_word(builder, FIELD_LANGUAGE, tag);
        build_text(builder, FIELD_TEXT, text->text);
        build_end(builder);
    }
    build_end(builder);
    map_free(&seen);
}

static bool has_english(const struct node *texts)
{
    node_foreach (entry, texts) {
        const char *tag = node_field_text(entry, FIELD_LANGUAGE);

        if (tag && language_matches("en", tag) && has_content(node_field(entry, FIELD_TEXT)))
            return true;
    }
    return false;
}

static void build_filled(struct builder *builder, const struct node *owner, enum field field)
{
    if (has_content(node_field(owner, field)))
        build_text(builder, field, node_field_text(owner, field));
}

/* Texts must be there in English. Where they are not, `stand_in` serves. */
static void build_with_english(struct builder *builder, const struct node *content, enum field field,
                               size_t longest, const char *stand_in)
{
    struct builder more = {.arena = builder->arena};

    build_array(&more, FIELD_UNKNOWN);
    node_foreach (entry, node_list(content, field))
        build_copy(&more, FIELD_UNKNOWN, entry);
    if (!has_english(node_list(content, field))) {
        build_object(&more, FIELD_UNKNOWN);
        build_word(&more, FIELD_LANGUAGE, "en");
        build_text(&more, FIELD_TEXT, stand_in);
        build_end(&more);
    }
    build_sound_texts(builder, field, build_end(&more), longest);
}

static void build_value_list(struct builder *builder, const struct node *pairs)
{
    if (node_is_void(pairs))
        return;
    build_object(builder, FIELD_VALUE_LIST);
    build_array(builder, FIELD_VALUE_REFERENCE_PAIRS);
    node_foreach (pair, pairs) {
        build_object(builder, FIELD_UNKNOWN);
        build_filled(builder, pair, FIELD_VALUE);
        build_sound_reference(builder, FIELD_VALUE_ID, node_field(pair, FIELD_VALUE_ID));
        build_end(builder);
    }
    build_end(builder);
    build_end(builder);
}

static const char *english_name(const struct node *content, const struct node *owner)
{
    node_foreach (entry, node_list(content, FIELD_PREFERRED_NAME))
        if (text_equals(node_field_text(entry, FIELD_LANGUAGE), "en") &&
            has_content(node_field(entry, FIELD_TEXT)))
            return node_field_text(entry, FIELD_TEXT);
    return node_field_text(owner, FIELD_ID_SHORT);
}

/* Without `with_types` it has only names, units and definitions. */
static struct node *specification(struct arena *arena, const struct node *content, const struct node *owner,
                                  bool with_types)
{
    struct builder builder = {.arena = arena};
    const char *name = english_name(content, owner);

    build_object(&builder, FIELD_UNKNOWN);
    build_external_id(&builder, FIELD_DATA_SPECIFICATION, IEC_61360);
    build_object(&builder, FIELD_DATA_SPECIFICATION_CONTENT);
    build_with_english(&builder, content, FIELD_PREFERRED_NAME, LONGEST_PREFERRED_NAME, name);
    build_sound_texts(&builder, FIELD_SHORT_NAME, node_list(content, FIELD_SHORT_NAME), LONGEST_SHORT_NAME);
    build_filled(&builder, content, FIELD_UNIT);
    build_sound_reference(&builder, FIELD_UNIT_ID, node_field(content, FIELD_UNIT_ID));
    build_filled(&builder, content, FIELD_SOURCE_OF_DEFINITION);
    build_filled(&builder, content, FIELD_SYMBOL);
    build_with_english(&builder, content, FIELD_DEFINITION, LONGEST_TEXT, name);
    if (with_types) {
        build_filled(&builder, content, FIELD_DATA_TYPE);
        build_filled(&builder, content, FIELD_VALUE_FORMAT);
        build_value_list(&builder,
                         node_list(node_field(content, FIELD_VALUE_LIST), FIELD_VALUE_REFERENCE_PAIRS));
        build_filled(&builder, content, FIELD_VALUE);
        build_copy(&builder, FIELD_LEVEL_TYPE, node_field(content, FIELD_LEVEL_TYPE));
    }
    build_word(&builder, FIELD_MODEL_TYPE, "DataSpecificationIec61360");
    build_end(&builder);
    return build_end(&builder);
}

/* Binds it. */
static bool is_flawless(struct node *concept)
{
    struct findings findings = {0};

    edit_bind(schema_for(V3_X), concept, CLASS_CONCEPT_DESCRIPTION);
    check_lone_referable(concept, V3_X, &(struct check_options){.portable = true}, &findings);

    const bool is_so = findings_pass(&findings, true) && findings.valid_under == V3_X;

    findings_free(&findings);
    return is_so;
}

static bool is_flawless_specification(struct arena *arena, const struct node *embedded)
{
    const struct arena_mark mark = arena_mark(arena);
    struct builder builder = {.arena = arena};

    build_object(&builder, FIELD_UNKNOWN);
    build_word(&builder, FIELD_ID, "urn:trial");
    build_array(&builder, FIELD_EMBEDDED_DATA_SPECIFICATIONS);
    build_copy(&builder, FIELD_UNKNOWN, embedded);
    build_end(&builder);
    build_word(&builder, FIELD_MODEL_TYPE, "ConceptDescription");

    const bool is_so = is_flawless(build_end(&builder));

    arena_rewind(arena, mark);
    return is_so;
}

void build_sound_specifications(struct builder *builder, const struct node *owner)
{
    build_array(builder, FIELD_EMBEDDED_DATA_SPECIFICATIONS);
    node_foreach (embedded, node_list(owner, FIELD_EMBEDDED_DATA_SPECIFICATIONS)) {
        const struct node *content = node_field(embedded, FIELD_DATA_SPECIFICATION_CONTENT);

        for (int attempt = 0; attempt < 2 && node_is_a(content, CLASS_DATA_SPECIFICATION_IEC61360);
             attempt++) {
            const struct node *sound = specification(builder->arena, content, owner, !attempt);

            if (is_flawless_specification(builder->arena, sound)) {
                build_copy(builder, FIELD_UNKNOWN, sound);
                break;
            }
        }
    }
    build_end(builder);
}

const struct node *sound_concept(struct arena *arena, const struct node *concept)
{
    const struct node *name = node_field(concept, FIELD_ID_SHORT);
    struct builder builder = {.arena = arena};

    if (!has_content(node_id(concept)))
        return NULL;
    build_object(&builder, FIELD_UNKNOWN);
    build_filled(&builder, concept, FIELD_CATEGORY);
    if (has_content(name))
        build_word(&builder, FIELD_ID_SHORT,
                   sound_name(arena, name->text, name_length_without_placeholder(name->text)));
    build_sound_texts(&builder, FIELD_DISPLAY_NAME, node_list(concept, FIELD_DISPLAY_NAME),
                      PORTABLE_DISPLAY_NAME_LENGTH);
    build_sound_texts(&builder, FIELD_DESCRIPTION, node_list(concept, FIELD_DESCRIPTION), LONGEST_TEXT);
    build_trimmed(&builder, FIELD_ID, node_id(concept)->text);
    build_sound_specifications(&builder, concept);
    build_array(&builder, FIELD_IS_CASE_OF);
    node_foreach (reference, node_list(concept, FIELD_IS_CASE_OF))
        build_sound_reference(&builder, FIELD_UNKNOWN, reference);
    build_end(&builder);
    build_word(&builder, FIELD_MODEL_TYPE, "ConceptDescription");

    struct node *sound = build_end(&builder);

    if (is_flawless(sound))
        return sound;
    edit_remove(edit_field(sound, FIELD_CATEGORY)); /* which demands certain data types */
    return is_flawless(sound) ? sound : NULL;
}
