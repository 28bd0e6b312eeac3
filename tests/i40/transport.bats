#!/usr/bin/env bats
# i40-listen and i40-send against a real broker, with mosquitto's own clients as the other end.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport

@test "i40-send routes by receiver and type" {
    start_broker
    spawn mosquitto_sub -h 127.0.0.1 -p "$BROKER_PORT" -t '#' -F %t -C 6 >topics
    wait_until subscribed '#'
    { call a && call b 'to(" urn:b ")' && call c '.frame.receiver.id = "urn:c" | .frame.type = "error"'; } | i40-send
    call d 'to("urn:d")' | i40-send --topic pillarbox
    i40-send --broadcast I40/BroadcastSP "$BIDDING/call.json" "$BIDDING/call.json"
    await "$SPAWNED"
    equals "$(xargs <topics)" "I40/Broadcast urn:b error/urn:c pillarbox I40/BroadcastSP I40/BroadcastSP"
}

@test "i40-listen starts with a space, and hears its own topics and the broadcasts" {
    start_broker
    listen heard --id me --count 4
    equals "$(<heard)" " "
    for topic in other me error/me error/other I40/Broadcast I40/BroadcastSP; do
        publish -t "$topic" -m "{\"on\":\"$topic\"}"
    done
    await "$SPAWNED"
    equals "$status $(jq -r .on heard | xargs)" "0 me error/me I40/Broadcast I40/BroadcastSP"
}

@test "--topic replaces only the broadcast topics, and --timeout ends the listener" {
    start_broker
    listen heard --id me --topic 'hall/+' --count 2
    for topic in I40/Broadcast hall/2 me; do
        publish -t "$topic" -m "{\"on\":\"$topic\"}"
    done
    await "$SPAWNED"
    equals "$(jq -r .on heard | xargs)" "hall/2 me"
    run -0 i40-listen --topic quiet --timeout 3
}

@test "values pass unchanged, and what is not JSON is skipped with a note" {
    start_broker
    listen heard --id me --count 2 --max-size 1K
    for payload in 'hello' '{"a":1}{"b":2}' '{"a":01}' $'{"a":"\xff"}' $'{"a":"\n"}' "\"$(printf '%2000s' x)\""; do
        publish -t me -m "$payload"
    done
    publish -t me -n
    local -r values='{"n":[1.10,1e400,-0,123456789012345678901234567890],"s":" \u00e4ä\/\u0000 ","s":null}'
    publish -t me -m $'\xef\xbb\xbf\r\n'"${values//,/$',\n\t '}"
    echo "${values//,/$',\n\t '}" | i40-send --topic me
    await "$SPAWNED"
    equals "$(<heard)" " $values"$'\n'"$values"
    equals "$(grep -c 'on "me" that is not JSON' heard.log)" 6
    contains "$(<heard.log)" "skipped a message of 2002 bytes"
}

@test "control characters in a payload cannot steer a terminal" {
    start_broker
    listen heard --id me --count 1
    publish -t me -m $'{"s":"a\x7f\xc2\x9b2J"}'
    await "$SPAWNED"
    equals "$(<heard)" ' {"s":"a\u007f\u009b2J"}'
}

@test "a payload far over the limit does not even reach the listener" {
    start_broker
    listen heard --id me --count 1
    head -c 20M /dev/zero | publish -t me -s
    publish -t me -m '{}'
    await "$SPAWNED"
    equals "$(<heard)$(<heard.log)" " {}"
}

@test "the listener ends as soon as its reader is gone, and on SIGTERM" {
    start_broker
    spawn_shell 'i40-listen --id me | head -c 1' >heard
    await "$SPAWNED"
    equals "$status" 0
    listen heard --id me
    kill "$SPAWNED"
    await "$SPAWNED"
    equals "$status" 0
    run -2 sh -c 'i40-listen --id me >/dev/full'
}

@test "i40-send reports a broken message with its position, and sends the rest" {
    start_broker
    listen heard --id me --count 2
    printf '%s\n' '{"frame":{},"n":1}' '{"frame":' '  {"type" 1}}' '{"no":"frame"}' '{"frame":{}},"n":0}' '{"frame":{},"n":2}' >messages
    run -1 i40-send messages
    contains "$output" "messages:3:11: skipped a message: expected ':'"
    contains "$output" 'messages:4: skipped a message: an I4.0 message needs a "frame" object'
    contains "$output" "messages:5:13: skipped a message: more text follows"
    await "$SPAWNED"
    equals "$(jq .n heard | xargs)" "1 2"
    run -2 i40-send absent.json
}

@test "every QoS and both protocol versions carry messages in order" {
    start_broker
    numbered 300 >messages
    for options in '--qos 0' '--qos 2' '--mqtt 3.1.1' '--mqtt 5'; do
        # shellcheck disable=SC2086
        listen heard --id me --count 300 $options
        # shellcheck disable=SC2086
        i40-send $options messages
        await "$SPAWNED"
        equals "$(jq .n heard)" "$(seq 300)"
    done
    equals "$(grep -c '(p2, ' "$BROKER_LOG")" 2
}

@test "an absent broker fails at once, unless the user asks to wait" {
    start_broker
    stop_broker
    run -2 i40-listen --id me
    contains "$output" "cannot connect to 127.0.0.1:$BROKER_PORT: Connection refused"
    run -2 i40-send </dev/null
    run -2 order lost --wait 100
    equals "$(jq -r .status lost.json)" failed

    spawn i40-listen --id me --wait-for-broker --count 1 >heard 2>log
    local -r listener=$SPAWNED
    wait_until grep -q 'trying again' log
    restart_broker
    wait_until subscribed me
    numbered 1 | i40-send --wait-for-broker
    await "$listener"
    equals "$(jq .n heard)" 1
}

@test "a broker that accepts and then says nothing is given up" {
    start_broker
    kill -STOP "$BROKER_PID"
    run -2 i40-send "$BIDDING/call.json"
    contains "$output" "timed out"
}

@test "wrong addresses and options are named, and a password in the address is not repeated" {
    start_broker
    for url in 127.0.0.1 mqtt:// mqtt://127.0.0.1:0 mqtt://127.0.0.1:99999 "$I40_BROKER/topic"; do
        run -2 i40-send --broker "$url" </dev/null
        contains "$output" "the broker \"$url\""
    done
    run -2 i40-send --broker "mqtt://me:secret@127.0.0.1:$BROKER_PORT" </dev/null
    lacks "$output" secret
    run -2 i40-send --cafile "$BIDDING/call.json" </dev/null
    contains "$output" "need an mqtts:// broker"
    run -2 i40-send --topic 'a/#' </dev/null
    run -2 i40-listen --topic 'a#'
    run -2 i40-listen
    contains "$output" "--id or I40_ID"
}
