"""follow_remedies.py FAULT MODEL: spoils a valid JSON model in each place where that fault can be, does what
aas-validate advises, and validates the result. Prints how many remedies it followed, and each that failed."""
import copy
import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Key = str | int
Place = tuple[Key, ...]


def places(value: Any, place: Place = ()) -> Iterator[Place]:
    children: list[tuple[Key, Any]] = []
    if isinstance(value, dict):
        children = list(value.items())
    elif isinstance(value, list):
        children = list(enumerate(value))
    for key, child in children:
        yield (*place, key)
        yield from places(child, (*place, key))


def owner_of(model: Any, place: Place) -> Any:
    for key in place[:-1]:
        model = model[key]
    return model


def misspelt(word: str) -> str:
    return word[:-1] + word[-1].swapcase()


def as_string(value: Any) -> Any:
    """A reference becomes its id, as people write it by mistake."""
    if isinstance(value, dict) and "keys" in value:
        return value["keys"][0]["value"]
    return "text" if isinstance(value, (dict, list)) else value


def spoil_key(owner: Any, key: Key) -> None:
    if isinstance(key, str):
        owner[misspelt(key)] = owner.pop(key)


def changing(change: Callable[[Any], Any]) -> Callable[[Any, Key], None]:
    def spoil(owner: Any, key: Key) -> None:
        owner[key] = change(owner[key])

    return spoil


FAULTS: dict[str, Callable[[Any, Key], None]] = {
    "key": spoil_key,
    "word": changing(lambda value: misspelt(value) if isinstance(value, str) and value else value),
    "null": changing(lambda value: None),
    "empty": changing(lambda value: type(value)() if isinstance(value, (str, list)) else value),
    "number": changing(lambda value: 1.5 if isinstance(value, str) else value),
    "string": changing(as_string),
}


def follow(model: Any, finding: dict[str, Any]) -> bool:
    """False where the message has no remedy that a program can follow."""
    place: Place = tuple(int(key) if key.isdigit() else key for key in finding["pointer"].split("/")[1:])
    message: str = finding["message"]
    if not place:
        return False
    owner, key = owner_of(model, place), place[-1]
    if meant := re.search(r'did you mean "([^"]*)"\?$', message):
        if finding["rule"] == "unknown-field":
            owner[meant[1]] = owner.pop(key)
        else:
            owner[key] = meant[1]
    elif written := re.search(r'; write (["\[{].*)$', message):
        owner[key] = json.loads(written[1].replace('"..."', json.dumps(owner[key])))
    elif message.endswith("put it in quotes"):
        owner[key] = json.dumps(owner[key])
    elif message.endswith("leave it out"):
        del owner[key]
    elif "or leave out " in message:
        del owner_of(model, place[:-1])[place[-2]]
    else:
        return False
    return True


def errors_of(models: list[Any], folder: Path) -> list[list[dict[str, Any]]]:
    folder.mkdir()
    for number, model in enumerate(models):
        (folder / f"{number:05}.json").write_text(json.dumps(model))
    command = ["aas-validate", "--json", "--metamodel", "3.0", *sorted(map(str, folder.iterdir()))]
    reports = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout.splitlines()
    assert len(reports) == len(models)
    return [[one for one in json.loads(line)["findings"] if one["severity"] == "error"] for line in reports]


def main(fault: str, path: str) -> None:
    valid = json.loads(Path(path).read_text())
    spoilt: list[Any] = []
    for place in places(valid):
        model = copy.deepcopy(valid)
        FAULTS[fault](owner_of(model, place), place[-1])
        if model != valid:
            spoilt.append(model)
    followed = [
        (model, errors[0])
        for model, errors in zip(spoilt, errors_of(spoilt, Path(f"{fault}-spoilt")))
        if len(errors) == 1 and follow(model, errors[0])
    ]
    print(len(followed))
    for (_, advice), errors in zip(followed, errors_of([one for one, _ in followed], Path(f"{fault}-mended"))):
        if errors:
            print(f"{advice['pointer']}: {advice['message']} => {errors[0]['message']}")


main(*sys.argv[1:])
