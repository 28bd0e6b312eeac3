#!/usr/bin/env bats
# aas-fill: attachments, and how the outputs come to be.
load ../helpers/common
load ../helpers/fill

@test "attachments are found beside the table or in --files, and get their content types" {
    mkdir -p in/docs
    seq 100000 >'in/docs/long list.txt'
    cp "$SAMPLES/motor/motor.png" in
    printf '%s\n' SerialNumber,Manual '1,docs/long list.txt' 2,motor.png >in/t.csv
    fill -o '{SerialNumber}.aasx' in/t.csv
    conforms 1.aasx 2.aasx
    unzip -p 1.aasx '*list.txt' | cmp - 'in/docs/long list.txt'
    contains "$(unzip -p 2.aasx aasx/data.xml)" '<contentType>image/png<'
    run -1 fill -o 'b/{SerialNumber}.aasx' <in/t.csv
    contains "$output" 'row 3, column B (Manual): "motor.png" is not a file in "."'
    fill -o 'b/{SerialNumber}.aasx' --files in <in/t.csv
    cmp 1.aasx b/1.aasx
}

@test "a file of an unknown kind does not get the content type of the template's example" {
    sed -i 's|"no type"|"application/pdf"|' kit.json
    table SerialNumber,Manual 1,plan.dwg 2,https://example.com/get.php
    equals "$(fill t.csv | jq -r '.submodels[0].submodelElements[1].contentType' | xargs)" 'application/octet-stream application/pdf'
}

@test "--like names a model without submodels as its own fault" {
    table SerialNumber 1
    fill t.csv | jq '{assetAdministrationShells}' >shell.json
    run -2 aas-fill --like shell.json --blank
    equals "$output" 'aas-fill: --like: shell.json holds no submodel'
}

@test "a cell cannot lead an output or an attachment out of its folder" {
    mkdir in
    echo private >secret
    ln -s ../secret in/link
    printf '%s\n' SerialNumber,Manual ../a, .., 'a\b,' 1,../secret 2,link "3,$PWD/secret" >in/t.csv
    run -1 fill -o 'out/{SerialNumber}/a.aasx' in/t.csv
    equals "$(grep -c 'cannot stand in the name of a file' <<<"$output")" 3
    equals "$(grep -c 'leads out of the folder' <<<"$output")" 2
    contains "$output" 'row 7, column B (Manual)'
    equals "$(echo *)" 'in kit.json secret'
}

@test "nothing is overwritten without --force, and no input with it" {
    table SerialNumber a b
    echo earlier >b.json
    run -1 fill -o '{SerialNumber}.json' t.csv
    contains "$output" 'row 3, column A (SerialNumber): the output "b.json" exists; replace it with --force'
    [[ ! -e a.json && $(<b.json) == earlier ]]
    fill --force -o '{SerialNumber}.json' t.csv
    conforms a.json b.json
    table SerialNumber kit
    run -1 fill --force -o '{SerialNumber}.json' t.csv
    contains "$output" 'is one of the inputs'
}

@test "many rows give the same bytes in the same order, whatever the threads and the limit on open files" {
    { echo SerialNumber && seq 600; } >t.csv
    fill -j 1 -o 'one/{SerialNumber}.aasx' t.csv
    (ulimit -n 64 && TZ=Asia/Tokyo fill -j 5 -o 'five/{SerialNumber}.aasx' t.csv)
    diff -r one five
    equals "$(find five -type f | wc -l)" 600
    equals "$(fill -j 5 t.csv | jq -r '.submodels[0].submodelElements[0].value')" "$(seq 600)"
    echo 1 >>t.csv
    run -1 --separate-stderr fill t.csv
    equals "$output" ''
}

@test "a package is what aasx-pack makes of its model" {
    table SerialNumber,Manual 1,manual.pdf
    export SOURCE_DATE_EPOCH=1900000000
    fill --files "$SAMPLES/motor" --metamodel 3.1 -o filled.aasx t.csv
    fill t.csv | aasx-pack --files "$SAMPLES/motor" --metamodel 3.1 -o packed.aasx
    equals "$(unzip -v filled.aasx | awk 'NF == 8 { print $1, $5, $6, $8 }')" \
        "$(unzip -v packed.aasx | awk 'NF == 8 { print $1, $5, $6, $8 }')"
    unzip -tq filled.aasx
    equals "$(aasx-unpack filled.aasx | jq -S .)" "$(aasx-unpack packed.aasx | jq -S .)"
}

@test "a write that fails is status 2, and leaves no part of a file" {
    table SerialNumber 1
    limited() { ulimit -f 1 && fill -o 'out/{SerialNumber}.xml' t.csv; }
    run -2 limited
    equals "$(ls -A out)" ''
    full() { fill t.csv >/dev/full; }
    run -2 full
}

@test "the example of each published template fills to an instance that conforms" {
    need_shared
    for template in "$SHARED"/corpus/{older-,}templates/*.json "$SHARED"/corpus/templates/*.aasx; do
        echo "$template"
        aas-fill --template "$template" --example >t.csv
        aas-fill --template "$template" --asset-id urn:x t.csv >out.json
        aas-validate --strict --portable --template "$template" out.json
    done
}
