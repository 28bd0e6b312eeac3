#!/usr/bin/env bats
load ../helpers/common

@test "maps, quantities, escaping and inputs" {
    "$BUILD/tests/base/base"
}
