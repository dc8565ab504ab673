/* The addresses that a server listens on. */
#include "server-internal.h"

static void close_listeners_until(QapiServer *server, const QapiListener *kept)
{
    while (server->listeners != kept) {
        QapiListener *listener = server->listeners;

        /* While the socket is open, no other server takes its file for stale. */
        server->listeners = listener->next;
        qapi_socket_file_remove(listener->file);
        qapi_socket_close(listener->handle);
        free(listener);
    }
}

static void add_listener(QapiServer *server, QapiSocket handle, QapiSocketFile *file)
{
    QapiListener listener = { .next = server->listeners, .handle = handle, .file = file };

    server->listeners = qapi_memdup(&listener, sizeof listener);
}

static bool listen_on_unix(QapiServer *server, const QapiAddress *address, const char *text,
                           Error **errp)
{
    QapiSocket handle = qapi_socket_open(AF_UNIX);
    QapiSocketFile *file;

    if (handle == q_no_socket) {
        qapi_socket_fail(errp, qapi_socket_error(), "Cannot listen on", text);
        return false;
    }
    file = qapi_socket_file_create(handle, address, text, errp);
    if (!file) {
        qapi_socket_close(handle);
        return false;
    }
    add_listener(server, handle, file);
    return true;
}

static char *port_bytes_of(QapiAddress *address)
{
    return (char *)&address->storage + (address->any.sa_family == AF_INET6
                                            ? offsetof(struct sockaddr_in6, sin6_port)
                                            : offsetof(struct sockaddr_in, sin_port));
}

/* All addresses of a host get the port that the system has chosen for the first. */
static QapiSocket open_tcp_listener(QapiAddress address, uint16_t *port)
{
#ifdef _WIN32
    const int own_the_port = SO_EXCLUSIVEADDRUSE;
#else
    const int own_the_port = SO_REUSEADDR;
#endif
    QapiSocket handle = qapi_socket_open(address.any.sa_family);
    int on = 1;

    if (handle == q_no_socket) {
        return handle;
    }
    if (*port) {
        memcpy(port_bytes_of(&address), port, sizeof *port);
    }
    if (address.any.sa_family == AF_INET6) {
        (void)setsockopt(handle, IPPROTO_IPV6, IPV6_V6ONLY, (const char *)&on, sizeof on);
    }
    if (setsockopt(handle, SOL_SOCKET, own_the_port, (const char *)&on, sizeof on) != 0 ||
        bind(handle, &address.any, address.size) != 0 || listen(handle, SOMAXCONN) != 0 ||
        getsockname(handle, &address.any, &address.size) != 0) {
        qapi_socket_close(handle);
        return q_no_socket;
    }
    memcpy(port, port_bytes_of(&address), sizeof *port);
    return handle;
}

/* A name such as localhost may have an address of a kind that this machine lacks. */
static bool is_lacking_here(int code)
{
#ifdef _WIN32
    return code == WSAEAFNOSUPPORT || code == WSAEADDRNOTAVAIL;
#else
    return code == EAFNOSUPPORT || code == EADDRNOTAVAIL;
#endif
}

static bool repeats_an_address(const QapiAddress *addresses, size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (addresses[i].size == addresses[index].size &&
            memcmp(&addresses[i].storage, &addresses[index].storage, (size_t)addresses[i].size) ==
                0) {
            return true;
        }
    }
    return false;
}

static bool listen_on_tcp(QapiServer *server, const QapiAddress *addresses, size_t count,
                          const char *text, Error **errp)
{
    const QapiListener *earlier = server->listeners;
    uint16_t port = 0;
    int code = 0;

    for (size_t i = 0; i < count; i++) {
        QapiSocket handle;

        if (repeats_an_address(addresses, i)) {
            continue;
        }
        handle = open_tcp_listener(addresses[i], &port);
        if (handle != q_no_socket) {
            add_listener(server, handle, NULL);
            continue;
        }
        code = qapi_socket_error();
        if (!is_lacking_here(code)) {
            close_listeners_until(server, earlier);
            break;
        }
    }
    if (server->listeners == earlier) {
        qapi_socket_fail(errp, code, "Cannot listen on", text);
        return false;
    }
    server->port = ntohs(port);
    return true;
}

static bool listen_on_stdio(QapiServer *server, Error **errp)
{
    QapiChannel channel;

    if (server->streams) {
        error_setg(errp, "Cannot listen on 'stdio' twice");
        return false;
    }
    server->streams = qapi_stdio_open(&channel, errp);
    if (server->streams) {
        qapi_connection_open(server, channel, true);
    }
    return server->streams != NULL;
}

bool qapi_server_listen(QapiServer *server, const char *address, Error **errp)
{
    QapiAddress *addresses;
    size_t count;
    bool is_listening;

    if (server->stop_by != q_never) {
        error_setg(errp, "Cannot listen, as the server has stopped");
        return false;
    }
    if (address && strcmp(address, "stdio") == 0) {
        return listen_on_stdio(server, errp);
    }
    addresses = qapi_address_resolve(address, &count, errp);
    if (!addresses) {
        return false;
    }
    is_listening = addresses->any.sa_family == AF_UNIX
                       ? listen_on_unix(server, addresses, address, errp)
                       : listen_on_tcp(server, addresses, count, address, errp);
    free(addresses);
    return is_listening;
}

int qapi_server_port(const QapiServer *server)
{
    return server->port;
}

void qapi_listeners_watch(QapiServer *server)
{
    if (server->accept_from > qapi_clock_ms()) {
        qapi_waits_limit(&server->waits, server->accept_from);
        return;
    }
    for (QapiListener *each = server->listeners; each; each = each->next) {
        qapi_waits_add(&server->waits, each->handle, POLLIN, &each->ready);
    }
}

static void turn_away(QapiSocket handle)
{
    static const char refusal[] = "{\"error\": {\"class\": \"GenericError\", "
                                  "\"desc\": \"The server has too many clients\"}}\r\n";

    (void)qapi_socket_send(handle, refusal, sizeof refusal - 1);
    qapi_socket_close(handle);
}

/* Returns whether another may be waiting. */
static bool accept_one_client(QapiServer *server, QapiSocket listener)
{
    enum { REST_MS = 100 };
    QapiSocket handle = qapi_socket_accept(listener);

    if (handle == q_no_socket) {
        /* Out of descriptors, say. The listener stays ready, and asking at once would only spin. */
        if (!qapi_socket_would_block()) {
            server->accept_from = qapi_clock_ms() + REST_MS;
        }
        return false;
    }
    if (server->connection_count >= server->options.max_clients) {
        turn_away(handle);
    } else {
        qapi_server_begin_slice(server);
        qapi_connection_open(server, (QapiChannel){ handle, handle }, false);
    }

    /* Before anyone is turned away, a turn finds the clients that have left. */
    return server->connection_count < server->options.max_clients;
}

void qapi_listeners_accept(QapiServer *server)
{
    enum { MOST_IN_A_TURN = 32 };

    for (QapiListener *each = server->listeners; each; each = each->next) {
        for (int i = 0; each->ready && i < MOST_IN_A_TURN; i++) {
            each->ready = accept_one_client(server, each->handle);
        }
        each->ready = 0;
    }
}

void qapi_listeners_close(QapiServer *server)
{
    close_listeners_until(server, NULL);
}
