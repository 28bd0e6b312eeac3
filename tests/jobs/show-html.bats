#!/usr/bin/env bats
# aas-show --html. check/html-browser.bats opens its pages in Chromium.
load ../helpers/common
load ../helpers/reading

pack_motor() {
    aasx-pack --asset-id urn:example:motor -o motor.aasx "${1:-$SAMPLES/motor}"/*.{json,xml}
}

# page_of ELEMENTS [OPTION]...: the elements are a jq expression.
page_of() {
    jq -n 'def property($name; $value): {modelType: "Property", idShort: $name, valueType: "xs:string", value: $value};
        {modelType: "Submodel", id: "urn:sm", idShort: "Data", submodelElements: ['"$1"']}' | aas-show --html "${@:2}"
}

@test "an attachment is saved as it was packed, whatever its padding" {
    cp -R "$SAMPLES/motor" .
    for _ in 1 2 3; do
        echo >>motor/manual.pdf
        pack_motor motor
        aas-show --html motor.aasx | sed -n 's/.*download="manual.pdf" href="[^,]*,\([^"]*\)".*/\1/p' | base64 -d |
            cmp - motor/manual.pdf
    done
}

@test "past the stated size attachments are only named, and pictures go first" {
    pack_motor
    run -0 --separate-stderr aas-show --html --embed 2K motor.aasx
    contains "$output" 'manual.pdf <small>2 kB, too large for this page'
    equals "$(grep -c '<img' <<<"$output")" 2
    # shellcheck disable=SC2154 # run sets it
    contains "$stderr" '1 attachment is only named'
    lacks "$(aas-show --html --embed 0 motor.aasx)" base64
}

@test "a thumbnail that is no picture is not read again for each shell" {
    truncate -s 1M a.png
    jq -n '{assetAdministrationShells: [range(100) | {modelType: "AssetAdministrationShell", id: "urn:a:\(.)",
        assetInformation: {assetKind: "Type", globalAssetId: "urn:b:\(.)", defaultThumbnail: {path: "a.png"}}}]}' >m.json
    aasx-pack -o m.aasx m.json
    unzip -q m.aasx -d parts
    (cd parts && zip -q0rD ../stored.aasx .)
    contains "$(aas-show --html stored.aasx | cut -c 1-100)" 'download="a.png"'
    (($(bytes_read aas-show --html stored.aasx) < 20 << 20))
}

@test "a damaged attachment is named, and the page is whole" {
    pack_motor
    unzip -q motor.aasx -d parts
    (cd parts && zip -q0rD ../stored.aasx .)
    LC_ALL=C sed -i 's/%PDF-/%PDX-/' stored.aasx
    run -0 aas-show --html stored.aasx
    contains "$output" 'manual.pdf <small>2 kB, cannot be read'
    contains "$output" 'it is left out of the page'
    contains "$output" '</html>'
}

@test "names, values and the page's own words follow the language" {
    pack_motor
    run -0 env LANG=de_AT.UTF-8 aas-show --html motor.aasx
    contains "$output" '<html lang="de">'
    contains "$output" '<h1>Drehstrom-Asynchronmotor, 7,5 kW</h1>'
    contains "$output" '<dt>Seriennummer</dt><dd>24-018342'
    contains "$output" '>Bemessungsleistung</dt><dd>7.5 kW'
    contains "$(aas-show --html --lang dsb motor.aasx)" '<dt>Serial number</dt>'
}

@test "idShorts become words" {
    equals "$(page_of 'property("URIOfTheProduct", "max_speed", "Marking01", "PCFCO2eq", "KnownURLs", "pH", "_"; "")' |
        sed -n 's/.*<dt>\(.*\)<.dt>.*/\1/p' | paste -sd '|')" 'URI of the product|Max speed|Marking 01|PCFCO2eq|Known URLs|pH|_'
}

@test "each kind of value is in plain words" {
    run -0 page_of 'property("On"; "true") + {valueType: "xs:boolean"}, property("Word"; "true"), property("Lines"; "a\nb"),
        {modelType: "Range", idShort: "Low", max: "4"}, {modelType: "Range", idShort: "High", min: "5"},
        {modelType: "Blob", idShort: "Note", contentType: "text/plain", value: "aGk="},
        {modelType: "Operation", idShort: "Go", outputVariables: [{value: property("Done"; "")}]}'
    for part in 'On</dt><dd>yes<' 'Word</dt><dd>true<' '<dd>a&#10;b<' '<dd>up to 4<' '<dd>from 5<' \
        '"Note.txt" href="data:application/octet-stream;base64,aGk="' 'Done <small>output'; do
        contains "$output" "$part"
    done
}

@test "a reference is a link where the page has its target, also further down and in a list" {
    # shellcheck disable=SC2016 # the variable is one of jq
    run -0 page_of '("1", "2") as $index | {modelType: "ReferenceElement", idShort: "To\($index)", value: {keys: [
        {type: "Submodel", value: "urn:sm"}, {type: "SubmodelElementList", value: "Sizes"}, {type: "Property", value: $index}]}}
        | ., if $index == "2" then {modelType: "SubmodelElementList", idShort: "Sizes",
            value: [property(""; "small", "large") | del(.idShort)]} else empty end'
    [[ $output =~ href=\"#(e[0-9]+)\"\>Data\ ›\ Sizes\ ›\ 2\< ]]
    contains "$output" "<div id=\"${BASH_REMATCH[1]}\">large<"
    contains "$output" '<dd>Data.Sizes[2]</dd>'
}

@test "the asset comes first wherever its shell stands, and the page is the same each time" {
    jq '{submodels} + .' "$ROOT/tests/data/everything.json" >late.json
    aas-show --html late.json >late.html
    aas-show --html late.json | cmp - late.html
    equals "$(grep -c '<header' late.html) $(grep -c '<h2' late.html)" '2 1'
    equals "$(grep -o -m 1 '<header\|<details' late.html)" '<header'
}

@test "only --all shows the metamodel's fields" {
    lacks "$(aas-show --html "$SAMPLES/motor/nameplate.json")" semanticId
    contains "$(aas-show --html --all "$SAMPLES/motor/nameplate.json")" 'semanticId: 0112/2///61987#ABA565'
}

@test "what is no model gives no page, and a failed write status 2" {
    run -1 --separate-stderr aas-show --html < <(head -c 2000 "$SAMPLES/motor/nameplate.json")
    equals "$output" ""
    run -2 aas-show --html --flat "$SAMPLES/motor/nameplate.json"
    to_full_disk() { aas-show --html "$SAMPLES/motor/nameplate.json" >/dev/full; }
    run -2 to_full_disk
}
