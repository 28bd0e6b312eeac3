# For the tests of signatures. Keys and certificates are made once for each test file, in $PKI.

export PKI=$BATS_FILE_TMPDIR
export SIGNATURE=_xmlsignatures/sig1.xml
export ORIGIN_LINKS=_xmlsignatures/_rels/origin.sigs.rels

# new_key NAME [BITS]
new_key() {
    openssl genpkey -quiet -algorithm RSA -pkeyopt "rsa_keygen_bits:${2:-2048}" -out "$PKI/$1.key"
}

# certify NAME KEY ISSUER [OPTION]...: NAME.pem, valid for 30 days, for the subject CN=NAME. ISSUER may be NAME.
certify() {
    local issuer=(-CA "$PKI/$3.pem" -CAkey "$PKI/$3.key")
    [[ $3 != "$1" ]] || issuer=()
    [[ $2 == "$1" ]] || cp "$PKI/$2.key" "$PKI/$1.key"
    openssl req -x509 -utf8 -config /dev/null -key "$PKI/$1.key" -subj "/CN=$1" -days 30 -out "$PKI/$1.pem" \
        "${issuer[@]}" "${@:4}"
}

# root issues plant, which issues maker; root issues buyer; stranger is its own issuer.
make_pki() {
    local name
    for name in root plant maker buyer stranger; do
        new_key "$name"
    done
    certify root root root -addext basicConstraints=critical,CA:true
    certify plant plant root -addext basicConstraints=critical,CA:true
    certify maker maker plant -addext keyUsage=digitalSignature
    certify buyer buyer root
    certify stranger stranger stranger
}

# motor.aasx, in $PKI, has every kind of part. signed.aasx is that with the maker's signature.
make_packages() {
    aasx-pack -o "$PKI/motor.aasx" --title Motor --thumbnail "$SAMPLES/motor/motor.png" \
        "$SAMPLES/motor/nameplate.json" "$SAMPLES/motor/technical-data.xml"
    sign_as maker -o "$PKI/signed.aasx" "$PKI/motor.aasx"
}

setup_file() {
    make_pki
    make_packages
}

# sign_as NAME ARGUMENT...
sign_as() {
    aasx-sign --key "$PKI/$1.key" --cert "$PKI/$1.pem" --cert "$PKI/plant.pem" "${@:2}"
}

verify() {
    aasx-verify --ca "$PKI/root.pem" "$@"
}

# errors ARGUMENT...: the rules that aasx-verify reports as errors, after checking that the status agrees.
errors() {
    local status=0 report
    report=$(aasx-verify --json "$@") || status=$?
    jq -r --argjson status "$status" '([.findings[] | select(.severity == "error").rule] | unique) as $rules |
        if $status == (if $rules == [] then 0 else 1 end) and .valid == ($status == 0)
        then $rules | join(" ") else "status \($status) for \(.)" end' <<<"${report:-null}"
}

# is_good PACKAGE [OPTION]...
is_good() {
    equals "$(errors --ca "$PKI/root.pem" "$@")" ''
}

# fails_with RULES MESSAGE [OPTION]...: about in.aasx.
fails_with() {
    equals "$(errors --ca "$PKI/root.pem" "${@:3}" in.aasx)" "$1" &&
        contains "$(verify "${@:3}" in.aasx)" "$2"
}

# unzip_tree [PACKAGE]: its parts, in ./tree.
unzip_tree() {
    rm -rf tree
    unzip -q "${1:-$PKI/signed.aasx}" -d tree
}

# edit PART SED-SCRIPT: changes a part in ./tree, which must have an effect, and zips it as in.aasx.
edit() {
    local -r before=$(sha256sum <"tree/$1")
    sed -i -zE "$2" "tree/$1"
    [[ $(sha256sum <"tree/$1") != "$before" ]] || { echo "no effect on $1: $2" >&2 && return 1; }
    zip_tree
}

# add_relationship PART TYPE TARGET
add_relationship() {
    edit "$1" "s|</Relationships>|<Relationship Id=\"new\" Type=\"$2\" Target=\"$3\"/>&|"
}

# declare_type PART TYPE
declare_type() {
    edit '[Content_Types].xml' "s|</Types>|<Override PartName=\"/$1\" ContentType=\"$2\"/>&|"
}

# resign SED-SCRIPT [KEY]: what other software might have signed. The signature value is made anew, by xmlsec1.
resign() {
    local -r key_info=$(grep -o '<KeyInfo>.*</KeyInfo>' "tree/$SIGNATURE")
    sed -zE -e "$1" -e 's|<KeyInfo>.*</KeyInfo>||' "tree/$SIGNATURE" >template.xml
    xmlsec1 --sign --ignore-manifests --privkey-pem "$PKI/${2:-maker}.key" --output "tree/$SIGNATURE" template.xml
    edit "$SIGNATURE" "s|</SignatureValue>|&$key_info|"
}

# base64_of CERTIFICATE
base64_of() {
    openssl x509 -in "$PKI/$1.pem" -outform DER | base64 -w 0
}

# embed CERTIFICATE...: these become the certificates of the signature.
embed() {
    local name elements=
    for name; do
        elements+="<X509Certificate>$(base64_of "$name")</X509Certificate>"
    done
    edit "$SIGNATURE" "s|<X509Data>.*</X509Data>|<X509Data>$elements</X509Data>|"
}

# digest_of ALGORITHM: of standard input, as a manifest has it.
digest_of() {
    openssl dgst "-$1" -binary | base64 -w 0
}

# reference URI DIGEST [TRANSFORMS] [METHOD]
reference() {
    printf '<Reference URI="%s">%s<DigestMethod Algorithm="%s"/><DigestValue>%s</DigestValue></Reference>' \
        "$1" "${3:+<Transforms>$3</Transforms>}" "${4:-http://www.w3.org/2001/04/xmlenc#sha256}" "$2"
}

# replace_reference PART REFERENCE: in the manifest, which is signed again.
replace_reference() {
    resign "s|<Reference URI=\"/$1\\?[^>]*><DigestMethod[^>]*><DigestValue>[^<]*</DigestValue></Reference>|$2|"
}
