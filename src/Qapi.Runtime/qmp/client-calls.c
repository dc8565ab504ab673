/* The life of a call: it waits its turn, is sent, and ends by a reply, a timeout or a hang-up. */
#include "client-internal.h"

enum { FIRST_SYNC_INTERVAL = 1000 };

/* NULL stands for the place before the first. */
static void link_call_after(QapiClientCalls *list, QapiClientCall *before, QapiClientCall *call)
{
    QapiClientCall **link = before ? &before->next : &list->first;

    call->next = *link;
    *link = call;
    list->last = call->next ? list->last : call;
}

static void unlink_call(QapiClientCalls *list, const QapiClientCall *call)
{
    QapiClientCall **link = &list->first;
    QapiClientCall *before = NULL;

    while (*link != call) {
        before = *link;
        link = &before->next;
    }
    *link = call->next;
    list->last = call->next ? list->last : before;
}

static void watch_deadline(QapiClient *client, const QapiClientCall *call)
{
    if (call->deadline < client->first_deadline) {
        client->first_deadline = call->deadline;
    }
}

void qapi_client_enqueue(QapiClient *client, QapiClientCall *call)
{
    QapiClientCall *before = call->wishes.is_oob ? NULL : client->unsent.last;

    for (QapiClientCall *other = client->unsent.first;
         call->wishes.is_oob && other && other->wishes.is_oob; other = other->next) {
        before = other;
    }
    link_call_after(&client->unsent, before, call);
    watch_deadline(client, call);
}

void qapi_client_end_call(QapiClient *client, QapiClientCalls *list, QapiClientCall *call,
                          QapiClientStatus status, Error *err)
{
    if (list) {
        unlink_call(list, call);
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
        link_call_after(&client->ended, client->ended.last, call);
    }
}

void qapi_client_take_back(QapiClient *client, Error *err)
{
    qapi_client_end_call(client, &client->sent, client->sent.last, QAPI_CLIENT_BAD_CALL, err);
}

void qapi_client_mark_sent(QapiClient *client, QapiClientCall *call)
{
    unlink_call(&client->unsent, call);
    link_call_after(&client->sent, client->sent.last, call);
    if (call->is_silent) {
        int64_t enough = qapi_client_deadline(client, client->options.silence);

        call->deadline = enough < call->deadline ? enough : call->deadline;
        watch_deadline(client, call);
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

static void time_out_call(QapiClient *client, QapiClientCalls *list, QapiClientCall *call)
{
    bool is_sent = list == &client->sent;
    Error *err = NULL;

    if (is_sent && client->options.guest_agent) {
        qapi_client_resync(client);
    } else if (is_sent && !call->is_silent) {
        QapiClientCall late = { .id = call->id, .deadline = INT64_MAX };

        late.wishes.is_oob = call->wishes.is_oob;
        late.wishes.has_fd = call->wishes.has_fd;
        link_call_after(list, call, qapi_memdup(&late, sizeof(late)));
    }
    if (!is_sent || !call->is_silent) {
        error_setg(&err, "'%s' timed out after %d ms%s", call->name, call->wishes.timeout,
                   is_sent ? "" : ", before it could be sent");
    }
    qapi_client_end_call(client, list, call, err ? QAPI_CLIENT_TIMED_OUT : QAPI_CLIENT_OK, err);
}

static void expire_calls_in(QapiClient *client, QapiClientCalls *list, int64_t now)
{
    for (QapiClientCall *call = list->first, *next; call; call = next) {
        next = call->next;
        if (call->name && call->deadline <= now) {
            time_out_call(client, list, call);
        } else {
            watch_deadline(client, call);
        }
    }
}

void qapi_client_expire(QapiClient *client, int64_t now)
{
    if (now >= client->first_deadline) {
        client->first_deadline = INT64_MAX;
        expire_calls_in(client, &client->sent, now);
        expire_calls_in(client, &client->unsent, now);
    }
}

/* A server that obeys 'quit' or 'guest-shutdown' may be gone before it can answer. */
static void cut_off_calls(QapiClient *client, QapiClientCalls *list, bool may_succeed)
{
    while (list->first) {
        QapiClientCall *call = list->first;
        bool is_last_wish = call->name && !call->result_type &&
                            (call->is_silent || strcmp(call->name, "quit") == 0);
        Error *err = NULL;

        if (call->name && !(may_succeed && is_last_wish)) {
            error_setg(&err, "'%s' got no reply: %s", call->name, client->farewell);
        }
        qapi_client_end_call(client, list, call, err ? QAPI_CLIENT_CLOSED : QAPI_CLIENT_OK, err);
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
    client->first_deadline = INT64_MAX;
    cut_off_calls(client, &client->sent, !reason);
    cut_off_calls(client, &client->unsent, false);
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
    QapiClientCall *call = client->ended.first;
    QapiClientWishes wishes;
    QapiResult result;
    Error *err = NULL;

    if (!call) {
        return false;
    }
    wishes = call->wishes;
    unlink_call(&client->ended, call);
    result = qapi_client_collect(client, call, &err);
    wishes.then(&result, err, wishes.opaque);
    return true;
}
