#include "visit.h"

QapiPolicy qapi_policy;

static bool has(uint64_t features, QapiSpecialFeature feature)
{
    return (features >> feature & 1) != 0;
}

const char *qapi_policy_rejects(const QapiPolicy *policy, uint64_t features)
{
    if (policy->reject_deprecated && has(features, QAPI_DEPRECATED)) {
        return "deprecated";
    }
    return policy->reject_unstable && has(features, QAPI_UNSTABLE) ? "unstable" : NULL;
}

bool qapi_policy_hides(const QapiPolicy *policy, uint64_t features)
{
    return (policy->hide_deprecated && has(features, QAPI_DEPRECATED)) ||
           (policy->hide_unstable && has(features, QAPI_UNSTABLE));
}
