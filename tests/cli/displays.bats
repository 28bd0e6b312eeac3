#!/usr/bin/env bats
# The blocks of the README and the man pages that examples.bats cannot type into a shell.
load ../helpers/common
load ../helpers/broker
load ../helpers/plc

# PAGE | a text that only this block has | its check, which reads the block from the file that it is given.
# These are files or output, and are used or compared as they stand.
DATA=(
    'aas-import.1|ManifestVersion|names_the_module_services'
    'aas-validate.1|SEVERITY: RULE|is_the_form_of_a_finding'
    'i40-bid.1|"services"|is_an_offer'
    'i40-bid.1|"submodelElements"|is_a_service'
    'i40-mtp.1|"procedureId"|is_a_status_of_a_service'
    'i40-mtp.1|"modules"|is_a_line_of_modules'
    'i40-plc.1|"steps"|is_a_recipe'
    'i40-plc.1|"devices"|is_a_plant'
    'i40-plc.1|"connections"|reaches_the_transport'
    'i40-plc.1|"reply"|is_a_line_of_the_record'
    'i40-plc.1|"sent"|is_what_a_transport_reads_and_prints'
    'i40-plc.1|"values"|is_what_a_transport_answers'
)

# These cannot be run as they stand, for the reason at the end.
CANNOT_RUN=(
    'README.md|make deps demo|names_goals|it installs packages, and runs these tests; install.bats has the rest'
    'README.md|sudo make install|names_goals|it needs sudo; install.bats installs into a folder'
    'aas-validate.1|runs-on:|makes_the_report_for_github|it configures GitHub'
    'aas-validate.1|artifacts:|makes_the_report_for_gitlab|it configures GitLab'
    'aas-validate.1|repos:|stops_a_faulty_commit|it configures pre-commit'
    'i40-bid.1|AASpillarbox|hold_a_round_as_with_ovgu|it needs an OvGU server'
    'i40-bidding.7|connection hall-2|joins_two_brokers|it names another host'
    'i40-listen.1|mqtts://broker.example|records_over_tls|it names another host'
    'i40-plc.1|npm ci|names_the_installed_package|it needs root and a registry'
)

setup_file() {
    for page in "$ROOT/README.md" "$ROOT"/man/*; do
        awk -v others="$BATS_FILE_TMPDIR/${page##*/}" -f "$ROOT/tests/helpers/examples.awk" "$page" >/dev/null
    done
}

# block_of ROW: the file that has it, named after its page and line.
block_of() {
    local page text
    IFS='|' read -r page text _ <<<"$1"
    grep -lF -e "$text" "$BATS_FILE_TMPDIR/$page".*
}

# check ROW...
check() {
    local row name
    for row; do
        IFS='|' read -r _ _ name _ <<<"$row"
        echo "$row"
        cd "$(mktemp -d -p "$BATS_TEST_TMPDIR")" || return
        "$name" "$(block_of "$row")"
    done
}

names_the_module_services() {
    aas-import mtp "$SAMPLES/engineering/palletiser.aml" |
        jq -r '.. | .semanticId?.keys[0].value // empty | select(startswith("urn:aas-tools:mtp:1:")) | .[20:]' |
        sort -u >written
    contains "$(<written)" ProcedureId
    # Any object may have these, so the outline leaves them out.
    printf '%s\n' ModuleServices Classification{,s} IRDI Level Standard Type Source TagName InterfaceClass \
        Node{,s} Access Server Origin ModuleValues Interface Variable >shown
    grep -oE '[A-Za-z]+' "$1" >>shown
    equals "$(grep -vxFf shown written)" ''
}

is_the_form_of_a_finding() {
    local -r form=$(sed -E 's/\[(.*)\]/(\1)?/; s/LINE|COLUMN/[0-9]+/g; s/MESSAGE/.+/; s/[A-Z][A-Z-]+/[^:!]+/g' "$1")
    cp "$SAMPLES/faulty/export.json" .
    aasx-pack --force -o export.aasx export.json
    run -1 aas-validate export.json export.aasx
    equals "$(grep -E ': (error|warning): ' <<<"$output" | grep -vxE "$form")" ''
    contains "$output" 'export.aasx!/aasx/data.xml:'
}

is_an_offer() {
    run -0 i40-bid provide "$1" --id urn:example:drill-1 <"$SAMPLES/bidding/call.json"
    contains "$output" 'proposal to urn:example:order-17: price 5,'
}

is_a_service() {
    aas-validate - <"$1"
    run -1 --separate-stderr i40-bid request "$1" --id urn:example:order-17 </dev/null
    run -0 i40-bid provide "$(block_of 'i40-bid.1|"services"')" --id urn:example:drill-1 <<<"$output"
    contains "$output" 'proposal to urn:example:order-17: price 5,'
}

# Each pipeline plays the server for the other, once a relay has put what it sends on the server's topic.
hold_a_round_as_with_ovgu() {
    start_broker
    cp "$SAMPLES/bidding/drill-1.json" offer.json
    cp "$SAMPLES/bidding/boring.json" service.json
    spawn_shell 'i40-listen --topic urn:shell --topic urn:order | i40-send --topic AASpillarbox'
    I40_ID=urn:shell spawn_shell "$(sed -n '1s/^\$ //p' "$1")"
    wait_until subscribed urn:order
    wait_until subscribed AASpillarbox
    I40_ID=urn:order shell=urn:shell run -0 timeout 120 bash -o pipefail -c "$(sed '1d; s/^\$ //' "$1")"
    contains "$output" 'confirmed: urn:shell has done the job for 5'
}

# dry_run RECIPE PLANT: leaves the record in `record`, and both directions of the transport beside it.
dry_run() {
    i40-plc run "$1" --plant "$2" --poll 1ms --via "tee requests | node '$SAMPLES/plc/dry-run.mjs' | tee replies" >record
}

is_a_status_of_a_service() {
    echo '{"Packing.StateCur":2048,"Packing.ProcedureCur":1,"Packing.StateOffAct":false,"Packing.StateAutAct":true,
        "Packing.SrcExtAct":true}' >a.poke
    i40-mtp status --json "$SAMPLES/mtp/packer.aml" --endpoint opc.tcp://a \
        --via "node '$ROOT/tests/helpers/module-transport.mjs'" >printed
    equals "$(jq -c '.time |= type' printed)" "$(jq -c '.time |= type' "$1")"
}

is_a_line_of_modules() {
    cp "$1" "$SAMPLES/mtp/packer.aml" .
    i40-mtp line "${1##*/}" start --dry-run --endpoint bagger=opc.tcp://a --endpoint wrapper=opc.tcp://b \
        --via "node '$SAMPLES/mtp/plain.mjs'" >writes
    equals "$(jq -r 'select(.write == "CommandExt").module' writes | xargs)" 'wrapper bagger'
}

is_a_recipe() {
    dry_run "$1" "$SAMPLES/plc/plant.json"
    contains "$(jq -r .reply record)" Change/glass-1/mixer-1/True/Stopped/Done
}

is_a_plant() {
    recipe glass-1
    jq 'del(.position)' glass-1.json >recipe.json
    dry_run recipe.json "$1"
    contains "$(jq -r .reply record)" Change/glass-1/mixer-1/True/Stopped/Done
}

reaches_the_transport() {
    echo "{$(<"$1")}" >connections.json
    jq -s add "$SAMPLES/plc/plant.json" connections.json >plant.json
    dry_run "$SAMPLES/plc/glass.json" plant.json
    equals "$(head -1 requests | jq -S .connection)" "$(jq -S '.connections[]' connections.json)"
}

is_a_line_of_the_record() {
    dry_run "$SAMPLES/plc/glass.json" "$SAMPLES/plc/plant.json"
    contains "$(jq -c '.time |= type' record)" "$(jq -c '.time |= type' "$1")"
}

is_what_a_transport_reads_and_prints() {
    local -r members='del(.folder, .ready) | select(length > 0) | map_values(type) | to_entries | sort[]'
    sed 's/s=mixer-2/s=absent/g' "$SAMPLES/plc/plant.json" >plant.json
    dry_run "$SAMPLES/plc/glass.json" plant.json
    equals "$(jq -c "$members" requests replies | sort -u)" "$(jq -c "$members" "$1" | sort -u)"
}

is_what_a_transport_answers() {
    equals "$(jq -c 'select(.endpoint)' "$1" | node "$SAMPLES/plc/dry-run.mjs" | sed 1d)" "$(jq -c 'select(.endpoint | not)' "$1")"
}

names_goals() {
    grep -oE 'make( [a-z-]+)+' <(sed 's/#.*//' "$1") | tr ' ' '\n' | grep -vx make >goals
    equals "$(grep -vxFf <(list_goals) goals)" ''
}

# from_yaml FILE JQ_FILTER
from_yaml() {
    /usr/bin/python3 -c 'import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin), sys.stdout)' <"$1" | jq -er "$2"
}

# makes_report FORMAT COMMAND FILE: a faulty model fails the job, and is in the file that the service is given.
makes_report() {
    cp -R "$SAMPLES/faulty" models
    # install.bats has the real archive.
    mkdir tools
    tar -czf tools/aas-tools-1-linux.tar.gz -C "$BUILD" --transform 's,^,aas-tools-1-linux/,' bin/aas-validate
    run -1 env PATH=/usr/bin:/bin sh -ec "$2"
    contains "$("$ROOT/tests/helpers/read_report.py" "$1" <"$3")" models/export.json
}

makes_the_report_for_github() {
    makes_report sarif "$(from_yaml "$1" '.jobs[].steps[].run // empty')" \
        "$(from_yaml "$1" '.jobs[].steps[].with.sarif_file // empty')"
}

makes_the_report_for_gitlab() {
    makes_report junit "$(from_yaml "$1" '.[].script[]')" "$(from_yaml "$1" '.[].artifacts.reports.junit')"
}

stops_a_faulty_commit() {
    cp -R "$SAMPLES/faulty" models
    touch models/notes.txt package.json
    run -1 "$(from_yaml "$1" '.repos[].hooks[].entry')" \
        "$(printf '%s\n' models/* package.json | grep -E "$(from_yaml "$1" '.repos[].hooks[].files')")"
    contains "$output" 'models/export.json: invalid'
}

joins_two_brokers() {
    start_broker
    local -r far=$I40_BROKER far_port=$BROKER_PORT
    mosquitto_pub -L "$far/I40/Broadcast" -q 1 --retain -f "$SAMPLES/bidding/call.json"
    start_broker "$(sed "s/^address .*/address 127.0.0.1:$far_port/" "$1")"
    equals "$(i40-listen --id near --retained --count 1 --timeout 120 | jq -r .frame.type)" callForProposal
}

records_over_tls() {
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=broker -addext subjectAltName=IP:127.0.0.1 \
        -keyout broker.key -out ca.pem 2>/dev/null
    echo example >secret
    start_broker "certfile $PWD/ca.pem" "keyfile $PWD/broker.key"
    local -r broker=mqtts://127.0.0.1:$BROKER_PORT
    spawn_shell "$(sed -E "s,^\\$ (.*--broker) [^ ]+,\\1 $broker --count 1," "$1")"
    wait_until subscribed '#'
    i40-send --broker "$broker" --cafile ca.pem "$SAMPLES/bidding/call.json"
    await "$SPAWNED"
    equals "$status $(jq -r .frame.type traffic.jsonl)" '0 callForProposal'
}

# install.bats finds this folder in the installation.
names_the_installed_package() {
    equals "$(<"$1")" 'npm ci --prefix /usr/share/aas-tools/opcua'
    jq -e .packages "$ROOT/lib/plant/opcua/node/package-lock.json" >/dev/null
}

@test "each block is an example that is run, or has one row in this file" {
    for row in "${DATA[@]}" "${CANNOT_RUN[@]}"; do
        block_of "$row" || echo "no block for $row"
    done | sort >known
    diff -u known <(printf '%s\n' "$BATS_FILE_TMPDIR"/* | sort)
}

@test "the files and the output that are shown are real" {
    check "${DATA[@]}"
}

@test "what cannot be run as it stands works as far as it can be tried" {
    check "${CANNOT_RUN[@]}"
}
