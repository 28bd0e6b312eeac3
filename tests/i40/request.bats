#!/usr/bin/env bats
# The requester, against providers that the tests play.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding

request() {
    start_party request "$BIDDING/boring.json" --result result.json --wait 100 "$@"
}

# answer N PROVIDER TYPE [FILTER]: answers the requester's Nth message.
answer() {
    said "$1" "reply(\"$3\") | from(\"$2\") | .frame.messageId += \"-$2\" | ${4:-.}" | tell
}

# propose N PROVIDER PRICE [FILTER]
propose() {
    answer "$1" "$2" proposal "set(\"listPrice\"; \"$3\") | ${4:-.}"
}

# sent N...: the type and the receiver of these messages.
sent() {
    for number; do
        said "$number" '[.frame.type, .frame.receiver.identification.id // empty, value("Code") // empty] | join(":")'
    done | xargs
}

# ends_with STATUS RESULT_FILTER EXPECTED
ends_with() {
    await "$PARTY"
    equals "$status $(jq -c "$2" result.json)" "$1 $3"
}

@test "the cheapest is accepted, the others are rejected, and table and result show them all" {
    request --expect 4
    propose 1 dear 10
    propose 1 cheap 9,5 'set("deliveryTime"; 4000000000)'
    answer 1 unable refuse '.interactionElements = [{submodelElements: [{idShort: "Messaage", value: "too deep"}]}]'
    answer 1 stranger notUnderstood
    equals "$(sent 2 3)" "acceptProposal:cheap rejectProposal:dear"
    answer 2 cheap informConfirm
    ends_with 0 '[.status, .winner, .price, .deliveryTime, [.proposals[].price], [.refusals[].reason]]' \
        '["confirmed","cheap",9.5,4000000000,[9.5,10],["it gives no reason","too deep"]]'
    equals "$(jq -r .conversationId result.json)" "$(said 1 .frame.conversationId)"
    contains "$(<log)" "  cheap       9.5  2096-10-02T07:06:40Z  accepted"
    contains "$(<log)" "  unable        -  -                     refuse: too deep"
}

@test "the call waits for the listener's sign" {
    mkfifo in
    # shellcheck disable=SC2016
    spawn_shell 'exec i40-bid request "$1" --id me <>in' "$BIDDING/boring.json" >out
    wait_until is_waiting "$SPAWNED"
    equals "$(<out)" ""
    printf ' ' >in
    equals "$(said 1 .frame.type)" callForProposal
}

@test "--dialect sets the frame of the call, and an answer takes that of its question" {
    request --dialect v3 --expect 1
    equals "$(said 1 '.frame | [.sender, .semanticProtocol.type]')" \
        '[{"id":"urn:example:me","role":{"name":"serviceRequester"}},"ExternalReference"]'
    propose 1 old 1 '.frame.sender.role.name = "Driller"'
    equals "$(said 2 .frame.receiver)" '{"identification":{"id":"old","idType":"URI"},"role":{"name":"Driller"}}'
}

@test "a proposal that differs from the call gets its error, and cannot win" {
    request --expect 7
    propose 1 a 1 '.interactionElements |= . + .'
    propose 1 b 1 '.interactionElements[0].semanticId.keys[0].value = "x"'
    propose 1 c 1 'drop("material")'
    propose 1 d 1 'drop("listPrice")'
    propose 1 e 1 'set("drillingDepth"; 5)'
    propose 1 f 1 '.frame.conversationId = "other"'
    answer 1 g informConfirm
    answer 1 h error '.frame.conversationId = "other"'
    propose 1 i 1 'to("urn:example:somebody")'
    propose 1 negative -1
    propose 1 honest 100 'set("drillingDepth"; "50.0")'
    equals "$(sent 2 3 4 5 6 7 8 9)" "error:a:submodelCount error:b:semanticId error:c:elementCount error:d:elementCount \
error:e:elementNotFound error:f:unknownConversation error:g:unexpectedType acceptProposal:honest"
}

@test "a late proposal gets an error and a rejection, and a repeated one its answer again" {
    request --expect 2
    propose 1 winner 1
    propose 1 winner 1
    propose 1 loser 2
    propose 1 late 0
    propose 1 loser 2
    equals "$(sent 2 3 4 5 6)" \
        "acceptProposal:winner rejectProposal:loser error:late:tooLate rejectProposal:late rejectProposal:loser"
}

@test "--max-price and --deliver-within rule proposals out, and it calls again until --rounds" {
    request --expect 2 --max-price 5 --deliver-within 1h --rounds 2
    equals "$(said 1 'value("deliveryTime") | (tonumber - now) / 600 | round')" 6
    propose 1 dear 5.0000000000000000001
    propose 1 slow 1 'due(7200)'
    equals "$(sent 2 3 4)" "rejectProposal:slow rejectProposal:dear callForProposal"
    [[ $(said 4 .frame.conversationId) != $(said 1 .frame.conversationId) ]]
    propose 4 vague free
    propose 4 dear 6
    ends_with 1 '[.status, .winner, .rounds, .proposals[].reason]' \
        '["failed",null,2,"its price is not a number","its price is above the limit of 5"]'
}

@test "--select fastest goes by time, and then by price" {
    request --expect 4 --select fastest
    propose 1 cheap 1 'set("deliveryTime"; 4000000001)'
    propose 1 silent 0
    propose 1 dear 3 'set("deliveryTime"; 4000000000)'
    propose 1 quick 2 'set("deliveryTime"; "2096-10-02T07:06:40Z")'
    equals "$(sent 2)" "acceptProposal:quick"
}

@test "--select-with chooses among the usable proposals" {
    request --expect 3 --max-price 50 --select-with 'tee seen | jq last.provider'
    propose 1 a 1
    propose 1 b 2
    propose 1 c 99
    equals "$(sent 2 3 4)" "rejectProposal:a acceptProposal:b rejectProposal:c"
    equals "$(jq -c 'map([.provider, .price, .message.frame.type])' seen)" '[["a",1,"proposal"],["b",2,"proposal"]]'

    request --expect 1 --rounds 1 --select-with 'echo nobody'
    propose 1 a 1
    ends_with 1 .reason '"the selecting command printed \"nobody\", who has made no usable proposal"'
}

@test "--to asks only those providers, and waits only for them" {
    request --to a --to b
    equals "$(sent 1 2)" "callForProposal:a callForProposal:b"
    propose 1 intruder 0
    propose 1 a 2
    propose 2 b 1
    equals "$(sent 3 4 5)" "rejectProposal:intruder acceptProposal:b rejectProposal:a"
}

@test "the acceptance is repeated unchanged until it is answered" {
    request --expect 1
    propose 1 a 1
    is_repeated() {
        (($(grep -cxF "$(said 2)" out) >= 2))
    }
    wait_until is_repeated
    answer 2 a informConfirm
    ends_with 0 .status '"confirmed"'
}

@test "the order goes elsewhere when the winner says that it did not start" {
    request --expect 2
    propose 1 a 1
    propose 1 b 2
    answer 2 a failure 'add("Code"; "notStarted")'
    propose 4 a 1
    propose 4 b 2
    equals "$(sent 5)" "acceptProposal:b"
    answer 5 b informConfirm
    ends_with 0 '[.winner, .rounds]' '["b",2]'
}

@test "after any other failure, or silence, the order goes nowhere else" {
    request --expect 2
    propose 1 a 1
    propose 1 b 2
    answer 1 a refuseProposal
    answer 2 b failure 'add("Code"; "notStarted")'
    answer 2 a failure 'add("Message"; "the bit broke")'
    ends_with 1 '[.status, .winner, .rounds, .reason]' '["failed","a",1,"a reports a failure: the bit broke"]'

    request --expect 1 --confirm-within 50ms
    propose 1 a 1
    ends_with 1 '[.status, .winner, .rounds]' '["unconfirmed","a",1]'
}

@test "a signal or the end of the input leaves a true result" {
    request
    propose 1 a 1
    hang_up
    ends_with 1 '[.status, .winner, .reason]' '["failed",null,"the input ended before the order was awarded"]'
    equals "$(sent 2)" "rejectProposal:a"

    request --expect 1
    propose 1 a 1
    said 2
    kill "$PARTY"
    ends_with 1 '[.status, .winner]' '["unconfirmed","a"]'
}

@test "the service may be XML or a package, and must be one submodel with a semantic id" {
    # called ARGUMENT...: the idShort of the submodel in the call.
    called() {
        i40-bid request --id me "$@" </dev/null | q '.interactionElements[0].idShort'
    }
    equals "$(called "$SAMPLES/motor/technical-data.xml")" TechnicalData
    jq '.id = "urn:other" | .idShort = "other"' "$BIDDING/boring.json" >other.json
    aasx-pack -o two.aasx "$BIDDING/boring.json" other.json
    equals "$(called two.aasx --submodel other)" other
    run -1 i40-bid request two.aasx --id me
    contains "$output" 'two.aasx: it holds 2 submodels; choose one with --submodel: "boring", "other"'
    jq 'del(.semanticId)' "$BIDDING/boring.json" >bare.json
    run -1 i40-bid request bare.json --id me
    contains "$output" "needs a semanticId"
}

@test "a result that cannot be written is noticed before the call" {
    run -2 --separate-stderr i40-bid request "$BIDDING/boring.json" --id me --result absent/result.json </dev/null
    equals "$output" ""
}

@test "the OvGU server's proposals are read, with their price and date" {
    need_shared
    request --expect 2 --dialect v3
    local -r conversation=$(said 1 .frame.conversationId)
    q ".frame.conversationId = \"$conversation\" | .frame.receiver.id = \"urn:example:me\"" \
        "$SHARED"/corpus/messages/ovgu-v3-{captured-proposal,proposal}.json | tell
    said 3
    hang_up
    ends_with 1 '[.proposals[] | .usable, (.deliveryTime | todate)] | unique' '[true,"2023-04-20T23:59:59Z"]'
    jq -e 'any(.proposals[]; .price == 99)' result.json
}

@test "a submodel of the testbed is called for in its own shape" {
    need_shared
    jq '.interactionElements[0]' "$SHARED/corpus/messages/testbed-callForProposal.json" >service.json
    equals "$(i40-bid request service.json --id me </dev/null | jq -S '.interactionElements[0]')" "$(jq -S . service.json)"
}
