# How much a command reads, to show that it reads a file only once.

# bytes_read COMMAND...: a process takes over the counts of the children that it has waited for.
bytes_read() {
    bash -c '"$@" >/dev/null 2>&1; sed -n "s/^rchar: //p" /proc/$$/io; true' - "$@"
}
