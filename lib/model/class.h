/* The classes of all versions, and which is a kind of which. The key types are among them. */
#ifndef MODEL_CLASS_H
#define MODEL_CLASS_H

#include "model/names.h"

/* constant, name, parent */
#define EACH_CLASS(X)                                                                                        \
    X(REFERABLE, "Referable", NONE)                                                                          \
    X(IDENTIFIABLE, "Identifiable", REFERABLE)                                                               \
    X(ASSET_ADMINISTRATION_SHELL, "AssetAdministrationShell", IDENTIFIABLE)                                  \
    X(SUBMODEL, "Submodel", IDENTIFIABLE)                                                                    \
    X(CONCEPT_DESCRIPTION, "ConceptDescription", IDENTIFIABLE)                                               \
    X(ASSET, "Asset", IDENTIFIABLE)                                                                          \
    X(SUBMODEL_ELEMENT, "SubmodelElement", REFERABLE)                                                        \
    X(DATA_ELEMENT, "DataElement", SUBMODEL_ELEMENT)                                                         \
    X(PROPERTY, "Property", DATA_ELEMENT)                                                                    \
    X(MULTI_LANGUAGE_PROPERTY, "MultiLanguageProperty", DATA_ELEMENT)                                        \
    X(RANGE, "Range", DATA_ELEMENT)                                                                          \
    X(BLOB, "Blob", DATA_ELEMENT)                                                                            \
    X(FILE, "File", DATA_ELEMENT)                                                                            \
    X(REFERENCE_ELEMENT, "ReferenceElement", DATA_ELEMENT)                                                   \
    X(RELATIONSHIP_ELEMENT, "RelationshipElement", SUBMODEL_ELEMENT)                                         \
    X(ANNOTATED_RELATIONSHIP_ELEMENT, "AnnotatedRelationshipElement", RELATIONSHIP_ELEMENT)                  \
    X(SUBMODEL_ELEMENT_COLLECTION, "SubmodelElementCollection", SUBMODEL_ELEMENT)                            \
    X(SUBMODEL_ELEMENT_LIST, "SubmodelElementList", SUBMODEL_ELEMENT)                                        \
    X(ENTITY, "Entity", SUBMODEL_ELEMENT)                                                                    \
    X(OPERATION, "Operation", SUBMODEL_ELEMENT)                                                              \
    X(CAPABILITY, "Capability", SUBMODEL_ELEMENT)                                                            \
    X(EVENT_ELEMENT, "EventElement", SUBMODEL_ELEMENT)                                                       \
    X(BASIC_EVENT_ELEMENT, "BasicEventElement", EVENT_ELEMENT)                                               \
    X(ENVIRONMENT, "Environment", NONE)                                                                      \
    X(ADMINISTRATIVE_INFORMATION, "AdministrativeInformation", NONE)                                         \
    X(ASSET_INFORMATION, "AssetInformation", NONE)                                                           \
    X(SPECIFIC_ASSET_ID, "SpecificAssetId", NONE)                                                            \
    X(RESOURCE, "Resource", NONE)                                                                            \
    X(EXTENSION, "Extension", NONE)                                                                          \
    X(CONSTRAINT, "Constraint", NONE)                                                                        \
    X(QUALIFIER, "Qualifier", CONSTRAINT)                                                                    \
    X(OPERATION_VARIABLE, "OperationVariable", NONE)                                                         \
    X(EVENT_PAYLOAD, "EventPayload", NONE)                                                                   \
    X(REFERENCE, "Reference", NONE)                                                                          \
    X(KEY, "Key", NONE)                                                                                      \
    X(GLOBAL_REFERENCE, "GlobalReference", NONE)                                                             \
    X(FRAGMENT_REFERENCE, "FragmentReference", NONE)                                                         \
    X(ABSTRACT_LANG_STRING, "AbstractLangString", NONE)                                                      \
    X(LANG_STRING_NAME_TYPE, "LangStringNameType", ABSTRACT_LANG_STRING)                                     \
    X(LANG_STRING_TEXT_TYPE, "LangStringTextType", ABSTRACT_LANG_STRING)                                     \
    X(LANG_STRING_PREFERRED_NAME_TYPE_IEC61360, "LangStringPreferredNameTypeIec61360", ABSTRACT_LANG_STRING) \
    X(LANG_STRING_SHORT_NAME_TYPE_IEC61360, "LangStringShortNameTypeIec61360", ABSTRACT_LANG_STRING)         \
    X(LANG_STRING_DEFINITION_TYPE_IEC61360, "LangStringDefinitionTypeIec61360", ABSTRACT_LANG_STRING)        \
    X(LANG_STRING_UOM, "LangStringUom", ABSTRACT_LANG_STRING)                                                \
    X(LANG_STRING_DEFINITION_TYPE_UOM, "LangStringDefinitionTypeUom", ABSTRACT_LANG_STRING)                  \
    X(EMBEDDED_DATA_SPECIFICATION, "EmbeddedDataSpecification", NONE)                                        \
    X(DATA_SPECIFICATION_CONTENT, "DataSpecificationContent", NONE)                                          \
    X(DATA_SPECIFICATION_IEC61360, "DataSpecificationIec61360", DATA_SPECIFICATION_CONTENT)                  \
    X(DATA_SPECIFICATION_UOM, "DataSpecificationUom", DATA_SPECIFICATION_CONTENT)                            \
    X(LEVEL_TYPE, "LevelType", NONE)                                                                         \
    X(VALUE_LIST, "ValueList", NONE)                                                                         \
    X(VALUE_REFERENCE_PAIR, "ValueReferencePair", NONE)                                                      \
    X(EVENT, "Event", SUBMODEL_ELEMENT)                                                                      \
    X(BASIC_EVENT, "BasicEvent", EVENT)                                                                      \
    X(VIEW, "View", REFERABLE)                                                                               \
    X(CONCEPT_DICTIONARY, "ConceptDictionary", REFERABLE)                                                    \
    X(ACCESS_PERMISSION_RULE, "AccessPermissionRule", REFERABLE)                                             \
    X(FORMULA, "Formula", CONSTRAINT)                                                                        \
    X(IDENTIFIER, "Identifier", NONE)                                                                        \
    X(MODEL_TYPE, "ModelType", NONE)                                                                         \
    X(LANG_STRING, "LangString", ABSTRACT_LANG_STRING)                                                       \
    X(CODE, "Code", NONE)                                                                                    \
    X(OPERATION_PARAMETER, "OperationParameter", NONE)                                                       \
    X(SECURITY, "Security", NONE)                                                                            \
    X(CERTIFICATE, "Certificate", NONE)                                                                      \
    X(ACCESS_CONTROL_POLICY_POINTS, "AccessControlPolicyPoints", NONE)                                       \
    X(POLICY_ADMINISTRATION_POINT, "PolicyAdministrationPoint", NONE)                                        \
    X(POLICY_DECISION_POINT, "PolicyDecisionPoint", NONE)                                                    \
    X(POLICY_ENFORCEMENT_POINT, "PolicyEnforcementPoint", NONE)                                              \
    X(POLICY_INFORMATION_POINTS, "PolicyInformationPoints", NONE)                                            \
    X(ACCESS_CONTROL, "AccessControl", NONE)                                                                 \
    X(SUBJECT_ATTRIBUTES, "SubjectAttributes", NONE)                                                         \
    X(PERMISSIONS_PER_OBJECT, "PermissionsPerObject", NONE)                                                  \
    X(OBJECT_ATTRIBUTES, "ObjectAttributes", NONE)                                                           \
    X(PERMISSION, "Permission", NONE)                                                                        \
    X(BLOB_CERTIFICATE, "BlobCertificate", CERTIFICATE)                                                      \
    X(DATA_SPECIFICATION_PHYSICAL_UNIT, "DataSpecificationPhysicalUnit", DATA_SPECIFICATION_CONTENT)         \
    X(MESSAGE, "Message", NONE)

enum model_class {
    CLASS_NONE,
#define X(constant, name, parent) CLASS_##constant,
    EACH_CLASS(X)
#undef X
        CLASS_COUNT
};

extern const unsigned char class_parents[CLASS_COUNT];
extern const struct model_name class_names[CLASS_COUNT];
/* These two are filled before main. */
extern struct name_table classes_by_name;
extern bool class_ancestry[CLASS_COUNT][CLASS_COUNT];

static inline const char *class_name(enum model_class class)
{
    return class_names[class].text;
}

static inline enum model_class class_named(const char *name, size_t length)
{
    return (enum model_class)name_look_up(&classes_by_name, class_names, name, length);
}

static inline bool class_is_a(enum model_class class, enum model_class ancestor)
{
    return class_ancestry[ancestor][class];
}

#endif
