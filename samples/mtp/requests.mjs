// @ts-check
// The transport's protocol, served by simulated modules without any OPC UA. A module makes one cycle for each read.
import { existsSync, mkdirSync, readFileSync, rmdirSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { NAMESPACE } from "./packer.mjs";

/**
 * @typedef {import("./module.mjs").Module} Module
 * @typedef {{id: number, endpoint: string, read?: string[], write?: {node: string, type: string, value: import("./packer.mjs").Value}}} Request
 */

/** @type {(node: string) => string} */
export const nameOf = (node) => node.replace(`nsu=${NAMESPACE};s=`, "");
/** @type {(request: Request) => string} */
export const hostOf = ({ endpoint }) => endpoint.replace(/^.*\/\/|[^\w.-].*$/g, "");

/** @type {(module: Module, request: Request) => {values?: object[], status?: string}} */
export function answer(module, { read = [], write }) {
    if (!write) {
        module.cycle();
        return {
            values: read.map(nameOf).map((name) => {
                const variable = module.variables.get(name);

                return variable
                    ? { type: variable.type, value: module.values[name], status: "Good", access: variable.writable ? 3 : 1 }
                    : { status: "BadNodeIdUnknown" };
            }),
        };
    }

    const variable = module.variables.get(nameOf(write.node));

    if (!variable?.writable) return { status: variable ? "BadNotWritable" : "BadNodeIdUnknown" };
    if (variable.type !== write.type) return { status: "BadTypeMismatch" };
    module.values[nameOf(write.node)] = write.value;
    return { status: "Good" };
}

/** The memory is in a file, so that it lasts, and several clients share it. @type {<T>(module: Module, file: string, use: () => T) => T} */
export function withMemory(module, file, use) {
    for (let tries = 0; ; tries++) {
        try {
            mkdirSync(`${file}.lock`);
            break;
        } catch (error) {
            if (tries === 10000) throw error;
            Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        }
    }
    try {
        if (existsSync(file)) module.values = JSON.parse(readFileSync(file, "utf8"));

        const result = use();

        writeFileSync(file, JSON.stringify(module.values));
        return result;
    } finally {
        rmdirSync(`${file}.lock`);
    }
}

/** @type {(respond: (request: Request) => object) => void} */
export function serve(respond) {
    // With a handler, the signal waits until the lock is free.
    process.on("SIGTERM", () => process.exit());
    console.log(JSON.stringify({ ready: 2 }));
    createInterface({ input: process.stdin }).on("line", (line) => {
        /** @type {Request} */
        const request = JSON.parse(line);

        console.log(JSON.stringify({ id: request.id, ...respond(request) }));
    });
}
