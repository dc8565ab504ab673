/* A client's transport over a socket. It never blocks in a write, so every timeout holds. */
#include "socket.h"

#include "../qmp/client-internal.h"

enum { USUAL_CONNECT_TIMEOUT = 30000, CONNECT_AGAIN_AFTER = 50, WIRE_READ_SIZE = 64 << 10 };

/* A message that the socket has not taken whole. Its bytes follow it in the same block. */
typedef struct QapiParcel {
    struct QapiParcel *next;
    int64_t call_id; /* or -1 */
    size_t size;
    size_t sent;
    int fd; /* a copy, which goes with the first byte; or -1 */
} QapiParcel;

typedef struct QapiWire {
    QapiSocket handle;
    QapiClient *client;
    QapiParcel *first;
    QapiParcel *last;
    int write_error; /* reading goes on after it, as the server's last words may be waiting */
    char input[WIRE_READ_SIZE];
} QapiWire;

#ifdef _WIN32
static int copy_parcel_fd(int fd)
{
    return fd;
}

static void drop_parcel_fd(QapiParcel *parcel)
{
    parcel->fd = -1;
}

static ptrdiff_t send_parcel(QapiSocket handle, QapiParcel *parcel)
{
    return qapi_socket_send(handle, (char *)(parcel + 1) + parcel->sent,
                            parcel->size - parcel->sent);
}

static bool is_still_connecting(void)
{
    return qapi_socket_would_block();
}

static void pause_connecting(void)
{
    Sleep(CONNECT_AGAIN_AFTER);
}

/* Before Windows 10 of 2020, WSAPoll() does not tell of a refused connection. */
static int wait_for_connection(QapiSocket handle, int timeout)
{
    struct timeval limit = { timeout / 1000, timeout % 1000 * 1000 };
    fd_set connected = { 1, { handle } };
    fd_set failed = connected;

    return select(0, NULL, &connected, &failed, timeout < 0 ? NULL : &limit);
}

enum { CONNECT_TIMED_OUT = WSAETIMEDOUT };
#else
static int copy_parcel_fd(int fd)
{
    return fcntl(fd, F_DUPFD_CLOEXEC, 0);
}

static void drop_parcel_fd(QapiParcel *parcel)
{
    if (parcel->fd >= 0) {
        close(parcel->fd);
    }
    parcel->fd = -1;
}

static ptrdiff_t send_parcel(QapiSocket handle, QapiParcel *parcel)
{
    union {
        char bytes[CMSG_SPACE(sizeof(int))];
        size_t alignment;
    } control = { { 0 } };
    struct iovec part = { (char *)(parcel + 1) + parcel->sent, parcel->size - parcel->sent };
    struct msghdr message = { .msg_iov = &part, .msg_iovlen = 1 };
    struct cmsghdr *header;
    ptrdiff_t count;

    if (parcel->fd < 0) {
        return qapi_socket_send(handle, part.iov_base, part.iov_len);
    }
    message.msg_control = control.bytes;
    message.msg_controllen = sizeof(control.bytes);
    header = CMSG_FIRSTHDR(&message);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof(int));
    memcpy(CMSG_DATA(header), &parcel->fd, sizeof(int));
    do {
        count = sendmsg(handle, &message, q_no_sigpipe);
    } while (count < 0 && errno == EINTR);
    return count;
}

static bool is_still_connecting(void)
{
    return errno == EINPROGRESS || errno == EINTR;
}

static void pause_connecting(void)
{
    poll(NULL, 0, CONNECT_AGAIN_AFTER);
}

static int wait_for_connection(QapiSocket handle, int timeout)
{
    struct pollfd item = { handle, POLLOUT, 0 };

    return qapi_socket_poll(&item, 1, timeout);
}

enum { CONNECT_TIMED_OUT = ETIMEDOUT };
#endif

static void drop_first_parcel(QapiWire *wire)
{
    QapiParcel *parcel = wire->first;

    wire->first = parcel->next;
    drop_parcel_fd(parcel);
    free(parcel);
}

/* The end of the connection is no success for a command that is still here. */
static void hang_up_wire(const QapiWire *wire, const char *reason)
{
    for (const QapiParcel *parcel = wire->first; parcel; parcel = parcel->next) {
        QapiClientCall *call = qapi_client_sent_call(wire->client, parcel->call_id);

        if (call) {
            call->has_never_left = true;
        }
    }
    qapi_client_hang_up(wire->client, reason);
}

static void fail_wire(const QapiWire *wire, int code)
{
    Error *err = NULL;

    qapi_socket_fail(&err, code, "the connection failed in", wire->write_error ? "send" : "recv");
    hang_up_wire(wire, error_get_pretty(err));
    error_free(err);
}

static void flush_wire(QapiWire *wire)
{
    while (wire->first && !wire->write_error) {
        ptrdiff_t count = send_parcel(wire->handle, wire->first);

        if (count < 0) {
            wire->write_error = qapi_socket_would_block() ? 0 : qapi_socket_error();
            return;
        }
        drop_parcel_fd(wire->first);
        wire->first->sent += (size_t)count;
        if (wire->first->sent == wire->first->size) {
            drop_first_parcel(wire);
        }
    }
}

static void send_on_wire(void *opaque, const char *bytes, size_t size, int fd)
{
    QapiWire *wire = opaque;
    QapiClientCall *call = wire->client->outgoing;
    QapiParcel *parcel = qapi_malloc(sizeof(*parcel) + size);

    *parcel = (QapiParcel){ NULL, call ? call->id : -1, size, 0, fd < 0 ? -1 : copy_parcel_fd(fd) };
    if (fd >= 0 && parcel->fd < 0) {
        Error *err = NULL;

        error_setg_errno(&err, errno, "Cannot pass the file descriptor %d", fd);
        qapi_client_end_call(wire->client, call, QAPI_CLIENT_BAD_CALL, err);
        free(parcel);
        return;
    }
    memcpy(parcel + 1, bytes, size);
    *(wire->first ? &wire->last->next : &wire->first) = parcel;
    wire->last = parcel;
    flush_wire(wire);
}

static void wait_on_wire(void *opaque, QapiClient *client, int timeout)
{
    QapiWire *wire = opaque;
    struct pollfd item = { wire->handle, wire->first ? POLLIN | POLLOUT : POLLIN, 0 };
    ptrdiff_t count;

    if (!wire->write_error && qapi_socket_poll(&item, 1, timeout) < 0) {
        fail_wire(wire, qapi_socket_error());
        return;
    }
    flush_wire(wire);
    count = qapi_socket_receive(wire->handle, wire->input, sizeof(wire->input));
    if (count > 0) {
        qapi_client_feed(client, wire->input, (size_t)count);
    } else if (count == 0) {
        hang_up_wire(wire, NULL);
    } else if (wire->write_error || !qapi_socket_would_block()) {
        fail_wire(wire, wire->write_error ? wire->write_error : qapi_socket_error());
    }
}

static void release_wire(void *opaque)
{
    QapiWire *wire = opaque;

    while (wire->first) {
        drop_first_parcel(wire);
    }
    qapi_socket_close(wire->handle);
    free(wire);
}

static int64_t steady_client_clock(void *opaque)
{
    (void)opaque;
    return qapi_clock_ms();
}

QapiClient *qapi_client_new(const QapiClientTransport *transport, const QapiClientOptions *options)
{
    QapiClientTransport whole = *transport;

    whole.clock = whole.clock ? whole.clock : steady_client_clock;
    return qapi_client_create(&whole, options);
}

/* Returns 0, or why the connection that is under way has failed. */
static int finish_connecting(QapiSocket handle, int64_t deadline)
{
    socklen_t size = sizeof(int);
    int code = 0;
    int ready = 0;

    while (!ready) {
        int64_t left = deadline - qapi_clock_ms();

        if (left <= 0) {
            return CONNECT_TIMED_OUT;
        }
        ready = wait_for_connection(handle, left > INT_MAX ? -1 : (int)left);
    }
    return ready < 0 || getsockopt(handle, SOL_SOCKET, SO_ERROR, (char *)&code, &size) != 0
               ? qapi_socket_error()
               : code;
}

static QapiSocket connect_to_address(const QapiAddress *address, int64_t deadline, int *code)
{
    QapiSocket handle = qapi_socket_open(address->any.sa_family);

    if (handle == q_no_socket) {
        *code = qapi_socket_error();
        return handle;
    }
    *code = 0;
    while (connect(handle, &address->any, address->size) != 0) {
        *code = qapi_socket_error();
        if (is_still_connecting()) {
            *code = finish_connecting(handle, deadline);
            break;
        }

        /* Linux does not wait for room among the clients that a Unix socket has yet to accept. */
        if (!qapi_socket_would_block() || qapi_clock_ms() >= deadline) {
            break;
        }
        *code = 0;
        pause_connecting();
    }
    if (*code) {
        qapi_socket_close(handle);
    }
    return *code ? q_no_socket : handle;
}

/* Returns a transport whose opaque is NULL after an error. */
static QapiClientTransport open_wire(const char *text, bool persists, int64_t deadline,
                                     Error **errp)
{
    QapiClientTransport transport = { send_on_wire, wait_on_wire, NULL, release_wire, NULL, false };
    size_t count = 0;
    QapiAddress *addresses = qapi_address_resolve(text, &count, errp);
    QapiSocket handle = q_no_socket;
    int code = 0;

    for (size_t i = 0; addresses && i < count && handle == q_no_socket;) {
        handle = connect_to_address(&addresses[i], deadline, &code);
#ifndef _WIN32
        transport.passes_fds = addresses[i].any.sa_family == AF_UNIX;
#endif
        if (++i == count && code && persists && qapi_clock_ms() + CONNECT_AGAIN_AFTER < deadline) {
            pause_connecting();
            i = 0;
        }
    }
    if (handle != q_no_socket) {
        transport.opaque = qapi_malloc0(sizeof(QapiWire));
        ((QapiWire *)transport.opaque)->handle = handle;
    } else if (addresses) {
        qapi_socket_fail(errp, code, "Cannot connect to", text);
    }
    free(addresses);
    return transport;
}

QapiClient *qapi_client_connect_with(const char *address, const QapiClientOptions *options,
                                     Error **errp)
{
    int timeout =
        options && options->connect_timeout ? options->connect_timeout : USUAL_CONNECT_TIMEOUT;
    int64_t deadline = timeout < 0 ? INT64_MAX : qapi_clock_ms() + timeout;
    QapiClientTransport transport =
        open_wire(address, options && options->wait_for_server, deadline, errp);
    QapiClient *client;
    Error *err = NULL;

    if (!transport.opaque) {
        return NULL;
    }
    client = qapi_client_new(&transport, options);
    ((QapiWire *)transport.opaque)->client = client;
    qapi_client_scatter_ids(client);
    if (qapi_client_get_ready(client, deadline, &err)) {
        return client;
    }
    qapi_client_free(client);
    error_prepend(&err, "Cannot connect to '%s': ", address);
    error_propagate(errp, err);
    return NULL;
}

QapiClient *qapi_client_connect(const char *address, Error **errp)
{
    return qapi_client_connect_with(address, NULL, errp);
}
