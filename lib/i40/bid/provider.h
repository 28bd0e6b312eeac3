/* The service provider of VDI/VDE 2193-2, for many conversations at once. */
#ifndef I40_BID_PROVIDER_H
#define I40_BID_PROVIDER_H

#include "i40/bid/machine.h"
#include "i40/bid/offer.h"

/* What these point to must outlive the machine. */
struct provider_settings {
    const struct offer *offer;
    const struct string_list *allowed;
    const char *quote_command; /* or NULL */
    const char *job_command;   /* NULL simulates the jobs */
    int64_t quote_time_limit;
    int64_t job_time_limit; /* 0 for an hour, or twice the job's duration where that is more */
    int64_t validity;       /* of a proposal, counted from the call's replyBy */
    uint64_t open_limit;
    bool keep_delivery_time; /* repeat the call's, as the testbed's requester demands */
};

struct machine *provider_new(const struct author *author,
                             const struct provider_settings *settings) NEVER_NULL;

#endif
