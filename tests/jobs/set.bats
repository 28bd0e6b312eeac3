#!/usr/bin/env bats
# aas-set: values, paths, ValueOnly and templates. set-packages.bats has the packages.

load ../helpers/common
load ../helpers/set
load ../helpers/validate

@test "each class of element takes its value" {
    changes "$EVERYTHING" 'Operation.Flow=13.50 m³/h
Operation.Medium=l eau [fr]
Operation.Medium=Wasser [de]
Operation.Temperature=-1 .. 7
Operation.Curve=4 bytes, CRC-32 db1720a5
Operation.Documents[0]=https://example.com/a?b=c
Operation.Services[1]=2026-01-02
Operation.Safety=-> Operation.Documents[0], page=5
Operation.Parts.Motor=urn:example:other
Operation.Parts.Drives=Operation.Services[1] -> urn:example:far
Operation.FlowChanged=-> Operation.Mode' \
        Operation.Flow=13.50 'Operation.Medium@FR=l eau' Operation.Medium@de=Wasser 'Operation.Temperature=-1..7' \
        Operation.Curve=QUJDRA== 'Operation.Documents[0]=https://example.com/a?b=c' 'Operation.Services[1]=2026-01-02' \
        'Operation.Safety=Operation.Documents[0], page=5' Operation.Parts.Motor=urn:example:other \
        'Operation.Parts.Drives=Operation.Services[1] -> urn:example:far' Operation.FlowChanged=Operation.Mode
    aas-validate out
    equals "$(element Drives '[.first.type, .first.keys[].type, .first.keys[2].value, .second.type]')" \
        '["ModelReference","Submodel","SubmodelElementList","Property","1","ExternalReference"]'
}

@test "an end of a range may hold two points itself" {
    jq '(.. | objects | select(.idShort == "Temperature")).valueType = "xs:string"' "$EVERYTHING" >model.json
    aas-set -o out model.json 'Operation.Temperature=a..b .. c'
    equals "$(element Temperature '[.min, .max]')" '["a..b","c"]'
}

@test "a reference that is given as it stands stays, though its keys lack their idType" {
    aas-set "$ROOT/tests/data/pump-3.0RC01.xml" | jq '.submodels[0].semanticId = {keys: [{type: "GlobalReference", value: "urn:a"}]}' >model.json
    local -r path=$(jq -r '.submodels[0].idShort' model.json)#semanticId
    aas-set -o out model.json "$path=$(aas-get --json "$path" model.json)"
    equals "$(jq -c '.submodels[0].semanticId.keys' out)" '[{"type":"GlobalReference","value":"urn:a"}]'
    aas-set -o out model.json "$path=$(aas-get --json "$path" model.json | sed s/urn:a/urn:b/)"
    equals "$(jq -r '.submodels[0].semanticId.keys[0].idType' out)" IRI
}

@test "the older versions take values in their own shapes" {
    local file
    for file in "$ROOT"/tests/data/pump-{1.0,2.0}.xml; do
        changes "$file" $'Data.Speed=7 1/min\nData.Link=-> Data.Papers.Seal' data.speed=7 Data.Link=Data.Papers.Seal
        aas-validate out
        equals "$(grep -m 1 -o 'xmlns="[^"]*"' out)" "xmlns=\"http://www.admin-shell.io/aas/${file: -7:1}/0\""
    done
    echo '{"Data":{"Papers":{"Manual":{"contentType":"text/plain"}},
        "Link":{"type":"ExternalReference","keys":[{"type":"GlobalReference","value":"urn:x"}]}}}' >values.json
    changes "$file" $'Data.Papers.Manual#mimeType=text/plain\nData.Link=-> urn:x' --values values.json
    aas-validate out
    refuses 'is not an xs:' "$file" Data.Speed=fast
}

@test "a reference that was printed can be set again, and one may be given with types or as JSON" {
    local file
    local -a pairs
    for file in "$EVERYTHING" "$ROOT/tests/data/pump-2.0.xml"; do
        mapfile -t pairs < <(aas-show --flat --all "$file" | grep -E -e '->|#(semanticId|submodels...|valueId)\s' | tr '\t' =)
        ((${#pairs[@]} > 5))
        aas-set "$file" "${pairs[@]}" | cmp - <(aas-set "$file")
    done
    changes "$EVERYTHING" 'Operation.Safety=-> urn:far.Mass' 'Operation.Safety=(Submodel)urn:far, (Range)Mass'
    equals "$(element Safety .value)" "$(model_reference Submodel=urn:far Range=Mass)"
    changes "$EVERYTHING" 'Operation.Safety=-> urn:json' "Operation.Safety=$(model_reference Submodel=urn:json)"
    changes "$EVERYTHING" 'Operation.Safety=-> Pump' Operation.Safety=Pump
    equals "$(element Safety .value)" "$(model_reference AssetAdministrationShell=urn:example:pump)"
    refuses 'names no single element' "$EVERYTHING" Operation.Safety=Operation.Nothing
}

@test "every value that does not fit and every path that matches nothing is told, and nothing changes" {
    refuses '12 changes cannot be made' "$EVERYTHING" Operation.Mode=fine Operation.Flow=1,5 Operation.Flow= \
        Operation.Flw=1 Nothing.Flow=1 Operation.Medium=both Operation.Flow@de=1 'Operation.Temperature=1 .. x' \
        Operation.Parts=1 Operation.Curve=% $'Operation.Mode=\x01' 'Operation.Flow#min=1' --remove Operation.Gone
    local part
    for part in 'Operation.Flow: "1,5" is not an xs:' 'did you mean Flow?' 'Nothing.Flow: this matches nothing' \
        'several languages' 'has no languages' 'no value of its own' 'is not base64' 'XML cannot carry' 'no field "min"'; do
        contains "$(<notes)" "$part"
    done
    run -2 aas-set "$EVERYTHING" Operation.Flow
}

@test "two submodels with one idShort are not written to by accident" {
    {
        submodel "$(property Aa)"
        submodel "$(property Aa)" | sed 's/urn:example:s/urn:x?n=2/'
    } >two.json
    refuses 'matches 2 places: Sm.Aa in urn:example:s, Sm.Aa in urn:x?n=2' two.json Sm.Aa=1
    refuses 'matches 2 places' two.json --remove Sm.Aa
    refuses 'matches 2 places' two.json --values <(echo '{"Sm":{"Aa":"1"}}')
    changes two.json 'Sm.Aa=a=b' 'urn:x?n=2.Aa=a=b'
    equals "$(jq -c '.submodelElements[0].value' out | xargs)" 'null a=b'
    changes two.json $'Sm.Aa=1\nSm.Aa=1' --each '*.Aa=1'
}

@test "old errors do not stand in the way, new ones do, and a shell gets its asset id" {
    jq 'del(.assetAdministrationShells[1].assetInformation | .globalAssetId, .specificAssetIds) |
        (.submodels[0].submodelElements[] | select(.idShort == "Flow")).value = "much"' "$EVERYTHING" >faulty.json
    changes faulty.json 'Operation.Mode=off' Operation.Mode=off
    refuses '1 new error' faulty.json 'Operation.Mode#valueType=xs:int'
    aas-set --force faulty.json 'Operation.Mode#valueType=xs:int' >forced.json
    run -1 aas-convert --repair faulty.json
    contains "$output" "aas-set FILE '*#assetInformation.globalAssetId=ID'"
    changes faulty.json $'Pump#assetInformation.globalAssetId=urn:a\nOperation.Flow=1 m³/h' \
        'Pump#assetInformation.globalAssetId=urn:a' Operation.Flow=1
    aas-validate out
    refuses 'new error' "$EVERYTHING" 'Pump#assetInformation.specificAssetIds[1].name=batch'
    refuses 'write one of Instance, Type' "$EVERYTHING" 'Pump#assetInformation.assetKind=Thing'
}

@test "ValueOnly keeps every digit, and tells a fault with its line" {
    submodel "$(property Big | sed s/string/decimal/)" "$(property Whole | sed s/string/int/)" \
        "$(property Tiny | sed s/string/decimal/)" "$(property Signed '"value":"+5"' | sed s/string/int/)" \
        "$(property Gone '"value":"x"')" >model.json
    echo '{"Sm":{"Big":123456789012345678901234567890.10,"Whole":5.0e3,"Tiny":-1.25e-3,"Signed":5,"Gone":null}}' >values.json
    changes model.json $'Sm.Big=123456789012345678901234567890.10\nSm.Whole=5000\nSm.Tiny=-0.00125\nSm.Gone=' --values values.json
    printf '{"Sm":{\n"Whole":1.5,\n"Big":[1],\n"Other":1}}' >values.json
    refuses 'values.json:2:9: Sm.Whole: "1.5" is not an xs:int' model.json --values values.json
    contains "$(<notes)" 'values.json:3:7: Sm.Big: an array cannot stand here'
    contains "$(<notes)" 'values.json:4:9: Sm: there is no element "Other"'
}

@test "ValueOnly has a form for each class" {
    cat >values.json <<END
{"Operation": {"Medium": [{"de": "Wasser"}], "Temperature": {"max": 91}, "Services": ["2020-01-01"],
  "Documents": [{"value": "https://example.com/b.pdf"}], "Safety": $(model_reference Submodel=urn:far),
  "Parts": {"Motor": {"statements": {"Installed": false}, "globalAssetId": "urn:m"}, "Feeds": {"annotations": [{"Delay": "PT5S"}]}}}}
END
    changes "$EVERYTHING" 'Operation.Medium=Wasser [de]
Operation.Temperature=-10 .. 91
Operation.Documents[0]=https://example.com/b.pdf
Operation.Services[0]=2020-01-01
Operation.Safety=-> urn:far
Operation.Parts.Motor=urn:m
Operation.Parts.Motor.Installed=false
Operation.Parts.Feeds.Delay=PT5S' --values values.json
    refuses 'has no "mid", only min, max' "$EVERYTHING" --values - <<<'{"Operation":{"Temperature":{"mid":1}}}'
}

@test "removal leaves no empty list, and paths mean what they mean in the input" {
    aas-set -o out "$EVERYTHING" --remove 'Operation.Services[0]' --remove 'Operation.Services[1]' \
        --remove Operation.Medium@fr --remove Operation.Dose.Volume --remove 'Operation.Mode#value'
    aas-validate out
    equals "$(element Services .value) $(element Medium '.value | length') $(element Dose .inputVariables)" 'null 1 null'
    aas-set -o out "$EVERYTHING" --remove Operation
    equals "$(jq -c '[.submodels, .assetAdministrationShells[].submodels]' out)" '[null,null,null]'
    run -0 --separate-stderr aas-set "$EVERYTHING" --remove Operation.Flow
    # shellcheck disable=SC2154 # run sets it
    contains "$stderr" 'Operation.FlowChanged'
}

@test "a template makes what is absent" {
    local -r template=$SAMPLES/templates/nameplate.json
    jq '.submodels[0].submodelElements |= map(select(.idShort | IN("SerialNumber", "ManufacturerName") | not))' \
        "$SAMPLES/motor/nameplate.json" >model.json
    refuses '--template makes' model.json Nameplate.SerialNumber=7
    refuses 'did you mean SerialNumber?' model.json --template "$template" Nameplate.SerialNumbr=7
    aas-set -o out model.json --template "$template" Nameplate.SerialNumber=007 \
        --values - <<<'{"Nameplate":{"ManufacturerName":[{"en":"Maker"}]}}'
    aas-validate --strict --template "$template" out
    equals "$(element SerialNumber '[.value, .semanticId.keys[0].value, .qualifiers]')" '["007","0112/2///61987#ABA951#009",null]'
}

@test "a template makes lists, their items and the collections on the way" {
    need_shared
    local -r template=$(grep -rl --include='*.json' '"https://admin-shell.io/idta/nameplate/3/0/Nameplate"' "$SHARED/corpus/templates" | head -n 1)
    aas-set -o out "$SAMPLES/motor/nameplate.json" --template "$template" 'Nameplate.Markings[0].MarkingName=CE' \
        'Nameplate.Markings[1].MarkingName=UL' Nameplate.FirmwareVersion=2.1
    aas-validate out
    equals "$(element Markings '[.value[].value[].value]')" '["CE","UL"]'
    refuses 'the next one in this list is [0]' "$SAMPLES/motor/nameplate.json" --template "$template" 'Nameplate.Markings[4].MarkingName=CE'
}

@test "in place a file keeps its format and its root, and loses nothing" {
    echo '<submodel xmlns="https://admin-shell.io/aas/3/1"><idShort>Sm</idShort><id>urn:s</id></submodel>' >model.txt
    changes model.txt 'Sm#description=<ä> [en]' 'Sm#description=<ä>'
    contains "$(<out)" '<submodel xmlns="https://admin-shell.io/aas/3/1">'
    aas-validate out
    equals "$(aas-set - 'Sm#kind=Instance' <model.txt | jq -r '.submodels[0].kind')" Instance
    sed 's,</id>,&<id>urn:t</id>,' model.txt >twice.xml
    xml_submodel '<entity><idShort>Ee</idShort><specificAssetIds><name>n</name></specificAssetIds></entity>' >stray.xml
    changes stray.xml 'Sm#kind=Instance' 'Sm#kind=Instance'
    contains "$(<out)" '<name>n</name>'
    refuses 'would lose' twice.xml 'Sm#kind=Instance'
}

@test "an output named like a page or a table gets a warning that names the right tool" {
    contains "$(aas-set -o a.csv "$EVERYTHING" 2>&1)" 'warning: a.csv will not be a table; aas-get --csv'
    contains "$(aas-convert -o a.HTML "$EVERYTHING" 2>&1)" 'aas-show --html'
    contains "$(aas-filter -o a.html "$EVERYTHING" 2>&1)" 'aas-show --html'
    equals "$(aas-set -o a.json "$EVERYTHING" 2>&1)" ''
}
