/* Cuts what the server sends into messages, and files each. None of the program's code runs. */
#include "client-internal.h"
#include "../json/text.h"

enum { SYNC_MARK = 0xFF };

static void restart_framer(QapiFramer *framer)
{
    qapi_framer_next(framer);
    *framer = (QapiFramer){ .size_limit = framer->size_limit,
                            .depth_limit = framer->depth_limit,
                            .text = framer->text };
}

static bool token_is_int64(const QapiToken *token)
{
    return token->type == QTYPE_QNUM && token->kind == QNUM_I64;
}

static bool token_is_integer(const QapiToken *token, int64_t value)
{
    return token && token_is_int64(token) && token->u.i64 == value;
}

static Error *error_in_reply(const QapiToken *error)
{
    char *error_class = qapi_token_text(qapi_token_member(error, "class"));
    char *description = qapi_token_text(qapi_token_member(error, "desc"));
    Error *err = NULL;

    error_set(&err, error_class, "%s", description ? description : "The server gave no reason");
    free(error_class);
    free(description);
    return err;
}

/* A QEMU on standard output prints its other text until its main loop answers the negotiation. */
static bool may_get_text(const QapiClient *client)
{
    return client->phase == QAPI_PHASE_UNGREETED || client->phase == QAPI_PHASE_GREETED ||
           client->phase == QAPI_PHASE_NEGOTIATING;
}

/* An agent's stream can be put right, but after such a fault QMP's cannot be trusted. */
static void take_fault(QapiClient *client, const char *fault)
{
    QapiClientCall *call = qapi_client_oldest_call(client, QAPI_STAGE_SENT, QAPI_STAGE_SENT_SILENT);
    QapiBuffer text = { 0 };
    Error *err = NULL;

    if (may_get_text(client)) {
        restart_framer(&client->framer);
    } else if (client->phase == QAPI_PHASE_MARKED) {
        client->phase = QAPI_PHASE_UNSYNCED;
    } else if (client->options.guest_agent) {
        qapi_client_resync(client);
        if (call) {
            error_setg(&err, "Cannot read the reply to '%s': the agent sent %s", call->name, fault);
            qapi_client_end_call(client, call, QAPI_CLIENT_BAD_REPLY, err);
        }
    } else {
        qapi_buffer_printf(&text, "the server sent %s", fault);
        qapi_client_shut(client, text.data);
        free(text.data);
    }
}

static void take_greeting(QapiClient *client, const QapiToken *greeting)
{
    const QapiToken *offers = qapi_token_member(greeting, "capabilities");

    if (!greeting || greeting->type != QTYPE_QDICT) {
        return;
    }
    client->greeting = qobject_to(QDict, qapi_token_value(greeting, NULL));
    client->phase = QAPI_PHASE_GREETED;
    if (offers && offers->type == QTYPE_QLIST) {
        for (const QapiToken *offer = offers + 1; offer < qapi_token_after(offers);
             offer = qapi_token_after(offer)) {
            client->has_oob |= offer->type == QTYPE_QSTRING && qapi_token_is(offer, "oob");
        }
    }
}

/* Replies to an earlier client may come first. */
static void take_negotiation(QapiClient *client, const QapiToken *id, const QapiToken *error)
{
    Error *err;

    if (id ? !token_is_integer(id, client->negotiation_id) : error || client->wants_echo) {
        client->has_bare_reply |= !id && !error;
        return;
    }
    if (!error) {
        client->phase = QAPI_PHASE_READY;
        return;
    }
    err = error_in_reply(error);
    error_prepend(&err, "the server refused 'qmp_capabilities': ");
    qapi_client_shut(client, error_get_pretty(err));
    error_free(err);
}

/*
 * In-band replies come in order, so one without an id is the oldest call's. A command without a
 * success response cannot have a "return", but an agent's is followed by a request that does.
 */
static QapiClientCall *call_of_reply(const QapiClient *client, const QapiToken *id, bool is_error)
{
    if (client->options.guest_agent) {
        return qapi_client_oldest_call(client, QAPI_STAGE_SENT, QAPI_STAGE_SENT_SILENT);
    }
    if (id) {
        return token_is_int64(id) ? qapi_client_sent_call(client, id->u.i64) : NULL;
    }
    return qapi_client_oldest_call(client, QAPI_STAGE_SENT,
                                   is_error ? QAPI_STAGE_SENT_SILENT : QAPI_STAGE_SENT);
}

/* An in-band reply shows that the silent commands before it have succeeded. */
static void pass_silent_calls(QapiClient *client, const QapiClientCall *answered)
{
    const QapiClientCalls *silent = &client->calls[QAPI_STAGE_SENT_SILENT];

    while (answered->stage != QAPI_STAGE_SENT_OOB && silent->first &&
           silent->first->id < answered->id) {
        qapi_client_end_call(client, silent->first, QAPI_CLIENT_OK, NULL);
    }
}

static void take_reply(QapiClient *client, QapiClientCall *call, const QapiToken *value,
                       const QapiToken *error)
{
    bool frees_the_way = call->stage == QAPI_STAGE_SENT && !call->previous;
    QapiClientStatus status = QAPI_CLIENT_OK;
    Error *err = NULL;

    /* More may follow: errors for a request that the agent cannot parse, or the probe's answer. */
    if (client->options.guest_agent && (error || call->is_silent)) {
        qapi_client_resync(client);
    }
    pass_silent_calls(client, call);
    if (error) {
        status = QAPI_CLIENT_REFUSED;
        err = error_in_reply(error);
    } else if (call->result_type && !qapi_read_tolerantly(value, &call->result, call->result_type,
                                                          &client->options, &call->gaps, &err)) {
        status = QAPI_CLIENT_BAD_REPLY;
        memset(&call->result, 0, sizeof(call->result));
        error_prepend(&err, "Cannot read the reply to '%s': ", call->name);
    }
    qapi_client_end_call(client, call, status, err);
    if (frees_the_way) {
        qapi_client_catch_up(client);
    }
}

/* An object that is no greeting, event or awaited reply is skipped. */
static void take_server_message(QapiClient *client, const QapiToken *message)
{
    const QapiToken *value = qapi_token_member(message, "return");
    const QapiToken *error = qapi_token_member(message, "error");
    const QapiToken *id = qapi_token_member(message, "id");
    char *event = qapi_token_text(qapi_token_member(message, "event"));
    QapiClientCall *call = value || error ? call_of_reply(client, id, error != NULL) : NULL;

    if (client->phase == QAPI_PHASE_MARKED) {
        client->phase =
            token_is_integer(value, client->sync_number) ? QAPI_PHASE_READY : QAPI_PHASE_UNSYNCED;
        client->has_synced |= client->phase == QAPI_PHASE_READY;
    } else if (event && !client->options.guest_agent) {
        qapi_client_keep_event(client, event, &client->framer.text);
    } else if (client->phase == QAPI_PHASE_UNGREETED) {
        take_greeting(client, qapi_token_member(message, "QMP"));
    } else if (client->phase == QAPI_PHASE_NEGOTIATING && (value || error)) {
        take_negotiation(client, id, error);
    } else if (call) {
        take_reply(client, call, value, error);
    }
    free(event);
}

static void take_framed_text(QapiClient *client)
{
    QapiTape tape;
    const QapiToken *message =
        qapi_tape_read(&tape, client->framer.text.data, QAPI_USUAL_LIMITS, NULL);

    if (message && message->type == QTYPE_QDICT) {
        take_server_message(client, message);
    } else {
        take_fault(client, "a message that is no JSON object, or has too many values");
    }
    qapi_tape_clear(&tape);
}

static void take_finding(QapiClient *client)
{
    QapiFramer *framer = &client->framer;

    if (framer->found == QAPI_FOUND_MESSAGE) {
        take_framed_text(client);
    } else if (framer->found != QAPI_FOUND_BAD_BYTE) {
        take_fault(client, framer->found == QAPI_FOUND_TOO_DEEP
                               ? "a message that is nested too deeply"
                               : "a message that is larger than max_message_size");
    } else if (framer->bad_byte != SYNC_MARK || !client->options.guest_agent) {
        take_fault(client, "a byte that is not JSON");
    }
    qapi_framer_next(framer);
}

/* Only a brace starts a message: a line's first always, and so does one that follows a brace. */
static size_t frame_among_text(QapiClient *client, const char *bytes)
{
    bool starts_line = !client->is_in_line;
    bool follows_brace = client->is_after_brace;

    client->is_in_line = *bytes != '\n';
    client->is_after_brace =
        *bytes == '{' || (follows_brace && qapi_json_is_space((unsigned char)*bytes));
    if (*bytes == '{' &&
        (starts_line || (follows_brace && client->framer.state == QAPI_FRAMER_BETWEEN))) {
        restart_framer(&client->framer);
    }
    return *bytes == '{' || client->framer.text.length ? qapi_framer_read(&client->framer, bytes, 1)
                                                       : 1;
}

static size_t skip_to_sync_mark(QapiClient *client, const char *bytes, size_t size)
{
    const char *mark = memchr(bytes, SYNC_MARK, size);

    restart_framer(&client->framer);
    client->phase = mark ? QAPI_PHASE_MARKED : QAPI_PHASE_UNSYNCED;
    return mark ? (size_t)(mark - bytes) + 1 : size;
}

bool qapi_client_take_input(QapiClient *client)
{
    size_t size = client->input.length - client->input_taken;
    const char *bytes;

    if (!size || client->phase == QAPI_PHASE_CLOSED) {
        client->input.length = client->input_taken = 0;
        if (!client->farewell || client->phase == QAPI_PHASE_CLOSED) {
            return false;
        }
        qapi_client_shut(client, NULL);
        return true;
    }
    bytes = client->input.data + client->input_taken;
    client->input_taken += may_get_text(client) ? frame_among_text(client, bytes)
                           : client->phase == QAPI_PHASE_UNSYNCED
                               ? skip_to_sync_mark(client, bytes, size)
                               : qapi_framer_read(&client->framer, bytes, size);
    if (client->framer.found) {
        take_finding(client);
    }
    return true;
}
