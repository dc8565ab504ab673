/* Usage: daemon ADDRESS MAX-CLIENTS run|own-loop */
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "qapi-commands.h"
#include "qapi-emit-events.h"
#include "qapi-events.h"
#include "qapi-init-commands.h"

enum { MOST = 1024 };

typedef struct Job {
    pthread_t thread;
    QapiReply *reply;
    int64_t n;
} Job;

static QapiServer *server;
static QapiReply *lingering[MOST];
static size_t lingering_count;
static int64_t gone;

void qapi_event_emit(QAPIEvent event, QDict *qdict)
{
    (void)event;
    qapi_server_send_event(server, qdict);
}

static void end_job(void *argument)
{
    Job *job = argument;

    (void)pthread_join(job->thread, NULL);
    free(job);
}

static void *work(void *argument)
{
    Job *job = argument;

    qapi_event_send_squared(job->n);
    qapi_reply_send(job->reply, &(int64_t){ job->n * job->n });
    if (!qapi_server_post(server, end_job, job)) {
        abort();
    }
    return NULL;
}

int64_t qmp_square(int64_t n, Error **errp)
{
    Job *job = qapi_memdup(&(Job){ .reply = qapi_reply_later(), .n = n }, sizeof *job);

    (void)errp;
    if (pthread_create(&job->thread, NULL, work, job) != 0) {
        abort();
    }
    return 0;
}

char *qmp_pad(uint32_t size, Error **errp)
{
    (void)errp;
    return memset(qapi_malloc0((size_t)size + 1), 'x', size);
}

void qmp_shout(uint32_t size, Error **errp)
{
    char *text = qmp_pad(size, errp);

    qapi_event_send_shouted(text);
    free(text);
}

Count *qmp_dawdle(Error **errp)
{
    static Count count;

    (void)errp;
    (void)poll(NULL, 0, 5);
    count.calls++;
    return QAPI_CLONE(Count, &count);
}

static uint32List *ended;
static uint32List **ended_tail = &ended;

static void note_timer(void *delay, bool is_cancelled)
{
    (void)is_cancelled;
    QAPI_LIST_APPEND(ended_tail, *(uint32_t *)delay);
}

static void report_timers(void *reply, bool is_cancelled)
{
    (void)is_cancelled;
    qapi_reply_send(reply, &ended);
    ended = NULL;
    ended_tail = &ended;
}

uint32List *qmp_shuffle(uint32List *delays, Error **errp)
{
    uint32_t longest = 0;

    (void)errp;
    for (uint32List *each = delays; each; each = each->next) {
        qapi_server_after(server, each->value, note_timer, &each->value);
        longest = each->value > longest ? each->value : longest;
    }
    qapi_server_after(server, longest, report_timers, qapi_reply_later());
    return NULL;
}

void qmp_linger(Error **errp)
{
    (void)errp;
    lingering[lingering_count++] = qapi_reply_later();
    qapi_event_send_shouted("lingering");
}

int64_t qmp_count_gone(Error **errp)
{
    (void)errp;
    return gone;
}

void qmp_quit(Error **errp)
{
    (void)errp;
    qapi_server_stop(qapi_server_current());
}

static void count_gone(void *counter, QapiSession *session)
{
    (void)session;
    ++*(int64_t *)counter;
}

static void run_own_loop(void)
{
    static struct pollfd items[MOST];

    do {
        size_t count;
        int timeout_ms;
        const QapiWatch *watches = qapi_server_watches(server, &count, &timeout_ms);

        for (size_t i = 0; i < count; i++) {
            items[i].fd = (int)watches[i].handle;
            items[i].events = (short)((watches[i].wants_read ? POLLIN : 0) |
                                      (watches[i].wants_write ? POLLOUT : 0));
        }
        (void)poll(items, count, timeout_ms);
    } while (qapi_server_step(server, 0));
}

int main(int argc, char **argv)
{
    QmpCommandList commands;
    QapiServerOptions options = {
        .commands = &commands,
        .stop_timeout_ms = 200,
        .stop_on_signals = true,
        .disconnected = count_gone,
        .opaque = &gone,
    };

    if (argc != 4) {
        return 2;
    }
    options.max_clients = strtoul(argv[2], NULL, 10);
    qmp_init_marshal(&commands);
    server = qapi_server_new(&options, &error_fatal);
    qapi_server_listen(server, argv[1], &error_fatal);
    if (strcmp(argv[3], "own-loop") == 0) {
        run_own_loop();
    } else {
        qapi_server_run(server);
    }
    qapi_server_free(server);
    qapi_commands_clear(&commands);
    while (lingering_count) {
        qapi_event_send_shouted("to nobody");
        qapi_reply_send(lingering[--lingering_count], NULL);
    }

    /* The leak checker would take the server for reachable. */
    server = NULL;
    return 0;
}
