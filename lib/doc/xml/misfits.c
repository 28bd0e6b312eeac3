#include "doc/xml/misfits.h"

#include "base/text.h"
#include "doc/xml/mapping.h"
#include "doc/xml/values.h"
#include "model/former_names.h"

/* Like the reader, this reports only the outermost element. */
void refuse_namespace(struct intake *intake, struct node *element, enum xml_space space)
{
    if (element->parent->space != SPACE_FOREIGN)
        intake_flaw(intake, FLAW_NAMESPACE, element, false, "<%.100s> belongs in the namespace \"%s\"",
                    element->name, version_namespace(oldest_version(intake->document.versions), space));
    element->space = SPACE_FOREIGN;
}

static const char *element_name(const struct schema *schema, enum model_class class)
{
    return schema->layouts[class].xml_name;
}

enum model_class refuse_class(struct intake *intake, struct node *element, enum model_class place,
                              enum model_class named)
{
    const struct schema *schema = intake->document.schema;
    struct suggestion suggestion = {.word = element->name};

    for (enum model_class class = CLASS_NONE; class < CLASS_COUNT; class ++)
        if (element_name(schema, class) && class_is_a(class, place))
            suggestion_offer(&suggestion, element_name(schema, class));
    if (!class_has_kinds(place) && element_name(schema, place))
        suggestion.best = element_name(schema, place);
    if (names_draft_struct(element->name) && place == CLASS_SUBMODEL_ELEMENT)
        suggestion.best = element_name(schema, CLASS_SUBMODEL_ELEMENT_COLLECTION);
    if (class_is_a(named, CLASS_REFERABLE) || !suggestion.best)
        element->flags |= NODE_MISPLACED;
    if (suggestion.best)
        intake_flaw(intake, FLAW_ELEMENT_CLASS, element, false,
                    "<%.100s> cannot stand here; did you mean <%s>?", element->name, suggestion.best);
    else
        intake_flaw(intake, FLAW_ELEMENT_CLASS, element, false,
                    "<%.100s> cannot stand here, since it is no kind of %s", element->name,
                    class_name(place));
    element->flags |= NODE_REPORTED;
    if (element->flags & NODE_MISPLACED)
        return named;
    return class_has_kinds(place) ? schema_class_of_element(schema, suggestion.best) : place;
}

bool refuse_older_wrapper(struct intake *intake, const struct node *wrapper, enum model_class place)
{
    if (intake->document.versions & VERSIONS_BEFORE(V3_RC02) ||
        !(place == CLASS_QUALIFIER
              ? wrapper->first->field == FIELD_QUALIFIER
              : class_is_a(place, CLASS_SUBMODEL_ELEMENT) && is_element_wrapper(wrapper->name)))
        return false;
    node_foreach (child, wrapper)
        if (child->kind != NODE_OBJECT ||
            (child->field != FIELD_UNKNOWN &&
             !class_is_a(schema_class_of_element(intake->document.schema, child->name), place)))
            return false;
    intake_flaw(intake, FLAW_ELEMENT_CLASS, wrapper, false,
                "from 3.0 on, <%.100s> stands without a <%.100s> around it", wrapper->first->name,
                wrapper->name);
    return true;
}

bool refuse_stranger(struct intake *intake, const struct node *object, struct node *child)
{
    const struct layout *layout = &intake->document.schema->layouts[object->class];
    const struct field_row *mistaken = layout_row_mistaken(layout, (enum field)child->field);
    struct suggestion suggestion = {.word = child->name};
    /* In JSON it would pass for a real field, or hide an earlier one. */
    const bool lost = layout_row(layout, (enum field)child->field) || object->length >= MEMBER_LIMIT ||
                      node_member(object, child->name);

    for (size_t i = 0; i < layout->row_count; i++)
        if (!(layout->rows[i].flags & (ROW_NOT_IN_XML | ROW_XML_ATTRIBUTE | ROW_XML_CONTENT)))
            suggestion_offer(&suggestion, field_name(layout->rows[i].xml_name));
    if (!suggestion.best && mistaken)
        suggestion.best = field_name(mistaken->xml_name);
    intake_flaw(intake, FLAW_UNKNOWN_ELEMENT, child, lost, "%s has no element <%.100s>; %s%s%s",
                class_name((enum model_class)object->class), child->name,
                suggestion.best ? "did you mean <" : "remove it", suggestion.best ? suggestion.best : "",
                suggestion.best ? ">?" : "");
    child->flags |= NODE_REPORTED;
    if (!lost)
        map_stranger(intake, child);
    return !lost;
}
