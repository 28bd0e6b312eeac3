# For the tests of packages. These build their input without our own writer.

AAS_RELATION=http://admin-shell.io/aasx/relationships
OPC_RELATION=http://schemas.openxmlformats.org/package/2006/relationships
export AAS_RELATION OPC_RELATION

# submodel ID [FILE-VALUE]...: a valid submodel with one property, and a File for each value.
submodel() {
    jq -n --arg id "$1" '{modelType: "Submodel", id: $id, idShort: "Docs", submodelElements: (
        [{modelType: "Property", idShort: "Pages", valueType: "xs:int", value: "12"}] + ($ARGS.positional |
        to_entries | map({modelType: "File", idShort: "File\(.key)", contentType: "application/pdf", value})))}' \
        --args "${@:2}"
}

# environment ID [FILE-VALUE]...
environment() {
    submodel "$@" | jq '{submodels: [.]}'
}

# xml_environment VERSION ID [VALUE]: like environment, without files. VERSION is 3/0 or 3/1.
xml_environment() {
    cat <<END
<environment xmlns="https://admin-shell.io/aas/$1"><submodels><submodel>
<idShort>Docs</idShort><id>$2</id><submodelElements>
<property><idShort>Pages</idShort><valueType>xs:int</valueType><value>${3:-12}</value></property>
</submodelElements></submodel></submodels></environment>
END
}

# old_environment MAJOR-VERSION ID FILE-VALUE: metamodel 1.0 or 2.0.
old_environment() {
    cat <<END
<aasenv xmlns="http://www.admin-shell.io/aas/$1/0"><submodels><submodel>
<idShort>Docs</idShort><identification idType="Custom">$2</identification><submodelElements><submodelElement>
<file><idShort>Manual</idShort><mimeType>model/step</mimeType><value>$3</value></file>
</submodelElement></submodelElements></submodel></submodels></aasenv>
END
}

# relationships FILE [TYPE TARGET]...
relationships() {
    local -r file=$1
    local number=0
    shift
    mkdir -p "$(dirname "$file")"
    {
        echo "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
        while (($#)); do
            echo "<Relationship Id=\"r$((++number))\" Type=\"$1\" Target=\"$2\"/>"
            shift 2
        done
        echo "</Relationships>"
    } >"$file"
}

# The parts of a conformant package with one attachment, in ./tree, for a test to spoil.
make_tree() {
    relationships tree/_rels/.rels "$AAS_RELATION/aasx-origin" /aasx/aasx-origin
    relationships tree/aasx/_rels/aasx-origin.rels "$AAS_RELATION/aas-spec" /aasx/data.json
    relationships tree/aasx/_rels/data.json.rels "$AAS_RELATION/aas-suppl" /aasx/manual.pdf
    : >tree/aasx/aasx-origin
    environment urn:test:docs /aasx/manual.pdf >tree/aasx/data.json
    echo "%PDF the manual" >tree/aasx/manual.pdf
    cat >'tree/[Content_Types].xml' <<'END'
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="json" ContentType="application/json"/>
<Default Extension="xml" ContentType="application/xml"/>
<Default Extension="pdf" ContentType="application/pdf"/>
<Default Extension="png" ContentType="image/png"/>
<Override PartName="/aasx/aasx-origin" ContentType="text/plain"/>
</Types>
END
}

# zip_tree [ZIP-OPTION]...: ./tree becomes in.aasx.
zip_tree() {
    rm -f in.aasx
    (cd tree && zip -q -r "$@" ../in.aasx .)
}

craft() {
    python3 "$ROOT/tests/helpers/craft_zip.py" "$@"
}

# findings PACKAGE: "severity rule" for each kind of finding, sorted, on one line.
findings() {
    { aas-validate --format json "$@" || (($? == 1)); } |
        jq -r '[.findings[] | "\(.severity) \(.rule)"] | unique | join(", ")'
}

# file_values PACKAGE
file_values() {
    aasx-unpack "$1" | jq -r '[.. | objects | select(.modelType == "File") | .value] | join(" ")'
}

# parts PACKAGE ROLE [FIELD]: the names, or another field, of the parts in this role.
parts() {
    aasx-unpack --list --json "$1" |
        jq -rs --arg role "$2" --arg field "${3:-name}" 'map(select(.role == $role)[$field]) | sort | join(" ")'
}

# The package has nothing that aas-validate would even remark on, and Info-ZIP finds it whole.
is_flawless() {
    equals "$(findings "$1")" "" && unzip -tqq "$1"
}

same_json() {
    diff <(jq -S . "$1") <(jq -S . "$2")
}

need_poi() {
    need_shared
    if [[ ! -f /usr/share/java/poi-ooxml.jar ]] || ! command -v javac >/dev/null; then
        skip "Apache POI or the JDK is not installed"
    fi
}
