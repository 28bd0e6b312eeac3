/* Every name that a field has in JSON or XML, in any version. The readers turn names into these numbers. */
#ifndef MODEL_FIELD_H
#define MODEL_FIELD_H

#include "model/names.h"

#define EACH_FIELD(X)                                                                                        \
    X(ACCESS_CONTROL_POLICY_POINTS, "accessControlPolicyPoints")                                             \
    X(ACCESS_PERMISSION_RULE, "accessPermissionRule")                                                        \
    X(ACCESS_PERMISSION_RULES, "accessPermissionRules")                                                      \
    X(ADMINISTRATION, "administration")                                                                      \
    X(ALLOW_DUPLICATES, "allowDuplicates")                                                                   \
    X(ANNOTATION, "annotation")                                                                              \
    X(ANNOTATIONS, "annotations")                                                                            \
    X(ASSET, "asset")                                                                                        \
    X(ASSET_ADMINISTRATION_SHELLS, "assetAdministrationShells")                                              \
    X(ASSET_IDENTIFICATION_MODEL, "assetIdentificationModel")                                                \
    X(ASSET_IDENTIFICATION_MODEL_REF, "assetIdentificationModelRef")                                         \
    X(ASSET_INFORMATION, "assetInformation")                                                                 \
    X(ASSET_KIND, "assetKind")                                                                               \
    X(ASSET_REF, "assetRef")                                                                                 \
    X(ASSETS, "assets")                                                                                      \
    X(ASSET_TYPE, "assetType")                                                                               \
    X(BILL_OF_MATERIAL, "billOfMaterial")                                                                    \
    X(BILL_OF_MATERIAL_REF, "billOfMaterialRef")                                                             \
    X(BILL_OF_MATERIALS, "billOfMaterials")                                                                  \
    X(BLOB_CERTIFICATE, "blobCertificate")                                                                   \
    X(CATEGORY, "category")                                                                                  \
    X(CERTIFICATE, "certificate")                                                                            \
    X(CERTIFICATES, "certificates")                                                                          \
    X(CHECKSUM, "checksum")                                                                                  \
    X(CLASSIFICATION_SYSTEM, "classificationSystem")                                                         \
    X(CLASSIFICATION_SYSTEM_VERSION, "classificationSystemVersion")                                          \
    X(CODE, "code")                                                                                          \
    X(CONCEPT_DESCRIPTION_REFS, "conceptDescriptionRefs")                                                    \
    X(CONCEPT_DESCRIPTIONS, "conceptDescriptions")                                                           \
    X(CONCEPT_DICTIONARIES, "conceptDictionaries")                                                           \
    X(CONSTRAINTS, "constraints")                                                                            \
    X(CONTAINED_ELEMENTS, "containedElements")                                                               \
    X(CONTAINED_EXTENSION, "containedExtension")                                                             \
    X(CONTAINED_EXTENSIONS, "containedExtensions")                                                           \
    X(CONTENT_TYPE, "contentType")                                                                           \
    X(CONVERSION_FACTOR, "conversionFactor")                                                                 \
    X(CREATED_AT, "createdAt")                                                                               \
    X(CREATOR, "creator")                                                                                    \
    X(DATA_OBJECT_TYPE, "dataObjectType")                                                                    \
    X(DATA_SPECIFICATION, "dataSpecification")                                                               \
    X(DATA_SPECIFICATION_CONTENT, "dataSpecificationContent")                                                \
    X(DATA_SPECIFICATIONS, "dataSpecifications")                                                             \
    X(DATA_TYPE, "dataType")                                                                                 \
    X(DEFAULT_ENVIRONMENT_ATTRIBUTES, "defaultEnvironmentAttributes")                                        \
    X(DEFAULT_PERMISSIONS, "defaultPermissions")                                                             \
    X(DEFAULT_SUBJECT_ATTRIBUTES, "defaultSubjectAttributes")                                                \
    X(DEFAULT_THUMBNAIL, "defaultThumbnail")                                                                 \
    X(DEFAULT_THUMB_NAIL, "defaultThumbNail")                                                                \
    X(DEFINITION, "definition")                                                                              \
    X(DEPENDS_ON, "dependsOn")                                                                               \
    X(DEPENDS_ON_REFS, "dependsOnRefs")                                                                      \
    X(DERIVED_FROM, "derivedFrom")                                                                           \
    X(DESCRIPTION, "description")                                                                            \
    X(DESCRIPTIONS, "descriptions")                                                                          \
    X(DIN_NOTATION, "dinNotation")                                                                           \
    X(DIRECTION, "direction")                                                                                \
    X(DISPLAY_NAME, "displayName")                                                                           \
    X(ECE_CODE, "eceCode")                                                                                   \
    X(ECE_NAME, "eceName")                                                                                   \
    X(EMBEDDED_DATA_SPECIFICATION, "embeddedDataSpecification")                                              \
    X(EMBEDDED_DATA_SPECIFICATIONS, "embeddedDataSpecifications")                                            \
    X(ENTITY_TYPE, "entityType")                                                                             \
    X(EXTENSION, "extension")                                                                                \
    X(EXTENSIONS, "extensions")                                                                              \
    X(EXTERNAL_ACCESS_CONTROL, "externalAccessControl")                                                      \
    X(EXTERNAL_ASSET_ID, "externalAssetId")                                                                  \
    X(EXTERNAL_ASSET_IDS, "externalAssetIds")                                                                \
    X(EXTERNAL_INFORMATION_POINT, "externalInformationPoint")                                                \
    X(EXTERNAL_INFORMATION_POINTS, "externalInformationPoints")                                              \
    X(EXTERNAL_POLICY_DECISION_POINT, "externalPolicyDecisionPoint")                                         \
    X(EXTERNAL_POLICY_DECISION_POINTS, "externalPolicyDecisionPoints")                                       \
    X(EXTERNAL_POLICY_ENFORCEMENT_POINT, "externalPolicyEnforcementPoint")                                   \
    X(EXTERNAL_SUBJECT_ID, "externalSubjectId")                                                              \
    X(FIRST, "first")                                                                                        \
    X(FRAME, "frame")                                                                                        \
    X(GLOBAL_ASSET_ID, "globalAssetId")                                                                      \
    X(HAS_DATA_SPECIFICATION, "hasDataSpecification")                                                        \
    X(ID, "id")                                                                                              \
    X(IDENTIFICATION, "identification")                                                                      \
    X(ID_SHORT, "idShort")                                                                                   \
    X(ID_TYPE, "idType")                                                                                     \
    X(IN, "in")                                                                                              \
    X(INDEX, "index")                                                                                        \
    X(INOUTPUT_VARIABLE, "inoutputVariable")                                                                 \
    X(INOUTPUT_VARIABLES, "inoutputVariables")                                                               \
    X(INPUT_VARIABLE, "inputVariable")                                                                       \
    X(INPUT_VARIABLES, "inputVariables")                                                                     \
    X(INTERACTION_ELEMENTS, "interactionElements")                                                           \
    X(INTERNAL_INFORMATION_POINT, "internalInformationPoint")                                                \
    X(INTERNAL_INFORMATION_POINTS, "internalInformationPoints")                                              \
    X(IS_CASE_OF, "isCaseOf")                                                                                \
    X(KEY, "key")                                                                                            \
    X(KEYS, "keys")                                                                                          \
    X(KIND, "kind")                                                                                          \
    X(KIND_OF_PERMISSION, "kindOfPermission")                                                                \
    X(LANG, "lang")                                                                                          \
    X(LANGUAGE, "language")                                                                                  \
    X(LAST_CERTIFICATE, "lastCertificate")                                                                   \
    X(LAST_UPDATE, "lastUpdate")                                                                             \
    X(LEVEL_TYPE, "levelType")                                                                               \
    X(LOCAL, "local")                                                                                        \
    X(LOCAL_ACCESS_CONTROL, "localAccessControl")                                                            \
    X(MAX, "max")                                                                                            \
    X(MAX_INTERVAL, "maxInterval")                                                                           \
    X(MESSAGE_BROKER, "messageBroker")                                                                       \
    X(MESSAGE_TOPIC, "messageTopic")                                                                         \
    X(MIME_TYPE, "mimeType")                                                                                 \
    X(MIN, "min")                                                                                            \
    X(MIN_INTERVAL, "minInterval")                                                                           \
    X(MODEL_TYPE, "modelType")                                                                               \
    X(NAME, "name")                                                                                          \
    X(NIST_NAME, "nistName")                                                                                 \
    X(NOM, "nom")                                                                                            \
    X(OBJECT, "object")                                                                                      \
    X(OBJECT_ATTRIBUTE, "objectAttribute")                                                                   \
    X(OBSERVABLE_REFERENCE, "observableReference")                                                           \
    X(OBSERVABLE_SEMANTIC_ID, "observableSemanticId")                                                        \
    X(OBSERVED, "observed")                                                                                  \
    X(ORDERED, "ordered")                                                                                    \
    X(ORDER_RELEVANT, "orderRelevant")                                                                       \
    X(OUT, "out")                                                                                            \
    X(OUTPUT_VARIABLE, "outputVariable")                                                                     \
    X(OUTPUT_VARIABLES, "outputVariables")                                                                   \
    X(PARENT, "parent")                                                                                      \
    X(PATH, "path")                                                                                          \
    X(PAYLOAD, "payload")                                                                                    \
    X(PERMISSION, "permission")                                                                              \
    X(PERMISSIONS, "permissions")                                                                            \
    X(PERMISSIONS_PER_OBJECT, "permissionsPerObject")                                                        \
    X(POLICY_ADMINISTRATION_POINT, "policyAdministrationPoint")                                              \
    X(POLICY_DECISION_POINT, "policyDecisionPoint")                                                          \
    X(POLICY_ENFORCEMENT_POINT, "policyEnforcementPoint")                                                    \
    X(POLICY_INFORMATION_POINTS, "policyInformationPoints")                                                  \
    X(PREFERRED_NAME, "preferredName")                                                                       \
    X(PREFERRED_NAME_QUANTITY, "preferredNameQuantity")                                                      \
    X(QUALIFIER, "qualifier")                                                                                \
    X(QUALIFIERS, "qualifiers")                                                                              \
    X(QUALIFIER_TYPE, "qualifierType")                                                                       \
    X(QUALIFIER_VALUE, "qualifierValue")                                                                     \
    X(QUALIFIER_VALUE_ID, "qualifierValueId")                                                                \
    X(QUANTITY_ID, "quantityId")                                                                             \
    X(REFERRED_SEMANTIC_ID, "referredSemanticId")                                                            \
    X(REFERS_TO, "refersTo")                                                                                 \
    X(REGISTRATION_AUTHORITY_ID, "registrationAuthorityId")                                                  \
    X(REQUIRED_CERTIFICATE_EXTENSION, "requiredCertificateExtension")                                        \
    X(REQUIRED_CERTIFICATE_EXTENSIONS, "requiredCertificateExtensions")                                      \
    X(REVISION, "revision")                                                                                  \
    X(SECOND, "second")                                                                                      \
    X(SECURITY, "security")                                                                                  \
    X(SELECTABLE_ENVIRONMENT_ATTRIBUTES, "selectableEnvironmentAttributes")                                  \
    X(SELECTABLE_PERMISSIONS, "selectablePermissions")                                                       \
    X(SELECTABLE_SUBJECT_ATTRIBUTES, "selectableSubjectAttributes")                                          \
    X(SEMANTIC_ID, "semanticId")                                                                             \
    X(SEMANTIC_ID_LIST_ELEMENT, "semanticIdListElement")                                                     \
    X(SHORT_NAME, "shortName")                                                                               \
    X(SI_NAME, "siName")                                                                                     \
    X(SI_NOTATION, "siNotation")                                                                             \
    X(SOURCE, "source")                                                                                      \
    X(SOURCE_OF_DEFINITION, "sourceOfDefinition")                                                            \
    X(SOURCE_SEMANTIC_ID, "sourceSemanticId")                                                                \
    X(SPECIFIC_ASSET_ID, "specificAssetId")                                                                  \
    X(SPECIFIC_ASSET_IDS, "specificAssetIds")                                                                \
    X(SPECIFIC_UNIT_ID, "specificUnitId")                                                                    \
    X(STATE, "state")                                                                                        \
    X(STATEMENTS, "statements")                                                                              \
    X(SUBJECT_ATTRIBUTE, "subjectAttribute")                                                                 \
    X(SUBJECT_ATTRIBUTES, "subjectAttributes")                                                               \
    X(SUBJECT_ID, "subjectId")                                                                               \
    X(SUBMODEL_ELEMENTS, "submodelElements")                                                                 \
    X(SUBMODEL_REFS, "submodelRefs")                                                                         \
    X(SUBMODELS, "submodels")                                                                                \
    X(SUPPLEMENTAL_SEMANTIC_IDS, "supplementalSemanticIds")                                                  \
    X(SUPPLIER, "supplier")                                                                                  \
    X(SYMBOL, "symbol")                                                                                      \
    X(TARGET_OBJECT_ATTRIBUTES, "targetObjectAttributes")                                                    \
    X(TARGET_SUBJECT_ATTRIBUTES, "targetSubjectAttributes")                                                  \
    X(TEMPLATE_ID, "templateId")                                                                             \
    X(TEXT, "text")                                                                                          \
    X(THUMBNAIL, "thumbnail")                                                                                \
    X(TIME_STAMP, "timeStamp")                                                                               \
    X(TOPIC, "topic")                                                                                        \
    X(TYP, "typ")                                                                                            \
    X(TYPE, "type")                                                                                          \
    X(TYPE_VALUE_LIST_ELEMENT, "typeValueListElement")                                                       \
    X(UNIT, "unit")                                                                                          \
    X(UNIT_ID, "unitId")                                                                                     \
    X(UNIT_NAME, "unitName")                                                                                 \
    X(UNIT_SYMBOL, "unitSymbol")                                                                             \
    X(UPDATED_AT, "updatedAt")                                                                               \
    X(VALUE, "value")                                                                                        \
    X(VALUE_FORMAT, "valueFormat")                                                                           \
    X(VALUE_ID, "valueId")                                                                                   \
    X(VALUE_LIST, "valueList")                                                                               \
    X(VALUE_REFERENCE_PAIR, "valueReferencePair")                                                            \
    X(VALUE_REFERENCE_PAIRS, "valueReferencePairs")                                                          \
    X(VALUE_REFERENCE_PAIR_TYPES, "valueReferencePairTypes")                                                 \
    X(VALUES, "values")                                                                                      \
    X(VALUE_TYPE, "valueType")                                                                               \
    X(VALUE_TYPE_LIST_ELEMENT, "valueTypeListElement")                                                       \
    X(VERSION, "version")                                                                                    \
    X(VIEWS, "views")

enum field {
    FIELD_UNKNOWN,
#define X(constant, name) FIELD_##constant,
    EACH_FIELD(X)
#undef X
        FIELD_COUNT
};

extern const struct model_name field_names[FIELD_COUNT];
extern struct name_table fields_by_name;

static inline const char *field_name(enum field field)
{
    return field_names[field].text;
}

static inline enum field field_named(const char *name, size_t length)
{
    return (enum field)name_look_up(&fields_by_name, field_names, name, length);
}

#endif
