#!/usr/bin/env bats
# What a provider answers to a call, in each dialect.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding

# answers [OFFER_FILTER] [OPTION]...: the provider's messages for those on standard input.
answers() {
    offer "${1:-.}" >offer.json
    i40-bid provide offer.json --id urn:example:me "${@:2}" 2>log
}

# verdict CALL_FILTER [OFFER_FILTER] [OPTION]...
verdict() {
    call c "$1" | answers "${@:2}" | q '[.frame.type, value("Code") // value("listPrice"), value("Message") // empty] | join(" ")'
}

@test "a proposal repeats the call, and adds price and delivery time" {
    local -r start=$(date +%s)
    call c | answers '.duration = 100' >proposal
    equals "$(q '.frame | [.type, .conversationId, .inReplyTo, .sender, .receiver]' proposal)" \
        '["proposal","c","call-1",{"identification":{"id":"urn:example:me","idType":"URI"},"role":{"name":"serviceProvider"}},{"identification":{"id":"urn:example:order-17","idType":"URI"},"role":{"name":"serviceRequester"}}]'
    equals "$(q 'drop("listPrice") | drop("deliveryTime") | .interactionElements[0]' proposal)" "$(jq -c . "$BIDDING/boring.json")"
    equals "$(q 'value("listPrice")' proposal)" 5
    (($(q 'value("deliveryTime")' proposal) >= start + 100 && $(q 'value("deliveryTime")' proposal) <= $(date +%s) + 101))
    jq '.interactionElements[0]' proposal | aas-validate
}

@test "prices are exact decimals" {
    equals "$(verdict 'set("drillingDepth"; "2")' '.price = {base: 0.1, per: {drillingDepth: 0.1}}')" "proposal 0.3"
    equals "$(verdict 'set("drillingDepth"; "12,5")')" "proposal 2.75"
    equals "$(verdict 'term("drillingDepth").value = 1.1')" "proposal 2.066"
    contains "$(call c 'term("drillingDepth").value = 1.1' | answers)" '"value":1.1}'
    equals "$(verdict . '.price = "12345678901234567890.01"')" "proposal 12345678901234567890.01"
    equals "$(verdict . '.price.per = {"0173-1#02-AAA026#007": 1, "boring.drillingDepth": 0.5}')" "proposal 57"
}

@test "a call that does not fit is refused with the reason" {
    equals "$(verdict 'set("drillingDiameter"; 40)')" "proposal 5"
    equals "$(verdict 'set("drillingDiameter"; "40.0000000000000000001")')" \
        "refuseProposal outOfRange drillingDiameter is 40.0000000000000000001, above the maximum of 40"
    equals "$(verdict 'set("drillingDiameter"; 0.5)')" "refuseProposal outOfRange drillingDiameter is 0.5, below the minimum of 1"
    equals "$(verdict 'set("material"; "oak")')" 'refuseProposal outOfRange material is "oak", not one of ["steel","aluminium"]'
    for value in NaN inf 0x10 "30 mm" 1e999 1,250; do
        contains "$(verdict "set(\"drillingDepth\"; \"$value\")")" "refuseProposal notANumber drillingDepth is \"$value\""
    done
    contains "$(verdict 'set("drillingDepth"; -99)' 'del(.accept)')" "the price would be negative"
    contains "$(verdict 'add("drillingDepth"; 9999)')" "refuseProposal ambiguous"
    contains "$(verdict 'due(50)' '.duration = 100')" "cannot be met: the earliest is"
    contains "$(verdict 'due(-50)')" "cannot be met: it has passed"
    contains "$(verdict 'set("deliveryTime"; "soon")')" "neither Unix seconds nor an xs:dateTime"
}

@test "an unknown service is not understood, and a malformed call is an error" {
    equals "$(verdict '.interactionElements[0].semanticId.keys[0].value = "urn:milling"')" \
        'notUnderstood unknownService the service "urn:milling" is not offered'
    contains "$(verdict '.interactionElements |= . + .')" "error submodelCount Number of submodels does not correspond"
    contains "$(verdict 'del(.interactionElements)')" "error submodelCount"
    contains "$(verdict 'drop("drillingDepth")')" "error elementNotFound Submodel element drillingDepth not found in the call for proposal"
    contains "$(verdict 'term("material").idShort = "Material"')" 'this provider needs it, and the call has "Material"'
}

@test "parameters are found inside collections and lists" {
    local -r nested='.interactionElements[0].submodelElements |= [{idShort: "Holes", value: [
        {modelType: "SubmodelElementCollection", value: .},
        {modelType: "SubmodelElementCollection", value: [{idShort: "drillingDepth", value: "7"}]}]}]'
    equals "$(verdict "$nested" '{semanticId, price: {per: {"Holes[1].drillingDepth": 1, drillingDiameter: 1}}}')" "proposal 37"
    contains "$(verdict "$nested")" "refuseProposal ambiguous"
}

@test "the delivery time keeps the form of the call, or its value with --keep-delivery-time" {
    call c 'set("deliveryTime"; "2999-01-01T00:00:00+02:00")' | answers | q 'value("deliveryTime") | fromdate < now + 5' | grep -x true
    call c 'set("deliveryTime"; "4000000000000")' | answers | q 'value("deliveryTime") | length' | grep -x 13
    for time in 4000000000 1558461600; do
        equals "$(call c "set(\"deliveryTime\"; $time)" | answers . --keep-delivery-time | q 'value("deliveryTime")')" "$time"
    done
    contains "$(verdict 'due(50)' '.duration = 100' --keep-delivery-time)" "refuseProposal deadline"
}

@test "a proposal stays valid where the call's own price or delivery time has too narrow a type" {
    # typed NAME TYPE VALUE [OFFER_FILTER]
    typed() {
        call c "add(\"$1\"; 0) | term(\"$1\") += {valueType: \"$2\", value: $3}" | answers "${4:-.}" >proposal
        q '.interactionElements[0]' proposal | aas-validate >&2 && q "term(\"$1\").valueType" proposal
    }
    equals "$(typed deliveryTime xs:date '"2999-01-01"')" xs:dateTime
    equals "$(typed deliveryTime xs:date '""')" xs:dateTime
    equals "$(typed deliveryTime xs:long '"4000000000"')" xs:long
    equals "$(typed listPrice xs:int '"0"' '.price = 2.5')" xs:decimal
    equals "$(typed listPrice xs:int '"0"')" xs:int
    call c 'add("listPrice"; 0) | term("listPrice").valueType = {dataObjectType: {name: "integer"}}' | answers '.price = 2.5' >proposal
    equals "$(q 'term("listPrice").valueType[].name' proposal)" decimal
}

@test "--quote decides, and message content never reaches the shell" {
    # shellcheck disable=SC2016
    equals "$(verdict 'set("material"; "$(touch x)\"; touch y") | from("`touch z`")' '{semanticId}' \
        --quote 'cat >seen; echo "$I40_PARAM_material $I40_REQUESTER" >variables; echo "{\"price\": 7.10, \"duration\": 1}"')" "proposal 7.1"
    # shellcheck disable=SC2016
    equals "$(<variables)" '$(touch x)"; touch y `touch z`'
    equals "$(q .frame.type seen)" callForProposal
    [[ ! -e x && ! -e y && ! -e z ]]
    equals "$(verdict . . --quote 'echo out of drills; exit 3')" "refuseProposal declined the quote command exited with status 3: out of drills"
    contains "$(verdict . . --quote 'printf "caf\351"; exit 1')" "refuseProposal declined"
    equals "$(verdict . . --quote "jq '{price: 3, duration}'")" "proposal 3"
    contains "$(verdict . . --quote 'echo five')" 'printed "five\n", not the likes of'
    contains "$(verdict . . --quote yes)" "was stopped for printing too much"
    contains "$(verdict . . --quote 'sleep 100' --quote-timeout 50ms)" "was stopped at its time limit"
    contains "$(verdict 'due(50)' . --quote 'echo "{\"price\": 1, \"duration\": 100}"')" "refuseProposal deadline"
}

@test "messages for others, our own, errors and strangers get no answer" {
    {
        call other 'to("urn:example:other")'
        call own 'from("urn:example:me")'
        call error 'to("urn:example:me") | .frame.type = "error"'
        call everybody '.frame.type = "acceptProposal"'
        call stranger 'from("urn:example:stranger")'
        call registry '.frame.semanticProtocol = "urn:registration"'
        call " spaces " 'to(" urn:example:me ") | from(" urn:example:order-17")'
    } | answers . --allow urn:example:order-17 --allow urn:example:me >out
    equals "$(q summary out)" " spaces  proposal 5"
    contains "$(<log)" "ignored callForProposal from urn:example:stranger"
    contains "$(<log)" "ignored callForProposal from urn:example:me: requester and provider have the same id"
}

@test "garbage and oversized messages cost only themselves" {
    {
        echo 'hello'
        call 1
        call broken | head -c 300 && echo
        call 2 | jq .
        call unclosed | jq . | head -n 20
        call 3 | sed 's/$/\r/'
        printf '{"x":"%s"}\n' "$(head -c 1100000 /dev/zero | tr '\0' x)"
        printf '\xef\xbb\xbf' && call 4 | tr -d '\n' && call 5
        printf '{"a":%s\n' "$(head -c 9999 /dev/zero | tr '\0' '[')}"
        echo '{"frame":{"type":7,"sender":[]}}'
        printf '{"frame":"\0\xff"}\n'
        call $'\\u001b[2J6'
        printf '{"frame":'
    } | answers >out
    equals "$(q summary out | tr -d '\033' | xargs)" "1 proposal 5 2 proposal 5 3 proposal 5 4 proposal 5 5 proposal 5 [2J6 proposal 5"
    contains "$(<log)" "standard input:1: skipped text that is no message"
    contains "$(<log)" "standard input:3:301: skipped a message"
    contains "$(<log)" "skipped a message of more than 1048576 bytes"
    contains "$(<log)" "nested more than 512 levels"
    lacks "$(<log)" $'\033'
    equals "$(grep -c skipped log)" 8
}

@test "a wrong offer is refused with the place and the remedy" {
    # refusal FILTER TEXT
    refusal() {
        offer "$1" >offer.json
        run -1 i40-bid provide offer.json --id me </dev/null
        contains "$output" "offer.json: services[0]: $2"
    }
    refusal '.accept.drillingDepth = {maks: 4}' 'accept "drillingDepth": unknown member "maks"'
    refusal '.duraton = 1' 'unknown member "duraton"; did you mean "duration"?'
    refusal '.accept.material = "steel"' 'accept "material": must be an object'
    refusal '.accept.x = {min: 2, max: 1}' 'accept "x": "min" is more than "max"'
    refusal '.price.base = "cheap"' 'price: "base" must be a number'
    refusal 'del(.price)' 'needs a "price"'
    refusal 'del(.semanticId)' 'needs a "semanticId"'
    refusal '.duration = -1' '"duration" must be seconds'
    refusal '.capacity = 1.5' '"capacity" must be a whole number'
    refusal '.semanticId = 1.5' 'needs a "semanticId"'
    printf '{"services": [\n  {,' >offer.json
    run -1 i40-bid provide offer.json --id me </dev/null
    contains "$output" "offer.json:2:4"
    run -2 i40-bid provide absent.json --id me
}

@test "an offer that is no JSON gets the message that a model gets" {
    local text
    for text in '{"a": [1,]}' '{"submodels": []} // b' '// a' $'{"a": "\xe4"}' "{'a': 1}" '{"a": True}' '{"a": ' ''; do
        printf %s "$text" >typed.json
        run -1 aas-show typed.json
        local expected=${output#aas-show: }
        run -1 i40-bid provide typed.json --id me </dev/null
        equals "$output" "i40-bid: $expected"
    done
}

@test "an offer is one value, without repeated keys, and within the limit" {
    echo '{"services": [], "services": []}' >offer.json
    run -1 i40-bid provide offer.json --id me </dev/null
    contains "$output" 'offer.json:1:18: the key "services" appears twice'
    echo '{} {}' >offer.json
    run -1 i40-bid provide offer.json --id me </dev/null
    contains "$output" 'offer.json:1:4: expected the end of the file, but found an object'
    truncate -s 17M offer.json
    run -1 i40-bid provide offer.json --id me </dev/null
    contains "$output" 'larger than the limit of 16777216 bytes'
}

@test "a price in an offer keeps every digit" {
    offer '.price = 77777' | sed s/77777/12345678901234567.25/ >offer.json
    equals "$(call c | i40-bid provide offer.json --id urn:example:me | q 'value("listPrice")')" 12345678901234567.25
}

@test "offers and calls that were saved on Windows read alike" {
    offer | sed 's/$/\r/' | iconv -t UTF-16 >offer.json
    sed 's/$/\r/' "$BIDDING/call.json" | iconv -t UTF-16 >call.json
    equals "$(i40-bid provide offer.json --id me <call.json | q summary)" "order-17 proposal 5"
    contains "$(i40-bid provide offer.json --id me 2>&1 < <(cat call.json))" "a pipe must carry UTF-8"
}

@test "wrong usage and a full disk are status 2" {
    run -2 i40-bid provide "$BIDDING/drill-1.json"
    contains "$output" "--id or I40_ID"
    run -2 i40-bid provide "$BIDDING/drill-1.json" --id me --wait 1
    contains "$output" "--wait is an option of 'request'"
    run -2 i40-bid provide "$BIDDING/drill-1.json" --id me --exec ''
    run -2 i40-bid offer "$BIDDING/drill-1.json" --id me
    # shellcheck disable=SC2016
    run -2 sh -c 'i40-bid provide "$0/drill-1.json" --id me <"$0/call.json" >/dev/full' "$BIDDING"
    contains "$output" "No space left"
}

@test "the captured OvGU call gets a proposal in its dialect, and its empty acceptance a job" {
    need_shared
    local -r messages=$SHARED/corpus/messages
    echo '{"services": [{"semanticId": "https://www.iat.rwth-aachen.de/capability-ontology#StirringContinuous",
        "accept": {"RoundsPerMinute": {"max": 500}}, "price": {"per": {"Time": 2}}}]}' >offer.json
    # shellcheck disable=SC2016
    cat "$messages"/ovgu-v3-captured-{callForProposal,acceptProposal}.json |
        i40-bid provide offer.json --id urn:test:p1 --exec 'echo "$I40_PARAM_Time $I40_PARAM_listPrice" >job' >out
    equals "$(q '.frame | [.type, .sender.id, .receiver.role.name, .semanticProtocol.type, .replyBy, .replyTo]' out)" \
        '["proposal","urn:test:p1","StirringRequester","ExternalReference","",""]
["informConfirm","urn:test:p1","StirringRequester","ExternalReference","",""]'
    equals "$(head -n 1 out | q '.interactionElements[0].value[0] | [.idShort, .value[0].idShort, .value[0].value]')" \
        '["TenderCriteria","Price","62"]'
    equals "$(<job)" "31 62"
}

@test "the testbed's and IOTA's published conversations run to their confirmation" {
    need_shared
    local -r messages=$SHARED/corpus/messages
    offer 'del(.accept.material)' >offer.json
    cat "$messages"/testbed-{callForProposal,acceptProposal}.json |
        i40-bid provide offer.json --id www.admin-shell.io/aas/2 --keep-delivery-time >out
    equals "$(jq -cS .interactionElements out)" "$(jq -cS .interactionElements "$messages"/testbed-{proposal,informConfirm}.json)"

    echo '{"services": [{"semanticId": "0173-1#02-BAF577#004", "price": {"per": {"gewicht": 1}}}]}' >offer.json
    cat "$messages"/iota-{cfp,acceptProposal}.json |
        i40-bid provide offer.json --id http://www.admin-shell.io/wewash/sp1 --keep-delivery-time >out
    equals "$(q '[.frame.type, .frame.sender, .dataElements.submodels[0].identification.submodelElements[5].value]' out)" \
        "$(q '[.frame.type, .frame.sender, "5"]' "$messages"/iota-{proposal,informConfirm}.json)"
}

@test "every message of the corpus is understood by both roles" {
    need_shared
    local file id
    for file in "$SHARED"/corpus/messages/*.json; do
        id=$(jq -r '.frame.receiver | .id // .identification.id // "me"' "$file")
        run -0 --separate-stderr i40-bid provide "$BIDDING/drill-1.json" --id "$id" <"$file"
        # shellcheck disable=SC2154
        lacks "$stderr" skipped
        [[ $file == */sap-postman.json ]] || contains "$stderr" "$(jq -r .frame.conversationId "$file"): "
        run -1 i40-bid request "$BIDDING/boring.json" --id "$id" <"$file"
        lacks "$output" skipped
    done
}

@test "at a stop, calls that wait for a quote are refused like those that are being quoted" {
    start_party provide "$BIDDING/drill-1.json" --quote 'exec sleep 1000' --quote-timeout 1000
    # The answer to the last call shows that the others have been read.
    q '.frame.conversationId = (range(66) | tostring), (.interactionElements = [])' "$BIDDING/call.json" | tell
    said 1
    kill "$PARTY"
    await "$PARTY"
    equals "$status $(q 'value("Code")' out | sort | uniq -c | xargs)" '0 2 busy 64 declined 1 submodelCount'
    contains "$(<log)" 'this provider is shutting down'
}
