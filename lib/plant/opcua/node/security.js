// @ts-check
// From the "connections" of a plant file to the options and the login of a client.
import { X509Certificate, createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { resolve } from "node:path";
import { opcua } from "./client.js";

/**
 * @typedef {object} Settings
 * @property {string} [securityMode]
 * @property {string} [securityPolicy]
 * @property {string} [serverCertificate]
 * @property {string} [certificate]
 * @property {string} [key]
 * @property {string} [user]
 * @property {string} [passwordFile]
 * @property {string} [passwordVariable]
 */

const MODES = ["None", "Sign", "SignAndEncrypt"];
const POLICIES = ["Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss"];

/** @type {(name: string, value: string, choices: string[]) => string} */
function oneOf(name, value, choices) {
    if (!choices.includes(value)) throw new Error(`${name} must be one of ${choices.join(", ")}`);
    return value;
}

/** @type {<T>(settings: Settings, name: keyof Settings, folder: string, parse: (bytes: Buffer) => T) => T} */
function readNamedFile(settings, name, folder, parse) {
    const path = settings[name];

    if (typeof path !== "string") throw new Error(`the connection needs "${name}", the name of a file`);
    try {
        return parse(readFileSync(resolve(folder, path)));
    } catch (error) {
        throw new Error(`cannot use the ${name} ${path}: ${/** @type {Error} */ (error).message}`);
    }
}

/** @returns {Promise<import("node-opcua").OPCUAClientOptions>} */
async function openOptions() {
    const applicationUri = `urn:${hostname()}:i40-plc`;
    const certificateKeyPairProvider = new opcua.InMemoryCertificateKeyPairProvider();

    // The library wants a certificate even where none is used.
    await certificateKeyPairProvider.ensureCertificateExists({ applicationUri, subject: "/CN=i40-plc", dns: [hostname()] });
    return { applicationUri, certificateKeyPairProvider };
}

/**
 * The channel is opened with the given server certificate, so only the holder of its key can answer.
 * @type {(settings: Settings | undefined, folder: string) => Promise<import("node-opcua").OPCUAClientOptions>}
 */
export async function securityOptions(settings, folder) {
    const securityMode = oneOf("securityMode", settings ? (settings.securityMode ?? "SignAndEncrypt") : "None", MODES);

    if (!settings || securityMode === "None") return openOptions();

    const own = readNamedFile(settings, "certificate", folder, (bytes) => new X509Certificate(bytes));
    const key = readNamedFile(settings, "key", folder, (bytes) => createPrivateKey(bytes));

    if (!own.checkPrivateKey(key)) throw new Error("the key does not belong to the certificate");
    return {
        securityMode,
        securityPolicy: oneOf("securityPolicy", settings.securityPolicy ?? POLICIES[0], POLICIES),
        serverCertificate: readNamedFile(settings, "serverCertificate", folder, (bytes) => new X509Certificate(bytes).raw),
        applicationUri: /URI:([^,]+)/.exec(own.subjectAltName ?? "")?.[1],
        certificateKeyPairProvider: new opcua.InMemoryCertificateKeyPairProvider([own.raw], { hidden: key }),
    };
}

/** @type {(settings: Settings | undefined, folder: string) => import("node-opcua").UserIdentityInfo} */
export function login(settings, folder) {
    if (settings?.user === undefined) return { type: opcua.UserTokenType.Anonymous };

    const variable = settings.passwordVariable ?? "I40_PLC_PASSWORD";
    const password = settings.passwordFile
        ? readNamedFile(settings, "passwordFile", folder, (bytes) => bytes.toString().replace(/^\uFEFF|\r?\n$/g, ""))
        : process.env[variable];

    if (password === undefined) throw new Error(`the user ${settings.user} needs a password in ${variable}, or a "passwordFile"`);
    return { type: opcua.UserTokenType.UserName, userName: settings.user, password };
}
