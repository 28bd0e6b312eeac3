// @ts-check
// What the sample module consists of. Its manifest, its address space and its behaviour all follow from this.

/**
 * @typedef {boolean | number | string} Value
 * @typedef {{name: string, kind: "ProcedureParameter" | "ConfigurationParameter" | "ReportValue", type: string,
 *     min?: number, max?: number, unit?: number, length?: number, ownMode?: boolean}} Parameter
 * @typedef {{name: string, id: number, execution?: "CES" | "SES", irdi?: string, completes?: boolean, isDefault?: boolean,
 *     parameters: Parameter[]}} Procedure
 * @typedef {{name: string, asks?: boolean, parameters: Parameter[], procedures: Procedure[]}} Service
 * @typedef {{name: string, type: string, value: Value, writable: boolean}} Variable
 * @typedef {{tag: string, className: string, constants: Record<string, Value>, variables: Variable[]}} Assembly
 */

export const NAMESPACE = "urn:example:packer";
export const QUESTIONS = { ParameterRequest: 1, ParameterUpdatedInfo: 2, TransportNodeRequest: 3 };

/** @type {Service} */
export const PACKING = {
    name: "Packing",
    asks: true,
    parameters: [
        { name: "Label", kind: "ConfigurationParameter", type: "String", ownMode: true },
        { name: "Tare", kind: "ConfigurationParameter", type: "Float", min: 0, max: 5, unit: 1088, length: 10 },
    ],
    procedures: [
        {
            name: "Batch", id: 1, execution: "CES", irdi: "urn:example:service:packing", completes: true,
            parameters: [
                { name: "Count", kind: "ProcedureParameter", type: "Int32", min: 1, max: 1000 },
                { name: "Weight", kind: "ProcedureParameter", type: "Float", min: 0.5, max: 50, unit: 1088 },
                { name: "Packed", kind: "ReportValue", type: "Int32" },
            ],
        },
        { name: "Continuous", id: 2, execution: "CES", isDefault: true, parameters: [] },
        { name: "OnDemand", id: 3, execution: "SES", parameters: [] },
    ],
};

/** @type {(type: string, writable: boolean, names: string, value?: Value) => Variable[]} */
const some = (type, writable, names, value = type === "Boolean" ? false : type === "String" ? "" : 0) =>
    names.split(" ").map((name) => ({ name, type, value, writable }));

const MODES = [
    ...some("Boolean", true, "StateOffOp StateOpOp StateAutOp SrcIntOp SrcExtOp"),
    ...some("Boolean", false, "StateChannel SrcChannel StateOpAct StateAutAct SrcIntAct SrcExtAct"),
    ...some("Boolean", false, "StateOffAct", true),
];

/** @type {(owner: string, parameter: Parameter) => Assembly} */
function parameterAssembly(owner, { name, kind, type, min, max, unit, length, ownMode }) {
    const tag = `${owner}.${name}`;
    const family = { Float: "Ana", Int32: "DInt", String: "String" }[type];

    if (kind === "ReportValue") return { tag, className: `IndicatorElement/${family}View`, constants: {}, variables: some(type, false, "V") };
    return {
        tag,
        className: `ServiceElement/ParameterElement/${length ? "Array" : family}ServParam`,
        constants: { Sync: !ownMode, ...(unit && { VUnit: unit }), ...(length && { IndexMin: 0, IndexMax: length - 1 }) },
        variables: [
            ...some(type, true, length ? "VExt VOp" : "VExt", min),
            ...some(type, false, length ? "VInt VReq VOut" : "VReq VOut", min),
            ...(min === undefined ? [] : [...some(type, false, "VMin", min), ...some(type, false, "VMax", max)]),
            ...some("Boolean", false, "ApplyEn"),
            ...some("Boolean", true, "ApplyExt"),
            ...(length ? [...some("Int32", true, "IndexExt IndexOp"), ...some("Int32", false, "IndexInt IndexCur")] : []),
            ...(ownMode ? MODES : []),
        ],
    };
}

/** @type {(service: Service) => Assembly[]} */
export const assemblies = ({ name, asks, parameters, procedures }) => [
    {
        tag: name,
        className: "ServiceElement/ServiceControl",
        constants: {},
        variables: [
            ...some("UInt32", false, "StateCur", 16),
            ...some("UInt32", false, "CommandEn ProcedureReq ProcedureCur"),
            ...some("UInt32", true, "CommandOp CommandExt ProcedureExt"),
            ...some("Boolean", false, "ProcParamApplyEn ConfigParamApplyEn"),
            ...some("Boolean", true, "ProcParamApplyExt ConfigParamApplyExt"),
            ...MODES,
            ...(asks ? [...some("Int32", false, "LogisticsQuestionID", -1), ...some("String", false, "LogisticsQuestionParam")] : []),
            ...(asks ? [...some("Int32", true, "LogisticsAnswerID", -1), ...some("UInt32", true, "LogisticsAnswerTimeout")] : []),
        ],
    },
    ...parameters.map((parameter) => parameterAssembly(name, parameter)),
    ...procedures.flatMap((procedure) => [
        {
            tag: `${name}.${procedure.name}`,
            className: "ServiceElement/ProcedureHealthView",
            constants: {},
            variables: some("UInt32", false, "CommandInfo", 2046),
        },
        ...procedure.parameters.map((parameter) => parameterAssembly(`${name}.${procedure.name}`, parameter)),
    ]),
];
