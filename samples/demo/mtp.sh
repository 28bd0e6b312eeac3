#!/bin/sh
# A simulated module is probed, wins an order and does it. Then three of them start and run empty as a line.
# shellcheck disable=SC2016 # step shows a command before it expands it
set -eu
demos=$(cd "$(dirname "$0")" && pwd)
. "$demos/broker.sh"
. "$demos/modules.sh"
. "$demos/steps.sh"
. "$demos/providers.sh"

cp "$samples/mtp/packer.aml" "$samples/mtp/order.json" "$samples/mtp/line.json" .
launch_modules "$samples" bagger boxer wrapper
echo 'Three simulated modules run as OPC UA servers. packer.aml is their Module Type Package.'
step "bagger=$(endpoint_of bagger) boxer=$(endpoint_of boxer) wrapper=$(endpoint_of wrapper)"
step 'i40-mtp probe packer.aml --endpoint $bagger'

launch_broker_anywhere .
export I40_BROKER="mqtt://127.0.0.1:$broker_port"
printf '\nA broker runs at %s. The order is four bags of 12.7 kg.\n' "$I40_BROKER"
step "aas-import mtp --offer packer.aml | jq '.services |= [.[0] + {price: 12}]' >offer.json" 2>&1
start_provider bagger 'offer.json --exec "exec i40-mtp exec packer.aml --endpoint $bagger"'
step 'export I40_ID=urn:example:order-22'
step 'i40-listen | i40-bid request order.json --wait 2m --expect 1 --result award.json | i40-send' 2>&1
step "jq -c '{status, winner, price}' award.json"
step "grep '\"report\"' bagger.log"
test "$(jq -r .status award.json)" = confirmed

printf '\nThe line starts from its last module, and runs empty from its first.\n'
step 'line="line.json --endpoint bagger=$bagger --endpoint boxer=$boxer --endpoint wrapper=$wrapper"'
step 'i40-mtp line $line start >states.jsonl'
step 'i40-mtp line $line complete >>states.jsonl'
step "jq -r '\"\\(.module): \\(.procedure) is \\(.state)\"' states.jsonl"
