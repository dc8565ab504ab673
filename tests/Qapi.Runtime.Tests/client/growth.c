/*
 * Usage: growth SIZE
 *
 * Gives a client loads of that size. Prints for each its name, the number of blocks of code that
 * ran if the runtime has -fsanitize-coverage=trace-pc, and the processor's time in milliseconds.
 */
#include "expect.h"
#include "qapi-client.h"

#include <time.h>

static QapiClient *client;
static int size;
static int64_t now;
static long long blocks;
static int endings[QAPI_CLIENT_BAD_CALL + 1];

void __sanitizer_cov_trace_pc(void);
void __sanitizer_cov_trace_pc(void)
{
    blocks++;
}

static void discard(void *opaque, const char *bytes, size_t length, int fd)
{
    (void)opaque, (void)bytes, (void)length, (void)fd;
}

static int64_t read_clock(void *opaque)
{
    (void)opaque;
    return now;
}

static void ignore_gap(const char *source, const QapiGap *gap, void *opaque)
{
    (void)source, (void)gap, (void)opaque;
}

static void count_ending(void *result, Error *failure, void *opaque)
{
    (void)result, (void)opaque;
    endings[qapi_client_status(client)]++;
    error_free(failure);
}

static void feed(const char *text)
{
    qapi_client_feed(client, text, strlen(text));
}

static void negotiate(bool has_oob)
{
    feed(has_oob ? "{'QMP': {'capabilities': ['oob']}}" : "{'QMP': {}}");
    feed("{'return': {}, 'id': 0}");
}

static void answer(int id)
{
    char text[50];

    snprintf(text, sizeof(text), "{'return': {}, 'id': %d}", id);
    feed(text);
}

static void ping(int timeout)
{
    qmp_call_ping(qapi_client_within(qapi_client_then(client, count_ending, NULL), timeout), NULL);
}

static void pass_time(int step)
{
    for (int passed = 0; passed < size; passed += step) {
        now += step;
        qapi_client_tick(client);
    }
    EXPECT(endings[QAPI_CLIENT_TIMED_OUT] == size);
}

static void timeouts_at_once(void)
{
    negotiate(false);
    for (int i = 0; i < size; i++) {
        ping(1);
    }
    pass_time(size);
}

static void timeouts_one_by_one(void)
{
    negotiate(false);
    for (int i = 1; i <= size; i++) {
        ping(i);
    }
    pass_time(1);
}

static void timeouts_of_unsent_calls(void)
{
    for (int i = size; i > 0; i--) {
        ping(i);
    }
    pass_time(1);
}

static void replies_after_lost_ones(void)
{
    timeouts_at_once();
    for (int i = 1; i <= size; i++) {
        ping(1);
        answer(size + i);
    }
    EXPECT(endings[QAPI_CLIENT_OK] == size);
}

static void replies_in_reverse(void)
{
    negotiate(false);
    for (int i = 0; i < size; i++) {
        ping(1);
    }
    for (int i = size; i > 0; i--) {
        answer(-i);
        answer(i);
    }
    EXPECT(endings[QAPI_CLIENT_OK] == size);
}

static void calls_out_of_band(void)
{
    for (int i = 0; i < size; i++) {
        qapi_client_out_of_band(client);
        ping(1);
    }
    negotiate(true);
    for (int i = 0; i < size; i++) {
        ping(1);
        feed("{'return': {}}");
    }
    EXPECT(endings[QAPI_CLIENT_OK] == size);
}

static void calls_with_descriptors(void)
{
    negotiate(false);
    for (int i = 0; i < 2 * size; i++) {
        if (i >= size) {
            qapi_client_with_fd(client, 0);
        }
        ping(1);
    }
    for (int i = 1; i <= 2 * size; i++) {
        answer(i);
    }
    EXPECT(endings[QAPI_CLIENT_OK] == 2 * size);
}

static void silent_calls(void)
{
    negotiate(false);
    for (int i = 0; i < size; i++) {
        qmp_call_halt(qapi_client_then(client, count_ending, NULL), NULL);
        ping(1);
    }
    for (int i = 1; i <= size; i++) {
        answer(2 * i);
    }
    EXPECT(endings[QAPI_CLIENT_OK] == 2 * size);
}

static void ask_for_each_member(void *result, Error *failure, void *opaque)
{
    Whole *whole = *(Whole **)result;
    int missing = 0;

    EXPECT(!failure);
    for (const ChoiceList *node = whole->choices; node; node = node->next) {
        missing += qapi_client_is_missing(client, &node->value->u.plain.name);
        EXPECT(!qapi_client_is_missing(client, &node->value->u.plain.count));
    }
    *(int *)opaque = missing;
    qapi_free_Whole(whole);
}

static void missing_members(void)
{
    int missing = 0;

    negotiate(false);
    qmp_call_query_whole(qapi_client_then(client, ask_for_each_member, &missing), NULL);
    feed("{'return': {'choices': [{'mode': 'plain', 'count': 1, 'name': ''}");
    for (int i = 0; i < size; i++) {
        feed(", {'mode': 'plain', 'count': 1}");
    }
    feed("]}}");
    EXPECT(missing == size);
}

static void waits_behind_other_events(void)
{
    negotiate(false);
    for (int i = 0; i < size; i++) {
        feed("{'event': 'OTHER'}");
    }
    for (int i = 0; i < size; i++) {
        feed("{'event': 'BARE'}");
        EXPECT(qapi_event_wait_bare(client, &err));
    }
}

static void measure(const char *name, void (*load)(void))
{
    clock_t start = clock();

    blocks = 0;
    memset(endings, 0, sizeof(endings));
    client = qapi_client_new(
        &(QapiClientTransport){ .send = discard, .clock = read_clock, .passes_fds = true },
        &(QapiClientOptions){ .max_events = 2 * (size_t)size, .on_gap = ignore_gap });
    load();
    qapi_client_free(client);
    printf("%s %lld %.0f\n", name, blocks, (double)(clock() - start) * 1000 / CLOCKS_PER_SEC);
}

#define MEASURE(load) measure(#load, load)

int main(int argc, char **argv)
{
    size = atoi(argv[argc - 1]);
    MEASURE(timeouts_at_once);
    MEASURE(timeouts_one_by_one);
    MEASURE(timeouts_of_unsent_calls);
    MEASURE(replies_after_lost_ones);
    MEASURE(replies_in_reverse);
    MEASURE(calls_out_of_band);
    MEASURE(calls_with_descriptors);
    MEASURE(silent_calls);
    MEASURE(missing_members);
    MEASURE(waits_behind_other_events);
    return 0;
}
