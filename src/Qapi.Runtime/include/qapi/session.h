/*
 * One client's conversation with a QMP server or a guest agent. A session does no I/O: the program
 * feeds it the bytes that it reads, and is called back with the bytes to write.
 *
 * A session has no lock, so use it from one thread at a time. Sessions on different threads may
 * share a command list that none of them changes.
 */
#ifndef QAPI_RUNTIME_SESSION_H
#define QAPI_RUNTIME_SESSION_H

#include "commands.h"
#include "qlit.h"

QAPI_BEGIN_DECLS

typedef struct QapiSession QapiSession;
typedef struct QapiReply QapiReply;

/*
 * Carries later replies from any thread to the session's. qapi_reply_later() calls expect, which
 * may be NULL, on the session's thread. Each such call is followed by one of post, on the thread
 * that answers. That must have run(argument) called on the session's thread, or on any thread once
 * the session has been freed. The mailbox must last until then.
 */
typedef struct QapiMailbox {
    void (*expect)(struct QapiMailbox *mailbox);
    void (*post)(struct QapiMailbox *mailbox, void (*run)(void *), void *argument);
} QapiMailbox;

/* Zero it, and set at least commands and send. The list and the schema must outlive the session. */
typedef struct QapiSessionOptions {
    const QmpCommandList *commands;

    /* Receives one whole message with its line end. The bytes last until it returns. */
    void (*send)(void *opaque, const char *bytes, size_t size);
    void *opaque;

    const QLitObject *schema; /* the answer to query-qmp-schema; NULL for no such command */
    const QObject *version;   /* the greeting's "version", which is copied; NULL for 0.0.0 */
    size_t max_message_size;  /* 0 for QAPI_MAX_MESSAGE_SIZE */
    bool guest_agent;         /* no greeting, negotiation, out-of-band commands or events */
    bool pretty;
    size_t max_depth;     /* of a request, whose own braces are one level; 0 for QAPI_MAX_NESTING */
    QapiMailbox *mailbox; /* NULL if only the session's own thread gives later replies */
} QapiSessionOptions;

/* Sends the greeting before it returns. */
q_api QapiSession *qapi_session_new(const QapiSessionOptions *options);

/*
 * Takes any piece of the input, and runs the commands that it completes. A slow handler may call
 * this too: out-of-band commands then run at once, and others wait until that handler returns.
 * When the requests that wait fill max_message_size + 1 MiB, each further one gets an error.
 */
q_api void qapi_session_feed(QapiSession *session, const void *bytes, size_t size);

/*
 * False while requests pile up or output is paused: stop reading then, and ask again after the next
 * call on the session or handler has returned. A program that feeds only while this is true, and
 * at most 64 KiB at a time, never has a request refused for want of room.
 */
q_api bool qapi_session_wants_input(const QapiSession *session);

/* Whether every whole request that was fed has been answered, and no output is held. */
q_api bool qapi_session_is_idle(const QapiSession *session);

/*
 * For a client that does not read. From the pause on, the send callback is not called and no
 * command starts. Resuming sends what was held, and runs what waits. The send callback and handlers
 * may call both. Pauses are not counted.
 */
q_api void qapi_session_pause_output(QapiSession *session);
q_api void qapi_session_resume_output(QapiSession *session);

/*
 * The events that were dropped because held output filled max_message_size + 1 MiB. The client
 * cannot tell, so most programs should hang up when this is not 0.
 */
q_api uint64_t qapi_session_lost_events(const QapiSession *session);

/* Sends an event, unless the client is still negotiating. The event is only read. */
q_api void qapi_session_send_event(QapiSession *session, const QDict *event);

/* Takes NULL too. A handler or the send callback may call this; nothing is sent after it. */
q_api void qapi_session_free(QapiSession *session);

/*
 * Inside a handler, the session whose command it runs, also after the handler has yielded as a
 * coroutine. NULL if no handler is under way on this thread.
 */
q_api QapiSession *qapi_session_current(void);

q_api void *qapi_session_opaque(const QapiSession *session);

/*
 * In a handler, whose own result and error are then ignored. The handler's arguments last until the
 * reply is given. The client's next in-band command waits for that, and nothing else does.
 */
q_api QapiReply *qapi_reply_later(void);

/*
 * Give each reply once, by one of these, even if its client has gone. Both free the reply, and take
 * over what they are given. The result is the address of what the handler would have returned, or
 * NULL for a command without one. For a command that is marshalled by hand, that is a "QObject *".
 *
 * Any thread may call them if the session has a mailbox, and otherwise only the session's.
 */
q_api void qapi_reply_send(QapiReply *reply, const void *result);
q_api void qapi_reply_fail(QapiReply *reply, Error *err);

QAPI_END_DECLS

#endif
