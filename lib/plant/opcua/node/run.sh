#!/bin/sh
# run.sh SCRIPT [ARGUMENT]...: runs a script on the Node.js that npm has put here, since Debian 12's is too old for
# node-opcua. Where npm has none that runs on this system, the system's own is left.
modules=${0%/*}/node_modules
if "$modules/.bin/node" --version >/dev/null 2>&1; then
    exec "$modules/.bin/node" "$@"
fi
exec node "$@"
