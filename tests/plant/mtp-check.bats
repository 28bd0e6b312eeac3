#!/usr/bin/env bats
# aas-import mtp --check.
load ../helpers/common
load ../helpers/import

# after SED-SCRIPT: the rules that the changed palletiser breaks.
after() {
    sed "$1" "$PALLETISER" >changed.aml
    cmp -s "$PALLETISER" changed.aml && echo 'the script changes nothing'
    rules_of aas-import mtp --check changed.aml
}

# order TEXT: the rules that this transport order breaks.
order() {
    echo "$1" | rules_of aas-import mtp --check "$PALLETISER" --orders -
}

@test "the palletiser and its orders have no finding" {
    equals "$(rules_of aas-import mtp --check "$PALLETISER" --orders "$ENGINEERING/orders.txt")" ''
}

@test "each rule has a variant that breaks it and no other, and that still imports" {
    local -ra rules=(
        mtp-abstract-class mtp-broken-aspect mtp-broken-parameter mtp-broken-ref-id mtp-broken-variable
        mtp-choreography-index mtp-choreography-manager mtp-choreography-structure mtp-classification
        mtp-constant-type mtp-empty-variable mtp-execution-type mtp-interaction-role mtp-interface-class
        mtp-missing-variable mtp-order-arrival mtp-order-sequence mtp-order-unfinished mtp-question-count
        mtp-question-number mtp-repeated-id mtp-ses-self-completing mtp-several-services mtp-text-reference
        mtp-transport-procedure mtp-transport-structure mtp-value-type)
    equals "$(aas-validate --list-rules | grep -oE '^mtp-[a-z-]+' | LC_ALL=C sort | xargs)" "${rules[*]}"
    for rule in "${rules[@]}"; do
        if [[ $rule == mtp-order-* ]]; then
            equals "$(order "$(sed -f "$ENGINEERING/broken/$rule.sed" "$ENGINEERING/orders.txt")")" "$rule"
        else
            equals "$(after "$(<"$ENGINEERING/broken/$rule.sed")")" "$rule"
            aas-import mtp changed.aml | aas-validate --strict
        fi
    done
}

@test "a finding has its part, line and column in every format" {
    sed -f "$ENGINEERING/broken/mtp-ses-self-completing.sed" "$PALLETISER" >Manifest.aml
    zip -q broken.mtp Manifest.aml
    local -r line=$(grep -n IsSelfCompleting Manifest.aml | tail -n 1 | cut -d: -f1)
    run -1 aas-import mtp --check broken.mtp
    contains "${lines[0]}" "broken.mtp!/Manifest.aml:$line:9: error: mtp-ses-self-completing: Services/Palletising/OnDemand."
    run -1 aas-import mtp --check broken.mtp --format json
    equals "$(jq -c '[.valid, (.findings[] | .part, .line, .column)]' <<<"$output")" "[false,\"/Manifest.aml\",$line,9]"
    run -1 aas-import mtp --check Manifest.aml --format sarif
    equals "$(jq -c '.runs[0] | [.tool.driver.name, (.results[] | .ruleId, .locations[0].physicalLocation.region.startLine)]' \
        <<<"$output")" "[\"aas-import\",\"mtp-ses-self-completing\",$line]"
    run -1 aas-import mtp --check broken.mtp --format junit
    contains "$(xmllint --xpath 'string(//failure)' - <<<"$output")" ":$line:9: error: mtp-ses-self-completing"
}

@test "other ways to break the logistics rules" {
    equals "$(after 's/#CES#10/#CES#/')" mtp-classification
    equals "$(after 's/#ProductId#10/#Product#10/')" mtp-classification
    equals "$(after '/ID="if-ProductId"/s/DIntServParam/AnaServParam/')" mtp-classification
    equals "$(after '/<RoleRequirements/,/<.RoleRequirements/d')" 'mtp-interaction-role mtp-text-reference'
    equals "$(after 's/<SupportedRoleClass Ref/<RoleRequirements RefBase/')" mtp-interaction-role
    equals "$(after '/Name="LogisticsAnswerTimeout"/d')" mtp-missing-variable
    equals "$(after 's/Name="1" ID="question-1"/Name="-1" ID="question-1"/')" mtp-question-number
    equals "$(after 's|LogisticsQuestion/ParameterRequest|LogisticsQuestion|')" mtp-abstract-class
    equals "$(after '/VType.*Packaging/d')" mtp-value-type
    equals "$(after '/"IndexMax"/s/>99</>many</')" mtp-constant-type
}

@test "other ways to break the choreography and transport rules" {
    equals "$(after '/^      <InternalElement Name="Outputs"/,/^      <.InternalElement/d')" mtp-choreography-structure
    equals "$(after '/^    <InternalElement Name="Participant"/,/^    <.InternalElement/d')" mtp-choreography-structure
    equals "$(after '/ID="input-2"/s|InputElement/WritableInputElement|OutputElement|')" mtp-choreography-structure
    equals "$(after 's/Name="1" ID="output-1"/Name="00" ID="output-1"/')" mtp-choreography-index
    equals "$(after '/ID="output-1"/,/ManagerIndex/s/<Value>0</<Value>-1</')" mtp-choreography-manager
    equals "$(after '/Name="Logic_In3_Const_VBool"/d')" mtp-missing-variable
    equals "$(after '/^    <InternalElement Name="Client"/,/^    <.InternalElement/d')" mtp-transport-structure
    equals "$(after '/ID="Client"/,/RefID/s/ref-Fleet/ref-Demand/')" mtp-interface-class
    equals "$(after 's|/OpcUaCSTransportClientManager||')" mtp-abstract-class
}

@test "the other spellings of the extension's report, and later versions, are accepted" {
    equals "$(after 's/MTPLogisticsSUCLib/MTPLogisticsTextSUCLib/; s/ParameterUpdatedInfo/ParameterUpdatedRequest/
        s/OpcUaCSTransport/OpcUaTransport/; s/Name="Connection_SessionInfo_Monitor/Name="Conn_SessionInfo_Monitor/
        s/#CES#10/#CES#11/')" ''
}

# transport_service NAME:ID...: a sed script that adds a service with these procedures.
transport_service() {
    printf '/ID="aspect-Services"/a <InternalElement Name="Orders" RefBaseSystemUnitPath="MTPServiceSUCLib/Service">'
    attribute RefID ref-Orders
    for procedure; do
        printf '<InternalElement Name="%s" RefBaseSystemUnitPath="MTPServiceSUCLib/Service/Procedure">%s</InternalElement>' \
            "${procedure%:*}" "$(attribute ProcedureID "${procedure#*:}")"
    done
    printf '</InternalElement>\n/ID="Instances"/a <InternalElement Name="Orders" RefBaseSystemUnitPath="%s">%s</InternalElement>' \
        MTPDataObjectSUCLib/DataAssembly/ServiceControl "$(attribute RefID ref-Orders)"
}

@test "a transport service has all 15 procedures under their ids" {
    local -ra most=(PushRequested:1 PullRequested:2 Transport:3 TransportAwaitRequested:4 TransportAwaited:5
        TransportDeclined:6 TransportArrived:7 TransferFromLea:8 TransferFromLeaSucceeded:9 Processing:10
        ProcessingSucceeded:16#B TransferToLea:12 TransferToLeaSucceeded:13 ReroutingRequested:14)
    equals "$(after "$(transport_service "${most[@]}" ReroutingSucceeded:15)")" ''
    equals "$(after "$(transport_service "${most[@]}" ReroutingSucceeded:16)")" mtp-transport-procedure
    equals "$(after "$(transport_service "${most[@]}")")" mtp-transport-procedure
    equals "$(after "$(transport_service Transport:1 Processing:2)")" ''
}

@test "orders pass exactly where the grammar, as a regular expression, takes them" {
    local -r drive='3(EF3|463)*457' sound=23EF34634578934'57AB3457CD'
    # Every order that differs from a sound one by one step more, one less, or another one.
    for ((i = 0; i <= ${#sound}; i++)); do
        for step in '' {1..9} {A..F}; do
            echo "${sound:0:i}$step${sound:i}" && echo "${sound:0:i}$step${sound:i+1}"
        done
    done >plain
    sed 's/./& /g' plain >orders
    equals "$(aas-import mtp --check "$PALLETISER" --orders orders --format json | jq '.findings[].line' | uniq)" \
        "$(grep -nvE "^[12]${drive}89(${drive}AB)*${drive}CD\$" plain | cut -d: -f1)"
}

@test "orders may be written in many ways" {
    equals "$(order $'\xEF\xBB\xBF16#1,0x3,4;5 transportarrived 8 9 3 4 5 7 c 13 # done\r\n\r')" ''
    equals "$(order '1 3 Flying')" mtp-order-sequence
}

@test "a record of i40-mtp is judged by service, and passes over what is no transport order" {
    statuses() {
        printf '{"service":"%s","state":"%s","procedure":"%s"}\n' "$@"
    }
    {
        statuses A EXECUTE PushRequested B EXECUTE PullRequested Fill EXECUTE Batch A STARTING Transport A EXECUTE Transport
        echo '{"service":"A","error":"cannot connect"}'
        statuses B EXECUTE TransportArrived B EXECUTE Processing A IDLE Transport B IDLE none B EXECUTE Transport
    } >record
    run -1 aas-import mtp --check "$SAMPLES/engineering/palletiser.aml" --orders record
    equals "$(grep -oP '^record:\K\d+|mtp-order-\w+' <<<"$output" | xargs)" \
        '4 mtp-order-unfinished 7 mtp-order-sequence 11 mtp-order-sequence'
    statuses Fill EXECUTE Batch >record
    run -1 aas-import mtp --check "$SAMPLES/engineering/palletiser.aml" --orders record
    contains "$output" 'record records no transport order'
    echo '{"service":' >>record
    run -1 aas-import mtp --check "$SAMPLES/engineering/palletiser.aml" --orders record
    contains "$output" 'record:2: this is no line of i40-mtp status --watch'
}
