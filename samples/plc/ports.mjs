// @ts-check
import { createServer } from "node:net";

/** @returns {Promise<number>} a port on loopback that nobody listens on */
export function freePort() {
    return new Promise((found) => {
        const probe = createServer().listen(0, "127.0.0.1", () => {
            const { port } = /** @type {import("node:net").AddressInfo} */ (probe.address());

            probe.close(() => found(port));
        });
    });
}
