#!/usr/bin/env bats
# aas-convert --portable and --lang.
# shellcheck disable=SC2016
load ../helpers/common
load ../helpers/validate
load ../helpers/older

# adapts FILTER EXPECTED [OPTION]...: standard input is valid, has changes, and then stays as it is.
# The filter starts at the first element.
adapts() {
    cat >valid.json
    aas-validate valid.json
    aas-convert --portable "${@:3}" valid.json >portable.json 2>notes
    grep -q 'converted: ' notes
    equals "$(jq -c "def kept: [.extensions[]?.value]; . as \$all | .submodels[0].submodelElements[0] | $1" portable.json)" "$2"
    aas-convert --portable "${@:3}" portable.json 2>again | cmp - portable.json
    lacks "$(<again)" converted
}

# texts TAG...
texts() {
    jq -nc '$ARGS.positional | map({language: ., text: ("in " + .)})' --args "$@"
}

# file ID_SHORT VALUE
file() {
    printf '{"modelType":"File","idShort":"%s","contentType":"application/pdf","value":"%s"}' "$@"
}

@test "without the option, a valid model keeps its traits" {
    submodel "$(property Aa "\"description\":$(texts DE und),\"extensions\":[{\"name\":\"e\",\"value\":\"1\"}]")" >valid.json
    equals "$(aas-convert valid.json | jq -cS '.submodels[0]')" "$(jq -cS . valid.json)"
    equals "$(aas-convert --repair valid.json | jq -cS '.submodels[0]')" "$(jq -cS . valid.json)"
}

@test "languages get their two letters, and a text that has none is kept in an extension" {
    submodel "$(property Aa "\"description\":$(texts DE-CH fre EN en gsw),\"displayName\":$(texts und)")" |
        adapts '[.description[].language, .displayName] + (kept | map(fromjson.text) | sort)' '["de-CH","fr","en",null,"in EN","in gsw","in und"]'
    contains "$(<notes)" 'converted: Sm.Aa: description[0].language "DE-CH" is now "de-CH"'
}

@test "--lang names the language of texts without one, but never repeats a language" {
    submodel "$(property Aa "\"description\":$(texts en und)")" | adapts '.description | map(.language)' '["en","de"]' --lang de
    equals "$(aas-convert --lang en valid.json | jq -c '[.. | .language? // empty]')" '["en","und"]'
    submodel "$(property Aa '"description":"Pumpe","displayName":[{"text":"Pumpe"}]')" >faulty.json
    equals "$(aas-convert -q --repair --lang de faulty.json | jq -c '[.. | .language? // empty]')" '["de","de"]'
    changed 2.0 'element("Name").value = "Pumpe"' | aas-convert -q --metamodel 3.0 --lang de-AT >new.json
    equals "$(jq -c '.. | objects | select(.idShort == "Name").value' new.json)" '[{"text":"Pumpe","language":"de-AT"}]'
}

@test "--lang takes only a tag, and both options need 3.x" {
    run -2 aas-convert --lang de_DE "$DATA/everything.json"
    contains "$output" 'needs a language tag'
    run -2 aas-convert --portable "$DATA/pump-2.0.xml"
    contains "$output" 'add --metamodel 3.0'
}

@test "a long display name is cut between characters, and kept whole" {
    submodel "$(property Aa "\"displayName\":$(jq -nc '[{language: "de", text: ("ä" * 65)}, {language: "en", text: ("ä" * 64)}]')")" |
        adapts '[.displayName[].text, kept[]] | map(length)' '[64,64,65]'
}

@test "a part's name loses its fragment, but a URL and a name with a number sign stay" {
    submodel "$(file Aa 'a.pdf#page=3')" "$(file Bb 'https://example.com/a.pdf#page=3')" "$(file Cc 'report#2.pdf')" |
        adapts '[$all.submodels[0].submodelElements[].value] + kept' '["a.pdf","https://example.com/a.pdf#page=3","report#2.pdf","a.pdf#page=3"]'
}

@test "in a package, each File that keeps its value names a part" {
    echo one >a.pdf
    echo two >'v1.2#3.pdf'
    submodel "$(file Aa 'a.pdf#page=3')" "$(file Bb 'v1.2#3.pdf')" "$(file Cc gone.pdf)" >model.json
    aas-convert -o first.aasx model.json
    aas-convert --portable -o second.aasx first.aasx
    aasx-unpack second.aasx | jq '.submodels[0].submodelElements' >elements.json
    equals "$(unzip -p second.aasx "$(jq -r '.[0].value[1:]' elements.json)")" one
    equals "$(unzip -p second.aasx "$(jq -r '.[1].value[1:]' elements.json)")" two
    equals "$(jq -c '.[2] | [.value, .extensions[].value]' elements.json)" '[null,"gone.pdf"]'
    aas-convert --portable -o direct.aasx model.json
    equals "$(aasx-unpack direct.aasx | jq '.submodels[0].submodelElements[1].value')" "$(jq '.[1].value' elements.json)"
}

@test "types are named, widened and narrowed, and an empty Blob has no value" {
    local -r number='{"modelType":"Property","valueType":"xs:unsignedInt","value":"4294967295"}'
    submodel "{\"modelType\":\"SubmodelElementList\",\"idShort\":\"Row\",\"typeValueListElement\":\"DataElement\",\"value\":[$number],
        \"extensions\":[{\"name\":\"e\",\"value\":\"1\"}]}" |
        adapts '[.typeValueListElement, .valueTypeListElement, (.value[] | .valueType, .value), .extensions[].valueType]' \
            '["Property","xs:unsignedLong","xs:unsignedLong","4294967295","xs:string"]'
    submodel '{"modelType":"Blob","idShort":"Aa","contentType":"image/png","value":""}' | adapts 'has("value")' false
}

@test "a concept gives way to a submodel with its id, wherever it stands, and its copy goes" {
    jq -n --argjson submodel "$(submodel "$(property Aa)")" '{modelType: "ConceptDescription", id: $submodel.id} as $concept |
        {conceptDescriptions: [$concept, $concept + {id: "urn:example:s_2"}, $concept], submodels: [$submodel]}' |
        adapts '$all | [.submodels[].id, (.conceptDescriptions[] | .id, .isCaseOf[]?.keys[].value)]' \
            '["urn:example:s","urn:example:s_3","urn:example:s","urn:example:s_2"]'
}

@test "a model with errors is refused as ever, and --force loses nothing of it" {
    submodel "$(property Aa "\"extensions\":\"x\",\"description\":$(texts und)")" >faulty.json
    run -1 aas-convert --portable faulty.json
    equals "$(aas-convert --portable --force faulty.json | jq -cS '.submodels[0]')" "$(jq -cS . faulty.json)"
}

@test "what has to stay is a warning" {
    submodel "{\"modelType\":\"MultiLanguageProperty\",\"idShort\":\"Aa\",\"value\":$(texts und)}" >valid.json
    run -0 --separate-stderr aas-convert --portable valid.json
    contains "$output" '"in und"'
    contains "$stderr" 'warning: portable-language: Sm.Aa'
}

@test "the older files of the corpus upgrade to portable models" {
    need_shared
    local name
    while read -r name; do
        aas-convert -q --repair --portable --metamodel 3.0 "$SHARED/corpus/field/$name" >new.json
        lacks "$(findings .rule --portable new.json)" portable-
    done < <(older_corpus | cut -f1)
}
