// @ts-check
// The half of node-opcua that a client needs.
import { load } from "./load.js";

export const opcua = await load("node-opcua-client", "node-opcua-common");
