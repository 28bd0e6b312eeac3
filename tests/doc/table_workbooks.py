"""Writes the workbooks of table-xlsx.bats into the current folder, with two independent libraries."""

import datetime
import zipfile
from typing import Any

import openpyxl
import xlsxwriter

HEADER = ["Text", "Mass:decimal", "Day:date", "Moment:dateTime", "Clock:time", "Flag:boolean"]
ROW: list[Any] = [
    "Größe <1> & _x0041_",
    7.6,
    datetime.date(2026, 3, 17),
    datetime.datetime(2026, 3, 17, 14, 30, 5),
    datetime.time(6, 5),
    True,
]


def with_xlsxwriter(name: str, options: dict[str, bool]) -> None:
    with xlsxwriter.Workbook(name, options) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "Motors")
        sheet.write_row(2, 0, HEADER)
        codes = ["@", '0.00 "days"', "dd.mm.yyyy", "[$-407]d/ mmm/ yy hh:mm;@", "h:mm AM/PM", "General"]
        for column, (value, code) in enumerate(zip(ROW, codes)):
            sheet.write(4, column, value, book.add_format({"num_format": code}))


def with_openpyxl(name: str, iso_dates: bool) -> None:
    book = openpyxl.Workbook(iso_dates=iso_dates)
    for row in (["Motors"], [], HEADER, [], [ROW[0].replace("_x", "_x005F_x")] + ROW[1:]):
        book.active.append(row)
    book.create_sheet("Sums").append(["Sum"])
    book["Sums"].append(["=1+1"])
    book.save(name)


def specialities() -> None:
    with xlsxwriter.Workbook("special.xlsx") as book:
        hidden = book.add_worksheet("Lists")
        hidden.write_column(0, 0, ["Choice", "a"])
        sheet = book.add_worksheet("Data")
        sheet.activate()
        hidden.hide()
        sheet.write(0, 0, "Value")
        sheet.write_rich_string(1, 0, "plain ", book.add_format({"bold": True}), "bold", " end")
        sheet.write(2, 0, "one\r\ntwo")
        sheet.write(3, 0, 7, book.add_format({"num_format": "000"}))
        sheet.write(4, 0, 123456789012345)
        sheet.write(5, 0, 1.5e-7)
        sheet.write_formula(6, 0, "=0.1+0.2", None, 0.1 + 0.2)
        sheet.write_formula(7, 0, '="a"&"b"', None, "ab")
        sheet.write_formula(8, 0, "=1/0", None, "#DIV/0!")
        sheet.write_formula(9, 0, "=2+2")
        for row, serial in enumerate([59, 60, 61, -1], 10):
            sheet.write(row, 0, serial, book.add_format({"num_format": 14}))
        sheet.write(14, 0, 1.5, book.add_format({"num_format": "[h]:mm:ss"}))
        sheet.write_row(15, 0, ["x", None, "note"])
        types = book.add_worksheet("Types")
        types.write_row(0, 0, ["A:decimal", "B:int", "C:date", "D:int"])
        types.write_row(1, 0, [1.125, "1,250", 46098])
        types.write(1, 3, 46098, book.add_format({"num_format": 14}))


def edited(source: str, name: str, changes: dict[str, str], slash: str = "/") -> None:
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(name, "w") as new:
        for entry in old.namelist():
            text = old.read(entry).decode()
            for before, after in changes.items():
                text = text.replace(before, after)
            new.writestr(entry.replace("/", slash), text)


with_xlsxwriter("shared.xlsx", {})
with_xlsxwriter("inline.xlsx", {"constant_memory": True})
with_xlsxwriter("1904.xlsx", {"date_1904": True})
with_openpyxl("openpyxl.xlsx", False)
with_openpyxl("iso.xlsx", True)
specialities()
edited(
    "shared.xlsx",
    "strict.xlsx",
    {
        "schemas.openxmlformats.org/officeDocument/2006/": "purl.oclc.org/ooxml/officeDocument/",
        "schemas.openxmlformats.org/spreadsheetml/2006/": "purl.oclc.org/ooxml/spreadsheetml/",
        "<v>7.6</v>": "<v>7.5999999999999996</v>",
        "</t></si>": '</t><rPh sb="0" eb="1"><t>guide</t></rPh></si>',
        ' r="B5"': "",
    },
)
edited("shared.xlsx", "lacking.xlsx", {'t="s"><v>0<': 't="s"><v>99<'})
edited("shared.xlsx", "wide.xlsx", {'r="F5"': 'r="XFE5"'})
edited("shared.xlsx", "unlinked.xlsx", {'styles.xml"/>': 'styles.xml">'})
edited("shared.xlsx", "cut.xlsx", {"</worksheet>": ""})
edited("shared.xlsx", "doctype.xlsx", {"<sst ": "<!DOCTYPE sst><sst "})
edited("shared.xlsx", "backslashes.xlsx", {}, "\\")
edited("inline.xlsx", "bare.xlsx", {"<is><t>": "<v>", "</t></is>": "</v>", "0.00 &quot;days&quot;": "#.# ms"})
edited("inline.xlsx", "both.xlsx", {"<is>": "<v>copy</v><is>"})
edited("shared.xlsx", "void.xlsx", {"Motors": " ", "Größe": "_x0000_"})
