#!/usr/bin/env bats
# aas-set: parts, attachments and signatures.

load ../helpers/common
load ../helpers/set

MANUAL=Nameplate.AssetSpecificProperties.OperatingManual

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    aasx-pack --asset-id urn:example:motor --title Motor --thumbnail "$SAMPLES/motor/motor.png" -o motor.aasx \
        "$SAMPLES"/motor/*.{json,xml}
}

@test "only the model part changes, and a stray part stays as it is" {
    echo note >'a b.txt'
    zip -q motor.aasx 'a b.txt'
    changes motor.aasx Nameplate.SerialNumber=7 Nameplate.SerialNumber=7
    equals "$(other_parts motor.aasx out)" aasx/data.xml
}

@test "a file is attached, and the one that it replaces is left out" {
    echo new >'Prüfung 2.txt'
    aas-set -o out.aasx motor.aasx --attach "$MANUAL=Prüfung 2.txt" --attach "*#assetInformation.defaultThumbnail=$SAMPLES/motor/motor.png"
    aas-validate --strict out.aasx
    aas-show --flat --all out.aasx >lines
    contains "$(<lines)" "$MANUAL#contentType"$'\ttext/plain'
    lacks "$(<lines)" manual.pdf
    equals "$(unzip -p out.aasx '*2.txt')" new
    unzip -p out.aasx aasx/files/motor.png | cmp - "$SAMPLES/motor/motor.png"

    echo newer >manual.pdf
    aas-set -o out.aasx motor.aasx --attach "$MANUAL=manual.pdf"
    equals "$(other_parts motor.aasx out.aasx)" aasx/files/manual.pdf
}

@test "a file that another File names stays" {
    aas-set -o shared.aasx motor.aasx '*.ImageFile=/aasx/files/manual.pdf'
    echo newer >manual.pdf
    aas-set -o out.aasx shared.aasx --attach "$MANUAL=manual.pdf"
    unzip -p out.aasx aasx/files/manual.pdf | cmp - "$SAMPLES/motor/manual.pdf"
    aas-set -o out.aasx shared.aasx --remove "$MANUAL"
    equals "$(other_parts shared.aasx out.aasx)" aasx/data.xml
    aas-set -o out.aasx motor.aasx --remove "$MANUAL"
    lacks "$(unzip -l out.aasx)" manual.pdf
    aas-validate --strict out.aasx
}

@test "a model that is no package, or gets another format, takes a file too" {
    echo new >new.txt
    aas-set -o one.aasx "$SAMPLES/motor/nameplate.json" --attach "$MANUAL=new.txt"
    aas-set -o two.aasx --to json motor.aasx --attach "$MANUAL=new.txt"
    aas-validate one.aasx two.aasx
    equals "$(unzip -p one.aasx '*new.txt') $(unzip -p two.aasx '*new.txt')" 'new new'
}

@test "what cannot be attached is refused" {
    refuses 'is not in the package; put it there with --attach' motor.aasx "$MANUAL=/aasx/files/other.pdf"
    refuses 'only a File' motor.aasx --attach Nameplate.SerialNumber=motor.aasx
    run -2 aas-set -o out.aasx motor.aasx --attach "$MANUAL=absent.pdf"
    run -2 aas-set motor.aasx --attach "$MANUAL=motor.aasx"
    [[ ! -e out.aasx ]]
}

@test "a signature that breaks is named, and one that no change touches still holds" {
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=maker -keyout key.pem -out chain.pem 2>/dev/null
    aasx-sign --key key.pem --cert chain.pem -o signed.aasx motor.aasx
    contains "$(aas-set -o out.aasx signed.aasx Nameplate.SerialNumber=7 2>&1)" 'sig1.xml is broken'
    equals "$(aas-set -o out.aasx signed.aasx Nameplate.CountryOfOrigin=DE 2>&1)" ''
    aasx-verify --ca chain.pem out.aasx
}

@test "in each vendor's file one change changes one line, and no other part" {
    need_shared
    local file path lines count=0
    while read -r file; do
        aas-show --flat --all "$file" >before 2>/dev/null || continue
        path=$(awk -F '\t' '{ seen[$1]++; value[$1] = $2 } $1 ~ /#valueType$/ && $2 ~ /string$/ { order[++n] = substr($1, 1, length($1) - 10) }
            END { for (i = 1; i <= n; i++) if (seen[order[i]] == 1) { print order[i]; exit } }' before)
        lines=2
        if [[ -z $path ]]; then
            lines=1
            path=$(sed -n 's/#modelType\tSubmodel$/#description@eo/p' before | uniq -u | sed -n 1p)
        fi
        [[ -n $path ]] || continue
        echo "$file: $path"
        cp "$file" out
        aas-set -o out out "$path=changed"
        aas-show --flat --all out >after 2>/dev/null
        # This XML has an operation's variables out of order, and is written as the schema orders them.
        [[ $file != *basyx-java-sdk--in.xml ]] || { sort -o before before && sort -o after after; }
        equals "$(diff before after | grep -c '^[<>]')" "$lines"
        [[ $file != *.aasx ]] || equals "$(other_parts "$file" out | wc -w)" 1
        count=$((count + 1))
    done < <(find "$SHARED/corpus/field" -type f \( -name '*.aasx' -o -name '*.json' -o -name '*.xml' \) | sort)
    echo "$count files"
    ((count >= 45))
}
