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

static void end_named_call(QapiClient *client, QapiClientCall *call, QapiClientStatus status,
                           Error *err)
{
    if (call->stage != QAPI_STAGE_NONE) {
        qapi_client_remove_call(client, call);
        qapi_deadlines_remove(&client->deadlines, call);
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

void qapi_client_end_call(QapiClient *client, QapiClientCall *call, QapiClientStatus status,
                          Error *err)
{
    if (call->name) {
        end_named_call(client, call, status, err);
    } else {
        qapi_client_remove_call(client, call);
        error_free(err);
        free(call);
    }
}

/*
 * The call's own deadline may come first. If the wait for its turn has left it less than half of
 * the time that it should have had, an error had no fair chance to come.
 */
static void start_silence(QapiClient *client, QapiClientCall *call)
{
    int silence = client->options.silence;
    int timeout = call->wishes.timeout;
    int period = silence < 0 || (timeout >= 0 && timeout < silence) ? timeout : silence;
    int64_t end = qapi_client_deadline(client, period);

    call->deadline_is_success = !period || call->deadline >= end - period / 2;
    if (end < call->deadline) {
        qapi_deadlines_change(&client->deadlines, call, end);
    }
}

/* Silence says nothing of a command while the server still owes the reply to an earlier one. */
static bool is_behind_a_call(const QapiClient *client, const QapiClientCall *call)
{
    const QapiClientCall *oldest = client->calls[QAPI_STAGE_SENT].first;

    return !call->wishes.is_oob && oldest && oldest->id < call->id;
}

void qapi_client_catch_up(QapiClient *client)
{
    for (QapiClientCall *call = client->calls[QAPI_STAGE_SENT_SILENT].first;
         call && !is_behind_a_call(client, call); call = call->next) {
        start_silence(client, call);
    }
}

void qapi_client_mark_sent(QapiClient *client, QapiClientCall *call)
{
    qapi_client_remove_call(client, call);
    append_call(client,
                call->wishes.is_oob ? QAPI_STAGE_SENT_OOB
                : call->is_silent   ? QAPI_STAGE_SENT_SILENT
                                    : QAPI_STAGE_SENT,
                call);
    if (call->is_silent && !is_behind_a_call(client, call)) {
        start_silence(client, call);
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

    if (!call->deadline_is_success) {
        error_setg(&err, "'%s' timed out after %d ms%s", call->name, call->wishes.timeout,
                   is_sent ? "" : ", before it could be sent");
    }
    end_named_call(client, call, err ? QAPI_CLIENT_TIMED_OUT : QAPI_CLIENT_OK, err);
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
        bool is_last_wish = call->name && !call->result_type && !call->has_never_left &&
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
