#!/usr/bin/env bats

load ../helpers/common
load ../helpers/reading

# submodel FILE ELEMENT...
submodel() {
    local IFS=,
    echo "{\"modelType\":\"Submodel\",\"id\":\"urn:s\",\"idShort\":\"S\",\"submodelElements\":[${*:2}]}" >"$1"
}

# property NAME TYPE VALUE
property() {
    echo "{\"modelType\":\"Property\",${1:+\"idShort\":\"$1\",}\"valueType\":\"xs:$2\",\"value\":\"$3\"}"
}

# list FIELDS ITEM...
list() {
    local IFS=,
    echo "{\"modelType\":\"SubmodelElementList\",\"idShort\":\"L\",$1\"value\":[${*:2}]}"
}

# letters FILE FIELDS WORD: a list with a child for each letter.
letters() {
    local items=() i
    for ((i = 0; i < ${#3}; i++)); do items+=("$(property '' string "${3:i:1}")"); done
    submodel "$1" "$(list "$2" "${items[@]}")"
}

# document TITLE VERSION
document() {
    echo "{\"modelType\":\"SubmodelElementCollection\",\"value\":[$(property Title string "$1"),
        $(property Version string "$2"), $(property Language string en), $(property Maker string us)]}"
}

# value_pairs: reads lines of TYPE OLD NEW into old.json and new.json.
value_pairs() {
    local old=() new=() type one other
    while read -r type one other; do
        old+=("$(property "P${#old[@]}" "$type" "$one")")
        new+=("$(property "P${#new[@]}" "$type" "$other")")
    done
    submodel old.json "${old[@]}"
    submodel new.json "${new[@]}"
}

# differs EXPECTED ARGUMENT...: the lines before the total.
differs() {
    run -1 --separate-stderr aas-diff "${@:2}"
    equals "${output%$'\n'*}" "$1"
}

same() {
    run -0 aas-diff "$@"
    equals "$output" ''
}

motor() {
    cp "$SAMPLES"/motor/* .
    aasx-pack --asset-id urn:example:motor -o motor.aasx nameplate.json technical-data.xml
}

@test "random edits are found, and nothing else" {
    run -0 "$ROOT/tests/helpers/random_edits.py" 1 100
    equals "$output" 'added changed moved removed'
}

@test "a model equals itself in each format and 3.x version" {
    motor
    aas-convert --to xml --metamodel 3.1 -o motor.xml motor.aasx
    aas-convert -o motor.json motor.aasx
    same motor.aasx motor.xml
    same - motor.xml <motor.aasx
    jq '.submodels |= reverse | .conceptDescriptions |= reverse | .submodels[].submodelElements |= reverse |
        .assetAdministrationShells[0].submodels |= reverse' motor.json >reversed.json
    same motor.xml reversed.json
    aas-convert --to xml -o everything.xml "$ROOT/tests/data/everything.json"
    same everything.xml "$ROOT/tests/data/everything.json"
    rm manual.pdf
    aas-convert --force -o pump.json "$ROOT/tests/data/pump-2.0.xml"
    same pump.json "$ROOT/tests/data/pump-2.0.xml"
}

@test "each change is a line with its unit, and a total follows" {
    motor
    sed 's/>7.5</>11</; s/>-20</>-25</' technical-data.xml >new.xml
    run -1 aas-diff technical-data.xml new.xml
    equals "$output" '~ TechnicalData.TechnicalPropertyAreas[0].RatedPower: 7.5 kW -> 11 kW
~ TechnicalData.TechnicalPropertyAreas[0].AmbientTemperature#min: -20 °C -> -25 °C
2 differences: 2 changed'
    sed 's/"24-018342"/"8"/' nameplate.json >new.json
    run -1 aas-diff --json nameplate.json new.json
    equals "$output" '{"change":"changed","path":"Nameplate.SerialNumber","old":"24-018342","new":"8"}'
}

@test "values are the same by their type" {
    value_pairs <<'END'
decimal 1.50 +01.5
decimal -0.0 0
decimal 100 100.0
double 1e3 1000.0
double 0.1 0.10000000000000001
integer 007 7
boolean 1 true
dateTime 2024-01-01T00:00:00Z 2024-01-01T00:00:00.000+00:00
dateTime 2024-03-01T00:30:00+01:00 2024-02-29T23:30:00Z
dateTime 2023-12-31T24:00:00 2024-01-01T00:00:00
date 2024-01-01Z 2024-01-01-00:00
time 12:00:00.50Z 07:00:00.5-05:00
duration P1Y1DT1.50S P12MT24H1.5S
duration -PT0S P0D
hexBinary 0fb7 0FB7
END
    same old.json new.json
}

@test "values that differ in their type's eyes are changes, however slightly" {
    value_pairs <<'END'
string 1.50 1.5
long 9007199254740993 9007199254740992
decimal 0.100000000000000000000001 0.1
decimal 10 1
decimal -1 1
double INF -INF
float 1234567.88 1234567.89
int 1.0 1
boolean 0 true
dateTime 2024-01-01T00:00:00Z 2024-01-01T00:00:00
dateTime 2024-01-01T00:00:00+01:00 2024-01-01T00:00:00-01:00
dateTime 2024-01-01T00:00:00.0000000001Z 2024-01-01T00:00:00Z
gYear 99999999999999999999 99999999999999999998
duration P1M P30D
duration P1M PT1M
duration -PT0.5S PT0.5S
duration P99999999999999999999D P99999999999999999998D
END
    run -1 aas-diff old.json new.json
    equals "${lines[-1]}" '17 differences: 17 changed'
}

@test "an absent field equals its default, and a change from it shows the default" {
    echo '{"modelType":"Submodel","id":"urn:s","idShort":"S","qualifiers":[{"type":"Q","valueType":"xs:int"}],
        "extensions":[{"name":"E"}],"description":[{"language":"de-CH","text":"x"}],
        "submodelElements":[{"modelType":"Property","idShort":"P","valueType":"xs:string"}]}' >old.json
    jq '.kind = "Instance" | .qualifiers[0].kind = "ConceptQualifier" | .extensions[0].valueType = "xs:string" |
        .displayName = [] | .description[0].language = "de-ch" | .submodelElements[0].category = "VARIABLE"' \
        old.json >new.json
    same old.json new.json
    jq '.kind = "Template" | .qualifiers[0].value = "1" | .submodelElements[0].value = "" |
        .description += [{language: "en", text: "y"}]' old.json >new.json
    differs '+ S#description@en: y
~ S#kind: Instance -> Template
+ S#qualifiers[0].value: 1
~ S.P: (none) -> ""' old.json new.json
    run -1 aas-diff --json --values new.json old.json
    equals "$output" '{"change":"changed","path":"S.P","old":"","new":null}'
}

@test "a new type is one change, and so is a new reference" {
    submodel old.json "$(property P int 5)" '{"modelType":"ReferenceElement","idShort":"R","value":
        {"type":"ExternalReference","keys":[{"type":"GlobalReference","value":"a"},{"type":"GlobalReference","value":"b"}]}}'
    jq '.submodelElements[0] += {valueType: "xs:double", value: "5.0"} | .submodelElements[1].value.keys |= reverse' \
        old.json >new.json
    differs $'~ S.P#valueType: xs:int -> xs:double\n~ S.R: a, b -> b, a' old.json new.json
    differs '~ S.R: a, b -> b, a' --values old.json new.json
}

@test "a text that has become a plain value shows its languages" {
    submodel old.json '{"modelType":"MultiLanguageProperty","idShort":"P","value":[{"language":"en","text":"1.0"}]}'
    submodel new.json "$(property P string 1.0)"
    differs '~ S.P: 1.0 [en] -> 1.0' --values old.json new.json
}

@test "the children of a list pair by content" {
    submodel old.json "$(list '' "$(document Manual 1)" "$(document Drawing 2)")"
    submodel new.json "$(list '' "$(document Drawing 2)")"
    differs '- S.L[0]: SubmodelElementCollection with Manual, 1, en and 1 more' old.json new.json
    submodel new.json "$(list '' "$(document Drawing 3)" "$(document Licence 4)")"
    run -1 aas-diff --json old.json new.json
    equals "$(jq -c '[.change, .path, .oldPath, (.old | .modelType? // .)]' <<<"$output")" \
        '["removed","S.L[0]",null,"SubmodelElementCollection"]
["changed","S.L[0].Version","S.L[1].Version","2"]
["added","S.L[1]",null,null]'
}

@test "order counts only where the model says so" {
    letters old.json '' abcd
    letters new.json '"orderRelevant":true,' bcda
    differs '> S.L[3]: moved from S.L[0]' old.json new.json
    letters old.json '"orderRelevant":false,' abcd
    letters new.json '"orderRelevant":false,' bcda
    same old.json new.json
    letters old.json '' aaaabbbbaaaa
    letters new.json '' abaabbbbaaba
    differs $'~ S.L[1]: a -> b\n~ S.L[10]: a -> b' old.json new.json
}

@test "a long list gets the fewest changes, also where its children are alike" {
    for kinds in 1 2 5000; do
        "$ROOT/tests/helpers/long_list.py" 5000 "$kinds" scattered
        equals "$(aas-diff old.json new.json | tail -n 1)" '40 differences: 20 removed, 20 changed'
    done
    for kinds in 10 5000; do
        "$ROOT/tests/helpers/long_list.py" 5000 "$kinds" block
        equals "$(aas-diff old.json new.json | tail -n 1)" '541 differences: 520 removed, 21 changed'
    done
}

@test "two units of one product pair by semantic id or idShort" {
    motor
    aas-convert -o old.json motor.aasx
    sed 's/:motor-1:/:motor-2:/; s/urn:example:motor\b\([^-]\)/urn:example:other\1/; s/"24-018342"/"8"/' old.json |
        jq '.submodels[0].idShort = "Plate" | del(.submodels[1].semanticId) |
            .assetAdministrationShells[0] |= (.idShort = "Other" | .submodels |= reverse)' >new.json
    differs '~ Plate.SerialNumber: 24-018342 -> 8' --values old.json new.json
    run -1 aas-diff old.json new.json
    contains "$output" '~ Plate#idShort: Nameplate -> Plate'
    contains "$output" '~ TechnicalData#id: urn:example:motor-1:technical-data -> urn:example:motor-2:technical-data'
    contains "$output" '~ Other#submodels[1]: urn:example:motor-1:nameplate -> urn:example:motor-2:nameplate'
    lacks "$output" added
}

@test "two versions of one template pair, and two templates do not" {
    # instance FILE NAME SEMANTIC-ID
    instance() {
        echo "{\"modelType\":\"Submodel\",\"id\":\"urn:$2\",\"idShort\":\"$2\",\"semanticId\":{\"keys\":[{\"value\":\"$3\"}]},
            \"submodelElements\":[$(property P string "$2")]}" >"$1"
    }
    instance old.json A https://admin-shell.io/zvei/nameplate/2/0/Nameplate
    instance new.json B https://admin-shell.io/idta/nameplate/3/0/Nameplate
    differs '~ B.P: A -> B' --values old.json new.json
    instance new.json B https://admin-shell.io/zvei/nameplate/1/0/ContactInformations
    differs $'- A: Submodel urn:A\n+ B: Submodel urn:B' old.json new.json
    instance old.json A '0173-1#01-AHF578#001'
    instance new.json B '0173-1#01-AHF578#003'
    differs '~ B.P: A -> B' --values old.json new.json
}

@test "among values, a shell's new thumbnail is no new shell" {
    local -r shell='"modelType":"AssetAdministrationShell","id":"urn:a","idShort":"A"'
    echo "{$shell,\"assetInformation\":{\"assetKind\":\"Type\"}}" >old.json
    echo "{$shell,\"assetInformation\":{\"defaultThumbnail\":{\"path\":\"a.png\"}}}" >new.json
    differs '+ A#assetInformation.defaultThumbnail: a.png' --values old.json new.json
    differs '- A#assetInformation.defaultThumbnail: a.png' --values new.json old.json
    same --values old.json /dev/null
    same --values /dev/null old.json
}

@test "a blob is the same however its lines are broken" {
    submodel old.json '{"modelType":"Blob","idShort":"B","value":"MTIzNDU2Nzg5"}'
    sed 's/MTIz/&\\r\\n /' old.json >new.json
    same old.json new.json
    sed 's/Nzg5/Nzg4/' old.json >new.json
    run -1 aas-diff old.json new.json
    contains "$output" '~ S.B: 9 bytes, CRC-32 cbf43926 -> 9 bytes'
}

@test "a file that many values name is read once" {
    mkdir old new
    truncate -s 1M old/a.pdf new/a.pdf
    jq -n '{modelType: "Submodel", id: "urn:s", idShort: "S", submodelElements:
        [range(100) | {modelType: "File", idShort: "F\(.)", value: "a.pdf#page=\(.)"}]}' >old/m.json
    sed 's/page=99/page=100/' old/m.json >new/m.json
    run -1 aas-diff old/m.json new/m.json
    equals "${lines[-1]}" '1 difference: 1 changed'
    (($(bytes_read aas-diff old/m.json new/m.json) < 20 << 20))
}

@test "submodels that share an idShort go by their ids" {
    submodel one.json "$(property P int 1)"
    sed s/urn:s/urn:t/ one.json | cat one.json - >old.json
    sed 's/urn:s/urn:t/; s/"1"/"2"/' one.json | cat - one.json >new.json
    differs '~ urn:t.P: 1 -> 2' old.json new.json
}

@test "attachments compare by content, whatever they are called" {
    mkdir old new bare
    submodel old/m.json '{"modelType":"File","idShort":"F","contentType":"text/plain","value":"a.txt"}'
    sed s/a.txt/b.txt/ old/m.json >new/m.json
    echo one | tee old/a.txt >new/b.txt
    aasx-pack -o old.aasx old/m.json
    aasx-pack -o new.aasx new/m.json
    same old.aasx new.aasx
    same old.aasx new/m.json
    echo two >old/a.txt
    aasx-pack -o new.aasx old/m.json
    differs '~ S.F: /aasx/files/a.txt (4 bytes, CRC-32 f817a89f) -> /aasx/files/a.txt (4 bytes, CRC-32 96170874)' \
        --values old.aasx new.aasx
    equals "$(aas-diff --json old.aasx new.aasx | jq -c .newFile)" '{"size":4,"crc32":"96170874"}'
    aas-convert -o bare/m.json old.aasx
    run -0 aas-diff old.aasx bare/m.json
    contains "$output" '1 attachment was compared by name only: bare/m.json is no package'
    zip -qd new.aasx aasx/files/a.txt
    differs '~ S.F: /aasx/files/a.txt (4 bytes, CRC-32 f817a89f) -> /aasx/files/a.txt' old.aasx new.aasx
}

@test "the thumbnail, the core properties and loose parts count" {
    submodel m.json "$(property P int 1)"
    cp "$SAMPLES/motor/motor.png" a.png
    cp a.png b.png
    aasx-pack -o old.aasx --thumbnail a.png --title One m.json
    aasx-pack -o new.aasx --thumbnail b.png --title One m.json
    same old.aasx new.aasx
    echo >>b.png
    aasx-pack -o new.aasx --thumbnail b.png --title Two --creator Us m.json
    echo one >notes.txt
    zip -q new.aasx notes.txt
    run -1 aas-diff old.aasx new.aasx
    contains "${lines[0]}" '~ #thumbnail: '
    contains "$output" $'~ #coreProperties.title: One -> Two\n+ #coreProperties.creator: Us\n+ /notes.txt: '
    run -1 aas-diff --values old.aasx new.aasx
    equals "${lines[-1]}" '2 differences: 1 added, 1 changed'
}

@test "colour is for terminals, and a file's control characters never are" {
    submodel old.json "$(property P string a)"
    submodel new.json "$(property P string 'b\u001b[2J\n')"
    differs '~ S.P: a -> "b\x1b[2J\n"' old.json new.json
    contains "$(TERM=xterm NO_COLOR='' script -qec 'aas-diff old.json new.json' /dev/null)" $'\e[31ma\e[0m'
    lacks "$(TERM=xterm NO_COLOR=1 script -qec 'aas-diff old.json new.json' /dev/null)" $'\e'
    contains "$(aas-diff --color always old.json new.json)" $'\e[31ma\e[0m'
}

@test "what cannot be read is status 2" {
    submodel good.json "$(property P int 1)"
    echo '{"submodels": [' >cut.json
    run -2 aas-diff good.json cut.json
    contains "$output" 'aas-diff: cut.json:'
    run -2 aas-diff absent.json good.json
    contains "$output" absent.json
    run -2 aas-diff good.json "$SAMPLES/bidding/call.json"
    contains "$output" 'holds a message'
    run -2 aas-diff - - <good.json
    run -2 aas-diff good.json
}

@test "faults of a model are content too" {
    echo '{"submodels":[{"modelType":"Submodel","id":"urn:s","idShort":"S","colour":"red"}],"note":1}' >old.json
    sed 's/red/blue/; s/:1/:2/' old.json >new.json
    same old.json old.json
    differs $'~ S#colour: red -> blue\n~ #note: 1 -> 2' old.json new.json
}

@test "a large model waits in TMPDIR" {
    "$ROOT/tests/helpers/long_list.py" 100000 100000 scattered
    equals "$(aas-diff old.json <(cat new.json) | tail -n 1)" '40 differences: 20 removed, 20 changed'
    TMPDIR=$PWD/absent run -2 aas-diff old.json new.json
}

@test "git uses it for changed, added, deleted, renamed, broken and unmerged files" {
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null
    git init -q -b main
    git config user.name Tester
    git config user.email tester@example.com
    git config diff.aas.command 'aas-diff --'
    echo '*.json diff=aas' >.git/info/attributes
    submodel -a.json "$(property P int 1)"
    seq 200 | tr -cd '\n' >>-a.json
    git add .
    run -0 git diff --cached
    equals "$output" $'aas-diff /dev/null b/-a.json\n+ S: Submodel urn:s\n1 difference: 1 added'
    git commit -qm one
    git mv -- -a.json b.json
    sed -i 's/"1"/"2"/' b.json
    run -0 git diff -M HEAD
    equals "$output" $'aas-diff a/-a.json b/b.json\n~ S.P: 1 -> 2\n1 difference: 1 changed'
    git commit -qam two
    submodel b.json "$(property P int 3)"
    run -0 git diff
    equals "$output" $'aas-diff a/b.json b/b.json\n~ S.P: 2 -> 3\n1 difference: 1 changed'
    echo '{' >b.json
    run -0 git diff
    contains "$output" 'cannot compare the versions of b.json'
    rm b.json
    run -0 git diff
    equals "$output" $'aas-diff a/b.json /dev/null\n- S: Submodel urn:s\n1 difference: 1 removed'
    blob=$(git rev-parse HEAD:b.json)
    printf '0 %s\tb.json\n100644 %s 2\tb.json\n' "$blob" "$blob" | git update-index --index-info
    run -0 git diff --cached
    contains "$output" 'b.json is not merged yet'
}

@test "real packages equal their conversions" {
    need_shared
    for file in "$SHARED"/corpus/field/{basyx-go-components--HARTING*,server--Festo*,FAAAST-Service--model.aasx}; do
        aas-convert --force --to json -o new.aasx "$file" 2>/dev/null || test -s new.aasx
        aas-diff "$file" new.aasx
    done
}
