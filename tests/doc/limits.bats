#!/usr/bin/env bats
# Each limit in aas-validate(1), at it and over it, with little memory and CPU time.
load ../helpers/common
load ../helpers/faults
load ../helpers/validate

# refused_for MEGABYTES: the message of the limit that standard input is over, or nothing.
refused_for() {
    local report
    report=$(capped "$1" aas-validate --json) || (($? == 1)) || echo 'no verdict'
    jq -r '.findings[] | select(.rule == "limit") | .message' <<<"$report"
}

# repeated COUNT TEXT
repeated() {
    yes "$2" | head -n "$1"
}

@test "512 levels" {
    json() { printf '{"submodels":%s%s}' "$(repeated $(($1 - 1)) '[')" "$(repeated $(($1 - 1)) ']')"; }
    equals "$(json 512 | refused_for 100)" ''
    contains "$(json 513 | refused_for 100)" 'limit of 512 levels'
    xml() { xml_submodel "$(repeated $(($1 - 4)) '<a>')$(repeated $(($1 - 4)) '</a>')"; }
    equals "$(xml 512 | refused_for 100)" ''
    contains "$(xml 513 | refused_for 100)" 'limit of 512 levels'
}

@test "1,000 keys of an object" {
    object() { printf '{%s"modelType":"Submodel"}' "$(seq -f '"k%.0f":1,' $(($1 - 1)))"; }
    equals "$(object 1000 | refused_for 100)" ''
    contains "$(object 1001 | refused_for 100)" 'more than 1000 keys'
}

@test "1,000 attributes or namespaces of an element" {
    element() { xml_submodel "<capability $(seq -f "$2" "$1")/>"; }
    equals "$(element 1000 'a%.0f=""' | refused_for 100)" ''
    contains "$(element 1001 'a%.0f=""' | refused_for 100)" 'limit of 1000 attributes'
    contains "$(element 500000 'a%.0f=""' | refused_for 100)" 'limit of 1000 attributes'
    equals "$(element 999 'xmlns:n%.0f="urn:n"' | refused_for 100)" ''
    contains "$(element 1001 'xmlns:n%.0f="urn:n"' | refused_for 100)" 'limit of 1000 attributes'
    contains "$(element 500000 "a = '>%.0f'" | refused_for 100)" 'limit of 1000 attributes'
    equals "$(xml_submodel "<!-- $(seq -f 'a%.0f=""' 9000) --><capability/>" | refused_for 100)" ''
    contains "$(element 500000 'xmlns:n%.0f="urn:n"' | refused_for 100)" 'limit of 1000 attributes'
}

@test "100,000 different names" {
    names() { xml_submodel "<capability><other>$(seq -f '<n%.0f/>' "$1")</other></capability>"; }
    equals "$(names 99900 | refused_for 150)" ''
    contains "$(names 102000 | refused_for 150)" '100000 different names'
}

@test "endless values, or one endless value, end at their limit" {
    skip_if_sanitized 'this takes gigabytes'
    contains "$({ echo '{"modelType":"Submodel","x":[' && yes '[],'; } | refused_for 1500)" \
        'limit of 20000000 values'
    contains "$({ printf '{"modelType":"Submodel","id":"' && tr '\0' a </dev/zero; } | refused_for 2400)" \
        '1000000000 bytes in one of them'
}

@test "where memory ends before a limit, that is said" {
    skip_if_sanitized 'the sanitizers cannot run under a cap'
    run -2 capped 100 aas-validate < <(echo '{"modelType":"Submodel","x":[' && yes '[],')
    equals "$output" 'aas-validate: out of memory'
    run -2 capped 100 aas-validate < <(xml_submodel '' | head -n 3 && yes '<capability/>')
    equals "$output" 'aas-validate: out of memory'
}
