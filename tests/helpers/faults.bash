# Tight places for the tools to run in. Load it after common.

# capped MEGABYTES COMMAND...: with so much address space, libraries included, and 60 s of CPU time.
# The sanitizers reserve terabytes, so they run without the cap.
capped() (
    is_sanitized || ulimit -S -v $(($1 * 1024)) -t 60
    "${@:2}"
)

# with_disk KILOBYTES COMMAND...: no file grows beyond this.
with_disk() (
    ulimit -f "$1"
    "${@:2}"
)

# into FILE COMMAND...: appends its standard output there, so that `run` gets only the rest.
into() {
    "${@:2}" >>"$1"
}

# into_closed_pipe COMMAND...
into_closed_pipe() (
    local reader writer
    rm -f closed && mkfifo closed
    # shellcheck disable=SC2094
    exec {reader}<>closed {writer}>closed
    exec {reader}<&-
    "$@" >&"$writer"
)

# letters COUNT
letters() {
    head -c "$1" /dev/zero | tr '\0' x
}
