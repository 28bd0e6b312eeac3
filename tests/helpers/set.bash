# For the tests of aas-set.

EVERYTHING=$ROOT/tests/data/everything.json
export EVERYTHING

# changes FILE "LINES" ARGUMENT...: these lines of aas-show --flat --all are new, with = for the tab.
# The result is in ./out, in the format of the input.
changes() {
    cp "$1" out
    aas-set -o out out "${@:3}" || return
    equals "$(diff <(aas-show --flat --all "$1") <(aas-show --flat --all out) | sed -n 's/^> //p' | tr '\t' =)" "$2"
}

# refuses "MESSAGE" FILE ARGUMENT...: with status 1, and the file stays as it was.
refuses() {
    local status=0
    cp "$2" out
    aas-set -o out out "${@:3}" 2>notes || status=$?
    contains "$(<notes)" "$1" && equals "$status" 1 && cmp "$2" out
}

# element NAME [FILTER]: of the first element with this idShort in ./out, as compact JSON.
element() {
    jq -c --arg name "$1" "first(.. | objects | select(.idShort == \$name)) | ${2:-.}" out
}

# other_parts OLD NEW: the parts of the two archives that differ, on one line.
other_parts() {
    {
        unzip -v "$1" && unzip -v "$2"
    } | awk '$7 ~ /^[0-9a-f]+$/ && length($7) == 8 && !/\/$/ { print $8, $7 }' | LC_ALL=C sort | uniq -u | cut -d ' ' -f 1 | uniq | xargs
}
