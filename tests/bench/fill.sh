#!/bin/bash
# fill.sh [ROWS]...: aas-fill beside a shell loop that edits a nameplate with sed and packs it with aasx-pack.
# The loop is timed on LOOP_ROWS packages (200), and scaled to the size of the table.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"

template=$shared/corpus/templates/IDTA_02006-3-0-1_Template_Digital_Nameplate.json
[[ -f $template ]] || template=$root/samples/templates/nameplate.json
loop_rows=${LOOP_ROWS:-200}
fill=(aas-fill --template "$template" --asset-id 'urn:example:motor:{SerialNumber}')

# table ROWS: the nameplate columns of the sample's first motor, with serial numbers from S1.
table() {
    cut -d ';' -f 1-12 "$root/samples/series/motors.csv" | awk -F ';' -v OFS=';' -v rows="$1" '
        NR == 1
        NR == 2 { for (i = 1; i <= rows; i++) { $1 = "S" i; $2 = "https://example.com/motors/S" i; print } }'
}

table 1 | sed 's/S1/@SERIAL@/g' | "${fill[@]}" >model.json
mkdir looped
# shellcheck disable=SC2016 # the inner shell expands them
measure sample bash -c 'for ((i = 1; i <= $0; i++)); do
    sed "s/@SERIAL@/S$i/g" model.json | aasx-pack -o "looped/S$i.aasx" - || exit
done' "$loop_rows"
loop=$(<sample.times)

echo "${template##*/}"
(($#)) || set -- 10000 100000
for rows; do
    table "$rows" >motors.csv
    sync -f .
    measure aas-fill "${fill[@]}" -o "$rows/{SerialNumber}.aasx" motors.csv
    [[ $(find "$rows" -name '*.aasx' | wc -l) == "$rows" ]]
    aas-validate --strict --portable --template "$template" "$rows/S$rows.aasx" >/dev/null
    awk -v rows="$rows" -v timed="$loop_rows" '{ print $1 * rows / timed, $2 * rows / timed, $3 }' \
        <<<"$loop" >loop.times
    report "$rows packages" loop aas-fill
done
