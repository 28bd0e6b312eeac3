#!/usr/bin/env bats
# Replays the seeds and the kept inputs of tests/fuzz, without libFuzzer.
load ../helpers/common

@test "every fuzz target passes its seeds, and the inputs that once made it fail" {
    local source target
    shopt -s nullglob
    for source in "$ROOT"/tests/fuzz/targets/*.c; do
        target=$(basename "$source" .c)
        "$ROOT/tests/fuzz/seeds.sh" "$target" "$target"
        local inputs=("$target"/* "$ROOT/tests/fuzz/kept/$target"/*)
        ((${#inputs[@]} > 1))
        TMPDIR=$PWD run -0 "$BUILD/replay/$target" "${inputs[@]}"
        equals "${lines[-1]}" "${#inputs[@]} replayed"
    done
}
