#!/usr/bin/env bats
# What aas-push and aas-pull share: logins, TLS, proxies, redirects, retries and time limits.
load ../helpers/common
load ../helpers/server

# seen FILTER: what jq finds in the requests, each value once.
seen() {
    jq -r "$1" "$SERVER/requests.jsonl" | sort -u | xargs
}

certificate() {
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj "/CN=$1" \
        -addext subjectAltName=IP:127.0.0.1 -keyout "$1.key" -out "$1.pem" 2>/dev/null
    cat "$1.key" "$1.pem" >"$1.both"
}

@test "only these two tools link libcurl" {
    equals "$(for tool in $(list_tools); do
        [[ $(readelf -d "$BUILD/bin/$tool") != *libcurl* ]] || echo "$tool"
    done | xargs)" 'aas-pull aas-push'
}

@test "a URL in place of a file points to aas-pull" {
    run -2 aas-show http://me:hunter2@127.0.0.1:1/shells
    contains "$output" 'this is a URL, not a file; aas-pull'
    lacks "$output" hunter2
}

@test "wrong settings are refused before any call" {
    run -2 aas-pull --all
    contains "$output" 'name the server with --server or AAS_SERVER'
    start_server
    while IFS='|' read -r options message; do
        # shellcheck disable=SC2086
        run -2 aas-pull --all $options
        contains "$output" "$message"
        lacks "$output" hunter2
    done <<END
--server file:///etc|must start with https://
--server ${ORIGIN/\/\////me:hunter2@}|must not hold a login
--server $ORIGIN/?key=hunter2|must end with its path
--user me:hunter2|takes only a name
--user me|set AAS_PASSWORD
--header hunter2|of the form 'Name: value'
--token-file missing|cannot open missing
--token-file /dev/null|is empty
--token-url $ORIGIN/token|go together
--cafile x|need an https:// server
--jobs 0|from 1 to 64
END
    equals "$(count_requests .)" 0
}

@test "a token or a login comes from the environment or a file, and never shows" {
    start_server --authorization 'Bearer s3cret'
    run -2 aas-pull --all
    contains "$output" 'log in with AAS_TOKEN'
    AAS_TOKEN=s3cret aas-pull --all
    printf 's3cret\r\n' | iconv -t UTF-16 >token
    AAS_TOKEN=other aas-pull --all --token-file token
    AAS_TOKEN=wrong-one run -2 aas-pull --all
    contains "$output" '401, "Bearer *** is unknown"'
    start_server --authorization "Basic $(printf 'me:s3cret!' | base64)"
    AAS_PASSWORD='s3cret!' aas-pull --all --user me
    run -2 aas-pull --all --user me --password-file token
    contains "$output" '"Basic *** is unknown"'
}

@test "OAuth tokens are renewed when they are refused, and before they expire" {
    export AAS_CLIENT_SECRET='s3&cret +'
    start_server --client "robot:$AAS_CLIENT_SECRET" --token-uses 9
    shells 20 | aas-push --token-url "$ORIGIN/token" --client-id robot --scope 'aas write' --jobs 2
    equals "$(count_requests 'shells 201') $(count_requests 'token 200')" '20 5'
    contains "$(seen .body)" 'scope=aas%20write'
    start_server --client "robot:$AAS_CLIENT_SECRET" --token-seconds 1 --habit secret-in-form
    faults 'GET shells 1 429 Retry-After=1'
    aas-pull --all --token-url "$ORIGIN/token" --client-id robot
    (($(count_requests 'token 200') >= 2))
    run -2 aas-pull --all --token-url "$ORIGIN/token" --client-id stranger
    contains "$output" invalid_client
    lacks "$output" 's3'
}

@test "certificates are checked, on both sides" {
    for name in server client; do certificate $name; done
    start_server --cert "$PWD/server.both" --client-ca "$PWD/client.pem"
    run -2 aas-pull --all --cert client.pem --key client.key
    contains "$output" 'name a private authority with --cafile'
    run -2 aas-pull --all --cafile server.pem --retries 0
    run -2 aas-pull --all --cafile server.pem --cert client.pem --key client.key --server "${AAS_SERVER/127.0.0.1/localhost}"
    equals "$(count_requests .)" 0
    aas-pull --all --cafile server.pem --cert client.pem --key client.key
    faults "GET . -1 redirect ${ORIGIN/https/http}"
    run -2 aas-pull --all --cafile server.pem --cert client.pem --key client.key
    contains "$output" 'which is not encrypted'
}

@test "the proxy variables are honoured" {
    start_server
    local -r direct=$SERVER target=$AAS_SERVER
    start_server
    http_proxy=$ORIGIN aas-pull --all --server "$target"
    equals "$(count_requests "^GET $target/") $(wc -l <"$direct/log")" '3 0'
    http_proxy=$ORIGIN no_proxy=127.0.0.1 aas-pull --all --server "$target"
    equals "$(count_requests .) $(wc -l <"$direct/log")" '3 3'
    http_proxy=http://me:hunter2@127.0.0.1:port run -2 aas-pull --all
    lacks "$output" hunter2
}

@test "a proxy that refuses a tunnel is named, and asked again only if that may pass" {
    start_server
    export https_proxy=$ORIGIN AAS_SERVER=https${AAS_SERVER#http}
    while IFS='|' read -r answer tries message; do
        faults "CONNECT . -1 $answer"
        run -2 aas-pull --shell a --retries 1
        contains "$output" "$message"
        equals "$(count_requests .)" "$tries"
    done <<END
407|1|put its login into the proxy variable
403|1|name it in no_proxy
503|2|gave up after 2 tries
END
}

@test "the user's own Authorization header is the only one" {
    start_server
    echo 'authorization: ApiKey k3y-k3y' >headers
    # The token is not even read: this one would be refused.
    AAS_TOKEN=$'a\001b' aas-pull --all --header-file headers
    equals "$(seen .headers.authorization)" 'ApiKey k3y-k3y'
    AAS_PASSWORD=s3cret run -2 aas-pull --all --header-file headers --user me
    contains "$output" 'an Authorization header does not go with'
}

@test "secrets follow a redirect only within the origin, and writes do not leave it" {
    start_server
    local -r abroad=$ORIGIN foreign=$SERVER
    start_server
    echo 'X-Key: k3y-k3y' >headers
    export AAS_TOKEN=s3cret
    faults "POST . 1 redirect $ORIGIN"
    shells 1 | aas-push --header-file headers --header 'X-Tenant: one'
    equals "$(seen '.headers | .authorization, .["x-key"], .["x-tenant"]') $(count_requests 201)" 'Bearer s3cret k3y-k3y one 1'
    faults "* . -1 redirect $abroad"
    aas-pull --all --header-file headers
    run -2 aas-push --header-file headers < <(shells 1)
    contains "$output" "it redirects a write to $abroad"
    equals "$(SERVER=$foreign seen '.method, (.headers | keys[])')" 'GET accept accept-encoding host user-agent'
    faults "GET . -1 redirect $ORIGIN"
    run -2 aas-pull --all
    contains "$output" 'more than 5 redirects'
    faults 'GET . -1 redirect file://'
    run -2 aas-pull --all
    contains "$output" 'something other than HTTP'
}

@test "passing faults are tried again, a bounded number of times" {
    start_server
    shells 1 | aas-push
    for fault in 429 502 503 504 drop half; do
        faults "GET . 1 $fault"
        equals "$(aas-pull --shell urn:shell:0 --list) $(count_requests .)" 'urn:shell:0 2'
    done
    faults 'GET . -1 503'
    run -2 aas-pull --shell urn:shell:0 --retries 2
    contains "$output" 'the server answers 503, "not now"; gave up after 3 tries'
    equals "$(count_requests .)" 3
    faults 'GET . -1 500'
    run -2 aas-pull --shell urn:shell:0
    equals "$(count_requests .)" 1
}

@test "Retry-After is honoured, unless it is too long" {
    start_server
    faults 'GET shells 1 429 Retry-After=1'
    aas-pull --all
    jq -se 'map(select(.target | test("shells")).time) | .[1] - .[0] >= 1' "$SERVER/requests.jsonl"
    faults 'GET . -1 503 Retry-After=3600'
    run -2 aas-pull --all
    contains "$output" 'asks to wait 3600 s'
}

@test "a lost reply leads to no second creation, and a lost request is repeated" {
    start_server --habit=attachments
    pump urn:p
    faults 'POST submodels 1 lose-reply' 'POST shells 1 drop' 'PUT Note/attachment 1 lose-reply'
    aas-push pump.aasx
    equals "$(count_requests 'POST /api/submodels') $(count_requests 'POST /api/shells') $(count_requests DELETE)" '2 2 0'
    aas-pull --all -o back.aasx
    aas-diff pump.aasx back.aasx
}

@test "a silent or trickling server meets the time limit, and an absent one is status 2" {
    start_server
    for fault in hang trickle; do
        faults "GET . -1 $fault"
        run -2 aas-pull --all --timeout 200ms
        contains "$output" 'raise --timeout'
    done
    stop_servers
    run -2 aas-pull --all --retries 0
    contains "$output" "$ORIGIN: "
}

@test "the server's own words are shown as one harmless line" {
    start_server
    printf '<html><head><style>p {}</style></head><body><h1>Out of\n order</h1>\033[2J</body>' >page
    faults "GET . -1 file 500 $PWD/page"
    run -2 aas-pull --shell a
    contains "$output" 'the server answers 500, "Out of order \x1b[2J"'
    echo '"Only a string"' >page
    run -2 aas-pull --shell a
    contains "$output" 'the server answers 500, "Only a string"'
}

@test "connections are reused, and --jobs of them work at once" {
    start_server
    shells 60 | aas-push --jobs 3
    equals "$(seen .connection)" '1 2 3'
}

@test "a terminal shows progress" {
    start_server
    shells 3 >shells.json
    faults 'POST . 1 429 Retry-After=1'
    contains "$(TERM=xterm script -qec 'aas-push shells.json' /dev/null </dev/null)" ' of 3 shells'
}

@test "every request is one of the OpenAPI files" {
    need_shared
    start_server --habit=attachments --habit=no-element-put
    pump urn:p
    aas-push pump.json
    shells 9 | aas-push
    echo new >docs/note.txt
    jq '.[][].category = "NEW"' pump.json | aas-push --replace
    aas-pull --all -o all.aasx
    aas-pull --asset-id urn:p:asset -o one.aasx
    run -0 "$ROOT/tests/helpers/openapi.py" "$SHARED/spec/aas-part2-v3.1" "$SERVER/requests.jsonl"
    equals "${#lines[@]}" 18
}
