# Parties of a negotiation. Load it after common and broker.
# shellcheck disable=SC2016,SC2034
BIDDING=$SAMPLES/bidding
unset I40_ID I40_PASSWORD

ACCEPT='reply("acceptProposal")'
# Commands for --exec.
RECORD='echo "$I40_CONVERSATION_ID" >>started'
# Runs until the test creates a file named after the conversation.
GATED=$RECORD'; until [ -e "$I40_CONVERSATION_ID.end" ]; do sleep 0.02; done'

# start_provider NAME OFFER [OPTION]...: a whole pipeline as urn:example:NAME, logging to NAME.log.
# LISTEN_OPTIONS go to i40-listen.
start_provider() {
    local -r before=$(grep -c " error/urn:example:$1\$" "$BROKER_LOG")
    I40_ID=urn:example:$1 spawn_shell 'i40-listen $LISTEN_OPTIONS | i40-bid provide "$@" | i40-send' "${@:2}" \
        2>>"$1.log"
    wait_until subscribed "error/urn:example:$1" $((before + 1))
}

# order NAME [OPTION]...: a whole requester pipeline for the sample service, with its result in NAME.json.
order() {
    I40_ID=urn:example:$1 timeout 120 bash -o pipefail -c 'i40-listen | i40-bid request "$@" | i40-send' bash \
        "$BIDDING/boring.json" --result "$1.json" "${@:2}"
}

# offer [FILTER]: the first sample offer, with a jq filter applied to its service.
offer() {
    jq ".services[0] |= (${1:-.})" "$BIDDING/drill-1.json"
}

# jq functions for messages of any dialect.
MESSAGE_FUNCTIONS='
def term($name): first(.. | objects | select(.idShort == $name));
def value($name): first(term($name).value, null);
def add($name; $value): .interactionElements[0].submodelElements += [
    {idShort: $name, modelType: "Property", valueType: "xs:string", value: ($value | tostring)}];
def set($name; $value): if value($name) then term($name).value = ($value | tostring) else add($name; $value) end;
def drop($name): del(term($name));
def from($id): .frame.sender.identification.id = $id;
def to($id): .frame.receiver.identification.id = $id;
def reply($type): .frame |= (. + {type: $type, sender: .receiver, receiver: .sender, inReplyTo: .messageId,
    messageId: "\($type)-to-\(.messageId)"});
def due($seconds): set("deliveryTime"; now | floor + $seconds);
def summary: [.frame.conversationId, .frame.type, value("Code") // value("listPrice") // empty] | join(" ");
'

# q FILTER [ARGUMENT]...: jq with those functions, and one line for each result.
q() {
    jq -cr "$MESSAGE_FUNCTIONS $1" "${@:2}"
}

# call CONVERSATION [FILTER]: the sample call.
call() {
    q ".frame.conversationId = \"$1\" | ${2:-.}" "$BIDDING/call.json"
}

# start_party ARGUMENT...: i40-bid as urn:example:me on a pipe, without a broker. It writes to `out` and `log`.
start_party() {
    [[ -z ${PARTY_INPUT-} ]] || hang_up
    rm -f in && mkfifo in
    : >out
    spawn_shell 'exec i40-bid --id urn:example:me "$@" <in' "$@" >>out 2>>log
    PARTY=$SPAWNED
    exec {PARTY_INPUT}>in
    printf ' ' >&"$PARTY_INPUT"
}

# tell: passes standard input to the party.
tell() {
    cat >&"$PARTY_INPUT"
}

hang_up() {
    exec {PARTY_INPUT}>&-
    PARTY_INPUT=
}

# has_lines FILE COUNT
has_lines() {
    [[ -f $1 ]] && (($(wc -l <"$1") >= $2))
}

# The party's messages, without the repetitions of a call or an acceptance, whose number depends on the clock.
all_said() {
    head -n "$(wc -l <out)" out | awk '!/"type":"(callForProposal|acceptProposal)"/ || !seen[$0]++'
}

has_said() {
    (($(all_said | wc -l) >= $1))
}

# said N [FILTER]: waits for the party's Nth message, and prints it.
said() {
    wait_until has_said "$1" && all_said | sed -n "$1p" | q "${2:-.}"
}
