#!/usr/bin/env bash
# libraries.sh ROOT: copy the libraries that ROOT/bin needs, but for glibc's, to ROOT/lib, with their licences.
set -euo pipefail
root=$1
licences=$root/share/doc/aas-tools/libraries
mkdir -p "$root/lib" "$licences"

# Debian knows a file under /lib or under /usr/lib, though they are one folder.
package_of() {
    local -r real=$(realpath "$1")
    { dpkg-query -S "$real" || dpkg-query -S "${real#/usr}"; } 2>/dev/null | sed 's/: .*//' ||
        { echo "$1 is of no Debian package, so its licence is not known" >&2 && return 1; }
}

libraries=$(ldd "$root"/bin/* | awk '$2 == "=>" { print $3 }' | sort -u)
for library in $libraries; do
    package=$(package_of "$library")
    [[ $package != libc6:* ]] || continue
    install -m 644 "$library" "$root/lib"
    install -m 644 "/usr/share/doc/${package%:*}/copyright" "$licences/${package%:*}"
    dpkg-query -W -f "${library##*/}\t\${Package}\t\${source:Package} \${source:Version}\n" "$package"
done >"$licences/sources"

sed -i '1i Each library, the file here with its licence, and its source package in Debian.' "$licences/sources"
# Those files refer to the usual licences by name.
cp -RL /usr/share/common-licenses "$licences"
