#!/usr/bin/env bats
# aas-convert: the shapes that the tools of 1.0 and 2.0 wrote.
load helpers/common
load helpers/older

# upgrades VERSION CHANGE QUERY EXPECTED: the changed sample becomes valid 3.0 without a repair.
upgrades() {
    changed "$1" "$2" | aas-convert --metamodel 3.0 >new.json 2>notes || { cat notes >&2 && return 1; }
    equals "$(jq -c "def element(\$name): .. | objects | select(.idShort == \$name); $3" new.json)" "$4"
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
