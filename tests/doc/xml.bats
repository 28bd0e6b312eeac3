#!/usr/bin/env bats
# XML as people save and break it.
load ../helpers/common
load ../helpers/validate

FAULTY='<property><idShort>Größe</idShort><valueType>xs:int</valueType><value>1</value></property>'

@test "encodings, line ends, prefixes, CDATA and comments give the clean result" {
    local -r expected='AASd-002 Sm.Größe'
    xml_submodel "$FAULTY" >clean.xml
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' clean.xml; } >windows.xml
    { echo '<?xml version="1.0" encoding="UTF-16"?>' && cat clean.xml; } | iconv -t UTF-16 >utf16.xml
    { echo "<?xml version='1.0' encoding='windows-1252'?>" && cat clean.xml; } | iconv -t CP1252 >ansi.xml
    sed -E 's|<(/?)|<\1aas:|g; s|xmlns=|xmlns:aas=|' clean.xml >prefixed.xml
    sed 's|Größe|<![CDATA[Grö]]><!-- note -->\&#223;e|; s|<valueType>|<?target x?>&|' clean.xml >marked.xml
    sed 's|<environment|& xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="a b"|' clean.xml >hinted.xml
    for file in *.xml; do
        equals "$file $(findings '.rule + " " + .path' "$file")" "$file $expected"
    done
}

@test "a wrong encoding declaration is named, and the content is still checked" {
    declared() { echo "<?xml version=\"1.0\" encoding=\"$1\"?>" && xml_submodel "$FAULTY"; }
    declared utf-16 | finds "encoding-declaration AASd-002"
    declared UTF-8 | iconv -t UTF-16 | finds "doubtful-encoding AASd-002"
    declared ISO-8859-1 | finds "doubtful-encoding AASd-002"
    declared klingon | finds encoding
    declared UTF-8 | iconv -t ISO-8859-1 |
        says "5:22: error: encoding: the byte 0xF6 is not UTF-8, so the file is probably in Windows-1252 or ISO-8859-1; save it as UTF-8, or declare its real encoding"
}

@test "a finding points at the start of its element" {
    xml_submodel $'<property><category>ä€</category>  <idShort\n  >1a</idShort><valueType>int</valueType></property>' 1 >model.xml
    equals "$(findings '[.line, .column, .pointer] | join(" ")' model.xml)" \
        "4 36 /submodels/0/submodelElements/0/idShort
5 16 /submodels/0/submodelElements/0/valueType"
}

@test "a file cut off anywhere is called truncated" {
    xml_submodel '<capability><idShort>Aa</idShort><!-- ä --></capability>' >whole.xml
    for ((length = 1; length < $(wc -c <whole.xml) - 1; length++)); do
        head -c "$length" whole.xml >"cut-$length.xml"
    done
    equals "$(findings .message cut-*.xml | sort -u)" \
        "the file ends in the middle of the XML, so it is truncated; export or copy it again"
}

@test "a zero byte after the root does not hide the rest of the file" {
    { xml_submodel '<capability><idShort>Aa</idShort></capability>' && printf '\0<more/>'; } |
        says "6:1: error: syntax: a zero byte follows the XML; cut the file off before it"
}

@test "entities and DTDs are never loaded" {
    echo secret >secret.txt
    { echo '<!DOCTYPE environment [<!ENTITY x SYSTEM "secret.txt">]>' && xml_submodel '&x;'; } | finds doctype
    { echo '<!DOCTYPE environment SYSTEM "secret.txt">' && xml_submodel ''; } | finds doctype
    xml_submodel '<capability><idShort>R&D</idShort></capability>' | findings .message | grep -F 'write & as &amp;'
}

@test "elements out of order are reported once" {
    xml_submodel '<property><value>1</value><idShort>Aa</idShort><valueType>xs:int</valueType></property>' |
        says "4:27: error: element-order: Sm.Aa: <idShort> must come before <value>"
}

@test "3.1 takes both orders in an embedded data specification, and 3.0 one" {
    local -r element='<capability><idShort>Aa</idShort><embeddedDataSpecifications><embeddedDataSpecification>
        <dataSpecificationContent><dataSpecificationIec61360><preferredName><langStringPreferredNameTypeIec61360>
        <language>en</language><text>a</text></langStringPreferredNameTypeIec61360></preferredName>
        </dataSpecificationIec61360></dataSpecificationContent><dataSpecification><type>ExternalReference</type>
        <keys><key><type>GlobalReference</type>
        <value>https://admin-shell.io/DataSpecificationTemplates/DataSpecificationIec61360/3</value></key></keys></dataSpecification>
        </embeddedDataSpecification></embeddedDataSpecifications></capability>'
    xml_submodel "$element" 1 | finds ""
    xml_submodel "$element" 0 | finds element-order
}

@test "a misspelt element is one finding, and hides none inside it" {
    xml_submodel '<property><idShort>Aa</idShort><valuetype>xs:int</valuetype></property>' |
        says "4:32: error: unknown-field: Sm.Aa: Property has no element <valuetype>; did you mean <valueType>?"
    xml_submodel '<Property><idShort>1a</idShort><valueType>xs:int</valueType></Property>' | finds "model-type AASd-002"
    xml_submodel '<gadget><idShort>Aa</idShort></gadget>' | finds model-type
    xml_submodel '<capability><modelType>Capability</modelType><idShort>Aa</idShort></capability>' | finds unknown-field
}

@test "repeats, attributes, stray text and text in place of elements" {
    xml_submodel '<capability><idShort>Aa</idShort><idShort>Bb</idShort></capability>' | finds repeated-field
    xml_submodel '<capability><idShort lang="en">Aa</idShort></capability>' | finds xml-attribute
    xml_submodel '<capability id="1"><idShort>Aa</idShort></capability>' | finds xml-attribute
    xml_submodel '<capability xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:id="1"><idShort>Aa</idShort></capability>' |
        finds xml-attribute
    xml_submodel '<capability>note<idShort>Aa</idShort></capability>' | finds stray-text
    xml_submodel '<capability><idShort>Aa</idShort><semanticId>urn:x</semanticId></capability>' |
        says '4:34: error: wrong-type: Sm.Aa: semanticId takes elements, not the text "urn:x"'
    xml_submodel '<capability><idShort><b>Aa</b></idShort></capability>' | finds wrong-type
    xml_submodel '<capability><idShort>Aa</idShort><qualifiers> </qualifiers></capability>' | finds empty-list
}

@test "booleans and base64 may have the white space that XML Schema allows" {
    xml_submodel '<submodelElementList><idShort>Li</idShort><orderRelevant> 1 </orderRelevant>
        <typeValueListElement>Blob</typeValueListElement><value><blob><value>
        YWJj
        ZA==</value><contentType>text/plain</contentType></blob></value></submodelElementList>' | finds ""
}

@test "a wrong namespace is one finding" {
    xml_submodel "$FAULTY" | sed 's| xmlns="[^"]*"||' | finds "namespace AASd-002"
    xml_submodel "$FAULTY" | sed 's|https:|http:|' | finds "namespace AASd-002"
    xml_submodel "$FAULTY" | sed 's|<property|& xmlns="urn:other"|' | finds "namespace AASd-002"
    echo '<html><body/></html>' | finds not-aas
}

@test "a single submodel is a document" {
    echo '<submodel xmlns="https://admin-shell.io/aas/3/1"><id>urn:example:s</id></submodel>' >submodel.xml
    run -0 aas-validate submodel.xml
    equals "$output" "submodel.xml: valid under 3.1"
    finds model-type --as Property submodel.xml
}

@test "a Blob of 100 MB is read" {
    {
        printf '<blob xmlns="https://admin-shell.io/aas/3/1"><idShort>Big</idShort><value>'
        head -c 75000000 /dev/zero | base64
        printf '</value></blob>'
    } | finds ""
}
