#!/usr/bin/env bats
# Workbooks as XlsxWriter and openpyxl write them.
load ../helpers/common

setup_file() {
    cd "$BATS_FILE_TMPDIR" && /usr/bin/python3 "$ROOT/tests/doc/table_workbooks.py"
}

table() {
    env -C "$BATS_FILE_TMPDIR" "$BUILD/tests/doc/table" "$@"
}

@test "each way to store strings and dates gives the same row" {
    for name in shared inline 1904 openpyxl iso strict bare both backslashes; do
        run -0 table "$name.xlsx"
        equals "$name ${lines[1]}" "$name 5: Größe <1> & _x0041_|7.6|2026-03-17|2026-03-17T14:30:05|06:05:00|true"
    done
    equals "$(table < <(cat "$BATS_FILE_TMPDIR/shared.xlsx"))" "$output"
}

@test "rich text, numbers, results, errors and the first days of 1900" {
    run -0 table --known Value special.xlsx
    equals "$output" '1: Value
2: plain bold end
3: one\r\ntwo
4: 007
5: 123456789012345
6: 0.00000015
7: 0.3
8: ab
9: !the cell shows the error "#DIV/0!"; mend its formula
10: !the formula has no stored result; recalculate the workbook in a spreadsheet, and save it
11: 1900-02-28
12: !the cell has the format of a date, but "60" is none; correct the value or the format
13: 1900-03-01
14: !the cell has the format of a date, but "-1" is none; correct the value or the format
15: 36:00:00
16: x !column C holds "note", but has no header; name the column, or empty it'
    contains "$(table --sheet Sums openpyxl.xlsx)" 'no stored result'
}

@test "a number is never ambiguous, and neither a date nor the reverse" {
    run -0 table --sheet types special.xlsx
    contains "$output" '2: 1.125|!"1,250" is ambiguous'
    contains "$output" '|!"46098" is a number; give the cell the format of a date'
    contains "$output" '|!"2026-03-17" is a date or a time, where a number belongs'
    contains "$(table --sheet 3 --decimal comma special.xlsx)" '2: 1.125|'
}

@test "a hidden sheet is read on request, and a wrong name lists the sheets" {
    equals "$(table --sheet Lists special.xlsx)" $'1: Choice\n2: a'
    run -2 table --sheet Motors special.xlsx
    contains "$output" 'has no sheet "Motors"; its sheets are "Lists", "Data", "Types"'
}

@test "a damaged workbook is refused with the cause" {
    run -1 table lacking.xlsx
    contains "$output" 'row 1: the workbook lacks the text of column A'
    run -1 table wide.xlsx
    contains "$output" 'limit of 16384 columns'
    run -1 table unlinked.xlsx
    contains "$output" 'is a damaged workbook'
    contains "$(table void.xlsx)" '5: !the cell has bytes that are no text'
    run -1 table cut.xlsx
    contains "$output" 'it is cut short'
    run -1 table doctype.xlsx
    contains "$output" DOCTYPE
    run -1 table < <(head -c 2000 "$BATS_FILE_TMPDIR/shared.xlsx")
    contains "$output" 'probably cut short'
}

@test "other formats are named" {
    printf '\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1' >old
    run -1 table <old
    contains "$output" 'old format, .xls; save it as .xlsx'
    printf EncryptedPackage | iconv -t UTF-16LE | cat old - >secret
    run -1 table <secret
    contains "$output" 'an encrypted workbook'
    printf application/vnd.oasis.opendocument.spreadsheet >mimetype
    zip -q0 sheet.ods mimetype
    run -1 table <sheet.ods
    contains "$output" 'such as .ods; save the table as .xlsx or as CSV'
}
