/* The functions of a client that block, through the transport's wait callback. */
#include "client-internal.h"

static bool client_can_wait(const QapiClient *client)
{
    return client->transport.wait && !client->is_sending;
}

/* Input comes first, so that a reply which is there already beats its deadline. */
static void wait_for_input(QapiClient *client, int64_t deadline)
{
    if (client_can_wait(client) && client->phase != QAPI_PHASE_CLOSED) {
        client->transport.wait(client->transport.opaque, client,
                               qapi_client_patience(client, deadline));
        qapi_client_expire(client, qapi_client_now(client));
    }
    qapi_client_advance(client);
}

static void give_up_call(QapiClient *client, QapiClientCall *call)
{
    qapi_client_time_out(client, call);
    if (call->err) {
        error_free(call->err);
        call->err = NULL;
        call->status = QAPI_CLIENT_BAD_CALL;
        error_setg(&call->err, "Cannot wait for '%s' with this transport; use qapi_client_then()",
                   call->name);
    }
}

QapiResult qapi_client_call(QapiClient *client, const QapiClientCommand *command, void *arguments,
                            Error **errp)
{
    QapiClientWishes wishes = qapi_client_take_wishes(client);
    QapiClientCall *call;
    QapiResult result;

    client->users++;

    /* These succeed when the server hangs up, which must not have happened before. */
    if (!wishes.then &&
        ((command->options & QCO_NO_SUCCESS_RESP) || strcmp(command->name, "quit") == 0)) {
        wait_for_input(client, INT64_MIN);
    }
    call = qapi_client_start_call(client, command, arguments, wishes);
    qapi_client_advance(client);
    if (wishes.then) {
        memset(&result, 0, sizeof(result));
        result.q_bool = !command->result;
    } else {
        while (!call->has_ended) {
            if (client_can_wait(client)) {
                wait_for_input(client, INT64_MAX);
            } else {
                give_up_call(client, call);
            }
        }
        result = qapi_client_collect(client, call, errp);
    }
    qapi_client_leave(client);
    return result;
}

QObject *qapi_client_execute(QapiClient *client, const char *command, const QDict *arguments,
                             Error **errp)
{
    static const QapiType any_json = { .kind = QAPI_KIND_ANY };
    QapiClientCommand untyped = { command, arguments ? &any_json : NULL, &any_json, QCO_ALLOW_OOB };

    return qapi_client_call(client, &untyped, (void *)arguments, errp).q_pointer;
}

/* Why an event has not come, or NULL while it still may. */
static Error *end_of_waiting(const QapiClient *client, bool is_late, QapiClientStatus *status)
{
    Error *err = NULL;

    if (client->phase == QAPI_PHASE_CLOSED) {
        *status = QAPI_CLIENT_CLOSED;
        error_setg(&err, "%s", client->farewell);
    } else if (!client_can_wait(client)) {
        *status = QAPI_CLIENT_BAD_CALL;
        error_setg(&err, "this transport cannot wait");
    } else if (is_late) {
        *status = QAPI_CLIENT_TIMED_OUT;
        error_setg(&err, "the wait timed out%s",
                   client->lost_events ? ", and some events were dropped for want of room" : "");
    }
    return err;
}

const void *qapi_client_await(QapiClient *client, const QapiClientEvent *event, Error **errp)
{
    QapiClientWishes wishes = qapi_client_take_wishes(client);
    int64_t deadline = qapi_client_deadline(client, wishes.timeout);
    QapiClientStatus status = QAPI_CLIENT_OK;
    bool is_late = false;
    const void *data;
    Error *err = NULL;

    qobject_unref(wishes.arguments);
    client->users++;
    qapi_client_advance(client);
    while (!qapi_client_take_event(client, event, &err)) {
        err = end_of_waiting(client, is_late, &status);
        if (err) {
            error_prepend(&err, "The event '%s' did not come: ", event->name);
            qapi_client_conclude(client, event->name, status, NULL);
            break;
        }
        wait_for_input(client, deadline);
        is_late = qapi_client_now(client) >= deadline;
    }
    if (client->is_freed) {
        error_setg(&err, "The client was freed");
    }
    data = err ? NULL : event->data ? client->awaited : event;
    qapi_client_leave(client);
    error_propagate(errp, err);
    return data;
}

bool qapi_client_poll(QapiClient *client, int timeout, Error **errp)
{
    /* Events that came while connecting are news too, and may be what the program waits for. */
    bool has_news = client->unheard.first && !client->is_calling_back;
    bool is_open;

    client->users++;
    qapi_client_advance(client);
    wait_for_input(client, qapi_client_deadline(client, has_news ? 0 : timeout));
    is_open = client->phase != QAPI_PHASE_CLOSED;
    if (!is_open) {
        qapi_client_conclude(client, NULL, QAPI_CLIENT_CLOSED, NULL);
        error_setg(errp, "The connection has ended: %s", client->farewell);
    }
    qapi_client_leave(client);
    return is_open;
}

bool qapi_client_get_ready(QapiClient *client, int64_t deadline, Error **errp)
{
    int doubt = client->options.silence < 0 ? QAPI_USUAL_SILENCE : client->options.silence;
    bool is_late = false;

    /* The program has no pointer to the client yet, so callbacks wait for its first call. */
    client->is_calling_back = true;
    client->wants_echo = true;
    qapi_client_advance(client);
    while (client->phase != QAPI_PHASE_READY && client->phase != QAPI_PHASE_CLOSED && !is_late) {
        wait_for_input(client, deadline);
        if (client->has_bare_reply && qapi_client_deadline(client, doubt) < deadline) {
            deadline = qapi_client_deadline(client, doubt);
        }
        is_late = qapi_client_now(client) >= deadline;
    }
    client->is_calling_back = false;

    /* As nothing followed it, that reply was no stale one: this server echoes no ids. */
    if (client->phase == QAPI_PHASE_NEGOTIATING && client->has_bare_reply) {
        client->phase = QAPI_PHASE_READY;
    }
    if (client->phase == QAPI_PHASE_CLOSED) {
        error_setg(errp, "%s", client->farewell);
    } else if (client->phase == QAPI_PHASE_UNGREETED) {
        error_setg(errp, "no greeting came in time; the server may be busy with another client, "
                         "or be a guest agent, which needs the option guest_agent");
    } else if (client->phase != QAPI_PHASE_READY) {
        error_setg(errp, "the %s did not answer in time",
                   client->options.guest_agent ? "agent" : "server");
    }
    return client->phase == QAPI_PHASE_READY;
}
