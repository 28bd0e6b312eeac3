#!/usr/bin/env bats
# aas-filter: patterns, languages, references and packages.

load ../helpers/common
load ../helpers/filter
load ../helpers/template
load ../helpers/validate

nested() {
    submodel "$(text Aa a)" "$(collection Cc c "$(items value "$(text Aa 'urn:a:2')" "$(text Bb b)")")" >model.json
}

# to ID_SHORT...: a reference to a property directly in the submodel.
to() {
    model_reference Submodel=urn:example:s "$@"
}

pack_motor() {
    aasx-pack --asset-id urn:example:motor -o motor.aasx "$@" "$SAMPLES"/motor/*.{json,xml}
}

@test "a pattern is a path, a semantic id or a submodel's id, and drop wins" {
    nested
    leaves "Sm.Cc.Aa Sm.Cc.Bb" --drop Sm.Aa model.json
    leaves "Sm.Cc.Bb" --drop '*.Aa' model.json
    leaves "Sm.Cc.Aa Sm.Cc.Bb" --drop urn:a model.json
    leaves "Sm.Cc.Bb" --drop 'urn:a*' model.json
    leaves "Sm.Cc.Bb" --keep urn:b model.json
    leaves "Sm.Aa Sm.Cc.Aa" --keep Sm.Cc --keep Sm.Aa --drop Sm.Cc.Bb <model.json
    leaves "" --drop urn:example:s model.json
    equals "$(jq -c . out.json)" "{}"
}

@test "a pattern that matches nothing writes nothing, and says what was meant" {
    nested
    echo old >out.json
    run -1 aas-filter --drop Sm.Aa --drop Sm.Cc.Bd --keep Bb -o out.json model.json
    contains "$output" '--drop "Sm.Cc.Bd" matches nothing, so nothing was written; did you mean "Sm.Cc.Bb"?'
    contains "$output" '--keep "Bb" matches nothing'
    equals "$(cat out.json)" old
    run -1 --separate-stderr aas-filter --drop '' model.json
    equals "$output" ""
}

@test "elements are found in entities, annotations and operations, and emptied lists go" {
    aas-filter --drop '*.Installed' --drop '*.Fan' --drop '*.Delay' --drop 'Operation.Dose.*' --drop '*.Services[*]' \
        "$ROOT/tests/data/everything.json" >out.json
    aas-validate out.json
    equals "$(jq '[.. | select(. == [] or .idShort? == ("Installed", "Fan", "Delay", "Volume", "Dosed"))] | length' out.json)" 0
    equals "$(jq -c '.. | select(.idShort? == "Services") | has("value")' out.json)" false
}

@test "references to what is removed go, and so do elements that cannot be without them" {
    submodel "$(text Secret '')" "$(text Open '' "\"valueId\":$(to Property=Secret)")" \
        "$(element ReferenceElement Ref '' "\"value\":$(to Property=Secret)")" \
        "$(element RelationshipElement Second '' "\"first\":$(to RelationshipElement=First),\"second\":$(to Property=Open)")" \
        "$(element RelationshipElement First '' "\"first\":$(to Property=Open),\"second\":$(to Property=Secret)")" \
        "$(text Meant '' "\"semanticId\":$(to Property=Secret)" "$(items supplementalSemanticIds "$(external x)")")" >model.json
    leaves "Sm.Open Sm.Ref Sm.Meant" --drop Sm.Secret model.json
    lacks "$(cat out.json)" Secret
    contains "$(cat notes)" 'Sm.Second: first led to the removed "urn:example:s, First", so the element is removed too'
    contains "$(cat notes)" 'Sm.Ref: value led to the removed "urn:example:s, Secret", so it is removed too'
}

@test "a reference into a list follows its child" {
    submodel "$(element SubmodelElementList Ll '' '"typeValueListElement":"Property","valueTypeListElement":"xs:int"' \
        "$(items value "$(typed '' '' int 10)" "$(typed Named '' int 11)" "$(typed '' '' int 12)")")" \
        "$(element ReferenceElement Gone '' "\"value\":$(to SubmodelElementList=Ll Property=0)")" \
        "$(element ReferenceElement Moved '' "\"value\":$(to SubmodelElementList=Ll Property=2)")" >model.json
    leaves "Sm.Ll[0] Sm.Gone Sm.Moved" --drop 'Sm.Ll[0]' --drop Sm.Ll.Named model.json
    equals "$(aas-show --flat out.json | cut -f 2 | tail -3 | paste -sd,)" "12,,-> Sm.Ll[0]"
}

@test "the list of a template goes with its only child" {
    element Submodel Sm '' '"id":"urn:s","kind":"Template"' "$(items submodelElements "$(text Aa '')" \
        "$(element SubmodelElementList Ll '' '"typeValueListElement":"Capability"' "$(items value "$(element Capability '' '')")")")" >model.json
    leaves Sm.Aa --drop 'Sm.Ll[0]' model.json
    aas-validate --metamodel 3.2 out.json
}

@test "a shell loses its references to submodels, and goes with the last one that is kept" {
    pack_motor
    equals "$(aas-filter --keep Nameplate motor.aasx | jq -c '[.assetAdministrationShells[].submodels[].keys[0].value]')" \
        '["urn:example:motor-1:nameplate"]'
    equals "$(aas-filter --keep Operation.Flow "$ROOT/tests/data/everything.json" |
        jq -c '.assetAdministrationShells | map([.idShort, .derivedFrom])')" '[["Pump",null]]'
}

@test "a language keeps its regions, and English stays where the metamodel demands it" {
    submodel "$(element MultiLanguageProperty Aa '' '"value":[{"language":"EN-gb","text":"1"},{"language":"enm","text":"2"}]' \
        '"description":[{"language":"de","text":"3"}]')" >model.json
    leaves Sm.Aa --lang en model.json
    equals "$(jq -c '[.. | .text? // empty]' out.json)" '["1"]'
    aas-filter --lang de "$SAMPLES/motor/technical-data.xml" >out.json 2>notes
    aas-validate --strict out.json
    equals "$(jq -c '[.submodels | .. | .language? // empty] | unique' out.json)" '["de"]'
    contains "$(cat notes)" "stay in another language"
    run -2 aas-filter --lang en,de model.json
}

@test "prune keeps the concepts in use, and those that they use" {
    concept() { element ConceptDescription '' '' "\"id\":\"urn:$1\"" ${2:+"$(items isCaseOf "$(external "$2")")"}; }
    nested
    { concept c && concept b unit && concept unit b && concept idle unit; } >>model.json
    ids() { aas-filter "$@" model.json | jq -r '[.conceptDescriptions[]?.id] | join(" ")'; }
    equals "$(ids --prune)" "urn:c urn:b urn:unit"
    equals "$(ids --prune --drop urn:b)" "urn:c"
    equals "$(ids --drop urn:b 2>notes)" "urn:c urn:b urn:unit urn:idle"
    contains "$(cat notes)" "2 concept descriptions describe only what was removed"
}

@test "fields that cannot be looked into do not pass" {
    submodel "$(text Secret '')" "$(collection Cc '' "$(items values "$(text Secret '')")" '"description":"Secret"')" \
        "$(collection Dd '' "\"value\":$(text Secret '')")" | jq '{submodels: [., "Secret"], backup: .}' >model.json
    leaves "Sm.Cc Sm.Dd" --drop '*.Secret' model.json
    lacks "$(cat out.json)" Secret
    contains "$(cat notes)" '"backup" is not as the metamodel has it'
}

@test "a faulty semantic id or a lone text does not let anything slip through" {
    submodel "$(text Aa a)" "$(property Bb '"semanticId":"urn:a"')" "$(property Cc "\"semanticId\":[$(external a)]")" \
        "$(property Dd '"semanticId":{"keys":{"value":"urn:a"}}')" "$(text Ee e)" >model.json
    leaves Sm.Ee --drop urn:a model.json
    submodel "$(text Aa a '"description":{"language":"de","text":"Geheim"}')" >model.json
    leaves Sm.Aa --lang en model.json
    lacks "$(<out.json)" Geheim
}

@test "a variable of 1.0 goes with its value, and one without a value is no frame" {
    aas-convert "$ROOT/tests/data/pump-1.0.xml" |
        jq '(.. | objects | select(.idShort == "Start")).out = [{modelType: {name: "OperationVariable"}, idShort: "Secret"}]' >model.json
    aas-filter --keep '*.Target' model.json >out.json
    equals "$(grep -o 'Goal\|Secret' out.json)" Goal
    aas-filter --drop '*.Target' model.json >out.json
    equals "$(grep -o 'Goal\|Secret' out.json)" Secret
}

@test "a new package has only the files that the new model names" {
    pack_motor
    echo secret >notes.txt
    zip -q motor.aasx notes.txt
    aas-filter --drop '*.OperatingManual' -o out.aasx motor.aasx
    aas-validate --strict out.aasx
    equals "$(unzip -Z1 out.aasx | grep -v 'rels\|Content_Types' | sort | xargs)" "aasx/aasx-origin aasx/data.xml aasx/files/motor.png"
    unzip -p out.aasx aasx/files/motor.png | cmp - "$SAMPLES/motor/motor.png"
    lacks "$(unzip -p out.aasx | tr -d '\0')" manual.pdf
}

@test "the thumbnail stays, but not where it was removed or not asked for" {
    pack_motor --thumbnail "$SAMPLES/motor/motor.png"
    thumbnails() { aas-filter "$@" -o out.aasx motor.aasx && unzip -Z1 out.aasx | grep -c png; }
    equals "$(thumbnails --drop '*.OperatingManual')" 1
    equals "$(thumbnails --drop '*.ImageFile')" 0
    equals "$(thumbnails --keep Nameplate)" 0
}

@test "a file that something kept names too stays, with a warning" {
    file() { element File "$1" '' '"contentType":"text/plain","value":"a.txt"'; }
    submodel "$(file Aa)" "$(file Bb)" >model.json
    leaves Sm.Bb --drop Sm.Aa model.json
    contains "$(cat notes)" 'warning: the file "a.txt" stays'
}

@test "XML gets the version under which the JSON is valid" {
    submodel "$(text With-hyphen '')" | aas-filter -o out.xml
    contains "$(aas-validate out.xml)" "valid under 3.1"
}

@test "a chain of 50,000 relationships falls without recursion" {
    jq -n 'def to($i): {type: "ModelReference", keys: [{type: "Submodel", value: "urn:s"}, {type: "RelationshipElement", value: "R\($i)"}]};
        {modelType: "Submodel", idShort: "Sm", id: "urn:s", submodelElements: [{modelType: "Capability", idShort: "Cc"},
            (range(50000) | {modelType: "RelationshipElement", idShort: "R\(.)", first: to(. + 1), second: to(.)})]}' -c >model.json
    leaves Sm.Cc --drop Sm.R49999 model.json
}

@test "valid files of other tools stay valid under seeded filters, and lose what was dropped" {
    need_shared
    python3 "$ROOT/tests/helpers/filter_corpus.py" 6 "$SHARED"/corpus/field/*
}
