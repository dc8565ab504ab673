/* The client against a script, with a clock that moves only while it waits for nothing. */
#include "expect.h"
#include "qapi-client.h"

#include <inttypes.h>

static QapiClient *client;
static char sent[4096];
static char heard[256];
static const char *script; /* what the next wait brings; "." hangs up */
static int64_t now;
static int syncs_to_ignore;
static int syncs;

static void feed(const char *text)
{
    for (; *text; text++) {
        qapi_client_feed(client, text, 1);
    }
}

static void record(void *opaque, const char *bytes, size_t size, int fd)
{
    char reply[100];

    (void)opaque, (void)fd;
    if (bytes[0] != '\xFF') {
        EXPECT(strlen(sent) + size < sizeof(sent));
        strncat(sent, bytes, size);
    } else if (++syncs > syncs_to_ignore) {
        snprintf(reply, sizeof(reply), "{'stale': ['\xFF{'return': 1}\n\xFF{'return': %lld}\n",
                 strtoll(strrchr(bytes, ':') + 1, NULL, 10));
        feed(reply);
    }
}

static void play(void *opaque, QapiClient *waiting, int timeout)
{
    const char *text = timeout ? script : NULL;

    (void)opaque;
    script = text ? NULL : script;
    if (!text) {
        now += timeout;
    } else if (strcmp(text, ".") == 0) {
        qapi_client_hang_up(waiting, NULL);
    } else {
        qapi_client_feed(waiting, text, strlen(text));
    }
}

static int64_t read_clock(void *opaque)
{
    (void)opaque;
    return now;
}

static bool took(char *log, const char *expected)
{
    bool is_same;

    for (char *quote; (quote = strchr(log, '"')) != NULL;) {
        *quote = '\'';
    }
    is_same = strcmp(log, expected) == 0;
    printf("%s", is_same ? "" : log);
    log[0] = '\0';
    return is_same;
}

static void note(int64_t number)
{
    snprintf(heard + strlen(heard), sizeof(heard) - strlen(heard), "%" PRId64 " ", number);
}

static void begin(QapiClientOptions options)
{
    qapi_client_free(client);
    client = qapi_client_new(&(QapiClientTransport){ record, play, read_clock, NULL, NULL, true },
                             &options);
    sent[0] = heard[0] = '\0';
    if (!options.guest_agent) {
        feed("[warning] it's { late\n{'event': 'BARE'}\n{'QMP': {\n 'capabilities': ['oob']}}\r\n");
        EXPECT(took(sent, "{'execute': 'qmp_capabilities', 'arguments': {'enable': ['oob']}, "
                          "'id': 0}\n"));
        feed("a terminal's { at /dev/pts/1\n{'return': {}, 'id': 0}");
        EXPECT(qdict_haskey(qapi_client_greeting(client), "capabilities"));
    }
}

static void ignore_gap(const char *source, const QapiGap *gap, void *opaque)
{
    (void)source, (void)gap, (void)opaque;
}

static void test_calls(void)
{
    Choice unknown = { .mode = MODE__MAX };
    QDict *more = qdict_new();

    begin((QapiClientOptions){ 0 });
    script = "{'id': 77, 'return': 1}{'new': 1}{'id': 1, 'return': 5}";
    EXPECT(qmp_call_add(client, 2, true, 3, &err) == 5);
    EXPECT(took(sent, "{'execute': 'add', 'arguments': {'a': 2, 'client': 3}, 'id': 1}\n"));

    script = "{'error': {'class': 'DeviceNotFound', 'desc': '100%s'}, 'id': 2}";
    qapi_client_with_arguments(client, qdict_from_jsonf_nofail("{'mac': 'm'}"));
    EXPECT(!qmp_call_plug(client, "nic", &err));
    EXPECT(
        took(sent, "{'execute': 'plug', 'arguments': {'driver': 'nic', 'mac': 'm'}, 'id': 2}\n"));
    EXPECT(error_get_class(err) == ERROR_CLASS_DEVICE_NOT_FOUND);
    EXPECT_ERROR(client, QAPI_CLIENT_REFUSED, "100%s");

    qapi_client_with_arguments(client, qdict_from_jsonf_nofail("{'driver': 'm'}"));
    qmp_call_plug(client, "nic", &err);
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_CALL, "'driver' twice");
    qmp_call_choose(client, &unknown, &err);
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_CALL, "'mode'");
    qmp_call_plug(client, "caf\xE9", &err);
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_CALL, "not UTF-8");
    qdict_put_str(more, "mac", "\xFF");
    qmp_call_plug(qapi_client_with_arguments(client, more), "nic", &err);
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_CALL, "not UTF-8");
    qmp_call_quit(qapi_client_out_of_band(client), &err);
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_CALL, "out of band");
    EXPECT(took(sent, ""));

    script = ".";
    EXPECT(qmp_call_quit(client, &err));
    EXPECT(!qmp_call_quit(client, &err));
    EXPECT_ERROR(client, QAPI_CLIENT_CLOSED, "closed the connection");

    begin((QapiClientOptions){ 0 });
    script = "{'return': oops}";
    qmp_call_quit(client, &err);
    EXPECT_ERROR(client, QAPI_CLIENT_CLOSED, "no JSON object");
}

static void test_late_replies(void)
{
    int64_t start = now;

    begin((QapiClientOptions){ .timeout = 700 });
    qmp_call_ping(qapi_client_within(client, 50), &err);
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "after 50 ms");
    qmp_call_ping(client, &err);
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "after 700 ms");
    EXPECT(now == start + 750);

    script = "{'return': {}, 'id': 1}{'error': {'desc': 'second'}}{'error': {'desc': 'third'}}";
    qmp_call_ping(client, &err);
    EXPECT_ERROR(client, QAPI_CLIENT_REFUSED, "third");
    EXPECT(qmp_call_halt(client, &err));
}

static void note_sum(void *result, Error *failure, void *opaque)
{
    (void)opaque;
    note(failure ? -(int64_t)qapi_client_status(client) : *(int64_t *)result);
    error_free(failure);
}

static void test_calls_that_do_not_wait(void)
{
    begin((QapiClientOptions){ .timeout = 100 });
    for (int i = 1; i <= 9; i++) {
        qmp_call_add(qapi_client_then(client, note_sum, NULL), i, false, 0, NULL);
    }
    EXPECT(strstr(sent, "\"id\": 7") && !strstr(sent, "\"id\": 8"));
    sent[0] = '\0';
    script = "{'return': {}, 'id': 10}";
    EXPECT(qmp_call_ping(qapi_client_out_of_band(client), &err));
    feed("{'return': 11, 'id': 1}");
    EXPECT(took(sent, "{'exec-oob': 'ping', 'id': 10}\n"
                      "{'execute': 'add', 'arguments': {'a': 8}, 'id': 8}\n"));
    EXPECT(qapi_client_tick(client) == 100 && took(heard, "11 "));
    now += 100;
    EXPECT(qapi_client_tick(client) == -1 && took(heard, "-2 -2 -2 -2 -2 -2 -2 -2 "));
    qmp_call_add(qapi_client_then(client, note_sum, NULL), 0, false, 0, NULL);
    qapi_client_free(client);
    client = NULL;
    EXPECT(took(heard, "-3 "));
}

static void check_deadline(void *result, Error *failure, void *opaque)
{
    int64_t *deadline = opaque;

    (void)result;
    EXPECT(!failure || now == *deadline);
    *deadline = -1;
    error_free(failure);
}

static void test_many_deadlines(void)
{
    enum { CALLS = 500 };
    static int64_t deadlines[CALLS];
    char reply[50];
    int sleep;

    begin((QapiClientOptions){ 0 });
    for (int i = 0; i < CALLS; i++) {
        int timeout = 1 + i * 7919 % 311;

        deadlines[i] = now + timeout;
        qapi_client_then(qapi_client_out_of_band(client), check_deadline, &deadlines[i]);
        qmp_call_ping(qapi_client_within(client, timeout), NULL);
        sent[0] = '\0';
    }
    for (int i = 0; (sleep = qapi_client_tick(client)) >= 0; i = (i + 137) % CALLS) {
        snprintf(reply, sizeof(reply), "{'return': {}, 'id': %d}", i + 1);
        feed(reply);
        EXPECT(deadlines[i] == -1);
        now += sleep;
    }
    for (int i = 0; i < CALLS; i++) {
        EXPECT(deadlines[i] == -1);
    }
}

static void test_gaps(void)
{
    Whole *whole;

    begin((QapiClientOptions){ .max_message_size = 1000 });
    for (int i = 0; i < 2; i++) {
        script = "{'return': {'new': [1], 'mode': 'odd', 'either': 4, 'choices': [{'mode': 'plain',"
                 " 'count': 1}, {'mode': 'odd', 'name': 1}, {'mode': 'plain', 'count': 2}]}}";
        whole = qmp_call_query_whole(client, &error_abort);
        EXPECT(!whole->flag && qapi_client_is_missing(client, &whole->flag));
        EXPECT(whole->mode == MODE__MAX && !qapi_client_is_missing(client, &whole->mode));
        EXPECT(strcmp(Mode_str(whole->mode), "(unknown)") == 0);
        EXPECT(strcmp(qapi_client_gaps(client)->next->text, "odd") == 0);
        EXPECT(!*whole->inner->name && qapi_client_is_missing(client, &whole->inner->count));
        EXPECT(whole->either->type == QTYPE_NONE && qobject_type(whole->extra) == QTYPE_QNULL);
        EXPECT(whole->choices->value->u.plain.count == 1 && !whole->more);
        EXPECT(whole->choices->next->value->mode == MODE__MAX);
        qapi_free_Whole(QAPI_CLONE(Whole, whole));
        qapi_free_Whole(whole);
    }
    script = "{'return': 'odd'}";
    EXPECT(qmp_call_query_mode(client, &error_abort) == MODE__MAX);
    script = "{'return': {'choices': [{}, {'mode': 'plain', 'count': 300}]}}";
    EXPECT(!qmp_call_query_whole(client, &err) && !qapi_client_gaps(client));
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_REPLY, "'query-whole': At 'choices[1].count'");
    script = "{'return': {}}";
    EXPECT(!qmp_call_query_endless(client, &err));
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_REPLY, "limit of memory");

    begin((QapiClientOptions){ .strict = true });
    script = "{'return': {'new': 1, 'flag': true, 'mode': 'plain'}}";
    EXPECT(!qmp_call_query_whole(client, &err));
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_REPLY, "At 'inner': The member was not sent");
}

static void test_depth(void)
{
    enum { LEVELS = 1000 };
    static char text[LEVELS * 10 + 20];
    int levels = 0;
    Whole *whole;

    begin((QapiClientOptions){ .on_gap = ignore_gap });
    strcpy(text, "{'return':");
    for (int i = 0; i < LEVELS; i++) {
        strcat(text, "{'more':");
    }
    strcat(text, "{}");
    memset(text + strlen(text), '}', LEVELS + 1);
    script = text;
    whole = qmp_call_query_whole(client, &error_abort);
    for (const Whole *level = whole; level->more; level = level->more) {
        levels++;
    }
    EXPECT(levels == LEVELS);
    qapi_free_Whole(whole);
}

static void on_tick(const qapi_event_data_tick *data, void *opaque)
{
    (void)opaque;
    note(data->number);
    if (data->number == 1) {
        script = "{'event': 'TICK', 'data': {'number': 3}}{'return': 40, 'id': 2}";
        note(qmp_call_add(client, 0, false, 0, &error_abort));
    }
}

static void free_client(void *opaque)
{
    qapi_client_free(opaque);
    client = NULL;
}

static void test_events(void)
{
    begin((QapiClientOptions){ .max_events = 5 });
    EXPECT(qapi_event_wait_bare(client, &err) && qapi_client_event_time(client) == -1);
    qapi_event_on_tick(client, on_tick, NULL);
    script = "{'event': 'TICK', 'data': {'number': 1}, 'timestamp': {'seconds': 2, 'microseconds':"
             " 3}}{'event': 'NEW'}{'return': 7, 'id': 1}{'data': {'number': 2}, 'event': 'TICK'}";
    EXPECT(qmp_call_add(client, 0, false, 0, &err) == 7 && took(heard, "1 40 2 3 "));
    EXPECT(qapi_event_wait_tick(client, &err)->number == 1);
    EXPECT(qapi_client_event_time(client) == 2000003);
    EXPECT(!qapi_event_wait_bare(qapi_client_within(client, 10), &err));
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "'BARE'");
    EXPECT(qapi_event_wait_tick(client, &err)->number == 2);

    qapi_client_forget_events(client);
    feed("{'event': 'TICK', 'data': {'number': 'x'}}");
    EXPECT(!qapi_event_wait_tick(client, &err) && took(heard, ""));
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_REPLY, "At 'number'");
    for (int i = 0; i < 8; i++) {
        feed("{'event': 'NEW'}");
    }
    EXPECT(qapi_client_lost_events(client) == 3);
    feed("{'event': 'BARE'}{'event': 'NEW'}{'event': 'BARE'}");
    feed("{'event': 'NEW'}{'event': 'NEW'}{'event': 'NEW'}");
    EXPECT(qapi_event_wait_bare(client, &err));
    EXPECT(!qapi_event_wait_bare(qapi_client_within(client, 10), &err));
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "dropped");

    qapi_event_on_bare(client, free_client, client);
    script = "{'event': 'BARE'}{'event': 'TICK', 'data': {'number': 9}}";
    EXPECT(!qmp_call_ping(client, &err) && strstr(error_get_pretty(err), "freed") && !client);
    error_free_or_abort(&err);
    EXPECT(took(heard, ""));
}

static void test_agent(void)
{
    int64_t start = now;

    syncs_to_ignore = 2;
    begin((QapiClientOptions){ .guest_agent = true, .max_message_size = 50 });
    qmp_call_add(qapi_client_then(client, note_sum, NULL), 1, false, 0, NULL);
    while (!sent[0]) {
        qapi_client_poll(client, -1, &error_abort);
    }
    feed("{'return': 4}\n");
    EXPECT(syncs == 3 && now == start + 3000 && took(heard, "4 "));

    qmp_call_ping(client, &err);
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "'ping'");
    script = "{'return': '                                                  ";
    qmp_call_ping(client, &err);
    EXPECT_ERROR(client, QAPI_CLIENT_BAD_REPLY, "max_message_size");
    start = now;
    EXPECT(qmp_call_halt(client, &err) && now == start + 3000);
    script = "{'error': {'class': 'Odd', 'desc': 'no'}}";
    EXPECT(!qmp_call_halt(client, &err) && strcmp(error_get_class(err), "Odd") == 0);
    EXPECT_ERROR(client, QAPI_CLIENT_REFUSED, "no");
    EXPECT(syncs == 6);
}

static void note_status(void *result, Error *failure, void *opaque)
{
    (void)result, (void)opaque;
    note(qapi_client_status(client));
    error_free(failure);
}

static void test_silence_of_an_agent(void)
{
    int64_t start = now;

    syncs = syncs_to_ignore = 0;
    begin((QapiClientOptions){ .guest_agent = true });
    EXPECT(qmp_call_halt(qapi_client_within(client, 500), &err) && now == start + 500);
    EXPECT(strstr(sent, "{\"execute\": \"halt\"}\n") == sent && syncs == 2);

    /* An idle client sends nothing, and need not be woken. */
    now += 60000;
    EXPECT(qapi_client_tick(client) == -1 && syncs == 2);

    /* The third attempt is answered after 3 s, which leaves an error too little time. */
    syncs_to_ignore = syncs + 2;
    EXPECT(!qmp_call_halt(qapi_client_within(client, 3100), &err));
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "after 3100 ms");
    syncs_to_ignore = syncs + 2;
    EXPECT(qmp_call_halt(qapi_client_within(client, 5000), &err));

    syncs_to_ignore = INT32_MAX;
    sent[0] = '\0';
    EXPECT(!qmp_call_halt(client, &err) && took(sent, ""));
    EXPECT_ERROR(client, QAPI_CLIENT_TIMED_OUT, "before it could be sent");
}

static void test_silence_behind_a_call(void)
{
    begin((QapiClientOptions){ 0 });
    qmp_call_ping(qapi_client_then(client, note_status, NULL), NULL);
    qmp_call_halt(qapi_client_then(client, note_status, NULL), NULL);
    now += 10000;
    EXPECT(qapi_client_tick(client) > 3000 && took(heard, ""));
    feed("{'return': {}, 'id': 1}");
    EXPECT(qapi_client_tick(client) == 3000 && took(heard, "0 "));
    now += 3000;
    EXPECT(qapi_client_tick(client) == -1 && took(heard, "0 "));
}

int main(void)
{
    test_calls();
    test_late_replies();
    test_calls_that_do_not_wait();
    test_many_deadlines();
    test_gaps();
    test_depth();
    test_events();
    test_agent();
    test_silence_of_an_agent();
    test_silence_behind_a_call();
    qapi_client_free(client);
    return 0;
}
