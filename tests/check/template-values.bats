#!/usr/bin/env bats
# aas-validate --template: what values may be, and how templates are found and loaded.

load ../helpers/common
load ../helpers/validate
load ../helpers/template

# admits TYPE "GOOD..." RULE "BAD..." QUALIFIER...
admits() {
    local value
    template "$(typed Aa a "$1" '' "$(qualified "${@:5}")")"
    for value in $2; do
        judged "" "$(typed Aa a "$1" "$value")"
    done
    for value in $4; do
        judged "$3" "$(typed Aa a "$1" "$value")"
    done
}

@test "allowed values are expressions, lists or numbered qualifiers" {
    admits string "DE ÄÖ" template-value "DEU de" 'SMT/AllowedValue=[[:upper:]ÄÖ]{2}'
    admits string "a ab" template-value "abc" 'SMT/AllowedValue=a|ab'
    admits string "low C++" template-value "lo" 'SMT/AllowedValue=low; C++'
    admits string "one two" template-value "three" SMT/AllowedValue1=one SMT/AllowedValue2=two
    admits boolean "true 1" template-value "false" SMT/AllowedValue=True
    admits string "in" template-choice "up" 'FormChoices=in;out'
}

@test "an expression matches the whole value, and its classes cover all scripts" {
    admits string "12 12.5" template-value "12. .5 12.5. ١٢" 'AllowedValue=[0-9]+(\\.\\d+)?'
    admits string "Größe Ωμέγα 電機 हिन्दी" template-value "a1 a-b" 'AllowedValue=[[:alpha:]]+'
    admits string "Ж1" template-value "ж1 Ж١" 'AllowedValue=[[:upper:]][[:digit:]]'
}

@test "seeded expressions give the verdicts of grep -Ex" {
    python3 "$ROOT/tests/helpers/patterns.py" 2193
    local number=0 expression
    while IFS= read -r expression; do
        timeout 20 grep -Exvn -e "$expression" values | sed "s/:.*//; s/^/Sm.P${number}_/"
        number=$((number + 1))
    done <expressions >expected
    findings '.rule + " " + .path' --template template.json instance.json | sed 's/^template-value //' >found
    diff expected found
    local -r pairs=$((number * $(wc -l <values))) refused=$(wc -l <found)
    ((refused > pairs / 10 && refused < pairs * 19 / 20))
}

@test "ranges include or exclude their bounds" {
    admits decimal "0 100.0" template-range "-0.1 100.00000000000000000001" 'SMT/AllowedRange=[0,100]'
    admits double "1 5 1e9 -7" template-range "0 2 NaN" 'SMT/AllowedRange=(0,1]|[5,*)|*' SMT/DefaultValue=-7
    admits int "" AASd-020 "many" 'SMT/AllowedRange=[0,1]'
}

@test "value types and numbers are checked in the older versions too" {
    aas-convert "$ROOT/tests/data/pump-1.0.xml" | jq '.submodels[0].submodelElements[0] += {value: 1450, constraints: [
        {modelType: {name: "Qualifier"}, qualifierType: "AllowedRange", qualifierValue: "[0,9]"}]}' >first.json
    contains "$(findings .rule --template first.json first.json)" template-range
    older() {
        jq -n "{assetAdministrationShells: [], assets: [], conceptDescriptions: [], submodels: [{
            modelType: {name: \"Submodel\"}, idShort: \"Sm\", identification: {idType: \"IRI\", id: \"urn:$1\"}, kind: \"$1\",
            submodelElements: [{modelType: {name: \"Property\"}, idShort: \"Aa\", $2}]}]}"
    }
    older Template 'valueType: "int", qualifiers: [{modelType: {name: "Qualifier"}, type: "AllowedRange",
        valueType: "string", value: "[0,9]"}]' >template.json
    older Instance 'valueType: "int", value: "5"' | finds "" --template template.json
    older Instance 'valueType: "string", value: "5"' | finds template-value-type --template template.json
    older Instance 'valueType: "int", value: "10"' | finds template-range --template template.json
    older Template 'valueType: "anyType"' >template.json
    older Instance 'valueType: "string", value: "5"' | finds "" --template template.json
}

@test "idShorts follow the template's expression" {
    template "$(text Time t "$(qualified 'AllowedIdShort=Time[\\d{2,3}]' Cardinality=OneToMany)")"
    judged "" "$(text Time t)" "$(text Time01 t)"
    judged template-id-short "$(text Clock t)"
}

@test "required languages and values are present" {
    texts() { element MultiLanguageProperty Aa a "\"value\":[{\"language\":\"en-GB\",\"text\":\"x\"},{\"language\":\"$1\",\"text\":\"x\"}]"; }
    template "$(element MultiLanguageProperty Aa a "$(qualified 'SMT/RequiredLang=en|deu')")"
    judged "" "$(texts de)"
    judged template-language "$(texts fr)"
    template "$(text Aa a)"
    judged template-empty "$(typed Aa a string '')"
}

@test "an expression that would take for ever is decided or given up" {
    local -r long=$(printf 'a%.0s' {1..3000})
    admits string "" template-value "${long}b" 'SMT/AllowedValue=(a|aa)*c'
    admits string "" template-pattern "${long}b" 'SMT/AllowedValue=(a*)\\1b'
}

@test "an expression may have 8000 bytes, and the value that it is tried on 10,000" {
    local -r long=$(printf '%010000d' 0)
    admits string "$long" template-pattern "${long}0" 'AllowedValue=0+'
    admits string 0 template-value 1 "AllowedValue=[${long:0:7994}]"
    template "$(text Aa a "$(qualified "AllowedValue=[${long:0:7999}]")")"
    run -0 aas-validate --template template.json template.json
    contains "$output" 'is not checked: it is longer than 8000 bytes'
}

@test "what cannot be understood in a template is named, and the rest is checked" {
    strict_template "$(text Aa a "$(qualified Cardinality=Some 'AllowedValue=(' 'AllowedRange=[a,b]' 'AllowedIdShort=[')")" \
        "$(text '1 bad' b)"
    run -1 --separate-stderr aas-validate --template template.json <(instance "$(text Aa a)")
    equals "$(grep -c 'template.json: Sm.Aa: the .* is not checked' <<<"${stderr:?}")" 4
    contains "$output" 'needs the Property "1 bad"'
    contains "$output" "1 error"
}

@test "a complaint about a template is made once, and only where it applies" {
    template "$(text Aa a "$(qualified Cardinality=Some)")"
    instance "$(text Aa a)" >instance.json
    run -0 --separate-stderr aas-validate --template template.json instance.json instance.json
    equals "$(grep -c '"Some" is not checked' <<<"${stderr:?}")" 1
    run -0 --separate-stderr aas-validate --template template.json --template "$SAMPLES/templates" "$SAMPLES/motor/nameplate.json"
    equals "$stderr" ""
}

@test "a template is no instance: not by its kind, its id or its example values" {
    local -ra examples=("$(typed Aa a string ABC)" "$(typed Bb b int 123)" "$(typed Cc c string '' "$(qualified SMT/ExampleValue=DE)")")
    template "${examples[@]}"
    finds template-as-instance --template template.json template.json
    finds "" --template template.json --ignore template-as-instance template.json
    judged template-as-instance "${examples[@]:0:2}" "$(typed Cc c string DE)"
    judged "" "$(text Aa a)" "${examples[1]}" "$(typed Cc c string DE)"
    instance "$(text Aa a)" "${examples[1]}" "$(text Cc c)" | sed s/urn:instance/urn:template/ |
        finds template-as-instance --template template.json
    equals "$(aas-validate --json --template template.json template.json | jq '.submodels[0].conforms')" false
}

@test "the report says of each submodel which template applied, and whether it conforms" {
    strict_template "$(text Aa a)"
    {
        instance "$(text Aa a)" "$(text Own own)"
        instance | sed 's/urn:instance/urn:bad\\u0085/'
        instance | named urn:other | sed 's/urn:instance/urn:free/; s/"idShort":"Sm",//'
    } | jq -s '{submodels: .}' >three.json
    equals "$(aas-validate --json --template template.json three.json | jq -c '.submodels[] | del(.id)')" \
        '{"idShort":"Sm","template":"urn:template","conforms":true}
{"idShort":"Sm","template":"urn:template","conforms":false}
{"idShort":null,"template":null,"conforms":null}'
    run -1 aas-validate --template template.json three.json
    equals "${lines[-4]}" 'three.json: submodel Sm (urn:instance) conforms to urn:template in template.json'
    contains "${lines[-3]}" ') does not conform to urn:template in template.json'
    lacks "$output" $'\xc2\x85'
    equals "${lines[-2]}" 'three.json: submodel (urn:free) has no template'
    conforming() { aas-validate --json --template template.json "$@" | jq -c '[.submodels[].conforms]'; }
    equals "$(conforming --strict three.json)" '[false,false,null]'
    equals "$(conforming --ignore template-missing three.json)" '[true,true,null]'
    equals "$(conforming <<<'{}')" '[]'
    equals "$(aas-validate --json three.json | jq 'has("submodels")')" false
}

@test "another version of a template serves where it knows every element" {
    local own other
    while read -r own other; do
        strict_template "$(text Aa a)" "$(text Bb b)"
        named "$own" <template.json >versioned.json
        instance "$(text Aa a)" | named "$other" | finds "template-missing template-version" --template versioned.json
        instance "$(text Cc c)" | named "$other" | finds no-template --template versioned.json
    done <<'END'
https://example.com/1/1/Sm https://example.com/1/0/Sm
0173-1#01-AAA001#003 https://api.eclass-cdp.com/0173-1-01-AAA001-001
END
}

@test "a submodel without a template is a warning that names the nearest one" {
    run -1 aas-validate --strict --template "$SAMPLES/templates" - < <(sed 's|nameplate/3/0|nameplate/2/0|' "$SAMPLES/motor/nameplate.json")
    contains "$output" 'no-template: Nameplate: no template was given for the semanticId'
    contains "$output" 'nameplate.json is for "https://admin-shell.io/idta/nameplate/3/0/Nameplate"'
}

@test "of two releases with one semantic id, templateId decides, and then the fit" {
    mkdir folder
    strict_template "$(text Aa a)"
    sed s/urn:template/urn:old/ template.json >folder/old.json
    strict_template "$(text Bb b)"
    mv template.json folder/new.json
    instance "$(text Aa a)" | finds "" --template folder
    instance "$(text Bb b)" | finds "" --template folder/old.json --template folder/new.json
    instance "$(text Bb b)" | jq '.administration.templateId = "urn:old"' |
        finds "template-missing template-unknown" --template folder
}

@test "templates and instances may be packages with XML" {
    aasx-pack -o template.aasx "$SAMPLES/templates/nameplate.json"
    aasx-pack -o good.aasx "$SAMPLES/motor/nameplate.json"
    finds "" --template template.aasx good.aasx
    sed 's/"2024"/"2019"/' "$SAMPLES/motor/nameplate.json" | aasx-pack --files "$SAMPLES/motor" -o bad.aasx -
    finds template-range --template template.aasx bad.aasx
}

@test "a template that cannot be used is status 2, but does not spoil its folder" {
    mkdir folder
    run -2 aas-validate --template folder "$SAMPLES/motor/nameplate.json"
    contains "$output" "folder holds no submodel"
    run -2 aas-validate --template absent.json "$SAMPLES/motor/nameplate.json"
    head -c 900 "$SAMPLES/templates/nameplate.json" >folder/cut.json
    run -2 aas-validate --template folder/cut.json "$SAMPLES/motor/nameplate.json"
    cp "$SAMPLES/templates/nameplate.json" folder
    run -0 aas-validate --strict --template folder "$SAMPLES/motor/nameplate.json"
    contains "$output" "passed over: folder/cut.json:"
}

@test "instances of published templates pass, and each fault in them is one error" {
    need_shared
    local file
    for file in "$SHARED"/corpus/templates/IDTA_020{06-3-0-1,08-1-1_Template_with,11-1-1-1*V3,19-1-0-1,26,32-1-0_}*.json; do
        python3 "$ROOT/tests/helpers/instances.py" "$file" .
        equals "$(findings 'select(.severity == "error").rule' --template "$file" good-*.json | grep template)" ""
        equals "$(findings 'select(.severity == "error" and (.rule | test("template"))) | "\(.path | split(".")[0]) \(.rule)"' \
            --template "$file" bad.json)" \
            "$(jq -r '.idShort + " template-" + (.idShort | sub("_[0-9_]+$"; "") | sub("_"; "-"))' bad.json)"
    done
}
