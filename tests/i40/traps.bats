#!/usr/bin/env bats
# The ways in which libmosquitto and the broker lose messages, stall or keep quiet, unless a client takes care.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport

# listen_unread ARGUMENT...: a listener on the pipe `pipe`, which the descriptor UNREAD holds open.
listen_unread() {
    mkfifo pipe
    # shellcheck disable=SC2016
    spawn_shell 'exec i40-listen --id me "$@" >pipe' "$@" 2>log
    exec {UNREAD}<pipe
    read -r -N 1 -u "$UNREAD"
}

@test "a listener that is killed has acknowledged nothing that it had not written" {
    start_broker
    listen_unread --session
    numbered 100 3000 | i40-send
    wait_until has_written "$SPAWNED" 40000
    kill -KILL "$SPAWNED"
    cat <&"$UNREAD" >first
    (($(wc -l <first) < 100))
    listen second --id me --session
    wait_until grep -q '"n":100,' second
    equals "$(cat first second | jq .n | sort -nu)" "$(seq 100)"
}

@test "with --count, the rest stays in the session, and nothing comes twice" {
    start_broker
    i40-listen --id me --session --count 0 >heard
    numbered 30 | i40-send
    for _ in 1 2 3; do
        i40-listen --id me --session --count 10 >>heard
    done
    equals "$(jq .n heard)" "$(seq 30)"
    run -2 i40-listen --id me --session --qos 2
    contains "$output" "--session needs --qos 1"
}

@test "the timeout does not cut off a slow reader" {
    start_broker
    listen_unread --timeout 5
    numbered 1 500000 | i40-send
    listen clock --topic clock --timeout 7
    await "$SPAWNED"
    equals "$(jq '.x | length' <&"$UNREAD")" 500000
}

@test "a reader that stalls past the keepalive neither drops the connection nor grows memory" {
    start_tls_broker 'max_queued_messages 0'
    listen_unread --cafile ca.pem --keepalive 5 --count 400
    local -r listener=$SPAWNED
    numbered 400 100000 | i40-send --cafile ca.pem
    # A client that does fall silent shows when the time has passed.
    listen canary --topic canary --cafile ca.pem --keepalive 5
    kill -STOP "$SPAWNED"
    wait_until grep -q 'exceeded timeout' "$BROKER_LOG"
    is_small "$listener"
    equals "$(cut -c 1-50 <&"$UNREAD" | grep -o '"n":[0-9]*' | cut -d: -f2)" "$(seq 400)"
    equals "$(grep -c 'exceeded timeout' "$BROKER_LOG")$(<log)" 1
}

@test "after the broker is back, the listener subscribes again and the sender goes on" {
    start_broker
    listen heard --id me
    mkfifo in
    spawn_shell 'exec i40-send <in' 2>log
    local -r sender=$SPAWNED
    exec {input}>in
    numbered 1 >&"$input"
    wait_until has_lines heard 1
    stop_broker KILL
    wait_until grep -q 'lost the connection .*; trying again' heard.log
    restart_broker {input}>&-
    wait_until subscribed me
    numbered 2 >&"$input"
    exec {input}>&-
    await "$sender"
    equals "$status" 0
    wait_until grep -q '"n":2' heard
    equals "$(head -n 1 heard)" " $(numbered 1)"
    equals "$(grep -c '^ ' heard)" 1
}

@test "a session outlasts the listener in both protocol versions" {
    start_broker
    for version in 5 3.1.1; do
        i40-listen --id me --session --mqtt "$version" --count 0
        numbered 1 | i40-send
        equals "$(timeout 100 i40-listen --id me --session --mqtt "$version" --count 1 | jq .n)" 1
    done
}

@test "small messages are not held back by Nagle's algorithm" {
    start_broker
    "$BUILD/tests/i40/peers" no-delay "$I40_BROKER"
}

@test "a broker that stalls makes the sender wait, not queue, and nothing is sent twice" {
    start_broker 'max_queued_messages 0'
    listen heard --id me
    mkfifo in
    spawn_shell 'exec i40-send <in'
    local -r sender=$SPAWNED
    exec {input}>in
    numbered 1 >&"$input"
    wait_until has_lines heard 1
    kill -STOP "$BROKER_PID"
    numbered 1000 30000 >messages
    spawn cat messages >&"$input"
    exec {input}>&-
    wait_until has_written "$SPAWNED" 1000000
    wait_until is_waiting "$sender"
    run ! has_written "$SPAWNED" 3000000
    is_small "$sender"
    kill -CONT "$BROKER_PID"
    await "$sender"
    equals "$status" 0
    wait_until has_lines heard 1001
    equals "$(grep -o '"n":[0-9]*' heard | cut -d: -f2)" "$(echo 1 && seq 1000)"
}

@test "what the broker never acknowledged is status 2" {
    start_broker
    # shellcheck disable=SC2016
    run -2 bash -c '{ until grep -q "New client" "$BROKER_LOG"; do sleep 0.02; done
        kill -STOP "$BROKER_PID"; cat "$0"; } | i40-send --timeout 0.2' "$BIDDING/call.json"
    contains "$output" "standard input:1: gave up waiting"
}

@test "with the sample's queue limits, a burst for a slow listener arrives whole" {
    mapfile -t limits < <(grep '^max_queued' "$BIDDING/mosquitto.conf")
    start_broker "${limits[@]}"
    listen_unread --count 12000
    numbered 12000 200 | i40-send
    equals "$(timeout 100 wc -l <&"$UNREAD")" 12000
}

@test "ids that would be wildcards or reserved topics reach their party, and only it" {
    start_broker
    spawn mosquitto_sub -h 127.0.0.1 -p "$BROKER_PORT" -t '#' -F %t -C 5 >topics
    local -r observer=$SPAWNED
    wait_until subscribed '#'
    # shellcheck disable=SC2016
    for id in '#' 'https://example.com/+/aas#1' '$SYS/x$' $'a\tb\xc2\x85c' 'größe 100%'; do
        listen heard --id "$id" --count 1
        echo '{}' | i40-send --topic '$decoy'
        jq -cn --arg id "$id" '{frame: {receiver: {id: $id}}}' | i40-send
        await "$SPAWNED"
        equals "$(jq -r .frame.receiver.id heard)" "$id"
    done
    await "$observer"
    equals "$(paste -sd '|' topics)" '%23|https://example.com/%2B/aas%231|%24SYS/x$|a%09b%C2%85c|größe 100%'
    run -1 i40-send < <(jq -cn '{frame: {receiver: {id: ("/x" * 300)}}}')
    contains "$output" "200 slashes"
}

@test "four workers share the calls, and each keeps its own conversations" {
    start_broker
    for worker in 1 2 3 4; do
        LISTEN_OPTIONS='--share drills' start_provider "worker-$worker" "$BIDDING/drill-2.json"
    done
    listen answers --topic urn:example:order-17
    call c '.frame.conversationId = (range(12) | tostring)' | i40-send
    wait_until has_lines answers 12
    q "$ACCEPT" answers >acceptances
    i40-send acceptances
    wait_until has_lines answers 24
    equals "$(q 'select(.frame.type == "informConfirm").frame.sender.identification.id' answers |
        sort | uniq -c | awk '{print $1}' | xargs)" "3 3 3 3"
    equals "$(cat worker-*.log | grep -c 'proposal to')" 12
    run ! grep "share/drills/.*worker" "$BROKER_LOG"
}

@test "a retained call is skipped, unless it is asked for" {
    start_broker
    publish -t I40/Broadcast -r -m '{"n":1}'
    listen heard --id me --count 1
    publish -t I40/Broadcast -m '{"n":2}'
    await "$SPAWNED"
    equals "$(jq .n heard)" 2
    contains "$(<heard.log)" "skipped a retained message"
    equals "$(timeout 100 i40-listen --id me --retained --count 1 | jq .n)" 1
}

@test "a denied message is an error that names its topic, and the others go on" {
    echo 'topic readwrite me' >acl
    start_broker "acl_file $PWD/acl"
    listen heard --id me --count 1
    { call a && numbered 1; } >messages
    run -2 i40-send messages
    contains "$output" "messages:1: 127.0.0.1:$BROKER_PORT refused the message for the topic \"I40/Broadcast\": not authorized"
    await "$SPAWNED"
    equals "$(jq .n heard)" 1
    run -0 i40-send < <(numbered 1)
    contains "$output" 'nobody listens on the topic "me"'
}

@test "a message that is too large for the broker costs only itself" {
    for setting in max_packet_size:5 message_size_limit:5 max_packet_size:3.1.1; do
        start_broker "${setting%:*} 1000"
        listen heard --id me --count 2
        run -2 timeout 100 i40-send --mqtt "${setting#*:}" < <(numbered 1 2000 && numbered 2)
        contains "$output" "standard input:1: 127.0.0.1:$BROKER_PORT refused"
        await "$SPAWNED"
        equals "$(jq .n heard | xargs)" "1 2"
    done
}

@test "an old broker gets MQTT 3.1.1, and a refused subscription is an error" {
    spawn "$BUILD/tests/i40/peers" old-broker >port
    wait_until has_lines port 1
    I40_BROKER=mqtt://127.0.0.1:$(<port)
    export I40_BROKER
    run -0 i40-send </dev/null
    contains "$output" "has no MQTT 5; using 3.1.1"
    run -2 i40-send --mqtt 5 </dev/null
    contains "$output" "Unsupported Protocol Version"
    run -2 i40-listen --id me
    contains "$output" 'refused the subscription to "me"'
}
