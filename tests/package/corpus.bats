#!/usr/bin/env bats
# The published templates and the packages of other tools, in ../shared.
load ../helpers/common
load ../helpers/aasx

# FILE VERDICT PROPERTIES for each package that has a model.
real_packages() {
    for folder in "$SHARED"/corpus/{templates,field}; do
        awk -F '\t' -v folder="$folder" '$1 ~ /\.aasx$/ && $2 != "-" { print folder "/" $1 "\t" $3 "\t" $5 }' \
            "$folder/EXPECTED.tsv"
    done
}

# One model is nested too deeply for jq, but each member has a line of its own.
count_properties() {
    aasx-unpack "$1" >model.json 2>log || return
    tr -d ' \n' <model.json | grep -oE '"modelType":(\{"name":)?"Property"' | wc -l
}

# The size and checksum of each part but the model and the container's own, as Info-ZIP reads them.
files_in() {
    local -r others=$(aasx-unpack --list --json "$1" |
        jq -r 'select(.role | IN("model", "core-properties", "origin", "relationships", "content-types")) | .name[1:]')

    unzip -tqq "$1"
    unzip -v "$1" | awk -v others="$others" 'BEGIN { split(others, names, "\n"); for (i in names) skip[names[i]] }
        NF >= 8 && $1 ~ /^[0-9]+$/ && $8 !~ /\/$/ && !($8 in skip) { print $1, $7 }' | sort
}

@test "every real package unpacks with its properties, and repacks with its files into a conformant container" {
    need_shared
    local -r mendable='^(content-type.*|relationship.*|external-target|relative-target|target-spelling|dangling-relationship|origin.*|'`
        `'orphan-part|unrelated-file|file-uri|part-name|awkward-name|duplicate-part|thumbnail|core-properties)$'
    local count=0
    while IFS=$'\t' read -r package verdict properties; do
        echo "$package"
        found=$(count_properties "$package")
        [[ $properties == - ]] || equals "$found" "$properties"
        rm -rf out
        aasx-unpack -C out "$package"
        force=(--force)
        if [[ $verdict == valid ]] || aas-validate "$package" >/dev/null; then force=(); fi
        aasx-pack "${force[@]}" -o again.aasx out 2>log || { cat log && false; }
        equals "$(files_in again.aasx)" "$(files_in "$package")"
        equals "$(count_properties again.aasx)" "$found"
        equals "$(aas-validate --format json again.aasx | jq -r --arg rules "$mendable" \
            '.findings[].rule | select(test($rules))')" ""
        ((++count))
    done < <(real_packages)
    ((count > 80))
}
