/* What only the server needs of POSIX or Windows. */
#ifndef QAPI_RUNTIME_SERVER_SYSTEM_H
#define QAPI_RUNTIME_SERVER_SYSTEM_H

#include "socket.h"

#ifdef _WIN32
typedef SRWLOCK QapiLock;
#else
#include <pthread.h>
typedef pthread_mutex_t QapiLock;
#endif

/* server-system.c */

q_private void qapi_lock_init(QapiLock *lock);
q_private void qapi_lock_destroy(QapiLock *lock);
q_private void qapi_lock_take(QapiLock *lock);
q_private void qapi_lock_release(QapiLock *lock);

/* Two prepared sockets that are connected to each other. */
q_private bool qapi_socket_pair(QapiSocket pair[2]);

/* A prepared socket, or q_no_socket. */
q_private QapiSocket qapi_socket_accept(QapiSocket listener);

/* The bytes that wake a loop. A signal handler may call the function. */
enum { QAPI_BELL_MAIL = 'm', QAPI_BELL_STOP = 's' };
q_private void qapi_bell_ring(QapiSocket bell, char reason);

/* Has SIGINT and SIGTERM ring for a stop, until they are released. */
q_private void qapi_signals_catch(QapiSocket bell);
q_private void qapi_signals_release(void);

/* server-file.c */

typedef struct QapiSocketFile QapiSocketFile;

/* Binds a Unix socket for its owner alone, and listens. The text is for errors. */
q_private QapiSocketFile *qapi_socket_file_create(QapiSocket handle, const QapiAddress *address,
                                                  const char *text, Error **errp);

/* Frees it, and removes the file unless another has taken its name. Takes NULL too. */
q_private void qapi_socket_file_remove(QapiSocketFile *file);

/* server-stdio.c */

/* The way to a client. The two ends are one socket, except for POSIX's standard I/O. */
typedef struct QapiChannel {
    QapiSocket input;
    QapiSocket output;
} QapiChannel;

typedef struct QapiStdio QapiStdio;

q_private QapiStdio *qapi_stdio_open(QapiChannel *channel, Error **errp);

/* After the channel is closed, waits for output that is on its way. Takes NULL too. */
q_private void qapi_stdio_finish(QapiStdio *streams, int64_t timeout_ms);

/* Like those of a socket: they never wait, and raise no SIGPIPE. */
q_private ptrdiff_t qapi_channel_send(QapiChannel channel, const void *bytes, size_t size);
q_private ptrdiff_t qapi_channel_receive(QapiChannel channel, void *bytes, size_t size);

#endif
