/*
 * What the server and the client both need of POSIX or Winsock. It is the first include of a source
 * in this folder, as it asks libc for more than ISO C.
 */
#ifndef QAPI_RUNTIME_SOCKET_H
#define QAPI_RUNTIME_SOCKET_H

#ifndef q_with_sockets
#define q_with_sockets
#endif

#include "../base/internal.h"

#include <errno.h>
#include <limits.h>

#ifdef _WIN32
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <winsock2.h>
#include <ws2tcpip.h>
#ifdef _MSC_VER
#pragma comment(lib, "ws2_32")
#endif

typedef SOCKET QapiSocket;
#define q_no_socket INVALID_SOCKET

/* Older SDKs have no afunix.h. */
typedef struct QapiUnixAddress {
    ADDRESS_FAMILY sun_family;
    char sun_path[108];
} QapiUnixAddress;
#else
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

typedef int QapiSocket;
#define q_no_socket (-1)

typedef struct sockaddr_un QapiUnixAddress;
#endif

/* The flags for send() and sendmsg(). A system without this one has an option on the socket. */
#ifdef MSG_NOSIGNAL
#define q_no_sigpipe MSG_NOSIGNAL
#else
#define q_no_sigpipe 0
#endif

typedef struct QapiAddress {
    union {
        struct sockaddr any;
        struct sockaddr_storage storage;
        QapiUnixAddress local;
    };
    socklen_t size;
} QapiAddress;

/*
 * Reads unix:PATH, tcp:HOST:PORT, tcp:[HOST]:PORT, or for loopback tcp::PORT or tcp:PORT. Returns
 * the addresses to try, which the caller frees, or NULL with an error. Starts Winsock.
 */
q_private QapiAddress *qapi_address_resolve(const char *text, size_t *count, Error **errp);

/* Makes sockets usable. It may be called any number of times, and on any thread. */
q_private bool qapi_sockets_start(Error **errp);

/* A prepared stream socket, or q_no_socket. */
q_private QapiSocket qapi_socket_open(int family);

/* Makes a socket non-blocking, not inherited, free of SIGPIPE, and quick to send small messages. */
q_private bool qapi_socket_prepare(QapiSocket handle);

/* Takes q_no_socket too, and leaves qapi_socket_error() as it was. */
q_private void qapi_socket_close(QapiSocket handle);

/* Both return a count, or -1. Receiving gives 0 at the end. A signal interrupts neither. */
q_private ptrdiff_t qapi_socket_send(QapiSocket handle, const void *bytes, size_t size);
q_private ptrdiff_t qapi_socket_receive(QapiSocket handle, void *bytes, size_t size);

/*
 * Returns how many items are ready, or -1. A signal makes it return 0 early. A negative timeout is
 * no limit. Winsock takes only POLLIN and POLLOUT.
 */
q_private int qapi_socket_poll(struct pollfd *items, size_t count, int64_t timeout_ms);

/* Why this thread's last call on a socket failed: errno, or Winsock's number. */
q_private int qapi_socket_error(void);

/* Whether that was only because the call would have had to wait. */
q_private bool qapi_socket_would_block(void);

/* Sets the error "ACTION 'ADDRESS': REASON", from a result of qapi_socket_error(). */
q_private void qapi_socket_fail(Error **errp, int code, const char *action, const char *address);

/* Milliseconds on a clock that never goes back. */
q_private int64_t qapi_clock_ms(void);

#endif
