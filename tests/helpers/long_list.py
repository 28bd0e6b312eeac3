#!/usr/bin/env python3
"""long_list.py COUNT KINDS EDIT: writes old.json and new.json, whose list has COUNT children with KINDS values.

EDIT is "scattered" (20 values changed to -1, and 20 removed), "block" (a tenth removed as well) or "shuffled".
"""
import json
import random
import sys
from pathlib import Path


def write(name: str, values: list[int]) -> None:
    items = [{"modelType": "Property", "valueType": "xs:int", "value": str(value)} for value in values]
    element = {"modelType": "SubmodelElementList", "idShort": "List", "typeValueListElement": "Property",
               "valueTypeListElement": "xs:int", "value": items}
    Path(name).write_text(json.dumps({"modelType": "Submodel", "id": "urn:s", "idShort": "Data",
                                      "submodelElements": [element]}))


count, kinds, edit = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
random.seed(1)
values = [i if kinds >= count else random.randrange(kinds) for i in range(count)]
write("old.json", values)
if edit == "shuffled":
    random.shuffle(values)
else:
    for step in range(20, 0, -1):
        values[count * step // 25 + count // 50] = -1
        del values[count * step // 25]
    if edit == "block":
        del values[count * 17 // 20:count * 19 // 20]
        values[-1] = -1
write("new.json", values)
