#!/usr/bin/env bats
# aasx-sign: what it writes, its keys, its policies and what it refuses.
load ../helpers/common
load ../helpers/faults
load ../helpers/aasx
load ../helpers/signature

# manifest PACKAGE [SIGNATURE]: the signed parts, sorted. One whose relationships are selected has their ids.
manifest() {
    unzip -p "$1" "${2:-$SIGNATURE}" | grep -oE 'URI="/[^?]*|SourceId="[^"]*' | tr -d '\n' |
        sed 's/URI="/\n/g; s/SourceId="/#/g' | sed 1d | LC_ALL=C sort | paste -s -d ' '
}

# What a narrow signature covers besides the way to itself.
scope() {
    sign_as maker -o in.aasx "$@" "$PKI/motor.aasx"
    manifest in.aasx | sed -E 's|#SignatureOrigin1||; s| /_xmlsignatures/[^ ]*||g'
}

@test "by default every part is signed, and keeps its bytes" {
    unzip_tree "$PKI/motor.aasx"
    mv tree before
    unzip_tree
    equals "$(manifest "$PKI/signed.aasx")" \
        "$(cd tree && find . -type f ! -name '\[*' ! -name sig1.xml | cut -c 2- | LC_ALL=C sort | paste -s -d ' ')"
    diff -r -x '\[*' -x .rels -x _xmlsignatures before tree
    equals "$(grep -v digital-signature tree/_rels/.rels)" "$(cat before/_rels/.rels)"
    is_good "$PKI/signed.aasx" --strict
}

@test "the other tools accept a signed package, and mention the signature without judging it" {
    unzip_tree
    edit aasx/files/manual.pdf 's/PDF/pdf/'
    for package in "$PKI/signed.aasx" in.aasx; do
        run -0 aas-validate --strict "$package"
        contains "$output" 'note: signature: the package has 1 digital signature, not checked here'
        run -0 aasx-unpack --list "$package"
        contains "$output" 'has a digital signature, which was not checked'
    done
    equals "$(findings "$PKI/signed.aasx")" 'note signature'
}

@test "Apache POI opens a signed package" {
    need_poi
    run -0 "$SHARED/tools/opc-check" "$PKI/signed.aasx"
    contains "$output" "/$SIGNATURE"
}

@test "the JDK accepts our signatures, and notices a change" {
    sign_as maker --allow-signatures -o two.aasx "$PKI/motor.aasx"
    sign_as buyer -o two.aasx two.aasx
    sign_as maker --policy aasx --policy thumbnail --relationship '*.pdf' -o narrow.aasx "$PKI/motor.aasx"
    cp "$PKI/signed.aasx" .
    unzip_tree narrow.aasx
    edit aasx/_rels/data.xml.rels 's/manual.pdf/motor.png/'
    run -1 java "$ROOT/tests/helpers/VerifyPackage.java" signed.aasx two.aasx narrow.aasx in.aasx
    equals "$(grep -v '^good ' <<<"$output" | cut -d '?' -f 1)" 'BAD in.aasx /aasx/_rels/data.xml.rels'
    equals "$(grep -c '^good signed.aasx' <<<"$output")" 11
    contains "$output" 'good two.aasx /_xmlsignatures/sig2.xml by CN=buyer'
    contains "$output" 'good narrow.aasx /aasx/_rels/data.xml.rels'
}

@test "only the two signature tools link xmlsec" {
    for tool in $(list_tools); do
        if readelf -d "$BUILD/bin/$tool" | grep -q xmlsec; then echo "$tool"; fi
    done >linked
    equals "$(paste -s -d ' ' linked)" 'aasx-sign aasx-verify'
}

@test "it works in a pipe and in place, and the same time gives the same bytes" {
    sign_as maker --time 2031-04-20T14:00:00+02:00 -o - < <(cat "$PKI/motor.aasx") | cat >piped.aasx
    cp "$PKI/motor.aasx" in.aasx
    sign_as maker --time 2031-04-20T12:00:00Z -o in.aasx in.aasx
    cmp in.aasx piped.aasx
    equals "$(verify --json < <(cat in.aasx) | jq -r '"\(.valid) \(.signatures[0].time)"')" \
        'true 2031-04-20T12:00:00Z'
    run -2 sign_as maker --time 2031-02-30 -o out.aasx "$PKI/motor.aasx"
    contains "$output" '--time takes a time such as'
}

# signs_with OPTION...
signs_with() {
    rm -f out.aasx
    aasx-sign "$@" -o out.aasx "$PKI/motor.aasx" && is_good out.aasx
}

# refuses_key MESSAGE OPTION...
refuses_key() {
    run -2 aasx-sign "${@:2}" -o refused.aasx "$PKI/motor.aasx"
    contains "$output" "$1"
    [[ ! -e refused.aasx ]]
}

@test "keys and certificates are read as PEM, DER and Windows text, together and in any order" {
    cat "$PKI/plant.pem" "$PKI/maker.key" "$PKI/maker.pem" "$PKI/plant.pem" >all.pem
    signs_with --key all.pem
    equals "$(unzip -p out.aasx "$SIGNATURE" | grep -oP '(?<=<X509Certificate>)[^<]*')" \
        "$(base64_of maker)"$'\n'"$(base64_of plant)"
    sed 's/$/\r/' all.pem | iconv -t UTF-16 >windows.pem
    signs_with --key windows.pem
    tr '\n' '\r' <all.pem >mac.pem
    signs_with --key mac.pem
    openssl rsa -in "$PKI/buyer.key" -outform DER -traditional -out key.der
    openssl x509 -in "$PKI/buyer.pem" -outform DER -out cert.der
    signs_with --key key.der --cert cert.der
}

@test "a passphrase comes from a file or the environment, for PEM and PKCS#12" {
    printf '\xef\xbb\xbfgeheim ä\r\n' >secret
    local -r out=(-passout 'pass:geheim ä')
    openssl pkcs12 -export -inkey "$PKI/maker.key" -in "$PKI/maker.pem" -certfile "$PKI/plant.pem" \
        "${out[@]}" -out new.p12
    openssl pkcs12 -export -legacy -inkey "$PKI/buyer.key" -in "$PKI/buyer.pem" "${out[@]}" -out old.pfx
    openssl pkey -in "$PKI/buyer.key" -aes256 "${out[@]}" | cat - "$PKI/buyer.pem" >locked.pem
    for key in new.p12 old.pfx locked.pem; do
        AASX_PASSPHRASE=wrong signs_with --key "$key" --passphrase-file secret
        AASX_PASSPHRASE='geheim ä' signs_with --key "$key"
        AASX_PASSPHRASE=wrong refuses_key "$key does not open with this passphrase" --key "$key"
        refuses_key "$key needs a passphrase" --key "$key"
    done
    AASX_PASSPHRASE='geheim ä ' refuses_key 'this passphrase, which ends in a space' --key locked.pem
    openssl pkcs12 -export -inkey "$PKI/buyer.key" -in "$PKI/buyer.pem" -passout pass: -out open.p12
    signs_with --key open.p12
}

@test "a key that cannot be used is status 2, with the reason" {
    new_key short 1024
    openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out curve.key
    sed '3d' "$PKI/maker.pem" >cut.pem
    refuses_key 'a key of 1024 bits, but it takes 2048 or more' --key "$PKI/short.key"
    refuses_key 'a key of type EC, but packages are signed with RSA' --key curve.key
    refuses_key 'holds no private key' --key "$PKI/maker.pem"
    refuses_key 'holds no private key' --key /dev/null
    refuses_key 'there is no certificate for the key' --key "$PKI/maker.key"
    refuses_key 'no certificate given is that of the key' --key "$PKI/maker.key" --cert "$PKI/buyer.pem"
    refuses_key 'holds no certificate' --key "$PKI/maker.key" --cert "$PKI/maker.key"
    refuses_key 'cut.pem: certificate 1 is damaged' --key "$PKI/maker.key" --cert cut.pem
    refuses_key 'absent.key' --key absent.key
    refuses_key 'name the private key'
}

@test "a certificate that will not be trusted gets a warning" {
    certify server buyer root -addext extendedKeyUsage=serverAuth
    run -0 sign_as server --time 2001-01-01 -o out.aasx "$PKI/motor.aasx"
    contains "${lines[0]}" 'so not at 2001-01-01T00:00:00Z'
    contains "${lines[1]}" 'aasx-verify will not trust the certificate: its extended key usage'
}

@test "each policy signs what the specification says" {
    equals "$(scope --policy aasx)" '/_rels/.rels#R1'
    equals "$(scope --policy thumbnail --policy core-properties)" '/_rels/.rels#R2#R3'
    equals "$(scope --policy model-list)" '/_rels/.rels#R1 /aasx/_rels/aasx-origin.rels'
    equals "$(scope --policy attachment-list)" '/_rels/.rels /aasx/_rels/data.xml.rels'
    equals "$(scope --part 'AASX/files/*')" '/_rels/.rels /aasx/files/manual.pdf /aasx/files/motor.png'
    equals "$(scope --relationship '*.png')" '/_rels/.rels#R2 /aasx/_rels/data.xml.rels#R2'
    equals "$(scope --part '/aasx/files/*' --except '*.pdf')" '/_rels/.rels /aasx/files/motor.png'
    fails_with not-covered 'in.aasx!/aasx/data.xml: error: not-covered: the part is not signed'
    is_good in.aasx --allow-partial
    equals "$(findings in.aasx)" 'note signature'
}

@test "a narrow signature allows what it leaves out, and nothing else" {
    sign_as maker --except '*.pdf' -o narrow.aasx "$PKI/motor.aasx"
    unzip_tree narrow.aasx
    edit aasx/files/manual.pdf 's/PDF/pdf/'
    is_good in.aasx --allow-partial
    edit aasx/data.xml 's/Nameplate/Other/'
    fails_with changed-part /aasx/data.xml --allow-partial
}

@test "a signed relationship is digested as libxml2 makes it canonical" {
    local -r link='<Relationship Id="new" Type="urn:site" Target="urn:a?b\&amp;c=\&lt;\&quot;\&#9;>" TargetMode="External"/>'
    make_tree
    edit aasx/_rels/data.json.rels "s|<Relationship .*/>|$link|"
    sign_as maker --relationship 'urn:a*' -o out.aasx in.aasx
    contains "$(unzip -p out.aasx "$SIGNATURE")" \
        "$(xmllint --c14n tree/aasx/_rels/data.json.rels | tr -d '\n' | digest_of sha256)"
}

@test "attachment-list also binds a model that has no attachments" {
    environment urn:test:bare | aasx-pack -o - | sign_as maker --policy attachment-list -o bare.aasx
    equals "$(findings bare.aasx)" 'note signature'
    is_good bare.aasx --allow-partial
    unzip_tree bare.aasx
    add_relationship aasx/_rels/data.xml.rels "$AAS_RELATION/aas-suppl" /aasx/aasx-origin
    fails_with changed-part /aasx/_rels/data.xml.rels --allow-partial
}

@test "a pattern or a policy that names nothing is refused" {
    for option in --part --relationship --except; do
        run -1 sign_as maker "$option" /aasx/manual.pdf -o out.aasx "$PKI/motor.aasx"
        contains "$output" "$option \"/aasx/manual.pdf\" matches nothing"
    done
    run -2 sign_as maker --policy all -o out.aasx "$PKI/motor.aasx"
    contains "$output" '--policy takes aasx|'
    make_tree && zip_tree
    run -1 sign_as maker --policy thumbnail -o out.aasx in.aasx
    contains "$output" 'in.aasx has no thumbnail relationship'
    [[ ! -e out.aasx ]]
}

@test "others can sign as long as each signer allows it" {
    sign_as maker --allow-signatures -o in.aasx "$PKI/motor.aasx"
    is_good in.aasx --strict
    sign_as buyer --allow-signatures -o in.aasx in.aasx
    sign_as maker -o in.aasx in.aasx
    is_good in.aasx --strict
    equals "$(verify --json in.aasx | jq -c '[.signatures[] | [.signer, .complete, .allowsSignatures]]')" \
        '[["CN=maker",true,true],["CN=buyer",true,true],["CN=maker",true,false]]'
    contains "$(manifest in.aasx _xmlsignatures/sig2.xml)" "/$SIGNATURE"
    run -1 sign_as buyer -o out.aasx in.aasx
    contains "$output" 'in.aasx has a signature by CN=maker that allows no other'
}

@test "a package whose signature is broken is not signed again" {
    sign_as maker --allow-signatures -o open.aasx "$PKI/motor.aasx"
    unzip_tree open.aasx
    edit aasx/data.xml 's/Nameplate/Other/'
    run -1 sign_as buyer -o out.aasx in.aasx
    contains "$output" 'has a signature that does not hold: /aasx/data.xml: its content was changed'
}

@test "awkward names and types, and names that the signature wants, are no obstacle" {
    make_tree
    mkdir tree/_xmlsignatures
    for name in 'aasx/a b#ü?.pdf' 'aasx/100%.pdf' 'aasx/c%20d&e.pdf' aasx/untyped _xmlsignatures/sig1.xml; do
        echo "$name" >"tree/$name"
    done
    declare_type aasx/manual.pdf 'text/plain; charset=\&quot;a#b\&quot;'
    run -0 sign_as maker -o out.aasx in.aasx
    contains "$output" 'in.aasx!/aasx/untyped: no relationship leads to this part'
    is_good out.aasx
    equals "$(errors --ca "$PKI/root.pem" --strict out.aasx)" orphan-part
    equals "$(parts out.aasx signature)" /_xmlsignatures/sig1-2.xml
}

# refuses_package MESSAGE: about in.aasx. An older output must survive.
refuses_package() {
    echo old >out.aasx
    run -1 sign_as maker -o out.aasx in.aasx
    contains "$output" "$1"
    equals "$(cat out.aasx)" old
}

@test "a package that could not be verified afterwards is refused" {
    make_tree && zip_tree && craft in.aasx add aasx/MANUAL.pdf
    refuses_package 'readers differ in which of the two they take'
    zip_tree && craft in.aasx add ../up.pdf
    refuses_package 'the name has a ".." segment'
    refuses_package 'mend the package first: aasx-pack -o NEW.aasx PACKAGE'
    aasx-pack -o - in.aasx | sign_as maker -o mended.aasx
    is_good mended.aasx
    zip_tree && craft in.aasx spoil_checksum aasx/manual.pdf
    refuses_package 'the checksum is wrong'
    rm tree/aasx/manual.pdf && zip_tree
    refuses_package 'a relationship leads to "/aasx/manual.pdf", which is not in the package; mend'
    aasx-pack --force -o - tree | sign_as maker -o mended.aasx
    is_good mended.aasx
    rm tree/aasx/data.json && zip_tree
    refuses_package 'in.aasx has no model'
}

@test "a full disk leaves the package whole that was to be signed in place" {
    make_tree
    head -c 300000 /dev/urandom >tree/aasx/manual.pdf
    zip_tree
    mkdir place && cp in.aasx place
    run -2 with_disk 100 sign_as maker -o place/in.aasx place/in.aasx
    contains "$output" 'cannot write place/in.aasx: File too large'
    cmp in.aasx place/in.aasx
    equals "$(ls -A place)" in.aasx
    run -2 sign_as maker -o /dev/full in.aasx
    contains "$output" 'No space left on device'
}

@test "the output never replaces the key, a certificate or the passphrase" {
    cp "$PKI/buyer.key" key && cp "$PKI/buyer.pem" cert && echo unused >secret
    for file in key cert secret; do
        cp "$file" before
        run -2 aasx-sign --key key --cert cert --passphrase-file secret -o "./$file" "$PKI/motor.aasx"
        contains "$output" "would replace its input $file"
        cmp "$file" before
    done
}

@test "both tools say that a package is encrypted" {
    openssl cms -encrypt -binary -aes256 -outform DER -in "$PKI/signed.aasx" -out in.aasx "$PKI/buyer.pem"
    refuses_package 'in.aasx is encrypted'
    fails_with container 'in.aasx is encrypted'
}

@test "an attachment is streamed" {
    skip_if_sanitized 'the sanitizers need more memory'
    make_tree && add_relationship aasx/_rels/data.json.rels "$AAS_RELATION/aas-suppl" /aasx/large.pdf
    craft in.aasx zeros aasx/large.pdf 128
    /usr/bin/time -f %M -o signing aasx-sign --key "$PKI/buyer.key" --cert "$PKI/buyer.pem" -o out.aasx in.aasx
    /usr/bin/time -f %M -o verifying aasx-verify --ca "$PKI/root.pem" out.aasx
    (($(cat signing) < 64 * 1024 && $(cat verifying) < 64 * 1024))
}
