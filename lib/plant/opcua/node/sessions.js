// @ts-check
// One session for each endpoint. One that has failed is dropped, and the next request opens a new one.
import { opcua } from "./client.js";
import { login, securityOptions } from "./security.js";

/**
 * @typedef {object} Target
 * @property {string} endpoint
 * @property {number} timeout in milliseconds
 * @property {import("./security.js").Settings} [connection]
 * @property {string} [folder]
 */
/** @typedef {import("node-opcua").ClientSession} Session */
/** @typedef {{client: import("node-opcua").OPCUAClient, session?: Session}} Connection */

const CLOSING_TIME = 1000;

/** @type {Map<string, Connection>} */
const connections = new Map();

/** @type {<T>(milliseconds: number, work: Promise<T>) => Promise<T>} */
export function within(milliseconds, work) {
    return new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`no answer within ${milliseconds / 1000} s`)), milliseconds);

        work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
}

/** @type {(endpoint: string) => Promise<void>} */
export async function drop(endpoint) {
    const connection = connections.get(endpoint);

    connections.delete(endpoint);
    await connection?.client.disconnect().catch(() => {});
}

/** @returns {Promise<void>} */
export async function dropAll() {
    await within(CLOSING_TIME, Promise.all([...connections.keys()].map(drop))).catch(() => {});
}

/** @type {(target: Target) => Promise<Session>} */
export async function sessionFor({ endpoint, connection: settings, folder = ".", timeout }) {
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
