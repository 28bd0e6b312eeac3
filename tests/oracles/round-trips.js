#!/usr/bin/env node
// round-trips.js SEED COUNT: properties of aas-convert over generated models, with the aas-core SDK as the judge.
"use strict";
const assert = require("assert");
const fs = require("fs");
const { spawnSync } = require("child_process");
const { generator } = require("./models.js");
const { randomSource, mutateJson } = require("./mutations.js");
const { complaints } = require("./sdk.js");

const convert = (input, ...options) => spawnSync("aas-convert", options, { input, encoding: "utf8", maxBuffer: 2 ** 28 });

function converted(input, ...options) {
    const { status, stdout, stderr } = convert(input, ...options);
    assert.deepStrictEqual({ status, stderr }, { status: 0, stderr: "" });
    return stdout;
}

// The values and texts in a model, also in the JSON that an extension holds.
function contentOf(node, found = new Set()) {
    for (const [key, value] of Object.entries(node)) {
        if (value && typeof value === "object") contentOf(value, found);
        else if (["value", "text", "min", "max", "id"].includes(key) && typeof value === "string") found.add(value.trim());
        if (key === "value" && String(node.name).startsWith("original")) {
            try {
                contentOf({ value: JSON.parse(value) }, found);
            } catch {
                // It is a plain text.
            }
        }
    }
    return found;
}

const hasEmptyBlob = (node) =>
    typeof node === "object" && ((node.modelType === "Blob" && node.value === "") || Object.values(node).some(hasEmptyBlob));

function checkRoundTrip(model, version) {
    assert.deepStrictEqual(complaints(model), []);
    const xml = converted(JSON.stringify(model), "--to", "xml", "--metamodel", version);
    // Of a valid model, a repair changes only empty Blobs.
    const repair = hasEmptyBlob(model) ? [] : ["--repair"];
    assert.deepStrictEqual(JSON.parse(converted(xml, "--metamodel", "3.0", ...repair)), model);
}

// Returns whether the mutant could be mended.
function checkRepair(mutant) {
    const { status, stdout, stderr } = convert(JSON.stringify(mutant), "--metamodel", "3.0", "--repair");
    if (status === 1 && stdout === "") return false;
    assert.strictEqual(status, 0, stderr);

    const mended = JSON.parse(stdout);
    const kept = contentOf(mended);
    const isListed = (text) => stderr.includes(`${JSON.stringify(text)} is now`);
    // The SDK demands of a path what the schemas do only from 3.1 on.
    assert.deepStrictEqual(complaints(mended).filter((complaint) => !complaint.includes("RFC 2396")), []);
    assert.deepStrictEqual([...contentOf(mutant)].filter((text) => text && !kept.has(text) && !isListed(text) && !stderr.includes("left out")), []);
    return true;
}

const [seed, count] = process.argv.slice(2).map(Number);
const random = randomSource(seed);
const generate = generator(random);
let mendedCount = 0;

for (let round = 0; round < count; round++) {
    let model = generate();
    try {
        checkRoundTrip(model, round % 2 ? "3.0" : "3.1");
        for (let i = 0; i < 6; i++) model = mutateJson(model, random);
        mendedCount += Number(checkRepair(model));
    } catch (error) {
        fs.writeFileSync("failed.json", JSON.stringify(model, null, 1));
        console.error(`seed ${seed}, round ${round}; the model is in failed.json`);
        throw error;
    }
}
console.log(`${count} round trips; ${mendedCount} of ${count} mutants mended`);
assert(mendedCount > count / 2);
