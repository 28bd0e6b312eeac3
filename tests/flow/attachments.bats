#!/usr/bin/env bats
# How aasx-pack finds and stores the files that a model names.
load ../helpers/common
load ../helpers/aasx

@test "files are found at every depth, and as default thumbnails" {
    for name in list entity annotation input output inoutput; do echo "$name" >"$name.pdf"; done
    cp "$SAMPLES/motor/motor.png" .
    jq -n 'def file($name): {modelType: "File", idShort: $name, contentType: "application/pdf", value: "\($name).pdf"};
        {type: "ExternalReference", keys: [{type: "GlobalReference", value: "urn:x"}]} as $reference |
        {assetAdministrationShells: [{modelType: "AssetAdministrationShell", id: "urn:shell", assetInformation:
            {assetKind: "Instance", globalAssetId: "urn:asset", defaultThumbnail: {path: "motor.png"}}}],
         submodels: [{modelType: "Submodel", id: "urn:a", submodelElements: [
            {modelType: "SubmodelElementCollection", idShort: "Box", value: [{modelType: "SubmodelElementList",
             idShort: "List", typeValueListElement: "File", value: [file("list") | del(.idShort)]}]},
            {modelType: "Entity", idShort: "Part", entityType: "CoManagedEntity", statements: [file("entity")]},
            {modelType: "AnnotatedRelationshipElement", idShort: "Link", first: $reference, second: $reference,
             annotations: [file("annotation")]},
            {modelType: "Operation", idShort: "Run", inputVariables: [{value: file("input")}],
             outputVariables: [{value: file("output")}], inoutputVariables: [{value: file("inoutput")}]}]}]}' >a.json
    aasx-pack -o a.aasx a.json
    is_flawless a.aasx
    equals "$(parts a.aasx attachment | sed 's|/aasx/files/||g')" \
        "annotation.pdf entity.pdf inoutput.pdf input.pdf list.pdf output.pdf"
    equals "$(parts a.aasx thumbnail)" /aasx/files/motor.png
    equals "$(aasx-unpack a.aasx | jq -r '.. | .path? // empty')" /aasx/files/motor.png
}

@test "a name with a space and an umlaut gets a legal part, in 3.1 too" {
    mkdir -p files/docs && echo report >"files/docs/Prüf bericht.pdf"
    submodel urn:a "docs/Prüf bericht.pdf" >a.json
    for version in 3.0 3.1; do
        aasx-pack -o a.aasx --files files --metamodel "$version" a.json
        is_flawless a.aasx
        equals "$(file_values a.aasx)" /aasx/files/docs/Pr%C3%BCf_bericht.pdf
    done
    aasx-unpack -C out a.aasx
    cmp "out/aasx/files/docs/Prüf_bericht.pdf" "files/docs/Prüf bericht.pdf"
}

@test "one file is stored once, however the values spell it" {
    mkdir docs && echo manual >"docs/a b.pdf" && ln -s "docs/a b.pdf" alias.pdf
    submodel urn:a "docs/a b.pdf" docs/a%20b.pdf './docs/../docs/a b.pdf' 'docs\a b.pdf' "/docs/a b.pdf" \
        "/aasx/files/docs/a b.pdf" file:///docs/a%20b.pdf alias.pdf 'docs/a%20b.pdf#page=2' >a.json
    aasx-pack -o a.aasx a.json
    is_flawless a.aasx
    equals "$(parts a.aasx attachment)" /aasx/files/docs/a_b.pdf
    equals "$(file_values a.aasx | tr ' ' '\n' | uniq -c | xargs)" \
        "8 /aasx/files/docs/a_b.pdf 1 /aasx/files/docs/a_b.pdf#page=2"
}

@test "a part name as the value is kept, and found with or without its folders" {
    mkdir -p aasx/files suppl && echo a >aasx/files/a.pdf && echo b >b.pdf && echo c >suppl/c.pdf
    submodel urn:a /aasx/files/a.pdf /aasx/files/b.pdf /aasx/suppl/c.pdf >a.json
    aasx-pack -o a.aasx a.json
    equals "$(file_values a.aasx)" "/aasx/files/a.pdf /aasx/files/b.pdf /aasx/suppl/c.pdf"
    equals "$(unzip -p a.aasx '*.pdf' | xargs)" "a b c"
}

@test "different files never share a part, nor take the name of another kind of part" {
    mkdir -p one/_rels one/aasx two
    for file in one/a.pdf one/A.pdf two/a.pdf one/aasx/data.xml one/_rels/.rels one/100%.pdf one/dot.; do
        echo "$file" >"$file"
    done
    submodel urn:one a.pdf A.pdf /aasx/data.xml /_rels/.rels 100%.pdf dot. >one/m.json
    submodel urn:two a.pdf >two/m.json
    aasx-pack -o a.aasx one/m.json two/m.json
    is_flawless a.aasx
    equals "$(for name in $(file_values a.aasx); do unzip -p a.aasx "${name#/}"; done | xargs)" \
        "one/a.pdf one/A.pdf one/aasx/data.xml one/_rels/.rels one/100%.pdf one/dot. two/a.pdf"
}

@test "URLs are left alone" {
    echo manual >a.pdf
    values=(https://example.com/a.pdf ftp://example.com/a.pdf urn:doc:1 //example.com/a.pdf file:///etc/passwd)
    submodel urn:a "${values[@]}" >a.json
    aasx-pack -o a.aasx a.json
    is_flawless a.aasx
    equals "$(file_values a.aasx)" "${values[*]}"
    equals "$(parts a.aasx attachment)" ""
}

@test "a declared content type wins over the extension" {
    echo step >a.txt && echo step >b.txt
    submodel urn:a a.txt b.txt | jq '.submodelElements[1].contentType = "model/step"' >a.json
    aasx-pack -o a.aasx a.json
    equals "$(parts a.aasx attachment type)" "application/pdf model/step"
}

@test "each missing attachment is an error, which --force overrides" {
    mkdir folder.pdf && mkfifo pipe.pdf
    submodel urn:a absent.pdf /etc/passwd folder.pdf pipe.pdf >a.json
    run -1 aasx-pack -o a.aasx a.json
    contains "$output" 'a.json:16:16: error: missing-file: Docs.File0: "absent.pdf" is not a file in "."'
    equals "$(grep -c missing-file <<<"$output")" 4
    [[ ! -e a.aasx ]]
    aasx-pack --force -o a.aasx a.json
    equals "$(file_values a.aasx)" "absent.pdf /etc/passwd folder.pdf pipe.pdf"
    equals "$(parts a.aasx attachment)" ""
}

@test "nothing outside the folder is shipped, not even with --force" {
    mkdir files files-private && echo secret | tee secret.pdf >files-private/secret.pdf
    ln -s ../secret.pdf files/link.pdf && ln -s .. files/up && ln -s "$PWD/files-private" files/private
    for value in ../secret.pdf /../secret.pdf a/../../secret.pdf %2E%2E/secret.pdf '..\secret.pdf' link.pdf \
        up/secret.pdf private/secret.pdf /aasx/files/link.pdf /aasx/../secret.pdf ../absent.pdf; do
        submodel urn:a "$value" >a.json
        run -1 aasx-pack --force --files files -o a.aasx a.json
        contains "$output" "leads out of the folder"
        [[ ! -e a.aasx ]]
    done
}

@test "a model on an inherited descriptor has its files in the current folder" {
    echo manual >manual.pdf
    submodel urn:a manual.pdf absent.pdf >a.json
    run -0 aasx-pack --force -o a.aasx /dev/fd/7 7<a.json
    equals "$(parts a.aasx attachment)" /aasx/files/manual.pdf
    contains "$output" 'name its folder with --files'
    run -0 aas-convert -o b.aasx /dev/stdin <a.json
    equals "$(parts b.aasx attachment)" /aasx/files/manual.pdf
    lacks "$output" --files
}

@test "a name that no reader would take for its length is not written" {
    local -r path=$(printf "$(printf 'ä%.0s' {1..100})/%.0s" 1 2 3 4)
    mkdir -p "$path" && echo manual >"${path}a.pdf"
    submodel urn:a "${path}a.pdf" >a.json
    run -1 aasx-pack --force -o a.aasx a.json
    contains "$output" 'is above the limit of 2048 bytes; shorten it'
    [[ ! -e a.aasx ]]
}

@test "what is compressed already is stored, and the rest is deflated" {
    head -c 100000 /dev/urandom >random.bin
    seq 20000 | tee text.csv >named.zip
    submodel urn:a random.bin text.csv named.zip >a.json
    aasx-pack -o a.aasx a.json
    equals "$(unzip -Z a.aasx 'aasx/files/*' | awk '{ print substr($6, 1, 3) }' | xargs)" "sto sto def"
}

@test "a large attachment packs and unpacks in little memory, within the readers' own limits" {
    skip_if_sanitized "memory cannot be capped under AddressSanitizer"
    truncate -s 300M zeros.pdf && submodel urn:a zeros.pdf >a.json
    (ulimit -d 32000 && aasx-pack -o a.aasx a.json && aasx-unpack -C out a.aasx)
    cmp zeros.pdf out/aasx/files/zeros.pdf
    rm -r out
}

@test "progress shows on a terminal only" {
    truncate -s 70M a.zip && submodel urn:a a.zip >a.json
    run -0 aasx-pack -o a.aasx a.json
    equals "$output" ""
    TERM=xterm run -0 script -qec 'aasx-pack -o a.aasx a.json && aasx-unpack -C out a.aasx' /dev/null </dev/null
    contains "$output" "packing: 0 of 73 MB"
    contains "$output" "extracting: 0 of 73 MB"
    rm -r out a.aasx
}
