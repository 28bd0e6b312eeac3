// @ts-check
// Reads variables within the server's limits, and converts values between OPC UA and JSON.
import { opcua } from "./client.js";
import { resolveNodes } from "./nodes.js";

/** @typedef {import("./sessions.js").Session} Session */
/** @typedef {import("node-opcua").DataValue} DataValue */
/** @typedef {import("node-opcua").NodeId} NodeId */
/** @typedef {boolean | number | string} Scalar */
/** @typedef {{status: string, type?: string, value?: Scalar, access?: number}} Reading */

const { AttributeIds, DataType, VariantArrayType } = opcua;
const MAX_NODES_PER_READ = "i=11705";
const TOO_MUCH = /Bad(TooManyOperations|ResponseTooLarge|RequestTooLarge|EncodingLimitsExceeded)/;
const ENUMERATION = 29;
const DEEPEST_TYPE = 16;
/** @type {Record<string, number>} */
const SPECIAL_REALS = { NaN: NaN, INF: Infinity, "-INF": -Infinity };

/** @type {WeakMap<Session, number>} */
const limits = new WeakMap();

/** @type {(session: Session, nodes: NodeId[], attributeId: number) => Promise<DataValue[]>} */
async function readAttribute(session, nodes, attributeId) {
    /** @type {DataValue[]} */
    const results = [];

    if (!limits.has(session)) {
        const stated = (await session.read({ nodeId: MAX_NODES_PER_READ, attributeId: AttributeIds.Value })).value.value;

        limits.set(session, stated > 0 ? stated : Infinity);
    }
    while (results.length < nodes.length) {
        const batch = nodes.slice(results.length, results.length + (limits.get(session) ?? Infinity));

        try {
            const values = await session.read(batch.map((nodeId) => ({ nodeId, attributeId })));

            if (values.length !== batch.length) throw new Error(`${values.length} values for ${batch.length} nodes`);
            results.push(...values);
        } catch (error) {
            // Not every server states its limit, and long texts may fill a message before it is reached.
            if (batch.length === 1 || !TOO_MUCH.test(String(error))) throw error;
            limits.set(session, batch.length >> 1);
        }
    }
    return results;
}

/** @type {(variant: import("node-opcua").Variant) => Scalar | undefined} */
function toJson({ dataType, value }) {
    switch (dataType) {
        case DataType.Int64:
        case DataType.UInt64: {
            const bits = (BigInt(value[0] >>> 0) << 32n) | BigInt(value[1] >>> 0);

            return String(dataType === DataType.Int64 ? BigInt.asIntN(64, bits) : bits);
        }
        case DataType.Float:
        case DataType.Double:
            if (!Number.isFinite(value)) return String(value).replace("Infinity", "INF");
            // JSON.stringify would print an integer that is too long for many readers.
            return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : value;
        case DataType.String:
            return value ?? "";
        case DataType.LocalizedText:
            return value?.text ?? "";
        case DataType.DateTime:
            return value?.toJSON() ?? undefined;
        case DataType.ByteString:
            return value?.toString("base64") ?? "";
        case DataType.StatusCode:
            return value.name;
        default:
            return typeof value === "object" ? undefined : value;
    }
}

/** @type {(result: DataValue) => Reading} */
function toReading({ statusCode, value: variant }) {
    const status = statusCode.name;

    if (!status.startsWith("Good") || variant.dataType === DataType.Null) return { status };
    if (variant.arrayType !== VariantArrayType.Scalar) return { type: `${DataType[variant.dataType]}[]`, status };
    return { type: DataType[variant.dataType], value: toJson(variant), status };
}

/**
 * A PLC declares types of its own, such as REAL, below the built-in ones.
 * @type {(session: Session, declared: NodeId | undefined) => Promise<string | undefined>}
 */
async function builtInType(session, declared) {
    for (let type = declared, depth = 0; type && depth < DEEPEST_TYPE; depth++) {
        if (type.namespace === 0 && type.value === ENUMERATION) return "Int32";
        if (type.namespace === 0 && typeof type.value === "number" && type.value <= DataType.ExtensionObject)
            return type.value ? DataType[type.value] : undefined;

        const browseDirection = opcua.BrowseDirection.Inverse;

        type = (await session.browse({ nodeId: type, browseDirection, referenceTypeId: "HasSubtype" })).references?.[0]?.nodeId;
    }
    return undefined;
}

/** @type {(session: Session, nodes: NodeId[], readings: Reading[]) => Promise<void>} */
async function describe(session, nodes, readings) {
    const levels = await readAttribute(session, nodes, AttributeIds.UserAccessLevel);
    const untyped = [...readings.keys()].filter((i) => !readings[i].type);
    const declared = await readAttribute(session, untyped.map((i) => nodes[i]), AttributeIds.DataType);
    /** @type {Map<string, string | undefined>} */
    const types = new Map();

    levels.forEach(({ value: { value } }, i) => typeof value === "number" && (readings[i].access = value & 3));
    for (const [position, { value: { value: type } }] of declared.entries()) {
        if (!types.has(String(type))) types.set(String(type), await builtInType(session, type));
        readings[untyped[position]].type = types.get(String(type));
    }
}

/** @type {(session: Session, texts: string[], describes: boolean) => Promise<Reading[]>} */
export async function readVariables(session, texts, describes) {
    const resolved = await resolveNodes(session, texts);
    const nodes = resolved.filter((node) => typeof node !== "string");
    const readings = (await readAttribute(session, nodes, AttributeIds.Value)).map(toReading);
    let next = 0;

    if (describes) await describe(session, nodes, readings);
    return resolved.map((node) => (typeof node === "string" ? { status: node } : readings[next++]));
}

/**
 * The caller has checked that the value fits the type.
 * @type {(type: string, value: Scalar) => import("node-opcua").Variant}
 */
export function toVariant(type, value) {
    const scalar = { dataType: DataType[/** @type {keyof typeof DataType} */ (type)], arrayType: VariantArrayType.Scalar };

    if (type === "Int64" || type === "UInt64") {
        const bits = BigInt.asUintN(64, BigInt(value));

        return new opcua.Variant({ ...scalar, value: [Number(bits >> 32n), Number(bits & 0xffffffffn)] });
    }
    if (type === "Float" || type === "Double") return new opcua.Variant({ ...scalar, value: SPECIAL_REALS[String(value)] ?? Number(value) });
    return new opcua.Variant({ ...scalar, value });
}
