#!/usr/bin/env bats
# Each mode of the tools for models and packages with a closed pipe, a full disk, files that it may not use,
# and a German locale.
load ../helpers/common
load ../helpers/server

SIGN='aasx-sign --key maker.key --cert maker.pem --time 2031-04-20'

# Each of these prints something, and succeeds.
PRINTERS=(
    'aas-validate motor/nameplate.json'
    'aas-validate --template templates --format json motor'
    'aas-validate --format sarif motor.aasx'
    'aas-validate --format junit motor/technical-data.xml'
    'aas-validate bidding/call.json'
    'aas-validate --list-rules'
    'aas-validate --explain AASd-020'
    'aas-convert motor/technical-data.xml'
    'aas-convert --to xml motor.aasx'
    'aas-convert --repair faulty/export.json'
    'aas-convert --repair --metamodel 3.0 old/pump.xml'
    'aas-fill --template series/ratings.json --example'
    'aas-fill --like motor.aasx --template series/ratings.json --asset-id urn:x one.csv'
    'aas-filter --prune motor.aasx'
    'aas-set motor.aasx Nameplate.SerialNumber=7'
    'aas-diff motor/nameplate.json motor.aasx'
    'aas-show --lang en motor.aasx'
    'aas-show --flat --all motor/technical-data.xml'
    'aas-get --json Nameplate motor.aasx'
    'aas-get --csv motor'
    'aas-import aml engineering/plant.aml'
    'aas-import aml --into motor/nameplate.json engineering/plant.aml'
    'aas-import aml --check plant.json engineering/plant.aml'
    'aas-import mtp engineering/palletiser.aml'
    'aas-import mtp --offer engineering/palletiser.aml'
    'aas-import mtp --check --orders engineering/orders.txt engineering/palletiser.aml'
    'aasx-pack -o - --thumbnail motor/motor.png motor/nameplate.json'
    'aasx-pack -o - parts'
    'aas-push --dry-run motor.aasx'
    'aas-pull --all'
    'aasx-unpack motor.aasx'
    'aasx-unpack --list motor.aasx'
    'aasx-unpack --json motor.aasx'
    "$SIGN -o - motor.aasx"
    'aasx-verify --ca maker.pem signed.aasx'
    'aasx-verify --integrity-only --json signed.aasx'
)

# Each of these writes into the folder out.
WRITERS=(
    'aas-convert -o out/old.json motor.aasx'
    'aas-convert -o out/old.aasx motor.aasx'
    'aas-fill --template series/ratings.json --asset-id urn:x --force -o out/old.aasx one.csv'
    'aas-filter -o out/old.json motor.aasx'
    'aas-filter -o out/old.aasx motor.aasx'
    'aas-set -o out/old.json motor.aasx Nameplate.SerialNumber=7'
    'aas-set -o out/old.aasx motor.aasx Nameplate.SerialNumber=7'
    'aas-import aml -o out/old.json engineering/plant.aml'
    'aas-import mtp -o out/old.json engineering/palletiser.aml'
    'aas-import mtp --offer -o out/old.json engineering/palletiser.aml'
    'aasx-pack -o out/old.aasx motor/nameplate.json'
    'aasx-pack -o out/old.aasx parts'
    'aas-pull --all -o out/old.aasx'
    'aasx-unpack --force -C out motor.aasx'
    "$SIGN -o out/old.aasx motor.aasx"
)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cp -R "$SAMPLES" files && cd files || return
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=maker -days 9999 -keyout maker.key -out maker.pem 2>/dev/null
    aasx-pack -o motor.aasx motor/nameplate.json motor/technical-data.xml
    aasx-unpack -C parts motor.aasx
    $SIGN -o signed.aasx motor.aasx
    aas-import aml -o plant.json engineering/plant.aml
    aas-fill --template series/ratings.json --example >one.csv
    mkdir -p out/aasx
    cp motor.aasx out/old.aasx
    echo earlier | tee out/old.json >out/aasx/data.xml
}

setup() {
    cp -R "$BATS_FILE_TMPDIR/files" "$BATS_TEST_TMPDIR"
    cd "$BATS_TEST_TMPDIR/files" || return
    start_server
    aas-push motor/technical-data.xml
}

# An ordinary user could not remove what a failed test has left locked.
teardown() {
    stop_servers
    chmod -R u+rwX "$BATS_TEST_TMPDIR"
}

# fails_with CAUSE MODE [WRAPPER]...: status 2, and the tool names the cause.
fails_with() {
    local said status=0
    echo "\$ $2"
    # shellcheck disable=SC2086 # a mode is several words
    said=$("${@:3}" $2 2>&1) || status=$?
    contains "$said" "${2%% *}: "
    contains "$said" "$1"
    equals "$status" 2
}

out_is_untouched() {
    diff -r "$BATS_FILE_TMPDIR/files/out" out
}

into_full_disk() {
    "$@" >/dev/full
}

# The reader is gone before the command starts, so the size of its output does not matter.
into_closed_pipe() (
    [[ -p pipe ]] || mkfifo pipe
    # shellcheck disable=SC2094 # the first opening only keeps the second from waiting
    exec 8<>pipe >pipe 8<&-
    "$@"
)

# The limit would also cut the counts of a coverage build short, so these go elsewhere.
with_little_room() {
    GCOV_PREFIX=$BATS_TEST_TMPDIR prlimit --fsize=200 "$@"
}

@test "the tables have every tool for models and packages" {
    equals "$(printf '%s\n' "${PRINTERS[@]%% *}" | sort -u)" "$(list_tools | grep ^aas | sort)"
    for tool in $(list_tools | grep ^aas); do
        [[ $("$tool" --help) != *' --output '* ]] || contains "${WRITERS[*]}" "$tool "
    done
}

@test "a closed pipe ends a tool by SIGPIPE, or with status 2 where that is ignored" {
    for mode in "${PRINTERS[@]}"; do
        fails_with 'cannot write standard output: Broken pipe' "$mode" into_closed_pipe env --ignore-signal=PIPE
        # shellcheck disable=SC2086
        run -141 into_closed_pipe env --default-signal=PIPE $mode
        lacks "$output" 'cannot write'
    done
}

@test "a full standard output is status 2" {
    for mode in "${PRINTERS[@]}"; do
        fails_with 'cannot write standard output: No space left on device' "$mode" into_full_disk
    done
}

@test "a disk that fills up is status 2, and leaves the earlier output whole" {
    for mode in "${WRITERS[@]}"; do
        fails_with 'File too large' "$mode" with_little_room
        out_is_untouched
    done
}

@test "a folder that may not be written is status 2, and leaves the earlier output whole" {
    chmod -R a-w out
    for mode in "${WRITERS[@]}"; do
        fails_with 'Permission denied' "$mode" unprivileged
        out_is_untouched
    done
}

# is_refused PATH MODE: while PATH is locked.
is_refused() {
    chmod 0 "$1"
    fails_with 'Permission denied' "$2" unprivileged
    chmod u=rwX "$1"
    out_is_untouched
}

@test "each file or folder on the command line that may not be read is status 2" {
    for mode in "${PRINTERS[@]}" "${WRITERS[@]}"; do
        for word in $mode; do
            # mtp is a subcommand here, and not the folder of that name.
            [[ $word == out* || $word == mtp || ! -e $word ]] || is_refused "$word" "$mode"
        done
    done
}

@test "so is one that is found in a folder or named by a model" {
    is_refused motor/nameplate.json 'aas-validate motor'
    is_refused parts/aasx 'aas-validate parts'
    is_refused templates/nameplate.json 'aas-validate --template templates motor.aasx'
    for path in parts/aasx/files parts/aasx/files/manual.pdf parts/aasx/data.xml parts/_rels/.rels; do
        is_refused "$path" 'aasx-pack -o out/old.aasx parts'
    done
    for tool in aasx-pack aas-convert aas-filter; do
        is_refused motor/manual.pdf "$tool -o out/old.aasx motor/nameplate.json"
    done
    cp motor/nameplate.json .
    is_refused motor 'aasx-pack -o out/old.aasx --files motor nameplate.json'
}

# results: what all modes print and write, with their statuses.
results() {
    for mode in "${PRINTERS[@]}" "${WRITERS[@]}" 'aas-validate faulty missing.json'; do
        echo "\$ $mode"
        $mode 2>&1 || echo "status $?"
        [[ $mode != *' out'* ]] || cksum out/old.* out/aasx/data.xml
    done
}

@test "a German locale changes no byte of any result" {
    results >../usual
    equals "$(grep -ac '^status ' ../usual)" 2 # the faulty files, and aas-diff
    cp -R "$BATS_FILE_TMPDIR/files/out" .
    localedef -i de_DE -f UTF-8 ../de_DE.UTF-8
    # glibc's newlocale, which a library below libcurl calls, leaks its copy of LOCPATH.
    echo 'leak:__argz_add_sep' >../known-leaks
    (
        export LSAN_OPTIONS=suppressions=$BATS_TEST_TMPDIR/known-leaks:print_suppressions=0
        export LOCPATH=$BATS_TEST_TMPDIR LANGUAGE=de
        export LC_ALL=de_DE.UTF-8 2>/dev/null
        equals "$(locale decimal_point)" ,
        results >../german
    )
    diff -a ../usual ../german
}
