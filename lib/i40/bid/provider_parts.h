/* What the provider's files share. Each calls only those above it here, and provider.c, which takes the
   events, comes last. */
#ifndef I40_BID_PROVIDER_PARTS_H
#define I40_BID_PROVIDER_PARTS_H

#include "i40/bid/appraisal.h"
#include "i40/bid/ledger.h"
#include "i40/bid/provider.h"

struct provider {
    struct machine machine; /* first, so that the two pointers are one */
    struct provider_settings settings;
    struct ledger ledger;
    struct schedule *schedules; /* one for each service */
    size_t quotes_running;
    bool input_ended;
    bool stopping;
};

static inline struct schedule *schedule_of(const struct provider *provider,
                                           const struct conversation *conversation)
{
    return &provider->schedules[conversation->service - provider->settings.offer->services];
}

/* Once it stops, only a journal lets it keep a new promise. */
static inline bool provider_can_commit(const struct provider *provider)
{
    return !provider->stopping || provider->machine.durable;
}

/* provider_records.c keeps conversations across restarts. */

/* Moves a conversation to a stage, and records that. */
void provider_move(struct provider *provider, struct conversation *conversation, enum stage stage,
                   int64_t due);
bool provider_restore(struct machine *machine, json_t *record, struct error *error);
void provider_save(const struct machine *machine, struct buffer *records);

/* provider_closing.c ends them. */

/* Ends a conversation as closed or finished, and frees its place in the schedule. */
void provider_conclude(struct provider *provider, struct conversation *conversation, enum stage stage);
/* Closes a conversation whose proposal will lead to no job. `why` follows "the proposal". */
void provider_withdraw(struct provider *provider, struct conversation *conversation, const char *why);
/* Answers the call with the appraisal's reason. */
void provider_decline(struct provider *provider, struct conversation *conversation, const struct frame *call,
                      const struct appraisal *appraisal);
/* Makes the appraisal a refusal, and returns false. */
bool provider_plead_busy(const struct provider *provider, struct appraisal *appraisal);
void provider_refuse_as_busy(struct provider *provider, struct conversation *conversation);
/* Displaces what floods have left, as far as needed and possible, but never `spared`. */
bool provider_make_room(struct provider *provider, size_t bytes, const struct conversation *spared);

/* provider_tasks.c prepares commands. */

/* A command for a conversation, which gets the message on its input and its terms in the environment. */
struct task provider_task(const struct provider *provider, struct conversation *conversation,
                          const char *text);

/* provider_calls.c answers calls. */

void provider_take_call(struct provider *provider, struct message *call);
void provider_start_quotes(struct provider *provider);
void provider_finish_quote(struct provider *provider, struct conversation *conversation,
                           const struct task_result *result);

/* provider_jobs.c carries out what was accepted. */

void provider_take_acceptance(struct provider *provider, const struct message *acceptance);
void provider_take_rejection(struct provider *provider, const struct message *rejection);
/* Returns whether a job is being held back. */
bool provider_start_jobs(struct provider *provider);
/* Confirms the job, or with a code reports its failure. */
void provider_finish_job(struct provider *provider, struct conversation *conversation, const char *code,
                         const char *reason);

#endif
