#!/usr/bin/env bats
# A signed list of models binds the package, even where partial coverage is allowed.
load ../helpers/common
load ../helpers/aasx
load ../helpers/signature

OLD_RELATION=http://www.admin-shell.io/aasx/relationships

# sign_tree OPTION...: ./tree is signed, and unpacked again with a second model that nothing leads to yet.
sign_tree() {
    zip_tree
    sign_as maker "$@" -o narrow.aasx in.aasx
    is_good narrow.aasx --allow-partial
    unzip_tree narrow.aasx
    environment urn:test:other >tree/other.json
    declare_type other.json application/json
}

@test "no model is added by way of another part" {
    for links in _rels/.rels aasx/_rels/data.json.rels; do
        for type in aas-spec aas-spec-split; do
            rm -rf tree && make_tree
            sign_tree --part /aasx/data.json --policy model-list
            add_relationship "$links" "$AAS_RELATION/$type" /other.json
            equals "$(parts in.aasx model)" '/aasx/data.json /other.json'
            fails_with added-part 'an unsigned relationship adds "/other.json"' --allow-partial
        done
    done
}

@test "without that policy a model may be added" {
    make_tree
    sign_tree --part /aasx/data.json --policy aasx
    add_relationship aasx/_rels/aasx-origin.rels "$AAS_RELATION/aas-spec" /other.json
    is_good in.aasx --allow-partial
}

@test "a model of 2.0 may still get a split part" {
    make_tree
    relationships tree/aasx/_rels/aasx-origin.rels "$OLD_RELATION/aas-spec" /aasx/data.json
    sign_tree --policy model-list
    add_relationship aasx/_rels/data.json.rels "$OLD_RELATION/aas-spec-split" /other.json
    is_good in.aasx --allow-partial
}

@test "neither a listed model nor the origin is removed" {
    make_tree
    sign_tree --policy model-list
    for part in aasx/data.json aasx/aasx-origin; do
        cp narrow.aasx in.aasx
        zip -qd in.aasx "$part"
        run -1 aasx-verify --integrity-only in.aasx
        contains "$output" 'error: removed-part: the list of models is signed, but '
    done
}

@test "a model that is related from the root is signed with the list, which needs an origin" {
    make_tree
    rm -r tree/aasx/_rels
    add_relationship _rels/.rels "$AAS_RELATION/aas-spec" /aasx/data.json
    sign_as maker --policy model-list --policy attachment-list -o out.aasx in.aasx
    is_good out.aasx --allow-partial
    relationships tree/_rels/.rels "$AAS_RELATION/aas-spec" /aasx/data.json
    zip_tree
    run -1 sign_as maker --policy model-list -o out.aasx in.aasx
    contains "$output" 'in.aasx has no aasx-origin relationship'
}
