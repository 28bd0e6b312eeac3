#!/usr/bin/env bats
# aas-import aml with an existing shell: --into and --check.
load ../helpers/common
load ../helpers/import

# property NAME VALUE [SEMANTIC-ID]
property() {
    jq -nc --arg name "$1" --arg value "$2" --arg id "${3-}" '
        {modelType: "Property", idShort: $name, valueType: "xs:double", value: $value} +
        if $id == "" then {} else {semanticId: {type: "ExternalReference", keys: [{type: "GlobalReference", value: $id}]}} end'
}

# environment ELEMENT...: a shell for urn:line with one submodel of these.
environment() {
    printf '%s\n' "$@" | jq -s '{
        assetAdministrationShells: [{modelType: "AssetAdministrationShell", id: "urn:shell",
            assetInformation: {assetKind: "Instance", globalAssetId: "urn:line"},
            submodels: [{type: "ModelReference", keys: [{type: "Submodel", value: "urn:data"}]}]}],
        submodels: [{modelType: "Submodel", id: "urn:data", idShort: "Data", submodelElements: .}],
        conceptDescriptions: [{modelType: "ConceptDescription", id: "urn:concept"}]}'
}

# The links that lead to another submodel, from the environment on standard input.
reused() {
    query '(attributes, elements) | select(.value | length == 1) |
        "\(original | ltrimstr("Plant/")) -> \(.value[0].second | keys_of)"'
}

@test "--into keeps the environment, and links to its matching properties and entities" {
    environment "$(property throughput 900.0)" \
        "{\"modelType\": \"SubmodelElementList\", \"idShort\": \"Ratings\", \"typeValueListElement\": \"Property\",
          \"valueTypeListElement\": \"xs:double\",
          \"value\": [$(property x 7.5 urn:example:concept:rated-power | jq -c 'del(.idShort)')]}" \
        "{\"modelType\": \"Entity\", \"idShort\": \"Robot_2\", \"entityType\": \"CoManagedEntity\",
          \"statements\": [$(property Payload 20)]}" >old.json
    aas-import aml "$PLANT" --into old.json >new.json 2>notes
    equals "$(<notes)" ''
    equals "$(reused <new.json)" 'PackingLine.Throughput -> urn:data throughput
PackingLine/Conveyor/Motor.RatedPower -> urn:data Ratings 0
PackingLine/Robot 2.Payload -> urn:data Robot_2 Payload
PackingLine/Robot 2 -> urn:data Robot_2'
    equals "$(jq -S 'del(.submodels[1], .assetAdministrationShells[0].submodels[1])' new.json)" "$(jq -S . old.json)"
    equals "$(query '.assetAdministrationShells[].submodels[1] | keys_of' new.json)" urn:line:AmlBasedSubmodel
    packs_strictly "$ENGINEERING" <new.json
    aas-import aml --check --strict out.aasx "$PLANT"
}

@test "--into names what it cannot carry over" {
    environment "$(property Aa 1)" | jq -c '.Submodels = .submodels | .version = "7"' | sed 's/"value":"1"/&,"value":"2"/' >old.json
    aas-import aml "$PLANT" --into old.json 2>notes | aas-validate --strict
    equals "$(cut -d ' ' -f 3- notes)" 'warning: left out: "value" appears twice
warning: left out: "Submodels" is not one of the lists of an environment
warning: left out: "version" is not one of the lists of an environment'
    environment "$(property Aa 1)" | aas-convert --to xml | sed 's|<value>1</value>|&<value>2</value>|' >old.xml
    run -0 --separate-stderr aas-import aml "$PLANT" --into old.xml
    contains "$stderr" 'warning: left out: <value>'
}

@test "an entity is matched by its asset id, and never against it" {
    environment '{"modelType": "Entity", "idShort": "M1", "entityType": "SelfManagedEntity",
        "globalAssetId": "urn:example:motor-1"}' >old.json
    equals "$(aas-import aml "$PLANT" --into old.json | reused)" 'PackingLine/Conveyor/Motor -> urn:data M1'
    sed 's/M1/Motor/; s/motor-1/motor-2/' old.json >other.json
    equals "$(aas-import aml "$PLANT" --into other.json | reused)" ''
}

@test "a name that fits several attributes is linked only for the entry point" {
    environment "$(property Payload 150)" >old.json
    equals "$(aas-import aml "$PLANT" --into old.json | reused)" ''
    equals "$(aas-import aml "$PLANT" --into old.json --entry 'Robot 1' | reused)" \
        'PackingLine/Robot 1.Payload -> urn:data Payload'
}

@test "a linked property keeps its value, with a warning, and --check reports it" {
    environment "$(property Length 99)" >old.json
    aas-import aml "$PLANT" --into old.json -o old.json 2>notes
    contains "$(<notes)" 'it is "12.5", but now linked to Data.Length, which is "99" and stays so'
    run -1 aas-import aml --check old.json "$PLANT"
    contains "$output" 'aml-stale-shell: Data.Length:'
}

@test "--asset-id chooses among shells, and only that shell's submodels are linked" {
    environment "$(property Length 12.5)" | jq '.assetAdministrationShells += [{id: "urn:second",
        modelType: "AssetAdministrationShell", assetInformation: {assetKind: "Type", globalAssetId: "urn:other"}}]' >old.json
    refused 2 'has 2 shells; choose one' aml "$PLANT" --into old.json
    aas-import aml "$PLANT" --into old.json --asset-id urn:other >new.json
    equals "$(jq -c '[.assetAdministrationShells[].submodels | length]' new.json)" '[1,1]'
    equals "$(reused <new.json)" ''
    aas-import aml "$PLANT" --into old.json --asset-id urn:third >new.json 2>notes
    contains "$(<notes)" 'no shell has the asset "urn:third", so one is added'
    aas-validate --strict new.json
}

@test "a second import replaces the first, but for what the shell owns" {
    aas-import aml "$PLANT" --aas-owns Location | sed 's/"Hall 2"/"Hall 9"/' >old.json
    sed 's/>150</>180</' "$PLANT" >revised.aml
    values() {
        aas-import aml revised.aml --into old.json "$@" | query '(.submodels | length),
            (attributes.value | select(.[0].idShort | test("Location|Payload")) | .[0].value, .[1].first.keys[-1].type)' | xargs
    }
    equals "$(values)" '1 Hall 9 Property 180 FragmentReference 20 FragmentReference'
    equals "$(values --owner file)" '1 Hall 2 FragmentReference 180 FragmentReference 20 FragmentReference'
    contains "$(values --role Robot 2>&1)" 'Location" is no longer published, so the shell'\''s value "Hall 9" is dropped'
}

@test "a second project goes beside the first, and --check finds its own" {
    hierarchy "<InternalElement Name=\"Other\" ID=\"o\">$(attribute Size 1)</InternalElement>" >other.aml
    aas-import aml "$PLANT" --asset-id urn:a | aas-import aml other.aml --into - >both.json
    equals "$(jq -r '.submodels[].id' both.json | xargs)" 'urn:a:AmlBasedSubmodel urn:a:AmlBasedSubmodel_2'
    aas-import aml --check both.json "$PLANT"
    sed 's/>1</>2</' other.aml >renamed.aml
    equals "$(rules_of aas-import aml --check both.json renamed.aml)" aml-stale-shell
    hierarchy '' >third.aml
    refused 1 'embeds 2 AutomationML files' aml --check both.json third.aml
}

@test "--check reports a drift with its line, both values and the owning side" {
    aas-import aml "$PLANT" --aas-owns Location >shell.json
    sed 's/>150</>180</; s/Hall 2/Hall 3/' "$PLANT" >new.aml
    run -1 aas-import aml --check shell.json new.aml
    equals "${lines[0]}" 'new.aml:9:7: error: aml-stale-file: AmlBasedSubmodel.AutomationMLAttributesList[1].Location: "Plant/PackingLine.Location" is "Hall 3" in the file and "Hall 2" in the shell; the shell owns it, so update the file'
    equals "${lines[1]}" 'new.aml:35:9: error: aml-stale-shell: AmlBasedSubmodel.AutomationMLAttributesList[7].Payload: "Plant/PackingLine/Robot 1.Payload" is "180" in the file and "150" in the shell; the file owns it, so update the shell'
    equals "$(aas-import aml new.aml --check shell.json)" "$output"
}

# after SED-SCRIPT: the rules that the changed plant breaks.
after() {
    sed "$1" "$PLANT" >new.aml
    run ! cmp -s "$PLANT" new.aml
    rules_of aas-import aml --check shell.json new.aml
}

@test "--check tells what a change breaks from what it does not" {
    aas-import aml "$PLANT" >shell.json
    equals "$(after 's/>150</>1.5e2</')" ''
    equals "$(after 's/5b1f0c7e-0006-4a6d-9c11-7e2d3a400006/{5B1F0C7E-0006-4A6D-9C11-7E2D3A400006}/')" ''
    equals "$(after 's/Name="Conveyor" ID/Name="Belt" ID/')" aml-renamed
    equals "$(after 's/Unit="kW"/Unit="W"/')" aml-stale-shell
    equals "$(after 's/<Value>12.5<.Value>//')" aml-stale-shell
    equals "$(after 's/AutomationML 2.10/AutomationML 2.20/')" aml-stale-shell
    equals "$(after '/"Location"/d')" aml-broken-link
    equals "$(after 's/5b1f0c7e-0008/00000000-0008/')" 'aml-broken-link aml-broken-link'
    equals "$(after 's/0009/0008/g')" 'aml-broken-link aml-broken-link'
}

@test "--check reports a broken link at what is left of its target, and one that broke in the shell" {
    aas-import aml "$PLANT" >shell.json
    sed '/Name="y"/d' "$PLANT" >new.aml
    run -1 aas-import aml --check shell.json new.aml
    contains "$output" 'new.aml:36:9: error: aml-broken-link: AmlBasedSubmodel.AutomationMLAttributesList[9].y_:'
    contains "$output" 'is no longer in "Plant/PackingLine/Robot 1.Frame"; the file owns it'
    jq 'del(.submodels[0].submodelElements[3].value[0].value[0])' shell.json >less.json
    run -1 aas-import aml --check less.json "$PLANT"
    contains "$output" 'the shell no longer has "Throughput"'
}

@test "--check takes --strict and --ignore, and refuses a shell without AutomationML" {
    aas-import aml "$PLANT" >shell.json
    sed 's/Name="Conveyor" ID/Name="Belt" ID/' "$PLANT" >new.aml
    aas-import aml --check shell.json new.aml
    run -1 aas-import aml --check --strict shell.json new.aml
    aas-import aml --check --strict --ignore aml-renamed shell.json new.aml
    refused 1 'embeds no AutomationML' aml --check "$SAMPLES/motor/nameplate.json" "$PLANT"
}
