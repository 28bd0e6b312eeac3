#!/usr/bin/env bats
# The limits on packages, just under and just over.
load ../helpers/common
load ../helpers/aasx

setup() {
    cd "$BATS_TEST_TMPDIR" && make_tree
}

# root_has MARKUP: in.aasx, with this among the relationships of the package.
root_has() {
    relationships tree/_rels/.rels "$AAS_RELATION/aasx-origin" /aasx/aasx-origin
    sed -i '$d' tree/_rels/.rels
    echo "$1</Relationships>" >>tree/_rels/.rels
    zip_tree
}

@test "the limits on size, parts and expansion refuse, and can be raised" {
    zip_tree -D
    run -1 aasx-unpack --max-parts 6 in.aasx
    contains "$output" "has 7 entries, more than the limit of 6"
    run -0 aasx-unpack --max-parts 7 in.aasx
    run -1 aasx-unpack --max-size 1K -C out in.aasx
    contains "$output" "limit of 1024 bytes"
    run -1 bash -c '(cat in.aasx && yes) | aasx-unpack --max-size 1M'
    contains "$output" "--max-size"
    craft in.aasx zeros bomb.pdf 260
    run -1 aasx-unpack -C out in.aasx
    contains "$output" "--max-expansion"
    [[ ! -e out ]]
    run -0 aasx-unpack --max-expansion 1100 in.aasx
    equals "$(findings in.aasx)" "error package-unreadable"
    equals "$(findings --max-expansion 1100 in.aasx)" "warning orphan-part"
}

@test "the limits hold when the headers lie" {
    zip_tree
    craft in.aasx zeros bomb.pdf 20
    craft in.aasx declare_size bomb.pdf 100
    run -1 bash -c 'ulimit -f 1000 && aasx-unpack --max-size 1M -C out in.aasx'
    contains "$output" "bomb.pdf: damaged: it is larger than the archive declares"
    craft in.aasx declare_size bomb.pdf 30000000
    run -1 aasx-unpack -C out in.aasx
    contains "$output" "bomb.pdf: damaged"
    [[ ! -e out ]]
}

@test "structure parts that would cost time or memory are refused" {
    { printf '<Relationships' && seq -f ' a%g=""' 200000 && echo '/>'; } >tree/_rels/.rels
    zip_tree
    run -1 aasx-unpack in.aasx
    contains "$output" "longer than 64 KiB"
    { echo '<Relationships>' && yes '<Relationship/>' | head -n 1000001; } >tree/_rels/.rels
    zip_tree
    run -1 aasx-unpack in.aasx
    contains "$output" "limit of 1000000 content types and relationships"
}

@test "a limit names the option that raises it" {
    zip_tree -D
    local -r size=$(unzip -l in.aasx | awk 'END { print $1 }')
    aasx-pack --max-size "$size" -o out.aasx in.aasx
    run -1 aasx-pack --max-size $((size - 1)) -o out.aasx in.aasx
    equals "${output#*; }" 'if you trust it, raise --max-size'
    craft in.aasx add large.pdf
    craft in.aasx declare_size large.pdf $((1 << 30))
    run -1 aas-import aml in.aasx
    contains "$output" 'if you trust it, raise --max-expansion'
}

@test "data that entries share counts for each of them" {
    head -c 600000 /dev/urandom >tree/aasx/manual.pdf
    zip_tree
    craft in.aasx share aasx/manual.pdf 600
    run -1 aasx-unpack in.aasx
    contains "$output" 'more than the limit of 500; if you trust it, raise --max-expansion'
}

@test "a name may have 2048 bytes" {
    zip_tree
    craft in.aasx add "$(printf 'a/%.0s' {1..1023})bc"
    aasx-unpack -C out in.aasx
    aasx-pack -o again.aasx out
    aasx-unpack --list again.aasx
    craft in.aasx add "$(printf 'a/%.0s' {1..1023})bcd"
    run -1 aasx-unpack in.aasx
    contains "$output" "limit of 2048 bytes"
}

@test "the XML of the container is limited in depth, attributes and names" {
    root_has "$(printf '<a>%.0s' {1..99})$(printf '</a>%.0s' {1..99})"
    equals "$(findings in.aasx)" ''
    root_has "$(printf '<a>%.0s' {1..100})$(printf '</a>%.0s' {1..100})"
    contains "$(aas-validate in.aasx)" 'nested more than 100 deep'
    root_has "<a $(seq -f 'a%g=""' -s ' ' 100)/>"
    equals "$(findings in.aasx)" ''
    root_has "<a $(seq -f 'a%g=""' -s ' ' 101)/>"
    contains "$(aas-validate in.aasx)" 'more than 100 attributes'
    root_has "$(seq -f '<a%g/>' 10001)"
    contains "$(aas-validate in.aasx)" 'more than 10000 different names'
}

@test "content types and relationships may have 128M together" {
    zip_tree
    craft in.aasx add _rels/large.rels
    craft in.aasx declare_size _rels/large.rels $((127 << 20))
    aasx-unpack in.aasx
    craft in.aasx declare_size _rels/large.rels $((128 << 20))
    run -1 aasx-unpack in.aasx
    contains "$output" 'above the limit of 128 MiB'
}
