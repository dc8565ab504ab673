/* A server's life, and the turns of its loop. */
#include "server-internal.h"

static QapiServerOptions with_server_defaults(QapiServerOptions options)
{
    enum { USUAL_MESSAGE_SIZE = 1 << 20, USUAL_CLIENTS = 256, USUAL_STOP_MS = 3000 };

    if (!options.max_message_size) {
        options.max_message_size = USUAL_MESSAGE_SIZE;
    }
    if (!options.max_clients) {
        options.max_clients = USUAL_CLIENTS;
    }
    if (!options.stop_timeout_ms) {
        options.stop_timeout_ms = USUAL_STOP_MS;
    }
    return options;
}

QapiServer *qapi_server_new(const QapiServerOptions *options, Error **errp)
{
    QapiServer *server;

    if (!options->commands) {
        qapi_panic("qapi_server_new: the options need 'commands'");
    }
    if (!qapi_sockets_start(errp)) {
        return NULL;
    }
    server = qapi_malloc0(sizeof *server);
    if (!qapi_mail_open(&server->mail, errp)) {
        free(server);
        return NULL;
    }
    server->options = with_server_defaults(*options);
    server->stop_by = q_never;
    if (options->stop_on_signals) {
        qapi_signals_catch(server->mail.bell[1]);
    }
    return server;
}

static bool has_anyone_to_serve(const QapiServer *server)
{
    return server->listeners || server->connections;
}

/* Returns how long the turn may wait, or -1. */
static int gather_waits(QapiServer *server)
{
    QapiWaits *waits = &server->waits;
    int64_t left;

    waits->count = 0;
    waits->until = has_anyone_to_serve(server) ? server->stop_by : 0;
    qapi_mail_watch(server);
    qapi_listeners_watch(server);
    for (QapiConnection *each = server->connections; each; each = each->next) {
        qapi_connection_watch(each, waits);
    }
    if (waits->until == q_never) {
        return -1;
    }
    left = waits->until - qapi_clock_ms();
    left = left < INT_MAX ? left : INT_MAX;
    return left > 0 ? (int)left : 0;
}

const QapiWatch *qapi_server_watches(QapiServer *server, size_t *count, int *timeout_ms)
{
    const QapiWaits *waits = &server->waits;

    *timeout_ms = gather_waits(server);
    *count = waits->count;
    server->watches = qapi_realloc(server->watches, waits->count, sizeof *server->watches);
    for (size_t i = 0; i < waits->count; i++) {
        server->watches[i] = (QapiWatch){
            .handle = (intptr_t)waits->items[i].fd,
            .wants_read = (waits->items[i].events & POLLIN) != 0,
            .wants_write = (waits->items[i].events & POLLOUT) != 0,
        };
    }
    return server->watches;
}

static void wait_for_work(QapiServer *server, int timeout_ms)
{
    enum { REST_MS = 10 };
    const QapiWaits *waits = &server->waits;
    int own = gather_waits(server);
    bool has_failed;

    timeout_ms = timeout_ms < 0 || (own >= 0 && own < timeout_ms) ? own : timeout_ms;
    has_failed = qapi_socket_poll(waits->items, waits->count, timeout_ms) < 0;

    /* With too many items for the system, rest on the bell alone, and then try them all. */
    if (has_failed) {
        (void)qapi_socket_poll(waits->items, 1, timeout_ms ? REST_MS : 0);
    }
    for (size_t i = 0; i < waits->count; i++) {
        *waits->results[i] |= has_failed ? waits->items[i].events : waits->items[i].revents;
    }
}

static void take_turn(QapiServer *server)
{
    bool has_letters;

    if (server->bell_ready && qapi_mail_answer_bell(&server->mail) && server->stop_by == q_never) {
        server->stop_by = qapi_clock_ms() + server->options.stop_timeout_ms;
        qapi_listeners_close(server);
    }
    server->bell_ready = 0;
    has_letters = qapi_mail_deliver(server);
    for (QapiConnection *each = server->connections; each; each = each->next) {
        qapi_connection_serve(each);
    }
    qapi_connections_reap(server, has_letters);
    if (qapi_clock_ms() >= server->stop_by) {
        qapi_connections_close(server);
    }
    qapi_listeners_accept(server);
}

static QapiServer *enter_server(QapiServer *server)
{
    if (server->is_in_turn) {
        qapi_panic("a handler or a callback cannot run or free its server; use qapi_server_stop()");
    }
    server->is_in_turn = true;
    return qapi_server_make_current(server);
}

bool qapi_server_step(QapiServer *server, int timeout_ms)
{
    QapiServer *outer = enter_server(server);

    wait_for_work(server, timeout_ms);
    take_turn(server);
    server->is_in_turn = false;
    qapi_server_make_current(outer);
    return has_anyone_to_serve(server);
}

void qapi_server_run(QapiServer *server)
{
    while (qapi_server_step(server, -1)) {
    }
}

void qapi_server_stop(QapiServer *server)
{
    qapi_bell_ring(server->mail.bell[1], QAPI_BELL_STOP);
}

void qapi_server_free(QapiServer *server)
{
    QapiServer *outer;
    bool has_run_out;

    if (!server) {
        return;
    }
    outer = enter_server(server);
    has_run_out = server->stop_by == q_never && !has_anyone_to_serve(server);
    server->stop_by = 0;
    qapi_listeners_close(server);
    qapi_connections_close(server);
    qapi_mail_close(server);
    if (server->options.stop_on_signals) {
        qapi_signals_release();
    }
    qapi_stdio_finish(server->streams, has_run_out ? -1 : (int64_t)server->options.stop_timeout_ms);
    free(server->waits.items);
    free(server->waits.results);
    free(server->watches);
    qapi_server_make_current(outer);
    qapi_mail_release(server);
}
