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
done
