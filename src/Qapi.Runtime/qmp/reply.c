/* Replies that are given after their handler has returned. */
#include "session-internal.h"

QapiReply *qapi_reply_later(void)
{
    QapiCall *call = qapi_current_call();
    QapiCall *request = call && call->outer ? call->outer : call;
    QapiReply *reply;

    if (!call) {
        qapi_panic("qapi_reply_later: no handler is running");
    }
    if (call->later) {
        return call->later;
    }
    reply = qapi_malloc0(sizeof(*reply));
    reply->call = (QapiCall){
        .session = request->session,
        .handler = call->handler,
        .arguments = call->arguments,
        .id = request->id,
        .replies_to_success = request->replies_to_success,
        .is_delimited = request->is_delimited,
    };
    call->arguments = NULL;
    request->id = NULL;
    call->later = request->later = reply;
    reply->lane = request->lane;
    if (reply->lane) {
        reply->lane->awaited = reply;
        reply->mailbox = request->session->options.mailbox;
    }
    if (reply->mailbox && reply->mailbox->expect) {
        reply->mailbox->expect(reply->mailbox);
    }
    return reply;
}

/* The result becomes text here, so the session's thread never sees the answering thread's values.
 */
static void give(QapiReply *reply, const void *result, Error *err)
{
    reply->call.err = err;
    qapi_call_write(&reply->call, result, &reply->text);
    if (reply->mailbox) {
        reply->mailbox->post(reply->mailbox, qapi_session_take_reply, reply);
    } else {
        qapi_session_take_reply(reply);
    }
}

void qapi_reply_send(QapiReply *reply, const void *result)
{
    Error *err = NULL;

    if (!result && reply->call.handler && reply->call.handler->result) {
        error_setg(&err, "The command's handler gave no result");
    }
    give(reply, result, err);
}

void qapi_reply_fail(QapiReply *reply, Error *err)
{
    if (!err) {
        error_setg(&err, "The command's handler failed, and gave no reason");
    }
    give(reply, NULL, err);
}
