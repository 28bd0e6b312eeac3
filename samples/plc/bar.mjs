// @ts-check
// The shells of a small bar, as a PLC would run them: a storage, an arm and two mixers.

/** @typedef {{type: string, action: string, position?: string, support: Record<string, number>}} Design */
/** @typedef {{holder?: string, until: number, calls: number}} State */

/** Support is by "operation/material". @type {Record<string, Design>} */
export const DEVICES = {
    storage: { type: "Storage", action: "Give", position: "4", support: { "1/Glass": 255 } },
    arm: { type: "Manipulator", action: "Transport", support: {} },
    "mixer-1": { type: "Mixer", action: "Change", position: "7", support: { "4/Rum": 200, "4/Cola": 90 } },
    "mixer-2": { type: "Mixer", action: "Change", position: "8", support: { "4/Rum": 120, "4/Cola": 220, "4/Juice": 255 } },
};

export const NAMESPACE = "urn:example:bar";

const RESERVATION_TIME = 2 * 60 * 1000;
const CALLS_PER_ACTION = 2;

export class Bar {
    /** @type {Record<string, State>} */
    states = Object.fromEntries(Object.keys(DEVICES).map((id) => [id, { until: 0, calls: 0 }]));
    /** Where each requester's product stands. @type {Map<string, string | undefined>} */
    positions = new Map();
    /** The variables that bar.aml links to, by their identifiers. @type {Record<string, number>} */
    variables = { "storage.Glasses": 24, "mixer-1.Level": 700, "mixer-2.Level": 450.5 };

    /** @param {(device: string) => "stuck" | "broken" | undefined} [trouble] what ails a device at the moment */
    constructor(trouble = () => undefined) {
        this.trouble = trouble;
    }

    /** @returns {Record<string, string>} the holder of each reserved device */
    reservations() {
        const held = Object.entries(this.states).filter(([, state]) => state.holder && Date.now() < state.until);

        return Object.fromEntries(held.map(([id, state]) => [id, String(state.holder)]));
    }

    /** @type {(device: string, method: string, input: string) => string} */
    call(device, method, input) {
        const [requester, , ...values] = input.split("/");
        const holder = this.reservations()[device];
        const head = `${method}/${requester}/${device}`;

        if (method === "Submodel") return `${head}/${DEVICES[device].type}`;
        if (method === "Support") return `${head}/${DEVICES[device].support[`${values[0]}/${values[1]}`] ?? 0}`;
        if (method === "Reserve") {
            if (!holder) this.states[device] = { holder: requester, until: Date.now() + RESERVATION_TIME, calls: 0 };
            return `${head}/${holder && holder !== requester ? "False" : "True"}`;
        }
        if (method === "Free") {
            if (holder === requester) this.states[device] = { until: 0, calls: 0 };
            return head;
        }
        return `${head}/${holder === requester ? this.act(device, requester, values) : "False/Stopped/Failed"}`;
    }

    /** @type {(device: string, requester: string, values: string[]) => string} */
    act(device, requester, values) {
        const { action, position } = DEVICES[device];
        const state = this.states[device];
        const from = action === "Transport" ? values[2] : position;

        if (++state.calls < CALLS_PER_ACTION || this.trouble(device) === "stuck") return "True/InProgress";
        state.calls = 0;
        if (this.trouble(device) === "broken" || (action === "Change" && (this.positions.get(requester) ?? from) !== from)) {
            return "True/Stopped/Failed";
        }
        this.positions.set(requester, action === "Transport" ? values[3] : position);
        if (action === "Give") this.variables["storage.Glasses"] -= Number(values.at(-1));
        if (action === "Change") this.variables[`${device}.Level`] -= Number(values.at(-1));
        return "True/Stopped/Done";
    }
}
