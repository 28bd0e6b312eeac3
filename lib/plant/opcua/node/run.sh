#!/bin/sh
# run.sh SCRIPT [ARGUMENT]...: runs a script on the Node.js that npm has put here, since Debian 12's is too old for
# node-opcua. Where npm has none that runs on this system, the system's own is left.
# Debian 12's npm makes no link to it in node_modules/.bin.
for runtime in "${0%/*}"/node_modules/node-linux-*/bin/node; do
    if "$runtime" --version >/dev/null 2>&1; then
        exec "$runtime" "$@"
    fi
done
exec node "$@"
