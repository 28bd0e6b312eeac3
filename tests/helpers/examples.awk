# Turns the examples of a man page or of a Markdown file into calls of `example COMMAND SHOWN_OUTPUT`.
#
# An example is a display or a fenced block whose first line starts with "$ ". That starts a command,
# which goes on while a line ends in \ or |. The lines after it are its output.
# A display is left out after the comment:  .\" not run: REASON
#
# With -v others=PREFIX, each other block is written to PREFIX.LINE. tests/cli/displays.bats must know those.

function quoted(text) {
    gsub(/'/, "'\"'\"'", text)
    return "'" text "'"
}

function flush() {
    if (command != "") print "example " quoted(command) " " quoted(shown)
    command = shown = ""
}

function without_roff(line,    parts, count, i) {
    gsub(/\\&/, "", line)
    gsub(/\\-/, "-", line)
    gsub(/\\\(aq/, "'", line)
    gsub(/\\\(dq/, "\"", line)
    gsub(/\\\(ha/, "^", line)
    gsub(/\\\(ti/, "~", line)
    gsub(/\\\(ga/, "`", line)
    count = split(line, parts, /\\e/)
    line = parts[1]
    for (i = 2; i <= count; i++) line = line "\\" parts[i]
    return line
}

function take(line) {
    if (is_roff) line = without_roff(line)
    if (!first_line) {
        first_line = FNR
        is_example = !left_out && line ~ /^\$ /
    }
    if (!is_example) {
        if (others) print line >(others "." first_line)
    } else if (shown == "" && command ~ /[\\|]$/) {
        command = command "\n" line
    } else if (line ~ /^\$ /) {
        flush()
        command = substr(line, 3)
    } else if (line != "") {
        shown = shown line "\n"
    }
}

function end_block() {
    flush()
    in_block = left_out = first_line = 0
}

BEGIN { is_roff = ARGV[1] !~ /\.md$/ }

is_roff && /^\.\\" not run: ./ { left_out = 1 }
is_roff && /^\.D[l1] / { take(substr($0, 5)); end_block() }
in_block && (is_roff ? /^\.Ed/ : /^ *```/) { end_block(); next }
in_block { take($0) }
is_roff ? /^\.Bd / : /^ *```/ { in_block = 1 }
