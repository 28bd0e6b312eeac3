// More variables for the simulated bar. MANY says how many numbered ones, and LIMIT how many may be read at once.
// In the current folder, the size of each read is added to ./reads. While ./limit.silent exists the server does not
// state its limit, and once ./renumber does, the namespace urn:test:moving has another index.
import { appendFileSync, existsSync } from "node:fs";

export default function addVariables(opcua, server) {
    const space = server.engine.addressSpace;
    const limit = Number(process.env.LIMIT ?? 100);
    const [types, many, odd, first, second] = ["types", "many", "a;b", "moving", "spare"].map((name) => space.registerNamespace(`urn:test:${name}`));
    const add = (namespace, nodeId, dataType, value, accessLevel = "CurrentRead", status = "Good") => {
        const arrayType = dataType === "Int32" ? "Array" : "Scalar";
        const variable = namespace.addVariable({ browseName: nodeId, nodeId, dataType, accessLevel, userAccessLevel: accessLevel, valueRank: -2 });

        variable.setValueFromSource({ dataType, arrayType, value }, opcua.StatusCodes[status]);
        return variable;
    };

    add(types, "s=Boolean", "Boolean", true);
    add(types, "s=Float", "Float", 0.1);
    add(types, "s=Huge", "Double", 1e20);
    add(types, "s=Infinite", "Float", -Infinity);
    add(types, "s=Int64", "Int64", [0x80000000, 0]);
    add(types, "s=UInt64", "UInt64", [0xffffffff, 0xffffffff]);
    add(types, "s=String", "String", 'a "b"; ä');
    add(types, "s=DateTime", "DateTime", new Date("2031-04-20T01:02:03Z"));
    add(types, "s=Array", "Int32", [1, 2]);
    add(types, "s=Uncertain", "Double", 5, "CurrentRead", "UncertainLastUsableValue");
    add(types, "s=Broken", "Double", 5, "CurrentRead", "BadSensorFailure");
    add(types, "s=Count", "Int64", [0, 0], "CurrentRead | CurrentWrite");
    add(types, "s=Speed", "Float", 0, "CurrentRead | CurrentWrite");
    add(types, "s=User", "String", "").readValue = (context) =>
        new opcua.DataValue({ value: { dataType: "String", value: context.getUserName() } });
    add(odd, "i=7", "Byte", 7);
    add(first, "s=Index", "String", "first");
    add(second, "s=Index", "String", "second");
    for (let number = 1; number <= Number(process.env.MANY ?? 250); number++) add(many, `i=${number}`, "UInt32", number);

    server.engine.serverCapabilities.operationLimits.maxNodesPerRead = limit;
    space.findNode("i=11705").readValue = () =>
        new opcua.DataValue({ value: { dataType: "UInt32", value: existsSync("limit.silent") ? 0 : limit } });
    server.on("request", (request) => request.nodesToRead && appendFileSync("reads", `${request.nodesToRead.length}\n`));
    server.on("create_session", () => {
        if (existsSync("renumber")) [first.namespaceUri, second.namespaceUri] = ["urn:test:spare", "urn:test:moving"];
    });
}
