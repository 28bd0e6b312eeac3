#!/usr/bin/env bats
# aas-validate --template: which elements an instance has.

load ../helpers/common
load ../helpers/validate
load ../helpers/template

@test "elements are matched by semantic id, whatever their order and idShort" {
    strict_template "$(text Aa a)" "$(text Bb b)"
    judged "" "$(text Second b)" "$(text First a)"
    run -1 aas-validate --template template.json - < <(instance "$(text Aa a)")
    equals "${lines[0]}" '-:1:1: error: template-missing: Sm: template.json needs the Property "Bb"; add it, with the semanticId "urn:b"'
    judged template-unknown "$(text Aa a)" "$(text Bb b)" "$(text Cc c)"
}

@test "cardinality is read in all its spellings" {
    local spelling none one two
    while read -r spelling none one two; do
        template "$(text Aa a "$(qualified "$spelling")")"
        judged "${none#-}"
        judged "${one#-}" "$(text A1 a)"
        judged "${two#-}" "$(text A1 a)" "$(text A2 a)"
    done <<'END'
SMT/Cardinality=One template-missing - template-too-many
Cardinality=ZeroToOne - - template-too-many
Multiplicity=OneToMany template-missing - -
SMT/SMT/Cardinality=ZerotoMany - - -
SMT/Cardinality=ZerotToOne - - template-too-many
cardinality=[0..1] - - template-too-many
SMT/Cardinality=TwoToMany template-missing template-missing -
END
}

@test "a placeholder makes an element repeatable, and stands for a number where there is no semantic id" {
    template "$(text 'Aa{00}' '')" "$(text Bb__00__ '')"
    judged "" "$(text Aa01 '')" "$(text Aa02 '')" "$(text Bb own)"
    judged "template-cardinality template-unknown" "$(text Aa01 '')" "$(text Bc01 '')"
}

@test "a wrong semantic id is one finding, and an error only for a mandatory element" {
    strict_template "$(text Aa a)" "$(text Bb b "$(qualified Cardinality=ZeroToOne)")"
    judged template-semantic-id "$(text Aa typo)"
    judged template-semantic-id "$(text Aa '')"
    judged template-unknown "$(text Aa a)" "$(text Bb typo)"
    judged template-unknown "$(text Aa other)" "$(text Real a)"
}

@test "semantic ids match through supplemental ids and stray spaces, and another version is a warning" {
    strict_template "$(text Aa '0173-1#02-AAA001#002 ' "$(items supplementalSemanticIds "$(external alias)")")"
    judged "" "$(text Own '0173-1#02-AAA001#002*01')"
    judged "" "$(text Own alias)"
    judged "" "$(text Own own "$(items supplementalSemanticIds "$(external '0173-1#02-AAA001#002')")")"
    judged template-version "$(text Own '0173-1#02-AAA001#003')"
    strict_template "$(text Aa https://example.com/1/0/a)"
    judged template-version "$(text Own https://example.com/1/1/a)"
    judged "template-missing template-unknown" "$(text Own https://example.com/1/0/b)"
}

@test "siblings with one semantic id are told apart by name, class and content" {
    local -r many=$(qualified Cardinality=ZeroToMany)
    strict_template "$(typed Low a int 1)" "$(typed High a double 1)" \
        "$(collection Http i "$many" "$(items value "$(text Url url)")")" \
        "$(collection Mqtt i "$many" "$(items value "$(text Topic topic)" "$(text Qos qos)")")"
    judged "" "$(typed Other a double 1)" "$(typed Low a int 1)" \
        "$(collection Mine i "$(items value "$(text Topic topic)" "$(text Qos qos)")")"
    judged template-missing "$(typed High a double 1)" "$(typed Low a int 1)" \
        "$(collection Mine i "$(items value "$(text Topic topic)")")"
}

@test "another class or value type is one error" {
    template "$(collection Cc c "$(items value "$(typed Aa a int 1)")")"
    judged template-type "$(text Cc c)"
    judged template-value-type "$(collection Cc c "$(items value "$(typed Aa a long 1)")")"
    judged enumeration "$(collection Cc c "$(items value "$(typed Aa a intt 1)")")"
    judged unknown-field "$(collection Cc c "$(items valeu "$(typed Aa a int 1)")")"
}

@test "a cardinality that the template does not state is at most a warning" {
    template "$(text Aa a)"
    judged template-cardinality
    judged template-cardinality "$(text A1 a)" "$(text A2 a)"
    judged template-unknown "$(text Aa typo)"
    run -0 aas-validate --template template.json - < <(instance "$(text A1 a)" "$(text A2 a)")
    lacks "$output" remove
    instance | finds "" --template template.json --ignore template-missing
    template "$(text Aa a "$(qualified SMT/EitherOr=g)")" "$(text Bb b "$(qualified SMT/EitherOr=g)")"
    judged template-cardinality
}

@test "a surplus element with a copied semantic id is told the right one" {
    strict_template "$(text Name n)" "$(text Remark r "$(qualified Cardinality=ZeroToMany)")"
    equals "$(instance "$(text Name n)" "$(text Remark01 n)" | findings .message --template template.json)" \
        'the semanticId is that of "Name", which is here already; that of "Remark" is "urn:r"'
}

@test "a placeholder in any spelling admits any element at any depth" {
    local -r deep=$(collection Own own "$(items value "$(collection In '' "$(items value "$(words Deep d)")")")")
    local name id
    while read -r name id; do
        template "$(text "$name" "$id" "$(qualified Cardinality=OneToMany)")" "$(text Known k "$(qualified Cardinality=ZeroToOne)")"
        judged "" "$(typed Mass m double 2)" "$(words Finish "$id")" "$deep" "$(element Capability Known other)"
        equals "$(instance | findings .message --template template.json)" \
            'template.json needs an element of your own here; add one'
    done <<'END'
Section https://admin-shell.io/SMT/General/Arbitrary
Own https://admin-shell.io/SMT/General/ArbitraryProp
ArbitraryProperty dummy
arbitrary dummy
{arbitrary} dummy
{Variable}
ID___arbitrary1__ NON_EMPTY_VALUE
Length https://admin-shell.io/SemanticIdNotAvailable/1/1
SemanticIdNotAvailable https://admin-shell.io/SemanticIdNotAvailable /1/1
END
}

@test "what only looks like a placeholder is none, and an empty collection admits anything" {
    strict_template "$(text ArbitraryWaveform w)" "$(text Phases https://admin-shell.io/SemanticIdNotAvailable/1/1)" "$(collection Open o)"
    judged "" "$(text Wave w)" "$(text Phases '')" "$(collection Open o "$(items value "$(text Aa a)")")"
    judged "template-missing template-missing template-unknown" "$(text Own own)" "$(collection Open o)"
}

@test "ids match between main and supplemental ones, across versions and the spellings of ECLASS" {
    local -r irdi='0173-1#02-AAA001#002' url=https://api.eclass-cdp.com/0173-1-02-AAA001
    local theirs
    for theirs in "$(text Aa "$irdi")" "$(text Aa "$url-002")" "$(text Aa a "$(also "$irdi")")" "$(text Aa a "$(also "$url-002")")"; do
        strict_template "$theirs"
        judged "" "$(text Own "$irdi")"
        judged "" "$(text Own '0173/1///02#AAA001#002')"
        judged "" "$(text Own own "$(also "$url-002")")"
        judged template-version "$(text Own "$url-003")"
        judged template-version "$(text Own own "$(also '0173-1#02-AAA001#001')")"
        judged "template-missing template-unknown" "$(text Own '0173-1#02-AAA002#002')"
    done
    equals "$(instance "$(text Own "$url-003")" | findings .message --template template.json)" \
        "the semanticId \"$url-003\" is another version of the template's, \"$irdi\""
    strict_template "$(text Aa "$irdi~0/0173-1#01-AAA002#001")"
    judged "" "$(text Own "$url-002/0173-1-01-AAA002-001")"
    strict_template "$(text Aa a "$(also tag)")" "$(text Bb b "$(also tag)")"
    judged "template-missing template-unknown" "$(text Aa a)" "$(text Own own "$(also tag)")"
}

@test "semanticIdListElement counts for the children, in the template and in the instance" {
    list() {
        element SubmodelElementList Ll l '"typeValueListElement":"Property","valueTypeListElement":"xs:string"' \
            "\"semanticIdListElement\":$(external "$1")" ${2:+"$(items value "${@:2}")"}
    }
    local child
    for child in '' "$(text '' '')" "$(text '' item)"; do
        template "$(list item "$child")"
        judged "" "$(list item "$(text '' '')" "$(text '' item)")"
        judged template-unknown "$(list other "$(text '' '')" "$(text '' '')")"
    done
    template "$(list item "$(text '' one "$(qualified AllowedValue=1)")" "$(text '' two "$(qualified AllowedValue=2)")")"
    judged "" "$(list two "$(typed '' '' string 2)")"
    judged template-value "$(list two "$(typed '' '' string 1)")"
}

@test "a recursive template is followed to any depth" {
    local -r many=$(qualified Cardinality=ZeroToMany)
    node() { element Entity Node n '"entityType":"CoManagedEntity"' "$@"; }
    strict_template "$(node "$many" "$(items statements "$(node "$many")" "$(text Count c)")")"
    nest() { node "$(items statements "$1" "$(text Count c)")"; }
    judged "" "$(nest "$(nest "$(node "$(items statements "$(text Count c)")")")")"
    judged template-missing "$(nest "$(nest "$(nest "$(node)")")")"
}

@test "the child of a list describes every child" {
    list() { element SubmodelElementList Ll l '"typeValueListElement":"SubmodelElementCollection"' ${1:+"$(items value "$@")"}; }
    local -r content=$(items value "$(text Aa a)")
    local -r good=$(collection '' '' "$content")
    strict_template "$(list "$(collection '' item "$(qualified Cardinality=OneToMany)" "$content")")"
    judged "" "$(list "$good" "$good")"
    judged template-missing "$(list)"
    judged template-unknown "$(list "$(collection '' other "$content")")"
    equals "$(instance "$(list "$good" "$(collection '' item)")" | findings .path --template template.json)" 'Sm.Ll[1]'
    judged template-type "$(element SubmodelElementList Ll l '"typeValueListElement":"Capability"' \
        "$(items value "$(element Capability '' '')" "$(element Capability '' '')")")"
    strict_template "$(list "$(collection '' item "$(qualified Cardinality=Two)")")"
    judged template-missing "$(list "$good")"
    judged template-too-many "$(list "$good" "$good" "$good")"
    strict_template "$(list "$(collection '' item "$(qualified Cardinality=One)")")"
    judged template-list-length "$(list "$good" "$good")"
}

@test "a list of another value type is one error, however long it is" {
    numbers() {
        element SubmodelElementList Ll l "\"typeValueListElement\":\"Property\",\"valueTypeListElement\":\"xs:$1\"" \
            "$(items value "${@:2}")"
    }
    template "$(numbers int "$(typed '' '' int '')")"
    judged template-value-type "$(numbers long "$(typed '' '' long 1)" "$(typed '' '' long 2)")"
}

@test "operation variables are checked, with their direction" {
    operation() { element Operation Op op "$(items "$1" "{\"value\":$2}")"; }
    strict_template "$(operation inputVariables "$(text Aa a)")"
    judged "" "$(operation inputVariables "$(text Aa a)")"
    judged template-type "$(operation outputVariables "$(text Aa a)")"
    judged template-missing "$(element Operation Op op)"
}

@test "of alternatives, one is present" {
    local -r needed=$(qualified SMT/EitherOr=g Cardinality=One)
    template "$(text Aa a "$needed")" "$(text Bb b "$needed")"
    judged "" "$(text Bb b)"
    judged template-either-or "$(text Aa a)" "$(text Bb b)"
    judged template-either-or
    local -r optional=$(qualified SMT/EitherOr=g Cardinality=ZeroToOne)
    template "$(text Aa a "$optional")" "$(text Bb b "$optional")"
    judged ""
}

@test "200,000 siblings are matched" {
    template "$(text Aa a "$(qualified Cardinality=OneToMany)")" "$(text Bb a)"
    seq 200000 | sed "s|.*|$(text 'A&' a)|" | paste -sd, >elements
    instance '@' | sed 's/@/\n@\n/' | sed -e '/@/{r elements' -e 'd}' >big.json
    finds "" --template template.json big.json
}
