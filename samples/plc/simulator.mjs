// @ts-check
// simulator.mjs TRANSPORT_FOLDER WORK_FOLDER [MODULE]: the bar as an OPC UA server, on a free loopback port.
//
// It prints its endpoint, and then each call with the reservations after it, as JSON lines. In the work folder:
//   DEVICE.stuck    while it exists, the device's action stays in progress
//   DEVICE.broken   its action fails
//   DEVICE.silent   it does not answer
//   password        the user "barkeeper" may log in with this password
//   server.pem      is written at the start: the server's certificate
// SIGUSR2 cuts the server off from the network, or brings it back.
// The default export of MODULE is called with the library and the server, to add more nodes.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { X509Certificate } from "node:crypto";
import { pathToFileURL } from "node:url";
import { Bar, DEVICES, NAMESPACE } from "./bar.mjs";
import { freePort } from "./ports.mjs";

const [transportFolder, workFolder, addition] = process.argv.slice(2);
/** @type {{opcua: typeof import("node-opcua")}} */
const { opcua } = await import(pathToFileURL(resolve(transportFolder, "library.js")).href);

/** @type {(name: string) => boolean} */
const has = (name) => existsSync(join(workFolder, name));
/** @type {(event: object) => void} */
const print = (event) => void process.stdout.write(`${JSON.stringify(event)}\n`);
const bar = new Bar((device) => (has(`${device}.stuck`) ? "stuck" : has(`${device}.broken`) ? "broken" : undefined));

/** @type {(namespace: import("node-opcua").INamespace, object: import("node-opcua").UAObject, device: string, name: string) => void} */
function addMethod(namespace, object, device, name) {
    const dataType = opcua.DataType.String;
    const method = namespace.addMethod(object, {
        browseName: name,
        nodeId: `s=${device}.${name}`,
        inputArguments: [{ name: "Message", dataType }],
        outputArguments: [{ name: "Reply", dataType }],
    });

    method.bindMethod((/** @type {import("node-opcua").Variant[]} */ [input], _context, done) => {
        const reply = has(`${device}.silent`) ? undefined : bar.call(device, name, String(input.value));

        print({ device, method: name, call: input.value, reply, reservations: bar.reservations() });
        if (reply) done(null, { statusCode: opcua.StatusCodes.Good, outputArguments: [{ dataType, value: reply }] });
    });
}

/** @type {(name: string) => import("node-opcua").OPCUACertificateManager} */
const certificates = (name) =>
    new opcua.OPCUACertificateManager({ rootFolder: resolve(workFolder, name), automaticallyAcceptUnknownCertificate: true });
const port = await freePort();
const server = new opcua.OPCUAServer({
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    port,
    serverCertificateManager: certificates("server-pki"),
    userCertificateManager: certificates("user-pki"),
    userManager: {
        isValidUser: (/** @type {string} */ user, /** @type {string} */ password) =>
            user === "barkeeper" && has("password") && password === readFileSync(join(workFolder, "password"), "utf8").trim(),
    },
});

await server.initialize();

const addressSpace = /** @type {import("node-opcua").AddressSpace} */ (server.engine.addressSpace);
const namespace = addressSpace.getOwnNamespace();

for (const [device, { action }] of Object.entries(DEVICES)) {
    const object = namespace.addObject({ organizedBy: addressSpace.rootFolder.objects, browseName: device, nodeId: `s=${device}` });

    for (const name of ["Submodel", "Support", "Reserve", "Free", action]) addMethod(namespace, object, device, name);
}

const variables = addressSpace.registerNamespace(NAMESPACE);

for (const name of Object.keys(bar.variables)) {
    variables.addVariable({
        componentOf: `ns=${namespace.index};s=${name.split(".")[0]}`,
        browseName: name.split(".")[1],
        nodeId: `s=${name}`,
        dataType: "Double",
        minimumSamplingInterval: 100,
        value: { get: () => new opcua.Variant({ dataType: opcua.DataType.Double, value: bar.variables[name] }) },
    });
}
if (addition) (await import(pathToFileURL(addition).href)).default(opcua, server);
await server.start();
writeFileSync(join(workFolder, "server.pem"), new X509Certificate(server.getCertificate()).toString());

let reachable = true;

process.on("SIGUSR2", async () => {
    reachable = !reachable;
    await (reachable ? server.resumeEndPoints() : server.suspendEndPoints());
    if (!reachable) server.getChannels().forEach((channel) => channel.abruptlyInterrupt());
    print({ reachable });
});
print({ endpoint: `opc.tcp://127.0.0.1:${port}` });
