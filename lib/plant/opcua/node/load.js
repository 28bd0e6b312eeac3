// @ts-check
// Loads packages of node-opcua, so that they leave standard output alone.
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

const [major, minor] = process.versions.node.split(".").map(Number);

/** Why node-opcua cannot run here, or undefined. */
export const obstacle =
    major > 22 || (major === 22 && minor >= 13)
        ? undefined
        : `OPC UA needs Node.js 22.13, not ${process.versions.node}; run: npm ci --prefix ${dirname(fileURLToPath(import.meta.url))}`;

/** @type {(...names: string[]) => Promise<typeof import("node-opcua")>} */
export async function load(...names) {
    if (obstacle) throw new Error(obstacle);
    console.log = process.env.I40_PLC_DEBUG ? console.error : () => {};
    return Object.assign({}, ...(await Promise.all(names.map((name) => import(name)))));
}
