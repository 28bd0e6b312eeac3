#!/usr/bin/env bats

load ../helpers/common
load ../helpers/validate
load ../helpers/template

# value_of PATH ARGUMENT...: the values of the flat lines with this path.
value_of() {
    aas-show --flat "${@:2}" | awk -F '\t' -v path="$1" '$1 == path { print $2 }'
}

@test "the tree has shells, submodels, elements, units and files" {
    aasx-pack --asset-id urn:example:motor -o motor.aasx "$SAMPLES"/motor/*.{json,xml}
    run -0 aas-show <motor.aasx
    contains "$output" $':aas\n  Product: Three-phase induction motor, 7.5 kW\n  Manufacturer: Example Drives GmbH\n'
    contains "$output" $'\n  Asset ID: urn:example:motor\n  Submodels: Nameplate, TechnicalData\n'
    equals "$(value_of 'motor#assetInformation.globalAssetId' motor.aasx)" urn:example:motor
    contains "$output" $'\n\nSubmodel Nameplate = urn:example:motor-1:nameplate\n  URIOfTheProduct = https:'
    contains "$output" $'\n  TechnicalPropertyAreas\n    [0]\n      RatedPower = 7.5 kW\n'
    contains "$output" "AmbientTemperature = -20 .. 40 °C"
    contains "$output" "/aasx/files/manual.pdf: $(wc -c <"$SAMPLES/motor/manual.pdf") bytes"
    lacks "$output" $'\e'
}

@test "the tree tells an asset's other ids by their names" {
    run -0 aas-show <<<'{"modelType":"AssetAdministrationShell","id":"urn:s","assetInformation":{
        "specificAssetIds":[{"name":"GTIN\n","value":"4\t2"}],"defaultThumbnail":{"path":"/a.png"}}}'
    equals "$output" $'Shell urn:s\n  GTIN\\n: 4\\t2\n  Thumbnail: /a.png'
}

@test "texts follow the locale, then English, then whatever there is" {
    show() { env -u LANGUAGE -u LC_ALL -u LC_MESSAGES "$@" aas-show "$SAMPLES/motor/nameplate.json"; }
    contains "$(show LANG=de_CH.UTF-8)" "= Drehstrom-Asynchronmotor, 7,5 kW"$'\n'
    contains "$(show LANG=de_CH.UTF-8)" "= Example Drives GmbH [en]"
    contains "$(show LANG=fr_FR LANGUAGE=it:de)" Drehstrom
    contains "$(show LANG=de_DE LC_ALL=C)" Three-phase
    contains "$(show LANG=fr_FR)" "Street = Musterstraße 12 [de]"
    contains "$(aas-show --lang de "$SAMPLES/motor/technical-data.xml")" "RatedPower (Bemessungsleistung) = 7.5 kW"
}

@test "flat lines have every language, unless one is chosen" {
    local -r path=Nameplate.ManufacturerProductDesignation file=$SAMPLES/motor/nameplate.json
    equals "$(LANG=de_DE value_of "$path" "$file")" $'Three-phase induction motor, 7.5 kW [en]\nDrehstrom-Asynchronmotor, 7,5 kW [de]'
    equals "$(value_of "$path" --lang de "$file")" "Drehstrom-Asynchronmotor, 7,5 kW"
}

@test "each kind of element has its value" {
    local -r file=$ROOT/tests/data/everything.json
    equals "$(value_of Operation.Flow "$file")" "12.5 m³/h"
    equals "$(value_of 'Operation.Services[1]' "$file")" 2024-05-06
    equals "$(value_of Operation.Safety "$file")" "-> Operation.Documents[0], page=4"
    equals "$(value_of Operation.Parts.Feeds "$file")" "urn:example:asset:pump -> urn:example:asset:tank"
    equals "$(value_of Operation.Parts.Feeds.Delay "$file")" PT4S
    equals "$(value_of Operation.Dose.Dosed#modelType --all "$file")" "Property, in outputVariables"
    # The check value of CRC-32.
    equals "$(submodel "$(element Blob Bb '' "\"value\":\"$(printf 123456789 | base64)\"")" | value_of Sm.Bb)" \
        "9 bytes, CRC-32 cbf43926"
}

@test "a unit may come from a unit's own description, and through a list" {
    concept() {
        printf '{"modelType":"ConceptDescription","id":"urn:%s","embeddedDataSpecifications":[{"dataSpecificationContent":' "$1"
        printf '{"modelType":"DataSpecificationIec61360",%s}}]}\n' "$2"
    }
    {
        submodel "$(element SubmodelElementList Ll '' "\"semanticIdListElement\":$(external length)" "$(items value "$(typed '' '' int 3)")")"
        concept length "\"unitId\":$(external metre)"
        concept metre '"symbol":"m"'
    } >model.json
    equals "$(value_of 'Sm.Ll[0]' model.json)" "3 m"
}

@test "JSON and XML give the same lines, whatever the order of members" {
    local -r file=$ROOT/tests/data/everything.json
    aas-filter --to xml "$file" >model.xml
    aas-show --flat --all "$file" >expected
    grep -q 'qualifiers\[0\].type' expected
    aas-show --flat --all model.xml | diff expected -
    jq -S . "$file" | aas-show --flat --all | grep -v '^$' | sort | diff <(sort expected) -
}

@test "control characters never break a line or reach the terminal" {
    submodel "$(typed 'A\tb' '' string 'x\ny\u001b[2J')" >model.json
    equals "$(aas-show --flat model.json | tail -1)" 'Sm.A\tb'$'\t''x\ny\x1b[2J'
    lacks "$(aas-show --all model.json)" $'\e'
}

@test "older models are shown with their views" {
    contains "$(aas-show "$SAMPLES/access/pump-2.0.json")" $'  View Safety\n    containedElements[0]: Data.MaxPressure'
}

@test "as git's textconv it shows a changed value and a changed attachment" {
    cp -R "$SAMPLES/motor" .
    git init -q .
    echo '*.aasx diff=aas' >.gitattributes
    git config diff.aas.textconv 'aas-show --flat --all'
    aasx-pack -o motor.aasx motor/nameplate.json
    git add motor.aasx
    sed -i s/Musterstadt/Beispielstadt/ motor/nameplate.json
    echo >>motor/manual.pdf
    aasx-pack -o motor.aasx motor/nameplate.json
    run -0 git diff -U0 motor.aasx
    contains "$output" $'\n+Nameplate.AddressInformation.CityTown\tBeispielstadt [de]\n'
    contains "$output" $'\n+/aasx/files/manual.pdf\t'
    equals "$(grep -c '^+[^+]' <<<"$output")" 2
}

@test "a long blob has the checksum that gzip gives it" {
    seq 10000 >blob
    local -r checksum=$(gzip <blob | tail -c 8 | od -An -N4 -tx1 | awk '{ print $4 $3 $2 $1 }')
    equals "$(aas-show --flat <<<"{\"modelType\":\"Submodel\",\"id\":\"s\",\"submodelElements\":[
        {\"modelType\":\"Blob\",\"idShort\":\"Bb\",\"value\":\"$(base64 -w0 blob)\"}]}" | tail -n 1)" \
        $'s.Bb\t'"48894 bytes, CRC-32 $checksum"
}

@test "a large blob takes no more memory to show than to validate" {
    skip_if_sanitized 'it measures memory'
    {
        printf '{"modelType":"Submodel","id":"s","submodelElements":[{"modelType":"Blob","idShort":"Bb","value":"'
        head -c 24000001 /dev/zero | base64 -w0
        echo '"}]}'
    } >model.json
    command time -f %M -o most aas-validate model.json
    command time -f %M -o tree aas-show model.json | grep -F '24000001 bytes'
    command time -f %M -o page aas-show --html model.json | grep -F '24.0 MB, too large'
    echo "$(<tree) and $(<page) KB, against $(<most) KB"
    (($(<tree) < $(<most) + 8000 && $(<page) < $(<most) + 8000))
}

@test "a message, and a pipe that cannot be kept, are refused with the cause" {
    run -1 aas-show "$SAMPLES/bidding/call.json"
    contains "$output" 'holds an I4.0 message'
    TMPDIR=absent run -2 aas-show < <(cat "$SAMPLES/motor/nameplate.json")
    contains "$output" absent
}

@test "what is not a model is status 1, and a failed write status 2" {
    run -1 --separate-stderr aas-show < <(head -c 2000 "$SAMPLES/motor/nameplate.json")
    equals "$output" ""
    run -2 aas-show absent.json
    run -2 aas-show --lang 'de DE' "$SAMPLES/motor/nameplate.json"
    to_full_disk() { aas-show "$SAMPLES/motor/nameplate.json" >/dev/full; }
    run -2 to_full_disk
}
