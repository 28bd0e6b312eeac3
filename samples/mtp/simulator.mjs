// @ts-check
// simulator.mjs TRANSPORT_FOLDER WORK_FOLDER NAME...: a packer for each name, as OPC UA servers on free loopback ports.
// It prints their endpoints, and then each change of state, as JSON lines.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { freePort } from "../plc/ports.mjs";
import { Module } from "./module.mjs";
import { NAMESPACE, PACKING } from "./packer.mjs";

const CYCLE_MILLISECONDS = 50;
const [transportFolder, workFolder, ...names] = process.argv.slice(2);
/** @type {{opcua: typeof import("node-opcua")}} */
const { opcua } = await import(pathToFileURL(resolve(transportFolder, "library.js")).href);
/** @type {(event: object) => void} */
const print = (event) => void process.stdout.write(`${JSON.stringify(event)}\n`);
/** @type {(name: string) => import("node-opcua").OPCUACertificateManager} */
const certificates = (name) => new opcua.OPCUACertificateManager({ rootFolder: resolve(workFolder, `${name}-pki`) });

/** @type {(module: Module, space: import("node-opcua").AddressSpace) => void} */
function addVariables(module, space) {
    const namespace = space.registerNamespace(NAMESPACE);

    for (const [node, { type, writable }] of module.variables) {
        const access = writable ? "CurrentRead | CurrentWrite" : "CurrentRead";

        namespace.addVariable({
            organizedBy: space.rootFolder.objects,
            browseName: node,
            nodeId: `s=${node}`,
            dataType: type,
            accessLevel: access,
            userAccessLevel: access,
            minimumSamplingInterval: CYCLE_MILLISECONDS,
            value: {
                get: () => new opcua.Variant({ dataType: type, value: module.values[node] }),
                set: (/** @type {import("node-opcua").Variant} */ { value }) => {
                    module.values[node] = value;
                    return opcua.StatusCodes.Good;
                },
            },
        });
    }
}

/** @type {(name: string) => Promise<string>} */
async function launch(name) {
    const module = new Module(PACKING);
    const port = await freePort();
    const server = new opcua.OPCUAServer({
        host: "127.0.0.1",
        hostname: "127.0.0.1",
        port,
        serverCertificateManager: certificates(name),
        userCertificateManager: certificates(`${name}-users`),
    });

    await server.initialize();
    addVariables(module, /** @type {import("node-opcua").AddressSpace} */ (server.engine.addressSpace));
    await server.start();
    setInterval(() => {
        const before = module.state;

        module.cycle();
        if (module.state !== before) print({ module: name, state: module.state });
    }, CYCLE_MILLISECONDS);
    return `opc.tcp://127.0.0.1:${port}`;
}

/** @type {Record<string, string>} */
const endpoints = {};

for (const name of names) endpoints[name] = await launch(name);
print({ endpoints });
