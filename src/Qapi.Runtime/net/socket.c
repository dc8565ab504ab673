#include "socket.h"

#ifdef _WIN32

static BOOL CALLBACK start_winsock(INIT_ONCE *once, void *code, void **context)
{
    WSADATA data;

    (void)once;
    (void)context;
    *(int *)code = WSAStartup(MAKEWORD(2, 2), &data);
    return *(int *)code == 0;
}

bool qapi_sockets_start(Error **errp)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    int code = 0;

    if (!InitOnceExecuteOnce(&once, start_winsock, &code, NULL)) {
        qapi_socket_fail(errp, code, "Cannot start", "Winsock");
        return false;
    }
    return true;
}

static QapiSocket new_stream_socket(int family)
{
    return WSASocketW(family, SOCK_STREAM, 0, NULL, 0,
                      WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
}

static bool set_socket_modes(QapiSocket handle)
{
    u_long on = 1;

    (void)SetHandleInformation((HANDLE)handle, HANDLE_FLAG_INHERIT, 0);
    return ioctlsocket(handle, (long)FIONBIO, &on) == 0;
}

void qapi_socket_close(QapiSocket handle)
{
    int code = WSAGetLastError();

    if (handle != q_no_socket) {
        (void)closesocket(handle);
    }
    WSASetLastError(code);
}

ptrdiff_t qapi_socket_send(QapiSocket handle, const void *bytes, size_t size)
{
    /* Winsock would copy a buffer of any size, and report that all of it was sent. */
    enum { PIECE = 1 << 18 };

    return send(handle, bytes, size > PIECE ? PIECE : (int)size, 0);
}

ptrdiff_t qapi_socket_receive(QapiSocket handle, void *bytes, size_t size)
{
    return recv(handle, bytes, size > INT_MAX ? INT_MAX : (int)size, 0);
}

static int poll_sockets(struct pollfd *items, size_t count, int timeout_ms)
{
    return WSAPoll(items, (ULONG)count, timeout_ms);
}

int qapi_socket_error(void)
{
    return WSAGetLastError();
}

bool qapi_socket_would_block(void)
{
    return WSAGetLastError() == WSAEWOULDBLOCK;
}

void qapi_socket_fail(Error **errp, int code, const char *action, const char *address)
{
    char reason[256];
    DWORD length = FormatMessageA(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                  (DWORD)code, 0, reason, sizeof reason, NULL);

    while (length > 0 && strchr(" .\r\n", reason[length - 1])) {
        length--;
    }
    error_setg(errp, "%s '%s': %.*s%s(error %d)", action, address, (int)length, reason,
               length ? " " : "", code);
}

int64_t qapi_clock_ms(void)
{
    return (int64_t)GetTickCount64();
}

#else

#include <time.h>

bool qapi_sockets_start(Error **errp)
{
    (void)errp;
    return true;
}

static QapiSocket new_stream_socket(int family)
{
#ifdef SOCK_CLOEXEC
    return socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
#else
    return socket(family, SOCK_STREAM, 0);
#endif
}

static bool set_socket_modes(QapiSocket handle)
{
    int flags = fcntl(handle, F_GETFL);

#ifdef SO_NOSIGPIPE
    (void)setsockopt(handle, SOL_SOCKET, SO_NOSIGPIPE, &(int){ 1 }, sizeof(int));
#endif
    return flags >= 0 && fcntl(handle, F_SETFL, flags | O_NONBLOCK) == 0 &&
           fcntl(handle, F_SETFD, FD_CLOEXEC) == 0;
}

void qapi_socket_close(QapiSocket handle)
{
    int code = errno;

    if (handle != q_no_socket) {
        (void)close(handle);
    }
    errno = code;
}

ptrdiff_t qapi_socket_send(QapiSocket handle, const void *bytes, size_t size)
{
    ptrdiff_t count;

    do {
        count = send(handle, bytes, size, q_no_sigpipe);
    } while (count < 0 && errno == EINTR);
    return count;
}

ptrdiff_t qapi_socket_receive(QapiSocket handle, void *bytes, size_t size)
{
    ptrdiff_t count;

    do {
        count = recv(handle, bytes, size, 0);
    } while (count < 0 && errno == EINTR);
    return count;
}

static int poll_sockets(struct pollfd *items, size_t count, int timeout_ms)
{
    int ready = poll(items, (nfds_t)count, timeout_ms);

    return ready < 0 && errno == EINTR ? 0 : ready;
}

int qapi_socket_error(void)
{
    return errno;
}

bool qapi_socket_would_block(void)
{
#if EAGAIN != EWOULDBLOCK
    if (errno == EWOULDBLOCK) {
        return true;
    }
#endif
    return errno == EAGAIN;
}

void qapi_socket_fail(Error **errp, int code, const char *action, const char *address)
{
    error_setg_errno(errp, code, "%s '%s'", action, address);
}

int64_t qapi_clock_ms(void)
{
    struct timespec now;

    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

#endif

bool qapi_socket_prepare(QapiSocket handle)
{
    int on = 1;

    /* This fails for a Unix socket, which has no such delay. */
    (void)setsockopt(handle, IPPROTO_TCP, TCP_NODELAY, (const char *)&on, sizeof on);
    return set_socket_modes(handle);
}

QapiSocket qapi_socket_open(int family)
{
    QapiSocket handle = new_stream_socket(family);

    if (handle != q_no_socket && !qapi_socket_prepare(handle)) {
        qapi_socket_close(handle);
        return q_no_socket;
    }
    return handle;
}

int qapi_socket_poll(struct pollfd *items, size_t count, int64_t timeout_ms)
{
    if (timeout_ms > INT_MAX) {
        timeout_ms = INT_MAX;
    }
    return poll_sockets(items, count, timeout_ms < 0 ? -1 : (int)timeout_ms);
}
