#!/usr/bin/env bats
# Closed pipes, full disks, unreadable files and a German locale: nothing is lost, or acknowledged unwritten.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport
load ../helpers/plc
load ../helpers/faults

provide() {
    i40-bid provide "$BIDDING/drill-1.json" --id urn:example:me "$@"
}

# An order that is confirmed in ./state, with its result in ./first.json.
confirm_order() {
    start_party request "$BIDDING/boring.json" --state state --result first.json --expect 1
    said 1 'reply("proposal") | from("a") | set("listPrice"; 2.5)' | tell
    said 2 'reply("informConfirm")' | tell
    await "$PARTY"
    equals "$status" 0
}

request() {
    i40-bid request "$BIDDING/boring.json" --id urn:example:me "$@" </dev/null
}

@test "what a listener could not write stays in its session" {
    start_broker
    i40-listen --id me --session --count 0
    numbered 20 300 | i40-send
    run -2 into /dev/full i40-listen --id me --session
    contains "$output" "cannot write standard output: No space left"
    run -0 into_closed_pipe i40-listen --id me --session
    run -2 with_disk 2 into heard i40-listen --id me --session
    contains "$output" "cannot write standard output: File too large"
    spawn i40-listen --id me --session >>heard
    wait_until grep -q '"n":20,.*}$' heard
    equals "$(jq .n heard | sort -nu)" "$(seq 20)"
}

@test "i40-send delivers without an output or a log" {
    start_broker
    listen heard --id me --count 3
    numbered 1 | into_closed_pipe i40-send
    numbered 1 | i40-send >/dev/full
    { echo noise && numbered 1; } >messages
    run -1 into_closed_pipe sh -c 'i40-send messages 2>&1'
    await "$SPAWNED"
    equals "$(jq .n heard | xargs)" "1 1 1"
}

@test "a confirmation that could not be written comes after a restart, and its job runs once" {
    call a | provide --state state | q "$ACCEPT" >acceptance
    run -2 into /dev/full provide --state state --exec "$RECORD" <acceptance
    contains "$output" "No space left"
    run -2 into_closed_pipe provide --state state --exec "$RECORD" <acceptance
    contains "$output" "its reader is gone"
    equals "$(provide --state state --exec "$RECORD" <acceptance | q summary) $(<started)" "a informConfirm 5 a"
}

@test "a provider on a full disk leaves whole lines, and has recorded all that it proposed" {
    call c '.frame.conversationId = (range(200) | tostring)' >calls
    run -2 with_disk 5 into few provide <calls
    equals "$(q summary few | xargs)" "0 proposal 5 1 proposal 5"
    run -2 --separate-stderr with_disk 256 provide --state state <calls
    q "$ACCEPT" <<<"$output" >acceptances
    has_lines acceptances 10
    equals "$(provide --state state --exec true <acceptances | grep -c informConfirm)" "$(wc -l <acceptances)"
}

@test "when the journal fails, a running job is stopped, and the next run reports it" {
    start_party provide "$BIDDING/drill-1.json" --state state --exec "$GATED"
    call a | tell
    said 1 "$ACCEPT" | tell
    wait_until has_lines started 1
    prlimit --pid "$PARTY" --fsize="$(wc -c <state)"
    call b | tell
    await "$PARTY"
    equals "$status $(q summary out)" "2 a proposal 5"
    equals "$(provide --state state </dev/null | q summary)" "a failure jobFailed"
}

@test "a signal ends a provider and a listener whose reader takes nothing" {
    start_broker
    mkfifo pipe other
    exec {unread}<>pipe
    # A pipe holds less than either writes.
    call c '.interactionElements[0].padding = "x" * 500000 | to("me")' >large.json
    spawn i40-bid provide "$BIDDING/drill-1.json" --id me --grace 0 <large.json >pipe 2>log
    wait_until grep -q 'proposal to' log
    kill "$SPAWNED"
    await "$SPAWNED"
    equals "$status" 2
    contains "$(<log)" "its reader takes nothing"
    exec {unread}<>other
    i40-listen --id me --session --count 0
    i40-send large.json
    spawn i40-listen --id me --session >other 2>log </dev/null
    read -r -N 2 -u "$unread"
    kill "$SPAWNED"
    await "$SPAWNED"
    contains "$(<log)" "stopped with messages that the reader had not taken"
    equals "$(i40-listen --id me --session --count 1 | jq -r .frame.conversationId)" c
}

@test "a job that cannot be started is reported as not started" {
    start_party provide "$BIDDING/drill-1.json" --exec "$RECORD"
    call a | tell
    said 1
    prlimit --pid "$PARTY" --nofile=4:
    said 1 "$ACCEPT" | tell
    equals "$(said 2 summary)" "a failure notStarted"
    [[ ! -e started ]]
}

@test "a journal that cannot be rewritten at the start stays as it is" {
    call a | provide --state state >/dev/null
    cp state copy
    run -2 with_disk 1 provide --state state </dev/null
    contains "$output" "File too large"
    cmp state copy
    [[ ! -e state.compacting ]]
}

@test "a requester that cannot record or send its call says so in its result" {
    run -2 --separate-stderr with_disk 1 request --state state --result result.json
    equals "$output$(jq -c '[.status, .winner]' result.json)" '["failed",null]'
    for sink in "into /dev/full" into_closed_pipe; do
        rm result.json
        # shellcheck disable=SC2086
        run -2 $sink request --result result.json
        contains "$output" "cannot write standard output"
        equals "$(jq -c '[.status, .winner]' result.json)" '["failed",null]'
    done
}

@test "a result that cannot be written is status 2, spares the old file, and can be had again" {
    confirm_order
    run -2 request --state state --result /dev/full
    contains "$output" "cannot write /dev/full: No space left"
    echo old >result.json
    run -2 with_disk 0 request --result result.json
    equals "$(<result.json)" old
    request --state state --result result.json
    cmp result.json first.json
}

@test "--result replaces neither the service nor the journal" {
    cp "$BIDDING/boring.json" .
    run -2 i40-bid request boring.json --id me --result ./boring.json </dev/null
    contains "$output" "--result would replace ./boring.json"
    cmp boring.json "$BIDDING/boring.json"
    run -2 request --state state --result state
    [[ ! -e state ]]
}

@test "i40-plc starts no action that it cannot log, and frees what it holds" {
    recipe g
    for sink in "into /dev/full" into_closed_pipe; do
        # shellcheck disable=SC2086
        run -2 $sink scripted '{}' run g.json
        contains "$output" "cannot write standard output"
        [[ ! -e received || -z $(steps) ]]
    done
    touch arm.stuck
    head -c 62000 /dev/zero | tr '\0' ' ' >calls
    run -2 with_disk 64 into calls scripted '{}' run g.json
    contains "$output" "the outcome of Transport is unknown"
    equals "$(steps | grep -o 'Free.*') $(jq -rs last.method calls)" "Free:mixer-1 Free:arm Transport"
    jq '{interactionElements: [.]}' "$SAMPLES/plc/dosing.json" >order.json
    run -2 into /dev/full scripted '{}' quote --id p <order.json
    contains "$output" "No space left"
}

@test "an unreadable file is named, with status 2" {
    start_broker
    touch secret && mkdir locked && chmod 0 secret locked
    # denied ARGUMENT...
    denied() {
        run -2 unprivileged "$@" </dev/null
        [[ $output == *@(secret|locked)*": Permission denied"* ]] || { echo "$output" && false; }
    }
    denied i40-listen --id me --user me --password-file secret
    denied i40-listen --id me --broker "mqtts://127.0.0.1:$BROKER_PORT" --cafile secret
    denied i40-send --broker "mqtts://127.0.0.1:$BROKER_PORT" --cert "$BIDDING/call.json" --key secret
    denied i40-bid provide secret --id me
    denied i40-bid provide "$BIDDING/drill-1.json" --id me --state secret
    denied i40-bid provide "$BIDDING/drill-1.json" --id me --state locked/state
    denied i40-bid request secret --id me
    denied i40-bid request "$BIDDING/boring.json" --id me --result locked/result.json
    denied i40-plc run secret --plant "$SAMPLES/plc/plant.json" --via false
    denied i40-plc run "$SAMPLES/plc/glass.json" --plant secret --via false
    denied i40-plc run "$SAMPLES/plc/glass.json" --plant "$SAMPLES/plc/plant.json" --via "$(via)" --queue locked
    equals "$(steps)" ""
    listen heard --id me --count 1
    denied i40-send secret "$BIDDING/call.json"
    await "$SPAWNED"
    equals "$(jq -r .frame.messageId heard)" call-1
    chmod 700 locked
}

@test "a German locale changes no number that is read or written" {
    localedef -i de_DE -f UTF-8 ./de_DE.UTF-8
    export LOCPATH=$PWD
    export LC_ALL=de_DE.UTF-8 2>/dev/null
    equals "$(locale decimal_point)" ,
    start_broker
    offer '.price = {base: 0.1, per: {drillingDepth: 0.011}} | .duration = 0.01' >offer.json
    start_provider drill offer.json
    order o --wait 99.5 --expect 1 --max-price 0.66 --state state 2>log
    contains "$(<o.json)" '"price":0.65,'
    contains "$(<log)" "waiting up to 99.5 s"
    contains "$(call c 'term("drillingDepth").value = 1.1' | provide)" '"value":1.1}'
    recipe g && jq '.steps[0].amount = 2.5' g.json >half.json
    scripted '{}' run half.json | jq -e '.time > 1e9'
    grep -Fx 'Change g/mixer-1/4/Rum/2.5' received
    equals "$(jq '{interactionElements: [.]}' "$SAMPLES/plc/dosing.json" | scripted '{}' quote --id p)" '{"price":2.56}'
}
