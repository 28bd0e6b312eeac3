// @ts-check
// The three requests: a method call, a read and a write. None is ever repeated.
import { opcua } from "./client.js";
import { resolveNodes } from "./nodes.js";
import { drop, sessionFor, within } from "./sessions.js";
import { readVariables, toVariant } from "./variables.js";

export { dropAll } from "./sessions.js";

/** @typedef {import("./sessions.js").Session} Session */
/** @typedef {{object: string, method: string, input: string}} Call */
/** @typedef {{read: string[], describe?: boolean}} Read */
/** @typedef {{write: {node: string, type: string, value: import("./variables.js").Scalar}}} Write */
/** @typedef {import("./sessions.js").Target & (Call | Read | Write)} Request */
/**
 * @typedef {{output: string} | {values: import("./variables.js").Reading[]} | {status: string} |
 *           {error: string, sent: boolean}} Answer
 */
/** @typedef {{sent: boolean, late: boolean}} Progress */

// With these the server says that it has not run the method.
const NOT_RUN = /^Bad(NodeId|Method|UserAccessDenied|NotExecutable|ArgumentsMissing|TooManyArguments|InvalidArgument|TypeMismatch)/;

/** @type {(error: unknown) => string} */
function describe(error) {
    const text = String(error instanceof Error ? error.message : error);

    return /E(CONN|HOST|NET|NOTFOUND|AI_)\w*/.exec(text)?.[0] ?? text.replace(/\x1b\[[\d;]*m/g, "").replace(/\s+/g, " ").trim();
}

/**
 * What has been reported as not sent must not go out afterwards.
 * @type {(progress: Progress) => void}
 */
function markSent(progress) {
    if (progress.late) throw new Error("too late");
    progress.sent = true;
}

/** @type {(session: Session, text: string) => Promise<import("node-opcua").NodeId | string>} */
async function callTarget(session, text) {
    if (text.startsWith("nsu=")) {
        const [node] = await resolveNodes(session, [text]);

        return typeof node === "string" ? `${text} fails with ${node}` : node;
    }
    try {
        return opcua.resolveNodeId(text);
    } catch {
        return `${text} is no node id; write it like ns=3;s=Name or ns=3;i=7`;
    }
}

/** @type {(session: Session, request: Call, progress: Progress) => Promise<Answer>} */
async function call(session, { object, method, input }, progress) {
    const objectId = await callTarget(session, object);
    const methodId = await callTarget(session, method);

    if (typeof objectId === "string") return { error: objectId, sent: false };
    if (typeof methodId === "string") return { error: methodId, sent: false };
    markSent(progress);

    const inputArguments = [{ dataType: opcua.DataType.String, value: input }];
    const { statusCode, outputArguments } = await session.call({ objectId, methodId, inputArguments });
    const output = outputArguments?.[0]?.value;

    if (!statusCode.isGoodish()) return { error: `${method} fails with ${statusCode.name}`, sent: !NOT_RUN.test(statusCode.name) };
    return typeof output === "string" ? { output } : { error: `${method} returns no string`, sent: true };
}

/** @type {(session: Session, request: Write, progress: Progress) => Promise<Answer>} */
async function write(session, { write: { node, type, value } }, progress) {
    const [nodeId] = await resolveNodes(session, [node]);

    if (typeof nodeId === "string") return { status: nodeId };

    const variant = toVariant(type, value);

    markSent(progress);
    return { status: (await session.write({ nodeId, attributeId: opcua.AttributeIds.Value, value: { value: variant } })).name };
}

/** @type {(session: Session, request: Request, progress: Progress) => Promise<Answer>} */
async function perform(session, request, progress) {
    if ("read" in request) return { values: await readVariables(session, request.read, request.describe === true) };
    return "write" in request ? write(session, request, progress) : call(session, request, progress);
}

/** @type {(request: Request) => Promise<Answer>} */
export async function answer(request) {
    const progress = { sent: false, late: false };
    /** @type {Session | undefined} */
    let session;

    try {
        session = await sessionFor(request);
        return await within(request.timeout, perform(session, request, progress));
    } catch (error) {
        progress.late = true;
        void drop(request.endpoint);
        return { error: `${session ? "lost" : "cannot connect to"} ${request.endpoint}: ${describe(error)}`, sent: progress.sent };
    }
}
