#!/bin/sh
# Turn a spreadsheet into one checked package for each motor.
set -eu
. "$(dirname "$0")/steps.sh"
cp "$samples"/series/* .
cp "$samples/templates/nameplate.json" template.json

step 'cut -d ";" -f 1,7,13- motors.csv'
step "aas-fill --template template.json --template ratings.json \\
    --asset-id 'urn:example:motor:{SerialNumber}' -o 'out/{SerialNumber}.aasx' motors.csv"
step 'aas-validate --strict --portable --template template.json --template ratings.json out'
step 'aas-show out/24-018344.aasx'
