#!/usr/bin/env bats
# aas-convert: formats, versions and packages. The repairs are in aas-repair.bats.
load ../helpers/common
load ../helpers/validate
load ../helpers/older

same_json() {
    diff <(jq -S . "$1") <(jq -S . "$2")
}

@test "JSON goes to XML and back unchanged and in silence, through pipes too" {
    aas-convert --to xml "$DATA/everything.json" 2>notes | aas-convert 2>>notes >back.json
    same_json "$DATA/everything.json" back.json
    equals "$(<notes)" ""
}

@test "XML gets the oldest version under which the model is valid, or keeps its own" {
    contains "$(submodel "$(property a)" | aas-convert --to xml)" "aas/3/0"
    contains "$(submodel "$(property a-b)" | aas-convert --to xml)" "aas/3/1"
    contains "$(xml_submodel '<capability><idShort>Ab</idShort></capability>' 2 | aas-convert --to xml)" "aas/3/2"
}

@test "single identifiables in a row become one environment" {
    equals "$({ submodel "$(property a)" && echo '{"modelType":"ConceptDescription","id":"c"}'; } | aas-convert | jq -c 'map_values(length)')" \
        '{"submodels":1,"conceptDescriptions":1}'
}

@test "an invalid result is status 1 with its findings, and leaves the old output alone" {
    echo old >out.json
    run -1 --separate-stderr aas-convert -o out.json "$SAMPLES/faulty/export.json"
    contains "$stderr" "export.json:60:22: error: AASd-002: Nameplate.Serial Number"
    contains "$stderr" "try --repair"
    equals "$output$(<out.json)" old
    aas-convert --force -o out.json "$SAMPLES/faulty/export.json"
    same_json "$SAMPLES/faulty/export.json" out.json
}

@test "what 3.x XML loses in the reading is an error" {
    xml_submodel '<capability><idShort>a</idShort><idShort>b</idShort></capability>' >twice.xml
    run -1 aas-convert --repair twice.xml
    contains "$output" "repeated-field"
    xml_submodel '<capability><idShort>a</idShort><colour>red</colour></capability>' >unknown.xml
    run -1 aas-convert unknown.xml
    contains "$output" "unknown-field"
}

@test "input that is no model, wrong usage and a full disk each have their status" {
    run -1 aas-convert <<<'{"submodels": ['
    run -1 aas-convert </dev/null
    run -1 aas-convert "$SAMPLES/bidding/call.json"
    contains "$output" "holds a message"
    run -1 aas-convert < <(submodel "$(property a)" && changed 2.0 .)
    contains "$output" "mixes the metamodels 3.0 and 2.0"
    run -2 aas-convert absent.json
    run -2 aas-convert a.json b.json
    run -2 aas-convert --metamodel 2.0 "$DATA/everything.json"
    contains "$output" "choose one of 3.0, 3.1 and 3.2"
    run -2 aas-convert -o /dev/full "$DATA/everything.json"
}

@test "3.2 goes down to 3.0, and what has no place there is listed" {
    cat >new.json <<'END'
{"assetAdministrationShells": [{"modelType": "AssetAdministrationShell", "id": "urn:example:a", "idShort": "Lot",
  "administration": {"version": "1", "createdAt": "2025-01-01T00:00:00Z"},
  "assetInformation": {"assetKind": "Batch", "globalAssetId": "urn:example:lot"}}],
 "conceptDescriptions": [{"modelType": "ConceptDescription", "id": "urn:example:metre", "embeddedDataSpecifications": [{
  "dataSpecification": {"type": "ExternalReference", "keys": [{"type": "GlobalReference", "value": "urn:example:uom"}]},
  "dataSpecificationContent": {"modelType": "DataSpecificationUom", "symbol": "m",
   "preferredName": [{"language": "en", "text": "metre"}]}}]}]}
END
    aas-convert --metamodel 3.2 new.json | same_json new.json -
    aas-convert --metamodel 3.0 new.json >old.json 2>notes
    finds "" --metamodel 3.0 old.json
    diff - notes <<'END'
aas-convert: new.json:2:51: left out: Lot: administration.createdAt "2025-01-01T00:00:00Z" has no place in 3.0
aas-convert: new.json:3:37: converted: Lot: 3.0 has no assetKind Batch, so it is now NotApplicable
aas-convert: new.json:4:120: left out: urn:example:metre: embeddedDataSpecifications[0] with DataSpecificationUom has no place in 3.0
aas-convert: 2 left out, 1 converted, 0 repaired
END
    equals "$(aas-convert -q --metamodel 3.0 new.json 2>&1 >/dev/null)" "aas-convert: 2 left out, 1 converted, 0 repaired"
}

@test "valid 1.0, 2.0 and release candidates become valid 3.x without a repair" {
    for version in 1.0 2.0 3.0RC01 3.0RC02; do
        for target in 3.0 3.1 3.2; do
            aas-convert --metamodel "$target" --to xml "$DATA/pump-$version.xml" >new.xml
            finds "" --metamodel "$target" new.xml
        done
        equals "$(aas-convert new.xml | jq -c '[(.assetAdministrationShells[0].assetInformation | .assetKind, .globalAssetId),
            (.submodels[0].submodelElements[0] | .valueType, .value, .semanticId.keys[0].value)]')" \
            '["Type","urn:example:pump","xs:int","1450","urn:example:speed"]'
    done
}

@test "an upgrade lists what has no place, with its path" {
    aas-convert --metamodel 3.0 "$DATA/pump-2.0.xml" 2>notes >new.json
    sed 's/^aas-convert: \([^ ]*[0-9]: \)\?//' notes | diff - <(
        cat <<'END'
left out: Pump.Service: the View has no place in 3.0
left out: Pump.Terms: the ConceptDictionary has no place in 3.0
left out: Pump: security has no place in 3.0
left out: PumpType: the asset's idShort "PumpType" has no place in 3.0
left out: Data.Speed: qualifiers[1] is a Formula, which has no place in 3.0
left out: Data.Papers: ordered "true" has no place in 3.0
converted: Data.Stopped: the event is now a BasicEventElement, which must tell more: check its direction (output) and its state (off)
upgraded from 2.0 to 3.0, which has no empty lists, no idType, local or parent, and no kind for each element
6 left out, 1 converted, 0 repaired
END
    )
    equals "$(jq -c '.conceptDescriptions[0] | [.isCaseOf[0].type, (.embeddedDataSpecifications[0].dataSpecificationContent |
        .dataType, .levelType, .valueList.valueReferencePairs[0].value)]' new.json)" \
        '["ExternalReference","INTEGER_MEASURE",{"min":false,"nom":true,"typ":false,"max":true},"725"]'
}

@test "an upgrade finds the asset wherever it stands, and takes the names of other versions" {
    changed 2.0 '{assets} + . | element("Speed") |= (.descriptions = .description | del(.description))' |
        aas-convert --metamodel 3.0 >new.json
    changed 2.0 . | aas-convert --metamodel 3.0 | same_json new.json -
}

@test "an upgrade supplies only what an event lacks of direction and state" {
    upgraded() {
        changed 2.0 "element(\"Stopped\") += $1" | aas-convert --metamodel 3.0 2>notes |
            jq -r '.. | select(.idShort? == "Stopped") | "\(.modelType) \(.direction) \(.state)"'
    }
    equals "$(upgraded '{direction: "input"}')" 'BasicEventElement input off'
    contains "$(<notes)" 'must tell more: check its state (off)'
    equals "$(upgraded '{state: "on"}')" 'BasicEventElement output on'
    equals "$(upgraded '{direction: null}')" 'BasicEventElement output off'
}

@test "the attachments of a named pipe lie beside it" {
    mkdir folder
    mkfifo folder/model
    echo text >folder/a.txt
    echo '{"modelType":"Submodel","id":"urn:example:s","submodelElements":[
        {"modelType":"File","idShort":"Aa","contentType":"text/plain","value":"a.txt"}]}' >folder/model &
    aas-convert -o out.aasx folder/model
    equals "$(unzip -p out.aasx aasx/files/a.txt)" text
}

@test "an upgrade keeps or lists all that stands in an id, a type or a source" {
    changed 2.0 'shell.identification = {idType: "Custom", id: 4711, note: "Aa"} |
        shell.asset += {idShort: "Bb", identification: {id: "urn:example:pump"}} |
        element("Stopped") += {direction: "input", state: "on"}' | aas-convert --metamodel 3.0 >new.json 2>notes
    equals "$(jq -c '[.assetAdministrationShells[0].id, (.. | select(.idShort? == "Stopped") | .direction, .state)]' new.json)" \
        '["4711","input","on"]'
    contains "$(<notes)" 'left out: Pump: id.note "Aa" has no place in 3.0'
    contains "$(<notes)" 'left out: Pump: asset.idShort "Bb" has no place in 3.0'
    lacks "$(<notes)" asset.identification

    changed 1.0 'element("Speed").valueType.unit = "Cc" | (.. | objects | select(.sourceOfDefinition)) |=
        (.sourceOfDefinition += ["ISO 9906", {url: "Dd"}] | .levelType = 5)' | aas-convert --metamodel 3.0 >new.json 2>notes
    equals "$(jq -r '.. | .sourceOfDefinition? // empty' new.json)" "handbook; ISO 9906"
    equals "$(grep -c -e 'unit "Cc" has no place' -e 'url "Dd" has no place' -e '"5" has no place' notes)" 3
}

@test "an upgrade does not cut an id or a word at a zero character" {
    changed 2.0 'shell.identification.id += "\u0000b" | element("Impeller").entityType += "\u0000c"' >old.json
    run -1 aas-convert --metamodel 3.0 old.json
    aas-convert --metamodel 3.0 --force old.json >new.json
    equals "$(grep -c 'u0000[bc]"' new.json)" 2
}

@test "a package stays a package with its files, its model's format and its thumbnail" {
    aasx-pack --as json --thumbnail "$SAMPLES/motor/motor.png" -o in.aasx "$SAMPLES"/motor/{nameplate.json,technical-data.xml}
    aas-convert --metamodel 3.1 -o out.aasx <in.aasx
    finds "" out.aasx
    diff <(aasx-unpack --list in.aasx) <(aasx-unpack --list out.aasx)
    unzip -p out.aasx '*manual.pdf' | cmp - "$SAMPLES/motor/manual.pdf"
    aas-convert --to xml -o out.aasx out.aasx
    unzip -p out.aasx aasx/data.xml | finds "" --metamodel 3.0
    run -0 --separate-stderr aas-convert in.aasx
    contains "$stderr" "only the model is written"
}

@test "an old package gets the relationship types of its new version" {
    cp "$DATA/pump-2.0.xml" "$SAMPLES/motor/manual.pdf" .
    aas-convert -o old.aasx pump-2.0.xml
    contains "$(unzip -p old.aasx _rels/.rels)" "http://www.admin-shell.io"
    aas-convert --metamodel 3.0 -o new.aasx old.aasx
    finds "" --strict --metamodel 3.0 new.aasx
    unzip -p new.aasx '*manual.pdf' | cmp - manual.pdf
}

@test "an upgrade percent-encodes a path, and the package still has its file" {
    edited 2.0 's|manual.pdf|Prüf plan.pdf|' >model.xml
    cp "$SAMPLES/motor/manual.pdf" 'Prüf plan.pdf'
    contains "$(aas-convert --metamodel 3.0 --repair model.xml)" '"Pr%C3%BCf%20plan.pdf"'
    aas-convert --metamodel 3.1 --repair -o new.aasx model.xml
    finds "" --metamodel 3.1 new.aasx
    unzip -p new.aasx '*.pdf' | cmp - "$SAMPLES/motor/manual.pdf"
}

@test "memory does not grow with the number of submodels" {
    skip_if_sanitized "it caps memory"
    local -r model=$(submodel "$(property a "\"value\":\"$(printf '%02000d' 0)\"")")
    awk -v before="${model%%example:s*}" -v after="${model#*example:s}" 'BEGIN { for (i = 0; i < 60000; i++) print before i after }' |
        (ulimit -d 65536 && aas-convert --repair --metamodel 3.0 --to xml) | grep -c '<submodel>' >count
    equals "$(<count)" 60000
}

@test "generated models survive round trips, and their mutants are mended without loss" {
    need_npm tests/oracles
    "$ROOT/tests/oracles/round-trips.js" "${SEED:-1}" 120
}

@test "every valid 3.x JSON file of the corpus goes to XML that passes its XSD, and back" {
    need_shared
    local file count=0
    for file in "$SHARED"/corpus/{templates,field}/*.json; do
        grep -qF "${file##*/}"$'\t3.x\tvalid\t' "${file%/*}/EXPECTED.tsv" || continue
        aas-convert --to xml "$file" >model.xml
        passes_xsd "$(sed -n '2s|.*aas/3/\(.\).*|3.\1|p;2q' model.xml)" model.xml
        aas-convert model.xml | same_json "$file" -
        count=$((count + 1))
    done
    ((count > 0))
}

@test "every older file of the corpus becomes valid 3.0 with all its properties" {
    need_shared
    need_npm tests/oracles
    local file properties
    while IFS=$'\t' read -r file _ properties; do
        aas-convert -q --metamodel 3.0 --repair "$SHARED/corpus/field/$file" >"$file.json"
        [[ $properties == - ]] || equals "$file $(grep -c '"modelType": "Property"' "$file.json")" "$file $properties"
    done < <(older_corpus)
    aas-validate --metamodel 3.0 ./*.json >report
    "$ROOT/tests/oracles/sdk.js" ./*.json
}
