#!/usr/bin/env bats
# aas-fill: what a row becomes.
load ../helpers/common
load ../helpers/fill

@test "the result is an instance, without the template's qualifiers, examples, faults and unused concepts" {
    run -1 aas-validate kit.json
    table 'SerialNumber;Mass;Title' '007;7,5;Kit'
    fill t.csv >out.json
    conforms out.json
    run ! grep -E 'EXAMPLE|qualifiers|Arbitrary|Voltage|Unused' out.json
    equals "$(jq -c '.submodels[0] | [.id, .kind, .administration, [.submodelElements[].idShort]]' out.json)" \
        '["urn:x:007:Kit","Instance",{"version":"1","revision":"2","templateId":"urn:kit:template"},["SerialNumber","Mass","Title"]]'
    equals "$(jq -c '.assetAdministrationShells[] | [.id, .assetInformation.globalAssetId, .submodels[].keys[].value]' out.json)" \
        '["urn:x:007:aas","urn:x:007","urn:x:007:Kit"]'
    shows out.json 'Kit.SerialNumber=007' 'Kit.Mass=7.5 kg' 'Kit.Title=Kit [en]'
}

@test "every class of element takes its value" {
    table 'SerialNumber;Made;Tested;Cycles;Title@DE;Voltage#min;Voltage#max;Key;Maker;Link#first;Link#second;Why;Part;Count;Alarm' \
        '1;17.03.2026;ja;9;Satz;200;240;AAEC;urn:maker;Kit.Made;urn:other;so;urn:part;3;Kit.Tested'
    fill -o out.xml t.csv
    conforms out.xml
    shows out.xml Kit.Made=2026-03-17 Kit.Tested=true Kit.Cycles=9 'Kit.Title=Satz [de]' 'Kit.Voltage=200 .. 240 kg' \
        Kit.Link.Why=so Kit.Part=urn:part Kit.Part.Count=3
    equals "$(fill t.csv | jq -c '.submodels[0].submodelElements | INDEX(.idShort) |
        [.Key.value, .Maker.value.keys[].value, .Link.first.keys[].value, .Part.entityType, .Alarm.observed.keys[1].value]')" \
        '["AAEC","urn:maker","urn:x:1:Kit","Made","SelfManagedEntity","Tested"]'
}

@test "lists close their gaps, repeated elements are numbered, and the order of columns does not show" {
    table 'Markings[2].Name,Contact[1].Phone,Markings.Name,contact phone,Contact.Phone,Contact 07.Name,serial_number' 'UL,2,CE,x,1,Ann,1'
    fill --skip 'contact phone' t.csv >out.json
    conforms out.json
    shows out.json 'Kit.Markings[0].Name=CE' 'Kit.Markings[1].Name=UL' Kit.Contact00.Phone=1 Kit.Contact01.Phone=2 \
        Kit.Contact07.Name=Ann
    awk -F , -v OFS=, '{ print $7, $6, $5, $3, $2, $1 }' t.csv | fill | cmp - out.json
}

@test "a new name makes an element where the template admits one, and only there" {
    table 'SerialNumber;Extras.Rated speed;Extras.Rated speed#valueType;Extras.Rated speed#semanticId;Extras.Note@de;Extras.Plan;Extras.Plan#contentType' \
        '1;7,5;decimal;urn:speed;gut;https://example.com/p;image/png' '2;;decimal;urn:speed;;;image/png'
    fill t.csv >out.json
    equals "$(jq -c '[.submodels[0].submodelElements[1].value[]? | [.idShort, .modelType, .valueType, .semanticId.keys[0].value]]' out.json)" \
        '[["Ratedspeed","Property","xs:decimal","urn:speed"],["Note","MultiLanguageProperty",null,null],["Plan","File",null,null]]
[]'
    table SerialNumber,Contact.Fax 1,2
    run -1 fill t.csv
    contains "$output" 'row 1, column B: "Contact.Fax" names no element'
}

@test "columns that disagree about a new element are refused" {
    table 'SerialNumber,Extras.Note@en,Extras.Note[0],Extras.Note.Text' 1,a,b,c
    run -1 fill t.csv
    contains "$output" 'column C: Note is a MultiLanguageProperty elsewhere, and a SubmodelElementList here'
    contains "$output" 'column D: Note is a MultiLanguageProperty elsewhere'
}

@test "rows of JSON that disagree about a new element are refused" {
    run -1 fill <<<'{"SerialNumber":"1","Extras":{"Unit":{"statements":{"Size":1}}}}
        {"SerialNumber":"2","Extras":{"Unit":{"entityType":"CoManagedEntity"}}}'
    contains "$output" 'line 1, Kit.Extras.Unit: it has another shape in another row'
}

@test "a new name loses no letter" {
    table 'SerialNumber,Extras.Größe (°),Extras.Gap (µm),Extras.温度' 1,2,3,4
    run -1 fill t.csv
    contains "$output" 'column C: "Gap (µm)" has letters that an idShort cannot have'
    contains "$output" 'column D: "温度" has letters'
    fill --skip 'Extras.Gap (µm)' --map Extras.温度=Extras.Heat t.csv >out.json
    shows out.json Kit.Extras.Groesse=2 Kit.Extras.Heat=4
}

@test "a column may serve only the id or the output, but an ambiguous one is never dropped" {
    table 'SerialNumber,Order No,Name' 1,7,a
    run -1 fill -o '{order no}-{Name}.json' t.csv
    contains "$output" 'column C: "Name" is ambiguous'
    fill --skip Name -o '{order no}-{Name}.json' t.csv
    conforms 7-a.json
}

@test "a drop-in takes the elements of its source, which then makes no submodel of its own" {
    jq '.submodels[0] |= (.idShort = "Box" | .id = "urn:box:template" | .semanticId.keys[0].value = "urn:box"
        | .submodelElements |= map(select(.idShort == "Contact{00}") | del(.value) | .supplementalSemanticIds =
            [.semanticId | .keys[0].value = "https://admin-shell.io/smt-dropin/smt-dropin-use/1/0"]))' kit.json >box.json
    table Box.Contact.Phone 12
    aas-fill --template box.json --template kit.json --asset-id urn:x t.csv >out.json
    conforms --template box.json out.json
    equals "$(jq -c '.submodels[] | [.idShort, .submodelElements[].value[].semanticId.keys[].value]' out.json)" \
        '["Box","urn:kit:Phone"]'
    run ! grep smt-dropin out.json
    aas-fill --template kit.json --template box.json --asset-id urn:x <<<'{"Contact":{"Phone":"12"}}' | cmp - out.json
}

@test "a header that is unknown, ambiguous or repeated is named with its column" {
    table 'SerialNumber,Tsted,Name,Kit.Mass,mass,Extras' 1,,,,,
    run -1 --separate-stderr fill t.csv
    equals "$output" ''
    contains "$stderr" 'column B: no element is called "Tsted"; did you mean Tested?'
    contains "$stderr" 'column C: "Name" is ambiguous; write Kit.Markings[0].Name or Kit.Contact00.Name'
    contains "$stderr" 'column E: Kit.Mass is filled by column D (Kit.Mass) already'
    contains "$stderr" 'column F: "Extras" has no value of its own'
}

@test "--map, --skip, --set and --lang serve a table with headers of its own" {
    table 'Our motors' '' 'No.,Price,Label,Mass,Folder' '5,100,Satz,1,a'
    aas-fill --template kit.json --asset-id 'urn:x:{No.}' --map No.=SerialNumber --map Label=Title \
        --map Label=Contact.Name --skip price --set Tested=nein --set Mass=2 --lang de -o '{Folder}/{{{SerialNumber}}}.json' t.csv
    shows 'a/{5}.json' Kit.SerialNumber=5 'Kit.Title=Satz [de]' Kit.Contact00.Name=Satz Kit.Tested=false 'Kit.Mass=2 kg'
    lacks "$(printf '%s\n' SerialNumber,Mass 1,2 | fill --set Mass=)" Mass
    for wrong in --set=Nothing=1 --set=Mass --map=Absent=Mass --map=Price=Nothing '--output={Absent}.json' --output=a.txt; do
        run -2 fill "$wrong" t.csv
    done
}

@test "every bad cell and missing value is told in one run, and nothing is written" {
    table 'SerialNumber,Mass,Made,Grade,Cycles,Markings[0].Issued' 'a,1,,,,' 'b,"1,250",03/04/2026,D1,4294967296,' ',,,,,1.1.2020' 'a,2,,,,'
    run -1 fill -o 'out/{SerialNumber}.aasx' t.csv
    for place in '3, column B (Mass): "1,250"' '3, column C (Made): "03/04/2026"' '3, column D (Grade): "D1" is not among' \
        '3, column E (Cycles)' '4, column A (SerialNumber): Kit.SerialNumber needs a value' \
        '4, Kit.Markings[0].Name: it needs a value; add a column' \
        '5, column A (SerialNumber): the asset id "urn:x:a" is also that of row 2' \
        '5, column A (SerialNumber): the output "out/a.aasx" is also that of row 2'; do
        contains "$output" "t.csv: row $place"
    done
    [[ ! -e out ]]
}

@test "--ignore lets a mandatory value stay open" {
    table Mass 1
    run -1 aas-fill --template kit.json --asset-id urn:x t.csv
    aas-fill --template kit.json --asset-id urn:x --ignore template-missing t.csv >out.json
    lacks "$(values out.json)" SerialNumber
}

@test "lines of ValueOnly JSON are rows" {
    printf '%s\n' '{"Kit":{"SerialNumber":"007","Mass":1.10,"Title":[{"de":"Satz"}],"Voltage":{"min":1,"max":2},"Markings":[{"Name":"CE"}]}}' \
        '{"SerialNumber":"8","Extras":{"Speed":1e3}}' | fill -o '{SerialNumber}.json'
    conforms 007.json 8.json
    shows 007.json 'Kit.Mass=1.10 kg' 'Kit.Title=Satz [de]' 'Kit.Markings[0].Name=CE'
    shows 8.json Kit.Extras.Speed=1e3
    run -1 fill <<<$'{"SerialNumber":"1"}\n{"SerialNumber":"2","Tsted":true,"Made":"x"}'
    contains "$output" 'line 2, Kit: no element is called "Tsted"; did you mean Tested?'
    contains "$output" 'line 2, Kit.Made: "x"'
}

@test "--like copies a package with its values and files, under new ids" {
    aasx-pack -o motor.aasx --asset-id urn:old --thumbnail "$SAMPLES/motor/motor.png" "$SAMPLES"/motor/*.{json,xml}
    table SerialNumber,RatedPower 1,11 2,
    aas-fill --like motor.aasx --asset-id 'urn:x:{SerialNumber}' -o '{SerialNumber}.aasx' t.csv
    aas-validate --strict 1.aasx 2.aasx
    equals "$(diff <(values motor.aasx) <(values 1.aasx) | grep '^> [^#]*\.')" '> Nameplate.SerialNumber=1
> TechnicalData.TechnicalPropertyAreas[0].RatedPower=11 kW'
    shows 2.aasx 'TechnicalData.TechnicalPropertyAreas[0].RatedPower=7.5 kW' Nameplate=urn:x:2:Nameplate
    unzip -p 2.aasx aasx/files/manual.pdf | cmp - "$SAMPLES/motor/manual.pdf"
    equals "$(unzip -Z1 2.aasx)" "$(unzip -Z1 motor.aasx)"
}

@test "--like with --template adds what the model lacks, and references follow the copy" {
    table SerialNumber,Maker,Contact05.Name old,Kit.SerialNumber,Ann
    fill -o old.json t.csv
    table SerialNumber,Mass,Contact.Phone new,3,12
    fill --like old.json t.csv >new.json
    conforms new.json
    run ! grep urn:x:old new.json
    shows new.json 'Kit.Mass=3 kg' Kit.Contact05.Name=Ann Kit.Contact05.Phone=12
}

@test "--blank puts the mandatory columns first, and --example fills" {
    local -ra both=(--template kit.json --template "$SAMPLES/series/ratings.json")
    aas-fill "${both[@]}" --blank >blank.csv
    aas-fill "${both[@]}" --example >t.csv
    equals "$(cut -d , -f 1-4 blank.csv)" Kit.SerialNumber,Ratings.RatedPower,Ratings.RatedSpeed,Kit.Mass
    head -n 1 t.csv | cmp - blank.csv
    aas-fill "${both[@]}" --asset-id urn:x -o out.aasx t.csv
    aas-validate --strict --portable "${both[@]}" out.aasx
    shows out.aasx Kit.Grade=A11
    run -1 aas-fill "${both[@]}" --asset-id urn:x blank.csv
    contains "$output" 'no row below its header'
}

@test "filling, aas-get --csv and filling again gives the same packages" {
    cp "$SAMPLES/motor/manual.pdf" .
    for seed in 1 2 3; do
        "$ROOT/tests/helpers/fill_rows.py" "$seed" 100 >t.csv
        fill --force -o 'first/{SerialNumber}.aasx' t.csv
        aas-get --csv first >again.csv
        fill --force -o 'second/{SerialNumber}.aasx' again.csv
        diff -r first second
    done
    equals "$(find second -type f | wc -l)" 100
    conforms second
}
