#!/usr/bin/env bats
# aasx-verify: changes to a signed package, its container and its coverage.
load ../helpers/common
load ../helpers/aasx
load ../helpers/signature

CONTENT=(aasx/aasx-origin aasx/data.xml aasx/files/manual.pdf aasx/files/motor.png docProps/core.xml)
LINKS=(_rels/.rels aasx/_rels/aasx-origin.rels aasx/_rels/data.xml.rels "$ORIGIN_LINKS")
TYPES='[Content_Types].xml'

# blames RULE PART [OPTION]...: in.aasx fails, with this error among others.
blames() {
    run -1 verify "${@:3}" in.aasx
    contains "$output" "in.aasx${2:+!/$2}: error: $1: "
    equals "${lines[-1]}" 'in.aasx: FAILED'
}

skew() {
    cp "$PKI/signed.aasx" in.aasx
    python3 "$ROOT/tests/helpers/skew_zip.py" in.aasx "$@"
}

@test "the report names the signer, the certificate and the time" {
    sign_as maker --time 2031-04-20 -o in.aasx "$PKI/motor.aasx"
    local -r fingerprint=$(openssl x509 -in "$PKI/maker.pem" -outform DER | sha256sum | cut -d ' ' -f 1)
    run -0 --separate-stderr verify in.aasx
    equals "$stderr" ''
    equals "$(sed 3d <<<"$output")" "in.aasx: signature by CN=maker
  issuer       CN=plant
  fingerprint  $fingerprint
  time         2031-04-20T00:00:00Z, as the signer claims
  covers       everything, unchanged
  allows       no more signatures
in.aasx: OK: signed, intact, trusted, wholly covered"
    run -0 verify --json in.aasx
    equals "$(jq -c 'del(.signatures)' <<<"$output")" \
        '{"file":"in.aasx","valid":true,"intact":true,"trusted":true,"complete":true,"findings":[]}'
    equals "$(jq -r '.signatures[0] | "serial=\(.serial)\nnotAfter=\(.notAfter | sub("T"; " "))"' <<<"$output")" \
        "$(openssl x509 -in "$PKI/maker.pem" -noout -serial -enddate -dateopt iso_8601)"
}

@test "an unsigned package fails under every option" {
    cp "$PKI/motor.aasx" in.aasx
    fails_with unsigned 'the package has no signature' --allow-partial --allow-sha1
    equals "$(errors --integrity-only in.aasx)" unsigned
}

@test "of several packages the worst one gives the status" {
    run -1 verify --json "$PKI/motor.aasx" "$SAMPLES/motor/manual.pdf" "$PKI/signed.aasx"
    equals "$(jq -sc 'map(.valid)' <<<"$output")" '[false,false,true]'
    run -2 verify absent.aasx "$PKI/signed.aasx"
    contains "$output" 'signed.aasx: OK'
}

@test "a change to any part is caught" {
    for part in "${CONTENT[@]}" "${LINKS[@]}" _xmlsignatures/origin.sigs; do
        unzip_tree && echo >>"tree/$part" && zip_tree
        fails_with changed-part "in.aasx!/$part: error: changed-part: its content was changed after signing"
        equals "$(errors --integrity-only in.aasx)" changed-part
    done
    unzip_tree && edit "$SIGNATURE" 's/<Value>20/<Value>19/'
    fails_with bad-signature 'its manifest, its time or another signed object was changed'
    unzip_tree && edit "$TYPES" 's|application/pdf|text/html|'
    fails_with changed-part 'its content type was changed from "application/pdf" to "text/html"'
}

@test "the removal of any part is caught" {
    for part in "${CONTENT[@]}" aasx/_rels/{aasx-origin,data.xml}.rels; do
        unzip_tree && rm "tree/$part" && zip_tree
        blames removed-part "$part" --allow-partial
    done
    while read -r part rule place; do
        unzip_tree && rm "tree/$part" && zip_tree
        blames "$rule" "$place" --allow-partial
    done <<END
_rels/.rels unsigned
$ORIGIN_LINKS unsigned
$TYPES container
_xmlsignatures/origin.sigs removed-part _rels/.rels
$SIGNATURE removed-part $ORIGIN_LINKS
END
}

@test "an added part of any kind is caught, even where partial coverage is allowed" {
    for part in "${CONTENT[@]}" "$SIGNATURE" _xmlsignatures/origin.sigs; do
        unzip_tree && cp "tree/$part" "tree/$part.2" && declare_type "$part.2" application/xml
        fails_with added-part "in.aasx!/$part.2: error: added-part" --allow-partial
        equals "$(errors --integrity-only in.aasx)" added-part
    done
    unzip_tree && relationships tree/aasx/_rels/absent.xml.rels && zip_tree
    fails_with added-part /aasx/_rels/absent.xml.rels
}

@test "an added part of any kind is caught when a relationship leads to it" {
    while read -r links relation; do
        unzip_tree && echo new >tree/new.xml && add_relationship "$links" "$relation" /new.xml
        blames changed-part "$links" --allow-partial
        blames not-covered new.xml
    done <<END
_rels/.rels $AAS_RELATION/aasx-origin
_rels/.rels $OPC_RELATION/metadata/thumbnail
_rels/.rels $OPC_RELATION/metadata/core-properties
aasx/_rels/aasx-origin.rels $AAS_RELATION/aas-spec
aasx/_rels/data.xml.rels $AAS_RELATION/aas-suppl
END
    unzip_tree && cp "tree/$SIGNATURE" tree/new.xml
    declare_type new.xml application/vnd.openxmlformats-package.digital-signature-xmlsignature+xml
    add_relationship "$ORIGIN_LINKS" "$OPC_RELATION/digital-signature/signature" /new.xml
    fails_with changed-part "$ORIGIN_LINKS"
    unzip_tree && add_relationship _rels/.rels "$OPC_RELATION/digital-signature/origin" /aasx/aasx-origin
    blames container _rels/.rels
}

@test "an added relationships part or certificate is not covered" {
    unzip_tree && relationships tree/aasx/files/_rels/manual.pdf.rels && zip_tree
    fails_with not-covered /aasx/files/_rels/manual.pdf.rels
    for name in maker root stranger; do
        unzip_tree && openssl x509 -in "$PKI/$name.pem" -outform DER -out tree/new.cer
        relationships tree/_xmlsignatures/_rels/sig1.xml.rels "$OPC_RELATION/digital-signature/certificate" /new.cer
        zip_tree
        fails_with not-covered 'in.aasx!/new.cer: error'
    done
}

@test "a relationship that the transform does not select is not covered" {
    sign_as maker --allow-signatures -o open.aasx "$PKI/motor.aasx"
    for relation in "$AAS_RELATION/aas-suppl" "$OPC_RELATION/digital-signature/"{origin,certificate}; do
        unzip_tree open.aasx && add_relationship "$ORIGIN_LINKS" "$relation" "/$SIGNATURE"
        fails_with not-covered "the relationship \"new\" to \"/$SIGNATURE\" is not signed"
    done
    equals "$(verify --json in.aasx | jq -r '.findings[] | .relationship // empty')" new
    is_good in.aasx --allow-partial
}

@test "the relationship transform ignores layout and order, but no attribute" {
    sign_as maker --relationship '*' -o links.aasx "$PKI/motor.aasx"
    local -r links=aasx/_rels/data.xml.rels
    unzip_tree links.aasx && edit "$links" 's|(<Relationship [^>]*)/>\s*(<Relationship [^>]*)/>|\2/><!---->\1 TargetMode="Internal"/>|'
    is_good in.aasx --allow-partial
    for change in 's/"R1"/"R9"/' 's/aas-suppl/other/' 's/manual.pdf/motor.png/' 's/"R1"/& TargetMode="External"/' \
        's|<Relationship Id="R1"[^>]*>||' 's|<Relationship Id="R1"[^>]*>|&&|'; do
        unzip_tree links.aasx && edit "$links" "$change"
        blames changed-part "$links" --allow-partial
    done
}

@test "markup that other readers could take differently is refused" {
    sign_as maker --relationship '*' -o links.aasx "$PKI/motor.aasx"
    for change in 's|Target="([^"]*)"|xmlns:x="urn:x" x:Target="\1" Target="/other"|' \
        's|<Relationships |&xml:base="/other/" |' 's|"R1"|& TargetMode="external"|' \
        's|</Relationships>|<Other><Relationship/></Other>&|' 's|<Relationship |&xmlns="urn:x" |' \
        's|UTF-8|ISO-8859-1|' 's|<Relationships |<!DOCTYPE Relationships>&|'; do
        unzip_tree links.aasx && edit aasx/_rels/data.xml.rels "$change"
        blames container aasx/_rels/data.xml.rels --allow-partial
    done
    for change in 's|</Types>|<Override PartName="/AASX/data.xml" ContentType="text/html"/>&|' \
        's|</Types>|<Default Extension="RELS" ContentType="text/html"/>&|' \
        's|</Types>|<Default Extension=".rels" ContentType="text/html"/>&|' \
        's|"/aasx/data.xml"|"aasx/./data.xml"|' 's|<Override |&xmlns="urn:x" |' \
        's|ContentType="application/pdf"|xmlns:x="urn:x" x:& ContentType="text/html"|'; do
        unzip_tree && edit "$TYPES" "$change"
        fails_with container "in.aasx!/$TYPES: error"
    done
}

@test "removing a part that is not signed does not make the cover whole" {
    sign_as maker --except '*.pdf' -o narrow.aasx "$PKI/motor.aasx"
    unzip_tree narrow.aasx && rm tree/aasx/files/manual.pdf && zip_tree
    fails_with not-covered 'to "/aasx/files/manual.pdf" leads to no part'
}

@test "signatures cover together, but an untrusted one completes nothing" {
    sign_as maker --allow-signatures --except '*.pdf' -o half.aasx "$PKI/motor.aasx"
    sign_as buyer --part '*.pdf' -o in.aasx half.aasx
    is_good in.aasx
    equals "$(verify --json in.aasx | jq -c '[.complete, .signatures[].complete]')" '[true,false,false]'
    sign_as stranger -o in.aasx half.aasx
    fails_with untrusted 'the chain ends at CN=stranger' --allow-partial
}

@test "the way to a signature is spelt as OPC demands, and taken once" {
    unzip_tree && edit "$ORIGIN_LINKS" 's|Target="/|Target="|'
    fails_with container 'does not name /_xmlsignatures/sig1.xml as OPC demands'
    unzip_tree && add_relationship "$ORIGIN_LINKS" "$OPC_RELATION/digital-signature/signature" "/$SIGNATURE"
    blames container "$ORIGIN_LINKS"
    contains "$output" 'twice'
}

@test "repeated, unsafe and respelt entries are refused" {
    for name in aasx/data.xml AASX/Data.xml aasx/%64ata.xml 'aasx\data.xml' /aasx/data.xml ../up "$TYPES"; do
        cp "$PKI/signed.aasx" in.aasx && craft in.aasx add "$name"
        fails_with container "in.aasx!/$name: error"
    done
    for name in ../up/ aasx/data.xml/; do
        cp "$PKI/signed.aasx" in.aasx && craft in.aasx add "$name" ''
        fails_with container "in.aasx!/$name: error"
    done
    unzip_tree && mv tree/aasx/{d,%64}ata.xml && edit "$TYPES" 's|/data.xml|/%64ata.xml|'
    blames removed-part aasx/data.xml
}

@test "an archive that shows other entries to a reader of streams is refused" {
    skew streamed
    is_good in.aasx
    skew unlisted-first
    fails_with container 'it holds data that its directory does not list'
    skew unlisted-after
    fails_with container 'data that the directory does not list follows it'
    skew unlisted-inside
    fails_with container 'its deflated data does not end where the directory says'
    skew unlisted-in-folder
    fails_with container 'it is stored with two different sizes'
    skew directory-size
    fails_with container 'it has more than one directory'
    skew local-name
    fails_with container 'its header differs from the directory'
    skew unicode-name
    fails_with container 'the directory gives it two names'
    skew two-directories docProps/core.xml
    fails_with container 'two directories differ on it'
    cat "$PKI/signed.aasx" "$PKI/motor.aasx" >in.aasx
    blames container ''
    cat "$PKI/signed.aasx" - <<<more >in.aasx
    fails_with container 'other data follows its end'
}

@test "a package that is only zipped anew still passes" {
    unzip_tree
    for option in -0 -9 -fz -fd; do
        zip_tree "$option"
        is_good in.aasx --strict
    done
    zip -qz in.aasx <<<'a comment'
    is_good in.aasx
    aasx-pack -o in.aasx tree
    is_good in.aasx
}

@test "an archive that is stored inside the package is not taken for its end" {
    cp "$PKI/motor.aasx" inner.zip
    environment urn:test:docs inner.zip | aasx-pack -o - | sign_as maker -o in.aasx
    equals "$(grep -aoP 'PK\x05\x06' in.aasx | wc -l)" 2
    is_good in.aasx
}

@test "damage is caught in signed and unsigned parts" {
    cp "$PKI/signed.aasx" in.aasx && craft in.aasx spoil_checksum aasx/files/manual.pdf
    fails_with changed-part 'the checksum is wrong'
    sign_as maker --except '*.pdf' -o in.aasx "$PKI/motor.aasx"
    craft in.aasx spoil_checksum aasx/files/manual.pdf
    fails_with container 'the checksum is wrong' --allow-partial
    head -c 2000 "$PKI/signed.aasx" >in.aasx
    fails_with container 'cut short'
}

@test "packages that other software signed verify, and fail after a change" {
    need_shared
    while read -r package part uncovered; do
        package=$SHARED/corpus/signed/$package
        run -0 aasx-verify --integrity-only --allow-sha1 --json "$package"
        equals "$(jq '[.findings[] | select(.rule == "not-covered")] | length' <<<"$output")" "$uncovered"
        unzip_tree "$package" && zip_tree
        equals "$(errors --integrity-only --allow-sha1 in.aasx)" ''
        echo >>"tree/$part" && zip_tree
        equals "$(errors --integrity-only --allow-sha1 in.aasx)" changed-part
        unzip_tree "$package" && edit _rels/.rels 's/Id="(rId1|RB)/&x/'
        equals "$(errors --integrity-only --allow-sha1 in.aasx)" changed-part
    done <<END
OpenVsixSignToolTest-Signed.vsix extension.vsixmanifest 0
hello-world-signed.docx word/document.xml 4
hello-world-signed-twice.docx word/styles.xml 4
ms-office-2010-signed.xlsx xl/worksheets/sheet1.xml 4
END
    equals "$(errors --integrity-only "$SHARED/corpus/signed/hello-world-signed.docx")" algorithm
    contains "$(errors --ca "$PKI/root.pem" "$SHARED"/corpus/signed/*.vsix)" not-aasx
}
