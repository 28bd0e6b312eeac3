// @ts-check
// module-transport.mjs [SCRIPT]: the sample's plain transport, with faults and with the earlier generations.
// Each write is noted in ./writes. HOST.poke is merged into that module's memory, and while HOST.away exists, it is
// out of reach. The host "carrier" is a transport order; `module-transport.mjs manifest` prints its manifest.
import { appendFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { manifest } from "../../samples/mtp/manifest.mjs";
import { Module } from "../../samples/mtp/module.mjs";
import { PACKING } from "../../samples/mtp/packer.mjs";
import { answer, hostOf, nameOf, serve, withMemory } from "../../samples/mtp/requests.mjs";

/** @type {import("../../samples/mtp/packer.mjs").Service} */
const CARRIER = {
    name: "Order",
    parameters: [],
    procedures: ("PushRequested PullRequested Transport TransportAwaitRequested TransportAwaited TransportDeclined TransportArrived " +
        "TransferFromLea TransferFromLeaSucceeded Processing ProcessingSucceeded TransferToLea TransferToLeaSucceeded " +
        "ReroutingRequested ReroutingSucceeded")
        .split(" ").map((name, position) => ({ name, id: position + 1, parameters: [] })),
};
/** @type {Record<number, string>} */
const WORD_REQUESTS = { 4: "StateOffOp", 16: "StateOpOp", 64: "StateAutOp", 4096: "SrcIntOp", 8192: "SrcExtOp" };

if (process.argv[2] === "manifest") {
    console.log(manifest(CARRIER));
    process.exit();
}

/**
 * `lose` and `drop` name a write, as in ./writes: the first is done without a reply, the second not even done.
 * @type {{lose?: string, drop?: string, deaf?: boolean, earlier?: boolean, types?: Record<string, string>}}
 */
const script = JSON.parse(process.argv[2] || "{}");

/** Leaving Offline and Start apply the values, and the mode is one word too. @type {(module: Module) => void} */
function actEarlier(module) {
    const cycle = module.cycle.bind(module);
    const tags = [...module.variables.keys()].filter((node) => node.endsWith(".StateChannel")).map((node) => node.replace(/\.\w+$/, ""));

    for (const tag of tags) module.variables.set(`${tag}.OpMode`, { name: "OpMode", type: "UInt32", value: 0, writable: true });
    module.cycle = () => {
        const [wasOffline, wasIdle] = [module.get("StateOffAct"), module.state === "IDLE"];

        for (const tag of tags) module.set(WORD_REQUESTS[+module.get("OpMode", tag)] ?? "nothing", true, tag);
        cycle();
        for (const parameter of module.parameters)
            if (parameter.kind === "ProcedureParameter" ? wasIdle && module.state === "STARTING" : wasOffline && !module.get("StateOffAct"))
                module.apply(parameter);
        for (const tag of tags)
            module.set("OpMode", 128 * +module.get("StateOpAct", tag) + 256 * +module.get("StateAutAct", tag) + 16384 * +module.get("SrcIntAct", tag), tag);
    };
}

/** @type {(module: Module) => void} */
function ignoreCommands(module) {
    const take = module.take.bind(module);

    module.take = (name, tag) => (name === "CommandExt" ? 0 : take(name, tag));
}

serve((request) => {
    const host = hostOf(request);
    const module = new Module(host === "carrier" ? CARRIER : PACKING);
    const write = request.write && `${nameOf(request.write.node).replace(/^Packing\./, "")}=${request.write.value}`;

    if (existsSync(`${host}.away`)) return { error: "cannot connect", sent: false };
    if (script.earlier) actEarlier(module);
    if (script.deaf) ignoreCommands(module);
    for (const [node, type] of Object.entries(script.types ?? {})) module.variables.set(node, { name: node, type, value: 0, writable: false });
    return withMemory(module, `${host}.state`, () => {
        if (existsSync(`${host}.poke`)) {
            Object.assign(module.values, JSON.parse(readFileSync(`${host}.poke`, "utf8")));
            rmSync(`${host}.poke`);
        }
        if (write) appendFileSync("writes", `${host} ${write}\n`);

        const result = write && write === script.drop ? {} : answer(module, request);

        return write && (write === script.lose || write === script.drop) ? { error: "the connection broke", sent: true } : result;
    });
});
