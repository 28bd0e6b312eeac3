#!/usr/bin/env bats
# The constraints of 3.x. A valid model meets each of them, and each test breaks one in it.
load ../helpers/common
load ../helpers/validate

# changed FILTER: the model after a jq filter, in which at("Name") is the element of that idShort.
changed() {
    jq 'def at($name): .submodels[] | .. | objects | select(.idShort == $name);
        def shell: .assetAdministrationShells[1];
        def concept($i): .conceptDescriptions[$i];
        def iec($i): concept($i).embeddedDataSpecifications[0].dataSpecificationContent;
        def external($id): {type: "ExternalReference", keys: [{type: "GlobalReference", value: $id}]};'"$1" \
        "$ROOT/tests/data/everything.json"
}

# under VERSION FILTER "RULE..."
under() {
    changed "$2" | finds "$3" --metamodel "$1"
}

@test "the model with every class is valid under each 3.x" {
    equals "$(changed . | aas-validate --strict)" "-: valid under 3.0, 3.1 and 3.2"
}

@test "AASd-002: the letters of an idShort" {
    under 3.0 'at("Mode").idShort = "M"' ""
    under 3.1 'at("Mode").idShort = "M"' AASd-002
    under 3.0 'at("Mode").idShort = "Run-mode"' AASd-002
    under 3.1 'at("Mode").idShort = "Run-mode"' ""
    under 3.1 'at("Mode").idShort = "Mode-"' AASd-002
    under 3.0 'at("Mode").idShort = "_mode"' AASd-002
}

@test "AASd-005: a revision needs a version" {
    under 3.0 'del(shell.administration.version)' AASd-005
    under 3.0 'del(shell.administration.revision)' ""
}

@test "AASd-006, AASd-007, AASc-3a-003: coded values" {
    under 3.0 'at("Mode").value = "manual"' AASd-007
    under 3.0 'at("Mode") += {value: "manual", valueId: external("urn:example:elsewhere")}' ""
    under 3.0 '.submodels[0].qualifiers[0].valueId = external("urn:example:mode:auto")' AASd-006
    under 3.0 '.submodels[0].qualifiers[0] += {value: "auto", valueId: external("urn:example:mode:auto")}' ""
    under 3.0 'iec(2) |= (del(.value) | .definition = .preferredName)' AASc-3a-003
}

@test "AASd-014: the asset id of an entity" {
    under 3.1 'del(at("Motor").globalAssetId)' AASd-014
    under 3.1 'at("Motor").specificAssetIds = shell.assetInformation.specificAssetIds' AASd-014
    under 3.1 'at("Motor").specificAssetIds = shell.assetInformation.specificAssetIds | del(at("Motor").globalAssetId)' ""
    under 3.0 'at("Fan").globalAssetId = "urn:example:fan"' AASd-014
    under 3.1 'at("Fan").globalAssetId = "urn:example:fan"' ""
}

@test "AASd-020: values of properties, ranges, qualifiers and extensions" {
    under 3.0 'at("Flow").value = ""' AASd-020
    under 3.0 'at("Temperature") += {min: "-32769", max: "9.5"}' "AASd-020 AASd-020"
    under 3.0 'at("Flow").qualifiers[0].value = "2023-02-29T06:00:00Z"' AASd-020
    under 3.0 'shell.extensions[0].value = "256"' AASd-020
    under 3.0 'at("Flow").valueType = "xs:real"' enumeration
}

@test "AASd-021, AASd-077, repeated-language: what may not repeat" {
    under 3.0 'at("Flow").qualifiers[1].type = "Measured"' AASd-021
    under 3.0 'shell.extensions[1].name = "line"' AASd-077
    under 3.0 'at("Medium").value[1].language = "en"' repeated-language
    under 3.0 'iec(0).shortName += iec(0).shortName' repeated-language
}

@test "AASd-022, AASd-134: idShorts of siblings" {
    under 3.0 'at("Mode").idShort = "Medium"' AASd-022
    under 3.0 'at("Mode").idShort = "medium"' ""
    under 3.0 'at("Drives").idShort = "Feeds"' AASd-022
    under 3.0 'at("Fan").idShort = "Installed"' AASd-022
    under 3.0 'at("Feeds").annotations += at("Feeds").annotations' AASd-022
    under 3.1 'at("Services").value[].idShort = "Visit"' AASd-022
    under 3.0 'at("Speed").idShort = "Volume"' AASd-134
}

@test "AASd-090: the category of a data element, in 3.0" {
    under 3.0 'at("Flow").category = "MEASURED"' AASd-090
    under 3.1 'at("Flow").category = "MEASURED"' ""
    under 3.0 'at("Parts").category = "MEASURED"' ""
}

@test "AASd-107, AASd-114: semantic ids in a list" {
    under 3.0 'at("Services").semanticIdListElement = external("urn:example:other")' "AASd-107 AASd-107"
    under 3.0 'at("Services") |= (del(.semanticIdListElement) | .value[1].semanticId = external("urn:example:other"))' AASd-114
    under 3.0 'del(at("Services").value[0].semanticId)' ""
}

@test "AASd-108, AASd-109: types in a list" {
    under 3.0 'at("Documents").typeValueListElement = "Blob"' AASd-108
    under 3.0 'at("Documents").typeValueListElement = "DataElement"' ""
    under 3.0 'del(at("Services").valueTypeListElement)' AASd-109
    under 3.0 'at("Services").value[1].valueType = "xs:string"' AASd-109
}

@test "AASd-116, AASd-131, AASd-133: asset ids" {
    under 3.0 'shell.assetInformation.specificAssetIds[0].name = "GlobalAssetID"' AASd-116
    under 3.0 'shell.assetInformation.specificAssetIds[0] += {name: "globalAssetId", value: "urn:example:asset:pump"}' ""
    under 3.0 'del(.assetAdministrationShells[].assetInformation.globalAssetId)' AASd-131
    under 3.0 'shell.assetInformation.specificAssetIds[0].externalSubjectId = shell.derivedFrom' AASd-133
}

@test "AASd-117, AASd-120: who has an idShort" {
    under 3.0 'del((at("Mode"), at("Fan"), at("Delay"), at("Volume")).idShort)' "AASd-117 AASd-117 AASd-117 AASd-117"
    under 3.0 'del(.submodels[0].idShort)' ""
    under 3.0 'at("Documents").value[0].idShort = "Manual"' AASd-120
    under 3.1 'at("Documents").value[0].idShort = "Manual"' ""
    equals "$(changed 'at("Services").value[1].idShort = "Last"' | findings .path --metamodel 3.0)" "Operation.Services[1]"
}

@test "AASd-118: supplemental semantic ids" {
    under 3.0 'del(.submodels[0].semanticId)' AASd-118
}

@test "AASd-119, AASd-129: template qualifiers, at any depth" {
    local -r qualifier='[{kind: "TemplateQualifier", type: "SMT/Cardinality", valueType: "xs:string"}]'
    under 3.0 ".submodels[0].qualifiers = $qualifier" AASd-119
    under 3.0 "at(\"Installed\").qualifiers = $qualifier | del(.submodels[0].kind)" AASd-129
    under 3.0 "(.submodels[0], at(\"Installed\")).qualifiers = $qualifier | .submodels[0].kind = \"Template\"" ""
}

@test "AASd-121 to AASd-124, AASd-137: the ends of a reference" {
    local -r keys='.submodels[0].supplementalSemanticIds[0].keys'
    under 3.0 "${keys}[0].type = \"Property\"" "AASd-121 AASd-122"
    under 3.0 "${keys}[0].type = \"Submodel\"" AASd-122
    under 3.0 'at("Mode").valueId.type = "ModelReference"' AASd-123
    under 3.0 "${keys}[1].type = \"Property\"" AASd-124
    under 3.1 "$keys |= [.[0], {type: \"Property\", value: \"x\"}, .[1]]" ""
    under 3.2 "$keys |= [.[0], {type: \"Property\", value: \"x\"}, .[1]]" AASd-137
}

@test "AASd-125 to AASd-128: the further keys of a model reference" {
    under 3.0 'at("Safety").value.keys[1].type = "Submodel"' AASd-125
    under 3.0 'at("Safety").value.keys += [{type: "Property", value: "x"}]' AASd-126
    under 3.0 'at("Safety").value.keys |= [.[0], .[3]]' AASd-127
    under 3.0 'at("Safety").value.keys[2].value = "-1"' AASd-128
}

@test "AASd-130: characters that XML cannot carry" {
    under 3.0 'at("Mode") |= (del(.valueId) | .value = "a\u0000b")' AASd-130
    under 3.0 'at("Flow").value = "1\uffff"' AASd-130
    under 3.0 'at("Medium").value[0].text = "a\t\r\n\u007f\ud83d\ude00"' ""
}

@test "AASd-138: one child as the pattern, in 3.2" {
    under 3.2 '.submodels[0].kind = "Template"' AASd-138
    under 3.1 '.submodels[0].kind = "Template"' ""
    under 3.2 'at("Dose").inputVariables[0].value = (at("Documents") | del(.value))' AASd-138
    under 3.2 'at("Dose").inputVariables[0].value = at("Documents")' ""
}

@test "reference-kind, event-interval: shells and events" {
    under 3.0 'shell.submodels[0] = external("urn:example:operation")' reference-kind
    under 3.0 'shell.derivedFrom = shell.submodels[0]' reference-kind
    under 3.0 'at("FlowChanged").observed = at("Safety").value' reference-kind
    under 3.0 'at("FlowChanged").direction = "input"' event-interval
    changed '{source: shell.derivedFrom, observableReference: shell.derivedFrom, timeStamp: "2024-01-01T00:00:00Z"}' |
        finds reference-kind --as EventPayload
}

@test "reference-target: a key of another type" {
    under 3.0 'at("FlowChanged").observed.keys[1].type = "Range"' reference-target
}

@test "AASc-3a-002, AASc-3a-008: English names and definitions" {
    under 3.0 'iec(0).preferredName[0].language = "de"' AASc-3a-002
    under 3.0 'iec(0).preferredName[0].language = "en_US"' language-tag
    under 3.0 'iec(0).definition[0].language = "de"' AASc-3a-008
    under 3.0 'del(iec(1).definition)' AASc-3a-008
    under 3.0 'shell.embeddedDataSpecifications = (concept(1).embeddedDataSpecifications | del(.. | .definition?))' ""
}

@test "AASc-3a-004 to AASc-3a-007: the data type of each category" {
    under 3.0 'iec(0).dataType = "IRI"' AASc-3a-004
    under 3.0 'del(iec(2).dataType)' AASc-3a-004
    under 3.0 'concept(0).category = "REFERENCE"' AASc-3a-005
    under 3.0 'concept(1).category = "REFERENCE"' ""
    under 3.0 'concept(1).category = "DOCUMENT"' AASc-3a-006
    under 3.0 'concept(1).category = "DOCUMENT" | iec(1).dataType = "HTML"' ""
    under 3.0 'concept(1).category = "QUALIFIER_TYPE" | del(iec(1).dataType)' AASc-3a-007
    under 3.0 'concept(1).category = "QUALIFIER_TYPE"' ""
}

@test "AASc-3a-009, AASc-3a-010, AASc-3a-050: units, values and the template" {
    under 3.0 'del(iec(0).unit)' AASc-3a-009
    under 3.0 'del(iec(0).unit) | iec(0).unitId = external("urn:example:unit")' ""
    under 3.0 'iec(1).value = "auto"' AASc-3a-010
    under 3.0 'concept(0).embeddedDataSpecifications[0].dataSpecification = external("urn:example:flow")' AASc-3a-050
}

@test "3.2 adds batches, time stamps and units of measure" {
    local -r new='shell.assetInformation.assetKind = "Batch" | shell.administration.createdAt = "2026-01-01T00:00:00Z" |
        iec(0) = {modelType: "DataSpecificationUom", preferredName: [{language: "en", text: "litre"}], symbol: "l"}'
    equals "$(changed "$new" | aas-validate)" "-: valid under 3.2"
    under 3.1 "$new" "unknown-field enumeration model-type"
    under 3.2 "$new | del(iec(0).symbol)" missing-field
}

@test "AASd-108: an abstract type admits its kinds, and the rule says so" {
    list_of() {
        submodel "$(jq -nc --arg type "$1" --arg child "$2" \
            '{modelType: "SubmodelElementList", idShort: "Ll", typeValueListElement: $type, value: [{modelType: $child}]}')"
    }
    list_of SubmodelElement Capability | finds ""
    list_of DataElement ReferenceElement | finds ""
    list_of DataElement Capability | finds AASd-108
    contains "$(aas-validate --explain AASd-108 --format json)" 'abstract types SubmodelElement, DataElement'
}
