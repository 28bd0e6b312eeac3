#!/usr/bin/env bats
# i40-mtp for logistics: questions, lines and the record of transport orders.
load ../helpers/common
load ../helpers/module

LINE=("$SAMPLES/mtp/line.json" --endpoint bagger=opc.tcp://a --endpoint boxer=opc.tcp://b --endpoint wrapper=opc.tcp://c)

has_lines() {
    (($(wc -l <out) >= $1))
}

# ask NUMBER PARAMETER: waits for the answer.
ask() {
    local -r before=$(wc -l <out)
    poke a LogisticsQuestionID "$1" LogisticsQuestionParam "\"$2\"" LogisticsAnswerID -1
    wait_until has_lines $((before + 1))
}

@test "answer passes each question to the command, and writes its output or -2" {
    # shellcheck disable=SC2016
    behind answer "$PACKER" --endpoint opc.tcp://a --exec 'cat >>asked; [ "$I40_MTP_PARAMETER" != fail ] && echo "$I40_MTP_PARAMETER"'
    # shellcheck disable=SC2016
    for question in 1:9 1:10 2:1 2:0 3:7 3:0 3:fail '3:$(touch hit)'; do
        ask "${question%%:*}" "${question#*:}"
    done
    kill "$PID"
    ends_with 0
    equals "$(jq -r .answer out | xargs)" '9 -2 1 -2 7 -2 -2 -2'
    equals "$(written | sed 's/LogisticsAnswerID=//g')" '9 -2 1 -2 7 -2 -2 -2'
    equals "$(head -1 asked | jq -c 'del(.time)')" '{"service":"Packing","question":"ParameterRequest","number":1,"parameter":"9"}'
    contains "$(<log)" 'the answer "10" is not an index of its array'
    [[ ! -e hit ]]
}

@test "an answer does not outlive its question, nor the module's timeout" {
    poke a LogisticsQuestionID 3 LogisticsQuestionParam '"slow"'
    # shellcheck disable=SC2016
    behind answer "$PACKER" --endpoint opc.tcp://a --exec 'touch "$I40_MTP_PARAMETER"; [ "$I40_MTP_PARAMETER" = quick ] || sleep 100; echo 5'
    wait_until test -e slow
    ask 3 quick
    contains "$(<log)" 'question 3 has gone before its answer'
    poke a LogisticsQuestionID -1
    wait_until holds a LogisticsAnswerID -1
    poke a LogisticsQuestionID 3 LogisticsQuestionParam '"late"' LogisticsAnswerTimeout 10
    wait_until has_lines 2
    equals "$(written | sed 's/LogisticsAnswerID=//g')" '5 -1 -2'
}

@test "a signal ends answer although an answer waits for a module out of sight" {
    poke a LogisticsQuestionID 3
    behind answer "$PACKER" --endpoint opc.tcp://a --exec 'touch a.away; until grep -q "out of sight" log; do sleep 0.02; done; exit 3'
    wait_until grep -q 'exited with status 3' log
    kill "$PID"
    ends_with 0
    equals "$(written)" ''
}

@test "a single execution gets its node for each object, and --dry-run only shows the answer" {
    mtp run Packing/OnDemand --detach
    mtp send Packing resume
    : >writes
    run -0 mtp answer --exec 'echo 4' --dry-run
    contains "$output" '"write":"LogisticsAnswerID","value":4'
    equals "$(written)" ''
    behind answer "$PACKER" --endpoint opc.tcp://a --exec 'echo 4'
    wait_until holds a StateCur 32
    wait_until grep -q '"question":"TransportNodeRequest","number":3,"parameter":"bag-1","answer":4' out
}

@test "a line starts from its end, spreads a hold, unholds, runs empty from its start, and resets" {
    run -0 bare line "${LINE[@]}" start --dry-run
    equals "$(jq -r 'select(.write == "CommandExt").module' <<<"$output" | xargs) $(written)" 'wrapper boxer bagger '
    bare line "${LINE[@]}" start
    equals "$(commands)" 'c:4 b:4 a:4'
    holds a Label.VOut '"Flour, 25 kg"'
    run -1 bare line "${LINE[@]}" reset
    contains "$output" 'bagger: it is EXECUTE, so the line cannot reset'
    : >writes
    behind line "${LINE[@]}" watch
    poke b StateCur 1024
    wait_until holds a StateCur 2048
    wait_until holds c StateCur 2048
    bare line "${LINE[@]}" unhold
    bare line "${LINE[@]}" complete
    bare line "${LINE[@]}" reset
    kill "$PID"
    ends_with 0
    equals "$(commands)" 'a:16 c:16 c:32 b:32 a:32 a:1024 b:1024 c:1024 c:2 b:2 a:2'
    equals "$(jq -r .module out | sort | xargs)" 'bagger boxer wrapper'
}

@test "a line is checked before its first write, and a module out of sight holds the others" {
    poke a StateOpAct true StateOffAct false
    run -1 bare line "${LINE[@]}" start
    contains "$output" 'bagger: it is in Operator mode'
    run -2 bare line "${LINE[@]:0:3}" --endpoint opc.tcp://b start
    contains "$output" 'wrapper: it is the same service as boxer'
    run -2 bare line "${LINE[@]:0:5}" start
    contains "$output" 'no --endpoint is given for the module "wrapper"'
    equals "$(written)" ''
    bare line "${LINE[@]}" start --take
    poke c Touched true
    behind line "${LINE[@]}" watch --timeout 500ms
    wait_until holds c Touched true
    touch c.away
    wait_until holds a StateCur 2048
    wait_until holds b StateCur 2048
    contains "$(<log)" 'wrapper: out of sight: '
}

@test "--take does not take a line's module from an operator who has stepped in since" {
    poke b Continuous.CommandInfo 2042
    behind line "${LINE[@]}" start --take --timeout 60
    wait_until holds b ProcedureReq 2
    poke c StateOpAct true StateAutAct false SrcExtAct false
    wait_until holds c StateOpAct true
    kill "$PID"
    ends_with 1
    contains "$(<log)" 'wrapper: it is in Operator mode'
    equals "$(commands)" c:4
    poke a StateOpAct false
    behind line "${LINE[@]}" start --take --timeout 60
    wait_until test ! -e a.poke
    poke a StateOpAct true StateOffAct false
    wait_until holds a StateOpAct true
    poke b Continuous.CommandInfo 2046
    ends_with 1
    contains "$(<log)" 'bagger: it is in Operator mode'
    equals "$(commands)" 'c:4 b:4 b:8'
}

@test "a wrong line file is refused with the place and the cause" {
    cp "$PACKER" .
    while IFS='~' read -r change message; do
        jq "$change" "$SAMPLES/mtp/line.json" >line.json
        run -1 bare line line.json start "${LINE[@]:1}" </dev/null
        contains "$output" "$message"
    done <<'END'
.modules = [range(65)]~a list of 1 to 64 "modules"
.modules[1].name = "bagger"~modules[1]: modules[0] has the name "bagger" already
.modules[1].name = "a=b"~must be at most 64 letters
.modules[0].endpoint = "opc.tcp://a"~"endpoint"
.modules[0].parameters.Label = []~"Label" must be a number, a truth value or a text
.modules[2].service = "Packing/None"~wrapper: Packing: there is no procedure "None"
END
}

@test "status --watch records a transport order, which aas-import checks" {
    node "$ROOT/tests/helpers/module-transport.mjs" manifest >carrier.aml
    behind status carrier.aml --watch --endpoint opc.tcp://carrier
    wait_until has_lines 1
    command=start
    for procedure in PushRequested Transport TransportAwaitRequested TransportAwaited TransportArrived TransferFromLea; do
        bare send carrier.aml "Order/$procedure" "$command" --endpoint opc.tcp://carrier
        wait_until grep -q "\"$procedure\"" out
        command=restart
    done
    kill "$PID"
    ends_with 0
    run aas-import mtp --check carrier.aml --orders out
    contains "$output" 'the order ends here; after TransferFromLea comes TransferFromLeaSucceeded'
    {
        cat out
        printf '{"service":"Order","state":"EXECUTE","procedure":"%s"}\n' TransferFromLeaSucceeded Transport \
            TransportAwaitRequested TransportAwaited TransportArrived TransferToLea TransferToLeaSucceeded
    } >whole
    aas-import mtp --check --strict carrier.aml --orders whole
    grep -v TransportAwaitRequested whole >skipping
    run -1 aas-import mtp --check carrier.aml --orders skipping
    contains "$output" '"TransportAwaited" is out of sequence; after Transport comes'
}
