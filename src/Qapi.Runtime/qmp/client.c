/* A client from its start to its end, and the loop that moves it on. */
#include "client-internal.h"

#include <limits.h>
#include <time.h>

enum { USUAL_CALL_TIMEOUT = 120000, USUAL_REPLY_SIZE = 128 << 20, USUAL_KEPT_EVENTS = 4096 };

/* Differs from the numbers of earlier clients, whose answers may still be in the stream. */
static int64_t fresh_number(const QapiClient *client)
{
    uint64_t seed = ((uint64_t)time(NULL) << 32) ^ (uint64_t)qapi_client_now(client) ^
                    ((uint64_t)(uintptr_t)client << 12) ^ ((uint64_t)clock() << 20);

    return (int64_t)(seed * UINT64_C(0x9E3779B97F4A7C15) >> 12);
}

QapiClient *qapi_client_create(const QapiClientTransport *transport,
                               const QapiClientOptions *options)
{
    QapiClient *client = qapi_malloc0(sizeof(*client));
    QapiClientOptions *own = &client->options;

    client->transport = *transport;
    if (options) {
        *own = *options;
    }
    own->timeout = own->timeout ? own->timeout : USUAL_CALL_TIMEOUT;
    own->silence = own->silence ? own->silence : QAPI_USUAL_SILENCE;
    own->max_events = own->max_events ? own->max_events : USUAL_KEPT_EVENTS;
    own->max_message_size = !own->max_message_size              ? USUAL_REPLY_SIZE
                            : own->max_message_size > INT32_MAX ? INT32_MAX
                                                                : own->max_message_size;
    client->framer.size_limit = own->max_message_size;
    client->framer.depth_limit = QAPI_MAX_NESTING;
    client->event_time = -1;
    client->reported = qdict_new();
    if (own->guest_agent) {
        client->sync_number = fresh_number(client);
        qapi_client_resync(client);
    }
    return client;
}

void qapi_client_scatter_ids(QapiClient *client)
{
    enum { LEAST_ID = 1 << 20, ID_BITS = 30, NUMBER_BITS = 52 };

    client->negotiation_id = LEAST_ID + (fresh_number(client) >> (NUMBER_BITS - ID_BITS));
    client->last_id = client->negotiation_id;
}

/* A call that a callback makes runs no callbacks, so they keep their order and cannot nest. */
static void run_client_callbacks(QapiClient *client)
{
    if (!client->is_calling_back) {
        client->is_calling_back = true;
        while (qapi_client_tell_event(client) || qapi_client_tell_reply(client)) {
        }
        client->is_calling_back = false;
    }
}

void qapi_client_advance(QapiClient *client)
{
    if (client->is_sending) {
        return;
    }
    do {
        if (client->is_freed && client->phase != QAPI_PHASE_CLOSED) {
            qapi_client_shut(client, "the client was freed");
        }
        qapi_client_send_due(client);
        run_client_callbacks(client);
    } while (qapi_client_take_input(client) ||
             (client->is_freed && client->phase != QAPI_PHASE_CLOSED));
}

void qapi_client_leave(QapiClient *client)
{
    if (--client->users || !client->is_freed) {
        return;
    }
    if (client->transport.release) {
        client->transport.release(client->transport.opaque);
    }
    qapi_client_clear_events(client);
    qapi_gaps_free(client->gaps);
    qobject_unref(client->wishes.arguments);
    qobject_unref(client->reported);
    qobject_unref(client->greeting);
    free(client->missing);
    free((void *)client->buckets);
    free((void *)client->deadlines.calls);
    free(client->framer.text.data);
    free(client->input.data);
    free(client->farewell);
    free(client);
}

static void attend_client(QapiClient *client)
{
    client->users++;
    qapi_client_advance(client);
    qapi_client_leave(client);
}

void qapi_client_free(QapiClient *client)
{
    if (client) {
        client->is_freed = true;
        attend_client(client);
    }
}

void qapi_client_feed(QapiClient *client, const void *bytes, size_t size)
{
    if (size && !client->farewell) {
        qapi_buffer_append(&client->input, bytes, size);
    }
    attend_client(client);
}

void qapi_client_hang_up(QapiClient *client, const char *reason)
{
    if (!client->farewell) {
        client->farewell = qapi_strdup(reason ? reason : "the server closed the connection");
    }
    attend_client(client);
}

int qapi_client_patience(const QapiClient *client, int64_t deadline)
{
    int64_t now = qapi_client_now(client);

    if (client->deadlines.count && client->deadlines.calls[0]->deadline < deadline) {
        deadline = client->deadlines.calls[0]->deadline;
    }
    if (qapi_client_wants_sync(client) && client->sync_due < deadline) {
        deadline = client->sync_due;
    }
    if (deadline == INT64_MAX) {
        return -1;
    }
    return deadline <= now ? 0 : deadline - now > INT_MAX ? INT_MAX : (int)(deadline - now);
}

int qapi_client_tick(QapiClient *client)
{
    int patience;

    client->users++;
    if (!client->is_sending) {
        qapi_client_expire(client, qapi_client_now(client));
    }
    qapi_client_advance(client);
    patience = qapi_client_patience(client, INT64_MAX);
    qapi_client_leave(client);
    return patience;
}

const QDict *qapi_client_greeting(const QapiClient *client)
{
    return client->greeting;
}

void qapi_client_set_timeout(QapiClient *client, int timeout)
{
    client->options.timeout = timeout ? timeout : USUAL_CALL_TIMEOUT;
}
