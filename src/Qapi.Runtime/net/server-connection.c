/* Moves bytes between a client and its session, without ever waiting. */
#include "server-internal.h"

void qapi_waits_add(QapiWaits *waits, QapiSocket handle, int events, int *result)
{
    size_t capacity = waits->capacity;

    waits->items = qapi_make_room(waits->items, waits->count, &capacity, sizeof *waits->items);
    waits->results = qapi_make_room(waits->results, waits->count, &waits->capacity, sizeof(int *));
    waits->items[waits->count] = (struct pollfd){ .fd = handle, .events = (short)events };
    waits->results[waits->count++] = result;
}

void qapi_waits_limit(QapiWaits *waits, int64_t until)
{
    waits->until = until < waits->until ? until : waits->until;
}

void qapi_server_begin_slice(QapiServer *server)
{
    enum { SLICE_MS = 2 };

    server->slice_end = qapi_clock_ms() + SLICE_MS;
}

static void pause_connection(QapiConnection *connection)
{
    connection->is_paused = true;

    /* The greeting is sent before the session is known. */
    if (connection->session) {
        qapi_session_pause_output(connection->session);
    }
}

/* Returns how many of the bytes are dealt with. */
static size_t write_what_fits(QapiConnection *connection, const char *bytes, size_t size)
{
    size_t done = 0;

    while (done < size && !connection->is_deaf) {
        ptrdiff_t count = qapi_channel_send(connection->channel, bytes + done, size - done);

        if (count < 0 && qapi_socket_would_block()) {
            return done;
        }
        connection->is_deaf = count <= 0;
        done += count > 0 ? (size_t)count : 0;
    }
    return size;
}

static void send_to_connection(void *opaque, const char *bytes, size_t size)
{
    QapiConnection *connection = opaque;
    const QapiServer *server = connection->server;
    size_t done = write_what_fits(connection, bytes, size);

    if (done < size) {
        connection->unsent = qapi_memdup(bytes + done, size - done);
        connection->unsent_start = 0;
        connection->unsent_end = size - done;
    }
    if (done < size || (!server->is_broadcasting && qapi_clock_ms() >= server->slice_end)) {
        pause_connection(connection);
    }
}

static void write_unsent(QapiConnection *connection)
{
    size_t start = connection->unsent_start;

    connection->unsent_start +=
        write_what_fits(connection, connection->unsent + start, connection->unsent_end - start);
    if (connection->unsent_start == connection->unsent_end) {
        free(connection->unsent);
        connection->unsent = NULL;
    }
}

void qapi_connection_open(QapiServer *server, QapiChannel channel, bool is_stdio)
{
    const QapiServerOptions *options = &server->options;
    QapiConnection *connection = qapi_malloc(sizeof *connection);

    *connection = (QapiConnection){
        .next = server->connections, .server = server, .channel = channel, .is_stdio = is_stdio
    };
    server->connections = connection;
    server->connection_count++;
    connection->session = qapi_session_new(&(QapiSessionOptions){
        .commands = options->commands,
        .send = send_to_connection,
        .opaque = connection,
        .schema = options->schema,
        .version = options->version,
        .max_message_size = options->max_message_size,
        .guest_agent = options->guest_agent,
        .pretty = options->pretty,
        .max_depth = options->max_depth,
        .mailbox = &server->mail.box,
    });
    if (connection->is_paused) {
        pause_connection(connection);
    }
}

static bool has_more_to_say(const QapiConnection *connection)
{
    return !connection->has_ended && connection->server->stop_by == q_never;
}

static bool is_being_read(const QapiConnection *connection)
{
    return has_more_to_say(connection) && qapi_session_wants_input(connection->session);
}

static bool is_one_socket(const QapiConnection *connection)
{
    return connection->channel.input == connection->channel.output;
}

void qapi_connection_watch(QapiConnection *connection, QapiWaits *waits)
{
    enum { RETRY_MS = 10 };
    int reading = is_being_read(connection) ? POLLIN : 0;
    int writing = connection->unsent ? POLLOUT : 0;

    if (connection->is_paused && !writing) {
        qapi_waits_limit(waits, 0);
    }
    if (!is_one_socket(connection)) {
        if (reading) {
            qapi_waits_add(waits, connection->channel.input, reading, &connection->ready);
        }
        if (writing) {
            qapi_waits_add(waits, connection->channel.output, writing, &connection->ready);
        }
    } else if (reading || !connection->has_hung_up) {
        qapi_waits_add(waits, connection->channel.input, reading | writing, &connection->ready);
    } else if (writing) {
        qapi_waits_limit(waits, qapi_clock_ms() + RETRY_MS);
    }
}

static void read_connection(QapiConnection *connection)
{
    char *input = connection->server->input;
    ptrdiff_t count =
        qapi_channel_receive(connection->channel, input, sizeof connection->server->input);

    if (count > 0) {
        qapi_session_feed(connection->session, input, (size_t)count);
    } else if (count == 0 || !qapi_socket_would_block()) {
        connection->has_ended = true;
        connection->is_deaf |= count < 0 && is_one_socket(connection);
    }
}

/* Elsewhere than on Linux, POLLHUP also comes from a client that has closed only its own half. */
static bool means_closed(int ready)
{
#ifdef __linux__
    return ready & (POLLERR | POLLHUP);
#else
    return ready & POLLERR;
#endif
}

void qapi_connection_serve(QapiConnection *connection)
{
    int ready = connection->ready;

    connection->ready = 0;
    if (!ready && !connection->is_paused) {
        return;
    }
    if (is_one_socket(connection) && (ready & (POLLERR | POLLHUP))) {
        connection->has_hung_up = true;
        connection->is_deaf |= means_closed(ready);
    }
    qapi_server_begin_slice(connection->server);
    if (connection->unsent && (ready || connection->has_hung_up)) {
        write_unsent(connection);
    }
    if (connection->is_paused && !connection->unsent) {
        connection->is_paused = false;
        qapi_session_resume_output(connection->session);
    }
    if (ready && is_being_read(connection)) {
        read_connection(connection);
    }
}

void qapi_connections_send_event(QapiServer *server, const QDict *event)
{
    server->is_broadcasting = true;
    for (QapiConnection *each = server->connections; each; each = each->next) {
        qapi_session_send_event(each->session, event);
    }
    server->is_broadcasting = false;
}

static bool is_of_use(const QapiConnection *connection, bool has_letters)
{
    if (qapi_session_lost_events(connection->session)) {
        return false;
    }

    /* What a client sent before it left is still run, as far as that needs no waiting. */
    if (connection->is_deaf) {
        return !connection->is_stdio && (connection->is_paused || is_being_read(connection));
    }
    return has_more_to_say(connection) || has_letters || connection->unsent ||
           !qapi_session_is_idle(connection->session);
}

/* Closing with unread input resets a connection, which can destroy replies on their way. */
static void hang_up_gently(QapiServer *server, QapiSocket handle)
{
    enum { MOST_READS = 64 };

    for (int i = 0; i < MOST_READS; i++) {
        if (qapi_socket_receive(handle, server->input, sizeof server->input) <= 0) {
            break;
        }
    }
    qapi_socket_close(handle);
}

static void close_connection(QapiServer *server, QapiConnection **link)
{
    QapiConnection *connection = *link;

    *link = connection->next;
    server->connection_count--;
    if (server->options.disconnected) {
        server->options.disconnected(server->options.opaque, connection->session);
    }
    qapi_session_free(connection->session);
    if (is_one_socket(connection)) {
        hang_up_gently(server, connection->channel.input);
    }
    free(connection->unsent);
    free(connection);
}

void qapi_connections_reap(QapiServer *server, bool has_letters)
{
    for (QapiConnection **link = &server->connections; *link;) {
        if (is_of_use(*link, has_letters)) {
            link = &(*link)->next;
        } else {
            close_connection(server, link);
        }
    }
}

void qapi_connections_close(QapiServer *server)
{
    while (server->connections) {
        close_connection(server, &server->connections);
    }
}
