// @ts-check
// From the text of a node id to the node in one session. A server may number its namespaces anew at each start.
import { opcua } from "./client.js";

/** @typedef {import("./sessions.js").Session} Session */
/** @typedef {import("node-opcua").NodeId} NodeId */

const NAMESPACE_ARRAY = "i=2255";
const NODE_ID = /^(?:ns=(\d{1,5});|nsu=([^;]*);)?(i=\d{1,10}|s=.+|g=[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}|b=[\w+/]+=*)$/s;

/** @type {WeakMap<Session, string[]>} */
const tables = new WeakMap();

/** @type {(escaped: string) => string} */
const uriOf = (escaped) => escaped.replace(/%(3B|25)/gi, decodeURIComponent);

/** @type {(identifier: string, index: number) => NodeId | string} */
function inNamespace(identifier, index) {
    const { NodeIdType } = opcua.NodeId;
    const value = identifier.slice(2);

    if (index > 0xffff || (identifier[0] === "i" && Number(value) > 0xffffffff)) return "BadNodeIdInvalid";
    if (identifier[0] === "i") return new opcua.NodeId(NodeIdType.NUMERIC, Number(value), index);
    if (identifier[0] === "b") return new opcua.NodeId(NodeIdType.BYTESTRING, Buffer.from(value, "base64"), index);
    return new opcua.NodeId(identifier[0] === "g" ? NodeIdType.GUID : NodeIdType.STRING, value, index);
}

/**
 * For each text its node id, or the status that says why it has none.
 * @type {(session: Session, texts: string[]) => Promise<(NodeId | string)[]>}
 */
export async function resolveNodes(session, texts) {
    const parsed = texts.map((text) => NODE_ID.exec(text));
    let table = tables.get(session) ?? [];

    // Namespaces may be added while a session lasts, so one that is missing is asked for again.
    if (parsed.some((parts) => parts?.[2] !== undefined && !table.includes(uriOf(parts[2])))) {
        table = (await session.read({ nodeId: NAMESPACE_ARRAY, attributeId: opcua.AttributeIds.Value })).value.value ?? [];
        tables.set(session, table);
    }
    return parsed.map((parts) => {
        if (!parts) return "BadNodeIdInvalid";

        const index = parts[2] === undefined ? Number(parts[1] ?? 0) : table.indexOf(uriOf(parts[2]));

        return index < 0 ? "BadNodeIdUnknown" : inNamespace(parts[3], index);
    });
}
