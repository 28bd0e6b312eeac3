#include "plant/caex/elements.h"

#include "base/text.h"
#include "base/utf8.h"
#include "doc/bind.h"
#include "model/xsd.h"
#include "plant/caex/naming.h"
#include "plant/opcua/qualifiers.h"

#define IEC_61360_TEMPLATE "https://admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360/3/0"

enum { PREFERRED_NAME_LIMIT = 255 };

static void start_reference(struct builder *builder, enum field field, const char *type)
{
    build_short_object(builder, field);
    build_word(builder, FIELD_TYPE, type);
    build_array(builder, FIELD_KEYS);
}

void build_key(struct builder *builder, const char *type, const char *value)
{
    build_object(builder, FIELD_UNKNOWN);
    build_word(builder, FIELD_TYPE, type);
    build_text(builder, FIELD_VALUE, value);
    build_end(builder);
}

struct node *end_container(struct builder *builder)
{
    build_end(builder);
    return build_end(builder);
}

void start_model_reference(struct builder *builder, enum field field, const char *type, const char *id)
{
    start_reference(builder, field, "ModelReference");
    build_key(builder, type, id);
}

void build_global_reference(struct builder *builder, enum field field, const char *id)
{
    start_reference(builder, field, "ExternalReference");
    build_key(builder, "GlobalReference", id);
    end_container(builder);
}

void build_fragment_reference(struct builder *builder, enum field field, const char *submodel_id,
                              const char *file, const char *fragment)
{
    start_model_reference(builder, field, "Submodel", submodel_id);
    build_key(builder, "File", file);
    build_key(builder, "FragmentReference", fragment);
    end_container(builder);
}

void start_element(struct builder *builder, const char *model_type, const char *id_short,
                   const char *semantic_id)
{
    build_object(builder, FIELD_UNKNOWN);
    build_text(builder, FIELD_ID_SHORT, id_short);
    build_word(builder, FIELD_MODEL_TYPE, model_type);
    build_global_reference(builder, FIELD_SEMANTIC_ID, semantic_id);
}

void start_collection(struct builder *builder, const char *id_short, const char *semantic_id)
{
    start_element(builder, "SubmodelElementCollection", id_short, semantic_id);
    build_array(builder, FIELD_VALUE);
}

void start_submodel(struct builder *builder, const char *id, const char *id_short, const char *semantic_id)
{
    start_element(builder, "Submodel", id_short, semantic_id);
    build_text(builder, FIELD_ID, id);
    build_word(builder, FIELD_KIND, "Instance");
    build_short_object(builder, FIELD_ADMINISTRATION);
    build_word(builder, FIELD_VERSION, "1");
    build_word(builder, FIELD_REVISION, "0");
    build_end(builder);
    build_array(builder, FIELD_SUBMODEL_ELEMENTS);
}

/* The bytes of the first `limit` characters. */
static size_t length_within(const char *text, size_t limit)
{
    size_t length = strnlen(text, limit + 1);

    if (length <= limit)
        return length;
    for (length = 0; text[length] && (utf8_is_continuation(text[length]) || limit-- > 0);)
        length++;
    return length;
}

void build_language_text(struct builder *builder, enum field field, const char *text, size_t limit)
{
    if (!text || !*text)
        return;
    build_array(builder, field);
    build_short_object(builder, FIELD_UNKNOWN);
    build_word(builder, FIELD_LANGUAGE, "en");
    build_bytes(builder, FIELD_TEXT, text, length_within(text, limit));
    end_container(builder);
}

void build_original_name(struct builder *builder, const char *id_short, const char *name)
{
    if (!text_equals(id_short, name))
        build_language_text(builder, FIELD_DISPLAY_NAME, name, DISPLAY_NAME_LIMIT);
}

void build_description(struct builder *builder, const char *text)
{
    build_language_text(builder, FIELD_DESCRIPTION, text, TEXT_TYPE_LIMIT);
}

void build_unit(struct builder *builder, const char *name, const char *unit)
{
    if (!unit)
        return;
    build_array(builder, FIELD_EMBEDDED_DATA_SPECIFICATIONS);
    build_short_object(builder, FIELD_UNKNOWN);
    build_global_reference(builder, FIELD_DATA_SPECIFICATION, IEC_61360_TEMPLATE);
    build_object(builder, FIELD_DATA_SPECIFICATION_CONTENT);
    build_word(builder, FIELD_MODEL_TYPE, "DataSpecificationIec61360");
    build_language_text(builder, FIELD_PREFERRED_NAME, name, PREFERRED_NAME_LIMIT);
    build_text(builder, FIELD_UNIT, unit);
    build_end(builder);
    end_container(builder);
}

static enum xsd_type fitting_type(const char *data_type, const char *value)
{
    if (!data_type)
        return XSD_STRING;

    const char *colon = strchr(data_type, ':');
    const char *name = colon ? colon + 1 : data_type;
    const enum xsd_type type = xsd_type_named(name, strlen(name));

    return xsd_is_in_metamodel_3(type) && (!value || xsd_is_valid(type, value, strlen(value))) ? type
                                                                                               : XSD_STRING;
}

void build_typed_value(struct builder *builder, const char *data_type, const char *value,
                       const char *exact_value)
{
    const enum xsd_type type = fitting_type(data_type, value);
    char name[sizeof "xs:nonNegativeInteger"] = "xs:";

    strncat(name, xsd_type_name(type), sizeof name - sizeof "xs:");
    build_text(builder, FIELD_VALUE_TYPE, name);
    build_text(builder, FIELD_VALUE, type == XSD_STRING && exact_value ? exact_value : value);
}

void build_qualifier(struct builder *builder, const char *type, const char *value)
{
    if (!value)
        return;
    build_short_object(builder, FIELD_UNKNOWN);
    build_word(builder, FIELD_TYPE, type);
    build_typed_value(builder, NULL, value, NULL);
    build_end(builder);
}

void build_node_link(struct builder *builder, const char *node, const char *server)
{
    build_array(builder, FIELD_QUALIFIERS);
    build_qualifier(builder, NODE_QUALIFIER, node);
    build_qualifier(builder, SERVER_QUALIFIER, server && *server ? server : NULL);
    build_end(builder);
}

void build_file(struct builder *builder, const char *id_short, const char *semantic_id, const char *type,
                const char *value)
{
    start_element(builder, "File", id_short, semantic_id);
    build_word(builder, FIELD_CONTENT_TYPE, type);
    build_text(builder, FIELD_VALUE, value);
    build_end(builder);
}

struct node *build_shell(struct builder *builder, const struct shell *shell)
{
    const struct id_short id_short = id_short_from(shell->name);

    build_object(builder, FIELD_UNKNOWN);
    build_text(builder, FIELD_ID_SHORT, id_short.text);
    build_word(builder, FIELD_MODEL_TYPE, "AssetAdministrationShell");
    build_original_name(builder, id_short.text, shell->name);
    build_text(builder, FIELD_ID, shell->id);
    if (shell->derived_from) {
        start_model_reference(builder, FIELD_DERIVED_FROM, "AssetAdministrationShell", shell->derived_from);
        end_container(builder);
    }
    build_short_object(builder, FIELD_ASSET_INFORMATION);
    build_word(builder, FIELD_ASSET_KIND, shell->asset_kind);
    build_text(builder, FIELD_GLOBAL_ASSET_ID, shell->asset_id);
    build_end(builder);
    build_array(builder, FIELD_SUBMODELS);
    for (size_t i = 0; i < COUNT_OF(shell->submodels) && shell->submodels[i]; i++) {
        start_model_reference(builder, FIELD_UNKNOWN, "Submodel", shell->submodels[i]);
        end_container(builder);
    }
    return end_container(builder);
}

bool add_built(struct flow *flow, struct node *identifiable, struct error *error)
{
    bind_object(schema_for(V3_0), identifiable, CLASS_IDENTIFIABLE);
    return flow_add(flow, identifiable, error);
}
