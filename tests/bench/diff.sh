#!/bin/bash
# diff.sh [COPIES [CHILDREN]]: aas-diff beside the validation of both files, at a tenth of the size and in full.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"
copies=${1:-402}
children=${2:-100000}

compare() {
    repeat aas-diff sh -c 'aas-diff old.json new.json || test $? = 1'
    repeat aas-validate aas-validate old.json new.json
    report "$1" aas-diff aas-validate
}

# edit STEP: reverses the submodels, and changes a text in one of so many.
edit() {
    python3 - "$1" <<'END'
import json, sys
with open("old.json", encoding="utf-8") as old, open("new.json", "w", encoding="utf-8") as new:
    model = json.load(old)
    model["submodels"].reverse()
    for submodel in model["submodels"][::int(sys.argv[1])]:
        holder = submodel["submodelElements"][0]
        while holder["modelType"].startswith("SubmodelElement") and holder.get("value"):
            holder = holder["value"][0]
        holder["description"] = [{"language": "en", "text": "changed"}]
    new.write(json.dumps(model, separators=(",", ":"), ensure_ascii=False))
END
}

for size in $((copies / 10)) "$copies"; do
    large_model "$size" >old.json
    edit 100
    compare "two models of $(megabytes old.json) MB, reordered, with a change in every hundredth submodel"
    edit 1
    compare "the same with a change in every submodel"
done
for case in "$children scattered" '2 scattered' '2 block' "$children shuffled" '2 shuffled'; do
    read -r kinds change <<<"$case"
    for size in $((children / 10)) "$children"; do
        "$root/tests/helpers/long_list.py" "$size" "$kinds" "$change"
        compare "a list of $size children with $((kinds < size ? kinds : size)) values: $change"
    done
done
