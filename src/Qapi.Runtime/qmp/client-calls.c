/* The life of a call: it waits its turn, is sent, and ends by a reply, a timeout or a hang-up. */
#include "client-internal.h"

enum { FIRST_SYNC_INTERVAL = 1000 };

static void append_call(QapiClient *client, QapiClientStage stage, QapiClientCall *call)
{
    qapi_client_insert_call(client, stage, client->calls[stage].last, call);
}

void qapi_client_enqueue(QapiClient *client, QapiClientCall *call)
{
    append_call(client, call->wishes.is_oob ? QAPI_STAGE_UNSENT_OOB : QAPI_STAGE_UNSENT, call);
    qapi_deadlines_add(&client->deadlines, call);
}

void qapi_client_end_call(QapiClient *client, QapiClientCall *call, QapiClientStatus status,
                          Error *err)
{
    if (call->stage != QAPI_STAGE_NONE) {
        qapi_client_remove_call(client, call);
        if (call->name) {
            qapi_deadlines_remove(&client->deadlines, call);
        }
    }
    if (!call->name) {
        error_free(err);
        free(call);
        return;
    }
    call->has_ended = true;
    call->status = status;
    call->err = err;
    if (!call->result_type) {
        call->result.q_bool = !err;
    }
    if (call->wishes.then) {
        append_call(client, QAPI_STAGE_ENDED, call);
    }
}

void qapi_client_take_back(QapiClient *client, Error *err)
{
    qapi_client_end_call(client, client->outgoing, QAPI_CLIENT_BAD_CALL, err);
}

void qapi_client_mark_sent(QapiClient *client, QapiClientCall *call)
{
    qapi_client_remove_call(client, call);
    append_call(client,
                call->wishes.is_oob ? QAPI_STAGE_SENT_OOB
                : call->is_silent   ? QAPI_STAGE_SENT_SILENT
                                    : QAPI_STAGE_SENT,
                call);
    if (call->is_silent) {
        int64_t enough = qapi_client_deadline(client, client->options.silence);

        if (enough < call->deadline) {
            qapi_deadlines_change(&client->deadlines, call, enough);
        }
    }
}

void qapi_client_resync(QapiClient *client)
{
    /* No answer to an earlier attempt may count. */
    client->sync_number++;
    client->phase = QAPI_PHASE_UNSYNCED;
    client->sync_due = INT64_MIN;
    client->sync_interval = FIRST_SYNC_INTERVAL;
}

void qapi_client_time_out(QapiClient *client, QapiClientCall *call)
{
    QapiClientCall late = { .id = call->id, .wishes.has_fd = call->wishes.has_fd };
    QapiClientCall *before = call->previous;
    QapiClientStage stage = call->stage;
    bool is_sent = qapi_call_is_sent(call);
    Error *err = NULL;

    if (!is_sent || !call->is_silent) {
        error_setg(&err, "'%s' timed out after %d ms%s", call->name, call->wishes.timeout,
                   is_sent ? "" : ", before it could be sent");
    }
    qapi_client_end_call(client, call, err ? QAPI_CLIENT_TIMED_OUT : QAPI_CLIENT_OK, err);
    if (is_sent && client->options.guest_agent) {
        qapi_client_resync(client);
    } else if (is_sent && !call->is_silent) {
        qapi_client_insert_call(client, stage, before, qapi_memdup(&late, sizeof(late)));
    }
}

void qapi_client_expire(QapiClient *client, int64_t now)
{
    while (client->deadlines.count && client->deadlines.calls[0]->deadline <= now) {
        qapi_client_time_out(client, client->deadlines.calls[0]);
    }
}

/* A server that obeys 'quit' or 'guest-shutdown' may be gone before it can answer. */
static void cut_off_calls(QapiClient *client, QapiClientStage from, QapiClientStage to,
                          bool may_succeed)
{
    for (QapiClientCall *call; (call = qapi_client_oldest_call(client, from, to)) != NULL;) {
        bool is_last_wish = call->name && !call->result_type &&
                            (call->is_silent || strcmp(call->name, "quit") == 0);
        Error *err = NULL;

        if (call->name && !(may_succeed && is_last_wish)) {
            error_setg(&err, "'%s' got no reply: %s", call->name, client->farewell);
        }
        qapi_client_end_call(client, call, err ? QAPI_CLIENT_CLOSED : QAPI_CLIENT_OK, err);
    }
}

/* Without a reason, the server has hung up. */
void qapi_client_shut(QapiClient *client, const char *reason)
{
    if (reason) {
        free(client->farewell);
        client->farewell = qapi_strdup(reason);
    }
    client->phase = QAPI_PHASE_CLOSED;
    cut_off_calls(client, QAPI_STAGE_SENT, QAPI_STAGE_SENT_OOB, !reason);
    cut_off_calls(client, QAPI_STAGE_UNSENT, QAPI_STAGE_UNSENT_OOB, false);
}

QapiResult qapi_client_collect(QapiClient *client, QapiClientCall *call, Error **errp)
{
    QapiResult result = call->result;
    Error *err = call->err;

    qapi_client_conclude(client, call->name, call->status, call->gaps);
    free(call->request.data);
    free(call->name);
    free(call);
    error_propagate(errp, err);
    return result;
}

bool qapi_client_tell_reply(QapiClient *client)
{
    QapiClientCall *call = client->calls[QAPI_STAGE_ENDED].first;
    QapiClientWishes wishes;
    QapiResult result;
    Error *err = NULL;

    if (!call) {
        return false;
    }
    wishes = call->wishes;
    qapi_client_remove_call(client, call);
    result = qapi_client_collect(client, call, &err);
    wishes.then(&result, err, wishes.opaque);
    return true;
}
