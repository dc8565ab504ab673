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
static void send_sync_request(QapiClient *client, const char *prefix)
{
    QapiBuffer text = { 0 };

    qapi_buffer_printf(&text,
                       "%s{\"execute\": \"guest-sync-delimited\", "
                       "\"arguments\": {\"id\": %" PRId64 "}}\n",
                       prefix, ++client->sync_number);
    transmit_request(client, &text, -1);
}

static void send_sync(QapiClient *client)
{
    client->sync_due = qapi_client_deadline(client, client->sync_interval);
    client->sync_interval *= client->sync_interval < LAST_SYNC_INTERVAL ? 2 : 1;
    send_sync_request(client, "\xFF");
}

static void send_negotiation(QapiClient *client)
{
    QapiBuffer text = { 0 };

    client->phase = QAPI_PHASE_NEGOTIATING;
    qapi_buffer_printf(&text, "{\"execute\": \"qmp_capabilities\", %s\"id\": %" PRId64 "}\n",
                       client->has_oob ? "\"arguments\": {\"enable\": [\"oob\"]}, " : "",
                       client->negotiation_id);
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

    /* An agent that goes on answers this at once. A 0xFF would bring an error of its own. */
    if (client->options.guest_agent && call->stage == QAPI_STAGE_SENT_SILENT && !client->farewell) {
        send_sync_request(client, "");
    }
}

/* False if nothing may go now. */
static bool send_one_message(QapiClient *client)
{
    QapiClientCall *call = next_call_to_send(client);

    /* The host's socket outlives an agent, so silence counts only from one that just answered. */
    if (client->options.guest_agent && call && call->is_silent && !call->has_own_sync) {
        call->has_own_sync = true;
        qapi_client_resync(client);
    }
    if (client->phase == QAPI_PHASE_GREETED) {
        send_negotiation(client);
    } else if (qapi_client_wants_sync(client) && qapi_client_now(client) >= client->sync_due) {
        send_sync(client);
    } else if (client->phase == QAPI_PHASE_READY && call) {
        send_call(client, call);
    } else {
        return false;
    }
    return true;
}

void qapi_client_send_due(QapiClient *client)
{
    while (!client->farewell && send_one_message(client)) {
    }
}
