#!/usr/bin/env bats
# The build's own goals, run on the source archive. Nothing is installed outside the test's folders.
load ../helpers/common

# One build serves every test. It is not optimised, to save time.
setup_file() {
    if is_sanitized; then return; fi
    export SOURCE=$BATS_FILE_TMPDIR/source
    unset CC CPPFLAGS CFLAGS LDFLAGS PREFIX DESTDIR
    mkdir "$SOURCE"
    tar -x -f "$(make -s -C "$ROOT" dist BUILD="$BATS_FILE_TMPDIR")" -C "$SOURCE" --strip-components 1
    build
}

# A skip in setup_file would count as a failure.
setup() {
    skip_if_sanitized 'these tests make a build of their own'
    cd "$BATS_TEST_TMPDIR" || return
}

build() {
    make --no-print-directory -C "$SOURCE" -j "$(nproc)" CFLAGS=-O0 "$@"
}

shows_the_three_jobs() {
    contains "$output" $'"Nameplate"\n"TechnicalData"'
    contains "$output" 'error: AASd-020: TechnicalData.RatedPower'
    contains "$output" 'confirmed'
}

# runs_the_three_jobs PREFIX: with the sources out of reach, and only that installation's tools on PATH.
runs_the_three_jobs() {
    mv "$SOURCE" "$SOURCE.away"
    run env -i PATH="$1/bin:/usr/bin:/bin" TMPDIR="$PWD" timeout 120 "$1/share/aas-tools/samples/demo/all.sh"
    mv "$SOURCE.away" "$SOURCE"
    equals "$status" 0
    shows_the_three_jobs
}

@test "make install gives tools that do the three jobs, and uninstall removes them" {
    build install PREFIX="$PWD/my prefix"
    runs_the_three_jobs "$PWD/my prefix"
    build uninstall PREFIX="$PWD/my prefix"
    equals "$(find 'my prefix' ! -type d)" ''
}

@test "make demo does the three jobs" {
    run -0 build demo
    shows_the_three_jobs
}

@test "DESTDIR gets each tool with its page and completions, readable by all" {
    (umask 077 && build install DESTDIR="$PWD/stage")
    equals "$(find stage/usr ! -perm -o=r)" ''
    cd stage/usr/local
    for tool in $(list_tools); do
        ls "bin/$tool" "share/man/man1/$tool.1" "share/bash-completion/completions/$tool" \
            "share/zsh/site-functions/_$tool" "share/fish/vendor_completions.d/$tool.fish"
    done
    ls share/man/man7/{aas-tools,aas-rules}.7 share/aas-tools/opcua/{transport.js,package-lock.json,.npmrc}
}

@test "the Debian package names its libraries, and its tools do the three jobs" {
    command -v dpkg >/dev/null || skip 'this system has no dpkg'
    local -r package=$(build -s deb)
    for library in libc6 libjansson4 libmosquitto1 libxml2 libzip; do
        contains "$(dpkg-deb --field "$package" Depends)" "$library"
    done
    equals "$(dpkg-deb --contents "$package" | grep -v ' root/root ')" ''
    dpkg-deb --extract "$package" root
    ls root/usr/share/man/man1/aas-validate.1.gz root/usr/share/zsh/vendor-completions/_aas-validate
    runs_the_three_jobs "$PWD/root/usr"
}

@test "the portable archive runs all tools for models in a root that has only glibc" {
    local -r archive=$(build portable | tail -n 1)
    mkdir -p root/opt/here root/tmp
    tar -x -f "$SOURCE/$archive" -C root/opt/here --strip-components 1
    dpkg-query -L libc6 | grep -E '/(ld-[^/]*|lib[^/]*)\.so[.0-9]*$' | xargs cp -L --parents -t root
    for library in root/opt/here/lib/*; do
        [[ -s root/opt/here/share/doc/aas-tools/libraries/$(grep "^${library##*/}" root/opt/here/share/doc/*/*/sources | cut -f 2) ]]
    done
    unshare -r true || skip 'this user may not enter another root'

    # The loader finds the folder of a program through /proc.
    mkdir root/proc
    bare() {
        # shellcheck disable=SC2016
        unshare -rm sh -c 'mount --rbind /proc root/proc && exec chroot root "$@"' sh "/opt/here/bin/$1" "${@:2}"
    }
    local -r samples=/opt/here/share/aas-tools/samples
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=maker -keyout root/key -out root/cert 2>/dev/null
    for tool in $(list_tools); do
        contains "$(bare "$tool" --version)" "$tool"
    done
    bare aas-fill --template $samples/series/ratings.json --template $samples/templates/nameplate.json \
        --asset-id 'urn:m:{SerialNumber}' -o '{SerialNumber}.aasx' $samples/series/motors.csv
    bare aasx-pack -o a.aasx $samples/motor/nameplate.json $samples/motor/technical-data.xml
    bare aas-set -o b.aasx a.aasx Nameplate.SerialNumber=7
    bare aasx-sign --key key --cert cert -o b.aasx b.aasx
    bare aasx-verify --ca cert b.aasx
    bare aas-convert --repair --metamodel 3.0 -o c.json $samples/old/pump.xml
    bare aas-import aml -o d.aasx $samples/engineering/plant.aml
    bare aas-validate 24-018343.aasx b.aasx c.json d.aasx
    equals "$(bare aas-filter --keep Nameplate b.aasx | bare aas-get Nameplate.SerialNumber)" 7
    contains "$(bare aasx-unpack b.aasx | bare aas-show --flat)" $'Nameplate.SerialNumber\t7'
    run -1 bare aas-diff a.aasx b.aasx
    contains "$output" '1 difference'
}

@test "the tools are hardened, and link only the libraries that they use" {
    for tool in $(list_tools); do
        run -0 readelf --wide --dynamic --program-headers --dyn-syms "$SOURCE/build/bin/$tool"
        for sign in 'NOW PIE' GNU_RELRO __stack_chk_fail; do
            contains "$output" "$sign"
        done
        [[ $tool == i40-listen || $tool == i40-send ]] || lacks "$output" libmosquitto
    done
}

@test "a file is compiled again when the flags change, and only then" {
    local -r object=$PWD/other/obj/lib/base/text.o
    contains "$(build BUILD="$PWD/other" "$object")" 'CC lib/base/text.c'
    lacks "$(build BUILD="$PWD/other" "$object")" 'CC lib/base/text.c'
    contains "$(build BUILD="$PWD/other" "$object" CPPFLAGS=-DCHANGED V=1)" -DCHANGED
}

# Stand-ins for a machine without libzip, and for the programs that would change this one.
fake_machine() {
    mkdir bin
    printf '#!/bin/sh\ncase "$*" in *libzip*) test -e %q/installed || exit ;; esac\nexec %q "$@"\n' \
        "$PWD" "$(command -v pkg-config)" >bin/pkg-config
    printf '#!/bin/sh\ncase "$*" in *install*) echo "$*" >>%q/installed ;; esac\n' "$PWD" >bin/apt-get
    printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
    chmod +x bin/*
    PATH=$PWD/bin:$PATH
}

@test "plain make names a missing package and installs nothing" {
    fake_machine
    run -2 build
    contains "$output" 'Missing Debian packages: libzip-dev'
    contains "$output" 'make deps'
    test ! -e installed
}

@test "make deps installs what is missing, once, before a parallel build needs it" {
    fake_machine
    build deps all
    build deps all
    equals "$(sed 's/.*--no-install-recommends //' installed)" libzip-dev
    contains "$(<"$SOURCE/build/flags")" -lzip
}
