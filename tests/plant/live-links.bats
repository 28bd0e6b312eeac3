#!/usr/bin/env bats
# The links to OPC UA nodes that aas-import gives to properties.
load ../helpers/common
load ../helpers/import

BAR=$SAMPLES/plc/bar.aml

# links: "idShort node server" for each linked property of the environment on standard input.
links() {
    jq -r '.. | objects | select(.qualifiers[0].type == "OpcUaNode") | [.idShort, .qualifiers[].value] | join(" ")'
}

# variable NAME NODE [SOURCE]
variable() {
    printf '<Attribute Name="%s"><RefSemantic CorrespondingAttributePath="aml-dataSourceType:OPCUA"/>%s</Attribute>' \
        "$1" "$(attribute NodeId "$2" && attribute RefDataSource "${3-plc}")"
}

# station ATTRIBUTES: a file with such an element, beside a server.
station() {
    hierarchy "<InternalElement Name=\"PLC\" ID=\"plc\"><Attribute Name=\"NameSpaceTable\">$(attribute 2 'urn:a;b')</Attribute>
        </InternalElement><InternalElement Name=\"Station\" ID=\"s\">$1</InternalElement>"
}

@test "a measured attribute is published with its node, after all that have a value" {
    aas-import aml "$BAR" >shell.json 2>notes
    equals "$(<notes)" ''
    equals "$(links <shell.json)" 'Glasses nsu=urn:example:bar;s=storage.Glasses PLC
Level nsu=urn:example:bar;s=mixer-1.Level PLC
Level nsu=urn:example:bar;s=mixer-2.Level PLC'
    equals "$(query '[attributes.value[0].idShort][3:] | join(" ")' shell.json)" \
        'NodeId RefDataSource NodeId RefDataSource NodeId RefDataSource Glasses Level Level'
    packs_strictly "$SAMPLES/plc" <shell.json
    aas-import aml --check --strict shell.json "$BAR"
    equals "$(aas-import aml "$BAR" --attribute Glasses | links | cut -d ' ' -f 1)" Glasses
}

@test "a variable stands for itself without a parent or beside another, and the older form counts too" {
    station "$(variable Alone 'ns=2;i=1') $(variable Standard 'ns=0;i=2258' '{PLC}') $(variable Placeholder '' '')
        <Attribute Name=\"Position\">$(variable Up 'nsu=urn:c;s=Up' && variable Down 'ns=02;s=a;b')</Attribute>
        <Attribute Name=\"Old\"><Value>3</Value><Attribute Name=\"aml-opcua-variable\">
            $(attribute ServerAddress opc.tcp://old.invalid && attribute VariableNodeId 'ns=2;i=5')</Attribute></Attribute>" >x.aml
    sed -i 's/plc/0a1b2c3d-0000-4000-8000-00000000000f/g; s/{PLC}/{0A1B2C3D-0000-4000-8000-00000000000F}/' x.aml
    equals "$(aas-import aml x.aml 2>notes | links)" 'Old ns=2;i=5 opc.tcp://old.invalid
Alone nsu=urn:a%3Bb;i=1 PLC
Standard i=2258 PLC
Up nsu=urn:c;s=Up PLC
Down nsu=urn:a%3Bb;s=a;b PLC'
    equals "$(<notes)" ''
}

@test "a dangling source or index gives a warning and no link, and fails the check" {
    station "$(variable A 'ns=2;i=1' gone && variable B 'ns=3;i=1' && variable C 'ns=2;i=1' s && variable D Speed)" >x.aml
    aas-import aml x.aml >shell.json 2>notes
    equals "$(links <shell.json)$(grep -c warning notes)" 4
    run -1 aas-import aml --check shell.json x.aml
    contains "$output" 'aml-broken-source: H/Station.A: its RefDataSource "gone" leads nowhere'
    contains "$output" 'H/Station.B: the NameSpaceTable of "PLC" has no URI for the index 3'
    contains "$output" 'H/Station.C: its RefDataSource "s" is no server'
    contains "$output" 'H/Station.D: its NodeId "Speed" is no node id'
}

@test "the check skips a live value, but not a node that has moved" {
    aas-import aml "$BAR" --attribute Glasses | i40-plc read --endpoint none --via "node '$SAMPLES/plc/dry-run.mjs'" >live.json
    equals "$(query '[attributes.value[0].value][-1]' live.json)" 24
    aas-import aml --check --strict live.json "$BAR"
    sed 's/urn:example:bar/urn:example:pub/' "$BAR" >new.aml
    run -1 aas-import aml --check live.json new.aml
    contains "$output" 'the node of "Plant/Bar/storage.Glasses" is "nsu=urn:example:pub;s=storage.Glasses" in the file'
}

@test "an attribute that another submodel has already still gets a property for its node" {
    echo '{"submodels": [{"modelType": "Submodel", "id": "urn:s", "submodelElements":
        [{"modelType": "Property", "idShort": "Glasses", "valueType": "xs:int", "value": "3"}]}]}' >old.json
    aas-import aml "$BAR" --entry storage --into old.json >shell.json
    equals "$(query '[attributes][-1].value | (.[0].second | keys_of), .[1].qualifiers[0].value' shell.json)" \
        $'urn:s Glasses\nnsu=urn:example:bar;s=storage.Glasses'
    equals "$(jq -S .submodels[0] shell.json)" "$(jq -S .submodels[0] old.json)"
    aas-import aml --check --strict shell.json "$BAR"
}

@test "a module's instance lists the readable variables of every interface, also of a sensor" {
    item() {
        printf '<ExternalInterface Name="%s" ID="%s" RefBaseClassPath="MTPCommunicationICLib/DataItem/OPCUAItem">%s</ExternalInterface>' \
            "$1" "$1" "$(attribute Identifier "${3:-$1}" && attribute Namespace urn:plc && attribute Access "$2")"
    }
    local -r element='<InternalElement RefBaseSystemUnitPath'
    caex "<InstanceHierarchy Name=\"ModuleTypePackage\">$element=\"MTPSUCLib/ModuleTypePackage\" Name=\"M\">
        $element=\"MTPCommunicationSUCLib/ServerAssembly/OPCUAServer\" Name=\"PLC 1\">
            $(item v 1 && item op 2 && item long 3 "$(printf '%02001d' 0)")</InternalElement>
        $element=\"MTPSUCLib/CommunicationSet/InstanceList\" Name=\"Instances\">
            $element=\"MTPDataObjectSUCLib/DataAssembly/IndicatorElement/AnaView\" Name=\"T 1\">$(attribute VUnit 1001 &&
        attribute V v xs:IDREF && attribute ResetOp op xs:IDREF && attribute Text long xs:IDREF)</InternalElement>
            $element=\"MTPDataObjectSUCLib/DataAssembly\" Name=\"Constant\"/>
        </InternalElement></InternalElement></InstanceHierarchy>" >module.aml
    aas-import mtp module.aml >shell.json 2>notes
    equals "$(links <shell.json)" 'V_ nsu=urn:plc;s=v PLC 1'
    equals "$(query '.submodels[3].submodelElements[] | original, .qualifiers[].value,
        .value[0].embeddedDataSpecifications[0].dataSpecificationContent.unit' shell.json)" $'T 1\nAnaView\n°C'
    contains "$(<notes)" 'ModuleValues lacks 1 of the variables'
    aas-validate --strict shell.json
}
