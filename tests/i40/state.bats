#!/usr/bin/env bats
# --state: what survives a kill, and what the journal does about damage.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding

provide() {
    start_party provide "$BIDDING/drill-1.json" --state state --exec "$GATED" "$@"
}

request() {
    start_party request "$BIDDING/boring.json" --state state --result result.json --wait 100 --expect 1 "$@"
}

# A provider for the messages on standard input.
provide_once() {
    i40-bid provide "$BIDDING/drill-1.json" --id urn:example:me --state state
}

crash() {
    kill -KILL "$PARTY"
    await "$PARTY"
    mv out before
}

@test "after kill -9 a cut-off job fails and is not run again, and queued jobs and open proposals go on" {
    provide
    for name in finished running queued open; do
        call "$name" | tell
    done
    touch finished.end
    said 1 "$ACCEPT" | tell
    said 5
    { said 2 "$ACCEPT" && said 3 "$ACCEPT"; } | tell
    wait_until grep -q 'queued: .* queued' log
    wait_until has_lines started 2
    crash

    touch running.end queued.end open.end
    provide
    equals "$(said 1 summary), $(said 2 summary)" "running failure jobFailed, queued informConfirm 5"
    head -n 4 before | q "$ACCEPT" | tell
    equals "$(said 3)" "$(sed -n 5p before)"
    equals "$(said 4)$(said 5)" "$(said 1)$(said 2)"
    equals "$(said 6 summary)" "open informConfirm 5"
    call open | tell
    equals "$(said 7)" "$(sed -n 4p before)"
    equals "$(xargs <started)" "finished running queued open"
}

@test "a restart keeps the capacity that open proposals hold" {
    offer '.duration = 1000' >offer.json
    for name in first second; do
        call "$name" 'due(1500)' | i40-bid provide offer.json --id me --state state
    done >out
    equals "$(q summary out | xargs)" "first proposal 5 second refuseProposal deadline"
}

@test "SIGTERM leaves queued jobs for the next run" {
    provide --grace 0
    { call a && call b; } | tell
    { said 1 "$ACCEPT" && said 2 "$ACCEPT"; } | tell
    wait_until grep -q 'b: .* queued' log
    kill "$PARTY"
    await "$PARTY"
    equals "$status $(q summary out | tail -n +3)" "0 a failure jobFailed"
    equals "$(provide_once </dev/null | q summary)" "b informConfirm 5"
}

@test "each step is synced before it is taken" {
    call a | provide_once | q "$ACCEPT" >acceptance
    # LeakSanitizer cannot run under a tracer.
    ASAN_OPTIONS=detect_leaks=0 strace -o trace -s 30 -e trace=write,fdatasync,clone,clone3,fork \
        i40-bid provide "$BIDDING/drill-1.json" --id urn:example:me --state state --exec true <acceptance ||
        skip "processes cannot be traced here"
    equals "$(grep -oE '^fdatasync|^clone|^fork|^write\(1|stage\\":\\"[a-z]+' trace | sed 's/.*"//; s/fork/clone/' | xargs)" \
        "queued fdatasync clone finished fdatasync write(1"
}

@test "a step that cannot be recorded is not taken" {
    call a | provide_once | q "$ACCEPT" >acceptance
    # shellcheck disable=SC2016
    run -2 bash -c 'ulimit -f 4; i40-bid provide "$@" <acceptance' bash "$BIDDING/drill-1.json" \
        --id urn:example:me --state state --exec 'touch ran'
    contains "$output" "cannot write state: File too large"
    [[ ! -e ran ]]
    equals "$(provide_once <acceptance | q summary)" "a informConfirm 5"
}

@test "the journal is locked against a second process" {
    provide
    call a | tell
    said 1
    run -2 provide_once </dev/null
    contains "$output" "state is locked: another i40-bid is using it"
}

@test "a torn last record is dropped, wherever it was torn" {
    { call a && call b; } | provide_once | q "$ACCEPT" >acceptances
    mv state whole
    for missing in 2 50 1500; do
        head -c "-$missing" whole >state
        equals "$(provide_once <acceptances 2>log | q summary | sort | xargs)" "a informConfirm 5 b error unknownConversation"
        contains "$(<log)" "state:3: dropped a torn last record"
    done
    { cat whole && head -c 4096 /dev/zero; } >state
    equals "$(provide_once <acceptances | grep -c informConfirm)" 2
}

@test "a file that is damaged, newer, another's or no journal is refused and left alone" {
    { call a && call b; } | provide_once >/dev/null
    mv state whole
    # refused SED_SCRIPT TEXT
    refused() {
        sed "$1" whole | tee copy >state
        run -2 provide_once </dev/null
        contains "$output" "$2"
        cmp state copy
    }
    refused '2s/.//' "state:2: the record is damaged"
    refused '2s/"proposal":/"lost":/' "state:2: the record is damaged"
    for member in order closure outcome; do
        refused "2s/\"$member\":null/\"$member\":\"\"/" "state:2: the record is damaged"
    done
    refused '1s/:1,/:2,/' "format 2 of a later release"
    refused '1s/example:me/example:you/' 'the journal of the provider "urn:example:you"'
    refused '1s/.*/my notes/; 1q' "no journal of i40-bid"
    mkfifo pipe
    run -2 i40-bid provide "$BIDDING/drill-1.json" --id me --state pipe </dev/null
    contains "$output" "no regular file"
}

@test "the journal is compacted while it runs, and stays locked" {
    provide --max-open 10
    call same '.frame.messageId = (range(2000) | tostring)' | tell
    said 2000 >/dev/null
    (($(wc -c <state) < 600000))
    run -2 provide_once </dev/null
    crash
    equals "$(tail -n 1 before | q "$ACCEPT" | provide_once | q summary)" "same informConfirm 5"
}

@test "a service that has left the offer starts no job" {
    call a | provide_once | q "$ACCEPT" >acceptance
    offer '.semanticId = "urn:milling"' >offer.json
    equals "$(cp "$ROOT/tests/data/i40-provider-1.journal" queued && i40-bid provide offer.json --id urn:example:me --state queued </dev/null |
        q summary | xargs)" "running failure jobFailed queued failure notStarted"
    equals "$(i40-bid provide offer.json --id urn:example:me --state state <acceptance | q summary)" "a failure notStarted"
}

@test "a requester goes on where it was killed, and never orders twice" {
    request
    said 1
    crash
    request
    equals "$(said 1)" "$(head -n 1 before)"
    said 1 'reply("proposal") | from("a") | set("listPrice"; 0.10)' | tell
    said 2
    crash
    request --confirm-within 0
    equals "$(said 1)" "$(sed -n 2p before)"
    hang_up
    await "$PARTY"
    equals "$status $(jq -r .status result.json)" "1 unconfirmed"

    request
    said 1 'reply("informConfirm")' | tell
    await "$PARTY"
    equals "$status $(jq -c '[.status, .winner, .price, .proposals[].provider]' result.json)" '0 ["confirmed","a",0.1,"a"]'
    mv result.json first.json
    request
    await "$PARTY"
    equals "$status$(<out)" 0
    cmp result.json first.json

    q 'set("drillingDepth"; 51)' "$BIDDING/boring.json" >deeper.json
    run -2 i40-bid request deeper.json --id urn:example:me --state state --result result.json
    contains "$output" "an order for a different service"
    cmp result.json first.json
}

@test "a service keeps the digits of its numbers, and its journal opens again" {
    q 'set("drillingDepth"; 77777) | .x = 88888' "$BIDDING/boring.json" |
        sed -E 's/"?77777"?/50.10/; s/88888/1e999/' >digits.json
    start_party request digits.json --state state --wait 100
    said 1
    crash
    contains "$(<before)" '"value":50.10'
    contains "$(<before)" '"x":1e999'
    start_party request digits.json --state state --wait 100
    said 1
    cmp before out
}

@test "an order that nobody got is placed anew" {
    for _ in 1 2; do
        run -1 --separate-stderr i40-bid request "$BIDDING/boring.json" --id me --state state </dev/null
        q .frame.conversationId <<<"$output" >>conversations
    done
    equals "$(sort -u conversations | wc -l)" 2
}

@test "journals of format 1 are still read" {
    cp "$ROOT/tests/data/i40-provider-1.journal" state
    equals "$(provide_once </dev/null | q summary | xargs)" "running failure jobFailed queued informConfirm 5"
    cp "$ROOT/tests/data/i40-requester-1.journal" state
    jq .service state | jq -s last >service.json
    run -1 --separate-stderr i40-bid request service.json --id urn:example:me --state state </dev/null
    # shellcheck disable=SC2154
    contains "$stderr" "asking urn:example:drill-1 again"
}

# These journals were left by release 0.1.0 when it was killed. They must never be changed.
@test "a provider goes on from a journal of release 0.1.0" {
    # What is over would have been forgotten by now.
    sed -E '/"stage":"(finished|closed)"/ s/"due":[0-9]+/"due":4000000000000/' "$ROOT/tests/data/i40-provider-0.1.0.journal" >state
    jq -r 'select(.stage == "proposed").proposal' state | q "$ACCEPT" >acceptances
    jq -r '.outcome // empty' state >confirmation
    echo '{"services": [{"semanticId": "s", "price": 99}]}' >offer.json
    i40-bid provide offer.json --id urn:example:me --state state --exec "$RECORD" <acceptances >out
    equals "$(q summary out | sort -u)" "finished informConfirm 2.5
open informConfirm 2.5
queued informConfirm 2.5
rejected failure notStarted
running failure jobFailed
tender informConfirm 2.5"
    equals "$(xargs <started)" "queued open tender"
    grep -Fxf confirmation out
}

@test "a requester goes on from a journal of release 0.1.0" {
    local -r journal=$ROOT/tests/data/i40-requester-0.1.0.journal
    jq -s last.service "$journal" >service.json
    head -n 2 "$journal" >state
    start_party request service.json --state state
    equals "$(said 1)" "$(sed -n 2p "$journal" | jq -j .calls)"
    crash
    cp "$journal" state
    start_party request service.json --state state --result result.json
    equals "$(said 1)" "$(jq -rs last.acceptance "$journal")"
    said 1 'reply("informConfirm")' | tell
    await "$PARTY"
    equals "$status $(jq -c '[.winner, .price, .rounds, .proposals[1].reason, .refusals[].provider]' result.json)" \
        '0 ["b",2.5,2,"it has backed out of this order before","c"]'
}
