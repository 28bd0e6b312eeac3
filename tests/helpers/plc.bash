# For the tests of i40-plc. Load it after common and broker.
# shellcheck source=samples/demo/simulator.sh
source "$ROOT/samples/demo/simulator.sh"

export I40_PLC_QUEUE=.
export TRANSPORT=$ROOT/lib/plant/opcua/node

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

# linked [SERVER@][TYPE:]NODE...: a submodel with a stale Property P0, P1 ... for each. The type is like xs:int.
linked() {
    jq -n '{submodels: [{modelType: "Submodel", id: "urn:live", idShort: "Live", submodelElements: [$ARGS.positional |
        to_entries[] | (.value | capture("^((?<server>[^@]*)@)?((?<type>xs:\\w+):)?(?<node>.*)")) as $link |
        {modelType: "Property", idShort: "P\(.key)", valueType: ($link.type // "xs:string"), value: "1", qualifiers:
            [{OpcUaNode: $link.node, OpcUaServer: $link.server} | to_entries[] | select(.value) |
                {type: .key, valueType: "xs:string", value}]}]}]}' --args "$@"
}

# values: those of such a submodel, as one JSON array.
values() {
    jq -c '[.submodels[0].submodelElements[].value]'
}

need_node_opcua() {
    need_npm lib/plant/opcua/node
}

# reservations: those that the simulator holds now.
reservations() {
    jq -cs 'map(.reservations // empty) | last' simulator.log
}
