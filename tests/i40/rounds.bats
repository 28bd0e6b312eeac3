#!/usr/bin/env bats
# Whole negotiations through a real broker.
# shellcheck disable=SC2016
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding

# overhear TOPIC: what is published there goes to `heard`, one message a line.
overhear() {
    spawn mosquitto_sub -h 127.0.0.1 -p "$BROKER_PORT" -q 1 -t "$1" -t overhearing </dev/null >heard
    wait_until subscribed overhearing
}

# publish TOPIC: the lines of standard input.
publish() {
    mosquitto_pub -h 127.0.0.1 -p "$BROKER_PORT" -q 1 -t "$1" -l
}

# start_order NAME [OPTION]...: `order` in the background, with its session in ORDER and its log in NAME.log.
start_order() {
    export -f order
    BIDDING=$BIDDING spawn_shell 'order "$@"' "$@" 2>"$1.log"
    ORDER=$SPAWNED
}

# outcome NAME FILTER EXPECTED: once that order has ended.
outcome() {
    await "$ORDER"
    equals "$(jq -c "$2" "$1.json")" "$3"
}

@test "the cheapest feasible of three providers wins 200 rounds of 200, and no process is left" {
    start_broker
    local providers=() requesters=() session
    for machine in drill-1 drill-2 drill-3; do
        jq '.services[0].duration = 0' "$BIDDING/$machine.json" >"$machine.json"
        start_provider "$machine" "$machine.json"
        providers+=("$SPAWNED")
    done
    export -f order
    export BIDDING
    for lane in 1 2 3 4; do
        spawn_shell 'for i in {1..50}; do order "order-$1-$i" --wait 60 --expect 3 || exit; done' "$lane" 2>>log
        requesters+=("$SPAWNED")
    done
    for session in "${requesters[@]}"; do
        await "$session"
        equals "$status" 0
    done
    equals "$(jq -r '"\(.status) \(.winner) \(.price) \(.rounds)"' order-*.json | uniq -c | xargs)" \
        "200 confirmed urn:example:drill-1 5 1"
    equals "$(grep -c 'the job is done' drill-1.log)" 200
    equals "$(grep -c 'was rejected' drill-2.log)" 200
    equals "$(grep -c 'above the maximum of 16' drill-3.log)" 200

    for session in "${providers[@]}"; do
        kill "$(pgrep -s "$session" -x i40-listen)"
        await "$session"
        equals "$status" 0
    done
}

@test "the demo holds a round and cleans up" {
    mkdir tmp
    TMPDIR=$PWD/tmp spawn "$SAMPLES/demo/bidding.sh" >out 2>&1
    await "$SPAWNED"
    equals "$status" 0
    contains "$(<out)" '{"status":"confirmed","winner":"urn:example:drill-1","price":5}'
    contains "$(<out)" "drill.sh: drilling 30 mm wide and 50 mm deep"
    equals "$(ls tmp)" ""
}

@test "a requester that nobody answers calls again, and ends with status 1" {
    start_broker
    run -1 order alone --wait 50ms --rounds 2
    contains "$output" 'callForProposal, round 2 of 2'
    contains "$output" 'check that a provider runs on this broker, and that the i40-listen of this pipeline listens as urn:example:alone'
    equals "$(jq -c '[.status, .winner, .rounds, .reason]' alone.json)" '["failed",null,2,"no provider answered"]'
}

@test "both dialects, --to and --select fastest work through the broker" {
    start_broker
    offer '.duration = 1000' >slow.json
    start_provider slow slow.json --exec true
    start_provider fast "$BIDDING/drill-2.json"
    run -0 order one --dialect v3 --expect 2 --select fastest
    equals "$(jq -c '[.winner, .price]' one.json)" '["urn:example:fast",6.75]'
    run -0 order two --to urn:example:fast
    equals "$(jq -c '[.proposals[].provider]' two.json)" '["urn:example:fast"]'
}

@test "a cheaper provider that has missed the call wins the same round, and the other bids once" {
    start_broker
    start_provider dear "$BIDDING/drill-2.json"
    overhear I40/Broadcast
    start_order o --expect 2 --wait 100
    wait_until grep -q 'proposal to' dear.log
    start_provider cheap "$BIDDING/drill-1.json"
    outcome o '[.winner, .rounds, .proposals[].price]' '["urn:example:cheap",1,5,6.75]'
    contains "$(<o.log)" 'repeated the call: 1 of 2 answers is missing'
    wait_until has_lines heard 2
    equals "$(sort -u heard | wc -l)" 1
    equals "$(grep -c 'proposal to' dear.log)" 1
}

@test "with --to, the call is repeated only to those who have not answered" {
    start_broker
    overhear '+'
    start_order o --to urn:example:prompt --to urn:example:absent --wait 100
    wait_until has_lines heard 2
    grep -m 1 prompt heard | q 'reply("proposal") | set("listPrice"; 9)' | publish urn:example:o
    wait_until grep -q '1 of 2 answers is missing' o.log
    start_provider absent "$BIDDING/drill-1.json"
    outcome o '[.winner, .rounds]' '["urn:example:absent",1]'
    wait_until grep -q informConfirm heard
    equals "$(q 'select(.frame.type == "callForProposal") | .frame.receiver.identification.id' heard | grep -c prompt)" \
        "$((1 + $(grep -c '2 of 2 answers are missing' o.log || true)))"
}

@test "a call is not repeated where nothing shows that an answer is missing, and the silent are named" {
    start_broker
    run -1 order o --wait 600ms --rounds 1
    [[ $output != *repeated* ]]
    run -1 order o --wait 50ms --rounds 1 --to urn:example:absent
    contains "$output" 'no answer from urn:example:absent'
}

@test "a provider with the requester's own id is named on both sides, and takes no other's place in --expect" {
    start_broker
    start_provider twin "$BIDDING/drill-1.json"
    mv twin.log provider.log
    start_order twin --expect 1 --wait 100
    wait_until grep -q 'a provider has the id urn:example:twin too' twin.log
    start_provider other "$BIDDING/drill-2.json"
    outcome twin '[.winner, .rounds, .refusals[].provider]' '["urn:example:other",1,"urn:example:twin"]'
    grep -E "urn:example:twin +- +- +refuseProposal: it has the requester's own id" twin.log
    contains "$(<provider.log)" 'requester and provider have the same id; give each its own'
}

@test "numbers of any size are answered, and keep their digits up to the confirmation" {
    local -r numbers='[18446744073709551615,-9223372036854775809,1e400,1E-400,0.12345678901234567890123,1.50,-0]'
    start_broker
    offer '.accept.serial = {min: "18446744073709551615"}' >offer.json
    start_provider p offer.json --state state --exec 'echo "$I40_PARAM_serial" >job; cat >>job'
    overhear urn:example:order-17
    # with_numbers SERIAL: jq would round them.
    with_numbers() {
        sed "s/\"NUMBERS\"/$numbers/g; s/\"SERIAL\"/$1/; s/\"ID\"/99999999999999999999$2/"
    }
    call ID 'add("serial"; "SERIAL") | (.frame.replyTo, .interactionElements[0]["größe\n"]) = "NUMBERS"' >template
    with_numbers 18446744073709551615 1 <template | i40-send
    with_numbers 18446744073709551614 2 <template | i40-send
    with_numbers 1e400 3 <template | i40-send
    q 'to("urn:example:p") | .frame.type = "acceptProposal" | .interactionElements = []' template | with_numbers 0 1 | i40-send
    wait_until has_lines heard 4
    equals "$(q '[.frame.type, value("Message") // empty] | join(": ")' heard)" 'proposal
refuseProposal: serial is 18446744073709551614, below the minimum of 18446744073709551615
refuseProposal: serial is "1e400", which has more than 40 digits on one side of the point
informConfirm'
    equals "$(sed -n '1p; 4p' heard | cat - job | grep -oF "$numbers" | wc -l)" 6
    equals "$(grep -c '"conversationId":999999999999999999991,.*"value":18446744073709551615}' heard)" 2
    equals "$(head -n 1 job)" 18446744073709551615
}

@test "a quote, a proposal and a selection may hold such numbers too" {
    start_broker
    I40_ID=urn:example:p spawn_shell 'i40-listen | i40-bid provide "$1" --quote "$2" | sed -u "$3" | i40-send' \
        "$BIDDING/drill-1.json" 'echo "{\"price\": 18446744073709551615.25, \"note\": 1e400}"' \
        's/"\(18446744073709551615.25\)"/\1/; s/^{/{"extra":1e400,/'
    wait_until subscribed error/urn:example:p
    run -0 order o --expect 1 --select-with "sed 's/^.//; s/.\$//'"
    contains "$(<o.json)" '"status":"confirmed"'
    contains "$(<o.json)" '"price":18446744073709551615.25,'
}

# As the OvGU server writes a party and a frame.
AS_OVGU='.frame |= (.replyBy = "" | .sender = {id: "urn:example:shell", role: {name: "Skill"}})'

@test "an OvGU server gets a whole price that is never lower, and the log says so" {
    start_broker
    offer '.price = {per: {drillingDepth: 0.1}}' >offer.json
    I40_ID=urn:example:p spawn_shell 'i40-listen --topic AASpillarbox | i40-bid provide offer.json --exec "$1" | i40-send' \
        'echo "$I40_PARAM_listPrice" >job' 2>log
    wait_until subscribed AASpillarbox
    overhear urn:example:shell
    {
        for depth in 70.1 70 99.9; do
            call "$depth" "$AS_OVGU | set(\"drillingDepth\"; $depth)"
        done
        call 70.1 "$AS_OVGU"' | .frame += {type: "acceptProposal", receiver: {id: "urn:example:p"}} | .interactionElements = []'
    } | publish AASpillarbox
    wait_until has_lines heard 4
    equals "$(q 'value("Price") // .frame.type' heard | xargs) $(<job)" '8 7 10 informConfirm 8'
    equals "$(grep -o 'the price .*' log)" 'the price 7.01 is rounded up to 8: an OvGU server reads only whole prices
the price 9.99 is rounded up to 10: an OvGU server reads only whole prices'
}

@test "--deliver-within holds against the DeliveryDate of an OvGU server" {
    start_broker
    overhear I40/Broadcast
    start_order o --dialect v3 --expect 4 --wait 100 --deliver-within 72h
    wait_until has_lines heard 1
    # tender PROVIDER PRICE DAY
    tender() {
        head -n 1 heard | q "reply(\"proposal\") | $AS_OVGU"' | .frame.sender.id = $id | .interactionElements = [{value: [
            {idShort: "TenderCriteria", value: [{idShort: "DeliveryDate", value: $day}, {idShort: "Price", value: $price}]}]}]' \
            --arg id "$1" --arg price "$2" --arg day "$3"
    }
    {
        tender late 1 "$(date -ud '4 days' +%d.%m.%Y)"
        tender vague 2 soon
        tender timely 3 "$(date -ud tomorrow +%d.%m.%Y)"
        tender stale 4 20.04.2023
    } | publish urn:example:o
    wait_until grep -q 'acceptProposal to timely' o.log
    equals "$(grep -cE '  (late|vague) .* unusable: it promises no delivery by' o.log)" 2
    equals "$(grep -o '[a-z]* promises .*, which has passed' o.log)" 'stale promises delivery by 2023-04-20T23:59:59Z, which has passed'
}

@test "providers on two bridged brokers compete for one order" {
    start_broker
    start_provider far "$BIDDING/drill-1.json"
    local -r far_log=$BROKER_LOG
    start_broker 'connection hall' "address 127.0.0.1:$BROKER_PORT" 'topic # both 1' 'bridge_protocol_version mqttv50' \
        'cleansession true' 'notifications false'
    start_provider near "$BIDDING/drill-2.json"
    BROKER_LOG=$far_log wait_until subscribed '#'
    run -0 order across --expect 2
    equals "$(jq -c '[.winner, .rounds, .proposals[].provider]' across.json)" \
        '["urn:example:far",1,"urn:example:far","urn:example:near"]'
}

@test "while broker and providers are killed and restarted, no order is done twice, and every requester ends" {
    local -r persistence=('persistence true' "persistence_location $PWD/")
    local -A machines
    local requesters=() session
    start_machine() {
        LISTEN_OPTIONS=--session start_provider "$1" "$BIDDING/$1.json" --state "$1.state" \
            --exec 'echo "$I40_REQUESTER" >>started; sleep 0.2; echo "$I40_REQUESTER $I40_ID" >>finished'
        machines[$1]=$SPAWNED
    }
    start_broker "${persistence[@]}"
    start_machine drill-1
    start_machine drill-2
    for n in {1..24}; do
        I40_ID=urn:example:order-$n spawn_shell 'until [ -e "go-$((($1 - 1) / 6))" ]; do sleep 0.1; done
            i40-listen --wait-for-broker | i40-bid request "$2" --wait 1 --expect 2 --rounds 30 \
                --result "order-$1.json" | i40-send --wait-for-broker' "$n" "$BIDDING/boring.json" 2>>log
        requesters+=("$SPAWNED")
    done
    for wave in 0 1 2 3; do
        touch "go-$wave"
        wait_until has_lines started $((wave * 6 + 2))
        local victim=drill-$((wave == 2 ? 2 : 1))
        kill -KILL -- "-${machines[$victim]}"
        await "${machines[$victim]}"
        if ((wave % 2)); then
            stop_broker KILL
            restart_broker "${persistence[@]}"
        fi
        start_machine "$victim"
    done
    for session in "${requesters[@]}"; do
        await "$session"
    done

    equals "$(sort started | uniq -d)" ""
    local confirmed=0
    for n in {1..24}; do
        case $(jq -r '"\(.status) \(.winner)"' "order-$n.json") in
        confirmed*)
            grep -qx "urn:example:order-$n $(jq -r .winner "order-$n.json")" finished
            confirmed=$((confirmed + 1))
            ;;
        "failed urn:"*) contains "$(jq -r .reason "order-$n.json")" "cut off by a restart" ;;
        *) cat "order-$n.json" && false ;;
        esac
    done
    ((confirmed >= 19))
}
