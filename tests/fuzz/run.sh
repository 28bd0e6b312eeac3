#!/usr/bin/env bash
# run.sh BUILD SECONDS TARGET...: fuzz one target after the other, each for so many seconds of CPU time.
# What a run has learnt stays in BUILD/corpus for the next. An input that fails is left in BUILD/found.
set -euo pipefail
here=$(dirname "$0")
build=$1
export FUZZ_SECONDS=$2
shift 2

# Some targets sync a file in each run, which takes no time in memory.
[[ -n ${TMPDIR:-} || ! -w /dev/shm ]] || export TMPDIR=/dev/shm
TMPDIR=$(mktemp -d)
export TMPDIR UBSAN_OPTIONS=print_stacktrace=1
trap 'rm -rf "$TMPDIR"' EXIT
TIMEFORMAT='%U %S'
status=0

# A target's dictionary: the strings without spaces in the code that it reaches.
words() (
    cd "$here/../../lib"
    case $1 in
    json | xml | convert | diff | partner) cat model/{class.h,field.h,type.c,xsd.c,version.c} check/template/qualifiers.c ;;
    table | cells) cat doc/table/*.c ;;
    headers) cat jobs/fill/{header,compose}.c model/class.h ;;
    values) cat model/{language_tag,xsd_number,xsd_calendar}.c ;;
    package | archive) cat package/*.c ;;
    signature) cat package/{aasx.c,digest.c,digest.h} package/signature/*.[ch] ;;
    messages | journal) cat i40/{,bid/}*.c ;;
    set) cat model/{class.h,field.h,xsd.c} doc/{value_only,reference_text}.c ;;
    import) cat plant/{caex,mtp}/*.c ;;
    reply) cat model/{class.h,field.h} jobs/server/reply.c ;;
    module) cat plant/module/line_file.c plant/mtp/{orders,logistics}.c ;;
    plc) cat plant/{plc,opcua}/*.c ;;
    esac | grep -v '^#include' | grep -oE '"[][A-Za-z0-9:/._#+-]{2,60}"' | sort -u
)

mkdir -p "$build/found"
for target; do
    log=$build/$target.log
    mkdir -p "$build/corpus/$target"
    "$here/seeds.sh" "$target" "$TMPDIR/seeds-$target"
    [[ ! -d $here/kept/$target ]] || cp "$here/kept/$target"/* "$TMPDIR/seeds-$target"
    words "$target" >"$TMPDIR/words"
    if { time "$build/targets/$target" -dict="$TMPDIR/words" -timeout=60 -print_final_stats=1 \
        -keep_seed=1 -len_control=0 -print_funcs=0 \
        -artifact_prefix="$build/found/$target-" "$build/corpus/$target" "$TMPDIR/seeds-$target"; } 2>"$log"; then
        verdict='nothing found'
    else
        verdict="FAILED, see $log"
        status=1
    fi
    awk -v target="$target" -v verdict="$verdict" '/number_of_executed_units/ { runs = $2 }
        END { printf "%s: %d runs in %.0f s of CPU time, %s\n", target, runs, $1 + $2, verdict }' "$log"
done
exit $status
