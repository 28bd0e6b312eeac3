#!/usr/bin/env bats
# The tools agree: one name for one option, and one message and status for one slip.
load ../helpers/common
load ../helpers/broker
load ../helpers/server

PACKAGE_READERS='aas-convert aas-diff aas-fill aas-filter aas-get aas-import aas-push aas-set'
PACKAGE_READERS+=' aas-show aas-validate aasx-pack aasx-sign aasx-unpack aasx-verify i40-mtp i40-plc'
MQTT_CLIENTS='i40-listen i40-send'
HTTP_CLIENTS='aas-pull aas-push'

# Each option whose name or letter several tools have, as their --help gives it. A second row for one
# name is a difference that aas-tools(7) explains.
SHARED_OPTIONS="
--all: aas-convert aas-import aas-pull aas-validate aasx-pack
-a, --all: aas-show
--as CLASS: aas-validate
--as xml|json: aasx-pack
--asset-id ID: aas-import aas-pull aasx-pack
--asset-id TEXT: aas-fill
--broker URL: $MQTT_CLIENTS
--cafile FILE: $MQTT_CLIENTS $HTTP_CLIENTS
--cert FILE: aasx-sign $MQTT_CLIENTS $HTTP_CLIENTS
--client-id ID: $HTTP_CLIENTS
--client-secret-file FILE: $HTTP_CLIENTS
--concept-server URL: $HTTP_CLIENTS
--connections FILE: i40-mtp i40-plc
--dry-run: aas-push i40-mtp
--endpoint [SERVER=]URL: i40-mtp i40-plc
--exclude PATTERN: aas-get aas-validate
--exec CMD: i40-bid i40-mtp
--files DIR: aas-push
--files FILE|DIR: aas-fill aasx-pack
--force: aas-convert aas-fill aas-set aasx-pack aasx-unpack $HTTP_CLIENTS
--format text|json|sarif|junit|html: aas-import aas-validate
--grace T: i40-bid i40-send
--header TEXT: $HTTP_CLIENTS
--header-file FILE: $HTTP_CLIENTS
--id ID: i40-bid i40-plc $MQTT_CLIENTS
--ignore RULE: aas-fill aas-import aas-validate
-j, --jobs N: aas-fill aas-get aas-validate $HTTP_CLIENTS
--json: aas-diff aas-get aas-validate aasx-unpack aasx-verify i40-mtp
--keepalive T: $MQTT_CLIENTS
--key FILE: aasx-sign $MQTT_CLIENTS $HTTP_CLIENTS
--lang TAG: aas-convert aas-fill aas-filter aas-get aas-set aas-show
--list: aas-pull
-l, --list: aasx-unpack
--max-expansion N: $PACKAGE_READERS
--max-parts N: $PACKAGE_READERS
--max-reply SIZE: $HTTP_CLIENTS
--max-size SIZE: i40-bid $PACKAGE_READERS $MQTT_CLIENTS
--metamodel 1.0|2.0|3.0|3.1|3.2: aas-convert aas-validate aasx-pack
--metamodel 3.0|3.1|3.2: aas-fill
--mqtt auto|5|3.1.1: $MQTT_CLIENTS
-o, --output FILE: aas-convert aas-filter aas-import aas-pull aas-set aasx-pack aasx-sign i40-plc
-o, --output TEXT: aas-fill
--password-file FILE: $MQTT_CLIENTS $HTTP_CLIENTS
--poll T: i40-mtp i40-plc
--portable: aas-convert aas-validate
--qos 0|1|2: $MQTT_CLIENTS
--retries N: $HTTP_CLIENTS
--role NAME: aas-filter
--role PATTERN: aas-import
--scope TEXT: $HTTP_CLIENTS
--server URL: $HTTP_CLIENTS
--strict: aas-import aas-validate aasx-verify
--submodel ID: aas-pull
--submodel NAME: i40-bid
--submodel-server URL: $HTTP_CLIENTS
--template FILE|DIR: aas-fill aas-set aas-validate
--timeout T: i40-mtp i40-plc $MQTT_CLIENTS $HTTP_CLIENTS
--to ID: i40-bid
--to json|xml: aas-convert aas-filter aas-pull aas-set i40-plc
--token-file FILE: $HTTP_CLIENTS
--token-url URL: $HTTP_CLIENTS
--topic TOPIC: $MQTT_CLIENTS
--type-id ID: aas-import i40-mtp
--user NAME: $MQTT_CLIENTS $HTTP_CLIENTS
--values: aas-diff
--values FILE: aas-set
-v, --verbose: aas-filter aas-push
--via CMD: i40-mtp i40-plc
--wait T: i40-bid i40-mtp i40-plc
--wait-for-broker: $MQTT_CLIENTS
--watch: i40-mtp
--watch T: i40-plc"

# Each of these reads the file that follows it.
SIGN='aasx-sign --key maker.key --cert maker.pem --time 2031-04-20 -o -'
MODEL_READERS=('aas-push --dry-run' aas-validate aas-convert aas-filter aas-set aas-show 'aasx-pack -o -' aasx-unpack "$SIGN"
    'aasx-verify --integrity-only' 'aas-get Nameplate.SerialNumber')
READERS=("${MODEL_READERS[@]}" 'aas-import aml' 'aas-import mtp' 'i40-bid provide' 'i40-bid request' i40-send
    'i40-plc run --via false --plant plc/plant.json' 'i40-plc run --via false plc/glass.json --plant'
    'aas-fill --like motor/nameplate.json --asset-id urn:x' 'i40-mtp probe --via false --endpoint opc.tcp://a')

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cp -R "$SAMPLES"/{motor,plc,engineering} .
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=maker -keyout maker.key -out maker.pem 2>/dev/null
    aasx-pack -o - motor/nameplate.json | $SIGN --allow-signatures >signed.aasx
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp -R "$BATS_FILE_TMPDIR"/* .
    start_broker
    start_server
    export I40_ID=urn:example:tester
}

# ends STATUS MESSAGE COMMAND [ARGUMENT]...: it says that after its name, and prints no data.
ends() {
    echo "\$ ${*:3}"
    # shellcheck disable=SC2086 # a command is several words
    run "-$1" --separate-stderr $3 "${@:4}" </dev/null
    contains "$stderr" "${3%% *}: $2"
    equals "$output" ''
}

# is_wrong_usage MESSAGE COMMAND [ARGUMENT]...
is_wrong_usage() {
    ends 2 "$@"
    equals "${stderr##*$'\n'}" "Try '${2%% *} --help'."
}

# options_of_all: lines of TOOL, tab, "-o, --output FILE".
options_of_all() {
    for tool in $(list_tools); do
        "$tool" --help | sed -nE "s/^ +((-., )?--[a-z0-9-]+( [^ ]+)?)  .*/$tool\t\1/p" | grep -vE -e '--(help|version)$'
    done
}

@test "the options that several tools have are those of the table" {
    options_of_all >all
    grep -oE -e '\s-+[a-zA-Z0-9-]+' all | cut -c 2- | sort | uniq -d >repeated
    while IFS=: read -r option tools; do
        for tool in $tools; do printf '%s\t%s\n' "$tool" "$option"; done
    done <<<"$SHARED_OPTIONS" | sort >expected
    awk -F '[\t ,]+' 'NR == FNR { repeated[$0] } NR > FNR && ($2 in repeated || $3 in repeated)' repeated all |
        sort | diff -u expected -
}

@test "a tool takes the name that others have for its option" {
    cmp <(aasx-pack -o - --as json motor/nameplate.json) <(aasx-pack -o - --to json motor/nameplate.json)
    aasx-verify --cafile maker.pem signed.aasx
    for client in $MQTT_CLIENTS; do
        is_wrong_usage '--cafile needs a value' "$client" --ca
    done
    equals "$(aas-validate --json signed.aasx)" "$(aas-validate --format json signed.aasx)"
    for reporter in aas-validate aasx-unpack 'aasx-verify --ca maker.pem'; do
        $reporter --json signed.aasx | jq -se 'length > 0'
    done
}

@test "a value of the wrong kind is refused in the same words" {
    local -A kinds=([T]='a duration such as 0.5, 500ms, 10m or 2h' [N]='a whole number'
        [SIZE]='a size such as 4096, 500M or 20G')
    local -a rows
    mapfile -t rows < <(options_of_all | sed -E 's/\t-., /\t/' | grep -E ' (T|N|SIZE|[a-z0-9].*\|.*)$')
    contains "${rows[*]}" '--wait T'
    for row in "${rows[@]}"; do
        read -r tool option argument <<<"$row"
        is_wrong_usage "$option takes ${kinds[$argument]:-$argument}, not \"1,5\"" "$tool" "$option" 1,5
    done
}

@test "the readers are all tools that take a file" {
    equals "$(printf '%s\n' "${READERS[@]%% *}" aas-diff aas-pull i40-listen | sort -u)" "$(list_tools | sort)"
}

@test "aas-diff, whose status 1 means a difference, gives 2 for all that it cannot read" {
    ends 2 'cannot open missing: No such file or directory' aas-diff signed.aasx missing
    ends 2 'cannot read motor: Is a directory' aas-diff motor signed.aasx
    ends 2 motor/manual.pdf aas-diff signed.aasx motor/manual.pdf
    ends 2 '' aas-diff --max-parts 1 signed.aasx signed.aasx
    contains "$stderr" 'raise --max-parts'
}

@test "a missing file is status 2" {
    for reader in "${READERS[@]}" 'i40-listen --user u --password-file'; do
        ends 2 'cannot open missing: No such file or directory' "$reader" missing
    done
}

@test "an empty file name, as from an unset variable, is status 2" {
    for reader in "${READERS[@]}"; do
        ends 2 '' "$reader" ''
        contains "$stderr" 'empty name'
    done
}

@test "a folder for a file is status 2" {
    for reader in "${READERS[@]}" 'i40-listen --user u --password-file'; do
        [[ $reader == aas-validate || $reader == aas-get* || $reader == aasx-pack* ]] ||
            ends 2 'cannot read motor: Is a directory' "$reader" motor
    done
}

@test "a file of another kind is status 1, and is named" {
    for reader in "${READERS[@]}"; do
        # shellcheck disable=SC2086
        run -1 $reader motor/manual.pdf </dev/null
        contains "$output" motor/manual.pdf
    done
}

@test "a package over a limit is status 1, and the message names the option" {
    zip -qj palletiser.mtp engineering/*.aml
    for reader in "${MODEL_READERS[@]/%/ signed.aasx}" 'aas-import mtp palletiser.mtp'; do
        for option in --max-size --max-parts; do
            # shellcheck disable=SC2086
            run -1 $reader "$option" 1
            contains "$output" "raise $option"
        done
    done
}

@test "standard input, as - or by default, and a file after -- give the same result" {
    cp -- signed.aasx -x
    for reader in "${MODEL_READERS[@]}"; do
        echo "$reader"
        $reader -- -x | sed 's/^-x/-/' >expected
        test -s expected
        $reader - <signed.aasx | cmp expected -
        # shellcheck disable=SC2002 # a pipe cannot be read twice
        cat signed.aasx | $reader | cmp expected -
    done
}

@test "with no file, a tool for models does not wait at a terminal" {
    for reader in "${MODEL_READERS[@]}"; do
        run -2 timeout 120 script -qec "$reader >data" /dev/null </dev/null
        [[ $output == "${reader%% *}: name "*' pipe '*"Try '${reader%% *} --help'."* ]] || equals "$output" 'a hint'
    done
}

@test "a file too many, a missing subcommand and a missing id are wrong usage" {
    for reader in "${READERS[@]}" i40-listen; do
        [[ $reader =~ ^(aas-get|aas-push|aas-validate|aasx-pack|aasx-verify|i40-send) ]] ||
            is_wrong_usage '' "$reader" signed.aasx signed.aasx
    done
    for tool in aas-import i40-bid i40-mtp i40-plc; do
        is_wrong_usage '' "$tool"
        is_wrong_usage '' "$tool" signed.aasx
    done
    for party in i40-listen 'i40-bid request motor/nameplate.json'; do
        I40_ID='' is_wrong_usage 'name the party with --id or I40_ID' "$party"
    done
}

@test "an output that cannot be made is status 2" {
    for writer in 'aas-convert signed.aasx' 'aas-filter signed.aasx' 'aas-import aml engineering/plant.aml' \
        'aasx-pack signed.aasx' "$SIGN signed.aasx"; do
        ends 2 'cannot write missing/out: No such file or directory' "$writer" -o missing/out
        ends 2 'cannot write motor: Is a directory' "$writer" -o motor
        ends 2 '' "$writer" -o ''
    done
}

@test "after a bad file the others are checked, and the highest status counts" {
    for checker in aas-validate 'aasx-verify --integrity-only'; do
        # shellcheck disable=SC2086
        run -2 $checker missing motor/manual.pdf signed.aasx
        contains "$output" 'signed.aasx: '
        # shellcheck disable=SC2086
        run -1 $checker motor/manual.pdf signed.aasx
    done
}
