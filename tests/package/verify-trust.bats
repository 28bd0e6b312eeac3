#!/usr/bin/env bats
# aasx-verify: whom it trusts.
load ../helpers/common
load ../helpers/aasx
load ../helpers/signature

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$PKI/signed.aasx" in.aasx
}

# sign_with NAME [ISSUER]...: in.aasx, with exactly these certificates.
sign_with() {
    for name; do
        cat "$PKI/$name.pem"
    done | aasx-sign --key "$PKI/$1.key" --cert - -o in.aasx "$PKI/motor.aasx"
}

# authority NAME OPTION...: openssl ca, with its records in this folder.
authority() {
    printf '%s\n' '[ca]' default_ca=own '[own]' database=index new_certs_dir=. serial=serial rand_serial=yes \
        policy=names '[names]' commonName=supplied >ca.conf
    touch index
    openssl ca -config ca.conf -cert "$PKI/$1.pem" -keyfile "$PKI/$1.key" -md sha256 "${@:2}"
}

# revocation_list ISSUER [NAME]...: ISSUER.crl
revocation_list() {
    : >index
    for name in "${@:2}"; do
        authority "$1" -revoke "$PKI/$name.pem"
    done
    authority "$1" -gencrl -crldays 1 -out "$1.crl"
}

@test "--ca takes a root, an intermediate or the signer, and nobody else" {
    for name in root plant maker; do
        equals "$(errors --ca "$PKI/stranger.pem" --ca "$PKI/$name.pem" in.aasx)" ''
    done
    equals "$(errors --ca "$PKI/buyer.pem" in.aasx)" untrusted
    run -1 aasx-verify --ca "$PKI/stranger.pem" in.aasx
    contains "$output" 'NOT trusted'
    contains "$output" 'untrusted: the chain ends at CN=root, which is not in --ca'
}

@test "the system's store is used only without --ca" {
    export SSL_CERT_DIR=$PWD SSL_CERT_FILE=$PKI/root.pem
    equals "$(errors in.aasx)" ''
    equals "$(errors --ca "$PKI/stranger.pem" in.aasx)" untrusted
    SSL_CERT_FILE=$PKI/stranger.pem run -1 aasx-verify in.aasx
    contains "$output" "which is not in the system's store"
}

@test "a root that the signature brings along is not trusted, even under a trusted name" {
    certify impostor stranger impostor -subj /CN=root -addext basicConstraints=critical,CA:true
    certify forged buyer impostor -subj /CN=maker
    sign_with forged impostor
    fails_with untrusted 'NOT trusted'
    run -0 aasx-verify --integrity-only in.aasx
    equals "${lines[-1]}" 'in.aasx: OK: signed, intact, trust not checked, wholly covered'
    equals "$(aasx-verify --integrity-only --json in.aasx | jq -c '[.trusted, .signatures[0].trusted]')" '[null,null]'
}

@test "a chain needs every link, and only authorities may issue" {
    sign_with maker
    fails_with untrusted 'the chain ends at CN=plant'
    certify child stranger buyer
    sign_with child buyer
    fails_with untrusted 'invalid CA certificate'
    equals "$(errors --ca "$PKI/buyer.pem" in.aasx)" untrusted
}

@test "dates are checked now or at --at, never at the time that the signer claims" {
    fails_with validity 'is not valid before' --at 2001-01-01
    certify brief buyer root -days 1
    sign_with brief
    fails_with validity 'the certificate of CN=brief expired at' --at "$(date -u -d '3 days' +%F)"
    is_good in.aasx --at "$(date -d '1 hour' +%FT%T%:z)"
    authority root -batch -notext -startdate 20010101000000Z -enddate 20020101000000Z -out "$PKI/brief.pem" \
        -in <(openssl req -new -key "$PKI/brief.key" -subj /CN=brief)
    sign_as brief --time 2001-06-01 -o in.aasx "$PKI/motor.aasx"
    fails_with validity 'expired at'
}

@test "the certificate must be made for signing" {
    for usage in keyUsage=nonRepudiation extendedKeyUsage={codeSigning,emailProtection,1.3.6.1.5.5.7.3.36}; do
        certify special buyer root -addext "$usage" && sign_with special
        is_good in.aasx
    done
    for usage in keyUsage={keyEncipherment,keyCertSign} extendedKeyUsage=serverAuth,clientAuth; do
        certify special buyer root -addext "$usage" && sign_with special
        fails_with untrusted "the signer's certificate may not sign"
    done
    certify special buyer root -addext 1.2.3.4=critical,ASN1:NULL && sign_with special
    fails_with untrusted 'unhandled critical extension'
    certify web plant root -addext basicConstraints=critical,CA:true -addext extendedKeyUsage=serverAuth
    certify special buyer web && sign_with special web
    fails_with untrusted 'the authority CN=web may not certify signers'
}

@test "a certificate signed with SHA-1 needs --allow-sha1, and MD5 never passes" {
    certify old buyer root -sha1 && sign_with old
    fails_with algorithm 'the certificate of CN=old is signed with a broken algorithm'
    is_good in.aasx --allow-sha1
    certify old buyer root -md5 && sign_with old
    fails_with algorithm 'broken algorithm' --allow-sha1
}

@test "--crl refuses a revoked signer or authority, and a chain without its lists" {
    revocation_list root && revocation_list plant
    is_good in.aasx --crl root.crl --crl plant.crl
    equals "$(errors --ca "$PKI/plant.pem" --crl plant.crl in.aasx)" ''
    fails_with untrusted 'there is no revocation list from CN=plant' --crl root.crl
    fails_with untrusted 'there is no revocation list from CN=root' --crl plant.crl
    revocation_list root plant
    fails_with untrusted 'CN=plant is refused: certificate revoked' --crl root.crl --crl plant.crl
    revocation_list root && revocation_list plant maker
    openssl crl -in plant.crl -outform DER -out plant.der
    fails_with untrusted 'CN=maker is refused: certificate revoked' --crl root.crl --crl plant.der
    equals "$(errors --ca "$PKI/maker.pem" --crl plant.der in.aasx)" untrusted
}

@test "a damaged revocation list is not passed over" {
    revocation_list root
    revocation_list plant
    cat root.crl plant.crl >both.pem
    revocation_list plant maker
    sed 3d plant.crl >>both.pem
    run -2 verify --crl both.pem in.aasx
    contains "$output" 'both.pem: revocation list 3 is damaged'
    { openssl crl -in root.crl -outform DER && openssl crl -in plant.crl -outform DER; } >both.der
    fails_with untrusted revoked --crl both.der
    truncate -s -9 both.der
    run -2 verify --crl both.der in.aasx
    contains "$output" 'both.der: revocation list 2 is damaged'
}

@test "a signer's name is only ever text" {
    certify odd buyer root -subj $'/CN=Müller \e[2J"\nOK' && sign_with odd
    run -0 verify in.aasx
    equals "${lines[0]}" 'in.aasx: signature by CN=Müller \1B[2J\"\0AOK'
    equals "$(verify --json in.aasx | jq -r '.signatures[0].signer')" 'CN=Müller \1B[2J\"\0AOK'
}

@test "options that cannot be used are status 2" {
    run -2 aasx-verify --ca "$PKI/root.key" in.aasx
    contains "$output" 'holds no certificate'
    run -2 verify --crl "$PKI/root.pem" in.aasx
    contains "$output" 'holds no revocation list'
    run -2 verify --at yesterday in.aasx
    contains "$output" '--at takes a time such as'
    run -2 verify --integrity-only in.aasx
    contains "$output" '--integrity-only leaves trust out'
}
