// @ts-check
// All of node-opcua, for the simulators.
import { load } from "./load.js";

export const opcua = await load("node-opcua");
