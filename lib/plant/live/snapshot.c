#include "plant/live/snapshot.h"

#include "base/escape.h"
#include "base/text.h"
#include "doc/assign.h"
#include "doc/edit.h"
#include "doc/elements.h"
#include "doc/path.h"
#include "i40/decimal.h"
#include "plant/opcua/qualifiers.h"
#include "plant/opcua/values.h"

enum { NOTE_LIMIT = 10 };

struct snapshot {
    const struct live_links *links;
    note_function note;
    struct arena arena;
    size_t missing;
    struct error cause; /* of the last one */
};

/* A REAL may be spelt 1e-07, which xs:decimal and the integers do not allow. */
static const char *spelt_for(enum xsd_type type, const struct opcua_value *value, struct arena *arena)
{
    struct decimal number;

    if (xsd_is_numeric(type) && xsd_is_numeric(opcua_xsd_type(value->type)) &&
        !xsd_is_valid(type, value->text, strlen(value->text)) && decimal_parse(value->text, &number))
        return arena_keep(arena, decimal_format(&number).text);
    return value->text;
}

static bool adopt_type(const struct assigner *assigner, struct node *property, enum xsd_type type,
                       struct error *error)
{
    return type == XSD_UNKNOWN || type == declared_type_of(property) ||
           !text_equals(reference_first_value(node_field(property, FIELD_SEMANTIC_ID)), UNTYPED_VARIABLE) ||
           assign_text(assigner, property, "#valueType",
                       arena_printf(assigner->arena, "xs:%s", xsd_type_name(type)), error);
}

static bool give_value(const struct assigner *assigner, struct node *property,
                       const struct opcua_value *value, struct error *error)
{
    /* First, so that no way out of here leaves the old one. */
    edit_remove(edit_field(property, FIELD_VALUE));
    if (!value)
        return error_set(error, STATUS_INVALID, "was not in the model when the nodes were read");
    if (!opcua_is_good(value->status))
        return error_set(error, STATUS_INVALID, "gives %s", value->status);
    if (!value->text)
        return !value->type ||
               error_set(error, STATUS_INVALID, "has the type %s, which no Property can hold", value->type);
    return (adopt_type(assigner, property, opcua_xsd_type(value->type), error) &&
            assign_text(assigner, property, "", spelt_for(declared_type_of(property), value, assigner->arena),
                        error)) ||
           error_add_context(error, "does not fit");
}

static void note_missing(struct snapshot *snapshot, const struct node *property)
{
    struct buffer path = {0};

    if (snapshot->missing++ >= NOTE_LIMIT)
        return;
    path_add(&path, property);
    snapshot->note("%s: no value: the node %s %s", buffer_text(&path),
                   quote(qualifier_text(property, NODE_QUALIFIER)).text, snapshot->cause.message);
    buffer_free(&path);
}

static void fill(struct snapshot *snapshot, const struct assigner *assigner, struct node *node)
{
    if (!is_linked(node) || node->class != CLASS_PROPERTY) {
        edit_foreach (child, node)
            fill(snapshot, assigner, child);
    } else if (!give_value(assigner, node, links_value_for(snapshot->links, node), &snapshot->cause)) {
        note_missing(snapshot, node);
    }
}

static bool fill_item(void *context, const struct document *document, struct node *item)
{
    struct snapshot *snapshot = context;

    fill(snapshot, &(struct assigner){.arena = &snapshot->arena, .versions = document->versions}, item);
    return true;
}

bool snapshot_write(const struct live_links *links, struct flow *flow, struct error *error)
{
    struct snapshot snapshot = {.links = links, .note = flow->options.note};
    const bool written =
        flow_write(flow, &(struct step){&snapshot, .item = fill_item}, error) && flow_finish(flow, error);

    arena_free(&snapshot.arena);
    return written &&
           (!snapshot.missing || error_set(error, STATUS_INVALID, "no value for %zu of %zu linked propert%s",
                                           snapshot.missing, links->count, links->count == 1 ? "y" : "ies"));
}
