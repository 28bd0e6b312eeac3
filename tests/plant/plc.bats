#!/usr/bin/env bats
# The protocol of i40-plc, on a transport whose faults are scripted.
load ../helpers/common
load ../helpers/broker
load ../helpers/plc

MOVE="Reserve:mixer-1 Reserve:arm Transport:arm Transport:arm Free:arm"

order() {
    jq "{frame: {}, interactionElements: [.]} | .interactionElements[0].submodelElements |= ($1)" "$SAMPLES/plc/dosing.json"
}

@test "a recipe is surveyed, reserved, moved, done and freed" {
    jq '.steps += [{action: "Transport", to: 9}]' "$SAMPLES/plc/glass.json" >glass.json
    scripted '{}' run glass.json >calls.jsonl
    equals "$(steps)" "Reserve:storage Give:storage Give:storage Free:storage $MOVE Change:mixer-1 Change:mixer-1 Free:mixer-1 \
Reserve:arm Transport:arm Transport:arm Free:arm"
    equals "$(jq -r '.method + " " + .call' calls.jsonl)" "$(cat received)"
    equals "$(grep -E '^(Give|Transport|Change|Support)' received | uniq)" "Support glass-1/storage/1/Glass/1
Give glass-1/storage/Glass/1
Support glass-1/mixer-1/4/Rum/20
Support glass-1/mixer-2/4/Rum/20
Transport glass-1/arm/glass-1/1/4/7
Change glass-1/mixer-1/4/Rum/20
Transport glass-1/arm/glass-1/1/7/9"
}

@test "the best Support wins, 0 is no, and a product in place is not moved" {
    recipe cola Cola
    jq '.position = 8' cola.json >near.json
    scripted '{}' run near.json
    equals "$(steps)" "Reserve:mixer-2 Change:mixer-2 Change:mixer-2 Free:mixer-2"
    recipe gin Gin
    run -1 --separate-stderr scripted '{}' run gin.json
    equals "$stderr" "i40-plc: no Mixer supports operation 4 with 20 of Gin"
}

@test "each way to write an action's state is read, and logged as it came" {
    recipe g
    scripted '{"mixer-1.Change":["Change/g/mixer-1/True","Change/g/mixer-1/TRUE/InProgress/Failed",
        "Change/g/mixer-1/Stopped","Change/g/mixer-1/True, Stopped, Done "]}' run g.json >calls.jsonl
    equals "$(jq -s 'map(select(.method == "Change")) | length' calls.jsonl)" 4
    equals "$(jq -rs '.[-2].reply' calls.jsonl)" "Change/g/mixer-1/True, Stopped, Done "
}

@test "a failed or refused action ends the recipe, and frees the device" {
    recipe g
    run -1 --separate-stderr scripted '{"mixer-1.Change":["Change/g/mixer-1/Failed"]}' run g.json
    contains "$stderr" "mixer-1: Change: the device reports Failed"
    equals "$(steps)" "$MOVE Change:mixer-1 Free:mixer-1"
    rm received
    run -1 --separate-stderr scripted '{"arm.Transport":["Transport/g/arm/False"]}' run g.json
    contains "$stderr" "arm: Transport: the device refuses"
    equals "$(steps)" "Reserve:mixer-1 Reserve:arm Transport:arm Free:mixer-1 Free:arm"
}

@test "an action whose outcome is unknown is not sent again" {
    recipe g
    try() {
        rm -f received
        run "-$1" --separate-stderr scripted "{\"mixer-1.Change\":[$2]}" run g.json "${@:4}"
        contains "$stderr" "$3"
        contains "$stderr" "the outcome of Change is unknown, so it is not sent again"
        equals "$(steps)" "$MOVE Change:mixer-1 Free:mixer-1"
    }
    try 1 '"Change/g/mixer-1/Finished"' 'the reply "Change/g/mixer-1/Finished" is malformed'
    try 1 '"Change/g/mixer-1/Done/Failed"' 'is malformed'
    try 1 '"Give/g/mixer-1/Done"' 'it should start with Change/g/mixer-1'
    try 1 '"Change/other/mixer-1/Done"' 'is for another party'
    try 1 '"Change/g/mixer-2/Done"' 'is for another party'
    try 2 '{"error":"connection lost"}' 'mixer-1: Change: connection lost'
    try 2 '{"id":0,"output":"Change/g/mixer-1/Done"}' "needs the request's \"id\""
    try 2 '"EXIT"' 'the transport has ended'
    try 2 '"SILENCE"' 'no answer in time' --timeout 1
}

@test "an action that was certainly not sent is called not started" {
    recipe g
    run -2 --separate-stderr scripted '{"mixer-1.Change":[{"error":"cannot connect","sent":false}]}' run g.json
    contains "$stderr" "cannot connect; it was not started"
}

@test "a Reserve whose reply is lost is freed, and Free is repeated until it arrives" {
    recipe g
    run -2 scripted '{"mixer-1.Reserve":[{"error":"lost"}],"mixer-1.Free":[{"error":"lost"},{"error":"lost"}]}' run g.json
    equals "$(steps)" "Reserve:mixer-1 Free:mixer-1 Free:mixer-1 Free:mixer-1"
}

@test "a Free that is answered wrongly is noted, and not repeated" {
    recipe g
    run -0 --separate-stderr scripted '{"mixer-1.Free": ["Free/g/mixer-1\u0000"]}' run g.json
    contains "$stderr" "it has a zero byte; the device may stay reserved"
    equals "$(grep -c '^Free g/mixer-1' received)" 1
}

@test "a manipulator that is out of reach does not keep the mixer reserved" {
    recipe g
    run -2 scripted '{"arm.Transport":[{"error":"lost"}],"arm.Free":[{"error":"lost"}]}' run g.json
    equals "$(steps)" "Reserve:mixer-1 Reserve:arm Transport:arm Free:mixer-1 Free:arm Free:arm"
}

@test "a device that answers the survey wrongly is passed over" {
    recipe g
    run -0 --separate-stderr scripted '{"storage.Submodel":["Submodel/g/storage/Oven"],"mixer-1.Support":["Support/g/mixer-1/256"]}' run g.json
    contains "$stderr" "should come Storage, Manipulator or Mixer; passing over this device"
    contains "$stderr" "should come a number from 0 to 255"
    contains "$(steps)" "Change:mixer-2"
}

@test "a device that another host holds: the next best, or waiting for it" {
    local -r busy='{"mixer-1.Reserve":["Reserve/g/mixer-1/False","Reserve/g/mixer-1/False"]}'
    recipe g
    scripted "$busy" run g.json
    contains "$(steps)" "Reserve:mixer-1 Reserve:mixer-2 Reserve:arm"
    rm received
    scripted "$busy" run g.json --busy wait
    contains "$(steps)" "Reserve:mixer-1 Reserve:mixer-1 $MOVE"
    run -1 --separate-stderr scripted "$busy" run g.json --busy wait --wait 0
    contains "$stderr" "the devices are still busy"
}

@test "a mixer is not held while its manipulator is busy" {
    recipe g
    scripted '{"arm.Reserve":["Reserve/g/arm/False"]}' run g.json
    contains "$(steps)" "Reserve:mixer-1 Reserve:arm Free:mixer-1 $MOVE"
}

@test "requesters on one host are served in their order of arrival, also past one that is killed" {
    local -A pids
    touch mixer-1.stuck
    for glass in g1 g2 g3 g4 g5; do
        recipe "$glass"
        spawn i40-plc run "$glass.json" --plant "$SAMPLES/plc/plant.json" --busy wait --poll 10ms --via "$(via)" >/dev/null 2>"$glass.log"
        pids[$glass]=$SPAWNED
        wait_until grep -qE "waits its turn|works with" "$glass.log"
    done
    kill -KILL "${pids[g3]}"
    rm mixer-1.stuck
    for glass in g1 g2 g4 g5; do
        await "${pids[$glass]}"
        equals "$status" 0
    done
    equals "$(grep -E '^(Reserve|Free) .*mixer' received | cut -d/ -f1 | xargs)" \
        "Reserve g1 Free g1 Reserve g2 Free g2 Reserve g4 Free g4 Reserve g5 Free g5"
}

@test "a queue that another process keeps locked is an error" {
    recipe g
    scripted '{}' run g.json --device mixer-2 >/dev/null
    for queue in *.queue; do
        exec {held}<"$queue"
        flock "$held"
    done
    rm received
    run -2 --separate-stderr scripted '{}' run g.json --device mixer-2
    contains "$stderr" "cannot use the queue"
    equals "$(steps)" ""
}

@test "each signal frees both devices" {
    recipe g
    touch arm.stuck
    for signal in TERM INT HUP QUIT; do
        : >received
        spawn env --default-signal i40-plc run g.json --plant "$SAMPLES/plc/plant.json" --via "$(via)" >/dev/null 2>log
        wait_until grep -q Transport received
        kill "-$signal" "$SPAWNED"
        await "$SPAWNED"
        equals "$status $(steps | grep -o 'Free.*')" "1 Free:mixer-1 Free:arm"
        contains "$(cat log)" "stopped by a signal; the outcome of Transport is unknown"
    done
}

@test "a reader that goes away frees them too" {
    recipe g
    touch arm.stuck
    scripted '{}' run g.json 2>log | grep -q Transport
    equals "${PIPESTATUS[0]} $(steps | grep -o 'Free.*')" "2 Free:mixer-1 Free:arm"
    contains "$(cat log)" "cannot write standard output"
}

@test "a signal that cuts off the log of a finished recipe is a failure" {
    recipe g
    mkfifo full
    exec {reader}<>full
    run ! dd if=/dev/zero of=full oflag=nonblock
    spawn i40-plc run g.json --plant "$SAMPLES/plc/plant.json" --poll 1ms --via "$(via)" >full 2>log
    wait_until grep -qs '^Free g/mixer-1' received
    kill "$SPAWNED"
    await "$SPAWNED"
    exec {reader}>&-
    equals "$status" 2
    contains "$(cat log)" "cannot write standard output: stopped before its reader took all calls"
}

@test "no action is called once the reservation runs out" {
    recipe g
    jq '.reservationLimit = 2 | del(.devices[].position)' "$SAMPLES/plc/plant.json" >plant.json
    touch mixer-1.stuck
    run -1 --separate-stderr scripted '{}' run g.json --poll 20ms
    contains "$stderr" "the reservation is running out"
}

@test "after a long transport the device is reserved anew" {
    recipe g
    jq '.reservationLimit = 10' "$SAMPLES/plc/plant.json" >plant.json
    scripted '{"mixer-1.Change":["Change/g/mixer-1/Done"]}' run g.json --poll 5.1
    equals "$(steps)" "$MOVE Free:mixer-1 Reserve:mixer-1 Change:mixer-1 Free:mixer-1"
}

@test "manipulators are asked for their Support where the plant names an operation" {
    recipe g
    jq '.transportOperation = 2' "$SAMPLES/plc/plant.json" >plant.json
    run -1 --separate-stderr scripted '{}' run g.json
    equals "$stderr" "i40-plc: no Manipulator can move g from position 4"
    grep -Fx 'Support g/arm/2/g/1' received
}

@test "nodes can be named one by one" {
    recipe g
    jq '.devices = [.devices[2] | .object = "ns=3;s=DB{method}" | del(.position) |
        .methods = ([("Submodel", "Support", "Reserve", "Free", "Change") | {(.): "ns=3;s=mixer-1.\(.)"}] | add)]' \
        "$SAMPLES/plc/plant.json" >plant.json
    scripted '{}' run g.json
    equals "$(jq -rs 'last | .object + " " + .method' requests)" "ns=3;s=DBFree ns=3;s=mixer-1.Free"
}

@test "wrong files and values are refused before any call" {
    refused() {
        run "-$1" --separate-stderr scripted '{}' run g.json "${@:3}"
        contains "$stderr" "$2"
        [[ ! -e received ]]
    }
    recipe g Rum/Cola
    refused 1 'g.json: step 1: material "Rum/Cola" has a slash'
    recipe g $'Rum\e'x
    refused 1 'has a control character'
    echo '{"product":"g","steps":[{"action":"Change","operation":4,"material":"Rum","ammount":1}]}' >g.json
    refused 1 'unknown member "ammount"; did you mean "amount"?'
    recipe g
    refused 2 '--id "https://example.com/g" has a slash' --id https://example.com/g
    refused 2 'has no device "mixer-3"' --device mixer-3
    jq '.devices[1].id = "storage"' "$SAMPLES/plc/plant.json" >plant.json
    refused 1 'plant.json: devices[1]: an earlier device has the id "storage" too'
    jq '.connections = {"opc.tcp://typo": {}}' "$SAMPLES/plc/plant.json" >plant.json
    refused 1 'connections: no device has the endpoint'
    # wrong_plant FILTER TEXT
    wrong_plant() {
        jq "$1" "$SAMPLES/plc/plant.json" >plant.json
        refused 1 "$2"
    }
    wrong_plant '.connections = {(.devices[0].endpoint): {securityMod: "Sign"}}' 'did you mean "securityMode"?'
    wrong_plant '.devices[0].methods = "ns=3;s=Give"' '"methods" must be a node id with {method}'
    wrong_plant '.devices[0].methods = {Submodel: "i=1"}' 'methods: "Support" must be given'
    wrong_plant '.devices[0].price = {base: -1}' 'price: "base" must be a number from 0'
    wrong_plant '.reservationLimit = 86401' '"reservationLimit" must be a number of seconds'
}

@test "a transport that does not start is named" {
    recipe g
    run -2 --separate-stderr scripted '{}' run g.json --via 'echo hello'
    equals "$stderr" 'i40-plc: cannot start "echo hello": the transport printed "hello", which is no JSON object'
}

@test "a signal ends the wait for a transport that is slow to start" {
    recipe g
    spawn i40-plc run g.json --plant "$SAMPLES/plc/plant.json" --via 'touch starting; exec sleep 1000' 2>log </dev/null
    wait_until test -e starting
    kill "$SPAWNED"
    await "$SPAWNED"
    equals "$status" 1
    contains "$(<log)" "stopped by a signal"
}

@test "quote prices the best device, and reserves nothing" {
    equals "$(order . | scripted '{}' quote --id p)" '{"price":2.56}'
    equals "$(order '.[2].value = "2,5"' | scripted '{}' quote --id p --device mixer-2)" '{"price":2.485}'
    equals "$(order . | jq '{frame, dataElements: {submodels: .interactionElements}}' | scripted '{}' quote --id p)" '{"price":2.56}'
    equals "$(steps)" ""
    grep -Fx 'Support p/mixer-2/4/Rum/2.5' received
}

@test "quote gives the reason of a refusal, but nothing about the plant" {
    run -1 --separate-stderr scripted '{}' quote --id p < <(order '.[1].value = "Rum/9999"')
    contains "$output" 'material "Rum/9999" has a slash'
    run -1 --separate-stderr scripted '{}' quote --id p < <(order 'del(.[2])')
    equals "$output" "the order has no value for amount"
    run -2 --separate-stderr scripted '{}' quote --id p --via false < <(order .)
    equals "$output" "the plant is out of service"
}

@test "exec takes its step from the order, under the plant's names" {
    jq '.parameters = {material: "Liquid"}' "$SAMPLES/plc/plant.json" >plant.json
    order '.[0].value = "9" | .[1].idShort = "Liquid"' | I40_ID=urn:p scripted '{}' exec --operation 4
    equals "$(grep -E '^(Transport|Change)' received | uniq)" "Transport urn:p/arm/glass-2/1/4/7
Change urn:p/mixer-1/4/Rum/20"
}
