#!/usr/bin/env bats
# The pages of aas-show and aas-validate in Chromium, which starts once for all these tests.
load ../helpers/common

# Markup that asks the listener for something, wherever it gets out of its quotes.
hostile_text() {
    printf '%s' "\"'></title></style></pre><img src=$LISTENER/img onerror=fetch('/run')><script>fetch('/run')</script>&amp;"
}

write_hostile_package() {
    local -r drawing="<svg xmlns='http://www.w3.org/2000/svg' width='40' height='30' onload='fetch(\"$LISTENER/svg\")'>
        <style>@import '$LISTENER/svg-style';</style><image href='$LISTENER/svg-image' width='9' height='9'/>
        <script>fetch('$LISTENER/svg-script')</script></svg>"
    echo "$drawing" >drawing.svg
    echo "<html>$(hostile_text)$drawing" >page.png
    jq -n --arg x "$(hostile_text)" --arg far "$LISTENER/file.png" --arg blob "$(base64 -w0 drawing.svg)" '
        def texts: [{language: $x, text: $x}];
        def to($type): {type: "ModelReference", keys: [{type: $type, value: $x}]};
        def named($class): {modelType: $class, idShort: $x, displayName: texts, description: texts};
        def file($name; $path): {modelType: "File", idShort: $name, contentType: "image/png", value: $path};
        {submodels: [named("Submodel") + {id: $x, submodelElements: [
            {modelType: "Property", idShort: "ManufacturerProductDesignation", valueType: "xs:int", value: $x},
            {modelType: "Property", idShort: "Steering", valueType: "xs:string", value: "a\u202eb\u0000c\u001b"},
            {modelType: "Property", idShort: ("Long" * 60), valueType: "xs:string", value: ("w" * 500)},
            named("Range") + {min: $x, max: $x, semanticId: to("GlobalReference"), qualifiers: [{type: $x, value: $x}]},
            named("MultiLanguageProperty") + {value: texts},
            named("ReferenceElement") + {value: to("Submodel")},
            named("Entity") + {globalAssetId: $x, statements: [named("Blob") + {contentType: $x, value: "AAAA"}]},
            named("Blob") + {contentType: "image/svg+xml", value: $blob},
            file("Drawing"; "/drawing.svg"), file("Disguised"; "/page.png"), file("Far"; $far),
            file("Script"; "javascript:fetch(\"/run\")"), file("Inline"; "data:text/html," + $x)]}],
         assetAdministrationShells: [named("AssetAdministrationShell") + {id: "urn:shell", submodels: [to("Submodel")],
            assetInformation: {globalAssetId: $x, specificAssetIds: [{name: $x, value: $x}], defaultThumbnail: {path: $far}}}],
         conceptDescriptions: [{modelType: "ConceptDescription", id: ($x + " "), embeddedDataSpecifications: [
            {dataSpecificationContent: {modelType: "DataSpecificationIec61360", unit: $x, preferredName: texts}}]}]}' >hostile.json
    aasx-pack --force --as json -o "$1" hostile.json
    cp page.png '"><img src=part>.txt'
    zip -q "$1" '"><img src=part>.txt'
}

write_pages() {
    local -r package='<img src=name>.aasx'
    write_hostile_package "$package"
    aas-show --html --all "$package" >sheet.html
    aas-validate --format html "$package" hostile.json >report.html || (($? == 1))
    aasx-pack --asset-id urn:example:motor -o motor.aasx "$SAMPLES"/motor/*.{json,xml}
    aas-show --html motor.aasx >motor.html
    aas-show --html "$ROOT/tests/data/everything.json" >everything.html
    # These show that the listener hears a page that loads something, and that our policy stops it.
    echo "<img src=$LISTENER/open>" >control.html
    sed "s,<main>,<img src=$LISTENER/behind-policy>," motor.html >fenced.html
}

setup_file() {
    command -v chromium || [[ -n ${CI:-} ]] || skip "\`make deps\` installs Chromium"
    cd "$BATS_FILE_TMPDIR" || return
    export -f hostile_text write_hostile_package write_pages
    "$ROOT/tests/helpers/browse.py" bash -ec write_pages >seen.json
}

seen() {
    jq -cr "$1" "$BATS_FILE_TMPDIR/seen.json"
}

@test "no page loads anything, even without its policy, and the policy would stop it" {
    equals "$(seen '.requests - ["/open"]')" '["/behind-policy"]'
    contains "$(seen .requests)" /open
}

@test "hostile text stays text" {
    local -r pages='[.pages["sheet", "bare-sheet", "report", "bare-report"]]'
    equals "$(seen "$pages"' | map(.tags[]) | unique - ("a b bdi br dd details div dl dt footer h1 h2 h3 header img li
        main mark ol p pre section small span strong summary table tbody td th tr" | [scan("\\S+")])')" '[]'
    equals "$(seen "$pages"' | map(.attributes[]) | unique - ("alt charset class content download href http-equiv id
        lang name open rel src title" | [scan("\\S+")])')" '[]'
    equals "$(seen "$pages"' | map(.links[] | select(test("^(#(e|f|file)[0-9]+$|data:application/octet-stream;)") | not))')" '[]'
    contains "$(seen .pages.sheet.title)" "<script>fetch('/run')</script>&amp;"
    contains "$(seen '.pages.sheet.rows[]')" 'Script|javascript:fetch("/run")'
    contains "$(seen '.pages.sheet.rows[]')" 'Steering|a\u202eb\x00c\x1b'
    contains "$(seen .pages.sheet.text)" '"><img src=part>.txt'
    contains "$(seen '.pages.report.headings[1]')" '<img src=name>.aasx'
    contains "$(seen .pages.report.text)" '</title></style></pre>'
    equals "$(seen .pages.report.pictures)" '[]'
}

@test "pictures are drawn, SVG too, and a page that is called a picture is none" {
    equals "$(seen '.pages.sheet.pictures | map(.[1])')" '[40,40]'
    equals "$(seen '.pages.motor.pictures | map([.[0], .[1] > 0])')" '[["motor.png",true],["motor.png",true]]'
}

@test "the motor reads as a data sheet" {
    equals "$(seen .pages.motor.headings)" '["Three-phase induction motor, 7.5 kW","Nameplate","Technical data","Files"]'
    equals "$(seen '.pages.motor.rows[0]')" 'Type|DM 132 M4'
    contains "$(seen '.pages.motor.rows[]')" $'\nRated power|7.5 kW\n'
    contains "$(seen '.pages.motor.rows[]')" '|-20 … 40 °C'
}

@test "each link within a page has one target, and a phone needs no sideways scrolling" {
    equals "$(seen '.pages | map_values(select(.overflows or .repeatedIds > 0 or any(.targets[]; . == null))) | keys')" '[]'
    equals "$(seen '.pages.everything.targets | length > 1')" true
}
