#!/usr/bin/env bats
# aas-convert: the shapes that the tools of 1.0 and 2.0 wrote.
# shellcheck disable=SC2016
load ../helpers/common
load ../helpers/older

# upgrades VERSION CHANGE QUERY EXPECTED: the changed sample becomes valid 3.0 without a repair.
upgrades() {
    changed "$1" "$2" | aas-convert --metamodel 3.0 >new.json 2>notes || { cat notes >&2 && return 1; }
    equals "$(jq -c "def element(\$name): .. | objects | select(.idShort == \$name); $3" new.json)" "$4"
}

# older_xml NAMESPACE_END ELEMENT: an environment with nothing but a submodel.
older_xml() {
    printf '<aasenv xmlns="http://www.admin-shell.io/aas/%s"><submodels><submodel><idShort>Data</idShort>' "$1"
    printf '<identification idType="IRI">urn:example:data</identification>'
    printf '<submodelElements><submodelElement>%s</submodelElement></submodelElements></submodel></submodels></aasenv>' "$2"
}

@test "a variable of 1.0 gives what it has to its value, or becomes one" {
    local -r shown='element("Start").inputVariables[0].value | [.modelType, .idShort, .valueType]'
    upgrades 1.0 'element("Goal").value |= del(.idShort)' "$shown" '["Property","Goal","xs:int"]'
    upgrades 1.0 'element("Goal") |= (.dataType = .value.valueType | del(.value))' "$shown" '["Property","Goal","xs:int"]'
    upgrades 1.0 'element("Goal").value |= {submodelElement: .}' "$shown" '["Property","Target","xs:int"]'
    upgrades 2.0 'element("Start").inputVariable[0] |= .value' "$shown" '["Property","Target","xs:int"]'
}

@test "a variable outside an operation becomes a collection" {
    upgrades 1.0 '.submodels[0].submodelElements += [element("Goal") | .descriptions = [{language: "en", text: "Aim"}]]' \
        'element("Goal") | [.modelType, .description[0].text, .value[0].idShort]' '["SubmodelElementCollection","Aim","Target"]'
}

@test "value types become those that they narrow, and numbers become strings" {
    local -r shown='element("Speed") | select(.valueType) | [.valueType, .value]'
    upgrades 2.0 'element("Speed") += {valueType: "dayTimeDuration", value: "PT1H"}' "$shown" '["xs:duration","PT1H"]'
    upgrades 2.0 'element("Speed") += {valueType: "dateTimeStamp", value: "2020-01-01T00:00:00Z"}' "$shown" \
        '["xs:dateTime","2020-01-01T00:00:00Z"]'
    upgrades 1.0 'element("Speed").value = 1450' "$shown" '["xs:int","1450"]'
}

@test "texts in a wrapper, a target in place of its key, and the keys of events are understood" {
    upgrades 2.0 'element("Name").value = {langStrings: [{language: "en", text: "Pump"}]}' 'element("Name").value[0].text' '"Pump"'
    upgrades 2.0 'element("Link").value = {identification: {idType: "IRI", id: "urn:example:other"}}' \
        'element("Link").value | [.type, .keys[].value]' '["ExternalReference","urn:example:other"]'
    upgrades 2.0 'element("Link").value.keys = [key("Submodel"; "urn:example:data"), key("BasicEvent"; "Stopped")]' \
        'element("Link").value.keys[1].type' '"BasicEventElement"'
}

@test "a field under both its names counts once, and is listed where the two differ" {
    local -r text='[{language: "en", text: "Aa"}]' shown='element("Link").description[].text'
    upgrades 2.0 "element(\"Link\") += {description: [], descriptions: $text}" "$shown" '"Aa"'
    upgrades 2.0 "element(\"Link\") += {description: $text, descriptions: $text}" "$shown" '"Aa"'
    lacks "$(<notes)" descriptions
    upgrades 2.0 "element(\"Link\") += {description: $text, descriptions: ${text/Aa/Bb}}" "$shown" '"Aa"'
    contains "$(<notes)" 'left out: Data.Link: descriptions has no place'
}

@test "annotations that are references become reference elements, in JSON and XML" {
    local -r shown='element("Remarked").annotations | map([.modelType, .idShort, .value.keys[-1].value])'
    upgrades 2.0 '.submodels[0].submodelElements += [{modelType: {name: "AnnotatedRelationshipElement"}, idShort: "Remarked",
        first: reference("urn:a"; "A"), second: reference("urn:a"; "B"), annotation: [reference("urn:a"; "C"), reference("urn:a"; "D")]}]' \
        "$shown" '[["ReferenceElement","Annotation","C"],["ReferenceElement","Annotation_2","D"]]'
    local -r keys='<keys><key type="GlobalReference" local="false" idType="IRI">urn:c</key></keys>'
    older_xml 2/0 "<annotatedRelationshipElement><idShort>Remarked</idShort><first>$keys</first><second>$keys</second>
        <annotations><reference>$keys</reference></annotations></annotatedRelationshipElement>" >old.xml
    equals "$(aas-convert --metamodel 3.0 old.xml | jq -c '.. | .annotations?[]? | [.modelType, .value.keys[].value]')" '["ReferenceElement","urn:c"]'
}

@test "elements keyed by idShort become a list, at any depth and under any name" {
    local -r keyed='def keyed: map({key: .idShort, value: .}) | from_entries;'
    upgrades 2.0 "$keyed"'.submodels[0].submodelElements |= keyed' . "$(changed 2.0 . | aas-convert -q --metamodel 3.0 | jq -c .)"
    contains "$(<notes)" 'submodelElements was an object keyed by idShort, and is now a list'
    lacks "$(<notes)" 'the key'
    upgrades 2.0 '{modelType: {name: "Property"}, valueType: "string"} as $nameless | .submodels[0].submodelElements =
        {Box: {modelType: {name: "SubmodelElementCollection"}, value: {value: $nameless, idShort: $nameless}}}' \
        'element("Box").value | map(.idShort)' '["value","idShort"]'
}

@test "the struct and the list of the draft become a collection and a list" {
    local -r shown='.submodels[0].submodelElements[0] | [.modelType, (.value[0] | .typeValueListElement, .value[0].value)]'
    older_xml 3/0 '<submodelElementStruct><idShort>Box</idShort><values><submodelElement><submodelElementList><idShort>Row</idShort>
        <submodelElementTypeValues>Property</submodelElementTypeValues><valueTypeValues>int</valueTypeValues>
        <values><submodelElement><property><valueType>int</valueType><value>7</value></property></submodelElement></values>
        </submodelElementList></submodelElement></values></submodelElementStruct>' | aas-convert >new.json 2>notes
    equals "$(jq -c "$shown" new.json)" '["SubmodelElementCollection","Property","7"]'
    contains "$(<notes)" '0 left out, 1 converted'
    upgrades 2.0 'element("Link").value.keys = [key("Submodel"; "urn:example:data"), key("SubmodelElementStruct"; "Box")] |
        .submodels[0].submodelElements |= [{modelType: {name: "SubmodelElementStruct"}, idShort: "Box", values: [
            {modelType: {name: "SubmodelElementList"}, idShort: "Row", submodelElementTypeValues: "Property", valueTypeValues: "int",
             values: [{modelType: {name: "Property"}, valueType: "int", value: "7"}]}]}] + .' \
        "($shown) + (element(\"Link\").value | [.type, .keys[1].type])" \
        '["SubmodelElementCollection","Property","7","ModelReference","SubmodelElementCollection"]'
}

@test "identifiables with neither id nor idShort get ids that no other has" {
    changed 2.0 '.conceptDescriptions = ([{}, {identification: {idType: "Custom", id: "ConceptDescription_1"}}, {}] |
        map(. + {modelType: {name: "ConceptDescription"}, category: "PROPERTY"})) |
        .submodels += [{modelType: {name: "Submodel"}, category: "x"}] | shell |= del(.identification, .idShort)' >old.json
    aas-convert -q --repair --metamodel 3.0 old.json >new.json
    equals "$(jq -c '[.assetAdministrationShells[0], .submodels[-1]] | map(.id | sub("_[0-9]+$"; ""))' new.json)" \
        '["AssetAdministrationShell","Submodel"]'
    equals "$(jq '.conceptDescriptions | map(.id) | unique | length' new.json)" 3
}

@test "an upgrade spells languages in the usual way, unless two would then be one" {
    upgrades 2.0 'element("Name").value = (["DE-AT", "eng", "FR", "fr"] | map({language: ., text: "x"}))' \
        'element("Name").value | map(.language)' '["de-AT","en","FR","fr"]'
    contains "$(<notes)" '2 language tags are now spelt in the usual way'
}

@test "XML that leaves out lists of the environment converts to JSON, which has them all" {
    older_xml 1/0 '<property><idShort>Aa</idShort><valueType>string</valueType></property>' | sed 's/"IRI"/"URI"/' >old.xml
    aas-convert old.xml >old.json
    aas-validate old.json
    equals "$(jq -c 'map_values(length)' old.json)" '{"assetAdministrationShells":0,"assets":0,"submodels":1,"conceptDescriptions":0}'
    lacks "$(aas-convert --to xml old.xml)" conceptDescriptions
}
