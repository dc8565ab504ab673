/*
 * Limits the memory of the structs that input becomes. All else in a C value is within a fixed
 * multiple of its text, but "{}" may stand for a struct of any size.
 */
#ifndef QAPI_RUNTIME_BUDGET_H
#define QAPI_RUNTIME_BUDGET_H

#include "visit.h"

/* Takes a struct's bytes, with what malloc() adds to them, unless too few are left. */
static inline bool qapi_spend(size_t *budget, size_t size)
{
    enum { OVERHEAD = 24 };
    bool fits = size + OVERHEAD <= *budget;

    *budget -= fits ? size + OVERHEAD : 0;
    return fits;
}

/* Reads a JSON value through the visitor. The slot owns nothing after an error. */
q_private bool qapi_visit_within(QObject *json, void *slot, const QapiType *type,
                                 const QapiPolicy *policy, size_t budget, Error **errp);

#endif
