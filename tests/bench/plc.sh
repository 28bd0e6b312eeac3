#!/bin/bash
# plc.sh [CALLS]: the time of i40-plc for each call, at this size and at ten times that. The transport answers at
# once and its time is included, so the baseline is that transport alone on the same requests.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"
usual=${1:-5000}

cat >transport.jq <<'END'
{ready: 1}, (inputs | {id, output: (.method + "/g/m" + (
    {Submodel: "/Mixer", Support: "/255", Reserve: "/True", Free: ""}[.method] //
    if .id < $calls - 1 then "/InProgress" else "/Done" end))})
END
echo '{"reservationLimit": 3600, "devices": [{"id": "m", "endpoint": "none", "object": "m", "methods": "{method}"}]}' >plant.json
echo '{"product": "g", "steps": [{"action": "Change", "operation": 4, "material": "Rum", "amount": 20}]}' >recipe.json

for calls in "$usual" $((usual * 10)); do
    seq "$calls" | sed 's|.*|{"endpoint":"none","object":"m","method":"Change","input":"g/m/4/Rum/20","id":&,"timeout":10000}|' >requests
    transport=(jq -nc --unbuffered --argjson calls "$calls" -f transport.jq)
    for ((run = 0; run < runs; run++)); do
        measure i40-plc i40-plc run recipe.json --plant plant.json --queue . --poll 0 --via "exec ${transport[*]}"
        measure transport "${transport[@]}" <requests
    done
    each=$(echo "$(median i40-plc) $(median transport)" | awk -v calls="$calls" '{
        printf "wall %.3f ms, CPU %.3f ms; without the transport, CPU %.3f ms", $2 * 1000 / calls, $1 * 1000 / calls, ($1 - $4) * 1000 / calls }')
    report "$calls calls of i40-plc, with its transport" i40-plc transport
    echo "  each call: $each"
done
