#!/bin/bash
# set.sh [COPIES]...: one change in a large model, and a value for each of many elements, beside aas-convert,
# which reads, checks and writes the same file.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"

# beside_convert NAME ARGUMENT...
beside_convert() {
    repeat "$1" aas-set -o out.json model.json "${@:2}"
    repeat convert aas-convert -o out.json model.json
    report "$1, $(megabytes model.json) MB" "$1" convert
}

(($#)) || set -- 39 402
for copies; do
    large_model "$copies" >model.json
    id=$(aas-show --flat model.json | awk -F '\t' '!found && $1 !~ /[.#]/ { print $2; found = 1 }')
    beside_convert set-one "$id#description@eo=provo"

    awk -v count=$((copies * 1000)) 'BEGIN {
        printf "{\"modelType\":\"Submodel\",\"id\":\"urn:bench\",\"idShort\":\"Data\",\"submodelElements\":[" >"model.json"
        printf "{\"Data\":{" >"values.json"
        for (i = 0; i < count; i++) {
            printf "%s{\"modelType\":\"Property\",\"idShort\":\"P%d\",\"valueType\":\"xs:int\"}", i ? "," : "", i >"model.json"
            printf "%s\"P%d\":%d", i ? "," : "", count - 1 - i, i >"values.json"
        }
        print "]}" >"model.json"
        print "}}" >"values.json"
    }'
    beside_convert "set-$((copies * 1000))" --values values.json
done
