#include "server-system.h"

#include <signal.h>

static const int stopping_signals[] = { SIGINT, SIGTERM };

enum { STOPPING_SIGNALS = sizeof stopping_signals / sizeof *stopping_signals };

static volatile sig_atomic_t signalled_bell = -1;

void qapi_bell_ring(QapiSocket bell, char reason)
{
    int saved = errno;

    (void)qapi_socket_send(bell, &reason, 1);
    errno = saved;
}

static void ring_on_signal(int number)
{
    (void)number;
    qapi_bell_ring((QapiSocket)signalled_bell, QAPI_BELL_STOP);
}

static bool prepare_pair(QapiSocket pair[2], bool is_connected)
{
    if (is_connected && qapi_socket_prepare(pair[0]) && qapi_socket_prepare(pair[1])) {
        return true;
    }
    qapi_socket_close(pair[0]);
    qapi_socket_close(pair[1]);
    return false;
}

#ifdef _WIN32

static void (*earlier_actions[STOPPING_SIGNALS])(int);

void qapi_lock_init(QapiLock *lock)
{
    InitializeSRWLock(lock);
}

void qapi_lock_destroy(QapiLock *lock)
{
    (void)lock;
}

void qapi_lock_take(QapiLock *lock)
{
    AcquireSRWLockExclusive(lock);
}

void qapi_lock_release(QapiLock *lock)
{
    ReleaseSRWLockExclusive(lock);
}

/* Any program can connect to a port, so this accepts until it has the expected peer. */
static QapiSocket accept_own(QapiSocket listener, QapiSocket own)
{
    enum { PATIENCE_MS = 5000 };
    struct pollfd item = { .fd = listener, .events = POLLIN };
    struct sockaddr_in expected;
    struct sockaddr_in peer;
    int size = sizeof expected;

    if (getsockname(own, (struct sockaddr *)&expected, &size) != 0) {
        return q_no_socket;
    }
    while (qapi_socket_poll(&item, 1, PATIENCE_MS) > 0) {
        QapiSocket handle = accept(listener, (struct sockaddr *)&peer, &size);

        if (handle == q_no_socket || (peer.sin_port == expected.sin_port &&
                                      peer.sin_addr.s_addr == expected.sin_addr.s_addr)) {
            return handle;
        }
        qapi_socket_close(handle);
    }
    WSASetLastError(WSAETIMEDOUT);
    return q_no_socket;
}

bool qapi_socket_pair(QapiSocket pair[2])
{
    struct sockaddr_in address = { .sin_family = AF_INET };
    struct sockaddr *any = (struct sockaddr *)&address;
    QapiSocket listener = qapi_socket_open(AF_INET);
    int size = sizeof address;
    int on = 1;

    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    pair[0] = qapi_socket_open(AF_INET);
    pair[1] = q_no_socket;
    if (setsockopt(listener, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, (char *)&on, sizeof on) == 0 &&
        bind(listener, any, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, any, &size) == 0 &&
        (connect(pair[0], any, size) == 0 || qapi_socket_would_block())) {
        pair[1] = accept_own(listener, pair[0]);
    }
    qapi_socket_close(listener);
    return prepare_pair(pair, pair[1] != q_no_socket);
}

void qapi_signals_catch(QapiSocket bell)
{
    signalled_bell = (sig_atomic_t)bell;
    for (size_t i = 0; i < STOPPING_SIGNALS; i++) {
        earlier_actions[i] = signal(stopping_signals[i], ring_on_signal);
    }
}

void qapi_signals_release(void)
{
    for (size_t i = 0; i < STOPPING_SIGNALS; i++) {
        (void)signal(stopping_signals[i], earlier_actions[i]);
    }
}

#else

static struct sigaction earlier_actions[STOPPING_SIGNALS];

void qapi_lock_init(QapiLock *lock)
{
    if (pthread_mutex_init(lock, NULL) != 0) {
        qapi_panic("out of memory for a lock");
    }
}

void qapi_lock_destroy(QapiLock *lock)
{
    (void)pthread_mutex_destroy(lock);
}

void qapi_lock_take(QapiLock *lock)
{
    (void)pthread_mutex_lock(lock);
}

void qapi_lock_release(QapiLock *lock)
{
    (void)pthread_mutex_unlock(lock);
}

bool qapi_socket_pair(QapiSocket pair[2])
{
    int type = SOCK_STREAM;

#ifdef SOCK_CLOEXEC
    type |= SOCK_CLOEXEC;
#endif
    return socketpair(AF_UNIX, type, 0, pair) == 0 && prepare_pair(pair, true);
}

void qapi_signals_catch(QapiSocket bell)
{
    struct sigaction action = { .sa_flags = SA_RESTART };

    action.sa_handler = ring_on_signal;
    (void)sigemptyset(&action.sa_mask);
    signalled_bell = bell;
    for (size_t i = 0; i < STOPPING_SIGNALS; i++) {
        (void)sigaction(stopping_signals[i], &action, &earlier_actions[i]);
    }
}

void qapi_signals_release(void)
{
    for (size_t i = 0; i < STOPPING_SIGNALS; i++) {
        (void)sigaction(stopping_signals[i], &earlier_actions[i], NULL);
    }
}

#endif

QapiSocket qapi_socket_accept(QapiSocket listener)
{
#if defined(__linux__) || defined(__FreeBSD__)
    QapiSocket handle = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
#else
    QapiSocket handle = accept(listener, NULL, NULL);
#endif
    int on = 1;

    if (handle == q_no_socket || !qapi_socket_prepare(handle)) {
        qapi_socket_close(handle);
        return q_no_socket;
    }

    /* A host that vanishes would otherwise keep its place among the clients for ever. */
    (void)setsockopt(handle, SOL_SOCKET, SO_KEEPALIVE, (const char *)&on, sizeof on);
    return handle;
}
