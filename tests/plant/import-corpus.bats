#!/usr/bin/env bats
# aas-import on real files, against XPath queries and the published templates.
load ../helpers/common
load ../helpers/import

setup() {
    need_shared
    cd "$BATS_TEST_TMPDIR" || return
    AML_FILES=("$SHARED"/corpus/aml/*.aml*)
    MTP_FILES=("$SHARED"/corpus/mtp/*.{aml,mtp,zip})
}

# flatten FILE: all its CAEX as plain.xml, under one root and without a namespace.
flatten() {
    {
        echo '<all>'
        if [[ $1 == *.aml ]]; then cat "$1"; else unzip -p "$1" '*.aml'; fi |
            LC_ALL=C sed 's/\xEF\xBB\xBF//; s/<?xml [^>]*>//; s/xmlns="[^"]*"//'
        echo '</all>'
    } >plain.xml
}

xpath() {
    xmllint --xpath "$1" plain.xml
}

# rows SET EXPRESSION...: a sorted line for each node of the set. In an expression, % stands for the node.
rows() {
    local -r count=$(xpath "count($1)")
    local all="'', ''"
    for ((i = 1; i <= count; i++)); do
        for expression in "${@:2}"; do
            all+=", normalize-space(${expression//%/($1)[$i]}), '|'"
        done
        all+=$', "\n"'
    done
    xpath "concat($all)" | grep . | sort
}

# ours FILTER: the same from shell.json, where the filter gives an array for each row.
ours() {
    query "$1"' | map(tostring | gsub("\\s+"; " ") | ltrimstr(" ") | rtrimstr(" ") + "|") | add' shell.json | sort
}

# delivers KIND FILE: leaves shell.json.
delivers() {
    echo "$2"
    aas-import "$1" "$2" >shell.json
    aas-validate --strict --metamodel 3.0 shell.json
    packs_strictly "${2%/*}" <shell.json
    unzip -p out.aasx "aasx/files/${2##*/}" | cmp - "$2"
}

@test "every AutomationML file is delivered, with the elements and values that XPath finds" {
    local total=0
    for file in "${AML_FILES[@]}"; do
        delivers aml "$file"
        aas-import aml --check --strict out.aasx "$file"
        flatten "$file"
        local elements=//InstanceHierarchy//InternalElement
        (($(xpath "count($elements)"))) || elements='(//SystemUnitClass | //SystemUnitClass//InternalElement)'
        local attributes="($elements/Attribute | $elements/ExternalInterface/Attribute)/descendant-or-self::Attribute"
        attributes+='[normalize-space(Value) or normalize-space(DefaultValue)]'
        equals "$(ours 'elements.value[0] | [original]')" "$(rows "$elements" %/@Name)"
        equals "$(ours 'attributes.value[0] | [original, .value, .embeddedDataSpecifications[0].dataSpecificationContent.unit // ""]')" \
            "$(rows "$attributes" %/@Name '(%/DefaultValue | %/Value[normalize-space()])[last()]' %/@Unit)"
        total=$((total + $(xpath "count($attributes)")))
    done
    ((total > 100))
}

# parameter_rows SET: each one's name, default limits and unit, and the identifier of its value.
parameter_rows() {
    rows "$1" %/@Name '%/Attribute[@Name = "RefID"]/Value' | while IFS='|' read -r name ref_id _; do
        local variable="//InternalElement[contains(@RefBaseSystemUnitPath, '/InstanceList')]
            /InternalElement[Attribute[@Name = 'RefID']/Value = '$ref_id']/Attribute"
        IFS='|' read -r min max unit item < <(xpath "concat($(printf "%s/DefaultValue, '|', " \
            "${variable}[@Name = 'V"{Min,Max,Unit}"']") ${variable}[@Name = 'VOut' or @Name = 'V' or @Name = 'Text']/Value)")
        item=$(xpath "string(//ExternalInterface[@ID = '$item']/Attribute[@Name = 'Identifier']/Value)")
        echo "$name|$min|$max|$unit|${item#ns=3;s=}|"
    done | sort
}

@test "every MTP file is delivered, with the services, procedures and parameters that XPath finds" {
    local -r object='//InstanceHierarchy[@Name != "ModuleTypePackage"]//InternalElement' class=@RefBaseSystemUnitPath
    local total=0
    for file in "${MTP_FILES[@]}"; do
        delivers mtp "$file"
        flatten "$file"
        equals "$(ours 'all_of("Service") | [original]')" "$(rows "${object}[$class = 'MTPServiceSUCLib/Service']" %/@Name)"
        equals "$(ours 'all_of("Procedure") | [original, field("ProcedureId"), field("IsSelfCompleting")]')" \
            "$(rows "${object}[contains($class, 'ServiceProcedure') or contains($class, 'Service/Procedure')
                or contains($class, 'ServiceStrategy')]" %/@Name '%/Attribute[@Name = "ProcedureID" or @Name = "StrategyID"]/Value' \
                'translate(%/Attribute[contains(@Name, "sSelfCompleting")]/Value, "TRUEFALS", "truefals")')"
        local parameters="${object}[contains($class, 'ServiceParameter/')]"
        equals "$(ours 'all_of("Parameter") | [original, field("Min"), field("Max"), field("UnitCode"),
            (first(child("Nodes") | child("VOut"), child("V_"), child("Text")).value // "" | sub("^.*?;s="; ""))]')" \
            "$(parameter_rows "$parameters")"
        equals "$(ours '.submodels[2].submodelElements[] | select(.idShort == "SourceList").value[] | [field("DiscoveryUrl01")]')" \
            "$(rows "//InternalElement[contains($class, '/OPCUAServer')]" '%/Attribute[@Name = "Endpoint"]/Value')"
        total=$((total + $(xpath "count($parameters)")))
    done
    ((total > 30))
}

@test "the submodels of every MTP file follow the published templates" {
    local -ra templates=("$SHARED"/corpus/templates/IDTA_02001*)
    for file in "${MTP_FILES[@]}" "$PALLETISER"; do
        aas-import mtp "$file" -o "${file##*/}.json"
    done
    jq 'del(.submodels[0].submodelElements)' palletiser.aml.json >without-file
    for template in "${templates[@]}"; do
        equals "$(aas-validate --template "$template" --format json ./*.json | jq -r '.findings[] | .rule + " " + .path' |
            sort -u)" $'no-template ModuleServices\nno-template ModuleValues'
        run -1 aas-validate --template "$template" without-file
        contains "$output" MTPFile
    done
}

@test "only the bucket has broken links, and every module with services can bid" {
    for file in "${MTP_FILES[@]}"; do
        if [[ $file == */Bucket* ]]; then
            equals "$(rules_of aas-import mtp --check "$file" --ignore mtp-empty-variable | xargs -n 1 | uniq)" mtp-broken-variable
        else
            aas-import mtp --check --strict "$file"
            aas-import mtp --offer "$file" | jq '.services[].price = 1' >offer.json
            i40-bid provide offer.json --id urn:module </dev/null
        fi
    done
}

@test "an import as IDTA 02075 follows that template, where the file has its attributes" {
    local -r template=$SHARED/corpus/templates/IDTA_02075_Template_FactoryAutomationDataForPlantPlanning.json
    hierarchy "<InternalElement Name=\"Station\" ID=\"s\">$(jq -r '.submodels[0].submodelElements[3].value[].value[0] |
        "<Attribute Name=\"\(.idShort)\" AttributeDataType=\"\(.valueType)\"><Value>1</Value></Attribute>"' "$template")
        </InternalElement>" >station.aml
    aas-import aml station.aml --vocabulary idta-02075 >shell.json
    equals "$(query 'attributes.value[0] | meaning' shell.json)" "$(query 'attributes.value[0] | meaning' "$template")"
    aas-validate --strict --template "$template" shell.json
}
