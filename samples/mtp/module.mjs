// @ts-check
// The PLC program of a simulated module with one service, after manifest 1.1.0. All of its memory is in `values`.
import { assemblies, QUESTIONS } from "./packer.mjs";

/** @typedef {import("./packer.mjs").Value} Value */
/** @typedef {import("./packer.mjs").Parameter & {tag: string}} Parameter */

/** @type {Record<string, number>} */
const STATE = Object.fromEntries(
    "STOPPED STARTING IDLE PAUSED EXECUTE STOPPING ABORTING ABORTED HOLDING HELD UNHOLDING PAUSING RESUMING RESETTING COMPLETING COMPLETED"
        .split(" ").map((name, position) => [name, 4 << position]));
/** @type {Record<string, string>} */
const AFTER = {
    STARTING: "EXECUTE", STOPPING: "STOPPED", ABORTING: "ABORTED", HOLDING: "HELD", UNHOLDING: "EXECUTE",
    PAUSING: "PAUSED", RESUMING: "EXECUTE", RESETTING: "IDLE", COMPLETING: "COMPLETED",
};
/** @type {[code: number, from: RegExp, to: string][]} */
const COMMANDS = [
    [2, /^(COMPLETED|STOPPED|ABORTED)$/, "RESETTING"],
    [4, /^IDLE$/, "STARTING"],
    [8, /^(?!STOPP|ABORT)/, "STOPPING"],
    [16, /^(STARTING|EXECUTE|COMPLETING|PAUSING|PAUSED|RESUMING|UNHOLDING)$/, "HOLDING"],
    [32, /^HELD$/, "UNHOLDING"],
    [64, /^EXECUTE$/, "PAUSING"],
    [128, /^PAUSED$/, "RESUMING"],
    [256, /^(?!ABORT)/, "ABORTING"],
    [512, /^EXECUTE$/, "STARTING"],
    [1024, /^(EXECUTE|PAUSED)$/, "COMPLETING"],
];

export class Module {
    /** @param {import("./packer.mjs").Service} service */
    constructor(service) {
        this.service = service;
        this.variables = new Map(assemblies(service).flatMap(({ tag, variables }) => variables.map((variable) => [`${tag}.${variable.name}`, variable])));
        /** @type {Record<string, Value>} */
        this.values = Object.fromEntries([...this.variables].map(([node, { value }]) => [node, value]));
        /** @type {Parameter[]} */
        this.parameters = [
            ...service.parameters.map((parameter) => ({ ...parameter, tag: `${service.name}.${parameter.name}` })),
            ...service.procedures.flatMap(({ name, parameters }) =>
                parameters.map((parameter) => ({ ...parameter, tag: `${service.name}.${name}.${parameter.name}` }))),
        ].filter(({ kind }) => kind !== "ReportValue");
    }

    /** @type {(name: string, tag?: string) => Value} */
    get = (name, tag = this.service.name) => this.values[`${tag}.${name}`];
    /** @type {(name: string, value: Value, tag?: string) => void} */
    set = (name, value, tag = this.service.name) => void (this.values[`${tag}.${name}`] = value);

    /** Reads a request and clears it. @type {(name: string, tag?: string) => Value} */
    take(name, tag) {
        const value = this.get(name, tag);

        this.set(name, typeof value === "number" ? 0 : false, tag);
        return value;
    }

    /** @returns {string} */
    get state() {
        return Object.keys(STATE).find((name) => STATE[name] === this.get("StateCur")) ?? "";
    }

    /** @type {(tag: string) => void} */
    switchMode(tag) {
        const [off, operator, automatic, internal, external] =
            ["StateOffOp", "StateOpOp", "StateAutOp", "SrcIntOp", "SrcExtOp"].map((flag) => this.take(flag, tag));
        const asked = off && this.state === "IDLE" ? "Off" : operator ? "Op" : automatic && this.get("StateOpAct", tag) ? "Aut" : "";

        if (asked && !this.get("StateChannel", tag)) {
            for (const mode of ["Off", "Op", "Aut"]) this.set(`State${mode}Act`, mode === asked, tag);
            this.set("SrcExtAct", false, tag);
        } else if ((internal || external) && this.get("StateAutAct", tag) && !this.get("SrcChannel", tag)) {
            this.set("SrcExtAct", !internal, tag);
        }
        this.set("SrcIntAct", this.get("StateAutAct", tag) && !this.get("SrcExtAct", tag), tag);
    }

    /** @type {(parameter: Parameter) => void} */
    apply({ tag, length }) {
        this.set("VOut", this.get("VReq", tag), tag);
        if (length) this.set(`[${this.get("IndexCur", tag)}]`, this.get("VReq", tag), tag);
    }

    /** @type {(parameter: Parameter) => void} */
    takeValue(parameter) {
        const { tag, kind, min, length, ownMode } = parameter;
        const listens = this.get("SrcExtAct", ownMode ? tag : undefined);
        const index = Number(this.get("IndexExt", tag));
        const asked = this.get("VExt", tag);

        if (listens && length && index >= 0 && index < length) {
            this.set("IndexCur", index, tag);
            this.set("VOut", this.get(`[${index}]`, tag) ?? 0, tag);
        }
        if (listens)
            this.set("VReq", min === undefined ? asked : Math.min(Math.max(+asked, +this.get("VMin", tag)), +this.get("VMax", tag)), tag);
        this.set("ApplyEn", listens && (kind === "ProcedureParameter" || Boolean(length) || this.state === "IDLE"), tag);
        if (this.take("ApplyExt", tag) && this.get("ApplyEn", tag)) this.apply(parameter);
    }

    /** @type {(group: string, kind: string) => void} */
    applyGroup(group, kind) {
        const members = this.parameters.filter((parameter) => parameter.kind === kind);

        this.set(`${group}ApplyEn`, members.every(({ tag }) => this.get("ApplyEn", tag)));
        if (this.take(`${group}ApplyExt`) && this.get(`${group}ApplyEn`)) members.forEach((member) => this.apply(member));
    }

    /** @returns {typeof COMMANDS} */
    allowed() {
        return COMMANDS.filter(([code, from]) => !this.get("StateOffAct") && from.test(this.state) && (code !== 4 || this.get("ProcedureReq")));
    }

    /** For each object, a single execution asks where it goes. @returns {boolean} whether it has its answer */
    askForNode() {
        if (this.get("LogisticsQuestionID") === -1) {
            this.set("objects", +(this.get("objects") ?? 0) + 1);
            this.set("LogisticsQuestionID", QUESTIONS.TransportNodeRequest);
            this.set("LogisticsQuestionParam", `bag-${this.get("objects")}`);
        }
        return this.get("LogisticsAnswerID") !== -1;
    }

    /** @returns {string | undefined} the next state */
    work() {
        const procedure = this.service.procedures.find(({ id }) => id === this.get("ProcedureCur"));
        const tag = `${this.service.name}.${procedure?.name}`;

        if (procedure?.execution === "SES") return !this.get("hasObject") || this.askForNode() ? "PAUSING" : undefined;
        if (!procedure?.completes) return undefined;
        this.set("Packed.V", +this.get("Packed.V", tag) + 1, tag);
        return this.get("Packed.V", tag) >= this.get("Count.VOut", tag) ? "COMPLETING" : undefined;
    }

    /** @type {(state: string) => void} */
    enter(state) {
        if (state === "STARTING") {
            this.set("ProcedureCur", this.get("ProcedureReq"));
            for (const node of this.variables.keys()) if (node.endsWith(".V")) this.values[node] = 0;
        }
        if (state === "IDLE") this.set("ProcedureCur", 0);
        if (state !== "EXECUTE") this.set("hasObject", state === "RESUMING");
        if (this.service.asks) for (const name of ["LogisticsQuestionID", "LogisticsAnswerID"]) this.set(name, -1);
        this.set("StateCur", STATE[state]);
    }

    cycle() {
        const [external, panel] = [this.take("CommandExt"), this.take("CommandOp")];

        this.switchMode(this.service.name);
        for (const parameter of this.parameters) {
            if (parameter.ownMode) this.switchMode(parameter.tag);
            this.takeValue(parameter);
        }
        this.applyGroup("ProcParam", "ProcedureParameter");
        this.applyGroup("ConfigParam", "ConfigurationParameter");
        if (this.get("SrcExtAct"))
            this.set("ProcedureReq", this.service.procedures.some(({ id }) => id === this.get("ProcedureExt")) ? this.get("ProcedureExt") : 0);

        const code = this.get("SrcExtAct") ? external : this.get("StateOpAct") ? panel : 0;
        const next = this.allowed().find(([own]) => own === code)?.[2] ?? (this.state === "EXECUTE" ? this.work() : AFTER[this.state]);

        if (next) this.enter(next);
        this.set("CommandEn", this.allowed().reduce((sum, [own]) => sum + own, 0));
    }
}
