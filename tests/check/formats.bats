#!/usr/bin/env bats
# The reports for machines, each read by a library that is not ours.
load ../helpers/common
load ../helpers/validate

# read_as FORMAT ARGUMENT...
read_as() {
    aas-validate --format "$@" >report || (($? == 1))
    "$ROOT/tests/helpers/read_report.py" "$1" <report
}

# year ID_SHORT VALUE
year() {
    jq -cn '{modelType: "Property", idShort: $ARGS.positional[0], valueType: "xs:gYear", value: $ARGS.positional[1]}' \
        --args "$@"
}

@test "json names the versions under which a file is valid" {
    submodel "$(property with-hyphen)" >new.json
    submodel "$(year Year x)" >bad.json
    run -1 aas-validate --format json new.json bad.json "$SAMPLES/motor/technical-data.xml"
    equals "$(jq -c '[.valid, .metamodel, .validUnder, .errors]' <<<"$output")" \
        '[true,"3.1",["3.1","3.2"],0]
[false,"3.0",[],1]
[true,"3.0",["3.0"],0]'
}

@test "findings over the limit are counted, and the report says so" {
    skip_if_sanitized 'a million findings take too long'
    { printf '{"submodels":[0' && yes ,0 | head -n 1000006 | tr -d '\n' && echo ']}'; } >flood.json
    equals "$(aas-validate --format json flood.json | head -c 300 | grep -o '"errors.*"omitted":[0-9]*')" \
        '"errors":1000007,"warnings":0,"omitted":7'
    contains "$(aas-validate --format junit flood.json)" '7 more findings are over the limit'
}

@test "sarif has every finding at its place, with a path relative to the working folder" {
    mkdir 'my models'
    submodel "$(year Year 20x4)" >'my models/ü#1.json'
    local -r expected='my%20models/%C3%BC%231.json:1:153 error AASd-020 Sm.Year: "20x4" is not an xs:gYear; write it like 2024'
    ln -s 'my models' link
    for operand in . ./my\ models/ "$PWD/my models" link/*; do
        equals "$(read_as sarif "$operand")" "$expected"
    done
    equals "$(read_as sarif link/* link/*)" "$expected"
    mkdir below && cd below
    contains "$(read_as sarif ../link)" 'file:///'
}

@test "sarif is whole without findings, and marks a run that could not read a file" {
    equals "$(read_as sarif "$SAMPLES/motor")" ''
    equals "$(jq -c '.runs[0] | [.results, (.artifacts | length), .invocations[0].executionSuccessful]' report)" '[[],2,true]'
    run -2 --separate-stderr aas-validate --format sarif absent.json
    equals "$(jq -c '.runs[0] | [.results[].ruleId, .invocations[0].executionSuccessful]' <<<"$output")" '["unreadable",false]'
}

@test "sarif puts a finding in a part at its package, and nests the part in that" {
    submodel "$(year Year 20x4)" | jq '{submodels: [.]}' >model.json
    aasx-pack --force --as json -o a.aasx model.json
    local -r place=$(findings '"\(.part):\(.line):\(.column)"' a.aasx)
    contains "$(read_as sarif a.aasx)" "a.aasx:1:1 a.aasx!$place error AASd-020 $place: Sm.Year"
}

@test "sarif keeps braces and brackets as text" {
    submodel "$(year Year '{0}')" "$(year Link '[a](b)')" >model.json
    run -0 read_as sarif model.json
    contains "$output" '"{0}" is not'
    contains "$output" '"\[a\](b)" is not'
}

@test "sarif fingerprints differ between findings, and outlast moved lines and new elements" {
    fingerprints() {
        aas-validate --format sarif | jq -r '.runs[0].results[].partialFingerprints.primaryLocationLineHash'
    }
    local -ra faulty=("$(year Aa x)" "$(year Bb x)" "$(property Cc '"description":[1,2]')")
    local -r before=$(submodel "${faulty[@]}" | fingerprints)
    equals "$(sort -u <<<"$before" | wc -l)" 4
    equals "$(submodel "$(property First)" "${faulty[@]}" | jq . | fingerprints)" "$before"
}

@test "junit has a case for each file, with the findings as its text" {
    submodel "$(property Aa)" >good.json
    submodel "$(year Year $'<&]]>\x01')" >'<bad & "odd">.json'
    submodel "{\"modelType\":\"ReferenceElement\",\"idShort\":\"Aa\",\"value\":$(model_reference Submodel=urn:other)}" >warned.json
    run -2 --separate-stderr aas-validate --format junit good.json ./*odd* warned.json absent.json
    xmllint --noout - <<<"$output"
    run -0 "$ROOT/tests/helpers/read_report.py" junit <<<"$output"
    equals "$(grep '^aas-validate' <<<"$output")" 'aas-validate good.json Pass
aas-validate ./<bad & "odd">.json Failure
aas-validate warned.json Pass
aas-validate absent.json Error'
    contains "$output" 'Sm.Year: value "<&]]>\x01"'
    contains "$output" 'warning: dangling-reference'
    contains "$output" 'cannot open absent.json'
    contains "$(read_as junit --strict warned.json)" 'warned.json Failure'
}

@test "junit folds a flood unless --all is given" {
    jq -n '{submodels: [range(150)]}' >flood.json
    run -0 read_as junit flood.json
    equals "${#lines[@]} ${lines[-1]}" '102 flood.json: error: wrong-type: 50 more; --all shows them'
    equals "$(read_as junit --all flood.json | wc -l)" 151
}

@test "a report that cannot be written is status 2 in every format" {
    for format in text json sarif junit; do
        run -2 bash -c 'aas-validate "$@" >/dev/full' bash --format $format "$SAMPLES/motor"
        contains "$output" 'cannot write standard output'
    done
}

@test "--json is --format json, and an empty file name is called that" {
    submodel "$(property A-)" >model.json
    equals "$(aas-validate --json model.json)" "$(aas-validate --format json model.json)"
    run -2 aas-validate --json --format text model.json
    run -2 aas-validate ''
    contains "$output" 'cannot open a file with an empty name'
}
