#!/usr/bin/env bats
# aasx-verify: the XML of a signature. Where a test signs it again, only its form can be the fault.
load ../helpers/common
load ../helpers/aasx
load ../helpers/signature

setup() {
    cd "$BATS_TEST_TMPDIR" && unzip_tree
}

DSIG='http://www.w3.org/2000/09/xmldsig#'
MORE='http://www.w3.org/2001/04/xmldsig-more#'
C14N='<Transform Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>'
OPC=http://schemas.openxmlformats.org/package/2006
MANUAL=aasx/files/manual.pdf
MANUAL_URI="/$MANUAL?ContentType=application/pdf"
OBJECT='<Object Id="idPackageObject">.*</Object>'

# selection ELEMENT-WITH-ATTRIBUTE: a relationship transform.
selection() {
    echo "<Transform Algorithm=\"$OPC/RelationshipTransform\"><$1 xmlns=\"$OPC/digital-signature\"/></Transform>"
}

# manual_as URI [TRANSFORMS] [METHOD]: a new signature, with this reference for the manual.
manual_as() {
    unzip_tree
    replace_reference "$MANUAL" "$(reference "$1" "$(digest_of sha256 <"tree/$MANUAL")" "${@:2}")"
}

@test "a signature that xmlsec1 makes of the same manifest passes" {
    manual_as "$MANUAL_URI"
    is_good in.aasx --strict
    manual_as '/AASX/FILES/manual.PDF?ContentType=application/pdf'
    is_good in.aasx --strict
}

@test "a changed digest or signature value is caught, and names no signer" {
    local -r old=$(digest_of sha256 <"tree/$MANUAL")
    echo >>"tree/$MANUAL"
    edit "$SIGNATURE" "s|${old//+/\\+}|$(digest_of sha256 <"tree/$MANUAL")|"
    fails_with bad-signature 'its manifest, its time or another signed object was changed'
    lacks "$(verify in.aasx)" CN=maker
    equals "$(verify --json in.aasx | jq -c '.signatures[0] | [.signer, .time, .intact]')" '[null,null,false]'
    unzip_tree && edit "$SIGNATURE" 's/<SignatureValue>.{8}/<SignatureValue>AAAAAAAA/'
    fails_with bad-signature 'it was changed after signing, or not made with the key of its certificate'
}

@test "a manifest that SignedInfo does not cover counts for nothing" {
    resign 's|"#idPackageObject"|"#other"|; s|</Signature>|<Object Id="other"/>&|'
    fails_with malformed-signature 'SignedInfo does not cover the object with the manifest'
    unzip_tree && resign 's|"#idPackageObject"|"#idSignatureTime"|'
    fails_with malformed-signature 'SignedInfo does not cover the object with the manifest'
}

@test "a second object cannot stand in for the signed one" {
    edit "$SIGNATURE" "s|$OBJECT|&&|"
    fails_with malformed-signature 'the id "idPackageObject" is used twice'
    for id in ID xml:id; do
        unzip_tree && edit "$SIGNATURE" "s|<KeyInfo|& $id=\"idPackageObject\"|"
        fails_with malformed-signature 'is used twice'
    done
    unzip_tree && edit "$SIGNATURE" "s|$OBJECT|<Object>&</Object>|"
    fails_with malformed-signature 'it has no Object with the id idPackageObject'
    unzip_tree && edit "$SIGNATURE" 's|</KeyInfo>|&<Object><Manifest/></Object>|'
    fails_with malformed-signature 'a second Manifest or SignatureTime, which is not signed'
    unzip_tree && edit "$SIGNATURE" 's|<SignedInfo>.*</SignedInfo>|&&|'
    fails_with malformed-signature 'it is not a Signature of'
}

@test "the package object needs one manifest and one time" {
    resign 's|<Manifest>.*</Manifest>|&&|'
    fails_with malformed-signature 'must have one Manifest'
    unzip_tree && resign 's|<Manifest>.*</Manifest>|<Manifest/>|'
    fails_with malformed-signature 'must have one Manifest' --allow-partial
    for change in 's|<SignatureProperties>.*</SignatureProperties>||' 's|<SignatureTime.*</SignatureTime>|&&|' \
        's|<Value>[^<]*|<Value>trusted|'; do
        unzip_tree && resign "$change"
        fails_with malformed-signature 'does not give one SignatureTime'
    done
}

@test "comments and unsigned objects change nothing that is reported" {
    local -r before=$(verify --json "$PKI/signed.aasx" | jq .signatures)
    edit "$SIGNATURE" 's|<Value>....|&<!-- -->|; s|</Signature>|<Object>note</Object>&|'
    is_good in.aasx
    equals "$(verify --json in.aasx | jq .signatures)" "$before"
    fails_with unsigned-object 'it has an Object that is not signed' --strict
}

@test "the key is that of the certificate which is checked" {
    resign '' stranger
    fails_with bad-signature 'not made with the key of its certificate'
    local -r modulus=$(openssl rsa -in "$PKI/stranger.key" -noout -modulus | cut -d = -f 2 | basenc -d --base16 | base64 -w 0)
    edit "$SIGNATURE" "s|<KeyInfo>|&<KeyValue><RSAKeyValue><Modulus>$modulus</Modulus><Exponent>AQAB</Exponent></RSAKeyValue></KeyValue>|"
    fails_with bad-signature 'not made with the key of its certificate'
    embed maker plant stranger
    fails_with untrusted 'signature by CN=stranger'
    unzip_tree && embed stranger plant maker
    is_good in.aasx
    edit "$SIGNATURE" 's|<KeyInfo>.*</KeyInfo>||'
    fails_with malformed-signature 'it has no certificate'
    unzip_tree && edit "$SIGNATURE" 's|<X509Certificate>|&AAAA|'
    fails_with malformed-signature 'one of its certificates is damaged'
}

@test "certificates may be in parts of their own, but only those of the chain" {
    local -r relation=$OPC_RELATION/digital-signature/certificate links=_xmlsignatures/_rels/sig1.xml.rels
    for name in maker plant; do
        openssl x509 -in "$PKI/$name.pem" -outform DER -out "tree/$name.cer"
    done
    relationships "tree/$links" "$relation" /plant.cer "$relation" ../maker.cer
    edit "$SIGNATURE" 's|<KeyInfo>.*</KeyInfo>||'
    is_good in.aasx
    openssl x509 -in "$PKI/stranger.pem" -outform DER -out tree/stranger.cer
    add_relationship "$links" "$relation" /stranger.cer
    fails_with not-covered 'in.aasx!/stranger.cer: error'
    echo >>tree/maker.cer && zip_tree
    fails_with malformed-signature 'one of its certificates is damaged'
    rm tree/maker.cer && zip_tree
    fails_with bad-signature 'not made with the key of its certificate'
}

@test "a reference never leaves the package" {
    cp "tree/$MANUAL" outside.pdf
    for uri in "file://$PWD/outside.pdf" outside.pdf ../outside.pdf "/../$MANUAL" "/%2e%2e/$MANUAL" "//$MANUAL" \
        "/$MANUAL#x" '#idSignatureTime' ''; do
        manual_as "$uri?ContentType=application/pdf"
        fails_with malformed-signature 'is not the name of a part, and is not followed'
    done
    manual_as "$PWD/outside.pdf?ContentType=application/pdf"
    fails_with removed-part 'outside.pdf: error' --allow-partial
    for uri in "file://$PWD/outside.pdf" '' '#xpointer(/)' '#absent'; do
        unzip_tree && edit "$SIGNATURE" "s|</SignedInfo>|$(reference "$uri" AAAA)&|"
        fails_with malformed-signature 'in SignedInfo does not name an element of this signature'
    done
}

@test "a reference must give the content type, to the letter" {
    manual_as "/$MANUAL"
    fails_with malformed-signature "does not give the part's content type"
    manual_as "/$MANUAL?ContentType=application/PDF"
    fails_with changed-part 'its content type was changed'
}

@test "a DTD is refused" {
    echo secret >outside.txt
    edit "$SIGNATURE" "s|<Signature |<!DOCTYPE Signature [<!ENTITY e SYSTEM \"$PWD/outside.txt\">]>&|; s|<Value>|&\&e;|"
    fails_with malformed-signature 'it has a DOCTYPE, which OPC forbids'
}

@test "only the transforms of OPC are run" {
    for algorithm in http://www.w3.org/TR/1999/REC-{xslt,xpath}-19991116 "$DSIG"{base64,enveloped-signature} \
        'http://www.w3.org/2001/10/xml-exc-c14n#'; do
        manual_as "$MANUAL_URI" "<Transform Algorithm=\"$algorithm\"/>"
        fails_with algorithm 'is not one that OPC allows'
        unzip_tree && edit "$SIGNATURE" "s|#Object\">|&<Transforms><Transform Algorithm=\"$algorithm\"/></Transforms>|"
        fails_with algorithm 'is not one that OPC allows'
        unzip_tree && edit "$SIGNATURE" "s|(CanonicalizationMethod Algorithm=)\"[^\"]*\"|\\1\"$algorithm\"|"
        fails_with algorithm 'is not one that OPC allows'
    done
    local -r select=$(selection 'RelationshipReference SourceId="R1"')
    manual_as "$MANUAL_URI" "$select"
    fails_with malformed-signature 'lacks canonical XML after its relationship transform'
    manual_as "$MANUAL_URI" "$C14N$select"
    fails_with malformed-signature 'has them in the wrong order'
    manual_as "$MANUAL_URI" "$select$C14N"
    fails_with changed-part 'it is not the relationships part of any part' --allow-partial
}

@test "canonical XML is applied to a part" {
    replace_reference docProps/core.xml "$(reference \
        '/docProps/core.xml?ContentType=application/vnd.openxmlformats-package.core-properties+xml' \
        "$(xmllint --c14n tree/docProps/core.xml | digest_of sha256)" "$C14N")"
    edit docProps/core.xml "s/\"/'/g; s/Motor/Mo<!-- -->\&#116;or/"
    is_good in.aasx
    edit docProps/core.xml 's/Mo</Ro</'
    fails_with changed-part /docProps/core.xml
}

@test "relationships that are selected by type include later ones of that type" {
    local -r links=aasx/_rels/aasx-origin.rels type=$AAS_RELATION/aas-spec
    local -r canonical="<Relationships xmlns=\"$OPC/relationships\"><Relationship Id=\"R1\" Target=\"/aasx/data.xml\" TargetMode=\"Internal\" Type=\"$type\"></Relationship></Relationships>"
    replace_reference "$links" "$(reference \
        "/$links?ContentType=application/vnd.openxmlformats-package.relationships+xml" \
        "$(printf %s "$canonical" | digest_of sha256)" \
        "$(selection "RelationshipsGroupReference SourceType=\"$type\"")$C14N")"
    is_good in.aasx
    add_relationship "$links" "$type" /docProps/core.xml
    fails_with changed-part 'signed relationships were changed, removed or added'
}

@test "SHA-1 needs --allow-sha1 wherever it is used" {
    for change in "s|${MORE}rsa-sha256|${DSIG}rsa-sha1|" "s|http://www.w3.org/2001/04/xmlenc#sha256|${DSIG}sha1|"; do
        unzip_tree && resign "$change"
        fails_with algorithm 'it uses SHA-1'
        is_good in.aasx --allow-sha1
    done
    unzip_tree
    replace_reference "$MANUAL" "$(reference "$MANUAL_URI" "$(digest_of sha1 <"tree/$MANUAL")" '' "${DSIG}sha1")"
    fails_with algorithm 'it uses SHA-1'
    is_good in.aasx --allow-sha1
}

@test "MD5, HMAC and short keys are refused" {
    for method in rsa-md5 hmac-sha256; do
        unzip_tree && edit "$SIGNATURE" "s|#rsa-sha256|#$method|"
        fails_with algorithm 'the signature method' --allow-sha1
    done
    manual_as "$MANUAL_URI" '' "${MORE}md5"
    fails_with algorithm 'the digest method' --allow-sha1
    new_key short 1024 && certify short short root
    unzip_tree && resign '' short && embed short
    fails_with algorithm "the signer's key has only 1024 bits"
    is_good in.aasx --allow-sha1
    new_key tiny 768 && certify tiny tiny root
    unzip_tree && resign '' tiny && embed tiny
    equals "$(errors --integrity-only --allow-sha1 in.aasx)" algorithm
}

@test "SHA-512 and ECDSA are accepted" {
    resign 's|#rsa-sha256|#rsa-sha512|; s|xmlenc#sha256|xmlenc#sha512|'
    is_good in.aasx
    openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out "$PKI/curve.key"
    certify curve curve root
    unzip_tree && resign 's|#rsa-sha256|#ecdsa-sha256|' curve && embed plant curve
    is_good in.aasx
}

@test "repetition is limited" {
    local -r one=$(reference "$MANUAL_URI" "$(digest_of sha256 <"tree/$MANUAL")")
    replace_reference "$MANUAL" "$one$one$one$one$one$one$one$one$one"
    fails_with malformed-signature 'is repeated more often than the limit of 8'
    unzip_tree && edit "$SIGNATURE" 's|<X509Certificate>.*</X509Certificate>|&&&&&&&&&|'
    fails_with malformed-signature 'more certificates than the limit of 16'
    unzip_tree && edit "$SIGNATURE" 's|(<Reference URI="#.*)</SignedInfo>|\1\1\1\1\1\1\1\1\1\1\1\1\1\1\1\1&|'
    fails_with malformed-signature 'more references than the limit of 16'
}

@test "namespaces, over which canonical XML takes quadratic time, are limited" {
    edit "$SIGNATURE" "s|</Signature>|<Object $(seq -f 'xmlns:a%g="urn:a"' -s ' ' 31)><a/></Object>&|"
    is_good in.aasx
    edit "$SIGNATURE" 's|<a/>|<a xmlns:b="urn:b"/>|'
    fails_with malformed-signature 'an element has more namespaces than the limit of 32'
}

@test "the size of a signature is limited, and so is that of its tree" {
    edit "$SIGNATURE" 's|</Signature>|<Object>|'
    { yes '<a/>' | head -n 3000000 && echo '</Object></Signature>'; } >>"tree/$SIGNATURE"
    zip_tree -1
    fails_with malformed-signature 'more tags and attributes than the limit of 3000000'
    truncate -s $(((64 << 20) + 1)) "tree/$SIGNATURE"
    zip_tree -1
    fails_with malformed-signature 'it is above the limit of 64 MiB'
}

@test "a package may have 64 signatures" {
    sign_as maker --allow-signatures -o open.aasx "$PKI/motor.aasx"
    unzip_tree open.aasx
    local links='' types=''
    for number in {2..64}; do
        cp "tree/$SIGNATURE" "tree/$number.sig"
        links+="<Relationship Id=\"s$number\" Type=\"$OPC_RELATION/digital-signature/signature\" Target=\"/$number.sig\"/>"
    done
    types='<Default Extension="sig" ContentType="application/vnd.openxmlformats-package.digital-signature-xmlsignature+xml"/>'
    edit '[Content_Types].xml' "s|</Types>|$types&|"
    edit "$ORIGIN_LINKS" "s|</Relationships>|$links&|"
    is_good in.aasx
    run -1 sign_as buyer -o out.aasx in.aasx
    contains "$output" 'has 64 signatures, which is the limit'
    cp "tree/$SIGNATURE" tree/65.sig
    add_relationship "$ORIGIN_LINKS" "$OPC_RELATION/digital-signature/signature" /65.sig
    fails_with container 'it has 65 signatures, more than the limit of 64'
}

@test "a signature that covers the content types allows no other" {
    sign_as maker --allow-signatures -o open.aasx "$PKI/motor.aasx"
    unzip_tree open.aasx
    resign "s|</Manifest>|$(reference '/[Content_Types].xml?ContentType=' \
        "$(digest_of sha256 <'tree/[Content_Types].xml')")&|"
    is_good in.aasx
    run -1 sign_as buyer -o out.aasx in.aasx
    contains "$output" 'allows no other'
}

@test "the signed seeds of the fuzzer pass, so that it starts beyond every check" {
    "$ROOT/tests/fuzz/seeds.sh" signature seeds
    TMPDIR=$PWD FUZZ_MUST_VERIFY=1 run -0 "$BUILD/replay/signature" seeds/*.signed
    equals "${lines[-1]}" '2 replayed'
    TMPDIR=$PWD FUZZ_MUST_VERIFY=1 run ! "$BUILD/replay/signature" seeds/unsigned.txt
}
