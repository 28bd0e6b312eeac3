/* Turns the tree of a template, which need not be valid, into elements and their lookup tables. */
#include "base/text.h"
#include "doc/bind.h"
#include "doc/elements.h"
#include "template/naming.h"
#include "template/store.h"

static const char general_ids[] = "https://admin-shell.io/SMT/General/";

/* The elements above the one at hand, nearest first. */
struct lineage {
    const struct lineage *up;
    const struct template_element *element;
};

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

static bool is_general(const char *id, const char *name)
{
    return text_starts_with(id, general_ids) && text_starts_with(id + strlen(general_ids), name);
}

static bool has_placeholder(const struct template_element *element)
{
    return name_length_without_placeholder(element->name) < strlen(element->name);
}

static void read_identity(struct compiler *compiler, struct template_element *element,
                          const struct node *node)
{
    const struct node *semantic_id = node_field(node, FIELD_SEMANTIC_ID);
    struct buffer *scratch = &compiler->scratch;

    element->name = keep(compiler, node_field_text(node, FIELD_ID_SHORT));
    element->shown_id = keep(compiler, reference_first_value(semantic_id));
    element->id = keep(compiler, semantic_id_of(scratch, semantic_id));
    element->item_id =
        keep(compiler, semantic_id_of(scratch, node_field(node, FIELD_SEMANTIC_ID_LIST_ELEMENT)));
    node_foreach (reference, node_list(node, FIELD_SUPPLEMENTAL_SEMANTIC_IDS))
        if (*semantic_id_of(scratch, reference))
            words_add(&element->supplemental_ids, &compiler->set->arena, scratch->data, scratch->length);
    element->arbitrary = is_general(element->id, "Arbitrary");
    if (element->arbitrary || is_general(element->id, "IntentionallyEmpty"))
        element->id = "";
    if (!*element->id && *element->name == '{' && has_placeholder(element))
        element->arbitrary = true;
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

static void enter(struct compiler *compiler, struct map *lookup, const char *key, size_t length,
                  const struct template_element *element)
{
    if (!length)
        return;

    struct candidate *candidate = arena_allocate(&compiler->set->arena, sizeof *candidate);

    *candidate = (struct candidate){.last = candidate, .element = element};

    struct candidate *first = map_add(lookup, key, length, candidate);

    if (first) {
        first->last->next = candidate;
        first->last = candidate;
    }
}

static void enter_element(struct compiler *compiler, struct scope *scope,
                          const struct template_element *element)
{
    struct map *lookups = scope->lookups;

    if (element->arbitrary) {
        const char *class = class_name(element->class);

        enter(compiler, &lookups[BY_ARBITRARY_CLASS], class, strlen(class), element);
        return;
    }

    const char *unversioned = keep(compiler, semantic_id_without_version(&compiler->scratch, element->id));

    enter(compiler, &lookups[BY_ID], element->id, strlen(element->id), element);
    enter(compiler, &lookups[BY_UNVERSIONED_ID], unversioned, strlen(unversioned), element);
    enter(compiler, &lookups[BY_NAME], element->name, strlen(element->name), element);
    for (const struct word *id = element->supplemental_ids; id; id = id->next)
        enter(compiler, &lookups[BY_SUPPLEMENTAL_ID], id->text, strlen(id->text), element);
    if (element->most > 1 || has_placeholder(element))
        enter(compiler, &lookups[BY_STEM], element->name, name_stem_length(element->name), element);
}

static void link_alternatives(struct scope *scope)
{
    struct map firsts = {0};

    for (struct template_element *element = scope->first; element; element = element->next) {
        const char *group = element->either_or;
        struct template_element *first = group ? map_add(&firsts, group, strlen(group), element) : NULL;

        if (first)
            first->alternative = element->alternative = first;
    }
    map_free(&firsts);
}

/* An optional element without content that repeats one above it, like a Node in a Node, means recursion. */
static const struct scope *inherited_content(const struct template_element *element,
                                             const struct lineage *above)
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
    struct template_set *set = compiler->set;
    struct scope *scope = arena_allocate(&set->arena, sizeof *scope);
    struct template_element **end = &scope->first;

    *scope = (struct scope){.next = set->scopes};
    set->scopes = scope;
    owner->content = scope;
    element_foreach (child, node) {
        struct template_element *element = arena_allocate(&set->arena, sizeof *element);

        *element = (struct template_element){.number = scope->count++,
                                             .place = (enum field)element_place(node, child)->field};
        *end = element;
        end = &element->next;
        compile_element(compiler, element, child, &(struct lineage){above, owner});
        enter_element(compiler, scope, element);
    }
    link_alternatives(scope);
    if (owner->class == CLASS_SUBMODEL_ELEMENT_LIST)
        owner->value_type = scope->count == 1 && scope->first->class != CLASS_SUBMODEL_ELEMENT_LIST
                                ? scope->first->value_type
                                : XSD_UNKNOWN;
}

static void compile_element(struct compiler *compiler, struct template_element *element,
                            const struct node *node, const struct lineage *above)
{
    const bool is_in_list = above && above->element->class == CLASS_SUBMODEL_ELEMENT_LIST;

    element->class = (enum model_class)node->class;
    read_identity(compiler, element, node);
    read_types(element, node);
    element->least = is_in_list || element->arbitrary ? 0 : 1;
    element->most = !element->least || has_placeholder(element) ? UNBOUNDED : 1;
    read_qualifiers(compiler, element, node);
    if (element->arbitrary && element->class == CLASS_SUBMODEL_ELEMENT_LIST)
        return;
    if (element_first(node))
        compile_content(compiler, element, node, above);
    else
        element->content = inherited_content(element, above);
}

struct template *compile_template(struct compiler *compiler, const struct node *submodel)
{
    struct template *template = arena_allocate(&compiler->set->arena, sizeof *template);
    const char *slash = strrchr(compiler->path, '/');
    const struct node *kind = node_field(submodel, FIELD_KIND);

    *template = (struct template){
        .file = keep(compiler, slash ? slash + 1 : compiler->path),
        .own_id = keep(compiler, node_text(node_id(submodel))),
        .version = keep(compiler, version_of_submodel(&compiler->scratch, submodel)),
        .is_example = !node_says(kind, "Template") && !node_says(kind, "Type"),
    };
    compile_element(compiler, &template->submodel, submodel, NULL);
    return template;
}
