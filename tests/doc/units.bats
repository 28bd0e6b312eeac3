#!/usr/bin/env bats
load ../helpers/common

@test "patterns name what they should, and each path of aas-show --flat leads back to its place" {
    cd "$ROOT"
    "$BUILD/tests/doc/paths" tests/data/*.{json,xml,aasx} samples/{access,faulty,motor,templates}/*.json \
        samples/{motor,old}/*.xml samples/bidding/boring.json samples/plc/dosing.json
}

@test "any JSON is read as a plain tree, value by value" {
    "$BUILD/tests/doc/plain"
}
