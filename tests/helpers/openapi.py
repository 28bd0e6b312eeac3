#!/usr/bin/python3
"""openapi.py SPEC-FOLDER REQUESTS.jsonl: fails on a request that the OpenAPI files lack, and prints the
operations that were used."""
import json
import re
import sys
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import yaml


def load(path: Path) -> Any:
    return yaml.load(path.read_text(), Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def check(request: dict[str, Any], paths: dict[str, Any], shared: dict[str, Any]) -> str:
    target = urlsplit(request["target"])
    forms = {"{idShortPath}": r"[\w.%-]+"}
    [path] = [each for each in paths if re.fullmatch(
        "/api" + re.sub(r"\{\w+\}", lambda name: forms.get(name[0], r"[\w-]+"), each), target.path)]
    operation = paths[path][request["method"].lower()]
    parameters = [shared[each["$ref"].rpartition("/")[2]] if "$ref" in each else each
                  for each in operation.get("parameters", [])]
    for name, value in parse_qsl(target.query, keep_blank_values=True):
        [schema] = [each["schema"] for each in parameters if each["name"] == name and each["in"] == "query"]
        assert value and value in schema.get("enum", [value]), request
        assert schema["type"] != "integer" or int(value) >= schema.get("minimum", 0), request
    bodies = operation.get("requestBody", {}).get("content", {})
    media = request["headers"].get("content-type", "").partition(";")[0]
    assert media in bodies if bodies else not media, request
    if media == "multipart/form-data":
        assert set(request["parts"]) == set(bodies[media]["schema"]["properties"]), request
    return str(operation["operationId"])


def main() -> None:
    folder = Path(sys.argv[1])
    paths = {path: item for file in folder.glob("*-repository.yaml") for path, item in load(file)["paths"].items()}
    shared = load(folder / "schemas.yaml")["components"]["parameters"]
    with open(sys.argv[2]) as lines:
        print(*sorted({check(json.loads(line), paths, shared) for line in lines}), sep="\n")


if __name__ == "__main__":
    main()
