#ifndef QAPI_RUNTIME_SERVER_INTERNAL_H
#define QAPI_RUNTIME_SERVER_INTERNAL_H

#include "server-system.h"

#include "qapi/qapi.h"
#include "qapi/server.h"

/* A time on qapi_clock_ms() that never comes. */
#define q_never INT64_MAX

typedef struct QapiConnection {
    struct QapiConnection *next;
    QapiServer *server;
    QapiSession *session;
    QapiChannel channel;

    /* The rest of the one message that did not fit. The session is paused while there is any. */
    char *unsent;
    size_t unsent_start;
    size_t unsent_end;

    int ready; /* what the last poll found */
    bool is_stdio;
    bool is_paused;
    bool has_ended;   /* there is no more input */
    bool has_hung_up; /* every poll would say so again */
    bool is_deaf;     /* output is discarded */
} QapiConnection;

typedef struct QapiListener {
    struct QapiListener *next;
    QapiSocket handle;
    QapiSocketFile *file;
    int ready;
} QapiListener;

typedef struct QapiLetter QapiLetter;
typedef struct QapiTimer QapiTimer;

/* All that other threads touch. The lock guards what follows it. */
typedef struct QapiMail {
    QapiMailbox box;
    QapiSocket bell[2]; /* the loop listens on the first, and anyone rings the second */
    QapiLock lock;
    QapiLetter *first;
    QapiLetter **end;
    size_t events;     /* among the letters */
    QapiTimer *timers; /* a heap, with the earliest first */
    size_t timer_count;
    size_t timer_capacity;
    uint64_t timers_made;
    size_t users; /* the server's owner, and each reply that is owed */
    bool has_rung;
    bool is_closed;
} QapiMail;

/* What a turn waits for. Each item has a place for its result. */
typedef struct QapiWaits {
    struct pollfd *items;
    int **results;
    size_t count;
    size_t capacity;
    int64_t until;
} QapiWaits;

struct QapiServer {
    QapiMail mail; /* first, so that the mailbox leads to the server */
    QapiServerOptions options;
    QapiListener *listeners;
    QapiConnection *connections;
    size_t connection_count;
    QapiStdio *streams;
    QapiWaits waits;
    QapiWatch *watches;
    int bell_ready;
    int port;
    int64_t accept_from;
    int64_t slice_end;
    int64_t stop_by; /* q_never until it is asked to stop */
    bool is_broadcasting;
    bool is_in_turn;
    char input[16 * 1024];
};

/* server-connection.c */

q_private void qapi_waits_add(QapiWaits *waits, QapiSocket handle, int events, int *result);
q_private void qapi_waits_limit(QapiWaits *waits, int64_t until);

/* Starts the time for which one client's commands may run before the others get a turn. */
q_private void qapi_server_begin_slice(QapiServer *server);

q_private void qapi_connection_open(QapiServer *server, QapiChannel channel, bool is_stdio);
q_private void qapi_connection_watch(QapiConnection *connection, QapiWaits *waits);
q_private void qapi_connection_serve(QapiConnection *connection);
q_private void qapi_connections_send_event(QapiServer *server, const QDict *event);

/* Closes those that are of no more use. With letters on their way, it spares those that listen. */
q_private void qapi_connections_reap(QapiServer *server, bool has_letters);
q_private void qapi_connections_close(QapiServer *server);

/* server-listener.c */

q_private void qapi_listeners_watch(QapiServer *server);
q_private void qapi_listeners_accept(QapiServer *server);
q_private void qapi_listeners_close(QapiServer *server);

/* server-mail.c */

q_private bool qapi_mail_open(QapiMail *mail, Error **errp);
q_private void qapi_mail_watch(QapiServer *server);

/* Quiets the bell, and returns whether it has rung for a stop. */
q_private bool qapi_mail_answer_bell(QapiMail *mail);

/* Runs the timers that are due, and some letters. Returns whether letters are left. */
q_private bool qapi_mail_deliver(QapiServer *server);

/* Once no session is left, runs all that waits. */
q_private void qapi_mail_close(QapiServer *server);

/* The last user frees the server. */
q_private void qapi_mail_release(QapiServer *server);

/* Sets what qapi_server_current() returns, and returns what it did. */
q_private QapiServer *qapi_server_make_current(QapiServer *server);

#endif
