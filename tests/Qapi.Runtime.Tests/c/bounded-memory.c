/*
 * Usage: bounded-memory MAX-MESSAGE-SIZE < INPUT
 *
 * Serves the input in one feed, with pretty replies, and with no more address space than
 * docs/c-server.md allows a session. The input after a '|' is read by the handler of "slow" or
 * "pause", up to the next one. Prints a line for each run of like replies.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "handlers.h"

enum { MEBIBYTE = 1 << 20, MOST_INPUT = 64 * MEBIBYTE, WIDE_BYTES = 4096 };

static char input[MOST_INPUT];
static char *unread = input;
static QapiSession *session;

/* The arguments of "slow", as if generated: any value, numbers, and very large structs. */
typedef struct Load {
    QObject *any;
    intList *numbers;
    anyList *wide;
} Load;

static const QapiType wide_type = { .kind = QAPI_KIND_OBJECT, .size = WIDE_BYTES };
static const QapiType wide_list_type = {
    .kind = QAPI_KIND_LIST,
    .size = sizeof(anyList),
    .element = &wide_type,
    .value_offset = offsetof(anyList, value),
};
static const QapiMember load_members[] = {
    { "any", &q_type_any, offsetof(Load, any), QAPI_UNLESS_NULL, 0 },
    { "numbers", &q_type_intList, offsetof(Load, numbers), QAPI_UNLESS_NULL, 0 },
    { "wide", &wide_list_type, offsetof(Load, wide), QAPI_UNLESS_NULL, 0 },
    { 0 },
};
static const QapiType load_type = {
    .kind = QAPI_KIND_OBJECT,
    .size = sizeof(Load),
    .members = load_members,
};

static void feed_next_part(void)
{
    char *part = unread;
    size_t size = strcspn(part, "|");

    unread += size + (part[size] != '\0');
    qapi_session_feed(session, part, size);
}

static void call_slow(void *args, QapiResult *ret, Error **errp)
{
    (void)args, (void)ret, (void)errp;
    feed_next_part();
}

static const QapiHandler slow_handler = { &load_type, NULL, call_slow };

static void marshal_slow(QDict *args, QObject **ret, Error **errp)
{
    qapi_marshal(args, ret, errp, &slow_handler);
}

static void pause_and_read(QDict *args, QObject **ret, Error **errp)
{
    (void)args, (void)ret, (void)errp;
    qapi_session_pause_output(session);
    feed_next_part();
    for (int i = 0; i < MEBIBYTE / 4; i++) {
        qapi_event_send_bare();
    }
}

static char last_kind[64];
static unsigned long run_length;

static void end_run(void)
{
    if (run_length) {
        printf("%lu %s\n", run_length, last_kind);
    }
    run_length = 0;
}

/* A reply's kind is its first key, or the end of its error's text. */
static void count_reply(void *opaque, const char *bytes, size_t size)
{
    enum { TAIL = 24 };
    const char *key = (const char *)memchr(bytes, '"', size) + 1;
    const char *desc = strncmp(key, "error", 5) ? NULL : strstr(key, "\"desc\": \"");
    const char *start = desc ? desc + strlen("\"desc\": \"") : key;
    const char *end = strchr(start, '"');
    char kind[sizeof(last_kind)] = "";

    (void)opaque;
    start = end - start > TAIL ? end - TAIL : start;
    memcpy(kind, start, (size_t)(end - start));
    if (strcmp(kind, last_kind) != 0) {
        end_run();
        memcpy(last_kind, kind, sizeof(kind));
    }
    run_length++;
}

/* A figure of /proc/self/status, in bytes. */
static size_t address_space(const char *name)
{
    char text[4096] = "";
    FILE *status = fopen("/proc/self/status", "r");
    const char *line =
        status && fread(text, 1, sizeof(text) - 1, status) ? strstr(text, name) : NULL;

    if (!line || fclose(status)) {
        abort();
    }
    return (size_t)strtoull(line + strlen(name), NULL, 10) * 1024;
}

int main(int argc, char **argv)
{
    static const QapiCommandEntry table[] = {
        { "slow", marshal_slow, &slow_handler, QCO_ALLOW_OOB, 0 },
        { "wrapped", marshal_slow, NULL, 0, 0 },
        { "pause", pause_and_read, NULL, 0, 0 },
        { "ping", qmp_marshal_ping, &q_command_ping, QCO_ALLOW_OOB, 0 },
        { 0 },
    };
    size_t size = argc == 2 ? (size_t)strtoull(argv[1], NULL, 10) : 0;
    size_t dense = size < (size_t)8 * MEBIBYTE ? size : (size_t)8 * MEBIBYTE;
    size_t bound = (size_t)8 * MEBIBYTE + 32 * size + 168 * dense;
    size_t before = address_space("VmSize:");
    QmpCommandList commands;

    if (!size || !fread(input, 1, sizeof(input) - 1, stdin) ||
        setrlimit(RLIMIT_AS, &(struct rlimit){ before + bound, before + bound })) {
        return 2;
    }
    qapi_commands_init_from(&commands, table);
    session = qapi_session_new(&(QapiSessionOptions){
        .commands = &commands, .send = count_reply, .max_message_size = size, .pretty = true });
    feed_next_part();
    qapi_session_resume_output(session);
    end_run();
    if (qapi_session_lost_events(session)) {
        printf("%lu lost\n", (unsigned long)qapi_session_lost_events(session));
    }
    qapi_session_free(session);
    qapi_commands_clear(&commands);
    (void)fprintf(stderr, "%zu of %zu KiB\n", (address_space("VmPeak:") - before) / 1024,
                  bound / 1024);
    return 0;
}
