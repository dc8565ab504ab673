/*
 * A client of a QMP server or a guest agent. The generated qapi-client.h has its typed calls.
 *
 * A client has no lock, so use it from one thread at a time. Its callbacks run inside its own
 * functions, one after the other, and may make calls or free it. Times are in milliseconds, and a
 * negative timeout is none.
 */
#ifndef q_runtime_client_h
#define q_runtime_client_h

#include "commands.h"

QAPI_BEGIN_DECLS

typedef struct QapiClient QapiClient;

typedef enum QapiClientStatus {
    QAPI_CLIENT_OK,
    QAPI_CLIENT_REFUSED,   /* the error is the server's, with its class */
    QAPI_CLIENT_TIMED_OUT, /* the command may still run */
    QAPI_CLIENT_CLOSED,    /* for good */
    QAPI_CLIENT_BAD_REPLY, /* it does not fit the schema, or is past a limit */
    QAPI_CLIENT_BAD_CALL   /* the call could not be made as it was written */
} QapiClientStatus;

typedef enum QapiGapKind {
    QAPI_GAP_MISSING,        /* a mandatory member was not sent, and holds an empty value */
    QAPI_GAP_INSIDE_MISSING, /* a member of such a member */
    QAPI_GAP_UNKNOWN_VALUE,  /* an enum or a discriminator holds its __MAX */
    QAPI_GAP_UNKNOWN_KIND,   /* an alternate's type is QTYPE_NONE */
    QAPI_GAP_SKIPPED_EVENT   /* an event could not be read, so its callback was not called */
} QapiGapKind;

/* A place where a result or an event does not hold what the server sent. */
typedef struct QapiGap {
    struct QapiGap *next;
    QapiGapKind kind;
    const void *member; /* its address; NULL for a whole result or event */
    char *path;         /* such as "[0].inserted.active" */
    char *text;         /* the unknown value or kind, or why the event was skipped; else NULL */
} QapiGap;

/* All zeros gives the defaults. */
typedef struct QapiClientOptions {
    bool guest_agent;
    bool strict;          /* a gap is an error */
    bool wait_for_server; /* connecting is tried again until connect_timeout has passed */

    int connect_timeout; /* with the greeting or the first synchronisation; 0 for 30 s */
    int timeout;         /* of a call, or a wait for an event; 0 for 2 min */
    int silence;         /* after which a command without a success response succeeds; 0 for 3 s */

    size_t max_message_size; /* also of its structs, and of the kept events; 0 for 128 MiB */
    size_t max_events;       /* that are kept; 0 for 4,096 */

    /*
     * Gets each gap, and the name of its command or event. Without it, missing members and skipped
     * events are reported on standard error, once for each name and path.
     */
    void (*on_gap)(const char *source, const QapiGap *gap, void *opaque);

    /* Gets every event, known or not, before its typed callback does. It borrows the event. */
    void (*on_event)(const QDict *event, void *opaque);
    void *opaque;
} QapiClientOptions;

/* Connects to "unix:PATH" or "tcp:HOST:PORT", and negotiates or synchronises. NULL on failure. */
q_api QapiClient *qapi_client_connect(const char *address, Error **errp);
q_api QapiClient *qapi_client_connect_with(const char *address, const QapiClientOptions *options,
                                           Error **errp);

/* Takes NULL too. The callbacks of unanswered calls get an error. */
q_api void qapi_client_free(QapiClient *client);

/* What the greeting has under "QMP". NULL before it has come, and for a guest agent. */
q_api const QDict *qapi_client_greeting(const QapiClient *client);

q_api void qapi_client_set_timeout(QapiClient *client, int timeout);

/* Calls any command. It borrows the arguments, which may be NULL, and gives a new reference. */
q_api QObject *qapi_client_execute(QapiClient *client, const char *command, const QDict *arguments,
                                   Error **errp);

/*
 * These change the next call alone, and return the client, so that they can stand in its place:
 *
 *     qmp_call_stop(qapi_client_within(qemu, 500), errp);
 */

/* Another timeout, also for a wait for an event. */
q_api QapiClient *qapi_client_within(QapiClient *client, int timeout);

q_api QapiClient *qapi_client_out_of_band(QapiClient *client);

/* Passes a file descriptor, which stays the caller's and must be open until the call has ended. */
q_api QapiClient *qapi_client_with_fd(QapiClient *client, int fd);

/* Adds arguments that the schema does not list, as device_add needs. It takes them over. */
q_api QapiClient *qapi_client_with_arguments(QapiClient *client, QDict *arguments);

/*
 * The call does not wait, sets no error, and returns zero or, if it has no result, true. The
 * callback runs exactly once, perhaps before the call returns. It owns the error, or else the value
 * that result points to, which has the type that the call returns.
 */
typedef void QapiClientReplyFunc(void *result, Error *err, void *opaque);
q_api QapiClient *qapi_client_then(QapiClient *client, QapiClientReplyFunc *callback, void *opaque);

/* These are about the latest call or wait to end. Inside a callback they are about its value. */
q_api QapiClientStatus qapi_client_status(const QapiClient *client);
q_api const QapiGap *qapi_client_gaps(const QapiClient *client);

/* Whether the server left out the mandatory member at this address, such as &info->active. */
q_api bool qapi_client_is_missing(const QapiClient *client, const void *member);

/* Of the event that was last waited for or given to a callback, in microseconds; or else -1. */
q_api int64_t qapi_client_event_time(const QapiClient *client);

/* Waits until something arrives or the time is up, and runs callbacks. False once it is closed. */
q_api bool qapi_client_poll(QapiClient *client, int timeout, Error **errp);

/* Drops the kept events, so that a wait takes only a later one. */
q_api void qapi_client_forget_events(QapiClient *client);

/* The events that were dropped for want of room before a callback or a wait had them. */
q_api uint64_t qapi_client_lost_events(const QapiClient *client);

/* For a program that does the I/O itself. Only send must be set. */
typedef struct QapiClientTransport {
    /* Gets one whole message, and a descriptor or -1. It may feed, or hang up, but not call. */
    void (*send)(void *opaque, const char *bytes, size_t size, int fd);

    /* For calls that block: waits at most so long for input, and feeds it or hangs up. */
    void (*wait)(void *opaque, QapiClient *client, int timeout);

    int64_t (*clock)(void *opaque); /* NULL for the system's steady one */
    void (*release)(void *opaque);  /* called when the client is freed */
    void *opaque;
    bool passes_fds;
} QapiClientTransport;

/* Sends nothing yet. Calls may be made at once, and wait their turn. The options may be NULL. */
q_api QapiClient *qapi_client_new(const QapiClientTransport *transport,
                                  const QapiClientOptions *options);

/* Takes any piece of the input. */
q_api void qapi_client_feed(QapiClient *client, const void *bytes, size_t size);

/* Says that no more input will come. The reason, or NULL, goes into the errors of all calls. */
q_api void qapi_client_hang_up(QapiClient *client, const char *reason);

/* Does what is due. Call it before each sleep: it returns the longest that one may be, or -1. */
q_api int qapi_client_tick(QapiClient *client);

/* The rest is for generated code, and may change with QAPI_RUNTIME_ABI. */
typedef struct QapiClientCommand {
    const char *name;
    const QapiType *arguments; /* this and the result are NULL if there is none */
    const QapiType *result;
    QmpCommandOptions options;
} QapiClientCommand;

typedef void QapiClientAnyFunc(void);

typedef struct QapiClientEvent {
    const char *name;
    const QapiType *data; /* NULL if there is none, and then so is deliver */
    void (*deliver)(QapiClientAnyFunc *callback, const void *data, void *opaque);
} QapiClientEvent;

q_api QapiResult qapi_client_call(QapiClient *client, const QapiClientCommand *command,
                                  void *arguments, Error **errp);
q_api void qapi_client_listen(QapiClient *client, const QapiClientEvent *event,
                              QapiClientAnyFunc *callback, void *opaque);
q_api const void *qapi_client_await(QapiClient *client, const QapiClientEvent *event, Error **errp);

QAPI_END_DECLS

#endif
