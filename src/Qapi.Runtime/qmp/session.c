/* Moves messages in and out of a session. */
#include "../json/text.h"
#include "session-internal.h"

#ifdef _MSC_VER
static __declspec(thread) QapiSession *current;
#else
static _Thread_local QapiSession *current;
#endif

static void enqueue(void *opaque, QObject *request, Error *err)
{
    QapiSession *session = opaque;
    const QDict *members = qobject_to(QDict, request);
    bool is_oob = session->has_oob && members && qmp_is_oob(members);
    QapiQueue *queue = is_oob ? &session->out_of_band : &session->in_band;
    QapiPending *pending = qapi_malloc0(sizeof(*pending));

    pending->request = request;
    pending->err = err;
    *(queue->first ? &queue->last->next : &queue->first) = pending;
    queue->last = pending;
}

static QapiPending dequeue(QapiQueue *queue)
{
    QapiPending pending = *queue->first;

    free(queue->first);
    queue->first = pending.next;
    return pending;
}

static void discard(QapiQueue *queue)
{
    while (queue->first) {
        QapiPending pending = dequeue(queue);

        qobject_unref(pending.request);
        error_free(pending.err);
    }
}

/* The callback is never entered twice. What it causes to be sent follows when it returns. */
static void flush(QapiSession *session)
{
    if (session->is_sending) {
        return;
    }
    session->is_sending = true;
    while (session->output.length) {
        size_t size = session->output.length;
        char *messages = qapi_buffer_take(&session->output);

        for (size_t at = 0; at < size && !session->is_closed; at += strlen(messages + at) + 1) {
            session->options.send(session->options.opaque, messages + at, strlen(messages + at));
        }
        free(messages);
    }
    session->is_sending = false;
}

static void send_message(QapiSession *session, const char *before, const QDict *message)
{
    qapi_buffer_add(&session->output, before);
    qapi_json_write(&session->output, QOBJECT(message), session->options.pretty);
    qapi_buffer_add(&session->output, session->options.guest_agent ? "\n" : "\r\n");
    qapi_buffer_put(&session->output, '\0');
    flush(session);
}

/* A guest agent's client skips stale output up to a byte 0xFF, which this reply must carry. */
static bool needs_delimiter(const QapiSession *session, const QObject *request, const QDict *reply)
{
    return session->options.guest_agent && qdict_haskey(reply, "return") &&
           strcmp(qdict_get_str(qobject_to(QDict, request), "execute"), "guest-sync-delimited") ==
               0;
}

static void run_first(QapiSession *session, QapiQueue *queue)
{
    QapiPending pending = dequeue(queue);
    QapiSession *outer = current;
    QDict *reply;

    queue->is_running = true;
    current = session;
    reply = pending.err
                ? qmp_error_response(pending.err)
                : qapi_dispatch(qapi_session_resolve, session, pending.request, session->has_oob);
    current = outer;
    if (reply) {
        send_message(session, needs_delimiter(session, pending.request, reply) ? "\xFF" : "",
                     reply);
    }
    queue->is_running = false;
    qobject_unref(reply);
    qobject_unref(pending.request);
}

static void run_pending(QapiSession *session)
{
    while (!session->is_closed && !session->is_sending && !session->out_of_band.is_running) {
        if (session->out_of_band.first) {
            run_first(session, &session->out_of_band);
        } else if (session->in_band.first && !session->in_band.is_running) {
            run_first(session, &session->in_band);
        } else {
            return;
        }
    }
}

/* Ends a call from outside, after which the session may be gone. */
static void leave(QapiSession *session)
{
    run_pending(session);
    if (--session->calls == 0 && session->is_closed) {
        discard(&session->in_band);
        discard(&session->out_of_band);
        free(session->framer.text.data);
        free(session);
    }
}

static void greet(QapiSession *session, const QObject *version)
{
    QObject *greeting = qobject_from_json(
        "{'QMP': {'version': {'qemu': {'micro': 0, 'minor': 0, 'major': 0}, 'package': ''},"
        " 'capabilities': ['oob']}}",
        &error_abort);

    if (version) {
        qdict_put_obj(qdict_get_qdict((QDict *)greeting, "QMP"), "version", qobject_clone(version));
    }
    send_message(session, "", (QDict *)greeting);
    qobject_unref(greeting);
}

QapiSession *qapi_session_new(const QapiSessionOptions *options)
{
    QapiSession *session;

    if (!options->commands || !options->send) {
        qapi_panic("qapi_session_new: the options need 'commands' and 'send'");
    }
    session = qapi_malloc0(sizeof(*session));
    session->options = *options;
    session->framer.deliver = enqueue;
    session->framer.opaque = session;
    session->framer.size_limit =
        options->max_message_size ? options->max_message_size : QAPI_MAX_MESSAGE_SIZE;
    if (!options->guest_agent) {
        greet(session, options->version);
    }
    return session;
}

void qapi_session_feed(QapiSession *session, const void *bytes, size_t size)
{
    session->calls++;
    qapi_framer_feed(&session->framer, bytes, size);
    leave(session);
}

void qapi_session_send_event(QapiSession *session, const QDict *event)
{
    if (session->is_negotiated) {
        session->calls++;
        send_message(session, "", event);
        leave(session);
    }
}

void qapi_session_free(QapiSession *session)
{
    if (session) {
        session->calls++;
        session->is_closed = true;
        leave(session);
    }
}

QapiSession *qapi_session_current(void)
{
    return current;
}

void *qapi_session_opaque(const QapiSession *session)
{
    return session->options.opaque;
}
