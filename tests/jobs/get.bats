#!/usr/bin/env bats
# aas-get
load ../helpers/common

EVERYTHING=$ROOT/tests/data/everything.json

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -R "$SAMPLES"/motor/. .
}

# properties TYPE VALUE...: a submodel S with the properties P0, P1 ...
properties() {
    jq -cn --arg type "xs:$1" '{modelType: "Submodel", id: "urn:s", idShort: "S", submodelElements: [$ARGS.positional |
        to_entries[] | {modelType: "Property", idShort: "P\(.key)", valueType: $type, value}]}' --args -- "${@:2}"
}

@test "values are bare, from any format and version" {
    aasx-pack --asset-id urn:m -o motor.aasx nameplate.json technical-data.xml
    equals "$(aas-get Nameplate.SerialNumber motor.aasx)" 24-018342
    equals "$(aas-get '*.RatedPower' <motor.aasx)" 7.5
    equals "$(aas-get '*.AmbientTemperature' technical-data.xml)" '-20 .. 40'
    equals "$(aas-get '*.AmbientTemperature#max' technical-data.xml)" 40
    equals "$(aas-get '*.speed' "$ROOT"/tests/data/pump-{1,2}.0.xml)" $'1450\n1450'
    equals "$(aas-get -H '*#assetInformation.globalAssetId' motor.aasx)" $'motor.aasx\turn:m'
    equals "$(aas-get "$(aas-get Nameplate.SerialNumber#semanticId motor.aasx)" motor.aasx)" 24-018342
}

@test "a text has a line for each language, and a collection one for each value" {
    equals "$(aas-get Operation.Medium "$EVERYTHING")" $'water\neau'
    equals "$(aas-get Operation.Medium@fr "$EVERYTHING")" eau
    equals "$(aas-get --lang fr-CH Operation.Medium "$EVERYTHING")" eau
    equals "$(aas-get 'Operation.Services*' "$EVERYTHING")" $'2023-05-02\n2024-05-06'
    equals "$(aas-get Operation.FlowChanged "$EVERYTHING")" '(Submodel)urn:example:operation, (Property)Flow'
}

@test "a value is one line unless it is raw, and a terminal gets no control character" {
    properties string $'a\nb' $'\e[2J' >model.json
    equals "$(aas-get S.P0 model.json)" 'a\nb'
    equals "$(aas-get --raw S.P0 model.json)" $'a\nb'
    for option in --raw --json '--csv -e'; do
        run -0 script -qec "aas-get $option S.P1 model.json" /dev/null
        contains "$output" '[2J'
        lacks "$output" $'\e'
    done
}

@test "progress counts files, and gives way to a note" {
    mkfifo slow
    # The pipe opens once it has a reader, and the meter waits 0.3 s from before that.
    { sleep 0.4 && cat nameplate.json; } >slow 3>&- &
    TERM=xterm run -2 script -qec 'aas-get Nameplate.SerialNumber slow absent nameplate.json >values' /dev/null
    contains "$output" $'reading: 1 of 3 files (33%)\e[K\r\e[Kaas-get: '
}

@test "aas-set takes back what is printed" {
    local -a values=()
    for name in Flow Temperature Curve Safety Parts.Drives FlowChanged Medium@fr; do
        values+=("Operation.$name=$(aas-get "Operation.$name" "$EVERYTHING")")
    done
    aas-set "$EVERYTHING" Operation.Flow=1 'Operation.Temperature=0 .. 1' Operation.Safety=urn:other >changed.json
    aas-set changed.json "${values[@]}" | aas-diff "$EVERYTHING" -
    echo "{\"Operation\": $(aas-get --json Operation "$EVERYTHING")}" >values.json
    aas-set --values values.json changed.json | aas-diff "$EVERYTHING" -
}

@test "no match is status 1, with a hint" {
    run -1 --separate-stderr aas-get Nameplate.SerialNumbr nameplate.json
    equals "$output" ''
    run -1 aas-get SerialNumber nameplate.json
    contains "$output" 'did you mean "Nameplate.SerialNumber"?'
    run -1 aas-get Nameplate.ManufacturerName@fr nameplate.json
    run -2 aas-get --json --csv nameplate.json
}

@test "ValueOnly has the form of each class" {
    run -0 aas-get --json Operation "$EVERYTHING"
    equals "$(jq -c '[.Flow, .Medium, .Temperature, .Documents, .Services[1], .Parts.Motor.statements.Installed,
        .Parts.Feeds.annotations, .FlowChanged.observed.type, .Safety.keys[0].type, (.Curve | keys)]' <<<"$output")" \
        '[12.5,[{"en":"water"},{"fr":"eau"}],{"min":-10,"max":90},[{"contentType":"application/pdf","value":"https://example.com/manual.pdf"}],"2024-05-06",true,[{"Delay":"PT4S"}],"ModelReference","Submodel",["contentType","value"]]'
    equals "$(jq -c keys_unsorted <<<"$output")" \
        '["Flow","Mode","Medium","Temperature","Curve","Documents","Services","Safety","Parts","FlowChanged"]'
    equals "$(aas-get --json Operation.Temperature#min "$EVERYTHING")" -10
}

@test "ValueOnly keeps every digit, and each item its index" {
    equals "$(properties double 126789672374892739424.543233000 +007.50 -.5 5.E3 INF 7,5 '' | aas-get --json S)" \
        '{"P0":126789672374892739424.543233000,"P1":7.50,"P2":-0.5,"P3":5E3,"P4":"INF","P5":"7,5"}'
    equals "$(properties boolean 1 0 | aas-get --json 'S.*')" $'true\nfalse'
    equals "$(properties string 007 '' | aas-get --json S)" '{"P0":"007","P1":""}'
    properties int '' 2 | jq '.submodelElements |= [{modelType: "SubmodelElementList", idShort: "L", value: .}]' >list.json
    equals "$(aas-get --json S.L list.json)" '[null,2]'
}

@test "ValueOnly has no key twice, and tells what it leaves out" {
    properties int 1 2 3 4 | jq '.submodelElements |= (.[1].idShort = "P0" | del(.[2].idShort))' >model.json
    aas-get --json S model.json >values 2>notes
    equals "$(<values)" '{"P3":4}'
    equals "$(grep -c 'left out: S.* has no idShort of its own' notes)" 3
    equals "$(aas-get --json -e S.P0 -e 'S[2]' model.json)" $'1\n2\n3'
    jq '{S: .}' values | aas-set -o model.json model.json --values -
}

@test "the paths of a name are alternatives, and each file has a row" {
    run -0 aas-get --csv -e id='*.SerialNumber' -e id='*.ManufacturerArticleNumber' -e id='*.Mass' -e '*.Mass' .
    equals "$output" $'file,id,*.Mass\r\n./nameplate.json,24-018342,\r\n./technical-data.xml,4071325,64\r'
}

@test "all values make one table, whose columns are those of all files" {
    properties string a >a.json
    { properties string b c && properties string d | sed s/urn:s/urn:t/; } >b.json
    equals "$(aas-get --csv a.json b.json)" $'file,S.P0,S.P1,urn:t.P0\r\na.json,a,,\r\nb.json,b,c,d\r'
    equals "$(jq -c '{submodels: [.]}' a.json a.json | aas-get --csv)" $'file,S.P0\r\n-,a\r\n-,a\r'
}

@test "the variables of an operation have columns" {
    properties string a | jq '.submodelElements |= [{modelType: "Operation", idShort: "Run", inputVariables: [{value: .[0]}]}]' >a.json
    equals "$(aas-get --csv a.json)" $'file,S.Run.P0\r\na.json,a\r'
}

@test "an element without a concept description comes with its type and semantic id" {
    properties int 1 2 | jq '.submodelElements[] |= (.semanticId = {type: "ExternalReference",
        keys: [{type: "GlobalReference", value: "urn:\(.idShort)"}]}) |
        {submodels: [.], conceptDescriptions: [{modelType: "ConceptDescription", id: "urn:P1"}]}' >a.json
    properties string a b c >b.json
    equals "$(aas-get --csv a.json b.json)" \
        $'file,S.P0,S.P1,S.P2,S.P0#semanticId,S.P0#valueType\r\na.json,1,2,,urn:P0,xs:int\r\nb.json,a,b,c,,\r'
}

@test "CSV runs no formula, and the table reader gives each text back" {
    local -ra texts=('=1+1' '+49 30' '-a' '@b' $'\t=c' "'=d" "'e" ' =f ' 'g;=h' $'i\r\n"j",' '="007"' -5 "'-5" ä)
    properties string "${texts[@]}" >model.json
    aas-get --csv model.json >table.csv
    python3 -c '
import csv
row = list(csv.reader(open("table.csv", newline="")))[1]
assert len(row) == 15 and [cell for cell in row if cell.lstrip()[0] in "=+-@"] == ["-5"], row'
    equals "$("$BUILD/tests/doc/table" table.csv | tail -n 1)" \
        "2: model.json|=1+1|+49 30|-a|@b|\\t=c|'=d|'e| =f |g;=h|i\\r\\n\"j\",|=\"007\"|-5|'-5|ä"
}

@test "many files come in order, and a bad one stops no other" {
    local -r model=$(properties int NUMBER)
    mkdir many empty
    for number in {100..699}; do echo "${model/NUMBER/$number}" >"many/$number.json"; done
    echo "${model:0:50}" >many/400.json
    echo '{"name": "other"}' >many/package.json
    status=0
    aas-get -j 4 S.P0 many >values 2>notes || status=$?
    equals "$status $(<values)" "1 $(seq 100 699 | grep -vx 400)"
    contains "$(<notes)" many/400.json:
    contains "$(<notes)" 'skipped many/package.json'
    run -0 aas-get --exclude 400.json S.P0 many
    run -2 --separate-stderr aas-get S.P0 absent.json empty many/100.json
    equals "$output" 100
}
