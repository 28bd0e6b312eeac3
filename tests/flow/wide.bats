#!/usr/bin/env bats
# Wide and deep models in aas-convert, aas-filter, aas-show and aas-import.
# The cap on CPU time is far above what linear time needs.
load ../helpers/common

wide() {
    python3 "$ROOT/tests/helpers/wide.py" "$@" >wide
}

in_linear_time() {
    (ulimit -t 30 && "$@")
}

# nested DEPTH: collections inside each other, with a faulty property in the last.
nested() {
    printf '{"modelType":"Submodel","id":"s","idShort":"Sm","submodelElements":['
    printf '{"modelType":"SubmodelElementCollection","idShort":"Cc","value":[%.0s' $(seq "$1")
    printf '{"modelType":"Property","idShort":"Leaf","valueType":"int","value":"7"}'
    printf ']}%.0s' $(seq 0 "$1")
}

@test "references into a long list follow its children" {
    wide linked_list 20000
    in_linear_time aas-filter --drop '*.Child0' wide 2>notes | in_linear_time aas-show --flat | tail -n 1 >last
    equals "$(<last)" $'Sm.Link19999\t-> Sm.List[19998]'
}

@test "many data specifications look for English among many texts" {
    wide concept 50000
    in_linear_time aas-convert -q --repair --metamodel 3.0 wide 2>notes >/dev/null
    contains "$(<notes)" '150000 repaired'
}

@test "a view of all elements is kept, and upgraded" {
    wide older 10000
    equals "$(in_linear_time aas-filter --view All wide | grep -c '"idShort": "p ')" 10000
    equals "$(in_linear_time aas-convert -q --repair --metamodel 3.0 wide | grep -c '"idShort": "p_')" 10000
}

@test "references to a repeated name are followed up to the limit" {
    wide namesakes 3100
    in_linear_time aas-filter --drop '*.Link0' wide >out.json
    wide namesakes 4500
    run -1 in_linear_time aas-filter --drop '*.Link0' wide
    contains "$output" 'repeats ids or idShorts so often'
}

@test "attributes of one name are imported and checked, and so are the parameters of a module" {
    wide attributes 3000
    in_linear_time aas-import aml wide >shell.json
    in_linear_time aas-import aml --check --strict shell.json wide
    wide module 20000
    equals "$(in_linear_time aas-import mtp --offer wide | jq '.services[0].accept | length')" 20000
}

@test "nesting is taken up to the limit, and refused above it" {
    nested 250 >deep.json
    aas-convert --repair --to xml deep.json | aas-filter --keep '*.Leaf' | aas-show --flat | tail -n 1 >last
    equals "$(<last)" "Sm$(printf '.Cc%.0s' {1..250}).Leaf"$'\t7'
    nested 255 >deeper.json
    for tool in aas-convert aas-filter aas-show; do
        run -1 "$tool" deeper.json
        contains "$output" 'limit of 512 levels'
    done
}

@test "changing one large submodel takes at most half as much memory again as validating it" {
    skip_if_sanitized 'it measures memory'
    "$ROOT/tests/bench/generate.py" siblings 150000 >model.json
    command time -f %M -o most aas-validate model.json
    for job in 'aas-convert --to xml' 'aas-convert --repair --metamodel 3.0' 'aas-filter --prune'; do
        # shellcheck disable=SC2086 # a job is several words
        command time -f %M -o peak $job model.json | grep -c Reading >count
        equals "$(<count)" 150000
        echo "$job: $(<peak) KB, against $(<most) KB"
        ((2 * $(<peak) <= 3 * $(<most)))
    done
}
