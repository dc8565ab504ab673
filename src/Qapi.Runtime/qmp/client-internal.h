/*
 * The insides of a client. Input is only filed: a reply ends its call, and an event joins two
 * queues. Callbacks run between messages, when nothing is half done, and so may do anything.
 */
#ifndef QAPI_RUNTIME_CLIENT_INTERNAL_H
#define QAPI_RUNTIME_CLIENT_INTERNAL_H

#include "../json/framer.h"
#include "../visit/typed.h"
#include "qapi/client.h"

enum { QAPI_USUAL_SILENCE = 3000 };

typedef enum QapiClientPhase {
    QAPI_PHASE_UNGREETED,
    QAPI_PHASE_GREETED,
    QAPI_PHASE_NEGOTIATING,
    QAPI_PHASE_UNSYNCED, /* a guest agent's input is dropped up to the next 0xFF */
    QAPI_PHASE_MARKED,   /* the message after that byte may be the awaited number */
    QAPI_PHASE_READY,
    QAPI_PHASE_CLOSED
} QapiClientPhase;

/* What the program has asked of its next call. */
typedef struct QapiClientWishes {
    bool has_timeout;
    bool has_fd;
    bool is_oob;
    int timeout;
    int fd;
    QDict *arguments;
    QapiClientReplyFunc *then;
    void *opaque;
} QapiClientWishes;

/* The list that a call is in. Each but the last is in the order of the ids. */
typedef enum QapiClientStage {
    QAPI_STAGE_NONE,
    QAPI_STAGE_UNSENT,
    QAPI_STAGE_UNSENT_OOB,
    QAPI_STAGE_SENT,
    QAPI_STAGE_SENT_SILENT, /* in band, and without a success response */
    QAPI_STAGE_SENT_OOB,
    QAPI_STAGE_ENDED /* its callback has yet to run */
} QapiClientStage;

typedef struct QapiClientCall {
    QapiClientStage stage;
    struct QapiClientCall *previous;
    struct QapiClientCall *next;
    struct QapiClientCall *next_in_bucket;
    size_t heap_place;

    char *name; /* NULL for what stands in for a call that timed out, until the late reply comes */
    int64_t id;
    const QapiType *result_type;
    QapiClientWishes wishes;
    QapiBuffer request; /* until it is sent */
    int64_t deadline;
    bool is_silent;           /* it has no success response */
    bool has_own_sync;        /* a synchronisation was begun when its turn had come */
    bool deadline_is_success; /* its silence has begun, and is long enough */
    bool has_never_left;      /* the transport could not write it */

    bool has_ended;
    QapiClientStatus status;
    QapiResult result;
    QapiGap *gaps;
    Error *err;
} QapiClientCall;

typedef struct QapiClientCalls {
    QapiClientCall *first;
    QapiClientCall *last;
    size_t count;
} QapiClientCalls;

typedef struct QapiDeadlines {
    QapiClientCall **calls; /* the first is due first */
    size_t count;
    size_t capacity;
} QapiDeadlines;

/* An event as text. The name and the text follow it in the same block. */
typedef struct QapiKeptEvent {
    struct QapiKeptEvent *previous;
    struct QapiKeptEvent *next;
    struct QapiKeptEvent *next_of_kind;
    struct QapiAwaitedKind *kind; /* NULL until a wait has asked for its name */
    const char *name;
    const char *text;
    size_t size;
    bool is_heard; /* a callback gets it too */
} QapiKeptEvent;

/* The kept events of one name. The name follows it in the same block. */
typedef struct QapiAwaitedKind {
    struct QapiAwaitedKind *next;
    QapiKeptEvent *first;
    QapiKeptEvent *last;
} QapiAwaitedKind;

typedef struct QapiKeptEvents {
    QapiAwaitedKind *kinds;
    QapiKeptEvent *first;
    QapiKeptEvent *last;
    size_t count;
    size_t size;
} QapiKeptEvents;

typedef struct QapiEventListener {
    struct QapiEventListener *next;
    const QapiClientEvent *event;
    QapiClientAnyFunc *callback;
    void *opaque;
} QapiEventListener;

struct QapiClient {
    QapiClientTransport transport;
    QapiClientOptions options; /* with the defaults filled in */
    QapiClientPhase phase;
    QDict *greeting;
    bool has_oob;
    char *farewell; /* why it is closed, or will be when the input has been read */

    QapiBuffer input;
    size_t input_taken;
    bool is_in_line;     /* until negotiation ends: the last byte was no line end */
    bool is_after_brace; /* likewise: nothing but white space has followed the last '{' */
    QapiFramer framer;

    int64_t negotiation_id;
    bool wants_echo;     /* a reply without that id does not end the negotiation */
    bool has_bare_reply; /* such a reply has come */

    bool has_synced;
    int64_t sync_number;
    int64_t sync_due;
    int sync_interval;

    QapiClientWishes wishes;
    int64_t last_id;
    QapiClientCalls calls[QAPI_STAGE_ENDED + 1];
    QapiClientCall **buckets; /* the calls that were sent, by id */
    size_t bucket_count;
    QapiDeadlines deadlines;
    QapiClientCall *outgoing; /* the call that the send callback has, if any */
    bool is_passing_fd;       /* a call that was sent has a descriptor */

    QapiEventListener *listeners;
    QapiKeptEvents unheard; /* for callbacks */
    QapiKeptEvents kept;    /* for waits */
    uint64_t lost_events;
    void *awaited; /* the data that the last wait gave */
    const QapiType *awaited_type;
    int64_t event_time;

    QapiClientStatus status;
    QapiGap *gaps;
    uintptr_t *missing; /* the addresses of the missing members among them, in order */
    size_t missing_count;
    QDict *reported; /* the gaps that standard error has had */

    bool is_sending;
    bool is_calling_back;
    bool is_freed;
    unsigned users; /* the client's functions under way; the last to leave frees it if asked */
};

static inline int64_t qapi_client_now(const QapiClient *client)
{
    return client->transport.clock(client->transport.opaque);
}

static inline int64_t qapi_client_deadline(const QapiClient *client, int timeout)
{
    return timeout < 0 ? INT64_MAX : qapi_client_now(client) + timeout;
}

static inline bool qapi_client_is_syncing(const QapiClient *client)
{
    return client->phase == QAPI_PHASE_UNSYNCED || client->phase == QAPI_PHASE_MARKED;
}

/* After the first, a synchronisation waits for a call, so an idle client leaves an agent alone. */
static inline bool qapi_client_wants_sync(const QapiClient *client)
{
    return qapi_client_is_syncing(client) &&
           (!client->has_synced || client->calls[QAPI_STAGE_UNSENT].first ||
            client->calls[QAPI_STAGE_UNSENT_OOB].first);
}

static inline bool qapi_call_is_sent(const QapiClientCall *call)
{
    return call->stage >= QAPI_STAGE_SENT && call->stage <= QAPI_STAGE_SENT_OOB;
}

/* client-reader.c */

/* The value of an object's member. NULL if there is none, or the token is NULL or no object. */
q_private const QapiToken *qapi_token_member(const QapiToken *object, const char *name);

/* A copy of a string. NULL if the token is NULL or no string. */
q_private char *qapi_token_text(const QapiToken *token);

/* The slot starts as zeros. After an error it owns nothing, and there are no gaps. */
q_private bool qapi_read_tolerantly(const QapiToken *token, void *slot, const QapiType *type,
                                    const QapiClientOptions *options, QapiGap **gaps, Error **errp);

/* client-gaps.c */

q_private void qapi_gaps_free(QapiGap *gaps);

/* Reports the gaps, and makes them and the status what the program can ask about. */
q_private void qapi_client_conclude(QapiClient *client, const char *source, QapiClientStatus status,
                                    QapiGap *gaps);

/* client-lists.c */

/* NULL stands for the place before the first. */
q_private void qapi_client_insert_call(QapiClient *client, QapiClientStage stage,
                                       QapiClientCall *before, QapiClientCall *call);
q_private void qapi_client_remove_call(QapiClient *client, QapiClientCall *call);

/* These two give NULL if there is none. */
q_private QapiClientCall *qapi_client_sent_call(const QapiClient *client, int64_t id);
q_private QapiClientCall *qapi_client_oldest_call(const QapiClient *client, QapiClientStage from,
                                                  QapiClientStage to);

/* client-deadlines.c */

q_private void qapi_deadlines_add(QapiDeadlines *heap, QapiClientCall *call);
q_private void qapi_deadlines_remove(QapiDeadlines *heap, const QapiClientCall *call);
q_private void qapi_deadlines_change(const QapiDeadlines *heap, QapiClientCall *call,
                                     int64_t deadline);

/* client-calls.c */

q_private void qapi_client_enqueue(QapiClient *client, QapiClientCall *call);

/* The call now waits for its reply. */
q_private void qapi_client_mark_sent(QapiClient *client, QapiClientCall *call);

/* Takes the error over. */
q_private void qapi_client_end_call(QapiClient *client, QapiClientCall *call,
                                    QapiClientStatus status, Error *err);

/* After a reply: starts the silence of the calls that the server has now come to. */
q_private void qapi_client_catch_up(QapiClient *client);

/* Ends a call as its deadline would. */
q_private void qapi_client_time_out(QapiClient *client, QapiClientCall *call);

/* Ends the calls whose deadline is not after this time. */
q_private void qapi_client_expire(QapiClient *client, int64_t now);

q_private void qapi_client_resync(QapiClient *client);
q_private void qapi_client_shut(QapiClient *client, const char *reason);

/* Concludes a call that has ended, gives its result and its error away, and frees it. */
q_private QapiResult qapi_client_collect(QapiClient *client, QapiClientCall *call, Error **errp);

/* Runs the callback of the first call that has ended, if there is one. */
q_private bool qapi_client_tell_reply(QapiClient *client);

/* client-output.c */

/* Sends all that may go now. */
q_private void qapi_client_send_due(QapiClient *client);

/* client-events.c */

q_private void qapi_client_keep_event(QapiClient *client, const char *name, const QapiBuffer *text);

/* Runs the callbacks of the first unheard event, if there is one. */
q_private bool qapi_client_tell_event(QapiClient *client);

/* Takes the oldest kept event of a kind, if there is one, and concludes with it. */
q_private bool qapi_client_take_event(QapiClient *client, const QapiClientEvent *event,
                                      Error **errp);

q_private void qapi_client_clear_events(QapiClient *client);

/* client-input.c */

/* Reads up to the end of one message. False if there was nothing to do. */
q_private bool qapi_client_take_input(QapiClient *client);

/* client.c */

/* The transport has a clock. */
q_private QapiClient *qapi_client_create(const QapiClientTransport *transport,
                                         const QapiClientOptions *options);

/* Before anything is sent: starts the ids where those of an earlier client are unlikely to be. */
q_private void qapi_client_scatter_ids(QapiClient *client);

/* Sends, reads and calls back until nothing is left to do. Its caller counts among the users. */
q_private void qapi_client_advance(QapiClient *client);

/* How long a sleep may be that must end by a deadline, and by the client's own. -1 for any time. */
q_private int qapi_client_patience(const QapiClient *client, int64_t deadline);

q_private void qapi_client_leave(QapiClient *client);

/* client-requests.c */

/* Leaves none for a later call, and fills in the timeout. */
q_private QapiClientWishes qapi_client_take_wishes(QapiClient *client);

/* Sends nothing yet. The call may have ended already. */
q_private QapiClientCall *qapi_client_start_call(QapiClient *client,
                                                 const QapiClientCommand *command, void *arguments,
                                                 QapiClientWishes wishes);

/* client-waits.c */

/* Waits for the negotiation or the synchronisation. */
q_private bool qapi_client_get_ready(QapiClient *client, int64_t deadline, Error **errp);

#endif
