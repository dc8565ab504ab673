/* What to do about the features 'deprecated' and 'unstable'. */
#ifndef QAPI_RUNTIME_POLICY_H
#define QAPI_RUNTIME_POLICY_H

#include "base.h"

QAPI_BEGIN_DECLS

/* All zeros accepts and shows everything. */
typedef struct QapiPolicy {
    bool reject_deprecated; /* commands, arguments and enum values */
    bool reject_unstable;
    bool hide_deprecated; /* events, and members of results and events */
    bool hide_unstable;
} QapiPolicy;

/* Governs every command and event of the program. Set it before other threads use them. */
extern q_api QapiPolicy qapi_policy;

/* The name of the feature for which the policy refuses such input, or NULL. */
q_api const char *qapi_policy_rejects(const QapiPolicy *policy, uint64_t features);

q_api bool qapi_policy_hides(const QapiPolicy *policy, uint64_t features);

QAPI_END_DECLS

#endif
