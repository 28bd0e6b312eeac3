#!/usr/bin/env bats
# Fields, types and versions, and the checks across a file.
load ../helpers/common
load ../helpers/validate

# pointer_to TYPE=VALUE...
pointer_to() {
    printf '{"modelType":"ReferenceElement","idShort":"Link","value":%s}' "$(model_reference "$@")"
}

@test "the samples are valid, and the summary names the versions" {
    cd "$SAMPLES/motor"
    run -0 aas-validate --strict nameplate.json technical-data.xml
    equals "$output" "nameplate.json: valid under 3.0, 3.1 and 3.2
technical-data.xml: valid under 3.0
2 files: 2 valid"
}

@test "a finding has its position, rule, path, value and remedy" {
    submodel '{"modelType":"Property","idShort":"Year","valueType":"xs:gYear","value":"20x4"}' >model.json
    run -1 aas-validate model.json
    contains "${lines[0]}" 'model.json:1:153: error: AASd-020: Sm.Year: "20x4" is not an xs:gYear; '
    equals "$(aas-validate --format json model.json | jq -c 'del(.findings[].message)')" \
        '{"file":"model.json","valid":false,"metamodel":"3.0","validUnder":[],"errors":1,"warnings":0,"omitted":0,"findings":[{"severity":"error","rule":"AASd-020","path":"Sm.Year","pointer":"/submodelElements/0/value","line":1,"column":153}]}'
}

@test "one file that cannot be read does not stop the others" {
    run -2 --separate-stderr aas-validate absent.json "$SAMPLES/motor/nameplate.json"
    # shellcheck disable=SC2154 # set by run
    equals "$stderr" "aas-validate: cannot open absent.json: No such file or directory"
    contains "$output" "nameplate.json: valid"
}

@test "a misspelt field is one finding" {
    submodel '{"modelType":"Property","idShort":"Aa","valuetype":"xs:int"}' |
        says '1:120: error: unknown-field: Sm.Aa: Property has no field "valuetype"; did you mean "valueType"?'
    submodel '{"modelType":"Property","idshort":"Aa","valueType":"xs:int"}' | finds unknown-field
    echo '{"Submodels":[]}' | finds unknown-field
    submodel "$(property Aa '"value":"1","values":"2"')" | findings .message | grep -F 'no field "values"; remove it'
    echo "{\"modelType\":\"Submodel\",\"submodels\":[$(submodel "$(property Aa)")]}" | finds unknown-field
}

@test "ignoring unknown fields does not excuse the field that was meant" {
    submodel '{"modelType":"Property","idShort":"Aa","valuetype":"xs:int"}' | finds missing-field --ignore unknown-field
    xml_submodel '<capability><idshort>Aa</idshort></capability>' | finds AASd-117 --ignore unknown-field
}

@test "missing and repeated fields" {
    submodel '{"modelType":"Property","idShort":"Aa"}' |
        says '1:81: error: missing-field: Sm.Aa: the Property lacks the required field "valueType"'
    submodel "$(property Aa '"value":"1","value":"2"')" | finds repeated-field
}

@test "a missing or wrong modelType hides nothing inside" {
    submodel "{\"idShort\":\"Cc\",\"value\":[$(property 1a)]}" | finds "model-type AASd-002"
    submodel '{"modelType":"property","idShort":"Aa","valueType":"xs:int","value":"x"}' | finds "model-type AASd-020"
    submodel '{"idShort":"Aa","value":[{"language":"en","text":"a"}]}' | findings .message | grep -F '"MultiLanguageProperty"'
    echo "{\"conceptDescriptions\":[$(submodel "$(property Aa)")]}" | finds model-type
}

@test "values of the wrong kind get their remedy" {
    submodel "$(property Aa '"value":7.5')" | findings .message | grep -Fx 'value must be a string, not the number 7.5; put it in quotes'
    submodel "$(property Aa '"value":null')" | findings .message | grep -Fx 'value must be a string, not null; leave it out'
    submodel "$(property Aa '"description":{"language":"en","text":"a"}')" | findings .message | grep -F 'put it in [ ]'
    submodel 1 | finds wrong-type
}

@test "empty lists and strings" {
    submodel "$(property Aa '"semanticId":{"type":"ExternalReference","keys":[]}')" | findings .message |
        grep -Fx 'semanticId.keys is an empty list; fill it, or leave out semanticId'
    echo '{"submodels":[]}' | finds empty-list
    submodel "$(property '')" | finds empty-string
    submodel "$(property Aa '"value":""')" | finds ""
}

@test "lengths count code points, by version" {
    with_id() { printf '{"modelType":"Submodel","id":"%s"}' "$(printf "%$1s" | sed 's/ /😀/g')"; }
    with_id 2000 | finds "" --metamodel 3.0
    with_id 2001 | finds too-long --metamodel 3.0
    with_id 2048 | finds "" --metamodel 3.1
    with_id 2049 | finds too-long --metamodel 3.1
}

@test "enumerations suggest the word" {
    submodel '{"modelType":"Property","idShort":"Aa","valueType":"integer"}' | findings .message | grep -F 'did you mean "xs:integer"?'
    echo '{"modelType":"Submodel","id":"s","kind":"Prototype"}' | findings .message | grep -F 'choose from Instance, Template'
    echo '{"assetKind":"Role","globalAssetId":"g"}' | findings .message --as AssetInformation --metamodel 3.0 |
        grep -F '"Role" exists only in metamodel 3.1 and 3.2'
}

@test "forms of strings" {
    submodel "$(property Aa '"description":[{"language":"en_US","text":"a"}]')" | finds language-tag
    submodel '{"modelType":"File","idShort":"Aa","contentType":"pdf"}' | finds media-type
    submodel '{"modelType":"Blob","idShort":"Aa","contentType":"a/b","value":"YWJ"}' | finds base64
    submodel '{"modelType":"Blob","idShort":"Aa","contentType":"a/b","value":"YWJj\nZA=="}' | finds base64
    submodel '{"modelType":"File","idShort":"Aa","contentType":"a/b","value":"a b.pdf"}' | finds uri --metamodel 3.1
    submodel '{"modelType":"File","idShort":"Aa","contentType":"a/b","value":"a b.pdf"}' | finds "" --metamodel 3.0
    echo '{"version":"1.0"}' | finds version-number --as AdministrativeInformation
    echo '{"createdAt":"2024-02-30T00:00:00Z"}' | finds time-form --as AdministrativeInformation --metamodel 3.2
    echo '{"createdAt":"2024-02-29T00:00:00Z"}' | finds unknown-field --as AdministrativeInformation --metamodel 3.1
}

@test "JSON passes under any 3.x, and is otherwise reported under the version with the fewest errors" {
    equals "$(submodel "$(property a-b)" | aas-validate)" "-: valid under 3.1 and 3.2"
    equals "$(submodel "$(property X)" | aas-validate)" "-: valid under 3.0"
    equals "$(submodel "$(property X)" "$(property a-b)" "$(property c-d)" | aas-validate | tail -n 1)" "-: invalid under 3.1, 1 error"
    submodel "$(property a-b)" | finds AASd-002 --metamodel 3.0
}

@test "XML of another version than the one asked for is one finding" {
    xml_submodel '<capability><idShort>a-b</idShort></capability>' 1 |
        says "1:1: error: wrong-version: this is metamodel 3.1, not 3.0; convert it with aas-convert --metamodel 3.0" --metamodel 3.0
}

@test "--strict fails on warnings, and --ignore leaves a rule out" {
    submodel "$(pointer_to Submodel=urn:example:other)" >model.json
    run -0 aas-validate model.json
    run -1 aas-validate --strict model.json
    run -0 aas-validate --strict --ignore dangling-reference model.json
    run -2 aas-validate --ignore no-such-rule model.json
}

@test "repeated ids" {
    local -r concept='{"modelType":"ConceptDescription","id":"urn:example:s"}'
    { submodel "$(property Aa)" && submodel "$(property Bb)"; } |
        says '2:30: error: duplicate-id: Sm: the id "urn:example:s" already belongs to another Submodel in line 1; give each its own'
    { submodel "$(property Aa)" && echo "$concept"; } | finds shared-id
    echo "$concept $concept" | finds shared-id
}

@test "a template may share its id with its concept description, in either order" {
    local -r concept='{"modelType":"ConceptDescription","id":"urn:example:s"}'
    submodel "$(property Aa)" | jq -c '.kind = "Template"' >template.json
    echo "$concept" | cat template.json - | finds concept-of-template
    echo "$concept" | cat - template.json | finds concept-of-template
    echo "$concept" | cat - template.json | aas-validate --strict
    echo "$concept" | cat - template.json | finds "" --ignore shared-id
}

@test "a reference that is meant to lead out of the file is a note" {
    local place
    for place in '.submodels[0].'{semanticId,'supplementalSemanticIds[0]',administration.creator} \
        '.submodels[0].semanticId.referredSemanticId' '.conceptDescriptions[0].isCaseOf[0]' \
        '.assetAdministrationShells[1].derivedFrom' \
        'first(.. | objects | select(.idShort == "Mode")).valueId'; do
        jq --argjson far "$(model_reference AssetAdministrationShell=urn:example:far)" \
            ".submodels[0].semanticId = {type: \"ExternalReference\", keys: [{type: \"GlobalReference\", value: \"g\"}]}
            | $place = \$far" "$ROOT/tests/data/everything.json" >model.json
        finds outside-reference model.json
        aas-validate --strict model.json
        finds "" --ignore dangling-reference model.json
    done
}

@test "a missing target is a note for a semantic id, and still a warning for a link to it" {
    submodel "$(property Aa "\"semanticId\":$(model_reference Submodel=urn:example:far)")" \
        "$(pointer_to Submodel=urn:example:far)" | finds "outside-reference dangling-reference"
}

@test "in a template another identifiable is an example, but its own elements must be there" {
    submodel "$(pointer_to Submodel=urn:example:far)" | jq '.kind = "Template"' | finds outside-reference
    submodel "$(pointer_to Submodel=urn:example:s Property=Gone)" | jq '.kind = "Template"' | finds dangling-reference
}

@test "model references are followed through lists, operations and files" {
    referring() {
        submodel "{\"modelType\":\"ReferenceElement\",\"idShort\":\"Ref\",\"value\":$(model_reference Submodel=urn:example:s "$@")}" \
            '{"modelType":"SubmodelElementList","idShort":"Docs","typeValueListElement":"File","value":[{"modelType":"File","contentType":"a/b"}]}' \
            "{\"modelType\":\"Operation\",\"idShort\":\"Op\",\"inputVariables\":[{\"value\":$(property In)}]}"
    }
    referring SubmodelElementList=Docs File=0 FragmentReference=page=2 | finds ""
    referring Operation=Op DataElement=In | finds ""
    referring SubmodelElementList=Docs File=1 | findings .message | grep -Fx 'value leads nowhere: "Docs" has no element "1"'
    referring Operation=Op Range=In | findings .message | grep -F 'the type Range, but it leads to the type Property'
    referring SubmodelElementList=Docs File=first | finds AASd-128
}

@test "references to one missing target are counted after the first hundred" {
    jq -nc --argjson id "$(model_reference ConceptDescription=c)" '{modelType: "Submodel", id: "s",
        submodelElements: [range(130) | {modelType: "Capability", idShort: "C\(.)", semanticId: $id}]}' | findings .message >messages
    equals "$(wc -l <messages)" 100
    contains "$(tail -n 1 messages)" "(and 30 later references to it)"
}

@test "a repeat is found among 200,000 siblings" {
    { printf '{"modelType":"Submodel","id":"s","submodelElements":[' &&
        seq -f '{"modelType":"Capability","idShort":"C%.0f"},' 200000 && property C77777 && echo ']}'; } |
        says '200001:35: error: AASd-022: s.C77777: the idShort "C77777" is already taken in line 77777; rename one'
}

@test "the usual slips of a hand-written model get a remedy that loses nothing" {
    submodel '{"modelType":"File","idShort":"Aa","mimeType":"text/plain"}' | findings .message |
        grep -F 'File has no field "mimeType"; did you mean "contentType"?'
    submodel "{\"modelType\":\"SubmodelElementCollection\",\"idShort\":\"Aa\",\"submodelElements\":[$(property Bb)]}" |
        findings .message | grep -F 'no field "submodelElements"; did you mean "value"?'
    submodel "$(property Aa '"submodelElements":[]')" | findings .message | grep -F '"submodelElements"; remove it'
    submodel '{"modelType":"MultiLanguageProperty","idShort":"Aa","value":{"de":"x"}}' | findings .message |
        grep -F 'write [{"language": "en", "text": "..."}]'
    submodel "$(property Aa '"semanticId":"urn:example:c"')" | findings .message |
        grep -F 'write {"type": "ExternalReference", "keys": [{"type": "GlobalReference"'
    xml_submodel '<property idShort="Aa" colour="red"><valueType>xs:int</valueType></property>' >model.xml
    findings .message model.xml | grep -F 'attribute idShort; make it a child element'
    findings .message model.xml | grep -F 'attribute colour; remove it'
    xml_submodel '<file><idShort>Aa</idShort><mimeType>text/plain</mimeType></file>' | findings .message |
        grep -F 'no element <mimeType>; did you mean <contentType>?'
    echo '<CAEXFile/>' | findings .message | grep -F 'aas-import makes shells of AutomationML'
}

@test "a reference into an identifiable finds its elements, whichever of the two comes first" {
    local -r target=$(submodel "$(property Aa)")
    pointer() {
        printf '{"modelType":"Submodel","id":"urn:example:%s","submodelElements":[%s]}' "$1" \
            "{\"modelType\":\"ReferenceElement\",\"idShort\":\"Rr\",\"value\":$(model_reference Submodel=urn:example:s "$2")}"
    }
    echo "{\"submodels\":[$(pointer a Property=Aa),$target,$(pointer b Property=Aa)]}" | finds ""
    echo "{\"submodels\":[$(pointer a Property=Bb),$target,$(pointer b Range=Aa)]}" |
        finds "dangling-reference reference-target"
    echo "{\"submodels\":[$target,$(submodel "$(property Bb)"),$(pointer a Property=Aa),$(pointer b Property=Bb)]}" |
        finds duplicate-id
}

@test "a repeated name is found among any number of siblings" {
    for count in 2 16 17 64 65 300; do
        jq -cn --argjson count $count '[range($count), 0 | {modelType: "Capability", idShort: "C\(.)"}] as $all |
            {modelType: "Submodel", id: "urn:example:s", submodelElements:
             ($all + [{modelType: "Operation", idShort: "Op", inputVariables: [{value: $all[]}]}])}' |
            finds "AASd-022 AASd-134"
    done
}
