#include "model/former_names.h"

#include "base/compiler.h"
#include "base/text.h"

bool is_element_wrapper(const char *name)
{
    return text_equals(name, "submodelElement") || text_equals(name, "dataElement");
}

bool names_draft_struct(const char *name)
{
    return text_equals_ignoring_case(name, "SubmodelElementStruct");
}

enum field field_of_draft(enum model_class class, const char *name)
{
    static const struct {
        const char *name;
        enum model_class class;
        enum field field;
    } fields[] = {
        {"values", CLASS_SUBMODEL_ELEMENT_COLLECTION, FIELD_VALUE},
        {"values", CLASS_SUBMODEL_ELEMENT_LIST, FIELD_VALUE},
        {"semanticIdValues", CLASS_SUBMODEL_ELEMENT_LIST, FIELD_SEMANTIC_ID_LIST_ELEMENT},
        {"submodelElementTypeValues", CLASS_SUBMODEL_ELEMENT_LIST, FIELD_TYPE_VALUE_LIST_ELEMENT},
        {"valueTypeValues", CLASS_SUBMODEL_ELEMENT_LIST, FIELD_VALUE_TYPE_LIST_ELEMENT},
    };

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i].class == class && text_equals(fields[i].name, name))
            return fields[i].field;
    return FIELD_UNKNOWN;
}
