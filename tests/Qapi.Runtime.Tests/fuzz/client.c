/*
 * Whatever a server sends, each call of a client ends exactly once, and a result is whole: it can
 * be copied and freed, and can be written unless an enum or an alternate has a gap. What the client
 * reads does not depend on the pieces of the input.
 */
#include "fuzz.h"
#include "qapi-client.h"

#include <stdio.h>

enum { CALLS = 10 };

typedef struct Caller {
    QapiClient *client;
    bool answers_sync;
    int ended;
    uint64_t digest;
} Caller;

static void digest(Caller *caller, const char *text)
{
    for (; text && *text; text++) {
        caller->digest = caller->digest * 31 + (unsigned char)*text;
    }
}

static void feed(const Caller *caller, const char *text)
{
    qapi_client_feed(caller->client, text, strlen(text));
}

static void take_request(void *opaque, const char *bytes, size_t size, int fd)
{
    const Caller *caller = opaque;
    size_t skipped = bytes[0] == '\xFF';
    char *text = as_string((const uint8_t *)bytes + skipped, size - skipped);
    QDict *request = qobject_to(QDict, qobject_from_json(text, &error_abort));
    char reply[50];

    REQUIRE(request && fd == -1);
    if (skipped && caller->answers_sync) {
        (void)snprintf(reply, sizeof(reply), "\xFF{'return': %lld}",
                       (long long)qdict_get_int(qdict_get_qdict(request, "arguments"), "id"));
        feed(caller, reply);
    }
    qobject_unref(request);
    free(text);
}

static int64_t stand_still(void *opaque)
{
    (void)opaque;
    return 0;
}

static void take_gap(const char *source, const QapiGap *gap, void *opaque)
{
    digest(opaque, source);
    digest(opaque, gap->path);
    digest(opaque, gap->text);
}

/* Takes the text over. */
static void check_written(Caller *caller, char *text)
{
    REQUIRE(text || qapi_client_gaps(caller->client));
    for (const QapiGap *gap = qapi_client_gaps(caller->client); gap; gap = gap->next) {
        REQUIRE(!text || gap->kind == QAPI_GAP_MISSING || gap->kind == QAPI_GAP_INSIDE_MISSING);
    }
    digest(caller, text);
    free(text);
}

static void take_end(void *result, Error *err, void *opaque)
{
    Caller *caller = opaque;

    (void)result;
    REQUIRE(!err == (qapi_client_status(caller->client) == QAPI_CLIENT_OK));
    digest(caller, err ? error_get_pretty(err) : "");
    error_free(err);
    caller->ended++;
}

static void take_bundle(void *result, Error *err, void *opaque)
{
    Bundle *bundle = *(Bundle **)result;
    Bundle *copy = QAPI_CLONE(Bundle, bundle);

    REQUIRE(!bundle != !err);
    if (copy) {
        check_written(opaque, QAPI_TO_JSON(Bundle, copy));
    }
    qapi_free_Bundle(copy);
    qapi_free_Bundle(bundle);
    take_end(result, err, opaque);
}

static void take_shape(const Shape *shape, void *opaque)
{
    check_written(opaque, QAPI_TO_JSON(Shape, shape));
}

static void take_tick(const qapi_event_data_tick *tick, void *opaque)
{
    digest(opaque, tick->note);
}

static void take_event(const QDict *event, void *opaque)
{
    digest(opaque, qdict_get_str(event, "event"));
}

/* The first byte chooses the client's options. */
static uint64_t listen_to(const uint8_t *data, size_t size, size_t piece)
{
    unsigned choice = size ? data[0] : 0;
    Caller caller = { .answers_sync = true };
    QapiClient *client = qapi_client_new(
        &(QapiClientTransport){ .send = take_request, .clock = stand_still, .opaque = &caller },
        &(QapiClientOptions){ .guest_agent = choice & 1,
                              .strict = choice & 2,
                              .max_message_size = choice & 4 ? 100 : 0,
                              .max_events = 3,
                              .on_gap = take_gap,
                              .on_event = choice & 16 ? take_event : NULL,
                              .opaque = &caller });
    Bundle empty = { 0 };

    caller.client = client;
    qapi_event_on_drawn(client, take_shape, &caller);
    qapi_event_on_tick(client, take_tick, &caller);
    for (int i = 0; i < CALLS / 5; i++) {
        qmp_call_echo(qapi_client_then(client, take_bundle, &caller), &empty, NULL);
        qmp_call_silent(qapi_client_then(client, take_end, &caller), false, false, NULL);
        qmp_call_add(qapi_client_then(client, take_end, &caller), 1, false, 0, NULL);
        qmp_call_ping(qapi_client_out_of_band(qapi_client_then(client, take_end, &caller)), NULL);
        qmp_call_quit(qapi_client_then(client, take_end, &caller), NULL);
    }
    feed(&caller, choice & 9 ? "" : "{'QMP': {'capabilities': ['oob']}}{'return': {}}");

    /* A later answer would stand at a place that depends on the pieces. */
    caller.answers_sync = false;
    for (size_t at = 1; at < size; at += piece) {
        qapi_client_feed(client, data + at, piece < size - at ? piece : size - at);
    }
    qapi_client_hang_up(client, NULL);
    REQUIRE(caller.ended == CALLS);
    digest(&caller, qapi_event_wait_drawn(client, NULL) ? "kept" : "");
    qapi_client_free(client);
    REQUIRE(caller.ended == CALLS);
    return caller.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint64_t whole = listen_to(data, size, size);

    REQUIRE(listen_to(data, size, 3) == whole);
    return 0;
}
