#!/usr/bin/env bats
# aasx-pack --files with a package, or with the folder that one was extracted to.
load ../helpers/common
load ../helpers/aasx

# in.aasx has a thumbnail, core properties, an attachment that the model does not name, and a foreign part
# with a relationship of its own.
make_rich_package() {
    make_tree
    cp "$SAMPLES/motor/motor.png" tree/cover.png
    echo spare >tree/aasx/spare.pdf
    echo '<own/>' >tree/own.xml
    echo more >tree/more.pdf
    echo '<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"
        xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Pump</dc:title></coreProperties>' >tree/meta.xml
    relationships tree/_rels/.rels "$AAS_RELATION/aasx-origin" /aasx/aasx-origin urn:test:own /own.xml \
        "$OPC_RELATION/metadata/thumbnail" /cover.png "$OPC_RELATION/metadata/core-properties" /meta.xml
    relationships tree/_rels/own.xml.rels urn:test:more /more.pdf
    relationships tree/aasx/_rels/data.json.rels "$AAS_RELATION/aas-suppl" /aasx/manual.pdf \
        "$AAS_RELATION/aas-suppl" /aasx/spare.pdf
    sed -i 's|</Types>|<Override PartName="/own.xml" ContentType="application/x-own"/>\
        <Override PartName="/aasx/manual.pdf" ContentType="application/x-manual"/>\
        <Override PartName="/meta.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/>&|' \
        'tree/[Content_Types].xml'
    zip_tree
}

# through FILTER [OPTION]...: in.aasx becomes out.aasx.
through() {
    aasx-unpack in.aasx | jq "$1" | aasx-pack --files in.aasx -o out.aasx "${@:2}"
}

listing() {
    aasx-unpack --list --json "$1" | jq -r '"\(.name) \(.role) \(.type)"' | sort
}

@test "every part keeps its name, role, type and bytes, and the model is the new one" {
    make_rich_package
    run -0 through '.submodels[0].idShort = "Papers"'
    equals "$output" ""
    equals "$(listing out.aasx)" "$(listing in.aasx)"
    for part in cover.png meta.xml own.xml more.pdf aasx/manual.pdf aasx/spare.pdf; do
        unzip -p out.aasx "$part" | cmp - "tree/$part"
    done
    contains "$(unzip -p out.aasx _rels/.rels)" urn:test:own
    contains "$(unzip -p out.aasx _rels/own.xml.rels)" urn:test:more
    equals "$(unzip -p out.aasx aasx/data.json | jq -r '.submodels[0].idShort')" Papers
    is_flawless out.aasx
}

@test "the output may be the package itself, which a failure leaves as it was" {
    make_rich_package
    cp in.aasx before.aasx
    run -1 through '.submodels[0].idShort = "no name"' -o in.aasx
    run ! through '.submodels[0] | error' -o in.aasx
    cmp in.aasx before.aasx
    through '.submodels[0].idShort = "Papers"' -o in.aasx
    equals "$(listing in.aasx)" "$(listing before.aasx)"
    contains "$(aasx-unpack in.aasx)" Papers
    is_flawless in.aasx
}

@test "options and a newly declared content type win over the package" {
    make_rich_package
    through '.submodels[0].submodelElements[1].contentType = "text/plain"' --as xml --creator Us
    equals "$(parts out.aasx model)" /aasx/data.xml
    contains "$(listing out.aasx)" '/aasx/manual.pdf attachment text/plain'
    contains "$(unzip -p out.aasx meta.xml)" '>Pump<'
    contains "$(unzip -p out.aasx meta.xml)" '>Us<'
}

@test "the metamodel version of the package stays, though JSON does not tell it" {
    xml_environment 3/1 urn:s | aasx-pack -o in.aasx
    through .
    contains "$(unzip -p out.aasx aasx/data.xml)" https://admin-shell.io/aas/3/1
}

@test "a file that is no longer named stays with a note, and a new name must be there" {
    make_rich_package
    run -0 through 'del(.submodels[0].submodelElements[1])'
    equals "$output" 'aasx-pack: in.aasx!/aasx/manual.pdf is kept, though the new model does not name it'
    equals "$(listing out.aasx)" "$(listing in.aasx)"
    run -1 through '.submodels[0].submodelElements[1].value = "/aasx/typo.pdf"'
    contains "$output" 'error: missing-file'
}

@test "a file that the package never had is only a warning" {
    make_tree
    environment urn:s /aasx/manual.pdf /aasx/never.pdf >tree/aasx/data.json
    zip_tree
    run -0 through .
    contains "$output" 'warning: missing-file'
}

@test "several model parts become one, and an orphan is kept" {
    make_tree
    environment urn:second >tree/aasx/second.json
    echo lost >tree/lost.pdf
    relationships tree/aasx/_rels/aasx-origin.rels "$AAS_RELATION/aas-spec" /aasx/data.json \
        "$AAS_RELATION/aas-spec" /aasx/second.json
    zip_tree
    run -0 through .
    contains "$output" '/aasx/second.json is left out: the new model is all in /aasx/data.json'
    equals "$(aasx-unpack out.aasx | jq -r '[.submodels[].id] | join(" ")')" 'urn:test:docs urn:second'
    equals "$(parts out.aasx attachment)" '/aasx/manual.pdf /lost.pdf'
    is_flawless out.aasx
}

@test "the package may be an input as well, and gives each file once" {
    make_rich_package
    submodel urn:second /aasx/manual.pdf | aasx-pack --files in.aasx -o out.aasx in.aasx -
    equals "$(listing out.aasx)" "$(listing in.aasx)"
}

@test "a signature is named as lost, and nothing of it stays" {
    cp "$ROOT/tests/data/signed-0.1.0.aasx" in.aasx
    run -0 through .
    equals "$output" 'aasx-pack: warning: in.aasx is signed, and the new package is not; sign it with aasx-sign'
    lacks "$(listing out.aasx)" signature
    is_flawless out.aasx
}

@test "an extracted folder gives its thumbnail and core properties, and what stays behind is named" {
    make_rich_package
    aasx-unpack -C parts in.aasx
    run -0 aasx-pack --files parts -o out.aasx tree/aasx/data.json
    contains "$output" '/aasx/spare.pdf is left out'
    contains "$output" '/own.xml is left out'
    lacks "$output" manual.pdf
    equals "$(parts out.aasx thumbnail)" /cover.png
    contains "$(unzip -p out.aasx docProps/core.xml)" '>Pump<'
    is_flawless out.aasx
}

@test "a subfolder of an extracted package gives a warning, and nothing from above it" {
    make_rich_package
    run -0 aasx-pack -o out.aasx tree/aasx/data.json
    contains "$output" 'tree is an extracted package, whose thumbnail and core properties are not taken'
    equals "$(parts out.aasx thumbnail)" ""
}

@test "the default thumbnail of the only shell is also the package's" {
    cp "$SAMPLES/motor/motor.png" .
    shells() {
        jq -n --argjson count "$1" --arg type "$2" '{assetAdministrationShells: [range($count) | {
            modelType: "AssetAdministrationShell", id: "urn:shell:\(.)", assetInformation: {assetKind: "Instance",
            globalAssetId: "urn:asset", defaultThumbnail: {path: "motor.png", contentType: $type}}}]}'
    }
    shells 1 image/png | aasx-pack -o one.aasx
    equals "$(parts one.aasx thumbnail)" /aasx/files/motor.png
    is_flawless one.aasx
    shells 2 image/png | aasx-pack -o two.aasx
    equals "$(parts two.aasx thumbnail)" ""
    shells 1 text/plain | aasx-pack -o text.aasx
    equals "$(parts text.aasx thumbnail)" ""
}
