#!/usr/bin/env bats
# Whoever does what a finding advises gets a valid file.
load ../helpers/common
load ../helpers/aasx

# all_lead_to_valid FAULT LEAST: at least that many remedies were followed, and none failed.
all_lead_to_valid() {
    run -0 python3 "$ROOT/tests/helpers/follow_remedies.py" "$1" "$ROOT/tests/data/everything.json"
    equals "$(sed 1d <<<"$output")" ""
    ((lines[0] >= $2))
}

# advice FILE RULE
advice() {
    aas-validate --json "$1" | jq -r --arg rule "$2" 'first(.findings[] | select(.rule == $rule)).message'
}

@test "did you mean: every field and every word" {
    all_lead_to_valid key 100
    all_lead_to_valid word 50
}

@test "leave it out: only what neither the schema nor a constraint requires" {
    all_lead_to_valid null 50
    all_lead_to_valid empty 50
}

@test "put it in quotes, and write this instead" {
    all_lead_to_valid number 20
    all_lead_to_valid string 10
}

@test "a key type is suggested only where it can stand" {
    submodel urn:s | jq '.semanticId = {type: "ExternalReference", keys: [{type: "Submodle", value: "v"}]}' >model.json
    contains "$(advice model.json enumeration)" '; choose from GlobalReference'
}

@test "a field is suggested only where the version has it, and with its kind where that differs" {
    submodel urn:s | jq '.descriptions = "text"' >model.json
    contains "$(advice model.json unknown-field)" 'did you mean "description", which is an array?'
    submodel urn:s | jq '.administration = {createdat: "2024-01-01T00:00:00Z"}' >model.json
    contains "$(aas-validate --metamodel 3.0 model.json)" 'has no field "createdat"; remove it'
    contains "$(aas-validate --metamodel 3.2 model.json)" 'did you mean "createdAt"?'
}

@test "a shell's reference to its submodel is not advised to become external" {
    jq '.assetAdministrationShells[1].submodels[0].keys[0].type = "GlobalReference"' \
        "$ROOT/tests/data/everything.json" >model.json
    contains "$(advice model.json AASd-123)" 'a ModelReference starts with a shell'
}

@test "the advised spelling of a part's name is flawless, and keeps the fragment" {
    make_tree
    for value in /aasx/MANUAL.pdf aasx/manual.pdf file:/aasx/manual.pdf '\aasx\manual.pdf'; do
        environment urn:test:docs "$value#page=3" >tree/aasx/data.json
        zip_tree
        advised=$(aas-validate in.aasx | sed -n 's/.*; write "\(.*\)"$/\1/p' | sort -u)
        equals "$advised" '/aasx/manual.pdf#page=3'
    done
    environment urn:test:docs "$advised" >tree/aasx/data.json
    zip_tree
    is_flawless in.aasx
}

@test "where the ZIP entry has a space or an umlaut, the advice is to rename it" {
    for names in 'a b.pdf:a%20b.pdf' 'Prüfung.pdf:Pr%C3%BCfung.pdf'; do
        rm -rf tree parts
        make_tree
        mv tree/aasx/manual.pdf "tree/aasx/${names%:*}"
        sed -i "s/manual.pdf/${names#*:}/" tree/aasx/data.json tree/aasx/_rels/data.json.rels
        zip_tree
        contains "$(advice in.aasx target-spelling)" 'which is no URI: extract the package and pack the folder'
        lacks "$(aas-validate in.aasx)" 'write "'
        aasx-unpack -C parts in.aasx
        aasx-pack -o out.aasx parts
        is_flawless out.aasx
        aas-validate --metamodel 3.1 out.aasx
    done
}

@test "the advised conversion of an old file gives a valid one" {
    sed 's/<idShort>Docs/<idShort>My docs/' <(old_environment 2 urn:s a.pdf) >old.xml
    read -ra command < <(aas-validate --metamodel 3.0 old.xml | sed -n 's/.*; convert it with //p')
    "${command[@]}" old.xml | aas-validate --metamodel 3.0
}

@test "a class is suggested only where the name or the fields speak for it" {
    jq -n '{modelType: "Submodel", id: "urn:s", submodelElements: [{x: 1}, {modelType: "Thing"}]}' >model.json
    equals "$(aas-validate --json model.json | jq -r '.findings[].message' | LC_ALL=C sort -u)" \
        '"Thing" is no modelType that can stand here; name a kind of SubmodelElement
modelType is missing, and the other fields do not tell the class
object has no field "x"; remove it
the object has no idShort; only the children of a SubmodelElementList go without'
    submodel urn:s | jq 'del(.submodelElements[0].modelType)' >model.json
    contains "$(advice model.json model-type)" 'the other fields suggest "Property"'
}
