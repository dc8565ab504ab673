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
    QapiCall *outer = qapi_current_call();
    QapiSession *session = outer ? outer->session : NULL;
    QapiCall call = { .session = session, .handler = handler };
    QapiResult result = { 0 };

    /* A generated handler that calls a marshaller wants the result for itself. */
    call.outer = outer && !outer->handler && !outer->later ? outer : NULL;
    call.arguments =
        qapi_arguments_within(args, handler->arguments, session ? session->budget : SIZE_MAX, errp);
    if (!call.arguments) {
        return;
    }
    qapi_run_as_current(&call, &result);
    if (call.later && !(call.outer && call.outer->lane)) {
        qapi_refuse_later_reply(errp);
    } else if (!call.later && handler->result) {
        qapi_write_result(qobject_output_visitor_new_qmp, &result, handler->result, ret, &call.err);
    }
    qapi_end_command(call.arguments, handler->arguments, call.err, errp);
}
