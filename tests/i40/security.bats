#!/usr/bin/env bats
# Logins, TLS, and the sample broker configuration and service unit.
load ../helpers/common
load ../helpers/broker
load ../helpers/bidding
load ../helpers/transport

@test "a password comes from the environment or a file, and a refusal does not show it" {
    touch passwords
    mosquitto_passwd -b passwords drill 'right horse'
    start_broker 'allow_anonymous false' "password_file $PWD/passwords"
    I40_PASSWORD='right horse' i40-send --user drill "$BIDDING/call.json"
    printf '\xef\xbb\xbfright horse\r\n' >secret
    I40_PASSWORD=wrong i40-listen --id me --user drill --password-file secret --count 0
    for version in 5 3.1.1; do
        I40_PASSWORD='wrong horse' run -2 i40-listen --id me --user drill --mqtt "$version" --wait-for-broker
        contains "$output" "refused the login: not authorized"
        lacks "$output" horse
    done
    run -2 i40-send --user drill --password-file absent </dev/null
}

@test "TLS checks the authority and the host name, and says which failed" {
    start_tls_broker
    i40-send --cafile ca.pem "$BIDDING/call.json"
    SSL_CERT_FILE=ca.pem i40-send "$BIDDING/call.json"
    run -2 i40-send --wait-for-broker "$BIDDING/call.json"
    contains "$output" "its certificate is not trusted (self-signed certificate in certificate chain)"
    run -2 i40-send --cafile "$BIDDING/call.json" </dev/null
    contains "$output" "Unable to load CA certificates"

    certify broker broker DNS:another.example
    start_tls_broker
    run -2 i40-listen --id me --cafile ca.pem
    contains "$output" "its certificate is for another host name"
}

@test "the wrong scheme for a port is named, and so are WebSockets" {
    start_tls_broker
    run -2 i40-send --broker "mqtt://127.0.0.1:$BROKER_PORT" </dev/null
    contains "$output" "it may want mqtts://"
    start_broker
    run -2 i40-send --broker "mqtts://127.0.0.1:$BROKER_PORT" --cafile ca.pem </dev/null
    contains "$output" "it may have no TLS on this port"
    run -2 i40-send --broker "ws://127.0.0.1:$BROKER_PORT" </dev/null
    contains "$output" "WebSockets are not supported"
}

@test "a client certificate that is missing, foreign or not the key's is named" {
    start_tls_broker 'require_certificate true'
    certify good good
    mkdir other && (cd other && certify foreign foreign)
    i40-send --cafile ca.pem --cert good.pem --key good.key </dev/null
    run -2 i40-send --cafile ca.pem </dev/null
    contains "$output" "certificate"
    run -2 i40-send --cafile ca.pem --cert other/foreign.pem --key other/foreign.key </dev/null
    [[ $output == *"unknown ca; check --cert and --key"* || $output == *"want a client certificate"* ]]
    run -2 i40-send --cafile ca.pem --cert good.pem --key other/foreign.key </dev/null
    contains "$output" "check --cert and --key"
}

@test "a TLS broker that is killed is waited for like any other" {
    start_tls_broker
    listen heard --id me --cafile ca.pem --count 1
    stop_broker KILL
    wait_until grep -q 'trying again' heard.log
    restart_broker "cafile $PWD/ca.pem" "certfile $PWD/broker.pem" "keyfile $PWD/broker.key"
    wait_until subscribed me
    numbered 1 | i40-send --cafile ca.pem
    await "$SPAWNED"
    equals "$status $(jq .n heard)" "0 1"
}

# The samples as they are, but for their folders and port.
start_sample_broker() {
    certify broker broker IP:127.0.0.1
    cp "$BIDDING/mosquitto.acl" .
    mapfile -t settings < <(sed -E "/^listener/d; s|/etc/mosquitto(/certs)?|$PWD|" "$BIDDING/mosquitto.conf")
    start_broker "${settings[@]}" "persistence_location $PWD/"
    export I40_BROKER=mqtts://127.0.0.1:$BROKER_PORT
}

# unit_command KEY: that line of the sample unit, as systemd would unfold it.
unit_command() {
    sed -e ':join' -e '/\\$/ {N; s/\\\n/ /; b join}' "$BIDDING/i40-provider@.service" |
        sed -n "s/\\$\\$/\$/g; s/^$1=-\\?//p"
}

@test "the sample unit's commands run a provider on the sample broker, and stop it in order" {
    start_sample_broker
    certify cert urn:example:drill-1
    certify order urn:example:order-17
    mv cert.key key.pem
    cp "$BIDDING/drill-1.json" offer.json
    printf '#!/bin/sh\ntouch started; until [ -e end ]; do sleep 0.02; done\n' >job
    chmod +x job
    I40_ID=urn:example:drill-1 CREDENTIALS_DIRECTORY=$PWD STATE_DIRECTORY=$PWD \
        spawn_shell "exec $(unit_command ExecStart)" 2>log
    local -r service=$SPAWNED
    wait_until subscribed error/urn:example:drill-1

    # shellcheck disable=SC2016
    I40_ID=urn:example:order-17 spawn_shell 'i40-listen "$@" | i40-bid request "$SAMPLES/bidding/boring.json" --expect 1 |
        i40-send "$@"' --cafile ca.pem --cert order.pem --key order.key
    local -r requester=$SPAWNED
    wait_until test -e started
    MAINPID=$service spawn_shell "$(unit_command ExecStop)"
    wait_until grep -q 'stopping' log
    touch end
    await "$requester"
    equals "$status" 0
    await "$service"
    equals "$status" 0
}

@test "the sample's access rules keep a machine from giving orders and from reading another's" {
    start_sample_broker
    certify drill urn:example:drill-2
    certify order urn:example:order-17
    local -r as_drill=(--cafile ca.pem --cert drill.pem --key drill.key)
    run -2 i40-send "${as_drill[@]}" < <(call a 'to("urn:example:drill-1")')
    contains "$output" "not authorized"
    listen heard --id urn:example:drill-1 --count 1 "${as_drill[@]}"
    { call private 'to("urn:example:drill-1")' && call public; } | i40-send --cafile ca.pem --cert order.pem --key order.key
    await "$SPAWNED"
    equals "$(q .frame.conversationId heard)" public
}
