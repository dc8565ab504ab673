/* What a client sends, and when: the negotiation, an agent's synchronisation, and the calls. */
#include "client-internal.h"

enum {
    MOST_IN_BAND = 7, /* QEMU stops reading, out-of-band commands too, when it has queued eight */
    LAST_SYNC_INTERVAL = 16000
};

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
    size_t in_band =
        client->calls[QAPI_STAGE_SENT].count + client->calls[QAPI_STAGE_SENT_SILENT].count;

    if (client->options.guest_agent) {
        return !in_band;
    }
    return !(call->wishes.has_fd && client->is_passing_fd) &&
           (!client->has_oob || call->wishes.is_oob || in_band < MOST_IN_BAND);
}

/* NULL if none may go now. */
static QapiClientCall *next_call_to_send(const QapiClient *client)
{
    QapiClientCall *call = client->calls[QAPI_STAGE_UNSENT_OOB].first;

    call = call ? call : client->calls[QAPI_STAGE_UNSENT].first;
    return call && has_its_turn(client, call) ? call : NULL;
}

static void send_call(QapiClient *client, QapiClientCall *call)
{
    if (call->wishes.is_oob && !client->has_oob) {
        Error *err = NULL;

        error_setg(&err, "Cannot call '%s' out of band, which the server does not offer",
                   call->name);
        qapi_client_end_call(client, call, QAPI_CLIENT_BAD_CALL, err);
        return;
    }
    qapi_client_mark_sent(client, call);
    client->outgoing = call;
    transmit_request(client, &call->request, call->wishes.has_fd ? call->wishes.fd : -1);
    client->outgoing = NULL;
}

void qapi_client_send_due(QapiClient *client)
{
    QapiClientCall *call;

    if (client->farewell) {
        return;
    }
    if (client->phase == QAPI_PHASE_GREETED) {
        send_negotiation(client);
    } else if (qapi_client_is_syncing(client) && qapi_client_now(client) >= client->sync_due) {
        send_sync(client);
    }
    while (client->phase == QAPI_PHASE_READY && !client->farewell &&
           (call = next_call_to_send(client)) != NULL) {
        send_call(client, call);
    }
}
