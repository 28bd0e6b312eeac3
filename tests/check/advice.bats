#!/usr/bin/env bats
# aas-validate says when a repair would mend a file, and only then.

load ../helpers/common
load ../helpers/validate
load ../helpers/template

# advice ARGUMENT...: the command that is advised, if any.
advice() {
    { aas-validate "$@" 2>&1 >/dev/null || true; } | sed -n 's/.*: \(aas-convert .*\) mends th.*/\1/p'
}

@test "the advice is given where the repair mends every error" {
    submodel "$(property Aa '"qualifiers":[]')" >empty.json
    run -1 --separate-stderr aas-validate empty.json
    equals "${stderr:?}" 'aas-validate: empty.json: aas-convert --repair mends this error'
    equals "${#lines[@]}" 2
    aas-convert --repair empty.json | aas-validate
    equals "$(advice --metamodel 3.1 empty.json)" 'aas-convert --repair --metamodel 3.1'
    equals "$(advice --json empty.json)" ""
}

@test "it is not given where an error would stay" {
    echo '{"submodels":[{"modelType":"Submodel","id":"urn:a","qualifiers":[]}' >cut.json
    run -1 aas-validate cut.json
    lacks "$output" mends
    strict_template "$(text Aa a)"
    instance "$(text Bb b '"qualifiers":[]')" >other.json
    equals "$(advice other.json)" 'aas-convert --repair'
    equals "$(advice --template template.json other.json)" ""
}

@test "a package is tried in TMPDIR, and nothing is left there" {
    mkdir scratch
    submodel "$(property Aa '"qualifiers":[]')" | aas-convert --force -o bad.aasx
    equals "$(TMPDIR=$PWD/scratch advice bad.aasx)" 'aas-convert --repair -o OUT.aasx'
    equals "$(ls -A scratch)" ""
    equals "$(TMPDIR=$PWD/absent advice bad.aasx)" ""
}

@test "following the advice makes each real file valid" {
    need_shared
    local file command count=0
    for file in "$SHARED"/corpus/field/{basyx-java,package-explorer,i40}*; do
        command=$(advice "$file")
        [[ -n $command ]] || continue
        # shellcheck disable=SC2086 # the command is a list of words
        $command "$file" >OUT.json 2>/dev/null
        if [[ $command == *OUT.aasx ]]; then aas-validate OUT.aasx; else aas-validate OUT.json; fi
        count=$((count + 1))
    done
    ((count > 5))
}
