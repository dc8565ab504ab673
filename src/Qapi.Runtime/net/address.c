#include "socket.h"

static QapiAddress *resolve_unix(const char *text, const char *path, size_t *count, Error **errp)
{
    QapiAddress address = { .size = sizeof address.local };
    size_t length = strlen(path);

    if (length == 0 || length >= sizeof address.local.sun_path) {
        error_setg(errp, "Address '%s' needs a path of 1 to %d bytes", text,
                   (int)sizeof address.local.sun_path - 1);
        return NULL;
    }
    memset(&address.storage, 0, sizeof address.storage);
    address.local.sun_family = AF_UNIX;
    memcpy(address.local.sun_path, path, length + 1);
    *count = 1;
    return qapi_memdup(&address, sizeof address);
}

static bool is_port_number(const char *port)
{
    size_t digits = strspn(port, "0123456789");

    return digits > 0 && digits <= 5 && !port[digits] && strtoul(port, NULL, 10) <= UINT16_MAX;
}

static QapiAddress *look_up_host(const char *text, const char *host, const char *port,
                                 size_t *count, Error **errp)
{
    struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
    struct addrinfo *found;
    QapiAddress *addresses = NULL;
    size_t capacity = 0;
    int code = getaddrinfo(host, port, &hints, &found);

    if (code != 0) {
#ifdef _WIN32
        qapi_socket_fail(errp, code, "Cannot find the host of", text);
#else
        error_setg(errp, "Cannot find the host of '%s': %s", text, gai_strerror(code));
#endif
        return NULL;
    }
    for (const struct addrinfo *each = found; each; each = each->ai_next) {
        addresses = qapi_make_room(addresses, *count, &capacity, sizeof *addresses);
        memcpy(&addresses[*count].storage, each->ai_addr, each->ai_addrlen);
        addresses[(*count)++].size = (socklen_t)each->ai_addrlen;
    }
    freeaddrinfo(found);
    return addresses;
}

static QapiAddress *resolve_tcp(const char *text, const char *rest, size_t *count, Error **errp)
{
    const char *colon = strrchr(rest, ':');
    const char *port = colon ? colon + 1 : rest;
    size_t length = colon ? (size_t)(colon - rest) : 0;
    bool has_brackets = length > 2 && rest[0] == '[' && rest[length - 1] == ']';
    char host[256] = "127.0.0.1";

    if (!is_port_number(port)) {
        error_setg(errp, "Address '%s' must end with a port from 0 to 65535", text);
        return NULL;
    }
    if (length >= sizeof host || (!has_brackets && strcspn(rest, ":[]") < length)) {
        error_setg(errp, "Address '%s' needs a host like localhost, 127.0.0.1 or [::1]", text);
        return NULL;
    }
    if (length > 0) {
        length -= has_brackets ? 2 : 0;
        memcpy(host, has_brackets ? rest + 1 : rest, length);
        host[length] = '\0';
    }
    return look_up_host(text, host, port, count, errp);
}

QapiAddress *qapi_address_resolve(const char *text, size_t *count, Error **errp)
{
    *count = 0;
    if (!qapi_sockets_start(errp)) {
        return NULL;
    }
    if (text && strncmp(text, "unix:", strlen("unix:")) == 0) {
        return resolve_unix(text, text + strlen("unix:"), count, errp);
    }
    if (text && strncmp(text, "tcp:", strlen("tcp:")) == 0) {
        return resolve_tcp(text, text + strlen("tcp:"), count, errp);
    }
    error_setg(errp, "Address '%s' is none of unix:PATH, tcp:HOST:PORT and tcp:PORT",
               text ? text : "");
    return NULL;
}
