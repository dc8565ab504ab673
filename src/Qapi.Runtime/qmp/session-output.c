/* Hands messages to the send callback, which is never entered twice. */
#include "../json/indent.h"
#include "session-internal.h"

static bool can_send(const QapiSession *session)
{
    return !session->is_sending && !session->is_paused && !session->is_closed;
}

static void call_send(QapiSession *session, const char *text, size_t length)
{
    session->is_sending = true;
    session->options.send(session->options.opaque, text, length);
    session->is_sending = false;
}

void qapi_session_send_held(QapiSession *session)
{
    while (session->held.count && can_send(session)) {
        const char *text = qapi_queue_first(&session->held);

        call_send(session, text, strlen(text));
        qapi_queue_drop_first(&session->held);
    }
}

void qapi_session_send(QapiSession *session, QapiBuffer *message)
{
    if (session->options.pretty) {
        qapi_json_indent(message, session->room);
    }
    qapi_buffer_add(message, session->options.guest_agent ? "\n" : "\r\n");
    message->data[message->length] = '\0';
    if (can_send(session)) {
        call_send(session, message->data, message->length);
    } else if (!session->is_closed) {
        qapi_queue_add(&session->held, message->data, message->length);
    }
    free(message->data);
    qapi_session_send_held(session);
}
