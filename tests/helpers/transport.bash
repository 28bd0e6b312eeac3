# Both ends of a broker. Load it after broker.

# listen FILE ARGUMENT...: starts i40-listen, with its notes in FILE.log, and waits until it has subscribed.
listen() {
    : >"$1"
    spawn i40-listen "${@:2}" >>"$1" 2>"$1.log" </dev/null
    wait_until test -s "$1"
}

publish() {
    mosquitto_pub -h 127.0.0.1 -p "$BROKER_PORT" -q 1 "$@"
}

# numbered COUNT [PADDING]: messages for the party "me", each with its number and so many more bytes.
numbered() {
    awk -v count="$1" -v size="${2:-0}" 'BEGIN {
        for (padding = "x"; length(padding) < size;) padding = padding padding
        for (n = 1; n <= count; n++)
            print "{\"frame\":{\"receiver\":{\"id\":\"me\"}},\"n\":" n ",\"x\":\"" substr(padding, 1, size) "\"}"
    }'
}

# certify NAME COMMON_NAME [ALTERNATIVE_NAME]: NAME.pem and NAME.key, signed by ca.pem, which it makes first.
certify() {
    local -r key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2)
    [[ -f ca.pem ]] || openssl req -x509 "${key[@]}" -subj /CN=authority -keyout ca.key -out ca.pem 2>/dev/null
    openssl req -x509 "${key[@]}" -subj "/CN=$2" -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:false \
        ${3:+-addext "subjectAltName=$3"} -keyout "$1.key" -out "$1.pem" 2>/dev/null
}

# start_tls_broker [SETTING]...
start_tls_broker() {
    [[ -f broker.pem ]] || certify broker broker IP:127.0.0.1
    start_broker "cafile $PWD/ca.pem" "certfile $PWD/broker.pem" "keyfile $PWD/broker.key" "$@"
    export I40_BROKER=mqtts://127.0.0.1:$BROKER_PORT
}

# peak_kilobytes PID
peak_kilobytes() {
    awk '/^VmHWM/ {print $2}' "/proc/$1/status"
}

# is_small PID: whether it has stayed within 16 MB. The sanitizers alone take more.
is_small() {
    grep -q -e -fsanitize= "$BUILD/flags" || (($(peak_kilobytes "$1") < 16384))
}

# start_terminator: a proxy that ends TLS before the broker. The options in BEHIND_TLS lead to it.
# shellcheck disable=SC2034
start_terminator() {
    certify broker broker IP:127.0.0.1
    spawn python3 "$ROOT/tests/helpers/terminator.py" "$BROKER_PORT" >terminator.port
    TERMINATOR=$SPAWNED
    wait_until test -s terminator.port
    BEHIND_TLS=(--broker "mqtts://127.0.0.1:$(<terminator.port)" --cafile ca.pem)
}

# has_written PID BYTES: it counts what goes to the broker too.
has_written() {
    (($(awk '/^wchar/ {print $2}' "/proc/$1/io") >= $2))
}
