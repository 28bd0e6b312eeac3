#!/usr/bin/env bats
# The rule catalogue, and the page that is made from it.
load ../helpers/common

# rules [JQ_CONDITION]
rules() {
    aas-validate --list-rules --format json | jq -r "select(${1:-true}) | .rule"
}

@test "--list-rules has a line for each rule, and --metamodel narrows it" {
    run -0 aas-validate --list-rules
    equals "$(cut -d ' ' -f 1 <<<"$output")" "$(rules)"
    equals "${#lines[@]}" "$(cat "$ROOT"/lib/check/rules/*.def | grep -c '^RULE(')"
    grep -E '^AASd-020 +error +all +A value fits its valueType$' <<<"$output"
    grep -E '^uri +error +3\.1-3\.2 ' <<<"$output"
    contains "$(aas-validate --list-rules --metamodel 3.0)" AASd-090
    lacks "$(aas-validate --list-rules --metamodel 3.1)" AASd-090
}

@test "names differ, and every rule has a summary and an explanation" {
    equals "$(rules | sort -f | uniq -di)" ''
    equals "$(rules '(.summary | test("^\\S.*[^.]$") | not) or (.explanation | test("[.?]\"?$") | not)')" ''
}

@test "--explain ignores case, and says when no file can show a rule" {
    run -0 aas-validate --explain aasd-005
    equals "${lines[0]} ${lines[1]}" 'AASd-005: A revision needs a version. Severity: error'
    contains "$output" 'remove the revision'
    contains "$(aas-validate --explain "$(rules '.severity == "unchecked"' | head -n 1)")" 'no file can show it'
    equals "$(aas-validate --explain syntax --format json | jq -r .severity)" error
}

@test "a misspelt rule or class gets a suggestion" {
    run -2 aas-validate --explain AASd020
    contains "$output" 'did you mean AASd-020?'
    run -2 aas-validate --ignore dangling
    contains "$output" 'did you mean dangling-reference?'
    run -2 aas-validate --explain zzzzzz
    contains "$output" '--list-rules shows them all'
    run -2 aas-validate --as propery
    contains "$output" 'did you mean Property?'
}

@test "the catalogue is not mistaken for a check, and an unreadable file cannot be ignored" {
    run -2 aas-validate --list-rules "$SAMPLES/faulty/export.json"
    run -2 aas-validate --list-rules --format sarif
    run -2 aas-validate --ignore unreadable "$SAMPLES/motor"
}

@test "aas-rules(7) has every rule with its whole text, and the unchecked ones apart" {
    mandoc -T utf8 -O width=1000 "$BUILD/man/aas-rules.7" | sed 's/.\x08//g' | tr -d '[:space:]' >page
    aas-validate --list-rules --format json | jq -r '"\(.summary).\(.explanation)"' | tr -d ' ' >texts
    equals "$(jq -Rr --rawfile page page 'select(inside($page) | not)' texts)" ''
    equals "$(sed -n '/^\.Sh RULES THAT NO FILE/,$s/^\.It Cm \([^ ]*\).*/\1/p' "$BUILD/man/aas-rules.7")" \
        "$(rules '.severity == "unchecked"')"
}

@test "every rule that is checked is named by some test" {
    local -a untested=()
    cat "$ROOT"/tests/*/*.bats | grep -vE '^ *#|^@test' | grep -oE '[A-Za-z0-9-]+' | sort -u >words
    for rule in $(rules '.severity != "unchecked"'); do
        grep -qxF -e "$rule" words || untested+=("$rule")
    done
    equals "${untested[*]}" ''
}
