#!/usr/bin/env bats
# aas-filter --view and --role, on the sample of metamodel 2.0.

load ../helpers/common
load ../helpers/filter

# pump JQ_FILTER: the sample, changed by a filter that may use these definitions, as model.json.
pump() {
    jq 'def key($type; $value): {type: $type, local: true, idType: (if $value | test(":") then "IRI" else "IdShort" end), value: $value};
        def to($submodel): {keys: [key("Submodel"; "urn:example:pump:" + $submodel)]};
        def to($submodel; $name): to($submodel) | .keys += [key("Property"; $name)];
        def shell: {keys: [key("AssetAdministrationShell"; "urn:example:pump:shell")]};
        def subject: {subjectAttributes: map(to("roles"; .))};
        def rule($object; $kind; $what): {modelType: {name: "AccessPermissionRule"}, idShort: "Rule",
            targetSubjectAttributes: [["Customer"] | subject],
            permissionsPerObject: [{object: $object, permission: [{permission: to("permissions"; $what), kindOfPermission: $kind}]}]};
        def rule($object; $kind): rule($object; $kind; "Read");
        def formula: .qualifiers = [{modelType: {name: "Formula"}, dependsOn: [to("data"; "MaxPressure")]}];
        def rules(all): .assetAdministrationShells[0].security.accessControlPolicyPoints.policyAdministrationPoint
            .localAccessControl.accessPermissionRule = [all];
        def view(all): .assetAdministrationShells[0].views[0].containedElements = [all];
        '"$1" "$SAMPLES/access/pump-2.0.json" >model.json
}

# customer_reads "PATH..." RULES
customer_reads() {
    pump "rules($2)"
    leaves "$1" --role customer model.json
}

@test "rules are inherited from the shell down, and deny wins from above and from below" {
    customer_reads "Data.SerialNumber Data.MaxPressure Permissions.Read" \
        'rule(shell; "Allow"), rule(to("data"; "productioncost"); "Deny"), rule(to("roles"); "Deny"), rule(to("roles"; "Customer"); "Allow")'
    lacks "$(cat out.json)" ProductionCost
    lacks "$(cat out.json)" security
    customer_reads "" 'rule(to("data"); "Allow"), rule(to("data"); "Deny")'
}

@test "no rule means no, and so do another permission and another role" {
    customer_reads "Data.MaxPressure" 'rule(to("data"; "MaxPressure"); "Allow"), rule(to("data"); "Allow"; "Write"),
        rule(to("data"); "NotApplicable"), (rule(shell; "Allow") | .targetSubjectAttributes = [["Staff"] | subject])'
    customer_reads "Roles.Customer" 'rule(to("roles"); "Allow"), rule(to("roles"); "Deny"; "Write")'
}

@test "a rule that cannot be evaluated allows nothing, and still denies" {
    local -r cost='to("data"; "ProductionCost")' all='rule(to("data"); "Allow")' rest="Data.SerialNumber Data.MaxPressure"
    customer_reads "" "$all | formula"
    contains "$(cat notes)" "the rule cannot be evaluated"
    customer_reads "$rest" "$all, (rule($cost; \"Allow\") | formula)"
    customer_reads "$rest" "$all, (rule($cost; \"Deny\") | formula)"
    customer_reads "$rest" "$all, rule($cost; \"Undefined\")"
    customer_reads "" "$all"' | .targetSubjectAttributes = [["Customer", "Certified"] | subject]'
    customer_reads "" "$all"' | .permissionsPerObject[0].targetObjectAttributes = {objectAttribute: [{idShort: "Public"}]}'
}

@test "a frame that may not be read keeps only what identifies it" {
    pump 'rules(rule(to("data"; "MaxPressure"); "Allow")) | .submodels[0].description = [{language: "en", text: "Secret"}]'
    leaves Data.MaxPressure --role Customer model.json
    lacks "$(cat out.json)" Secret
}

@test "a role may be the value of its attribute, and XML has the attribute itself" {
    pump '.submodels[1].submodelElements[0].value = "Buyer"'
    leaves "Data.SerialNumber Data.MaxPressure" --role Buyer model.json
    aas-filter -o model.xml "$SAMPLES/access/pump-2.0.json"
    leaves "Data.SerialNumber Data.MaxPressure" --role Customer model.xml
}

@test "a denial that misses its object, or cannot be read, is an error" {
    pump 'rules(rule(to("data"); "Allow"), rule(to("data"; "ProductionCosts"); "Deny"))'
    run -1 aas-filter --role Customer model.json
    contains "$output" 'ProductionCosts" is withheld, but is not in the model'
    pump 'rules(rule(to("data"); "Allow") | formula | .qualifier = .qualifiers | del(.qualifiers))'
    run -1 aas-filter --role Customer model.json
    contains "$output" '"qualifier" is not as the metamodel has it'
}

@test "a rule with a stray word is an error, since that may be its subject or its condition" {
    local -r all='rule(to("data"); "Allow")' cost='rule(to("data"; "ProductionCost"); "Deny")'
    pump "rules($all, ($cost | .targetSubjectAttributes = [\"Customer\"]))"
    run -1 aas-filter --role Customer model.json
    contains "$output" '"targetSubjectAttributes" is not as the metamodel has it'
    pump "rules($all | .validUntil = \"2020\")"
    run -1 aas-filter --role Customer model.json
    contains "$output" '"validUntil" is not as the metamodel has it'
}

@test "XML of a rule that cannot be read is an error" {
    sed 's|<abac:kindOfPermission>.*|&&|' "$ROOT/tests/data/pump-2.0.xml" >model.xml
    run -1 aas-filter --role service model.xml
    contains "$output" 'this part of the XML cannot be read'
}

@test "a name that several things bear is never allowed or kept, but all of them are denied" {
    local -r twins='.submodels[0].submodelElements += [.submodels[0].submodelElements[] | select(.idShort == "ProductionCost")]'
    local -r cost='to("data"; "ProductionCost")'
    pump "$twins | rules(rule($cost; \"Allow\")) | view($cost)"
    run -0 --separate-stderr aas-filter --role Customer model.json
    contains "$stderr" 'is not one thing in the model, so the rule allows nothing'
    lacks "$output" ProductionCost
    run -1 aas-filter --view "$(jq -r '.assetAdministrationShells[0].views[0].idShort' model.json)" model.json
    contains "$output" 'holds nothing that is in the model'
    pump "$twins | rules(rule(to(\"data\"); \"Allow\"), rule($cost; \"Deny\"))"
    leaves "Data.SerialNumber Data.MaxPressure" --role Customer model.json
}

@test "an unknown role or view is an error that names the known ones" {
    run -1 aas-filter --role Costumer "$SAMPLES/access/pump-2.0.json"
    contains "$output" 'no access rule for the role "Costumer"; it has "Customer"'
    run -1 aas-filter --view Safe "$SAMPLES/access/pump-2.0.json"
    contains "$output" 'no view "Safe"; it has "Safety"'
    run -1 aas-filter --view Safety "$SAMPLES/motor/nameplate.json"
    contains "$output" "only in metamodels 1.0 and 2.0"
    run -2 aas-filter --role Customer --role Staff "$SAMPLES/access/pump-2.0.json"
}

@test "a view keeps what it holds, however its keys name that" {
    leaves Data.MaxPressure --view Safety "$SAMPLES/access/pump-2.0.json"
    pump 'view({keys: [key("Property"; "SerialNumber")]}, {keys: (shell.keys + [key("Submodel"; "Roles")])})'
    aas-filter --view Safety model.json | aas-show --flat | cut -f 1 | grep -v '#' >paths
    equals "$(xargs <paths)" "Pump PumpAsset Data Data.SerialNumber Roles Roles.Customer"
    pump 'view(to("data"; "ProductionCost"), to("data"; "MaxPressure"))'
    leaves Data.MaxPressure --view Safety --role Customer model.json
}

@test "views and rules do not name what was dropped, and rules never allow more than before" {
    leaves "Data.SerialNumber Roles.Customer Permissions.Read" --drop '*Cost' --drop '*Pressure' "$SAMPLES/access/pump-2.0.json"
    equals "$(grep -c 'ProductionCost\|MaxPressure\|Safety' out.json)" 0
    contains "$(cat out.json)" CustomersRead
    leaves "Data.SerialNumber Data.MaxPressure Data.ProductionCost Permissions.Read" --drop Roles "$SAMPLES/access/pump-2.0.json"
    lacks "$(cat out.json)" security
}
