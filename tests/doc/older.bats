#!/usr/bin/env bats
# Metamodels 1.0 and 2.0 and the release candidates: reading, writing and their rules.
load ../helpers/common
load ../helpers/validate
load ../helpers/older

version_of() {
    aas-validate --format json "$@" | jq -r .metamodel
}

@test "the samples are valid as XML and as JSON, and each is known by its version" {
    for version in 1.0 2.0; do
        finds "" "$DATA/pump-$version.xml"
        changed "$version" . | finds ""
        equals "$(version_of "$DATA/pump-$version.xml") $(changed "$version" . | version_of)" "$version $version"
        equals "$(changed "$version" '.submodels[0]' | version_of)" "$version"
    done
}

@test "XML is read into the JSON of its own version" {
    equals "$(changed 1.0 '[element("Speed") | .valueType, .descriptions, .constraints[0].qualifierType]' | jq -c .)" \
        '[{"dataObjectType":{"name":"int"}},[{"language":"en","text":"Rated speed"}],"Phase"]'
    equals "$(changed 1.0 '[element("Link").value.keys[1] | .type, .idType, .local]' | jq -c .)" \
        '["RelationshipElement","IdShort",true]'
    equals "$(changed 2.0 '[.assets[0].kind, (element("Speed") | .valueType, [.qualifiers[].modelType.name])]' | jq -c .)" \
        '["Type","int",["Qualifier","Formula"]]'
}

@test "a package gives back the XML that went in, by way of JSON" {
    for version in 1.0 2.0; do
        changed "$version" . >model.json
        aasx-pack --force -o model.aasx model.json
        aasx-unpack model.aasx | cmp - <(aas-convert model.json)
        diff <(unzip -p model.aasx aasx/data.xml | xmllint --c14n -) <(xmllint --c14n "$DATA/pump-$version.xml")
    done
}

@test "what only the JSON schemas allow is written so that the XML schemas take it" {
    need_shared
    passes_xsd 1.0 "$DATA/pump-1.0.xml"
    passes_xsd 2.0 "$DATA/pump-2.0.xml"
    changed 1.0 'del(element("Papers") | .ordered, .value) | del(element("Link").value) | element("Speed").kind = null |
        element("Speed").value = 5 | element("Speed").constraints |= . + . |
        (.. | .preferredName? // empty) |= .[0]' | aas-convert --to xml >1.xml 2>notes
    passes_xsd 1.0 1.xml
    contains "$(<notes)" "left out: Data.Speed: the XML of this version has room for only one"
    changed 2.0 'del(element("Noted").annotation, element("Speed").valueType) | element("Name").value = [] |
        element("Speed").own = 1 | element("Speed") |= (.descriptions = .description | del(.description)) |
        rule.targetSubjectAttributes[0].subjectAttributes = [reference("urn:example:data"; "Speed")] |
        rule.permissionsPerObject[0].permission |= . + [.[0] | .kindOfPermission = "Deny"]' |
        aas-convert --to xml >2.xml 2>notes
    passes_xsd 2.0 2.xml
    contains "$(<2.xml)" "Rated speed"
    equals "$(grep -c kindOfPermission 2.xml)" 2
    contains "$(<notes)" "left out: Data.Speed: the XML of this version has no place for it"
}

@test "XML that fails its schema in the usual ways is reported, and still read in full" {
    local -r count='[.. | select(.modelType?.name? == "Property")] | length'
    local -r all=$(changed 2.0 "$count")
    while read -r rules script; do
        edited 2.0 "$script" >model.xml
        equals "$(findings .rule model.xml | sort -u)" "$rules"
        equals "$(aas-convert --force model.xml | jq "$count")" "$all"
    done <<'END'
model-type /<\/\?submodelElement>/d
repeated-field /<\/submodelElement>/{N;/<submodelElement>/d}
unknown-field s|<inputVariable>|&<operationVariable>|;s|</inputVariable>|</operationVariable>&|
unknown-field s|<inputVariable>|<inputVariables>&|;s|</inputVariable>|&</inputVariables>|
unknown-field s|submodelRefs>|submodels>|
namespace s|IEC61360:unit>|unit>|g
namespace s|abac:object>|object>|g
enumeration s|>INTEGER<|>INTEGER_MEASURE<|
padded-text s|>\(urn:example:data\)<|>\n  \1\n  <|
END
}

@test "a fault in the wrapper around information points is told of that wrapper, and the references stay" {
    local -r points='[.. | .internalInformationPoint? // empty]'
    while IFS='#' read -r script message; do
        edited 2.0 "$script" >model.xml
        equals "$(findings .message model.xml)" "$message"
        equals "$(aas-convert --force model.xml | jq "$points")" "$(changed 2.0 "$points")"
    done <<'END'
s|internalInformationPoint>|internalInformationPiont>|#<internalInformationPiont> cannot stand here; did you mean <internalInformationPoint>?
s|<abac:internalInformationPoint>|<abac:point/>&|#<point> cannot stand here; did you mean <internalInformationPoint>?
s|<abac:internalInformationPoint>|<abac:internalInformationPoint a="1">|#<internalInformationPoint> takes no attribute a; remove it
s|<abac:internalInformationPoint>|&text</abac:internalInformationPoint>&|#<internalInformationPoint> takes elements, not text
/<abac:internalInformationPoint>/,$s|submodelRef>|submodelRfe>|#<submodelRfe> cannot stand here; did you mean <submodelRef>?
END
}

@test "an empty qualifier is allowed in 2.0, and in 1.0 each is one finding" {
    edited 2.0 's|<valueType>double|<qualifier/>&|' | finds ""
    local element elements=
    for element in a b c d e; do
        elements+="<submodelElement><event><idShort>$element</idShort><qualifier/></event></submodelElement>"
    done
    edited 1.0 "s|<submodelElements>|&$elements|" >model.xml
    finds "model-type model-type model-type model-type model-type" model.xml
    contains "$(findings .message model.xml | tail -1)" "<qualifier> is empty, but must hold one <qualifier> or <formula>; leave it out"
}

@test "unknown JSON keys are warnings where the schema allows them" {
    changed 2.0 'shell.colour = 1' | finds extra-field
    changed 2.0 'shell.colour = 1' | aas-validate
    changed 1.0 'element("Speed").colour = 1' | finds extra-field
    changed 1.0 'shell.colour = 1' | finds unknown-field
    contains "$(changed 2.0 'element("Speed").constraints = []' | findings .message)" 'did you mean "qualifiers"?'
}

@test "a misspelt key that is only a warning does not excuse the field that was meant" {
    changed 2.0 'shell |= (.idshort = .idShort | del(.idShort))' | finds "missing-field extra-field"
    changed 2.0 'shell.administration = {versoin: "1", revision: "2"}' | finds "extra-field AASd-005"
}

@test "an attribute with a prefix is not the schema's, but is read" {
    edited 2.0 's|lang="de">Pumpe|xml:&|' >model.xml
    finds xml-attribute model.xml
    equals "$(aas-convert model.xml)" "$(aas-convert "$DATA/pump-2.0.xml")"
}

@test "AASd-001, AASd-002, AASd-003: idShorts" {
    for version in 1.0 2.0; do
        changed "$version" 'element("Start").idShort = ""' | finds AASd-001
        changed "$version" 'element("Start").idShort = "Link"' | finds AASd-001
        changed "$version" 'element("Start").idShort = "LINK"' | finds AASd-003
        changed "$version" 'element("Start").idShort = "Start up"' | finds AASd-002
        changed "$version" 'element("Papers") |= (.allowDuplicates = true | .value |= . + .)' | finds ""
    done
    changed 1.0 'del(element("Start").idShort)' | finds AASd-001
    changed 1.0 'del(shell.idShort)' | finds ""
    changed 2.0 'del(shell.idShort)' | finds missing-field
}

@test "AASd-005, AASd-008, AASd-013, AASd-014, AASd-020" {
    for version in 1.0 2.0; do
        changed "$version" 'shell.administration.version = ""' | finds AASd-005
        changed "$version" 'shell.administration = {version: "", revision: ""}' | finds ""
        changed "$version" 'element("Target").kind = "Instance"' | finds AASd-008
        changed "$version" 'element("Speed").value = "fast"' | finds AASd-020
        changed "$version" 'element("Speed").value = ""' | finds ""
    done
    changed 2.0 'del(element("Pressure") | .min, .max)' | finds AASd-013
    changed 2.0 'element("Pressure") |= (del(.min, .max) | .kind = "Template")' | finds ""
    changed 2.0 'del(element("Impeller").asset)' | finds AASd-014
    changed 2.0 'element("Impeller").entityType = "CoManagedEntity"' | finds AASd-014
}

@test "AASd-006, AASd-007: a value is the value of its valueId, or in 1.0 the short name" {
    local -r id='{keys: [key("ConceptDescription"; "urn:example:speed")]}'
    local -r coded='(.. | select(.unit?)) |= (del(.valueList) | .value = "1450")'
    changed 2.0 "$coded | element(\"Speed\").valueId = $id" | finds ""
    changed 2.0 "$coded | element(\"Speed\") += {value: \"1\", valueId: $id}" | finds AASd-007
    changed 2.0 "$coded | element(\"Speed\").qualifiers[0].valueId = $id" | finds AASd-006
    changed 1.0 "element(\"Speed\").constraints[0] += {qualifierValue: \"n\", qualifierValueId: $id}" | finds ""
    changed 1.0 "element(\"Speed\").constraints[0].qualifierValueId = $id" | finds AASd-006
    changed 1.0 "element(\"Speed\").valueId = $id" | finds AASd-007
}

@test "AASd-009 to AASd-011, AASd-015, AASd-025: access control" {
    local -r permission='rule.permissionsPerObject[0].permission[0].permission'
    local -r subject='rule.targetSubjectAttributes[0].subjectAttributes[0]'
    local -r here='reference("urn:example:data"; "Speed")' elsewhere='(reference("urn:example:x"; "Speed") | .keys[0].local = false)'
    changed 2.0 'point.externalAccessControl = true' | finds AASd-009
    changed 2.0 'del(point.localAccessControl)' | finds AASd-009
    changed 2.0 'point = {externalAccessControl: true}' | finds ""
    changed 2.0 "$permission.category = \"VARIABLE\"" | finds AASd-010
    changed 2.0 "$permission = $here" | finds AASd-010
    changed 2.0 "$permission = $here | element(\"Speed\").category = \"CONSTANT\"" | finds ""
    changed 2.0 "$permission = $elsewhere" | finds AASd-011
    changed 2.0 "$subject = $here" | finds ""
    changed 2.0 "$subject = $elsewhere" | finds AASd-015
    local -r security=$(changed 2.0 shell.security | sed 's/"IRI"/"URI"/;s/"valueType": "string"/"kind": null/')
    changed 1.0 "shell.security = $security | $subject = $here" | finds unknown-field
    changed 1.0 "shell.security = $security | $subject = $elsewhere" | finds "unknown-field AASd-025"
}

@test "type names and empty references are warnings" {
    changed 2.0 'element("Speed").valueType = "number"' | finds type-name
    changed 2.0 'element("Speed").valueType = {dataObjectType: {name: "int"}}' | finds type-name
    changed 1.0 'element("Speed").valueType = "int"' | finds type-name
    changed 2.0 'element("Speed").semanticId.keys = []' | finds empty-reference
    changed 1.0 'element("Speed").semanticId.keys = []' | finds ""
}

@test "local references are followed without regard to case, and ids must differ" {
    for version in 1.0 2.0; do
        changed "$version" 'element("Link").value = reference("urn:example:data"; "SPEED")' | finds ""
        changed "$version" 'element("Link").value = reference("urn:example:data"; "Sped")' | finds dangling-reference
        changed "$version" 'element("Link").value = reference("urn:example:data"; "Papers")' | finds reference-target
        changed "$version" 'element("Link").value = (reference("urn:example:x"; "A") | .keys[0].local = false)' | finds ""
        changed "$version" '.assets = []' | finds dangling-reference
        changed "$version" '.submodels |= . + .' | finds duplicate-id
    done
}

@test "a release candidate is one finding, and can be packed and unpacked" {
    for version in 3.0RC01 3.0RC02; do
        finds release-candidate "$DATA/pump-$version.xml"
        aasx-pack --force --as json -o model.aasx "$DATA/pump-$version.xml"
        aasx-unpack model.aasx >model.json
        equals "$(version_of "$DATA/pump-$version.xml") $(version_of model.json)" "$version $version"
        diff <(aas-convert model.json) <(aas-convert "$DATA/pump-$version.xml")
    done
}

@test "slips do not make a 3.x file another version" {
    local -r key='"keys":[{"type":"GlobalReference","value":"x"'
    submodel "$(property a "\"semanticId\":{\"type\":\"GlobalReference\",$key}]}")" | finds enumeration
    local -r old=$(property a "\"semanticId\":{\"type\":\"ExternalReference\",$key,\"local\":true,\"idType\":\"IRI\"}]}")
    equals "$(submodel "$old" "$old" "$old" | version_of)" 3.0
    equals "$(submodel '{"modelType":{"name":"Capability"},"idShort":"a"}' | version_of)" 3.0
}

@test "real XML that xmllint refuses is invalid, and the rest breaks no rule of structure" {
    need_shared
    local file version compared=0
    while IFS=$'\t' read -r file version _; do
        [[ $version != *RC* && $file != *.json ]] || continue
        rm -rf parts
        if [[ $file == *.aasx ]]; then aasx-unpack -C parts "$SHARED/corpus/field/$file"; else install -D "$SHARED/corpus/field/$file" parts/model.xml; fi
        while read -r part; do
            errors=$(findings 'select(.severity == "error" and (.rule | startswith("AASd") | not)) | .rule' "$part")
            if passes_xsd "$version" "$part" 2>/dev/null; then equals "$file: $errors" "$file: "; else [[ -n $errors ]]; fi
            compared=$((compared + 1))
        done < <(grep -rl --include='*.xml' aasenv parts)
    done < <(older_corpus)
    ((compared > 20))
}
