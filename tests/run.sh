#!/usr/bin/env bash
# run.sh FILE|DIR...: run bats on several files at once, and end with the line "N passed, N failed, N skipped".
# JOBS sets how many. The default is two for each core, since many tests wait for a broker or a child.
set -uo pipefail

# A tool in a pipeline or in the background can die unnoticed by its test, so the sanitizers
# write their reports to files, and any report fails the run. Their status must not be a tool's.
reports=$(mktemp -d) || exit
trap 'rm -rf "$reports"' EXIT
export ASAN_OPTIONS=detect_leaks=1:exitcode=99:log_path=$reports/report
export UBSAN_OPTIONS=print_stacktrace=1:exitcode=99:log_path=$reports/report

# The tests must inherit neither this make's settings nor the user's for the tools.
unset MAKEFLAGS MFLAGS MAKELEVEL NO_COLOR SOURCE_DATE_EPOCH "${!I40_@}"

# run_file FOLDER FILE: prints the file's results in one piece, and adds them to FOLDER/tap.
# shellcheck disable=SC2317
run_file() {
    local tap status=0
    tap=$(mktemp "$1/file-XXXXXX") || return
    bats --tap --print-output-on-failure "$2" </dev/null >"$tap" 2>&1 || status=$?
    ((status == 0)) || grep -aq '^not ok ' "$tap" || echo "not ok bats ended with status $status" >>"$tap"
    { flock 9 && { echo "# $2, $SECONDS s" && cat "$tap"; } | tee -a "$1/tap"; } 9>"$1/lock"
}
export -f run_file

failed=0
touch "$reports/tap"
# shellcheck disable=SC2016
find "$@" -name node_modules -prune -o -name '*.bats' -print0 | sort -z |
    xargs -0 -r -n 1 -P "${JOBS:-$((2 * $(nproc)))}" bash -c 'run_file "$@"' bash "$reports" || failed=1

skipped=$(grep -ac '^ok .* # skip' "$reports/tap")
passed=$(($(grep -ac '^ok ' "$reports/tap") - skipped))
failed=$((failed + $(grep -ac '^not ok ' "$reports/tap")))
for report in "$reports"/report.*; do
    if grep -qsE '^SUMMARY: |runtime error: ' "$report"; then
        cat "$report"
        failed=$((failed + 1))
    fi
done

((failed == 0)) || grep -aE '^(not ok |# .*\.bats, [0-9]+ s$)' "$reports/tap" | grep -a -B 1 --no-group-separator '^not ok '
echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0 && passed > 0))
