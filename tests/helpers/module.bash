# For the tests of i40-mtp. Load it after common. SCRIPT holds the faults for module-transport.mjs.
PACKER=$SAMPLES/mtp/packer.aml

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    : >writes
}

teardown() {
    [[ ! -f started ]] || xargs kill <started 2>/dev/null || true
    wait
}

# transport_options: sets VIA.
transport_options() {
    VIA=(--poll "${POLL:-1ms}" --cycle 5ms --via "exec node '$ROOT/tests/helpers/module-transport.mjs' '${SCRIPT:-}'")
}

# bare ARGUMENT...: i40-mtp on the simulated modules.
bare() {
    transport_options
    timeout 120 i40-mtp "${VIA[@]}" "$@"
}

# mtp VERB ARGUMENT...: on the module "a", with the manifest MANIFEST or the sample's.
mtp() {
    bare "$1" "${MANIFEST:-$PACKER}" --endpoint opc.tcp://a "${@:2}"
}

# behind ARGUMENT...: as bare, in the background. It sets PID, and writes ./out and ./log.
behind() {
    POLL=${POLL:-20ms} transport_options
    i40-mtp "${VIA[@]}" "$@" >out 2>log 3>&- &
    PID=$!
    echo "$PID" >>started
}

# ends_with STATUS: of the one in the background.
ends_with() {
    local status=0
    wait "$PID" || status=$?
    equals "$status" "$1"
}

# poke HOST NAME VALUE...: changes the variables of Packing behind the client's back.
poke() {
    printf '"Packing.%s":%s,' "${@:2}" | sed 's/^/{/; s/,$/}/' >poke
    mv poke "$1.poke"
}

# holds HOST NAME VALUE
holds() {
    grep -qsE "\"Packing\.$2\":$3[,}]" "$1.state"
}

# written [PATTERN]: the writes so far on one line, without their hosts.
written() {
    grep -e "${1:-}" writes | cut -d ' ' -f 2- | paste -sd ' '
}

# commands: the same for commands, as HOST:CODE.
commands() {
    sed -n 's/ CommandExt=/:/p' writes | paste -sd ' '
}
