#!/usr/bin/env bats
# aas-validate --portable: what is valid, but breaks widespread software.
load ../helpers/common
load ../helpers/validate

# only_portable "RULE..." ELEMENT: it is flawless without the option, and gives these warnings with it.
only_portable() {
    submodel "$2" >model.json
    finds "" model.json
    finds "$1" --portable model.json
    aas-validate --portable model.json
    if [[ $1 ]]; then
        run -1 aas-validate --portable --strict model.json
    fi
}

# named LANGUAGE TEXT
named() {
    property Aa "\"displayName\":[{\"language\":\"$1\",\"text\":\"$2\"}]"
}

# holding CLASS VALUE
holding() {
    printf '{"modelType":"%s","idShort":"Aa","contentType":"application/pdf","value":"%s"}' "$1" "$2"
}

@test "an extension with a value needs a valueType" {
    only_portable portable-extension-type "$(property Aa '"extensions":[{"name":"n","value":"v"}]')"
    only_portable "" "$(property Aa '"extensions":[{"name":"n"},{"name":"m","value":"v","valueType":"xs:string"}]')"
}

@test "a language is two lower-case letters, before any region" {
    for tag in DE De-CH und deu x-own; do
        only_portable portable-language "$(named "$tag" Name)"
    done
    for tag in de en-GB zh-Hans-CN; do
        only_portable "" "$(named "$tag" Name)"
    done
    submodel "$(named de_DE Name)" | finds language-tag --portable
}

@test "the lower-case tag is advised only where the list does not have it" {
    contains "$(submodel "$(named DE-CH Name)" | findings .message --portable)" 'write "de-CH"'
    submodel "$(property Aa '"description":[{"language":"DE","text":"a"},{"language":"de","text":"b"}]')" >model.json
    finds portable-language --portable model.json
    lacks "$(findings .message --portable model.json)" 'write "'
}

@test "a display name has 64 characters, however many bytes" {
    only_portable "" "$(named de "$(printf 'ä%.0s' {1..64})")"
    only_portable portable-display-name "$(named de "$(printf 'a%.0s' {1..65})")"
    only_portable "" "$(named de "$(printf 'a%.0s' {1..65})" | sed s/displayName/description/)"
}

@test "a fragment matters in the name of a part, and not in a URL" {
    only_portable portable-file-fragment "$(holding File '/aasx/a.pdf#page=3')"
    only_portable portable-file-fragment "$(holding File 'a.pdf#page=3')"
    only_portable "" "$(holding File 'https://example.com/a.pdf#page=3')"
    only_portable "" "$(holding File /aasx/a.pdf)"
}

@test "xs:unsignedInt is found wherever a type is named" {
    only_portable portable-value-type "$(property Aa | sed s/xs:string/xs:unsignedInt/)"
    only_portable portable-value-type "$(property Aa '"qualifiers":[{"type":"t","valueType":"xs:unsignedInt"}]')"
    only_portable "portable-value-type portable-value-type" '{"modelType":"SubmodelElementList","idShort":"Ll",
        "typeValueListElement":"Range","valueTypeListElement":"xs:unsignedInt",
        "value":[{"modelType":"Range","valueType":"xs:unsignedInt"}]}'
    equals "$(findings .message --portable model.json | grep -c 'write "xs:unsignedLong" throughout the list')" 2
    sed s/unsignedInt/unsignedLong/ model.json | finds "" --portable
}

@test "a Blob is not empty, in JSON or XML" {
    only_portable portable-empty-blob "$(holding Blob '')"
    only_portable "" "$(holding Blob QQ==)"
    xml_submodel '<blob><idShort>Aa</idShort><value/><contentType>a/b</contentType></blob>' |
        finds portable-empty-blob --portable
}

@test "an id that two classes share is one warning, also for a template" {
    for kind in Instance Template; do
        submodel "$(property Aa)" |
            jq --arg kind "$kind" '{submodels: [.kind = $kind], conceptDescriptions: [{modelType: "ConceptDescription", id}]}' |
            finds portable-shared-id --portable
    done
}

@test "a concept description that is repeated shares its id too" {
    jq -n '{conceptDescriptions: [range(2) | {modelType: "ConceptDescription", id: "urn:c"}]}' |
        finds portable-shared-id --portable
}

@test "a list names the very class of its children" {
    local -r list='{"modelType":"SubmodelElementList","idShort":"Ll","typeValueListElement":"SubmodelElement",
        "value":[{"modelType":"Capability"},{"modelType":"Capability"}]}'
    only_portable portable-list-type "$list"
    only_portable "" "${list/\"SubmodelElement\"/\"Capability\"}"
}

@test "a key's type is not Identifiable" {
    only_portable portable-key-type "$(property Aa "\"valueId\":$(model_reference Identifiable=urn:example:s)")"
    only_portable "" "$(property Aa "\"valueId\":$(model_reference Submodel=urn:example:s)")"
}

@test "the model in a package is checked too" {
    submodel "$(named DE Name)" | aasx-pack -o a.aasx
    finds portable-language --portable a.aasx
}
