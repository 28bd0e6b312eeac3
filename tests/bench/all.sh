#!/bin/bash
# all.sh [PART]...: the benchmarks, one after the other. Each other script in this folder is a part.
set -euo pipefail

(($#)) || for script in "$(dirname "$0")"/*.sh; do
    [[ $script -ef $0 ]] || set -- "$@" "$(basename "$script" .sh)"
done
echo 'The ratios are those of the first line to each other line: CPU time, wall time, peak memory.'
for part; do
    echo "== $part"
    "$(dirname "$0")/$part.sh"
done
