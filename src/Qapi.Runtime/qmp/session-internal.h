/*
 * The insides of a session. Input is framed into two lanes, where it waits as text. A request
 * leaves its lane as a QapiCall, and its reply goes out at once unless output is held.
 *
 * docs/c-server.md derives the bound on a session's memory from the limits here.
 */
#ifndef QAPI_RUNTIME_SESSION_INTERNAL_H
#define QAPI_RUNTIME_SESSION_INTERNAL_H

#include "../json/framer.h"
#include "../json/tape.h"
#include "dispatch.h"
#include "queue.h"

/* A request from the time that it is read until its reply is written. */
typedef struct QapiCall {
    QapiSession *session;
    QmpCommandFunc *fn;
    const QapiHandler *handler; /* NULL for a command that is marshalled by hand */
    void *arguments;            /* a handler's C struct, or else a QDict */
    QObject *id;
    Error *err; /* if reading sets it, nothing runs */
    bool replies_to_success;
    bool is_delimited;

    struct QapiLane *lane;  /* NULL outside a session, where no reply can wait */
    struct QapiCall *outer; /* the command whose marshaller has passed it on to this one */
    QapiReply *later;       /* once set, it has the arguments and the id, and may be gone */

    /* While the command runs: its place in the thread's list, and its caller's stack frame. */
    struct QapiCall *older;
    uintptr_t frame;
} QapiCall;

/* Requests that are answered in order, one at a time. */
typedef struct QapiLane {
    QapiQueue waiting;
    uint64_t refused_before; /* requests that found no room, and came before all that wait */
    uint64_t refused_after;  /* likewise, after them */
    bool is_busy;            /* until the reply to call is sent or held */
    QapiCall call;
    QapiReply *awaited; /* the later reply that the next request waits for */
} QapiLane;

/* The thread that answers uses only call and text, and the session's thread only the rest. */
struct QapiReply {
    QapiCall call;
    QapiBuffer text;
    QapiMailbox *mailbox;
    QapiLane *lane; /* NULL once the session is gone */
    bool is_given;  /* while its handler still runs */
};

struct QapiSession {
    QapiSessionOptions options; /* with the defaults filled in */
    size_t room;                /* the bytes for each lane, and for held events */
    size_t budget;              /* the bytes for one request's structs */

    const char *input; /* the rest of a feed that the lanes had no room for; its caller's memory */
    size_t input_size;
    QapiFramer framer;
    QapiLane *lane_of_found; /* where the framer's finding waits to go, once that is known */
    QapiLane in_band;
    QapiLane out_of_band;

    QapiQueue held; /* messages that wait for a pause to end, or the send callback to return */
    uint64_t lost_events;
    bool is_sending;
    bool is_paused;

    bool is_negotiated;
    bool has_oob;
    bool is_closed;
    unsigned calls; /* the session's functions under way; the last to leave frees it if closed */
};

/* session-input.c */

/* Moves input into the lanes until one is full. Returns whether it has taken all. */
q_private bool qapi_session_take_input(QapiSession *session);

/* Gives up the request that a full lane has stopped. It will get an error in its turn. */
q_private void qapi_session_refuse_next(QapiSession *session);

/* Moves the requests that came before out-of-band commands were negotiated to their lanes. */
q_private void qapi_session_sort_waiting(QapiSession *session);

/* The text of the lane's next request, which the caller must drop, or else NULL and an error. */
q_private const char *qapi_lane_next(const QapiSession *session, QapiLane *lane, Error **errp);

static inline bool qapi_lane_is_empty(const QapiLane *lane)
{
    return !lane->waiting.count && !lane->refused_before && !lane->refused_after;
}

static inline QapiJsonLimits qapi_session_limits(const QapiSession *session)
{
    return (QapiJsonLimits){ session->options.max_depth, QAPI_MAX_VALUES, false };
}

/* session-output.c */

/* Ends a message that is written on one line, sends or holds it, and frees it. */
q_private void qapi_session_send(QapiSession *session, QapiBuffer *message);

q_private void qapi_session_send_held(QapiSession *session);

/* session-commands.c */

/*
 * Finds one of the program's commands, or else one that every session has. Returns NULL for an
 * unknown command, and may then set a better error than the usual one.
 */
q_private const QmpCommand *qapi_session_resolve(const QapiSession *session, const char *name,
                                                 Error **errp);

/* call.c */

/* Fills in a call that has only its session. Afterwards the text is not needed. */
q_private void qapi_call_read(QapiCall *call, const char *text);

/* Runs the command. Unless that answers later, writes the reply if there is one, and clears. */
q_private void qapi_call_run(QapiCall *call, QapiBuffer *reply);

/* Takes over the call's error, and the result in a slot. */
q_private void qapi_call_write(QapiCall *call, const void *result, QapiBuffer *reply);

/* Frees a call's arguments and id. */
q_private void qapi_call_clear(QapiCall *call);

/* session.c */

/* Sends and frees a QapiReply that has its text, and serves the requests that waited for it. */
q_private void qapi_session_take_reply(void *given);

/* running.c */

/* Calls the handler or the marshaller, during which this call is the current one. */
q_private void qapi_run_as_current(QapiCall *call, QapiResult *result);

q_private QapiCall *qapi_current_call(void);

/* For a call that has run and has no lane, or whose outer call has none. */
static inline void qapi_refuse_later_reply(Error **errp)
{
    error_setg(errp, "The command answers later, which needs a session");
}

#endif
