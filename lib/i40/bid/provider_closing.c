#include "base/memory.h"
#include "i40/bid/provider_parts.h"

#include <stdlib.h>

enum { CLOSED_MEMORY_MS = 10 * 60 * 1000, FINISHED_MEMORY_MS = 24 * 60 * 60 * 1000 };

void provider_conclude(struct provider *provider, struct conversation *conversation, enum stage stage)
{
    if (conversation->service)
        schedule_remove(schedule_of(provider, conversation), &conversation->booking);
    free(conversation->call);
    free(conversation->order);
    conversation->call = conversation->order = NULL;
    provider_move(provider, conversation, stage,
                  provider->machine.now + (stage == STAGE_CLOSED ? CLOSED_MEMORY_MS : FINISHED_MEMORY_MS));
}

void provider_withdraw(struct provider *provider, struct conversation *conversation, const char *why)
{
    conversation->closure = xasprintf("the proposal %s", why);
    machine_log(&provider->machine, conversation->id, "%s", conversation->closure);
    provider_conclude(provider, conversation, STAGE_CLOSED);
}

void provider_decline(struct provider *provider, struct conversation *conversation, const struct frame *call,
                      const struct appraisal *appraisal)
{
    conversation->answer =
        machine_explain(&provider->machine, call, appraisal->answer, appraisal->code, appraisal->reason);
    machine_send(&provider->machine, conversation->answer);
    provider_conclude(provider, conversation, STAGE_CLOSED);
}

bool provider_plead_busy(const struct provider *provider, struct appraisal *appraisal)
{
    return appraisal_refuse(appraisal, "busy", "this provider %s",
                            provider->stopping ? "is shutting down" : "has too many open conversations");
}

void provider_refuse_as_busy(struct provider *provider, struct conversation *conversation)
{
    struct appraisal appraisal;
    struct message call;

    message_recall(conversation->call, &call);
    provider_plead_busy(provider, &appraisal);
    provider_decline(provider, conversation, &call.frame, &appraisal);
    message_free(&call);
}

bool provider_make_room(struct provider *provider, size_t bytes, const struct conversation *spared)
{
    while (!ledger_has_room(&provider->ledger, bytes, spared->stage == STAGE_CLOSED)) {
        struct conversation *surplus = ledger_first_to_displace(&provider->ledger);

        if (!surplus || surplus == spared)
            return false;
        if (surplus->stage == STAGE_PROPOSED)
            provider_withdraw(provider, surplus, "was withdrawn, as its requester has too many open");
        else
            provider_refuse_as_busy(provider, surplus);
    }
    return true;
}
