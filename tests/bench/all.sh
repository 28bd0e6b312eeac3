#!/bin/bash
# all.sh [validation|packages|models|get|signatures|import|bidding|plc]...: the benchmarks, one after the other.
set -euo pipefail

(($#)) || set -- validation packages models get signatures import bidding plc
echo 'The ratios are those of the first line to each other line: CPU time, wall time, peak memory.'
for part; do
    echo "== $part"
    "$(dirname "$0")/$part.sh"
done
