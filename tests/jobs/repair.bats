#!/usr/bin/env bats
# aas-convert --repair.
load ../helpers/common
load ../helpers/validate
load ../helpers/older

# mends FILTER EXPECTED [VERSION]: standard input is invalid, and once repaired it is valid and stays as it is.
# The filter starts at the elements of the first submodel.
mends() {
    local -r version=${3:-3.0}
    cat >faulty
    run -1 aas-convert --metamodel "$version" faulty
    aas-convert --metamodel "$version" --repair faulty >mended.json 2>notes
    grep -q 'repaired: ' notes
    aas-validate --metamodel "$version" mended.json
    equals "$(jq -c "def kept: [.extensions[]?.value]; .submodels[0].submodelElements | $1" mended.json)" "$2"
    aas-convert --metamodel "$version" --repair mended.json 2>again | cmp - mended.json
    equals "$(<again)" ""
}

# element CLASS ID_SHORT MEMBERS
element() {
    printf '{"modelType":"%s","idShort":"%s",%s}' "$@"
}

typed() {
    element Property "$1" "\"valueType\":\"$2\",\"value\":$3"
}

link() {
    element ReferenceElement Link "\"value\":$(model_reference Submodel=urn:example:s "$@")"
}

@test "a valid model is left as it is" {
    aas-convert --repair "$DATA/everything.json" 2>notes | cmp - <(aas-convert "$DATA/everything.json")
    equals "$(<notes)" ""
}

@test "each repair is listed with its line, its path and both values" {
    run -0 --separate-stderr aas-convert --repair "$SAMPLES/faulty/export.json"
    contains "$stderr" 'export.json:53:27: repaired: Nameplate.ManufacturerName: value[0].language "en_US" is now "en-US"'
    contains "$stderr" 'idShort "Serial Number" is not allowed, so it is now "Serial_Number"; the extension "original.idShort" keeps it'
}

# shellcheck disable=SC2016
@test "empty lists, strings and references go, and so does null" {
    submodel "$(property a '"description":[],"category":"","valueId":null,"semanticId":{"type":"ModelReference","keys":[]},
        "displayName":[{"language":"en","text":""}],"value":""')" | mends '.[0] | keys' '["idShort","modelType","value","valueType"]'
    equals "$(aas-convert --repair <<<'{"$schema":"x","submodels":[],"conceptDescriptions":[null]}' | jq -c .)" '{}'
}

@test "illegal and repeated idShorts take names that no sibling has" {
    submodel "$(property 'a b')" "$(property a_b)" "$(property a_b)" "$(property Größe)" "$(property 1st)" "$(property '')" |
        mends 'map(.idShort), map(kept[])' '["a_b_2","a_b","a_b_3","Groesse","Property_1st","Property"]
["a b","a_b","Größe","1st"]'
    submodel "$(property 'Müté')" "$(property 'Tu\u0308te\u0301')" | mends 'map(.idShort)' '["Muete","Tuete"]'
    submodel "$(property a)" "$(property b-)" | mends 'map(.idShort)' '["a_","b_"]' 3.1
}

@test "references follow a new name, from before their target and from another submodel" {
    local -r box=$(element SubmodelElementCollection 'my box' "\"value\":[$(property 'x y'),$(property x_y)]")
    {
        submodel "$(link 'SubmodelElementCollection=my box' 'Property=x y')" | sed 's/"id":"urn:example:s"/"id":"urn:example:t"/'
        submodel "$box"
    } | mends '.[0].value.keys | map(.value)' '["urn:example:s","my_box","x_y_2"]'
    finds "" mended.json
}

@test "the children of a list lose their idShorts in 3.0, and keys that named them count" {
    local -r list=$(element SubmodelElementList Items "\"typeValueListElement\":\"DataElement\",\"value\":[$(property one),$(property two)]")
    submodel "$list" "$(link SubmodelElementList=Items Property=two)" |
        mends '[(.[0].value[] | .idShort, kept[]), .[1].value.keys[2].value]' '[null,"one",null,"two","1"]'
    finds "" mended.json
}

@test "a key follows the child that moves up where an empty one goes" {
    submodel "$(element SubmodelElementList List "\"typeValueListElement\":\"Capability\",
        \"value\":[null,{\"modelType\":\"Capability\"},{\"modelType\":\"Capability\"}]")" \
        "$(link SubmodelElementList=List Capability=1)" | mends '.[1].value.keys[2].value' '"0"'
}

@test "texts by language, and children under the name that another class has for them, are understood" {
    submodel "$(element MultiLanguageProperty Name '"value":{"de":"Pumpe","en-GB":"pump"},"description":[{"fr":"pompe"}]')" |
        mends '.[0] | [.value[], .description[] | .language + " " + .text], kept' '["de Pumpe","en-GB pump","fr pompe"]
[]'
    submodel "$(element MultiLanguageProperty Name '"value":{"german":"Pumpe"}')" | mends '.[0] | kept' '["Pumpe"]'
    submodel "$(element SubmodelElementCollection Box "\"submodelElements\":[$(property 'a b')]")" |
        mends '.[0] | .value[0].idShort, kept' '"a_b"
[]'
}

@test "a value in a needless list or wrapper comes out, and a second field of one name moves" {
    submodel "$(element property Aa "\"valueType\":{\"dataObjectType\":{\"name\":\"int\"}},\"value\":[\"1\"],\"value\":\"2\",
        \"semanticId\":[$(model_reference Submodel=urn:example:s)],\"description\":\"Text\"")" |
        mends '.[0] | [.modelType, .valueType, .value, .semanticId.type, .description[0].text] + kept' \
            '["Property","xs:int","1","ModelReference","Text","2"]'
    submodel "$(property Aa "\"supplementalSemanticIds\":[$(model_reference Submodel=urn:example:s)]")" |
        mends '.[0] | [.semanticId.keys[0].value, .supplementalSemanticIds]' '["urn:example:s",null]'
}

@test "an item goes to its own list, and an asset gets its kind and its id" {
    aas-convert --repair >mended.json <<<'{"submodels":[{"modelType":"AssetAdministrationShell","id":"urn:a",
        "assetInformation":{"specificAssetIds":[{"name":"globalAssetId","value":"urn:b"}]}}]}'
    equals "$(jq -c '[keys[], (.[][0].assetInformation | .assetKind, .globalAssetId)]' mended.json)" \
        '["assetAdministrationShells","NotApplicable","urn:b"]'
}

@test "a repair of XML says what it did" {
    xml_submodel '<Capability><idShort>Aa</idShort></Capability>' | mends 'map(.modelType)' '["Capability"]'
    contains "$(<notes)" '<Capability> cannot stand here, so it is now <capability>'
}

@test "a list tells the truth about its children, or becomes a collection" {
    local -r one='{"modelType":"Property","valueType":"xs:int","value":"1"' meaning='"semanticId":{"type":"ExternalReference","keys":[{"type":"GlobalReference","value":'
    submodel "$(element SubmodelElementList Items "\"typeValueListElement\":\"File\",\"value\":[$one},${one/\"1\"/\"x\"}}]")" |
        mends '.[0] | [.typeValueListElement, .valueTypeListElement, .value[].value]' '["Property","xs:string","1","x"]'
    submodel "$(element SubmodelElementList Items "\"typeValueListElement\":\"DataElement\",\"value\":[$one,$meaning\"a\"}]}},$one,$meaning\"b\"}]}}]")" \
        "$(link SubmodelElementList=Items Property=1)" |
        mends '.[1].value.keys[1:] | map(.type, .value)' '["SubmodelElementCollection","Items","Property","Property_2"]'
    finds "" mended.json
}

@test "the types of references and keys are made to agree" {
    local -r shown='.[0].semanticId | [.type, .keys[].type]'
    submodel "$(property a "\"semanticId\":$(model_reference GlobalReference=x)")" | mends "$shown" '["ExternalReference","GlobalReference"]'
    submodel "$(property a "\"semanticId\":$(model_reference ConceptDescription=x | sed s/Model/External/)")" |
        mends "$shown" '["ExternalReference","GlobalReference"]'
    submodel "$(property a "\"semanticId\":$(model_reference AssetAdministrationShell=x submodel=urn:example:s Thing=a)")" |
        mends "$shown" '["ModelReference","Submodel","Property"]'
    submodel "$(property a '"semanticId":"urn:example:x"')" | mends "$shown" '["ExternalReference","GlobalReference"]'
}

@test "value types are respelt, and a value that does not fit is never guessed at" {
    submodel "$(typed a Double '"1.5"')" "$(typed b xsd:int 1.10)" "$(typed c xs:boolean '"True"')" "$(typed d xs:int '" 7 "')" \
        "$(typed e xs:double '"1,000"')" "$(typed f xs:date '""')" "$(typed g money '"5"')" |
        mends 'map([.valueType, .value] + kept | join("|"))' \
            '["xs:double|1.5","xs:string|1.10","xs:boolean|true","xs:int|7","xs:string|1,000","xs:date|","xs:string|5|money"]'
}

@test "language tags are respelt or undetermined, and no text is lost" {
    submodel "$(element MultiLanguageProperty a '"value":[{"language":"de_DE","text":"A"},{"language":"?!","text":"B"},{"language":"de-DE","text":"C"}]')" |
        mends '.[0] | (.value | map(.language, .text)) + kept' '["de-DE","A","und","B","?!","{\"language\":\"de-DE\",\"text\":\"C\"}"]'
}

@test "what is too long, unknown or not XML is kept whole in an extension" {
    local -r long=$(printf 'ä%.0s' {1..130})
    submodel "$(property a "\"displayName\":[{\"language\":\"en\",\"text\":\"$long\"}],\"colour\":{\"red\":1},\"vaule\":\"x\\u0001y\"")" |
        mends '.[0] | [(.displayName[0].text, kept[0] | length), .value] + kept[1:]' '[64,130,"xy","{\"red\":1}","\"x\\u0001y\""]'
    submodel "$(property a '"category":"x","extensions":[{"name":"original.category","value":"earlier"}]')" |
        mends '.[0].extensions | map(.name)' '["original.category","original.category_2"]'
}

@test "files get the content type that 3.0 needs, and the URI that 3.1 needs" {
    submodel "$(element File Manual '"value":"docs\\Prüf plan.pdf"')" >file.json
    mends '.[0].contentType' '"application/pdf"' <file.json
    mends '.[0].value' '"docs/Pr%C3%BCf%20plan.pdf"' 3.1 <file.json
}

@test "English is borrowed from another field, and never made up" {
    local -r concept='.conceptDescriptions[0]' content='.embeddedDataSpecifications[0].dataSpecificationContent'
    changed 2.0 "del($concept$content.definition)" | mends length 11
    equals "$(jq -c "$concept$content.definition" mended.json)" '[{"language":"en","text":"speed"}]'
    changed 2.0 "$concept$content |= (del(.shortName) | .preferredName[0].language = \"de\")" | mends length 11
    equals "$(jq -c "$concept | [.embeddedDataSpecifications, (.extensions[0].value | fromjson.dataSpecificationContent.unit)]" mended.json)" '[null,"1/min"]'
}

@test "what would take a guess is status 1 with its findings, and no output" {
    while read -r rule model; do
        run -1 --separate-stderr aas-convert --metamodel 3.0 --repair <<<"$model"
        contains "$stderr" "error: $rule"
        equals "$output" ""
    done <<END
missing-field {"submodels":[{"modelType":"Submodel","idShort":"a"}]}
missing-field $(submodel "$(element RelationshipElement a "\"first\":$(model_reference Submodel=x)")")
model-type $(submodel '{"idShort":"a"}')
wrong-type {"submodels":$(submodel "$(property a)")}
unknown-field {"Submodels":[$(submodel "$(property a)")]}
AASd-131 {"modelType":"AssetAdministrationShell","id":"a","assetInformation":{"assetKind":"Type"}}
duplicate-id $(submodel "$(property a)") $(submodel "$(property b)")
END
}

@test "a second copy of a submodel goes, and in an old file one that differs gets a number" {
    equals "$({ submodel "$(property a)" && submodel "$(property a)"; } | aas-convert --repair | jq '.submodels | length')" 1
    equals "$(changed 2.0 '.submodels += [.submodels[0] | .idShort = "Other"]' | aas-convert --metamodel 3.0 --repair | jq -c '[.submodels[].id]')" \
        '["urn:example:data","urn:example:data_2"]'
}

@test "an old reference finds its target in another case, and an element without its ends keeps its content" {
    changed 2.0 'element("Link").value = reference("urn:example:data"; "SPEED") | element("Noted").second.keys = []' |
        mends '[(.[] | select(.idShort == "Link").value.keys[1].value), (.[] | select(.idShort == "Noted").value[].idShort)]' '["Speed","Page","first"]'
}

@test "within 2.0, idShorts are mended with their references" {
    edited 2.0 's/>Manual</>User manual</' | mends '.[1].value[0].idShort' '"User_manual"' 2.0
    finds "" mended.json
}

@test "many siblings with one name take linear time" {
    awk 'BEGIN { printf "{\"modelType\":\"Submodel\",\"id\":\"s\",\"submodelElements\":["
        for (i = 0; i < 100000; i++) printf "%s{\"modelType\":\"Capability\",\"idShort\":\"a\"}", i ? "," : ""; print "]}" }' >many.json
    (ulimit -t 60 && aas-convert -q --repair --metamodel 3.0 many.json) | grep -c '"idShort": "a_100000"'
}

@test "the wrappers of 2.0 go, around elements, variables and qualifiers" {
    local -r able='<capability><idShort>Aa</idShort></capability>'
    xml_submodel "<submodelElement>$able<operation><idShort>Run</idShort>
        <qualifiers><qualifier><qualifier><type>t</type><valueType>xs:int</valueType></qualifier></qualifier></qualifiers>
        <inputVariables><operationVariable><value><submodelElement>$able</submodelElement></value></operationVariable></inputVariables>
        </operation></submodelElement>" |
        mends '[.[].modelType, .[1].inputVariables[].value.modelType, .[1].qualifiers[].type]' '["Capability","Operation","Capability","t"]'
    finds "model-type model-type model-type" faulty
    submodel "{\"submodelElement\":$(property Aa)}" | mends 'map(.modelType, .idShort)' '["Property","Aa"]'
}

@test "early shapes in a file of 3.0 are mended" {
    local -r end=$(model_reference Submodel=urn:example:s)
    submodel "$(element SubmodelElementStruct Box "\"values\":{\"Aa\":$(property Aa),\"Bb\":$(property Bb)}")" \
        "$(element AnnotatedRelationshipElement Noted "\"first\":$end,\"second\":$end,\"annotations\":[$end]")" \
        "$(link SubmodelElementStruct=Box)" |
        mends '[.[0].modelType, .[0].value[].idShort, .[1].annotations[].value.keys[].value, .[2].value.keys[1].type]' \
            '["SubmodelElementCollection","Aa","Bb","urn:example:s","SubmodelElementCollection"]'
}

@test "what stays wrong is not called repaired" {
    local faulty
    for faulty in '<gadget><idShort>Aa</idShort></gadget>' '<submodel><idShort>Aa</idShort><id>x</id></submodel>' \
        '<capability><idShort>Aa</idShort><description><langStringTextType lang="en">x</langStringTextType></description></capability>'; do
        run -1 aas-convert --repair <(xml_submodel "$faulty")
        contains "$output" 'error: '
        lacks "$output" 'repaired:'
        lacks "$output" MultiLanguageProperty
    done
}

@test "an empty value goes from every class whose type has none" {
    local -r type='<contentType>image/png</contentType>'
    xml_submodel "<blob><idShort>Aa</idShort><value/>$type</blob><file><idShort>Bb</idShort><value/>$type</file>
        <property><idShort>Cc</idShort><valueType>xs:int</valueType><value/></property>
        <multiLanguageProperty><idShort>Dd</idShort><value/></multiLanguageProperty>
        <referenceElement><idShort>Ee</idShort><value/></referenceElement>" | mends 'map(has("value"))' '[false,false,false,false,false]'
}

@test "what a repair writes is portable" {
    submodel "$(property 'a b' '"description":[{"language":"DE_AT","text":"x"}]')" |
        mends '.[0] | [.extensions[].valueType, .description[].language]' '["xs:string","de-AT"]'
}
