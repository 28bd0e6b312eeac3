#!/bin/bash
# get.sh [COUNT]...: aas-get beside aas-validate, over folders of so many nameplate packages.
# shellcheck source=tests/bench/common.bash
source "$(dirname "$0")/common.bash"

(($#)) || set -- 10000 100000
aasx-pack -o motor.aasx "$root/samples/motor/nameplate.json"

# Hard links, in runs below every file system's limit, so that the packages take little room.
link_packages() {
    python3 - "$1" <<'END'
import os
import shutil
import sys

for number in range(int(sys.argv[1])):
    name = f"packages/{number:07}.aasx"
    if number % 1000:
        os.link(f"packages/{number - 1:07}.aasx", name)
    else:
        shutil.copy("motor.aasx", name)
END
}

for count; do
    rm -rf packages
    mkdir packages
    link_packages "$count"
    ((count <= 10000)) || runs=1
    repeat aas-validate aas-validate packages
    repeat one-value aas-get Nameplate.SerialNumber packages
    repeat three-paths aas-get --csv -e serial='*.SerialNumber' -e maker='0173-1#02-AAO677#*' \
        -e maker='0112/2///61987#ABA565#*' packages
    repeat all-values aas-get --csv packages
    report "$count nameplate packages" aas-validate one-value three-paths all-values
done
