#!/usr/bin/env python3
"""fill_rows.py SEED COUNT: a table of random rows for the template of fill.bash."""

import csv
import random
import sys
from collections.abc import Callable

PIECES = ["a", "Z", "007", " ", ",", ";", '"', "'", "\n", "\t", "=", "+", "-", "@", "<&>", "ß", "温", "😀", "1,5"]


def main(seed: int, count: int) -> None:
    chance = random.Random(seed)

    def text() -> str:
        return "".join(chance.choices(PIECES, k=chance.randint(0, 5))) + "x"

    def number() -> str:
        return str(chance.randint(0, 999))

    def date() -> str:
        return f"{chance.randint(1, 28)}.{chance.randint(1, 12)}.{chance.randint(1990, 2040)}"

    def one_of(*words: str) -> Callable[[], str]:
        return lambda: chance.choice(words)

    # The columns of a group are filled or left empty together.
    groups: list[dict[str, Callable[[], str]]] = [
        {"Mass": lambda: f"-{number()},{chance.randint(10, 99)}"},
        {"Made": date},
        {"Tested": one_of("ja", "FALSE", "true")},
        {"Cycles": number},
        {"Title": text},
        {"Title@de": text},
        {"Voltage#min": number},
        {"Voltage#max": number},
        {"Manual": one_of("https://example.com/a.pdf", "manual.pdf")},
        {"Key": one_of("AAEC", "+/8=")},
        {"Maker": one_of("urn:maker", "Kit.SerialNumber")},
        {"Link#first": one_of("Kit"), "Link#second": one_of("urn:other"), "Why": text},
        {"Part#globalAssetId": one_of("urn:part")},
        {"Part.Count": number},
        {"Alarm": one_of("Kit.SerialNumber")},
        {"Markings[0].Name": text, "Markings[0].Issued": date},
        {"Markings[1].Name": text},
        {"Contact.Phone": text},
        {"Contact07.Name": text},
        {"Extras.Note@fr": text},
        {"Extras.Speed": number, "Extras.Speed#valueType": one_of("xs:int"), "Extras.Speed#semanticId": one_of("urn:n")},
    ]
    writer = csv.writer(sys.stdout, quoting=csv.QUOTE_ALL)
    writer.writerow(["SerialNumber", *(name for group in groups for name in group)])
    for row in range(count):
        chosen = [chance.random() < 0.6 for _ in groups]
        cells = [make() if wanted else "" for group, wanted in zip(groups, chosen) for make in group.values()]
        writer.writerow([f"{row:04}", *cells])


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
