"""Makes instances of a submodel template, for checking that right ones pass and wrong ones do not.

usage: instances.py TEMPLATE.json FOLDER

Writes FOLDER/good-*.json, and FOLDER/bad.json with one submodel for each fault. The idShort of each of those
names the rule that it breaks. This shares no code with the checker, and follows the guideline literally.
"""
import json
import re
import sys
from collections import Counter

CONTENT = {"Submodel": "submodelElements", "SubmodelElementCollection": "value", "SubmodelElementList": "value",
           "Entity": "statements", "AnnotatedRelationshipElement": "annotations"}
VARIABLES = ("inputVariables", "outputVariables", "inoutputVariables")
MOST_FAULTS = 40
# What the document of Nameplate 3.0 demands of its drop-in.
ADDRESS = [{"modelType": "MultiLanguageProperty", "idShort": name, "qualifiers": [{"type": "Cardinality", "value": "One"}],
            "semanticId": {"type": "ExternalReference", "keys": [{"type": "GlobalReference", "value": f"0173-1#02-{code}#002"}]}}
           for name, code in (("Street", "AAO128"), ("Zipcode", "AAO129"), ("CityTown", "AAO132"), ("NationalCode", "AAO134"))]


def qualifier(element, pattern):
    values = (q.get("value", "") for q in element.get("qualifiers", []) if re.search(pattern, q["type"]))
    return next(values, "").strip()


def bounds(element, in_list):
    word = qualifier(element, "Cardinality|Multiplicity") or ("ZeroToMany" if in_list else "One")
    if word == "Three":
        return 3, 3
    return (0 if word.startswith("Zero") else 1), (2 if word.endswith("Many") else 1)


def instantiate_all(elements, full, in_list):
    instances, groups, names = [], set(), Counter()
    for element in elements:
        group = qualifier(element, "EitherOr")
        least, most = bounds(element, in_list)
        for number in range(0 if group in groups else most if full else least):
            instance = instantiate(element, full and number == 0)
            name = re.sub(r"__00__|\{00\}|01$|[^\w]", "", instance.pop("idShort", ""))
            names[name] += 1
            if not in_list:
                instance["idShort"] = name if names[name] == 1 else f"{name}{names[name]:02}"
            is_stated = bool(qualifier(element, "Cardinality|Multiplicity"))
            instance["needed"] = is_stated and least > 0 and not in_list and not (full and most > 1)
            instances.append(instance)
        groups |= {group} - {""}
    return instances


def instantiate(element, full):
    kept = ("modelType", "idShort", "semanticId", "supplementalSemanticIds", "valueType", "contentType",
            "typeValueListElement", "valueTypeListElement", "first", "second")
    instance = {key: element[key] for key in kept if key in element}
    kind = element["modelType"]
    if kind == "Property" and qualifier(element, "AllowedValue"):
        word = qualifier(element, "AllowedValue").split(";")[-1]
        instance["value"] = word.lower() if element["valueType"] == "xs:boolean" else word
    if kind in CONTENT:
        inside = element.get(CONTENT[kind], ADDRESS if element.get("idShort") == "AddressInformation" else [])
        content = instantiate_all(inside, full, kind == "SubmodelElementList")
        instance.update({CONTENT[kind]: content} if content else {})
    for key in VARIABLES:
        values = instantiate_all([variable["value"] for variable in element.get(key, [])], full, False)
        instance.update({key: [{"value": value} for value in values]} if values else {})
    return instance


def needed_places(owner):
    siblings = owner.get(CONTENT.get(owner["modelType"]), [])
    for index, element in enumerate(siblings):
        if element["needed"]:
            yield siblings, index
        yield from needed_places(element)


def text(submodel, name):
    whole = json.dumps({**submodel, "idShort": name, "id": f"urn:example:{name}"})
    return re.sub(r', "needed": \w+', "", whole) + "\n"


def faults(submodel):
    places = list(needed_places(submodel))
    for siblings, index in places[::len(places) // MOST_FAULTS + 1]:
        element = siblings.pop(index)
        yield "missing"
        siblings.insert(index, {**element, "modelType": "Capability"})
        yield "type"
        # The document of Time Series Data leaves the type of a time open.
        if element["modelType"] == "Property" and not re.fullmatch(r"Time\d*", element["idShort"]):
            siblings[index] = {**element, "valueType": "xs:gMonthDay"}
            yield "value_type"
        siblings[index] = element


def main(path, folder):
    with open(path, encoding="utf-8-sig") as file:
        templates = [s for s in json.load(file)["submodels"] if s.get("kind") == "Template"]
    with open(f"{folder}/bad.json", "w") as bad:
        for number, template in enumerate(templates):
            for size in ("minimal", "full"):
                submodel = instantiate(template, size == "full")
                submodel["administration"] = {"templateId": template["id"]}
                with open(f"{folder}/good-{size}-{number}.json", "w") as good:
                    good.write(text(submodel, "Good"))
            for count, rule in enumerate(faults(submodel)):
                bad.write(text(submodel, f"{rule}_{number}_{count}"))


main(*sys.argv[1:])
