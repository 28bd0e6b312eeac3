#!/bin/sh
# The main jobs. It needs the tools, jq and mosquitto, and writes only to temporary folders.
set -eu
demos=$(dirname "$0")

printf '\n=== 1. Package a motor: nameplate, technical data, manual and picture ===\n'
"$demos/packaging.sh"
printf '\n=== 2. Turn a table of motors into a package for each ===\n'
"$demos/filling.sh"
printf '\n=== 3. Find the mistakes in an export ===\n'
"$demos/validation.sh"
printf '\n=== 4. Let three drilling machines bid for an order ===\n\n'
"$demos/bidding.sh"
