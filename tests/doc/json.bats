#!/usr/bin/env bats
# JSON as people save and break it.
load ../helpers/common
load ../helpers/validate

@test "a byte-order mark, UTF-16, UTF-32 and CRLF give the clean result" {
    local -r clean=$(findings '[.line, .column, .message] | @tsv' "$SAMPLES/faulty/export.json")
    [[ -n $clean ]]
    for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
        equals "$(iconv -t "$encoding" "$SAMPLES/faulty/export.json" | findings '[.line, .column, .message] | @tsv')" "$clean"
    done
    equals "$({ printf '\xef\xbb\xbf' && sed 's/$/\r/' "$SAMPLES/faulty/export.json"; } |
        findings '[.line, .column, .message] | @tsv')" "$clean"
}

@test "columns count characters, also past the first buffer" {
    local -r text=$(head -c 100000 /dev/zero | tr '\0' x | sed 's/x/ä/g')
    submodel "$(property Aa "\"value\":\"$text\",\"colour\":1")" >model.json
    equals "$(findings .column model.json)" 100155
}

@test "escapes are decoded, also where they cross a buffer's end" {
    for padding in 65370 65373 65376 65379 65382 65385 65388; do
        submodel "$(property Aa "\"value\":\"$(printf "%${padding}s")\\ud83d\\ude00\\u00e4\\n€\"")" | finds ""
    done
    submodel "$(property 'A\u0020\ud83d\ude00')" | findings .message | grep -F 'idShort "A 😀"'
}

@test "Windows-1252 is named as the cause" {
    printf '{"submodels":[{"id":"Pr\xfcfung"}]}' |
        says "1:24: error: encoding: the byte 0xFC is not UTF-8, so the file is probably in Windows-1252 or ISO-8859-1; save it as UTF-8"
}

@test "a file cut off anywhere is called truncated" {
    submodel "$(property Aa '"value":"ä\u00e4","x":[true,-1.5e3]')" >whole.json
    for ((length = 1; length < $(wc -c <whole.json) - 1; length++)); do
        head -c "$length" whole.json >"cut-$length.json"
    done
    equals "$(findings .message cut-*.json | sort -u)" \
        "the file ends in the middle of the JSON text, so it is truncated; export or copy it again"
}

@test "what stands before a syntax error is still checked" {
    printf '{"submodels":[%s,\n{"id" 1}]}' "$(submodel "$(property 1a)")" | finds "AASd-002 syntax"
}

@test "slips of the hand are named" {
    echo '{"submodels":[{},]}' | findings .message | grep -F 'JSON allows no comma before "]"; remove it'
    echo '{ // note' | says '1:3: error: syntax: expected a key in double quotes, but found "/"; JSON has no comments'
    echo "{'id':1}" | findings .message | grep -F 'only straight double quotes'
    echo '{"id":"a" "b":1}' | says '1:11: error: syntax: expected a comma or "}", but found a quote'
    printf '%s\n' '{"id":"C:\data"}' | says '1:10: error: syntax: "\d" is not an escape of JSON; write a backslash as '"\\\\"
    echo '{"id":True}' | findings .message | grep -F '"True" is no JSON value'
    echo '{"id":01}' | finds syntax
    printf '{"id":"a\nb"}' | findings .message | grep -F 'the line ends inside a string'
    printf '%s\n' '{"id":"\ud83d"}' | finds encoding
    echo '{} x' | says '1:4: error: syntax: expected the end of the file, but found "x"'
}

@test "other kinds of file are named" {
    echo '{"name":"x","version":"1"}' | findings .message | grep -F 'but not an AAS environment'
    echo "[$(submodel "$(property Aa)")]" | findings .message | grep -F "pipe it through jq '.[]'"
    echo "{\"result\":[$(submodel "$(property Aa)")]}" | findings .message | grep -F "jq '.result[]'"
    gzip <"$SAMPLES/motor/nameplate.json" | findings .message | grep -F 'compressed with gzip'
    findings .message "$SAMPLES/motor/manual.pdf" | grep -F 'a PDF document'
    printf ' \n' | says "1:1: error: not-aas: the file is empty"
    echo 'id;name' | finds not-aas
}

@test "several values in a row are one model" {
    local -r shell='{"modelType":"AssetAdministrationShell","id":"urn:example:a","assetInformation":
        {"assetKind":"Type","globalAssetId":"urn:example:g"},"submodels":['$(model_reference Submodel=urn:example:s)']}'
    { echo "$shell" && submodel "$(property Aa)" && echo '{}'; } | finds ""
    echo "$shell" | finds dangling-reference
}

@test "a shell with many submodels is not taken for an environment" {
    jq -nc '{submodels: [range(3000) | {type: "ModelReference", keys: [{type: "Submodel", value: "urn:\(.)"}]}],
        assetInformation: {assetKind: "Type", globalAssetId: "g"}, id: "a", modelType: "AssetAdministrationShell"}' |
        finds "" --ignore dangling-reference
}

@test "pointers keep counting through a long environment" {
    jq -nc '{submodels: [range(5000) | {id: "urn:\(.)", modelType: "Submodel"}]} | .submodels[4321].kind = "x"' >many.json
    equals "$(findings '.pointer + " " + .path' many.json)" "/submodels/4321/kind urn:4321"
}

@test "nesting is read up to the limit and refused beyond it" {
    nested() {
        printf '{"modelType":"Submodel","id":"s","submodelElements":['
        yes '{"modelType":"SubmodelElementCollection","idShort":"Cc","value":[' | head -n "$1"
        property Aa
        yes ']}' | head -n "$(($1 + 1))"
    }
    nested 250 | finds ""
    nested 100000 | finds limit
    yes '[' | finds limit
}

@test "a Blob of 100 MB is read" {
    {
        printf '{"modelType":"Blob","idShort":"Big","contentType":"application/zip","value":"'
        head -c 75000000 /dev/zero | base64 -w0
        printf '"}'
    } | finds ""
}

@test "control characters from the file never reach the report" {
    submodel "$(property 'A\u001b[2J' '"x\u009b":1')" >$'a\e.json'
    run -1 aas-validate $'a\e.json'
    contains "$output" 'a\x1b.json:1:'
    contains "$output" 'Sm.A\x1b[2J: '
    lacks "$output" $'\e'
    lacks "$output" $'\xc2\x9b'
}
