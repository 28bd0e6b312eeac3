// @ts-check
// A transport for `i40-mtp --via` that plays a packer for each endpoint. It needs no PLC and no npm package, and
// connects to nothing. Each packer's memory is the file HOST.state in the current folder.
import { Module } from "./module.mjs";
import { PACKING } from "./packer.mjs";
import { answer, hostOf, serve, withMemory } from "./requests.mjs";

serve((request) => {
    const module = new Module(PACKING);

    return withMemory(module, `${hostOf(request)}.state`, () => answer(module, request));
});
