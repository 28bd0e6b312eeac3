// @ts-check
// Makes the manifest of a simulated module. `node manifest.mjs >packer.aml` renews the sample's.
import { fileURLToPath } from "node:url";
import { assemblies, NAMESPACE, PACKING, QUESTIONS } from "./packer.mjs";

/** @typedef {import("./packer.mjs").Value} Value */

const LINK = 'RefAttributeType="MTPATLib/IDReferenceType/IDLinkAttributeType"';

/** @type {(name: string, value: Value) => string} */
const attribute = (name, value) => `<Attribute Name="${name}"><Value>${value}</Value></Attribute>`;
/** @type {(tag: string, attributes: string, lines: string[]) => string[]} */
const nest = (tag, attributes, lines) => [`<${tag} ${attributes}>`, ...lines.map((line) => `  ${line}`), `</${tag}>`];
/** @type {(name: string, id: string, path: string, lines: string[]) => string[]} */
const element = (name, id, path, lines) => nest("InternalElement", `Name="${name}" ID="${id}" RefBaseSystemUnitPath="${path}"`, lines);

/** @type {(name: string, path: string) => string[]} */
const aspect = (name, path) =>
    element(name, `set-${name}`, path,
        nest("ExternalInterface", `Name="AspectReference" ID="link-${name}" RefBaseClassPath="MTPICLib/AspectSetReference"`,
            [attribute("AspectRef", `aspect-${name}`)]));

/** @type {(procedure: import("./packer.mjs").Procedure) => string[]} */
function classification({ execution, irdi }) {
    const entries = [
        ...(execution ? [["ModuleTypePackage:Logistics", "Machine", execution, `ModuleTypePackage-Logistics#${execution}#10`]] : []),
        ...(irdi ? [["Example catalogue", "Process", "Packing", irdi]] : []),
    ].flatMap((values, position) =>
        nest("Attribute", `Name="${position + 1}" RefAttributeType="MTPServiceATLib/FunctionClassificationAttribute"`,
            ["Standard", "Level", "Type", "IRDI"].map((name, field) => attribute(name, values[field]))));

    return entries.length ? nest("Attribute", 'Name="Classification" RefAttributeType="AutomationMLBaseAttributeTypeLib/OrderedListType"', entries) : [];
}

/** @type {(owner: string, parameters: import("./packer.mjs").Parameter[]) => string[]} */
const parameterElements = (owner, parameters) =>
    parameters.flatMap(({ name, kind }) =>
        element(name, `${owner}.${name}`, `MTPServiceSUCLib/ServiceParameter/${kind}`, [attribute("RefID", `ref-${owner}.${name}`)]));

/** @type {(service: import("./packer.mjs").Service) => string[]} */
const serviceElement = ({ name, asks, parameters, procedures }) =>
    element(name, name, "MTPServiceSUCLib/Service", [
        attribute("RefID", `ref-${name}`),
        ...parameterElements(name, parameters),
        ...procedures.flatMap((procedure) =>
            element(procedure.name, `${name}.${procedure.name}`, "MTPServiceSUCLib/Service/Procedure", [
                attribute("RefID", `ref-${name}.${procedure.name}`),
                attribute("ProcedureID", procedure.id),
                attribute("IsSelfCompleting", Boolean(procedure.completes)),
                attribute("IsDefault", Boolean(procedure.isDefault)),
                ...classification(procedure),
                ...parameterElements(`${name}.${procedure.name}`, procedure.parameters),
            ])),
        ...(asks ? nest("RoleRequirements", 'RefBaseRoleClassPath="MTPLogisticsRCLib/HasLogisticsInteraction"', [attribute("TextRef", "Questions")]) : []),
    ]);

/** @type {(assembly: import("./packer.mjs").Assembly) => string[]} */
const instance = ({ tag, className, constants, variables }) =>
    element(tag, `if-${tag}`, `MTPDataObjectSUCLib/DataAssembly/${className}`, [
        attribute("RefID", `ref-${tag}`),
        attribute("TagName", tag),
        ...(className.endsWith("ArrayServParam") ? ['<Attribute Name="VType" AttributeDataType="xs:float"/>'] : []),
        ...Object.entries(constants).map(([name, value]) => attribute(name, value)),
        ...variables.map(({ name, value }) => {
            const preset = /^VM(in|ax)$/.test(name) ? `<DefaultValue>${value}</DefaultValue>` : "";

            return `<Attribute Name="${name}" ${LINK}>${preset}<Value>${tag}.${name}</Value></Attribute>`;
        }),
        ...(variables.some(({ name }) => name === "LogisticsQuestionID")
            ? ['<SupportedRoleClass RefRoleClassPath="MTPLogisticsRCLib/LogisticsInteractionExtension"/>']
            : []),
    ]);

/** @type {(assembly: import("./packer.mjs").Assembly) => string[]} */
const items = ({ tag, variables }) =>
    variables.map(({ name, writable }) =>
        `<ExternalInterface Name="${tag}.${name}" ID="${tag}.${name}" RefBaseClassPath="MTPCommunicationICLib/DataItem/OPCUAItem">` +
        `${attribute("Identifier", `${tag}.${name}`)}${attribute("Namespace", NAMESPACE)}${attribute("Access", writable ? 3 : 1)}</ExternalInterface>`);

/** @type {(service: import("./packer.mjs").Service) => string} */
export function manifest(service) {
    const questions = Object.entries(QUESTIONS).flatMap(([kind, number]) =>
        element(`${number}`, `question-${number}`, `MTPLogisticsSUCLib/LogisticsInteraction/LogisticsQuestion/${kind}`, [attribute("Text", kind)]));
    const communication = element("Communication", "Communication", "MTPSUCLib/CommunicationSet", [
        ...element("Instances", "Instances", "MTPSUCLib/CommunicationSet/InstanceList", assemblies(service).flatMap(instance)),
        ...element("Sources", "Sources", "MTPSUCLib/CommunicationSet/SourceList",
            element("PLC", "PLC", "MTPCommunicationSUCLib/ServerAssembly/OPCUAServer",
                [attribute("Endpoint", "opc.tcp://factory-setting.invalid:4840"), ...assemblies(service).flatMap(items)])),
    ]);

    return [
        '<?xml version="1.0" encoding="utf-8"?>',
        "<!-- Made by manifest.mjs. The interfaces have only the variables that the simulated module serves. -->",
        ...nest("CAEXFile", 'xmlns="http://www.dke.de/CAEX" SchemaVersion="3.0" FileName="Manifest.aml"', [
            ...nest("AdditionalInformation", 'DocumentVersions="Recommendations"', ['<Document DocumentIdentifier="VDI/VDE/NAMUR 2658-1:Manifest" Version="1.1.0"/>']),
            "<SuperiorStandardVersion>AutomationML 2.10</SuperiorStandardVersion>",
            '<SourceDocumentInformation OriginName="aas-tools" OriginID="aas-tools" OriginVersion="1" LastWritingDateTime="2026-12-24T00:00:00Z"/>',
            ...nest("InstanceHierarchy", 'Name="ModuleTypePackage" ID="manifest"',
                element("Packer", "Packer", "MTPSUCLib/ModuleTypePackage", [
                    attribute("Version", "1.0.0"),
                    ...aspect("Services", "MTPServiceSUCLib/ServiceSet"),
                    ...(service.asks ? aspect("Texts", "MTPTextSUCLib/TextSet") : []),
                    ...communication,
                ])),
            ...nest("InstanceHierarchy", 'Name="Services" ID="aspect-Services"', serviceElement(service)),
            ...(service.asks
                ? nest("InstanceHierarchy", 'Name="Texts" ID="aspect-Texts"', element("Questions", "Questions", "MTPLogisticsSUCLib/LogisticsInteraction", questions))
                : []),
        ]),
    ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(manifest(PACKING));
