/* Calls a generated command's handler with JSON values, for qmp_marshal_NAME(). */
#include "../visit/budget.h"
#include "session-internal.h"

void *qapi_arguments_within(QDict *args, const QapiType *type, size_t budget, Error **errp)
{
    QDict *given = args ? qobject_ref(args) : qdict_new();
    void *arguments = NULL;

    qapi_visit_within(QOBJECT(given), &arguments, type, &qapi_policy, budget, errp);
    qobject_unref(given);
    return arguments;
}

void qapi_marshal(QDict *args, QObject **ret, Error **errp, const QapiHandler *handler)
{
    /* A program's own marshaller may pass a client's arguments on to this one. */
    const QapiSession *session = qapi_session_current();
    void *arguments =
        qapi_arguments_within(args, handler->arguments, session ? session->budget : SIZE_MAX, errp);
    QapiResult result = { 0 };
    Error *err = NULL;

    if (!arguments) {
        return;
    }
    handler->call(arguments, &result, &err);
    if (handler->result) {
        qapi_write_result(qobject_output_visitor_new_qmp, &result, handler->result, ret, &err);
    }
    qapi_end_command(arguments, handler->arguments, err, errp);
}
