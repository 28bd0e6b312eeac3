#!/bin/bash
# packages.sh [ATTACHMENT-SIZE]...: aasx-pack and aasx-unpack beside zip and unzip.
# It needs three times the attachment's size in $TMPDIR.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"

# compare TITLE RUNS INPUT ZIP-LEVEL ZIP-INPUT
compare() {
    for ((run = 0; run < $2; run++)); do
        measure zip zip -q "$4" plain.zip "$5"
        rm -f plain.zip out.aasx
        measure aasx-pack aasx-pack -o out.aasx "$3"
    done
    report "pack $1" aasx-pack zip
    for ((run = 0; run < $2; run++)); do
        rm -rf out
        measure unzip unzip -q -d out out.aasx
        rm -r out
        measure aasx-unpack aasx-unpack -C out out.aasx
    done
    report "extract $1" aasx-unpack unzip
}

for copies in 39 402; do
    large_model "$copies" >model.json
    as_xml model.json >model.xml
    compare "a model of $(megabytes model.xml) MB" "$runs" model.xml -6 model.xml
done

(($#)) || set -- 500000000 5000000000
attachment_model film.bin >film.json
for size; do
    noise "$size" >film.bin
    compare "an attachment of $((size / 1000000)) MB" 1 film.json -0 film.bin
    cmp film.bin out/aasx/files/film.bin
    rm -r out out.aasx
done
