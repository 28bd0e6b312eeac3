#!/usr/bin/env bats
# i40-plc read on scripted transports. plc-opcua.bats has the real one.
load ../helpers/common
load ../helpers/broker
load ../helpers/plc
load ../helpers/server

READ=(i40-plc read --via "exec '$ROOT/tests/helpers/plc-readings.sh'")
URL=opc.tcp://plc.invalid

# good TYPE VALUE
good() {
    printf '{"type":"%s","value":%s,"status":"Good"}' "$@"
}

# answers VALUE...: adds one answer to ./readings.
answers() {
    local -r IFS=,
    echo "[$*]" >>readings
}

@test "the values arrive in their properties' types, each node is read once, and nothing else changes" {
    linked xs:float:i=1 xs:decimal:i=2 xs:int:i=3 xs:boolean:i=4 xs:long:i=5 i=1 i=6 >model.json
    answers "$(good Float 0.10000000149011612)" "$(good Double 1e-7)" "$(good Double 5.0)" "$(good Boolean false)" \
        "$(good Int64 '"9007199254740993"')" "$(good String '"<a>\n"')"
    "${READ[@]}" --endpoint "$URL" <model.json >live.json
    equals "$(values <live.json)" '["0.1","0.0000001","5","false","9007199254740993","0.1","<a>\n"]'
    equals "$(jq -c '[.endpoint, .read]' requests)" '["'"$URL"'",["i=1","i=2","i=3","i=4","i=5","i=6"]]'
    equals "$(jq -S '.submodels[0].submodelElements[].value = "1"' live.json)" "$(jq -S . model.json)"
    aas-convert --to xml model.json | "${READ[@]}" --endpoint "$URL" -o live.aasx
    equals "$(aas-convert live.aasx | values)" "$(values <live.json)"
}

@test "a bad status, or a value that does not fit, leaves no value and never the old one" {
    linked i=1 i=2 xs:int:i=3 i=4 i=5 i=6 i=7 >model.json
    answers '{"type":"Double","value":9,"status":"BadSensorFailure"}' '{"type":"Double","value":9,"status":"Uncertain"}' \
        "$(good Double 1.5)" "$(good String '"\u0001"')" '{"type":"Int32[]","status":"Good"}' '{"status":"Good"}' "$(good Byte 7)"
    run -1 --separate-stderr "${READ[@]}" --endpoint "$URL" model.json
    equals "$(values <<<"$output")" '[null,null,null,null,null,null,"7"]'
    contains "$stderr" 'Live.P0: no value: the node "i=1" gives BadSensorFailure'
    contains "$stderr" 'Live.P2: no value: the node "i=3" does not fit: "1.5" is not an xs:int'
    contains "$stderr" 'no value for 5 of 7 linked properties'
    aas-validate <<<"$output"
}

@test "a module's variables take the types of their nodes" {
    aas-import mtp "$SAMPLES/engineering/palletiser.aml" |
        jq '.submodels[3].submodelElements |= (.[:1] | .[0].value |= .[:2])' >model.json
    answers "$(good UInt32 16)" "$(good Float 2.5)"
    "${READ[@]}" --endpoint "PLC=$URL" model.json >live.json
    equals "$(jq -r '.submodels[3].submodelElements[0].value[] | .valueType, .value' live.json | xargs)" 'xs:unsignedInt 16 xs:float 2.5'
    equals "$(jq .submodels[:3] live.json)" "$(jq .submodels[:3] model.json)"
    aas-validate --strict live.json
}

@test "aas-push --replace keeps a server current, and takes a bad value away there too" {
    start_server
    linked xs:int:i=1 xs:int:i=2 >model.json
    answers "$(good Byte 7)" "$(good Byte 8)"
    "${READ[@]}" --endpoint "$URL" model.json | aas-push --replace
    equals "$(aas-pull --all | values)" '["7","8"]'
    rm readings
    answers "$(good Byte 9)" '{"status":"BadSensorFailure"}'
    "${READ[@]}" --endpoint "$URL" model.json | aas-push --replace
    equals "$(aas-pull --all | values)" '["9",null]'
}

# refuses STATUS MESSAGE ARGUMENT...: and prints nothing.
refuses() {
    run "-$1" --separate-stderr "${READ[@]}" "${@:3}"
    contains "$stderr" "$2"
    equals "$output" ''
}

@test "only an --endpoint is ever used, and one server never answers for another" {
    linked A@i=1 opc.tcp://old.invalid@i=1 >model.json
    answers "$(good Byte 7)"
    refuses 2 'an address in a file is never used' model.json
    refuses 2 'the links name several servers' --endpoint "$URL" model.json
    refuses 2 'the server "opc.tcp://old.invalid" has no address' --endpoint "A=$URL" model.json
    refuses 2 'names the server "A" twice' --endpoint "A=$URL" --endpoint "A=$URL" model.json
    linked Mixer@i=1 i=1 >slip.json
    refuses 2 'no link names the server "Mixr"; did you mean "Mixer"?' --endpoint "Mixr=$URL:2" --endpoint "$URL" slip.json
    echo '{"connections": {"opc.tcp://other.invalid": {"user": "u"}}}' >security.json
    refuses 1 "\"connections\" lacks \"$URL\"" --endpoint "$URL" --connections security.json model.json
    [[ ! -e requests ]]
    "${READ[@]}" --endpoint "$URL/a=b" --endpoint "opc.tcp://old.invalid=$URL:2" model.json >/dev/null
    equals "$(jq -r .endpoint requests | sort | xargs)" "$URL/a=b $URL:2"
}

@test "wrong usage, a model without usable links and a failing transport give a reason and no model" {
    linked i=1 >model.json
    refuses 2 '--plant does not go with read' --plant x model.json
    refuses 2 '--output does not go with --watch' --watch 1 -o x model.json
    refuses 2 '--watch takes more than no time' --watch 0 model.json
    refuses 1 'nothing to read' --endpoint "$URL" "$SAMPLES/motor/nameplate.json"
    sed 's/"Property"/"Range"/' model.json >range.json
    refuses 1 'Live.P0: only a Property' --endpoint "$URL" range.json
    echo '"error":"cannot connect"' >readings
    refuses 2 'cannot connect' --endpoint "$URL" model.json
    refuses 2 'cannot connect' --endpoint "$URL" --watch 1 model.json
    echo '[{"value":1}]' >readings
    refuses 2 'one object with a "status" for each node' --endpoint "$URL" model.json
    run -2 i40-plc read --endpoint "$URL" --via "$(via)" model.json
    contains "$output" 'speaks version 1 of the protocol, which only calls methods'
    [[ ! -e received ]]
}

@test "without its npm packages an installed tool says in one line what to run" {
    mkdir bin && cp "$BUILD/bin/i40-plc" bin
    linked i=1 >model.json
    run -2 bin/i40-plc read --endpoint "$URL" model.json
    equals "$output" "i40-plc: cannot start the OPC UA transport: node-opcua is missing; run: npm ci --prefix $(pwd -P)/share/aas-tools/opcua"
}

@test "--watch prints each change once, also of the status, and only reads" {
    linked i=1 i=2 >model.json
    answers "$(good Double 1.5)" "$(good Int64 '"7"')"
    answers "$(good Double 1.5)" "$(good Int64 '"7"')"
    answers "$(good Double '"NaN"')" '{"type":"Int64","value":"7","status":"BadSensorFailure"}'
    answers "$(good Boolean true)" "$(good String '"12"')"
    spawn "${READ[@]}" --endpoint "$URL" --watch 1ms model.json >changes
    wait_until grep -qs '"id":9,' requests
    kill -INT "$SPAWNED"
    await "$SPAWNED"
    equals "$status" 0
    equals "$(jq -c '[.path, .value, .status]' changes)" '["Live.P0",1.5,"Good"]
["Live.P1","7","Good"]
["Live.P0","NaN","Good"]
["Live.P1",null,"BadSensorFailure"]
["Live.P0",true,"Good"]
["Live.P1","12","Good"]'
    equals "$(jq -r '"\(.time | type) \(.submodel)"' changes | uniq)" 'number urn:live'
    equals "$(jq -c keys requests | uniq)" '["endpoint","id","read","timeout"]'
    set -o pipefail
    "${READ[@]}" --endpoint "$URL" --watch 1h model.json | head -n 1 >/dev/null
}

@test "--watch dates a value by its own reading, not by a slower server's" {
    linked A@i=1 B@i=1 >model.json
    answers "$(good Byte 7)"
    slow="while read -r line; do sleep 0.05; echo \"\$line\"; done | '$ROOT/tests/helpers/plc-readings.sh'"
    timeout 20 i40-plc read --via "$slow" --watch 1 --endpoint "A=$URL" --endpoint "B=$URL:2" model.json | head -2 >lines
    equals "$(jq -s 'map(.time) | unique | length' lines)" 2
}

@test "a text is written only where it fits the node's type, once, and a lost reply counts as sent" {
    "$BUILD/tests/plant/variables" "exec '$ROOT/tests/helpers/plc-readings.sh'"
    equals "$(jq -c '.read // .write' requests)" '["i=1"]
{"node":"i=1","type":"Int64","value":"4"}
{"node":"i=1","type":"UInt32","value":4}
{"node":"i=1","type":"Float","value":0.5}
{"node":"i=1","type":"Boolean","value":true}
{"node":"i=1","type":"String","value":"4"}'
}
