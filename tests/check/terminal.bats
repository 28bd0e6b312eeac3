#!/usr/bin/env bats
# What aas-validate shows on a terminal. An emulator says where the carets point.
load ../helpers/common
load ../helpers/validate

# on_terminal COMMAND
on_terminal() {
    TERM=${TERMINAL:-xterm} timeout 120 script -qec "$1" /dev/null </dev/null
}

# carets COMMAND [CHARACTERS]: the first characters at each caret.
carets() {
    on_terminal "$1" | "$ROOT/tests/helpers/screen.py" | grep -oE "^.{1,${2:-6}}" | paste -s -d ' '
}

# bad_int TEXT_BEFORE VALUE: a property whose value stands after other text on its line.
bad_int() {
    printf '{"modelType":"Property","idShort":"P%s","valueType":"xs:int",\n' "$2"
    printf '\t"description":[{"language":"en","text":"%s"}],\t"value":"%s"}' "$1" "$2"
}

bad_xml_int() {
    printf '<property><idShort>Aa</idShort>\n\t<!-- %s -->\t<valueType>xs:int</valueType><value>x</value></property>' "$1"
}

@test "a finding shows its line with a caret" {
    submodel "$(bad_int short 12x4)" >model.json
    equals "$(NO_COLOR=1 on_terminal 'aas-validate model.json' | tr -d '\r' | sed -n 2,3p)" \
        '    2 | "description":[{"language":"en","text":"short"}],    "value":"12x4"}]}
      |                                                              ^'
}

@test "colour, source lines and folding are only for a terminal" {
    jq -n '{submodels: [range(20)]}' >model.json
    contains "$(on_terminal 'aas-validate model.json')" $'\e[1;31merror'
    lacks "$(NO_COLOR=1 on_terminal 'aas-validate model.json')" $'\e'
    lacks "$(TERMINAL=dumb on_terminal 'aas-validate model.json')" $'\e'
    lacks "$(on_terminal 'aas-validate --format junit model.json')" $'\e'
    run -1 aas-validate model.json
    lacks "$output" $'\e'
    equals "${#lines[@]}" 21
}

@test "the caret is right after tabs, and wide, combining and multi-byte characters, in any locale" {
    submodel "$(bad_int 'größe' 1aaa)" "$(bad_int '回転速度' 2bbb)" "$(bad_int $'e\xcc\x81e\xcc\x81' 3ccc)" \
        "$(bad_int '😀😀' 4ddd)" "$(bad_int "$(printf '速%.0s' {1..500})" 5eee)" >model.json
    equals "$(carets 'LC_ALL=C aas-validate model.json')" '"1aaa" "2bbb" "3ccc" "4ddd" "5eee"'
    xml_submodel "$(bad_xml_int '回転 größe')" >model.xml
    equals "$(carets 'aas-validate model.xml' 8)" '<value>x'
}

@test "the caret is right in UTF-16, after a byte-order mark, with CRLF and in a code page" {
    submodel "$(bad_int 'größe 回転' 12x4)" | tr -d '\n' >model.json
    iconv -t UTF-16 model.json >wide.json
    { printf '\xef\xbb\xbf' && cat model.json; } >marked.json
    submodel "$(bad_int größe 12x4)" | sed 's/$/\r/' >crlf.json
    equals "$(carets 'aas-validate wide.json marked.json crlf.json')" '"12x4" "12x4" "12x4"'
    lacks "$(on_terminal 'aas-validate crlf.json')" '\r'
    { echo '<?xml version="1.0" encoding="windows-1252"?>' && xml_submodel "$(bad_xml_int 'größe €')"; } |
        iconv -t windows-1252 >legacy.xml
    equals "$(carets 'aas-validate legacy.xml' 8)" '<value>x'
    contains "$(on_terminal 'aas-validate legacy.xml')" '€ -->'
}

@test "control characters and broken bytes are shown escaped" {
    printf '{"submodels":[{"id":"\xc2\x9b\xe2\x80\xae\x7f", \x1b]0;title\x07' >$'a\e[2J.json'
    printf '{"submodels":[{"id":"gr\xf6\xdfe"}]}' >b.json
    run -1 on_terminal 'NO_COLOR=1 aas-validate .'
    equals "$(LC_ALL=C tr -d '\r\n -~' <<<"$output")" ''
    equals "$(carets 'aas-validate .' 5)" '\x1b] \xf6'\\
}

@test "lines come from the parts of a package, and from a pipe" {
    submodel "$(bad_int größe 12x4)" >model.json
    aasx-pack --force -o a.aasx model.json
    equals "$(carets 'aas-validate a.aasx; cat a.aasx | aas-validate' 11)" '<value>12x4 <value>12x4'
    equals "$(carets 'cat model.json | aas-validate; aas-validate <model.json')" '"12x4" "12x4"'
}

@test "lines are shown far into a stream of messages" {
    jq -c 'range(2000) as $i | if $i % 900 == 0 then .frame.replyBy = "-\($i)" else . end' \
        "$SAMPLES/bidding/call.json" >stream
    equals "$(carets 'cat stream | aas-validate' 4)" '"-0" "-90 "-18'
}

@test "a file of 100 MB on one line shows only what is near the finding" {
    {
        printf '{"modelType":"Submodel","id":"a","submodelElements":[%s,' "$(bad_int x 1aaa | tr -d '\n')"
        printf '{"modelType":"Blob","idShort":"Big","contentType":"a/b","value":"'
        head -c 100000000 /dev/zero | tr '\0' A
        printf '"},%s]}' "$(bad_int x 2bbb | tr -d '\n')"
    } >big.json
    on_terminal 'aas-validate big.json' >shown || rm big.json
    equals "$("$ROOT/tests/helpers/screen.py" <shown | cut -c 1-6 | paste -s -d ' ')" '"1aaa" "2bbb"'
    (($(wc -c <shown) < 1000))
}

@test "a flood of one rule is folded, but hides no other rule" {
    jq -n '{submodels: [range(50)], unknown: 1}' >model.json
    run -1 on_terminal 'NO_COLOR=1 aas-validate model.json'
    equals "$(grep -c 'json:[0-9:]* error: wrong-type: sub' <<<"$output")" 5
    contains "$output" 'model.json: error: wrong-type: 45 more; --all shows them'
    contains "$output" 'unknown-field'
    contains "$output" '51 errors'
    equals "$(on_terminal 'aas-validate --all model.json' | grep -c wrong-type)" 50
}

@test "without a file it does not wait for the keyboard" {
    run -2 on_terminal aas-validate
    contains "$output" 'name a file or a folder'
}
