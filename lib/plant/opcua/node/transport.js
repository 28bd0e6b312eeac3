// @ts-check
// The OPC UA transport of i40-plc: a JSON line in, a method call, a JSON line out. See TRANSPORT in i40-plc(1).
// It never repeats a call. A connection that has failed is dropped, and the next request opens a new one.
import { createInterface } from "node:readline";
import { opcua } from "./library.js";
import { login, securityOptions } from "./security.js";

/**
 * @typedef {object} Request
 * @property {number} id
 * @property {string} endpoint
 * @property {string} object
 * @property {string} method
 * @property {string} input
 * @property {number} timeout in milliseconds
 * @property {import("./security.js").Settings} [connection]
 * @property {string} [folder]
 */
/** @typedef {{output: string} | {error: string, sent: boolean}} Answer */
/** @typedef {{client: import("node-opcua").OPCUAClient, session?: import("node-opcua").ClientSession}} Connection */

// With these the server says that it has not run the method.
const NOT_RUN = /^Bad(NodeId|Method|UserAccessDenied|NotExecutable|ArgumentsMissing|TooManyArguments|InvalidArgument|TypeMismatch)/;
const CLOSING_TIME = 1000;

/** @type {Map<string, Connection>} */
const connections = new Map();

/** @type {<T>(milliseconds: number, work: Promise<T>) => Promise<T>} */
function within(milliseconds, work) {
    return new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`no answer within ${milliseconds / 1000} s`)), milliseconds);

        work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
}

/** @type {(endpoint: string) => Promise<void>} */
async function drop(endpoint) {
    const connection = connections.get(endpoint);

    connections.delete(endpoint);
    await connection?.client.disconnect().catch(() => {});
}

/** @type {(request: Request) => Promise<import("node-opcua").ClientSession>} */
async function sessionFor({ endpoint, connection: settings, folder = ".", timeout }) {
    const known = connections.get(endpoint)?.session;

    if (known) return known;

    const identity = login(settings, folder);
    const client = opcua.OPCUAClient.create({
        applicationName: "i40-plc",
        connectionStrategy: { maxRetry: 0 },
        defaultTransactionTimeout: 2 * timeout,
        // A PLC often knows itself by another name than the one that reaches it.
        endpointMustExist: false,
        keepSessionAlive: true,
        ...(await securityOptions(settings, folder)),
    });
    /** @type {Connection} */
    const connection = { client };

    connections.set(endpoint, connection);
    client.on("close", () => connection.session && connections.get(endpoint) === connection && drop(endpoint));
    connection.session = await within(timeout, client.connect(endpoint).then(() => client.createSession(identity)));
    return connection.session;
}

/** @type {(error: unknown) => string} */
function describe(error) {
    const text = String(error instanceof Error ? error.message : error);

    return /E(CONN|HOST|NET|NOTFOUND|AI_)\w*/.exec(text)?.[0] ?? text.replace(/\x1b\[[\d;]*m/g, "").replace(/\s+/g, " ").trim();
}

/** @type {(text: string) => import("node-opcua").NodeId} */
function nodeId(text) {
    try {
        return opcua.resolveNodeId(text);
    } catch {
        throw new Error(`${text} is no node id; write it like ns=3;s=Name or ns=3;i=7`);
    }
}

/** @type {(request: Request) => Promise<Answer>} */
async function answer(request) {
    let sent = false;

    try {
        const inputArguments = [{ dataType: opcua.DataType.String, value: request.input }];
        const call = { objectId: nodeId(request.object), methodId: nodeId(request.method), inputArguments };
        const session = await sessionFor(request);

        sent = true;

        const { statusCode, outputArguments } = await within(request.timeout, session.call(call));
        const output = outputArguments?.[0]?.value;

        if (!statusCode.isGoodish()) return { error: `${request.method} fails with ${statusCode.name}`, sent: !NOT_RUN.test(statusCode.name) };
        return typeof output === "string" ? { output } : { error: `${request.method} returns no string`, sent };
    } catch (error) {
        void drop(request.endpoint);
        return { error: `${sent ? "lost" : "cannot connect to"} ${request.endpoint}: ${describe(error)}`, sent };
    }
}

async function end() {
    await within(CLOSING_TIME, Promise.all([...connections.keys()].map(drop))).catch(() => {});
    process.exit(0);
}

process.on("SIGTERM", end);
process.stdout.on("error", end).write('{"ready":1}\n');
for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);

    process.stdout.write(`${JSON.stringify({ id: request.id, ...(await answer(request)) })}\n`);
}
await end();
