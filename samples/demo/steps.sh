# shellcheck shell=sh
# Sourced by the demos. It moves to a scratch folder with a copy of the samples.

samples=$(cd "$(dirname "$0")/.." && pwd)
# In the source tree, the tools need not be installed.
[ ! -d "$samples/../build/bin" ] || PATH=$PATH:$samples/../build/bin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM
cp -R "$samples/motor/." "$samples/faulty/." "$scratch"
chmod -R u+w "$scratch"
cd "$scratch" || exit

# step COMMAND: shows it as a user would type it, and runs it.
step() {
    printf '\n$ %s\n' "$1"
    eval "$1"
}
