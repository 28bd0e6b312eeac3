# shellcheck shell=sh
# Sourced by the MTP demo and the tests: simulated modules as OPC UA servers that listen on loopback only.

# launch_modules SAMPLES NAME...: sets simulator_pid, and writes modules.log to the current folder.
launch_modules() {
    : >modules.log
    transport=$(dirname "$(readlink -f "$(command -v i40-mtp)")")/../share/aas-tools/opcua
    script=$1/mtp/simulator.mjs
    shift
    sh "$transport/run.sh" "$script" "$transport" . "$@" >>modules.log </dev/null 3>&- &
    simulator_pid=$!
    until grep -q '"endpoints".*}}' modules.log; do
        kill -0 "$simulator_pid" 2>/dev/null || return 1
        sleep 0.05
    done
}

# endpoint_of NAME
endpoint_of() {
    grep '"endpoints"' modules.log | jq -r --arg name "$1" '.endpoints[$name]'
}
