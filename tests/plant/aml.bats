#!/usr/bin/env bats
# aas-import aml: what is published, and how.
load ../helpers/common
load ../helpers/import

GENERAL=https://www.automationml.org/AutomationML_AAS_SemanticIDs/General

@test "one pipe makes a valid package with the original inside" {
    aas-import aml "$PLANT" 2>notes | packs_strictly "$ENGINEERING"
    equals "$(<notes)" ''
    unzip -p out.aasx aasx/files/plant.aml | cmp - "$PLANT"
    aas-import aml "$PLANT" | aas-validate --strict --metamodel 3.0
    aas-import aml "$PLANT" | aas-validate --strict --metamodel 3.1
}

@test "the three building blocks have the method's names and semantic ids" {
    aas-import aml "$PLANT" >shell.json
    equals "$(query 'aml.submodelElements[] | "\(.idShort) \(meaning)"' shell.json)" "\
AutomationMLData $GENERAL/FileReference
AutomationMLVersion $GENERAL/VersionNumber
AutomationMLElementReference $GENERAL/ElementReference
AutomationMLAttributesList $GENERAL/AttributeList
AutomationMLElementList $GENERAL/ElementList"
    equals "$(query 'first(attributes), first(elements) | ., .value[] | "\(.idShort) \(meaning)"' shell.json)" "\
null $GENERAL/AttributeContainer
Throughput $GENERAL/AutomationMLAttribute
RelationBetweenPropertyAndAttribute $GENERAL/ElementReference
null $GENERAL/ElementContainer
PackingLine $GENERAL/ElementReference
RelationBetweenElementAndAAS $GENERAL/AASRelation"
    equals "$(query 'aml | field("AutomationMLVersion"), field("AutomationMLElementReference").keys[2].value' \
        shell.json)" $'2.10\nAML/5b1f0c7e-0001-4a6d-9c11-7e2d3a400001'
}

@test "a relationship leads from the file to the property, whose unit and meaning are kept" {
    aas-import aml "$PLANT" --asset-id urn:a >shell.json
    equals "$(query 'attributes.value | select(.[0].idShort == "y_")[1] | .first, .second | keys_of' shell.json)" "\
urn:a:AmlBasedSubmodel AutomationMLData AML/5b1f0c7e-0006-4a6d-9c11-7e2d3a400006.Frame.y
urn:a:AmlBasedSubmodel AutomationMLAttributesList 9 y_"
    equals "$(query 'attributes.value[0] | select(.idShort == "RatedPower") | .valueType, .value,
        .embeddedDataSpecifications[0].dataSpecificationContent.unit, (.supplementalSemanticIds[] | keys_of)' \
        shell.json | xargs)" 'xs:double 7.5 kW urn:example:concept:rated-power'
    equals "$(query 'elements.value[0] | select(.entityType == "SelfManagedEntity").globalAssetId' shell.json | xargs)" \
        'urn:a urn:example:motor-1'
}

@test "the default is every element but facets, and every attribute with a value or a default" {
    equals "$(published)" "PackingLine,Conveyor,Motor,Robot 1,Robot 2,/,Throughput,Location,Length,Speed,\
ProductInstanceURI,RatedPower,IP address,Payload,x,y,Payload"
}

@test "--path, --role, --attribute, --facet and --entry choose" {
    equals "$(published --path Plant/PackingLine/Conveyor/Motor)" 'Motor,/,ProductInstanceURI,RatedPower,IP address'
    equals "$(published --path 'Robot*2' --path Motor --attribute 'P*')" 'Motor,Robot 2,/,ProductInstanceURI,IP address,Payload'
    equals "$(published --path PlantUnits)" 'Wrapper,/,Payload'
    equals "$(published --role Robot)" 'Robot 1,Robot 2,/,Payload,x,y,Payload'
    equals "$(published --role PlantRoles/StackingRobot --attribute Frame)" 'Robot 1,/,x,y'
    equals "$(published --attribute Frame.x --attribute SerialNumber)" 'Motor,Robot 1,/,SerialNumber,x'
    equals "$(published --facet AAS)" 'Motor,Robot 1,/,RatedPower,Payload'
    equals "$(published --entry 'Robot 2')" 'Robot 2,/,Payload'
    equals "$(published --entry 5b1f0c7e-0008-4a6d-9c11-7e2d3a400008)" 'Robot 2,/,Payload'
}

@test "a pattern that matches nothing is an error" {
    for option in --path --role --attribute --facet --entry --aas-owns; do
        refused 1 "$option \"Robbot\" matches nothing" aml "$PLANT" "$option" Robbot
    done
    refused 1 '--role "obot" matches nothing' aml "$PLANT" --role Drive --role obot
    refused 1 'matches 2 elements' aml "$PLANT" --entry AAS
}

@test "roles are found through aliases, bare base names and circles of classes" {
    caex '<InstanceHierarchy Name="H">
        <InternalElement Name="Aa" ID="a"><RoleRequirements RefBaseRoleClassPath="Ext@Far/Pump"/></InternalElement>
        <InternalElement Name="Bb" ID="b"><SupportedRoleClass RefRoleClassPath="[L]/[Pump]/[Big/Small]"/></InternalElement>
        <InternalElement Name="Cc" ID="c"><RoleRequirements RefBaseRoleClassPath="L/X"/></InternalElement>
        </InstanceHierarchy><RoleClassLib Name="L">
        <RoleClass Name="Pump"><RoleClass Name="Big/Small" RefBaseClassPath="Pump"/></RoleClass>
        <RoleClass Name="X" RefBaseClassPath="L/Y"/><RoleClass Name="Y" RefBaseClassPath="L/X"/></RoleClassLib>' >in.aml
    equals "$(aas-import aml in.aml --role Pump | query 'elements.value[0].idShort' | xargs)" 'Aa Bb'
}

@test "the owner is the first side" {
    owners() {
        aas-import aml "$PLANT" --path 'Robot 1' "$@" | query 'attributes, elements | .value[1].first.keys[-1].type' | xargs
    }
    equals "$(owners)" 'FragmentReference FragmentReference FragmentReference FragmentReference'
    equals "$(owners --owner aas)" 'Property Property Property Entity'
    equals "$(owners --aas-owns Frame)" 'FragmentReference Property Property FragmentReference'
}

@test "a type is kept only where the AAS has it and the value fits" {
    hierarchy "<InternalElement Name=\"E1\" ID=\"e\">$(attribute aa ' 5 ' xs:int; attribute bb 7,5 xs:double
        attribute cc x1 xs:ID; attribute dd ' two  words '; attribute ee 300 xs:byte
        attribute ff '<![CDATA[a<b]]> &amp; "c"' xs:string)</InternalElement>" >in.aml
    aas-import aml in.aml >shell.json
    equals "$(query 'attributes.value[0] | "\(.valueType) [\(.value)]"' shell.json)" 'xs:int [5]
xs:string [7,5]
xs:string [x1]
xs:string [ two  words ]
xs:string [300]
xs:string [a<b & "c"]'
    aas-validate --strict shell.json
}

@test "any name becomes an idShort, and the original is kept" {
    local -r long=$(printf 'ä%.0s' {1..200})
    hierarchy "<InternalElement Name=\"PN/IE 1\" ID=\"{e}\"><Description>$long$long$long$long$long$long</Description>
        $(for name in 2nd x '' Größe "$long" RelationBetweenPropertyAndAttribute; do attribute "$name" 1; done)
        </InternalElement>" >'my plant #1.aml'
    aas-import aml 'my plant #1.aml' >shell.json
    equals "$(query '(elements, attributes).value[0].idShort[:40]' shell.json | xargs)" \
        "PN_IE_1 x2nd x_ x_ Gr__e x$(printf '_%.0s' {1..39}) RelationBetweenPropertyAndAttribute_2"
    equals "$(query 'elements.value | (.[0] | original), .[1].first.keys[2].value' shell.json)" $'PN/IE 1\nAML/{e}'
    packs_strictly . <shell.json
    aas-validate --strict --metamodel 3.1 shell.json
    aas-import aml --check out.aasx 'my plant #1.aml'
}

@test "a missing or repeated ID gives a warning, and a link by path that --check can follow" {
    hierarchy "<InternalElement Name=\"Aa\">$(attribute vv 1; attribute vv 2)</InternalElement>
<InternalElement Name=\"Bb\" ID=\"b\">$(attribute vv 3)</InternalElement>
<InternalElement Name=\"Bb\" ID=\"b\">$(attribute vv 4)</InternalElement>" >in.aml
    aas-import aml in.aml >shell.json 2>notes
    contains "$(<notes)" 'in.aml:3:29: warning: H/Aa: it has no ID'
    contains "$(<notes)" 'in.aml:5:1: warning: H/Bb[2]: its ID is repeated'
    equals "$(query 'attributes.value[1].first.keys[2].value' shell.json | xargs)" \
        'CAEX@H/Aa.vv CAEX@H/Aa.vv[2] CAEX@H/Bb.vv CAEX@H/Bb[2].vv'
    aas-import aml --check --strict shell.json in.aml
}

@test "a link that would be too long is left out with a warning" {
    hierarchy "<InternalElement Name=\"Aa\" ID=\"a\">$(attribute "$(printf '%03000d' 0)" 1)</InternalElement>" >in.aml
    aas-import aml in.aml 2>notes | aas-validate --strict
    contains "$(<notes)" 'it is left out'
}

@test "the version comes from either generation of CAEX" {
    version_of() {
        echo "<CAEXFile SchemaVersion=\"2.15\">$1</CAEXFile>" | aas-import aml - --name x.aml |
            query 'aml | field("AutomationMLVersion")'
    }
    equals "$(version_of '<AdditionalInformation/><AdditionalInformation AutomationMLVersion="2.0"/>')" 2.0
    equals "$(version_of '<AdditionalInformation AutomationMLVersion="2.0"/>
        <SuperiorStandardVersion>Other 1</SuperiorStandardVersion>
        <SuperiorStandardVersion>AutomationML 2.10</SuperiorStandardVersion>')" 2.10
    contains "$(version_of '' 2>&1)" 'names no AutomationML version; its schema suggests 2.0'
}

@test "a component that is only a class is a type, with the class as its entry point" {
    caex "<SystemUnitClassLib Name=\"L\"><SystemUnitClass Name=\"Valve\" ID=\"v\">$(attribute DN 50)
        <InternalElement Name=\"Coil\" ID=\"c\"/></SystemUnitClass></SystemUnitClassLib>" >in.aml
    equals "$(aas-import aml in.aml | query '.assetAdministrationShells[0].assetInformation.assetKind,
        (aml | field("AutomationMLElementReference").keys[2].value), (elements, attributes).value[0].idShort' | xargs)" \
        'Type AML/v Valve Coil DN'
}

@test "--vocabulary idta-02075 writes that template's names" {
    local -r idta=https://admin-shell.io/idta/cds
    aas-import aml "$PLANT" --role Robot --vocabulary idta-02075 >shell.json
    equals "$(query 'aml | ., .submodelElements[] | "\(.idShort) \(meaning)"' shell.json)" "\
FactoryAutomationDataForPlant $idta/factoryAutomationDataForPlant/1
AutomationMLData $idta/automationMLData/1
AutomationMLVersion $idta/automationMLVersion/1
AutomationMLElementReference $idta/automationMLElementReference/1
AutomationMLAttributeAndInterfaceList $idta/automationMLAttributeAndInterfaceList/1"
    equals "$(query 'attributes.idShort' shell.json | xargs)" 'Payload x_ y_ Payload_2'
    equals "$(query '[attributes][1].value[] | meaning' shell.json | xargs)" \
        "$idta/xframe/1 $idta/relationBetweenPropertyAndAttribute/1"
    packs_strictly "$ENGINEERING" <shell.json
    sed 's/>150</>180</' "$PLANT" >new.aml
    equals "$(rules_of aas-import aml --check out.aasx new.aml)" aml-stale-shell
}
