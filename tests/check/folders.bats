#!/usr/bin/env bats
# Folders, and many files at once.
load ../helpers/common
load ../helpers/validate

# models PATH...
models() {
    local path
    for path; do
        mkdir -p "$(dirname "$path")"
        submodel "$(property Aa)" >"$path"
    done
}

# checked ARGUMENT...: the files of the report.
checked() {
    aas-validate --format json "$@" | jq -r .file | paste -s -d ' '
}

@test "a folder is walked in the order of names, for the extensions of AAS content" {
    models m/b.json m/B.XML m/a/z.aasx m/c/d/e.jsonl m/a.json m/notes.txt m/json other.txt
    equals "$(checked other.txt m/)" 'other.txt m/B.XML m/a/z.aasx m/a.json m/b.json m/c/d/e.jsonl'
}

@test "hidden names, node_modules, pipes and the report itself are passed over" {
    models m/a.json m/.b.json m/.git/c.json m/node_modules/d.json
    mkfifo m/pipe.json
    timeout 120 aas-validate --format json m >m/report.json
    equals "$(jq -r .file m/report.json)" m/a.json
    equals "$(checked m/.git m/.b.json)" 'm/.git/c.json m/.b.json'
}

@test "links to files are followed, and links to folders only as operands" {
    models m/a.json
    ln -s .. m/loop && ln -s a.json m/b.json && ln -s m link
    equals "$(checked link)" 'link/a.json link/b.json'
    ln -s nowhere m/c.json
    run -2 aas-validate m
    contains "$output" 'cannot open m/c.json'
}

@test "--exclude takes names and paths" {
    models m/a.json m/a.schema.json m/drafts/b.json m/x/old/c.xml m/x/old/d.json m/bold/e.xml
    equals "$(checked m --exclude drafts/ --exclude '*.schema.json' --exclude 'old/*.xml')" \
        'm/a.json m/bold/e.xml m/x/old/d.json'
    equals "$(checked . --exclude ./m/x --exclude 'a*' --exclude m/drafts)" ./m/bold/e.xml
    equals "$(checked m/bold --exclude 'b*')" m/bold/e.xml
}

@test "other JSON and XML in a folder is skipped aloud, but not when it is named" {
    models m/a.json
    echo '{"name": "x", "version": "1"}' >m/package.json
    echo '<project/>' >m/pom.xml
    jq -n '{packages: [range(2000) | {key: "p\(.)", value: 1}] | from_entries}' >m/lock.json
    run -0 --separate-stderr aas-validate m
    equals "$output" 'm/a.json: valid under 3.0, 3.1 and 3.2'
    equals "$(grep -c 'skipped m/.*, which is not AAS content' <<<"$stderr")" 3
    finds 'not-aas not-aas' m/package.json m/pom.xml
}

@test "what may be a model in the wrong form is not skipped" {
    mkdir m
    : >m/1-empty.json
    submodel | head -c 30 >m/2-cut.json
    submodel | jq '[.]' >m/3-array.json
    submodel | jq '{result: [.]}' >m/4-page.json
    echo 'version https://git-lfs.github.com/spec/v1' >m/5-pointer.aasx
    finds 'not-aas syntax not-aas not-aas not-aas' m
}

@test "a folder with nothing to check is no success" {
    models good/a.json
    mkdir empty other && echo '{"name": "x"}' >other/package.json
    for folder in empty other; do
        run -2 aas-validate good $folder
        contains "$output" "found nothing to check in $folder"
    done
    equals "$(findings .rule empty)" unreadable
}

@test "a folder that cannot be read is reported, and the rest is checked" {
    models m/a/a.json m/b.json
    chmod 0 m/a
    run -2 unprivileged aas-validate m
    chmod 755 m/a
    contains "$output" 'cannot read the folder m/a: Permission denied'
    contains "$output" 'm/b.json: valid'
}

@test "one bad file does not stop the others, and the worst status counts" {
    models a.json d.json piped
    echo '{"submodels": [1]}' >c.json
    run -2 aas-validate a.json b.json c.json - d.json <piped
    equals "$(cut -d ' ' -f 1,2 <<<"$output" | paste -s -d ' ')" \
        'a.json: valid aas-validate: cannot c.json:1:16: error: c.json: invalid -: valid d.json: valid 5 files:'
    equals "${lines[-1]}" '5 files: 3 valid, 1 invalid, 1 unreadable, 1 error'
    run -1 aas-validate c.json a.json
}

@test "any number of jobs gives the same report, also when a slow file comes first" {
    mkdir m
    jq -n '{submodels: [range(20000) | {modelType: "Submodel", id: "\(.)"}]}' >m/0.json
    aasx-pack -o motor.aasx "$SAMPLES"/motor/*.{json,xml}
    local -ra kinds=(motor.aasx "$SAMPLES"/{motor/technical-data.xml,faulty/export.json,bidding/call.json})
    for kind in "${kinds[@]}"; do
        tee m/{1..80}-"${kind##*/}" <"$kind" >/dev/null
    done
    run -1 aas-validate --jobs 1 m
    local -r expected=$output
    contains "${lines[-1]}" '321 files: 241 valid, 80 invalid'
    for jobs in 0 3 16; do
        run -1 aas-validate --jobs $jobs m
        equals "$output" "$expected"
    done
}

@test "findings that wait for an earlier file take bounded memory" {
    skip_if_sanitized 'it measures memory'
    jq -cn '{submodels: [range(60000)]}' >flood.json
    local -a files=(-)
    for _ in {1..40}; do files+=(flood.json); done
    mkfifo slow
    aas-validate --jobs 2 "${files[@]}" <slow >/dev/null 3>&- &
    local -r process=$!
    exec {writer}>slow
    all_threads_wait() {
        local -r states=$(ps -L -o state= -p $process | paste -s -d '')
        [[ $states =~ ^S+$ ]] && (($(ps -o rss= -p $process) > 30000))
    }
    wait_until all_threads_wait
    local -r kilobytes=$(ps -o rss= -p $process)
    kill $process
    exec {writer}>&-
    ((kilobytes < 120000))
}
