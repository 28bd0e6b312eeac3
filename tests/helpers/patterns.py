"""Makes random extended regular expressions, and a template and an instance that try each on the same values.

usage: patterns.py SEED

Writes the files `expressions` and `values`, one a line, and template.json and instance.json.
The element P3_7 has the fourth expression and the value of line 7.
"""
import itertools
import json
import random
import sys

ATOMS = ["a", "b", "1", "ä", ".", r"\.", "[ab]", "[^a]", "[0-9]", "[]a]", "[[:alpha:]]", "[[:digit:]]", "[[:upper:]]",
         "[[:lower:]]", "[^[:alnum:]]", "[[:punct:]1]"]
REPEATS = ["", "", "?", "*", "*", "+", "{2}", "{1,2}", "{,2}", "{1,}"]
LETTERS = "ab1.äЖ"


def expression(is_group):
    def piece():
        atom = f"({expression(True)})" if not is_group and random.random() < 0.3 else random.choice(ATOMS)
        return atom + random.choice(REPEATS)

    def branch():
        # The regex of glibc may loop for ever on a repeated group that matches the empty text.
        start = random.choice(ATOMS) if is_group else piece()
        return start + "".join(piece() for _ in range(random.randint(0, 2)))

    return "|".join(branch() for _ in range(random.randint(1, 2)))


def element(name, meaning, **more):
    return {"modelType": "Property", "idShort": name, "valueType": "xs:string", **more,
            "semanticId": {"type": "ExternalReference", "keys": [{"type": "GlobalReference", "value": f"urn:{meaning}"}]}}


def write_submodel(name, kind, elements):
    with open(f"{name}.json", "w") as file:
        json.dump({"modelType": "Submodel", "id": f"urn:{name}", "idShort": "Sm", "kind": kind, "submodelElements": elements}, file)


random.seed(int(sys.argv[1]))
expressions = [expression(False) for _ in range(150)]
values = ["".join(word) for length in (1, 2) for word in itertools.product(LETTERS, repeat=length)]
values += ["".join(random.choices(LETTERS, k=random.randint(3, 6))) for _ in range(60)]
for name, lines in (("expressions", expressions), ("values", values)):
    with open(name, "w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
write_submodel("template", "Template", [
    element(f"P{number}", number, qualifiers=[{"type": "Cardinality", "value": "OneToMany"}, {"type": "AllowedValue", "value": text}])
    for number, text in enumerate(expressions)])
write_submodel("instance", "Instance", [
    element(f"P{number}_{line}", number, value=value) for number in range(len(expressions)) for line, value in enumerate(values, 1)])
