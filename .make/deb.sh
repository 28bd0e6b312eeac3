#!/bin/sh
# deb.sh VERSION WORK OUT: turn the installation in WORK/debian/aas-tools into a package in OUT.
set -eu
umask 022
version=$1
package=$(cd "$3" && pwd)/aas-tools_${version}_$(dpkg --print-architecture).deb
root=debian/aas-tools
cd "$2"

strip --remove-section=.comment --remove-section=.note "$root"/usr/bin/*
gzip -9n "$root"/usr/share/man/man*/*
mv "$root/usr/share/doc/aas-tools/LICENSE" "$root/usr/share/doc/aas-tools/copyright"

# dpkg-shlibdeps finds the libraries' packages and least versions. It insists on a source control file.
echo 'Source: aas-tools' >debian/control
mkdir "$root/DEBIAN"
depends=$(dpkg-shlibdeps -O "$root"/usr/bin/*)

cat >"$root/DEBIAN/control" <<END
Package: aas-tools
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The aas-tools authors} <${DEBEMAIL:-aas-tools@example.invalid}>
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Suggests: jq, mosquitto
Section: utils
Priority: optional
Description: Unix tools for the Asset Administration Shell
 Validate, convert, change, compare and show AAS models in JSON, XML and AASX.
 Fill templates from tables. Pack, sign and verify AASX packages, and bring
 them to a server. Import AutomationML and MTP files, and run MTP services.
 Bid for orders over MQTT as in VDI/VDE 2193, also with the shells in a PLC.
END
(cd "$root" && find usr -type f -exec md5sum {} + | LC_ALL=C sort -k 2 >DEBIAN/md5sums)
chmod -R u=rwX,go=rX,ug-s "$root"
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
