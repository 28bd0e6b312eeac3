#!/usr/bin/env bats
# A provider from the acceptance on: jobs, the schedule, floods and signals.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding

# provide OFFER_FILTER [OPTION]...
provide() {
    offer "$1" >offer.json
    start_party provide offer.json "${@:2}"
}

@test "an acceptance starts the job, whose status decides the answer" {
    # shellcheck disable=SC2016
    provide . --exec 'cat >"$I40_CONVERSATION_ID.in"; echo noise; test "$I40_CONVERSATION_ID" = good'
    { call good && call bad; } | tell
    said 1 "$ACCEPT" | tell
    equals "$(said 3 summary)" "good informConfirm 5"
    said 2 "$ACCEPT" | tell
    equals "$(said 4 'summary, value("Message")')" $'bad failure jobFailed\nthe job\'s command exited with status 1'
    equals "$(jq -cS . good.in)" "$(said 1 "$ACCEPT" | jq -cS .)"
    contains "$(<log)" noise
    lacks "$(<out)" noise
}

@test "a repeated message gets the same answer again, and no second job" {
    provide . --exec "$GATED"
    { call a && call a; } | tell
    equals "$(said 2)" "$(said 1)"
    said 1 "$ACCEPT | ., ., .frame.messageId = \"another\"" | tell
    call a | tell
    equals "$(said 3)" "$(said 1)"
    touch a.end
    equals "$(said 4 summary)" "a informConfirm 5"
    said 1 "$ACCEPT" | tell
    equals "$(said 5)" "$(said 4)"
    call a '.frame.messageId = "call-2"' | tell
    equals "$(said 6 summary)" "a error unexpectedType"
    equals "$(<started)" a
}

@test "an acceptance counts only from the party that got the proposal, and only on its terms" {
    provide . --exec "$RECORD"
    call a | tell
    local count=1
    # objection FILTER CODE
    objection() {
        said 1 "$ACCEPT | $1" | tell
        equals "$(said $((count + 1)) '[.frame.type, value("Code")] | join(" ")')" "error $2"
        count=$((count + 1))
    }
    objection 'from("urn:example:other")' unknownConversation
    objection '.frame.conversationId = "b"' unknownConversation
    objection '.frame.inReplyTo = "proposal_of_an_earlier_run"' unknownConversation
    objection 'set("listPrice"; 4.99)' elementNotFound
    objection 'set("drillingDepth"; 500)' elementNotFound
    objection 'due(-100)' elementNotFound
    objection 'term("material").idShort = "alloy"' elementNotFound
    objection 'term("drillingDepth").semanticId.keys[0].value = "x"' elementNotFound
    objection 'drop("listPrice")' elementCount
    objection 'add("extra"; 1)' elementCount
    objection '.interactionElements[0].semanticId.keys[0].value = "x"' semanticId
    objection '.interactionElements |= . + .' submodelCount
    objection '.frame.type = "informConfirm"' unexpectedType
    [[ ! -e started ]]
    said 1 "$ACCEPT | set(\"listPrice\"; \"5,00\")" | tell
    equals "$(said $((count + 1)) summary)" "a informConfirm 5"
}

@test "a proposal that was rejected or has expired starts no job, and the provider says so" {
    provide . --exec "$RECORD" --valid-for 50ms
    { call rejected '.frame.replyBy = (now | floor + 600)' && call expired; } | tell
    said 1 'reply("rejectProposal")' | tell
    wait_until grep -q 'expired: the proposal has expired' log
    { said 1 "$ACCEPT" && said 2 "$ACCEPT"; } | tell
    equals "$(said 3 summary) $(said 4 summary)" "rejected failure notStarted expired failure notStarted"
    [[ ! -e started ]]
}

@test "jobs beyond the capacity queue, hold up no call, and are finished at the end of the input" {
    provide '.capacity = 2' --exec "$GATED"
    for n in 1 2 3; do
        call "$n" | tell
    done
    for n in 1 2 3; do
        said "$n" "$ACCEPT" | tell
    done
    call 4 | tell
    equals "$(said 4 summary)" "4 proposal 5"
    wait_until has_lines started 2
    equals "$(sort started | xargs)" "1 2"
    hang_up
    touch 1.end 2.end 3.end
    await "$PARTY"
    equals "$status" 0
    equals "$(q summary out | grep -c informConfirm)" 3
}

@test "a slow quote holds up no other conversation" {
    provide . --quote "$GATED; echo '{\"price\": 1}'" --quote-timeout 100
    touch quick.end
    { call slow && call quick; } | tell
    equals "$(said 1 summary)" "quick proposal 1"
    touch slow.end
    equals "$(said 2 summary)" "slow proposal 1"
}

@test "a job at its time limit is stopped with all that it started" {
    provide . --exec 'trap "" TERM; sleep 100 & wait' --exec-timeout 200ms
    call a | tell
    said 1 "$ACCEPT" | tell
    equals "$(said 2 'value("Message")')" "the job's command was stopped at its time limit"
    hang_up
    await "$PARTY"
}

@test "a job that is stopped has time to clean up, although its shell ends at once" {
    echo 'trap "sleep 0.2; touch cleaned; exit 1" TERM; sleep 100 & wait' >job.sh
    provide . --exec 'sh job.sh; true' --exec-timeout 1s
    call a | tell
    said 1 "$ACCEPT" | tell
    equals "$(said 2 'value("Message")')" "the job's command was stopped at its time limit"
    [[ -e cleaned ]]
    hang_up
    await "$PARTY"
}

@test "without --exec the job is simulated, and the log says so" {
    provide .
    call a | tell
    said 1 "$ACCEPT" | tell
    equals "$(said 2 summary)" "a informConfirm 5"
    contains "$(<log)" "a: the job is only simulated"
}

@test "open proposals do not overbook the capacity that a deadline needs" {
    provide '.duration = 1000 | .capacity = 2'
    for n in 1 2 3 4 5; do
        call "$n" 'due(2500)'
    done | tell
    equals "$(said 5 summary)" "5 refuseProposal deadline"
    equals "$(q 'value("deliveryTime") // empty | (tonumber - now) / 1000 | round' out | xargs)" "1 1 2 2"
    said 1 'reply("rejectProposal")' | tell
    call 6 'due(2500)' | tell
    equals "$(said 6 summary)" "6 proposal 5"
}

@test "a job without a deadline waits while an open proposal needs the machine" {
    provide '.duration = 1000' --exec "$RECORD"
    { call relaxed && call urgent 'due(1500)'; } | tell
    said 1 "$ACCEPT" | tell
    wait_until grep -q 'relaxed: .* queued' log
    said 2 "$ACCEPT" | tell
    said 4
    equals "$(xargs <started)" "urgent relaxed"
}

@test "a flood of calls displaces only itself" {
    provide . --max-open 200
    call before 'from("urn:example:honest")' | tell
    call flood '.frame.conversationId = (range(1000) | tostring)' | tell
    call after 'from("urn:example:honest")' | tell
    equals "$(said 1002 summary)" "after proposal 5"
    said 1 "$ACCEPT" | tell
    equals "$(said 1003 summary)" "before informConfirm 5"
    said 500 "$ACCEPT" | tell
    equals "$(said 1004 summary)" "498 failure notStarted"
}

@test "calls from more parties than --max-open are refused as busy" {
    provide . --max-open 2
    for n in 1 2 3; do
        call "$n" "from(\"urn:example:$n\")"
    done | tell
    equals "$(said 2 summary), $(said 3 summary)" "2 proposal 5, 3 refuseProposal busy"
}

@test "SIGTERM lets a job end within the grace, stops one beyond it, and starts no other" {
    provide '.capacity = 2' --exec "$GATED" --grace 100
    for name in short long queued; do
        call "$name" | tell
    done
    for n in 1 2 3; do
        said "$n" "$ACCEPT" | tell
    done
    wait_until grep -q 'queued: .* queued' log
    kill "$PARTY"
    equals "$(said 4 summary)" "queued failure notStarted"
    touch short.end
    equals "$(said 5 summary)" "short informConfirm 5"
    kill "$PARTY"
    await "$PARTY"
    equals "$status $(said 6 summary)" "0 long failure jobFailed"
}

@test "a job does not inherit an ignored SIGPIPE, or blocked signals" {
    provide . --exec 'exec grep -E "^Sig(Blk|Ign)" /proc/self/status >signals'
    call a | tell
    said 1 "$ACCEPT" | tell
    said 2
    (((0x$(awk '/SigIgn/ {print $2}' signals) & 1 << 12) == 0 && 0x$(awk '/SigBlk/ {print $2}' signals) == 0))
}

@test "a provider whose reader is gone ends, although its input stays open" {
    mkfifo idle
    # shellcheck disable=SC2016
    spawn_shell 'i40-bid provide "$1" --id me <>idle | true' "$BIDDING/drill-1.json" 2>log
    await "$SPAWNED"
    equals "$status" 2
    contains "$(<log)" "its reader is gone"
}
