#!/usr/bin/env bats
# The README and the man pages do what they show. displays.bats has the blocks that are not commands,
# and help-examples.bats the examples of --help.
load ../helpers/common
load ../helpers/broker
load ../helpers/server
load ../helpers/examples

@test "the examples in the README work" {
    start_broker
    run_examples "$ROOT/README.md"
}

@test "the examples in the man pages work" {
    local -a failed=()
    for page in "$ROOT"/man/*.[1-8]; do
        # A tool's page must have examples to run. Another page may do without.
        [[ $page == *.1 ]] || grep -q '^\$ ' "$page" || continue
        start_broker
        [[ $page != */aas-pu* && $page != */aas-tasks.7 ]] || start_server
        run_examples "$page" >log 2>&1 || { cat log && failed+=("${page##*/}"); }
        stop_broker
    done
    equals "${failed[*]}" ''
}

@test "an example fails on a wrong status or output, and where it names another broker" {
    start_broker
    try() {
        printf '%s\n' '```console' "$@" '```' >page.md
        run_examples page.md
    }
    try '$ echo "one  (two) three" |' '    cat' 'one (two) ...'
    run ! try '$ echo one' 'two'
    run ! try '$ false'
    run ! try '$ false | true'
    run ! try '$ true --broker elsewhere'
    run ! try 'no command'
}
