#!/usr/bin/env bats
# aas-push: what it writes, in which order, and what it leaves alone.
load ../helpers/common
load ../helpers/server

WRITES='^(POST|PUT|DELETE) '

# pulled_file NAME: the content of the attachment that ends so, on the server.
pulled_file() {
    aas-pull --all -o now.aasx 2>/dev/null
    unzip -p now.aasx "*/$1"
}

@test "a package comes back the same, and a second push writes nothing" {
    any_server
    local -r id=urn:example:pump:$SRANDOM
    pump "$id"
    run -0 aas-push pump.aasx
    local -r said=$output
    run -0 aas-push pump.aasx
    contains "$output" '0 created, 0 replaced'
    [[ -n ${AAS_TEST_SERVER:-} ]] || equals "$(count_requests "$WRITES")" 12
    aas-pull --asset-id "$id:asset" -o back.aasx
    run aas-diff --json pump.aasx back.aasx
    [[ $said != *'cannot send the thumbnail'* ]] || output=$(grep -vi thumbnail <<<"$output" || true)
    equals "$output" ''
}

@test "changed values and attachments, also an empty one, come back after --replace" {
    any_server
    local -r id=urn:example:pump:$SRANDOM
    pump "$id"
    aas-push pump.aasx
    echo "$id" >docs/list.txt && : >docs/note.txt
    aas-set -o pump.json pump.json Data.Flow=2.5
    aas-push --replace pump.json
    aas-push pump.json
    aas-pull --shell "$id" -o back.aasx
    equals "$(aas-get Data.Flow back.aasx)" 2.5
    equals "$(unzip -p back.aasx '*/list*' '*/note*')" "$id"
}

@test "rows from aas-fill arrive through a pipe" {
    start_server
    aas-fill --template "$SAMPLES/templates/nameplate.json" --example >table.csv
    for serial in 1 2; do
        aas-fill --template "$SAMPLES/templates/nameplate.json" --asset-id "urn:example:$serial" table.csv
    done | aas-push
    equals "$(aas-pull --all | jq '.assetAdministrationShells, .submodels | length' | xargs)" '2 2'
}

@test "with a real server's habits, only the thumbnail is lost, and is named" {
    start_server "${FIELD_HABITS[@]}"
    pump urn:pump
    run -0 aas-push pump.json
    contains "$output" 'warning: cannot send the thumbnail of the shell "urn:pump": the server answers 501'
    faults
    run -0 aas-push pump.aasx
    contains "$output" '0 created, 0 replaced, 11 unchanged, 1 left out'
    equals "$(count_requests "$WRITES")" 0
    aas-pull --shell urn:pump -o back.aasx
    run -1 aas-diff --json pump.aasx back.aasx
    equals "$(grep -vi thumbnail <<<"$output")" ''
}

@test "what is referred to is created first, and a dry run tells the same" {
    start_server
    pump urn:p
    aas-push --dry-run pump.aasx >foretold
    equals "$(count_requests "$WRITES")" 0
    aas-push -v pump.aasx | cmp - foretold
    contains "$(<foretold)" $'create\tattachment\turn:p:documents\tList[1]\n'
    equals "$(jq -r 'select(.method != "GET") | .body | capture("\"id\": \"(?<id>[^\"]*)").id' "$SERVER/requests.jsonl" | xargs)" \
        'urn:p:rate urn:p:flow urn:p:data/ü?>~ urn:p:documents urn:p'
}

@test "other content under an id changes nothing, unless --replace is given" {
    start_server "${FIELD_HABITS[@]}"
    pump urn:p
    aas-push pump.json
    jq '.submodels[0].submodelElements[2].statements[0].category = "NEW" | .conceptDescriptions[1].id = "urn:new"' \
        pump.json >changed.json
    faults
    run -1 aas-push changed.json
    contains "$output" 'the server has the submodel "urn:p:documents" with other content, first at "Part.Drawing"'
    equals "$(count_requests "$WRITES")" 0
    run -0 aas-push --replace changed.json
    contains "$output" '1 created, 1 replaced'
    equals "$(count_requests "$WRITES")" 2
    equals "$(pulled_file part.txt)" 'the part'
}

@test "an attachment is replaced on each kind of server, and only with --replace" {
    for habits in '' --habit=attachments '--habit=attachments --habit=no-element-put'; do
        # shellcheck disable=SC2086
        start_server $habits
        pump urn:p
        aas-push pump.json
        echo 'THE note' >docs/note.txt
        run -1 aas-push pump.json
        contains "$output" 'the attachment "Link.Note" of the submodel "urn:p:documents" with other content'
        aas-push --replace pump.json
        equals "$(pulled_file note.txt)" 'THE note'
    done
}

@test "replacing an attachment leaves that of another model with the same name" {
    start_server --habit=attachments
    pump urn:other && aas-push pump.json
    pump urn:p && aas-push pump.json
    echo new >docs/note.txt
    aas-push --replace pump.json
    aas-pull --shell urn:other -o other.aasx
    equals "$(unzip -p other.aasx '*/note.txt')" 'the note'
}

@test "where the new attachment does not arrive, the old one is put back" {
    start_server --habit=attachments --habit=no-element-put
    pump urn:p
    aas-push pump.json
    echo new >docs/note.txt
    for failure in 413:1 503:2; do
        faults 'PUT attachment 1 pass' "PUT attachment 1 ${failure%:*}"
        run "-${failure#*:}" aas-push --replace --retries 0 pump.json
        contains "$output" 'is as it was before'
        equals "$(pulled_file note.txt)" 'the note'
    done
}

@test "an old attachment that cannot be saved is left alone" {
    start_server --habit=attachments
    pump urn:p
    # Either content fits into memory, but not both.
    truncate -s 3M docs/note.txt
    aas-push pump.json
    echo new >>docs/note.txt
    faults
    TMPDIR=$PWD/absent run -2 aas-push --replace pump.json
    contains "$output" 'temporary file'
    lacks "$output" 'is now missing'
    equals "$(count_requests "$WRITES") $(count_requests '^PUT .* 409$')" '1 1'
}

@test "after a kill at any write, running it again completes the job" {
    pump urn:p
    for done in 1 4 7 10 11; do
        start_server --habit=attachments
        faults 'GET . -1 pass' "* . $done pass" '* . -1 hang'
        aas-push --jobs 1 pump.aasx 3>&- &
        wait_until grep -q hang "$SERVER/log"
        kill -KILL $!
        faults
        aas-push pump.aasx
        aas-pull --all -o back.aasx
        aas-diff pump.aasx back.aasx
    done
}

@test "a refusal is shown, holds back the shell, and lets the rest go on" {
    start_server
    pump urn:p
    faults 'POST submodels 1 400'
    run -1 aas-push pump.aasx
    contains "$output" 'cannot create the submodel "urn:p:data/ü?>~": the server answers 400, "not now"'
    contains "$output" 'the shell "urn:p" is held back'
    equals "$(aas-pull --list | xargs)" 'urn:p:documents urn:p:rate urn:p:flow'
}

@test "what a server drops or cannot take is named" {
    start_server --habit=no-unsigned --habit=one-id-space
    jq -n '{submodels: [{modelType: "Submodel", id: "urn:a", submodelElements: [{modelType: "SubmodelElementCollection",
        idShort: "Box", value: [{modelType: "Property", idShort: "Count", valueType: "xs:unsignedInt"}]}]}],
        conceptDescriptions: [{modelType: "ConceptDescription", id: "urn:a"}]}' >model.json
    run -1 aas-push model.json
    contains "$output" 'the server has kept the submodel "urn:a" with other content, first at "Box.Count"'
    contains "$output" 'warning: cannot give an id that is in use to the concept description "urn:a"'
    start_server --habit=no-concepts
    run -0 aas-push model.json
    contains "$output" 'warning: cannot create concept descriptions'
    run -2 aas-push --server "$ORIGIN/wrong" model.json
    contains "$output" 'the base below which /submodels stands'
}

@test "nothing is sent unless every input is valid, of 3.x, and keeps to its folder" {
    start_server
    pump urn:p
    jq '.submodels[1].submodelElements[0].value = "much"' pump.json >invalid.json
    run -1 aas-push "$SAMPLES/motor/nameplate.json" invalid.json
    contains "$output" 'invalid.json:'
    contains "$output" 'nothing was sent'
    run -1 aas-push "$SAMPLES/old/pump.xml"
    contains "$output" aas-convert
    mkdir inner && sed 's|"docs/|"../docs/|' pump.json >inner/pump.json
    run -1 aas-push inner/pump.json
    contains "$output" 'leads out of'
    run -1 aas-push --force pump.json invalid.json
    contains "$output" 'came before, in pump.json, with other content'
    equals "$(count_requests .)" 0
    aas-push --force invalid.json
}

@test "environments in a row share what they repeat, and --files says where the attachments are" {
    start_server
    pump urn:p
    mkdir elsewhere && cd elsewhere
    jq -c '., (.assetAdministrationShells[0].id = "urn:q")' ../pump.json >rows
    run -0 aas-push --dry-run <rows
    contains "$output" 'warning: missing-file: Documents.Manual: "docs/manual.txt" is not in'
    run -0 aas-push --files .. <rows
    equals "$output" 'aas-push: 14 created, 0 replaced, 0 unchanged'
    run -0 aas-push --files ../pump.aasx < <(aasx-unpack ../pump.aasx)
    equals "$output" 'aas-push: 0 created, 0 replaced, 12 unchanged'
}

@test "the repositories may run apart" {
    pump urn:p
    start_server && local -r submodels=$AAS_SERVER
    start_server && local -r concepts=$AAS_SERVER
    start_server
    aas-push --submodel-server "$submodels/" --concept-server "$concepts" pump.aasx
    equals "$(aas-pull --list)" urn:p
    aas-pull --submodel-server "$submodels" --concept-server "$concepts" --shell urn:p -o back.aasx
    aas-diff pump.aasx back.aasx
}

@test "what only a package can hold is named, and so is a repeated concept description" {
    start_server
    pump urn:p
    jq '.conceptDescriptions += [.conceptDescriptions[1] | .idShort = "Again"]' pump.json >twice.json
    cp motor.png cover.png && echo spare >spare.txt
    aasx-pack --thumbnail cover.png -o extras.aasx twice.json
    zip -q extras.aasx spare.txt
    run -0 aas-push extras.aasx
    contains "$output" '"/spare.txt" is not sent: no File names it'
    contains "$output" 'is not sent: a server has no place for the thumbnail of a package'
    contains "$output" 'warning: the concept description "urn:p:rate" is not sent: it came before, with other'
}

@test "real packages come back with no difference but what the push has named" {
    need_shared
    for package in "$SHARED"/corpus/field/*{HARTING_AAS_09140009950,SensorExampleComplete,TestAAS1}.aasx; do
        any_server
        aas-push --replace "$package" 2>said
        aasx-unpack "$package" | jq -r '"--shell=" + .assetAdministrationShells[].id, "--submodel=" + .submodels[]?.id' >ids
        xargs -d '\n' aas-pull -o back.aasx <ids
        run -1 aas-diff --json "$package" back.aasx
        while read -r name; do
            contains "$(<said)" "$name"
        done < <(jq -r 'if .path | startswith("#core") then "core properties"
            elif .path | test("humbnail") then "thumbnail" else .old end' <<<"$output")
    done
}
