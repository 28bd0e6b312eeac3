#!/usr/bin/env bats
# aas-import: packages and XML as its output.
load ../helpers/common
load ../helpers/import

# model FILE: its content, less the names of its attachments' folder.
model() {
    aas-convert --to json "$1" | sed 's|/aasx/files/||' | jq -S .
}

files_of() {
    unzip -Z1 "$1" | grep '^aasx/files/' | sort | xargs
}

@test "XML and a package have the model that JSON has, and the package has the file" {
    for job in "aml $PLANT" "mtp $PALLETISER"; do
        for output in out.json out.xml out.aasx; do
            aas-import "${job%% *}" "${job#* }" -o "$output"
            aas-validate --strict --metamodel 3.0 "$output"
            equals "$(model "$output")" "$(model out.json)"
        done
        xmllint --noout out.xml
        unzip -p out.aasx "aasx/files/${job##*/}" | cmp - "${job#* }"
    done
}

@test "a package has the file under the name of --name, even from a pipe" {
    aas-import aml - --name 'cad/line 1.aml' -o out.aasx < <(cat "$PLANT")
    aas-validate --strict out.aasx
    unzip -p out.aasx 'aasx/files/cad/line*1.aml' | cmp - "$PLANT"
    for name in ../up.aml /aasx/data.xml //host/x.aml a/ .. 'C:\x#1.aml' _rels/.rels; do
        aas-import aml "$PLANT" --name "$name" -o out.aasx
        aas-validate --strict out.aasx
    done
}

@test "XML names the version that the vocabulary needs" {
    aas-import aml "$PLANT" --vocabulary idta-02075 -o out.xml
    contains "$(aas-validate --strict out.xml)" 'valid under 3.1'
    aas-import mtp "$PALLETISER" -o old.json
    aas-import aml "$PLANT" --into old.json --asset-id urn:a -o out.xml
    contains "$(aas-validate --strict out.xml)" 'valid under 3.0'
    aas-import aml "$PLANT" --into old.json --asset-id urn:a --vocabulary idta-02075 -o out.xml
    contains "$(aas-validate --strict out.xml)" 'valid under 3.1'
}

@test "--into keeps the attachments and the thumbnail, and replaces the file of an earlier import" {
    cp "$PALLETISER" .
    aas-import mtp --type-only palletiser.aml -o old.json
    aas-import aml "$PLANT" --into old.json -o beside.aasx
    equals "$(files_of beside.aasx)" 'aasx/files/palletiser.aml aasx/files/plant.aml'
    printf '\x89PNG\r\n\x1a\n' >small.png
    aasx-pack old.json --thumbnail small.png -o out.aasx
    rm palletiser.aml
    aas-import aml "$PLANT" --into out.aasx -o out.aasx
    sed 's/>150</>180</' "$PLANT" >new.aml
    aas-import aml new.aml --name plant.aml --into out.aasx -o out.aasx
    unzip -p out.aasx aasx/files/plant.aml | cmp - new.aml
    aas-import aml new.aml --into out.aasx -o out.aasx
    aas-validate --strict out.aasx
    equals "$(files_of out.aasx)" 'aasx/files/new.aml aasx/files/palletiser.aml'
    unzip -p out.aasx aasx/files/palletiser.aml | cmp - "$PALLETISER"
    unzip -p out.aasx '*.png' | cmp - small.png
    contains "$(unzip -p out.aasx _rels/.rels)" thumbnail
}

@test "a large import needs no temporary file as JSON, and is whole or absent as XML" {
    hierarchy "$(seq -f '<InternalElement Name="Part" ID="%g"/>' 5000)" >large.aml
    equals "$(TMPDIR=absent aas-import aml large.aml | query '[elements] | length')" 5000
    TMPDIR=absent refused 2 'temporary file' aml large.aml -o out.xml
    [[ ! -e out.xml ]]
    aas-import aml large.aml -o out.xml
    equals "$(grep -c '<entity>' out.xml)" 5000
}
