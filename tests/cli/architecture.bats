#!/usr/bin/env bats
# The library is built as lib/README.md says.
load ../helpers/common

# below FOLDER: the folders in its row of the table, and all that those may include.
below() {
    local folder
    for folder in $(grep "^| \`$1/\`" "$ROOT/lib/README.md" | cut -d '|' -f 4 | grep -oE "\`[a-z0-9]+\`" | tr -d '`'); do
        echo "$folder"
        ((${#FUNCNAME[@]} < 30)) || { echo "the table has a cycle through $1" >&2 && return 1; }
        below "$folder" || return
    done
}

@test "every folder has a row, and its includes point down the table" {
    cd "$ROOT/lib"
    for folder in */; do
        folder=${folder%/}
        grep -q "^| \`$folder/\`" README.md
        allowed=$(below "$folder")
        included=$(grep -rhoP --include='*.[ch]' --exclude-dir=node_modules '^#include "\K\w+(?=/)' "$folder" | sort -u)
        equals "$folder: $(grep -vxF "$folder"$'\n'"${allowed:-$folder}" <<<"$included")" "$folder: "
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
