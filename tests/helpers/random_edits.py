#!/usr/bin/env python3
"""random_edits.py FIRST_SEED COUNT: edits random models at random, and requires that aas-diff finds just that.

Both copies are also respelt and reordered in the ways that must not count.
"""
import json
import random
import subprocess
import sys
from pathlib import Path
from typing import Any

Node = dict[str, Any]
Change = tuple[str, str, str | None, str | None]
LIST = "SubmodelElementList"
COLLECTION = "SubmodelElementCollection"


class Editor:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.serial = 0
        self.changes: list[Change] = []

    def fresh(self) -> str:
        self.serial += 1
        return str(self.serial)

    def property(self) -> Node:
        return {"modelType": "Property", "valueType": "xs:decimal", "value": self.fresh()}

    def named(self, element: Node) -> Node:
        return element | {"idShort": "E" + self.fresh()}

    def record(self, depth: int) -> Node:
        """Its own three values tell it from its siblings, whatever is edited below it."""
        keys = [self.property() | {"idShort": f"Key{i}"} for i in range(3)]
        return {"modelType": COLLECTION, "value": keys + self.elements(depth, self.random.randint(0, 2))}

    def element(self, depth: int) -> Node:
        kind = self.random.randrange(6 if depth else 3)
        if kind < 2:
            return self.property()
        if kind == 2:
            texts = [{"language": tag, "text": self.fresh()} for tag in ("en", "de")]
            return {"modelType": "MultiLanguageProperty", "value": texts}
        if kind == 3:
            return self.record(depth - 1)
        items = [self.property() if kind == 4 else self.record(depth - 1) for _ in range(self.random.randint(3, 6))]
        return {"modelType": LIST, "typeValueListElement": items[0]["modelType"], "value": items,
                "orderRelevant": self.random.random() < 0.7}

    def elements(self, depth: int, count: int) -> list[Node]:
        return [self.named(self.element(depth)) for _ in range(count)]

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def edit(self, element: Node, old_path: str, path: str) -> Node:
        value = element["value"]
        if element["modelType"] == LIST:
            value = self.edit_list(element, old_path, path)
        elif element["modelType"] == COLLECTION:
            value = self.edit_named(value, old_path, path)
        elif element.get("idShort", "").startswith("Key") or not self.chance(0.15):
            pass
        elif element["modelType"] == "Property":
            value = self.fresh()
            self.changes.append(("changed", path, element["value"], value))
        else:
            value = [value[0], {"language": "de", "text": self.fresh()}]
            self.changes.append(("changed", path + "@de", element["value"][1]["text"], value[1]["text"]))
        return element | {"value": value}

    def edit_named(self, elements: list[Node], old_path: str, path: str) -> list[Node]:
        edited = []
        for element in elements:
            name = "." + element["idShort"]
            if not name.startswith(".Key") and self.chance(0.05):
                self.changes.append(("removed", old_path + name, None, None))
            else:
                edited.append(self.edit(element, old_path + name, path + name))
        if self.chance(0.1):
            edited += self.elements(1, 1)
            self.changes.append(("added", f"{path}.{edited[-1]['idShort']}", None, None))
        self.random.shuffle(edited)
        return edited

    def edit_list(self, element: Node, old_path: str, path: str) -> list[Node]:
        """One kind of edit for each list: a removal beside an addition would be a change as well."""
        items: list[Node] = element["value"]
        are_records = items[0]["modelType"] == COLLECTION
        order: list[int | None] = list(range(len(items)))
        kind = self.random.choice(["none", "removed", "added", "moved"])
        place = self.random.randrange(len(items))
        if kind == "removed":
            del order[place]
            self.changes.append((kind, f"{old_path}[{place}]", None, None))
        elif kind == "added":
            order.insert(place, None)
            self.changes.append((kind, f"{path}[{place}]", None, None))
        elif kind == "moved" and not element["orderRelevant"]:
            self.random.shuffle(order)
        elif kind == "moved" and place >= 2:
            order.insert(0, order.pop(place))
            self.changes.append((kind, f"{path}[0]", f"{old_path}[{place}]", f"{path}[0]"))
        return [(self.record(0) if are_records else self.property()) if old is None
                else self.edit(items[old], f"{old_path}[{old}]", f"{path}[{new}]") if are_records or kind == "none"
                else items[old] for new, old in enumerate(order)]

    def respelt(self, node: Any) -> Any:
        if isinstance(node, list):
            return [self.respelt(item) for item in node]
        if not isinstance(node, dict):
            return node
        members = [(key, self.respelt(value)) for key, value in node.items()
                   if value is not True and value != "Instance" or self.chance(0.5)]
        self.random.shuffle(members)
        zeros = {"value": node["value"] + ".00"} if "valueType" in node and self.chance(0.3) else {}
        return dict(members) | zeros


def change_in(line: str) -> Change:
    change = json.loads(line)
    if change["change"] in ("added", "removed"):
        return change["change"], change["path"], None, None
    return change["change"], change["path"], change["old"].removesuffix(".00"), change["new"].removesuffix(".00")


def try_seed(seed: int) -> list[Change]:
    editor = Editor(seed)
    old: list[Node] = [{"modelType": "Submodel", "id": f"urn:{name}", "idShort": name, "kind": "Instance",
                        "submodelElements": editor.elements(2, 6)} for name in ("One", "Two", "Three")]
    new = [submodel | {"submodelElements": editor.edit_named(submodel["submodelElements"], *[submodel["idShort"]] * 2)}
           for submodel in old]
    editor.random.shuffle(new)
    for name, submodels in ("old.json", old), ("new.json", new):
        Path(name).write_text(json.dumps(editor.respelt({"submodels": submodels})))
    result = subprocess.run(["aas-diff", "--json", "old.json", "new.json"], stdout=subprocess.PIPE, text=True)
    found = [change_in(line) for line in result.stdout.splitlines()]
    if sorted(found) != sorted(editor.changes) or result.returncode != bool(found):
        sys.exit(f"seed {seed}: status {result.returncode}, missed {set(editor.changes) - set(found)}, "
                 f"invented {set(found) - set(editor.changes)}")
    return found


first, count = map(int, sys.argv[1:])
print(*sorted({change[0] for seed in range(first, first + count) for change in try_seed(seed)}))
