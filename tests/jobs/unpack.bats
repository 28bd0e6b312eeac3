#!/usr/bin/env bats
# aasx-unpack: the model, the list, and extraction from packages that cannot be trusted.
load ../helpers/common
load ../helpers/aasx

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    make_tree
}

@test "the model is printed from a file, a redirection or a pipe" {
    zip_tree
    aasx-unpack in.aasx >file.json
    same_json file.json tree/aasx/data.json
    aasx-unpack <in.aasx | cmp - file.json
    aasx-unpack - < <(cat in.aasx) | cmp - file.json
    run -2 bash -c 'aasx-unpack in.aasx >/dev/full'
}

@test "zip64, data descriptors and stored parts are read" {
    for option in -fz -fd -0; do
        zip_tree "$option"
        aasx-unpack in.aasx >out.json
        same_json out.json tree/aasx/data.json
    done
}

@test "more than 65,535 parts are read" {
    zip_tree
    craft in.aasx many 66000
    equals "$(aasx-unpack --list in.aasx | grep -c '^orphan')" 66000
}

@test "invalid content is printed, and what JSON cannot carry is named" {
    xml_environment 3/0 urn:a twelve | sed 's|<id>|<idShort>Second</idShort>&|' >tree/aasx/data.json
    zip_tree
    run -0 --separate-stderr aasx-unpack in.aasx
    equals "$(jq -r '.submodels[0].submodelElements[0].value' <<<"$output")" twelve
    contains "${stderr:?}" "in.aasx!/aasx/data.json:2:24: warning: left out: "
    contains "$stderr" idShort
}

three_model_parts() {
    relationships tree/aasx/_rels/aasx-origin.rels "$AAS_RELATION/aas-spec" one.json \
        "$AAS_RELATION/aas-spec" one.xml "$AAS_RELATION/aas-spec" two.json "$AAS_RELATION/aas-spec" /aasx/one.json
    environment urn:one >tree/aasx/one.json
    xml_environment 3/0 urn:one "$1" >tree/aasx/one.xml
    environment urn:two >tree/aasx/two.json
    zip_tree
}

@test "model parts are merged, and one model in two formats counts once" {
    three_model_parts 12
    run -0 aasx-unpack in.aasx
    equals "$(jq -c '[.submodels[].id]' <<<"$output")" '["urn:one","urn:two"]'
}

@test "a copy that differs is not dropped in silence" {
    three_model_parts 13
    run -0 --separate-stderr aasx-unpack in.aasx
    equals "$(jq -c '[.submodels[].id]' <<<"$output")" '["urn:one","urn:two"]'
    contains "$stderr" '"urn:one" differs from its copy in /aasx/one.json'
    run -0 aasx-pack -o out.aasx in.aasx
    contains "$output" '"urn:one" differs from its copy in /aasx/one.json'
}

@test "a package without a model, or with a broken one, prints nothing" {
    head -c -20 tree/aasx/data.json >cut.json && mv cut.json tree/aasx/data.json
    zip_tree
    run -1 --separate-stderr aasx-unpack in.aasx
    equals "$output" ""
    contains "$stderr" "in.aasx!/aasx/data.json:"
    rm tree/aasx/data.json
    zip_tree
    run -1 aasx-unpack in.aasx
    contains "$output" 'has no model: the aas-spec relationship leads to "/aasx/data.json"'
    aasx-unpack -C out in.aasx
}

@test "what is not a whole package is named as such" {
    zip_tree
    head -c 400 in.aasx >cut.aasx
    run -1 aasx-unpack cut.aasx
    contains "$output" "cut short"
    run -1 aasx-unpack tree/aasx/data.json
    contains "$output" "is not a package: it does not start like a ZIP archive; aasx-pack makes one"
    run -1 aasx-unpack /dev/null
    contains "$output" "it is empty"
    run -1 aasx-unpack <<<"version https://git-lfs.github.com/spec/v1"
    contains "$output" "git lfs pull"
    run -2 aasx-unpack absent.aasx
    run -2 aasx-unpack tree
}

@test "the list gives role, size, name and type, and keeps control characters from the terminal" {
    zip_tree
    craft in.aasx add $'odd\e[2J.bin'
    run -0 aasx-unpack --list in.aasx
    contains "$(tr -s ' ' <<<"$output")" "attachment 16 /aasx/manual.pdf application/pdf"
    contains "$output" 'odd\x1b[2J.bin'
    equals "$(aasx-unpack --list --json in.aasx | jq -c 'select(.role == "orphan") | [.name, .type, .size]')" \
        '["/odd\u001b[2J.bin",null,5]'
}

@test "-C gives every part byte for byte, under its decoded name" {
    zip_tree
    craft in.aasx add 'docs/Pr%C3%BCf%20bericht.pdf' report
    aasx-unpack -C new/out in.aasx
    mkdir tree/docs && printf report >"tree/docs/Prüf bericht.pdf"
    diff -r tree new/out
}

@test "-C overwrites only with --force, and changes nothing otherwise" {
    zip_tree
    mkdir -p out/aasx && echo mine | tee out/aasx/manual.pdf >out/notes.txt
    ln out/aasx/manual.pdf hard-link
    run -1 aasx-unpack -C out in.aasx
    contains "$output" "out/aasx/manual.pdf exists already"
    equals "$(find out -type f | wc -l) $(cat out/aasx/manual.pdf)" "2 mine"
    aasx-unpack --force -C out in.aasx
    cmp out/aasx/manual.pdf tree/aasx/manual.pdf
    equals "$(cat out/notes.txt hard-link | xargs)" "mine mine"
}

@test "-C refuses names that lead out of the folder, and writes nothing" {
    mkdir deep
    for name in ../evil ../evil/ aasx/../../evil "$PWD/evil" '..\evil' 'aasx\evil' %2E%2E/evil ..%2Fevil C:/evil \
        aasx/manual.pdf aasx/manual%2Epdf aasx/manual.pdf/evil .aas-tools-unpack.tmp/0 "$(printf %0256d 0)"; do
        zip_tree
        craft in.aasx add "$name"
        run -1 aasx-unpack --force -C deep/out in.aasx
        contains "$output" "nothing was extracted"
        equals "$(ls -A deep)$(find . -name evil)" ""
    done
}

@test "-C neither makes nor follows a symbolic link" {
    mkdir elsewhere && echo mine >elsewhere/file
    zip_tree
    mkdir one && ln -s ../elsewhere one/aasx
    mkdir -p two/aasx && ln -s ../../elsewhere/file two/aasx/manual.pdf
    for folder in one two; do
        run -1 aasx-unpack --force -C "$folder" in.aasx
        contains "$output" "symbolic link"
    done
    craft in.aasx link door ../elsewhere
    run -1 aasx-unpack -C three in.aasx
    contains "$output" '"door" is a symbolic link'
    equals "$(ls elsewhere) $(cat elsewhere/file)" "file mine"
}

@test "a damaged part or a full disk leaves the earlier extraction whole" {
    zip_tree
    aasx-unpack -C out in.aasx
    cp -r out before
    echo changed >>tree/aasx/data.json
    head -c 300000 /dev/urandom >tree/aasx/manual.pdf
    zip_tree
    run -2 bash -c 'ulimit -f 100 && aasx-unpack --force -C out in.aasx'
    contains "$output" "cannot write out/aasx/manual.pdf: File too large"
    craft in.aasx spoil_checksum aasx/manual.pdf
    run -1 aasx-unpack --force -C out in.aasx
    contains "$output" "in.aasx!/aasx/manual.pdf: damaged: the checksum is wrong"
    diff -r before out
    run -1 aasx-unpack -C new in.aasx
    [[ ! -e new ]]
}

@test "what a killed extraction left is not packed, and the next one clears it away" {
    zip_tree
    aasx-unpack -C out in.aasx
    mkdir out/.aas-tools-unpack.tmp && echo half >out/.aas-tools-unpack.tmp/0
    aasx-pack -o again.aasx out
    equals "$(parts again.aasx attachment)" /aasx/manual.pdf
    aasx-unpack --force -C out in.aasx
    diff -r tree out
}

@test "entries with backslashes are read, though never extracted" {
    mv tree/aasx/data.json 'tree/aasx\data.json'
    zip_tree
    equals "$(aasx-unpack in.aasx | jq -r '.submodels[0].id')" urn:test:docs
    run -1 aasx-unpack -C out in.aasx
    contains "$output" backslash
}

@test "wrong usage" {
    zip_tree
    run -2 aasx-unpack in.aasx in.aasx
    run -2 aasx-unpack -C out --list in.aasx
    run -2 aasx-unpack -C in.aasx in.aasx
    run -2 aasx-unpack -C '' in.aasx
}
