# Runs the examples of a man page or of the README. examples.awk says how they are written.

# matches OUTPUT SHOWN: each shown line is a line of the output. "..." stands for any text, and
# runs of blanks count as one.
matches() {
    local -r printed=$(tr -s ' \t' ' ' <<<"$1" | sed 's/^ //; s/ $//')
    local pattern
    while read -r pattern; do
        grep -qxE -e "$pattern" <<<"$printed" || { echo "no output line matches: $pattern" && return 1; }
    done < <(printf '%s' "$2" | tr -s ' \t' ' ' | sed -E 's/[][\\.*^$+?(){}|]/\\&/g; s/ ?\\\.\\\.\\\. ?/.*/g')
}

count_subscribers() {
    grep -E '^[^ ]+ [^ ]+ [012] ' "$BROKER_LOG" | cut -d ' ' -f 2 | sort -u | wc -l
}

has_more_subscribers_than() {
    (($(count_subscribers) > $1))
}

# example COMMAND SHOWN: runs in the calling shell, so that cd and export last.
example() {
    local -r log=$(mktemp -p "$BATS_TEST_TMPDIR")
    local -r subscribers=$(count_subscribers)
    local status=0

    printf '$ %s\n' "$1"
    if [[ $1 =~ --broker|I40_BROKER|--server|AAS_SERVER|mosquitto|sudo ]]; then
        echo "this would leave the test's own broker and folder: mark its display as not run"
        exit 1
    fi
    eval "$1" >"$log" 2>&1 || status=$?
    if [[ $1 == *i40-listen*\& ]]; then
        wait_until has_more_subscribers_than "$subscribers" || status=$?
    fi
    cat "$log"
    # Status 1 belongs to an example that shows what is wrong.
    if ((status > 1)) || [[ $status == 1 && -z $2 ]]; then
        echo "exit status $status"
        exit 1
    fi
    matches "$(<"$log")" "$2" || exit 1
}

# run_examples PAGE [FOLDER]: in one shell, in that folder or a new one, with a copy of the samples.
run_examples() {
    local -r folder=${2:-$(mktemp -d -p "$BATS_TEST_TMPDIR")}
    local status=0

    cp -R "$SAMPLES" "$folder"
    awk -f "$ROOT/tests/helpers/examples.awk" "$1" >"$folder.sh"
    grep -q '^example ' "$folder.sh" || { echo "$1 has no example to run" && return 1; }
    export -f example matches count_subscribers has_more_subscribers_than wait_until
    # timeout leads a process group, through which the examples' background jobs are ended.
    env -C "$folder" timeout 300 bash -o pipefail "$folder.sh" </dev/null 3>&- &
    wait $! || status=$?
    kill -- -$! 2>/dev/null || true
    return "$status"
}
