#include "plant/caex/elements.h"

#include "base/text.h"
#include "base/utf8.h"
#include "model/xsd.h"
#include "plant/caex/naming.h"

#define IEC_61360_TEMPLATE "https://admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360/3/0"

enum { PREFERRED_NAME_LIMIT = 255 };

static void start_reference(struct printer *printer, const char *key, const char *type)
{
    print_short_object(printer, key);
    print_word(printer, "type", type);
    print_array(printer, "keys");
}

void print_key(struct printer *printer, const char *type, const char *value)
{
    print_object(printer, NULL);
    print_word(printer, "type", type);
    print_text(printer, "value", value);
    print_end(printer);
}

void end_container(struct printer *printer)
{
    print_end(printer);
    print_end(printer);
}

void start_model_reference(struct printer *printer, const char *key, const char *type, const char *id)
{
    start_reference(printer, key, "ModelReference");
    print_key(printer, type, id);
}

void print_global_reference(struct printer *printer, const char *key, const char *id)
{
    start_reference(printer, key, "ExternalReference");
    print_key(printer, "GlobalReference", id);
    end_container(printer);
}

void print_fragment_reference(struct printer *printer, const char *key, const char *submodel_id,
                              const char *file, const char *fragment)
{
    start_model_reference(printer, key, "Submodel", submodel_id);
    print_key(printer, "File", file);
    print_key(printer, "FragmentReference", fragment);
    end_container(printer);
}

void start_element(struct printer *printer, const char *model_type, const char *id_short,
                   const char *semantic_id)
{
    print_object(printer, NULL);
    print_text(printer, "idShort", id_short);
    print_word(printer, "modelType", model_type);
    print_global_reference(printer, "semanticId", semantic_id);
}

void start_collection(struct printer *printer, const char *id_short, const char *semantic_id)
{
    start_element(printer, "SubmodelElementCollection", id_short, semantic_id);
    print_array(printer, "value");
}

void start_submodel(struct printer *printer, const char *id, const char *id_short, const char *semantic_id)
{
    start_element(printer, "Submodel", id_short, semantic_id);
    print_text(printer, "id", id);
    print_word(printer, "kind", "Instance");
    print_short_object(printer, "administration");
    print_word(printer, "version", "1");
    print_word(printer, "revision", "0");
    print_end(printer);
    print_array(printer, "submodelElements");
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

void print_language_text(struct printer *printer, const char *key, const char *text, size_t limit)
{
    if (!text || !*text)
        return;
    print_array(printer, key);
    print_short_object(printer, NULL);
    print_word(printer, "language", "en");
    print_bytes(printer, "text", text, length_within(text, limit));
    end_container(printer);
}

void print_original_name(struct printer *printer, const char *id_short, const char *name)
{
    if (!text_equals(id_short, name))
        print_language_text(printer, "displayName", name, DISPLAY_NAME_LIMIT);
}

void print_description(struct printer *printer, const char *text)
{
    print_language_text(printer, "description", text, TEXT_TYPE_LIMIT);
}

void print_unit(struct printer *printer, const char *name, const char *unit)
{
    if (!unit)
        return;
    print_array(printer, "embeddedDataSpecifications");
    print_short_object(printer, NULL);
    print_global_reference(printer, "dataSpecification", IEC_61360_TEMPLATE);
    print_object(printer, "dataSpecificationContent");
    print_word(printer, "modelType", "DataSpecificationIec61360");
    print_language_text(printer, "preferredName", name, PREFERRED_NAME_LIMIT);
    print_text(printer, "unit", unit);
    print_end(printer);
    end_container(printer);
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

void print_typed_value(struct printer *printer, const char *data_type, const char *value,
                       const char *exact_value)
{
    const enum xsd_type type = fitting_type(data_type, value);
    char name[sizeof "xs:nonNegativeInteger"] = "xs:";

    strncat(name, xsd_type_name(type), sizeof name - sizeof "xs:");
    print_word(printer, "valueType", name);
    print_text(printer, "value", type == XSD_STRING && exact_value ? exact_value : value);
}

void print_file(struct printer *printer, const char *id_short, const char *semantic_id, const char *type,
                const char *value)
{
    start_element(printer, "File", id_short, semantic_id);
    print_word(printer, "contentType", type);
    print_text(printer, "value", value);
    print_end(printer);
}

void print_shell(struct printer *printer, const struct shell *shell)
{
    const struct id_short id_short = id_short_from(shell->name);

    print_object(printer, NULL);
    print_text(printer, "idShort", id_short.text);
    print_word(printer, "modelType", "AssetAdministrationShell");
    print_original_name(printer, id_short.text, shell->name);
    print_text(printer, "id", shell->id);
    if (shell->derived_from) {
        start_model_reference(printer, "derivedFrom", "AssetAdministrationShell", shell->derived_from);
        end_container(printer);
    }
    print_short_object(printer, "assetInformation");
    print_word(printer, "assetKind", shell->asset_kind);
    print_text(printer, "globalAssetId", shell->asset_id);
    print_end(printer);
    print_array(printer, "submodels");
    for (size_t i = 0; i < COUNT_OF(shell->submodels) && shell->submodels[i]; i++) {
        start_model_reference(printer, NULL, "Submodel", shell->submodels[i]);
        end_container(printer);
    }
    end_container(printer);
}
