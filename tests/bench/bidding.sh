#!/bin/bash
# bidding.sh [transport|provider|rounds|restarts]...: i40-listen, i40-send and i40-bid, beside the mosquitto clients.
# MESSAGES is the usual size. Ten times that must stay below 65536, where mosquitto_pub's message ids wrap.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=samples/demo/broker.sh
source "$root/samples/demo/broker.sh"
samples=$root/samples/bidding
usual=${MESSAGES:-5000}

# A provider's pipeline ends with its first process.
trap 'jobs -p | xargs -r kill 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
launch_broker_anywhere . 'max_queued_messages 0'
export I40_BROKER=mqtt://127.0.0.1:$broker_port
at_broker=(-h 127.0.0.1 -p "$broker_port" -q 1)

# calls COUNT: the sample call with a deadline, padded to 2 KB, in so many conversations.
calls() {
    jq -c '.frame.conversationId = "@" | .interactionElements[0].submodelElements += [
            {idShort: "deliveryTime", modelType: "Property", valueType: "xs:string", value: "4000000000"}]
        | .interactionElements[0].description[0].text += "." * (2040 - (tojson | length))' "$samples/call.json" |
        awk -F@ -v count="$1" '{ for (n = 1; n <= count; n++) print $1 n $2 }'
}

# subscriptions PATTERN: how many the broker has seen.
subscriptions() {
    grep -c " $1\$" broker.log || true
}

await_subscriptions() {
    until (($(subscriptions "$1") >= $2)); do sleep 0.01; done
}

# carry NAME SENDER RECEIVER: one run of ./messages through the broker. Its wall time runs from the start of the
# sender to the end of the receiver, and its CPU time and memory are those of both.
carry() {
    local -r before=$(subscriptions I40/Broadcast)
    mkdir -p receiving
    # shellcheck disable=SC2086 # the commands are lists of words
    (cd receiving && measure "../${3%% *}" $3) &
    await_subscriptions I40/Broadcast $((before + 1))
    local -r start=$EPOCHREALTIME
    # shellcheck disable=SC2086
    measure "${2%% *}" $2 <messages
    wait $!
    local -r end=$EPOCHREALTIME
    (($(<receiving/bytes) >= $(wc -c <messages)))
    echo "$(tail -n 1 "${2%% *}.times") $(tail -n 1 "${3%% *}.times")" |
        awk -v start="$start" -v end="$end" '{ print $1 + $4, end - start, $3 + $6 }' >>"$1.times"
}

# rate NAME COUNT UNIT
rate() {
    median "$1" | awk -v name="$1" -v count="$2" -v unit="$3" '{
        printf "  %-18s %6.0f %s a second, %6.0f a CPU second, in %.1f MB\n", name, count / $2, unit, count / $1, $3 }'
}

transport() {
    local count run name
    for count in "$usual" $((usual * 10)); do
        calls "$count" >messages
        for ((run = 0; run < runs; run++)); do
            carry mosquitto "mosquitto_pub ${at_broker[*]} -t I40/Broadcast -l" \
                "mosquitto_sub ${at_broker[*]} -t I40/Broadcast -C $count -W 300"
            carry i40 i40-send "i40-listen --id bench --count $count --timeout 300"
        done
        {
            rate i40 "$count" messages
            rate mosquitto "$count" messages
            for name in i40-send mosquitto_pub i40-listen mosquitto_sub; do
                median "$name" | awk -v name="$name" '{ printf "  %-18s CPU %7.3f s %6.1f MB\n", name, $1, $3 }'
            done
        } >details
        cp mosquitto.times "mosquitto-$count"
        report "$count messages of 2 KB at QoS 1, sender and receiver together" i40 mosquitto
        cat details
    done
}

# answer RUNS COUNT TITLE OPTION...: every call must get its proposal. The baseline is what it takes to carry them.
answer() {
    local run
    for ((run = 0; run < $1; run++)); do
        rm -f state
        calls "$2" | measure i40-bid i40-bid provide "$samples/drill-1.json" --id bench "${@:4}"
        (($(grep -c ': proposal to ' log) == $2))
    done
    rate i40-bid "$2" calls >details
    if cp "mosquitto-$2" mosquitto.times 2>/dev/null; then
        report "$2 calls to a provider; $3" i40-bid mosquitto
    else
        report "$2 calls to a provider; $3" i40-bid
    fi
    cat details
}

provider() {
    answer "$runs" "$usual" "proposals expire after 10 ms" --valid-for 10ms
    answer "$runs" $((usual * 10)) "proposals expire after 10 ms" --valid-for 10ms
    answer 1 $((usual * 200)) "proposals expire after 10 ms" --valid-for 10ms
    answer "$runs" "$usual" "proposals stay open, up to 10,000" --valid-for 1h
    answer "$runs" $((usual * 10)) "proposals stay open, up to 10,000" --valid-for 1h
    answer 1 $((usual * 2)) "proposals stay open, with --state" --valid-for 1h --state state
}

middle() {
    sort -g | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'
}

# From the call to the confirmation, as another subscriber sees them; and the requester's whole pipeline.
rounds() {
    local running=0 count run start
    jq '.services[0].duration = 0' "$samples/drill-1.json" >offer.json
    for count in 1 10 100; do
        for (( ; running < count; running++)); do
            i40-listen --id "drill-$running" | i40-bid provide offer.json --id "drill-$running" | i40-send &
        done 2>/dev/null
        await_subscriptions 'error/drill-[0-9]*' "$count"
        mosquitto_sub "${at_broker[@]}" -t I40/Broadcast -t order -t "seen-$count" -F '%U %p' >seen &
        await_subscriptions "seen-$count" 1
        for ((run = 0; run < 7 * runs; run++)); do
            start=$EPOCHREALTIME
            i40-listen --id order | i40-bid request "$samples/boring.json" --id order --expect "$count" 2>/dev/null | i40-send
            echo "$start $EPOCHREALTIME"
        done >pipelines
        kill $!
        printf 'A round with %3d providers: %5.1f ms; the whole pipeline of the requester: %5.1f ms\n' "$count" \
            "$(awk '/"callForProposal"/ { start = $1 } /"informConfirm"/ { print ($1 - start) * 1000 }' seen | middle)" \
            "$(awk '{ print ($2 - $1) * 1000 }' pipelines | middle)"
    done
}

# restart_under_orders WHOM: 500 orders, ten at a time, and SIGTERM among each ten.
restart_under_orders() {
    local stop order pipeline orders before
    rm -f state started log result-*
    for ((stop = 0; stop <= 50; stop++)); do
        before=$(subscriptions "error/drill-$1")
        # shellcheck disable=SC2016
        I40_ID=drill-$1 setsid bash -c 'i40-listen --session --topic none |
            i40-bid provide offer.json --state state --exec "echo \$I40_REQUESTER >>started; sleep 0.01" |
            i40-send' 2>>log &
        pipeline=$!
        await_subscriptions "error/drill-$1" $((before + 1))
        if ((stop < 50)); then
            for ((order = stop * 10; order < stop * 10 + 10; order++)); do
                i40-listen --id "order-$order" --topic none | i40-bid request "$samples/boring.json" \
                    --id "order-$order" --to "drill-$1" --result "result-$order" | i40-send &
                orders+=($!)
            done 2>>log
            until (($(grep -c 'the job starts' log) > stop * 10)); do sleep 0.01; done
        else
            wait "${orders[@]}" || true
        fi
        case $1 in
        i40-bid) kill "$(pgrep -o -s "$pipeline" -x i40-bid)" ;;
        pipeline) kill -- "-$pipeline" ;;
        jobs-too) pgrep -s "$pipeline" | xargs kill 2>/dev/null || true ;;
        esac
        wait "$pipeline" || true
        while pgrep -s "$pipeline" -r D,R,S >/dev/null; do sleep 0.01; done
    done
    echo "500 orders and 50 times SIGTERM to $1: $(jq -r .status result-* | sort | uniq -c | xargs);" \
        "$(sort started | uniq -d | wc -l) jobs ran twice"
    jq -r 'select(.status != "confirmed") | "  \(.reason)"' result-*
    [[ -z $(sort started | uniq -d) && $(jq -r .status result-* | grep -cv unconfirmed) == 500 ]]
}

restarts() {
    local whom
    cp "$samples/drill-1.json" offer.json
    for whom in i40-bid pipeline jobs-too; do
        restart_under_orders "$whom"
    done
}

(($#)) || set -- transport provider rounds restarts
for part; do
    "$part"
done
