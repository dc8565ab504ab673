/*
 * Serves sessions on sockets and on standard I/O. One thread runs the loop, and with it all
 * handlers and callbacks. Only the functions that say so may be called on another.
 */
#ifndef q_server_h
#define q_server_h

#include "session.h"

QAPI_BEGIN_DECLS

typedef struct QapiServer QapiServer;

/* Zero it, and set at least commands. What it points to must outlive the server. */
typedef struct QapiServerOptions {
    /* As for a session, except that a max_message_size of 0 means 1 MiB. */
    const QmpCommandList *commands;
    const QLitObject *schema;
    const QObject *version;
    size_t max_message_size;
    size_t max_depth;
    bool guest_agent;
    bool pretty;

    size_t max_clients;       /* 0 for 256 */
    uint32_t stop_timeout_ms; /* how long a stop waits for replies; 0 for 3 seconds */
    bool stop_on_signals;     /* on SIGINT and SIGTERM; for one server at a time */

    /* Called before a client's session is freed, for a program that keeps state for each. */
    void (*disconnected)(void *opaque, QapiSession *session);
    void *opaque;
} QapiServerOptions;

q_api QapiServer *qapi_server_new(const QapiServerOptions *options, Error **errp);

/* Adds unix:PATH, tcp:HOST:PORT, tcp:PORT on loopback, or stdio. */
q_api bool qapi_server_listen(QapiServer *server, const char *address, Error **errp);

/* The port of the latest TCP address, which the system chooses for a port of 0. 0 without one. */
q_api int qapi_server_port(const QapiServer *server);

/* Serves until the server has stopped, or has neither a client nor a socket that listens. */
q_api void qapi_server_run(QapiServer *server);

/*
 * Makes the loop stop listening and reading, finish its replies, and end. Any thread may call this,
 * and so may a signal handler.
 */
q_api void qapi_server_stop(QapiServer *server);

/*
 * Takes NULL too. Not for a handler or a callback. Replies may still be given afterwards, and a
 * thread that owes one may use the calls for any thread until it has given it.
 */
q_api void qapi_server_free(QapiServer *server);

/* In a handler or a callback, the server that runs it. Otherwise NULL. */
q_api QapiServer *qapi_server_current(void);

/* Sends an event to all clients. Any thread may call this. The event is only read. */
q_api void qapi_server_send_event(QapiServer *server, const QDict *event);

/*
 * These have a function called once on the loop's thread: soon, or after a delay. Any thread may
 * call them. qapi_server_free() calls the functions that still wait, and tells timers that they are
 * cancelled. From then on these return false, and call nothing.
 */
q_api bool qapi_server_post(QapiServer *server, void (*function)(void *argument), void *argument);
q_api bool qapi_server_after(QapiServer *server, uint32_t delay_ms,
                             void (*function)(void *argument, bool is_cancelled), void *argument);

/* A descriptor, or on Windows a SOCKET, and what the server waits to do with it. */
typedef struct QapiWatch {
    intptr_t handle;
    bool wants_read;
    bool wants_write;
} QapiWatch;

/*
 * For a program with its own loop: wait until one of these is ready or the timeout has passed,
 * where -1 is no limit, and then take a step. Ask again before each wait. The array is the
 * server's.
 */
q_api const QapiWatch *qapi_server_watches(QapiServer *server, size_t *count, int *timeout_ms);

/*
 * Waits for work for at most this long, where -1 is no limit, and gives each client a turn. Returns
 * false when qapi_server_run() would return. Not for a handler or a callback.
 */
q_api bool qapi_server_step(QapiServer *server, int timeout_ms);

QAPI_END_DECLS

#endif
