// @ts-check
// A transport for `i40-plc --via` that plays the bar by itself. It needs no PLC and no npm package.
import { createInterface } from "node:readline";
import { Bar, DEVICES, NAMESPACE } from "./bar.mjs";

const bar = new Bar();

/** @type {(node: string) => object} */
function reading(node) {
    const name = node.replace(`nsu=${NAMESPACE};s=`, "");

    return Object.hasOwn(bar.variables, name) ? { type: "Double", value: bar.variables[name], status: "Good" } : { status: "BadNodeIdUnknown" };
}

/** @type {(request: {read?: string[], write?: object, method: string, input: string}) => object} */
function answer({ read, write, method, input }) {
    if (read) return { values: read.map(reading) };
    if (write) return { status: "BadNotWritable" };

    const [, device, name] = /;s=(.*)\.(\w+)$/.exec(method) ?? [];

    return Object.hasOwn(DEVICES, device) ? { output: bar.call(device, name, input) } : { error: `no node ${method}`, sent: false };
}

console.log(JSON.stringify({ ready: 2 }));
for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);

    console.log(JSON.stringify({ id: request.id, ...answer(request) }));
}
