/* The life of a call: it waits its turn, is sent, and ends by a reply, a timeout or a hang-up. */
#include "client-internal.h"

enum {
    MOST_IN_BAND = 7, /* QEMU stops reading, out-of-band commands too, when it has queued eight */
    FIRST_SYNC_INTERVAL = 1000,
    LAST_SYNC_INTERVAL = 16000
};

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

static void transmit_request(QapiClient *client, QapiBuffer *text, int fd)
{
    client->is_sending = true;
    client->transport.send(client->transport.opaque, text->data, text->length, fd);
    client->is_sending = false;
    free(qapi_buffer_take(text));
}

/* Each attempt has a new number, so that the answer to the last one is the last in the stream. */
static void send_sync(QapiClient *client)
{
    QapiBuffer text = { 0 };

    client->sync_due = qapi_client_deadline(client, client->sync_interval);
    client->sync_interval *= client->sync_interval < LAST_SYNC_INTERVAL ? 2 : 1;
    qapi_buffer_printf(&text,
                       "\xFF{\"execute\": \"guest-sync-delimited\", "
                       "\"arguments\": {\"id\": %" PRId64 "}}\n",
                       ++client->sync_number);
    transmit_request(client, &text, -1);
}

static void send_negotiation(QapiClient *client)
{
    QapiBuffer text = { 0 };

    client->phase = QAPI_PHASE_NEGOTIATING;
    qapi_buffer_printf(&text, "{\"execute\": \"qmp_capabilities\", %s\"id\": 0}\n",
                       client->has_oob ? "\"arguments\": {\"enable\": [\"oob\"]}, " : "");
    transmit_request(client, &text, -1);
}

/* QEMU holds the descriptors of one message at a time. */
static bool has_its_turn(const QapiClient *client, const QapiClientCall *call)
{
    bool is_limited = client->has_oob && !call->wishes.is_oob;
    size_t in_band = 0;

    if (client->options.guest_agent) {
        return !client->sent.first;
    }
    for (const QapiClientCall *other = client->sent.first;
         other && (is_limited || call->wishes.has_fd); other = other->next) {
        in_band += !other->wishes.is_oob;
        if (call->wishes.has_fd && other->wishes.has_fd) {
            return false;
        }
    }
    return !is_limited || in_band < MOST_IN_BAND;
}

static void send_first_call(QapiClient *client)
{
    QapiClientCall *call = client->unsent.first;

    if (call->wishes.is_oob && !client->has_oob) {
        Error *err = NULL;

        error_setg(&err, "Cannot call '%s' out of band, which the server does not offer",
                   call->name);
        qapi_client_end_call(client, &client->unsent, call, QAPI_CLIENT_BAD_CALL, err);
        return;
    }
    unlink_call(&client->unsent, call);
    link_call_after(&client->sent, client->sent.last, call);
    if (call->is_silent) {
        int64_t enough = qapi_client_deadline(client, client->options.silence);

        call->deadline = enough < call->deadline ? enough : call->deadline;
        watch_deadline(client, call);
    }
    transmit_request(client, &call->request, call->wishes.has_fd ? call->wishes.fd : -1);
}

void qapi_client_send_due(QapiClient *client)
{
    if (client->farewell) {
        return;
    }
    if (client->phase == QAPI_PHASE_GREETED) {
        send_negotiation(client);
    } else if (qapi_client_is_syncing(client) && qapi_client_now(client) >= client->sync_due) {
        send_sync(client);
    }
    while (client->phase == QAPI_PHASE_READY && !client->farewell && client->unsent.first &&
           has_its_turn(client, client->unsent.first)) {
        send_first_call(client);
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
