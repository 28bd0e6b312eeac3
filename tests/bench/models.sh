#!/bin/bash
# models.sh [COPIES]...: the tools that work on a whole model, beside Jansson, which only loads and frees it.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"

# beside_jansson NAME COMMAND...
beside_jansson() {
    repeat "$@"
    cp baseline jansson-load.times
    report "$1, $(megabytes model.json) MB" "$1" jansson-load
}

(($#)) || set -- 39 402
for copies; do
    large_model "$copies" >model.json
    repeat jansson-load jansson-load model.json
    mv jansson-load.times baseline
    beside_jansson json-to-xml aas-convert --to xml -o model.xml model.json
    beside_jansson xml-to-json aas-convert -o out.json model.xml
    beside_jansson repair-as-3.1 aas-convert --repair --metamodel 3.1 -o out.json model.json
    beside_jansson filter-lang aas-filter --lang en -o out.json model.json
    beside_jansson show-flat aas-show --flat model.json
    beside_jansson show-html aas-show --html model.json
done

# An identifiable is held whole, so here the memory counts.
for count in 110000 1100000; do
    "$root/tests/bench/generate.py" siblings "$count" >model.json
    repeat validate aas-validate model.json
    mv validate.times baseline
    for job in 'convert aas-convert' 'repair aas-convert --repair' 'filter aas-filter --lang en'; do
        # shellcheck disable=SC2086 # a job is a name and several words
        repeat $job -o out.json model.json
        cp baseline validate.times
        report "${job%% *}, one submodel of $(megabytes model.json) MB" "${job%% *}" validate
    done
done
