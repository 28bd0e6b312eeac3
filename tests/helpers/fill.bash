# For the tests of aas-fill. kit.json is a template with every class of element, and with the faults and
# example values of a published one.
setup_file() {
    jq -n '
        def id($value): {type: "ExternalReference", keys: [{type: "GlobalReference", value: $value}]};
        def rule($type; $value): {kind: "TemplateQualifier", type: "SMT/\($type)", valueType: "xs:string", $value};
        def element($modelType; $idShort; $count):
            {$modelType, $idShort, semanticId: id("urn:kit:\($idShort | sub("[{_].*"; ""))"),
             qualifiers: [rule("Cardinality"; $count)]};
        def optional($class; $name): element($class; $name; "ZeroToOne");
        def property($name; $type): optional("Property"; $name) + {valueType: "xs:\($type)"};
        def any($class): element($class; "Arbitrary\($class)"; "ZeroToMany")
            + {semanticId: id("https://admin-shell.io/SMT/General/Arbitrary")};
        def concept($name): {modelType: "ConceptDescription", id: "urn:kit:\($name)", idShort: "\($name) x", isCaseOf: [],
            embeddedDataSpecifications: [{dataSpecification: id("urn:wrong"), dataSpecificationContent:
                {modelType: "DataSpecificationIec61360", preferredName: [{language: "EN", text: $name}], unit: "kg"}}]};
        {submodels: [{modelType: "Submodel", idShort: "Kit", id: "urn:kit:template", kind: "Template",
            administration: {version: "1", revision: "2"}, semanticId: id("urn:kit"), submodelElements: [
            element("Property"; "SerialNumber"; "One") + {valueType: "xs:string", value: "EXAMPLE"},
            property("Mass"; "decimal") + {semanticId: {type: "ModelReference",
                keys: [{type: "ConceptDescription", value: "urn:kit:Mass"}]}},
            property("Made"; "date"), property("Tested"; "boolean"), property("Cycles"; "unsignedInt"),
            (property("Grade"; "string") | .qualifiers += [rule("AllowedValue"; "[A-C]\\d{2}")]),
            optional("MultiLanguageProperty"; "Title") + {value: [{language: "en", text: "EXAMPLE"}],
                displayName: [{language: "en", text: "Title"}, {language: "en", text: "Again"}]},
            optional("Range"; "Voltage") + {valueType: "xs:int", min: "1"},
            optional("File"; "Manual") + {contentType: "no type", value: "/aasx/EXAMPLE.pdf"},
            optional("Blob"; "Key") + {contentType: "application/octet-stream"},
            optional("ReferenceElement"; "Maker") + {value: id("urn:EXAMPLE")},
            optional("AnnotatedRelationshipElement"; "Link")
                + {first: id("urn:EXAMPLE"), second: id("urn:EXAMPLE"), annotations: [property("Why"; "string")]},
            optional("Entity"; "Part") + {entityType: "SelfManagedEntity", globalAssetId: "urn:EXAMPLE",
                statements: [property("Count"; "int")]},
            optional("BasicEventElement"; "Alarm") + {direction: "output", state: "on"},
            optional("SubmodelElementList"; "Markings") + {typeValueListElement: "SubmodelElementCollection", value: [
                element("SubmodelElementCollection"; "Marking"; "OneToMany")
                + {value: [element("Property"; "Name"; "One") + {valueType: "xs:string"}, property("Issued"; "date")]}]},
            element("SubmodelElementCollection"; "Contact{00}"; "ZeroToMany")
                + {value: [property("Name"; "string"), property("Phone"; "string")]},
            optional("SubmodelElementCollection"; "Extras")
                + {value: [any("Property") + {valueType: "xs:string"}, any("MultiLanguageProperty"), any("File")]}]}],
         conceptDescriptions: [concept("Mass"), concept("Voltage"), concept("Unused")]}' >"$BATS_FILE_TMPDIR/kit.json"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR/kit.json" .
}

fill() {
    aas-fill --template kit.json --asset-id 'urn:x:{SerialNumber}' "$@"
}

# table LINE...: writes t.csv.
table() {
    printf '%s\n' "$@" >t.csv
}

# conforms FILE...
conforms() {
    aas-validate --strict --portable --template kit.json "$@"
}

# values FILE: lines of PATH=VALUE.
values() {
    aas-show --flat "$1" | tr '\t' =
}

# shows FILE LINE...
shows() {
    local -r all=$(values "$1")
    for line in "${@:2}"; do
        contains "$all"$'\n' "$line"$'\n'
    done
}
