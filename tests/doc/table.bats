#!/usr/bin/env bats
# CSV as people save it, and cells by their type.
load ../helpers/common

table() {
    "$BUILD/tests/doc/table" "$@"
}

# reads CONTENT ROWS [OPTION]...
reads() {
    equals "$(printf '%b' "$1" | table "${@:3}" 2>&1)" "$(printf '%b' "$2")"
}

# cells [OPTION]...: each line of the input is "TYPE TEXT => VALUE", or "... => !PART OF THE REFUSAL".
cells() {
    local expected got
    cat >cases
    sed 's/ => .*//' cases | table --cells "$@" >values
    while IFS= read -r expected; do
        IFS= read -r got <&4
        if [[ $expected == *' => !'* && $got == '!'* ]]; then
            contains "$got" "${expected#* => !}" || return
        else
            equals "${expected% => *} => $got" "$expected" || return
        fi
    done <cases 4<values
}

@test "every separator, encoding and line end gives the same rows" {
    local separator encoding end
    for separator in ',' ';' '\t'; do
        for end in '\n' '\r\n' '\r'; do
            reads "A${separator}B$end\"x,;\t\"\"y\"$separator 007 $end" '1: A|B\n2: x,;\\t"y|007'
        done
    done
    for encoding in UTF-8 UTF-16 UTF-16LE UTF-16BE WINDOWS-1252; do
        equals "$(printf 'Größe;€\nä;ß“' | iconv -t "$encoding" | table)" $'1: Größe|€\n2: ä|ß“'
    done
    reads '\xEF\xBB\xBFA,B\n1,2' '1: A|B\n2: 1|2'
    reads 'A\n\xB3' '1: A\n2: ł' --encoding WINDOWS-1250
    reads 'sep=|\r\nA,B|C\r\n1|2' '1: A,B|C\n2: 1|2'
    reads 'A,B;C\n1,2;3' '1: A,B|C\n2: 1,2|3' --separator semicolon
}

@test "titles and empty rows are passed over, and rows keep their numbers" {
    reads 'Motors, 2026;;\nBy;me;\n\nA;B;C\n;;\n"1\n2";2\n\n4;5;6\n' '4: A|B|C\n6: 1\\n2|2|\n8: 4|5|6'
    reads 'By,me,on,Monday\nA,B\n1,2' '2: A|B\n3: 1|2' --known A
    reads 'a,b\nA,B\n1,2' '2: A|B\n3: 1|2' --header-row 2
    reads 'Mass:decimal\n7,5\n8,5' '1: Mass:decimal\n2: 7.5\n3: 8.5' --known Mass:decimal
    reads 'A,B\n1,2,\nx,4,' '1: A|B\n2: 1|2\n3: x|4'
    reads 'A;B\n1;2;' '1: A|B\n2: 1|2'
    reads '\n;;\n' 'table: -: the table is empty' --separator semicolon
}

@test "a cell that would be misread is a fault of its row" {
    run -0 table --known A <<<$'A,B\n7,5,\n1,2\n"a"b,2'
    contains "${lines[1]}" '!the row has 3 cells, more than the header'
    equals "${lines[2]}" '3: 1|2'
    contains "${lines[3]}" '!text follows the closing quote'
    run -0 table <<<$'A\nä\n\xE4'
    equals "${lines[1]}" '2: ä'
    contains "${lines[2]}" "no text in the file's encoding"
    reads 'A,B\n1,"2\n3,4' 'table: -, row 2: the quote that opens column B is not closed; close it, or remove it'
}

@test "a comma within a cell of every row does not pass for padding" {
    local rows
    for rows in 'x,7,5,' $'x,7,5 kW,\ny,8,5,' 'x,Acme, Inc.,' $'x,7,5,\ny,8,z,,'; do
        run -0 table --known A <<<$'A,B,C\n'"$rows"
        contains "${lines[1]}" '!the row has 4 cells, more than the header'
        contains "${lines[1]}" 'or end the header with one too'
    done
    reads 'A,B\n"7",5,' '1: A|B\n2: 7|5'
}

@test "the marks that keep text from being a formula are taken off" {
    reads "A,B,C,D\n'=1,''@a,'b,=\"007\"" "1: A|B|C|D\n2: =1|'@a|'b|007"
}

@test "100,000 rows are read twice, and the limits are told" {
    equals "$(seq -f '%g;a text that fills more than the memory of a spool' 0 100000 | table | tail -n 1)" \
        '100001: 100000|a text that fills more than the memory of a spool'
    run -1 table --separator comma < <(seq -s , 16385)
    contains "$output" 'limit of 16384 columns'
}

@test "numbers" {
    cells <<'END'
string 007 => 007
decimal 7,5 => 7.5
decimal 7.50 => 7.50
decimal 1.250 => 1.250
decimal 1,250 => !--decimal
decimal 0,250 => 0.250
decimal 1234,250 => 1234.250
decimal −1.250,50 => -1250.50
decimal 1,250.5 => 1250.5
decimal 1 250,125 => 1250.125
decimal 1,5E-3 => 0.0015
decimal 12345678901234567890,123456789 => 12345678901234567890.123456789
decimal 1,2,3 => !not an xs:decimal
decimal 7,5 kW => !without a unit
decimal 95% => !without a unit
double 1,5e3 => 1.5e3
double -INF => -INF
int 1.250.000 => 1250000
int 1'250 => 1250
int 7,00 => 7
int 0,0 => 0
int 7,5 => !not an xs:int
int 1.000 => !ambiguous
long 1.23457E+11 => !shortened
byte 128 => !-128 to 127
END
    cells --decimal comma <<<$'decimal 1,250 => 1.250\ndecimal 1.250 => 1250'
    cells --decimal point <<<$'decimal 1,250 => 1250\ndecimal 1.250 => 1.250'
    contains "$(table <<<$'A:decimal;B\n1.250;x')" ambiguous
    contains "$(table <<<$'A:decimal\tB\n1.250\t7,5')" ambiguous
}

@test "dates, times and booleans" {
    cells <<'END'
date 17.03.2026 => 2026-03-17
date 3.4.2026 => 2026-04-03
date 17/03/2026 => 2026-03-17
date 3/17/2026 => 2026-03-17
date 2026/3/7 => 2026-03-07
date 20260317 => 2026-03-17
date 17. März 2026 => 2026-03-17
date Mar 7, 2026 => 2026-03-07
date 2026-03-17+01:00 => 2026-03-17+01:00
date 17.03.2026 00:00 => 2026-03-17
date 17.03.2026 08:00 => !time of day
date 03/04/2026 => !--date-order
date 17.03.26 => !four digits
date 30.02.2026 => !not an xs:date
dateTime 17.03.2026 => 2026-03-17T00:00:00
dateTime 2026-03-17 8:05:01,5 +0100 => 2026-03-17T08:05:01.5+01:00
time 12:30 am => 00:30:00
time 2:30 PM => 14:30:00
time 25:00 => !not an xs:time
gYearMonth 03/2026 => 2026-03
duration 36:00:05 => PT36H0M5S
duration 1:30 => !not an xs:duration
boolean ja => true
boolean TRUE => true
boolean Falsch => false
boolean vielleicht => !neither true nor false
END
    cells --date-order dmy <<<$'date 03/04/2026 => 2026-04-03\ndate 17.03.26 => 2026-03-17'
    cells --date-order mdy <<<$'date 03/04/2026 => 2026-03-04\ndate 17/03/2026 => !not an xs:date'
}
