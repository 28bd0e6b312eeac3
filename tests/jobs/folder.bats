#!/usr/bin/env bats
# aasx-pack on a folder from aasx-unpack -C. What it mends in a container is in aasx-container.bats.
load ../helpers/common
load ../helpers/aasx

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    make_tree
}

@test "our own package comes back bit for bit" {
    aasx-pack -o one.aasx --title Motor --thumbnail "$SAMPLES/motor/motor.png" --asset-id urn:motor \
        "$SAMPLES/motor/nameplate.json" "$SAMPLES/motor/technical-data.xml"
    aasx-unpack -C out one.aasx
    run -0 aasx-pack -o two.aasx out
    equals "$output" ""
    cmp one.aasx two.aasx
}

@test "an edit is validated, and the model keeps the editor's bytes" {
    sed -i 's/"12"/"twelve"/' tree/aasx/data.json
    run -1 aasx-pack -o out.aasx tree
    contains "$output" 'tree/aasx/data.json:12:20: error: '
    [[ ! -e out.aasx ]]
    sed -i 's/"twelve"/   "13"/' tree/aasx/data.json
    aasx-pack -o out.aasx tree
    unzip -p out.aasx aasx/data.json | cmp - tree/aasx/data.json
}

@test "a new attachment is related, typed as the model says, and named portably" {
    echo '<plant/>' >"tree/aasx/new plant.xml"
    environment urn:test:docs /aasx/manual.pdf "new plant.xml" |
        jq '.submodels[0].submodelElements[2].contentType = "application/automationml-aml+xml"' >tree/aasx/data.json
    aasx-pack -o out.aasx tree
    is_flawless out.aasx
    equals "$(file_values out.aasx)" "/aasx/manual.pdf /aasx/new_plant.xml"
    equals "$(parts out.aasx attachment type)" "application/automationml-aml+xml application/pdf"
}

@test "an attachment that was taken out is an error, and one that never was there a warning" {
    environment urn:test:docs /aasx/manual.pdf /aasx/never.pdf >tree/aasx/data.json
    run -0 aasx-pack -o out.aasx tree
    contains "$output" 'warning: missing-file: Docs.File1: "/aasx/never.pdf"'
    rm tree/aasx/manual.pdf
    run -1 aasx-pack -o out.aasx tree
    contains "$output" 'error: missing-file: Docs.File0: "/aasx/manual.pdf"'
    aasx-pack --force -o out.aasx tree
    equals "$(findings out.aasx)" "warning missing-file"
}

@test "the options change format, version, shell, thumbnail and core properties" {
    aasx-pack -o one.aasx --title First --creator Us tree
    aasx-unpack -C out one.aasx
    aasx-pack -o two.aasx --as xml --metamodel 3.1 --asset-id urn:motor --thumbnail "$SAMPLES/motor/motor.png" \
        --title Second out
    is_flawless two.aasx
    equals "$(parts two.aasx model) $(parts two.aasx model type)" "/aasx/data.xml application/xml"
    equals "$(aas-validate --format json two.aasx | jq -r .metamodel)" 3.1
    equals "$(aasx-unpack two.aasx | jq -r '.assetAdministrationShells[].submodels[].keys[].value')" urn:test:docs
    equals "$(parts two.aasx thumbnail)" /thumbnail.png
    equals "$(unzip -p two.aasx docProps/core.xml | xmllint --xpath 'normalize-space(/)' -)" "Second Us"
}

@test "relationships that AASX does not define are kept" {
    echo note >tree/note.pdf
    relationships tree/aasx/_rels/manual.pdf.rels urn:vendor:note ../note.pdf#page=2 urn:vendor:site https://example.com/
    sed -i 's|example.com/"|& TargetMode="External"|' tree/aasx/_rels/manual.pdf.rels
    aasx-pack -o out.aasx tree
    is_flawless out.aasx
    equals "$(parts out.aasx other)" /note.pdf
    contains "$(unzip -p out.aasx aasx/_rels/manual.pdf.rels)" 'Target="https://example.com/" TargetMode="External"'
    contains "$(unzip -p out.aasx aasx/_rels/manual.pdf.rels)" 'Target="/note.pdf#page=2"'
}

@test "a second relationships part for one source is not dropped in silence" {
    relationships tree/aasx/_rels/manual.pdf.RELS
    relationships tree/aasx/_rels/manual.pdf.rels
    run -0 aasx-pack -o out.aasx tree
    equals "$output" 'aasx-pack: aasx/_rels/manual.pdf.rels is left out: aasx/_rels/manual.pdf.RELS counts instead'
}

@test "a File that names a model part leaves no relationship to its old name" {
    environment urn:test:docs /aasx/manual.pdf /aasx/data.json >tree/aasx/data.json
    aasx-pack --as xml -o out.aasx tree
    lacks "$(unzip -p out.aasx aasx/_rels/data.xml.rels)" data.json
}

@test "a model that would lose content is rewritten only on request, and the loss is named" {
    environment urn:test:docs /AASX/manual.pdf | aas-convert --to xml |
        sed 's|<id>|<idShort>Second</idShort>&|' >tree/aasx/data.json
    run -0 aasx-pack --force -o out.aasx tree
    contains "$output" 'aasx/data.json is kept as it is'
    unzip -p out.aasx aasx/data.json | cmp - tree/aasx/data.json
    run -0 aasx-pack --force --as json -o out.aasx tree
    contains "$output" 'warning: left out: '
}

@test "a model part that was taken out is an error" {
    relationships tree/aasx/_rels/aasx-origin.rels "$AAS_RELATION/aas-spec" data.json "$AAS_RELATION/aas-spec" gone.xml
    run -1 aasx-pack -o out.aasx tree
    contains "$output" 'the model part "gone.xml" is not in the folder'
}

@test "version control and the output itself are not packed" {
    mkdir tree/.git && echo secret >tree/.git/config
    aasx-pack -o tree/out.aasx tree
    cp tree/out.aasx first.aasx
    aasx-pack -o tree/out.aasx tree
    cmp tree/out.aasx first.aasx
    equals "$(parts first.aasx attachment)" /aasx/manual.pdf
}

@test "a link out of the folder is refused, even with --force" {
    echo secret >secret.pdf
    ln -sf ../../secret.pdf tree/aasx/manual.pdf
    run -1 aasx-pack --force -o out.aasx tree
    contains "$output" "tree/aasx/manual.pdf is a link that leads out of the folder"
    [[ ! -e out.aasx ]]
}

@test "a broken relationships part, or a folder that never was a package, is an error" {
    echo '<Relationships' >tree/aasx/_rels/data.json.rels
    run -1 aasx-pack -o out.aasx tree
    contains "$output" "aasx/_rels/data.json.rels:"
    run -1 aasx-pack -o out.aasx tree/aasx
    contains "$output" "is not a folder from aasx-unpack -C"
}

sha256() {
    openssl dgst -sha256 -binary | openssl base64
}

# Only the manifest matters here, so the signature has no key.
sign_tree() {
    local -r method='<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>'
    relationships tree/_rels/.rels "$AAS_RELATION/aasx-origin" aasx/aasx-origin \
        "$OPC_RELATION/digital-signature/origin" origin.pdf
    relationships tree/_rels/origin.pdf.rels "$OPC_RELATION/digital-signature/signature" signature.xml
    touch tree/origin.pdf
    {
        echo '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><Object><Manifest>'
        for part in aasx/data.json?ContentType=application/json aasx/manual.pdf?ContentType=application/pdf \
            _rels/.rels?ContentType=application/vnd.openxmlformats-package.relationships+xml; do
            echo "<Reference URI=\"/$part\">$method<DigestValue>$(sha256 <"tree/${part%\?*}")</DigestValue></Reference>"
        done
        echo '</Manifest></Object></Signature>'
    } >tree/signature.xml
}

@test "a signed folder packs in silence until a change breaks the signature" {
    sign_tree
    run -0 aasx-pack -o out.aasx tree
    equals "$output" ""
    equals "$(findings out.aasx)" "note signature"
    contains "$(aasx-unpack --list out.aasx 2>&1)" "was not checked"
    run -0 aasx-pack -o out.aasx --title New tree
    contains "$output" 'the signature /signature.xml is broken, since "/_rels/.rels" is not as it was signed'
    echo new >tree/new.pdf
    run -0 aasx-pack -o out.aasx tree
    contains "$output" "does not cover the new part /new.pdf"
    echo more >>tree/aasx/manual.pdf
    run -0 aasx-pack -o out.aasx tree
    contains "$output" '"/aasx/manual.pdf" is not as it was signed'
    run -0 aasx-pack -o merged.aasx out.aasx
    contains "$output" "out.aasx is signed, and the new package is not"
}

@test "the digests of other software's signatures are matched, through the relationship transform too" {
    need_shared
    cp -r tree model
    for package in "$SHARED"/corpus/signed/*.{docx,xlsx}; do
        rm -rf out
        aasx-unpack -C out "$package"
        cp -r model/aasx out
        sed -i "s|</Relationships>|<Relationship Id=\"aas\" Type=\"$AAS_RELATION/aasx-origin\" Target=\"/aasx/aasx-origin\"/>&|" \
            out/_rels/.rels
        run -0 aasx-pack -o out.aasx out
        lacks "$output" broken
        sed -i 's|relationships/officeDocument"|relationships/other"|' out/_rels/.rels
        run -0 aasx-pack -o out.aasx out
        contains "$output" '"/_rels/.rels" is not as it was signed'
    done
}
