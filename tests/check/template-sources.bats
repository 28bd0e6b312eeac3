#!/usr/bin/env bats
# aas-validate --template: what comes from outside a template's file, from drop-ins and from IDTA's documents.

load ../helpers/common
load ../helpers/validate
load ../helpers/template

DROP_IN=https://admin-shell.io/smt-dropin/smt-dropin

# other_template FILE ID ELEMENT...
other_template() {
    strict_template "${@:3}"
    named "$2" <template.json | sed "s|urn:template|urn:$1|" >"$1"
}

# follows ID "RULE..." [ELEMENT]...: a submodel with this semantic id, against the published templates.
follows() {
    instance "${@:3}" | named "$1" | finds "$2" "${PUBLISHED[@]}"
}

# published PATTERN...
published() {
    need_shared
    local pattern file
    PUBLISHED=()
    for pattern; do
        for file in "$SHARED"/corpus/*templates/*"$pattern"*.json; do
            PUBLISHED+=(--template "$file")
        done
    done
}

# within ID_SHORT ID ELEMENT...
within() {
    collection "$1" "$2" "$(items value "${@:3}")"
}

@test "a drop-in has the content of its source, whichever template comes first" {
    other_template plain.json urn:plain "$(within Place place "$(text Zone z)")"
    other_template marked.json urn:marked \
        "$(collection Place place "$(also "$DROP_IN-definition/1/0")" "$(items value "$(text Street s)")")"
    other_template whole.json urn:place "$(text Town t)"
    strict_template "$(collection Site place "$(also "$DROP_IN-use/1/0")")"
    instance "$(within Site place "$(text Street s)")" >street.json
    finds "" --template template.json --template plain.json --template marked.json street.json
    finds "" --template marked.json --template template.json street.json
    finds "template-missing template-unknown" --template template.json --template plain.json street.json
    instance "$(within Site place "$(text Town t)")" | finds "" --template template.json --template whole.json
    finds template-as-instance --template template.json --template marked.json template.json
    instance "$(collection Site place)" | finds template-missing --template template.json --template marked.json
}

@test "a drop-in without a source is said to be unchecked, and a mandatory one is not left empty" {
    strict_template "$(collection Site place "$(also "$DROP_IN-use/1/0")")"
    judged template-empty "$(collection Site place)"
    run -0 aas-validate --strict --template template.json - < <(instance "$(within Site place "$(text Own own)")")
    contains "$output" 'note: template-unchecked: Sm.Site: the content is unchecked'
    template "$(collection Site place "$(also "$DROP_IN-use/1/0")" "$(qualified Cardinality=ZeroToOne)")"
    judged "" "$(collection Site place)"
    judged template-unknown "$(collection Own own "$(also "$DROP_IN-use/1/0")")"
}

@test "a drop-in may lead to itself" {
    strict_template "$(within Part part "$(text Name n)" \
        "$(collection Inner part "$(also "$DROP_IN-use/1/0")" "$(qualified Cardinality=ZeroToOne)")")"
    part() { within Part part "$(text Name n)" "$@"; }
    judged "" "$(part "$(part "$(part)")")"
    judged template-missing "$(part "$(part "$(collection Part part)")")"
}

@test "the address of Nameplate 3.0 needs four texts, and has the others of Contact Information" {
    local -r contacts=https://admin-shell.io/zvei/nameplate/1/0/ContactInformations
    address() {
        jq "(.. | objects | select(.idShort == \"AddressInformation\") | .value) |= $1" "$SAMPLES/motor/nameplate.json" |
            findings .rule --template "$SAMPLES/templates" "${@:2}"
    }
    equals "$(address .)" ""
    equals "$(address '.[1:]')" template-missing
    equals "$(address ". + [$(text Floor f)]")" template-unchecked
    other_template contacts.json "$contacts" "$(within Contact "$contacts/ContactInformation" \
        "$(text Floor f "$(qualified Cardinality=ZeroToOne)")" "$(words Street '0173-1#02-AAO128#002')")"
    equals "$(address ". + [$(text Floor f)]" --template contacts.json)" ""
    equals "$(address ". + [$(text Room r)]" --template contacts.json)" template-unknown
}

@test "Technical Data admits anything in its sections, with the ids of its documents" {
    published 02003-1-2 Technical_Data_V11
    local -r z=https://admin-shell.io/ZVEI/TechnicalData
    local -r own=$(within TechnicalProperties "$z/TechnicalProperties/1/1" "$(words Finish f)" \
        "$(within Sizes "$z/MainSection/1/1" "$(typed Mass m double 2)" "$(within Packed "$z/SubSection/1/1" "$(words Box b)")")")
    local -r further=$(within FurtherInformation "$z/FurtherInformation/1/1" "$(words Remark "$z/TextStatement/1/1")" \
        "$(typed ValidDate "$z/ValidDate/1/1" date 2024-01-01)")
    follows "$z/Submodel/1/2" "" "$own" "$further" "$(within GeneralInformation "$z/GeneralInformation/1/1" \
        "$(text Maker '0173-1#02-AAO677#002')" "$(words Product '0173-1#02-AAW338#001')" \
        "$(text Article '0173-1#02-AAO676#003')" "$(text Code '0173-1#02-AAO227#002')")"
    local -ra general=("$(text Maker "$z/ManufacturerName/1/1")" "$(words Product "$z/ManufacturerProductDesignation/1/1")"
        "$(text Part "$z/ManufacturerPartNumber/1/1")" "$(text Code "$z/ManufacturerOrderCode/1/1")")
    follows "${z/https/http}/Submodel/1/1" "" "$own" "$further" "$(within Info "$z/GeneralInformation/1/1" "${general[@]}")"
    follows "$z/Submodel/1/1" "template-version template-missing template-missing" "$own" \
        "$(within Info "$z/GeneralInformation/1/1" "${general[@]:0:2}")"
}

@test "a time series has variables of its own, and times of any scale" {
    published 02008-1-1_Template_Time
    local -r t=https://admin-shell.io/idta/TimeSeries
    metadata() { within Metadata "$t/Metadata/1/1" "$(words Name "$t/Metadata/Name/1/1")" "$(within Record "$t/Record/1/1" "$@")"; }
    local -r segments=$(collection Segments "$t/Segments/1/1") speed=$(element Property Speed s '"valueType":"xs:int"')
    follows "$t/1/1" "" "$(metadata "$(element Property At "$t/UtcTime/1/1" '"valueType":"xs:dateTime"')" "$speed")" "$segments"
    follows "$t/1/1" "" "$(metadata "$(typed Time01 unix int 1)")" "$segments"
    follows "$t/1/1" template-missing "$(metadata "$speed")" "$segments"
}

@test "a vendor's markings, files and technical properties raise no false alarm" {
    published 02006-2-0 02004-1-2 02003-1-2
    findings 'select(.rule | startswith("template")) | .path' "${PUBLISHED[@]}" "$SHARED"/corpus/field/*--Example_AAS.aasx >paths
    grep -q 'MarkingFile$' paths
    equals "$(grep -E '\.(Marking[0-9]*|DigitalFile|PreviewFile)$|TechnicalProperties' paths)" ""
}
