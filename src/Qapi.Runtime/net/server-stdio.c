/* Standard input and output, made to behave like a socket. */
#include "server-system.h"

#ifdef _WIN32

/* Windows polls only sockets, so two threads carry the bytes to and from one. */
struct QapiStdio {
    QapiSocket handle;
    HANDLE writer;
    LONG users;
};

static void release_stdio(QapiStdio *streams)
{
    if (InterlockedDecrement(&streams->users) == 0) {
        qapi_socket_close(streams->handle);
        free(streams);
    }
}

static DWORD WINAPI carry_stdin(void *argument)
{
    QapiStdio *streams = argument;
    char bytes[4096];
    DWORD count;

    while (ReadFile(GetStdHandle(STD_INPUT_HANDLE), bytes, sizeof bytes, &count, NULL) && count &&
           send(streams->handle, bytes, (int)count, 0) == (int)count) {
    }
    (void)shutdown(streams->handle, SD_SEND);
    release_stdio(streams);
    return 0;
}

static DWORD WINAPI carry_stdout(void *argument)
{
    QapiStdio *streams = argument;
    char bytes[4096];
    DWORD written;
    int count;

    while ((count = recv(streams->handle, bytes, sizeof bytes, 0)) > 0 &&
           WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), bytes, (DWORD)count, &written, NULL)) {
    }
    (void)shutdown(streams->handle, SD_BOTH);
    release_stdio(streams);
    return 0;
}

QapiStdio *qapi_stdio_open(QapiChannel *channel, Error **errp)
{
    QapiSocket pair[2];
    QapiStdio *streams;
    HANDLE reader;
    u_long off = 0;

    if (!qapi_socket_pair(pair)) {
        qapi_socket_fail(errp, qapi_socket_error(), "Cannot listen on", "stdio");
        return NULL;
    }
    (void)ioctlsocket(pair[1], (long)FIONBIO, &off);
    streams = qapi_memdup(&(QapiStdio){ .handle = pair[1], .users = 3 }, sizeof *streams);
    streams->writer = CreateThread(NULL, 0, carry_stdout, streams, 0, NULL);
    reader = CreateThread(NULL, 0, carry_stdin, streams, 0, NULL);
    if (!reader || !streams->writer) {
        qapi_panic("out of memory for a thread");
    }
    (void)CloseHandle(reader);
    channel->input = channel->output = pair[0];
    return streams;
}

void qapi_stdio_finish(QapiStdio *streams, int64_t timeout_ms)
{
    if (streams) {
        (void)WaitForSingleObject(streams->writer, timeout_ms < 0 ? INFINITE : (DWORD)timeout_ms);
        (void)CloseHandle(streams->writer);
        release_stdio(streams);
    }
}

ptrdiff_t qapi_channel_send(QapiChannel channel, const void *bytes, size_t size)
{
    return qapi_socket_send(channel.output, bytes, size);
}

ptrdiff_t qapi_channel_receive(QapiChannel channel, void *bytes, size_t size)
{
    return qapi_socket_receive(channel.input, bytes, size);
}

#else

#include <signal.h>

struct QapiStdio {
    QapiChannel channel;
};

QapiStdio *qapi_stdio_open(QapiChannel *channel, Error **errp)
{
    static QapiStdio streams = { { STDIN_FILENO, STDOUT_FILENO } };
    int input = fcntl(STDIN_FILENO, F_GETFD);
    int output = fcntl(STDOUT_FILENO, F_GETFD);

    /* One that was not inherited has only taken the number of a closed stream. */
    if (input < 0 || output < 0 || ((input | output) & FD_CLOEXEC)) {
        error_setg(errp, "Cannot listen on 'stdio': standard input or output is closed");
        return NULL;
    }
    *channel = streams.channel;
    return &streams;
}

void qapi_stdio_finish(QapiStdio *streams, int64_t timeout_ms)
{
    (void)streams;
    (void)timeout_ms;
}

/* Other processes share the streams' modes, so they stay blocking, and are asked before each use.
 */
static bool is_stream_ready(int stream, short events)
{
    struct pollfd item = { .fd = stream, .events = events };
    bool is_ready_now = qapi_socket_poll(&item, 1, 0) > 0;

    errno = EAGAIN;
    return is_ready_now;
}

static bool is_sigpipe_pending(void)
{
    sigset_t pending;

    return sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE) == 1;
}

static ptrdiff_t write_without_sigpipe(int stream, const void *bytes, size_t size)
{
    sigset_t blocked;
    sigset_t earlier;
    ptrdiff_t count;
    bool was_pending;
    int code;

    (void)sigemptyset(&blocked);
    (void)sigaddset(&blocked, SIGPIPE);
    (void)pthread_sigmask(SIG_BLOCK, &blocked, &earlier);
    was_pending = is_sigpipe_pending();
    count = write(stream, bytes, size);
    code = errno;
    if (count < 0 && code == EPIPE && !was_pending && is_sigpipe_pending()) {
        (void)sigwait(&blocked, &(int){ 0 });
    }
    (void)pthread_sigmask(SIG_SETMASK, &earlier, NULL);
    errno = code == EINTR ? EAGAIN : code;
    return count;
}

ptrdiff_t qapi_channel_send(QapiChannel channel, const void *bytes, size_t size)
{
    if (channel.input == channel.output) {
        return qapi_socket_send(channel.output, bytes, size);
    }

    /* A pipe that is ready takes this much without waiting. */
    return is_stream_ready(channel.output, POLLOUT)
               ? write_without_sigpipe(channel.output, bytes, size < PIPE_BUF ? size : PIPE_BUF)
               : -1;
}

ptrdiff_t qapi_channel_receive(QapiChannel channel, void *bytes, size_t size)
{
    ptrdiff_t count;

    if (channel.input == channel.output) {
        return qapi_socket_receive(channel.input, bytes, size);
    }
    count = is_stream_ready(channel.input, POLLIN) ? read(channel.input, bytes, size) : -1;
    if (count < 0 && errno == EINTR) {
        errno = EAGAIN;
    }
    return count;
}

#endif
