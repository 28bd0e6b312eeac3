#!/bin/bash
# validation.sh [templates|values|files|conformance|cores|start|siblings]...: aas-validate beside baselines and other validators.
# PEER is one more validator's command, which gets the files as its last arguments.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"
schema=$shared/spec/schemas/3.0/AAS.xsd

# compare TITLE FILE...: the files are all JSON or all XML.
compare() {
    local -a names=(aas-validate bare-parse)
    # These two are quick, and their ratio is close: more runs, in turns.
    for ((run = 0; run < 3 * runs; run++)); do
        measure aas-validate aas-validate "${@:2}"
        measure bare-parse bare-parse "${@:2}"
    done
    if [[ $2 == *.json ]]; then
        repeat jansson-load jansson-load "${@:2}"
        # It takes a hundred times as long, so it runs once.
        measure aas-core-ts node --max-old-space-size=4096 "$root/tests/oracles/sdk.js" "${@:2}"
        names+=(jansson-load aas-core-ts)
    elif [[ -f $schema ]]; then
        repeat xmllint-schema xmllint --noout --stream --schema "$schema" "${@:2}"
        names+=(xmllint-schema)
    fi
    if [[ ${PEER:-} ]]; then
        repeat peer sh -c "$PEER \"\$@\"" sh "${@:2}"
        names+=(peer)
    fi
    report "$1, $(megabytes "${@:2}") MB" "${names[@]}"
}

in_both_formats() {
    compare "$1 as JSON" model.json
    as_xml model.json >model.xml
    compare "$1 as XML" model.xml
}

templates() {
    for copies in 39 402; do
        template_model "$copies" >model.json || return 0
        in_both_formats templates
    done
}

values() {
    for submodels in 110 1100; do
        "$root/tests/bench/generate.py" values "$submodels" >model.json
        in_both_formats values
    done
}

# copies COUNT FILE.json: fills the folder "many".
copies() {
    local -r content=$(<"$2")
    rm -rf many
    mkdir many
    for ((number = 0; number < $1; number++)); do
        echo "$content" >"many/$number.json"
    done
}

files() {
    for count in 1000 10000; do
        copies "$count" "$root/samples/motor/nameplate.json"
        compare "$count nameplates" many/*.json
    done
}

conformance() {
    local -ra template=(--template "$root/samples/templates")
    for count in 1000 10000; do
        copies "$count" "$root/samples/motor/nameplate.json"
        repeat with-template aas-validate "${template[@]}" many
        repeat as-html aas-validate "${template[@]}" --format html many
        repeat without aas-validate many
        report "$count nameplates against their template" with-template as-html without
    done
}

cores() {
    "$root/tests/bench/generate.py" values 1 >model.json
    copies 2000 model.json
    for ((run = 0; run < runs; run++)); do
        measure "$(nproc)-cores" aas-validate many
        measure one-job aas-validate --jobs 1 many
    done
    report "a folder of 2,000 files, $(megabytes many/*) MB" "$(nproc)-cores" one-job
}

start() {
    "$root/tests/bench/generate.py" siblings 1075 >model.json
    as_xml model.json >model.xml
    for model in model.json model.xml; do
        for ((run = 0; run < 3 * runs; run++)); do
            for program in aas-validate empty; do
                seq 100 | measure "$program" xargs -I '{}' "$program" "$model"
            done
        done
        report "100 starts on $model, $(($(wc -c <"$model") / 1000)) KB" aas-validate empty
    done
}

siblings() {
    for count in 20000 200000; do
        "$root/tests/bench/generate.py" siblings "$count" >model.json
        repeat "$count" aas-validate model.json
    done
    report "siblings in one collection" 200000 20000
}

(($#)) || set -- templates values files conformance cores start siblings
for part; do
    "$part"
done
