# For the tests of i40-plc. Load it after common and broker.
# shellcheck source=samples/demo/simulator.sh
source "$ROOT/samples/demo/simulator.sh"

export I40_PLC_QUEUE=.

# recipe PRODUCT [MATERIAL]: one dosing for a product at position 4, in PRODUCT.json.
recipe() {
    jq -n --arg product "$1" --arg material "${2:-Rum}" \
        '{$product, position: 4, steps: [{action: "Change", operation: 4, $material, amount: 20}]}' >"$1.json"
}

# via [SCRIPT]: the command of a transport that plays the sample bar, and notes what it gets in ./received.
via() {
    echo "exec node '$ROOT/tests/helpers/plc-transport.mjs' '${1:-"{}"}'"
}

# scripted SCRIPT ARGUMENT...: i40-plc on that transport, with ./plant.json if there is one.
scripted() {
    local plant=plant.json
    [[ -f $plant ]] || plant=$SAMPLES/plc/plant.json
    i40-plc --plant "$plant" --poll 1ms --via "$(via "$1")" "${@:2}"
}

# steps: the calls that the transport got, but for Submodel and Support, as "Method:device" on one line.
steps() {
    awk -F '[ /]' '$1 != "Submodel" && $1 != "Support" { printf "%s%s:%s", gap, $1, $3; gap = " " }' received
}

need_node_opcua() {
    need_npm lib/plant/opcua/node
}

# start_simulator: writes ./plant.json for it, and sets SIMULATOR_PID.
start_simulator() {
    need_node_opcua
    launch_simulator "$SAMPLES" .
    SIMULATOR_PID=$simulator_pid
    echo "$SIMULATOR_PID" >>"$BATS_TEST_TMPDIR/.started"
}

# reservations: those that the simulator holds now.
reservations() {
    jq -cs 'map(.reservations // empty) | last' simulator.log
}
