#include "budget.h"

#include "../base/thread.h"

/* A visitor's own callbacks, and the bytes that they may still allocate. */
typedef struct QapiMeter {
    Visitor unmetered;
    size_t budget;
} QapiMeter;

/* A visitor has no field for it. None of the program's code runs during the visit. */
static q_thread_local QapiMeter *active_meter;

static bool pay_for_struct(Visitor *v, const char *name, size_t size, Error **errp)
{
    return qapi_spend(&active_meter->budget, size) ||
           qapi_visitor_fail(v, name, errp, "is past the limit of memory for one message");
}

static bool metered_start_struct(Visitor *v, const char *name, void **obj, size_t size,
                                 Error **errp)
{
    return (!obj || pay_for_struct(v, name, size, errp)) &&
           active_meter->unmetered.start_struct(v, name, obj, size, errp);
}

static bool metered_start_alternate(Visitor *v, const char *name, GenericAlternate **obj,
                                    size_t size, Error **errp)
{
    return pay_for_struct(v, name, size, errp) &&
           active_meter->unmetered.start_alternate(v, name, obj, size, errp);
}

bool qapi_visit_within(QObject *json, void *slot, const QapiType *type, const QapiPolicy *policy,
                       size_t budget, Error **errp)
{
    Visitor *v = qobject_input_visitor_new(json);
    QapiMeter meter = { *v, budget };
    bool ok;

    v->start_struct = metered_start_struct;
    v->start_alternate = metered_start_alternate;
    visit_set_policy(v, policy);
    active_meter = &meter;
    ok = qapi_visit(v, NULL, slot, errp, type);
    active_meter = NULL;
    visit_free(v);
    return ok;
}
