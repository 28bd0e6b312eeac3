// @ts-check
// node-opcua, loaded so that it leaves standard output alone.
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** @returns {Promise<typeof import("node-opcua")>} */
async function load() {
    const version = process.version;

    console.log = process.env.I40_PLC_DEBUG ? console.error : () => {};
    // On Node.js 20 and 21 the import makes a 4096-bit key, which takes seconds, only to print a warning.
    if (/^v2[01]\./.test(version)) Object.defineProperty(process, "version", { value: "v19.0.0" });
    try {
        return await import("node-opcua");
    } catch (error) {
        if (/** @type {NodeJS.ErrnoException} */ (error).code !== "ERR_MODULE_NOT_FOUND") throw error;
        console.error(`i40-plc: node-opcua is missing; run: npm ci --prefix ${dirname(fileURLToPath(import.meta.url))}`);
        return process.exit(2);
    } finally {
        Object.defineProperty(process, "version", { value: version });
    }
}

export const opcua = await load();
