#!/usr/bin/env bats
# On a terminal, aasx-pack and aas-convert fold floods.
load ../helpers/common
load ../helpers/aasx

# on_terminal COMMAND
on_terminal() {
    TERM=dumb timeout 120 script -qc "$1" /dev/null </dev/null | tr -d '\r'
}

# badly_named COUNT: that many bad idShorts, and one empty list.
badly_named() {
    jq -n --argjson count "$1" '{modelType: "Submodel", id: "urn:s", qualifiers: [],
        submodelElements: [range($count) | {modelType: "Capability", idShort: "no name \(.)"}]}' >model.json
}

@test "five findings of a rule are shown, then a count, and the verdict comes last" {
    badly_named 150
    run -0 on_terminal 'aasx-pack -o a.aasx model.json'
    equals "${#lines[@]}" 8
    contains "$output" empty-list
    equals "${lines[6]}" 'aasx-pack: error: AASd-002: 145 more; --all shows them'
    contains "${lines[7]}" 'nothing was written'
}

@test "one or two more are shown rather than counted" {
    badly_named 7
    run -0 on_terminal 'aasx-pack -o a.aasx model.json'
    equals "$(grep -c AASd-002 <<<"$output")" 7
    lacks "$output" --all
}

@test "--all shows everything, and a pipe gets the first hundred" {
    badly_named 150
    equals "$(on_terminal 'aasx-pack --all -o a.aasx model.json' | grep -c AASd-002)" 150
    run -1 aasx-pack -o a.aasx model.json
    equals "$(grep -c ': error: ' <<<"$output")" 100
}

@test "notes on parts are folded too" {
    make_tree
    touch tree/stray{1..20}.txt
    run -0 on_terminal 'aasx-pack -o a.aasx tree'
    equals "${#lines[@]}" 6
    contains "${lines[5]}" '15 more like (nothing refers to'
}

@test "aas-convert folds changes of one kind, and lists them all for --all and for a pipe" {
    badly_named 150
    run -0 on_terminal 'aas-convert --repair -o out.json model.json'
    equals "${#lines[@]}" 8
    contains "$output" qualifiers
    contains "${lines[6]}" 'aas-convert: repaired: 145 more like ('
    contains "${lines[7]}" '151 repaired'
    equals "$(on_terminal 'aas-convert --all --repair -o out.json model.json' | grep -c ': repaired: ')" 151
    equals "$(aas-convert --repair -o out.json model.json 2>&1 | grep -c ': repaired: ')" 151
}
