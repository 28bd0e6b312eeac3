#!/usr/bin/env bats
# --help, the man pages and the completions describe the same tools.
load ../helpers/common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mapfile -t TOOLS < <(list_tools)
}

# Every page leaves --help and --version to the overview.
own_options() {
    grep -vxE -e '-h|--help|--version' | sort -u
}

options_in_help() {
    "$1" --help | grep -oE '^  (-.,|   ) --[a-z0-9-]+' | grep -oE -e '-[A-Za-z0-9-]+' | own_options
}

options_in_page() {
    grep '^\.It Fl ' "$ROOT/man/$1.1" | grep -oE 'Fl \\?[A-Za-z0-9-]+' | sed -E 's/Fl \\?/-/' | own_options
}

@test "each man page lists exactly the options of --help" {
    for tool in "${TOOLS[@]}"; do
        diff -u --label "$tool --help" <(options_in_help "$tool") --label "$tool.1" <(options_in_page "$tool")
    done
}

@test "each man page has the usual sections, and leads to the overview" {
    for tool in "${TOOLS[@]}"; do
        for line in '.Sh NAME' '.Sh SYNOPSIS' '.Sh DESCRIPTION' '.Sh EXIT STATUS' '.Sh EXAMPLES' '.Xr aas-tools 7'; do
            grep -qF "$line" "$ROOT/man/$tool.1" || equals "$tool.1 without $line" "$tool.1 with $line"
        done
    done
}

@test "the overview and the README name every page" {
    for page in "$ROOT"/man/*.[1-8]; do
        page=${page##*/}
        contains "$(<"$ROOT/README.md")" "(man/$page)"
        [[ $page == aas-tools.7 ]] || contains "$(<"$ROOT/man/aas-tools.7")" "Xr ${page%.*} ${page##*.}"
    done
}

@test "references to our own pages and files lead somewhere" {
    cd "$ROOT"
    grep -ohE 'Xr (aasx?|i40)-[a-z]+ [1-8]' man/* | awk '{ print "man/" $2 "." $3 }' | sort -u |
        sed 's/aas-rules.7/&.in/' | xargs ls
    grep -oE '\]\([^):#]+' README.md | cut -c 3- | xargs ls -d
}

@test "each goal that the README and the man pages name is in the Makefile" {
    grep -ohE '(`|(Ic|Li|Ql) )make( [a-z0-9-]+)+' "$ROOT/README.md" "$ROOT"/man/* | sed 's/.*make //' |
        tr ' ' '\n' | grep -v ^- >goals
    equals "$(grep -vxFf <(list_goals) goals)" ''
}

@test "the completions are those of today's --help (else run: make completions)" {
    "$ROOT/.make/completions.sh" completions "${TOOLS[@]/#/$BUILD/bin/}"
    diff -ru "$ROOT/completions" completions
}

# press_tab SHELL LINE...: types each line, a tab and return into an interactive shell, in which the
# tools only print their arguments. Prints these, a line for each.
press_tab() {
    local start
    {
        if [[ $1 == bash ]]; then
            start='bash --norc --noprofile -i'
            printf 'source %q\n' "$ROOT"/completions/bash/*
        else
            start='zsh -f -i'
            printf 'fpath=(%q $''fpath); autoload -U compinit; compinit -u -D\n' "$ROOT/completions/zsh"
        fi
        printf '%s() { echo "$*" >>typed; }\n' "${TOOLS[@]}"
    } >start
    rm -f typed
    { echo 'source ./start || exit' && printf '%s\t\n' "${@:2}" && echo exit; } |
        HOME=$PWD INPUTRC=/dev/null TERM=vt100 timeout 120 script -qec "$start" /dev/null >screen
    cat typed
}

# The same for fish, which completes a line on request. It prints every candidate.
ask_fish() {
    # shellcheck disable=SC2016 # fish expands these
    HOME=$PWD fish --no-config -c 'set fish_complete_path $argv[1]
        for line in $argv[2..]
            echo (string split " " -- $line)[2..-2] (complete -C $line | string split -f 1 \t)
        end' "$ROOT/completions/fish" "$@" | sed 's/^ //'
}

# completes_in COMMAND...: COMMAND takes unfinished lines and prints their finished arguments.
completes_in() {
    local -a typed=('aas-validate --forma' 'aas-validate --format js' 'aas-validate --format=js'
        'aas-validate --strict mod' 'aasx-pack -o mod' 'aasx-unpack -C mo'
        'i40-bid pro' 'i40-bid provide mod' 'i40-listen --id mod')
    local -a expected=(--format '--format json' --format=json
        '--strict model.json' '-o model.json' '-C motor'
        provide 'provide model.json' '--id')
    for tool in "${TOOLS[@]}"; do
        typed+=("$tool --versio")
        expected+=(--version)
    done
    mkdir motor && touch model.json
    # The shells differ in what they put after a word, and in whether they repeat one without a match.
    equals "$("$@" "${typed[@]}" | sed -E 's,[/=]$,,; s/ mod$//')" "$(printf '%s\n' "${expected[@]}")"
}

@test "bash completes options, choices, subcommands, files and folders" {
    completes_in press_tab bash
}

@test "zsh completes options, choices, subcommands, files and folders" {
    completes_in press_tab zsh
}

@test "fish completes options, choices, subcommands, files and folders" {
    completes_in ask_fish
}
