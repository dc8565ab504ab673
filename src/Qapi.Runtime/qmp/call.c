/*
 * From a request's text to its reply's. A sound request for a generated command needs no JSON value
 * but its id. Any other is read again as one, and so gets the errors that qmp_dispatch() gives.
 */
#include "../visit/typed.h"
#include "session-internal.h"

/* The values of a request's members, or NULL for those that it lacks. */
typedef struct QapiEnvelope {
    const QapiToken *name;
    const QapiToken *arguments;
    const QapiToken *id;
    bool is_oob;
} QapiEnvelope;

static bool open_envelope(const QapiToken *request, QapiEnvelope *envelope)
{
    const QapiToken *end = qapi_token_after(request);

    if (request->type != QTYPE_QDICT) {
        return false;
    }
    for (const QapiToken *key = request + 1; key < end; key = qapi_token_after(key + 1)) {
        bool is_oob = qapi_token_is(key, "exec-oob");
        const QapiToken **value = is_oob || qapi_token_is(key, "execute") ? &envelope->name
                                  : qapi_token_is(key, "arguments")       ? &envelope->arguments
                                  : qapi_token_is(key, "id")              ? &envelope->id
                                                                          : NULL;

        if (!value || *value) {
            return false;
        }
        *value = key + 1;
        envelope->is_oob |= is_oob;
    }
    return envelope->name && envelope->name->type == QTYPE_QSTRING;
}

static bool choose_command(QapiCall *call, const char *name, bool is_oob, Error **errp)
{
    const QmpCommand *cmd = qapi_session_resolve(call->session, name, errp);

    if (!qapi_check_command(cmd, name, is_oob, errp)) {
        return false;
    }
    call->fn = cmd->fn;
    call->handler =
        cmd->generated && cmd->generated->marshaller == cmd->fn ? cmd->generated->handler : NULL;
    call->replies_to_success = qmp_has_success_response(cmd);

    /* A guest agent's client skips stale output up to a byte 0xFF, which this reply must carry. */
    call->is_delimited =
        call->session->options.guest_agent && strcmp(name, "guest-sync-delimited") == 0;
    return true;
}

/* After false, the call holds nothing to free. */
static bool read_quickly(QapiCall *call, const QapiToken *request)
{
    static const QapiToken no_arguments = { .type = QTYPE_QDICT, .u.span = 1 };
    QapiEnvelope envelope = { 0 };
    char name[128];

    if (!open_envelope(request, &envelope) || envelope.name->size >= sizeof(name) ||
        (envelope.is_oob && !call->session->has_oob)) {
        return false;
    }
    memcpy(name, envelope.name->u.text, envelope.name->size);
    name[envelope.name->size] = '\0';
    if (!choose_command(call, name, envelope.is_oob, NULL) || !call->handler ||
        !qapi_quick_read(envelope.arguments ? envelope.arguments : &no_arguments, &call->arguments,
                         call->handler->arguments, &qapi_policy, call->session->budget)) {
        return false;
    }
    call->id = envelope.id ? qapi_token_value(envelope.id, NULL) : NULL;
    if (envelope.id && !call->id) {
        qapi_release(call->arguments, call->handler->arguments);
        call->arguments = NULL;
    }
    return call->arguments != NULL;
}

static void read_from_value(QapiCall *call, const QDict *request)
{
    const char *name = qapi_check_request(request, call->session->has_oob, &call->err);
    QDict *args;

    call->id = request ? qobject_ref(qdict_get(request, "id")) : NULL;
    if (!name || !choose_command(call, name, qmp_is_oob(request), &call->err)) {
        return;
    }
    args = qdict_get_qdict(request, "arguments");
    if (call->handler) {
        call->arguments = qapi_arguments_within(args, call->handler->arguments,
                                                call->session->budget, &call->err);
    } else {
        call->arguments = args ? qobject_ref(args) : qdict_new();
    }
}

void qapi_call_read(QapiCall *call, const char *text)
{
    QapiTape tape;
    const QapiToken *token =
        qapi_tape_read(&tape, text, qapi_session_limits(call->session), &call->err);
    QObject *request =
        token && !read_quickly(call, token) ? qapi_token_value(token, &call->err) : NULL;

    qapi_tape_clear(&tape);
    if (request) {
        read_from_value(call, qobject_to(QDict, request));
        qobject_unref(request);
    }
}

/* Takes over the result. That of a generated command's handler means nothing after an error. */
static void write_return(QapiCall *call, const void *result, QapiBuffer *reply)
{
    const QapiType *type = call->handler ? call->handler->result : NULL;
    QObject *value = call->handler || !result ? NULL : qapi_pointer_in(result);
    bool has_succeeded = !call->err;

    if (has_succeeded && call->replies_to_success) {
        qapi_buffer_add(reply, call->is_delimited ? "\xFF{\"return\": " : "{\"return\": ");
        if (type) {
            qapi_write_typed(reply, result, type, &qapi_policy, &call->err);
        } else if (value) {
            qapi_json_write(reply, value, false);
        } else {
            qapi_buffer_add(reply, "{}");
        }
    }
    if (has_succeeded && type) {
        qapi_release_slot(result, type);
    }
    qobject_unref(value);
}

static void write_failure(Error *err, QapiBuffer *reply)
{
    QDict *response = qmp_error_response(err);

    reply->length = 0;
    qapi_buffer_add(reply, "{\"error\": ");
    qapi_json_write(reply, qdict_get(response, "error"), false);
    qobject_unref(response);
}

void qapi_call_write(QapiCall *call, const void *result, QapiBuffer *reply)
{
    write_return(call, result, reply);
    if (call->err) {
        write_failure(call->err, reply);
    }
    if (reply->length) {
        if (call->id) {
            qapi_buffer_add(reply, ", \"id\": ");
            qapi_json_write(reply, call->id, false);
        }
        qapi_buffer_put(reply, '}');
    }
}

void qapi_call_clear(QapiCall *call)
{
    if (call->handler) {
        qapi_release(call->arguments, call->handler->arguments);
    } else {
        qobject_unref((QDict *)call->arguments);
    }
    qobject_unref(call->id);
}

void qapi_call_run(QapiCall *call, QapiBuffer *reply)
{
    QapiResult result = { 0 };

    if (!call->err) {
        qapi_run_as_current(call, &result);
    }
    if (call->later) {
        error_free(call->err);
    } else {
        qapi_call_write(call, &result, reply);
    }
    qapi_call_clear(call);
}
