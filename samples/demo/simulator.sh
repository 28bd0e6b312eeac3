# shellcheck shell=sh
# Sourced by the PLC demo and the tests: the simulated bar as an OPC UA server that listens on loopback only.

# launch_simulator SAMPLES FOLDER [MODULE]: sets simulator_pid, and writes plant.json and simulator.log to the folder.
launch_simulator() {
    : >"$2/simulator.log"
    transport=$(dirname "$(readlink -f "$(command -v i40-plc)")")/../share/aas-tools/opcua
    sh "$transport/run.sh" "$1/plc/simulator.mjs" "$transport" "$2" "${3:-}" >>"$2/simulator.log" </dev/null 3>&- &
    simulator_pid=$!
    until grep -q '"endpoint".*}' "$2/simulator.log"; do
        kill -0 "$simulator_pid" 2>/dev/null || return 1
        sleep 0.05
    done
    jq --slurpfile log "$2/simulator.log" '.devices[].endpoint = $log[0].endpoint' "$1/plc/plant.json" >"$2/plant.json"
}
