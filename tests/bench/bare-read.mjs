// bare-read.mjs TRANSPORT_FOLDER ENDPOINT COUNT LIMIT: the least that node-opcua needs to print so many values.
import { createRequire } from "node:module";

const [folder, endpoint, count, limit] = process.argv.slice(2);
const require = createRequire(`${folder}/`);
const { AttributeIds, OPCUAClient } = require("node-opcua-client");
const { InMemoryCertificateKeyPairProvider } = require("node-opcua-common");
const certificateKeyPairProvider = new InMemoryCertificateKeyPairProvider();

await certificateKeyPairProvider.ensureCertificateExists({ applicationUri: "urn:bare", subject: "/CN=bare" });
await OPCUAClient.create({ applicationUri: "urn:bare", certificateKeyPairProvider }).withSessionAsync(endpoint, async (session) => {
    const index = (await session.readNamespaceArray()).indexOf("urn:test:many");
    const nodes = Array.from({ length: Number(count) }, (_, i) => ({ nodeId: `ns=${index};i=${i + 1}`, attributeId: AttributeIds.Value }));

    while (nodes.length) console.log((await session.read(nodes.splice(0, Number(limit)))).map(({ value }) => value.value).join("\n"));
});
process.exit(0);
