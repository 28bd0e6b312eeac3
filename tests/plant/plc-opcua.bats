#!/usr/bin/env bats
# i40-plc over real OPC UA, against the simulated bar.
load ../helpers/common
load ../helpers/broker
load ../helpers/plc

plc() {
    i40-plc --plant plant.json --poll 20ms --timeout 60 "$@"
}

@test "the demo fills a glass, and a mixer wins an order" {
    need_node_opcua
    run -0 "$SAMPLES/demo/plc.sh"
    contains "$output" "Change(glass-1/mixer-1/4/Rum/20) -> Change/glass-1/mixer-1/True/Stopped/Done"
    contains "$output" '{"status":"confirmed","winner":"urn:example:mixer-1","price":2.56}'
}

@test "five glasses compete, two of them from another host's queue" {
    local -a pids
    start_simulator
    mkdir host-0 host-1
    touch storage.stuck
    for number in 1 2 3 4 5; do
        jq --arg product "glass-$number" '.product = $product' "$SAMPLES/plc/glass.json" >"$number.json"
        spawn i40-plc run "$number.json" --plant plant.json --poll 20ms --timeout 60 --queue "host-$((number % 2))" >/dev/null 2>"$number.log"
        pids+=("$SPAWNED")
    done
    for number in 1 2 3 4 5; do
        wait_until grep -qE 'waits its turn|gives' "$number.log"
    done
    rm storage.stuck
    for pid in "${pids[@]}"; do
        await "$pid"
        equals "$status" 0
    done
    equals "$(jq -r '.reply // empty' simulator.log | grep '^Change.*Done' | cut -d/ -f2 | sort | xargs)" "glass-1 glass-2 glass-3 glass-4 glass-5"
    run ! grep -F Failed simulator.log
    equals "$(reservations)" '{}'
}

@test "a failed device and a silent one leave no reservation" {
    start_simulator
    recipe g
    touch mixer-1.broken
    run -1 --separate-stderr plc run g.json
    contains "$stderr" "mixer-1: Change: the device reports Failed"
    equals "$(reservations)" '{}'
    touch mixer-1.silent
    run -0 --separate-stderr plc run g.json --timeout 6
    contains "$stderr" "mixer-1: Submodel: lost opc.tcp://127.0.0.1:"
    contains "$stderr" "no answer within 6 s; passing over this device"
    contains "$output" "Change/g/mixer-2/True/Stopped/Done"
    equals "$(reservations)" '{}'
}

@test "a server that disappears in an action gets its Free when it is back, and the action never again" {
    start_simulator
    recipe g
    touch mixer-1.stuck
    spawn i40-plc run g.json --plant plant.json --poll 20ms --timeout 60 >calls.jsonl 2>log
    wait_until grep -q '"Change"' simulator.log
    kill -USR2 "$SIMULATOR_PID"
    wait_until grep -q 'trying again' log
    equals "$(reservations)" '{"mixer-1":"g"}'
    kill -USR2 "$SIMULATOR_PID"
    await "$SPAWNED"
    equals "$status" 2
    contains "$(cat log)" "the outcome of Change is unknown"
    equals "$(sed -n '/"reachable":true/,$p' simulator.log | jq -r '.method // empty')" Free
    equals "$(reservations)" '{}'
    kill -KILL "$SIMULATOR_PID"
    wait "$SIMULATOR_PID" || true
    run -2 --separate-stderr plc run g.json
    contains "$stderr" "cannot connect to opc.tcp://127.0.0.1:"
    contains "$stderr" ECONNREFUSED
}

@test "signing, encryption and a login work, and a wrong password or server does not" {
    start_simulator
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=requester -keyout own.key -out own.pem \
        -addext subjectAltName=URI:urn:example:requester \
        -addext keyUsage=digitalSignature,nonRepudiation,keyEncipherment,dataEncipherment,keyCertSign 2>/dev/null
    echo s3cret-word >password
    mv plant.json open.json
    jq '{frame: {}, interactionElements: [.]}' "$SAMPLES/plc/dosing.json" >call.json
    secured() {
        jq ".devices |= .[1:3] | .connections[.devices[0].endpoint] = {serverCertificate: \"server.pem\", certificate: \"own.pem\",
            key: \"own.key\", user: \"barkeeper\"} + $1" open.json >plant.json
        plc quote --id p <call.json
    }
    equals "$(secured '{passwordFile: "password"}')" '{"price":2.56}'
    equals "$(I40_PLC_PASSWORD=s3cret-word secured '{securityMode: "Sign", securityPolicy: "Aes256_Sha256_RsaPss"}')" '{"price":2.56}'
    local -r calls=$(wc -l <simulator.log)
    I40_PLC_PASSWORD=wrong-word run -2 secured '{}'
    contains "$output" BadUserAccessDenied
    lacks "$output" wrong-word
    run -2 secured '{passwordFile: "password", serverCertificate: "own.pem"}'
    contains "$output" "cannot connect to"
    equals "$(wc -l <simulator.log)" "$calls"
}
