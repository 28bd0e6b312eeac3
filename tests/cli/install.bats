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
