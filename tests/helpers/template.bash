# Small templates and instances. The semantic id of an element is urn:ID.

# element CLASS ID_SHORT ID [MORE_MEMBERS]...: an empty ID_SHORT or ID is left out.
element() {
    local members="\"modelType\":\"$1\"${2:+,\"idShort\":\"$2\"}" member
    [[ -z $3 ]] || members+=",\"semanticId\":$(external "$3")"
    for member in "${@:4}"; do
        members+=",$member"
    done
    printf '{%s}' "$members"
}

# external ID: a reference. An id with a colon or a hash stands as it is.
external() {
    local id=$1
    [[ $id == *[:#]* ]] || id=urn:$id
    printf '{"type":"ExternalReference","keys":[{"type":"GlobalReference","value":"%s"}]}' "$id"
}

# text ID_SHORT ID [MORE_MEMBERS]...: a property with a value.
text() {
    element Property "$1" "$2" '"valueType":"xs:string","value":"x"' "${@:3}"
}

# typed ID_SHORT ID TYPE VALUE [MORE_MEMBERS]...
typed() {
    element Property "$1" "$2" "\"valueType\":\"xs:$3\",\"value\":\"$4\"" "${@:5}"
}

# collection ID_SHORT ID [MORE_MEMBERS]...
collection() {
    element SubmodelElementCollection "$@"
}

# items FIELD ELEMENT...: a member that holds these elements.
items() {
    local -r field=$1 IFS=,
    shift
    printf '"%s":[%s]' "$field" "$*"
}

# qualified TYPE=VALUE...
qualified() {
    local qualifier all=()
    for qualifier; do
        all+=("{\"type\":\"${qualifier%%=*}\",\"valueType\":\"xs:string\",\"value\":\"${qualifier#*=}\"}")
    done
    items qualifiers "${all[@]}"
}

# instance [ELEMENT]...
instance() {
    element Submodel Sm sm '"id":"urn:instance"' ${1:+"$(items submodelElements "$@")"}
}

# template ELEMENT...: writes template.json.
template() {
    element Submodel Sm sm '"id":"urn:template","kind":"Template"' "$(items submodelElements "$@")" >template.json
}

# strict_template ELEMENT...: the same, with the cardinality One for each named element that has no qualifiers.
strict_template() {
    template "$@"
    local -r stated=$(jq -c --argjson one "{$(qualified Cardinality=One)}" \
        '.submodelElements |= walk(if type == "object" and .idShort then $one + . else . end)' template.json)
    echo "$stated" >template.json
}

# also ID...: a member with these supplemental semantic ids.
also() {
    local id all=()
    for id; do
        all+=("$(external "$id")")
    done
    items supplementalSemanticIds "${all[@]}"
}

# words ID_SHORT ID: a MultiLanguageProperty with a text.
words() {
    element MultiLanguageProperty "$1" "$2" '"value":[{"language":"en","text":"x"}]'
}

# named ID: a filter that gives a submodel this semantic id.
named() {
    sed "s|\"urn:sm\"|\"$1\"|"
}

# judged "RULE..." [ELEMENT]...: an instance with these elements breaks exactly these rules of template.json.
judged() {
    instance "${@:2}" | finds "$1" --template template.json
}
