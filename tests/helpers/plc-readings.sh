#!/bin/sh
# A transport that answers each read with the next line of ./readings, and then again with the last. A line is a list
# of values, or the other members of the answer. The requests are added to ./requests.
echo '{"ready":2}'
id=0
while read -r request; do
    printf '%s\n' "$request" >>requests
    id=$((id + 1))
    ! IFS= read -r next <&4 || answer=$next
    case $answer in
    '['*) printf '{"id":%d,"values":%s}\n' "$id" "$answer" ;;
    *) printf '{"id":%d,%s}\n' "$id" "$answer" ;;
    esac
done 4<readings
