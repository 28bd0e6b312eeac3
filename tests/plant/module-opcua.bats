#!/usr/bin/env bats
# i40-mtp over real OPC UA. Node.js takes seconds to start, so the other tests use a plain transport.
load ../helpers/common
load ../helpers/module

@test "run drives the simulated module, with a text, a whole number and a REAL that has no exact form" {
    need_npm lib/plant/opcua/node
    # shellcheck source=samples/demo/modules.sh
    source "$SAMPLES/demo/modules.sh"
    launch_modules "$SAMPLES" packer
    echo "$simulator_pid" >>started
    run -0 i40-mtp run "$PACKER" Packing/Batch Count=3 Weight=12.7 Label=Süß --timeout 2m --endpoint "$(endpoint_of packer)"
    equals "$(jq -c .report <<<"$output")" '{"Packed":3}'
    equals "$(jq -r '.state // empty' modules.log | xargs)" 'STARTING EXECUTE COMPLETING COMPLETED RESETTING IDLE'
}
