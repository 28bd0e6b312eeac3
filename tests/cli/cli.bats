#!/usr/bin/env bats
# What every tool shares.
load ../helpers/common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mapfile -t TOOLS < <(list_tools)
}

@test "--help and -h print one screen, with examples" {
    for tool in "${TOOLS[@]}"; do
        run -0 --separate-stderr "$tool" --help
        equals "$stderr" ''
        contains "${lines[0]}" "Usage: $tool"
        contains "${output#*$'\nExamples:\n'}" "$tool"
        equals "$("$tool" -h)" "$output"
        equals "$(awk 'NR > 40 || length > 100' <<<"$output")" ''
    done
}

@test "--version names the tool and the release" {
    local -r version=$(sed -n 's/^VERSION = //p' "$ROOT/Makefile")
    for tool in "${TOOLS[@]}"; do
        run -0 "$tool" --version
        equals "$output" "$tool (aas-tools) $version"
    done
}

# refuses TOOL MESSAGE ARGUMENT...
refuses() {
    run -2 --separate-stderr "$1" "${@:3}"
    equals "$output" ''
    contains "$stderr" "$1: $2"
    contains "$stderr" "$1 --help"
}

@test "wrong usage is status 2, with the cause on stderr" {
    for tool in "${TOOLS[@]}"; do
        refuses "$tool" 'unknown option --no-such-option' --no-such-option
        refuses "$tool" 'unknown option -%' -%
        refuses "$tool" 'unknown option --verison; did you mean --version?' --verison
        refuses "$tool" 'unknown option --versio; did you mean --version?' --versio
        refuses "$tool" 'unknown option -version; did you mean --version?' -version
        refuses "$tool" '--help takes no value' --help=all
    done
}

@test "a long option with one dash is not taken for a letter and its value" {
    refuses aas-convert 'unknown option -output; did you mean --output?' -output=a.json "$SAMPLES/motor/nameplate.json"
    aas-convert -qoutput.json "$SAMPLES/motor/nameplate.json"
    equals "$(echo *.json)" utput.json
    contains "$(aas-convert -help)" Usage:
}

@test "an option without its value is refused" {
    for tool in "${TOOLS[@]}"; do
        for option in $("$tool" --help | sed -nE 's/^  (-.,|   ) (--[a-z0-9-]+) [^ ].*/\2/p'); do
            refuses "$tool" "$option needs a value" "$option"
        done
    done
}

@test "control characters in an argument do not reach the terminal" {
    for tool in "${TOOLS[@]}"; do
        run -2 "$tool" $'--\e[2J'
        contains "$output" '[2J'
        lacks "$output" $'\e'
    done
}

@test "a failed write is status 2" {
    for tool in "${TOOLS[@]}"; do
        run -2 sh -c "$tool --help >/dev/full"
        contains "$output" "$tool: "
        contains "$output" 'No space left on device'
        run -2 sh -c "$tool --version >&-"
    done
}
