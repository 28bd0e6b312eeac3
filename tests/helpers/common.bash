# Loaded by every test file. It puts the built tools first on PATH.
bats_require_minimum_version 1.5.0

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export ROOT
export BUILD=${BUILD:-$ROOT/build}
export SAMPLES=$ROOT/samples
export SHARED=${SHARED:-$ROOT/../shared}
export PATH=$BUILD/bin:$PATH:/usr/sbin

# iconv, sort and the system's messages follow the locale, so every machine tests in the same one.
unset LANGUAGE "${!LC_@}"
export LANG=C.UTF-8

# Each test works in an empty folder of its own.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

need_shared() {
    [[ -d $SHARED/corpus ]] || skip "the outside test data in ../shared is absent"
}

# need_npm FOLDER: CI must not pass by skipping these tests.
need_npm() {
    [[ -d $ROOT/$1/node_modules ]] || [[ -n ${CI:-} ]] || skip "\`make deps\` installs the npm packages of $1"
}

# contains TEXT PART
contains() {
    [[ $1 == *"$2"* ]] || { printf 'expected to find: %s\nin: %s\n' "$2" "$1" >&2 && return 1; }
}

# lacks TEXT PART
lacks() {
    [[ $1 != *"$2"* ]] || { printf 'expected not to find: %s\nin: %s\n' "$2" "$1" >&2 && return 1; }
}

# equals ACTUAL EXPECTED
equals() {
    [[ $1 == "$2" ]] || { printf 'expected: %s\n but got: %s\n' "$2" "$1" >&2 && return 1; }
}

# wait_until COMMAND...: polls for a condition. The limit only keeps a broken test from hanging.
wait_until() {
    local -r deadline=$((SECONDS + 120))
    until "$@"; do
        ((SECONDS < deadline)) || { echo "gave up waiting for: $*" >&2 && return 1; }
        sleep 0.02
    done
}

# unprivileged COMMAND...: file modes bind it, even where the tests run as root.
unprivileged() {
    local -r powers=-dac_override,-dac_read_search
    if ((EUID == 0)); then setpriv --inh-caps "$powers" --bounding-set "$powers" "$@"; else "$@"; fi
}

is_sanitized() {
    grep -q -e -fsanitize= "$BUILD/flags"
}

# skip_if_sanitized REASON
skip_if_sanitized() {
    ! is_sanitized || skip "$1"
}

# The names of all tools, one a line.
list_tools() {
    basename -s .c "$ROOT"/cmd/*.c
}

# The goals of the Makefile, one a line.
list_goals() {
    sed -n 's/^\.PHONY://p' "$ROOT/Makefile" "$ROOT"/.make/*.mk | xargs -n 1
}
