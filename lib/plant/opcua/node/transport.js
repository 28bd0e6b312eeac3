// @ts-check
// The OPC UA transport: a JSON line in, a JSON line out. See TRANSPORT in i40-plc(1).
import { createInterface } from "node:readline";
import { obstacle } from "./load.js";

/** @type {(line: object) => void} */
const print = (line) => void process.stdout.write(`${JSON.stringify(line)}\n`);

if (obstacle) {
    print({ error: obstacle });
    process.exit(2);
}

const { answer, dropAll } = await import("./requests.js");

/** @returns {Promise<never>} */
async function end() {
    await dropAll();
    process.exit(0);
}

process.on("SIGTERM", end);
process.stdout.on("error", end);
print({ ready: 2 });
for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);

    print({ id: request.id, ...(await answer(request)) });
}
await end();
