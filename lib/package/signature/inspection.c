#include "package/signature/inspection.h"

#include "base/escape.h"
#include "package/signature/xmldsig.h"

bool inspection_fail(struct inspection *job, enum concern concern, const struct part *part)
{
    if (job->error->status == STATUS_INVALID)
        return verdict_add(job->verdict, concern, part->name, "%s", part_error_cause(part, job->error));
    job->stopped = true;
    return false;
}

bool inspection_admits_digest(struct inspection *job, const struct part *signature, const char *method)
{
    if (!digest_method_is_known(method))
        return verdict_add(job->verdict, CONCERN_ALGORITHM, signature->name,
                           "the digest method %s is not accepted; ask for a signature with SHA-256",
                           quote(method ? method : "").text);
    return job->options->allow_sha1 || !xmldsig_uses_sha1(method) ||
           verdict_add(job->verdict, CONCERN_ALGORITHM, signature->name, SHA1_ADVICE);
}
