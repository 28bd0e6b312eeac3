#!/usr/bin/env bats
# What i40-listen --session leaves with the broker, and what it leaves in its pipe.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport

# rest_of_session [OPTION]...: the numbers of the messages that the broker still has for "me".
rest_of_session() {
    publish -t me -m '{"n":"end"}'
    listen rest --id me --session "$@"
    wait_until grep -q '"end"' rest
    kill "$SPAWNED"
    await "$SPAWNED"
    jq '.n | numbers' rest | xargs
}

@test "what the reader has left in the pipe stays in the session, and what it took does not" {
    start_broker
    for version in 5 3.1.1; do
        i40-listen --id me --session --mqtt "$version" --count 0
        numbered 5 | i40-send
        i40-listen --id me --session --mqtt "$version" | { read -r && read -r; }
        rest_of_session --mqtt "$version" >numbers
        equals "$(<numbers)" "3 4 5"
    done
}

@test "with --count, a reader that reads only afterwards gets each message once" {
    start_broker
    i40-listen --id me --session --count 0
    numbered 3 5000 | i40-send
    mkfifo pipe
    exec {unread}<>pipe
    timeout 100 i40-listen --id me --session --count 2 >pipe
    equals "$(head -n 2 <&"$unread" | jq .n | xargs)" "1 2"
    rest_of_session >numbers
    equals "$(<numbers)" 3
}

# interrupt_long_line SIGNAL BYTES: stops a listener whose reader is behind, and starts another on the same pipe.
# All that the pipe carries goes to ./heard.
interrupt_long_line() {
    local held
    rm -f pipe heard && mkfifo pipe
    exec {held}<>pipe
    i40-listen --id me --session --count 0
    numbered 3 "$2" | i40-send --max-size 4M
    spawn i40-listen --id me --session --max-size 4M >pipe </dev/null
    read -r -N 1 -u "$held"
    wait_until has_written "$SPAWNED" 40000
    wait_until is_waiting "$SPAWNED"
    kill "-$1" "$SPAWNED"
    await "$SPAWNED"
    spawn cat <&"$held" >heard
    local -r reader=$SPAWNED
    i40-listen --id me --session --max-size 4M --count 3 >pipe
    echo end >pipe
    wait_until grep -qx end heard
    kill "$reader"
    exec {held}>&-
    sed -i '$d' heard
}

@test "a listener that is stopped or killed leaves no half line in its pipe" {
    start_broker
    for case in TERM:50000 KILL:50000 KILL:1000000; do
        interrupt_long_line "${case%:*}" "${case#*:}"
        jq .n heard >numbers
        equals "$(sort -u numbers | xargs)" "1 2 3"
    done
}

@test "a line that no pipe can hold comes again on a line of its own" {
    start_broker
    for signal in TERM KILL; do
        interrupt_long_line "$signal" 1500000
        equals "$(grep -c '^{[^ ]*"n":1,"x":"x*"}$' heard)" 1
        listen passed --topic copy --count 1 --max-size 4M
        run -1 i40-send --topic copy --max-size 4M heard
        await "$SPAWNED"
        equals "$(jq .n passed)" 1
    done
}

@test "--count goes on where the last run ended, even where one read delivers several messages" {
    start_broker
    start_terminator
    for version in 5 3.1.1; do
        i40-listen --id me --session --mqtt "$version" --count 0
        numbered 6 | i40-send
        for _ in 1 2 3; do
            timeout 100 i40-listen --id me --session --mqtt "$version" --count 2 "${BEHIND_TLS[@]}"
        done >heard
        equals "$(jq .n heard | xargs)" "1 2 3 4 5 6"
    done
}

@test "a worker that ends in order leaves its group, and keeps its own messages" {
    start_tls_broker
    local -r worker=(--cafile ca.pem --session --share "$(printf 'drills%0200d' 1)")
    i40-listen --id counted "${worker[@]}" --count 0 --mqtt 3.1.1
    i40-listen --id unheard "${worker[@]}" | head -c 1
    listen killed --id dead "${worker[@]}"
    kill -KILL "$SPAWNED"
    await "$SPAWNED"
    numbered 2 | i40-send --cafile ca.pem --topic I40/Broadcast
    i40-listen --id dead "${worker[@]}" --count 0
    listen stopped --id me "${worker[@]}"
    kill "$SPAWNED"
    await "$SPAWNED"
    listen heard --id live "${worker[@]}"
    numbered 10 | i40-send --cafile ca.pem --topic I40/Broadcast
    echo '{"n":"end"}' | i40-send --cafile ca.pem --topic live
    wait_until grep -q end heard
    equals "$(jq -r .n heard | xargs)" "1 2 3 4 5 6 7 8 9 10 end"
    echo '{"n":"own"}' | i40-send --cafile ca.pem --topic me
    equals "$(timeout 100 i40-listen --id me "${worker[@]}" --count 1 | jq -r .n)" own
}

@test "a worker that is killed keeps its turns, and gets those calls when it is back" {
    start_broker
    listen killed --id me --session --share drills
    kill -KILL "$SPAWNED"
    await "$SPAWNED"
    listen heard --id live --session --share drills --count 2
    numbered 4 | i40-send --topic I40/Broadcast
    await "$SPAWNED"
    timeout 100 i40-listen --id me --session --share drills --count 2 >>heard
    equals "$(jq .n heard | sort | xargs)" "1 2 3 4"
}

@test "of two listeners with one session, one ends and names the cause, and the other hears all" {
    start_broker
    for version in 5 3.1.1; do
        listen first --id "me-$version" --session --mqtt "$version"
        local -A listeners=([first]=$SPAWNED)
        listen second --id "me-$version" --session --mqtt "$version"
        listeners[second]=$SPAWNED
        wait_until grep -q 'another process with the same id' first.log second.log
        local loser=first winner=second
        grep -q 'another process' first.log || loser=second winner=first
        await "${listeners[$loser]}"
        equals "$status" 2
        numbered 10 | i40-send --topic "me-$version"
        wait_until has_lines "$winner" 10
    done
}

@test "a network that keeps failing is not taken for a second listener" {
    start_broker
    start_terminator
    listen heard --id me --session "${BEHIND_TLS[@]}"
    for cuts in 1 2 3 4 5; do
        kill -USR1 "$TERMINATOR"
        wait_until subscribed me $((cuts + 1))
    done
    numbered 1 | i40-send
    wait_until has_lines heard 1
    lacks "$(<heard.log)" "another process"
}

@test "a session that is granted only QoS 0 says that it keeps nothing" {
    start_broker 'max_qos 0'
    for version in 5 3.1.1; do
        run -0 i40-listen --id me --session --count 0 --mqtt "$version"
        equals "$(grep -c 'grants only QoS 0 for "me", so --session cannot keep' <<<"$output")" 1
    done
    run -0 i40-listen --id me --count 0
    equals "$output" " "
}

@test "the sample broker keeps a peer's messages at QoS 0 for a listener that is away" {
    mapfile -t queueing < <(grep -E '^(max_queued|queue_)' "$BIDDING/mosquitto.conf")
    start_broker "${queueing[@]}"
    i40-listen --id me --session --count 0
    numbered 3 | i40-send --qos 0
    rest_of_session >numbers
    equals "$(<numbers)" "1 2 3"
}
