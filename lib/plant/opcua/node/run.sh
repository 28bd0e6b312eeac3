#!/bin/sh
# run.sh SCRIPT [ARGUMENT]...: runs a script on the system's Node.js where node-opcua supports that. Debian 12's is
# too old, so npm puts another here, to which Debian 12's npm makes no link in node_modules/.bin.
case $(node --version 2>/dev/null) in
v22.1[3-9].* | v22.[2-9][0-9].* | v2[3-9].* | v[3-9][0-9].*) exec node "$@" ;;
esac
for runtime in "${0%/*}"/node_modules/node-linux-*/bin/node; do
    if "$runtime" --version >/dev/null 2>&1; then
        exec "$runtime" "$@"
    fi
done
exec node "$@"
