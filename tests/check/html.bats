#!/usr/bin/env bats
# The report as a web page. html-browser.bats opens it in Chromium.
load ../helpers/common
load ../helpers/validate

# as_text: the page on standard input without its markup, a cell to a word.
as_text() {
    sed '1,/<main>/d; s/<[^>]*>/ /g; s/&quot;/"/g' | tr -s ' '
}

# years ID VALUE...: a submodel on one line, always with the same idShort.
years() {
    jq -cn --arg id "$1" '{modelType: "Submodel", id: $id, idShort: "Same", submodelElements: [$ARGS.positional |
        to_entries[] | {modelType: "Property", idShort: "Year\(.key)", valueType: "xs:gYear", value}]}' --args "${@:2}"
}

@test "each submodel has its own verdict, in an environment, a row of values, XML and a package" {
    { years urn:a 2024 && years urn:b x y && years urn:c 2025; } >row.json
    jq -s '{submodels: ., conceptDescriptions: [{modelType: "ConceptDescription", id: ""}]}' row.json >model.json
    aas-convert --force -o model.xml model.json
    aasx-pack --force -o model.aasx model.json
    for file in row.json model.{json,xml,aasx}; do
        run -1 aas-validate --format html "$file"
        contains "$(as_text <<<"$output")" $' Same urn:a valid \n Same urn:b invalid 2 errors \n Same urn:c valid \n'
    done
}

@test "findings stand under their rule, with its explanation and their source lines, also from a pipe" {
    years urn:a 20x4 ü | jq . >model.json
    run -1 aas-validate --format html < <(cat model.json)
    equals "$(grep -c '<details' <<<"$output")" 1
    contains "$output" '<b>2 errors</b> <h3>A value fits its valueType</h3>'
    contains "$(as_text <<<"$output")" "$(aas-validate --json --explain AASd-020 | jq -r '.explanation[:30]')"
    contains "$output" 'line 10, column 16</small><pre>&quot;value&quot;: <mark>&quot;20x4&quot;</mark></pre>'
    contains "$output" '<mark>&quot;ü&quot;</mark>'
}

@test "a template adds whether each submodel conforms" {
    sed 's/"DE"/"Germany"/' "$SAMPLES/motor/nameplate.json" >wrong.json
    run -1 aas-validate --format html --template "$SAMPLES/templates" "$SAMPLES/motor" wrong.json
    output=$(as_text <<<"$output")
    contains "$output" 'nameplate valid conforms urn:example:templates:nameplate'
    contains "$output" 'technical-data valid 1 warning no template'
    contains "$output" 'nameplate invalid 1 error does not conform'
}

@test "the total leads to the files that fail, and the exit status is that of every format" {
    years urn:a 2024 >good.json
    years urn:a x >bad.json
    run -0 aas-validate --format html good.json
    run -2 --separate-stderr aas-validate --format html good.json bad.json absent.json
    contains "$output" '3 files: 1 valid, 1 invalid, 1 unreadable, 1 error</p>'
    contains "$output" $'<a href="#file2">bad.json</a><br>\n<a href="#file3">absent.json</a>'
    contains "$output" '<section id="file3">'
    contains "$output" 'absent.json</h2><p>cannot be read'
    equals "${lines[-1]}" '</html>'
}

@test "a flood of one rule is folded, unless all are wanted" {
    years urn:a x{1..30} >model.json
    run -1 aas-validate --format html model.json
    equals "$(grep -c '<li>' <<<"$output")" 25
    contains "$output" '5 more; --all shows them'
    equals "$(aas-validate --format html --all model.json | grep -c '<li>')" 30
}

@test "aas-import --check prints the same page" {
    aas-import aml -o plant.aasx "$SAMPLES/engineering/plant.aml"
    run -0 aas-import aml --check --format html plant.aasx "$SAMPLES/engineering/plant.aml"
    contains "$output" 'plant.aml</h2><p>valid'
    contains "$output" 'Checked with aas-import'
}
