# The AAS server of aas_server.py on a free loopback port. Load it after common; its teardown stops them all.
# shellcheck disable=SC2034 # the tests use these

# Nothing that the user has set may lead a test to another host.
unset {http,https,all,no}_proxy {HTTP,HTTPS,ALL,NO}_PROXY AAS_{SERVER,TOKEN,PASSWORD,CLIENT_SECRET}

# What the BaSyx Python server does.
FIELD_HABITS=(--habit={paging,post-only,attachments,unimplemented,normalises,one-id-space})

# start_server [OPTION]...: exports AAS_SERVER, and sets ORIGIN and SERVER, its folder.
start_server() {
    SERVER=$(mktemp -d "$BATS_TEST_TMPDIR/server-XXXXXX")
    python3 "$ROOT/tests/helpers/aas_server.py" "$SERVER" "$@" </dev/null 3>&- &
    echo $! >>"$BATS_TEST_TMPDIR/.servers"
    wait_until test -s "$SERVER/port"
    ORIGIN=http://127.0.0.1:$(<"$SERVER/port")
    [[ $* != *--cert* ]] || ORIGIN=https${ORIGIN#http}
    export AAS_SERVER=$ORIGIN/api
}

# any_server [OPTION]...: for round trips, the one that AAS_TEST_SERVER names, or else ours.
any_server() {
    [[ -n ${AAS_TEST_SERVER:-} ]] || { start_server "$@" && return; }
    [[ $AAS_TEST_SERVER =~ ^https?://(127\.0\.0\.1|localhost|\[::1\])(:[0-9]+)?(/|$) ]] ||
        { echo 'AAS_TEST_SERVER must be on loopback: the tests write to it' >&2 && return 1; }
    export AAS_SERVER=$AAS_TEST_SERVER
}

# faults LINE...: they replace the earlier ones, and the log starts anew.
faults() {
    printf '%s\n' "$@" >"$SERVER/faults"
    : >"$SERVER/log"
    : >"$SERVER/requests.jsonl"
}

# count_requests PATTERN: in lines of "METHOD TARGET STATUS".
count_requests() {
    grep -cE -e "$1" "$SERVER/log" || true
}

stop_servers() {
    [[ -f $BATS_TEST_TMPDIR/.servers ]] || return 0
    xargs kill <"$BATS_TEST_TMPDIR/.servers"
    rm "$BATS_TEST_TMPDIR/.servers"
}

# Where helpers/broker is loaded too, load it first.
teardown() {
    stop_servers
    ! declare -F stop_all >/dev/null || stop_all
}

# pump ID: writes pump.json with its attachments, and pump.aasx. The shell is ID, and its asset ID:asset.
pump() {
    mkdir -p docs
    for name in manual list part note variable; do echo "the $name" >"docs/$name.txt"; done
    cp "$SAMPLES/motor/motor.png" .
    sed "s|@|$1|g" "$ROOT/tests/helpers/pump.json" >pump.json
    aasx-pack -o pump.aasx pump.json
}

# shells COUNT: an environment of so many.
shells() {
    jq -n "{assetAdministrationShells: [range($1)"' | {modelType: "AssetAdministrationShell", id: "urn:shell:\(.)",
        assetInformation: {assetKind: "Instance", globalAssetId: "urn:asset:\(.)"}}]}'
}
