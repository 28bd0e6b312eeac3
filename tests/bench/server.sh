#!/bin/bash
# server.sh [SUBMODELS [ATTACHMENT-BYTES]]: a push beside `curl --parallel` with the same GET and POST for each
# submodel, at a tenth of the number and in full; then one attachment each way. Each run has a new test server.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"
most=${1:-10000}
bytes=${2:-1000000000}
unset {http,https,all}_proxy {HTTPS,ALL}_PROXY AAS_TOKEN
server=
trap 'kill $server; rm -rf "$scratch"' EXIT

new_server() {
    [[ -z $server ]] || kill "$server"
    rm -f port
    "$root/tests/helpers/aas_server.py" . --quiet &
    server=$!
    until [[ -s port ]]; do sleep 0.02; done
    AAS_SERVER=http://127.0.0.1:$(<port)/api
    export AAS_SERVER
}

# make_submodels COUNT: model.json, and the same requests for curl in gets and posts.
make_submodels() {
    python3 - "$1" <<'END'
import base64, json, sys

elements = [{"modelType": "Property", "idShort": f"Value{n}", "valueType": "xs:int", "value": str(n)} for n in range(20)]
submodels = [{"modelType": "Submodel", "id": f"urn:bench:{n}", "submodelElements": elements} for n in range(int(sys.argv[1]))]
with open("model.json", "w") as model, open("gets", "w") as gets, open("posts", "w") as posts:
    json.dump({"submodels": submodels}, model)
    for submodel in submodels:
        name = base64.urlsafe_b64encode(submodel["id"].encode()).decode().rstrip("=")
        print(f'url = "BASE/submodels/{name}?extent=withBlobValue"', file=gets)
    posts.write("next\n".join(f'url = "BASE/submodels"\nfail\njson = {json.dumps(json.dumps(each))}\n' for each in submodels))
END
}

for count in $((most / 10)) "$most"; do
    make_submodels "$count"
    for ((run = 0; run < runs; run++)); do
        new_server
        measure aas-push aas-push model.json
        new_server
        for step in gets posts; do sed "s|BASE|$AAS_SERVER|" $step >$step.curl; done
        measure curl bash -ec "$(printf 'curl -qs --parallel --parallel-max 8 -K %s.curl\n' gets posts)"
        (($(aas-pull --list | wc -l) == count))
    done
    report "$count submodels of 20 properties, 8 calls at once" aas-push curl
done

noise "$bytes" >film.bin
attachment_model film.bin >film.json
new_server
measure aas-push aas-push film.json
report "an attachment of $((bytes / 1000000)) MB, up" aas-push
measure aas-pull aas-pull --all -o film.aasx
report 'and down' aas-pull
unzip -p film.aasx '*/film.bin' | cmp - film.bin
