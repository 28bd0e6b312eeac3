/* Turns the tree of a template, which need not be valid, into elements. */
#include "base/text.h"
#include "check/template/naming.h"
#include "check/template/scope.h"
#include "doc/bind.h"
#include "doc/elements.h"

#include <strings.h>

/* The elements above the one at hand, nearest first. */
struct lineage {
    const struct lineage *up;
    const struct template_element *element;
};

bool is_of_kind_template(const struct node *submodel)
{
    const struct node *kind = node_field(submodel, FIELD_KIND);

    return node_says(kind, "Template") || node_says(kind, "Type");
}

const char *version_of_submodel(struct buffer *out, const struct node *submodel)
{
    const struct node *administration = node_field(submodel, FIELD_ADMINISTRATION);
    const char *version = node_field_text(administration, FIELD_VERSION);
    const char *revision = node_field_text(administration, FIELD_REVISION);

    buffer_clear(out);
    if (version)
        buffer_printf(out, "%s.%s", version, revision ? revision : "0");
    return buffer_text(out);
}

const struct node *value_type_name_of(const struct node *element)
{
    const bool is_list = element->class == CLASS_SUBMODEL_ELEMENT_LIST;

    return node_type_name(node_field(element, is_list ? FIELD_VALUE_TYPE_LIST_ELEMENT : FIELD_VALUE_TYPE));
}

enum xsd_type value_type_of(const struct node *element)
{
    const struct node *name = value_type_name_of(element);

    if (!name)
        return XSD_UNKNOWN;
    /* Only the types of 3.x are bound to their codes. */
    return name->code ? (enum xsd_type)name->code : value_type_named(name->text, name->length);
}

static const char *keep(struct compiler *compiler, const char *text)
{
    return text && *text ? arena_copy(&compiler->set->arena, text, strlen(text)) : "";
}

static bool fits_any(const char *const *patterns, const char *text)
{
    for (; *patterns; patterns++)
        if (text_fits_stars(*patterns, text, true))
            return true;
    return false;
}

/* "arbitrary", "{arbitrary}", "ID___arbitrary1__" or "ArbitraryProperty", but not "ArbitraryWaveform". */
static bool says_arbitrary(struct buffer *letters, const char *name)
{
    static const char word[] = "arbitrary";

    buffer_clear(letters);
    for (; *name; name++)
        if (is_letter(*name))
            buffer_add_char(letters, *name);

    if (!letters->length)
        return false;

    const char *rest = letters->data;

    rest += text_starts_with(rest, "ID") ? strlen("ID") : 0;
    if (strncasecmp(rest, word, strlen(word)) != 0)
        return text_equals(rest, "SemanticIdNotAvailable");
    rest += strlen(word);
    return !*rest || class_named(rest, strlen(rest)) != CLASS_NONE ||
           fits_any(WORDS("Prop", "MLP", "SMC", "SML", "SME", "Element", "Content", "Collection", "List"),
                    rest);
}

static void read_supplemental_ids(struct compiler *compiler, struct template_element *element,
                                  const struct node *node)
{
    const bool can_drop_in = !element_first(node) && !node_is_a(node, CLASS_DATA_ELEMENT);

    node_foreach (reference, node_list(node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS)) {
        const char *id = semantic_id_of(&compiler->scratch, reference);

        if (text_fits_stars("*://admin-shell.io/smt-dropin/smt-dropin-use/*", id, true))
            element->drop_in = can_drop_in ? DROP_IN_UNFOLLOWED : DROP_IN_NONE;
        else if (text_fits_stars("*://admin-shell.io/smt-dropin/smt-dropin-definition/*", id, true))
            element->drop_in = DROP_IN_DEFINITION;
        else if (*id)
            words_add(&element->supplemental_ids, &compiler->set->arena, id, strlen(id));
    }
}

/* Returns whether the template gives a semantic id that only says that there is none. */
static bool read_identity(struct compiler *compiler, struct template_element *element,
                          const struct node *node)
{
    const struct node *reference = semantic_reference_of(node);
    const struct node *of_list =
        node_field(node->parent ? node->parent->parent : NULL, FIELD_SEMANTIC_ID_LIST_ELEMENT);
    struct buffer *scratch = &compiler->scratch;

    element->name = keep(compiler, node_field_text(node, FIELD_ID_SHORT));
    element->shown_id = keep(compiler, reference_first_value(reference));
    element->id = keep(compiler, semantic_id_of(scratch, reference));
    read_supplemental_ids(compiler, element, node);
    if (of_list != reference && *semantic_id_of(scratch, of_list))
        words_add(&element->supplemental_ids, &compiler->set->arena, scratch->data, scratch->length);

    const bool lacks_id =
        fits_any(WORDS("*://admin-shell.io/SemanticIdNotAvailable*", "NON_EMPTY_VALUE"), element->id);

    if (lacks_id || text_fits_stars("*://admin-shell.io/SMT/General/IntentionallyEmpty*", element->id, true))
        element->id = "";
    element->arbitrary =
        element->class != CLASS_SUBMODEL &&
        (fits_any(WORDS("*://admin-shell.io/SMT/General/Arbitrary*", "{arbitrary*"), element->id) ||
         says_arbitrary(scratch, element->name) ||
         (!*element->id && text_fits_stars("{*}", element->name, false)));
    if (element->arbitrary)
        element->id = "";
    return lacks_id;
}

static void add_example(struct compiler *compiler, struct template_element *element, const struct node *value)
{
    if (node_text(value) && value->length)
        words_add(&element->examples, &compiler->set->arena, value->text, value->length);
}

static void read_examples(struct compiler *compiler, struct template_element *element,
                          const struct node *node)
{
    if (element->class == CLASS_PROPERTY || element->class == CLASS_FILE)
        add_example(compiler, element, node_field(node, FIELD_VALUE));
    if (element->class == CLASS_MULTI_LANGUAGE_PROPERTY)
        node_foreach (text, node_list(node, FIELD_VALUE))
            add_example(compiler, element, node_field(text, FIELD_TEXT));
}

static void read_types(struct template_element *element, const struct node *node)
{
    const enum xsd_type value_type = value_type_of(node);
    const struct node *item_class = node_field(node, FIELD_TYPE_VALUE_LIST_ELEMENT);
    const struct node *example = element_first(node);

    if (element->arbitrary)
        return;
    /* An instance of 3.x could not follow one of the others, such as anyType. */
    element->value_type = xsd_is_in_metamodel_3(value_type) ? value_type : XSD_UNKNOWN;
    element->item_class = node_text(item_class) ? (enum model_class)item_class->code : CLASS_NONE;
    if (element->class != CLASS_SUBMODEL_ELEMENT_LIST)
        return;
    /* Where a list contradicts its own child, the child is believed. */
    if (example && !node_is_a(example, element->item_class))
        element->item_class = (enum model_class)example->class;
    if (element->item_class != CLASS_PROPERTY && element->item_class != CLASS_RANGE)
        element->value_type = XSD_UNKNOWN;
}

/* An optional element without content that repeats one above it, like a Node in a Node, means recursion. */
static struct scope *inherited_content(const struct template_element *element, const struct lineage *above)
{
    const size_t stem = name_stem_length(element->name);

    for (; above && !element->least && *element->id; above = above->up) {
        const struct template_element *ancestor = above->element;

        if (ancestor->class == element->class && text_equals(ancestor->id, element->id) &&
            name_stem_length(ancestor->name) == stem && memcmp(ancestor->name, element->name, stem) == 0)
            return ancestor->content;
    }
    return NULL;
}

static void compile_element(struct compiler *compiler, struct template_element *element,
                            const struct node *node, const struct lineage *above);

static void compile_content(struct compiler *compiler, struct template_element *owner,
                            const struct node *node, const struct lineage *above)
{
    struct scope *scope = owner->content = scope_new(compiler->set);

    element_foreach (child, node) {
        const struct template_element element = {.place = (enum field)element_place(node, child)->field};

        compile_element(compiler, scope_add(compiler->set, scope, element), child,
                        &(struct lineage){above, owner});
    }
    if (owner->class == CLASS_SUBMODEL_ELEMENT_LIST)
        owner->value_type = scope->count == 1 && scope->first->class != CLASS_SUBMODEL_ELEMENT_LIST
                                ? scope->first->value_type
                                : XSD_UNKNOWN;
}

/* A list without a child may still say what its children are. */
static void imply_item(struct compiler *compiler, struct template_element *list, const struct node *node)
{
    const char *id = reference_first_value(node_field(node, FIELD_SEMANTIC_ID_LIST_ELEMENT));
    struct template_element item =
        blank_element(list->item_class ? list->item_class : CLASS_SUBMODEL_ELEMENT);

    if (!id)
        return;
    item.value_type = list->value_type;
    item.shown_id = keep(compiler, id);
    item.id =
        keep(compiler, semantic_id_of(&compiler->scratch, node_field(node, FIELD_SEMANTIC_ID_LIST_ELEMENT)));
    list->content = scope_new(compiler->set);
    scope_add(compiler->set, list->content, item);
}

static void compile_element(struct compiler *compiler, struct template_element *element,
                            const struct node *node, const struct lineage *above)
{
    const bool is_in_list = above && above->element->class == CLASS_SUBMODEL_ELEMENT_LIST;

    element->class = (enum model_class)node->class;
    element->node = compiler->set->is_whole ? node : NULL;

    const bool lacks_id = read_identity(compiler, element, node);

    element->least = is_in_list || element->arbitrary ? 0 : 1;
    element->most = !element->least || name_is_numbered(element->name) ? UNBOUNDED : 1;
    element->is_cardinality_guessed = true;
    read_qualifiers(compiler, element, node);
    /* With nothing to tell its many instances by, it can only be a placeholder. */
    if (lacks_id && element->most > 1 && !is_in_list && !name_is_numbered(element->name))
        element->arbitrary = true;
    read_types(element, node);
    read_examples(compiler, element, node);
    if (element->drop_in == DROP_IN_UNFOLLOWED ||
        (element->arbitrary && element->class == CLASS_SUBMODEL_ELEMENT_LIST))
        return;
    if (element_first(node)) {
        compile_content(compiler, element, node, above);
        return;
    }
    element->content = inherited_content(element, above);
    element->borrows_content = element->content != NULL;
    if (!element->content)
        imply_item(compiler, element, node);
}

struct template *compile_template(struct compiler *compiler, const struct node *submodel)
{
    struct template *template = arena_allocate(&compiler->set->arena, sizeof *template);
    const char *slash = strrchr(compiler->path, '/');

    *template = (struct template){
        .file = keep(compiler, slash ? slash + 1 : compiler->path),
        .own_id = keep(compiler, node_text(node_id(submodel))),
        .version = keep(compiler, version_of_submodel(&compiler->scratch, submodel)),
        .is_example = !is_of_kind_template(submodel),
    };
    compiler->template = template;
    compile_element(compiler, &template->submodel, submodel, NULL);
    apply_facts(compiler->set, template);
    return template;
}
