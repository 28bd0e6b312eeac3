#!/usr/bin/env bats
# The limits in the manual, each just under and just over, with memory and CPU time capped.
# shellcheck disable=SC2016
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport
load ../helpers/plc
load ../helpers/faults

# provide [OFFER_FILTER] [OPTION]...: with its log in ./log.
provide() {
    offer "${1:-.}" >offer.json
    capped 200 i40-bid provide offer.json --id urn:example:me "${@:2}" 2>log
}

# verdict CALL_FILTER [OFFER_FILTER] [OPTION]...
verdict() {
    call c "$1" | provide "${@:2}" | grep -oE '"type":"[a-z][A-Za-z]*","messageId|"Code"[^]]*"value":"[A-Za-z]*"' |
        sed -E 's/","messageId|"$//; s/.*"//' | xargs
}

# short TYPE FIRST LAST [MEMBERS]: one message in each of these conversations, for the service "s".
short() {
    seq "$2" "$3" | sed 's|.*|{"frame":{"type":"'"$1"'","conversationId":"&","sender":{"id":"r"},"receiver":{"id":"urn:example:me"}}'"${4:+,$4}"'}|'
}

SHORT_CALL='"interactionElements":[{"semanticId":"s","submodelElements":[{"idShort":"deliveryTime","value":"4000000000"}]}]'
SHORT_OFFER='{semanticId: "s", price: 1}'

# tally: how many messages there are of each type.
tally() {
    grep -o '"type":"[a-zA-Z]*","messageId' | cut -d '"' -f 4 | sort | uniq -c | xargs
}

# sized BYTES: a call of that length.
sized() {
    local -r head=$(call "$1" '.padding = ""' | sed 's/"}$//')
    printf '%s%s"}\n' "$head" "$(letters $(($1 - ${#head} - 2)))"
}

@test "a message has 1M, or what --max-size says, in each tool" {
    start_broker
    { sized 1048577 && sized 1048576; } >messages
    equals "$(provide <messages | q summary)" "1048576 proposal 5"
    contains "$(<log)" "standard input:1: skipped a message of more than 1048576 bytes"
    listen heard --id me --count 2
    run -1 capped 64 i40-send messages
    contains "$output" "messages:1: skipped a message of more than 1048576 bytes"
    capped 64 i40-send --max-size 2M messages
    await "$SPAWNED"
    equals "$(jq -r .frame.conversationId heard | xargs)" "1048576 1048576"
    contains "$(<heard.log)" "skipped a message of 1048577 bytes"
    i40-send --max-size 255M --keepalive 65535 </dev/null
    for option in --max-size=267386881 --keepalive=4999ms --keepalive=65536; do
        run -2 i40-send "$option" </dev/null
        contains "$output" "${option%=*} must be from"
    done
}

@test "a line that never ends is skipped without being held" {
    equals "$({ printf '{"x":"' && letters 300M && echo && call c; } | provide | q summary)" "c proposal 5"
}

@test "short messages that ask for a long answer again do not pile it up" {
    call c '.interactionElements[0].padding = "x" * 900000 | ., (range(300) as $n | {frame} | .frame |= {type, sender, conversationId, messageId})' >calls
    equals "$(provide <calls | wc -l)" 301
}

@test "a call has 10,000 elements, 512 levels, ids of 8192 bytes and paths of 1024" {
    local -r elements='.interactionElements[0].submodelElements'
    equals "$(verdict "$elements += [range(9996) | {idShort: \"p\(.)\"}]")" proposal
    equals "$(verdict "$elements += [range(9997) | {idShort: \"p\(.)\"}]")" "error elementCount"
    equals "$(verdict "$elements += [{idShort: \"a\", value: [{idShort: (\"b\" * 1022)}]}]")" proposal
    equals "$(verdict "$elements += [{idShort: \"a\", value: [{idShort: (\"b\" * 1023)}]}]")" "error elementCount"
    equals "$(verdict 'from("x" * 8192)')" proposal
    equals "$(verdict 'from("x" * 8193)')" ""
    contains "$(<log)" "sender is longer than 8192 bytes"
    for levels in 511 512; do
        call "$levels" | sed "s/}\$/,\"x\":$(letters $levels | tr x '[')$(letters $levels | tr x ']')}/"
    done | provide >out
    equals "$(q summary out)" "511 proposal 5"
    contains "$(<log)" "nested more than 512 levels"
}

@test "a party's own id has 8192 bytes" {
    start_broker
    capped 64 i40-listen --id "$(letters 8192)" --count 0
    run -2 i40-listen --id "$(letters 8193)" --count 0
    contains "$output" "longer than 8192 bytes"
    provide . --id "$(letters 8192)" </dev/null
    run -2 provide . --id "$(letters 8193)" </dev/null
}

@test "a service that no message can carry is refused before it is recorded" {
    # refused TEXT
    refused() {
        run -1 i40-bid request service.json --id me --state state </dev/null
        contains "$output" "service.json: no message can carry the submodel: $1"
        [[ ! -e state ]]
    }
    sed 's/"steel"/"a\\u0000b"/' "$BIDDING/boring.json" >service.json
    refused 'a string contains \u0000'
    q . "$BIDDING/boring.json" | sed "s/}\$/,\"x\":$(letters 510 | tr x '[')$(letters 510 | tr x ']')}/" >service.json
    refused "nested more than 512 levels"
}

@test "an offer has 1000 services, each with a capacity of 1000 and a duration of a year" {
    equals "$(verdict . '.capacity = 1000 | .duration = "366d"')" proposal
    run -1 provide '.capacity = 1001' </dev/null
    run -1 provide '.duration = 31622400.001' </dev/null
    for count in 1000 1001; do
        jq ".services += [range($count - 1) | {semanticId: tostring, price: 1}]" "$BIDDING/drill-1.json" >"$count.json"
    done
    equals "$(call c | capped 200 i40-bid provide 1000.json --id me | q summary)" "c proposal 5"
    run -1 i40-bid provide 1001.json --id me </dev/null
    contains "$output" "1 to 1000"
}

@test "a command gets 200 parameters of up to 1024 bytes" {
    verdict 'add("fits"; "x" * 1024) | add("long"; "x" * 1025) | reduce range(7; 202) as $n (.; add("p\($n)"; 1))' . --quote 'env >seen'
    equals "$(grep -oE '^I40_PARAM_(fits|long|p20[01])' seen | sort | xargs)" "I40_PARAM_fits I40_PARAM_p200"
}

@test "64 quotes run at once, and the others wait their turn" {
    offer "$SHORT_OFFER" >offer.json
    mkfifo gate
    exec {gate}<>gate
    start_party provide offer.json --quote-timeout 1h --quote "$RECORD"'; read -r _ <gate; echo "{\"price\":1}"'
    { short callForProposal 1 65 "$SHORT_CALL" && short callForProposal 66 66; } | tell
    equals "$(said 1 summary)" "66 error submodelCount"
    wait_until has_lines started 64
    run ! grep -x 65 started
    letters 65 | tr x '\n' >&"$gate"
    said 66
    equals "$(tally <out)" "1 error 65 proposal"
}

@test "a flood of calls that wait for a quote displaces only itself" {
    offer "$SHORT_OFFER" >offer.json
    start_party provide offer.json --max-open 66 --quote 'exec sleep 1000' --quote-timeout 1h
    short callForProposal 1 67 "$SHORT_CALL" | tell
    equals "$(said 1 summary)" "65 refuseProposal busy"
}

@test "10,000 conversations are open at once, on 1000 lanes too, and one always fits" {
    short callForProposal 1 10001 "$SHORT_CALL" | sed -E 's/("conversationId":("[0-9]*"),"sender":\{"id":)"r"/\1\2/' >calls
    { cat calls && head -n 10000 calls | sed 's/callForProposal/acceptProposal/; s/,"interactionElements.*/}/'; } >messages
    provide "$SHORT_OFFER | .capacity = 1000 | .duration = 0.2" --valid-for 1h <messages | tally >counts
    equals "$(<counts)" "10000 informConfirm 10000 proposal 1 refuseProposal"
    equals "$(verdict 'add("note"; "x" * 20000)' . --max-open 1)" proposal
    run -2 provide . --max-open 10000001 </dev/null
}

@test "a provider remembers 10,000 jobs and 2,000 other conversations" {
    {
        short callForProposal 1 10001 "$SHORT_CALL" | paste -d '\n' - <(short acceptProposal 1 10001)
        short callForProposal 20001 22001 "$SHORT_CALL" | paste -d '\n' - <(short rejectProposal 20001 22001)
        short acceptProposal 1 2 && short acceptProposal 20001 20002
    } >messages
    equals "$(provide "$SHORT_OFFER" <messages | tail -n 4 | q summary | xargs)" \
        "1 error unknownConversation 2 informConfirm 1 20001 error unknownConversation 20002 failure notStarted"
}

# collect COUNT PADDING: how many of so many proposals a requester keeps.
collect() {
    echo '{"modelType": "Submodel", "id": "s", "semanticId": {"keys": [{"value": "s"}]}}' >service.json
    rm -f in out && mkfifo in
    capped 300 i40-bid request service.json --id me --result result.json --wait 1h <in >out 2>log &
    {
        printf ' '
        wait_until has_lines out 1
        head -n 1 out | q "{frame: {type: \"proposal\", conversationId: .frame.conversationId, sender: {id: \"@\"}},
            interactionElements, x: (\"x\" * $2)} | set(\"listPrice\"; 1)" |
            awk -F@ -v count="$1" '{ for (n = 1; n <= count; n++) print $1 n $2 }'
    } >in
    wait $! || true
    echo "$(jq '.proposals | length' result.json) $(grep -c 'too many answers' log)"
}

@test "a requester considers 10,000 answers, or 64 MB" {
    equals "$(collect 10001 1)" "10000 1"
    equals "$(collect 68 1000000)" "67 1"
}

# plant COUNT: so many mixers.
plant() {
    jq -n "{devices: [range($1) | {id: \"m\(.)\", endpoint: \"e\", object: \"o\", methods: \"{method}\"}]}" >plant.json
}

# plc [PADDING]: runs g.json on a transport that agrees to everything. Its lines are at least so long.
plc() {
    capped $((${1:-0} ? 256 : 64)) i40-plc run g.json --plant plant.json --via "echo '{\"ready\":1}'; exec jq -c --unbuffered '{id, x: \"\", output:
        ([.method, (.input / \"/\")[:2][], {Submodel: \"Mixer\", Support: \"9\", Reserve: \"True\", Change: \"Done\"}[.method] // empty]
        | join(\"/\"))} | .x = \"x\" * (${1:-0} - 1 - (tojson | length))'"
}

@test "a plant has 256 devices, a recipe 10,000 steps, a value 254 bytes and a transport's line 16 MiB" {
    plant 257 && recipe g
    run -1 plc
    contains "$output" "1 to 256"
    plant 256
    equals "$(plc | jq -r .method | uniq -c | xargs)" "256 Submodel 256 Support 1 Reserve 1 Change 1 Free"
    plant 1 && recipe g "$(letters 254)"
    plc 16777216
    run -2 plc 17000000
    contains "$output" "a line of more than 16 MiB"
    recipe g "$(letters 255)"
    run -1 plc
    contains "$output" "longer than 254 bytes"
    # steps COUNT: all but the last find the product in its place.
    steps() {
        recipe g && jq ".steps |= [range($1 - 1) | {action: \"Transport\", to: 4}] + ." g.json >long.json && mv long.json g.json
    }
    steps 10000
    contains "$(plc)" "Change/g/m0/Done"
    steps 10001
    run -1 plc
    contains "$output" "1 to 10000"
}
