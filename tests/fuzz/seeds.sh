#!/usr/bin/env bash
# seeds.sh TARGET DIR: write a target's first inputs into DIR, from samples/ and tests/data.
# Small ones run faster, so layout is taken out and long lists are cut up. aas-convert must be on PATH.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
samples=$root/samples
data=$root/tests/data
aasx=http://admin-shell.io/aasx/relationships
opc=http://schemas.openxmlformats.org/package/2006

# each_line NAME: makes a file of each line of the input, without its line break.
each_line() {
    awk -v name="$1" '{ file = name "-" NR; printf "%s", $0 >file; close(file) }'
}

unindented() {
    sed 's/^ *//' "$@" | tr '\n' ' ' | sed 's/> </></g'
}

seed_json() {
    cp "$samples/faulty/export.json" .
    jq -c . "$data/everything.json" "$samples"/{access/pump-2.0,templates/nameplate,bidding/boring}.json |
        each_line model
    jq -c '.[][]' "$data/everything.json" | each_line identifiable
    printf '%s' '{"id":"\u00e4\ud83d\ude00\n\"ä","a":[-0.5e+3,0,true,false,null,{}]}' >tokens
}

seed_headers() {
    printf 'Kit.Mass\t7,5\npart 01.name@DE\nPart[2]#globalAssetId\nLimits[1]\t1 .. 2' >known
    printf 'Extras.A[0].B\nExtras.A[0].B#valueType\tint\nExtras.C\tKit\nExtras.C#modelType\tReferenceElement' >new
}

seed_xml() {
    local file
    for file in "$data"/*.xml "$samples"/{old/pump,motor/technical-data}.xml; do
        unindented "$file" >"${file##*/}"
    done
    aas-convert --to xml "$data/everything.json" | unindented >everything.xml
    sed 's,aas/3/0,aas/3/1,' technical-data.xml >3.1.xml
    sed '1s/UTF-8/UTF-16/I' "$samples/old/pump.xml" | iconv -f UTF-8 -t UTF-16 >wide.xml
}

seed_set() {
    local change count=0
    for change in 'Operation.Flow=1' 'Operation.Medium@de=Wasser' 'Operation.Temperature=1 .. 2' '-Operation.Dose.Volume' \
        'Operation.Parts.Drives=Operation.Services[1] -> (Submodel)urn:a, (File)B' 'Operation.Services[2]=2026-01-01' \
        'Pump#assetInformation.specificAssetIds=[{"name":"a","value":"b"}]' '*.Mode#semanticId=urn:a' 'Operation.New.A@en=a' \
        '{"Operation":{"Flow":1e3,"Medium":[{"de":"a"}],"Temperature":{"min":null},"Parts":{"Motor":{"statements":{}}}}}'; do
        { printf '%s\f' "$change" && jq -c 'del(.conceptDescriptions)' "$data/everything.json"; } >"change-$((++count))"
    done
    { printf 'Data.Link=Data.Speed\n-Data.Name@de\f' && unindented "$data/pump-2.0.xml"; } >older
}

seed_convert() {
    seed_json
    seed_xml
}

seed_diff() {
    seed_convert
}

seed_partner() {
    seed_convert
    seed_package
}

seed_cells() {
    printf '%s\n' ja '-1.250,50' '1 250' 1,5E-3 1,250 '17. März 2026' '3/17/26 2:30:01,5 PM +0100' 03/2026 36:00:05 |
        each_line cell
}

seed_table() {
    local -r types=http://schemas.openxmlformats.org/officeDocument/2006/relationships
    printf 'sep=;\r\nTitle;\r\nA;B\r\n\r\n"1\n""2";\x27=\xE4\r\n' >semicolons
    printf 'A\tB\n7,5\t="007"\n' | iconv -t UTF-16 >wide
    printf 'A,B\n1, "ä" \n' >commas
    cat >workbook <<END
--- _rels/.rels
$(relationships $types/officeDocument=book)
--- _rels/book.rels
$(relationships $types/worksheet=sheet $types/styles=styles $types/sharedStrings=strings)
--- book
<workbook><workbookPr date1904="0"/><sheets><sheet name="A" id="r1"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>
--- styles
<s><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/></numFmts><cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></s>
--- strings
<sst><si><r><t>A_x000D__xD83D__xDE00_</t></r><rPh><t>b</t></rPh></si></sst>
--- sheet
<w><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>B</t></is></c></row>
<row><c s="1"><v>46098.5</v></c><c s="2"><v>1.5</v></c></row><row><c><f/><v>1.5E-7</v></c><c t="b"><v>1</v></c></row></sheetData></w>
END
}

seed_values() {
    printf '%s\n' true -128 18446744073709551615 '+1.50E-3|0.0015' '12,5|-INF' 2024-02-29T24:00:00.0+14:00 \
        2031-04-20T10:00:00Z -0001-12-31Z 20.04.2031 23:59:59.5 --02-29 ---31 2024-12 -P1Y2M3DT4H5M6.7S \
        'QUJD RA==' 0aFF zh-cmn-Hans-CN-1996-a-bc-x-d 'text/plain; charset="utf-8"' a:b 1797731151653 \
        'https://me@[::1]:80/a;b/%C3%A4?c#d' | each_line value
}

# relationships TYPE=TARGET...
relationships() {
    local link number=0
    printf '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    for link; do
        printf '<Relationship Id="r%d" Type="%s" Target="%s"/>' $((number += 1)) "${link%%=*}" "${link#*=}"
    done
    printf '</Relationships>'
}

# The folder parts/ as a listing (see fuzz.h).
listing() {
    (cd parts && find . -type f -printf '--- %P\n' -exec cat {} \; -printf '\n') | head -c -1
}

# archive NAME: that folder as a ZIP archive, and as a listing.
archive() {
    (cd parts && zip -q -r -X - .) >"$1.zip"
    listing >"$1.listing"
    rm -r parts
}

# The parts of a small package, in parts/.
package_parts() {
    mkdir -p parts/{_rels,aasx/_rels}
    printf '%s' "<Types xmlns=\"$opc/content-types\"><Default Extension=\"json\" ContentType=\"application/json\"/>" \
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' \
        '<Default Extension="png" ContentType="image/png"/><Default Extension="xml" ContentType="text/xml"/>' \
        '<Override PartName="/aasx/aasx-origin" ContentType="text/plain"/></Types>' >'parts/[Content_Types].xml'
    relationships "$aasx/aasx-origin=/aasx/aasx-origin" "$opc/relationships/metadata/thumbnail=/aasx/a.png" \
        "$opc/relationships/metadata/core-properties=core.xml" >parts/_rels/.rels
    relationships "$aasx/aas-spec=model.json" >parts/aasx/_rels/aasx-origin.rels
    relationships "$aasx/aas-suppl=/aasx/a.png" >parts/aasx/_rels/model.json.rels
    printf '%s' "<coreProperties xmlns=\"$opc/metadata/core-properties\"><version>1</version>" \
        '<title xmlns="http://purl.org/dc/elements/1.1/">Motor</title></coreProperties>' >parts/core.xml
    printf 'Intentionally empty' >parts/aasx/aasx-origin
    head -c 24 "$samples/motor/motor.png" >parts/aasx/a.png
    jq -cn '{submodels: [{modelType: "Submodel", id: "urn:example:s", submodelElements: [
        {modelType: "File", idShort: "Photo", contentType: "image/png", value: "/aasx/a.png"}]}]}' \
        >parts/aasx/model.json
}

seed_package() {
    package_parts
    archive motor
    sed 's,"model.json"/>,&<Relationship Id="x" Type="'$aasx'/aas-spec" Target="../b.json"/>,' motor.listing >two.listing
    printf -- '\n--- b.json\n{"submodels":[{"modelType":"Submodel","id":"urn:example:b"}]}' >>two.listing
}

# reference PART TYPE [TRANSFORMS]: to what is on standard input.
reference() {
    printf '<Reference URI="/%s?ContentType=%s">%s<DigestMethod Algorithm="%s"/><DigestValue>%s</DigestValue></Reference>' \
        "$1" "$2" "${3:+<Transforms>$3</Transforms>}" http://www.w3.org/2001/04/xmlenc#sha256 \
        "$(openssl dgst -sha256 -binary | base64)"
}

# Between them, these signatures have every transform and both places for a certificate. The target fills in
# their values.
seed_signature() {
    local -r c14n='Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"' signing=$opc/relationships/digital-signature
    local -r links=application/vnd.openxmlformats-package.relationships+xml type=application/vnd.openxmlformats-package
    package_parts
    listing >unsigned.txt
    sed -i "s|</R|<Relationship Id=\"s\" Type=\"$signing/origin\" Target=\"/origin\"/>&|" parts/_rels/.rels
    sed -i "s|</Types>|<Override PartName=\"/origin\" ContentType=\"$type.digital-signature-origin\"/>&|
        s|</Types>|<Override PartName=\"/s.xml\" ContentType=\"$type.digital-signature-xmlsignature+xml\"/>&|" \
        'parts/[Content_Types].xml'
    touch parts/origin
    relationships "$signing/signature=s.xml" >parts/_rels/origin.rels
    {
        printf '%s' "<Signature xmlns=\"http://www.w3.org/2000/09/xmldsig#\"><SignedInfo><CanonicalizationMethod $c14n/>" \
            '<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>' \
            '<Reference URI="#idPackageObject"><DigestMethod Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/>' \
            '<DigestValue/></Reference></SignedInfo><SignatureValue/>' \
            '<KeyInfo><X509Data><X509Certificate>@CERTIFICATE@</X509Certificate></X509Data></KeyInfo>' \
            '<Object Id="idPackageObject"><Manifest>'
        reference _rels/.rels "$links" <parts/_rels/.rels
        reference aasx/_rels/model.json.rels "$links" <parts/aasx/_rels/model.json.rels
        reference aasx/aasx-origin text/plain <parts/aasx/aasx-origin
        reference aasx/model.json application/json <parts/aasx/model.json
        reference aasx/a.png image/png <parts/aasx/a.png
        reference core.xml text/xml "<Transform $c14n/>" <parts/core.xml
        printf '%s' "<Relationships xmlns=\"$opc/relationships\"><Relationship Id=\"r1\" Target=\"model.json\" " \
            "TargetMode=\"Internal\" Type=\"$aasx/aas-spec\"></Relationship></Relationships>" | reference aasx/_rels/aasx-origin.rels "$links" \
            "<Transform Algorithm=\"$opc/RelationshipTransform\"><RelationshipReference
            xmlns=\"$opc/digital-signature\" SourceId=\"r1\"/></Transform><Transform $c14n/>"
        printf '%s' "</Manifest><SignatureProperties><SignatureProperty><SignatureTime xmlns=\"$opc/digital-signature\">" \
            '<Value>2031-04-20</Value></SignatureTime></SignatureProperty></SignatureProperties></Object></Signature>'
    } >parts/s.xml
    listing >embedded.signed
    sed -i "s|<KeyInfo>.*</KeyInfo>||; s|</Signature>|<Object><Stamp/></Object>&|
        s|<RelationshipReference|<RelationshipsGroupReference|; s|SourceId=\"r1\"|SourceType=\"$aasx/aas-spec\"|" parts/s.xml
    relationships "$signing/certificate=c.cer" >parts/_rels/s.xml.rels
    printf @CERTIFICATE@ >parts/c.cer
    listing >apart.signed
    rm -r parts
}

seed_archive() {
    mkdir -p parts/a
    printf '<Types/>' >'parts/[Content_Types].xml'
    printf 'text, text, text, text, text' >parts/a/ä.txt
    (cd parts && zip -q -r ../plain.zip . && zip -q -r -fz ../zip64.zip . && zip -q -r - . | cat >../streamed.zip)
    rm -r parts
}

# The ids are those that the parties of parties.c will use.
seed_messages() {
    local -r definitions='
        del(.. | .description?) | del(.interactionElements[0].submodelElements[0, 3]) |
        def to_us(type): .frame += {type: type, receiver: {identification: {id: "urn:example:me"}}};
        def answer(type; id): to_us(type) | .frame.sender.identification.id = id |
            .frame += {conversationId: "91a2dae0a94530be-1", messageId: (type + id)};
        def term(name; value): .interactionElements[0].submodelElements += [{idShort: name, value: value}];
        def bid(id; price): answer("proposal"; id) | term("price"; price) | term("deliveryTime"; "1797731160");
        def bare: .interactionElements = [];'
    local number=0 round
    # shellcheck disable=SC2016 # $n is jq's
    for round in \
        '., (to_us("acceptProposal") | bare), (to_us("rejectProposal") | bare)' \
        '(.frame.replyBy = 1797731109 | .output = {price: 3, duration: 2}), (to_us("acceptProposal"))' \
        'bid("a"; "4"), bid("b"; 5), (answer("informConfirm"; "a") | bare)' \
        'bid("a"; "4"), (answer("refuse"; "b") | .output = "a"), (answer("failure"; "a") | term("Code"; "notStarted"))' \
        'range(6) as $n | .frame.conversationId = "c\($n)" | term("deliveryTime"; 1797731107 + $n) |
            ., (select($n % 3 == 0) | to_us("acceptProposal") | bare)' \
        '.frame.sender = {id: "a", role: {name: "serviceRequester"}} | .frame.replyBy = "RESTAPI"' \
        '{frame, dataElements: {submodels: .interactionElements}}'; do
        number=$((number + 1))
        jq -c "$definitions $round" "$samples/bidding/call.json" >"round-$number"
    done
    cp "$samples/bidding/call.json" .
}

seed_journal() {
    local role line
    for role in provider requester; do
        jq -c 'if .phase then .service = {semanticId: "s", submodelElements: [{idShort: "depth", value: "5"}]}
               else . end' "$data/i40-$role-1.journal" >"$role"
        for ((line = $(wc -l <"$role"); line > 1; line--)); do
            sed -n "1p;${line}p" "$role" >"$role-$line"
        done
    done
}

seed_reply() {
    jq -c '.[][], {paging_metadata: {cursor: "2"}, result: .submodels}' "$root/tests/helpers/pump.json" | each_line item
    printf '%s\n' '{"access_token": "opensesame", "expires_in": 300}' '{"messages": [{"text": "no opensesame"}]}' \
        '{"error": "invalid_client"}' '<html><body><h1>opensesame</h1></body></html>' | each_line answer
}

seed_plc() {
    printf '%s\n' Submodel/Glass/Mixer/Storage Support/Glass/Mixer/+255 Reserve/Glass/Mixer/True Free/Glass/Mixer \
        'Give/Glass/Mixer/True, InProgress, Done' Change/Glass/Mixer/False/Stopped/Failed/ | each_line reply
    printf '%s\n' 4.0 -9223372036854775808 1e39 0.1 true -INF | each_line value
}

seed_module() {
    cp "$samples/mtp/line.json" .
    printf '%s\n' 12.7 -5 3e2 7 | each_line value
    printf '{"service":"A","state":"EXECUTE","procedure":"%s"}\n' PushRequested Transport Processing >record
}

seed_import() {
    cp "$samples"/engineering/{plant.aml,orders.txt} .
    cp "$samples/plc/bar.aml" .
    { cat plant.aml && printf '\f' && sed 's/Hall 2/Hall 3/; s/"Motor"/"Drive"/' plant.aml; } >revised.aml
    unindented "$samples/engineering/palletiser.aml" >palletiser.aml
    # All aspects, but only the start of each list in the communication set.
    python3 - palletiser.aml >small.aml <<'END'
import sys
from xml.etree import ElementTree

ElementTree.register_namespace("", "http://www.dke.de/CAEX")
root = ElementTree.parse(sys.argv[1]).getroot()
for element in root.findall(".//{*}InternalElement[@Name='Communication']//{*}InternalElement"):
    del element[5:]
print(ElementTree.tostring(root, encoding="unicode"))
END
    mkdir -p parts/_rels
    cp plant.aml parts
    relationships http://schemas.automationml.org/container/relationship/RootDocument=/plant.aml >parts/_rels/.rels
    archive plant
}

mkdir -p "$2"
cd "$2"
"seed_$1"
