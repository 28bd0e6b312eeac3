#!/usr/bin/env bats
# Whatever reaches a pipeline during an orderly stop is answered, recorded, or left with the broker.
# The tests play the requester, and say everything only once: a repetition would hide a loss.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport
load ../helpers/plc

# start_drill [OPTION]...: a provider whose three tools have all set up their signal handling.
start_drill() {
    local tool
    start_provider drill "$BIDDING/drill-1.json" --valid-for 1h "$@"
    DRILL=$SPAWNED
    for tool in i40-bid i40-send; do
        wait_until is_ready "$tool"
    done
}

# pid_of TOOL: within that pipeline. A job has the name of i40-bid for a moment, but is younger.
pid_of() {
    pgrep -o -s "$DRILL" -x "$1"
}

is_ready() {
    [[ $(readlink "/proc/$(pid_of "$1")"/fd/*) == *signalfd* ]]
}

# signal_all SESSION: SIGTERM for each process, children too, as systemd sends it to a unit.
signal_all() {
    pgrep -s "$1" | xargs kill 2>/dev/null || true
}

# collect_proposals COUNT: for the conversations 1 to COUNT. Answers go to ./answers, acceptances to ./acceptances.
collect_proposals() {
    listen answers --topic urn:example:order-17
    call c ".frame.conversationId = (range($1) + 1 | tostring)" | i40-send
    wait_until has_lines answers "$1"
    q "$ACCEPT" answers >acceptances
}

# accept LINES: as sed names them.
accept() {
    sed -n "$1p" acceptances | i40-send
}

# The first job runs when i40-bid alone is stopped, and the second order comes then.
accept_during_grace() {
    collect_proposals 2
    accept 1
    wait_until has_lines started 1
    kill "$(pid_of i40-bid)"
    wait_until grep -q stopping drill.log
    accept 2
}

outcomes() {
    q 'select(.frame.type != "proposal") | summary' answers
}

@test "an acceptance that comes while a job ends in the grace is done after the restart" {
    start_broker
    export LISTEN_OPTIONS=--session
    start_drill --state state --exec "$GATED" --grace 100
    accept_during_grace
    touch 1.end 2.end
    await "$DRILL"
    equals "$status" 0
    start_drill --state state --exec "$GATED"
    wait_until has_lines answers 4
    equals "$(outcomes | xargs), $(xargs <started)" "1 informConfirm 5 2 informConfirm 5, 1 2"
}

@test "without a journal, such an acceptance is told at once that its job will not start" {
    start_broker
    start_drill --exec "$GATED" --grace 100
    accept_during_grace
    wait_until has_lines answers 3
    touch 1.end
    await "$DRILL"
    wait_until has_lines answers 4
    equals "$status $(outcomes | xargs)" "0 2 failure notStarted 1 informConfirm 5"
}

@test "what lies in the pipe at the signal is recorded, even without a session" {
    start_broker
    start_drill --state state --exec "$RECORD"
    collect_proposals 3
    local -r bid=$(pid_of i40-bid) listener=$(pid_of i40-listen)
    local -r before=$(awk '/^wchar/ {print $2}' "/proc/$listener/io")
    kill -STOP "$bid"
    accept 1,3
    wait_until has_written "$listener" $((before + $(wc -c <acceptances)))
    signal_all "$DRILL"
    kill -CONT "$bid"
    wait_until has_ended "$DRILL"
    [[ ! -e started ]]
    start_drill --state state --exec "$RECORD"
    wait_until has_lines answers 6
    equals "$(xargs <started)" "1 2 3"
}

@test "i40-send waits for a job that ends in the grace, though the signal went to the whole pipeline" {
    start_broker
    start_drill --exec "$GATED" --grace 100
    collect_proposals 1
    accept 1
    wait_until has_lines started 1
    # A sender without such a writer shows when the usual grace has passed.
    mkfifo idle
    spawn_shell 'exec i40-send --grace 2 <>idle'
    wait_until is_waiting "$SPAWNED"
    kill -- "-$DRILL" "$SPAWNED"
    await "$SPAWNED"
    touch 1.end
    wait_until has_lines answers 2
    equals "$(outcomes)" "1 informConfirm 5"
    wait_until has_ended "$DRILL"
}

@test "a second signal, or its own --grace, ends that wait of i40-send" {
    start_broker
    mkfifo input
    exec {input}<>input
    has_been_stopped() {
        kill "$SPAWNED" 2>/dev/null || true
        has_ended "$SPAWNED"
    }
    listen heard --id me
    spawn i40-send <&"$input"
    { printf '\t' && numbered 1; } >&"$input"
    wait_until has_lines heard 1
    wait_until has_been_stopped
    spawn i40-send --grace 0 <&"$input"
    { printf '\t' && numbered 1; } >&"$input"
    wait_until has_lines heard 2
    printf '{"frame":' >&"$input"
    kill "$SPAWNED"
    await "$SPAWNED"
    equals "$status" 2
}

@test "a provider whose output is stuck records what it has read, and ends its half line" {
    mkfifo pipe
    exec {unread}<>pipe
    call small | i40-bid provide "$BIDDING/drill-1.json" --id me --state state | q "$ACCEPT" >acceptance
    { call large '.interactionElements[0].padding = "x" * 400000' && cat acceptance; } >messages
    spawn i40-bid provide "$BIDDING/drill-1.json" --id me --state state --grace 0 <messages >pipe 2>log
    wait_until grep -q 'large: proposal to' log
    kill "$SPAWNED"
    await "$SPAWNED"
    equals "$status" 2
    timeout 100 head -n 1 <&"$unread" >/dev/null
    equals "$(i40-bid provide "$BIDDING/drill-1.json" --id me --state state </dev/null | q summary)" \
        "small informConfirm 5"
}

@test "a signal for the pipeline spares a job that is just being started" {
    strace -o /dev/null true || skip "processes cannot be traced here"
    skip_if_sanitized "LeakSanitizer cannot run under a tracer"
    call a | i40-bid provide "$BIDDING/drill-1.json" --id me --state state | q "$ACCEPT" >acceptance
    # The tracer holds both processes up before the job gets its own process group.
    spawn strace -DDD -f -o /dev/null -e trace=setpgid -e inject=setpgid:delay_enter=2s \
        i40-bid provide "$BIDDING/drill-1.json" --id me --state state --exec "$GATED" --grace 100 <acceptance >out
    has_forked() {
        (($(pgrep -c -s "$SPAWNED" -x 'i40-bid|sh') > 1))
    }
    wait_until has_forked
    kill -- "-$SPAWNED"
    touch a.end
    await "$SPAWNED"
    equals "$(q summary out)" "a informConfirm 5"
}

@test "500 orders across 50 stops are all answered, and no job runs twice" {
    start_broker
    export LISTEN_OPTIONS=--session
    start_drill --state state --exec "$RECORD" --grace 100
    collect_proposals 500
    for stop in {0..49}; do
        accept "$((stop * 10 + 1)),+4"
        accept "$((stop * 10 + 6)),+4" &
        case $((stop % 3)) in
        0) kill "$(pid_of i40-bid)" ;;
        1) kill -- "-$DRILL" ;;
        2) signal_all "$DRILL" ;;
        esac
        wait $!
        await "$DRILL"
        start_drill --state state --exec "$RECORD" --grace 100
    done
    all_are_answered() {
        (($(grep -v '"type":"proposal"' answers | grep -o '"conversationId":"[0-9]*"' | sort -u | wc -l) == 500))
    }
    wait_until all_are_answered
    equals "$(sort started | uniq -d)" ""
    # Only a job that got the signal itself has failed.
    equals "$(q 'select(.frame.type | IN("proposal", "informConfirm") | not) | value("Message")' answers |
        grep -v 'ended by signal 15')" ""
    equals "$(q 'select(.frame.type == "informConfirm").frame.conversationId' answers | grep -vxFf started)" ""
}

@test "a requester that is stopped counts the confirmation that lies in its pipe" {
    start_broker
    start_drill --exec "$GATED"
    listen copy --id urn:example:order
    # shellcheck disable=SC2016
    I40_ID=urn:example:order spawn_shell 'i40-listen | i40-bid request "$1" --expect 1 --result result.json | i40-send' \
        "$BIDDING/boring.json"
    wait_until has_lines started 1
    local -r bid=$(pgrep -s "$SPAWNED" -x i40-bid) listener=$(pgrep -s "$SPAWNED" -x i40-listen)
    kill -STOP "$bid"
    touch "$(<started).end"
    wait_until grep -q 'informConfirm.*}$' copy
    wait_until has_written "$listener" "$(sed /informConfirm/q copy | wc -c)"
    signal_all "$SPAWNED"
    kill -CONT "$bid"
    wait_until has_ended "$SPAWNED"
    equals "$(jq -r .status result.json)" confirmed
}

@test "i40-plc frees its devices although the signal ends its transport too" {
    recipe g
    touch arm.stuck
    # Like the real one, this transport takes a while to end, and answers nothing meanwhile.
    echo 'import fs from "node:fs"; process.on("SIGTERM", () => { fs.writeFileSync("ending", "");
        while (!fs.existsSync("end")); process.exit(); });' >slow.mjs
    spawn i40-plc run g.json --plant "$SAMPLES/plc/plant.json" --poll 100 \
        --via "NODE_OPTIONS=--import=./slow.mjs $(via)" >calls 2>log
    wait_until grep -q '"method":"Transport"' calls
    local -r before=$(awk '/^wchar/ {print $2}' "/proc/$SPAWNED/io")
    kill "$(pgrep -P "$SPAWNED")"
    wait_until test -e ending
    kill "$SPAWNED"
    wait_until has_written "$SPAWNED" $((before + 100))
    touch end
    await "$SPAWNED"
    equals "$status $(steps | grep -o 'Free.*')" "1 Free:mixer-1 Free:arm"
}
