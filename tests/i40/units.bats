#!/usr/bin/env bats
load ../helpers/common

@test "decimals, times, frames, the message reader and the schedule" {
    "$BUILD/tests/i40/values"
}

@test "child processes" {
    timeout 120 "$BUILD/tests/base/process"
}

@test "the simulation holds its invariants under loss, duplication, reordering, kills and orderly stops" {
    local runs=10000
    ! grep -q -e -fsanitize= "$BUILD/flags" || runs=1000
    "$BUILD/tests/i40/simulation" 1 "$runs"
}
