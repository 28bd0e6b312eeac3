#!/bin/bash
# live.sh [NODES]...: i40-plc read beside a bare script on the same node-opcua, for 1,000 and 10,000 nodes of a
# simulated PLC that takes 1,000 in one request. Both include the start of Node.js, and neither the server's CPU time.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=samples/demo/simulator.sh
source "$root/samples/demo/simulator.sh"

(($#)) || set -- 1000 10000
MANY=$(printf '%s\n' "$@" | sort -n | tail -n 1)
export MANY LIMIT=1000
launch_simulator "$root/samples" . "$root/tests/helpers/plc-variables.mjs"
trap 'kill "$simulator_pid"; rm -rf "$scratch"' EXIT
endpoint=$(jq -r .endpoint simulator.log)

for count; do
    jq -n --argjson count "$count" '{submodels: [{modelType: "Submodel", id: "urn:live", submodelElements: [range($count) + 1 |
        {modelType: "Property", idShort: "P\(.)", valueType: "xs:unsignedInt",
            qualifiers: [{type: "OpcUaNode", valueType: "xs:string", value: "nsu=urn:test:many;i=\(.)"}]}]}]}' >model.json
    for ((run = 0; run < runs; run++)); do
        measure node-opcua sh "$transport/run.sh" "$root/tests/bench/bare-read.mjs" "$transport" "$endpoint" "$count" "$LIMIT"
        : >reads
        measure i40-plc i40-plc read --endpoint "$endpoint" model.json
    done
    report "reading $count nodes, in $(wc -l <reads) requests of at most $(sort -n reads | tail -n 1)" i40-plc node-opcua
done
