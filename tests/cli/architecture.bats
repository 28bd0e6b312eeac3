#!/usr/bin/env bats
# The library is built as lib/README.md says.
load ../helpers/common

@test "every folder has a row and tests, and its includes point up the table" {
    cd "$ROOT/lib"
    mapfile -t rows < <(grep -oP '^\| .\K\w+(?=/. )' README.md)
    equals "$(printf '%s/\n' "${rows[@]}" | sort)" "$(printf '%s\n' */)"
    for row in "${!rows[@]}"; do
        folder=${rows[row]}
        [[ -d $ROOT/tests/$folder ]]
        included=$(grep -rhoP --include='*.[ch]' --exclude-dir=node_modules '^#include "\K\w+(?=/)' "$folder" | sort -u)
        equals "$folder: $(grep -vxFf <(printf '%s\n' "${rows[@]:0:row+1}") <<<"$included")" "$folder: "
    done
}

@test "no job includes another" {
    cd "$ROOT/lib"
    for job in jobs/*/; do
        equals "$(grep -rhoP '^#include "\Kjobs/\w+/' "$job" | sort -u)" "$job"
    done
}

@test "no files of the library call each other in a circle" {
    cd "$ROOT/lib"
    find . -name node_modules -prune -o -name '*.c' -printf '%P\n' | sed 's/c$/o/' >"$BATS_TEST_TMPDIR/objects"
    cd "$BUILD/obj/lib"
    xargs nm -AgP <"$BATS_TEST_TMPDIR/objects" | awk '
        $3 == "U" { uses[$1, $2]; next }
        { home[$2] = $1 }
        END { for (use in uses) { split(use, of, SUBSEP); if (of[2] in home) print of[1], home[of[2]] } }
    ' >"$BATS_TEST_TMPDIR/calls"
    grep -qxF 'base/buffer.o: base/memory.o:' "$BATS_TEST_TMPDIR/calls"
    # tsort fails on a circle, and names its files.
    tsort "$BATS_TEST_TMPDIR/calls" >/dev/null
}

@test "outside cli/, only a failed allocation or a failed child prints or exits" {
    cd "$ROOT/lib"
    equals "$(grep -rlE --include='*.[ch]' --exclude-dir={cli,node_modules} '\bstderr\b|\b_?exit\(' | sort | xargs)" \
        'base/memory.c base/process.c'
}
