/* A session's life, and the order in which its work is done. */
#include "session-internal.h"

enum { MEBIBYTE = 1 << 20 };

static void free_reply(QapiReply *reply)
{
    qapi_call_clear(&reply->call);
    free(reply->text.data);
    free(reply);
}

static void send_awaited(QapiSession *session, QapiLane *lane)
{
    QapiReply *reply = lane->awaited;
    QapiBuffer text = reply->text;

    reply->text.data = NULL;
    free_reply(reply);
    if (text.length) {
        qapi_session_send(session, &text);
    }
    lane->awaited = NULL;
}

static void serve_next(QapiSession *session, QapiLane *lane)
{
    QapiBuffer reply = { 0 };
    const char *text;

    lane->is_busy = true;
    lane->call = (QapiCall){ .session = session, .lane = lane };
    text = qapi_lane_next(session, lane, &lane->call.err);
    if (text) {
        qapi_call_read(&lane->call, text);
        qapi_queue_drop_first(&lane->waiting);
    }
    qapi_call_run(&lane->call, &reply);
    if (reply.length) {
        qapi_session_send(session, &reply);
    } else if (lane->awaited && lane->awaited->is_given) {
        send_awaited(session, lane);
    }
    lane->is_busy = false;
}

static bool is_ready(const QapiLane *lane)
{
    return !lane->is_busy && !lane->awaited && !qapi_lane_is_empty(lane);
}

/* No command starts while its reply could not be sent, so replies cannot pile up. */
static QapiLane *ready_lane(QapiSession *session)
{
    if (session->is_paused || session->is_sending || session->out_of_band.is_busy) {
        return NULL;
    }
    if (is_ready(&session->out_of_band)) {
        return &session->out_of_band;
    }
    return is_ready(&session->in_band) ? &session->in_band : NULL;
}

/*
 * Input is queued before anything runs, so that an out-of-band command overtakes, and a handler can
 * read into the buffer that was fed. Returns whether no input is left over.
 */
static bool serve_waiting(QapiSession *session)
{
    while (!session->is_closed) {
        bool has_taken_all = qapi_session_take_input(session);
        QapiLane *lane = ready_lane(session);

        if (!lane) {
            return has_taken_all;
        }
        serve_next(session, lane);
    }
    return true;
}

static void use_up_input(QapiSession *session)
{
    while (!serve_waiting(session)) {
        qapi_session_refuse_next(session);
    }
}

static void clear_lane(QapiLane *lane)
{
    qapi_queue_clear(&lane->waiting);
    if (lane->awaited) {
        lane->awaited->lane = NULL;
    }
}

/* Ends a call from outside, after which the session may be gone. */
static void leave(QapiSession *session)
{
    serve_waiting(session);
    if (--session->calls == 0 && session->is_closed) {
        clear_lane(&session->in_band);
        clear_lane(&session->out_of_band);
        qapi_queue_clear(&session->held);
        free(session->framer.text.data);
        free(session);
    }
}

static void send_value(QapiSession *session, const QObject *value)
{
    QapiBuffer message = { 0 };

    qapi_json_write(&message, value, false);
    qapi_session_send(session, &message);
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
    send_value(session, greeting);
    qobject_unref(greeting);
}

static size_t at_most(size_t value, size_t limit)
{
    return value < limit ? value : limit;
}

static void set_limits(QapiSession *session)
{
    enum { STRUCT_BYTES_PER_BYTE = 32 };
    QapiSessionOptions *options = &session->options;
    size_t size = options->max_message_size ? options->max_message_size : QAPI_MAX_MESSAGE_SIZE;

    /* No buffer can be larger, and the sums below cannot overflow. */
    size = at_most(size, SIZE_MAX / 4);
    options->max_message_size = session->framer.size_limit = size;
    options->max_depth = options->max_depth ? options->max_depth : QAPI_MAX_NESTING;
    session->framer.depth_limit = options->max_depth;
    session->room = size + MEBIBYTE;
    session->budget = STRUCT_BYTES_PER_BYTE * at_most(size, 4 * QAPI_MAX_VALUES) + MEBIBYTE;
}

QapiSession *qapi_session_new(const QapiSessionOptions *options)
{
    QapiSession *session;

    if (!options->commands || !options->send) {
        qapi_panic("qapi_session_new: the options need 'commands' and 'send'");
    }
    session = qapi_malloc0(sizeof(*session));
    session->options = *options;
    set_limits(session);
    if (!options->guest_agent) {
        greet(session, options->version);
    }
    return session;
}

void qapi_session_feed(QapiSession *session, const void *bytes, size_t size)
{
    session->calls++;
    if (size) {
        /* The rest of a feed that is still under way comes first. */
        use_up_input(session);
        session->input = bytes;
        session->input_size = size;
        use_up_input(session);
    }
    leave(session);
}

void qapi_session_take_reply(void *given)
{
    QapiReply *reply = given;
    QapiSession *session = reply->call.session;

    if (!reply->lane) {
        free_reply(reply);
    } else if (reply->lane->is_busy) {
        reply->is_given = true;
    } else {
        session->calls++;
        send_awaited(session, reply->lane);
        leave(session);
    }
}

static bool has_work(const QapiLane *lane)
{
    return lane->is_busy || lane->awaited || !qapi_lane_is_empty(lane);
}

bool qapi_session_is_idle(const QapiSession *session)
{
    return !has_work(&session->in_band) && !has_work(&session->out_of_band) && !session->held.count;
}

void qapi_session_send_event(QapiSession *session, const QDict *event)
{
    if (!session->is_negotiated) {
        return;
    }
    if (session->held.bytes >= session->room) {
        session->lost_events++;
        return;
    }
    session->calls++;
    send_value(session, QOBJECT(event));
    leave(session);
}

uint64_t qapi_session_lost_events(const QapiSession *session)
{
    return session->lost_events;
}

void qapi_session_pause_output(QapiSession *session)
{
    session->is_paused = true;
}

void qapi_session_resume_output(QapiSession *session)
{
    session->calls++;
    session->is_paused = false;
    qapi_session_send_held(session);
    leave(session);
}

void qapi_session_free(QapiSession *session)
{
    if (session) {
        session->calls++;
        session->is_closed = true;
        leave(session);
    }
}

void *qapi_session_opaque(const QapiSession *session)
{
    return session->options.opaque;
}
