#!/bin/bash
# signatures.sh [ATTACHMENT-SIZE]...: aasx-sign and aasx-verify beside `unzip -p | sha256sum`, on an attachment
# that is stored and on one that is deflated. It needs three times the attachment's size in $TMPDIR.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"

# compare TITLE ATTACHMENT
compare() {
    attachment_model "$2" >model.json
    aasx-pack -o in.aasx model.json
    rm "$2"
    repeat unzip-sha256sum sh -c 'unzip -p in.aasx | sha256sum'
    cp unzip-sha256sum.times baseline
    repeat aasx-sign aasx-sign --key key.pem --cert cert.pem -o out.aasx in.aasx
    report "sign, $1" aasx-sign unzip-sha256sum
    mv baseline unzip-sha256sum.times
    repeat aasx-verify aasx-verify --ca cert.pem out.aasx
    report "verify, $1" aasx-verify unzip-sha256sum
}

openssl req -x509 -newkey rsa:3072 -nodes -subj /CN=bench -keyout key.pem -out cert.pem 2>/dev/null

(($#)) || set -- 100000000 1000000000
for size; do
    noise "$size" >film.bin
    compare "$((size / 1000000)) MB stored" film.bin
    noise $((size / 2)) | basenc --base16 -w 0 >log.txt
    compare "$((size / 1000000)) MB deflated" log.txt
done
