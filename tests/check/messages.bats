#!/usr/bin/env bats
# I4.0 messages: frames, their elements, and streams of them.
load ../helpers/common
load ../helpers/validate
load ../helpers/broker
load ../helpers/bidding

# message [FILTER]: a small proposal on one line.
message() {
    jq -cn '{frame: {type: "proposal", semanticProtocol: "www.admin-shell.io/interaction/bidding",
        conversationId: "c", messageId: "m", sender: {id: "urn:a"}, receiver: {id: "urn:b"}},
        interactionElements: [{modelType: "Property", idShort: "Price", valueType: "xs:int", value: "5"}]} | '"${1:-.}"
}

IOTA='del(.interactionElements) | .dataElements.submodels = [{identification: {id: "0173-1#01-AKG243#015",
    submodelElements: [{idShort: "drillingDiameter", modelType: "Property", valueType: "integer", value: 5}]}}]'
IOTA_ELEMENT='.dataElements.submodels[0].identification.submodelElements[0]'

OLD_PROPERTY='{modelType: {name: "Property"}, idShort: "Price", valueType: {dataObjectType: {name: "int"}}, value: "5"}'

@test "a frame may be in any dialect" {
    equals "$(message | aas-validate)" '-: valid under 3.0, 3.1 and 3.2, 1 message'
    for dialect in '.frame.sender = {identification: {id: "urn:a", idType: "URI"}, role: {name: "r"}}' \
        '.frame.semanticProtocol |= {keys: [{value: .}]}' '.frame += {replyBy: "", replyTo: "", location: "x"}' \
        '.frame.replyBy = ("MQTT", "1558461600", 1558461600000, "2031-04-20T10:00:00Z", null)' \
        '.frame += {semanticProtocol: "i40:other", type: "publish", receiver: {role: {name: "r"}}}' \
        'del(.interactionElements)' '.interactionElements = []' '.frame.type = "refuse"' "$IOTA"; do
        message "$dialect" | finds ''
    done
}

@test "all faults of a frame are found, each at its place" {
    message '.frame |= (del(.messageId) + {type: [], conversationId: " ", sender: "urn:a", receiver: {name: "b"},
        replyBy: true})' | jq . >message.json
    equals "$(findings '"\(.line):\(.column) \(.rule) \(.pointer)"' message.json)" '2:12 message-frame /frame
3:13 message-frame /frame/type
5:23 message-frame /frame/conversationId
6:15 message-frame /frame/sender
7:17 message-frame /frame/receiver
10:16 message-frame /frame/replyBy'
    message 'del(.frame)' | says '1:1: error: message-frame: an I4.0 message needs a "frame" object'
    message | sed 's/"type"/"type":"x",&/' | finds 'message-type repeated-field'
}

@test "a misspelt key is one finding" {
    message | sed s/conversationId/conversationID/ |
        says '1:89: error: message-frame: no peer knows the key "conversationID"; did you mean "conversationId"?'
    message | sed s/frame/Frame/ | finds message-frame
    message | sed s/receiver/reciever/ | finds message-spelling
    message | sed s/interactionElements/interactionElement/ | finds message-spelling
}

@test "what a peer may trip over is a warning" {
    message '.frame.type = "Proposal"' | says \
        '1:18: warning: message-type: "Proposal" is no type of the bidding protocol; did you mean "proposal"?'
    message '.frame.sender.id += " "' | finds message-spelling
    message 'del(.frame.sender, .frame.receiver)' | finds 'message-party message-party'
    message 'del(.frame.receiver) | .frame.type = "callForProposal"' | finds ''
    message '.frame.replyBy = "2031-13-45"' | finds message-deadline
}

@test "elements are checked under the version that their shape shows" {
    message '.interactionElements[0].value = "x"' >message.json
    equals "$(findings '"\(.rule) \(.path) \(.pointer) \(.column)"' message.json)" \
        "AASd-020 Price /interactionElements/0/value $(($(grep -bo '"x"' message.json | cut -d : -f 1) + 1))"
    message ".interactionElements += [$OLD_PROPERTY]" | finds ''
    message ".interactionElements += [$OLD_PROPERTY | .value = \"x\"]" | finds AASd-020
    message ".interactionElements += [$OLD_PROPERTY]" | finds wrong-version --metamodel 3.0
    message ".interactionElements[0].valueId = $(model_reference Submodel=urn:elsewhere)" | finds ''
    message '.interactionElements = (.interactionElements[0], [1])' | finds 'message-content message-content'
}

@test "the submodels of the IOTA marketplace are checked for their own shape" {
    message "$IOTA | $IOTA_ELEMENT.value = \"5,5\"" >message.json
    equals "$(findings '"\(.rule) \(.path)"' message.json)" 'AASd-020 drillingDiameter'
    for fault in "del($IOTA_ELEMENT.idShort)" "$IOTA_ELEMENT.value = {}" "$IOTA_ELEMENT = 1" \
        "${IOTA_ELEMENT%'[0]'} |= . + ." '.dataElements.submodels = [{}]' '.dataElements = []' \
        'del(.dataElements.submodels[0].identification.id)'; do
        message "$IOTA | $fault" | finds message-content
    done
}

@test "in a stream each message is judged by itself, and a broken one costs only itself" {
    {
        message '.interactionElements[0].idShort = "P"'
        message '.interactionElements[0].idShort = "only-3-1"'
        message | head -c 50 && echo
        echo '{"submodels": []}'
        message 'del(.frame.type)' | jq .
    } >stream
    equals "$(findings '"\(.line) \(.rule)"' stream | paste -s -d ' ')" '3 syntax 4 message-frame 6 message-frame'
    equals "$(aas-validate - <stream)" "$(aas-validate stream | sed 's/^stream/-/')"
    { echo '{"hello": 1}' && message 'del(.frame.type)'; } | finds 'message-frame message-frame' --as Message
    { echo 5 && message 'del(.frame.type)'; } | finds 'message-frame message-frame' --as Message
}

@test "--template reaches the submodels in a message" {
    jq '.submodels[0] | .submodelElements |= .[1:]' "$SAMPLES/motor/nameplate.json" >submodel.json
    local -r expected=$(findings 'select(.severity == "error") | .message' --template "$SAMPLES/templates" submodel.json)
    [[ -n $expected ]]
    message ".interactionElements = [$(<submodel.json)]" >message.json
    equals "$(findings 'select(.severity == "error") | .message' --template "$SAMPLES/templates" message.json)" "$expected"
}

@test "an array of messages gets the remedy" {
    contains "$(message '[., .]' | aas-validate)" "pipe it through jq '.[]'"
}

@test "a message is no model for a package" {
    message >message.json
    run -1 aasx-pack -o a.aasx message.json
}

@test "findings from a pipe appear before the next message comes" {
    mkfifo in
    spawn_shell 'exec aas-validate <in' >out
    local -r validator=$SPAWNED
    exec {writer}>in
    printf ' %s\n' "$(message 'del(.frame.type)')" >&"$writer"
    wait_until has_lines out 1
    echo '{"frame": oops}' >&"$writer"
    wait_until has_lines out 2
    exec {writer}>&-
    await "$validator"
    equals "$status $(tail -n 1 out)" '1 -: invalid, 1 message, 2 errors'
}

@test "an endless stream needs no more memory, and ends when the report cannot be written" {
    skip_if_sanitized 'it caps memory'
    local -r faulty=$(message '.interactionElements[0] += {value: "x", a: 1, b: 1, c: 1} | del(.frame.type)')
    yes "$faulty" | head -n 100000 | (ulimit -d 20000 && aas-validate) | tail -n 1 >verdict
    equals "$(<verdict)" '-: invalid, 100000 messages, 500000 errors'
    # shellcheck disable=SC2016
    run -2 timeout 120 bash -c 'yes "$1" | aas-validate >/dev/full' bash "$faulty"
}

@test "what i40-bid writes is valid, in every dialect" {
    local dialect
    for dialect in testbed v3; do
        mkfifo "$dialect.fifo"
        # shellcheck disable=SC2094 # the answers go round
        timeout 120 i40-bid request "$BIDDING/boring.json" --id urn:a --dialect $dialect --expect 1 <"$dialect.fifo" |
            tee -a written | { printf ' ' && timeout 120 i40-bid provide "$BIDDING/drill-1.json" --id urn:b; } |
            tee -a written >"$dialect.fifo"
    done
    {
        head -n 1 written | q '.frame.conversationId = "large" | set("drillingDiameter"; 900)'
        head -n 1 written | q '.frame.conversationId = "bare" | .interactionElements = []'
        call ovgu '.frame += {sender: {id: "urn:a"}, replyBy: "", replyTo: ""}'
        call lacking "$IOTA"
        call iota '{frame, dataElements: {submodels: [.interactionElements[] | {identification: {
            id: .semanticId.keys[0].value, submodelElements: [.submodelElements[] |
                {idShort, modelType, value, valueType: "string", semanticId: .semanticId.keys[0].value}]}}]}}'
        call unknown 'to("urn:b") | .frame.type = "acceptProposal"'
    } | timeout 120 i40-bid provide "$BIDDING/drill-1.json" --id urn:b >answers
    equals "$(jq -r .frame.type answers | xargs)" 'refuseProposal error proposal error proposal error'
    equals "$(jq -r .frame.type written | sort | uniq -c | xargs)" \
        '2 acceptProposal 2 callForProposal 2 informConfirm 2 proposal'
    finds '' written answers
}

@test "the peers' messages are valid, but for real faults in their elements" {
    need_shared
    cd "$SHARED/corpus/messages"
    equals "$(aas-validate --format json . | jq -r 'select(.valid | not) | [.file] + ([.findings[].rule] | unique) | join(" ")')" \
        './ovgu-v2-registerack.json empty-reference type-name wrong-type
./ovgu-v3-captured-proposal.json AASd-124 empty-list empty-string
./ovgu-v3-captured-rejectProposal.json missing-field unknown-field
./ovgu-v3-proposal.json AASd-124 empty-list empty-string language-tag
./sap-postman.json AASd-002'
}
