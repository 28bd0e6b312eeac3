#!/usr/bin/env bats
# i40-plc over real OPC UA, against the simulated bar.
load ../helpers/common
load ../helpers/broker
load ../helpers/plc

# The simulator is dear to start, so all tests share one, and work in its folder. The last one ends it.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    [[ -d $TRANSPORT/node_modules ]] || return 0
    launch_simulator "$SAMPLES" . "$ROOT/tests/helpers/plc-variables.mjs"
    mv plant.json whole-plant.json
    ENDPOINT=$(jq -r .endpoint simulator.log)
    export ENDPOINT SIMULATOR_PID=$simulator_pid
}

teardown_file() {
    [[ -z ${SIMULATOR_PID:-} ]] || has_ended "$SIMULATOR_PID" || kill -KILL "$SIMULATOR_PID"
}

setup() {
    need_node_opcua
    cd "$BATS_FILE_TMPDIR" || return
    rm -f ./*.{stuck,broken,silent}
    : >simulator.log
    : >reads
    cp whole-plant.json plant.json
}

plc() {
    i40-plc --plant plant.json --poll 20ms --timeout 60 "$@"
}

@test "the demo fills a glass, and a mixer wins an order" {
    run -0 "$SAMPLES/demo/plc.sh"
    contains "$output" "Change(glass-1/mixer-1/4/Rum/20) -> Change/glass-1/mixer-1/True/Stopped/Done"
    contains "$output" $'Glasses\t23'
    contains "$output" '{"status":"confirmed","winner":"urn:example:mixer-1","price":2.56}'
}

@test "five glasses compete, two of them from another host's queue" {
    local -a pids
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

@test "signing, encryption and a login work, and a wrong password or server does not" {
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=requester -keyout own.key -out own.pem \
        -addext subjectAltName=URI:urn:example:requester \
        -addext keyUsage=digitalSignature,nonRepudiation,keyEncipherment,dataEncipherment,keyCertSign 2>/dev/null
    echo s3cret-word >password
    mv plant.json open.json
    jq '{frame: {}, interactionElements: [.]}' "$SAMPLES/plc/dosing.json" >call.json
    secured_plant() {
        jq ".devices |= .[1:3] | .connections[.devices[0].endpoint] = {serverCertificate: \"server.pem\", certificate: \"own.pem\",
            key: \"own.key\", user: \"barkeeper\"} + $1" open.json >plant.json
    }
    secured() {
        secured_plant "$1"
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

    secured_plant '{passwordFile: "password"}'
    linked 'nsu=urn:test:types;s=User' >model.json
    equals "$(i40-plc read --endpoint "$ENDPOINT" --connections plant.json --timeout 60 model.json | values)" '["barkeeper"]'
}

@test "a read stays within the server's limit, and gives each type its text and a bad node none" {
    local -a nodes=('nsu=urn:test:types;s='{Boolean,Float,Huge,Infinite,Int64,UInt64,String,DateTime,Uncertain,Array,Absent}
        'nsu=urn:test:absent;i=1' 'nsu=urn:test:a%3Bb;i=7' 'no node' 'nsu=urn:test:many;i='{1..250})
    linked "${nodes[@]}" >model.json
    run -1 --separate-stderr i40-plc read --endpoint "$ENDPOINT" --timeout 60 model.json
    equals "$(values <<<"$output" | jq -c '.[:14]')" \
        '["true","0.1","1e+20","-INF","-9223372036854775808","18446744073709551615","a \"b\"; ä","2031-04-20T01:02:03.000Z",null,null,null,null,"7",null]'
    equals "$(values <<<"$output" | jq -r '.[14:][]')" "$(seq 250)"
    equals "$(grep -oE '(Bad|Uncertain)[A-Z]\w+|Int32..' <<<"$stderr" | xargs)" \
        'UncertainLastUsableValue Int32[] BadNodeIdUnknown BadNodeIdUnknown BadNodeIdInvalid'
    equals "$(awk '$1 > 9' reads | xargs)" '100 100 62'
}

@test "the transport writes in a node's type, describes it, and finds a limit that the server does not state" {
    touch limit.silent
    jq -nc --arg endpoint "$ENDPOINT" 'def node: "nsu=urn:test:types;s=" + .;
        (["Count", "Int64", "-9007199254740993"], ["Speed", "Float", 1.5], ["Speed", "String", "x"], ["Boolean", "Boolean", false] |
            {write: {node: (.[0] | node), type: .[1], value: .[2]}}),
        {read: ["Count", "Speed", "Boolean", "Broken", "Absent"] | map(node), describe: true},
        {read: [range(150) | "nsu=urn:test:many;i=\(. + 1)"]},
        {object: "nsu=urn:test:absent;i=1", method: "i=1", input: ""} | . + {id: 1, $endpoint, timeout: 60000}' |
        sh "$TRANSPORT/run.sh" "$TRANSPORT/transport.js" >answers
    equals "$(jq -r '.status // empty' answers | xargs)" 'Good Good BadTypeMismatch BadNotWritable'
    equals "$(jq -sr '.[5].values[] | [.type, .value, .status, .access] | map(tostring) | join(" ")' answers)" \
        'Int64 -9007199254740993 Good 3
Float 1.5 Good 3
Boolean true Good 1
Double null BadSensorFailure 1
null null BadNodeIdUnknown null'
    equals "$(jq -s '.[6].values[].value' answers)" "$(seq 150)"
    equals "$(awk '$1 > 9' reads | xargs)" '150 75 75'
    equals "$(jq -sc '.[0].ready, .[7].sent' answers | xargs)" '2 false'
}

@test "--watch outlasts a server that comes back with other indexes, and shows no value meanwhile" {
    linked 'nsu=urn:test:moving;s=Index' >model.json
    spawn i40-plc read --watch 50ms --endpoint "$ENDPOINT" --timeout 60 model.json >changes 2>log
    wait_until grep -q Good changes
    kill -USR2 "$SIMULATOR_PID"
    wait_until grep -q BadNoCommunication changes
    touch renumber
    kill -USR2 "$SIMULATOR_PID"
    wait_until grep -q second changes
    kill "$SPAWNED"
    await "$SPAWNED"
    equals "$status $(jq -r .value changes | xargs)" '0 first null second'
    contains "$(<log)" 'answers again'
}

@test "a server that disappears in an action gets its Free when it is back, and the action never again" {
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
    wait_until has_ended "$SIMULATOR_PID"
    run -2 --separate-stderr plc run g.json
    contains "$stderr" "cannot connect to opc.tcp://127.0.0.1:"
    contains "$stderr" ECONNREFUSED
}
