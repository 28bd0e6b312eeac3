# Sourced by the benchmarks. It puts the built tools on PATH, and moves to a scratch folder.
set -euo pipefail
export LC_ALL=C
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
build=${BUILD:-$root/build}
shared=${SHARED:-$root/../shared}
runs=${RUNS:-3}
PATH=$build/bin:$build/bench:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# measure NAME COMMAND...: adds "CPU-seconds wall-seconds peak-MB" to NAME.times. The output goes through a
# pipe, and its size into ./bytes. Bash's clock is finer than that of time(1).
measure() {
    local -r TIMEFORMAT='%3U %3S %3R'
    { time command time -f %M -o peak "${@:2}" 2>log; } 2>usage | wc -c >bytes || { cat log >&2 && exit 1; }
    echo "$(<usage) $(tail -n 1 peak)" | awk '{ print $1 + $2, $3, $4 / 1000 }' >>"$1.times"
}

# repeat NAME COMMAND...
repeat() {
    local run
    for ((run = 0; run < runs; run++)); do
        measure "$@"
    done
}

# median NAME: the run with the median CPU time.
median() {
    sort -n "$1.times" | awk '{ line[NR] = $0 } END { print line[int((NR + 1) / 2)] }'
}

# report TITLE NAME...: the figures of each, and those of the first divided by each of the others.
report() {
    local name
    echo "$1"
    for name in "${@:2}"; do
        echo "$(median "$name") $(median "$2")" | awk -v name="$name" -v first="$2" '{
            printf "  %-18s CPU %7.3f s  wall %7.3f s %6.0f MB", name, $1, $2, $3
            if (name != first && $1 > 0 && $2 > 0)
                printf "   ratios %5.2f %5.2f %5.2f", $4 / $1, $5 / $2, $6 / $3
            printf "\n" }'
    done
    rm -f ./*.times
}

# megabytes FILE...
megabytes() {
    cat "$@" | wc -c | awk '{ printf "%.0f", $1 / 1e6 }'
}

# noise SIZE: a key stream is as good as random bytes, and much quicker to make.
noise() {
    head -c "$1" /dev/zero | openssl enc -aes-128-ctr -K 00 -iv 00 2>/dev/null
}

# attachment_model FILE: a submodel that names it.
attachment_model() {
    cat <<END
{"modelType": "Submodel", "id": "urn:bench:film", "submodelElements": [
 {"modelType": "File", "idShort": "Film", "contentType": "application/octet-stream", "value": "$1"}]}
END
}

# template_model COPIES: published templates, repeated; 39 copies are 10 MB. Fails without the outside data.
template_model() {
    [[ -d $shared ]] || { echo "../shared is absent, and with it the model of published templates" >&2 && return 1; }
    "$shared/tools/make-large" "$shared/corpus/large-seed.json" "$1"
}

# large_model COPIES: the templates, or as much in values where they are absent.
large_model() {
    template_model "$1" || "$root/tests/bench/generate.py" values $(($1 * 11 / 4))
}

# as_xml MODEL.json: without white space between the elements.
as_xml() {
    aas-convert --to xml "$1" 2>/dev/null | sed 's/^ *//' | tr -d '\n'
}
