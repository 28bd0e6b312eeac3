#!/usr/bin/env bats
# A package that release 0.1.0 packed and signed twice must open and verify in every later one. Never make it anew.
load ../helpers/common
load ../helpers/aasx

PACKAGE=$ROOT/tests/data/signed-0.1.0.aasx

# At a fixed time, since the certificates expire.
verify_stored() {
    aasx-verify --strict --ca "$ROOT/tests/data/signed-0.1.0.pem" --at 2027-06-01 "$@"
}

@test "a package of release 0.1.0 opens whole" {
    equals "$(findings "$PACKAGE")" 'note signature'
    equals "$(aasx-unpack "$PACKAGE" |
        jq -r '[.assetAdministrationShells[].id, (.submodels[] | .id, .submodelElements[].value)] | join(" ")')" \
        'urn:example:motor-1:aas urn:example:docs 12 /aasx/files/Pr%C3%BCf_bericht.pdf'
    aasx-unpack -C out "$PACKAGE"
    equals "$(find out -type f | wc -l)" 13
    equals "$(cat out/aasx/files/Prüf_bericht.pdf)" '%PDF the manual'
    unzip -p "$PACKAGE" thumbnail.png | cmp - out/thumbnail.png
}

@test "its signatures verify, also after it is extracted and packed again" {
    equals "$(verify_stored --json "$PACKAGE" | jq -c '[.valid, (.signatures[] | [.signer, .time, .complete])]')" \
        '[true,["CN=maker","2027-01-01T00:00:00Z",true],["CN=buyer","2027-01-02T00:00:00Z",false]]'
    aasx-unpack -C out "$PACKAGE"
    aasx-pack -o again.aasx out
    verify_stored again.aasx
    echo more >>out/aasx/files/Prüf_bericht.pdf
    aasx-pack -o again.aasx out
    run -1 verify_stored again.aasx
    contains "$output" changed-part
}

@test "its narrow signatures verify beside a second way to a listed model, or to a signed split part" {
    for package in "$ROOT"/tests/data/narrow-{twice,split}-0.1.0.aasx; do
        run -0 aasx-verify --integrity-only --allow-partial "$package"
        contains "$output" 'partly covered'
    done
}
