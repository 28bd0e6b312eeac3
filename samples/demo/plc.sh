#!/bin/sh
# A simulated PLC fills a glass by its recipe, and its shell shows what is left.
# Then one of its mixers wins an order through a broker.
set -eu
demos=$(cd "$(dirname "$0")" && pwd)
. "$demos/broker.sh"
. "$demos/simulator.sh"
. "$demos/steps.sh"
. "$demos/providers.sh"

cp "$samples/plc/glass.json" "$samples/plc/offer.json" "$samples/plc/dosing.json" "$samples/plc/bar.aml" .
export I40_PLC_QUEUE="$scratch"
launch_simulator "$samples" .
endpoint=$(jq -r '.devices[0].endpoint' plant.json)
echo "A simulated PLC runs at $endpoint, with a storage, an arm and two mixers."
step 'i40-plc run glass.json --plant plant.json >calls.jsonl' 2>&1
step "jq -r '\"\\(.method)(\\(.call)) -> \\(.reply)\"' calls.jsonl"
step "aas-import aml bar.aml | i40-plc read --endpoint $endpoint >bar.json"
step "aas-show --flat bar.json | grep -E '].(Glasses|Level)'"

launch_broker_anywhere .
export I40_BROKER="mqtt://127.0.0.1:$broker_port"
printf '\nA broker runs at %s. The order is 20 ml of rum for a glass that stands at position 4.\n' "$I40_BROKER"
for mixer in mixer-1 mixer-2; do
    plc="--plant plant.json --device $mixer"
    start_provider "$mixer" "offer.json --quote 'i40-plc quote $plc' \\
    --quote-timeout 2m --exec 'i40-plc exec $plc'"
done
step 'export I40_ID=urn:example:order-21'
step 'i40-listen | i40-bid request dosing.json --wait 2m --expect 2 --result award.json | i40-send' 2>&1
step "jq -c '{status, winner, price}' award.json"
printf '\nThe log of the winner, without the calls:\n'
grep -v '{"time"' mixer-1.log
test "$(jq -r .status award.json)" = confirmed
