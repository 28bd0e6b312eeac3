#!/usr/bin/env bats
# aas-import: containers, encodings, bad input and wrong usage.
load ../helpers/common
load ../helpers/import

# write_container TARGET: plant.amlx with two .aml files, whose root relationship has this target.
write_container() {
    mkdir -p _rels
    hierarchy '' >library.aml
    cp "$PLANT" main.aml
    printf '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
        <Relationship Id="r" Target="%s" Type="%s"/></Relationships>' \
        "$1" http://schemas.automationml.org/container/relationship/RootDocument >_rels/.rels
    zip -q0 plant.amlx library.aml _rels/.rels main.aml
}

@test "a container is read from its root document, and embedded whole" {
    write_container /main.aml
    aas-import aml plant.amlx >shell.json
    equals "$(query '(aml | child("AutomationMLData") | .value, .contentType), ([elements] | length)' shell.json | xargs)" \
        'plant.amlx application/automationml-amlx+zip 5'
    packs_strictly . <shell.json
    unzip -p out.aasx aasx/files/plant.amlx | cmp - plant.amlx
    aas-import aml - --name plant.amlx < <(cat plant.amlx) | cmp - shell.json
}

@test "the limits on an archive can be set" {
    write_container /main.aml
    refused 1 --max-parts aml --max-parts 2 plant.amlx
    aas-import aml --max-parts 3 plant.amlx | aas-validate --strict
}

@test "a container without a root document is refused" {
    write_container /lost.aml
    refused 1 'names /lost.aml as its root document' aml plant.amlx
    zip -qd plant.amlx _rels/.rels
    refused 1 'holds 2 .aml files' aml plant.amlx
    refused 1 'is not a Module Type Package' mtp plant.amlx
    zip -q other.zip _rels/.rels && zip -qd other.zip _rels/.rels
    refused 1 'without an .aml file' aml other.zip
}

@test "a damaged archive is refused, wherever the damage is" {
    write_container /main.aml
    head -c 3000 plant.amlx >short.zip
    LC_ALL=C sed 's/Name="H"/Name="X"/' plant.amlx >changed.zip
    for kind in aml mtp; do
        refused 1 'short.zip is a damaged ZIP archive' "$kind" short.zip
        refused 1 'changed.zip!/library.aml: damaged' "$kind" changed.zip
    done
}

@test "what is not CAEX is refused with its cause, and -o leaves the old file" {
    : >empty.aml
    head -c 2000 "$PALLETISER" >short.aml
    sed 's/Hall 2/A \& B/' "$PLANT" >ampersand.aml
    echo old >out.json
    for kind in aml mtp; do
        refused 1 'empty.aml:1:1: the file is empty' "$kind" empty.aml
        refused 1 'this is not CAEX: it starts with "{' "$kind" "$SAMPLES/motor/nameplate.json"
        refused 1 'this is not CAEX but a PDF document' "$kind" "$SAMPLES/motor/manual.pdf"
        refused 1 'its root is <environment>, not <CAEXFile>' "$kind" "$SAMPLES/motor/technical-data.xml"
        refused 1 'truncated' "$kind" short.aml -o out.json
        refused 1 'ampersand.aml:9:' "$kind" ampersand.aml
        refused 2 'No such file' "$kind" absent.aml
    done
    refused 1 'for other AutomationML use aas-import aml' mtp "$PLANT"
    refused 1 'matches nothing' aml "$PLANT" --role None -o out.json
    equals "$(<out.json)" old
}

@test "a zero byte is named, wherever it stands" {
    local text
    for text in '<CAEXFile>\0</CAEXFile>' '<CAEXFile a="b"\0></CAEXFile>' '<CAEXFile><A \0/></CAEXFile>' \
        '<?xml version="1.0"?>\n\0<CAEXFile/>' '<CAEXFile/>\0'; do
        printf '%b' "$text" >damaged.aml
        refused 1 'a zero byte' aml damaged.aml
    done
}

@test "nothing outside the file is opened" {
    # Opening a pipe that has no writer would block until the timeout.
    mkfifo outside
    caex '<ExternalReference Path="outside" Alias="L"/><InstanceHierarchy Name="H">
        <InternalElement Name="Aa" ID="a" RefBaseSystemUnitPath="L@Lib/Class">
        <include xmlns="http://www.w3.org/2001/XInclude" href="outside"/></InternalElement></InstanceHierarchy>' >in.aml
    timeout 60 aas-import aml in.aml | aas-validate --strict
    { echo '<!DOCTYPE CAEXFile SYSTEM "outside">' && cat in.aml; } >doctype.aml
    run -1 timeout 60 aas-import aml doctype.aml
    contains "$output" 'CAEX has no DOCTYPE'
}

@test "other encodings and line ends read like the clean file" {
    sed 's/Hall 2/Halle Süd/' "$PLANT" >clean.aml
    aas-import aml clean.aml --name x.aml >clean.json
    { printf '\xEF\xBB\xBF' && sed 's/$/\r/' clean.aml; } >marked.aml
    sed 's/utf-8/utf-16/' clean.aml | iconv -f UTF-8 -t UTF-16 >wide.aml
    sed 's/utf-8/windows-1252/' clean.aml | iconv -f UTF-8 -t WINDOWS-1252 >declared.aml
    sed -E 's/<(\/?)([A-Z])/<\1c:\2/g; s/xmlns=/xmlns:c=/' clean.aml >prefixed.aml
    for file in marked wide declared prefixed; do
        aas-import aml "$file.aml" --name x.aml | cmp - clean.json
    done
    iconv -f UTF-8 -t WINDOWS-1252 clean.aml >undeclared.aml
    refused 1 'probably in Windows-1252' aml undeclared.aml
}

@test "deep nesting is read up to the limit, and refused above it" {
    nested() {
        hierarchy "$(seq -f '<InternalElement Name="E" ID="%g">' "$1" && seq "$1" | sed 's|.*|</InternalElement>|')"
    }
    nested 510 >deep.aml
    aas-import aml deep.aml | aas-validate --strict
    nested 511 >deeper.aml
    refused 1 'limit of 512 levels' aml deeper.aml
}

@test "a link of 2000 bytes is made and a longer one is not, and long texts are cut" {
    named() {
        hierarchy "<InternalElement Name=\"E\" ID=\"e\"><Description>$(printf 'ä%.0s' {1..1024})</Description>$(
            attribute "$(printf "%0$1d" 0)" 1)</InternalElement>" | aas-import aml --name x.aml - >shell.json 2>notes
        aas-validate --strict shell.json
    }
    named 1994
    equals "$(query '(attributes | .value[1].first.keys[2].value, .value[0].displayName[0].text),
        (elements.value[0].description[0].text) | length' shell.json | xargs)" '2000 128 1023'
    equals "$(<notes)" ''
    named 1995
    contains "$(<notes)" 'a link to it would be longer than 2000 bytes'
    lacks "$(<shell.json)" AttributesList
}

@test "an offer holds 1000 procedures" {
    procedures() {
        hierarchy "<InternalElement Name=\"M\" RefBaseSystemUnitPath=\"MTPSUCLib/ModuleTypePackage\"/>
            <InternalElement Name=\"S\" RefBaseSystemUnitPath=\"MTPServiceSUCLib/Service\">$(
            seq -f '<InternalElement Name="P%g" RefBaseSystemUnitPath="MTPServiceSUCLib/Procedure"/>' "$1")</InternalElement>"
    }
    procedures 1000 | aas-import mtp --offer - | jq '.services[].price = 1' >offer.json
    equals "$(jq '.services | length' offer.json)" 1000
    i40-bid provide offer.json --id urn:a </dev/null
    procedures 1001 >module.aml
    refused 1 'has 1001 procedures, and an offer holds at most 1000' mtp --offer module.aml
}

@test "a module that multiplies its size through shared interfaces is refused" {
    local -r parameter="<InternalElement Name=\"P\" RefBaseSystemUnitPath=\"MTPServiceSUCLib/ReportValue\">$(
        attribute RefID ref-Choreography)</InternalElement>"
    seq 2000 | sed "s|.*|$parameter|" >many
    sed '/ID="Order"/r many' "$PALLETISER" >shared.aml
    refused 1 'more than 100 times its size' mtp shared.aml
}

@test "wrong usage is refused" {
    refused 2 'say what to import' "$PLANT"
    refused 2 'aml takes one file' aml
    refused 2 'aml --check takes two files' aml --check "$PLANT"
    refused 2 '--role does not go with mtp' mtp "$PALLETISER" --role Robot
    refused 2 '--offer does not go with aml' aml "$PLANT" --offer
    refused 2 '--offer does not go with mtp --check' mtp "$PALLETISER" --offer --check
    refused 2 '--format does not go with aml' aml "$PLANT" --format json
    refused 2 'did you mean mtp-repeated-id' mtp --check "$PALLETISER" --ignore mtp-repeated-ids
    refused 2 'is no id' aml "$PLANT" --asset-id ''
    refused 2 'two different assets' mtp "$PALLETISER" --asset-id urn:a --type-id urn:a
    refused 2 'give that with --name' aml -
    refused 2 'an offer is JSON' mtp --offer "$PALLETISER" -o offer.aasx
    cp "$PLANT" .
    refused 2 'would overwrite plant.aml' aml plant.aml -o ./plant.aml
}

@test "a failed write is status 2" {
    for arguments in "aml $PLANT" "mtp $PALLETISER" "mtp --offer $PALLETISER" "mtp --check $PALLETISER"; do
        run -2 sh -c "aas-import $arguments >/dev/full"
        contains "$output" 'No space left on device'
    done
}
