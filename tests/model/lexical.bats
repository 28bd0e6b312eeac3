#!/usr/bin/env bats
load ../helpers/common

@test "value types, language tags, media types, URIs and base64, with their remedies" {
    "$BUILD/tests/model/lexical"
}
