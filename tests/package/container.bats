#!/usr/bin/env bats
# Each deviation of a container: aas-validate names it, aasx-unpack reads past it, and aasx-pack mends it.
load ../helpers/common
load ../helpers/aasx

ROOT_RELS=tree/_rels/.rels
ORIGIN_RELS=tree/aasx/_rels/aasx-origin.rels
MODEL_RELS=tree/aasx/_rels/data.json.rels
TYPES='tree/[Content_Types].xml'

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    make_tree
}

# is_named FINDINGS [ZIP-OPTION]...
is_named() {
    zip_tree "${@:2}"
    equals "$(findings in.aasx)" "$1"
}

# is_named_and_mended FINDINGS [FINDINGS-AFTERWARDS]
is_named_and_mended() {
    is_named "$1"
    equals "$(aasx-unpack in.aasx | jq -r '.submodels[0].id')" urn:test:docs
    aasx-unpack -C out in.aasx
    aasx-pack -o mended.aasx out
    equals "$(findings mended.aasx)" "${2:-}"
    equals "$(unzip -p mended.aasx "$(file_values mended.aasx | cut -d ' ' -f 1 | cut -c 2-)")" "%PDF the manual"
}

set_values() {
    environment urn:test:docs "$@" >tree/aasx/data.json
}

@test "a conformant package has no finding, with absolute or relative targets" {
    is_named ""
    sed -i 's|Target="/aasx/|Target="|' "$ORIGIN_RELS" "$MODEL_RELS"
    set_values manual.pdf
    printf 'Intentionally empty' >tree/aasx/aasx-origin
    is_named ""
    equals "$(findings - < <(cat in.aasx))" ""
}

@test "a finding names the part, the line and the element" {
    set_values /aasx/manual.pdf /aasx/absent.pdf
    zip_tree
    run -0 aas-validate in.aasx
    contains "$output" \
        'in.aasx!/aasx/data.json:24:20: warning: missing-file: Docs.File1: "/aasx/absent.pdf" is not in the package'
    run -1 aas-validate --strict in.aasx
    equals "$(aas-validate --format json in.aasx | jq -r '.findings[0].part')" /aasx/data.json
}

@test "www. in the relationship types of 3.x" {
    sed -i 's|//admin-shell|//www.admin-shell|' "$ROOT_RELS" "$ORIGIN_RELS" "$MODEL_RELS"
    is_named_and_mended "warning relationship-type"
}

@test "byte-order marks, data descriptors and the full stop are only noted" {
    sed -i '1s/^/\xef\xbb\xbf/' "$ROOT_RELS" "$TYPES" tree/aasx/data.json
    printf 'Intentionally empty.' >tree/aasx/aasx-origin
    is_named "note package-habit" -fd
    run -0 aas-validate --strict --format json in.aasx
    equals "$(jq '.findings | length' <<<"$output")" 3
}

@test "UTF-16 that declares UTF-8 in the relationships and content types" {
    for file in "$ORIGIN_RELS" "$TYPES"; do
        { echo '<?xml version="1.0" encoding="UTF-8"?>' && cat "$file"; } | iconv -t UTF-16 >wide && mv wide "$file"
    done
    is_named ""
}

@test "an internal part marked as external" {
    sed -i 's|"/>|" TargetMode="External"/>|' "$ORIGIN_RELS" "$MODEL_RELS"
    is_named_and_mended "warning external-target"
}

@test "a target and a value in another case" {
    mv tree/aasx/manual.pdf tree/aasx/Manual.PDF
    is_named_and_mended "warning target-spelling"
}

@test "a relative target that fits only from the root" {
    sed -i 's|Target="/|Target="|' "$ORIGIN_RELS"
    set_values aasx/manual.pdf
    is_named_and_mended "warning relative-target"
}

@test "a file: value that names a part" {
    set_values file:///aasx/manual.pdf
    is_named_and_mended "warning file-uri"
}

@test "a space and an umlaut in a name" {
    mv tree/aasx/manual.pdf "tree/aasx/Prüf bericht.pdf"
    sed -i 's|manual.pdf|Prüf bericht.pdf|' "$MODEL_RELS" tree/aasx/data.json
    is_named_and_mended "warning part-name"
}

@test "%20 in a name is legal, but Apache POI fails on it" {
    mv tree/aasx/manual.pdf tree/aasx/the%20manual.pdf
    sed -i 's|manual.pdf|the%20manual.pdf|' "$MODEL_RELS" tree/aasx/data.json
    is_named_and_mended "note awkward-name"
    equals "$(file_values mended.aasx)" /aasx/the_manual.pdf
}

@test "names that differ only by case" {
    echo other >tree/aasx/MANUAL.pdf
    set_values /aasx/manual.pdf /aasx/MANUAL.pdf
    is_named_and_mended "error duplicate-part, warning unrelated-file"
    equals "$(unzip -p mended.aasx "$(file_values mended.aasx | cut -d ' ' -f 2 | cut -c 2-)")" other
}

@test "a relationship id that starts with a digit" {
    sed -i 's|Id="r|Id="|' "$ROOT_RELS"
    is_named_and_mended "warning relationship-id"
    contains "$(aas-validate in.aasx)" 'in.aasx!/_rels/.rels:2:1: warning: relationship-id: the Id "1" starts with a digit'
}

@test "a repeated relationship id" {
    relationships "$MODEL_RELS" "$AAS_RELATION/aas-suppl" /aasx/manual.pdf urn:other /aasx/manual.pdf
    sed -i 's|"r2"|"r1"|' "$MODEL_RELS"
    is_named_and_mended "error relationships"
}

@test "an orphan part" {
    echo stray >tree/stray.pdf
    is_named_and_mended "warning orphan-part"
    equals "$(unzip -p mended.aasx stray.pdf)" stray
}

@test "an attachment without a relationship" {
    rm "$MODEL_RELS"
    is_named_and_mended "warning unrelated-file"
}

@test "relationships to and from parts that are not there" {
    relationships "$MODEL_RELS" "$AAS_RELATION/aas-suppl" /aasx/manual.pdf "$AAS_RELATION/aas-suppl" /gone.pdf
    relationships tree/_rels/gone.pdf.rels
    is_named_and_mended "warning dangling-relationship"
    equals "$(aas-validate in.aasx | grep -c dangling-relationship:)" 2
}

@test "no content types" {
    rm "$TYPES"
    is_named_and_mended "error content-types"
}

@test "a part without a type" {
    sed -i '/"pdf"/d' "$TYPES"
    is_named_and_mended "error content-types"
}

@test "a type that is none" {
    sed -i 's|application/pdf|pdf|' "$TYPES"
    is_named_and_mended "error content-types"
}

@test "a type that is declared twice, or for no part" {
    sed -i '/"pdf"/p; /Override/{p; s/aasx-origin/gone/}' "$TYPES"
    is_named_and_mended "warning content-type-entry"
    equals "$(aas-validate in.aasx | grep -c content-type-entry:)" 2
}

@test "an origin with content" {
    echo hello >tree/aasx/aasx-origin
    is_named_and_mended "warning origin-content"
}

@test "a model that is related from the root" {
    relationships "$ROOT_RELS" "$AAS_RELATION/aas-spec" /aasx/data.json
    rm "$ORIGIN_RELS" tree/aasx/aasx-origin
    sed -i /Override/d "$TYPES"
    is_named_and_mended "error origin"
}

@test "two thumbnails" {
    touch tree/a.png tree/b.png
    relationships "$ROOT_RELS" "$AAS_RELATION/aasx-origin" /aasx/aasx-origin \
        "$OPC_RELATION/metadata/thumbnail" /a.png "$OPC_RELATION/metadata/thumbnail" /b.png
    is_named_and_mended "warning thumbnail"
    equals "$(parts mended.aasx thumbnail), $(parts mended.aasx attachment)" "/a.png, /aasx/manual.pdf /b.png"
}

@test "a thumbnail that is related from the origin" {
    touch tree/a.png
    relationships "$ORIGIN_RELS" "$AAS_RELATION/aas-spec" data.json "$OPC_RELATION/metadata/thumbnail" /a.png
    is_named_and_mended "warning thumbnail"
}

@test "a split model in 3.x" {
    environment urn:test:more >tree/aasx/more.json
    relationships "$MODEL_RELS" "$AAS_RELATION/aas-suppl" manual.pdf "$AAS_RELATION/aas-spec-split" more.json
    is_named_and_mended "note several-models, warning relationship-type" "note several-models"
    equals "$(aasx-unpack mended.aasx | jq -c '[.submodels[].id]')" '["urn:test:docs","urn:test:more"]'
}

@test "a split model in 2.0 is merged, and stays split" {
    rm tree/aasx/data.json "$MODEL_RELS"
    old_environment 2 urn:one manual.pdf >tree/aasx/one.xml
    old_environment 2 urn:two /aasx/manual.pdf >tree/aasx/two.xml
    relationships "$ORIGIN_RELS" "$AAS_RELATION/aas-spec" one.xml
    relationships tree/aasx/_rels/one.xml.rels "$AAS_RELATION/aas-spec-split" two.xml "$AAS_RELATION/aas-suppl" manual.pdf
    is_named "note several-models, warning relationship-type, warning unrelated-file"
    equals "$(aasx-unpack in.aasx | jq -c '[.submodels[].identification.id]')" '["urn:one","urn:two"]'
    aasx-pack -o mended.aasx tree
    equals "$(findings mended.aasx)" "note several-models"
    contains "$(unzip -p mended.aasx aasx/_rels/one.xml.rels)" 'aas-spec-split" Target="/aasx/two.xml"'
}

@test "model parts that disagree" {
    relationships "$ORIGIN_RELS" "$AAS_RELATION/aas-spec" data.json "$AAS_RELATION/aas-spec" second
    sed -i '/Override/{p; s/aasx-origin/second/}' "$TYPES"
    environment urn:test:docs >tree/aasx/second
    is_named "error conflicting-parts, note several-models"
    xml_environment 3/0 urn:test:docs >tree/aasx/second
    is_named "note several-models, warning differing-copy"
}

@test "a package without a model is invalid" {
    for file in tree/aasx/data.json "$ORIGIN_RELS" "$ROOT_RELS"; do
        rm "$file"
        is_named "error no-model"
    done
}

@test "a broken relationships part is one finding, and a DTD is never loaded" {
    sed -i 's|</Relationships>||' "$MODEL_RELS"
    is_named "error relationships"
    contains "$(aas-validate in.aasx)" "it is cut short"
    make_tree
    mkfifo trap
    sed -i "1i <!DOCTYPE Relationships SYSTEM \"$PWD/trap\">" "$ORIGIN_RELS"
    is_named "error relationships"
    run -1 aasx-unpack in.aasx
    contains "$output" DOCTYPE
}

add_core_properties() {
    echo "$1" >tree/core.xml
    sed -i '/Override/a <Override PartName="/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/>' "$TYPES"
    relationships "$ROOT_RELS" "$AAS_RELATION/aasx-origin" aasx/aasx-origin "$OPC_RELATION/metadata/core-properties" core.xml
}

@test "core properties that are not XML" {
    add_core_properties nonsense
    is_named_and_mended "warning core-properties"
    equals "$(parts mended.aasx attachment)" "/aasx/manual.pdf /core.xml"
}

@test "a date without its type in the core properties" {
    add_core_properties '<coreProperties><created xmlns="http://purl.org/dc/terms/">2024-05-31</created></coreProperties>'
    is_named_and_mended "warning core-properties"
    contains "$(unzip -p mended.aasx core.xml)" '<dcterms:created xsi:type="dcterms:W3CDTF">2024-05-31<'
}

@test "a wrong checksum in any part" {
    for part in aasx/manual.pdf aasx/data.json aasx/_rels/data.json.rels '[Content_Types].xml'; do
        zip_tree
        craft in.aasx spoil_checksum "$part"
        equals "$(findings in.aasx)" "error part-unreadable"
        equals "$(aas-validate --format json in.aasx | jq -r '.findings[].part')" "/$part"
    done
}

@test "a ZIP password, and a compression method that OPC lacks" {
    seq 1000 >tree/aasx/manual.pdf
    zip_tree
    (cd tree && zip -q -P secret ../in.aasx aasx/manual.pdf)
    equals "$(findings in.aasx)" "error zip-encryption"
    run -1 aasx-unpack -C out in.aasx
    contains "$output" password
    is_named "error zip-compression" -Z bzip2
}

@test "a name that leads out, and an archive that is cut short" {
    zip_tree
    craft in.aasx add ../evil.pdf
    equals "$(findings in.aasx)" "error unsafe-part-name, warning orphan-part"
    head -c 500 in.aasx >cut.aasx
    equals "$(findings cut.aasx)" "error package-unreadable"
}

@test "S/MIME encryption of the package, the model or an attachment is recognised" {
    openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=partner 2>/dev/null
    zip_tree
    for form in SMIME PEM DER; do
        openssl cms -encrypt -binary -aes256 -outform "$form" -in in.aasx -out "sealed.$form" cert.pem
        run -1 aasx-unpack "sealed.$form"
        contains "$output" "is encrypted"
        equals "$(findings "sealed.$form")" "error package-unreadable"
    done
    cp sealed.DER tree/aasx/manual.pdf
    is_named "note encrypted-part"
    contains "$(aasx-unpack --list in.aasx)" "application/pdf  (encrypted)"
    make_tree
    cp sealed.SMIME tree/aasx/data.json
    is_named "error part-unreadable"
    run -1 aasx-unpack in.aasx
    contains "$output" "the model is encrypted"
}

@test "a model part holds one environment" {
    environment urn:test:more >>tree/aasx/data.json
    is_named_and_mended "error model-part"
    rm -r out
    submodel urn:test:docs /aasx/manual.pdf >tree/aasx/data.json
    is_named_and_mended "error model-part"
}

@test "the published nameplate has its AASd-120 errors, each with a path and a line" {
    need_shared
    run -1 aas-validate --format json "$SHARED/corpus/templates/IDTA_02006-3-0_Template_Digital_Nameplate.aasx"
    jq -e '[.findings[] | select(.rule == "AASd-120")] |
        length > 0 and all(.line > 0 and (.path | startswith("Nameplate.")) and .part)' <<<"$output"
}
