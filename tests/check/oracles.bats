#!/usr/bin/env bats
# Our verdicts beside those of others. SEED=N tries other mutants.
load ../helpers/common

@test "mutants of a valid model get the verdict of the aas-core SDK" {
    need_npm tests/oracles
    "$ROOT/tests/oracles/differential.js" "${SEED:-1}" 3000 "$ROOT/tests/data/everything.json"
}

@test "mutants of valid XML get the verdict of the official schemas" {
    need_shared
    for version in 3.0 3.1; do
        aasx-pack --metamodel "$version" -o model.aasx "$ROOT/tests/data/everything.json"
        unzip -p model.aasx aasx/data.xml >model.xml
        "$ROOT/tests/oracles/differential.js" "${SEED:-1}" 1500 model.xml "$SHARED/spec/schemas/$version/AAS.xsd"
    done
}

@test "the conformance cases of the aas-core SDKs" {
    need_shared
    "$SHARED/tools/check-corpus" conformance "$BUILD/bin/aas-validate"
}

@test "published templates and vendors' files" {
    need_shared
    "$SHARED/tools/check-corpus" files "$BUILD/bin/aas-validate"
}
