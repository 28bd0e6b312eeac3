#!/usr/bin/env bats
# aasx-pack on model files: merging, versions, the shell, and the output file.
load ../helpers/common
load ../helpers/aasx

@test "part names, references and media types" {
    "$BUILD/tests/package/opc"
}

@test "the motor packs into a flawless package, and unpacks again" {
    run -0 aasx-pack -o motor.aasx --asset-id urn:example:motor-1 \
        "$SAMPLES/motor/nameplate.json" "$SAMPLES/motor/technical-data.xml"
    equals "$output" ""
    is_flawless motor.aasx
    equals "$(parts motor.aasx model)" /aasx/data.xml
    aasx-unpack motor.aasx >motor.json
    equals "$(jq -c '.assetAdministrationShells[] | [.id, .idShort, .assetInformation.globalAssetId]' motor.json)" \
        '["urn:example:motor-1:aas","motor_1","urn:example:motor-1"]'
    equals "$(jq -c '[.assetAdministrationShells[].submodels[].keys[].value]' motor.json)" \
        "$(jq -c '[.submodels[].id]' motor.json)"
    unzip -p motor.aasx '*manual.pdf' | cmp - "$SAMPLES/motor/manual.pdf"
}

@test "Apache POI opens what we pack" {
    need_poi
    mkdir docs && echo report >"docs/Prüf bericht (1).pdf"
    submodel urn:a "docs/Prüf bericht (1).pdf" |
        jq '.submodelElements[1].contentType = "text/plain; charset=utf-8"' >a.json
    aasx-pack -o a.aasx --thumbnail "$SAMPLES/motor/motor.png" --title "A & B" --creator Us --package-version 2 a.json
    run -0 "$SHARED/tools/opc-check" a.aasx
    contains "$output" $'/aasx/files/docs/Pr%C3%BCf_bericht_(1).pdf\ttext/plain;charset=utf-8'
}

@test "a published template comes back equal, and its model part passes the official schema" {
    need_shared
    template=$SHARED/corpus/templates/IDTA_02002-1-0-1_Template_ContactInformation.json
    aasx-pack -o out.aasx "$template"
    aasx-unpack out.aasx >out.json
    same_json out.json "$template"
    unzip -p out.aasx aasx/data.xml | xmllint --noout --schema "$SHARED"/spec/schemas/3.0*/AAS.xsd -
}

@test "every string survives JSON to XML and back" {
    jq -n '{submodels: [{modelType: "Submodel", id: "urn:a", submodelElements: (
        ["", " ", "  outer  ", "a\rb", "a\r\nb\n", "\ttab\t", "]]>", "<a>&amp;\"'"'"'", "ü€😀", "\u0085\u2028"] |
        to_entries | map({modelType: "Property", idShort: "P\(.key)", valueType: "xs:string", value}))}]}' >a.json
    for format in xml json; do
        aasx-pack --as "$format" -o a.aasx a.json
        equals "$(parts a.aasx model)" "/aasx/data.$format"
        aasx-unpack a.aasx >back.json
        same_json back.json a.json
    done
}

@test "identical duplicates collapse, whatever their format and input" {
    submodel urn:a >a.json
    xml_environment 3/0 urn:a >a.xml
    environment urn:b >b.json
    cat a.json a.json | aasx-pack -o out.aasx - b.json a.xml b.json
    equals "$(aasx-unpack out.aasx | jq -c '[.submodels[].id]')" '["urn:a","urn:b"]'
    is_flawless out.aasx
}

@test "a conflict names both files, and --force does not override it" {
    submodel urn:a >a.json
    xml_environment 3/0 urn:a 13 >b.xml
    run -1 aasx-pack --force -o out.aasx a.json b.xml
    contains "$output" 'b.xml:2:24: error: conflict: Docs: the Submodel "urn:a" is also in a.json:3'
    [[ ! -e out.aasx ]]
}

@test "invalid input is reported with its place, and packed only with --force" {
    submodel urn:a | jq '.submodelElements[0].value = "twelve"' >a.json
    echo old >out.aasx
    run -1 --separate-stderr aasx-pack -o out.aasx a.json
    equals "$output" ""
    contains "${stderr:?}" "aasx-pack: a.json:10:16: error: "
    contains "$stderr" 'Docs.Pages: "twelve"'
    equals "$(cat out.aasx)" old
    aasx-pack --force -o out.aasx a.json
    equals "$(aasx-unpack out.aasx | jq -r '.submodels[0].submodelElements[0].value')" twelve
}

@test "what cannot be read to its end is never packed" {
    environment urn:a | head -c -10 >cut.json
    : >empty.json
    echo '{"modelType": "Property", "idShort": "Alone", "valueType": "xs:int"}' >property.json
    for input in cut.json empty.json property.json; do
        run -1 aasx-pack --force -o out.aasx "$input"
        contains "$output" "$input"
    done
    run -2 aasx-pack -o out.aasx absent.json
    [[ ! -e out.aasx ]]
}

@test "content that --force leaves out is named" {
    submodel urn:a | jq '.category = null' >a.json
    run -0 aasx-pack --force -o out.aasx a.json
    contains "$output" "warning: left out: Docs: "
}

written_version() {
    aasx-pack -o out.aasx "$@" && unzip -p out.aasx aasx/data.xml | grep -o 'aas/3/.'
}

@test "the version is the input's, the lowest that fits, or the one asked for" {
    submodel urn:a >plain.json
    submodel urn:b | jq '.idShort = "with-hyphen"' >hyphen.json
    xml_environment 3/0 urn:c >old.xml
    xml_environment 3/1 urn:d >new.xml
    equals "$(written_version plain.json)" aas/3/0
    equals "$(written_version plain.json hyphen.json)" aas/3/1
    equals "$(written_version plain.json new.xml)" aas/3/1
    equals "$(written_version --metamodel 3.2 plain.json)" aas/3/2
    equals "$(written_version --metamodel 3.1 old.xml new.xml)" aas/3/1
    equals "$(written_version --asset-id urn:x new.xml)" aas/3/1
    run -1 aasx-pack -o out.aasx old.xml new.xml
    contains "$output" "--metamodel"
    run -1 aasx-pack -o out.aasx --metamodel 3.0 hyphen.json
    contains "$output" "with-hyphen"
    run -1 aasx-pack -o out.aasx --metamodel 2.0 plain.json
    contains "$output" "aas-convert"
}

@test "1.0 and 2.0 get their own relationship types, shell and asset" {
    echo drawing >a.stp && submodel urn:new >new.json
    for major in 1 2; do
        old_environment "$major" urn:a a.stp >old.xml
        for format in json xml; do
            aasx-pack -o out.aasx --as "$format" --asset-id urn:motor old.xml
            is_flawless out.aasx
            equals "$(aas-validate --format json out.aasx | jq -r .metamodel)" "$major.0"
            equals "$(unzip -p out.aasx '*.rels' | grep -c //www.admin-shell.io/aasx/)" 3
            equals "$(parts out.aasx attachment type)" model/step
            equals "$(aasx-unpack out.aasx | jq -r '.assets[].identification.id')" urn:motor
        done
    done
    run -1 aasx-pack -o out.aasx old.xml new.json
    contains "$output" "does not mix"
}

@test "the new shell has a legal name for any asset id" {
    submodel urn:a >a.json
    for id in 4711 x https://example.com/assets/Größe/ 'urn:a b'; do
        aasx-pack -o out.aasx --metamodel 3.1 --asset-id "$id" a.json
        is_flawless out.aasx
    done
    aasx-pack -o out.aasx --asset-id urn:x --shell-id urn:shell a.json
    equals "$(aasx-unpack out.aasx | jq -r '.assetAdministrationShells[0].id')" urn:shell
    run -2 aasx-pack -o out.aasx --asset-id '' a.json
}

@test "packages merge, with their attachments" {
    mkdir one two
    echo first >one/a.pdf && submodel urn:one a.pdf >one/m.json && aasx-pack -o one.aasx --title One one/m.json
    echo second >two/a.pdf && submodel urn:two a.pdf >two/m.json && aasx-pack -o two.aasx two/m.json
    aasx-pack -o one.aasx one.aasx two.aasx
    is_flawless one.aasx
    equals "$(file_values one.aasx)" "/aasx/files/a.pdf /aasx/files/a-2.pdf"
    equals "$(unzip -p one.aasx aasx/files/a-2.pdf)" second
    contains "$(unzip -p one.aasx docProps/core.xml)" "<dc:title>One<"
}

@test "the thumbnail and the core properties are related from the root" {
    submodel urn:a >a.json
    cp "$SAMPLES/motor/motor.png" picture
    aasx-pack -o out.aasx --thumbnail picture --title '<Motor> & more' --creator Müller --package-version 1.2 a.json
    is_flawless out.aasx
    equals "$(parts out.aasx thumbnail) $(parts out.aasx thumbnail type)" "/thumbnail.png image/png"
    contains "$(unzip -p out.aasx _rels/.rels)" 'metadata/thumbnail" Target="/thumbnail.png"'
    equals "$(unzip -p out.aasx docProps/core.xml | xmllint --xpath 'normalize-space(/)' -)" "<Motor> & more Müller 1.2"
    aasx-pack -o out.aasx --files "$SAMPLES/motor" --thumbnail motor.png a.json
    unzip -p out.aasx thumbnail.png | cmp - picture
    run -1 aasx-pack -o out.aasx --thumbnail a.json a.json
    run -2 aasx-pack -o out.aasx --thumbnail absent.png a.json
    run -2 aasx-pack -o out.aasx --title $'bell\a' a.json
}

@test "the same input gives the same bytes at any time, in any zone, in any place" {
    mkdir one two
    for folder in one two; do
        echo manual >"$folder/a.pdf" && submodel urn:a a.pdf >"$folder/a.json"
    done
    touch -d 2001-02-03 two/* && chmod 600 two/*
    TZ=UTC0 aasx-pack -o one.aasx one/a.json
    (umask 077 && cd two && TZ=XXX-13 aasx-pack -o - a.json | cat >../two.aasx)
    cmp one.aasx two.aasx
    contains "$(unzip -Z -T one.aasx)" 19800101.000000
}

@test "SOURCE_DATE_EPOCH dates the entries, even in an hour that local time skips" {
    submodel urn:a >a.json
    SOURCE_DATE_EPOCH=$(date -u -d '2024-03-31 02:30' +%s) TZ=CET-1CEST,M3.5.0,M10.5.0/3 aasx-pack -o a.aasx a.json
    equals "$(unzip -Z -T a.aasx | grep -c 20240331.023000)" 5
    SOURCE_DATE_EPOCH=yesterday run -2 aasx-pack -o a.aasx a.json
}

@test "a full disk leaves the earlier output whole, and nothing beside it" {
    mkdir out && echo old >out/a.aasx
    head -c 300000 /dev/urandom >a.pdf && submodel urn:a a.pdf >a.json
    run -2 bash -c 'ulimit -f 100 && aasx-pack -o out/a.aasx a.json'
    contains "$output" "cannot write out/a.aasx: File too large"
    equals "$(ls -A out) $(cat out/a.aasx)" "a.aasx old"
    run -2 bash -c 'aasx-pack -o - a.json >/dev/full'
}

has_written() {
    (($(awk '$1 == "wchar:" { print $2 }' "/proc/$1/io") > 0))
}

@test "a kill leaves the earlier output whole, and nothing beside it" {
    [[ -r /proc/self/io ]] || skip "the kernel does not count the bytes that a process writes"
    mkdir out && echo old >out/a.aasx
    truncate -s 50G a.pdf && submodel urn:a a.pdf >a.json
    aasx-pack -o out/a.aasx a.json 3>&- &
    wait_until has_written $!
    kill -KILL $!
    wait $! || true
    equals "$(ls -A out) $(cat out/a.aasx)" "a.aasx old"
}

@test "the output replaces neither an input nor a document that was taken for it" {
    submodel urn:a picture | tee a.json before.json >model
    cp "$SAMPLES/motor/motor.png" picture
    run -2 aasx-pack -o a.json model
    contains "$output" 'the package would replace a.json, which is not one'
    cmp a.json before.json
    gzip <model >backup.tgz
    run -2 aasx-pack -o backup.tgz model
    gzip -t backup.tgz
    for file in model picture; do
        run -2 aasx-pack -o "$file" model
        contains "$output" 'would replace its input'
    done
    cmp model before.json
    cmp picture "$SAMPLES/motor/motor.png"
    aasx-pack -o package.json model
    aasx-pack -o package.json model
}

@test "core properties that cannot be carried over are named, and stop nothing" {
    make_tree
    relationships tree/_rels/.rels "$AAS_RELATION/aasx-origin" /aasx/aasx-origin \
        "$OPC_RELATION/metadata/core-properties" /core.xml
    : >tree/core.xml
    zip_tree
    run -0 aasx-pack -o out.aasx in.aasx
    contains "$output" 'warning: in.aasx!/core.xml is left out: it has no XML element'
    is_flawless out.aasx
    echo '<coreProperties><title>Pump</title><colour>red</colour></coreProperties>' >tree/core.xml
    zip_tree
    run -0 aasx-pack -o out.aasx in.aasx
    contains "$output" '<colour> is not a core property'
    contains "$(unzip -p out.aasx docProps/core.xml)" '<dc:title>Pump<'
}

@test "wrong usage" {
    submodel urn:a >a.json
    run -2 aasx-pack a.json
    run -2 aasx-pack -o a.json ./a.json
    contains "$output" "would replace its input"
    run -2 aasx-pack -o out.aasx a.json .
    run -2 aasx-pack -o out.aasx --files absent a.json
    run -2 aasx-pack -o absent/out.aasx a.json
    run -2 aasx-pack -o out.aasx --shell-id urn:s a.json
    [[ ! -e out.aasx ]]
}
