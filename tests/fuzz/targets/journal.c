/* The --state file of i40-bid. A machine must be able to go on from any journal that it accepts. */
#include "../fuzz.h"
#include "../parties.h"

#include "base/memory.h"
#include "i40/bid/journal.h"

#include <stdlib.h>

/* It answers each conversation of the seeds, so that what was restored is used too. */
static void play_partner(struct machine *machine, enum role role)
{
    static const char *const conversations[] = {"running", "queued", "open", "91a2dae0a94530be-1"};
    struct frame_problem problem;

    for (size_t i = 0; i < COUNT_OF(conversations); i++) {
        char *text = xasprintf(
            "{\"frame\":{\"type\":\"%s\",\"conversationId\":\"%s\",\"sender\":{\"id\":\"urn:example:%s\"},"
            "\"receiver\":{\"id\":\"urn:example:me\"}}}",
            role == PROVIDER ? "acceptProposal" : "proposal", conversations[i],
            role == PROVIDER ? "order-17" : "drill-1");

        REQUIRE(machine_take_line(machine, text, &problem), text);
        free(text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = scratch_file("journal", data, size);

    for (enum role role = PROVIDER; role <= REQUESTER; role++) {
        struct machine *machine = party_new(role, size);
        struct error error;
        struct journal *journal = journal_open(path, machine, &error);

        if (!journal) {
            machine_free(machine);
            continue;
        }
        journal_close(journal);
        machine->operations->begin(machine);
        if (size & 8)
            play_partner(machine, role);
        party_finish(machine, role, size);
    }
    return 0;
}
