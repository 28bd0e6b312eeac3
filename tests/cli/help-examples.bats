#!/usr/bin/env bats
# The examples of each --help work, given files with the names that they use.
load ../helpers/common
load ../helpers/broker
load ../helpers/server
load ../helpers/examples

# The files_for_ functions make those files from the samples.
motor() {
    cp "$SAMPLES"/motor/* .
    cp nameplate.json motor.json
    aasx-pack -o motor.aasx nameplate.json technical-data.xml
}

keys() {
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=maker -keyout key.pem -out chain.pem 2>/dev/null
}

# call_waits SERVICE: the broker keeps a call for it, which ends each example that would listen for ever.
call_waits() {
    i40-bid request "$1" --id urn:example:order-1 </dev/null >call.json || test -s call.json
    mosquitto_pub -L "$I40_BROKER/I40/Broadcast" -q 1 --retain -f call.json
}

files_for_aas-convert() {
    motor
    aas-convert --force -o old.aasx "$SAMPLES/old/pump.xml"
    cp "$SAMPLES/faulty/export.json" .
}

files_for_aas-diff() {
    motor
    for name in old new motor-1 motor-2; do cp motor.aasx "$name.aasx"; done
    git init -q
}

files_for_aas-fill() {
    cp "$SAMPLES/templates/nameplate.json" .
    cut -d ';' -f 1-12 "$SAMPLES/series/motors.csv" >motors.csv
}

files_for_aas-filter() {
    motor
    jq '.submodels[0].submodelElements += [{modelType: "Property", idShort: "PurchasePrice", valueType: "xs:int"}]' \
        nameplate.json | aasx-pack -o motor.aasx - technical-data.xml
    sed s/Customer/Maintenance/g "$SAMPLES/access/pump-2.0.json" | aasx-pack -o plant.aasx
}

files_for_aas-get() {
    motor
    mkdir deliveries
    cp motor.aasx deliveries
}

files_for_aas-import() {
    cp "$SAMPLES"/engineering/*.aml .
    cp plant.aml plant-new.aml
    cp "$SAMPLES/motor/nameplate.json" plant.json
    mv palletiser.aml Manifest.aml
    zip -q palletiser.mtp Manifest.aml
}

files_for_aas-set() {
    motor
}

files_for_aas-push() {
    motor
    start_server
}

files_for_aas-pull() {
    files_for_aas-push
    aasx-pack -o - --asset-id urn:example:24-018342 nameplate.json | aas-push
}

files_for_aas-show() {
    motor
    cp motor.aasx old.aasx
    aas-convert --to json -o new.aasx old.aasx
    git init -q
}

files_for_aas-validate() {
    motor
    mv motor.json export.json
    mv technical-data.xml export.xml
    aasx-pack -o delivery.aasx nameplate.json
    cp -R "$SAMPLES/motor" models
    cp -R "$SAMPLES/templates" idta-templates
    call_waits "$SAMPLES/bidding/boring.json"
}

files_for_aasx-pack() {
    motor
    mv technical-data.xml data.xml
    cp -R "$SAMPLES/motor" docs
    aasx-unpack -C extracted motor.aasx
}

files_for_aasx-sign() {
    motor
    keys
    cp motor.aasx in.aasx
    export AASX_PASSPHRASE=example
    echo "$AASX_PASSPHRASE" >secret
    openssl pkcs12 -export -inkey key.pem -in chain.pem -passout file:secret -out maker.p12
}

files_for_aasx-unpack() {
    motor
}

files_for_aasx-verify() {
    motor
    keys
    aasx-sign --key key.pem --cert chain.pem -o motor.aasx motor.aasx
    cp motor.aasx old.aasx
    cp chain.pem maker-ca.pem
}

files_for_i40-listen() {
    cp "$SAMPLES/bidding/drill-1.json" offer.json
    call_waits "$SAMPLES/bidding/boring.json"
}

files_for_i40-send() {
    files_for_i40-listen
}

files_for_i40-bid() {
    files_for_i40-listen
    cp "$SAMPLES"/bidding/{boring.json,drill.sh} .
    I40_ID=urn:example:drill-2 spawn_shell 'i40-listen | i40-bid provide offer.json | i40-send'
    wait_until subscribed urn:example:drill-2
}

# The dry run stands in for the PLC.
files_for_i40-mtp() {
    cp "$SAMPLES/mtp/packer.aml" .
    mkdir bin
    printf '#!/usr/bin/env bash\nexec %q "$@" --via %q\n' "$BUILD/bin/i40-mtp" "node '$SAMPLES/mtp/plain.mjs'" >bin/i40-mtp
    chmod +x bin/i40-mtp
    PATH=$PWD/bin:$PATH
    export plc=opc.tcp://packer.invalid
}

files_for_i40-plc() {
    cp "$SAMPLES"/plc/*.{json,aml} .
    mkdir bin
    printf '#!/usr/bin/env bash\nI40_PLC_QUEUE=. exec %q "$@" --via %q\n' "$BUILD/bin/i40-plc" \
        "node '$SAMPLES/plc/dry-run.mjs'" >bin/i40-plc
    chmod +x bin/i40-plc
    PATH=$PWD/bin:$PATH
    call_waits dosing.json
}

# as_page TOOL: its examples as examples.awk reads them. They use the test's broker, a listener takes the
# call that waits there, and a provider must answer it.
as_page() {
    echo '```console'
    "$1" --help | sed -E '1,/^Examples:/d; s/^  ([^ ])/$ \1/; s/ --broker [^ ]+//
        /i40-bid request/!s/^\$ i40-listen /&--retained --count 1 /
        /i40-send$/{ /i40-bid request/!a i40-bid: ...: proposal to urn:example:order-1: ...
        }'
    echo '```'
}

@test "the examples of each --help work" {
    export I40_ID=urn:example:drill-1 I40_PASSWORD=example
    for tool in $(list_tools); do
        mkdir "$BATS_TEST_TMPDIR/$tool"
        cd "$BATS_TEST_TMPDIR/$tool"
        start_broker
        "files_for_$tool"
        as_page "$tool" >help.md
        run_examples help.md "$PWD"
        stop_broker
    done
}
