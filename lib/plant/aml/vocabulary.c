#include "plant/aml/vocabulary.h"

#include "base/compiler.h"
#include "base/text.h"

#define METHOD "https://www.automationml.org/AutomationML_AAS_SemanticIDs/"
#define GENERAL(name) METHOD "General/" name
#define IDTA(name) "https://admin-shell.io/idta/cds/" name "/1"

/* The method does use ElementReference for three different things. */
const struct aml_vocabulary automationml_vocabulary = {
    .submodel_name = "AmlBasedSubmodel",
    .submodel = METHOD "Submodel/Generic",
    .file = GENERAL("FileReference"),
    .version = GENERAL("VersionNumber"),
    .entry = GENERAL("ElementReference"),
    .attributes = {.list_name = "AutomationMLAttributesList",
                   .relation_name = "RelationBetweenPropertyAndAttribute",
                   .list = GENERAL("AttributeList"),
                   .container = GENERAL("AttributeContainer"),
                   .item = GENERAL("AutomationMLAttribute"),
                   .relation = GENERAL("ElementReference")},
    .elements = {.list_name = "AutomationMLElementList",
                 .relation_name = "RelationBetweenElementAndAAS",
                 .list = GENERAL("ElementList"),
                 .container = GENERAL("ElementContainer"),
                 .item = GENERAL("ElementReference"),
                 .relation = GENERAL("AASRelation")},
};

const struct aml_vocabulary idta_02075_vocabulary = {
    .submodel_name = "FactoryAutomationDataForPlant",
    .submodel = IDTA("factoryAutomationDataForPlant"),
    .file = IDTA("automationMLData"),
    .version = IDTA("automationMLVersion"),
    .entry = IDTA("automationMLElementReference"),
    .attributes = {.list_name = "AutomationMLAttributeAndInterfaceList",
                   .relation_name = "RelationBetweenPropertyAndAttribute",
                   .list = IDTA("automationMLAttributeAndInterfaceList"),
                   .container = IDTA("attributeContainer"),
                   .item = GENERAL("AutomationMLAttribute"),
                   .relation = IDTA("relationBetweenPropertyAndAttribute")},
};

/* clang-format off */
#define SAME(name) {name, IDTA(name)}
#define FRAME(axis) {"Frame." axis, IDTA(axis "frame")}, SAME(axis "frame")
/* clang-format on */

static const struct {
    const char *path;
    const char *id;
} idta_properties[] = {
    SAME("onOff"),
    SAME("articleNumber"),
    SAME("nameOfSupplier"),
    SAME("name"),
    SAME("description"),
    SAME("medium"),
    SAME("comment"),
    SAME("plant"),
    SAME("diameter"),
    SAME("overallLength"),
    SAME("nominalVoltage"),
    SAME("nominalPowerConsumption"),
    SAME("maximalPowerConsumption"),
    SAME("powerNominal"),
    SAME("powerMaximal"),
    FRAME("x"),
    FRAME("y"),
    FRAME("z"),
    FRAME("rx"),
    FRAME("ry"),
    FRAME("rz"),
};

const char *idta_02075_property(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(idta_properties); i++)
        if (text_equals_ignoring_case(path, idta_properties[i].path))
            return idta_properties[i].id;
    return NULL;
}
