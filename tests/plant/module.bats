#!/usr/bin/env bats
# i40-mtp with one module: status, probe, run, send and exec.
load ../helpers/common
load ../helpers/module

TO_EXTERNAL='StateOpOp=true StateAutOp=true SrcExtOp=true'

@test "the handshakes hold their promises with slow, refusing and vanishing modules" {
    local runs=3000
    ! is_sanitized || runs=600
    "$BUILD/tests/plant/module-simulation" 1 "$runs"
}

@test "the sample's manifest is valid, and describes the simulated module" {
    node "$SAMPLES/mtp/manifest.mjs" | cmp - "$PACKER"
    aas-import mtp --check --strict "$PACKER"
    run -0 mtp probe
    equals "$output" 'items: 75, errors: 0, warnings: 0'
    run -0 mtp status
    equals "$output" $'SERVICE  STATE  MODE     PROCEDURE  COMMANDS\nPacking  IDLE   offline  -          -'
    equals "$(written)" ''
}

@test "probe reports missing nodes, wrong types and wrong access" {
    sed '/"Identifier"><Value>Packing.StateCur</s/StateCur<\/Value/Gone<\/Value/' "$PACKER" >m.aml
    MANIFEST=m.aml SCRIPT='{"types":{"Packing.CommandExt":"Int64","Packing.StateOpAct":"Int32"}}' run -1 --separate-stderr mtp probe --json
    equals "$(jq -r '[.severity, .problem, .variable] | join(" ")' <<<"$output")" "error missing Packing.StateCur
warning type Packing.CommandExt
error access Packing.CommandExt
error type Packing.StateOpAct"
    MANIFEST=m.aml run -1 mtp status
    contains "$output" 'Packing: StateCur cannot be read: BadNodeIdUnknown'
}

@test "run sets mode, procedure and values, reports and resets, and --dry-run shows the same writes" {
    local order=(Packing/Batch Count=3 Weight=12.7 'Label=a "b"' 'Tare[2]=1.5')
    mtp run "${order[@]}" --dry-run >planned
    equals "$(written)" ''
    run -0 mtp run "${order[@]}"
    equals "$(jq -c '[.state, .procedure, .report]' <<<"$output")" '["COMPLETED","Batch",{"Packed":3}]'
    equals "$(written)" "$TO_EXTERNAL Label.StateOpOp=true Label.StateAutOp=true Label.SrcExtOp=true Label.VExt=a \"b\" \
Tare.IndexExt=2 Tare.VExt=1.5 Tare.ApplyExt=true ConfigParamApplyExt=true \
ProcedureExt=1 Batch.Count.VExt=3 Batch.Weight.VExt=12.7 \
ProcParamApplyExt=true CommandExt=4 CommandExt=2"
    equals "$(jq -r '"\(.node | sub(".*s=Packing."; ""))=\(.value)"' planned | paste -sd ' ')" "$(written)"
    holds a 'Tare.\[2\]' 1.5
    holds a StateCur 16
}

@test "a parameter that is not named keeps its value, whatever is left in its VExt" {
    poke a Batch.Weight.VOut 20 Batch.Weight.VExt 3 Tare.VExt 4
    mtp run Packing/Batch Count=2 Label=x
    holds a Batch.Count.VOut 2
    holds a Label.VOut '"x"'
    holds a Batch.Weight.VOut 20
    holds a Tare.VOut 0
}

@test "the earlier generations: no apply flags, and other names with one word for the mode" {
    export SCRIPT='{"earlier":true}'
    sed '/<Attribute Name="\w*Apply/d; /<Attribute Name="CommandInfo"/d' "$PACKER" >middle.aml
    sed -E '/<Attribute Name="(State(Off|Op|Aut)|Src|ProcedureReq)/d; s/StateChannel/OpMode/g
        s/Name="StateCur"/Name="CurrentState"/; s/Name="CommandExt"/Name="ControlExt"/; s/Name="CommandEn"/Name="ControlEnable"/
        s/Name="ProcedureExt"/Name="StrategyExt"/; s/Name="ProcedureCur"/Name="CurrentStrategy"/; s/Name="VReq"/Name="VRbk"/
        s/Name="ProcedureID"/Name="StrategyID"/; s,Service/Procedure,ServiceStrategy,' middle.aml >early.aml
    MANIFEST=middle.aml run -0 mtp run Packing/Batch Count=2 Label=x
    contains "$output" '"report":{"Packed":2}'
    contains "$(written)" "Label.VExt=x StateOffOp=true $TO_EXTERNAL ProcedureExt=1 Batch.Count.VExt=2 CommandExt=4"
    rm a.state writes
    MANIFEST=early.aml run -0 mtp run Packing/Batch Count=4
    contains "$output" '"report":{"Packed":4}'
    equals "$(written)" 'OpMode=16 OpMode=64 OpMode=8192 ProcedureExt=1 Batch.Count.VExt=4 CommandExt=4 CommandExt=2'
}

@test "wrong names and values are refused before any write, by the module's current limits" {
    poke a Batch.Count.VMax 7
    while IFS='|' read -r words message; do
        # shellcheck disable=SC2086
        run -1 mtp run $words </dev/null
        contains "$output" "$message"
    done <<'END'
Packing/Batch Weight=2 Count=8|Packing: Count: 8 is above its VMax of 7
Packing/Batch Count=1.5|"1.5" is no whole number
Packing/Batch Weight=NaN|"NaN" is no number
Packing/Batch Tare[10]=1|10 is above its IndexMax of 9
Packing/Batch Tare=1|it is an array
Packing/Batch Count=1 Count=2|"Count" has two values
Packing/Batch Packed=1|there is no parameter "Packed"; it has "Count", "Weight", "Label", "Tare"
Packing/Bunch|there is no procedure "Bunch"
Picking|there is no service "Picking"; it has "Packing"
END
    run -2 mtp run Packing
    contains "$output" 'Continuous does not complete by itself; give --for or --detach'
    sed '/<Attribute Name="VMax"/s/<Value>/&x/' "$PACKER" >m.aml
    MANIFEST=m.aml run -1 mtp run Packing/Batch Count=1
    contains "$output" 'its limit VMax cannot be read: its link is broken'
    equals "$(written)" ''
}

@test "it connects only to an --endpoint that fits" {
    run -2 bare status "$PACKER"
    contains "$output" --endpoint
    run -2 bare status "$PACKER" --endpoint opc.tcp://a --endpoint PCL=opc.tcp://b
    contains "$output" 'has no such server; its first is "PLC"'
    bare status "$PACKER" --endpoint opc.tcp://a --endpoint PLC=opc.tcp://b
    equals "$(echo ./*.state)" ./b.state
}

@test "it takes nothing from an operator or from a job unasked" {
    mtp send Packing operator
    : >writes
    run -1 mtp run Packing/Batch
    contains "$output" 'it is in Operator mode; --take takes it'
    run -1 mtp send Packing abort
    equals "$(written)" ''
    run -0 mtp run Packing --detach --take
    contains "$output" '"state":"EXECUTE"'
    run -1 mtp run Packing/Batch
    contains "$output" 'it is EXECUTE, not IDLE'
    mtp run Packing/Batch --take
    equals "$(commands)" 'a:4 a:8 a:2 a:4 a:2'
}

@test "send goes through the states, and obeys CommandEn" {
    for step in start:EXECUTE pause:PAUSED resume:EXECUTE hold:HELD unhold:EXECUTE restart:EXECUTE complete:COMPLETED \
        stop:STOPPED abort:ABORTED; do
        contains "$(mtp send Packing "${step%:*}")" "\"state\":\"${step#*:}\""
    done
    : >writes
    run -1 mtp send Packing start
    contains "$output" 'it is ABORTED, and does not allow start; it allows reset'
    equals "$(written)" ''
    run -1 mtp send Packing start --unchecked --timeout 300ms
    equals "$(commands)" a:4
}

@test "CommandInfo can forbid a procedure, and a single execution is completed from PAUSED" {
    poke a Batch.CommandInfo 2042
    run -1 mtp run Packing/Batch --timeout 300ms
    contains "$output" 'the procedure Batch cannot start now'
    mtp run Packing/OnDemand --for 1ms
    equals "$(commands)" 'a:4 a:1024 a:2'
}

@test "a command is not repeated after a lost reply, and is withdrawn after a timeout" {
    SCRIPT='{"lose":"CommandExt=4"}' run -0 mtp run Packing/Batch
    contains "$output" 'a write got no reply, and is not repeated'
    SCRIPT='{"drop":"CommandExt=4"}' run -1 mtp run Packing/Batch --timeout 300ms
    equals "$(commands)" 'a:4 a:2 a:4'
    SCRIPT='{"deaf":true}' run -1 mtp run Packing/Batch --timeout 300ms
    contains "$output" 'it is IDLE, and was not seen to take start in time'
    equals "$(commands)" 'a:4 a:2 a:4 a:4 a:0'
}

@test "run waits through HELD and a broken connection, and a signal sends Stop" {
    behind run "$PACKER" Packing --for 1h --endpoint opc.tcp://a
    wait_until holds a StateCur 64
    poke a StateCur 1024
    wait_until grep -q 'it is HELD; waiting' log
    touch a.away
    wait_until grep -q 'out of sight' log
    rm a.away
    wait_until grep -q 'in sight again' log
    kill -TERM "$PID"
    ends_with 1
    contains "$(<log)" 'Packing: stopped by a signal; it is now STOPPED'
    equals "$(commands)" 'a:4 a:8'
}

@test "an aborted run is not reset, and one that has vanished may still be running" {
    behind run "$PACKER" Packing --for 1h --endpoint opc.tcp://a
    wait_until holds a StateCur 64
    poke a StateCur 256
    ends_with 1
    contains "$(<log)" 'it is ABORTED'
    equals "$(commands)" a:4
    behind run "$PACKER" Packing --for 1h --endpoint opc.tcp://b --wait 500ms --timeout 500ms
    wait_until holds b StateCur 64
    touch b.away
    ends_with 2
    contains "$(<log)" 'it may still be running'
}

@test "exec does the order that an offer has won" {
    aas-import mtp --offer "$PACKER" --type-id urn:x >offer.json
    order() {
        jq "{frame: {type: \"acceptProposal\"}, interactionElements: [$1]}" "$SAMPLES/mtp/order.json"
    }
    run -0 mtp exec < <(order .)
    contains "$output" '"report":{"Packed":4}'
    holds a Batch.Weight.VOut 12.7
    run -1 mtp exec < <(order 'del(.submodelElements[1])')
    contains "$output" 'the order has no value for Weight'
    run -0 mtp exec Count=2 < <(order .)
    contains "$output" '"report":{"Packed":2}'
    I40_SERVICE=$(jq -r '.services[1].semanticId' offer.json)
    export I40_SERVICE
    run -1 mtp exec --for 1ms < <(order .)
    contains "$output" 'give the --type-id'
    run -0 mtp exec --for 1ms --type-id urn:x < <(order .)
    contains "$output" '"procedure":"Continuous"'
}

@test "real manifests of each generation lead to the nodes for mode and command" {
    need_shared
    cat >any.mjs <<'END'
import { createInterface } from "node:readline";
console.log('{"ready":2}');
for await (const line of createInterface({ input: process.stdin })) {
    const { id, read } = JSON.parse(line);
    const value = (node) => /(State|StateCur)"?$/.test(node) ? 16 : 0;
    console.log(JSON.stringify({ id, values: read.map((node) => ({ type: "UInt32", value: value(node), status: "Good" })) }));
}
END
    while read -r file service expected; do
        run -0 i40-mtp send "$SHARED/corpus/mtp/$file" "$service" stop --dry-run --endpoint opc.tcp://a --via 'exec node any.mjs' </dev/null
        equals "$(jq -r .write <<<"$output" | xargs)" "$expected"
    done <<'END'
Dosiermodul_1.1.0.zip Services.Fill OpMode OpMode OpMode CommandExt
ZVEI_Ruehrreaktor_v4.mtp Fill_Service OpMode OpMode OpMode ControlExt
MTPPy_recipe.aml dummy StateOpOp StateAutOp SrcExtOp CommandExt
eCockpit_example.aml Services_Service_Transfer_Media StateOpOp StateAutOp SrcExtOp CommandExt
HC30_SIMATIC.aml Stirring StateOpOp StateAutOp SrcExtOp CommandExt
END
}
