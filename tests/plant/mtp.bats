#!/usr/bin/env bats
# aas-import mtp: the shells, the list of services, and the offer.
load ../helpers/common
load ../helpers/import

@test "a module gives a type and an instance, in a valid package with the original inside" {
    cp "$PALLETISER" Manifest.aml && zip -q palletiser.mtp Manifest.aml
    aas-import mtp palletiser.mtp --asset-id urn:one --type-id urn:type >shell.json 2>notes
    equals "$(<notes)" ''
    equals "$(query '.assetAdministrationShells[] | [.id, .assetInformation[], (.derivedFrom // empty, .submodels[] | keys_of)]
        | join(" ")' shell.json)" 'urn:type:aas Type urn:type urn:type:ModuleTypePackage urn:type:ModuleServices
urn:one:aas Instance urn:one urn:type:aas urn:one:ProcessEquipmentAssembly urn:one:ModuleValues'
    equals "$(query '.submodels[2] | child("SourceList") | child("PLC") | field("DiscoveryUrl01")' shell.json)" \
        opc.tcp://palletiser.invalid:4840
    packs_strictly . <shell.json
    unzip -p out.aasx aasx/files/palletiser.mtp | cmp - palletiser.mtp
}

@test "--type-only leaves the instance out" {
    aas-import mtp "$PALLETISER" --type-only --asset-id urn:type >shell.json
    equals "$(jq -r '.assetAdministrationShells[].id, .submodels[].idShort' shell.json | xargs)" \
        'urn:type:aas ModuleTypePackage ModuleServices'
    aas-validate --strict shell.json
}

@test "procedures and parameters have their kinds, limits, units and nodes" {
    aas-import mtp "$PALLETISER" >shell.json
    equals "$(query 'all_of("Procedure") | [.idShort, field("ProcedureId"), field("IsSelfCompleting"),
        field("ExecutionType")] |
        join(" ")' shell.json)" $'Order 1 true CES\nOnDemand 2 false SES'
    equals "$(query 'all_of("Parameter") | [.idShort, field("Kind"), field("LogisticsFunction"), field("Min"),
        field("Max"), field("IndexMax"), field("Unit")] | join(",")' shell.json)" \
        'Products,ConfigurationParameter,ProductDataSet,,,99,
Packagings,ConfigurationParameter,PackagingDataSet,,,8,
ProductId,ProcedureParameter,ProductId,1,99,,
PackagingId,ProcedureParameter,PackagingId,1,8,,
Pallets,ProcedureParameter,,1,500,,
StackHeight,ProcedureParameter,,150,1850.5,,mm
Wrap,ProcedureParameter,,,,,
LastPallet,ReportValue,,,,,
StackHeight,ProcedureParameter,,150,1850.5,,mm'
    equals "$(query 'all_of("Parameter") | select(.idShort == "Pallets") | child("Nodes") | child("VExt"), child("VOut") |
        "\(.value) \(.qualifiers[].value)"' shell.json)" 'nsu=urn:example:plc;s=Pallets.VExt read-write
nsu=urn:example:plc;s=Pallets.VOut read'
}

@test "the logistics questions, the choreography and the transport nodes are listed" {
    aas-import mtp "$PALLETISER" >shell.json
    equals "$(query 'all_of("LogisticsQuestion") | field("Number"), field("Kind")' shell.json | xargs)" \
        '1 ParameterRequest 2 ParameterUpdatedInfo 3 TransportNodeRequest'
    equals "$(query 'all_of("Input"), all_of("Output"), all_of("TransportNode") |
        [.idShort, field("Kind"), field("TagName"), field("Manager"), (child("Nodes").value | length)] | join(",")' \
        shell.json)" 'Input0,FixedInputElement,BagArrived,,6
Input1,ConfigurableInputElement,NextIsReady,Links,6
Input2,WritableInputElement,Release,,6
Output0,FixedOutputElement,Ready,,6
Output1,ConfigurableOutputElement,BagsLeft,Links,6
EmptyPallets,InboundNode,EmptyPallets,,14
FullPallets,OutboundNode,FullPallets,,14
Demand,OrderNode,Demand,,14'
}

# An early draft: the services are in a file of their own, whose entry has a backslash.
write_draft() {
    local -r item='RefBaseClassPath="MTPCommunicationICLib/DataItem/OPCUAItem"'
    local -r element='<InternalElement RefBaseSystemUnitPath'
    cat >Module.aml <<END
<CAEXFile SchemaVersion="2.15"><InstanceHierarchy Name="ModuleTypePackage">
$element="MTPSUCLib/MTPSet" Name="Mixer">
 $element="MTPServiceSUCLib/Service" Name="Services">
  <ExternalInterface Name="File">$(attribute refURI //Source/Service.aml)</ExternalInterface></InternalElement>
 $element="MTPSUCLib/CommunicationSet/SourceList" Name="Sources">
  $element="MTPCommunicationSUCLib/ServerAssembly/OPCUAServer" Name="PLC">$(attribute Endpoint opc.tcp://a.invalid)
   <ExternalInterface Name="a" ID="a" $item>$(attribute Identifier 17 xs:int; attribute Namespace 4)</ExternalInterface>
   <ExternalInterface Name="b" ID="b" $item>$(attribute Identifier 'ns=3;s=B'; attribute Namespace 3)</ExternalInterface>
  </InternalElement></InternalElement>
 $element="MTPSUCLib/CommunicationSet/InstanceList" Name="Instances">
  $element="MTPDataObjectSUCLib/DataAssembly/ExAnaOp" Name="Speed">
   $(attribute RefID mix; attribute RefID speed; attribute VExt a xs:IDREF; attribute VMin 5; attribute VUnit 1085)
   <Attribute Name="VMax" AttributeDataType="xs:IDREF"><DefaultValue>900</DefaultValue><Value>b</Value></Attribute>
  </InternalElement>
  $element="MTPServiceSUCLib/ServiceControl" Name="Mix">$(attribute RefID mix)</InternalElement>
 </InternalElement></InternalElement></InstanceHierarchy></CAEXFile>
END
    cat >'Source\Service.aml' <<END
<CAEXFile SchemaVersion="2.15"><InstanceHierarchy Name="Services">
$element="MTPServiceSUCLib/Service" Name="Mix">$(attribute RefID mix)
 $element="MTPServiceSUCLib/ServiceStrategy" Name="Fast">
  $(attribute StrategyID 1; attribute isSelfCompleting TRUE; attribute RequiredParameters p)</InternalElement>
 $element="MTPServiceSUCLib/ServiceStrategy" Name="Idle">$(attribute RequiredParameters '')</InternalElement>
 $element="MTPServiceSUCLib/ServiceParameter/StrategyParameter" Name="Speed" ID="p">$(attribute RefID speed)
 </InternalElement></InternalElement></InstanceHierarchy></CAEXFile>
END
    zip -q draft.zip -nw 'Source\Service.aml' Module.aml
}

@test "an early draft is read across the files of its archive" {
    write_draft
    aas-import mtp draft.zip >shell.json
    equals "$(query '(services | field("ManifestVersion")), (all_of("Service") | field("InterfaceClass")),
        (all_of("Procedure") | .idShort, field("IsSelfCompleting")), (all_of("RequiredParameter").value.keys[-1].value),
        (all_of("Min"), all_of("Max"), all_of("Unit"), all_of("Node") | .value, .qualifiers[]?.value)' shell.json | xargs)" \
        'draft ServiceControl Fast true Idle Speed 5 900 default r/min ns=4;i=17 ns=3;s=B'
    packs_strictly . <shell.json
    aas-import mtp --check --strict draft.zip
    equals "$(aas-import mtp --offer draft.zip | jq -c '.services[].accept | map_values([.min, .max])' | xargs)" \
        '{Speed:[5,900]} {}'
}

@test "an aspect may name an attachment" {
    sed 's|>aspect-Texts<|>//manual.pdf<|' "$PALLETISER" >Manifest.aml
    zip -qj module.mtp Manifest.aml "$SAMPLES/motor/manual.pdf"
    aas-import mtp module.mtp 2>notes | aas-validate --strict
    equals "$(<notes)" ''
}

@test "a bare manifest never leads to the file beside it" {
    write_draft
    mkdir Source && mv 'Source\Service.aml' Source/Service.aml
    aas-import mtp Module.aml >shell.json 2>notes
    contains "$(<notes)" 'other files are never opened'
    equals "$(query '[all_of("Service")] | length' shell.json)" 0
    equals "$(rules_of aas-import mtp --check Module.aml)" mtp-broken-aspect
    refused 1 'has no services' mtp --offer Module.aml
}

@test "a vendor's class counts as the one that it derives from" {
    sed 's|MTPTransportSUCLib/TransportNode/OrderNode|Vendor/Caller|
        $i <SystemUnitClassLib Name="Vendor"><SystemUnitClass Name="Caller" RefBaseClassPath="MTPTransportSUCLib/TransportNode"/></SystemUnitClassLib>' \
        "$PALLETISER" >vendor.aml
    equals "$(aas-import mtp vendor.aml | query '[all_of("TransportNode")] | length')" 3
    aas-import mtp --check --strict vendor.aml
}

# answer PALLETS: what the palletiser says to a call for so many, with offer.json.
answer() {
    jq --arg pallets "$1" '.interactionElements = [{modelType: "Submodel", id: "urn:call",
        semanticId: {type: "ExternalReference", keys: [{type: "GlobalReference", value: "urn:example:service:palletising"}]},
        submodelElements: {ProductId: "7", PackagingId: "2", Pallets: $pallets, StackHeight: "1850.5", Wrap: "true"} |
            to_entries | map({modelType: "Property", idShort: .key, valueType: "xs:string", value})}]' \
        "$SAMPLES/bidding/call.json" | i40-bid provide offer.json --id urn:palletiser |
        jq -r '.frame.type, (.. | objects | select(.idShort == "listPrice").value)' | xargs
}

@test "i40-bid takes the offer once it has prices, and bids within the limits" {
    aas-import mtp --offer "$PALLETISER" >bare.json
    run -1 i40-bid provide bare.json --id urn:palletiser </dev/null
    contains "$output" 'needs a "price"'
    jq '.services[].price = 10 | .services[0].price = {base: 10, per: {Pallets: 2}}' bare.json >offer.json
    equals "$(answer 500)" 'proposal 1010'
    contains "$(answer 501)" refuse
}

@test "limits that are no range are left out of the offer, with a warning" {
    sed 's/<Value>500</<Value>-1</' "$PALLETISER" | aas-import mtp --offer - >offer.json 2>notes
    contains "$(<notes)" 'Order/Pallets: its limits "1" and "-1" are no range'
    equals "$(jq -c '.services[0].accept.Pallets | keys' offer.json)" '["description"]'
}

@test "the long name of a type is cut between characters" {
    local -r stem=$(printf 'a%.0s' {1..99})
    hierarchy "<InternalElement Name=\"${stem}ä\" RefBaseSystemUnitPath=\"MTPSUCLib/ModuleTypePackage\"/>" |
        aas-import mtp --name x.aml - >shell.json
    equals "$(query '.assetAdministrationShells[0] | original' shell.json)" "${stem}_Type"
}
