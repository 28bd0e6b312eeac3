#!/usr/bin/env bats
# aas-pull: pages, filters, attachments, and what it cannot get.
load ../helpers/common
load ../helpers/server

@test "pages are followed to their end, and each identifiable comes once" {
    shells 29 >shells.json
    for habit in '' --habit=paging --habit=gaps; do
        start_server $habit
        aas-push shells.json
        aas-pull --all >back.json
        aas-diff shells.json back.json
        equals "$(aas-pull --list | wc -l)" 29
    done
}

@test "an asset's shell is found whether the server applies, ignores or refuses the filter" {
    for habit in '' --habit=ignores-filter; do
        start_server $habit
        shells 20 | aas-push --jobs 1
        equals "$(aas-pull --list --asset-id urn:asset:18 --asset-id urn:asset:1 --shell urn:shell:1 | xargs)" \
            'urn:shell:1 urn:shell:18'
    done
    faults 'GET assetIds -1 501'
    equals "$(aas-pull --list --asset-id urn:asset:18)" urn:shell:18
}

@test "a shell brings its submodels and their concept descriptions, and nothing else" {
    start_server
    pump urn:other && aas-push pump.json
    pump urn:p && aas-push pump.json
    equals "$(aas-pull --shell urn:p --list | xargs)" 'urn:p urn:p:documents urn:p:data/ü?>~ urn:p:flow urn:p:rate'
    faults
    aas-pull --submodel 'urn:p:data/ü?>~' --submodel urn:p:documents -o part.xml
    equals "$(aas-get Data.Flow part.xml)" 1.50
    contains "$(<part.xml)" Y3VydmU=
    equals "$(count_requests attachment)" 0
}

@test "what was asked for and is absent is status 1, and leaves the old file" {
    start_server
    echo old >out.json
    for option in --shell --submodel --asset-id; do
        run -1 aas-pull "$option" urn:none -o out.json
        contains "$output" '"urn:none"'
    done
    equals "$(<out.json)" old
}

@test "a dangling reference is a warning, and a refusal writes nothing without --force" {
    start_server
    pump urn:p
    aas-push pump.aasx
    faults 'GET Manual/attachment -1 404' 'GET /submodels/dXJuOnA6ZGF0 -1 404'
    run -0 aas-pull --shell urn:p -o out.aasx
    contains "$output" 'warning: cannot get the submodel "urn:p:data/ü?>~"'
    contains "$output" 'warning: cannot get the attachment "Manual"'
    equals "${#lines[@]}" 2
    rm out.aasx
    faults 'GET Note/attachment -1 403'
    run -2 aas-pull --shell urn:p -o out.aasx
    contains "$output" 'nothing was written'
    [[ ! -e out.aasx ]]
    aas-pull --shell urn:p -o out.aasx --force
    equals "$(unzip -p out.aasx '*/part.txt')" 'the part'
}

@test "a list that is denied is left out with --force, and one that is absent points to the URL" {
    start_server
    shells 2 | aas-push
    faults 'GET concept -1 403'
    run -2 aas-pull --list
    contains "$output" 'cannot list the concept descriptions: the server answers 403'
    equals "$(aas-pull --list --force | xargs -n1 | sort | xargs)" 'urn:shell:0 urn:shell:1'
    faults 'GET shells -1 403'
    run -2 aas-pull --asset-id urn:asset:0
    lacks "$output" 'has no shell'
    run -2 aas-pull --all --force --server "$ORIGIN"
    contains "$output" 'see that the URL is the base below which'
}

@test "Blobs that may have lost their values are a warning" {
    pump urn:p
    start_server --habit=unimplemented
    aas-push pump.json
    run -0 aas-pull --all -o out.json
    equals "$output" ''
    start_server
    aas-push pump.json
    for answer in 400 501; do
        faults "GET extent -1 $answer"
        run -0 aas-pull --all -o out.json
        contains "$output" 'warning: no Blob has come with a value'
    done
}

@test "Files with one value and different content each keep their own" {
    start_server
    pump urn:a && aas-push pump.json
    pump urn:b && echo other >docs/note.txt && aas-push pump.json
    aas-pull --all -o both.aasx
    equals "$(unzip -p both.aasx '*/note*' '*/part*' | sort | xargs)" 'other the note the part'
    aas-push both.aasx
}

@test "a URL inside a model is never fetched" {
    start_server
    local -r bystander=$SERVER url=$ORIGIN/manual.pdf
    start_server
    jq -n --arg url "$url" '{modelType: "Submodel", id: $url, idShort: "A", semanticId: {type: "ExternalReference",
        keys: [{type: "GlobalReference", value: $url}]},
        submodelElements: [{modelType: "File", idShort: "B", contentType: "text/plain", value: $url}]}' | aas-push
    aas-pull --submodel "$url" -o out.aasx
    equals "$(aas-get A.B out.aasx)" "$url"
    equals "$(count_requests attachment) $(wc -l <"$bystander/log")" '0 0'
}

@test "a list without end, or in a circle, is refused" {
    start_server
    faults 'GET shells -1 pages'
    run -2 aas-pull --all --max-pages 50
    contains "$output" 'more than 50 pages; if that is right, raise --max-pages'
    echo '{"paging_metadata": {"cursor": "x"}, "result": [{"id": "a"}, {"id": "b"}]}' >page
    faults "GET shells -1 file 200 $PWD/page"
    run -2 aas-pull --all
    contains "$output" 'go round in a circle'
}

@test "a reply that is not what was asked for gets a clear end" {
    start_server
    while IFS='|' read -r option reply message; do
        printf '%s' "$reply" >reply
        faults "GET shells -1 file 200 $PWD/reply"
        run -2 aas-pull "$option" -o out.json
        contains "$output" "$message"
    done <<'END'
--all| <!DOCTYPE html><p>Log in|the reply is HTML or XML, not JSON
--all||the reply is empty
--all|{"hello": 1}|the reply is no page
--all|{"result": [7]}|has no usable id
--all|{"result": [{"id": "a", "modelType": "Submodel"}]}|not one AssetAdministrationShell
--shell=a|{"id": "b"}|another id than was asked for
--shell=a|{"id": "a"|the reply:1:
END
    [[ ! -e out.json ]]
}

@test "an endless body ends at its limit" {
    start_server
    pump urn:p
    aas-push pump.aasx
    faults 'GET shells 1 endless' 'GET Note/attachment 1 endless'
    run -2 aas-pull --all --max-reply 5M
    contains "$output" 'raise --max-reply'
    run -2 aas-pull --all --max-attachment 5M -o out.aasx
    contains "$output" 'raise --max-attachment'
    [[ ! -e out.aasx ]]
}

@test "a large attachment goes each way in little memory" {
    skip_if_sanitized 'the sanitizers take memory'
    start_server
    pump urn:p
    truncate -s 80M docs/note.txt
    command time -f %M -o push aas-push pump.json
    command time -f %M -o pull aas-pull --all -o out.aasx
    unzip -p out.aasx '*/note.txt' | cmp - docs/note.txt
    (($(<push) < 64000 && $(<pull) < 64000))
}
